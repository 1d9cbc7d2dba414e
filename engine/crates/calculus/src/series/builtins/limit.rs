//! `Limit` and its directions.

use ferberite_core::eval::{Builtin, Outcome, Session};
use ferberite_core::expr::Expr;
use ferberite_core::numeric::{self, is_numeric};
use ferberite_kernel::number::Precision;

use super::expansion::threaded;
use super::specification::{ASSUMPTIONS, NOT_A_VARIABLE, frame, knowledge};
use crate::series::expander::Knowledge;
use crate::series::frame::Frame;
use crate::series::hook::optional;
use crate::series::limit::{joint_limit, limit};
use crate::sym;

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Limit").function(2, 2, evaluate_limit).options(&[ASSUMPTIONS, (sym::Direction, "Reals")]).messages(&[
        NOT_A_VARIABLE,
        ("lim", "`1` is not of the form x -> x0, a list of such rules, or {x, y} -> {x0, y0}."),
        ("ldir", "The direction `1` is not \"FromAbove\", \"FromBelow\", \"TwoSided\", Reals, Complexes or a number other than zero."),
    ]),
    Builtin::new("Direction"),
];

fn evaluate_limit(session: &mut Session, call: &Expr) -> Outcome {
    let [function, specification] = session.positional(call) else {
        return Ok(None);
    };
    let knowledge = knowledge(session, call)?;
    let direction = session.option(call, sym::Direction)?;
    let rules = specification.operands(sym::List);
    // Cancellation must be exact, so inexact numbers are taken as the fractions that they stand for.
    let precision = numeric::precision(function).min(numeric::precision(specification));
    let exact = |session: &mut Session, expr: &Expr| match precision {
        Precision::Exact => Ok(expr.clone()),
        _ => session.call(sym::Rationalize, [expr.clone(), Expr::ZERO]),
    };
    let mut result = exact(session, function)?;
    for (position, rule) in rules.iter().enumerate().rev() {
        let direction = direction
            .as_list()
            .filter(|list| list.len() == rules.len())
            .map_or(&direction, |list| &list[position]);
        let rule = exact(session, rule)?;
        let Some(next) = apply_rule(session, call, &result, &rule, direction, &knowledge)? else {
            return Ok(None);
        };
        result = session.evaluate(&next)?;
    }
    Ok(Some(match precision {
        Precision::Exact => result,
        Precision::Machine => Expr::call(sym::N, [result]),
        digits => Expr::call(sym::N, [result, Expr::real(digits.digits())]),
    }))
}

fn apply_rule(
    session: &mut Session,
    call: &Expr,
    function: &Expr,
    rule: &Expr,
    direction: &Expr,
    knowledge: &Knowledge,
) -> Outcome {
    let pairs = rule
        .as_rule()
        .map(|(variables, points)| (variables.operands(sym::List), points.operands(sym::List)));
    let Some((variables, points)) =
        pairs.filter(|(variables, points)| variables.len() == points.len())
    else {
        return session.reject(call, "lim", std::slice::from_ref(rule));
    };
    let mut frames = Vec::new();
    for (variable, point) in variables.iter().zip(points) {
        let Some(frame) = frame(session, call, variable, point)? else {
            return Ok(None);
        };
        frames.push(frame);
    }
    let Some(sides) = sides(direction) else {
        return session.reject(call, "ldir", std::slice::from_ref(direction));
    };
    let [frame] = &frames[..] else {
        let is_two_sided = sides.len() == 2;
        return if is_two_sided {
            optional(threaded(function, &mut |function| {
                joint_limit(session, function, &frames, knowledge)
            }))
        } else {
            Ok(None)
        };
    };
    let frames = approaches(frame, sides, knowledge);
    optional(threaded(function, &mut |function| {
        limit(session, function, &frames, knowledge)
    }))
}

fn all_sides() -> Vec<Expr> {
    let unit = Expr::imaginary_unit();
    vec![
        Expr::ONE,
        Expr::MINUS_ONE,
        -&unit,
        (unit.clone() * 4 + 3) / 5,
        unit,
    ]
}

/// The offsets from the point from which the variable comes.
fn sides(direction: &Expr) -> Option<Vec<Expr>> {
    Some(match (direction.as_str(), direction.as_symbol()) {
        (Some("FromAbove"), _) => vec![Expr::ONE],
        (Some("FromBelow"), _) => vec![Expr::MINUS_ONE],
        (Some("TwoSided"), _) | (_, Some(sym::Reals | sym::Automatic)) => {
            vec![Expr::ONE, Expr::MINUS_ONE]
        }
        (_, Some(sym::Complexes)) => all_sides(),
        _ if is_numeric(direction)
            && numeric::real_sign(direction).is_none_or(|sign| sign.is_ne()) =>
        {
            vec![-direction]
        }
        _ => return None,
    })
}

fn approaches(frame: &Frame, sides: Vec<Expr>, knowledge: &Knowledge) -> Vec<Frame> {
    if frame.point == Expr::complex_infinity() {
        return all_sides()
            .into_iter()
            .map(|direction| Frame {
                direction,
                ..frame.clone()
            })
            .collect();
    }
    let assumed = frame.clone().assuming(&knowledge.assumptions);
    if frame.is_infinite() || assumed.is_sided && sides.len() > 1 {
        return vec![assumed];
    }
    sides
        .into_iter()
        .map(|side| frame.clone().on_side(side))
        .collect()
}
