//! Finds the calls in a text by its brackets alone, so that it works for any engine.

use std::ops::Range;

use crate::lexer::{self, Kind, Token};

/// `name[arguments]`, as it is written.
#[derive(Clone, Debug)]
pub(crate) struct Call<'a> {
    pub name: &'a str,
    /// From the name to the closing bracket.
    pub range: Range<usize>,
    /// What stands between the brackets.
    pub inside: &'a str,
}

impl<'a> Call<'a> {
    pub fn arguments(&self) -> Vec<&'a str> {
        split(self.inside, ",")
    }
}

/// A token with its offset, and the number of brackets around it. A bracket is outside itself.
pub(crate) struct Placed<'a> {
    pub token: Token<'a>,
    pub start: usize,
    pub depth: usize,
}

pub(crate) fn placed(text: &str) -> impl Iterator<Item = Placed<'_>> {
    let (mut next, mut open) = (0, 0_usize);
    lexer::tokens(text).map(move |token| {
        let (start, rest) = (next, &text[next..]);
        next += token.text.len();
        let is_one_of = |brackets: [&str; 5]| {
            token.kind == Kind::Mark && brackets.iter().any(|bracket| rest.starts_with(bracket))
        };
        open = open.saturating_sub(is_one_of(["]", ")", "}", "⟧", "|>"]).into());
        let depth = open;
        open += usize::from(is_one_of(["[", "(", "{", "⟦", "<|"]));
        Placed {
            token,
            start,
            depth,
        }
    })
}

/// Every call whose head is a name, in the order in which they start.
pub(crate) fn all(text: &str) -> Vec<Call<'_>> {
    let (mut calls, mut open, mut name) = (Vec::new(), Vec::new(), None);
    for Placed { token, start, .. } in placed(text) {
        match (token.kind, token.text) {
            (Kind::Space | Kind::Comment, _) => continue,
            (Kind::Mark, "[") => {
                open.push((name.filter(|_| !text[start..].starts_with("[[")), start + 1))
            }
            (Kind::Mark, "]") => {
                if let Some((Some((name, first)), inside)) = open.pop() {
                    calls.push(Call {
                        name,
                        range: first..start + 1,
                        inside: &text[inside..start],
                    });
                }
            }
            _ => {}
        }
        name = (token.kind == Kind::Name).then_some((token.text, start));
    }
    calls.sort_by_key(|call| call.range.start);
    calls
}

/// The call that `text` starts with, and the rest of `text`.
pub(crate) fn leading(text: &str) -> Option<(Call<'_>, &str)> {
    let first = all(text).into_iter().next()?;
    let rest = text[first.range.end..].trim();
    is_blank(&text[..first.range.start]).then_some((first, rest))
}

/// The call that is all of `text`.
pub(crate) fn whole(text: &str) -> Option<Call<'_>> {
    let (call, rest) = leading(text)?;
    is_blank(rest).then_some(call)
}

/// The elements, if all of `text` is a list.
pub(crate) fn elements(text: &str) -> Option<Vec<&str>> {
    let text = text.trim();
    if let Some(inside) = text.strip_prefix('{').and_then(|it| it.strip_suffix('}')) {
        let outside = placed(text).filter(|placed| placed.depth == 0);
        return (outside.count() == 2).then(|| split(inside, ","));
    }
    whole(text)
        .filter(|call| call.name == "List")
        .map(|call| call.arguments())
}

/// Splits at each `separator` that is in no bracket. Blank text has no parts.
pub(crate) fn split<'a>(text: &'a str, separator: &str) -> Vec<&'a str> {
    let (mut parts, mut done) = (Vec::new(), 0);
    for placed in placed(text) {
        if placed.depth == 0
            && placed.token.kind == Kind::Mark
            && placed.start >= done
            && text[placed.start..].starts_with(separator)
        {
            parts.push(text[done..placed.start].trim());
            done = placed.start + separator.len();
        }
    }
    if !is_blank(text) {
        parts.push(text[done..].trim());
    }
    parts
}

