//! Lays a history out as a bundle, with a manifest that matches and is signed.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use ed25519_dalek::{Signer, SigningKey};
use serde_json::{Value, json};
use tailproof_proof::tree::Subtrees;

use super::{Checkpoint, History, Record, heads_tree, public, sha384};
use crate::desk::Files;

/// Lists the files as they now stand, lets `change` edit the manifest, and signs it.
pub(crate) fn sign_manifest(files: &mut Files, key: &SigningKey, change: impl FnOnce(&mut Value)) {
    let mut manifest: Value = serde_json::from_slice(&files.remove("manifest.json").unwrap()).unwrap();
    files.remove("manifest.sig");
    manifest["files"] = files.iter().map(|(name, bytes)| (name.clone(), Value::from(sha384(bytes)))).collect();
    manifest["key"] = public(key).into();
    change(&mut manifest);
    let signature = key.sign(format!("tailproof/v1/manifest\n{manifest:#}").as_bytes());
    files.insert("manifest.json".into(), format!("{manifest:#}").into());
    files.insert("manifest.sig".into(), (STANDARD.encode(signature.to_bytes()) + "\n").into());
}

impl History<'_> {
    pub(crate) fn bundle(&self) -> Files {
        self.bundle_of(&[2, 3])
    }

    pub(crate) fn bundle_of(&self, chains: &[usize]) -> Files {
        let is_held = |chain: usize| chain == 0 || chains.contains(&chain);
        let (tree, last) = (self.log_tree(), self.checkpoints.last().unwrap().size as u64);
        let mut records: Vec<_> = self.records.iter().filter(|record| is_held(record.chain)).collect();
        records.sort_by_key(|record| (record.chain, record.seq));
        let line = |Record { index, entry, body, hash, hash3, signature, .. }: &Record| {
            let (path, signature) = (tree.prove_inclusion(*index as u64, last).unwrap(), STANDARD.encode(signature));
            json!({ "index": index, "entry": entry, "hash": hash, "hash3": hash3, "signature": signature, "body": body, "path": path }).to_string() + "\n"
        };
        let mut files = self.extra.clone();
        files.insert("records.jsonl".into(), records.into_iter().map(line).collect::<String>().into());

        for Checkpoint { size, note, heads, token } in &self.checkpoints {
            let mut add = |name: &str, bytes: Vec<u8>| files.insert(format!("checkpoints/{size}/{name}"), bytes);
            let proven =
                heads.iter().enumerate().filter(|(chain, _)| is_held(*chain)).map(|(chain, (length, hash, hash3))| {
                    let path = heads_tree(heads).prove_inclusion(chain as u64, heads.len() as u64).unwrap();
                    json!({ "chain": chain, "length": length, "hash": hash, "hash3": hash3, "path": path })
                });
            add("heads.json", Value::from_iter(proven).to_string().into());
            add("checkpoint.txt", note.clone().into());
            add("test.tsr", token.clone());
            if (*size as u64) < last {
                add("consistency.json", json!(tree.prove_consistency(*size as u64, last).unwrap()).to_string().into());
            }
        }
        let manifest = json!({
            "format": "tailproof-bundle", "v": 1, "workspace": self.records[0].entry["workspace"], "checkpoint": last,
            "exportedAt": "2026-01-01T00:00:00.000Z", "scope": { "chains": chains, "types": null, "from": null, "to": null },
        });
        files.insert("manifest.json".into(), manifest.to_string().into());
        sign_manifest(&mut files, &self.key, |_| {});
        files
    }
}
