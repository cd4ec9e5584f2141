//! Finds records anywhere in the workspace, by their words or by a hash.
//!
//! The index is a file of its own that can be deleted at any time. It catches up when it is searched, so it costs an
//! import nothing. It only says where to look: each hit is read from the sealed record, and checked.

use std::path::Path;

use rusqlite::Connection;
use serde::Serialize;
use serde_json::Value;
use tailproof_proof::catalog;
use tailproof_proof::record::{Body, Entry, field_text};
use ts_rs::TS;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::store::records::{self, Stored};
use crate::store::{self, chains};
use crate::view::{TimelineRow, timeline_rows};
use crate::watch::step;
use crate::{Problem, Result, Watch, Workspace};

const FILE: &str = "search.db";
const BATCH: u64 = 10_000;
/// How much of a hash is indexed, in hex digits.
const HASH_DIGITS: usize = 12;
const LAYOUT: &str = "
    PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL;
    CREATE VIRTUAL TABLE IF NOT EXISTS words USING fts5(text, content = '', columnsize = 0, tokenize = 'unicode61 remove_diacritics 2');
    CREATE TABLE IF NOT EXISTS reach (only INTEGER PRIMARY KEY, size INTEGER NOT NULL, last_hash BLOB NOT NULL) STRICT;";

#[derive(Debug, Clone, Serialize, TS)]
#[non_exhaustive]
pub struct Found {
    /// Newest first.
    pub hits: Vec<Hit>,
    pub more: bool,
}

#[derive(Debug, Clone, Serialize, TS)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Hit {
    pub chain: u32,
    pub chain_name: String,
    pub row: TimelineRow,
    /// The field that matched, if the record's summary does not show it.
    pub excerpt: Option<String>,
}

/// In lower case, without accents.
pub(crate) fn folded(text: &str) -> String {
    if text.is_ascii() {
        text.to_ascii_lowercase()
    } else {
        text.nfd().filter(|c| !is_combining_mark(*c)).flat_map(char::to_lowercase).collect()
    }
}

/// All that a record says, without the names of its fields.
pub(crate) fn searchable_text(entry: &Entry, body: &Body) -> String {
    fn push(value: &Value, text: &mut String) {
        match value {
            Value::Array(items) => items.iter().for_each(|item| push(item, text)),
            Value::Object(members) => members.values().for_each(|member| push(member, text)),
            other => *text += &(field_text(other) + "\n"),
        }
    }
    let mut text = format!(
        "{}\n{}\n",
        catalog::label(&entry.record_type),
        entry.date.map(|date| date.to_string()).unwrap_or_default()
    );
    body.fields.values().for_each(|value| push(value, &mut text));
    text.extend(body.attachments.iter().map(|file| &file.name).chain(&body.reason).map(|line| format!("{line}\n")));
    text
}

impl Workspace {
    /// Every word must match the start of a word in the record. With no words, it only brings the index up to date.
    pub fn search(&self, text: &str, limit: usize, watch: &dyn Watch) -> Result<Found> {
        let path = self.folder.join(FILE);
        let indexes = match self.look_up(&path, text, limit + 1, watch) {
            Err(problem) if problem.code == crate::ProblemCode::Storage => {
                self.forget_search_index()?;
                self.look_up(&path, text, limit + 1, watch)?
            }
            found => found?,
        };
        let db = store::snapshot(&self.db)?;
        let mut stored = Vec::new();
        for index in indexes.iter().take(limit) {
            stored.extend(store::all(&db, &format!("{} WHERE idx = ?", records::SELECT), [index], Stored::read)?);
        }
        let words = folded(text);
        let places = Vec::from_iter(stored.iter().map(|record| (record.chain, record.seq)));
        let hit = |((chain_name, row), record): ((String, TimelineRow), &Stored)| {
            let unseen = Vec::from_iter(
                words
                    .split_whitespace()
                    .filter(|word| !folded(&format!("{chain_name} {} {}", row.label, row.summary)).contains(word)),
            );
            let excerpt = record.parsed_body().and_then(|body| excerpt(&body, &unseen));
            Hit { chain: record.chain, chain_name, row, excerpt }
        };
        Ok(Found {
            hits: timeline_rows(&db, &places)?.into_iter().zip(&stored).map(hit).collect(),
            more: indexes.len() > limit,
        })
    }

    /// The next search builds it again.
    pub fn forget_search_index(&self) -> Result<()> {
        for path in ["", "-wal", "-shm"].map(|ending| self.folder.join(format!("{FILE}{ending}"))) {
            std::fs::remove_file(&path)
                .or_else(|error| if path.exists() { Err(Problem::io("remove", &path, &error)) } else { Ok(()) })?;
        }
        Ok(())
    }

