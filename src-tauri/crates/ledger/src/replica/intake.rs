//! Builds a workspace from a [`Log`], or brings one up to date. All that can be derived is derived here afresh.

use std::path::Path;

use rusqlite::{Connection, params};
use tailproof_proof::audit::Policy;
use tailproof_proof::catalog::{CHAIN_RENAMED, ChainKind, KEYS_CHAIN};
use tailproof_proof::checkpoint::{Head, Note};
use tailproof_proof::record::{Entry, Link};
use tailproof_proof::report::Layer;
use tailproof_proof::tree::{Edge, Hash};
use tailproof_proof::{Sha384, Time};

use super::{BEYOND, Log, Record, Witnessed};
use crate::backup::{self, Restored};
use crate::files::Kept;
use crate::store::tree::Tree;
use crate::store::{self, chains, checkpoints, records, settings};
use crate::watch::step;
use crate::workspace::DATABASE;
use crate::{Problem, ProblemCode, Result, Watch, Workspace, anchors, config, keys};

#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Purpose {
    /// To go on from, as its owner. With a size, only that much of the log is taken.
    Restore(Option<u64>),
    /// To read. Nothing can be sealed in it.
    Review,
}

const MIRROR: &str = "the mirror";

fn altered(cause: impl std::fmt::Display) -> Problem {
    let message = format!("The workspace in {MIRROR} was altered: {cause}.");
    Problem::new(ProblemCode::Altered, message, "Nothing was taken from it. Tell whoever keeps the mirror.")
}

/// Makes a workspace in a folder that is empty or not there yet. Nothing is put in place unless it verifies as unaltered.
pub fn rebuild(
    from: &dyn Log,
    purpose: Purpose,
    folder: &Path,
    policy: &Policy,
    watch: &dyn Watch,
) -> Result<Restored> {
    backup::install(MIRROR, folder, policy, watch, &|draft| fill(from, purpose, draft, watch))
}

fn fill(from: &dyn Log, purpose: Purpose, folder: &Path, watch: &dyn Watch) -> Result<Time> {
    let path = folder.join(DATABASE);
    std::fs::File::create_new(&path).map_err(|error| Problem::io("write", &path, &error))?;
    let workspace = Workspace { folder: folder.to_owned(), id: from.id(), db: store::create(&path)?, layers: None };
    settings::set(&workspace.db, settings::WORKSPACE, workspace.id)?;
    settings::set(&workspace.db, settings::IS_A_COPY, purpose == Purpose::Review)?;
    let last =
        workspace.take_from(from, if let Purpose::Restore(Some(size)) = purpose { size } else { BEYOND }, watch)?;
    let last =
        last.ok_or_else(|| Problem::input("The mirror has no records of that workspace yet.", "Sync it first."))?;
    let store = if purpose == Purpose::Review { crate::KeyStore::File } else { keys::likely_store(&last.key) };
    settings::set(&workspace.db, settings::KEY_STORE, store).map(|()| last.recorded_at)
}

impl Workspace {
    /// Whether it is another workstation's, and here only to be read.
    pub fn is_a_copy(&self) -> Result<bool> {
        Ok(settings::get(&self.db, settings::IS_A_COPY)?.unwrap_or(false))
    }

    /// Takes what a log has beyond this one, and gives the number of records added. It needs no key.
    pub fn catch_up(&self, from: &dyn Log, policy: &Policy, watch: &dyn Watch) -> Result<u64> {
        crate::health::require_sound(&self.folder)?;
        let before = self.size()?;
        // What is taken in cannot be taken out again, so all of it is fetched and verified first.
        let (copy, _, report) =
            backup::try_out(&self.folder, policy, watch, &|draft| fill(from, Purpose::Review, draft, watch))?;
        report.first_break.map_or(Ok(()), |found| Err(altered(found.message.trim_end_matches('.'))))?;
        let theirs: &dyn Log = &Workspace::open(copy.path())?;
        let held = |log: &dyn Log| {
            Ok::<_, Problem>([
                log.size()?,
                log.checkpoints_after(0, u32::MAX)?.len() as u64,
                log.witnessed(0..BEYOND)?.len() as u64,
                log.file_list()?.len() as u64,
            ])
        };
        if !theirs.agrees_with(self)? {
            return Err(self.refuse_mirror("This workspace's history is not the one that the mirror holds.")?);
        }
        if self.is_a_copy()? && held(theirs)?.into_iter().zip(held(self)?).any(|(now, then)| now < then) {
            return Err(self.refuse_mirror("The mirror no longer has all that this copy took from it.")?);
        }
        self.take_from(theirs, BEYOND, watch)?;
        Ok(self.size()? - before)
    }

