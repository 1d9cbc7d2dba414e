//! The JSON report. Its fields are a released interface: add to them, but change none without a
//! new `version`.

use std::path::Path;

use serde::{Serialize, Serializer};

use super::{Report, Stale, Totals};
use crate::outcome::{Cause, Outcome, PageRun, Verdict};
use crate::page::{Example, Problem};

/// How every report starts.
pub(crate) const START: &str = "{\n  \"version\": ";

#[derive(Serialize)]
struct Document<'a> {
    version: u32,
    engines: Vec<EngineRecord<'a>>,
}

#[derive(Serialize)]
struct EngineRecord<'a> {
    engine: &'a str,
    totals: Totals,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    interrupted: bool,
    stale: &'a [Stale],
    pages: Vec<PageRecord<'a>>,
}

#[derive(Serialize)]
struct PageRecord<'a> {
    #[serde(serialize_with = "lossy_path")]
    path: &'a Path,
    status: Option<&'static str>,
    problems: Vec<ProblemRecord<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    warnings: Vec<ProblemRecord<'a>>,
    examples: Vec<ExampleRecord<'a>>,
}

#[derive(Serialize)]
struct ProblemRecord<'a> {
    line: usize,
    text: &'a str,
}

#[derive(Serialize)]
struct ExampleRecord<'a> {
    line: usize,
    input: &'a str,
    verdict: Verdict,
    expected: Side<'a>,
    actual: Option<Side<'a>>,
    failure: Option<FailureRecord<'a>>,
    known_failure: Option<&'a str>,
    seconds: f64,
}

#[derive(Serialize)]
struct Side<'a> {
    output: &'a [String],
    result: Option<&'a str>,
}

#[derive(Serialize)]
struct FailureRecord<'a> {
    cause: Cause,
    text: &'a str,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    functions: &'a [String],
    #[serde(skip_serializing_if = "Option::is_none")]
    counterexample: Option<&'a str>,
}

pub(super) fn lossy_path<S: Serializer>(path: &Path, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(&path.to_string_lossy())
}

pub(crate) fn text(reports: &[Report]) -> String {
    let engines = reports.iter().map(|report| EngineRecord {
        engine: &report.engine,
        totals: Totals::of(&report.runs),
        interrupted: report.is_interrupted,
        stale: &report.stale,
        pages: report.runs.iter().map(page).collect(),
    });
    let document = Document {
        version: 1,
        engines: engines.collect(),
    };
    serde_json::to_string_pretty(&document).expect("a report is plain data") + "\n"
}

fn problem(problem: &Problem) -> ProblemRecord<'_> {
    ProblemRecord {
        line: problem.line,
        text: &problem.text,
    }
}

fn page(run: &PageRun) -> PageRecord<'_> {
    PageRecord {
        path: run.page.path(),
        status: run.is_complete().then(|| run.status().word()),
        problems: run.page.problems().iter().map(problem).collect(),
        warnings: run.page.warnings.iter().map(problem).collect(),
        examples: run.results().map(example).collect(),
    }
}

fn example<'a>(
    (example, outcome, verdict): (&'a Example, &'a Outcome, Verdict),
) -> ExampleRecord<'a> {
    ExampleRecord {
        line: example.line(),
        input: example.input(),
        verdict,
        expected: Side {
            output: &example.emitted,
            result: example.expected(),
        },
        actual: outcome.answer.as_ref().map(|answer| Side {
            output: &answer.emitted,
            result: Some(&answer.display),
        }),
        failure: outcome.failure().map(|failure| FailureRecord {
            cause: failure.cause,
            text: &failure.text,
            functions: &failure.blockers,
            counterexample: failure.counterexample.as_deref(),
        }),
        known_failure: example.known_failure(),
        seconds: outcome.time.as_secs_f64(),
    }
}
