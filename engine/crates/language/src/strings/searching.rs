//! Finding string patterns.

use ferberite_core::eval::{Builtin, Eval, Outcome, Session};
use ferberite_core::expr::{Expr, Symbol};
use ferberite_kernel::guard;

use super::arguments::{NOT_A_COUNT, NOT_STRINGS, of_each_string, reject, reserve_strings};
use super::pattern::{Anchors, Match, Search};
use crate::sym;

pub const CASE: (Symbol, &str) = (sym::IgnoreCase, "False");

pub static BUILTINS: &[Builtin] = &[
    predicate("StringMatchQ"),
    predicate("StringContainsQ"),
    predicate("StringFreeQ"),
    predicate("StringStartsQ"),
    predicate("StringEndsQ"),
    Builtin::new("StringCases")
        .function(2, 3, string_cases)
        .operator_form(0)
        .options(&[CASE, (sym::Overlaps, "False")])
        .messages(&[NOT_STRINGS, NOT_A_COUNT]),
    Builtin::new("StringCount")
        .function(2, 2, |session, call| {
            with_matches(session, call, |_, matches| Ok(matches.len().into()))
        })
        .options(&[CASE, (sym::Overlaps, "False")])
        .messages(&[NOT_STRINGS]),
    Builtin::new("StringPosition")
        .function(2, 3, string_position)
        .operator_form(0)
        .options(&[CASE, (sym::Overlaps, "True")])
        .messages(&[NOT_STRINGS, NOT_A_COUNT]),
];

const fn predicate(name: &str) -> Builtin {
    Builtin::new(name)
        .function(2, 2, has_match)
        .operator_form(0)
        .options(&[CASE])
        .messages(&[NOT_STRINGS])
}

/// The count that a third argument gives, which is unlimited by default. `None` if it is no count.
pub fn limit(args: &[Expr]) -> Option<usize> {
    args.get(2)
        .filter(|limit| !limit.is_infinity() && !limit.is(sym::All))
        .map_or(Some(usize::MAX), Expr::as_usize)
}

/// Builds a result from the matches in each string, for a call `f[strings, patterns, limit]`.
pub fn with_matches(
    session: &mut Session,
    call: &Expr,
    result: impl Fn(&str, Vec<Match>) -> Eval<Expr>,
) -> Outcome {
    let args = session.positional(call);
    let Some(limit) = limit(args) else {
        return reject(session, call, NOT_A_COUNT, 2);
    };
    let Some(mut search) = Search::new(session, call, &args[1])? else {
        return Ok(None);
    };
    search.limit = limit;
    of_each_string(session, call, |session, text| {
        result(text, search.find(session, text)?).map(Some)
    })
}

fn has_match(session: &mut Session, call: &Expr) -> Outcome {
    let is_whole = call.has_head(sym::StringMatchQ);
    let pattern = &call.args()[1];
    let pattern = pattern
        .as_str()
        .filter(|_| is_whole)
        .map_or_else(|| pattern.clone(), wildcard_pattern);
    let Some(mut search) = Search::new(session, call, &pattern)? else {
        return Ok(None);
    };
    search.limit = 1;
    search.anchors = Anchors {
        start: is_whole || call.has_head(sym::StringStartsQ),
        end: is_whole || call.has_head(sym::StringEndsQ),
    };
    of_each_string(session, call, |session, text| {
        Ok(Some(
            (search.find(session, text)?.is_empty() == call.has_head(sym::StringFreeQ)).into(),
        ))
    })
}

/// The pattern for a string in which `*` and `@` are wildcards, unless a backslash stands before them.
fn wildcard_pattern(text: &str) -> Expr {
    let mut characters = text.chars().peekable();
    let pieces = std::iter::from_fn(|| {
        Some(match characters.next()? {
            '*' => Expr::call(sym::BlankNullSequence, []),
            '@' => Expr::call(sym::RegularExpression, [Expr::string(r"\P{Lu}+")]),
            '\\' => Expr::string(
                characters
                    .next_if(|next| matches!(next, '*' | '@'))
                    .unwrap_or('\\'),
            ),
            other => Expr::string(other),
        })
    });
    Expr::call(sym::StringExpression, pieces)
}

fn string_cases(session: &mut Session, call: &Expr) -> Outcome {
    with_matches(session, call, |text, matches| {
        reserve_strings(matches.len())?;
        guard::reserve(matches.iter().map(|found| found.range.len() as u64).sum())?;
        Ok(Expr::list(matches.into_iter().map(|found| {
            found
                .value
                .unwrap_or_else(|| Expr::string(&text[found.range]))
        })))
    })
}

fn string_position(session: &mut Session, call: &Expr) -> Outcome {
    with_matches(session, call, |text, matches| {
        let offsets: Vec<usize> = text.char_indices().map(|(offset, _)| offset).collect();
        let count_before = |end: usize| offsets.partition_point(|&offset| offset < end);
        let ends = |Match { range, .. }| {
            Expr::list([
                (count_before(range.start) + 1).into(),
                count_before(range.end).into(),
            ])
        };
        Ok(Expr::list(matches.into_iter().map(ends)))
    })
}
