//! Reading parts: by position, from either end, and in runs.

use ferberite_core::arguments::messages::SEQUENCE;
use ferberite_core::arguments::{argument, fitting, need, nonatomic, sequence};
use ferberite_core::eval::{Attributes, Builtin, MANY, Outcome, Session};
use ferberite_core::expr::Expr;
use ferberite_core::structure::elements::{element, elements, select, with_elements};
use ferberite_core::structure::span::Span;

use crate::places::{part, position};

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("List").attributes(Attributes::LOCKED),
    Builtin::new("Span"),
    Builtin::new("UpTo"),
    Builtin::new("Length").function(1, 1, |_, call| Ok(Some(call.args()[0].length().into()))),
    Builtin::new("Part")
        .attributes(Attributes::N_HOLD_REST)
        .function(1, MANY, part),
    Builtin::new("Extract")
        .attributes(Attributes::N_HOLD_REST)
        .function(2, 3, extract)
        .operator_form(0),
    Builtin::new("First")
        .hold_rest()
        .function(1, 2, |session, call| end(session, call, 0, "nofirst"))
        .messages(&[("nofirst", "`1` has no first element.")]),
    Builtin::new("Last")
        .hold_rest()
        .function(1, 2, |session, call| {
            end(
                session,
                call,
                call.args()[0].length().saturating_sub(1),
                "nolast",
            )
        })
        .messages(&[("nolast", "`1` has no last element.")]),
    Builtin::new("Rest")
        .function(1, 1, |session, call| {
            all_but_one(session, call, 1, "norest")
        })
        .messages(&[("norest", "`1` has no first element to drop.")]),
    Builtin::new("Most")
        .function(1, 1, |session, call| {
            all_but_one(session, call, 0, "nomost")
        })
        .messages(&[("nomost", "`1` has no last element to drop.")]),
    Builtin::new("Take")
        .attributes(Attributes::N_HOLD_REST)
        .function(1, MANY, |session, call| {
            cut_levels(session, call, Cut::Take)
        })
        .messages(&[SEQUENCE]),
    Builtin::new("Drop")
        .attributes(Attributes::N_HOLD_REST)
        .function(1, MANY, |session, call| {
            cut_levels(session, call, Cut::Drop)
        })
        .messages(&[
            SEQUENCE,
            (
                "drop",
                "Positions `1` to `2` are not there to drop from `3`.",
            ),
        ]),
    Builtin::new("TakeDrop")
        .function(2, 2, take_drop)
        .messages(&[SEQUENCE]),
    Builtin::new("TakeList")
        .function(2, 2, take_list)
        .messages(&[SEQUENCE]),
];

fn read_part(session: &mut Session, call: &Expr, indices: &[Expr]) -> Option<Expr> {
    let caller = call.head_symbol()?;
    part::part(&call.args()[0], indices)
        .map_err(|error| error.report(session, caller, call))
        .ok()
}

fn part(session: &mut Session, call: &Expr) -> Outcome {
    Ok(read_part(session, call, &call.args()[1..]))
}

fn extract(session: &mut Session, call: &Expr) -> Outcome {
    let (spec, wrapper) = (&call.args()[1], call.args().get(2));
    let mut parts = Vec::new();
    for position in position::positions(spec) {
        let part = need!(read_part(session, call, position));
        parts.push(
            wrapper
                .iter()
                .fold(part, |part, &wrapper| Expr::call(wrapper, [part])),
        );
    }
    Ok(if position::is_position_list(spec) {
        Some(Expr::list(parts))
    } else {
        parts.pop()
    })
}

fn end(session: &mut Session, call: &Expr, index: usize, empty_tag: &str) -> Outcome {
    if let Some(found) = element(&call.args()[0], index).or_else(|| call.part(1)) {
        return Ok(Some(found));
    }
    need!(nonatomic(session, call, 0));
    session.reject(call, empty_tag, call.args())
}

