//! Sums of rational functions, by partial fractions over the complex numbers.
//!
//! The sum of `1/(k + a)^m` from 0 on is, up to a constant, a polygamma function of `a`. Poles that differ by
//! an integer share one such function, which is how telescoping sums come out rational.

use ferberite_algebra::roots::fresh_variable;
use ferberite_core::eval::{Attempt, Failure};
use ferberite_core::expr::Expr;
use ferberite_core::numeric::is_numeric;
use ferberite_core::polynomial::expand::{expand, numerator_and_denominator};
use ferberite_core::rational::together;

use super::ratio::value_at;
use super::{Index, as_shift};
use crate::sym;

/// `coefficient/(k + offset)^order`.
pub struct Pole {
    pub coefficient: Expr,
    pub offset: Expr,
    pub order: usize,
}

/// Offsets sorted into classes modulo the integers: one representative of each.
pub struct Classes(pub Vec<Expr>);

impl Classes {
    /// The index of the class, and how far the offset lies past its representative.
    pub fn locate(&mut self, offset: &Expr) -> Attempt<(usize, i64)> {
        for (class, representative) in self.0.iter().enumerate() {
            if let Some(shift) = as_shift(&(offset - representative))? {
                return Ok((class, shift));
            }
        }
        self.0.push(offset.clone());
        Ok((self.0.len() - 1, 0))
    }

    /// An earlier class that holds `1 - a`, for the representative `a` of this one, and how far past its own that lies.
    pub fn mirror(&self, class: usize) -> Attempt<Option<(usize, i64)>> {
        for earlier in 0..class {
            if let Some(shift) = as_shift(&(Expr::ONE - &self.0[class] - &self.0[earlier]))? {
                return Ok(Some((earlier, shift)));
            }
        }
        Ok(None)
    }
}

/// The sum of `1/(start + k)^order` for `k` from 0 up to, but without, `length`, which may be negative.
fn stretch(start: &Expr, order: usize, length: i64) -> Expr {
    let terms = (length.min(0)..length.max(0))
        .map(|offset| (start + Expr::int(offset)).pow(-(order as i64)));
    Expr::int(length.signum()) * terms.sum::<Expr>()
}

/// The sum of `1/(start + k)^order` for all `k` from 0, less the divergent constant if the order is 1.
fn tail(start: &Expr, order: usize) -> Expr {
    if start.is_one() && order > 1 {
        return Expr::call(sym::Zeta, [order.into()]);
    }
    Expr::MINUS_ONE.pow(order)
        * Expr::call(sym::PolyGamma, [(order - 1).into(), start.clone()])
        * Expr::call(sym::Factorial, [(order - 1).into()]).recip()
}

/// The sum of `1/(start + k)^order` for the first `count` values of `k`. If the parameters make `start` negative, it is
/// read backwards, since its polygamma functions would sit on their poles whenever they are integers.
fn run(start: &Expr, order: usize, count: &Expr) -> Attempt {
    let expanded = expand(start)?;
    let falls =
        |term: &Expr| term.is_rational() || term.operands(sym::Times)[0].is_negative_number();
    Ok(
        if !is_numeric(start) && expanded.operands(sym::Plus).iter().all(falls) {
            let mirror = expand(&(Expr::ONE - expanded))?;
            Expr::MINUS_ONE.pow(order) * (tail(&(&mirror - count), order) - tail(&mirror, order))
        } else {
            tail(start, order) - tail(&(start + count), order)
        },
    )
}

impl Index<'_, '_> {
    /// The sum of `1/(start + k)^order` over all integers: `tail(start) + (-1)^order tail(1 - start)`.
    fn bilateral(&mut self, start: &Expr, order: usize) -> Attempt {
        let (point, pi) = (fresh_variable(self.problem.session), Expr::from(sym::Pi));
        let mut sum = &pi * Expr::call(sym::Cot, [&pi * &point]);
        for taken in 1..order {
            sum = -self.derivative(&sum, &point)? / Expr::from(taken);
        }
        Ok(sum.substitute(&point, start))
    }

    /// The polynomial part and the poles. Gives up if one is at a value of the index.
    pub(super) fn partial_fractions(&mut self, rational: &Expr) -> Attempt<(Expr, Vec<Pole>)> {
        let (numerator, denominator) = numerator_and_denominator(&together(rational)?);
        let (lead, roots) = self.factored(&denominator)?;
        let mut poles = Vec::new();
        for repeats in roots.chunk_by(|left, right| left == right) {
            let root = &repeats[0];
            let others = roots
                .iter()
                .filter(|&other| other != root)
                .map(|other| (&self.variable - other).recip());
            let mut regular = &numerator * lead.recip() * others.product::<Expr>();
            for taken in 0..repeats.len() {
                poles.push(Pole {
                    coefficient: together(&self.at(&regular, root)?)?,
                    offset: -root,
                    order: repeats.len() - taken,
                });
                if taken + 1 < repeats.len() {
                    regular = self
                        .derivative(&(regular / Expr::from(taken + 1)), &self.variable.clone())?;
                }
            }
        }
        poles.retain(|pole| !pole.coefficient.is_zero());
        let quotient = quotient(
            self.coefficients(&numerator)?,
            &self.coefficients(&denominator)?,
        )?;
        Ok((expand(&value_at(&quotient, &self.variable))?, poles))
    }

