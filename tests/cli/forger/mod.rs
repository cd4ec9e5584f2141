//! Someone who has the database, the real key and an authority that will stamp anything.
//!
//! The forger hashes, signs and lays out evidence by its own reading of the format, and not through the product's
//! writer. So a forgery that is left sound also shows that the product takes what another writer makes.

mod bundle;
mod database;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use ed25519_dalek::{Signer, SigningKey};
use serde_json::{Value, json};
use sha2::Digest;
use tailproof_proof::Sha384;
use tailproof_proof::tree::{Hash, MemoryTree, Subtrees};
use tailproof_services::Authority;

pub(crate) use self::bundle::sign_manifest;
pub(crate) use self::database::real_seed;

#[derive(Clone)]
pub(crate) struct Record {
    pub(crate) index: usize,
    /// Where it is filed, whatever its entry says.
    pub(crate) chain: usize,
    pub(crate) seq: usize,
    pub(crate) entry: Value,
    pub(crate) body: Value,
    pub(crate) hash: String,
    pub(crate) hash3: String,
    pub(crate) signature: Vec<u8>,
}

/// A chain's length and last two hashes.
type Head = (usize, String, String);

#[derive(Clone, Default)]
pub(crate) struct Checkpoint {
    pub(crate) size: usize,
    pub(crate) note: String,
    pub(crate) heads: Vec<Head>,
    pub(crate) token: Vec<u8>,
}

#[derive(Clone)]
pub(crate) struct History<'a> {
    pub(crate) records: Vec<Record>,
    /// The record hashes that the log tree is made of.
    pub(crate) leaves: Vec<String>,
    pub(crate) checkpoints: Vec<Checkpoint>,
    /// The key that the forger signs with.
    pub(crate) key: SigningKey,
    /// Files for the bundle, besides those that follow from the above.
    pub(crate) extra: crate::desk::Files,
    authority: &'a Authority,
}

pub(crate) fn sha384(text: impl AsRef<[u8]>) -> String {
    hex::encode(sha2::Sha384::digest(text))
}

fn sha3(text: &str) -> String {
    hex::encode(sha3::Sha3_256::digest(text))
}

pub(crate) fn public(key: &SigningKey) -> String {
    hex::encode(key.verifying_key())
}

pub(crate) fn other_key() -> SigningKey {
    SigningKey::from_bytes(&[9; 32])
}

fn heads_tree(heads: &[Head]) -> MemoryTree<Sha384> {
    let leaf = |(chain, (length, hash, hash3)): (usize, &Head)| {
        Sha384::leaf(format!("{chain} {length} {hash} {hash3}").as_bytes())
    };
    heads.iter().enumerate().map(leaf).collect()
}

impl Record {
    pub(crate) fn sign(&mut self, key: &SigningKey) {
        self.signature =
            key.sign(format!("tailproof/v1/record\n{}\n{}\n", self.hash, self.hash3).as_bytes()).to_bytes().into();
    }

    /// The test data is ASCII with small integers, for which sorted, compact JSON is canonical.
    pub(crate) fn digest_body(&mut self) {
        self.entry["body"] =
            json!({ "sha2-384": sha384(self.body.to_string()), "sha3-256": sha3(&self.body.to_string()) });
    }
}

