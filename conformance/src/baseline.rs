//! `--baseline`: an earlier JSON report, whose failures are not held against this run.
//!
//! An example is known by its page and its input, since editing a page moves its lines.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};

use serde::Deserialize;

use crate::error::{Error, Result};
use crate::files::real_path;
use crate::outcome::PageRun;
use crate::report::escape::printable;
use crate::report::{count, one_line};

#[derive(Deserialize)]
struct Document {
    version: u32,
    engines: Vec<EngineRecord>,
}

#[derive(Deserialize)]
struct EngineRecord {
    engine: String,
    pages: Vec<PageRecord>,
}

#[derive(Deserialize)]
struct PageRecord {
    path: PathBuf,
    problems: Vec<serde::de::IgnoredAny>,
    examples: Vec<ExampleRecord>,
}

#[derive(Deserialize)]
struct ExampleRecord {
    input: String,
    failure: Option<FailureRecord>,
}

#[derive(Deserialize)]
struct FailureRecord {
    cause: String,
}

/// What one engine made of the pages then, and what has changed since.
pub(crate) struct Baseline {
    pages: BTreeMap<PathBuf, PageRecord>,
    mended: Vec<String>,
    broken: usize,
    unchanged: usize,
}

impl Baseline {
    /// Takes the part for `engine`, or else the report's only one.
    pub fn read(file: &Path, engine: &str) -> Result<Self> {
        let unusable = |cause: &dyn std::fmt::Display| {
            Error::at(
                file,
                format!("{cause}; a baseline is a report that --json wrote"),
            )
        };
        let bytes = fs::read(file).map_err(|cause| unusable(&cause))?;
        let Document { version, engines } =
            serde_json::from_slice(&bytes).map_err(|cause| unusable(&cause))?;
        if version != 1 {
            return Err(unusable(&format!("version {version} is unknown")));
        }
        let is_only = engines.len() == 1;
        let record = engines
            .into_iter()
            .find(|it| is_only || it.engine == engine);
        let record = record.ok_or_else(|| unusable(&format!("`{engine}` is not in it")))?;
        let pages = record.pages.into_iter();
        Ok(Self {
            pages: pages.map(|page| (real_path(&page.path), page)).collect(),
            mended: Vec::new(),
            broken: 0,
            unchanged: 0,
        })
    }

    /// Excuses what `run` has in common with the baseline, and notes the rest.
    pub fn apply(&mut self, run: &mut PageRun) {
        let record = self.pages.get(&real_path(run.page.path()));
        run.was_malformed = record.is_some_and(|record| !record.problems.is_empty());
        let mut earlier: BTreeMap<&str, Vec<Option<&str>>> = BTreeMap::new();
        for example in record.iter().flat_map(|record| &record.examples) {
            let cause = example.failure.as_ref().map(|it| it.cause.as_str());
            earlier.entry(&example.input).or_default().push(cause);
        }
        let repeats = run.page.repeats();
        for outcome in &mut run.outcomes {
            let example = run.page.case(outcome.position);
            let causes = earlier.get(example.input());
            let then = causes.and_then(|causes| causes.get(repeats[outcome.position]));
            outcome.foretold = match (then, &outcome.failure) {
                (Some(Some(then)), Some(now)) => {
                    Some(!now.cause.is_breakdown() || now.cause.word() == *then)
                }
                (Some(None), Some(_)) => Some(false),
                // A new example is judged by its mark.
                (None, Some(_)) => None,
                (_, None) => Some(true),
            };
            match (then, &outcome.failure) {
                (Some(Some(_)), None) => self.mended.push(format!(
                    "{}:{}: {}",
                    run.page.path().display(),
                    example.line(),
                    one_line(example.input())
                )),
                (Some(Some(_)), Some(_)) if outcome.foretold == Some(true) => self.unchanged += 1,
                _ => {}
            }
        }
        self.broken += run.results().filter(|it| !it.2.is_expected()).count();
    }

    /// The new failures have been shown already, with their diffs.
    pub fn changes(&self) -> String {
        let mut text = String::new();
        for example in &self.mended {
            let _ = writeln!(text, "PASSES NOW {}", printable(example));
        }
        let (broken, mended) = (count(self.broken, "new failure"), self.mended.len());
        text + &format!(
            "Against the baseline: {broken}, {mended} fixed, {} still failing\n",
            self.unchanged
        )
    }
}
