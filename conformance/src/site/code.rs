//! Examples as HTML: highlighted, linked, and with expected beside actual where they fail.

use std::fmt::Write;
use std::ops::Range;

use super::Trial;
use super::manual::Links;
use super::typeset::Formulas;
use crate::lexer::{self, Kind};
use crate::outcome::{Outcome, PageRun};
use crate::page::{Example, message_tag};
use crate::report::diff::{self, Piece};
use crate::report::escape::markup;

pub(super) fn highlighted(code: &str, address: impl Fn(&str) -> Option<String>) -> String {
    let token = |token: lexer::Token| {
        let text = markup(token.text);
        let class = match token.kind {
            Kind::Name => {
                return address(token.text).map_or(text.clone(), |link| {
                    format!("<a href=\"{link}\">{text}</a>")
                });
            }
            Kind::String => "string",
            Kind::Comment => "comment",
            Kind::Number => "number",
            Kind::Unclosed | Kind::History | Kind::Space | Kind::Mark => return text,
        };
        format!("<span class=\"{class}\">{text}</span>")
    };
    lexer::tokens(code).map(token).collect()
}

/// The examples of a page, each with its lines.
pub(super) type Examples = Vec<(Range<usize>, String)>;

pub(super) fn examples(
    trials: &[Trial],
    index: usize,
    formulas: &Formulas,
    links: &Links,
) -> Examples {
    let Some(run) = trials[0].runs.get(index) else {
        return Vec::new();
    };
    let description = &links.manual.entries[index].digest.description;
    let with_matrices = description.to_lowercase().contains("matri");
    let written = run.results().take(run.page.examples().len());
    let shown = written.map(|(example, outcome, _)| {
        let html = format!(
            "<div class=\"example\" id=\"line-{}\">{}{}</div>\n",
            example.line(),
            dialogue(example, outcome, formulas.of(example, with_matrices), links),
            side_by_side(trials, index, outcome.position)
        );
        (example.lines(), html)
    });
    shown.collect()
}

fn dialogue(example: &Example, outcome: &Outcome, formula: Option<&str>, links: &Links) -> String {
    let number = example.number.unwrap_or(1);
    let prompted = |prompt: String, class: &str, code: &str| {
        format!(
            "<span class=\"prompt\">{prompt}</span><pre class=\"{class}\">{}</pre>",
            highlighted(code, |name| links.to(name))
        )
    };
    let mut html = if example.is_law() {
        prompted("Law".to_owned(), "law", example.input())
    } else {
        prompted(format!("In[{number}]:="), "input", example.input())
    };
    if let Some(failed) = outcome.failure() {
        let case = failed.counterexample.as_deref();
        html.extend(case.map(|case| prompted("Case".to_owned(), "input", case)));
        return html + &failure(example, outcome);
    }
    if example.is_law() {
        return html + "<small class=\"holds\">True in every generated case that was tried</small>";
    }
    for line in &example.emitted {
        let class = if message_tag(line).is_some() {
            "message"
        } else {
            "printed"
        };
        let _ = write!(html, "<pre class=\"{class}\">{}</pre>", markup(line));
    }
    let result = example.expected();
    html.extend(result.map(|result| prompted(format!("Out[{number}]="), "result", result)));
    html.extend(formula.map(|formula| format!("<div class=\"formula\">{formula}</div>")));
    html
}

/// Why a page is Partial beyond its examples, as for a form that none of them evaluates.
pub(super) fn shortfalls(run: &PageRun) -> String {
    let beyond = run.results().skip(run.page.examples().len());
    let notes = beyond.filter_map(|(demand, outcome, _)| {
        let (what, why) = (markup(demand.input()), markup(&outcome.failure()?.text));
        Some(format!(
            "<p class=\"shortfall\"><code>{what}</code>: {why}</p>\n"
        ))
    });
    notes.collect()
}

/// What each engine made of an example, if there are several.
fn side_by_side(trials: &[Trial], index: usize, position: usize) -> String {
    let cell = |trial: &Trial| {
        let outcome = trial.runs[index].outcomes.get(position)?;
        let (class, sign, text) = match outcome.failure() {
            Some(failure) => ("partial", '✗', outcome.result().unwrap_or(&failure.text)),
            None => ("stable", '✓', outcome.result().unwrap_or_default()),
        };
        Some(format!(
            "<div><small class=\"badge {class}\">{sign} {}</small><pre>{}</pre></div>",
            markup(&trial.engine),
            markup(&diff::shortened(text))
        ))
    };
    if trials.len() < 2 {
        return String::new();
    }
    let cells: String = trials.iter().filter_map(cell).collect();
    format!("<div class=\"engines\">{cells}</div>")
}

fn failure(example: &Example, outcome: &Outcome) -> String {
    let cause = outcome.failure().map_or("", |failure| &failure.text);
    let heading = match example.known_failure() {
        Some(reason) => format!(
            "Known failure: {}",
            if reason.is_empty() { cause } else { reason }
        ),
        None => format!("Failure: {cause}"),
    };
    let (expected, actual) = match diff::sides(example, outcome) {
        Some((expected, actual)) => marked_sides(&expected, &actual),
        None => (markup(example.expected().unwrap_or("Null")), markup(cause)),
    };
    let heading = markup(heading.lines().next().unwrap_or_default());
    format!(
        "<div class=\"failure\"><p>{heading}</p><div><small>Expected</small><pre>{expected}</pre></div>\
         <div><small>Actual</small><pre>{actual}</pre></div></div>"
    )
}

fn marked_sides(expected: &str, actual: &str) -> (String, String) {
    let sides = diff::pieces(expected, actual)
        .into_iter()
        .map(|piece| match piece {
            Piece::Same(text) => (markup(&text), markup(&text)),
            Piece::Changed { expected, actual } => (
                format!("<del>{}</del>", markup(&expected)),
                format!("<ins>{}</ins>", markup(&actual)),
            ),
        });
    sides.unzip()
}
