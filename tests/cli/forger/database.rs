//! Reads a history from a workspace's database, and writes one back with every derived table made to match.

use std::fs;

use ed25519_dalek::SigningKey;
use rusqlite::params;
use tailproof_proof::Sha384;
use tailproof_proof::rfc3161::Reply;
use tailproof_proof::tree::{Edge, Hash};
use tailproof_services::{Authority, Behaviour};

use super::{Checkpoint, History, Record};
use crate::desk::{Desk, PASSPHRASE};

pub(crate) fn real_seed(desk: &Desk) -> [u8; 32] {
    let file = fs::read(desk.path(&format!("workspace/key-{}.age", desk.workspace().id()))).unwrap();
    age::decrypt(&age::scrypt::Identity::new(PASSPHRASE.into()), &file).unwrap().try_into().unwrap()
}

impl<'a> History<'a> {
    /// A real workspace with two timestamped checkpoints, of sizes 11 and 17. N101TP is chain 2, with records #1 to
    /// #3 in the first and up to #6 in the second. N202TP is chain 3, with #1 to #3 and then up to #5.
    pub(crate) fn honest() -> (Desk, Authority) {
        let (desk, authority) = (Desk::new(), Authority::start(Behaviour::Honest));
        for rows in [0..6, 6..11] {
            let row = |n: usize| format!("{},2026-01-{:02},Work order {n}\n", ["N101TP", "N202TP"][n % 2], 20 - n);
            desk.import("work_order", &format!("Tail,Date,Work\n{}", rows.map(row).collect::<String>()));
            desk.anchor(&authority, 0);
        }
        desk.trusting(&authority, 0, &["verify"]);
        (desk, authority)
    }

    pub(crate) fn read(desk: &Desk, authority: &'a Authority) -> Self {
        let db = desk.db();
        let mut records = db.prepare("SELECT idx, chain, seq, entry, body, lower(hex(hash)), lower(hex(hash3)), signature FROM records ORDER BY idx").unwrap();
        let records = records.query_map([], |row| {
            let json = |column| serde_json::from_str(&row.get::<_, String>(column).unwrap()).unwrap();
            let (index, chain, seq) = (row.get(0)?, row.get(1)?, row.get(2)?);
            Ok(Record {
                index,
                chain,
                seq,
                entry: json(3),
                body: json(4),
                hash: row.get(5)?,
                hash3: row.get(6)?,
                signature: row.get(7)?,
            })
        });
        let mut notes =
            db.prepare("SELECT size, note, bytes FROM checkpoints JOIN anchors a USING (size) JOIN evidence e ON e.id = a.evidence ORDER BY size").unwrap();
        let notes = notes.query_map([], |row| {
            Ok(Checkpoint { size: row.get(0)?, note: row.get(1)?, token: row.get(2)?, heads: Vec::new() })
        });
        let mut history = Self {
            records: records.unwrap().map(Result::unwrap).collect(),
            leaves: Vec::new(),
            checkpoints: notes.unwrap().map(Result::unwrap).collect(),
            key: SigningKey::from_bytes(&real_seed(desk)),
            extra: Default::default(),
            authority,
        };
        history.rebuild_tree();
        (0..history.checkpoints.len()).for_each(|place| history.take_heads(place));
        history
    }

    pub(crate) fn write_database(&self, desk: &Desk) {
        fs::remove_file(desk.path("workspace/newest-checkpoint.json")).unwrap();
        let db = desk.unguarded_db();
        let run = |sql, values: &[&dyn rusqlite::ToSql]| assert_eq!(db.execute(sql, values), Ok(1));
        let bytes = |text: &String| hex::decode(text).unwrap();
        db.execute_batch("BEGIN; DELETE FROM records; DELETE FROM tree; DELETE FROM checkpoints; DELETE FROM heads; DELETE FROM evidence; DELETE FROM anchors").unwrap();

        for Record { index, chain, seq, entry, body, hash, hash3, signature } in &self.records {
            let (kind, date, supersedes) =
                (entry["type"].as_str(), entry["date"].as_str(), entry["supersedes"].as_i64());
            let values = params![
                index,
                chain,
                seq,
                kind,
                date,
                supersedes,
                bytes(hash),
                bytes(hash3),
                signature,
                entry.to_string(),
                body.to_string()
            ];
            run("INSERT INTO records VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", values);
        }
        let mut edge = Edge::empty();
        for (index, hash) in self.leaves.iter().enumerate() {
            let hashes: Vec<u8> = edge.push(Sha384::leaf(&bytes(hash))).iter().flat_map(|hash| hash.0).collect();
            run("INSERT INTO tree VALUES (?, ?)", params![index, hashes]);
        }
        for Checkpoint { size, note, heads, token } in &self.checkpoints {
            run("INSERT INTO checkpoints VALUES (?, ?)", params![size, note]);
            for (chain, (length, hash, hash3)) in heads.iter().enumerate() {
                run(
                    "INSERT INTO heads VALUES (?, ?, ?, ?, ?)",
                    params![chain, size, length, bytes(hash), bytes(hash3)],
                );
            }
            run("INSERT INTO evidence VALUES (?1, ?1, ?2, '')", params![size, token]);
            let sql = "INSERT INTO anchors (id, size, layer, endpoint, name, state, queued_at, evidence, time, gave_time, trusted)
                       VALUES (?1, ?1, 'rfc3161', 'test', 'test', 'verified', ?2, ?1, ?2, 1, 1)";
            run(sql, params![size, stated_time(token)]);
        }
        db.execute_batch(
            "UPDATE chains SET length = (SELECT count(*) FROM records WHERE records.chain = chains.chain); COMMIT",
        )
        .unwrap();
    }
}

fn stated_time(token: &[u8]) -> Option<String> {
    let report = tailproof_proof::rfc3161::check_token(
        "",
        &Reply::parse(token).ok()?,
        &[],
        &[],
        &Default::default(),
        tailproof_ledger::now(),
    );
    report.gen_time
}
