//! One workspace's rows in the mirror, as a [`Log`].

use std::collections::HashSet;
use std::io::Write;
use std::ops::Range;
use std::str::FromStr;

use postgres::Row;
use tailproof_ledger::replica::{BATCH_BYTES, BATCH_RECORDS, Log, Record, Seal, Witnessed};
use tailproof_ledger::{Problem, ProblemCode, Result};
use tailproof_proof::checkpoint::Note;
use tailproof_proof::report::Layer;
use tailproof_proof::{Sha3, Sha384, Signature, WorkspaceId};

use super::Mirror;

pub(super) const PART_BYTES: usize = 1 << 20;

pub(crate) struct Mirrored<'a> {
    pub(super) mirror: &'a Mirror,
    pub(super) id: WorkspaceId,
    pub(super) number: i32,
}

pub(super) fn number(row: &Row, column: usize) -> Option<u64> {
    row.try_get::<_, i64>(column).ok()?.try_into().ok()
}

pub(super) fn parsed<T: FromStr>(row: &Row, column: usize) -> Option<T> {
    row.try_get::<_, &str>(column).ok()?.parse().ok()
}

pub(super) fn bytes<const N: usize>(row: &Row, column: usize) -> Option<[u8; N]> {
    row.try_get::<_, &[u8]>(column).ok()?.try_into().ok()
}

/// As PostgreSQL takes a size or an index.
pub(super) fn signed(number: u64) -> i64 {
    number.try_into().unwrap_or(i64::MAX)
}

fn seal(row: &Row) -> Option<Seal> {
    Some(Seal {
        index: number(row, 0)?,
        entry: row.try_get(1).ok()?,
        previous: bytes(row, 2).map(Sha384),
        hash: Sha384(bytes(row, 3)?),
        hash3: Sha3(bytes(row, 4)?),
        signature: Signature(bytes(row, 5)?),
    })
}

fn note(row: &Row) -> Option<Note> {
    Note::parse(row.try_get::<_, &str>(1).ok()?.as_bytes())
        .ok()
        .filter(|note| Some(note.checkpoint.size) == number(row, 0))
}

impl Mirror {
    pub(crate) fn log(&self, id: WorkspaceId) -> Result<Mirrored<'_>> {
        let number = self.value("SELECT number FROM tailproof.workspaces WHERE id = $1", &[&id.to_string()])?;
        let absent = || {
            Problem::new(
                ProblemCode::NoWorkspace,
                format!("The mirror has no workspace {id}."),
                "Check the fingerprint.",
            )
        };
        Ok(Mirrored { mirror: self, id, number: number.ok_or_else(absent)? })
    }

    /// A record counts only under the workspace that its own entry names.
    pub(crate) fn locate(&self, hash: Sha384) -> Result<Option<(WorkspaceId, u64)>> {
        let sql = r#"SELECT id, idx FROM tailproof.records JOIN tailproof.workspaces ON number = workspace
                     WHERE substr(hash, 1, 8) = substr($1::bytea, 1, 8) AND hash = $1 AND entry LIKE '%"workspace":"' || id || '"}'"#;
        Ok(self.all(sql, &[&&hash.0[..]], |row| parsed(row, 0).zip(number(row, 1)))?.pop())
    }
}

