//! Expected against actual, word by word.

use std::time::Duration;

use similar::{DiffTag, TextDiff};

use crate::compare;
use crate::lexer::{self, Kind};
use crate::outcome::{Cause, Outcome};
use crate::page::Example;

/// What is shown of a text that is too long to read, in characters.
const SHOWN: usize = 2000;
/// What is kept of a long agreeing stretch, on each side.
const CONTEXT: usize = 60;

/// A stretch of a diff.
pub(crate) enum Piece {
    Same(String),
    Changed { expected: String, actual: String },
}

/// The expected and the actual text of a failed example that has an answer.
pub(crate) fn sides(example: &Example, outcome: &Outcome) -> Option<(String, String)> {
    let answer = outcome.answer.as_ref()?;
    if example.is_law() {
        return Some(("True".to_owned(), answer.display.clone()));
    }
    let mut expected: Vec<String> = example
        .emitted
        .iter()
        .map(|line| compare::unwrapped(line))
        .collect();
    // A line that counts as the same is shown as the same.
    let mut stated = example.emitted.iter().zip(&expected).peekable();
    let mut actual: Vec<String> = (answer.emitted.iter())
        .map(|line| {
            stated
                .next_if(|(stated, _)| compare::same_line(stated, line, example.options))
                .map_or(line, |(_, shown)| shown)
                .clone()
        })
        .collect();
    if outcome.failure.as_ref()?.cause != Cause::Output {
        expected.push(
            example
                .expected()
                .map_or_else(|| "Null".to_owned(), compare::unwrapped),
        );
        actual.push(compare::shown(example, answer).unwrap_or("Null").to_owned());
    }
    Some((expected.join("\n"), actual.join("\n")))
}

pub(crate) fn pieces(expected: &str, actual: &str) -> Vec<Piece> {
    let (old, new) = (words(expected), words(actual));
    let diff = TextDiff::configure()
        .timeout(Duration::from_secs(1))
        .diff_slices(&old, &new);
    let mut pieces = Vec::new();
    for (tag, old_range, new_range) in diff.ops().iter().map(similar::DiffOp::as_tag_tuple) {
        let (expected, actual) = (old[old_range].concat(), new[new_range].concat());
        pieces.push(match tag {
            DiffTag::Equal => Piece::Same(abridged(&expected, 2 * CONTEXT)),
            _ => Piece::Changed {
                expected: shortened(&expected),
                actual: shortened(&actual),
            },
        });
    }
    pieces
}

fn words(text: &str) -> Vec<&str> {
    let is_prose = |kind| matches!(kind, Kind::String | Kind::Comment | Kind::Unclosed);
    let parts = lexer::tokens(text).flat_map(|token| {
        token
            .text
            .split_inclusive(move |c| is_prose(token.kind) && c == ' ')
    });
    parts.collect()
}

pub(crate) fn shortened(text: &str) -> String {
    abridged(text, SHOWN)
}

/// The two ends of `text`, if it has many more than `kept` characters.
fn abridged(text: &str, kept: usize) -> String {
    let length = text.chars().count();
    if length <= 2 * kept {
        return text.to_owned();
    }
    let start: String = text.chars().take(kept / 2).collect();
    let end: String = text.chars().skip(length - kept / 2).collect();
    format!("{start} «{} characters» {end}", length - kept)
}
