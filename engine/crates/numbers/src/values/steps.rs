//! Step and delta functions.

use ferberite_core::eval::{Attributes, Builtin, MANY, Outcome, Session};
use ferberite_core::expr::Expr;
use ferberite_core::numeric;

use super::comparison::all_equal;
use crate::arguments::{is_indeterminate, of};
use crate::sym;

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("UnitStep")
        .function(0, MANY, unit_step)
        .numeric()
        .attributes(Attributes::ORDERLESS),
    Builtin::new("Ramp").function(1, 1, ramp).numeric(),
    Builtin::new("Unitize").function(1, 2, unitize).numeric(),
    Builtin::new("KroneckerDelta")
        .function(0, MANY, delta)
        .attributes(Attributes::ORDERLESS.union(Attributes::NUMERIC_FUNCTION)),
    Builtin::new("DiscreteDelta")
        .function(0, MANY, delta)
        .numeric()
        .attributes(Attributes::ORDERLESS),
];

fn unit_step(_: &mut Session, call: &Expr) -> Outcome {
    let mut open = Vec::new();
    for x in call.args() {
        match numeric::compare(x, &Expr::ZERO) {
            Some(order) if order.is_lt() => return Ok(Some(Expr::ZERO)),
            None if is_indeterminate(x) => return Ok(Some(x.clone())),
            None if open.last() != Some(x) => open.push(x.clone()),
            _ => {}
        }
    }
    Ok(Some(if open.is_empty() {
        Expr::ONE
    } else {
        call.with_args(open)
    }))
}

fn ramp(_: &mut Session, call: &Expr) -> Outcome {
    let x = &call.args()[0];
    let zero = || {
        x.as_number()
            .map_or(Expr::ZERO, |number| number.mul(&0.into()).into())
    };
    Ok(
        numeric::compare(x, &Expr::ZERO)
            .map(|order| if order.is_lt() { zero() } else { x.clone() }),
    )
}

fn unitize(session: &mut Session, call: &Expr) -> Outcome {
    let x = &call.args()[0];
    let vanishes = match call.part(1) {
        Some(bound) => numeric::compare(&of(sym::Abs, x), &bound).map(|order| order.is_lt()),
        None => all_equal(session, &[x.clone(), Expr::ZERO])?,
    };
    Ok(vanishes.map(|vanishes| Expr::int((!vanishes).into())))
}

fn delta(session: &mut Session, call: &Expr) -> Outcome {
    let against_zero = call.length() == 1 || call.has_head(sym::DiscreteDelta);
    let sides: Vec<Expr> = against_zero
        .then_some(Expr::ZERO)
        .into_iter()
        .chain(call.parts())
        .collect();
    Ok(all_equal(session, &sides)?.map(|equal| Expr::int(equal.into())))
}
