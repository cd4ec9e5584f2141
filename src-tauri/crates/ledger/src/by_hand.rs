//! Adding, correcting and voiding one record, and attaching documents to it. Each seals a new record; none edits one.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};
use serde_json::json;
use tailproof_proof::catalog::{self, RecordType, VOID};
use tailproof_proof::count;
use tailproof_proof::record::{Attachment, Body, Entry, Fields, field_text};
use ts_rs::TS;

use crate::aircraft::Register;
use crate::cell::dates::typed_date;
use crate::import::record_type;
use crate::import::table::{Document, MOST_ROW_BYTES};
use crate::store::chains::{self, Chain};
use crate::store::records;
use crate::store::tree::Tree;
use crate::subject::Subject;
use crate::view::Field;
use crate::writer::{Draft, Writer};
use crate::{Problem, Result, Signer, Watch, Workspace, files};

/// So that the record stays within what a bundle's reader takes.
const MOST_ATTACHMENTS: usize = 5000;

#[derive(Debug, Clone, Default, Deserialize, TS)]
#[serde(default)]
#[non_exhaustive]
pub struct NewRecord {
    #[serde(rename = "type")]
    pub record_type: String,
    /// An aircraft, a person, or "company".
    pub subject: String,
    pub date: Option<String>,
    pub fields: Vec<Field>,
}

/// What is not named stays as it was.
#[derive(Debug, Clone, Default, Deserialize, TS)]
#[serde(default)]
#[non_exhaustive]
pub struct Correction {
    pub reason: String,
    #[serde(rename = "type")]
    pub record_type: Option<String>,
    /// Empty for none.
    pub date: Option<String>,
    pub fields: Vec<Field>,
    /// The names of attachments to leave out of the new record.
    pub detach: Vec<String>,
}

/// Where a new record stands.
#[derive(Debug, Clone, Serialize, TS)]
#[non_exhaustive]
pub struct Entered {
    pub chain: u32,
    pub name: String,
    pub seq: u64,
    pub supersedes: Option<u64>,
    /// If not, the record at `seq` had the documents already, and only their kept copies were renewed.
    pub sealed: bool,
}

impl Workspace {
    /// `documents` may be files of any kind, or folders of them.
    pub fn add_record(
        &self,
        signer: &Signer,
        new: &NewRecord,
        documents: &[PathBuf],
        watch: &dyn Watch,
    ) -> Result<Entered> {
        let record_type = record_type(&new.record_type)?;
        let subject = Subject::named(&new.subject, record_type.is_about_a_person())?;
        let date = new.date.as_deref().map(typed_date).transpose()?.flatten();
        let (mut fields, documents) = (Fields::new(), read_documents(documents, watch)?);
        set_fields(&mut fields, &new.fields)?;
        if documents.is_empty() && fields.values().all(|value| field_text(value).trim().is_empty()) {
            return Err(Problem::input(
                "The record is empty.",
                "Give it a field with a value, such as a description, or attach a document.",
            ));
        }

        let mut writer = Writer::begin(self, signer)?;
        let chain = match Register::load(writer.db())?.find(&subject, date) {
            Some(chain) => chain.clone(),
            None => {
                let number = writer.open_chain(subject.kind, &subject.name, Fields::new())?;
                Chain { number, kind: subject.kind, name: subject.name, length: 1 }
            }
        };
        let mut draft = Draft { date, ..Draft::new(chain.number, record_type.name, fields.into()) };
        attach(&mut writer, &mut draft.attachments, documents, watch)?;
        finish(writer, chain, draft, "record_added")
    }

    /// Correcting a void brings back the record that it withdrew.
    pub fn correct_record(
        &self,
        signer: &Signer,
        (chain, seq): (u32, u64),
        correction: &Correction,
        documents: &[PathBuf],
        watch: &dyn Watch,
    ) -> Result<Entered> {
        let documents = read_documents(documents, watch)?;
        let mut writer = Writer::begin(self, signer)?;
        let (chain, standing, body) = standing(&writer, chain, seq)?;
        let (entry, body) = match standing.supersedes.filter(|_| standing.record_type == VOID) {
            Some(withdrawn) => intact(&writer, &chain, withdrawn)?,
            None => (standing.clone(), body),
        };
        let new_type = record_type(correction.record_type.as_ref().unwrap_or(&entry.record_type))?;
        let mut draft = Draft {
            date: correction.date.as_deref().map_or(Ok(entry.date), typed_date)?,
            supersedes: Some(seq),
            attachments: body.attachments.clone(),
            source: body.source.clone(),
            ..Draft::new(chain.number, new_type.name, body.fields.clone().into())
        };
        set_fields(&mut draft.fields, &correction.fields)?;
        for name in &correction.detach {
            let absent = || {
                Problem::input(
                    format!("Record #{seq} has no attachment named {name:?}."),
                    "Give its name as the record shows it.",
                )
            };
            draft.attachments.remove(draft.attachments.iter().position(|file| file.name == *name).ok_or_else(absent)?);
        }
        let has_documents = !documents.is_empty();
        let attached = attach(&mut writer, &mut draft.attachments, documents, watch)?;

        let is_revised = (new_type.name, draft.date, &draft.fields)
            != (&standing.record_type, entry.date, &body.fields)
            || !correction.detach.is_empty();
        // The original's hash and time are not those of what is written here.
        draft.fields.retain(|name, _| !catalog::is_provenance(name));
        if !is_revised && attached == 0 {
            let unchanged = || {
                Problem::input(
                    format!("Record #{seq} already says all that, so nothing was sealed."),
                    "Change a field, the date or the type, or attach a document.",
                )
            };
            // Giving an attachment again puts back its kept copy.
            let entered = Entered { chain: chain.number, name: chain.name, seq, supersedes: None, sealed: false };
            return writer.commit().and_then(|()| has_documents.then_some(entered).ok_or_else(unchanged));
        }
        draft.reason = Some(match correction.reason.trim() {
            "" if !is_revised => format!("Attached {}.", count(attached, "document")),
            reason => required(reason)?,
        });
        finish(writer, chain, draft, "record_corrected")
    }

