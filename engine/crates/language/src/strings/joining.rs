//! Longer strings from shorter ones.

use ferberite_core::eval::{Attributes, Builtin, Eval, MANY, Outcome, Session};
use ferberite_core::expr::{Expr, deep};
use ferberite_core::structure::span::index_at;
use ferberite_core::syntax::Form;

use super::arguments::{
    NOT_A_COUNT, NOT_A_STRING, NOT_STRINGS, append, cycled, of_each_string, reject,
};
use crate::sym;

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("StringJoin")
        .attributes(Attributes::FLAT.union(Attributes::ONE_IDENTITY))
        .function(0, MANY, string_join)
        .messages(&[NOT_A_STRING]),
    Builtin::new("StringRiffle")
        .function(1, MANY, string_riffle)
        .messages(&[
            ("list", "The first argument of `1` must be a list."),
            (
                "string",
                "Argument `1` of `2` must be a string or a list of three strings.",
            ),
        ]),
    Builtin::new("StringRepeat")
        .function(2, 3, string_repeat)
        .messages(&[NOT_A_STRING, NOT_A_COUNT]),
    Builtin::new("StringInsert")
        .function(3, 3, string_insert)
        .messages(&[
            NOT_STRINGS,
            NOT_A_STRING,
            ("ins", "Cannot insert at position `1` in \"`2`\"."),
        ]),
    Builtin::new("StringPadLeft")
        .function(1, 3, string_pad)
        .messages(&[NOT_STRINGS, NOT_A_COUNT, NOT_A_STRING]),
    Builtin::new("StringPadRight")
        .function(1, 3, string_pad)
        .messages(&[NOT_STRINGS, NOT_A_COUNT, NOT_A_STRING]),
];

fn string_join(session: &mut Session, call: &Expr) -> Outcome {
    // A string that is far longer than the rest is likely to grow again, so the rest is joined to it where it lies.
    const LONG: usize = 1024;
    let size = |argument: &Expr| argument.as_str().map_or(0, str::len);
    let total: usize = call.args().iter().map(size).sum();
    let is_bulk = |argument: &Expr| size(argument) > LONG.max(total - total / 8);
    let (mut joined, mut bulk) = (String::new(), None);
    for (index, argument) in call.args().iter().enumerate() {
        if is_bulk(argument) {
            bulk = Some((argument, joined.len()));
            continue;
        }
        let mut pending = vec![argument];
        while let Some(piece) = pending.pop() {
            session.tick()?;
            match (piece.as_str(), piece.as_list()) {
                (Some(text), _) => append(&mut joined, text)?,
                (_, Some(pieces)) => pending.extend(pieces.iter().rev()),
                _ => return reject(session, call, NOT_A_STRING, index),
            }
        }
    }
    let Some((bulk, place)) = bulk else {
        return Ok(Some(Expr::string(joined)));
    };
    ferberite_kernel::guard::reserve((size(bulk) + joined.len()) as u64 / 2 * 3)?;
    Ok(bulk.string_between(&joined[..place], &joined[place..]))
}

/// What stands before, between and after the elements of one level.
type Separator<'a> = [&'a str; 3];

fn separator(given: &Expr) -> Option<Separator<'_>> {
    match given.as_list() {
        Some([left, middle, right]) => Some([left.as_str()?, middle.as_str()?, right.as_str()?]),
        _ => Some(["", given.as_str()?, ""]),
    }
}

fn string_riffle(session: &mut Session, call: &Expr) -> Outcome {
    let (list, given) = (&call.args()[0], &call.args()[1..]);
    if !list.has_head(sym::List) {
        return session.reject(call, "list", std::slice::from_ref(call));
    }
    if let Some(index) = given.iter().position(|given| separator(given).is_none()) {
        return reject(session, call, NOT_A_STRING, index + 1);
    }
    let mut separators: Vec<Separator> = given.iter().filter_map(separator).collect();
    // The levels without a separator get a space, then one line end more for each level further out.
    let levels = if given.is_empty() {
        list_depth(list)
    } else {
        0
    };
    let line_ends = "\n".repeat(levels);
    separators.extend((0..levels).rev().map(|height| {
        [
            "",
            if height == 0 {
                " "
            } else {
                &line_ends[..height]
            },
            "",
        ]
    }));
    let mut text = String::new();
    riffle(session, list, &separators, &mut text)?;
    Ok(Some(Expr::string(text)))
}

