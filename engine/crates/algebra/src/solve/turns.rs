//! Which turns `C[k]` of a periodic family can be solutions.

use std::ops::RangeInclusive;

use ferberite_core::arithmetic::Ratio;
use ferberite_core::assumptions::Assumptions;
use ferberite_core::eval::Attempt;
use ferberite_core::expr::Expr;
use ferberite_core::numeric::{is_numeric, is_real, to_f64};
use ferberite_core::polynomial::expand::{expand, numerator_and_denominator};
use ferberite_core::polynomial::univariate::{Linear, linear};
use ferberite_core::rational::together;
use ferberite_kernel::guard;
use rug::Integer;

use super::Solver;
use crate::sym;

/// A family is split into no more classes of turns than this.
const MAX_CYCLE: u32 = 720;
/// Below this, a double tells an integer from its neighbours.
const MAX_TURN: f64 = 1e15;

/// The value as `constant + slope period`, with any denominator multiplied out.
pub(super) fn in_turns(value: &Expr, period: &Expr) -> Attempt<Option<Linear>> {
    let line = match linear(value, period)? {
        None => linear(&expand(&together(value)?)?, period)?,
        line => line,
    };
    Ok(line.filter(|line| !line.slope.is_zero()))
}

/// The one value of the period, whole or not, at which the expression can vanish.
pub(super) fn only_zero(expr: &Expr, period: &Expr) -> Attempt<Option<Expr>> {
    let (numerator, _) = numerator_and_denominator(&together(expr)?);
    let factors = numerator.operands(sym::Times).iter();
    let [factor] = factors.filter(|it| it.contains(period)).collect::<Vec<_>>()[..] else {
        return Ok(None);
    };
    let (base, exponent) = factor.base_and_exponent();
    match in_turns(base, period)?.filter(|_| exponent.is_rational()) {
        Some(line) => Ok(Some(together(&(-line.constant / line.slope))?)),
        None => Ok(None),
    }
}

/// Adds the bounds on real unknowns that follow from `Abs[x] < 2` or from `3 x < 2`.
pub(super) fn bound_unknowns(region: &mut Assumptions, unknowns: &[Expr]) -> Attempt<()> {
    let mut rises = region.rises().to_vec();
    let sizes = unknowns.iter().filter(|it| region.is_real(it));
    for size in sizes.map(|unknown| Expr::call(sym::Abs, [unknown.clone()])) {
        let largest = region.lower_bound(&-&size).filter(Expr::is_finite);
        rises.extend(
            largest
                .iter()
                .flat_map(|it| [&size.args()[0] - it, -it - &size.args()[0]]),
        );
    }
    for unknown in unknowns {
        for rise in &rises {
            if let Some(Linear { constant, slope }) = linear(rise, unknown)?
                && is_numeric(&constant)
                && let Some(sign) = region
                    .sign(&slope)
                    .filter(|it| it.is_ne() && is_numeric(&slope))
            {
                let relation = if sign.is_gt() {
                    sym::GreaterEqual
                } else {
                    sym::LessEqual
                };
                region.assume(&Expr::call(relation, [unknown.clone(), -constant / slope]));
            }
        }
    }
    Ok(())
}

impl Solver<'_> {
    /// The turns worth trying, if `quantity` is to equal `value`, and its reality or its bounds leave finitely many.
    pub(super) fn possible_turns(
        &self,
        quantity: &Expr,
        value: &Expr,
        period: &Expr,
    ) -> Attempt<Option<RangeInclusive<i64>>> {
        let line = match self.region.is_real(quantity) {
            true => in_turns(value, period)?,
            false => None,
        };
        let Some(Linear { constant, slope }) = line else {
            return Ok(None);
        };
        let part = |head, z: &Expr| Expr::call(head, [z.clone()]);
        let ends = match (is_real(&slope), is_real(&constant)) {
            (Some(true), Some(false)) => return Ok(Some(RangeInclusive::new(1, 0))),
            (Some(true), Some(true)) => [1, -1].map(|side| {
                let bound = self.region.lower_bound(&(quantity * side))?;
                to_f64(&part(sym::Re, &((bound * side - &constant) / &slope)))
            }),
            (Some(false), Some(_)) => {
                [to_f64(&(-part(sym::Im, &constant) / part(sym::Im, &slope))); 2]
            }
            _ => return Ok(None),
        };
        let [Some(first), Some(second)] = ends.map(|end| end.filter(|end| end.abs() < MAX_TURN))
        else {
            return Ok(None);
        };
        let (low, high) = (
            first.min(second).floor() as i64,
            first.max(second).ceil() as i64,
        );
        guard::check_length(high.abs_diff(low))?;
        Ok(Some(low..=high))
    }

    /// A number of turns after which the expression repeats itself.
    pub(super) fn cycle(&mut self, expr: &Expr, period: &Expr) -> Attempt<Option<u32>> {
        if expr == period {
            return Ok(None);
        }
        if !expr.contains(period) {
            return Ok(Some(1));
        }
        let half_turn = Expr::from(sym::Pi);
        let imaginary = Expr::imaginary_unit();
        let wave = match (Ratio::of(expr), expr.as_power()) {
            (Some((ratio, angle)), _) => {
                let halves = if ratio.sine + ratio.cosine == 0 { 1 } else { 2 };
                let axis = if ratio.hyperbolic {
                    imaginary
                } else {
                    Expr::ONE
                };
                Some((angle, half_turn * halves * axis))
            }
            (_, Some((base, exponent))) if !base.contains(period) => {
                let logarithm = Expr::call(sym::Log, [base.clone()]);
                Some((exponent, half_turn * 2 * imaginary / logarithm))
            }
            _ => None,
        };
        if let Some((angle, length)) = wave
            && let Some(line) = in_turns(angle, period)?
            && let Some(share) = together(&self.evaluate(&(line.slope / length))?)?.as_rational()
        {
            return Ok(share.denom().to_u32().filter(|&cycle| cycle <= MAX_CYCLE));
        }
        let mut common = Integer::from(1);
        for part in expr.args() {
            match expr.descend(|| self.cycle(part, period))? {
                Some(cycle) => common.lcm_u_mut(cycle),
                None => return Ok(None),
            }
        }
        Ok(common.to_u32().filter(|&cycle| cycle <= MAX_CYCLE))
    }
}
