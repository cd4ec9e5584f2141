//! PDFs and photos, as a table with a row for each. A file's name and folders say whose it is, and from when.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use regex::Regex;
use tailproof_proof::record::{Attachment, Fields};
use tailproof_proof::{Date, Sha384, count};

use super::{Format, Row, SAMPLE_ROWS, Skipped, Source, Table, file_name};
use crate::cell::dates::Reading;
use crate::cell::pattern;
use crate::files::{self, Found};
use crate::subject::Subject;
use crate::{Problem, Result, Watch};

/// The endings of the files that are sealed as documents, and not read as tables.
pub const DOCUMENT_ENDINGS: &[&str] =
    &["pdf", "jpg", "jpeg", "png", "gif", "webp", "bmp", "tif", "tiff", "heic", "heif"];

pub(crate) const DOCUMENT_SUBJECT: &str = "Aircraft";
pub(crate) const DOCUMENT_DATE: &str = "Date";
const COLUMNS: [&str; 4] = ["Description", DOCUMENT_SUBJECT, DOCUMENT_DATE, "File"];

static DATED: LazyLock<Regex> = LazyLock::new(|| {
    pattern(concat!(
        r"(?i)(?:^|[^0-9a-z])((?:19|20)[0-9]{2}(?:[-_. ][0-9]{1,2}[-_. ][0-9]{1,2}|[0-9]{4})|",
        r"[0-9]{1,2}[-_. ]?[a-z]{3,9}[-_. ]?[0-9]{4}|[0-9]{1,2}[-_.][0-9]{1,2}[-_.][0-9]{4})(?:$|[^0-9])",
    ))
});
/// An airworthiness directive's number reads like a date, and is not one.
static DIRECTIVE: LazyLock<Regex> = LazyLock::new(|| {
    pattern(
        r"(?i)(?:^|[^a-z])(?:AD|SB)[-_ #]*(?:(?:no|number)[-_. ]*)?[0-9][0-9-]+|[0-9]{4}-[0-9]{2}-[0-9]{2}[-_ ]+AD(?:$|[-_ ]+[a-z])",
    )
});

pub fn is_document(path: &Path) -> bool {
    path.extension().is_some_and(|ending| DOCUMENT_ENDINGS.iter().any(|known| ending.eq_ignore_ascii_case(known)))
}

#[derive(Clone)]
pub(crate) struct Document {
    pub(crate) path: PathBuf,
    pub(crate) attachment: Attachment,
}

impl Document {
    pub(crate) fn read(path: &Path, watch: &dyn Watch) -> Result<Self> {
        let (sha384, size) = files::measure(path, watch)?;
        Ok(Self { path: path.to_owned(), attachment: Attachment { name: file_name(path), size, sha384 } })
    }
}

pub(super) fn open(paths: &[PathBuf], watch: &dyn Watch) -> Result<(Source, Vec<Table>)> {
    let (mut rows, mut skipped, mut listing) = (Vec::new(), Vec::new(), String::new());
    let is_alone = matches!(paths, [one] if !one.is_dir());
    for (number, Found { path, shown }) in (1..).zip(files::under(paths)?) {
        if !is_document(&path) {
            skipped.push(Skipped { row: number, reason: "not a PDF or a photo", text: shown });
            continue;
        }
        let mut row = Row { line: number, fields: describe(&path, &shown), ..Row::default() };
        match Document::read(&path, watch) {
            Ok(document) => row.document = Some(document),
            Err(problem) if problem.code == crate::ProblemCode::Cancelled || is_alone => return Err(problem),
            Err(problem) => row.fault = Some(problem.to_string()),
        }
        listing +=
            &format!("{shown} {:?}\n", row.document.as_ref().map(|document| document.attachment.sha384.to_string()));
        rows.push(row);
    }
    let name = if let [one] = paths { file_name(one) } else { count(paths.len() as u64, "file") };
    if rows.is_empty() {
        let remedy = "Tables are imported one file at a time. Name one, or a folder of documents.";
        return Err(Problem::input(
            format!("There is no PDF or photo in {name}, and it is not a file of rows."),
            remedy,
        ));
    }
    let table = Table {
        name: "Documents".to_owned(),
        columns: COLUMNS.map(str::to_owned).into(),
        rows: rows.len() as u64,
        sample: rows.iter().take(SAMPLE_ROWS).cloned().collect(),
        skipped,
        ..Table::default()
    };
    let (path, sha384) = (paths.first().cloned().unwrap_or_default(), Sha384::of(listing.as_bytes()));
    Ok((
        Source { path, name, sha384, code_page: None, warnings: Vec::new(), format: Format::Documents(rows) },
        vec![table],
    ))
}

fn describe(path: &Path, shown: &str) -> Fields {
    let title = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    // The nearest name that has one wins: the file's own, then its folders'.
    let aircraft = shown.rsplit('/').map(Subject::in_words).find(|found| !found.is_empty()).unwrap_or_default();
    let aircraft = Vec::from_iter(aircraft.into_iter().map(|tail| tail.name)).join(", ");
    let date = date_in(&title).map(|date| date.to_string()).unwrap_or_default();
    COLUMNS
        .into_iter()
        .zip([title, aircraft, date, shown.to_owned()])
        .map(|(name, text)| (name.into(), text.into()))
        .collect()
}

/// Only a date that can be read in one way.
fn date_in(title: &str) -> Option<Date> {
    DATED.captures_iter(&DIRECTIVE.replace_all(title, " ")).find_map(|found| Reading::of(&found[1]).certain())
}
