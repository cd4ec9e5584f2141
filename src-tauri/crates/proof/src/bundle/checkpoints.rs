//! A bundle's `checkpoints/` folder: notes, heads and consistency proofs.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use serde::de::DeserializeOwned;

use super::contents::Contents;
use super::{BundleError, Manifest, ProvenHead, checkpoint_folder};
use crate::audit::Audit;
use crate::checkpoint::{Checkpoint, Head, Note};
use crate::report::{Break, CheckName};
use crate::tree::{check_consistency, check_inclusion};
use crate::{Sha384, json};

struct Folder {
    note: Note,
    /// Nothing if the file could not be read.
    heads: Option<Heads>,
}

/// By chain, the heads whose paths hold. `None` marks one that was given and failed.
type Heads = BTreeMap<u32, Option<Head>>;

pub(super) struct Checkpoints {
    folders: BTreeMap<u64, Folder>,
    last: u64,
    /// For each of the bundle's chains, the sizes that it has yet to be compared at.
    waiting: BTreeMap<u32, VecDeque<u64>>,
}

impl Checkpoints {
    pub(super) fn read(
        contents: &mut Contents<'_>,
        manifest: &Manifest,
        audit: &mut Audit<'_>,
    ) -> Result<Self, BundleError> {
        let mut sizes = BTreeSet::from([manifest.checkpoint]);
        for name in contents.under("checkpoints/") {
            let size = name.split('/').nth(1).and_then(|size| size.parse().ok());
            match size.filter(|size| name.starts_with(&checkpoint_folder(*size)) && *size <= manifest.checkpoint) {
                Some(size) => _ = sizes.insert(size),
                None => audit.fail(
                    Break::new(CheckName::Checkpoint, "it belongs to no checkpoint up to the final one").in_file(name),
                ),
            }
        }

        let mut this = Self { folders: BTreeMap::new(), last: manifest.checkpoint, waiting: BTreeMap::new() };
        // The final one first, as the others are proved against it.
        for size in sizes.into_iter().rev() {
            let mut reader = Reader { contents, audit, size };
            let Some(note) = reader.note()? else { continue };
            if let Some(last) = this.last() {
                reader.consistency(&note.checkpoint, last)?;
            }
            super::anchors::feed(reader.contents, &note, reader.audit)?;
            this.folders.insert(size, Folder { heads: reader.heads(&note.checkpoint)?, note });
        }
        for chain in manifest.scope.chains.iter().chain(&[0]) {
            this.reach(*chain, 0, audit);
        }
        Ok(this)
    }

    pub(super) fn last(&self) -> Option<&Checkpoint> {
        self.folders.get(&self.last).map(|folder| &folder.note.checkpoint)
    }

    /// The chain that the next line should belong to: the first, from `current` on, that is short of its final head.
    pub(super) fn next_expected(&self, current: u32, audit: &Audit<'_>) -> u32 {
        let heads = self.folders.get(&self.last).and_then(|folder| folder.heads.as_ref());
        let mut ahead = heads.into_iter().flat_map(|heads| heads.range(current..));
        ahead
            .find(|(chain, head)| head.is_some_and(|head| audit.length(**chain) < head.length))
            .map_or(current, |(chain, _)| *chain)
    }

    /// The chain's next record has this index, so the chain now stands as the checkpoints up to it must show it.
    pub(super) fn reach(&mut self, chain: u32, index: u64, audit: &mut Audit<'_>) {
        let waiting = self.waiting.entry(chain).or_insert_with(|| self.folders.keys().copied().collect());
        while let Some(size) = waiting.pop_front_if(|size| *size <= index) {
            let Some(Folder { note, heads: Some(heads) }) = self.folders.get(&size) else { continue };
            let was_open = chain < note.checkpoint.chains;
            match heads.get(&chain) {
                Some(Some(head)) => audit.head(size, head),
                Some(None) => {}
                None if !was_open && audit.length(chain) > 0 => audit.unopened(size, chain),
                None if !was_open && size < self.last => {}
                None => {
                    let found =
                        Break::new(CheckName::Heads, format!("checkpoint {size} comes without the head of this chain"));
                    audit.fail(found.in_chain(chain).in_checkpoint(size));
                }
            }
        }
    }

