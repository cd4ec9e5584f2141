//! Holds the chains to what the checkpoints say of them.

use super::Audit;
use crate::checkpoint::{Head, Note};
use crate::report::{Break, CheckName};
use crate::{PublicKey, Sha384, count};

impl Audit<'_> {
    pub(crate) fn may_sign(&self, key: &PublicKey, index: u64) -> bool {
        self.keys.may_sign(key, index)
    }

    /// Checks who signed a checkpoint. Chain 0 must have been fed up to its size.
    pub(crate) fn checkpoint(&mut self, note: &Note) {
        let checkpoint = &note.checkpoint;
        let fault = |cause| Break::new(CheckName::Checkpoint, cause).in_checkpoint(checkpoint.size);
        if let Some(workspace) = self.workspace.filter(|workspace| *workspace != checkpoint.workspace) {
            self.fail(fault("it is from another workspace").values(workspace, checkpoint.workspace));
        } else if !self.keys.signers_of(checkpoint.size).any(|key| note.is_signed_by(key)) {
            self.fail(fault("it is not signed by a key that was in use, or has changed since it was signed"));
        }
        self.checkpoints += 1;
    }

    /// Compares a chain with its head in checkpoint `size`. Exactly the chain's records below that index must have
    /// been fed.
    pub(crate) fn head(&mut self, size: u64, head: &Head) {
        let chain = self.chain(head.chain);
        let fault = |cause: String, seq| Break::new(CheckName::Heads, cause).at(head.chain, seq).in_checkpoint(size);
        let (signed, length) = (count(head.length, "record"), chain.length);
        if length < head.length {
            let cause = format!("it is missing, as checkpoint {size} says that this chain has {signed}");
            self.fail(fault(cause, length).values(head.length, length));
        } else if length > head.length {
            let cause = format!("checkpoint {size} covers it, but leaves it out of a chain of {signed}");
            self.fail(fault(cause, head.length).values(head.length, length));
        } else if chain.link != Some(head.link()) {
            let cause = format!("it, or a record before it, is not the one that checkpoint {size} signed");
            let (expected, found) = match chain.link {
                Some(link) if link.hash == head.hash => (head.hash3.to_string(), link.hash3.to_string()),
                link => (head.hash.to_string(), link.map(|link| link.hash.to_string()).unwrap_or_default()),
            };
            self.fail(Break { approximate: true, ..fault(cause, length.saturating_sub(1)).values(expected, found) });
        }
    }

    /// Checks a checkpoint of a workspace, whose log has been fed in order up to its size.
    ///
    /// `root` is recomputed from the log's leaves, and `heads` are those stored with the checkpoint. `fed` says
    /// which chains the audit is being given.
    pub fn replay(
        &mut self,
        note: &Note,
        previous: Option<&Note>,
        root: Sha384,
        heads: &[Head],
        fed: impl Fn(u32) -> bool,
    ) {
        let checkpoint = &note.checkpoint;
        let size = checkpoint.size;
        let fault = |check, cause| Break::new(check, cause).in_checkpoint(size);
        self.checkpoint(note);
        if root != checkpoint.root {
            self.fail(
                fault(CheckName::Consistency, "it signs a different history than the log holds")
                    .values(checkpoint.root, root),
            );
        }
        if checkpoint.previous != previous.map(Note::digest) {
            self.fail(fault(CheckName::Consistency, "the checkpoint before it is missing or replaced"));
        }
        let in_order = heads.iter().map(|head| head.chain).eq(0..checkpoint.chains);
        if !in_order || Head::root(heads) != checkpoint.heads_root {
            return self.fail(fault(CheckName::Heads, "the chain heads stored with it are not those that it signs"));
        }
        heads.iter().filter(|head| fed(head.chain)).for_each(|head| self.head(size, head));
        let unsigned = self.chains.range(checkpoint.chains..).filter(|(_, chain)| chain.length > 0);
        for chain in unsigned.map(|(number, _)| *number).collect::<Vec<_>>() {
            self.unopened(size, chain);
        }
        if heads.iter().try_fold(0u64, |sum, head| sum.checked_add(head.length)) != Some(size) {
            self.gap(fault(CheckName::Heads, "it covers records that are in none of its chains"));
        }
    }

    /// The chain has a record below `size`, though that checkpoint does not count the chain.
    pub(crate) fn unopened(&mut self, size: u64, chain: u32) {
        let cause = format!("checkpoint {size} covers it, but leaves its chain out");
        self.fail(Break::new(CheckName::Heads, cause).at(chain, 0).in_checkpoint(size));
    }
}
