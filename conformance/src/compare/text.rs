//! Matching what a page shows against what an engine wrote.

use regex::Regex;
use similar::{Algorithm, capture_diff_slices};

use crate::lexer::{self, Kind};
use crate::page::tidy;

/// Whether `actual` is `expected`, whose line breaks may stand for a space or for nothing.
pub(super) fn matches(expected: &str, actual: &str, ellipsis: bool) -> bool {
    if expected == actual {
        return true;
    }
    let (expected, actual) = (plain(expected), plain(actual));
    if ellipsis && expected.contains("...") {
        return matches_with_gaps(&expected, &actual);
    }
    let rest = pieces(&expected).try_fold(actual.as_str(), |rest, piece| {
        rest.trim_start().strip_prefix(piece)
    });
    rest.is_some_and(str::is_empty)
}

fn matches_with_gaps(expected: &str, actual: &str) -> bool {
    let piece = |piece: &str| {
        piece
            .split("...")
            .map(regex::escape)
            .collect::<Vec<_>>()
            .join(".*")
    };
    let pattern = pieces(expected)
        .map(piece)
        .collect::<Vec<_>>()
        .join("[ \n]*");
    Regex::new(&format!("(?s)^{pattern}$")).is_ok_and(|pattern| pattern.is_match(actual))
}

/// `actual`, with `...` wherever `stated` has one. `None` if the gaps have no place in it.
pub(crate) fn with_gaps_of(stated: &str, actual: &str) -> Option<String> {
    let stated = unwrapped(stated);
    let between = stated
        .split("...")
        .map(|text| lexer::tokens(text).map(|token| token.text));
    let old: Vec<&str> = between
        .flat_map(|tokens| ["..."].into_iter().chain(tokens))
        .skip(1)
        .collect();
    let new: Vec<&str> = lexer::tokens(actual).map(|token| token.text).collect();
    let changes = capture_diff_slices(Algorithm::Myers, &old, &new);
    let parts = changes.iter().map(|change| {
        if old[change.old_range()].contains(&"...") {
            "...".to_owned()
        } else {
            new[change.new_range()].concat()
        }
    });
    let mended: String = parts.collect();
    (matches(&mended, actual, true) && !super::vacuous::is_only_gaps(&mended)).then_some(mended)
}

/// A wrapped text's lines, without the backslash that may break a long number.
fn pieces(expected: &str) -> impl Iterator<Item = &str> {
    expected
        .split_inclusive('\n')
        .map(|line| line.strip_suffix("\\\n").unwrap_or(line).trim())
}

/// A page's odd spaces are read as plain ones, so an engine's must be too.
fn plain(text: &str) -> String {
    let lines: Vec<String> = text
        .lines()
        .map(|line| tidy(line).replace('\t', " "))
        .collect();
    lines.join("\n").trim().to_owned()
}

/// `text` on one line, as an expression to evaluate or to show beside another.
pub(crate) fn unwrapped(text: &str) -> String {
    let text = text.split("\\\n").map(str::trim_start).collect::<String>();
    let joined = lexer::tokens(&text).map(|token| match token.kind {
        Kind::Space if token.text.contains('\n') => " ",
        _ => token.text,
    });
    joined.collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_wrapping_is_ignored() {
        assert!(matches("a +\n   b", "a + b", false));
        assert!(matches("f[\n a]", "f[a]", false));
        assert!(matches("123\\\n  456", "123456", false));
        assert!(!matches("a+b", "a + b", false));
        assert!(!matches("a +\n b", "a + b + c", false));
    }

    #[test]
    fn dots_are_a_gap_only_on_request() {
        assert!(matches("{..., 3}", "{0.25, 3}", true));
        assert!(!matches("{..., 3}", "{0.25, 4}", true));
        assert!(!matches("{..., 3}", "{0.25, 3}", false));
    }
}
