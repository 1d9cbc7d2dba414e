//! Views of a multivariate polynomial that the algorithms share.

use rug::ops::RemRounding;
use rug::{Integer, Rational};

use crate::flint::integer::Fmpq;
use crate::flint::mpoly::{Builder, Polynomial};
use crate::guard::Halt;

impl Polynomial {
    pub fn one_like(&self) -> Polynomial {
        Polynomial::constant(self.variables(), &Fmpq::from(1))
    }

    pub fn is_constant(&self) -> bool {
        self.as_constant().is_some()
    }

    pub fn times_rational(&self, factor: &Rational) -> Polynomial {
        self.scale(&factor.into())
    }

    /// The degree in one variable, which is 0 for the zero polynomial.
    pub fn degree_in(&self, variable: usize) -> u64 {
        self.degree(variable).unwrap_or(0)
    }

    pub fn involves(&self, variable: usize) -> bool {
        self.degree_in(variable) > 0
    }

    /// The variables that occur, in ascending order.
    pub fn support(&self) -> impl DoubleEndedIterator<Item = usize> + use<> {
        let degrees = self.degrees().into_iter().enumerate();
        degrees.filter_map(|(variable, degree)| (degree > 0).then_some(variable))
    }

    /// The coefficient of the highest power of `variable`.
    pub fn leading_in(&self, variable: usize) -> Polynomial {
        self.coefficient_of(variable, self.degree_in(variable))
    }

    /// The product with a power of one variable.
    pub fn shifted(&self, variable: usize, exponent: u64) -> Result<Polynomial, Halt> {
        self.mul(&Polynomial::variable(self.variables(), variable).pow(exponent)?)
    }

    /// The integral in `variable` that has no constant term.
    pub fn antiderivative(&self, variable: usize) -> Polynomial {
        let mut terms = Builder::new(self.variables());
        for term in 0..self.len() {
            let mut exponents = self.exponents(term);
            exponents[variable] += 1;
            terms.push(
                &Fmpq::from(&(self.coefficient(term).to_rational() / exponents[variable])),
                &exponents,
            );
        }
        terms.finish()
    }

    /// The largest `k` such that this is a polynomial `p` in `variable^k`, with `p`.
    pub fn deflated(&self, variable: usize) -> (u64, Polynomial) {
        let exponents = (0..self.len()).map(|term| self.exponents(term)[variable]);
        let stride = exponents.fold(Integer::new(), |gcd, exponent| gcd.gcd(&exponent.into()));
        let stride = stride.to_u64().unwrap_or(1).max(1);
        let mut terms = Builder::new(self.variables());
        for term in 0..self.len() {
            let mut exponents = self.exponents(term);
            exponents[variable] /= stride;
            terms.push(&self.coefficient(term), &exponents);
        }
        (stride, terms.finish())
    }

    /// The residues that are left by subtracting integer multiples of the divisors, for any modulus.
    pub fn reduced_without_division(
        &self,
        divisors: &[Polynomial],
        modulus: &Integer,
    ) -> Result<Option<Polynomial>, Halt> {
        let divisors: Option<Vec<_>> = divisors
            .iter()
            .map(|divisor| divisor.residues(modulus))
            .collect();
        let (Some(divisors), Some(mut rest)) = (divisors, self.residues(modulus)) else {
            return Ok(None);
        };
        let multiple = |rest: &Polynomial, term: usize, divisor: &Polynomial| {
            let lead = (!divisor.is_zero()).then(|| divisor.exponents(0))?;
            let exponents: Option<Vec<_>> = rest
                .exponents(term)
                .iter()
                .zip(lead)
                .map(|(own, lead)| own.checked_sub(lead))
                .collect();
            let quotient = (rest.coefficient(term).to_rational()
                / divisor.coefficient(0).to_rational())
            .floor();
            let mut multiple = Builder::new(rest.variables());
            multiple.push(&Fmpq::from(&quotient), &exponents?);
            Some(multiple.finish()).filter(|multiple| !multiple.is_zero())
        };
        loop {
            let mut pairs = (0..rest.len())
                .flat_map(|term| divisors.iter().map(move |divisor| (term, divisor)));
            let Some(step) = pairs
                .find_map(|(term, divisor)| Some(multiple(&rest, term, divisor)?.mul(divisor)))
            else {
                return Ok(Some(rest));
            };
            rest = rest.sub(&step?).residues(modulus).unwrap_or(rest);
        }
    }

    /// Each coefficient reduced to the range from 0 to `modulus - 1`. `None` if a denominator has no inverse.
    pub fn residues(&self, modulus: &Integer) -> Option<Polynomial> {
        let (numerator, denominator) = self.content().to_rational().into_numer_denom();
        let scale = numerator * denominator.invert(modulus).ok()?;
        let mut terms = Builder::new(self.variables());
        for (term, coefficient) in self.primitive_coefficients().iter().enumerate() {
            let residue = (coefficient.to_integer() * &scale).rem_euc(modulus);
            terms.push(&Fmpq::from(&Rational::from(residue)), &self.exponents(term));
        }
        Some(terms.finish())
    }
}
