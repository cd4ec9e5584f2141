//! Walks the log in order, stopping at each checkpoint.
//!
//! The tree is rebuilt from its stored leaves, and each record is compared with its leaf. So a changed record is
//! blamed by name, and the checkpoints still vouch for the other chains.

use std::collections::BTreeMap;

use rayon::prelude::*;
use rusqlite::Connection;
use tailproof_proof::audit::{Audit, Examined};
use tailproof_proof::catalog::KEYS_CHAIN;
use tailproof_proof::checkpoint::{Head, Note};
use tailproof_proof::report::{Break, CheckName};
use tailproof_proof::tree::Edge;
use tailproof_proof::{Sha384, count};

use super::kept;
use crate::files::Files;
use crate::store::records::{self, Stored};
use crate::store::tree::{self, Tree};
use crate::store::{self, chains, checkpoints};
use crate::watch::step;
use crate::{Result, Watch};

const BATCH: u64 = 4096;

struct Batch {
    stored: Vec<Stored>,
    leaves: BTreeMap<u64, Sha384>,
}

struct Replay<'a, 'b> {
    db: &'a Connection,
    files: &'a Files,
    /// How many kept files have been looked for, and whether an attachment was not there.
    kept: (u64, bool),
    fed: &'a dyn Fn(u32) -> bool,
    audit: &'a mut Audit<'b>,
    watch: &'a dyn Watch,
    edge: Edge<Sha384>,
    /// Everything below this index has been walked.
    next: i64,
    total: u64,
    records: u64,
}

pub(super) fn run(
    db: &Connection,
    files: &Files,
    notes: &[Note],
    fed: &dyn Fn(u32) -> bool,
    audit: &mut Audit<'_>,
    watch: &dyn Watch,
) -> Result<()> {
    let total = Tree::new(db).size()?;
    let mut replay = Replay {
        db,
        files,
        kept: (0, false),
        fed,
        audit,
        watch,
        edge: Edge::empty(),
        next: i64::MIN,
        total,
        records: 0,
    };
    let (mut heads, mut previous) = (BTreeMap::<u32, Head>::new(), None);
    for note in notes {
        let size = note.checkpoint.size;
        replay.walk_to(size as i64)?;
        heads.extend(checkpoints::changed_heads(db, size)?.into_iter().map(|head| (head.chain, head)));
        replay.audit.replay(note, previous, replay.edge.root(), &Vec::from_iter(heads.values().copied()), fed);
        previous = Some(note);
    }
    replay.walk_to(i64::MAX)?;
    if replay.kept.0 > 0 {
        replay.audit.pass(CheckName::Attachments, format!("{} hashed.", count(replay.kept.0, "kept file")));
    }
    replay.check_lists()
}

/// Checks the records from `start` up to `end`, and the checkpoints among them. What is below `start` is taken as
/// an earlier part found it, but for the keys, which are always read afresh. Says whether an attachment is lost.
pub(super) fn run_part(
    db: &Connection,
    files: &Files,
    (start, end): (u64, u64),
    notes: &[Note],
    audit: &mut Audit<'_>,
) -> Result<bool> {
    let tree = Tree::new(db);
    records::each::<crate::Problem>(db, KEYS_CHAIN, i64::MAX as u64, |record| {
        (record.index < start).then(|| audit.record(&record.examine(tree.leaf(record.index))));
        Ok(())
    })?;
    // Each chain that is touched goes on from the record before its first in this part, or else from its head.
    let mut lengths = BTreeMap::new();
    for note in notes.iter().rev() {
        lengths
            .extend(checkpoints::changed_heads(db, note.checkpoint.size)?.iter().map(|head| (head.chain, head.length)));
    }
    let sql = "SELECT chain, min(seq) FROM records NOT INDEXED WHERE idx >= ? AND idx < ? GROUP BY chain";
    lengths.extend(store::all(db, sql, [start, end], |row| {
        Ok((row.get(0).unwrap_or(u32::MAX), row.get(1).unwrap_or(0u64)))
    })?);
    for (&chain, &length) in lengths.iter().filter(|(chain, length)| **chain != KEYS_CHAIN && **length > 0) {
        let before = records::get(db, chain, length - 1)?.filter(|before| before.index < start);
        before.into_iter().for_each(|before| audit.resume_after(&before.examine(None)));
    }

    let edge = Edge::load(&tree, start)?;
    let mut replay = Replay {
        db,
        files,
        kept: (0, false),
        fed: &|_| true,
        audit,
        watch: &(),
        edge,
        next: start as i64,
        total: end,
        records: start,
    };
    for note in notes {
        let size = note.checkpoint.size;
        replay.walk_to(size as i64)?;
        let previous = store::value(db, "SELECT max(size) FROM checkpoints WHERE size < ?", [size])?;
        let previous = previous.map(|size| checkpoints::require(db, size)).transpose()?;
        let heads = checkpoints::heads(db, size)?;
        replay.audit.replay(note, previous.as_ref(), replay.edge.root(), &heads, |chain| lengths.contains_key(&chain));
    }
    replay.walk_to(end as i64)?;
    if (replay.records, replay.edge.size()) != (end, end) {
        replay.audit.gap(Break::new(CheckName::Inclusion, "it has places that no record fills"));
    }
    Ok(replay.kept.1)
}

