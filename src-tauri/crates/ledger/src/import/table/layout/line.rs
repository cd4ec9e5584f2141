//! A line of cells before it is known to be a title, a header or a row, and the shape of a run of them.

use std::cell::OnceCell;

use super::extras::{is_stock, is_total};
use crate::cell::Kind;

pub(crate) struct Line {
    pub(crate) number: u64,
    pub(crate) cells: Vec<String>,
    /// A blank line comes before it.
    pub(crate) after_gap: bool,
    /// It has a line ending, as the last line of a file that was cut short does not.
    pub(crate) is_ended: bool,
    pub(crate) looks_folded: bool,
    pub(crate) fault: Option<String>,
    kinds: OnceCell<Vec<Kind>>,
}

pub(super) fn is_filled(cell: &str) -> bool {
    !cell.trim().is_empty()
}

impl Line {
    pub(crate) fn new(number: u64, after_gap: bool) -> Self {
        let (cells, kinds) = (Vec::new(), OnceCell::new());
        Self { number, cells, after_gap, is_ended: true, looks_folded: false, fault: None, kinds }
    }

    /// Its cells that hold something, each with its place.
    pub(super) fn contents(&self) -> impl Iterator<Item = (usize, &str)> {
        self.cells.iter().map(|cell| cell.trim()).enumerate().filter(|(_, cell)| !cell.is_empty())
    }

    pub(super) fn filled(&self) -> usize {
        self.contents().count()
    }

    /// Its width, without the empty cells at its end.
    pub(super) fn used(&self) -> usize {
        self.cells.iter().rposition(|cell| is_filled(cell)).map_or(0, |last| last + 1)
    }

    pub(super) fn cell(&self, place: usize) -> &str {
        self.cells.get(place).map_or("", |cell| cell.trim())
    }

    pub(super) fn kinds(&self) -> &[Kind] {
        self.kinds.get_or_init(|| self.cells.iter().map(|cell| Kind::of(cell)).collect())
    }

    /// No number, date or registration: it could be a line of names.
    pub(crate) fn has_no_values(&self) -> bool {
        self.cells.iter().all(|cell| !Kind::of(cell).is_value())
    }

    pub(super) fn text(&self) -> String {
        Vec::from_iter(self.contents().map(|(_, cell)| cell)).join(", ").chars().take(200).collect()
    }
}

/// What each column of some rows holds, two times in three or more.
pub(super) struct Profile {
    kinds: Vec<Option<Kind>>,
    always_filled: Vec<bool>,
    /// The commonest number of cells.
    pub(super) width: usize,
}

impl Profile {
    pub(super) fn of(lines: &[Line]) -> Self {
        let mut rows =
            Vec::from_iter(lines.iter().filter(|line| line.filled() > 1 && !is_total(line) && !is_stock(line)));
        if rows.is_empty() {
            rows.extend(lines);
        }
        let alike = |width: &usize| rows.iter().filter(|row| row.cells.len() == *width).count();
        let width = rows.iter().map(|row| row.cells.len()).max_by_key(|width| (alike(width), *width)).unwrap_or(0);
        let (mut kinds, mut always_filled) = (Vec::new(), Vec::new());
        for place in 0..rows.iter().map(|row| row.used()).max().unwrap_or(0) {
            let seen = rows.iter().filter_map(|row| row.kinds().get(place).copied());
            let seen = Vec::from_iter(seen.filter(|kind| *kind != Kind::Blank));
            let is_usual = |kind: &&Kind| seen.iter().filter(|other| other == kind).count() * 3 >= seen.len() * 2;
            kinds.push(seen.iter().find(is_usual).copied());
            always_filled.push(seen.len() + 1 >= rows.len());
        }
        Self { kinds, always_filled, width }
    }

    pub(super) fn kind(&self, place: usize) -> Option<Kind> {
        self.kinds.get(place).copied().flatten()
    }

    /// The columns of numbers, dates and registrations.
    pub(super) fn value_columns(&self) -> impl Iterator<Item = usize> {
        (0..self.kinds.len()).filter(|place| self.kind(*place).is_some_and(Kind::is_value))
    }

    /// In how many of those a line has words.
    pub(super) fn names_in(&self, line: &Line) -> usize {
        let is_name = |place: &usize| {
            matches!(line.kinds().get(*place), Some(Kind::Words | Kind::Code))
                && line.cell(*place).contains(char::is_alphabetic)
        };
        self.value_columns().filter(is_name).count()
    }

    /// Whether a cell seems to stand in the wrong column.
    pub(super) fn is_at_odds_with(&self, line: &Line) -> bool {
        line.kinds().iter().enumerate().any(|(place, found)| match (self.kind(place), *found) {
            (None, _) | (_, Kind::Blank) | (Some(Kind::Aircraft), Kind::Code) | (Some(Kind::Code), Kind::Aircraft) => {
                false
            }
            (Some(usual), found) => {
                usual != found && (usual.is_value() || matches!(found, Kind::Date | Kind::Aircraft))
            }
        })
    }

    /// Whether a line leaves out all that says which record it is, and has only figures.
    pub(super) fn is_bare_figures(&self, line: &Line) -> bool {
        let is_wordy = |place: &usize| self.kind(*place).is_some_and(|kind| kind != Kind::Number);
        let is_figure = |(place, _): (usize, &str)| line.kinds()[place] == Kind::Number && !is_wordy(&place);
        (0..self.kinds.len()).filter(is_wordy).filter(|place| self.always_filled[*place]).count() >= 2
            && line.contents().all(is_figure)
    }
}
