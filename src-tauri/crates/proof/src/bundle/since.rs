//! Whether a bundle continues an earlier one.
//!
//! Whoever holds the key can write a new history that verifies by itself. What gives it away is a copy of the old
//! history in other hands.

use std::collections::BTreeMap;

use super::{BundleError, Files, Listed, Manifest, check};
use crate::audit::{Audit, Policy};
use crate::catalog::HISTORY_RESTORED;
use crate::report::{Break, CheckName, Verdict};
use crate::tree::{Hash, root_through};
use crate::{Sha384, Time, WorkspaceId, count};

/// What an earlier bundle holds, as far as a later one must repeat it.
pub struct Earlier {
    workspace: WorkspaceId,
    exported_at: Time,
    size: u64,
    /// Why it is no evidence of anything.
    fault: Option<String>,
    chains: BTreeMap<u32, Chain>,
}

#[derive(Default)]
struct Chain {
    name: String,
    /// Each record's index and hash.
    records: Vec<(u64, Sha384)>,
    /// The inclusion proof of the last of them.
    path: Vec<Sha384>,
}

impl Earlier {
    pub fn read(files: &mut dyn Files, policy: &Policy) -> Result<Self, BundleError> {
        let mut chains: BTreeMap<u32, Chain> = BTreeMap::new();
        let (report, manifest) = check(files, policy, None, &mut |record| {
            let chain = chains.entry(record.chain).or_default();
            chain.records.push((record.index, record.hash));
            record.path.clone_into(&mut chain.path);
        })?;
        for listed in &report.chains {
            chains.entry(listed.chain).or_default().name.clone_from(&listed.name);
        }
        let fault = (report.verdict == Verdict::Altered).then_some(report.summary);
        Ok(Self {
            workspace: manifest.workspace,
            exported_at: manifest.exported_at,
            size: manifest.checkpoint,
            fault,
            chains,
        })
    }
}

/// A later bundle's records, held to the earlier one as they pass.
pub(super) struct Comparison<'a> {
    earlier: &'a Earlier,
    /// By chain: how many of its first records are the same, and the record that stands after them, if any.
    same: BTreeMap<u32, (usize, Option<(u64, Sha384)>)>,
    /// By chain: the inclusion proof of the record that was its last.
    paths: BTreeMap<u32, Vec<Sha384>>,
    /// The index of the first `history_restored` that the earlier bundle does not have.
    restored_at: Option<u64>,
}

impl<'a> Comparison<'a> {
    pub(super) fn new(earlier: &'a Earlier) -> Self {
        Self { earlier, same: BTreeMap::new(), paths: BTreeMap::new(), restored_at: None }
    }

    pub(super) fn take(&mut self, record: &Listed<'_>) {
        let Some(chain) = self.earlier.chains.get(&record.chain) else { return };
        let ((same, other), now) = (self.same.entry(record.chain).or_default(), (record.index, record.hash));
        if other.is_none() && chain.records.get(*same) == Some(&now) {
            *same += 1;
            self.paths.extend((*same == chain.records.len()).then(|| (record.chain, record.path.to_vec())));
            return;
        }
        other.get_or_insert(now);
        if record.entry.record_type == HISTORY_RESTORED {
            self.restored_at.get_or_insert(record.index);
        }
    }

    pub(super) fn finish(self, manifest: &Manifest, audit: &mut Audit<'_>) {
        let earlier = self.earlier;
        if let Some(fault) = &earlier.fault {
            return audit.miss(
                CheckName::Since,
                format!("The earlier bundle was itself altered, so nothing can be compared with it. {fault}"),
            );
        }
        if earlier.workspace != manifest.workspace {
            let found =
                Break::new(CheckName::Since, "it is another workspace's, so it does not continue the earlier bundle");
            return audit.fail(found.values(earlier.workspace.fingerprint(), manifest.workspace.fingerprint()));
        }
        // A log that is only shorter, in a bundle that says it is older, is most likely the two the wrong way round.
        let is_older = manifest.checkpoint < earlier.size && manifest.exported_at < earlier.exported_at;

        let (mut differing, mut compared) = (Vec::new(), 0);
        for (&number, chain) in &earlier.chains {
            let (same, other) = self.same.get(&number).copied().unwrap_or_default();
            compared += same as u64;
            let Some(&(index, hash)) = chain.records.get(same) else { continue };
            let is_lost = self.restored_at.is_some_and(|restored_at| index >= restored_at);
            if is_lost {
                let (last, lost) = (chain.records.len() - 1, count((chain.records.len() - same) as u64, "record"));
                let detail = format!(
                    "{} lost {lost}, #{same} to #{last}, when the operator went on from an older copy.",
                    chain.name
                );
                audit.miss(CheckName::Since, detail);
            } else if is_older && index >= manifest.checkpoint {
                audit.miss(CheckName::Since, "This bundle is the older of the two. Compare them the other way round.");
            } else if !self.same.contains_key(&number) {
                audit.miss(
                    CheckName::Since,
                    format!(
                        "{} is in the earlier bundle and not in this one, so it could not be compared.",
                        chain.name
                    ),
                );
            } else {
                let found = match other {
                    Some((_, now)) if now != hash => {
                        Break::new(CheckName::Since, "it was rewritten since the earlier bundle").values(hash, now)
                    }
                    Some((now, _)) => {
                        Break::new(CheckName::Since, "it has another place in the log than in the earlier bundle")
                            .values(index, now)
                    }
                    None => Break::new(CheckName::Since, "it is in the earlier bundle, and has been dropped since"),
                };
                differing.push((other.is_some_and(|(_, now)| now == hash), index, found.at(number, same as u64)));
            }
        }
        // Once one record is rewritten, those of other chains may only have moved. The first in the log is the cause.
        if let Some((.., first)) = differing.into_iter().min_by_key(|(has_moved, index, _)| (*has_moved, *index)) {
            return audit.fail(first);
        }

        // The proofs of a record that both have also fix every record before it, in chains that neither holds.
        for (number, path) in &self.paths {
            let chain = &earlier.chains[number];
            let Some(&(index, hash)) = chain.records.last() else { continue };
            let through = |size, path| root_through(&Sha384::leaf(&hash.0), index, size, path);
            if through(earlier.size, &chain.path) != through(manifest.checkpoint, path) {
                let cause = format!(
                    "a record before index {index}, in a chain that these bundles do not both hold, was rewritten since the earlier one"
                );
                return audit.fail(Break::new(CheckName::Since, cause));
            }
        }
        let (records, when) = (count(compared, "record"), earlier.exported_at.in_words());
        audit
            .pass(CheckName::Since, format!("The {records} of the bundle exported on {when} are all here, unchanged."));
    }
}
