//! Expansions that hold on both sides of a branch point whose cut runs upwards.
//!
//! From above, `Sqrt[1 - x]` at 1 is `I Sqrt[x - 1]`, which has the wrong sign below 1. Written in
//! roots and logarithms of `1 - x`, the expansion from below holds on both sides.

use ferberite_core::assumptions::Assumptions;
use ferberite_core::decide::{Verdict, is_zero};
use ferberite_core::eval::Eval;
use ferberite_core::expr::Expr;

use super::algebra::Series;
use super::frame::Frame;
use crate::sym;

/// The series from below, in powers of the base, if it also agrees with the series from above.
pub fn merged(above: &Series, below: &Series, frame: &Frame) -> Eval<Option<Series>> {
    let mirror = frame.clone().on_side(Expr::MINUS_ONE);
    let continued = frame.logarithm() + Expr::imaginary_unit() * sym::Pi;
    let order = above.order.clone().min(below.order.clone());
    for exponent in above
        .terms
        .iter()
        .chain(&below.terms)
        .map(|term| &term.exponent)
        .filter(|exponent| order.covers(exponent))
    {
        let expected = below
            .coefficient(exponent)
            .substitute(&mirror.logarithm(), &continued)
            * Expr::MINUS_ONE.pow(exponent.clone());
        let gap = expected - above.coefficient(exponent);
        if is_zero(&gap, &Assumptions::default())? != Verdict::Yes {
            return Ok(None);
        }
    }
    let turned = below.clone().truncated(order).try_map(|term| {
        let (fraction, whole) = term.exponent.clone().fract_floor(rug::Integer::new());
        Eval::Ok(
            &term.coefficient
                * Expr::MINUS_ONE.pow(whole)
                * mirror.local_power(&fraction.clone().into())
                / frame.base().pow(fraction),
        )
    })?;
    Ok(Some(turned))
}
