//! Results go to standard output; progress, warnings and errors go to standard error.

use std::io::{self, Write};
use std::process::ExitCode;

use indicatif::{ProgressBar, ProgressStyle};
use serde::Serialize;
use tailproof_ledger::{Problem, ProblemCode, Progress, Watch};
use tailproof_proof::report::Verdict;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Exit {
    Done = 0,
    Altered = 1,
    CouldNot = 2,
    /// Or partly done.
    Unproven = 3,
}

impl Exit {
    pub(crate) fn done_if(whole: bool) -> Self {
        if whole { Self::Done } else { Self::Unproven }
    }
}

impl From<Verdict> for Exit {
    fn from(verdict: Verdict) -> Self {
        match verdict {
            Verdict::Verified => Self::Done,
            Verdict::Unproven => Self::Unproven,
            Verdict::Altered => Self::Altered,
        }
    }
}

impl From<Exit> for ExitCode {
    fn from(exit: Exit) -> Self {
        Self::from(exit as u8)
    }
}

pub(crate) struct Output {
    json: bool,
    /// Draws only on a terminal.
    bar: ProgressBar,
}

/// Names and messages can come from a stranger's file. A line break, an escape sequence or a change of writing
/// direction in one could paint a false verdict on the screen.
fn printable(line: &str) -> String {
    let is_unsafe = |c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    line.replace(is_unsafe, "\u{fffd}")
}

impl Output {
    pub(crate) fn new(json: bool) -> Self {
        let style = ProgressStyle::with_template("{msg:<17} {wide_bar} {percent:>3}%")
            .unwrap_or_else(|_| ProgressStyle::default_bar());
        Self { json, bar: ProgressBar::no_length().with_style(style) }
    }

    pub(crate) fn is_json(&self) -> bool {
        self.json
    }

    pub(crate) fn clear_progress(&self) {
        self.bar.finish_and_clear();
    }

    /// Prints `value` as JSON, or else the lines for a person. A closed pipe is the reader's choice, and no error.
    pub(crate) fn result(&self, value: &impl Serialize, lines: impl FnOnce() -> Vec<String>) {
        self.clear_progress();
        let mut out = io::BufWriter::new(io::stdout().lock());
        if self.json {
            _ = serde_json::to_writer_pretty(&mut out, value).map(|()| writeln!(out));
        } else {
            _ = lines().iter().try_for_each(|line| writeln!(out, "{}", printable(line).trim_end()));
        }
    }

    pub(crate) fn warn(&self, warnings: &[String]) {
        self.clear_progress();
        _ = warnings.iter().try_for_each(|warning| writeln!(io::stderr(), "Warning: {}", printable(warning)));
    }

    pub(crate) fn fail(&self, mut problem: Problem) -> Exit {
        problem.remedy += match problem.code {
            ProblemCode::NoWorkspace => " Use `tailproof init --operator NAME`, or --workspace DIR.",
            ProblemCode::OlderHistory => " To go on from this copy, run `tailproof accept-older-copy`.",
            ProblemCode::ClockJumped => " For that, run `tailproof accept-clock`.",
            ProblemCode::KeyMissing => " See `tailproof key --help`.",
            _ => "",
        };
        self.result(&serde_json::json!({ "error": problem }), Vec::new);
        _ = writeln!(
            io::stderr(),
            "Error: {}\n{}",
            printable(&problem.message.replace('\n', " ")),
            printable(&problem.remedy)
        );
        if problem.code == ProblemCode::Altered { Exit::Altered } else { Exit::CouldNot }
    }
}

impl Watch for Output {
    fn advance(&self, progress: Progress) -> bool {
        if !self.bar.is_hidden() {
            if self.bar.is_finished()
                || self.bar.length() != Some(progress.total)
                || self.bar.message() != progress.stage
            {
                self.bar.reset();
                self.bar.set_length(progress.total);
                self.bar.set_message(progress.stage);
            }
            self.bar.set_position(progress.done);
        }
        true
    }
}
