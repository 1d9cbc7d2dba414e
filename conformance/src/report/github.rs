//! Annotations and a job summary for GitHub Actions.

use std::fmt::Write;
use std::hash::{BuildHasher, RandomState};
use std::path::Path;

use super::console::{details, headline, summary};
use super::escape::{markdown, workflow_data, workflow_property};
use super::{Paint, Report, one_line};

/// GitHub shows no more errors than this for a step, and drops the rest without a word.
const MOST_ANNOTATIONS: usize = 10;
/// A summary may have 1 MiB.
const MOST_BYTES: usize = 900_000;

struct Finding<'a> {
    path: &'a Path,
    line: usize,
    title: String,
    input: String,
    details: String,
}

fn findings(report: &Report) -> Vec<Finding<'_>> {
    let brief = |path, line, text: &str| Finding {
        path,
        line,
        title: text.to_owned(),
        input: String::new(),
        details: text.to_owned(),
    };
    let mut findings = Vec::new();
    for run in report.runs.iter().filter(|run| !run.is_as_expected()) {
        let path = run.page.path();
        findings.extend(
            run.page
                .problems()
                .iter()
                .map(|problem| brief(path, problem.line, &problem.text)),
        );
        for (example, outcome, _) in run.results().filter(|(.., verdict)| !verdict.is_expected()) {
            let details = details(example, outcome, Paint::PLAIN);
            findings.push(Finding {
                path,
                line: example.line(),
                title: headline(outcome),
                input: one_line(&example.input),
                details,
            });
        }
    }
    findings.extend(
        report
            .stale
            .iter()
            .map(|stale| brief(&stale.path, stale.line, &stale.text)),
    );
    findings
}

pub(crate) fn annotations(reports: &[Report]) -> String {
    let annotation = |finding: &Finding| {
        let (file, title) = (
            workflow_property(&finding.path.to_string_lossy()),
            workflow_property(&finding.title),
        );
        format!(
            "::error file={file},line={},title={title}::{}\n",
            finding.line,
            workflow_data(finding.details.trim_end())
        )
    };
    let all: Vec<Finding> = reports.iter().flat_map(findings).collect();
    let mut text: String = all.iter().take(MOST_ANNOTATIONS).map(annotation).collect();
    if all.len() > MOST_ANNOTATIONS {
        let rest = all.len() - MOST_ANNOTATIONS;
        let _ = writeln!(
            text,
            "::notice::GitHub shows only {MOST_ANNOTATIONS} annotations a step. The other {rest} are in the job summary."
        );
    }
    text
}

/// Keeps the runner from obeying a workflow command that a page has put into `text`.
pub(crate) fn inert(text: &str) -> String {
    let secret = RandomState::new().hash_one(text);
    format!("::stop-commands::{secret:016x}\n{text}::{secret:016x}::\n")
}

pub(crate) fn job_summary(reports: &[Report]) -> String {
    let room = MOST_BYTES / reports.len().max(1);
    reports.iter().map(|report| section(report, room)).collect()
}

fn section(report: &Report, room: usize) -> String {
    let mut text = format!(
        "## Conformance of {}\n\n{}\n\n",
        markdown(&report.engine),
        summary(report)
    );
    let findings = findings(report);
    if findings.len() > MOST_ANNOTATIONS {
        let _ = writeln!(
            text,
            "GitHub shows only {MOST_ANNOTATIONS} annotations a step, so look here for the rest.\n"
        );
    }
    if !findings.is_empty() {
        text += "| Place | Finding | Input |\n|---|---|---|\n";
    }
    for (done, finding) in findings.iter().enumerate() {
        if text.len() > room {
            let _ = writeln!(text, "\nThe log has {} more.", findings.len() - done);
            break;
        }
        let _ = writeln!(
            text,
            "| {}:{} | {} | {} |",
            markdown(&finding.path.to_string_lossy()),
            finding.line,
            markdown(&finding.title),
            markdown(&finding.input)
        );
    }
    text + "\n"
}