fn all_but_one(session: &mut Session, call: &Expr, start: usize, empty_tag: &str) -> Outcome {
    let expr = need!(nonatomic(session, call, 0));
    match expr.length().checked_sub(1) {
        Some(kept) => {
            let range = start..start + kept;
            Ok(Some(
                expr.long_sublist(range.clone())
                    .unwrap_or_else(|| select(expr, range)),
            ))
        }
        None => session.reject(call, empty_tag, call.args()),
    }
}

#[derive(Clone, Copy)]
enum Cut {
    Take,
    Drop,
}

fn cut_levels(session: &mut Session, call: &Expr, cut: Cut) -> Outcome {
    let spans: Vec<Span> = need!(
        (1..call.length())
            .map(|index| sequence(session, call, index))
            .collect()
    );
    if !spans.is_empty() {
        need!(nonatomic(session, call, 0));
    }
    Ok(cut_below(session, call, &call.args()[0], &spans, cut))
}

fn cut_below(
    session: &mut Session,
    call: &Expr,
    expr: &Expr,
    spans: &[Span],
    cut: Cut,
) -> Option<Expr> {
    let Some((&span, inner)) = spans.split_first() else {
        return Some(expr.clone());
    };
    let length = expr.length();
    let consecutive = span.range(length).and_then(|range| match cut {
        Cut::Take => Some(range),
        Cut::Drop if range.start == 0 => Some(range.end..length),
        Cut::Drop => (range.end == length).then_some(0..range.start),
    });
    let kept = match cut {
        _ if let Some(kept) = consecutive.and_then(|range| expr.long_sublist(range)) => kept,
        Cut::Take => select(expr, fitting(session, call, "take", span, expr)?),
        Cut::Drop => without(expr, &fitting(session, call, "drop", span, expr)?),
    };
    if inner.is_empty() {
        return Some(kept);
    }
    let rows: Option<Vec<Expr>> = elements(&kept)
        .iter()
        .map(|row| row.descend(|| cut_below(session, call, row, inner, cut)))
        .collect();
    Some(with_elements(&kept, rows?))
}

fn without(expr: &Expr, dropped: &[usize]) -> Expr {
    let mut kept = vec![true; expr.length()];
    dropped.iter().for_each(|&index| kept[index] = false);
    select(expr, (0..kept.len()).filter(|&index| kept[index]))
}

fn take_drop(session: &mut Session, call: &Expr) -> Outcome {
    let (expr, span) = (&call.args()[0], need!(sequence(session, call, 1)));
    let indices = need!(fitting(session, call, "take", span, expr));
    Ok(Some(Expr::list([
        select(expr, indices.iter().copied()),
        without(expr, &indices),
    ])))
}

fn take_list(session: &mut Session, call: &Expr) -> Outcome {
    let read = |specs: &Expr| {
        specs
            .as_list()?
            .iter()
            .map(Span::parse_sequence)
            .collect::<Option<Vec<_>>>()
    };
    let spans = need!(argument(session, call, 1, "seqs", read));
    let expr = need!(nonatomic(session, call, 0));
    // In reverse, so that a leading run comes off the end.
    let mut remaining: Vec<usize> = (0..expr.length()).rev().collect();
    let mut pieces = Vec::new();
    for span in spans {
        session.tick()?;
        let length = remaining.len();
        let Some(indices) = span.indices(length) else {
            let [first, last] = span.ends();
            return session.reject(
                call,
                "take",
                &[first, last, select(expr, remaining.into_iter().rev())],
            );
        };
        let places: Vec<usize> = indices.map(|index| length - 1 - index).collect();
        pieces.push(select(expr, places.iter().map(|&place| remaining[place])));
        let lowest = places.iter().copied().min().unwrap_or(length);
        places
            .iter()
            .for_each(|&place| remaining[place] = usize::MAX);
        let affected = remaining.split_off(lowest);
        remaining.extend(affected.into_iter().filter(|&index| index != usize::MAX));
    }
    Ok(Some(Expr::list(pieces)))
}
