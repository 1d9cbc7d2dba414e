//! The partial fraction decomposition in one variable.

use super::{Failure, Field, Fraction, Outcome, Product};
use crate::flint::mpoly::Polynomial;

/// `numerator / factor^power`, the numerator being of lower degree than the factor.
pub struct PartialFraction {
    pub numerator: Fraction,
    pub factor: Polynomial,
    pub power: i64,
}

pub struct PartialFractions {
    pub polynomial: Fraction,
    /// Grouped by factor, the highest power first.
    pub terms: Vec<PartialFraction>,
}

impl Field {
    /// Decomposes a product whose denominators are pairwise coprime in `variable`.
    pub fn partial_fractions(
        &self,
        product: &Product,
        variable: usize,
    ) -> Outcome<PartialFractions> {
        let (poles, rest): (Vec<_>, _) = product
            .factors
            .iter()
            .cloned()
            .partition(|(base, exponent)| *exponent < 0 && base.involves(variable));
        let mut numerator = self.multiplied_out(&Product {
            constant: product.constant.clone(),
            factors: rest,
        })?;
        let powers = poles
            .iter()
            .map(|(base, exponent)| self.pow(&base.clone().into(), exponent.saturating_neg()));
        let powers = powers.collect::<Outcome<Vec<_>>>()?;
        let denominator = powers
            .iter()
            .try_fold(self.one(), |all, power| self.mul(&all, power))?;
        let polynomial;
        [polynomial, numerator] =
            self.quotient_and_remainder(&numerator, &denominator, variable)?;

        let mut terms = Vec::new();
        for ((factor, exponent), power) in poles.iter().zip(&powers) {
            let [others, _] = self.quotient_and_remainder(&denominator, power, variable)?;
            let modulus = Fraction::from(factor.clone());
            let residue = |value: &Fraction| -> Outcome<Fraction> {
                let [_, remainder] = self.quotient_and_remainder(value, &modulus, variable)?;
                Ok(remainder)
            };
            let inverse = self.inverse_modulo(&residue(&others)?, &modulus, variable)?;
            let inverse = inverse.ok_or(Failure::DivisionByZero)?;
            // Each step takes off the highest remaining power of the factor.
            let mut remaining = numerator.clone();
            for power in (1..=exponent.saturating_neg()).rev() {
                let digit = residue(&self.mul(&residue(&remaining)?, &inverse)?)?;
                if power > 1 {
                    let multiple = self.sub(&remaining, &self.mul(&digit, &others)?)?;
                    [remaining, _] = self.quotient_and_remainder(&multiple, &modulus, variable)?;
                }
                if !digit.is_zero() {
                    terms.push(PartialFraction {
                        numerator: digit,
                        factor: factor.clone(),
                        power,
                    });
                }
                if remaining.is_zero() {
                    break;
                }
            }
        }
        Ok(PartialFractions { polynomial, terms })
    }
}
