//! Division and Euclid's algorithm in one variable, with the rest of the field as coefficients.
//!
//! A polynomial here is a fraction whose denominator is free of that variable.

use super::{Failure, Field, Fraction, Outcome};
use crate::flint::mpoly::Polynomial;

impl Field {
    /// The coefficient of one power of `variable`.
    pub fn coefficient(
        &self,
        polynomial: &Fraction,
        variable: usize,
        exponent: u64,
    ) -> Outcome<Fraction> {
        self.fraction(
            polynomial.numerator().coefficient_of(variable, exponent),
            polynomial.denominator().clone(),
        )
    }

    pub fn leading_coefficient(&self, polynomial: &Fraction, variable: usize) -> Outcome<Fraction> {
        self.coefficient(
            polynomial,
            variable,
            polynomial.numerator().degree_in(variable),
        )
    }

    /// The polynomial with `value` in the place of `variable`, by Horner's rule.
    pub fn composed(
        &self,
        polynomial: &Polynomial,
        variable: usize,
        value: &Fraction,
    ) -> Outcome<Fraction> {
        let (mut result, mut previous) = (self.zero(), polynomial.degree_in(variable));
        for (exponent, coefficient) in polynomial.coefficients_in(variable) {
            let raised = self.mul(&result, &self.pow(value, (previous - exponent) as i64)?)?;
            result = self.add(&raised, &coefficient.into())?;
            previous = exponent;
        }
        self.mul(&result, &self.pow(value, previous as i64)?)
    }

    pub fn quotient_and_remainder(
        &self,
        dividend: &Fraction,
        divisor: &Fraction,
        variable: usize,
    ) -> Outcome<[Fraction; 2]> {
        let degree = divisor
            .numerator()
            .degree(variable)
            .ok_or(Failure::DivisionByZero)?;
        if self.prime().is_none()
            && let Some([quotient, remainder]) = dividend
                .numerator()
                .divide_in(variable, divisor.numerator())?
        {
            let over_denominator =
                |numerator| self.fraction(numerator, dividend.denominator().clone());
            return Ok([
                over_denominator(quotient.mul(divisor.denominator())?)?,
                over_denominator(remainder)?,
            ]);
        }
        let inverse = self.invert(&self.leading_coefficient(divisor, variable)?)?;
        let (mut quotient, mut remainder) = (self.zero(), dividend.clone());
        while let Some(excess) = remainder
            .numerator()
            .degree(variable)
            .and_then(|top| top.checked_sub(degree))
        {
            let lead = remainder
                .numerator()
                .leading_in(variable)
                .shifted(variable, excess)?;
            let step = self.mul(
                &self.fraction(lead, remainder.denominator().clone())?,
                &inverse,
            )?;
            remainder = self.sub(&remainder, &self.mul(&step, divisor)?)?;
            quotient = self.add(&quotient, &step)?;
        }
        Ok([quotient, remainder])
    }

    /// The monic greatest common divisor `g` with `s` and `t` such that `s left + t right = g`.
    pub fn extended_gcd(
        &self,
        left: &Fraction,
        right: &Fraction,
        variable: usize,
    ) -> Outcome<[Fraction; 3]> {
        let rows = [
            [left.clone(), self.one(), self.zero()],
            [right.clone(), self.zero(), self.one()],
        ];
        self.euclid(rows, variable)
    }

    /// The monic greatest common divisor in `variable`.
    pub fn monic_gcd(
        &self,
        left: &Fraction,
        right: &Fraction,
        variable: usize,
    ) -> Outcome<Fraction> {
        let [gcd] = self.euclid([[left.clone()], [right.clone()]], variable)?;
        Ok(gcd)
    }

    /// The `u` of lowest degree with `u value = 1` modulo `modulus`, if the two are coprime.
    pub fn inverse_modulo(
        &self,
        value: &Fraction,
        modulus: &Fraction,
        variable: usize,
    ) -> Outcome<Option<Fraction>> {
        let rows = [[value.clone(), self.one()], [modulus.clone(), self.zero()]];
        let [gcd, inverse] = self.euclid(rows, variable)?;
        Ok((!gcd.involves(variable)).then_some(inverse))
    }

    /// Runs Euclid's algorithm on the first column, and carries the others along.
    fn euclid<const N: usize>(
        &self,
        rows: [[Fraction; N]; 2],
        variable: usize,
    ) -> Outcome<[Fraction; N]> {
        let [mut upper, mut lower] = rows;
        if lower[0].is_zero() {
            self.make_monic(&mut upper, variable)?;
        }
        while !lower[0].is_zero() {
            self.make_monic(&mut lower, variable)?;
            let [quotient, remainder] =
                self.quotient_and_remainder(&upper[0], &lower[0], variable)?;
            upper[0] = remainder;
            for column in 1..N {
                upper[column] = self.sub(&upper[column], &self.mul(&quotient, &lower[column])?)?;
            }
            std::mem::swap(&mut upper, &mut lower);
        }
        Ok(upper)
    }

    fn make_monic(&self, row: &mut [Fraction], variable: usize) -> Outcome<()> {
        if row[0].is_zero() {
            return Ok(());
        }
        let inverse =
            self.rationalized(&self.invert(&self.leading_coefficient(&row[0], variable)?)?)?;
        for entry in row {
            *entry = self.mul(entry, &inverse)?;
        }
        Ok(())
    }
}