    pub fn void_record(&self, signer: &Signer, (chain, seq): (u32, u64), reason: &str) -> Result<Entered> {
        let reason = Some(required(reason)?);
        let writer = Writer::begin(self, signer)?;
        let (chain, entry, _) = standing(&writer, chain, seq)?;
        if entry.record_type == VOID {
            return Err(Problem::input(
                format!("Record #{seq} is itself a void."),
                "To bring back the record that it withdrew, correct it.",
            ));
        }
        let draft =
            Draft { date: entry.date, supersedes: Some(seq), reason, ..Draft::new(chain.number, VOID, json!({})) };
        finish(writer, chain, draft, "record_voided")
    }
}

pub(crate) fn required(reason: &str) -> Result<String> {
    let remedy = "Say why in a sentence or two. It is sealed with the change, and an inspector will read it.";
    let reason = Some(reason.trim()).filter(|reason| !reason.is_empty() && reason.len() <= 10_000);
    reason.map(str::to_owned).ok_or_else(|| Problem::input("A reason is needed, of up to 10,000 characters.", remedy))
}

/// A value that has not changed is left alone, so that a number from JSON stays a number.
fn set_fields(fields: &mut Fields, given: &[Field]) -> Result<()> {
    let mut named = std::collections::HashSet::new();
    for Field { name, value } in given {
        let known = fields
            .keys()
            .find(|known| *known == name)
            .or_else(|| fields.keys().find(|known| known.eq_ignore_ascii_case(name.trim())));
        let name = known.cloned().unwrap_or_else(|| name.trim().to_owned());
        if name.is_empty() || !named.insert(name.clone()) {
            return Err(Problem::input(
                format!("A field has no name, or the same as another: {name:?}."),
                "Give each field a name of its own.",
            ));
        }
        if fields.get(&name).map(field_text).as_ref() != Some(value) {
            fields.insert(name, value.as_str().into());
        }
    }
    let too_long = || {
        Problem::input(
            format!("The record is over the limit of {} MiB.", MOST_ROW_BYTES >> 20),
            "Attach long text as a document.",
        )
    };
    (given.iter().map(|field| field.name.len() + field.value.len()).sum::<usize>() <= MOST_ROW_BYTES)
        .then_some(())
        .ok_or_else(too_long)
}

fn read_documents(paths: &[PathBuf], watch: &dyn Watch) -> Result<Vec<Document>> {
    files::under(paths)?.iter().map(|found| Document::read(&found.path, watch)).collect()
}

/// Gives how many of the documents were not attached already.
fn attach(
    writer: &mut Writer<'_>,
    attachments: &mut Vec<Attachment>,
    documents: Vec<Document>,
    watch: &dyn Watch,
) -> Result<u64> {
    let before = attachments.len();
    if before + documents.len() > MOST_ATTACHMENTS {
        return Err(Problem::input(
            format!("A record can have up to {MOST_ATTACHMENTS} attachments."),
            "Import the folder, to make a record of each document.",
        ));
    }
    for Document { path, attachment } in documents {
        let digest = attachment.sha384;
        writer.keep(&path, digest, watch)?;
        attachments.extend(attachments.iter().all(|other| other.sha384 != digest).then_some(attachment));
    }
    Ok((attachments.len() - before) as u64)
}

/// A correction copies what it does not change, so an altered record must not be signed anew that way.
fn intact(writer: &Writer<'_>, chain: &Chain, seq: u64) -> Result<(Entry, Body)> {
    let record = records::require(writer.db(), chain, seq)?;
    let before = seq.checked_sub(1).map(|before| records::require(writer.db(), chain, before)).transpose()?;
    match record
        .examine(Tree::new(writer.db()).leaf(record.index))
        .fault(before.and_then(|before| before.link()).as_ref())
    {
        Some(found) => Err(Problem::damaged(format!("in record #{seq} of {}, {}", chain.name, found.message))),
        None => record.parsed(chain),
    }
}

/// A record of the operator's that nothing supersedes yet.
fn standing(writer: &Writer<'_>, chain: u32, seq: u64) -> Result<(Chain, Entry, Body)> {
    let chain = chains::get(writer.db(), chain)?;
    let (entry, body) = intact(writer, &chain, seq)?;
    if entry.record_type != VOID && RecordType::named(&entry.record_type).is_none() {
        let message = format!(
            "Record #{seq} of {} is one of Tailproof's own: {}.",
            chain.name,
            catalog::label(&entry.record_type)
        );
        return Err(Problem::input(message, "Only the operator's records can be corrected or voided."));
    }
    match records::superseded_by(writer.db(), chain.number, seq)? {
        Some(later) => Err(Problem::input(
            format!("Record #{seq} of {} has been replaced by #{later}.", chain.name),
            "Work on that one.",
        )),
        None => Ok((chain, entry, body)),
    }
}

fn finish(mut writer: Writer<'_>, chain: Chain, draft: Draft, action: &'static str) -> Result<Entered> {
    let entered = Entered {
        chain: chain.number,
        name: chain.name,
        seq: chain.length,
        supersedes: draft.supersedes,
        sealed: true,
    };
    writer.append(draft)?;
    writer.log(action, json!({ "chain": entered.chain, "name": entered.name, "seq": entered.seq }))?;
    writer.commit().map(|()| entered)
}
