//! Products of rational functions, as gamma functions, and of powers, by summing their exponents.

use std::cmp::Ordering;

use ferberite_core::decide::sign;
use ferberite_core::eval::{Attempt, Failure};
use ferberite_core::expr::Expr;
use ferberite_core::polynomial::expand::numerator_and_denominator;
use ferberite_core::rational::together;

use super::poles::{Classes, without_integer_part};
use super::tidy::tidied;
use super::{Index, gamma, join, rising};
use crate::sym;

/// `lead` times each `k + offset` to the power 1 or -1.
struct LinearFactors {
    lead: Expr,
    offsets: Vec<(Expr, i64)>,
}

impl Index<'_, '_> {
    pub(super) fn product(&mut self, term: &Expr) -> Attempt {
        let (rational, others) = self.split(term);
        let mut total = self.rational_product(&rational);
        for factor in others
            .operands(sym::Times)
            .iter()
            .filter(|factor| !factor.is_one())
        {
            let (base, exponent) = factor.base_and_exponent();
            if self.occurs_in(base) {
                return join(total, Err(Failure::Unknown), sym::Times);
            }
            let sum = self
                .sum(exponent)
                .and_then(|sum| tidied(self.problem.session, &sum));
            total = join(total, sum.map(|sum| base.pow(sum)), sym::Times);
        }
        total
    }

    /// Gives up if one vanishes at a value of the index.
    fn linear_factors(&mut self, rational: &Expr) -> Attempt<LinearFactors> {
        let (numerator, denominator) = numerator_and_denominator(&together(rational)?);
        let mut factors = LinearFactors {
            lead: Expr::ONE,
            offsets: Vec::new(),
        };
        for (polynomial, exponent) in [(numerator, 1), (denominator, -1)] {
            let (lead, roots) = self.factored(&polynomial)?;
            factors.lead = factors.lead * lead.pow(exponent);
            factors
                .offsets
                .extend(roots.iter().map(|root| (-root, exponent)));
        }
        Ok(factors)
    }

    fn rational_product(&mut self, rational: &Expr) -> Attempt {
        if let Some(count) = self.count.as_ref().filter(|_| !self.occurs_in(rational)) {
            // The count is an integer, so exponents multiply.
            let (base, exponent) = rational.base_and_exponent();
            return Ok(base.pow(exponent * count));
        }
        let factors = self.linear_factors(rational)?;
        if self.count.is_none() && self.tends_to_zero(&factors)? {
            return Ok(Expr::ZERO);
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
        Ok(classes
            .0
            .iter()
            .zip(exponents)
            .filter(|&(_, exponent)| exponent != 0)
            .fold(total, |total, (start, exponent)| {
                total * run(start).pow(exponent)
            }))
    }

    /// Whether an infinite product does so. If not, its factors approach 1 fast enough for it to be a quotient of gammas.
    fn tends_to_zero(&self, factors: &LinearFactors) -> Attempt<bool> {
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
        } else if !self.is_zero(&(&factors.lead - 1))? {
            sign(
                &(Expr::call(sym::Abs, [factors.lead.clone()]) - 1),
                &self.problem.assumptions,
            )?
        } else if self.is_zero(&drift)? {
            return Ok(false);
        } else {
            sign(&drift, &self.problem.assumptions)?
        };
        match trend {
            Some(Ordering::Less) => Ok(true),
            Some(Ordering::Greater) => Err(Failure::Divergent),
            _ => Err(Failure::Unknown),
        }
    }
}

/// Takes out each pair of gammas to which Euler's reflection formula applies, and returns the value of those.
fn reflect(classes: &Classes, exponents: &mut [i64]) -> Attempt {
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