impl Log for Mirrored<'_> {
    fn id(&self) -> WorkspaceId {
        self.id
    }

    fn size(&self) -> Result<u64> {
        let sql = "SELECT coalesce(max(idx) + 1, 0) FROM tailproof.records WHERE workspace = $1";
        Ok(self.mirror.all(sql, &[&self.number], |row| number(row, 0))?.pop().unwrap_or(0))
    }

    fn subtrees(&self, leaves: &[u64]) -> Result<Vec<Vec<u8>>> {
        let sql = "SELECT coalesce((SELECT subtrees FROM tailproof.records WHERE workspace = $1 AND idx = leaf), '')
                   FROM unnest($2::bigint[]) leaf ORDER BY leaf";
        self.mirror
            .all(sql, &[&self.number, &Vec::from_iter(leaves.iter().copied().map(signed))], |row| row.try_get(0).ok())
    }

    fn hashes(&self, indexes: Range<u64>) -> Result<Vec<Sha384>> {
        let sql = "SELECT hash FROM tailproof.records WHERE workspace = $1 AND idx >= $2 AND idx < $3 ORDER BY idx";
        self.mirror
            .all(sql, &[&self.number, &signed(indexes.start), &signed(indexes.end)], |row| bytes(row, 0).map(Sha384))
    }

    fn seal(&self, index: u64) -> Result<Seal> {
        let sql = "SELECT idx, entry, previous, hash, hash3, signature FROM tailproof.records WHERE workspace = $1 AND idx = $2";
        let absent = || {
            Problem::new(
                ProblemCode::Altered,
                format!("The mirror lacks record {index}."),
                "Tell whoever keeps the mirror.",
            )
        };
        self.mirror.all(sql, &[&self.number, &signed(index)], seal)?.pop().ok_or_else(absent)
    }

    fn records(&self, indexes: Range<u64>) -> Result<Vec<Record>> {
        let sql = "SELECT idx, entry, previous, hash, hash3, signature, body FROM (
                       SELECT *, sum(octet_length(body)) OVER (ORDER BY idx) - octet_length(body) AS before
                       FROM tailproof.records WHERE workspace = $1 AND idx >= $2 AND idx < $3
                   ) batch WHERE before < $4 ORDER BY idx";
        let end = indexes.end.min(indexes.start + BATCH_RECORDS);
        let read = |row: &Row| Some(Record { seal: seal(row)?, body: row.try_get(6).ok()? });
        self.mirror.all(sql, &[&self.number, &signed(indexes.start), &signed(end), &(BATCH_BYTES as i64)], read)
    }

    fn checkpoints_after(&self, size: u64, most: u32) -> Result<Vec<Note>> {
        let sql =
            "SELECT size, note FROM tailproof.checkpoints WHERE workspace = $1 AND size > $2 ORDER BY size LIMIT $3";
        self.mirror.all(sql, &[&self.number, &signed(size), &i64::from(most)], note)
    }

    fn checkpoint_before(&self, size: u64) -> Result<Option<Note>> {
        let sql = "SELECT size, note FROM tailproof.checkpoints WHERE workspace = $1 AND size < $2 ORDER BY size DESC LIMIT 1";
        Ok(self.mirror.all(sql, &[&self.number, &signed(size)], note)?.pop())
    }

    /// Of each anchor's rows, the newest that is confirmed, or else the newest.
    fn witnessed(&self, sizes: Range<u64>) -> Result<Vec<Witnessed>> {
        let sql = "SELECT DISTINCT ON (size, queued_at, layer, endpoint) size, layer, endpoint, queued_at, name, state, witness, time, bytes, support
                   FROM tailproof.anchors WHERE workspace = $1 AND size >= $2 AND size < $3
                   ORDER BY size, queued_at, layer, endpoint, confirmed DESC, id DESC";
        self.mirror.all(sql, &[&self.number, &signed(sizes.start), &signed(sizes.end)], |row| {
            Some(Witnessed {
                size: number(row, 0)?,
                layer: Layer::ALL.into_iter().find(|layer| row.try_get(1).ok() == Some(layer.as_str()))?,
                endpoint: row.try_get(2).ok()?,
                queued_at: parsed(row, 3)?,
                name: row.try_get(4).ok()?,
                state: serde_json::from_value(row.try_get::<_, &str>(5).ok()?.into()).ok()?,
                witness: row.try_get(6).ok()?,
                time: parsed(row, 7),
                bytes: row.try_get(8).ok()?,
                support: row.try_get(9).ok()?,
            })
        })
    }

    fn first_confirmed(&self, size: u64) -> Result<Option<u64>> {
        let sql = "SELECT size FROM tailproof.anchors WHERE workspace = $1 AND size >= $2 AND confirmed ORDER BY size LIMIT 1";
        Ok(self.mirror.all(sql, &[&self.number, &signed(size)], |row| number(row, 0))?.pop())
    }

    fn file_list(&self) -> Result<HashSet<Sha384>> {
        let sql = "SELECT sha384 FROM tailproof.files WHERE workspace = $1 AND length(bytes) < $2";
        Ok(self
            .mirror
            .all(sql, &[&self.number, &(PART_BYTES as i32)], |row| bytes(row, 0).map(Sha384))?
            .into_iter()
            .collect())
    }

    fn file(&self, digest: Sha384, to: &mut dyn Write) -> Result<bool> {
        let sql = "SELECT bytes FROM tailproof.files WHERE workspace = $1 AND sha384 = $2 AND part = $3";
        for part in 0..i32::MAX {
            let Some(bytes) = self.mirror.value::<Vec<u8>>(sql, &[&self.number, &&digest.0[..], &part])? else { break };
            to.write_all(&bytes).map_err(|error| Problem::io("write", "a file from the mirror".as_ref(), &error))?;
            if bytes.len() < PART_BYTES {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
