//! The one way that records and checkpoints are added. A [`Writer`] is one transaction: all of it lands, or none.

use std::collections::BTreeMap;
use std::path::Path;

use rusqlite::config::DbConfig;
use rusqlite::{Connection, Transaction};
use serde_json::Value;
use tailproof_proof::catalog::{ACTIVITY_CHAIN, CHAIN_OPENED, CHAIN_RENAMED, ChainKind};
use tailproof_proof::checkpoint::{Checkpoint, Head, Note};
use tailproof_proof::record::{Attachment, Fields, Source};
use tailproof_proof::tree::{Edge, Hash, Subtrees, check_consistency};
use tailproof_proof::{Date, Sha384};

use crate::files::Provisional;
use crate::keys::mark::Mark;
use crate::keys::roster;
use crate::personal::Personal;
use crate::sealing::{self, Signed, Tip};
use crate::store::tree::Tree;
use crate::store::{self, chains, checkpoints, records};
use crate::{Problem, ProblemCode, Result, Signer, Watch, Workspace, clock, health};

/// Records are hashed and signed on all cores, this many at a time.
const BATCH: usize = 2048;

/// A record that is about to be sealed.
pub(crate) struct Draft {
    pub(crate) chain: u32,
    pub(crate) record_type: &'static str,
    pub(crate) date: Option<Date>,
    pub(crate) supersedes: Option<u64>,
    pub(crate) fields: Fields,
    pub(crate) attachments: Vec<Attachment>,
    pub(crate) source: Option<Source>,
    pub(crate) reason: Option<String>,
}

impl Draft {
    /// `fields` is an object.
    pub(crate) fn new(chain: u32, record_type: &'static str, fields: Value) -> Self {
        let fields = if let Value::Object(fields) = fields { fields } else { Fields::new() };
        Self {
            chain,
            record_type,
            date: None,
            supersedes: None,
            fields,
            attachments: Vec::new(),
            source: None,
            reason: None,
        }
    }
}

pub(crate) struct Writer<'a> {
    workspace: &'a Workspace,
    signer: &'a Signer,
    /// Before the transaction, so that it is dropped while the write lock is still held.
    kept: Provisional,
    transaction: Transaction<'a>,
    edge: Edge<Sha384>,
    tips: BTreeMap<u32, Tip>,
    drafts: Vec<Draft>,
    /// Signed, and not yet in the database.
    signed: Vec<Signed>,
}

impl<'a> Writer<'a> {
    pub(crate) fn begin(workspace: &'a Workspace, signer: &'a Signer) -> Result<Self> {
        let writer = Self::begin_unguarded(workspace, signer)?;
        roster::require_active(writer.db(), &signer.public())?;
        match writer.lost_checkpoint()? {
            None => Ok(writer),
            Some(lost) => Err(Problem::new(
                ProblemCode::OlderHistory,
                lost.loss(),
                match workspace.mirror()? {
                    Some(_) => {
                        "Catch up from the mirror first, in Settings or with `tailproof sync --catch-up`. If you go on from this copy, that mirror will refuse it for good."
                    }
                    None => {
                        "Put the newer copy back if you have it. Going on from this one is sealed as a record, and every later report warns of it."
                    }
                },
            )),
        }
    }

    /// Begins even on an older copy of the database, but never on a log that contradicts its newest checkpoint:
    /// signing on top of that would put the operator's name to the damage.
    pub(crate) fn begin_unguarded(workspace: &'a Workspace, signer: &'a Signer) -> Result<Self> {
        health::require_sound(&workspace.folder)?;
        workspace.require_own()?;
        let transaction = store::write(&workspace.db)?;
        clock::require_plausible(&transaction)?;
        let tree = Tree::new(&transaction);
        let size = tree.size()?;
        if size != records::log_size(&transaction)? {
            return Err(Problem::damaged("its records and its log tree end in different places"));
        }
        let edge = Edge::load(&tree, size)?;
        if let Some(Note { checkpoint: signed, .. }) = checkpoints::newest(&transaction)? {
            let proof = if signed.size <= size { tree.prove_consistency(signed.size, size)? } else { Vec::new() };
            if !check_consistency(signed.size, &signed.root, size, &edge.root(), &proof) {
                return Err(Problem::damaged(format!("its log does not continue checkpoint {}", signed.size)));
            }
        }
        Ok(Self {
            workspace,
            signer,
            kept: Provisional::default(),
            transaction,
            edge,
            tips: BTreeMap::new(),
            drafts: Vec::new(),
            signed: Vec::new(),
        })
    }

