//! Forwards what the mirror lacks. It keeps no cursor: each step asks the mirror, so it can be cut short anywhere.
//!
//! Files go before the records that name them, records before their checkpoint, and that before its evidence.

use std::collections::HashSet;
use std::io::{self, Write};

use postgres::error::SqlState;
use serde::Serialize;
use tailproof_ledger::replica::{BEYOND, Log, Record, Witnessed};
use tailproof_ledger::{Problem, ProblemCode, Result, Watch, Workspace, step};
use tailproof_proof::tree::{Edge, Hash};
use tailproof_proof::{Sha384, count};
use ts_rs::TS;

use super::log::{Mirrored, PART_BYTES, bytes, number, signed};
use super::{Mirror, failed};

/// The counts are of what this run sent.
#[derive(Debug, Clone, Default, Serialize, TS)]
#[non_exhaustive]
pub struct Synced {
    /// How much of the log the mirror now has, and the root of that.
    pub size: u64,
    pub root: String,
    pub records: u64,
    pub files: u64,
    pub checkpoints: u64,
    pub anchors: u64,
    pub warnings: Vec<String>,
}

impl Mirror {
    /// It needs no key. A history that does not extend the mirror's raises an alert, and fails with
    /// [`ProblemCode::Altered`].
    pub fn sync(&self, workspace: &Workspace, watch: &dyn Watch) -> Result<Synced> {
        workspace.require_own()?;
        if workspace.is_altered()? {
            return Err(Problem::new(
                ProblemCode::Altered,
                "The last verification found an alteration, so nothing is sent to the mirror.",
                "Deal with that first, and verify again.",
            ));
        }
        let (theirs, mut synced) = (self.claim(workspace)?, Synced::default());
        if self.value("SELECT pg_has_role(nspowner, 'USAGE') FROM pg_namespace WHERE nspname = 'tailproof'", &[])?
            == Some(true)
        {
            synced
                .warnings
                .push("This role could rewrite the mirror. Use one that is only in tailproof_writer.".to_owned());
        }
        // These are read first, so that all that they cover is in the log by the time that it is measured.
        let anchors = workspace.witnessed(0..BEYOND)?;
        let newest = workspace.checkpoint_before(BEYOND)?.map_or(0, |note| note.checkpoint.size);
        let (end, mut seen, mut lost) = (workspace.size()?, theirs.file_list()?, 0);
        let mut edge = require_extension(workspace, &theirs)?;
        while edge.size() < end {
            step(watch, "Syncing", edge.size(), end)?;
            let batch = workspace.records(edge.size()..end)?;
            for digest in batch.iter().flat_map(Record::files).filter(|digest| seen.insert(*digest)) {
                match theirs.add_file(workspace, digest)? {
                    Some(is_new) => synced.files += u64::from(is_new),
                    None => lost += 1,
                }
            }
            match theirs.add_records(&batch, &mut edge)? {
                true => synced.records += batch.len() as u64,
                // Another program has got there first.
                false => edge = require_extension(workspace, &theirs)?,
            }
        }
        // These were missing here when their records were sent.
        for digest in workspace.file_list()?.difference(&seen) {
            synced.files +=
                u64::from(workspace.names_file(*digest)? && theirs.add_file(workspace, *digest)? == Some(true));
        }
        let sql = "SELECT count(*) < coalesce(max(idx) + 1, 0) FROM tailproof.records WHERE workspace = $1";
        if self.value(sql, &[&theirs.number])? == Some(true) {
            return Err(workspace.refuse_mirror("Records have been deleted from the mirror.")?);
        }
        synced.checkpoints = theirs.add_checkpoints(workspace, newest)?;
        synced.anchors = theirs.add_anchors(&anchors)?;
        require_extension(workspace, &theirs)?;

        let advice = "Run a verification to see which.";
        synced.warnings.extend(
            (lost > 0)
                .then(|| format!("The workspace lacks {}, so the mirror does too. {advice}", count(lost, "file"))),
        );
        workspace.note_sync(edge.size())?;
        Ok(Synced { size: edge.size(), root: edge.root().to_string(), ..synced })
    }