/// How many levels consist of lists alone.
fn list_depth(expr: &Expr) -> usize {
    expr.as_list().map_or(0, |items| {
        1 + deep(|| items.iter().map(list_depth).min().unwrap_or(0))
    })
}

fn riffle(
    session: &mut Session,
    expr: &Expr,
    separators: &[Separator],
    text: &mut String,
) -> Eval<()> {
    session.tick()?;
    let (Some(items), [[left, middle, right], inner @ ..]) = (expr.as_list(), separators) else {
        return append(text, &session.display(expr, Form::Text)?);
    };
    append(text, left)?;
    for (index, item) in items.iter().enumerate() {
        append(text, if index > 0 { middle } else { "" })?;
        deep(|| riffle(session, item, inner, text))?;
    }
    append(text, right)
}

fn string_repeat(session: &mut Session, call: &Expr) -> Outcome {
    let args = call.args();
    let Some(text) = args[0].as_str() else {
        return reject(session, call, NOT_A_STRING, 0);
    };
    let Some(times) = args[1].as_usize() else {
        return reject(session, call, NOT_A_COUNT, 1);
    };
    let Some(most) = args.get(2).map_or(Some(usize::MAX), Expr::as_usize) else {
        return reject(session, call, NOT_A_COUNT, 2);
    };
    let count = text
        .chars()
        .count()
        .saturating_mul(times)
        .min(most)
        .min(usize::MAX - 1);
    Ok(Some(Expr::string(cycled(text, count)?)))
}

fn string_insert(session: &mut Session, call: &Expr) -> Outcome {
    let [_, addition, positions] = call.args() else {
        return Ok(None);
    };
    let Some(addition) = addition.as_str() else {
        return reject(session, call, NOT_A_STRING, 1);
    };
    of_each_string(session, call, |session, text| {
        let gaps: Vec<usize> = text
            .char_indices()
            .map(|(offset, _)| offset)
            .chain([text.len()])
            .collect();
        let mut offsets = Vec::new();
        for position in positions.operands(sym::List) {
            match position
                .as_i64()
                .and_then(|position| index_at(position, gaps.len()))
            {
                Some(index) => offsets.push(gaps[index]),
                None => {
                    return session.reject(call, "ins", &[position.clone(), Expr::string(text)]);
                }
            }
        }
        offsets.sort_unstable();
        let (mut result, mut copied) = (String::new(), 0);
        for offset in offsets {
            append(&mut result, &text[copied..offset])?;
            append(&mut result, addition)?;
            copied = offset;
        }
        Ok(Some(Expr::string(result + &text[copied..])))
    })
}

fn string_pad(session: &mut Session, call: &Expr) -> Outcome {
    let args = call.args();
    let longest = || {
        args[0]
            .operands(sym::List)
            .iter()
            .filter_map(Expr::as_str)
            .map(|text| text.chars().count())
            .max()
    };
    let Some(width) = args
        .get(1)
        .map_or_else(|| longest().or(Some(0)), Expr::as_usize)
    else {
        return reject(session, call, NOT_A_COUNT, 1);
    };
    let Some(padding) = args
        .get(2)
        .map_or(Some(" "), Expr::as_str)
        .filter(|padding| !padding.is_empty())
    else {
        return reject(session, call, NOT_A_STRING, 2);
    };
    let on_left = call.has_head(sym::StringPadLeft);
    let mirrored = |text: &str| {
        if on_left {
            text.chars().rev().collect()
        } else {
            text.to_owned()
        }
    };
    of_each_string(session, call, |_, text| {
        // The text lies over a background of padding that starts at the same end.
        let text = mirrored(text);
        let background = cycled(&mirrored(padding), width)?;
        let padded: String = text
            .chars()
            .chain(background.chars().skip(text.chars().count()))
            .take(width)
            .collect();
        Ok(Some(Expr::string(mirrored(&padded))))
    })
}
