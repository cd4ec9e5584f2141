//! `record` and `aircraft`.

use std::path::Path;

use serde_json::json;
use tailproof_anchor::Host;
use tailproof_ledger::by_hand::{Correction, Entered, NewRecord};
use tailproof_ledger::import::record_type;
use tailproof_ledger::view::{Field, RecordView, TimelineFilter, TimelineOrder, TimelineRow};
use tailproof_ledger::{Problem, Result, Workspace, plain_name};
use tailproof_proof::report::Integrity;

use crate::arguments::{Aircraft, Place, Record, twin};
use crate::context::Context;
use crate::output::Exit;

/// Splits `NAME=VALUE`.
pub(super) fn pair(flag: &str, text: &str) -> Result<(String, String)> {
    let unusable =
        || Problem::input(format!("{flag} {text:?} has no equals sign."), "See tailproof --help for its form.");
    text.split_once('=').map(|(name, value)| (name.to_owned(), value.to_owned())).ok_or_else(unusable)
}

fn fields(given: &[String]) -> Result<Vec<Field>> {
    given.iter().map(|text| pair("--field", text).map(|(name, value)| Field { name, value })).collect()
}

pub(super) fn run(command: Record, context: &Context) -> Result<Exit> {
    let (workspace, output) = (context.workspace()?, &context.output);
    let find = |place: &Place| workspace.find_chain(&place.chain).map(|chain| (chain, place.number));
    let entered = match command {
        Record::List { chain, offset, limit, filter: given } => {
            let mut filter = TimelineFilter::default();
            let named = given.record_type.as_deref().map(record_type).transpose()?;
            filter.record_type = named.map_or("", |known| known.name).to_owned();
            [filter.from, filter.to, filter.text] = [given.from, given.to, given.text].map(Option::unwrap_or_default);
            (filter.state, filter.after) = (twin(given.state)?, given.after);
            let page = workspace.filtered_timeline(
                workspace.find_chain(&chain)?,
                TimelineOrder::Sealed,
                &filter,
                offset,
                limit,
            )?;
            output.result(&page, || page.rows.iter().map(row_line).collect());
            return Ok(if page.chain.first_break.is_some() { Exit::Altered } else { Exit::Done });
        }
        Record::Show(place) => {
            let record = workspace.record(find(&place)?.0, place.number)?;
            output.result(&record, || record_lines(&record));
            return Ok(if record.row.integrity == Integrity::Intact { Exit::Done } else { Exit::Altered });
        }
        Record::Source(place) => {
            let excerpt = workspace.source_excerpt(find(&place)?.0, place.number, output)?;
            let line = |(row, cells): &(u64, Vec<String>)| {
                format!("{} {row:>6}  {}", if *row == excerpt.row { ">" } else { " " }, cells.join(" | "))
            };
            let heading = [
                format!("{} {}", excerpt.file, excerpt.table),
                format!("  {:>6}  {}", excerpt.place, excerpt.columns.join(" | ")),
            ];
            output.result(&excerpt, || heading.into_iter().chain(excerpt.rows.iter().map(line)).collect());
            return Ok(Exit::Done);
        }
        Record::Save { place, out } => {
            return save(&workspace, &workspace.record(find(&place)?.0, place.number)?, &out, context);
        }
        Record::Add { record_type, subject, contents } => {
            let mut new = NewRecord::default();
            (new.record_type, new.subject, new.date, new.fields) =
                (record_type, subject, contents.date, fields(&contents.fields)?);
            workspace.add_record(&*context.signer()?, &new, &contents.attach, output)?
        }
        Record::Correct { place, reason, record_type, contents, detach } => {
            let mut change = Correction::default();
            (change.reason, change.record_type, change.date, change.detach) =
                (reason, record_type, contents.date, detach);
            change.fields = fields(&contents.fields)?;
            workspace.correct_record(&*context.signer()?, find(&place)?, &change, &contents.attach, output)?
        }
        Record::Attach { place, paths } => {
            workspace.correct_record(&*context.signer()?, find(&place)?, &Correction::default(), &paths, output)?
        }
        Record::Void { place, reason } => workspace.void_record(&*context.signer()?, find(&place)?, &reason)?,
    };
    let Entered { name, seq, supersedes, sealed, .. } = &entered;
    let line = match (sealed, supersedes) {
        (false, _) => format!("Record #{seq} of {name} has those documents already. The workspace's copies are whole."),
        (true, Some(earlier)) => format!("Sealed as record #{seq} of {name}, which supersedes #{earlier}."),
        (true, None) => format!("Sealed as record #{seq} of {name}."),
    };
    output.result(&entered, || vec![line]);
    Ok(Exit::Done)
}

