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

use ferberite_core::decide::Verdict;
use ferberite_core::eval::Attempt;
use ferberite_core::expr::Expr;
use ferberite_core::formula::{Bindings, parsed, variable};
use ferberite_core::functions::{Cut, MathFunction};
use ferberite_core::numeric::is_numeric;

use super::{cuts, integer_poles, product_log};
use crate::series::hook::{Local, Near, Point};
use crate::sym;

/// How `call` behaves as its arguments approach their limits.
pub fn expansion(near: &mut Near, call: &Expr) -> Attempt<Local> {
    let Some(function) = MathFunction::of(call) else {
        return Ok(Local::Unknown);
    };
    let arguments = call.args();
    if let Some(equivalent) = function.equivalent {
        return identity(near, &function.bind(arguments), equivalent, Expr::NULL);
    }
    let mut limits = Vec::new();
    for argument in arguments {
        limits.push(limit(near, argument)?);
    }
    if let Some(local) = product_log::branch_point_expansion(near, call, &limits)? {
        return Ok(local);
    }
    if let Some(local) = integer_poles::reflection(near, call, &limits)? {
        return Ok(local);
    }
    if meets_lower_pole(near, call, &limits) {
        return Ok(Local::Unknown);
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
        && !crosses_unlisted_cut(near, call, &limits)?
        && is_finite(&near.session().evaluate(&call.with_args(limits))?);
    Ok(if analytic {
        Local::Analytic
    } else {
        Local::Unknown
    })
}

/// Whether a hypergeometric series has a pole in its lower parameter, which its value at the limits may hide.
fn meets_lower_pole(near: &Near, call: &Expr, limits: &[Expr]) -> bool {
    let is_series = matches!(
        call.head_symbol(),
        Some(
            sym::Hypergeometric0F1
                | sym::Hypergeometric1F1
                | sym::Hypergeometric2F1
                | sym::HypergeometricPFQ
        )
    );
    let [.., lower, _] = limits else {
        return false;
    };
    let is_pole = |value: &Expr| {
        near.assumptions().is_integer(value) && !near.assumptions().is_positive(value)
    };
    is_series
        && call.args()[..call.length() - 1]
            .iter()
            .any(|it| near.varies(it))
        && lower.operands(sym::List).iter().any(is_pole)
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
        let mut sides = Vec::new();
        let mentions =
            |name| point.contains(&parsed(name)) || parsed(formula).contains(&parsed(name));
        if mentions("sign") {
            sides.push(("sign", sign_value(near.sign(&arguments[position])?)));
        }
        if mentions("side") {
            sides.push((
                "side",
                sign_value(near.imaginary_sign(&arguments[position])?),
            ));
        }
        let (shape, condition) = match point.as_call(sym::Condition) {
            Some([shape, condition]) => (shape, condition),
            _ => (point, &Expr::TRUE),
        };
        let mut bind = |values: &[Expr]| -> Attempt<Option<Bindings>> {
            let with_side = |bindings: Bindings, (name, value): &(&'static str, Expr)| {
                bindings.with(name, value)
            };
            let mut bindings = sides.iter().fold(function.bind(values), with_side);
            Ok(bindings
                .unify(near.session(), shape, &limits[position])?
                .then_some(bindings))
        };
        let Some(at_limits) = bind(limits)? else {
            continue;
        };
        let bindings = bind(arguments)?;
        let verdict = cuts::holds(near, &at_limits.fill(condition))?;
        if verdict == Verdict::No {
            continue;
        }
        let alone =
            (0..arguments.len()).all(|index| near.varies(&arguments[index]) == (index == position));
        let Some(bindings) = bindings.filter(|_| alone && verdict == Verdict::Yes) else {
            return Ok(Some(Local::Unknown));
        };
        // On its two sides, a cut that reaches infinity has two functions with one series.
        let side = match limits[position] == Expr::negative_infinity() && function.cut.is_some() {
            true => sign_value(near.imaginary_sign(&arguments[position])?),
            false => Expr::NULL,
        };
        let family = match function.name {
            sym::Erfc | sym::Erfi => sym::Erf,
            sym::LogGamma => sym::Gamma,
            name => name,
        };
        return identity(near, &bindings, formula, Expr::call(family, [side])).map(Some);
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
    if cuts::holds(near, &function.bind(limits).instantiate(condition))? == Verdict::No {
        return Ok(false);
    }
    let side = near.imaginary_sign(&arguments[position])?;
    Ok(side != Some(Ordering::Equal) && side != Some(*continuous_side))
}

fn crosses_unlisted_cut(near: &mut Near, call: &Expr, limits: &[Expr]) -> Attempt<bool> {
    if !limits.iter().all(is_numeric) {
        return Ok(false);
    }
    let at_limits = call.with_args(limits.to_vec());
    for (position, argument) in call.args().iter().enumerate() {
        for side in [Ordering::Greater, Ordering::Less] {
            if near.varies(argument)
                && cuts::jumps(&at_limits, position, side)
                && near
                    .imaginary_sign(argument)?
                    .is_none_or(|taken| taken == side)
            {
                return Ok(true);
            }
        }
    }
    Ok(false)
}

/// The formula with stand-ins for its series. Those of one `source` and one general term are one function.
fn identity(
    near: &mut Near,
    bindings: &Bindings,
    formula: &'static str,
    source: Expr,
) -> Attempt<Local> {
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
        let name = Expr::list([source.clone(), coefficient.clone()]);
        let rule = move |_: &mut _, k: i64| Ok(Bindings::default().with("k", k).fill(&coefficient));
        if part.has_head(power_series) {
            return Some(
                near.stand_ins()
                    .register_as(Some(name), small, Box::new(rule)),
            );
        }
        near.inverse_log_series(small, rule)
            .map_err(|error| failure = Some(error))
            .ok()
    });
    failure.map_or(Ok(Local::Equals(identity)), Err)
}
