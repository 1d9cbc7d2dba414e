//! The report that a person reads: the place, the diff, and the next command to run.

use std::fmt::Write;

use super::diff::{self, Piece};
use super::escape::printable;
use super::{Paint, Report, Totals, count};
use crate::outcome::{Outcome, PageRun, Verdict};
use crate::page::{Example, Kind};

pub(crate) const FIXED: &str = "this known failure passes now, so its mark must go";

pub(crate) fn complaints(run: &PageRun, paint: Paint) -> String {
    let path = printable(&run.page.path().to_string_lossy());
    let mut text = String::new();
    for problem in run.page.problems() {
        let _ = writeln!(
            text,
            "{} {path}:{}: {}",
            paint.red("ERROR"),
            problem.line,
            printable(&problem.text)
        );
    }
    for (example, outcome, verdict) in run.results() {
        let label = match verdict {
            Verdict::Failed => paint.red("FAIL"),
            Verdict::Fixed => paint.green("FIXED"),
            Verdict::Passed | Verdict::Known => continue,
        };
        let turn = match example.known_failure() {
            Some(_) if verdict == Verdict::Failed => ", which its mark does not foretell",
            _ => "",
        };
        let _ = writeln!(
            text,
            "{label} {path}:{}: {}\n{}",
            example.line(),
            headline(outcome) + turn,
            details(example, outcome, paint)
        );
    }
    text
}

/// What is amiss with an example, in one line.
pub(crate) fn headline(outcome: &Outcome) -> String {
    printable(outcome.failure().map_or(FIXED, |failure| {
        failure.text.lines().next().unwrap_or_default()
    }))
}

/// The input, and then the diff or the engine's last words.
pub(crate) fn details(example: &Example, outcome: &Outcome, paint: Paint) -> String {
    let label = match example.kind {
        Kind::Law(_) => "law",
        Kind::Demand => "about",
        Kind::Input | Kind::Test(_) => "input",
    };
    let mut text = field(label, &plain(&example.input));
    if let Some((expected, actual)) = diff::sides(example, outcome) {
        text += &field("expected", &plain(&expected));
        text += &field("actual", &plain(&actual));
        text += &field("diff", &word_diff(&expected, &actual, paint));
    } else if let Some((_, last_words)) = outcome
        .failure()
        .and_then(|failure| failure.text.split_once('\n'))
    {
        text += &field("engine", &plain(last_words));
    }
    if let Some(input) = outcome.failure().and_then(|it| it.counterexample.as_ref()) {
        let input = printable(input).replace('\n', "\n  ");
        let _ = write!(
            text,
            "  The smallest case found, as an example:\n\nIn[1]:= {input}\nOut[1]= True\n"
        );
    }
    text
}

fn plain(text: &str) -> String {
    printable(&diff::shortened(text))
}

fn field(label: &str, text: &str) -> String {
    let text = if text.is_empty() { "(nothing)" } else { text };
    format!("  {label:>8} | {}\n", text.replace('\n', "\n           | "))
}

/// In git's notation: `[-expected-]{+actual+}`.
fn word_diff(expected: &str, actual: &str, paint: Paint) -> String {
    const MOST_PIECES: usize = 80;
    let pieces = diff::pieces(expected, actual);
    let mut text = String::new();
    for piece in pieces.iter().take(MOST_PIECES) {
        match piece {
            Piece::Same(same) => text += &printable(same),
            Piece::Changed { expected, actual } => {
                if !expected.is_empty() {
                    text += &paint.red(&format!("[-{}-]", printable(expected)));
                }
                if !actual.is_empty() {
                    text += &paint.green(&format!("{{+{}+}}", printable(actual)));
                }
            }
        }
    }
    if pieces.len() > MOST_PIECES {
        text + " «and more»"
    } else {
        text
    }
}

pub(crate) fn stale(report: &Report, paint: Paint) -> String {
    let lines = report.stale.iter().map(|stale| {
        let place = printable(&stale.path.to_string_lossy());
        format!(
            "{} {place}:{}: {}\n",
            paint.red("STALE"),
            stale.line,
            stale.text
        )
    });
    lines.collect()
}

pub(crate) fn summary(report: &Report) -> String {
    let totals = Totals::of(&report.runs);
    let mut text = format!(
        "{} on {}: {} passed, {} failed, {} known, {} fixed",
        count(totals.examples, "example"),
        count(totals.pages, "page"),
        totals.passed,
        totals.failed,
        totals.known,
        totals.fixed,
    );
    if totals.malformed > 0 {
        let _ = write!(
            text,
            "; {} not run",
            count(totals.malformed, "malformed page")
        );
    }
    if report.is_interrupted {
        text += "; interrupted before the end";
    }
    if !report.stale.is_empty() {
        let _ = write!(text, "; {} stale", report.stale.len());
    }
    text
}

/// What to type next, for the project whose harness is run by `command`.
pub(crate) fn advice(report: &Report, command: &str) -> String {
    let totals = Totals::of(&report.runs);
    let failed = |is_helped: fn(&Example) -> bool| {
        let results = report.runs.iter().flat_map(PageRun::results);
        results
            .filter(|(example, _, verdict)| *verdict == Verdict::Failed && is_helped(example))
            .count()
    };
    let steps = [
        (totals.failed, " --failed", "runs the failures again"),
        (
            failed(|example| matches!(example.kind, Kind::Input)),
            " --bless PAGE",
            "writes the engine's answers into a page, for review",
        ),
        (
            failed(|example| matches!(example.kind, Kind::Input | Kind::Law(_))) + totals.fixed,
            " --accept",
            "marks today's failures as known, and unmarks what passes",
        ),
        (
            report.stale.len(),
            "",
            "brings the status lines and the index up to date",
        ),
    ];
    let wanted = steps.iter().filter(|(cases, ..)| *cases > 0);
    wanted
        .map(|(_, arguments, effect)| format!("  `{command}{arguments}` {effect}\n"))
        .collect()
}
