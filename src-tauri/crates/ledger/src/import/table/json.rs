//! JSON Lines, and JSON documents that hold lists of objects.

use std::collections::HashSet;
use std::ops::Range;

use serde_json::value::RawValue;

use super::json_values::{members, object};
use super::text::Lines;
use super::{Fault, MOST_ROW_BYTES, Row, SAMPLE_ROWS, Table, check_width, format_of, too_long};
use crate::Watch;
use crate::watch::step;

/// How deep in a wrapping object a list is looked for.
const MOST_WRAPPERS: usize = 4;
const LIST_NAMES: [&str; 6] = ["data", "records", "results", "rows", "items", "value"];
const WHOLE_FILE: &str = "The whole file, as one record";

/// Takes a row, with the names of its members in the order written.
type Take<'a> = &'a mut dyn FnMut(Row, Vec<String>) -> Result<(), Fault>;

pub(super) enum Form {
    Lines,
    Document,
}

impl Form {
    pub(super) fn of(name: &str, start: &str) -> Option<Self> {
        let (start, format) = (start.trim_start(), format_of(name));
        let opens_a_list = start.strip_prefix('[').is_some_and(|rest| rest.trim_start().starts_with(['{', '[', ']']));
        let mut lines = start.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty());
        let is_whole = lines.next().is_some_and(|line| line.starts_with('{') && line.ends_with('}'));
        let is_named_lines = ["jsonl", "ndjson"].contains(&format);
        if (is_whole && (is_named_lines || lines.next().is_some())) || (is_named_lines && start.starts_with("{\"")) {
            return Some(Self::Lines);
        }
        (start.starts_with('{') || opens_a_list || format.contains("json")).then_some(Self::Document)
    }
}

pub(super) fn read_lines(lines: &mut Lines<'_>, take: Take<'_>) -> Result<(), Fault> {
    while let Some(text) = lines.next()? {
        let remedy = "Each line must be one whole JSON object, with no brackets or commas between lines.";
        if !text.trim().is_empty() {
            take_object(text.trim_end(), lines.number, remedy, take)?;
        }
    }
    Ok(())
}

fn take_object(text: &str, line: u64, remedy: &'static str, take: Take<'_>) -> Result<(), Fault> {
    let fault = |cause: String| Fault::At { line, cause: cause.replace(" at line 1 column", " at column"), remedy };
    let (fields, names) = object(text).map_err(fault)?;
    if fields.is_empty() { Ok(()) } else { take(Row { line, fields, ..Row::default() }, names) }
}

