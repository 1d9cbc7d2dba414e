//! Common divisors and factors of polynomials whose coefficients are algebraic numbers.
//!
//! Factoring is Trager's: shift the polynomial until its norm is square-free, factor the norm over the
//! rationals, and take common divisors with the factors.

use rug::Integer;
use rug::ops::Pow;

use super::{Failure, Field, Fraction, Outcome};
use crate::flint::factoring::{Factors, Splitting};
use crate::flint::mpoly::Polynomial;

/// A shift fails for finitely many weights only, and almost never for more than the first few.
const SHIFT_ATTEMPTS: u32 = 24;

impl Field {
    /// The same value with no algebraic number in the denominator, as far as the relations allow.
    pub fn rationalized(&self, value: &Fraction) -> Outcome<Fraction> {
        let mut value = value.clone();
        for (position, relation) in self.relations.iter().enumerate().rev() {
            if !relation.is_number || !value.denominator().involves(relation.variable) {
                continue;
            }
            let mut below = self.clone();
            below.relations.truncate(position);
            let (denominator, modulus) = (
                value.denominator().clone().into(),
                below.element(relation.polynomial.clone())?,
            );
            if let Some(inverse) =
                below.inverse_modulo(&denominator, &modulus, relation.variable)?
            {
                value = self.cancelled(
                    value.numerator().mul(inverse.numerator())?,
                    inverse.denominator().clone(),
                )?;
            }
        }
        Ok(value)
    }

    /// The number that multiplies the leading monomial. The last variable is the most significant.
    pub fn leading_scalar(&self, polynomial: &Polynomial) -> Polynomial {
        let free = polynomial
            .support()
            .rev()
            .filter(|&variable| !self.is_number(variable));
        free.fold(polynomial.clone(), |lead, variable| {
            lead.leading_in(variable)
        })
    }

    /// The primitive multiple whose leading scalar is rational.
    pub fn associate(&self, polynomial: &Polynomial) -> Outcome<Polynomial> {
        let monic = self.fraction(polynomial.clone(), self.leading_scalar(polynomial))?;
        Ok(self.split_constant(monic.numerator())?.1)
    }

    /// The quotient of a division that is exact over the algebraic numbers.
    pub fn algebraic_quotient(
        &self,
        dividend: &Polynomial,
        divisor: &Polynomial,
    ) -> Outcome<Polynomial> {
        let quotient = self.rationalized(&self.cancelled(dividend.clone(), divisor.clone())?)?;
        // A denominator survives only where a relation is reducible and the divisor is a zero divisor.
        quotient
            .is_polynomial()
            .then(|| quotient.numerator().clone())
            .ok_or(Failure::DivisionByZero)
    }

    /// The greatest common divisor over the algebraic numbers.
    pub fn algebraic_gcd(&self, left: &Polynomial, right: &Polynomial) -> Outcome<Polynomial> {
        let is_rational = !self.has_algebraic_numbers(left) && !self.has_algebraic_numbers(right);
        if is_rational || left.is_zero() || right.is_zero() {
            let [gcd, _, _] = self.gcd_and_cofactors(left, right)?;
            return Ok(gcd);
        }
        let shared = left
            .support()
            .filter(|&variable| !self.is_number(variable) && right.involves(variable));
        let Some(variable) = shared.min_by_key(|&variable| left.degree_in(variable)) else {
            return Ok(left.one_like());
        };
        let contents = [
            self.algebraic_content(left, variable)?,
            self.algebraic_content(right, variable)?,
        ];
        let content = self.algebraic_gcd(&contents[0], &contents[1])?;
        let monic = self.monic_gcd(&left.clone().into(), &right.clone().into(), variable)?;
        let surplus = self.algebraic_content(monic.numerator(), variable)?;
        let primitive = self.algebraic_quotient(monic.numerator(), &surplus)?;
        self.associate(&self.reduced(primitive.mul(&content)?)?)
    }

    fn algebraic_content(&self, polynomial: &Polynomial, variable: usize) -> Outcome<Polynomial> {
        let coefficients = polynomial.coefficients_in(variable);
        coefficients
            .iter()
            .try_fold(polynomial.zero_like(), |content, (_, next)| {
                self.algebraic_gcd(&content, next)
            })
    }

    /// The product of all conjugates, up to a constant.
    pub fn norm(&self, polynomial: &Polynomial) -> Outcome<Polynomial> {
        let mut norm = polynomial.clone();
        for relation in self.relations.iter().rev() {
            norm = self.reduced(relation.polynomial.resultant(&norm, relation.variable)?)?;
        }
        Ok(norm)
    }

