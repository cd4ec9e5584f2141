//! Saves what can still be read of a damaged workspace. It reads row by row, so that a bad page costs only its own rows.

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::ops::Range;
use std::path::Path;

use rusqlite::types::Value;
use rusqlite::{Connection, OpenFlags, Row};
use serde::Serialize;
use serde_json::json;
use tailproof_proof::checkpoint::Note;
use tailproof_proof::record::Link;
use tailproof_proof::tree::Hash;
use tailproof_proof::{Sha384, Signature, count};
use ts_rs::TS;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::disk::{Fused, folder_of, plain_name, private_partial_file, put_in_place};
use crate::files::{Files, Kept};
use crate::store::records::{self, Stored};
use crate::store::{self};
use crate::watch::step;
use crate::workspace::DATABASE;
use crate::{Problem, Result, Watch};

/// Less than any row takes, so a file's size bounds how many it can have had.
const SMALLEST_ROW: u64 = 400;

#[derive(Debug, Clone, Default, Serialize, TS)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Salvaged {
    pub file: String,
    /// With system and activity records.
    pub records: u64,
    /// Of those, the ones that follow a lost record, and so can be checked only in part.
    pub unlinked: u64,
    /// The runs of indexes in the log that are lost, each as its first and last. The log may have gone on further.
    pub lost: Vec<(u64, u64)>,
    pub checkpoints: u64,
    pub files: u64,
    /// The names of the files that records name, and that are missing or changed.
    pub files_lost: Vec<String>,
    /// The database is sound after all, and every record and file holds.
    pub whole: bool,
}

/// Shows `take` every row that can be reached, in the order of its key. `sql` has a `?` for the lowest key wanted.
fn reachable<T>(
    db: &Connection,
    sql: &str,
    keys: Range<u64>,
    read: impl Fn(&Row<'_>) -> rusqlite::Result<T>,
    mut take: impl FnMut(T) -> io::Result<()>,
) -> io::Result<()> {
    let (Ok(mut query), mut next) = (db.prepare(sql), keys.start) else { return Ok(()) };
    while next < keys.end {
        let Ok(mut rows) = query.query([next]) else { break };
        loop {
            match rows.next().and_then(|row| row.map(|row| Ok((row.get::<_, u64>(0)?, read(row)?))).transpose()) {
                Ok(None) => return Ok(()),
                Ok(Some((key, row))) if (next..keys.end).contains(&key) => (next, ()) = (key + 1, take(row)?),
                _ => break,
            }
        }
        next += 1;
    }
    Ok(())
}

struct Salvage<'a> {
    db: Connection,
    /// The records that could be found, if the database is damaged.
    gathered: Option<Connection>,
    keys: Range<u64>,
    zip: ZipWriter<Fused<BufWriter<&'a mut File>>>,
    found: Salvaged,
    /// By digest, in hex: what the records call each kept file.
    names: HashMap<String, String>,
}

/// It opens the database for reading only, and works even where a workspace cannot be opened.
pub fn salvage(folder: &Path, out: &Path, watch: &dyn Watch) -> Result<Salvaged> {
    if out.metadata().is_ok_and(|old| old.len() > 0) {
        return Err(Problem::input(format!("{} exists, and was left alone.", out.display()), "Choose a new name."));
    }
    let path = folder.join(DATABASE);
    let size = [path.clone(), path.with_extension("db-wal")]
        .iter()
        .filter_map(|part| part.metadata().ok())
        .map(|part| part.len())
        .sum::<u64>();
    path.metadata().map_err(|error| Problem::io("read", &path, &error))?;
    let db = Connection::open_with_flags(&path, OpenFlags::SQLITE_OPEN_READ_ONLY)?;
    // With this, SQLite reads a file that was cut short. If even it fails, only the kept files can be saved.
    _ = db.execute_batch("PRAGMA writable_schema = ON; PRAGMA trusted_schema = OFF; BEGIN");

    let failed = |error| Problem::io("write", out, &error);
    let mut file = private_partial_file(folder_of(out)).map_err(failed)?;
    let is_sound = matches!(crate::health::look_for_damage(&db), Ok(None));
    let size_if_sound = records::log_size(&db).ok().filter(|_| is_sound);
    let found = Salvaged { file: out.display().to_string(), ..Salvaged::default() };
    let (keys, scratch) = (0..size / SMALLEST_ROW, crate::scratch_folder(folder_of(out))?);
    let salvage = Salvage {
        gathered: (!is_sound).then(|| gather(&db, &path, keys.clone(), scratch.path())).transpose()?,
        db,
        keys,
        zip: ZipWriter::new(Fused::new(BufWriter::new(file.as_file_mut()))),
        found,
        names: HashMap::new(),
    };
    let found = salvage.write(folder, watch).map_err(failed)?;
    put_in_place(file, out)
        .map_err(failed)
        .map(|()| Salvaged { whole: size_if_sound == Some(found.records) && found.files_lost.is_empty(), ..found })
}

