//! `import`.

use serde_json::json;
use tailproof_anchor::Host;
use tailproof_ledger::import::{DateOrder, Import, ImportOptions, ImportSummary};
use tailproof_ledger::{ProblemCode, Result};
use tailproof_proof::count;

use crate::arguments;
use crate::context::Context;
use crate::output::Exit;

const MOST_LISTED: usize = 20;

pub(super) fn run(flags: arguments::Import, context: &Context) -> Result<Exit> {
    let mut options = ImportOptions::default();
    options.record_type = flags.record_type;
    options.subject_column = flags.subject_column;
    options.date_column = flags.date_column;
    options.id_column = flags.id_column;
    options.subject = flags.subject;
    options.date_order = flags.date_order.map(|order| match order {
        arguments::DateOrder::Mdy => DateOrder::Mdy,
        arguments::DateOrder::Dmy => DateOrder::Dmy,
    });

    let output = &context.output;
    let mut records = Vec::new();
    let summary = if flags.dry_run {
        let workspace = match context.workspace() {
            Err(problem) if problem.code == ProblemCode::NoWorkspace => None,
            opened => Some(opened?),
        };
        let import = Import::read(&flags.file, &options, output)?;
        import
            .preview(workspace.as_ref(), output, &mut |record| records.extend(output.is_json().then(|| json!(record))))?
            .summary
    } else {
        let workspace = context.workspace()?;
        Import::read(&flags.file, &options, output)?.seal(&workspace, &*context.signer()?, output)?
    };

    let mut result = json!(summary);
    if flags.dry_run {
        result["records"] = records.into();
    }
    output.warn(&summary.warnings);
    if summary.mapping.date_order_guessed {
        output.warn(&["To give the date order, add --date-order mdy or --date-order dmy.".to_owned()]);
    }
    output.result(&result, || lines(&summary, flags.dry_run));
    Ok(Exit::done_if(summary.rejected.is_empty()))
}

fn lines(summary: &ImportSummary, dry_run: bool) -> Vec<String> {
    let ImportSummary { file, rows, added, duplicates, corrections, rejected, mapping, chains, .. } = summary;
    let verb = if dry_run { "would be sealed" } else { "sealed" };
    let correcting = if *corrections > 0 { format!(" ({})", count(*corrections, "correction")) } else { String::new() };
    let mut lines = vec![format!(
        "{file}: {}. {added} {verb}{correcting}, {duplicates} already sealed, {} rejected.",
        count(*rows, "row"),
        rejected.len()
    )];

    let columns = [("subject", &mapping.subject_column), ("date", &mapping.date_column), ("id", &mapping.id_column)];
    let columns: Vec<_> =
        columns.iter().filter_map(|(role, column)| Some(format!("{role} {:?}", column.as_ref()?))).collect();
    lines.extend((!columns.is_empty()).then(|| format!("  Columns: {}", columns.join(", "))));
    let opened: Vec<_> = chains.iter().filter(|chain| chain.opened).map(|chain| chain.name.as_str()).collect();
    if !opened.is_empty() {
        let more = if opened.len() > MOST_LISTED { ", …" } else { "" };
        lines.push(format!(
            "  {}: {}{more}",
            count(opened.len() as u64, "new chain"),
            opened[..opened.len().min(MOST_LISTED)].join(", ")
        ));
    }
    lines.extend(
        rejected.iter().take(MOST_LISTED).map(|row| format!("  Rejected {file}, line {}: {}", row.row, row.reason)),
    );
    if rejected.len() > MOST_LISTED {
        lines.push(format!("  And {} more; --json lists them all.", rejected.len() - MOST_LISTED));
    }
    if !rejected.is_empty() && !dry_run {
        lines.push("Mend those rows and import the file again. Only they will be added.".to_owned());
    }
    lines
}
