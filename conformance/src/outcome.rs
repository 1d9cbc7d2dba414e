//! What came of running an example, and of running a page.

use std::time::Duration;

use serde::Serialize;

use crate::page::{Example, Page, Status};
use crate::protocol::Answer;

/// How an example failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Cause {
    /// The result is another value.
    Result,
    /// The result is the same value in another form.
    Form,
    /// The result is right, but the printed lines or messages are not.
    Output,
    /// The engine would not evaluate the input, as for a syntax error.
    Refused,
    /// The engine stopped at one of its own limits, and the page does not say that it would.
    Limit,
    /// The example passed its time limit.
    Timeout,
    /// The example passed its memory limit.
    Memory,
    /// The engine panicked, aborted or exited.
    Crash,
    /// The input calls a function of the language that the engine lacks.
    Missing,
    /// A call came back as it was, where the page has its value.
    Unevaluated,
    /// The result is another expression, but mathematically equal.
    Equivalent,
    /// It would pass whatever the engine did.
    Vacuous,
}

impl Cause {
    /// As the JSON report has it.
    pub(crate) fn word(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    /// Worse than a wrong answer, so a failure that was known without it is new with it.
    pub(crate) fn is_breakdown(self) -> bool {
        !self.namings().is_empty()
    }

    /// Whether the reason of a known failure owns up to this cause, if it has to.
    fn is_admitted_by(self, reason: &str) -> bool {
        let reason = format!(" {}", reason.to_lowercase());
        let is_named = |naming: &&str| reason.contains(&format!(" {naming}"));
        !self.is_breakdown() || self.namings().iter().any(is_named)
    }

    fn namings(self) -> &'static [&'static str] {
        match self {
            Self::Refused => &["refused", "syntax error"],
            Self::Timeout => &["timeout", "times out", "hang"],
            Self::Memory => &["memory"],
            Self::Crash => &["crash", "panic"],
            _ => &[],
        }
    }
}

/// An example's failure.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Failure {
    /// Its kind.
    pub cause: Cause,
    /// What happened, for a person.
    pub text: String,
    /// The functions that the engine lacks, or left unevaluated.
    pub(crate) blockers: Vec<String>,
    /// For a law, the smallest input found that does not give `True`.
    pub(crate) counterexample: Option<String>,
}

impl Failure {
    pub(crate) fn new(cause: Cause, text: impl Into<String>) -> Self {
        Self {
            cause,
            text: text.into(),
            blockers: Vec::new(),
            counterexample: None,
        }
    }
}

/// An outcome held against the example's known-failure mark.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Verdict {
    /// It passes, and has no mark.
    Passed,
    /// It fails, and has no mark.
    Failed,
    /// It fails, as its mark says.
    Known,
    /// It passes, so its mark must go.
    Fixed,
}

impl Verdict {
    /// Whether the page foretold this.
    pub fn is_expected(self) -> bool {
        matches!(self, Self::Passed | Self::Known)
    }
}

/// What came of one example.
#[derive(Clone, Debug)]
pub struct Outcome {
    /// The example's position in its page.
    pub(crate) position: usize,
    pub(crate) answer: Option<Answer>,
    pub(crate) failure: Option<Failure>,
    /// It passes only because the whole run compares by value.
    pub(crate) excused: bool,
    /// Whether a baseline foretells this. If it has anything to say, the mark has not.
    pub(crate) foretold: Option<bool>,
    pub(crate) time: Duration,
}

impl Outcome {
    pub(crate) fn new(position: usize) -> Self {
        Self {
            position,
            answer: None,
            failure: None,
            excused: false,
            foretold: None,
            time: Duration::ZERO,
        }
    }

    /// Why the example failed, if it did.
    pub fn failure(&self) -> Option<&Failure> {
        self.failure.as_ref()
    }

    /// The result in the display form, if there was one.
    pub fn result(&self) -> Option<&str> {
        self.answer.as_ref().map(|answer| answer.display.as_str())
    }
}

/// A page with the outcomes of its examples.
#[derive(Debug)]
pub struct PageRun {
    pub(crate) page: Page,
    pub(crate) outcomes: Vec<Outcome>,
    /// The page's marks speak of another engine than the one that ran it.
    pub(crate) foreign: bool,
    /// A baseline has the page as malformed, so that is no news.
    pub(crate) was_malformed: bool,
}

impl PageRun {
    /// The page that was run.
    pub fn page(&self) -> &Page {
        &self.page
    }

    /// The examples that were run, in the page's order.
    pub fn results(&self) -> impl Iterator<Item = (&Example, &Outcome, Verdict)> {
        self.outcomes.iter().map(|outcome| {
            let example = self.page.case(outcome.position);
            let verdict = match (&outcome.failure, outcome.foretold, example.known_failure()) {
                (Some(_), Some(true), _) => Verdict::Known,
                (Some(failure), None, Some(reason))
                    if self.foreign || failure.cause.is_admitted_by(reason) =>
                {
                    Verdict::Known
                }
                (Some(_), ..) => Verdict::Failed,
                (None, None, Some(_)) if !self.foreign && !outcome.excused => Verdict::Fixed,
                (None, ..) => Verdict::Passed,
            };
            (example, outcome, verdict)
        })
    }

    /// Whether the page is well formed, and every outcome is the one that it foretells.
    pub fn is_as_expected(&self) -> bool {
        !self.is_newly_malformed() && self.results().all(|(.., verdict)| verdict.is_expected())
    }

    /// A diff for each outcome that is not the expected one, and each problem of a malformed page.
    pub fn complaints(&self) -> String {
        crate::report::console::complaints(self, crate::report::Paint::PLAIN)
    }

    /// What the page lacks is no fault of another engine.
    pub(crate) fn make_foreign(&mut self) {
        self.foreign = true;
        self.outcomes.truncate(self.page.examples().len());
    }

    pub(crate) fn is_newly_malformed(&self) -> bool {
        !self.page.problems().is_empty() && !self.was_malformed
    }

    pub(crate) fn status(&self) -> Status {
        let passed = self
            .outcomes
            .iter()
            .filter(|outcome| outcome.failure.is_none())
            .count();
        Status {
            passed,
            total: self.outcomes.len(),
        }
    }

    /// Whether every example was run, so that the status speaks for the page.
    pub(crate) fn is_complete(&self) -> bool {
        self.page.problems().is_empty() && self.outcomes.len() >= self.page.examples().len()
    }
}
