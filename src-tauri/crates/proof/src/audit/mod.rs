//! The one verifier. A bundle and a workspace are read differently, and judged here alike.
//!
//! Feed it in this order:
//!
//! 1. Anchors, with [`Audit::token`] and its kin, so that each record's proven time is known as it passes.
//! 2. Records, each chain in order. Chain 0 comes first, or else all come in log order. [`Examined`] does the
//!    costly checks that need no neighbour, and can be made on any thread.
//! 3. Each checkpoint's heads, at the point where the chain has reached that checkpoint.
//!
//! It keeps one link for each chain and nothing for each record, so any length of log fits in memory. It goes on
//! after a break, from the hashes as stated, so that one broken chain does not hide the state of the others.

mod anchors;
mod chains;
mod checkpoints;
mod examined;
mod finding;
mod keys;
mod policy;
mod witnesses;

use std::collections::BTreeMap;

pub use self::anchors::Reach;
use self::chains::Chain;
pub use self::examined::{Examined, Sealed};
pub use self::finding::Finding;
use self::keys::Keys;
pub use self::policy::{Lookup, Policy};
use self::witnesses::Witnesses;
pub use self::witnesses::delay_warning;
use crate::report::{Break, ChainReport, CheckName, Findings, Identity, Report, unchanged_since};
use crate::{WorkspaceId, count};

/// What every report on records says that it does not show.
pub const LIMITS: [&str; 4] = [
    "Who made it. Anyone can open a workspace under any name, and a retired key can still start another history from \
     before its retirement. Get the fingerprint from the operator by another route, and compare it.",
    "How old it is. A timestamp shows that a record existed by that time, and not that it existed on the date written \
     in it. Whoever holds the key could write a new history and timestamp it today.",
    "That there is nothing more. Each chain is complete as the operator signed it at the proven time. Newer records, \
     a second chain or a second workspace would not show here.",
    "That it is true. A seal shows that a record has not changed since it was imported. It is not a signature under \
     14 CFR 43.9.",
];

pub(crate) const TIMESTAMP_LIMIT: &str = "A timestamp shows that the bytes existed by its time. It says nothing of how \
    much earlier they were written, by whom, or whether they are true.";

pub struct Audit<'a> {
    policy: &'a Policy,
    pub(crate) findings: Findings,
    keys: Keys,
    chains: BTreeMap<u32, Chain>,
    witnesses: Witnesses,
    /// As the first record names it.
    workspace: Option<WorkspaceId>,
    records: u64,
    bodies: u64,
    in_log: u64,
    checkpoints: u64,
}

impl<'a> Audit<'a> {
    pub fn new(policy: &'a Policy) -> Self {
        Self {
            policy,
            findings: Findings::default(),
            keys: Keys::default(),
            chains: BTreeMap::new(),
            witnesses: Witnesses::default(),
            workspace: None,
            records: 0,
            bodies: 0,
            in_log: 0,
            checkpoints: 0,
        }
    }

    /// For faults in the container that the evidence came in.
    pub fn fail(&mut self, found: Break) {
        self.findings.fail(found);
    }

    /// The row to show for one of the container's checks if it finds nothing.
    pub fn pass(&mut self, check: CheckName, detail: impl Into<String>) {
        self.findings.pass(check, detail);
    }

    /// Something is missing from the container, which leaves the evidence unproven.
    pub fn miss(&mut self, check: CheckName, detail: impl Into<String>) {
        self.findings.miss(check, detail);
    }

    pub fn warn(&mut self, warning: impl Into<String>) {
        self.findings.warn(warning);
    }

    /// Records are missing from the log. If a chain is already to blame, that says more.
    pub fn gap(&mut self, found: Break) {
        if !self.findings.blames_a_chain() {
            self.findings.fail(found);
        }
    }