impl History<'_> {
    pub(crate) fn record(&mut self, chain: usize, seq: usize) -> &mut Record {
        self.records.iter_mut().find(|record| (record.chain, record.seq) == (chain, seq)).unwrap()
    }

    pub(crate) fn remove(&mut self, chain: usize, seqs: impl std::ops::RangeBounds<usize>) {
        self.records.retain(|record| record.chain != chain || !seqs.contains(&record.seq));
    }

    /// Recomputes a chain's hashes from one record on, and leaves the signatures as they are.
    pub(crate) fn rehash(&mut self, chain: usize, from: usize) {
        let mut before = (String::new(), String::new());
        for record in self.records.iter_mut().filter(|record| record.chain == chain) {
            if record.seq >= from {
                record.hash = sha384(format!("{}{}", before.0, record.entry));
                record.hash3 = sha3(&format!("{}{}", before.1, record.entry));
            }
            before = (format!("{}:", record.hash), format!("{}:", record.hash3));
        }
    }

    pub(crate) fn reseal(&mut self, chain: usize, from: usize) {
        self.rehash(chain, from);
        self.records
            .iter_mut()
            .filter(|record| record.chain == chain && record.seq >= from)
            .for_each(|record| record.sign(&self.key));
    }

    /// Changes what a record says, and seals its chain again from there.
    pub(crate) fn rewrite(&mut self, chain: usize, seq: usize) {
        let record = self.record(chain, seq);
        record.body["fields"]["Work"] = json!("Nothing was found");
        record.digest_body();
        self.reseal(chain, seq);
    }

    /// Adds a record that is sound in itself, whoever `key` may be.
    pub(crate) fn append(&mut self, chain: usize, record_type: &str, fields: Value, key: &SigningKey) -> &mut Record {
        let (index, seq) = (self.records.len(), self.records.iter().filter(|record| record.chain == chain).count());
        let mut record = Record { index, chain, seq, ..self.records[index - 1].clone() };
        record.body =
            json!({ "attachments": [], "fields": fields, "nonce": STANDARD.encode([index as u8; 32]), "source": null });
        for (name, value) in
            [("chain", json!(chain)), ("seq", json!(seq)), ("type", json!(record_type)), ("key", json!(public(key)))]
        {
            record.entry[name] = value;
        }
        record.digest_body();
        self.records.push(record);
        self.rehash(chain, seq);
        self.records[index].sign(key);
        &mut self.records[index]
    }

    /// Adds another key, retires the first, and goes on with the new one. Gives the old one.
    pub(crate) fn rotate(&mut self) -> SigningKey {
        let old = std::mem::replace(&mut self.key, other_key());
        self.append(0, "key_added", json!({ "key": public(&other_key()), "name": "Second" }), &old);
        self.append(0, "key_retired", json!({ "key": public(&old) }), &other_key());
        old
    }

    pub(crate) fn rebuild_tree(&mut self) {
        self.leaves = self.records.iter().map(|record| record.hash.clone()).collect();
    }

    fn log_tree(&self) -> MemoryTree<Sha384> {
        self.leaves.iter().map(|hash| Sha384::leaf(&hex::decode(hash).unwrap())).collect()
    }

    /// Takes a checkpoint's heads from the records as they now stand.
    pub(crate) fn take_heads(&mut self, place: usize) {
        let checkpoint = &mut self.checkpoints[place];
        let covered = |chain| {
            self.records
                .iter()
                .filter(move |record| record.chain == chain)
                .filter(|record| record.index < checkpoint.size)
        };
        let head = |chain| {
            covered(chain).next_back().map(|last| (covered(chain).count(), last.hash.clone(), last.hash3.clone()))
        };
        checkpoint.heads = (0..).map_while(head).collect();
    }

    /// Signs a checkpoint over its heads and the leaves as they now stand, and gets it a real timestamp.
    pub(crate) fn sign_checkpoint(&mut self, place: usize) {
        let name = format!("tailproof/v1/{}", self.records[0].entry["workspace"].as_str().unwrap());
        let Checkpoint { size, heads, .. } = &self.checkpoints[place];
        let previous =
            place.checked_sub(1).map(|before| STANDARD.encode(sha2::Sha384::digest(&self.checkpoints[before].note)));
        let text = format!(
            "{name}\n{size}\n{}\nchains {} {}\nprevious {}\ntime 2026-01-01T00:00:00.000Z\n",
            STANDARD.encode(self.log_tree().root(*size as u64).unwrap()),
            heads.len(),
            STANDARD.encode(heads_tree(heads).root(heads.len() as u64).unwrap()),
            previous.as_deref().unwrap_or("none"),
        );
        let id = sha2::Sha256::digest([name.as_bytes(), b"\n\x01", self.key.verifying_key().as_bytes()].concat());
        let note = format!(
            "{text}\n— {name} {}\n",
            STANDARD.encode([&id[..4], &self.key.sign(text.as_bytes()).to_bytes()].concat())
        );
        self.checkpoints[place].token = self.authority.stamp(note.as_bytes());
        self.checkpoints[place].note = note;
    }

    /// Makes the tree, and the checkpoints from this one on, agree with the records.
    pub(crate) fn cover_up(&mut self, from: usize) {
        self.rebuild_tree();
        for place in from..self.checkpoints.len() {
            self.take_heads(place);
            self.sign_checkpoint(place);
        }
    }

    /// Adds a checkpoint of the whole log.
    pub(crate) fn checkpoint(&mut self) {
        self.checkpoints.push(Checkpoint { size: self.records.len(), ..Checkpoint::default() });
        self.cover_up(self.checkpoints.len() - 1);
    }
}
