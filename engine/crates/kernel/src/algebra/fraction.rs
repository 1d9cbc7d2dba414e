//! Quotients of polynomials in lowest terms, and their arithmetic in a field.

use rug::Rational;

use super::{Failure, Field, Outcome};
use crate::flint::mpoly::Polynomial;

/// A rational function. The denominator is primitive, or monic modulo a prime, so a constant one is 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fraction {
    numerator: Polynomial,
    denominator: Polynomial,
}

impl Fraction {
    pub fn numerator(&self) -> &Polynomial {
        &self.numerator
    }

    pub fn denominator(&self) -> &Polynomial {
        &self.denominator
    }

    pub fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    pub fn is_polynomial(&self) -> bool {
        self.denominator.is_constant()
    }

    pub fn as_rational(&self) -> Option<Rational> {
        let constant = self
            .numerator
            .as_constant()
            .filter(|_| self.is_polynomial());
        constant.map(|value| value.to_rational())
    }

    pub fn involves(&self, variable: usize) -> bool {
        self.numerator.involves(variable) || self.denominator.involves(variable)
    }

    /// The number of terms on both sides.
    pub fn size(&self) -> usize {
        self.numerator.len() + self.denominator.len()
    }
}

/// The polynomial must be in its field's normal form; [`Field::element`] takes any.
impl From<Polynomial> for Fraction {
    fn from(numerator: Polynomial) -> Fraction {
        Fraction {
            denominator: numerator.one_like(),
            numerator,
        }
    }
}

impl Field {
    pub fn zero(&self) -> Fraction {
        Polynomial::zero(self.variables()).into()
    }

    pub fn one(&self) -> Fraction {
        Polynomial::zero(self.variables()).one_like().into()
    }

    pub fn constant(&self, value: &Rational) -> Outcome<Fraction> {
        self.element(Polynomial::constant(self.variables(), &value.into()))
    }

    pub fn variable(&self, index: usize) -> Fraction {
        Polynomial::variable(self.variables(), index).into()
    }

    pub fn element(&self, polynomial: Polynomial) -> Outcome<Fraction> {
        if self.is_free() {
            return Ok(polynomial.into());
        }
        let one = polynomial.one_like();
        self.fraction(polynomial, one)
    }

    /// The quotient in lowest terms. A denominator that is an algebraic number is made rational.
    pub fn fraction(&self, numerator: Polynomial, denominator: Polynomial) -> Outcome<Fraction> {
        let fraction = self.cancelled(numerator, denominator)?;
        if fraction.is_polynomial()
            || self.relations.is_empty()
            || !self.is_scalar(&fraction.denominator)
        {
            return Ok(fraction);
        }
        self.rationalized(&fraction)
    }

    pub(super) fn cancelled(
        &self,
        numerator: Polynomial,
        denominator: Polynomial,
    ) -> Outcome<Fraction> {
        let [mut numerator, mut denominator] = self.reduced_pair([numerator, denominator])?;
        if denominator.is_zero() {
            return Err(Failure::DivisionByZero);
        }
        if !denominator.is_constant() {
            [_, numerator, denominator] = self.gcd_and_cofactors(&numerator, &denominator)?;
        }
        self.coprime(&numerator, &denominator)
    }

    fn coprime(&self, numerator: &Polynomial, denominator: &Polynomial) -> Outcome<Fraction> {
        if denominator.is_zero() {
            return Err(Failure::DivisionByZero);
        }
        let (constant, denominator) = self.split_constant(denominator)?;
        let numerator = self.residues(numerator.times_rational(&constant.recip()))?;
        Ok(Fraction {
            numerator,
            denominator,
        })
    }

    pub fn add(&self, left: &Fraction, right: &Fraction) -> Outcome<Fraction> {
        if left.is_polynomial() && right.is_polynomial() {
            return Ok(self.residues(left.numerator.add(&right.numerator))?.into());
        }
        let [common, left_rest, right_rest] =
            self.gcd_and_cofactors(&left.denominator, &right.denominator)?;
        let numerator = left
            .numerator
            .mul(&right_rest)?
            .add(&right.numerator.mul(&left_rest)?);
        if !self.is_free() || numerator.is_zero() {
            return self.fraction(numerator, left.denominator.mul(&right_rest)?);
        }
        // Only the part that the denominators share can cancel.
        let [_, numerator, common] = numerator.gcd_and_cofactors(&common)?;
        self.coprime(&numerator, &left_rest.mul(&right_rest)?.mul(&common)?)
    }

    pub fn scale(&self, value: &Fraction, factor: &Rational) -> Outcome<Fraction> {
        let numerator = self.residues(value.numerator.times_rational(factor))?;
        if numerator.is_zero() {
            return Ok(numerator.into());
        }
        Ok(Fraction {
            numerator,
            denominator: value.denominator.clone(),
        })
    }

    pub fn neg(&self, value: &Fraction) -> Outcome<Fraction> {
        self.scale(value, Rational::NEG_ONE)
    }

    pub fn sub(&self, left: &Fraction, right: &Fraction) -> Outcome<Fraction> {
        if left.is_polynomial() && right.is_polynomial() {
            return Ok(self.residues(left.numerator.sub(&right.numerator))?.into());
        }
        self.add(left, &self.neg(right)?)
    }

    pub fn mul(&self, left: &Fraction, right: &Fraction) -> Outcome<Fraction> {
        if left.is_zero() || right.is_zero() || left.is_polynomial() && right.is_polynomial() {
            return self.element(left.numerator.mul(&right.numerator)?);
        }
        let [_, left_top, right_bottom] =
            self.gcd_and_cofactors(&left.numerator, &right.denominator)?;
        let [_, right_top, left_bottom] =
            self.gcd_and_cofactors(&right.numerator, &left.denominator)?;
        let (numerator, denominator) = (left_top.mul(&right_top)?, left_bottom.mul(&right_bottom)?);
        if self.is_free() {
            return self.coprime(&numerator, &denominator);
        }
        self.fraction(numerator, denominator)
    }

    pub fn invert(&self, value: &Fraction) -> Outcome<Fraction> {
        if self.relations.is_empty() {
            return self.coprime(&value.denominator, &value.numerator);
        }
        self.fraction(value.denominator.clone(), value.numerator.clone())
    }

    pub fn div(&self, left: &Fraction, right: &Fraction) -> Outcome<Fraction> {
        self.mul(left, &self.invert(right)?)
    }

    pub fn pow(&self, base: &Fraction, exponent: i64) -> Outcome<Fraction> {
        let base = if exponent < 0 {
            &self.invert(base)?
        } else {
            base
        };
        let exponent = exponent.unsigned_abs();
        if self.is_free() {
            return self.coprime(
                &base.numerator.pow(exponent)?,
                &base.denominator.pow(exponent)?,
            );
        }
        // Reducing after each squaring keeps the operands small.
        let mut result = self.one();
        for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
            result = self.mul(&result, &result)?;
            if exponent >> bit & 1 == 1 {
                result = self.mul(&result, base)?;
            }
        }
        Ok(result)
    }
}
