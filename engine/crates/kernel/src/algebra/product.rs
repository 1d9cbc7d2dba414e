//! Rational functions kept as products of powers, which are multiplied out only to be added.

use rug::Rational;
use rug::ops::Pow;

use super::{Failure, Field, Fraction, Outcome};
use crate::flint::factoring::{Factors, Splitting};
use crate::flint::mpoly::Polynomial;
use crate::guard::{self, Halt};

/// A constant times powers of distinct polynomials, each as [`Field::split_constant`] leaves it.
#[derive(Clone, Debug)]
pub struct Product {
    pub constant: Rational,
    pub factors: Factors,
}

impl From<Rational> for Product {
    fn from(constant: Rational) -> Product {
        Product {
            constant,
            factors: Vec::new(),
        }
    }
}

impl Product {
    pub fn one() -> Product {
        Rational::from(1).into()
    }

    pub fn is_zero(&self) -> bool {
        self.constant.is_zero()
    }

    /// The factors with a negative exponent.
    pub fn denominators(&self) -> impl Iterator<Item = &Polynomial> {
        self.factors
            .iter()
            .filter(|factor| factor.1 < 0)
            .map(|factor| &factor.0)
    }

    /// Multiplies by a power of `other`, with no search for common divisors.
    pub fn multiply(&mut self, other: Product, exponent: i64) -> Outcome<()> {
        if other.is_zero() && exponent < 0 {
            return Err(Failure::DivisionByZero);
        }
        self.constant *= rational_power(other.constant, exponent)?;
        for (base, multiplicity) in other.factors {
            self.insert(
                base,
                multiplicity.checked_mul(exponent).ok_or(Halt::Overflow)?,
            )?;
        }
        if self.is_zero() {
            self.factors.clear();
        }
        Ok(())
    }

    fn insert(&mut self, base: Polynomial, exponent: i64) -> Result<(), Halt> {
        match self.factors.iter_mut().find(|(known, _)| *known == base) {
            Some((_, total)) => *total = total.checked_add(exponent).ok_or(Halt::Overflow)?,
            None => self.factors.push((base, exponent)),
        }
        self.factors.retain(|factor| factor.1 != 0);
        Ok(())
    }

    /// Multiplies by a power of a polynomial in normal form. A monomial goes in variable by variable.
    pub fn include(&mut self, field: &Field, base: &Polynomial, exponent: i64) -> Outcome<()> {
        let (constant, base) = field.split_constant(base)?;
        let factors = match base.len() {
            0 => Vec::new(),
            1 => {
                let power = |variable| {
                    (
                        Polynomial::variable(base.variables(), variable),
                        base.degree_in(variable) as i64,
                    )
                };
                base.support().map(power).collect()
            }
            _ => vec![(base, 1)],
        };
        self.multiply(Product { constant, factors }, exponent)
    }
}

fn rational_power(base: Rational, exponent: i64) -> Result<Rational, Halt> {
    let bits = u64::from(
        base.numer()
            .significant_bits()
            .max(base.denom().significant_bits()),
    );
    if exponent == 1 {
        return Ok(base);
    }
    if bits == 1 {
        return Ok(if exponent % 2 == 0 && !base.is_zero() {
            base.abs()
        } else {
            base
        });
    }
    guard::check_bits(bits.saturating_mul(exponent.unsigned_abs()))?;
    Ok(base.pow(i32::try_from(exponent).map_err(|_| Halt::Overflow)?))
}

/// Polynomials with their exponents in each of two products.
type Joint = Vec<(Polynomial, [i64; 2])>;

impl Field {
    pub fn product(&self, value: &Fraction) -> Outcome<Product> {
        let mut product = Product::one();
        product.include(self, value.numerator(), 1)?;
        product.include(self, value.denominator(), -1)?;
        Ok(product)
    }

    pub fn multiplied_out(&self, product: &Product) -> Outcome<Fraction> {
        let mut sides = [self.constant(&product.constant)?, self.one()];
        for (base, exponent) in &product.factors {
            let side = &mut sides[usize::from(*exponent < 0)];
            *side = self.mul(
                side,
                &self.pow(&base.clone().into(), exponent.saturating_abs())?,
            )?;
        }
        self.div(&sides[0], &sides[1])
    }