    /// The first role to sync a workspace is its owner from then on.
    pub(super) fn claim(&self, workspace: &Workspace) -> Result<Mirrored<'_>> {
        let id = workspace.id().to_string();
        let sql = "INSERT INTO tailproof.workspaces (id, operator) SELECT $1, $2
                   WHERE NOT EXISTS (SELECT FROM tailproof.workspaces WHERE id = $1) ON CONFLICT DO NOTHING";
        self.query(sql, &[&id, &workspace.operator()?]).map_err(failed)?;
        match self.value::<String>(
            "SELECT owner::text FROM tailproof.workspaces WHERE id = $1 AND owner != current_user",
            &[&id],
        )? {
            None => self.log(workspace.id()),
            Some(owner) => Err(Problem::new(
                ProblemCode::Remote,
                format!("In the mirror, this workspace belongs to the role {owner:?}."),
                "Connect as that role.",
            )),
        }
    }
}

/// Gives the end of the mirror's log. The mirror is read first, as another program may be adding to both.
fn require_extension(workspace: &Workspace, theirs: &dyn Log) -> Result<Edge<Sha384>> {
    let newest = |log: &dyn Log| Ok::<_, Problem>(log.checkpoint_before(BEYOND)?.map(|note| note.checkpoint.size));
    let (checkpoint, edge) = (newest(theirs)?, theirs.edge(theirs.size()?)?);
    if !theirs.agrees_with(workspace)? {
        return Err(workspace.refuse_mirror("This workspace's history does not extend the one that the mirror holds.")?);
    }
    if edge.size() > workspace.size()? || checkpoint > newest(workspace)? {
        let mut refusal = workspace.refuse_mirror(
            "The mirror has history that this workspace lacks. It is an older copy, or was cut short.",
        )?;
        refusal.remedy = "Nothing was sent, and an alert was raised. Seal nothing here until you have caught up from the mirror, in Settings or with `tailproof sync --catch-up`.".to_owned();
        return Err(refusal);
    }
    Ok(edge)
}

