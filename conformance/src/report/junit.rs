//! The JUnit XML report: a suite for each page, and a case for each example.

use std::collections::HashMap;
use std::fmt::Write;
use std::path::Path;

use super::console::{details, headline};
use super::escape::markup;
use super::{Paint, Report, one_line};
use crate::outcome::{PageRun, Verdict};
use crate::page::{Example, Kind};

/// How every report starts.
pub(crate) const START: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites ";

#[derive(Clone, Copy, PartialEq)]
enum Mark {
    Failure,
    Error,
    Skipped,
}

struct Case {
    name: String,
    line: usize,
    seconds: f64,
    /// With a message and the details.
    finding: Option<(Mark, String, String)>,
}

pub(crate) fn text(reports: &[Report]) -> String {
    let mut suites = Vec::new();
    for report in reports {
        let prefix = if reports.len() > 1 {
            format!("{}: ", report.engine)
        } else {
            String::new()
        };
        suites.extend(
            report
                .runs
                .iter()
                .map(|run| (prefix.clone(), run.page.path(), cases(run))),
        );
        if report.is_interrupted {
            let case = lone_case("run", 1, Mark::Error, "the run was interrupted");
            suites.push((prefix.clone(), Path::new("."), vec![case]));
        }
        for stale in &report.stale {
            let case = lone_case("status", stale.line, Mark::Failure, &stale.text);
            match suites.iter_mut().rfind(|(_, path, _)| *path == stale.path) {
                Some((.., cases)) => cases.push(case),
                None => suites.push((prefix.clone(), &stale.path, vec![case])),
            }
        }
    }
    let all = counts(suites.iter().flat_map(|(.., cases)| cases));
    let mut xml = format!("{START}name=\"conformance\" {all}>\n");
    for (prefix, path, cases) in &suites {
        let file = markup(&path.to_string_lossy());
        let suite = markup(prefix) + &file;
        let _ = writeln!(
            xml,
            "  <testsuite name=\"{suite}\" {}>",
            counts(cases.iter())
        );
        cases
            .iter()
            .for_each(|case| xml += &case.element(&suite, &file));
        xml += "  </testsuite>\n";
    }
    xml + "</testsuites>\n"
}

fn lone_case(kind: &str, line: usize, mark: Mark, text: &str) -> Case {
    Case {
        name: kind.to_owned(),
        line,
        seconds: 0.0,
        finding: Some((mark, text.to_owned(), String::new())),
    }
}

/// CI follows a case by its name, so the name has no line number in it.
fn name(example: &Example) -> String {
    match &example.kind {
        Kind::Test(test) if let Some(id) = &test.id => id.clone(),
        _ => one_line(&example.input),
    }
}

/// A name that comes again gets a number.
fn distinct(names: impl Iterator<Item = String>) -> Vec<String> {
    let mut seen: HashMap<String, usize> = HashMap::new();
    let numbered = names.map(|name| {
        match seen
            .entry(name.clone())
            .and_modify(|it| *it += 1)
            .or_insert(1)
        {
            1 => name,
            count => format!("{name} ({count})"),
        }
    });
    numbered.collect()
}

fn cases(run: &PageRun) -> Vec<Case> {
    let problems = run.page.problems().iter();
    let mark = if run.was_malformed {
        Mark::Skipped
    } else {
        Mark::Error
    };
    let problems = distinct(problems.clone().map(|_| "malformed".to_owned()))
        .into_iter()
        .zip(problems)
        .map(|(name, problem)| lone_case(&name, problem.line, mark, &problem.text));
    let names = distinct(run.page.cases().map(name));
    let examples = run.results().map(|(example, outcome, verdict)| {
        let mark = match verdict {
            Verdict::Passed => None,
            Verdict::Known => Some(Mark::Skipped),
            Verdict::Failed | Verdict::Fixed => Some(Mark::Failure),
        };
        Case {
            name: names[outcome.position].clone(),
            line: example.line(),
            seconds: outcome.time.as_secs_f64(),
            finding: mark.map(|mark| {
                (
                    mark,
                    headline(outcome),
                    details(example, outcome, Paint::PLAIN),
                )
            }),
        }
    });
    problems.chain(examples).collect()
}

fn counts<'a>(cases: impl Iterator<Item = &'a Case> + Clone) -> String {
    let marked = |mark| {
        cases
            .clone()
            .filter(|case| {
                case.finding
                    .as_ref()
                    .is_some_and(|finding| finding.0 == mark)
            })
            .count()
    };
    format!(
        "tests=\"{}\" failures=\"{}\" errors=\"{}\" skipped=\"{}\" time=\"{:.3}\"",
        cases.clone().count(),
        marked(Mark::Failure),
        marked(Mark::Error),
        marked(Mark::Skipped),
        cases.clone().fold(0.0, |sum, case| sum + case.seconds),
    )
}

impl Case {
    fn element(&self, suite: &str, file: &str) -> String {
        let Self { line, seconds, .. } = self;
        let name = markup(&self.name);
        let start = format!(
            "    <testcase classname=\"{suite}\" name=\"{name}\" file=\"{file}\" line=\"{line}\" time=\"{seconds:.3}\""
        );
        let Some((mark, message, details)) = &self.finding else {
            return start + "/>\n";
        };
        let tag = match mark {
            Mark::Failure => "failure",
            Mark::Error => "error",
            Mark::Skipped => "skipped",
        };
        format!(
            "{start}>\n      <{tag} message=\"{}\">{}</{tag}>\n    </testcase>\n",
            markup(message),
            markup(details)
        )
    }
}