    /// Splits the factors until every two whose exponents are `rivals` are coprime.
    fn refined(
        &self,
        products: [Factors; 2],
        rivals: impl Fn([i64; 2], [i64; 2]) -> bool,
    ) -> Outcome<Joint> {
        let [left, right] = products;
        let left = left
            .into_iter()
            .map(|(base, exponent)| (base, [exponent, 0]));
        let mut pending: Joint = left
            .chain(
                right
                    .into_iter()
                    .map(|(base, exponent)| (base, [0, exponent])),
            )
            .collect();
        let mut settled = Joint::new();
        'pending: while let Some((base, exponents)) = pending.pop() {
            if base.is_constant() || exponents == [0, 0] {
                continue;
            }
            for (index, (other, others)) in settled.iter().enumerate() {
                if *other != base && !rivals(exponents, *others) {
                    continue;
                }
                let [common, rest, other_rest] = self.gcd_and_cofactors(&base, other)?;
                if !common.is_constant() {
                    let sum = |side: usize| {
                        exponents[side]
                            .checked_add(others[side])
                            .ok_or(Halt::Overflow)
                    };
                    pending.extend([
                        (rest, exponents),
                        (other_rest, *others),
                        (common, [sum(0)?, sum(1)?]),
                    ]);
                    settled.swap_remove(index);
                    continue 'pending;
                }
            }
            settled.push((base, exponents));
        }
        Ok(settled)
    }

    /// The product with no common divisor between its numerator and its denominator.
    pub fn in_lowest_terms(&self, product: Product) -> Outcome<Product> {
        if product.denominators().next().is_none() {
            return Ok(product);
        }
        let opposed = |left: [i64; 2], right: [i64; 2]| (left[0] < 0) != (right[0] < 0);
        let mut result = Product::from(product.constant);
        for (base, [exponent, _]) in self.refined([product.factors, Vec::new()], opposed)? {
            result.include(self, &base, exponent)?;
        }
        Ok(result)
    }

    /// The sum over the least common denominator. A factor that both terms show stays outside.
    pub fn sum(&self, left: Product, right: Product) -> Outcome<Product> {
        if left.is_zero() || right.is_zero() {
            return Ok(if left.is_zero() { right } else { left });
        }
        let mut terms = [Product::from(left.constant), Product::from(right.constant)];
        let mut result = Product::one();
        let denominators = |left: [i64; 2], right: [i64; 2]| {
            left[0] < 0 && right[1] < 0 || left[1] < 0 && right[0] < 0
        };
        for (base, exponents) in self.refined([left.factors, right.factors], denominators)? {
            let lowest = exponents[0].min(exponents[1]);
            let outside = if base.len() == 1 {
                lowest.min(0)
            } else {
                lowest
            };
            for (term, exponent) in terms.iter_mut().zip(exponents) {
                term.insert(
                    base.clone(),
                    exponent.checked_sub(outside).ok_or(Halt::Overflow)?,
                )?;
            }
            result.include(self, &base, outside)?;
        }
        let inside = self.add(
            &self.multiplied_out(&terms[0])?,
            &self.multiplied_out(&terms[1])?,
        )?;
        result.multiply(self.product(&inside)?, 1)?;
        self.in_lowest_terms(result)
    }

    /// The greatest common divisor, which has the least common denominator.
    pub fn product_gcd(&self, left: Product, right: Product) -> Outcome<Product> {
        if left.is_zero() || right.is_zero() {
            return Ok(if left.is_zero() { right } else { left });
        }
        let numerator = left.constant.numer().clone().gcd(right.constant.numer());
        let denominator = left.constant.denom().clone().lcm(right.constant.denom());
        let mut result = match self.prime() {
            Some(_) => Product::one(),
            None => Rational::from((numerator, denominator)).into(),
        };
        // What is left of two polynomials after their common divisor is coprime already.
        if let ([(left, 1)], [(right, 1)]) = (&left.factors[..], &right.factors[..]) {
            result.include(self, &self.gcd_and_cofactors(left, right)?[0], 1)?;
            return Ok(result);
        }
        let across = |left: [i64; 2], right: [i64; 2]| {
            left[0] != 0 && right[1] != 0 || left[1] != 0 && right[0] != 0
        };
        for (base, exponents) in self.refined([left.factors, right.factors], across)? {
            result.include(self, &base, exponents[0].min(exponents[1]))?;
        }
        Ok(result)
    }

    /// The product with each factor whose exponent is `chosen` taken apart, all variables being free.
    pub fn split(
        &self,
        product: Product,
        splitting: Splitting,
        chosen: impl Fn(i64) -> bool,
    ) -> Outcome<Product> {
        let mut result = Product::from(product.constant);
        for (base, exponent) in product.factors {
            let factors = if chosen(exponent) && base.len() > 1 {
                self.factors(&base, splitting)?
            } else {
                vec![(base, 1)]
            };
            result.multiply(
                Product {
                    constant: 1.into(),
                    factors,
                },
                exponent,
            )?;
        }
        Ok(result)
    }
}