    /// Gives the verdict on evidence that claims to be from `workspace`, and to have trusted time up to the
    /// record at index `through`.
    pub fn finish(mut self, workspace: WorkspaceId, through: u64) -> Report {
        self.settle_chains();
        self.state_passes();
        let identity = self.identify(workspace);
        let proof = self.witnesses.conclude(through, self.policy.now, &mut self.findings);

        let holds = proof.as_ref().map(|(time, by)| unchanged_since(*time, by));
        let name = |chain| self.chains.get(&chain).and_then(|known| known.name.clone());
        let mut report = self.findings.conclude(holds.unwrap_or_default(), name);
        report.proven_at = proof.map(|(time, _)| time).filter(|_| report.breaks.is_empty());
        report.limits = LIMITS.map(str::to_owned).into();
        report.identity = identity;
        report.anchors = self.witnesses.reports;
        report.chains = (self.chains.iter().filter(|(_, chain)| chain.length > 0))
            .map(|(&number, chain)| ChainReport {
                chain: number,
                name: chain.name_or_number(number),
                kind: chain.kind,
                records: chain.length,
                withheld: chain.withheld,
            })
            .collect();
        report
    }

    /// The report on evidence that is too damaged for any other check.
    pub fn stopped_by(found: Break) -> Report {
        let mut findings = Findings::default();
        findings.fail(found);
        findings.conclude(String::new(), |_| None)
    }

    fn state_passes(&mut self) {
        let records = count(self.records, "record");
        for (check, detail) in [
            (CheckName::Entry, format!("{records} in format 1.")),
            (CheckName::Sequence, format!("{} numbered from 0 with no gap.", count(self.chains.len() as u64, "chain"))),
            (CheckName::Body, format!("Both digests recomputed for {}.", count(self.bodies, "disclosed record"))),
            (CheckName::Hash, format!("Recomputed for {records}.")),
            (CheckName::Hash3, format!("Recomputed for {records}.")),
            (CheckName::Signature, format!("{} checked.", count(self.records, "Ed25519 signature"))),
            (CheckName::Key, "Each record was signed by a key in use at the time.".to_owned()),
        ] {
            self.findings.pass(check, detail);
        }
        let checkpoints = count(self.checkpoints, "checkpoint");
        for (check, detail) in [
            (CheckName::Checkpoint, format!("{checkpoints} checked.")),
            (CheckName::Inclusion, "The records lead to the signed root of the log.".to_owned()),
            (CheckName::Heads, format!("Each chain's length and last record agree with {checkpoints}.")),
            (CheckName::Consistency, "No checkpoint contradicts another.".to_owned()),
        ] {
            match self.checkpoints {
                0 => self.findings.skip(check, "There is no checkpoint to check against."),
                _ => self.findings.pass(check, detail),
            }
        }
    }

    fn identify(&mut self, workspace: WorkspaceId) -> Option<Identity> {
        let Some((key, operator)) = self.keys.first.clone() else {
            self.fail(Break::new(CheckName::Key, "the record that adds the first key is missing").at(0, 0));
            return None;
        };
        let id = key.workspace_id();
        if id != workspace {
            let found = Break::new(CheckName::Key, "the records are from another workspace than the one named");
            self.fail(found.values(workspace, id));
        }
        let named = [&self.policy.signers[..], &self.policy.replacement_keys].concat();
        for key in self.keys.unendorsed.iter().filter(|key| !named.contains(&key.workspace_id())) {
            let detail = format!(
                "The key with the fingerprint {} added itself, as happens when a key is lost. Confirm it with the \
                 operator, and name it as a signer.",
                key.workspace_id().fingerprint()
            );
            self.findings.miss(CheckName::Key, detail);
        }

        let fingerprint = id.fingerprint();
        let confirmed = self.policy.signers.contains(&id);
        if confirmed {
            self.pass(CheckName::Signer, format!("{fingerprint} is one that you named."));
        } else if self.policy.signers.is_empty() {
            self.findings
                .skip(CheckName::Signer, format!("{fingerprint} is not confirmed. Ask the operator for theirs."));
        } else {
            self.miss(
                CheckName::Signer,
                format!("The first key's fingerprint, {fingerprint}, is not one that you named."),
            );
        }
        Some(Identity { workspace: id, operator, key, fingerprint, confirmed })
    }
}