/// The two sides, if `text` is a rule.
pub(crate) fn rule(text: &str) -> Option<(&str, &str)> {
    let written = ["->", ":>", "→"].into_iter().find_map(|arrow| {
        let parts = split(text, arrow);
        let (_, right) = text
            .trim()
            .strip_prefix(parts.first()?)?
            .split_once(arrow)?;
        (parts.len() > 1).then(|| (parts[0], right.trim()))
    });
    written.or_else(|| {
        let call = whole(text).filter(|call| matches!(call.name, "Rule" | "RuleDelayed"))?;
        let [left, right] = call.arguments().try_into().ok()?;
        Some((left, right))
    })
}

/// Whether `text` has nothing but space and comments.
pub(crate) fn is_blank(text: &str) -> bool {
    lexer::tokens(text).all(|token| matches!(token.kind, Kind::Space | Kind::Comment))
}

/// The functions that an input applies last: that of its last statement or, if that is a list,
/// those of the elements.
pub(crate) fn outermost(input: &str) -> Vec<&str> {
    let last = split(input, ";").pop().unwrap_or_default();
    let parts = elements(last).unwrap_or_else(|| vec![last]);
    parts.into_iter().filter_map(applied_last).collect()
}

fn applied_last(text: &str) -> Option<&str> {
    let written_apart = match (split(text, "//").as_slice(), split(text, "@").as_slice()) {
        ([_, .., after], _) => Some(*after),
        (_, [before, _, ..]) => Some(*before),
        _ => None,
    };
    written_apart
        .filter(|name| lexer::is_name(name))
        .or_else(|| Some(whole(text)?.name))
}

/// Whether `text` has a call of `name`.
pub(crate) fn has(text: &str, name: &str) -> bool {
    text.contains(name) && all(text).iter().any(|call| call.name == name)
}

/// Functions that give their own call back when they find no answer, and that others then treat as
/// if it were one: `D` undoes an `Integrate` that has done nothing.
pub(crate) const SOLVERS: [&str; 30] = [
    "DSolve",
    "DSolveValue",
    "Eliminate",
    "FindInstance",
    "FindRoot",
    "FourierTransform",
    "GeneratingFunction",
    "Integrate",
    "InverseFourierTransform",
    "InverseLaplaceTransform",
    "InverseZTransform",
    "LaplaceTransform",
    "Limit",
    "LinearSolve",
    "NDSolve",
    "NIntegrate",
    "NSolve",
    "NSum",
    "Product",
    "RSolve",
    "RSolveValue",
    "Reduce",
    "Residue",
    "Series",
    "SeriesCoefficient",
    "Solve",
    "SolveAlways",
    "SolveValues",
    "Sum",
    "ZTransform",
];

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn strings_comments_and_parts_are_no_calls() {
        let calls = all(r#"f[g [1, <|a -> 1, b -> 2|>], "h[", m[[1]]] (* k[] *)"#);
        let found: Vec<_> = calls
            .iter()
            .map(|call| (call.name, call.arguments().len()))
            .collect();
        assert_eq!(found, [("f", 3), ("g", 2)]);
    }

    #[test]
    fn lists_and_rules_in_either_form() {
        assert_eq!(elements("{a, {b, c}}"), Some(vec!["a", "{b, c}"]));
        assert_eq!(elements("List[]"), Some(vec![]));
        assert_eq!(elements("{a} + {b}"), None);
        assert_eq!(rule("f[a -> b] :> c"), Some(("f[a -> b]", "c")));
        assert_eq!(rule("Rule[a, b]"), Some(("a", "b")));
        assert_eq!(rule("{a -> b}"), None);
    }

    #[test]
    fn the_functions_applied_last() {
        assert_eq!(
            outermost("a = f[1]; {g[h[a]], a // k, l@m[1], 2}"),
            ["g", "k", "l"]
        );
        assert!(outermost("f[1];").is_empty() && outermost("f[1] + g[1]").is_empty());
    }
}
