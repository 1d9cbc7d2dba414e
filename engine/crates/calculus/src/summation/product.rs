//! Products of rational functions, as gamma functions, and of powers, by summing their exponents.

use std::cmp::Ordering;

use ferberite_core::eval::Eval;
use ferberite_core::expr::Expr;
use ferberite_core::numeric::{compare, real_sign};
use ferberite_core::polynomial::expand::numerator_and_denominator;
use ferberite_core::rational::together;
use ferberite_core::zero::possibly_zero;

use super::poles::{Classes, without_integer_part};
use super::{Closed, Index, gamma, rising, tidied};
use crate::sym;

/// `lead` times each `k + offset` to the power 1 or -1.
struct LinearFactors {
    lead: Expr,
    offsets: Vec<(Expr, i64)>,
}

impl Index<'_> {
    pub(super) fn product(&mut self, term: &Expr) -> Eval<Closed> {
        let (rational, others) = self.split(term);
        let mut total = self.rational_product(&rational)?;
        for factor in others
            .operands(sym::Times)
            .iter()
            .filter(|factor| !factor.is_one())
        {
            let (base, exponent) = factor.base_and_exponent();
            let closed = match if self.occurs_in(base) {
                Closed::Unknown
            } else {
                self.sum(exponent)?
            } {
                Closed::Value(sum) => tidied(self.session, &sum)?.map(|sum| base.pow(sum)).into(),
                _ => Closed::Unknown,
            };
            total = total.join(closed, sym::Times);
        }
        Ok(total)
    }

    /// `None` if they cannot be found, or one vanishes at a value of the index.
    fn linear_factors(&mut self, rational: &Expr) -> Eval<Option<LinearFactors>> {
        let (numerator, denominator) = numerator_and_denominator(&together(rational)?);
        let mut factors = LinearFactors {
            lead: Expr::ONE,
            offsets: Vec::new(),
        };
        for (polynomial, exponent) in [(numerator, 1), (denominator, -1)] {
            let Some((lead, roots)) = self.factored(&polynomial)? else {
                return Ok(None);
            };
            factors.lead = factors.lead * lead.pow(exponent);
            factors
                .offsets
                .extend(roots.iter().map(|root| (-root, exponent)));
        }
        Ok(Some(factors))
    }

    fn rational_product(&mut self, rational: &Expr) -> Eval<Closed> {
        if let Some(count) = self.count.as_ref().filter(|_| !self.occurs_in(rational)) {
            return Ok(Closed::Value(rational.pow(count)));
        }
        let Some(factors) = self.linear_factors(rational)? else {
            return Ok(Closed::Unknown);
        };
        if self.count.is_none()
            && let Some(closed) = trivial_limit(&factors)?
        {
            return Ok(closed);
        }
        let (mut classes, mut exponents) = (Classes(Vec::new()), Vec::new());
        let mut total = self
            .count
            .as_ref()
            .map_or(Expr::ONE, |count| factors.lead.pow(count));
        for (offset, exponent) in &factors.offsets {
            let (class, shift) = classes.locate(offset)?;
            exponents.resize(classes.0.len(), 0);
            exponents[class] += exponent;
            let start = &classes.0[class];
            total = total * rising(start, shift).pow(-exponent);
            total = total
                * self.count.as_ref().map_or(Expr::ONE, |count| {
                    rising(&(start + count), shift).pow(*exponent)
                });
        }
        if self.count.is_none() {
            total = total * reflect(&classes, &mut exponents)?;
        }
        let run = |start: &Expr| match &self.count {
            Some(count) if start.is_one() && factors.lead.is_one() => {
                Expr::call(sym::Factorial, [count.clone()])
            }
            Some(count) if start.is_number() => gamma(start + count) * gamma(start.clone()).recip(),
            Some(count) => Expr::call(sym::Pochhammer, [start.clone(), count.clone()]),
            None => gamma(start.clone()).recip(),
        };
        Ok(Closed::Value(
            classes
                .0
                .iter()
                .zip(exponents)
                .filter(|&(_, exponent)| exponent != 0)
                .fold(total, |total, (start, exponent)| {
                    total * run(start).pow(exponent)
                }),
        ))
    }
}

/// The limit of an infinite product, unless its factors approach 1 fast enough for it to be a quotient of gammas.
fn trivial_limit(factors: &LinearFactors) -> Eval<Option<Closed>> {
    let degree: i64 = factors.offsets.iter().map(|(_, exponent)| exponent).sum();
    let drift = together(
        &factors
            .offsets
            .iter()
            .map(|(offset, exponent)| offset * Expr::int(*exponent))
            .sum(),
    )?;
    let trend = if degree != 0 {
        Some(degree.cmp(&0))
    } else if !factors.lead.is_one() {
        compare(&Expr::call(sym::Abs, [factors.lead.clone()]), &Expr::ONE)
    } else if possibly_zero(&drift)? {
        return Ok(None);
    } else {
        real_sign(&drift)
    };
    Ok(Some(match trend {
        Some(Ordering::Less) => Closed::Value(Expr::ZERO),
        Some(Ordering::Greater) => Closed::Divergent,
        _ => Closed::Unknown,
    }))
}

/// Takes out each pair of gammas to which Euler's reflection formula applies, and returns the value of those.
fn reflect(classes: &Classes, exponents: &mut [i64]) -> Eval<Expr> {
    let mut total = Expr::ONE;
    for class in 1..exponents.len() {
        if let Some((mirror, shift)) = classes
            .mirror(class)?
            .filter(|&(mirror, _)| exponents[mirror] == exponents[class])
        {
            let (start, pi) = (&classes.0[class], Expr::from(sym::Pi));
            let reduced = without_integer_part(start)?;
            let sine = Expr::MINUS_ONE.pow(together(&(start - &reduced))?)
                * Expr::call(sym::Sin, [&pi * reduced]);
            total = total
                * (sine * pi.recip() * rising(&classes.0[mirror], shift)).pow(exponents[class]);
            (exponents[class], exponents[mirror]) = (0, 0);
        }
    }
    Ok(total)
}