pub(super) fn row_line(row: &TimelineRow) -> String {
    let date = row.date.map_or("-".to_owned(), |date| date.to_string());
    let replaced = row.superseded_by.map_or(String::new(), |later| format!("(replaced by #{later}) "));
    let doubt = if row.integrity == Integrity::Intact { "" } else { "(cannot be relied on) " };
    format!("#{:<5} {date:<10}  {:<22}  {doubt}{replaced}{}", row.seq, row.label, row.summary)
}

fn record_lines(record: &RecordView) -> Vec<String> {
    let mut lines =
        vec![format!("{} {}", record.chain_name, row_line(&record.row)), record.summary.clone(), String::new()];
    let filled = record.fields.iter().filter(|field| !field.value.trim().is_empty());
    lines.extend(filled.map(|field| format!("  {}: {}", field.name, field.value.replace(['\r', '\n'], " "))));
    lines.extend(record.attachments.iter().map(|file| format!("  Attachment: {} ({} bytes)", file.name, file.size)));
    lines.extend(
        record
            .source
            .iter()
            .map(|source| format!("  From {}, {} {}", source.name, record.place, source.row.unwrap_or(0))),
    );
    lines.extend(
        record
            .row
            .supersedes
            .map(|earlier| format!("Supersedes #{earlier}. {}", record.reason.as_deref().unwrap_or_default())),
    );
    lines.extend(
        record.changes.iter().map(|change| format!("  {}: {:?} became {:?}", change.name, change.before, change.after)),
    );
    lines.extend(record.notes.iter().chain(&record.warnings).map(|note| format!("To review: {note}")));
    lines
}

fn save(workspace: &Workspace, record: &RecordView, out: &Path, context: &Context) -> Result<Exit> {
    let attached = record.attachments.iter().map(|file| (&file.name, file.sha384));
    let files = Vec::from_iter(attached.chain(record.source.iter().map(|source| (&source.name, source.sha384))));
    if files.is_empty() {
        return Err(Problem::input(
            "That record has no attachment, and came from no file.",
            "Use `record show` to see its fields.",
        ));
    }
    std::fs::create_dir_all(out).map_err(|error| Problem::io("create", out, &error))?;
    let mut saved = Vec::new();
    for (name, digest) in files {
        let mut paths = (0..)
            .map(|copy| out.join(if copy == 0 { plain_name(name) } else { format!("{copy}-{}", plain_name(name)) }));
        let path = paths.find(|path| path.symlink_metadata().is_err()).unwrap_or_default();
        workspace.save_kept(name, digest, &path, &context.output)?;
        saved.push(path.display().to_string());
    }
    context.output.result(&json!({ "files": saved }), || saved.iter().map(|path| format!("Saved {path}.")).collect());
    Ok(Exit::Done)
}

pub(super) fn aircraft(command: Aircraft, context: &Context) -> Result<Exit> {
    let (workspace, signer) = (context.workspace()?, context.signer()?);
    let (chain, line) = match command {
        Aircraft::Add { registration, make, model, serial } => {
            let given = [("make", make), ("model", model), ("serial", serial)];
            let details = given.into_iter().filter_map(|(name, text)| Some((name.to_owned(), text?.into()))).collect();
            (workspace.add_aircraft(&signer, &registration, details)?, format!("Opened a chain for {registration}."))
        }
        Aircraft::Rename { old, new, date } => {
            let chain = workspace.find_chain(&old)?;
            (
                chain,
                format!(
                    "The chain of {old} continues as {}.",
                    workspace.rename_aircraft(&signer, chain, &new, date.as_deref())?
                ),
            )
        }
    };
    context.output.result(&json!({ "chain": chain }), || vec![line]);
    Ok(Exit::Done)
}