/// Puts in a new database each row of `records` that SQLite can reach, and then each that only lies in a page.
fn gather(db: &Connection, path: &Path, keys: Range<u64>, scratch: &Path) -> Result<Connection> {
    const COLUMNS: usize = 11;
    let gathered = Connection::open(scratch.join(DATABASE))?;
    gathered.execute_batch(
        "PRAGMA journal_mode = OFF; BEGIN;
         CREATE TABLE records (idx INTEGER PRIMARY KEY, chain, seq, type, date, supersedes, hash, hash3, signature, entry, body)",
    )?;
    let add = |row: Vec<Value>| {
        let mut insert =
            gathered.prepare_cached("INSERT OR IGNORE INTO records VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)")?;
        insert.execute(rusqlite::params_from_iter(row)).map(drop)
    };
    // Text that is not UTF-8 is read as bytes, which no seal will match.
    let read = |row: &Row<'_>| {
        (0..COLUMNS).map(|column| row.get(column).or_else(|_| store::bytes(row, column).map(Value::Blob))).collect()
    };
    let sql = format!("{} WHERE idx >= ?", records::SELECT);
    let failed = |error| Problem::io("read", path, &error);
    reachable(db, &sql, keys, read, |row| add(row).map_err(|error| io::Error::other(Problem::from(error))))
        .map_err(failed)?;
    super::carve::rows(&File::open(path).map_err(failed)?).filter(|row| row.len() == COLUMNS).try_for_each(add)?;
    Ok(gathered)
}