    pub(super) fn finish(mut self, audit: &mut Audit<'_>) {
        let chains: Vec<u32> = self.waiting.keys().copied().collect();
        chains.iter().for_each(|chain| self.reach(*chain, u64::MAX, audit));
        self.folders.values().for_each(|folder| audit.checkpoint(&folder.note));

        let records: u64 = chains.iter().map(|chain| audit.length(*chain)).sum();
        if let Some(last) = self.last().filter(|last| chains.iter().copied().eq(0..last.chains) && records != last.size)
        {
            let found = Break::new(CheckName::Inclusion, "it covers records that are in none of its chains");
            audit.gap(found.in_checkpoint(last.size).values(last.size, records));
        }
    }
}

/// Reads the files of one checkpoint.
struct Reader<'a, 'b, 'c> {
    contents: &'a mut Contents<'b>,
    audit: &'a mut Audit<'c>,
    size: u64,
}

impl Reader<'_, '_, '_> {
    fn fail(&mut self, name: &str, found: Break) {
        self.audit.fail(found.in_checkpoint(self.size).in_file(checkpoint_folder(self.size) + name));
    }

    fn parsed<T>(
        &mut self,
        name: &str,
        check: CheckName,
        parse: impl FnOnce(&[u8]) -> Result<T, crate::Malformed>,
    ) -> Result<Option<T>, BundleError> {
        let cause =
            match self.contents.read(&(checkpoint_folder(self.size) + name), self.audit)?.map(|bytes| parse(&bytes)) {
                Some(Ok(value)) => return Ok(Some(value)),
                Some(Err(cause)) => format!("it cannot be read ({cause})"),
                None => "it is missing".to_owned(),
            };
        self.fail(name, Break::new(check, cause));
        Ok(None)
    }

    fn json<T: DeserializeOwned>(&mut self, name: &str, check: CheckName) -> Result<Option<T>, BundleError> {
        self.parsed(name, check, json::parse_as)
    }

    fn note(&mut self) -> Result<Option<Note>, BundleError> {
        let name = "checkpoint.txt";
        let Some(note) = self.parsed(name, CheckName::Checkpoint, Note::parse)? else { return Ok(None) };
        if note.checkpoint.size != self.size {
            let found = Break::new(CheckName::Checkpoint, "it is for another size of the log");
            self.fail(name, found.values(self.size, note.checkpoint.size));
            return Ok(None);
        }
        Ok(Some(note))
    }

    fn consistency(&mut self, earlier: &Checkpoint, last: &Checkpoint) -> Result<(), BundleError> {
        let Some(proof) = self.json::<Vec<Sha384>>("consistency.json", CheckName::Consistency)? else { return Ok(()) };
        if earlier.chains > last.chains
            || !check_consistency(earlier.size, &earlier.root, last.size, &last.root, &proof)
        {
            let cause =
                format!("the final checkpoint, {}, does not continue the history that this one signs", last.size);
            self.audit.fail(Break::new(CheckName::Consistency, cause).in_checkpoint(self.size));
        }
        Ok(())
    }

    fn heads(&mut self, checkpoint: &Checkpoint) -> Result<Option<Heads>, BundleError> {
        let name = "heads.json";
        let Some(given) = self.json::<Vec<ProvenHead>>(name, CheckName::Heads)? else { return Ok(None) };
        let mut heads = BTreeMap::new();
        for ProvenHead { head, path } in given {
            let holds = check_inclusion(
                &head.leaf(),
                head.chain.into(),
                checkpoint.chains.into(),
                &path,
                &checkpoint.heads_root,
            );
            if heads.insert(head.chain, holds.then_some(head)).is_some() {
                self.fail(name, Break::new(CheckName::Heads, format!("it gives chain {} twice", head.chain)));
            }
        }
        // If every head fails, no one chain is to blame.
        let some_hold = heads.values().any(Option::is_some);
        for (&chain, _) in heads.iter().filter(|(_, head)| head.is_none()) {
            let found = Break::new(
                CheckName::Heads,
                format!("the end given for chain {chain} is not the one that checkpoint {} signs", self.size),
            );
            self.fail(name, if some_hold { found.in_chain(chain) } else { found });
        }
        Ok(Some(heads))
    }
}
