//! Local identities for `Series` and `Limit`, read from a function's record.
//!
//! An entry of [`MathFunction::expansions`] applies when its parameter alone varies and tends to the
//! entry's point. Its formulas may use, beside the parameters and the variables of the point:
//!
//! - `PowerSeries[t, c]`, the convergent or asymptotic sum of `c t^k` over `k` from 0, for a small `t`;
//! - `InverseLogSeries[t, c]`, the same where `t` is the reciprocal of a logarithm;
//! - `sign`, the eventual sign of the argument if it is real, and `side`, that of its imaginary part;
//! - `None`, as the whole identity, for a singular point with no known expansion.

use std::cmp::Ordering;

use ferberite_core::eval::Attempt;
use ferberite_core::expr::Expr;
use ferberite_core::formula::{Bindings, parsed, variable};
use ferberite_core::functions::{Cut, MathFunction};

use super::product_log;
use crate::series::hook::{Local, Near, Point};
use crate::sym;

/// How `call` behaves as its arguments approach their limits.
pub fn expansion(near: &mut Near, call: &Expr) -> Attempt<Local> {
    let Some(function) = MathFunction::of(call) else {
        return Ok(Local::Unknown);
    };
    let arguments = call.args();
    if let Some(equivalent) = function.equivalent {
        return identity(near, &function.bind(arguments), equivalent);
    }
    let mut limits = Vec::new();
    for argument in arguments {
        limits.push(limit(near, argument)?);
    }
    if let Some(local) = product_log::branch_point_expansion(near, call, &limits)? {
        return Ok(local);
    }
    if let Some(local) = listed_expansion(near, function, arguments, &limits)? {
        return Ok(local);
    }
    let is_finite = |value: &Expr| {
        !value.contains_symbol(sym::DirectedInfinity) && !value.is(sym::Indeterminate)
    };
    let analytic = (function.ball.is_some() || call.has_head(sym::HypergeometricPFQ))
        && limits.iter().all(is_finite)
        && !crosses_cut(near, function, arguments, &limits)?
        && is_finite(&near.session().evaluate(&call.with_args(limits))?);
    Ok(if analytic {
        Local::Analytic
    } else {
        Local::Unknown
    })
}

fn limit(near: &mut Near, argument: &Expr) -> Attempt {
    if !near.varies(argument) {
        return Ok(argument.clone());
    }
    Ok(match near.limit(argument)? {
        Point::Finite(point) => point,
        Point::Infinite(direction) => Expr::call(sym::DirectedInfinity, [direction]),
    })
}

fn listed_expansion(
    near: &mut Near,
    function: &MathFunction,
    arguments: &[Expr],
    limits: &[Expr],
) -> Attempt<Option<Local>> {
    for (place, formula) in function.expansions {
        let place = parsed(place);
        let Some((name, point)) = place.as_rule() else {
            continue;
        };
        let Some(position) = function
            .parameters
            .iter()
            .position(|parameter| parsed(parameter) == *name)
        else {
            continue;
        };
        let mut bindings = function.bind(arguments);
        let mentions =
            |name| point.contains(&parsed(name)) || parsed(formula).contains(&parsed(name));
        if mentions("sign") {
            bindings = bindings.with("sign", sign_value(near.sign(&arguments[position])?));
        }
        if mentions("side") {
            bindings = bindings.with(
                "side",
                sign_value(near.imaginary_sign(&arguments[position])?),
            );
        }
        if bindings.unify(near.session(), point, &limits[position])? {
            let alone = arguments
                .iter()
                .enumerate()
                .all(|(index, argument)| near.varies(argument) == (index == position));
            return Ok(Some(if alone {
                identity(near, &bindings, formula)?
            } else {
                Local::Unknown
            }));
        }
    }
    Ok(None)
}

fn sign_value(sign: Option<Ordering>) -> Expr {
    sign.map_or(Expr::INDETERMINATE, |sign| Expr::int(sign as i64))
}

/// Whether the main argument approaches the cut from a side whose values are not those on the cut.
fn crosses_cut(
    near: &mut Near,
    function: &MathFunction,
    arguments: &[Expr],
    limits: &[Expr],
) -> Attempt<bool> {
    let (
        Some(Cut {
            condition,
            continuous_side,
        }),
        Some(position),
    ) = (&function.cut, function.main_position())
    else {
        return Ok(false);
    };
    if !function
        .bind(limits)
        .satisfies(near.session(), &parsed(condition))?
    {
        return Ok(false);
    }
    let side = near.imaginary_sign(&arguments[position])?;
    Ok(side != Some(Ordering::Equal) && side != Some(*continuous_side))
}

fn identity(near: &mut Near, bindings: &Bindings, formula: &'static str) -> Attempt<Local> {
    let formula = parsed(formula);
    if formula.is(sym::None) {
        return Ok(Local::Unknown);
    }
    let (power_series, inverse_log_series) =
        (variable("PowerSeries"), variable("InverseLogSeries"));
    let as_sum = |part: &Expr| match part
        .as_call(power_series)
        .or(part.as_call(inverse_log_series))?
    {
        [small, coefficient] => Some((small.clone(), coefficient.clone())),
        _ => None,
    };
    // A coefficient is held until its index is a number.
    let held = formula.replace(&mut |part| {
        let (small, coefficient) = as_sum(part)?;
        Some(part.with_args([small, Expr::call(sym::Hold, [coefficient])]))
    });
    let evaluated = near.session().evaluate(&bindings.fill(&held))?;
    let mut failure = None;
    let identity = evaluated.replace(&mut |part| {
        let (small, held) = as_sum(part)?;
        let coefficient = held.part(0)?;
        let rule = move |_: &mut _, k: i64| Ok(Bindings::default().with("k", k).fill(&coefficient));
        if part.has_head(power_series) {
            return Some(near.power_series(small, rule));
        }
        near.inverse_log_series(small, rule)
            .map_err(|error| failure = Some(error))
            .ok()
    });
    failure.map_or(Ok(Local::Equals(identity)), Err)
}
