//! How the pages stand, on one engine or on several side by side.

use std::fmt::Write;

use super::Trial;
use super::manual::Links;
use crate::outcome::PageRun;
use crate::page::Status;
use crate::report::escape::markup;

pub(super) fn badge(status: Status) -> String {
    format!(
        "<span class=\"badge {}\">{} {status}</span>",
        status.word().to_lowercase(),
        status.word()
    )
}

/// The status of a page on each engine. A guide without examples has none.
pub(super) fn badges(trials: &[Trial], index: usize) -> String {
    let badge = |trial: &Trial| {
        let badge = badge(trial.runs.get(index)?.status());
        Some(match trials {
            [_] => badge,
            _ => format!("<small>{} {badge}</small>", markup(&trial.engine)),
        })
    };
    trials.iter().filter_map(badge).collect()
}

pub(super) fn sentence(trial: &Trial) -> String {
    let statuses = trial.runs.iter().map(PageRun::status);
    format!(
        "Every example here is run as a test. {}/{} pages are Stable, and {} examples pass.",
        statuses.clone().filter(|status| status.is_stable()).count(),
        trial.runs.len(),
        statuses.sum::<Status>()
    )
}

pub(super) fn body(trials: &[Trial], links: &Links) -> String {
    let subjects = &links.manual.subjects;
    let mut html = format!("<h1>Status</h1>\n<p>{}</p>\n", sentence(&trials[0]));
    if trials.len() > 1 {
        html +=
            "<p>An engine that is run as a command is judged by the values of its results.</p>\n";
    }
    let by_subject = subjects.iter().map(|subject| {
        let members: Vec<usize> = subject.members().collect();
        row(&links.titled(subject.guide), &members, trials)
    });
    let all: Vec<usize> = (0..trials[0].runs.len()).collect();
    let rows = by_subject.collect::<String>() + &row("All", &all, trials);
    html += &table("Subject", trials, &rows);
    let is_partial = |&index: &usize| {
        let mut runs = trials.iter().filter_map(|trial| trial.runs.get(index));
        runs.any(|run| !run.status().is_stable())
    };
    let partial = subjects.iter().flat_map(|subject| subject.members());
    let rows: String = partial
        .filter(is_partial)
        .map(|index| row(&links.titled(index), &[index], trials))
        .collect();
    if !rows.is_empty() {
        html += "<h2>Partial pages</h2>\n";
        html += &table("Page", trials, &rows);
    }
    html
}

fn table(label: &str, trials: &[Trial], rows: &str) -> String {
    let heading = |trial: &Trial| format!("<th>{}</th>", markup(&trial.engine));
    let headings: String = trials.iter().map(heading).collect();
    format!("<table class=\"status\">\n<tr><th>{label}</th>{headings}</tr>\n{rows}</table>\n")
}

/// How many examples of `pages` pass on each engine.
fn row(label: &str, pages: &[usize], trials: &[Trial]) -> String {
    let mut html = format!("<tr><td>{label}</td>");
    for trial in trials {
        let runs = pages.iter().filter_map(|&index| trial.runs.get(index));
        let status: Status = runs.map(PageRun::status).sum();
        let percent = 100 * status.passed / status.total.max(1);
        let _ = write!(
            html,
            "<td>{status}<div class=\"bar\"><div style=\"width: {percent}%\"></div></div></td>"
        );
    }
    html + "</tr>\n"
}
