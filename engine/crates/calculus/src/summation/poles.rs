//! Sums of rational functions, by partial fractions over the complex numbers.
//!
//! The sum of `1/(k + a)^m` from 0 on is, up to a constant, a polygamma function of `a`. Poles that differ by
//! an integer share one such function, which is how telescoping sums come out rational.

use ferberite_algebra::roots::fresh_variable;
use ferberite_core::eval::{Eval, Session};
use ferberite_core::expr::Expr;
use ferberite_core::polynomial::expand::{expand, numerator_and_denominator};
use ferberite_core::rational::together;
use ferberite_core::zero::possibly_zero;

use super::ratio::value_at;
use super::{Closed, Index, as_shift};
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
    pub fn locate(&mut self, offset: &Expr) -> Eval<(usize, i64)> {
        for (class, representative) in self.0.iter().enumerate() {
            if let Some(shift) = as_shift(&(offset - representative))? {
                return Ok((class, shift));
            }
        }
        self.0.push(offset.clone());
        Ok((self.0.len() - 1, 0))
    }

    /// An earlier class that holds `1 - a`, for the representative `a` of this one, and how far past its own that lies.
    pub fn mirror(&self, class: usize) -> Eval<Option<(usize, i64)>> {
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

/// The sum of `1/(start + k)^order` over all integers: `tail(start) + (-1)^order tail(1 - start)`.
fn bilateral(session: &mut Session, start: &Expr, order: usize) -> Eval<Expr> {
    let (point, pi) = (fresh_variable(session), Expr::from(sym::Pi));
    let derivative = session.call(
        sym::D,
        [
            &pi * Expr::call(sym::Cot, [&pi * &point]),
            Expr::list([point.clone(), (order - 1).into()]),
        ],
    )?;
    Ok(Expr::MINUS_ONE.pow(order - 1)
        * derivative.substitute(&point, start)
        * Expr::call(sym::Factorial, [(order - 1).into()]).recip())
}

impl Index<'_> {
    /// The polynomial part and the poles. `None` if they cannot be found, or one is at a value of the index.
    pub(super) fn partial_fractions(&mut self, rational: &Expr) -> Eval<Option<(Expr, Vec<Pole>)>> {
        let (numerator, denominator) = numerator_and_denominator(&together(rational)?);
        let Some((lead, roots)) = self.factored(&denominator)? else {
            return Ok(None);
        };
        let mut poles = Vec::new();
        for repeats in roots.chunk_by(|left, right| left == right) {
            let root = &repeats[0];
            let others = roots
                .iter()
                .filter(|&other| other != root)
                .map(|other| (self.variable - other).recip());
            let mut regular = &numerator * lead.recip() * others.product::<Expr>();
            for taken in 0..repeats.len() {
                poles.push(Pole {
                    coefficient: together(&self.at(&regular, root)?)?,
                    offset: -root,
                    order: repeats.len() - taken,
                });
                regular = self.session.call(
                    sym::D,
                    [
                        regular * Expr::ratio(1, taken as i64 + 1),
                        self.variable.clone(),
                    ],
                )?;
            }
        }
        poles.retain(|pole| !pole.coefficient.is_zero());
        let quotient = self.session.call(
            sym::PolynomialQuotient,
            [numerator, denominator, self.variable.clone()],
        )?;
        Ok(Some((quotient, poles)))
    }

    pub(super) fn rational_sum(&mut self, rational: &Expr) -> Eval<Closed> {
        let Some((polynomial, poles)) = self.partial_fractions(rational)? else {
            return Ok(Closed::Unknown);
        };
        let Some(count) = self.count.clone() else {
            let residue = together(
                &poles
                    .iter()
                    .filter(|pole| pole.order == 1)
                    .map(|pole| pole.coefficient.clone())
                    .sum(),
            )?;
            if !polynomial.is_zero() || !possibly_zero(&residue)? {
                return Ok(Closed::Divergent);
            }
            return self.sum_of_poles(&poles).map(Closed::Value);
        };
        let Some(coefficients) = self.coefficients(&polynomial)? else {
            return Ok(Closed::Unknown);
        };
        Ok(Closed::Value(
            self.polynomial_sum(&coefficients, &count)? + self.sum_of_poles(&poles)?,
        ))
    }

    /// Newton's series: each forward difference at 0 times a binomial coefficient of the count.
    fn polynomial_sum(&mut self, coefficients: &[Expr], count: &Expr) -> Eval<Expr> {
        let values = (0..coefficients.len()).map(|point| {
            self.session
                .call(sym::Expand, [value_at(coefficients, &point.into())])
        });
        let mut differences = values.collect::<Eval<Vec<_>>>()?;
        for order in 1..differences.len() {
            for place in (order..differences.len()).rev() {
                self.session.tick()?;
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

    fn sum_of_poles(&mut self, poles: &[Pole]) -> Eval<Expr> {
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
                            Some(count) => tail(start, order) - tail(&(start + count), order),
                            None => tail(start, order),
                        };
            }
        }
        Ok(total)
    }

    /// Takes out each pair of tails that makes a sum over all integers, and returns the value of those.
    fn reflect(&mut self, classes: &Classes, weights: &mut [Expr], order: usize) -> Eval<Expr> {
        let mut total = Expr::ZERO;
        for class in 1..weights.len() {
            let Some((mirror, shift)) = classes.mirror(class)? else {
                continue;
            };
            let paired = Expr::MINUS_ONE.pow(order) * &weights[class];
            if possibly_zero(&(&weights[mirror] - &paired))? {
                // The sum has period 1, and its cotangent simplifies best without a whole number in it.
                let point = without_integer_part(&classes.0[class])?;
                total = total
                    + &weights[class] * bilateral(self.session, &point, order)?
                    + paired * stretch(&classes.0[mirror], order, shift);
                (weights[class], weights[mirror]) = (Expr::ZERO, Expr::ZERO);
            }
        }
        Ok(total)
    }
}

/// The offset less the whole part of its real rational term.
pub fn without_integer_part(offset: &Expr) -> Eval<Expr> {
    let offset = expand(offset)?;
    let constant = offset.operands(sym::Plus)[0]
        .as_number()
        .and_then(|number| number.re().to_rational());
    Ok(&offset - constant.map_or(Expr::ZERO, |constant| constant.floor().into()))
}