/// A table's columns are all the members that any of its objects has.
pub(super) fn describe(read: impl FnOnce(Take<'_>) -> Result<(), Fault>) -> Result<Table, Fault> {
    let (mut table, mut seen) = (Table { name: "Records".to_owned(), ..Table::default() }, HashSet::new());
    read(&mut |row, names| {
        let count = table.columns.len();
        table.columns.extend(names.into_iter().filter(|name| seen.insert(name.clone())));
        // Nested objects may have keys of any number. They are sealed all the same, but not offered as columns.
        if check_width(row.line, table.columns.len()).is_err() {
            let added = table.columns.split_off(count);
            table.columns.extend(added.into_iter().filter(|name| row.fields.contains_key(name)));
            check_width(row.line, table.columns.len())?;
        }
        table.rows += 1;
        table.sample.extend((table.sample.len() < SAMPLE_ROWS).then_some(row));
        Ok(())
    })?;
    Ok(table)
}

/// A JSON document, and where in its text the items of each list are.
pub(super) struct Lists {
    text: String,
    lists: Vec<(String, Vec<Range<usize>>)>,
    /// The plain values that stand beside the lists.
    titles: Vec<String>,
}

impl Lists {
    pub(super) fn open(text: String) -> Result<Self, Fault> {
        let values: Result<Vec<&RawValue>, _> = serde_json::Deserializer::from_str(&text).into_iter().collect();
        let malformed = |cause: String| Fault::Whole {
            cause: format!("is not valid JSON: {cause}"),
            remedy: "If it was cut short or edited, export it again.",
        };
        let (mut found, mut titles) = (Vec::new(), Vec::new());
        match values.map_err(|error| malformed(error.to_string()))?[..] {
            [whole] => {
                gather("", whole, 0, &mut found, &mut titles).map_err(malformed)?;
                // An object with values of its own may itself be the one record.
                let is_a_record = !titles.is_empty() && (found.is_empty() || whole.get().len() <= MOST_ROW_BYTES);
                let is_flat = |inner: &RawValue| !inner.get().starts_with(['{', '[']);
                let is_a_record = is_a_record && found.iter().all(|(_, items)| !items.is_empty());
                if is_a_record && members(whole.get()).is_ok_and(|all| all.iter().any(|(_, inner)| is_flat(inner))) {
                    found.push((WHOLE_FILE.to_owned(), vec![whole]));
                }
            }
            ref several => found.push((String::new(), several.to_vec())),
        }
        if found.is_empty() {
            let remedy = "Give a list with an object for each record, such as [{\"Tail\": \"N123AB\"}].";
            return Err(Fault::Whole { cause: "holds no list of objects".into(), remedy });
        }
        let place = |item: &&RawValue| {
            let start = item.get().as_ptr().addr() - text.as_ptr().addr();
            start..start + item.get().len()
        };
        let lists = found.into_iter().map(|(name, items)| (name, items.iter().map(place).collect())).collect();
        Ok(Self { lists, titles, text })
    }

    pub(super) fn tables(&self, stage: &'static str, watch: &dyn Watch) -> Result<Vec<Table>, Fault> {
        let mut tables = Vec::new();
        for (part, (name, _)) in self.lists.iter().enumerate() {
            match describe(|take| self.read(part, stage, watch, take)) {
                // The wrapper of a list need not be fit to be a record.
                Err(Fault::At { .. }) if part > 0 && name == WHOLE_FILE => {}
                table => {
                    let table = Table {
                        part,
                        is_a_wrapper: part > 0 && name == WHOLE_FILE,
                        titles: self.titles.clone(),
                        ..table?
                    };
                    tables.push(if name.is_empty() { table } else { Table { name: name.clone(), ..table } });
                }
            }
        }
        Ok(tables)
    }

    pub(super) fn read(
        &self,
        list: usize,
        stage: &'static str,
        watch: &dyn Watch,
        take: Take<'_>,
    ) -> Result<(), Fault> {
        let items = &self.lists[list].1;
        for (number, place) in (1..).zip(items) {
            step(watch, stage, number, items.len() as u64)?;
            if place.len() > MOST_ROW_BYTES {
                return Err(too_long(number));
            }
            take_object(&self.text[place.clone()], number, "Each item of the list must be one record's object.", take)?;
        }
        Ok(())
    }
}

type Found<'a> = Vec<(String, Vec<&'a RawValue>)>;

fn gather<'a>(
    path: &str,
    value: &'a RawValue,
    depth: usize,
    found: &mut Found<'a>,
    titles: &mut Vec<String>,
) -> Result<(), String> {
    let text = value.get();
    if text.starts_with('[') {
        let items: Vec<&RawValue> = serde_json::from_str(text).map_err(|error| error.to_string())?;
        let is_an_empty_export = items.is_empty() && LIST_NAMES.contains(&path.to_lowercase().as_str());
        found.extend(
            (is_an_empty_export || items.iter().any(|item| item.get().starts_with('{')))
                .then(|| (path.to_owned(), items)),
        );
    } else if !text.starts_with('{') {
        titles.extend((depth > 0 && titles.len() < SAMPLE_ROWS).then(|| text.chars().take(200).collect()));
    } else if depth < MOST_WRAPPERS {
        for (name, inner) in members(text)? {
            gather(&if path.is_empty() { name } else { format!("{path}.{name}") }, inner, depth + 1, found, titles)?;
        }
    }
    Ok(())
}
