//! Cutting strings at the matches of a pattern.

use ferberite_core::eval::{Builtin, Eval, Outcome, Session};
use ferberite_core::expr::Expr;

use super::arguments::{NOT_A_COUNT, NOT_STRINGS, of_each_string, reject, reserve_strings};
use super::pattern::{Anchors, Match, Search};
use super::searching::{CASE, limit, with_matches};
use crate::sym;

ferberite_core::symbols! { MetaCharacters }

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("StringReplace")
        .function(2, 3, string_replace)
        .operator_form(0)
        .options(&[CASE, (MetaCharacters, "None")])
        .messages(&[
            NOT_STRINGS,
            NOT_A_COUNT,
            ("srep", "`1` is not a valid string replacement rule."),
        ]),
    Builtin::new("StringDelete")
        .function(2, 2, rejoin)
        .operator_form(0)
        .options(&[CASE])
        .messages(&[NOT_STRINGS]),
    Builtin::new("StringSplit")
        .function(1, 3, string_split)
        .options(&[CASE])
        .messages(&[NOT_STRINGS, NOT_A_COUNT]),
    Builtin::new("StringTrim")
        .function(1, 2, string_trim)
        .options(&[CASE])
        .messages(&[NOT_STRINGS]),
];

/// The texts between the matches, with the value of each rule in its place.
fn pieces(text: &str, matches: Vec<Match>) -> Eval<Vec<Expr>> {
    reserve_strings(matches.len())?;
    let (mut pieces, mut copied) = (Vec::new(), 0);
    for Match { range, value } in matches {
        pieces.push(Expr::string(&text[copied..range.start]));
        pieces.extend(value);
        copied = range.end;
    }
    pieces.push(Expr::string(&text[copied..]));
    Ok(pieces)
}

fn rejoin(session: &mut Session, call: &Expr) -> Outcome {
    with_matches(session, call, |text, matches| {
        Ok(Expr::from_vec(
            sym::StringExpression,
            pieces(text, matches)?,
        ))
    })
}

fn string_replace(session: &mut Session, call: &Expr) -> Outcome {
    // Older programs give it. No character is special here, which is what both values ask for.
    let special = session.option(call, MetaCharacters)?;
    if !special.is(sym::None) && !special.is(sym::Automatic) {
        return session.reject(call, "optvg", &[MetaCharacters.into(), special]);
    }
    match call.args()[1]
        .operands(sym::List)
        .iter()
        .find(|rule| rule.as_rule().is_none())
    {
        Some(other) => session.reject(call, "srep", std::slice::from_ref(other)),
        None => rejoin(session, call),
    }
}

/// The search for the second argument, or for white space if there is none.
fn separators(session: &mut Session, call: &Expr) -> Eval<Option<Search>> {
    let pattern = session
        .positional(call)
        .get(1)
        .cloned()
        .unwrap_or(sym::Whitespace.into());
    Search::new(session, call, &pattern)
}

fn string_split(session: &mut Session, call: &Expr) -> Outcome {
    let args = session.positional(call);
    let Some(most) = limit(args).filter(|&most| most > 0) else {
        return reject(session, call, NOT_A_COUNT, 2);
    };
    let Some(mut search) = separators(session, call)? else {
        return Ok(None);
    };
    search.limit = most - 1;
    of_each_string(session, call, |session, text| {
        let pieces = pieces(text, search.find(session, text)?)?;
        let is_kept = |piece: &Expr| args.len() == 3 || piece.as_str() != Some("");
        let end = pieces.iter().rposition(is_kept).map_or(0, |last| last + 1);
        Ok(Some(Expr::list(
            pieces
                .into_iter()
                .take(end)
                .skip_while(|piece| !is_kept(piece)),
        )))
    })
}

fn string_trim(session: &mut Session, call: &Expr) -> Outcome {
    let Some(mut search) = separators(session, call)? else {
        return Ok(None);
    };
    search.limit = 1;
    of_each_string(session, call, |session, text| {
        search.anchors = Anchors {
            start: true,
            end: false,
        };
        let text = &text[search
            .find(session, text)?
            .pop()
            .map_or(0, |found| found.range.end)..];
        search.anchors = Anchors {
            start: false,
            end: true,
        };
        let end = search
            .find(session, text)?
            .pop()
            .map_or(text.len(), |found| found.range.start);
        Ok(Some(Expr::string(&text[..end])))
    })
}
