//! Sums of a geometric term times powers of the index, which are polylogarithms and zeta values.

use ferberite_algebra::roots::fresh_variable;
use ferberite_core::eval::{Attempt, Failure};
use ferberite_core::expr::Expr;
use ferberite_core::numeric::real_sign;
use ferberite_core::polynomial::expand::numerator_and_denominator;
use ferberite_core::rational::together;

use super::poles::Pole;
use super::{Index, as_shift};
use crate::sym;

/// The sum of `ratio^k/(k + offset)^order` from 0 on, for a positive offset that is whole or half odd.
fn lerch(ratio: &Expr, order: &Expr, offset: &Expr) -> Attempt {
    let Some(doubled @ 1..) = as_shift(&(offset + offset))? else {
        return Err(Failure::Unknown);
    };
    let (start, skipped) = if doubled % 2 == 0 {
        (Expr::ONE, doubled / 2 - 1)
    } else {
        (Expr::ratio(1, 2), doubled / 2)
    };
    let polylogarithm = |point: &Expr| match point {
        _ if point.is_one() => Expr::call(sym::Zeta, [order.clone()]),
        _ => Expr::call(sym::PolyLog, [order.clone(), point.clone()]),
    };
    let (root, power_of_two) = (any_square_root(ratio), Expr::int(2).pow(order));
    let whole = match order.as_i64() {
        _ if start.is_one() => polylogarithm(ratio) * ratio.recip(),
        _ if ratio.is_one() => (power_of_two - Expr::ONE) * polylogarithm(ratio),
        Some(1) => power_of_two * Expr::call(sym::ArcTanh, [root.clone()]) * root.recip(),
        Some(2) if *ratio == Expr::MINUS_ONE => power_of_two * Expr::from(sym::Catalan),
        _ => {
            power_of_two * (polylogarithm(&root) - polylogarithm(&-&root)) * (&root + &root).recip()
        }
    };
    let head: Expr = (0..skipped)
        .map(|index| ratio.pow(index) * (&start + Expr::int(index)).pow(-order))
        .sum();
    Ok((whole - head) * ratio.pow(-skipped))
}

/// One of the two square roots, taken factor by factor, for use in an even function.
pub fn any_square_root(square: &Expr) -> Expr {
    let root = |factor: &Expr| {
        let (base, exponent) = factor.base_and_exponent();
        base.pow(exponent * Expr::ratio(1, 2))
    };
    square.operands(sym::Times).iter().map(root).product()
}

impl Index<'_, '_> {
    /// The infinite sum of a rational function times a geometric kernel with this ratio.
    pub(super) fn weighted_rational_sum(
        &mut self,
        rational: &Expr,
        kernel: &Expr,
        ratio: &Expr,
    ) -> Attempt {
        let scale = self.at(kernel, &Expr::ZERO)?;
        if ratio.is_one() {
            return self.rational_sum(&(scale * rational));
        }
        let (polynomial, poles) = self.partial_fractions(rational)?;
        let (above, below) = numerator_and_denominator(&together(rational)?);
        let growth =
            self.coefficients(&above)?.len() as i64 - self.coefficients(&below)?.len() as i64;
        if !self.converges(ratio, &growth.into())? {
            return Err(Failure::Divergent);
        }
        if *ratio == Expr::MINUS_ONE
            && poles.iter().any(|pole| {
                !pole.offset.is_integer() && (pole.order != 2 || !(&pole.offset * 2).is_integer())
            })
        {
            let even = &self.variable + &self.variable;
            let pairs = self.at(rational, &even)? - self.at(rational, &(even + Expr::ONE))?;
            return self.rational_sum(&(scale * pairs));
        }
        let point = fresh_variable(self.problem.session);
        let total = self.weighted(&polynomial, (Expr::ONE - &point).recip(), &point, 1)?;
        let mut total = total.substitute(&point, ratio);
        for Pole {
            coefficient,
            offset,
            order,
        } in poles
        {
            total = total + coefficient * lerch(ratio, &order.into(), &offset)?;
        }
        Ok(scale * total)
    }

    /// The sum of `c z^k (a k + b)^s`, where the exponent need not be an integer.
    pub(super) fn power_sum(&mut self, term: &Expr) -> Attempt {
        let is_power = |factor: &Expr| {
            let (base, exponent) = factor.base_and_exponent();
            self.occurs_in(base) && !self.occurs_in(exponent)
        };
        let (powers, others): (Vec<_>, Vec<_>) = term
            .operands(sym::Times)
            .iter()
            .cloned()
            .partition(is_power);
        let ([power], geometric) = (&powers[..], others.into_iter().product::<Expr>()) else {
            return Err(Failure::Unknown);
        };
        let (base, exponent) = power.base_and_exponent();
        let (slope, ratio) = (self.slope(base)?, self.ratio(&geometric)?);
        if !ratio.is_constant() || real_sign(&slope).is_none_or(|sign| sign.is_le()) {
            return Err(Failure::Unknown);
        }
        let (offset, order) = (self.at(base, &Expr::ZERO)? * slope.recip(), -exponent);
        let scale = self.at(&geometric, &Expr::ZERO)? * slope.pow(exponent);
        let harmonic = |count: Expr| Expr::call(sym::HarmonicNumber, [count, order.clone()]);
        let value = match self.count.clone() {
            Some(count) if ratio.constant.is_one() && offset.as_usize() > Some(0) => {
                harmonic(count + &offset - 1) - harmonic(offset - 1)
            }
            Some(_) => return Err(Failure::Unknown),
            None if !self.converges(&ratio.constant, exponent)? => return Err(Failure::Divergent),
            None => lerch(&ratio.constant, &order, &offset)?,
        };
        Ok(scale * value)
    }
}
