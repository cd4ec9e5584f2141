//! `import`.

use serde_json::json;
use tailproof_anchor::Host;
use tailproof_ledger::Result;
use tailproof_ledger::evidence_file::is_evidence;
use tailproof_ledger::import::{DateOrder, Import, ImportOptions, ImportSummary, PlannedRecord};
use tailproof_proof::count;

use super::record::pair;
use crate::arguments;
use crate::context::Context;
use crate::output::Exit;

const MOST_LISTED: usize = 20;

fn options(flags: arguments::Import) -> Result<ImportOptions> {
    let mut options = ImportOptions::default();
    options.record_type = flags.record_type.unwrap_or_default();
    (options.type_column, options.subject_column) = (flags.type_column, flags.subject_column);
    (options.date_column, options.id_column) = (flags.date_column, flags.id_column);
    (options.subject, options.date, options.encoding) = (flags.subject, flags.date, flags.encoding);
    (options.table, options.header_row, options.all_rows) = (flags.table, flags.header_row, flags.all_rows);
    options.date_order = flags.date_order.map(|order| match order {
        arguments::DateOrder::Mdy => DateOrder::Mdy,
        arguments::DateOrder::Dmy => DateOrder::Dmy,
    });
    let pairs = flags.same_as.iter().filter(|text| !text.is_empty()).map(|text| pair("--same-as", text));
    options.same_as = (!flags.same_as.is_empty()).then(|| pairs.collect()).transpose()?;
    options.changeable = Some(flags.changeable).filter(|columns| !columns.is_empty());
    Ok(options)
}

pub(super) fn run(flags: arguments::Import, context: &Context) -> Result<Exit> {
    let (files, mend, dry_run, output) = (flags.files.clone(), flags.rejected.clone(), flags.dry_run, &context.output);
    if let [file] = &files[..]
        && is_evidence(file)
    {
        if flags.record_type.is_none() && flags.type_column.is_none() {
            let flags =
                arguments::TakeCustody { file: file.clone(), subject: flags.subject, dry_run, ..Default::default() };
            return super::ledgers::take(&flags, context);
        }
        output
            .warn(&["This is evidence with proofs of its own. To check and keep those, use `tailproof take-custody`."
                .to_owned()]);
    }
    let workspace = context.workspace_unless(dry_run)?;
    let import = Import::read_for(workspace.as_ref(), &files, &options(flags)?, output)?;
    let untyped = import.require_type().err();
    if let Some(out) = &mend {
        import.save_rejected(workspace.as_ref(), out, output)?;
    }

    let (mut records, mut changes) = (Vec::new(), Vec::new());
    let summary = match (workspace.as_ref().filter(|_| !dry_run), untyped) {
        (Some(_), Some(untyped)) => return Err(untyped),
        (Some(workspace), None) => import.seal(workspace, &*context.signer()?, output)?,
        (None, untyped) => {
            output.warn(&Vec::from_iter(untyped.map(|problem| problem.to_string())));
            let mut each = |record: PlannedRecord<'_>| records.extend(output.is_json().then(|| json!(record)));
            let preview = import.preview(workspace.as_ref(), output, &mut each)?;
            changes.extend(
                preview.rows.into_iter().flat_map(|row| row.changes.into_iter().map(move |change| (row.row, change))),
            );
            preview.summary
        }
    };

    let mut result = json!(summary);
    result["warnings"] = summary.warnings.iter().chain(context.cautions.get().into_iter().flatten()).cloned().collect();
    if dry_run {
        result["records"] = records.into();
    }
    output.warn(&summary.warnings);
    output.warn(&hints(&summary));
    output.result(&result, || {
        let mut lines = lines(&summary, dry_run);
        list(&mut lines, &changes, |(row, change)| {
            format!("Changed, {} {row}: {} from {:?} to {:?}", summary.place, change.name, change.before, change.after)
        });
        lines.extend((!summary.rejected.is_empty()).then(|| match &mend {
            Some(out) => format!("The rejected rows are in {}. Mend them there, and import that file.", out.display()),
            None => "Mend those rows and import the file again, or save them apart with --rejected FILE.".to_owned(),
        }));
        lines
    });
    Ok(Exit::done_if(summary.rejected.is_empty()))
}

/// The flags that answer the warnings.
fn hints(summary: &ImportSummary) -> Vec<String> {
    let hints = [
        (summary.mapping.date_order_guessed, "To give the date order, add --date-order mdy or --date-order dmy."),
        (summary.tables.len() > 1, "To import another table, add --table NAME."),
        (!summary.near_misses.is_empty(), "To put a mistyped name right, add --same-as WRITTEN=MEANT."),
    ];
    hints.into_iter().filter(|(applies, _)| *applies).map(|(_, hint)| hint.to_owned()).collect()
}

fn list<T>(lines: &mut Vec<String>, items: &[T], line: impl Fn(&T) -> String) {
    lines.extend(items.iter().take(MOST_LISTED).map(|item| format!("  {}", line(item))));
    if items.len() > MOST_LISTED {
        lines.push(format!("  And {} more; --json lists them all.", items.len() - MOST_LISTED));
    }
}

fn lines(summary: &ImportSummary, dry_run: bool) -> Vec<String> {
    let ImportSummary { file, rows, added, duplicates, corrections, rejected, mapping, chains, place, .. } = summary;
    let verb = if dry_run { "would be sealed" } else { "sealed" };
    let correcting = if *corrections > 0 { format!(" ({})", count(*corrections, "correction")) } else { String::new() };
    let mut lines = vec![format!(
        "{file}: {}. {added} {verb}{correcting}, {duplicates} already sealed, {} rejected.",
        count(*rows, if summary.documents { "document" } else { "row" }),
        rejected.len()
    )];

    let id = if mapping.id_guessed { "id (a guess)" } else { "id" };
    let columns = [
        ("subject", &mapping.subject_column),
        ("date", &mapping.date_column),
        (id, &mapping.id_column),
        ("type", &mapping.type_column),
    ];
    let mut columns: Vec<_> =
        columns.iter().filter_map(|(role, column)| Some(format!("{role} {:?}", column.as_ref()?))).collect();
    columns.extend(mapping.date_parts.iter().map(|parts| format!("date {parts:?}")));
    columns.extend(mapping.changeable.iter().map(|column| format!("changeable {column:?}")));
    lines.extend((!columns.is_empty() && !summary.documents).then(|| format!("  Columns: {}", columns.join(", "))));
    let opened: Vec<_> = chains.iter().filter(|chain| chain.opened).map(|chain| chain.name.as_str()).collect();
    if !opened.is_empty() {
        let more = if opened.len() > MOST_LISTED { ", …" } else { "" };
        lines.push(format!(
            "  {}: {}{more}",
            count(opened.len() as u64, "new chain"),
            opened[..opened.len().min(MOST_LISTED)].join(", ")
        ));
    }
    list(&mut lines, rejected, |row| format!("Rejected {file}, {place} {}: {}", row.row, row.reason));
    list(&mut lines, &summary.notes, |note| format!("To review, {place} {}: {}", note.row, note.note));
    lines
}