    fn look_up(&self, path: &Path, text: &str, limit: usize, watch: &dyn Watch) -> Result<Vec<u64>> {
        let index = Connection::open(path)?;
        index.busy_timeout(std::time::Duration::from_secs(60))?;
        index.execute_batch(LAYOUT)?;
        while self.index_more(&index, watch)? {}

        let is_a_hash = |word: &str| word.len() >= 2 * HASH_DIGITS && word.bytes().all(|byte| byte.is_ascii_hexdigit());
        // In quotes, nothing that the user types is an operator. Punctuation inside a word makes it a phrase.
        let term = |word: &str| {
            let start = if word.len() > HASH_DIGITS && word.bytes().all(|byte| byte.is_ascii_hexdigit()) {
                &word[..HASH_DIGITS]
            } else {
                word
            };
            let whole = format!("\"{}\"*", word.replace('"', " "));
            if start == word { whole } else { format!("({whole} OR \"{start}\")") }
        };
        let words = text
            .split(|c: char| c.is_whitespace() || c.is_control())
            .filter(|word| word.contains(char::is_alphanumeric));
        let query = Vec::from_iter(words.take(20).map(term)).join(" AND ");
        if query.is_empty() {
            return Ok(Vec::new());
        }
        let found = store::all(
            &index,
            "SELECT rowid FROM words WHERE words MATCH ? ORDER BY rowid DESC LIMIT ?",
            (query, limit),
            |row| row.get(0),
        )?;
        if !found.is_empty() || !is_a_hash(text.trim()) {
            return Ok(found);
        }
        // The other digests are seldom looked for, so they are not worth indexing.
        let sql = "SELECT idx FROM records WHERE instr(lower(hex(hash3)), ?1) OR instr(entry, ?1) OR instr(body, ?1) ORDER BY idx DESC LIMIT ?2";
        store::all(&self.db, sql, (text.trim().to_lowercase(), limit), |row| row.get(0))
    }

    /// Says whether there may be more to index.
    fn index_more(&self, index: &Connection, watch: &dyn Watch) -> Result<bool> {
        let reach = |index: &Connection| {
            let reach = store::all(index, "SELECT size, last_hash FROM reach", [], |row| {
                Ok((row.get::<_, u64>(0)?, row.get::<_, Vec<u8>>(1)?))
            })?;
            let Some((size, last)) = reach.first().filter(|(size, _)| *size > 0) else { return Ok::<_, Problem>(0) };
            // The database may have been put back from a backup, and then have gone another way.
            let now =
                store::all(&self.db, "SELECT hash FROM records WHERE idx = ?", [size - 1], |row| store::bytes(row, 0))?;
            Ok(if now.first() == Some(last) { *size } else { 0 })
        };
        let total = records::log_size(&self.db)?;
        if reach(index)? >= total {
            return Ok(false);
        }
        let index = store::write(index)?;
        let start = reach(&index)?;
        step(watch, "Indexing", start, total)?;
        if start == 0 {
            index.execute("INSERT INTO words (words) VALUES ('delete-all')", [])?;
        }
        let names: std::collections::HashMap<_, _> =
            chains::all(&self.db)?.into_iter().map(|chain| (chain.number, chain.name)).collect();
        let sql = format!("{} WHERE idx >= ? ORDER BY idx LIMIT {BATCH}", records::SELECT);
        let batch = store::all(&self.db, &sql, [start], Stored::read)?;
        for record in &batch {
            let Some((entry, body)) = record.parsed_entry().zip(record.parsed_body()) else { continue };
            let name = names.get(&record.chain).map_or("", String::as_str);
            let hashes = body.attachments.iter().map(|file| &file.sha384.0[..]).chain([&record.hash[..]]);
            let hashes =
                Vec::from_iter(hashes.filter_map(|hash| hash.get(..HASH_DIGITS / 2)).map(hex::encode)).join(" ");
            let text = format!(
                "{name} {}\n{}{hashes}",
                name.strip_prefix('N').unwrap_or_default(),
                searchable_text(&entry, &body)
            );
            index.prepare_cached("INSERT INTO words (rowid, text) VALUES (?, ?)")?.execute((record.index, text))?;
        }
        let Some(last) = batch.last() else { return Ok(false) };
        index.execute("INSERT OR REPLACE INTO reach VALUES (1, ?, ?)", (last.index + 1, &last.hash))?;
        index.commit()?;
        Ok(last.index + 1 < total)
    }
}

/// The first field that has one of the words, from a little before it.
fn excerpt(body: &Body, words: &[&str]) -> Option<String> {
    crate::cell::flattened(&body.fields).into_iter().find_map(|(name, text)| {
        let own = Vec::from_iter(text.split_whitespace());
        let start = own.iter().position(|own| words.iter().any(|word| folded(own).contains(word)))?.saturating_sub(4);
        let shown: String = own[start..].join(" ").chars().take(120).collect();
        Some(format!("{name}: {}{shown}", if start > 0 { "… " } else { "" }))
    })
}
