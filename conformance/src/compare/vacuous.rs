//! An `Out` that would agree with any result.

use crate::calls;
use crate::lexer::{self, Kind};
use crate::protocol::Answer;

/// Other ways to write a value, which do no work that an example could be about.
const NOTATION: [&str; 16] = [
    "Association",
    "Complex",
    "DirectedInfinity",
    "Divide",
    "Exp",
    "List",
    "Minus",
    "Plus",
    "Power",
    "Rational",
    "Rule",
    "RuleDelayed",
    "SeriesData",
    "Sqrt",
    "Subtract",
    "Times",
];

/// Whether nothing but punctuation stands beside the gaps.
pub(super) fn is_only_gaps(expected: &str) -> bool {
    expected.contains("...") && !expected.contains(char::is_alphanumeric)
}

pub(super) fn refers_to_history(expected: &str) -> bool {
    lexer::tokens(expected).any(|token| token.kind == Kind::History)
}

/// Whether `expected` has the right value only because it does the work of `input` again.
pub(super) fn repeats(input: &str, expected: &str, answer: &Answer) -> bool {
    let is_redone = |name: &str| {
        let is_in = |text| lexer::names(text).any(|other| other == name);
        !NOTATION.contains(&name) && is_in(expected) && !is_in(&answer.input_form)
    };
    let last = calls::split(input, ";").pop().unwrap_or_default();
    // An input that is its own value is rightly repeated, however it is laid out.
    let is_copy =
        essence(last).eq(essence(expected)) && essence(last).ne(essence(&answer.input_form));
    is_copy || calls::outermost(input).into_iter().any(is_redone)
}

/// The tokens, without those that only lay an expression out.
fn essence(text: &str) -> impl Iterator<Item = &str> {
    lexer::tokens(text)
        .filter(|token| !matches!(token.kind, Kind::Space | Kind::Comment))
        .map(|token| token.text)
        .filter(|text| !["*", "(", ")"].contains(text))
}
