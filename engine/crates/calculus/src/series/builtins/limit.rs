//! `Limit` and its directions.

use ferberite_core::assumptions::Assumptions;
use ferberite_core::eval::{Attempt, Builtin, Call, Failure};
use ferberite_core::expr::Expr;
use ferberite_core::numeric::{self, is_numeric};
use ferberite_core::problem::{ASSUMPTIONS, Problem};
use ferberite_core::rational::{rationalized, with_precision};
use ferberite_kernel::number::Precision;

use super::expansion::threaded;
use super::specification::frame;
use crate::series::expander::Knowledge;
use crate::series::limit::{Direction, joint_limit, limit};
use crate::sym;

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Limit").typed(2, 2, evaluate_limit).options(&[ASSUMPTIONS, (sym::Direction, "Reals")]).messages(&[
        ("cplx", "`1` tends to `2` along the rays that were tried, but no limit in the whole plane was proved."),
        ("lim", "`1` is not of the form x -> x0, a list of such rules, or {x, y} -> {x0, y0}."),
        ("ldir", "The direction `1` is not \"FromAbove\", \"FromBelow\", \"TwoSided\", Reals, Complexes or a number other than zero."),
    ]),
    Builtin::new("Direction"),
];

fn evaluate_limit(call: &mut Call) -> Attempt {
    let directions: Expr = call.option(sym::Direction)?;
    // Cancellation must be exact, so inexact numbers are taken as the fractions that they stand for.
    let given = Expr::list(call.args.to_vec());
    let precision = numeric::precision(&given);
    let exact = match precision {
        Precision::Exact => given,
        _ => call.session.evaluate(&rationalized(&given)?)?,
    };
    let (mut result, rules) = (exact.args()[0].clone(), exact.args()[1].operands(sym::List));
    for (position, rule) in rules.iter().enumerate().rev() {
        let direction = directions
            .as_list()
            .filter(|list| list.len() == rules.len())
            .map_or(&directions, |list| &list[position]);
        result = apply_rule(call, &result, rule, direction)?;
    }
    Ok(with_precision(call.session, result, precision)?)
}

fn apply_rule(call: &mut Call, function: &Expr, rule: &Expr, direction: &Expr) -> Attempt {
    let (variables, points) = rule
        .as_rule()
        .map(|(variables, points)| (variables.operands(sym::List), points.operands(sym::List)))
        .filter(|(variables, points)| variables.len() == points.len())
        .ok_or_else(|| Failure::message("lim", [rule.clone()]))?;
    let pairs = variables.iter().zip(points);
    let frames: Vec<_> = pairs
        .map(|(variable, point)| frame(variable, point))
        .collect::<Attempt<_>>()?;
    let direction =
        read_direction(direction).ok_or_else(|| Failure::message("ldir", [direction.clone()]))?;
    if let [frame] = &frames[..] {
        let mut problem = Problem::of_call(call, &frame.variable)?;
        return threaded(function, &mut |function| {
            limit(&mut problem, function, &frame.point, &direction)
        });
    }
    if direction != Direction::Reals {
        return Err(Failure::Unknown);
    }
    let knowledge = Knowledge {
        assumptions: Assumptions::of_call(call.session, call.expr)?,
        ..Knowledge::default()
    };
    threaded(function, &mut |function| {
        let value = joint_limit(call.session, function, &frames, &knowledge)?;
        Ok(call.session.evaluate(&value)?)
    })
}

fn read_direction(direction: &Expr) -> Option<Direction> {
    Some(match (direction.as_str(), direction.as_symbol()) {
        (Some("FromAbove"), _) => Direction::ABOVE,
        (Some("FromBelow"), _) => Direction::BELOW,
        (Some("TwoSided"), _) | (_, Some(sym::Reals | sym::Automatic)) => Direction::Reals,
        (_, Some(sym::Complexes)) => Direction::Complexes,
        _ if is_numeric(direction)
            && numeric::real_sign(direction).is_none_or(|sign| sign.is_ne()) =>
        {
            Direction::From(-direction)
        }
        _ => return None,
    })
}