impl Replay<'_, '_> {
    /// While one batch is examined on the other cores, the one before it goes to the audit, and the next is read.
    fn walk_to(&mut self, end: i64) -> Result<()> {
        let (mut next, mut examined, files) = (self.read(end)?, Vec::new(), self.files);
        while let Some(Batch { stored, leaves }) = next {
            let examine = |part: Vec<Stored>| {
                let examined = Stored::examine_all(&part, |index| leaves.get(&index).copied());
                part.into_iter()
                    .zip(examined)
                    .map(|(stored, examined)| (stored, kept::read(files, &examined), examined))
            };
            let before = std::mem::take(&mut examined);
            next = rayon::in_place_scope(|scope| {
                scope.spawn(|_| examined = stored.into_par_iter().chunks(512).flat_map_iter(examine).collect());
                self.take(before);
                step(self.watch, "Verifying", self.edge.size(), self.total).and_then(|()| self.read(end))
            })?;
        }
        self.take(examined);
        Ok(())
    }

    /// The next batch below `end`, with the tree grown over it.
    fn read(&mut self, end: i64) -> Result<Option<Batch>> {
        if self.next >= end {
            return Ok(None);
        }
        // Gaps are jumped, so that a row planted at a huge index costs nothing.
        let sql = "SELECT min(idx) FROM (SELECT min(idx) AS idx FROM records WHERE idx >= ?1
                   UNION ALL SELECT min(idx) FROM tree WHERE idx >= ?1)";
        let start = store::value(self.db, sql, [self.next])?.unwrap_or(end).min(end);
        let end = start.saturating_add(BATCH as i64).min(end);
        self.next = end;

        let sql = "SELECT idx, hashes FROM tree WHERE idx >= ? AND idx < ? ORDER BY idx";
        let mut leaves = BTreeMap::new();
        for (index, row) in
            store::all(self.db, sql, [start, end], |row| Ok((row.get(0).unwrap_or(u64::MAX), store::bytes(row, 1)?)))?
        {
            let Some(leaf) = tree::unpack(&row).next() else { continue };
            let in_place = index == self.edge.size();
            if tree::pack(&self.edge.push(leaf)) != row || !in_place {
                self.tree_fault(index);
            }
            leaves.insert(index, leaf);
        }

        let sql = format!("{} WHERE idx >= ? AND idx < ? ORDER BY idx", records::SELECT);
        let mut stored = store::all(self.db, &sql, [start, end], Stored::read)?;
        self.records += stored.len() as u64;
        stored.retain(|record| (self.fed)(record.chain));
        Ok(Some(Batch { stored, leaves }))
    }

    fn take(&mut self, batch: Vec<(Stored, Vec<kept::Named>, Examined)>) {
        for (stored, named, examined) in &batch {
            let (chain, seq) = self.audit.record(examined);
            for file in named {
                self.kept = (self.kept.0 + 1, self.kept.1 || file.is_lost());
                file.tell(chain, seq, self.audit);
            }
            if examined.entry().is_some_and(|entry| !stored.is_filed_as(entry)) {
                let cause = "the database files it under another chain, number, type or date than was sealed";
                self.audit.fail(Break::new(CheckName::Store, cause).at(chain, seq));
            }
        }
    }

    fn tree_fault(&mut self, index: u64) {
        self.audit.fail(Break::new(CheckName::Store, format!("the stored tree does not add up at index {index}")));
    }

    /// The list of chains and the indexes decide what is shown, so they could hide a record too.
    fn check_lists(&mut self) -> Result<()> {
        let listed = chains::all(self.db)?;
        for chain in listed.iter().filter(|chain| (self.fed)(chain.number)) {
            let (fault, length) = (|cause| Break::new(CheckName::Store, cause), self.audit.length(chain.number));
            if length != chain.length {
                let cause = if length < chain.length {
                    "it is missing from the end of its chain"
                } else {
                    "the list of chains leaves it out"
                };
                self.audit.fail(fault(cause).at(chain.number, length.min(chain.length)).values(chain.length, length));
            } else if self.audit.title(chain.number) != Some((chain.kind, &chain.name)) {
                self.audit
                    .fail(fault("it is listed under another name or kind than was sealed").in_chain(chain.number));
            }
        }
        super::lists::strays(self.db)?.into_iter().for_each(|found| self.audit.fail(found));
        if self.records != self.edge.size() {
            let found = Break::new(CheckName::Inclusion, "it has places that no record fills");
            self.audit.gap(found.values(self.edge.size(), self.records));
        }
        self.audit.pass(CheckName::Store, "The lists and indexes that the screens use agree with the sealed records.");
        Ok(())
    }
}
