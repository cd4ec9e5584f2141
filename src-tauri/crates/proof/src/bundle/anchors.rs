//! The anchors in one checkpoint's folder.

use super::contents::Contents;
use super::{BundleError, checkpoint_folder};
use crate::audit::{Audit, Reach};
use crate::checkpoint::Note;
use crate::ots::{Header, Headers};
use crate::report::{Break, CheckName};
use crate::rfc3161::Certificate;

pub(super) fn feed(contents: &mut Contents<'_>, note: &Note, audit: &mut Audit<'_>) -> Result<(), BundleError> {
    let folder = checkpoint_folder(note.checkpoint.size);
    let files = contents.under(&folder);
    let number_in =
        |file: &str, start: &str, end: &str| file[folder.len()..].strip_prefix(start)?.strip_suffix(end)?.parse().ok();

    let mut headers = Headers::new();
    for (file, height) in files.iter().filter_map(|file| Some((file, number_in(file, "bitcoin-", ".header")?))) {
        match Header::parse(&contents.read(file, audit)?.unwrap_or_default()) {
            Ok(header) => _ = headers.insert(height, header),
            Err(cause) => audit
                .fail(Break::new(CheckName::Ots, cause.to_string()).in_checkpoint(note.checkpoint.size).in_file(file)),
        }
    }
    for file in &files {
        if let Some(stem) = file.strip_suffix(".tsr") {
            let reply = contents.read(file, audit)?.unwrap_or_default();
            let chain = contents.read(&format!("{stem}.pem"), audit)?.and_then(|pem| Certificate::read_all(&pem).ok());
            audit.token(note, file, &reply, &chain.unwrap_or_default());
        } else if file.ends_with(".ots") {
            let proof = contents.read(file, audit)?.unwrap_or_default();
            audit.ots(note, file, &proof, &headers, Reach::Ask);
        } else if let Some(chain_id) = number_in(file, "evm-", ".json") {
            let receipt = contents.read(file, audit)?.unwrap_or_default();
            audit.evm(note, file, &receipt, Some(chain_id), Reach::Ask);
        }
    }
    Ok(())
}
