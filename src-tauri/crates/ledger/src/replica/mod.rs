//! A workspace's evidence as plain rows, for keeping a copy of it elsewhere and for building a workspace from one.

mod intake;
mod link;
mod proofs;
mod source;

use std::collections::HashSet;
use std::io::Write;
use std::ops::Range;

use tailproof_proof::checkpoint::Note;
use tailproof_proof::record::Body;
use tailproof_proof::report::Layer;
use tailproof_proof::{Sha3, Sha384, Signature, Time, WorkspaceId};

pub use self::intake::{Purpose, rebuild};
pub use self::link::{LastSync, keep_password, kept_password};
use crate::{Result, State};

/// A batch of records ends at whichever of these it reaches first.
pub const BATCH_RECORDS: u64 = 4096;
pub const BATCH_BYTES: usize = 16 << 20;

/// All of a record but its body.
pub struct Seal {
    pub index: u64,
    pub entry: String,
    /// The hash of the record before it in its chain.
    pub previous: Option<Sha384>,
    pub hash: Sha384,
    pub hash3: Sha3,
    pub signature: Signature,
}

pub struct Record {
    pub seal: Seal,
    pub body: String,
}

impl Record {
    /// Its attachments, and the file that it came from.
    pub fn files(&self) -> Vec<Sha384> {
        let body = tailproof_proof::json::parse(self.body.as_bytes()).and_then(Body::from_json);
        let named = |body: Body| {
            body.attachments.into_iter().map(|file| file.sha384).chain(body.source.map(|from| from.sha384))
        };
        body.into_iter().flat_map(named).collect()
    }
}

/// An anchor that has evidence. Its state, witness and time are only what its workspace last made of that.
pub struct Witnessed {
    /// These four tell it from any other.
    pub size: u64,
    pub layer: Layer,
    pub endpoint: String,
    pub queued_at: Time,
    pub name: String,
    pub state: State,
    pub witness: Option<String>,
    pub time: Option<Time>,
    pub bytes: Vec<u8>,
    /// A token's certificates in PEM, or a proof's block headers in JSON.
    pub support: String,
}

/// One workspace's evidence, wherever it is kept. Nothing from it is believed until it is checked.
pub trait Log {
    fn id(&self) -> WorkspaceId;

    fn size(&self) -> Result<u64>;

    /// For each of these leaves, which are in order: its hash, and then that of each subtree that it completes.
    fn subtrees(&self, leaves: &[u64]) -> Result<Vec<Vec<u8>>>;

    fn hashes(&self, indexes: Range<u64>) -> Result<Vec<Sha384>>;

    fn seal(&self, index: u64) -> Result<Seal>;

    /// One batch, from the start of the range.
    fn records(&self, indexes: Range<u64>) -> Result<Vec<Record>>;

    /// The first that are larger than `size`.
    fn checkpoints_after(&self, size: u64, most: u32) -> Result<Vec<Note>>;

    /// The last that is smaller than `size`.
    fn checkpoint_before(&self, size: u64) -> Result<Option<Note>>;

    /// By size.
    fn witnessed(&self, sizes: Range<u64>) -> Result<Vec<Witnessed>>;

    /// The size of the first checkpoint from this one on that has confirmed evidence.
    fn first_confirmed(&self, size: u64) -> Result<Option<u64>>;

    fn file_list(&self) -> Result<HashSet<Sha384>>;

    /// Says whether it has the file.
    fn file(&self, digest: Sha384, to: &mut dyn Write) -> Result<bool>;
}

/// Larger than any log, and small enough for any database.
pub const BEYOND: u64 = i64::MAX as u64;
