//! Ways round the cases in which FLINT factors slowly: many variables, and few terms of high degree.

use super::sublattice::Sublattice;
use super::{Factors, Splitting};
use crate::flint::integer::Fmpq;
use crate::flint::mpoly::{Builder, Polynomial};
use crate::guard::{self, Halt};

impl Polynomial {
    /// The variables that divide the polynomial, each with its multiplicity.
    fn monomial_factors(&self) -> Factors {
        let powers = self.monomial_content().exponents(0).into_iter().enumerate();
        let factor = |(index, power)| (Polynomial::variable(self.variables(), index), power as i64);
        powers.filter(|&(_, power)| power > 0).map(factor).collect()
    }

    /// FLINT needs time and memory that grow with the cube of the number of variables. So the factors that lack
    /// the rarest variable are taken out as a common divisor, and what is left is often plainly irreducible.
    pub(super) fn factors_in_many_variables(
        &self,
        splitting: Splitting,
    ) -> Result<Option<Factors>, Halt> {
        let Some(rest) = self.exact_quotient(&self.monomial_content())? else {
            return Ok(None);
        };
        let mut counts = vec![0usize; self.variables()];
        for term in 0..rest.len() {
            for (count, exponent) in counts.iter_mut().zip(rest.exponents(term)) {
                *count += usize::from(exponent > 0);
            }
        }
        let occurring = (0..counts.len()).filter(|&variable| counts[variable] > 0);
        let Some(variable) = occurring.min_by_key(|&variable| counts[variable]) else {
            return Ok(Some(self.monomial_factors()));
        };
        let mut coefficients = rest.coefficients_in(variable);
        coefficients.sort_by_key(|(_, coefficient)| coefficient.len());
        let mut content = coefficients[0].1.clone();
        for (_, coefficient) in &coefficients[1..] {
            [content, _, _] = content.gcd_and_cofactors(coefficient)?;
        }
        let Some(primitive) = rest.exact_quotient(&content)? else {
            return Ok(None);
        };
        if !primitive.stays_irreducible_in(variable)? {
            return Ok(None);
        }
        let mut factors = self.monomial_factors();
        factors.extend(content.factors(splitting)?);
        factors.push((primitive.primitive(), 1));
        Ok(Some(factors))
    }

    /// Whether some values of the other variables leave an irreducible polynomial of the same degree in this one.
    /// Then every other factor is free of the variable.
    fn stays_irreducible_in(&self, variable: usize) -> Result<bool, Halt> {
        const HIGHEST: u64 = 4096;
        let degrees = self.degrees();
        if degrees[variable] == 1 || degrees.iter().any(|&degree| degree > HIGHEST) {
            return Ok(degrees[variable] == 1);
        }
        let mut terms = Builder::new(1);
        for term in 0..self.len() {
            guard::poll()?;
            let (exponents, mut value) = (self.exponents(term), self.coefficient(term));
            for (other, &exponent) in exponents.iter().enumerate() {
                if exponent > 0 && other != variable {
                    value = value.mul(&Fmpq::from(2 + other as i64 * 37 % 101).pow(exponent)?);
                }
            }
            terms.push(&value, &[exponents[variable]]);
        }
        let image = terms.finish();
        Ok(image.degree(0) == Some(degrees[variable])
            && matches!(
                image.factors_by_flint(Splitting::Irreducible)?[..],
                [(_, 1)]
            ))
    }

    /// The irreducible factors, if the polynomial comes apart as one of lower degree in a few monomials.
    pub(super) fn sparse_factors(&self) -> Result<Option<Factors>, Halt> {
        let Some(lattice) = Sublattice::of(self) else {
            return Ok(None);
        };
        let coarse = lattice.image.factors_by_flint(Splitting::Irreducible)?;
        if matches!(coarse[..], [(_, 1)]) {
            return Ok(None);
        }
        let mut factors = self.monomial_factors();
        // Coprime polynomials stay so when independent monomials are put for their variables.
        for (piece, times) in coarse {
            let fine = lattice.lift(&piece).factors(Splitting::Irreducible)?;
            factors.extend(fine.into_iter().map(|(base, count)| (base, count * times)));
        }
        Ok(Some(factors))
    }
}

#[cfg(test)]
mod tests {
    use super::super::MANY_VARIABLES;
    use super::*;

    #[test]
    fn factors_in_many_variables_are_those_of_flint() -> Result<(), Halt> {
        const VARIABLES: usize = MANY_VARIABLES + 2;
        let mut random = fastrand::Rng::with_seed(8);
        for _ in 0..100 {
            let mut product = Polynomial::constant(VARIABLES, &3.into());
            for _ in 0..random.usize(1..4) {
                let mut terms = Builder::new(VARIABLES);
                for _ in 0..random.usize(1..4) {
                    let mut exponents = [0; VARIABLES];
                    (0..2).for_each(|_| exponents[random.usize(..VARIABLES)] = random.u64(..3));
                    terms.push(&random.i64(1..4).into(), &exponents);
                }
                product = product.mul(&terms.finish().pow(random.u64(1..3))?)?;
            }
            let ours = product.factors(Splitting::Irreducible)?;
            let theirs = product.factors_by_flint(Splitting::Irreducible)?;
            assert!(
                ours.len() == theirs.len() && ours.iter().all(|factor| theirs.contains(factor))
            );
        }
        Ok(())
    }
}