    /// Gives the last entry that it took.
    fn take_from(&self, from: &dyn Log, most: u64, watch: &dyn Watch) -> Result<Option<Entry>> {
        let db = store::write(&self.db)?;
        let newest = checkpoints::newest(&db)?.map_or(0, |note| note.checkpoint.size);
        let mut notes = from.checkpoints_after(newest, u32::MAX)?.into_iter().peekable();
        let (end, mut last) = (from.size()?.min(most), None);
        let mut edge = Edge::load(&Tree::new(&db), records::log_size(&db)?)?;
        if edge.size() <= end && edge.root() != from.edge(edge.size())?.root() {
            return Err(Problem::new(
                ProblemCode::Busy,
                "A record was sealed here meanwhile.",
                "Nothing was taken. Try again.",
            ));
        }
        let mut cut =
            |size| notes.next_if(|note| note.checkpoint.size == size).map_or(Ok(()), |note| add_checkpoint(&db, &note));
        cut(edge.size())?;
        while edge.size() < end {
            step(watch, "Fetching", edge.size(), end)?;
            let batch = from.records(edge.size()..end)?;
            if batch.is_empty() {
                return Err(altered(format!("record {} of its log is missing", edge.size())));
            }
            for record in batch {
                last = Some(add_record(&db, &record, &mut edge)?);
                cut(edge.size())?;
            }
        }
        let files = from.file_list()?;
        for (done, digest) in (0..).zip(&files) {
            step(watch, "Fetching files", done, files.len() as u64).and_then(|()| self.take_file(from, *digest))?;
        }
        if let Some(note) = notes.next().filter(|note| note.checkpoint.size <= most) {
            return Err(altered(format!("its records do not lead to checkpoint {}", note.checkpoint.size)));
        }
        let newest = checkpoints::newest(&db)?.map_or(0, |note| note.checkpoint.size);
        from.witnessed(0..newest + 1)?.iter().try_for_each(|anchor| add_anchor(&db, anchor))?;
        last.iter().try_for_each(|entry| settings::set(&db, settings::KEY, entry.key))?;
        config::drop_outdated(&db)?;
        Ok(db.commit().map(|()| last)?)
    }

    /// One that is lacking, or is not the file that was sealed, is left for the verification to report.
    fn take_file(&self, from: &dyn Log, digest: Sha384) -> Result<()> {
        if self.files().check(digest) == Kept::Whole {
            return Ok(());
        }
        let failed = |error| Problem::io("write in", &self.folder, &error);
        let mut copy =
            tailproof_proof::Sha384Stream::new(crate::disk::private_partial_file(&self.folder).map_err(failed)?);
        if from.file(digest, &mut copy)? && copy.digest() == digest {
            self.files().keep(copy.into_inner().path(), digest, &())?;
        }
        Ok(())
    }
}

fn add_record(db: &Connection, Record { seal, body }: &Record, edge: &mut Edge<Sha384>) -> Result<Entry> {
    let misplaced = || altered(format!("record {} of its log cannot be read, or is out of place", edge.size()));
    let entry: Entry = serde_json::from_str(&seal.entry).map_err(|_| misplaced())?;
    let length = store::value(db, "SELECT length FROM chains WHERE chain = ?", [entry.chain])?.unwrap_or(0);
    if seal.index != edge.size() || entry.seq != length || entry.supersedes > Some(entry.seq) {
        return Err(misplaced());
    }
    if entry.seq == 0 || entry.record_type == CHAIN_RENAMED {
        let fields = serde_json::from_str::<serde_json::Value>(body).map_err(|_| misplaced())?["fields"].take();
        let [kind, name] = match entry.chain {
            KEYS_CHAIN => [ChainKind::Keys.as_str(), "Keys"],
            _ => ["kind", "name"].map(|field| fields[field].as_str().unwrap_or_default()),
        };
        db.execute(
            "INSERT INTO chains VALUES (?, ?, ?, 0) ON CONFLICT DO UPDATE SET name = excluded.name",
            (entry.chain, kind, name),
        )?;
    }
    db.prepare_cached("UPDATE chains SET length = length + 1 WHERE chain = ?")?.execute([entry.chain])?;
    let link = Link { hash: seal.hash, hash3: seal.hash3 };
    records::add(
        db,
        edge.size(),
        &entry,
        [&seal.entry, body],
        link,
        &seal.signature,
        &edge.push(Sha384::leaf(&link.hash.0)),
    )?;
    Ok(entry)
}

/// The log must end where the checkpoint does.
fn add_checkpoint(db: &Connection, note: &Note) -> Result<()> {
    let mut heads = Vec::new();
    for chain in chains::all(db)? {
        let last = records::get(db, chain.number, chain.length.saturating_sub(1))?.and_then(|last| last.link());
        heads.extend(last.map(|link| Head::new(chain.number, chain.length, link)));
    }
    checkpoints::add(db, note.checkpoint.size, note.text(), &heads)
}

/// It comes in untrusted, whatever was made of it elsewhere, and a verification moves it on.
fn add_anchor(db: &Connection, anchor: &Witnessed) -> Result<()> {
    let Witnessed { size, layer, endpoint, name, witness, bytes, support, .. } = anchor;
    let [queued_at, time] = [Some(anchor.queued_at), anchor.time].map(|time| time.map(|time| time.to_string()));
    let own = anchors::select(
        db,
        "size = ? AND layer = ? AND endpoint = ? AND queued_at = ?",
        (size, layer.as_str(), endpoint, &queued_at),
    )?
    .pop();
    let id = match own {
        Some(own) if own.state.is_confirmed() || own.evidence(db)?.is_some_and(|held| held.bytes == *bytes) => {
            return Ok(());
        }
        Some(own) => own.id,
        None if checkpoints::get(db, *size)?.is_none() => return Err(altered(format!("checkpoint {size} is missing"))),
        None => {
            let sql =
                "INSERT INTO anchors (size, layer, endpoint, name, queued_at) VALUES (?, ?, ?, ?, ?) RETURNING id";
            db.query_row(sql, (size, layer.as_str(), endpoint, name, &queued_at), |row| row.get(0))?
        }
    };
    db.execute("INSERT INTO evidence (anchor, bytes, support) VALUES (?, ?, ?)", (id, bytes, support))?;
    // A calendar can be polled from anywhere. A transaction can be followed only where it was paid for.
    let next_at = (*layer == Layer::Ots && !anchor.state.is_confirmed()).then(|| crate::now().to_string());
    let sql =
        "UPDATE anchors SET state = 'anchored', evidence = last_insert_rowid(), witness = ?, time = ?, error = NULL,
               next_at = iif(payment IS NULL, ?, next_at) WHERE id = ?";
    Ok(db.execute(sql, params![witness, time, next_at, id]).map(drop)?)
}