    /// The irreducible factors over the field that the coefficients and the `adjoined` numbers generate.
    /// Every relation must be that of a number. A scalar factor is left out.
    pub fn algebraic_factors(
        &self,
        polynomial: &Polynomial,
        adjoined: &[Polynomial],
    ) -> Outcome<Factors> {
        let mut adjoined = adjoined.to_vec();
        let own = polynomial
            .support()
            .filter(|&variable| self.is_number(variable));
        adjoined.extend(own.map(|variable| Polynomial::variable(self.variables(), variable)));
        let mut factors = Factors::new();
        let mut pending = self.factors(polynomial, Splitting::Irreducible)?;
        while let Some((part, multiplicity)) = pending.pop() {
            let free = part.support().filter(|&variable| !self.is_number(variable));
            let Some(variable) = free.min_by_key(|&variable| part.degree_in(variable)) else {
                continue;
            };
            if let Some(divisor) = self.evident_divisor(&part, variable)? {
                pending.push((self.algebraic_quotient(&part, &divisor)?, multiplicity));
                pending.push((divisor, multiplicity));
                continue;
            }
            for factor in self.split_by_norm(&part, variable, &adjoined)? {
                let factor = self.associate(&factor)?;
                match factors.iter_mut().find(|(known, _)| *known == factor) {
                    Some((_, total)) => *total += multiplicity,
                    None => factors.push((factor, multiplicity)),
                }
            }
        }
        Ok(factors)
    }

    /// The content in `variable`, or else the repeated part, unless both are scalars.
    fn evident_divisor(
        &self,
        polynomial: &Polynomial,
        variable: usize,
    ) -> Outcome<Option<Polynomial>> {
        let mut divisor = self.algebraic_content(polynomial, variable)?;
        if self.is_scalar(&divisor) {
            divisor = self.algebraic_gcd(polynomial, &polynomial.derivative(variable))?;
        }
        Ok((!self.is_scalar(&divisor)).then_some(divisor))
    }

    fn split_by_norm(
        &self,
        polynomial: &Polynomial,
        variable: usize,
        adjoined: &[Polynomial],
    ) -> Outcome<Vec<Polynomial>> {
        if polynomial.degree_in(variable) == 1 {
            return Ok(vec![polynomial.clone()]);
        }
        let unknown = Polynomial::variable(self.variables(), variable);
        let shift = |weight: u32| {
            let weighted = adjoined.iter().zip(1u32..).map(|(number, place)| {
                number.times_rational(&Integer::from(weight).pow(place).into())
            });
            weighted.fold(unknown.zero_like(), |sum, term| sum.add(&term))
        };
        let repetition = |norm: &Polynomial| -> Outcome<Option<i64>> {
            Ok(norm
                .factors(Splitting::SquareFree)?
                .iter()
                .map(|factor| factor.1)
                .max())
        };
        // The variables may span a larger field than the adjoined numbers do. Each norm is then this power.
        let mut index = i64::MAX;
        for weight in [1, 7, 101] {
            index = index.min(repetition(&self.norm(&unknown.sub(&shift(weight)))?)?.unwrap_or(1));
        }
        for shift in (1..=SHIFT_ATTEMPTS).map(shift) {
            let shifted = self.composed(polynomial, variable, &unknown.sub(&shift).into())?;
            let norm = self.norm(shifted.numerator())?;
            if repetition(&norm)? != Some(index) {
                continue;
            }
            let factors = norm.factors(Splitting::Irreducible)?;
            if factors.len() == 1 {
                break;
            }
            let shifted_back =
                |factor: &Polynomial| self.composed(factor, variable, &unknown.add(&shift).into());
            let divisors = factors.iter().map(|(factor, _)| {
                self.algebraic_gcd(polynomial, shifted_back(factor)?.numerator())
            });
            let divisors = divisors.collect::<Outcome<Vec<_>>>()?;
            // A reducible relation brings zero divisors, and with them common divisors that are none.
            let product = divisors
                .iter()
                .try_fold(polynomial.one_like(), |product, divisor| {
                    self.reduced(product.mul(divisor)?)
                })?;
            if self.associate(&product)? == self.associate(polynomial)? {
                return Ok(divisors);
            }
            break;
        }
        Ok(vec![polynomial.clone()])
    }
}
