//! Which line names the columns, and what it names them.

use std::collections::HashSet;
use std::sync::LazyLock;

use regex::Regex;

use super::line::{Line, Profile, is_filled};
use crate::cell::pattern;
use crate::import::mapping::is_usual_name;

const BODY_LINES: usize = 20;
/// How far below a doubtful header a better one is looked for.
const MOST_TITLES: usize = 12;

static UNIT: LazyLock<Regex> = LazyLock::new(|| {
    pattern(concat!(
        r"(?i)^(?:[(\[].*[)\]]|[-=_:]+|[dmyh]{1,4}(?:[-/.: ][dmyhs]{1,4})+|h|hrs?|hours|min|minutes|days|months|cyc|cycles|",
        r"ldgs?|lbs?|kg|gal|l|ft|in|nm|kts?|km|usd|eur|utc|z|local|%|\$|#|text|number|decimal|boolean|string|date|integer)\.?$",
    ))
});

/// Words that the names of figures and dates have. "Pending" and "On condition" are not among them.
static HEADING: LazyLock<Regex> = LazyLock::new(|| {
    pattern(concat!(
        r"(?i)\b(?:date|datum|fecha|day|month|year|time|hours?|hrs|cycles|ldgs|landings|number|num|no\.|nbr|id|tail|reg\w*|",
        r"start|end|begin|stop|in|out|off|from|to|last|next|total|qty|quantity|count|cost|amount|weight|tach|hobbs|tsn|tso)(?:\b|$)",
    ))
});

/// The rows that would belong to a header just above these lines: up to the next title or header.
pub(super) fn body(lines: &[Line]) -> &[Line] {
    let lines = &lines[..lines.len().min(BODY_LINES)];
    let ends = |pair: &[Line]| {
        let next = &pair[1];
        (next.after_gap && next.filled() == 1) || (next.has_no_values() && (next.after_gap || usual_names(next) > 1))
    };
    &lines[..lines.windows(2).position(ends).map_or(lines.len(), |before| before + 1)]
}

pub(super) fn usual_names(line: &Line) -> usize {
    line.contents().filter(|(_, cell)| is_usual_name(cell)).count()
}

/// Whether the first line has names for the cells of those below. In text, a row's width counts too.
pub(super) fn fits(lines: &[Line], is_text: bool) -> bool {
    let (header, rows) = (&lines[0], body(&lines[1..]));
    let is_named = |row: &&Line| {
        let named = row.contents().filter(|(place, _)| is_filled(header.cell(*place))).count();
        let is_as_wide =
            row.used() <= header.cells.len() && (row.cells.len() >= header.used() || header.has_no_values());
        named * 5 >= row.filled() * 3 && named >= 2 && (is_as_wide || !is_text)
    };
    let is_a_label = header.filled() == 2 && header.contents().next().is_some_and(|(_, cell)| cell.ends_with(':'));
    let wide = rows.iter().filter(|row| row.filled() >= 2).count();
    !is_a_label && wide > 0 && rows.iter().filter(is_named).count() * 2 >= wide
}

/// Whether the first line is plainly names: words over numbers and dates, or words that we know.
pub(super) fn is_evident(lines: &[Line]) -> bool {
    let (header, profile) = (&lines[0], Profile::of(body(&lines[1..])));
    let (names, value_columns) = (profile.names_in(header), profile.value_columns().count());
    header.has_no_values() && ((names > 0 && names * 3 >= value_columns * 2) || usual_names(header) > 0)
}

/// The place of the header among some lines, if there is one.
pub(super) fn find(lines: &[Line], is_text: bool) -> Option<usize> {
    let first = (0..lines.len()).find(|at| fits(&lines[*at..], is_text))?;
    let (doubtful, rows) = (&lines[first], body(&lines[first + 1..]));
    let width = Profile::of(rows).width;
    // A title with separators in it can pass for a header, until the real one is seen.
    let is_better = |at: &usize| {
        let other = &lines[*at];
        let is_fuller = other.filled() > doubtful.filled() && (*at > first + 1 || usual_names(doubtful) == 0);
        let is_closer = is_text && other.cells.len() == width && doubtful.cells.len() != width;
        let is_first_words = !doubtful.has_no_values() && other.filled() >= doubtful.filled();
        let follows_titles =
            lines[first + 1..*at].iter().all(|line| line.filled() < other.filled() || line.cells.len() != width);
        (is_fuller || is_closer || is_first_words)
            && follows_titles
            && (fits(&lines[*at..], is_text) || (*at + 1 == lines.len() && usual_names(other) > 1))
            && is_evident(&lines[*at..])
            && (usual_names(other) > 0 || usual_names(doubtful) == 0)
    };
    Some((first + 1..=first + rows.len().min(MOST_TITLES)).find(is_better).unwrap_or(first))
}

