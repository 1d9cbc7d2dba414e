//! Moving elements about: reversal, rotation and transposition.

use ferberite_core::arguments::messages::POSITIVE_LENGTHS;
use ferberite_core::arguments::{argument, each, need, nonatomic};
use ferberite_core::eval::{Attempt, Builtin, Call, Failure, Outcome, Session};
use ferberite_core::expr::Expr;
use ferberite_core::structure::array;
use ferberite_core::structure::elements::{elements, select, with_elements};

use super::allowed_heads::{ALLOWED_HEADS, Rows, as_lists, shaped_as};
use crate::sym;

ferberite_core::symbols! { Cycles }

const ROTATION: (&str, &str) = (
    "rspec",
    "The shift `1` is not an integer or a list of integers.",
);

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Reverse")
        .function(1, 2, reverse)
        .messages(&[POSITIVE_LENGTHS]),
    Builtin::new("RotateLeft")
        .function(1, 2, |session, call| rotate(session, call, 1))
        .messages(&[ROTATION]),
    Builtin::new("RotateRight")
        .function(1, 2, |session, call| rotate(session, call, -1))
        .messages(&[ROTATION]),
    Builtin::new("Transpose")
        .vectorised(super::packed::transpose)
        .typed(1, 2, transpose)
        .options(&[ALLOWED_HEADS])
        .messages(&[
            ("nmtx", "`1` is not a list of rows of equal length."),
            (
                "perm",
                "`1` is not a valid permutation of the levels of `2`.",
            ),
        ]),
];

/// Reorders the first `levels` levels. `source` maps a level, a length and a new index to the old index.
fn permute(
    expr: &Expr,
    level: usize,
    levels: usize,
    source: &impl Fn(usize, usize, usize) -> usize,
) -> Expr {
    if expr.is_atom() || level == levels {
        return expr.clone();
    }
    let length = expr.length();
    let moved = select(expr, (0..length).map(|index| source(level, length, index)));
    if level + 1 == levels {
        return moved;
    }
    with_elements(
        &moved,
        elements(&moved)
            .iter()
            .map(|row| row.descend(|| permute(row, level + 1, levels, source))),
    )
}

fn reverse(session: &mut Session, call: &Expr) -> Outcome {
    let expr = need!(nonatomic(session, call, 0));
    let levels = match call.length() {
        1 => vec![0],
        _ => need!(argument(session, call, 1, "ilsmp", |spec| each(
            spec,
            |level| level.as_usize()?.checked_sub(1)
        ))),
    };
    let source = |level, length, index| {
        if levels.contains(&level) {
            length - 1 - index
        } else {
            index
        }
    };
    Ok(Some(permute(
        expr,
        0,
        levels.iter().max().map_or(0, |deepest| deepest + 1),
        &source,
    )))
}

fn rotate(session: &mut Session, call: &Expr, direction: i128) -> Outcome {
    let expr = need!(nonatomic(session, call, 0));
    let spec = call.part(1).unwrap_or(Expr::ONE);
    let Some(shifts) = each(&spec, Expr::as_i64) else {
        return session.reject(call, "rspec", &[spec]);
    };
    let source = |level: usize, length: usize, index: usize| {
        (index as i128 + direction * i128::from(shifts[level])).rem_euclid(length as i128) as usize
    };
    Ok(Some(permute(expr, 0, shifts.len(), &source)))
}

fn transpose(call: &mut Call) -> Attempt {
    let (expr, spec) = (&call.args[0], call.args.get(1));
    let failure = || match spec {
        Some(spec) => Failure::message("perm", [spec.clone(), expr.clone()]),
        None => Failure::message("nmtx", [expr.clone()]),
    };
    let targets = |rank| spec.map_or(Some(vec![1, 0]), |spec| level_targets(spec, rank));
    if let Some(rows) = Rows::read(call)? {
        let models = rows.models(expr, spec.map_or(2, |_| usize::MAX))?;
        let targets = targets(models.len()).ok_or_else(failure)?;
        let models = models.get(..targets.len()).ok_or_else(failure)?;
        let lists = as_lists(expr, models).ok_or_else(failure)?;
        let source = |level| targets.iter().position(|&target| target == level);
        let moved: Vec<Expr> = (0..)
            .map_while(source)
            .map(|level| models[level].clone())
            .collect();
        let transposed = array::transpose(&lists, &targets)?.ok_or_else(failure)?;
        return Ok(shaped_as(&transposed, &moved));
    }
    if !expr.has_head(sym::List) && array::dimensions(expr, 2).len() < 2 {
        return Err(Failure::Unknown);
    }
    if spec.is_none() && !expr.parts().any(|row| row.head() == expr.head()) {
        return Ok(expr.clone());
    }
    let rank = spec.map_or(2, |_| array::dimensions(expr, usize::MAX).len());
    array::transpose(expr, &targets(rank).ok_or_else(failure)?)?.ok_or_else(failure)
}

/// Where each level goes, counted from zero.
fn level_targets(spec: &Expr, rank: usize) -> Option<Vec<usize>> {
    let level = |level: &Expr| {
        level
            .as_usize()?
            .checked_sub(1)
            .filter(|&level| level < rank)
    };
    if let Some([first, second]) = spec.as_call(sym::TwoWayRule) {
        let mut targets: Vec<usize> = (0..rank).collect();
        targets.swap(level(first)?, level(second)?);
        return Some(targets);
    }
    if let Some([cycles]) = spec.as_call(Cycles) {
        let mut targets: Vec<usize> = (0..rank).collect();
        for cycle in cycles.as_list()? {
            let cycle = each(cycle, level)?;
            for (&from, &to) in cycle.iter().zip(cycle.iter().cycle().skip(1)) {
                targets[from] = to;
            }
        }
        return Some(targets);
    }
    match spec.as_i64() {
        Some(shift) => Some(
            (0..rank)
                .map(|level| (level + shift.rem_euclid(rank as i64) as usize) % rank)
                .collect(),
        ),
        None => spec.as_list()?.iter().map(level).collect(),
    }
}
