//! Which key may sign which part of the log, as chain 0 tells it.

use std::collections::HashMap;

use super::examined::Content;
use crate::PublicKey;
use crate::catalog::{HISTORY_RESTORED, KEY_ADDED, KEY_RETIRED, KEYS_CHAIN};
use crate::report::{Break, CheckName, Findings};

#[derive(Default)]
pub(super) struct Keys {
    terms: HashMap<PublicKey, Term>,
    /// The workspace's identity, and the operator that it names.
    pub(super) first: Option<(PublicKey, String)>,
    /// Later keys that nothing but themselves vouches for.
    pub(super) unendorsed: Vec<PublicKey>,
    /// The highest index, outside chain 0, whose signer has been judged.
    judged: Option<u64>,
}

/// The indexes of the records that added a key, and that retired or revoked it.
struct Term {
    added: u64,
    ended: Option<u64>,
}

impl Keys {
    pub(super) fn may_sign(&self, key: &PublicKey, index: u64) -> bool {
        self.terms.get(key).is_some_and(|term| term.added < index && term.ended.is_none_or(|ended| ended >= index))
    }

    pub(super) fn signers_of(&self, index: u64) -> impl Iterator<Item = &PublicKey> {
        self.terms.keys().filter(move |key| self.may_sign(key, index))
    }

    /// Checks the record's signer, and applies the record if it is about keys.
    pub(super) fn follow(&mut self, chain: u32, record: &Content, findings: &mut Findings) -> Option<Break> {
        if chain != KEYS_CHAIN {
            self.judged = self.judged.max(Some(record.index));
        } else if self.judged > Some(record.index) && record.entry.record_type != KEY_ADDED {
            // Otherwise a retirement could be moved down the file, to after the records that it rules out.
            return Some(Break::new(CheckName::Key, "it is listed after records that come later in the log"));
        }
        let signer = record.entry.key;
        let was_known = self.terms.contains_key(&signer);
        let entitled = self.may_sign(&signer, record.index);
        let applied = if chain == KEYS_CHAIN { self.apply(record, findings) } else { Ok(()) };
        let added_itself = !was_known && self.terms.contains_key(&signer);
        let cause = match applied {
            Err(cause) => cause,
            Ok(()) if entitled || added_itself => return None,
            Ok(()) if was_known => "it is signed by a key that was retired, revoked or not yet added",
            Ok(()) => "it is signed by a key that this workspace never added",
        };
        Some(Break { found: Some(signer.to_string()), ..Break::new(CheckName::Key, cause) })
    }

    fn apply(&mut self, record: &Content, findings: &mut Findings) -> Result<(), &'static str> {
        let (entry, index) = (&record.entry, record.index);
        // A hidden body here could be the very record that retires a key.
        let body = record.body.as_ref().ok_or("it is a record about keys, and its contents are not shown")?;
        if entry.record_type == HISTORY_RESTORED {
            let when = entry.recorded_at.in_words();
            findings.warn(format!("On {when} the operator went on from an older copy. Records sealed after that copy was made may be lost."));
            return Ok(());
        }
        let key: PublicKey = body.text("key").and_then(|key| key.parse().ok()).ok_or("it names no valid key")?;

        if entry.record_type == KEY_ADDED {
            if self.terms.contains_key(&key) {
                return Err("it adds a key for the second time");
            }
            if !key.is_sound() {
                return Err("it adds a key that anyone could sign with, or a second spelling of one");
            }
            self.terms.insert(key, Term { added: index, ended: None });
            if self.first.is_none() {
                self.first = Some((key, body.text("operator").unwrap_or_default().to_owned()));
                return (index == 0 && key == entry.key)
                    .then_some(())
                    .ok_or("the first key must start the log, and sign its own record");
            }
            self.unendorsed.extend((key == entry.key).then_some(key));
            return Ok(());
        }

        let others_remain = self.terms.iter().any(|(other, term)| *other != key && term.ended.is_none());
        let term = self.terms.get_mut(&key).ok_or("it ends a key that was never added")?;
        if entry.record_type != KEY_RETIRED {
            let (fingerprint, when) = (key.workspace_id().fingerprint(), entry.recorded_at.in_words());
            findings.warn(format!("The key with the fingerprint {fingerprint} was revoked on {when}."));
        } else if term.ended.is_none() && !others_remain {
            return Err("it retires the last key in use");
        }
        term.ended.get_or_insert(index);
        Ok(())
    }
}