impl Salvage<'_> {
    fn write(mut self, folder: &Path, watch: &dyn Watch) -> io::Result<Salvaged> {
        let options = SimpleFileOptions::default().large_file(true);
        self.zip.start_file("records.jsonl", options)?;
        let (end, mut signed) = (self.records(watch)?, 0);
        let Self { db, keys, mut zip, mut found, mut names, .. } = self;
        let mut add = |name: String, bytes: &[u8]| {
            zip.start_file(name, options).map_err(io::Error::from).and_then(|()| zip.write_all(bytes))
        };

        reachable(
            &db,
            "SELECT size, note FROM checkpoints WHERE size >= ?",
            keys.clone(),
            |row| store::bytes(row, 1),
            |text| {
                let Ok(note) = Note::parse(&text) else { return Ok(()) };
                (found.checkpoints, signed) = (found.checkpoints + 1, note.checkpoint.size.max(signed));
                add(format!("checkpoints/{}/checkpoint.txt", note.checkpoint.size), &text)
            },
        )?;
        let sql =
            "SELECT e.id, size, layer, bytes FROM evidence e LEFT JOIN anchors a ON a.id = e.anchor WHERE e.id >= ?";
        let read = |row: &Row<'_>| {
            let ending = [("rfc3161", "tsr"), ("ots", "ots")]
                .into_iter()
                .find(|(layer, _)| row.get::<_, String>(2).is_ok_and(|own| own == *layer));
            let name = format!(
                "checkpoints/{}/{}.{}",
                row.get(1).unwrap_or(0u64),
                row.get::<_, u64>(0)?,
                ending.map_or("json", |(_, ending)| ending)
            );
            Ok((name, store::bytes(row, 3)?))
        };
        reachable(&db, sql, keys, read, |(name, bytes)| add(name, &bytes))?;

        let kept = Files::of(folder);
        for digest in kept.list().filter(|digest| kept.check(*digest) == Kept::Whole) {
            zip.start_file(
                format!("files/{digest}/{}", plain_name(&names.remove(&digest.to_string()).unwrap_or_default())),
                options,
            )?;
            kept.copy(digest, &mut zip, watch)?;
            found.files += 1;
        }
        found.lost.extend((signed > end).then(|| (end, signed - 1)));
        found.files_lost = names.into_values().collect();
        found.files_lost.sort();
        zip.start_file("README.txt", options)?;
        zip.write_all(readme(&found).as_bytes())?;
        zip.finish()?.flush().map(|()| found)
    }

    /// Only those whose own seals hold. Gives the index after the last.
    fn records(&mut self, watch: &dyn Watch) -> io::Result<u64> {
        let Self { db, gathered, keys, zip, found, names } = self;
        let db = gathered.as_ref().unwrap_or(db);
        let (mut tips, mut expected) = (HashMap::<u32, (u64, Link)>::new(), 0);
        reachable(db, &format!("{} WHERE idx >= ?", records::SELECT), keys.clone(), Stored::read, |record| {
            step(watch, "Salvaging", record.index, keys.end).map_err(io::Error::other)?;
            let (examined, Some(link)) = (record.examine(Some(Sha384::leaf(&record.hash))), record.link()) else {
                return Ok(());
            };
            let previous = tips
                .get(&record.chain)
                .filter(|(seq, _)| Some(*seq) == record.seq.checked_sub(1))
                .map(|(_, link)| link);
            let is_linked = previous.is_some() || record.seq == 0;
            let holds = if is_linked { examined.fault(previous).is_none() } else { examined.holds_apart() };
            let Some((entry, body)) =
                examined.entry().zip(examined.body()).filter(|(entry, _)| holds && record.is_filed_as(entry))
            else {
                return Ok(());
            };
            tips.insert(entry.chain, (entry.seq, link));
            found.lost.extend((record.index > expected).then(|| (expected, record.index - 1)));
            (expected, found.records, found.unlinked) =
                (record.index + 1, found.records + 1, found.unlinked + u64::from(!is_linked));

            let named = body
                .attachments
                .iter()
                .map(|file| (file.sha384, &file.name))
                .chain(body.source.iter().map(|source| (source.sha384, &source.name)));
            names.extend(named.map(|(digest, name)| (digest.to_string(), name.clone())));
            let signature = record.signature.as_slice().try_into().map(Signature).ok();
            let seals = json!({ "index": record.index, "hash": link.hash, "hash3": link.hash3, "signature": signature, "linked": is_linked }).to_string();
            zip.write_all(
                &[
                    br#"{"entry":"#,
                    &record.entry[..],
                    br#","body":"#,
                    &record.body,
                    b",",
                    &seals.as_bytes()[1..],
                    b"\n",
                ]
                .concat(),
            )
        })?;
        Ok(expected)
    }
}

fn readme(found: &Salvaged) -> String {
    let lost = Vec::from_iter(found.lost.iter().map(|(first, last)| format!("{first} to {last}"))).join(", ");
    format!(
        "This is what could be read of a damaged Tailproof workspace. It is not a bundle, and not a backup.\n\n\
         records.jsonl  {}, each checked against its own seals. Where \"linked\" is false, the record before it\n\
         \x20              is lost, so its entry could not be checked against its hash.\n\
         checkpoints/   {}, with their timestamps and proofs.\n\
         files/         {}: attachments, and the files that were imported.\n\n\
         Lost indexes: {}. Later records may be lost too.\n\n\
         To go on, restore your newest backup, and import again the files that came after it.\n",
        count(found.records, "record"),
        count(found.checkpoints, "checkpoint"),
        count(found.files, "file"),
        if lost.is_empty() { "none seen" } else { &lost },
    )
}
