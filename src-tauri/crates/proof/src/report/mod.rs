//! The verifier's answer.

mod check;
mod findings;

use serde::{Deserialize, Serialize};
use ts_rs::TS;

pub use self::check::CheckName;
pub(crate) use self::findings::Findings;
use crate::catalog::ChainKind;
use crate::scope::Scope;
use crate::{PublicKey, Time, WorkspaceId};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum Verdict {
    /// Nothing fails and nothing is missing.
    Verified,
    /// Nothing fails, but something is missing.
    Unproven,
    /// A check fails.
    Altered,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum Outcome {
    Passed,
    Failed,
    /// The check could not be made. This is never shown as either of the others.
    NotMade,
}

/// An outside witness of time.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum Layer {
    Rfc3161,
    Ots,
    Evm,
}

impl Layer {
    pub const ALL: [Layer; 3] = [Self::Rfc3161, Self::Ots, Self::Evm];

    pub fn as_str(self) -> &'static str {
        match self {
            Self::Rfc3161 => "rfc3161",
            Self::Ots => "ots",
            Self::Evm => "evm",
        }
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::Rfc3161 => "RFC 3161",
            Self::Ots => "Bitcoin",
            Self::Evm => "EVM",
        }
    }
}

/// The sentence for evidence that holds.
pub fn unchanged_since(time: Time, witnesses: &[String]) -> String {
    let by = match witnesses {
        [most @ .., last] if !most.is_empty() => format!("{} and {last}", most.join(", ")),
        one => one.concat(),
    };
    let about = if by == "Bitcoin" { "about " } else { "" };
    format!("Unchanged since {about}{}, witnessed by {by}.", time.in_words())
}

/// Only the verifier can make one.
#[derive(Debug, Clone, Serialize, TS)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Report {
    pub verdict: Verdict,
    /// The verdict in a sentence or two.
    pub summary: String,
    pub first_break: Option<Break>,
    /// The first break of each chain, then those that no record is to blame for.
    pub breaks: Vec<Break>,
    pub checks: Vec<Check>,
    pub warnings: Vec<String>,
    /// What the evidence does not prove.
    pub limits: Vec<String>,
    /// The time by which all of it is proven to have existed.
    pub proven_at: Option<Time>,
    pub identity: Option<Identity>,
    pub scope: Option<Scope>,
    pub chains: Vec<ChainReport>,
    pub anchors: Vec<AnchorReport>,
}

#[derive(Debug, Clone, Serialize, TS)]
#[non_exhaustive]
pub struct Check {
    #[ts(type = "string")]
    pub check: CheckName,
    pub title: &'static str,
    pub outcome: Outcome,
    pub detail: String,
}

/// A check that failed, and where.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, TS)]
#[non_exhaustive]
pub struct Break {
    #[ts(type = "string")]
    pub check: CheckName,
    pub chain: Option<u32>,
    pub seq: Option<u64>,
    /// In another system's ledger: the record's place, from 0.
    #[serde(default)]
    pub position: Option<u64>,
    pub checkpoint: Option<u64>,
    pub file: Option<String>,
    /// A whole sentence, which names the place.
    pub message: String,
    pub expected: Option<String>,
    pub found: Option<String>,
    /// The change is at `seq` or before it, and the evidence cannot say where.
    #[serde(skip)]
    pub(crate) approximate: bool,
}

impl Break {
    /// `cause` is a clause with no full stop. The report puts the place in front of it.
    pub fn new(check: CheckName, cause: impl Into<String>) -> Self {
        Self {
            check,
            chain: None,
            seq: None,
            position: None,
            checkpoint: None,
            file: None,
            message: cause.into(),
            expected: None,
            found: None,
            approximate: false,
        }
    }

    pub fn in_chain(self, chain: u32) -> Self {
        Self { chain: Some(chain), ..self }
    }

    pub fn at(self, chain: u32, seq: u64) -> Self {
        Self { chain: Some(chain), seq: Some(seq), ..self }
    }

    pub(crate) fn at_position(self, position: u64) -> Self {
        Self { position: Some(position), ..self }
    }

    pub fn in_checkpoint(self, size: u64) -> Self {
        Self { checkpoint: Some(size), ..self }
    }

    pub fn in_file(self, file: impl Into<String>) -> Self {
        Self { file: Some(file.into()), ..self }
    }

    pub fn values(self, expected: impl ToString, found: impl ToString) -> Self {
        Self { expected: Some(expected.to_string()), found: Some(found.to_string()), ..self }
    }

    /// Turns the cause into a sentence that starts with the place.
    pub fn worded(mut self, chain_name: Option<&str>) -> Self {
        let chain = self.chain.map(|chain| chain_name.map_or_else(|| format!("Chain {chain}"), str::to_owned));
        let place = match (chain, self.seq, &self.file, self.checkpoint) {
            (Some(chain), Some(seq), ..) => format!("{chain}, record #{seq}"),
            (Some(chain), ..) => chain,
            (None, _, Some(file), _) => file.clone(),
            (None, _, None, Some(size)) => format!("Checkpoint {size}"),
            (None, _, None, None) => {
                self.position.map_or("The log".to_owned(), |position| format!("Record #{position}"))
            }
        };
        self.message = format!("{place}: {}.", self.message);
        self
    }
}

/// What a set of breaks means for one record.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum Integrity {
    Intact,
    /// The break starts here.
    Break,
    /// Sealed after a break in its chain.
    AfterBreak,
    /// Something that it rests on is altered: the keys, a checkpoint, or an unknown part of its chain.
    InDoubt,
}

impl Integrity {
    pub fn of(chain: u32, seq: u64, breaks: &[Break]) -> Self {
        match breaks.iter().filter(|found| found.chain == Some(chain)).filter_map(|found| found.seq).min() {
            Some(start) if seq == start => Self::Break,
            Some(start) if seq > start => Self::AfterBreak,
            _ if breaks.iter().any(|found| found.casts_doubt_on(chain)) => Self::InDoubt,
            _ => Self::Intact,
        }
    }
}

impl Break {
    /// Whether the chain rests on what is broken, though no record of its own is to blame.
    pub fn casts_doubt_on(&self, chain: u32) -> bool {
        match self.chain {
            None => true,
            Some(own) if own == chain => self.seq.is_none(),
            Some(other) => other == crate::catalog::KEYS_CHAIN,
        }
    }
}

/// Who the evidence says that it is from.
#[derive(Debug, Clone, Serialize, TS)]
#[non_exhaustive]
pub struct Identity {
    pub workspace: WorkspaceId,
    pub operator: String,
    /// The first key.
    pub key: PublicKey,
    pub fingerprint: String,
    /// Whether the person verifying named this key.
    pub confirmed: bool,
}

#[derive(Debug, Clone, Serialize, TS)]
#[non_exhaustive]
pub struct ChainReport {
    pub chain: u32,
    pub name: String,
    pub kind: ChainKind,
    /// With its system records.
    pub records: u64,
    pub withheld: u64,
}

#[derive(Debug, Clone, Serialize, TS)]
#[non_exhaustive]
pub struct AnchorReport {
    pub checkpoint: Option<u64>,
    pub layer: Layer,
    pub witness: String,
    pub time: Option<Time>,
    /// Whether it gives trusted time. If not, `detail` says why.
    pub trusted: bool,
    pub detail: String,
}