    pub(super) fn rational_sum(&mut self, rational: &Expr) -> Attempt {
        let (polynomial, poles) = self.partial_fractions(rational)?;
        let coefficients = self.coefficients(&polynomial)?;
        let Some(count) = self.count.clone() else {
            let residue = together(
                &poles
                    .iter()
                    .filter(|pole| pole.order == 1)
                    .map(|pole| pole.coefficient.clone())
                    .sum(),
            )?;
            if !coefficients.is_empty() || !self.is_zero(&residue)? {
                return Err(Failure::Divergent);
            }
            return self.sum_of_poles(&poles);
        };
        Ok(self.polynomial_sum(&coefficients, &count)? + self.sum_of_poles(&poles)?)
    }

    /// Newton's series: each forward difference at 0 times a binomial coefficient of the count.
    fn polynomial_sum(&mut self, coefficients: &[Expr], count: &Expr) -> Attempt {
        let values =
            (0..coefficients.len()).map(|point| expand(&value_at(coefficients, &point.into())));
        let mut differences = values.collect::<Result<Vec<_>, _>>()?;
        for order in 1..differences.len() {
            for place in (order..differences.len()).rev() {
                self.problem.session.tick()?;
                differences[place] = expand(&(&differences[place] - &differences[place - 1]))?;
            }
        }
        let nest = |inner: Expr, (order, difference): (usize, &Expr)| {
            (difference + inner) * (count - Expr::from(order)) * Expr::ratio(1, order as i64 + 1)
        };
        differences
            .iter()
            .enumerate()
            .try_rfold(Expr::ZERO, |inner, step| Ok(expand(&nest(inner, step))?))
    }

    fn sum_of_poles(&mut self, poles: &[Pole]) -> Attempt {
        let mut total = Expr::ZERO;
        for order in 1..=poles.iter().map(|pole| pole.order).max().unwrap_or(0) {
            let (mut classes, mut weights) = (Classes(vec![Expr::ONE]), Vec::new());
            for pole in poles.iter().filter(|pole| pole.order == order) {
                let (class, shift) = classes.locate(&pole.offset)?;
                weights.resize(classes.0.len(), Expr::ZERO);
                weights[class] = together(&(&weights[class] + &pole.coefficient))?;
                let start = &classes.0[class];
                let beyond = self
                    .count
                    .as_ref()
                    .map_or(Expr::ZERO, |count| stretch(&(start + count), order, shift));
                total = total + &pole.coefficient * (beyond - stretch(start, order, shift));
            }
            if self.count.is_none() {
                total = total + self.reflect(&classes, &mut weights, order)?;
            }
            for (start, weight) in classes
                .0
                .iter()
                .zip(weights)
                .filter(|(_, weight)| !weight.is_zero())
            {
                total = total
                    + weight
                        * match &self.count {
                            Some(count) if start.is_one() => Expr::call(
                                sym::HarmonicNumber,
                                [count.clone()]
                                    .into_iter()
                                    .chain((order > 1).then(|| order.into())),
                            ),
                            Some(count) => run(start, order, count)?,
                            None => tail(start, order),
                        };
            }
        }
        Ok(total)
    }

    /// Takes out each pair of tails that makes a sum over all integers, and returns the value of those.
    fn reflect(&mut self, classes: &Classes, weights: &mut [Expr], order: usize) -> Attempt {
        let mut total = Expr::ZERO;
        for class in 1..weights.len() {
            let Some((mirror, shift)) = classes.mirror(class)? else {
                continue;
            };
            let paired = Expr::MINUS_ONE.pow(order) * &weights[class];
            if self.is_zero(&(&weights[mirror] - &paired))? {
                // The sum has period 1, and its cotangent simplifies best without a whole number in it.
                let point = without_integer_part(&classes.0[class])?;
                total = total
                    + &weights[class] * self.bilateral(&point, order)?
                    + paired * stretch(&classes.0[mirror], order, shift);
                (weights[class], weights[mirror]) = (Expr::ZERO, Expr::ZERO);
            }
        }
        Ok(total)
    }
}

/// The offset less the whole part of its real rational term.
pub fn without_integer_part(offset: &Expr) -> Attempt {
    let offset = expand(offset)?;
    let constant = offset.operands(sym::Plus)[0]
        .as_number()
        .and_then(|number| number.re().to_rational());
    Ok(&offset - constant.map_or(Expr::ZERO, |constant| constant.floor().into()))
}

/// The coefficients of the polynomial part of a quotient, from those of its two sides.
fn quotient(mut rest: Vec<Expr>, divisor: &[Expr]) -> Attempt<Vec<Expr>> {
    let (lead, lower) = divisor.split_last().ok_or(Failure::Unknown)?;
    for top in (lower.len()..rest.len()).rev() {
        rest[top] = together(&(&rest[top] / lead))?;
        for (place, coefficient) in (top - lower.len()..).zip(lower) {
            rest[place] = &rest[place] - coefficient * &rest[top];
        }
    }
    Ok(rest.split_off(lower.len().min(rest.len())))
}
