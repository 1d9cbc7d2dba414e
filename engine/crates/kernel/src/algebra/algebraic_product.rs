//! Factors and cancellations in a product that only the algebraic numbers reveal.

use super::{Field, Fraction, Outcome, Product};
use crate::flint::factoring::Factors;
use crate::flint::mpoly::Polynomial;

impl Field {
    /// The product in which no factor above is a scalar multiple of one below.
    pub fn cancel_associates(&self, mut product: Product) -> Outcome<Product> {
        'search: loop {
            let proper = || {
                product
                    .factors
                    .iter()
                    .filter(|(base, _)| !self.is_scalar(base))
            };
            for (above, upper) in proper().filter(|factor| factor.1 > 0) {
                for (below, lower) in proper().filter(|factor| factor.1 < 0) {
                    if !self.has_algebraic_numbers(above) && !self.has_algebraic_numbers(below) {
                        continue;
                    }
                    let (top, bottom) = (self.leading_scalar(above), self.leading_scalar(below));
                    if !self
                        .reduced(above.mul(&bottom)?.sub(&below.mul(&top)?))?
                        .is_zero()
                    {
                        continue;
                    }
                    let mut change = self.product(&self.fraction(top, bottom)?)?;
                    change.include(self, above, -1)?;
                    change.include(self, below, 1)?;
                    let count = (*upper).min(lower.saturating_neg());
                    product.multiply(change, count)?;
                    continue 'search;
                }
            }
            return Ok(product);
        }
    }

    /// The irreducible factors over the algebraic numbers, as [`Field::algebraic_factors`] gives them.
    pub fn split_algebraically(
        &self,
        product: Product,
        adjoined: &[Polynomial],
    ) -> Outcome<Product> {
        let (mut result, mut scalar) = (Product::one(), self.constant(&product.constant)?);
        for (base, exponent) in product.factors {
            let mut lead = Fraction::from(self.leading_scalar(&base));
            let factors = self.algebraic_factors(&base, adjoined)?;
            for (factor, multiplicity) in &factors {
                lead = self.mul(
                    &lead,
                    &self.pow(&self.leading_scalar(factor).into(), -multiplicity)?,
                )?;
            }
            scalar = self.mul(&scalar, &self.pow(&lead, exponent)?)?;
            result.multiply(
                Product {
                    constant: 1.into(),
                    factors,
                },
                exponent,
            )?;
        }
        result.multiply(self.product(&scalar)?, 1)?;
        Ok(result)
    }

    /// The product without the common divisors that only the algebraic numbers reveal.
    pub fn cancel_algebraically(&self, mut product: Product) -> Outcome<Product> {
        'search: loop {
            for (above, upper) in product.factors.iter().filter(|factor| factor.1 > 0) {
                for (below, lower) in product.factors.iter().filter(|factor| factor.1 < 0) {
                    let common = self.algebraic_gcd(above, below)?;
                    if self.is_scalar(&common) {
                        continue;
                    }
                    let mut change = Product::one();
                    let count = (*upper).min(lower.saturating_neg());
                    for (base, exponent) in [(above, count), (below, -count)] {
                        change.include(self, base, -exponent)?;
                        change.include(self, &self.algebraic_quotient(base, &common)?, exponent)?;
                    }
                    product.multiply(change, 1)?;
                    continue 'search;
                }
            }
            return Ok(product);
        }
    }

    /// The product with conjugate factors of the denominator multiplied together.
    pub fn pair_conjugates(&self, product: Product) -> Outcome<Product> {
        let is_candidate = |(base, exponent): &(Polynomial, i64)| {
            *exponent < 0 && self.has_algebraic_numbers(base)
        };
        let (mut candidates, factors): (Factors, _) =
            product.factors.into_iter().partition(is_candidate);
        let mut result = Product {
            constant: product.constant,
            factors,
        };
        while let Some((mut base, exponent)) = candidates.pop() {
            for (index, (other, _)) in candidates
                .iter()
                .enumerate()
                .filter(|(_, other)| other.1 == exponent)
            {
                let both = self.reduced(base.mul(other)?)?;
                if !self.has_algebraic_numbers(&both) {
                    base = both;
                    candidates.swap_remove(index);
                    break;
                }
            }
            result.include(self, &base, exponent)?;
        }
        Ok(result)
    }
}
