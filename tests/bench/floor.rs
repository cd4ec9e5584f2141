//! The floor, on one core: for each record, the hashes and the signature that the format asks for, and one row of the
//! same size in SQLite, with no index, parsing or tree proofs.
//!
//! Usage: `bench-floor import DATABASE RECORDS`, or `bench-floor verify DATABASE`.

use std::error::Error;

use aws_lc_rs::signature::{Ed25519KeyPair, KeyPair};
use ed25519_zebra::{Signature, VerificationKeyBytes, batch};
use rusqlite::Connection;
use sha2::{Digest, Sha384};
use sha3::Sha3_256;

/// As long as those of a benchmark record.
const BODY_BYTES: usize = 650;
const ENTRY_BYTES: usize = 450;

/// Both digests of the body, both links, and a leaf and a node of the tree. Gives the links, which are what is signed.
fn hashes(previous: &[u8], entry: &[u8], body: &[u8]) -> Vec<u8> {
    std::hint::black_box((Sha384::digest(body), Sha3_256::digest(body)));
    let link = Sha384::new().chain_update(previous).chain_update(entry).finalize();
    std::hint::black_box(Sha384::digest([Sha384::digest(link), link].concat()));
    [&link[..], &Sha3_256::new().chain_update(previous).chain_update(entry).finalize()].concat()
}

fn import(db: &Connection, key: &Ed25519KeyPair, records: u64) -> Result<(), Box<dyn Error>> {
    db.execute_batch(
        "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA cache_size = -65536;
         CREATE TABLE records (idx INTEGER PRIMARY KEY, links BLOB, signature BLOB, entry BLOB, body BLOB); BEGIN",
    )?;
    let (mut insert, mut links) = (db.prepare("INSERT INTO records VALUES (?, ?, ?, ?, ?)")?, Vec::new());
    for index in 0..records {
        let (entry, body) = ([index as u8; ENTRY_BYTES], [index as u8; BODY_BYTES]);
        links = hashes(&links, &entry, &body);
        insert.execute((index, &links, key.sign(&links).as_ref(), &entry[..], &body[..]))?;
    }
    Ok(db.execute_batch("COMMIT")?)
}

fn verify(db: &Connection, key: &Ed25519KeyPair) -> Result<(), Box<dyn Error>> {
    let public = VerificationKeyBytes::try_from(key.public_key().as_ref())?;
    let mut query = db.prepare("SELECT idx, links, signature, entry, body FROM records")?;
    let (mut rows, mut links, mut together) = (query.query([])?, Vec::new(), batch::Verifier::new());
    while let Some(row) = rows.next()? {
        let blob = |column| Ok::<_, Box<dyn Error>>(row.get_ref(column)?.as_blob()?);
        links = hashes(&links, blob(3)?, blob(4)?);
        if links != blob(1)? {
            return Err("a link is wrong".into());
        }
        together.queue((public, Signature::from_bytes(blob(2)?.try_into()?), &links));
        if row.get::<_, u64>(0)? % 512 == 511 {
            std::mem::take(&mut together).verify(rand::rng())?;
        }
    }
    Ok(together.verify(rand::rng())?)
}

fn main() -> Result<(), Box<dyn Error>> {
    let (words, key) = (Vec::from_iter(std::env::args().skip(1)), Ed25519KeyPair::from_seed_unchecked(&[7; 32])?);
    match &words[..] {
        [step, path, records] if step == "import" => import(&Connection::open(path)?, &key, records.parse()?),
        [step, path] if step == "verify" => verify(&Connection::open(path)?, &key),
        _ => Err("usage: bench-floor import DATABASE RECORDS, or bench-floor verify DATABASE".into()),
    }
}