    /// Seals what is waiting, and signs the rest with another key.
    pub(crate) fn go_on_with(&mut self, signer: &'a Signer) -> Result<()> {
        self.seal()?;
        self.signer = signer;
        Ok(())
    }

    pub(crate) fn db(&self) -> &Connection {
        &self.transaction
    }

    pub(crate) fn lost_checkpoint(&self) -> Result<Option<Mark>> {
        for mark in Mark::all(self.workspace, self.signer) {
            if mark.is_lost_from(self.db())? {
                return Ok(Some(mark));
            }
        }
        Ok(None)
    }

    /// Gives a chain the next number. Its first record must follow at once.
    pub(crate) fn add_chain(&mut self, kind: ChainKind, name: &str) -> Result<u32> {
        let number = store::value(self.db(), "SELECT max(chain) + 1 FROM chains", [])?.unwrap_or(0);
        self.db().prepare_cached("INSERT INTO chains VALUES (?, ?, ?, 0)")?.execute((number, kind.as_str(), name))?;
        self.tips.insert(number, Tip { length: 0, last: None });
        Ok(number)
    }

    pub(crate) fn open_chain(&mut self, kind: ChainKind, name: &str, mut fields: Fields) -> Result<u32> {
        let number = self.add_chain(kind, name)?;
        fields.extend([("kind".to_owned(), kind.as_str().into()), ("name".to_owned(), name.into())]);
        self.append(Draft::new(number, CHAIN_OPENED, Value::Object(fields))).map(|()| number)
    }

    /// Gives a chain a new name, or new details under the same one.
    pub(crate) fn rename_chain(
        &mut self,
        chain: u32,
        name: &str,
        date: Option<Date>,
        mut fields: Fields,
    ) -> Result<()> {
        self.db().execute("UPDATE chains SET name = ? WHERE chain = ?", (name, chain))?;
        fields.insert("name".to_owned(), name.into());
        self.append(Draft { date, ..Draft::new(chain, CHAIN_RENAMED, Value::Object(fields)) })
    }

    /// Puts a copy of a file on the disk, ahead of the commit of the record that names it.
    pub(crate) fn keep(&mut self, from: &Path, digest: Sha384, watch: &dyn Watch) -> Result<()> {
        let files = self.workspace.files();
        self.kept.0.extend(files.keep(from, digest, watch)?.then(|| files.path(digest)));
        Ok(())
    }

    /// Notes in the activity chain what the user did.
    pub(crate) fn log(&mut self, action: &'static str, mut fields: Value) -> Result<()> {
        fields["user"] = whoami::username().unwrap_or_else(|_| "unknown".to_owned()).into();
        if let Some(name) = Personal::load().name() {
            fields["displayName"] = name.into();
        }
        self.append(Draft::new(ACTIVITY_CHAIN, action, fields))
    }

    pub(crate) fn append(&mut self, draft: Draft) -> Result<()> {
        self.drafts.push(draft);
        if self.drafts.len() < BATCH { Ok(()) } else { self.advance() }
    }

    /// The number that a chain's next record will have.
    pub(crate) fn next_seq(&mut self, chain: u32) -> Result<u64> {
        self.seal()?;
        Ok(self.tip(chain)?.length)
    }

    fn tip(&mut self, chain: u32) -> Result<Tip> {
        if let Some(tip) = self.tips.get(&chain) {
            return Ok(*tip);
        }
        let length: u64 = store::value(self.db(), "SELECT length FROM chains WHERE chain = ?", [chain])?.unwrap_or(0);
        let last = records::get(self.db(), chain, length.saturating_sub(1))?;
        let last = last
            .filter(|last| last.link().map(|link| Sha384::leaf(&link.hash.0)) == Tree::new(self.db()).leaf(last.index));
        let last = last.and_then(|last| Some((last.link()?, last.parsed_entry()?.recorded_at)));
        if last.is_none() || records::get(self.db(), chain, length)?.is_some() {
            return Err(Problem::damaged(format!("chain {chain} does not end as it should")));
        }
        Ok(Tip { length, last })
    }

