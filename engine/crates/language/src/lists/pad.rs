//! Padding and reshaping arrays to given dimensions.

use ferberite_core::arguments::messages::{INTEGERS, LENGTHS};
use ferberite_core::arguments::{self, argument, each, need, per_level, unkeyed};
use ferberite_core::eval::{Builtin, Outcome, Session};
use ferberite_core::expr::{Expr, deep};
use ferberite_core::structure::array;

use crate::sym;

const TOO_DEEP: (&str, &str) = (
    "level",
    "The padding specification `1` involves more levels than `2` has.",
);

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("PadLeft")
        .function(1, 4, |session, call| pad(session, call, true))
        .messages(&[INTEGERS, TOO_DEEP]),
    Builtin::new("PadRight")
        .function(1, 4, |session, call| pad(session, call, false))
        .messages(&[INTEGERS, TOO_DEEP]),
    Builtin::new("ArrayReshape")
        .function(2, 3, reshape)
        .messages(&[LENGTHS]),
];

/// The padding of one level.
struct Frame {
    length: usize,
    on_left: bool,
    margin: i64,
}

fn pad(session: &mut Session, call: &Expr, on_left: bool) -> Outcome {
    let (expr, args) = (need!(unkeyed(session, call, 0)), call.args());
    let lengths = match args.get(1) {
        Some(spec) if !spec.is(sym::Automatic) => {
            need!(argument(session, call, 1, "ilsm", |spec| each(
                spec,
                Expr::as_i64
            )))
        }
        _ => enclosing_lengths(expr),
    };
    let margins = match args.len() {
        4 => need!(argument(session, call, 3, "ilsm", |spec| per_level(
            spec,
            lengths.len(),
            |margin| i32::try_from(margin.as_i64()?).ok()
        ))),
        _ => vec![0; lengths.len()],
    };
    let frame = |(&length, margin): (&i64, i32)| Frame {
        length: length.unsigned_abs() as usize,
        on_left: on_left == (length >= 0),
        margin: margin.into(),
    };
    let frames: Vec<Frame> = lengths.iter().zip(margins).map(frame).collect();
    array::checked_size(&frames.iter().map(|frame| frame.length).collect::<Vec<_>>())?;
    match padded(
        expr.head(),
        Some(expr),
        &frames,
        args.get(2).unwrap_or(&Expr::ZERO),
    ) {
        None => session.reject(
            call,
            "level",
            &[Expr::list(lengths.into_iter().map(Expr::int)), expr.clone()],
        ),
        padded => Ok(padded),
    }
}

/// The greatest length at each level on which everything has the head of `expr`.
fn enclosing_lengths(expr: &Expr) -> Vec<i64> {
    let (mut lengths, mut rows) = (Vec::new(), vec![expr]);
    while let Some(longest) = rows.iter().map(|row| row.length()).max()
        && rows
            .iter()
            .all(|row| !row.is_atom() && row.head() == expr.head())
    {
        lengths.push(longest as i64);
        rows = rows.iter().flat_map(|row| row.args()).collect();
    }
    lengths
}

/// `None` if `row` has fewer levels than there are frames.
fn padded(head: &Expr, row: Option<&Expr>, frames: &[Frame], padding: &Expr) -> Option<Expr> {
    let Some((frame, inner)) = frames.split_first() else {
        return Some(row.unwrap_or(padding).clone());
    };
    if row.is_some_and(Expr::is_atom) {
        return None;
    }
    let items = row.map_or(&[][..], Expr::args);
    let (length, count) = (frame.length as i64, items.len() as i64);
    // The padding repeats from the end at which the items are anchored.
    let (start, anchor) = if frame.on_left {
        (length - frame.margin - count, length - frame.margin)
    } else {
        (frame.margin, frame.margin)
    };
    let repeats_here = padding.has_head(sym::List) && array::nesting(padding) > inner.len();
    let part = |place: i64| {
        let item = usize::try_from(place - start)
            .ok()
            .and_then(|index| items.get(index));
        let padding = if repeats_here {
            array::cyclic(padding, place - anchor)
        } else {
            padding
        };
        deep(|| padded(head, item, inner, padding))
    };
    Some(Expr::from_vec(
        head,
        (0..length).map(part).collect::<Option<_>>()?,
    ))
}

fn reshape(session: &mut Session, call: &Expr) -> Outcome {
    need!(arguments::list(session, call, 0));
    let dimensions = need!(arguments::lengths(session, call, 1));
    let entries = array::flatten(&call.args()[0], &sym::List.into(), usize::MAX)?;
    let padding = call.part(2).unwrap_or(Expr::ZERO);
    let mut entries = entries
        .iter()
        .chain(padding.operands(sym::List).iter().cycle());
    Ok(Some(array::tabulate(&dimensions, |_| {
        entries.next().unwrap_or(&padding).clone()
    })?))
}