impl Mirrored<'_> {
    /// Says whether the log still ended at `edge`, which moves on.
    fn add_records(&self, batch: &[Record], edge: &mut Edge<Sha384>) -> Result<bool> {
        if batch.is_empty() {
            return Err(Problem::new(
                ProblemCode::Altered,
                format!("The workspace lacks record {} of its log.", edge.size()),
                "Verify it.",
            ));
        }
        let seals = || batch.iter().map(|record| &record.seal);
        let subtrees = Vec::from_iter(
            seals()
                .map(|seal| edge.push(Sha384::leaf(&seal.hash.0)).iter().flat_map(|hash| hash.0).collect::<Vec<_>>()),
        );
        // COPY would be quicker, but PostgreSQL does not allow it under row security.
        let sql = "INSERT INTO tailproof.records (workspace, idx, previous, hash, hash3, signature, subtrees, entry, body)
                   SELECT $1, * FROM unnest($2::bigint[], $3::bytea[], $4::bytea[], $5::bytea[], $6::bytea[], $7::bytea[], $8::text[], $9::text[])";
        let added = self.mirror.query(
            sql,
            &[
                &self.number,
                &Vec::from_iter(seals().map(|seal| signed(seal.index))),
                &Vec::from_iter(seals().map(|seal| seal.previous.as_ref().map(|hash| &hash.0[..]))),
                &Vec::from_iter(seals().map(|seal| &seal.hash.0[..])),
                &Vec::from_iter(seals().map(|seal| &seal.hash3.0[..])),
                &Vec::from_iter(seals().map(|seal| &seal.signature.0[..])),
                &subtrees,
                &Vec::from_iter(seals().map(|seal| &seal.entry)),
                &Vec::from_iter(batch.iter().map(|record| &record.body)),
            ],
        );
        match added {
            Err(error) if error.code() == Some(&SqlState::UNIQUE_VIOLATION) => Ok(false),
            added => added.map(|_| true).map_err(failed),
        }
    }

    /// Says whether it is new, or nothing if neither has it.
    fn add_file(&self, workspace: &Workspace, digest: Sha384) -> Result<Option<bool>> {
        let sql = "SELECT part, length(bytes) FROM tailproof.files WHERE workspace = $1 AND sha384 = $2 ORDER BY part DESC LIMIT 1";
        let last = self
            .mirror
            .all(sql, &[&self.number, &&digest.0[..]], |row| {
                row.try_get::<_, i32>(0).ok().zip(row.try_get::<_, i32>(1).ok())
            })?
            .pop();
        if last.is_some_and(|(_, length)| length != PART_BYTES as i32) {
            return Ok(Some(false));
        }
        let mut parts =
            Parts { log: self, digest, has: last.map_or(0, |(part, _)| part + 1), part: 0, waiting: Vec::new() };
        workspace.file(digest, &mut parts)?.then(|| parts.send().map(|()| true)).transpose()
    }

    fn add_checkpoints(&self, workspace: &Workspace, through: u64) -> Result<u64> {
        let there =
            self.mirror.all("SELECT size FROM tailproof.checkpoints WHERE workspace = $1", &[&self.number], |row| {
                number(row, 0)
            })?;
        let (there, mut notes) = (HashSet::<_>::from_iter(there), workspace.checkpoints_after(0, u32::MAX)?);
        notes.retain(|note| note.checkpoint.size <= through && !there.contains(&note.checkpoint.size));
        let (sizes, texts): (Vec<_>, Vec<_>) =
            notes.iter().map(|note| (signed(note.checkpoint.size), note.text())).unzip();
        let sql = "INSERT INTO tailproof.checkpoints SELECT $1, * FROM unnest($2::bigint[], $3::text[]) ON CONFLICT DO NOTHING RETURNING size";
        Ok(self.mirror.query(sql, &[&self.number, &sizes, &texts]).map_err(failed)?.len() as u64)
    }

    fn add_anchors(&self, anchors: &[Witnessed]) -> Result<u64> {
        let there =
            self.mirror.all("SELECT digest FROM tailproof.anchors WHERE workspace = $1", &[&self.number], |row| {
                bytes::<48>(row, 0)
            })?;
        let (there, mut added) = (HashSet::<_>::from_iter(there), 0);
        for anchor in anchors {
            let Witnessed { size, endpoint, name, witness, bytes, support, .. } = anchor;
            let (layer, state, queued_at) =
                (anchor.layer.as_str(), anchor.state.as_str(), anchor.queued_at.to_string());
            let time = anchor.time.map(|time| time.to_string());
            let row = serde_json::json!([
                size,
                layer,
                endpoint,
                queued_at,
                name,
                state,
                witness,
                time,
                Sha384::of(bytes),
                support
            ]);
            let digest = Sha384::of(row.to_string().as_bytes());
            if !there.contains(&digest.0) {
                let sql = "INSERT INTO tailproof.anchors (workspace, digest, size, layer, endpoint, queued_at, name, state, witness, time, bytes, support)
                           VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12) ON CONFLICT DO NOTHING RETURNING size";
                let sent = self.mirror.query(
                    sql,
                    &[
                        &self.number,
                        &&digest.0[..],
                        &signed(*size),
                        &layer,
                        endpoint,
                        &queued_at,
                        name,
                        &state,
                        witness,
                        &time,
                        bytes,
                        support,
                    ],
                );
                added += sent.map_err(failed)?.len() as u64;
            }
        }
        Ok(added)
    }
}

/// Sends a file in parts, but for the first few, which the mirror `has`.
struct Parts<'a> {
    log: &'a Mirrored<'a>,
    digest: Sha384,
    has: i32,
    part: i32,
    waiting: Vec<u8>,
}

impl Parts<'_> {
    fn send(&mut self) -> Result<()> {
        if self.part >= self.has {
            let sql = "INSERT INTO tailproof.files VALUES ($1, $2, $3, $4) ON CONFLICT DO NOTHING";
            self.log
                .mirror
                .query(sql, &[&self.log.number, &&self.digest.0[..], &self.part, &self.waiting])
                .map_err(failed)?;
        }
        self.part += 1;
        self.waiting.clear();
        Ok(())
    }
}

impl Write for Parts<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let taken = bytes.len().min(PART_BYTES - self.waiting.len());
        self.waiting.extend(&bytes[..taken]);
        if self.waiting.len() == PART_BYTES {
            self.send().map_err(io::Error::other)?;
        }
        Ok(taken)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