fn repeats(line: &Line, name: &str) -> bool {
    line.contents().filter(|(_, cell)| *cell == name).count() > 1
}

/// The names, if the line under `upper` is a second header row.
pub(super) fn with_second_row(upper: &Line, below: &[Line]) -> Option<Vec<String>> {
    let (lower, profile) = (below.first()?, Profile::of(body(&below[1..])));
    if lower.after_gap || below.len() < 2 || !lower.has_no_values() {
        return None;
    }
    let (names, value_columns) = (profile.names_in(lower), profile.value_columns().count());
    let in_groups = lower
        .contents()
        .filter(|(place, _)| upper.cell(*place).is_empty() || repeats(upper, upper.cell(*place)))
        .count();
    let is_heading = |place: &usize| HEADING.is_match(lower.cell(*place)) || is_usual_name(lower.cell(*place));
    // A first record can have words where the others have values, so the words must be those of a heading.
    let has_headings = profile.value_columns().filter(is_heading).count() * 2 > value_columns;
    let is_grouped = in_groups > 0;
    let is_units = lower.contents().all(|(_, cell)| UNIT.is_match(cell));
    let names_all = names > 0 && names == value_columns;
    if is_units && (names > 0 || lower.contents().all(|(_, cell)| cell.starts_with(['(', '[', '-', '=', ':']))) {
        Some(if is_grouped && names > 0 { joined(upper, lower) } else { upper.cells.clone() })
    } else if is_grouped && (names >= 2 || names_all) && (has_headings || in_groups > 1) {
        Some(grouped(upper, lower))
    } else if names_all && usual_names(lower) > usual_names(upper) {
        Some(if upper.filled() < lower.filled() || usual_names(lower) > 1 {
            grouped(upper, lower)
        } else {
            joined(upper, lower)
        })
    } else if !names_all || names < 2 || !has_headings {
        None
    } else if lower.cells.iter().zip(&upper.cells).all(|(a, b)| a.len() + b.len() <= 24) {
        // Headings that were wrapped.
        (names >= 3 || usual_names(upper) < 2).then(|| joined(upper, lower))
    } else {
        (names >= 3).then(|| upper.cells.clone())
    }
}

/// The names, if a sparse line above the header is needed to tell its columns apart.
pub(super) fn with_row_above(upper: &Line, lower: &Line) -> Option<Vec<String>> {
    let is_needed = lower.contents().any(|(_, name)| repeats(lower, name));
    (is_needed && !lower.after_gap && upper.filled() > 1 && upper.has_no_values()).then(|| grouped(upper, lower))
}

fn joined(upper: &Line, lower: &Line) -> Vec<String> {
    let places = 0..upper.cells.len().max(lower.cells.len());
    places.map(|place| format!("{} {}", upper.cell(place), lower.cell(place))).collect()
}

/// The lower name, with its group's in front only where it would otherwise repeat, or pass for what was done.
fn grouped(upper: &Line, lower: &Line) -> Vec<String> {
    let mut group = "";
    let name = |place| {
        let (above, name) = (upper.cell(place), lower.cell(place));
        group = if above.is_empty() { group } else { above };
        match name {
            "" => above.to_owned(),
            _ if repeats(lower, name) || ["due", "next"].iter().any(|word| group.to_lowercase().contains(word)) => {
                format!("{group} {name}")
            }
            _ => name.to_owned(),
        }
    };
    (0..upper.cells.len().max(lower.cells.len())).map(name).collect()
}

/// Every cell needs a name of its own, or one would overwrite another.
pub(super) fn distinct_names(header: &[String]) -> Vec<String> {
    let mut taken = HashSet::new();
    let name = |(place, cell): (usize, &String)| {
        let base = if is_filled(cell) { cell.trim().to_owned() } else { format!("Column {}", place + 1) };
        let mut names = std::iter::once(base.clone()).chain((2..).map(|copy| format!("{base} ({copy})")));
        names.find(|name| taken.insert(name.clone())).unwrap_or_default()
    };
    header.iter().enumerate().map(name).collect()
}
