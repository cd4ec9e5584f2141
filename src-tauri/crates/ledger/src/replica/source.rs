//! A workspace as a [`Log`].

use std::collections::{HashMap, HashSet};
use std::io::Write;
use std::ops::Range;

use rayon::prelude::*;
use tailproof_proof::checkpoint::Note;
use tailproof_proof::{Sha384, Signature, WorkspaceId};

use super::{BATCH_BYTES, BATCH_RECORDS, Log, Record, Seal, Witnessed};
use crate::files::Kept;
use crate::store::records::{self, Stored};
use crate::store::tree::Tree;
use crate::store::{self, checkpoints};
use crate::{Problem, Result, Workspace, anchors};

fn seal_of(record: &Stored, previous: Option<Sha384>) -> Option<Seal> {
    let (link, signature) = (record.link()?, Signature(record.signature.as_slice().try_into().ok()?));
    let entry = String::from_utf8(record.entry.clone()).ok()?;
    Some(Seal { index: record.index, entry, previous, hash: link.hash, hash3: link.hash3, signature })
}

fn unsound(index: u64) -> Problem {
    Problem::damaged(format!("record {index} of its log is missing, or is not as it was sealed"))
}

impl Workspace {
    /// Whether any record names a file. An import that is under way, or was killed, keeps files that none does.
    pub fn names_file(&self, digest: Sha384) -> Result<bool> {
        Ok(store::value::<bool>(&self.db, "SELECT 1 FROM records WHERE instr(body, ?)", [digest.to_string()])?
            .is_some())
    }

    fn before(&self, record: &Stored) -> Result<Option<tailproof_proof::record::Link>> {
        let before = record.seq.checked_sub(1).map(|seq| records::get(&self.db, record.chain, seq)).transpose()?;
        Ok(before.flatten().and_then(|before| before.link()))
    }
}

impl Log for Workspace {
    fn id(&self) -> WorkspaceId {
        self.id
    }

    fn size(&self) -> Result<u64> {
        records::log_size(&self.db)
    }

    fn subtrees(&self, leaves: &[u64]) -> Result<Vec<Vec<u8>>> {
        let _snapshot = store::snapshot(&self.db)?;
        let row =
            |leaf| Ok(store::value(&self.db, "SELECT hashes FROM tree WHERE idx = ?", [leaf])?.unwrap_or_default());
        leaves.iter().map(row).collect()
    }

    fn hashes(&self, indexes: Range<u64>) -> Result<Vec<Sha384>> {
        let sql = "SELECT hash FROM records WHERE idx >= ? AND idx < ? ORDER BY idx";
        store::all(&self.db, sql, [indexes.start, indexes.end], |row| row.get(0).map(Sha384))
    }

    fn seal(&self, index: u64) -> Result<Seal> {
        let record = store::all(&self.db, &format!("{} WHERE idx = ?", records::SELECT), [index], Stored::read)?.pop();
        let record = record.ok_or_else(|| unsound(index))?;
        seal_of(&record, self.before(&record)?.map(|link| link.hash)).ok_or_else(|| unsound(index))
    }

    /// What is copied may be kept for good, so each record's seals are checked on the way out.
    fn records(&self, indexes: Range<u64>) -> Result<Vec<Record>> {
        let snapshot = store::snapshot(&self.db)?;
        let mut query =
            snapshot.prepare_cached(&format!("{} WHERE idx >= ? AND idx < ? ORDER BY idx", records::SELECT))?;
        let (mut batch, mut bytes) = (Vec::new(), 0);
        for record in query.query_map([indexes.start, indexes.end.min(indexes.start + BATCH_RECORDS)], Stored::read)? {
            batch.push(record?);
            bytes += batch.last().map_or(0, |last| last.body.len());
            if bytes > BATCH_BYTES {
                break;
            }
        }
        let (tree, mut tips) = (Tree::new(&self.db), HashMap::new());
        let leaves = HashMap::<_, _>::from_iter(batch.iter().map(|record| (record.index, tree.leaf(record.index))));
        let examined: Vec<_> =
            batch.par_chunks(512).flat_map(|part| Stored::examine_all(part, |index| leaves[&index])).collect();
        let check = |((index, record), examined): ((u64, Stored), tailproof_proof::audit::Examined)| {
            let before = tips.insert(record.chain, record.link()).map_or_else(|| self.before(&record), Ok)?;
            let seal = seal_of(&record, before.map(|link| link.hash));
            let seal = seal.filter(|seal| seal.index == index && examined.fault(before.as_ref()).is_none());
            seal.zip(String::from_utf8(record.body).ok())
                .map(|(seal, body)| Record { seal, body })
                .ok_or_else(|| unsound(index))
        };
        indexes.zip(batch).zip(examined).map(check).collect()
    }

    fn checkpoints_after(&self, size: u64, most: u32) -> Result<Vec<Note>> {
        let sql = "SELECT size FROM checkpoints WHERE size > ? ORDER BY size LIMIT ?";
        let sizes = store::all(&self.db, sql, (size, most), |row| row.get(0))?;
        sizes.into_iter().map(|size| checkpoints::require(&self.db, size)).collect()
    }

    fn checkpoint_before(&self, size: u64) -> Result<Option<Note>> {
        let before = store::value(&self.db, "SELECT max(size) FROM checkpoints WHERE size < ?", [size])?;
        before.map(|size| checkpoints::require(&self.db, size)).transpose()
    }

    fn witnessed(&self, sizes: Range<u64>) -> Result<Vec<Witnessed>> {
        let mut found = Vec::new();
        for anchor in
            anchors::select(&self.db, "size >= ? AND size < ? AND state != 'failed'", [sizes.start, sizes.end])?
        {
            let Some(anchors::Evidence { bytes, support }) = anchor.evidence(&self.db)? else { continue };
            let anchors::Anchor { size, endpoint, queued_at, state, witness, time, .. } = anchor;
            let anchors::Endpoint { layer, address: endpoint, name } = endpoint;
            found.push(Witnessed { size, layer, endpoint, queued_at, name, state, witness, time, bytes, support });
        }
        Ok(found)
    }

    fn first_confirmed(&self, size: u64) -> Result<Option<u64>> {
        let sql = "SELECT min(size) FROM anchors WHERE size >= ? AND state IN ('confirmed', 'verified', 'expired')";
        store::value(&self.db, sql, [size])
    }

    fn file_list(&self) -> Result<HashSet<Sha384>> {
        Ok(self.files().list().collect())
    }

    /// Nothing is written of one that has changed.
    fn file(&self, digest: Sha384, to: &mut dyn Write) -> Result<bool> {
        let files = self.files();
        let failed = |error| Problem::io("copy", &files.path(digest), &error);
        Ok(files.check(digest) == Kept::Whole && files.copy(digest, to, &()).map_err(failed)? == Kept::Whole)
    }
}
