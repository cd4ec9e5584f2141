//! A bundle's `records.csv`: a row for each record, and a column for each field.

use std::collections::HashMap;
use std::io::{self, Write};

use tailproof_proof::Time;
use tailproof_proof::report::Report;

use super::listing::Listing;
use crate::spreadsheet::Csv;

const OWN_COLUMNS: [&str; 15] = [
    "Chain",
    "Number",
    "Type",
    "Regulatory basis",
    "Event date",
    "Sealed (UTC)",
    "Earliest proven time (UTC)",
    "Standing",
    "Supersedes",
    "Reason",
    "Summary",
    "Attachments",
    "Source",
    "Record hash",
    "Other fields",
];
/// Fields beyond these share one column.
const MOST_FIELD_COLUMNS: usize = 500;
/// Excel takes 32,767, and starts a new row with whatever is over.
const MOST_CELL_UNITS: usize = 32_000;

pub(super) fn write(listing: &Listing, report: &Report, out: impl Write) -> io::Result<()> {
    let names: HashMap<_, _> = report.chains.iter().map(|chain| (chain.chain, chain.name.as_str())).collect();
    let fields = Vec::from_iter(listing.field_names.iter().take(MOST_FIELD_COLUMNS));
    let heading =
        |name: &&String| if OWN_COLUMNS.contains(&name.as_str()) { format!("{name} (field)") } else { (*name).clone() };
    let mut csv = Csv::new(out)?;
    csv.row(OWN_COLUMNS.map(str::to_owned).into_iter().chain(fields.iter().map(heading)).map(fitted))?;

    let time = |time: Time| time.0.strftime("%Y-%m-%d %H:%M:%S").to_string();
    for item in listing.items()? {
        let item = item?;
        let (mut cells, mut others) = (vec![String::new(); fields.len()], Vec::new());
        for (name, text) in item.content.iter().flat_map(|content| &content.fields) {
            match fields.binary_search(&name) {
                Ok(place) => cells[place].clone_from(text),
                Err(_) => others.push(format!("{name}: {text}")),
            }
        }
        let withheld = item.content.is_none().then(|| "Withheld".to_owned());
        let standing = Some(Vec::from_iter(withheld.into_iter().chain(listing.fate(&item))).join(". "))
            .filter(|words| !words.is_empty());
        let content = item.content.as_ref();
        let own = [
            names.get(&item.chain).copied().unwrap_or_default().to_owned(),
            item.seq.to_string(),
            item.label(),
            item.basis().to_owned(),
            item.date.map(|date| date.to_string()).unwrap_or_default(),
            time(item.recorded_at),
            item.proven_at.map_or("Not proven".to_owned(), time),
            standing.unwrap_or("Current".to_owned()),
            item.supersedes.map(|seq| seq.to_string()).unwrap_or_default(),
            content.and_then(|content| content.reason.clone()).unwrap_or_default(),
            content.map(|content| content.summary.clone()).unwrap_or_default(),
            content.map(|content| content.attachments.join("; ")).unwrap_or_default(),
            content.map(|content| content.source.clone()).unwrap_or_default(),
            item.hash.clone(),
            others.join("; "),
        ];
        csv.row(own.into_iter().chain(cells).map(fitted))?;
    }
    csv.finish()?.flush()
}

fn fitted(cell: String) -> String {
    let mut units = 0;
    let over = (cell.len() > MOST_CELL_UNITS).then(|| {
        cell.char_indices().find(|(_, c)| {
            units += c.len_utf16();
            units > MOST_CELL_UNITS
        })
    });
    match over.flatten() {
        Some((end, _)) => format!("{}… [Cut to fit a cell. records.jsonl has it all.]", &cell[..end]),
        None => cell,
    }
}
