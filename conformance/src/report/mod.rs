//! A run's findings, for people and for programs.

pub(crate) mod console;
pub(crate) mod diff;
pub(crate) mod escape;
pub(crate) mod github;
pub(crate) mod json;
pub(crate) mod junit;
pub(crate) mod missing;
pub(crate) mod table;

use std::path::PathBuf;

use serde::Serialize;

use crate::outcome::{PageRun, Verdict};

/// One engine's run over the pages.
pub(crate) struct Report {
    pub engine: String,
    pub runs: Vec<PageRun>,
    /// Generated text that is not what it should be, and could not or may not be rewritten.
    pub stale: Vec<Stale>,
    pub is_interrupted: bool,
    /// What differs from the baseline, if there is one.
    pub changes: Option<String>,
}

#[derive(Serialize)]
pub(crate) struct Stale {
    #[serde(serialize_with = "json::lossy_path")]
    pub path: PathBuf,
    pub line: usize,
    pub text: String,
}

#[derive(Default, Serialize)]
pub(crate) struct Totals {
    pub pages: usize,
    pub malformed: usize,
    pub examples: usize,
    pub passed: usize,
    pub failed: usize,
    pub known: usize,
    pub fixed: usize,
}

impl Totals {
    pub fn of(runs: &[PageRun]) -> Self {
        let malformed = runs
            .iter()
            .filter(|run| !run.page.problems().is_empty())
            .count();
        let mut totals = Self {
            pages: runs.len(),
            malformed,
            ..Self::default()
        };
        for (.., verdict) in runs.iter().flat_map(PageRun::results) {
            totals.examples += 1;
            *match verdict {
                Verdict::Passed => &mut totals.passed,
                Verdict::Failed => &mut totals.failed,
                Verdict::Known => &mut totals.known,
                Verdict::Fixed => &mut totals.fixed,
            } += 1;
        }
        totals
    }
}

impl Report {
    pub fn exit_status(&self) -> u8 {
        let totals = Totals::of(&self.runs);
        if self.runs.iter().any(PageRun::is_newly_malformed) {
            2
        } else {
            u8::from(totals.failed + totals.fixed + self.stale.len() > 0)
        }
    }
}

/// Colours text, or leaves it plain.
#[derive(Clone, Copy)]
pub(crate) struct Paint(pub bool);

impl Paint {
    pub const PLAIN: Self = Self(false);

    pub fn red(self, text: &str) -> String {
        self.style("1;31", text)
    }

    pub fn green(self, text: &str) -> String {
        self.style("1;32", text)
    }

    fn style(self, code: &str, text: &str) -> String {
        if self.0 {
            format!("\x1b[{code}m{text}\x1b[0m")
        } else {
            text.to_owned()
        }
    }
}

/// The start of an input, to name it by.
pub(crate) fn one_line(input: &str) -> String {
    let words: Vec<&str> = input.split_whitespace().collect();
    words.join(" ").chars().take(120).collect()
}

/// `1 page`, `2 pages`.
pub(crate) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