    /// Puts all that is waiting in the database.
    fn seal(&mut self) -> Result<()> {
        self.advance().and_then(|()| self.advance())
    }

    /// Signs the drafts on the other cores, while the batch before them is inserted.
    fn advance(&mut self) -> Result<()> {
        let (drafts, before) = (std::mem::take(&mut self.drafts), std::mem::take(&mut self.signed));
        for draft in &drafts {
            let tip = self.tip(draft.chain)?;
            self.tips.insert(draft.chain, tip);
        }
        let (mut tips, mut signed, id, key) =
            (std::mem::take(&mut self.tips), Ok(Vec::new()), self.workspace.id, &self.signer.key);
        let inserted = rayon::in_place_scope(|scope| {
            scope.spawn(|_| signed = sealing::sign(drafts, &mut tips, id, key));
            self.insert_without_triggers(before)
        });
        (self.tips, self.signed) = (tips, signed?);
        inserted
    }

    /// A plain INSERT cannot overwrite, so the trigger against that has nothing to stop here. It would only make
    /// SQLite copy every page that each row touches, in case it had to undo the row.
    fn insert_without_triggers(&mut self, batch: Vec<Signed>) -> Result<()> {
        if batch.len() < BATCH {
            return self.insert(batch);
        }
        self.db().set_db_config(DbConfig::SQLITE_DBCONFIG_ENABLE_TRIGGER, false)?;
        let inserted = self.insert(batch);
        self.db().set_db_config(DbConfig::SQLITE_DBCONFIG_ENABLE_TRIGGER, true)?;
        inserted
    }

    fn insert(&mut self, batch: Vec<Signed>) -> Result<()> {
        for Signed { entry, text, link, signature, body } in &batch {
            let (index, subtrees) = (self.edge.size(), self.edge.push(Sha384::leaf(&link.hash.0)));
            records::add(&self.transaction, index, entry, [text, body], *link, signature, &subtrees)?;
        }
        Ok(())
    }

    fn flush(&mut self) -> Result<()> {
        self.seal()?;
        let mut update = self.transaction.prepare_cached("UPDATE chains SET length = ? WHERE chain = ?")?;
        self.tips.iter().try_for_each(|(chain, tip)| update.execute((tip.length, chain)).map(drop))?;
        Ok(())
    }

    pub(crate) fn commit(mut self) -> Result<()> {
        self.flush()?;
        // A commit that reports failure may still have landed, so from here on the files stay.
        self.kept.0.clear();
        Ok(self.transaction.commit()?)
    }

    /// Commits, with a checkpoint of the whole log unless there is one of that size already.
    pub(crate) fn commit_with_checkpoint(mut self) -> Result<Note> {
        self.flush()?;
        let (size, previous) = (self.edge.size(), checkpoints::newest(self.db())?);
        if let Some(current) = previous.as_ref().filter(|note| note.checkpoint.size == size) {
            return Ok(current.clone());
        }
        let mut heads = Vec::new();
        for chain in chains::all(self.db())? {
            let tip = self.tip(chain.number)?;
            heads.extend(tip.last.map(|(link, _)| Head::new(chain.number, tip.length, link)));
        }
        if heads.iter().map(|head| head.length).sum::<u64>() != size {
            return Err(Problem::damaged("its chains do not account for every record in the log"));
        }

        let checkpoint = Checkpoint {
            workspace: self.workspace.id,
            size,
            root: self.edge.root(),
            chains: heads.len() as u32,
            heads_root: Head::root(&heads),
            previous: previous.as_ref().map(Note::digest),
            time: crate::now(),
        };
        checkpoints::add(self.db(), size, &checkpoint.sign(&self.signer.key), &heads)?;
        let note = checkpoints::require(self.db(), size)?;
        self.transaction.commit()?;
        Mark::save(self.workspace, self.signer, &note);
        Ok(note)
    }
}
