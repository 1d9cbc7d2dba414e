//! What the variables and coefficients of a polynomial mean, and the normal form that follows.

use rug::Rational;

use super::{Failure, Outcome};
use crate::flint::factoring::{Factors, Splitting};
use crate::flint::modular_mpoly::Prime;
use crate::flint::mpoly::Polynomial;
use crate::guard::Halt;

/// A variable that is a root of a polynomial, whose coefficients may involve other variables.
#[derive(Clone, Debug)]
pub(super) struct Relation {
    pub variable: usize,
    pub polynomial: Polynomial,
    /// Whether no free variable is involved, however indirectly.
    pub is_number: bool,
}

/// A field of rational functions.
///
/// Should a relation be reducible, arithmetic stays right, but an element may be zero without looking so.
#[derive(Clone, Debug)]
pub struct Field {
    variables: usize,
    prime: Option<Prime>,
    /// Each involves only free variables and those of the relations before it.
    pub(super) relations: Vec<Relation>,
}

impl Field {
    /// The rational functions in this many free variables, over the rationals or modulo a prime.
    pub fn new(variables: usize, prime: Option<Prime>) -> Field {
        Field {
            variables,
            prime,
            relations: Vec::new(),
        }
    }

    /// Makes `variable` a root of `polynomial`. No earlier relation may involve it.
    pub fn adjoin(&mut self, variable: usize, polynomial: Polynomial) {
        let is_number = polynomial
            .support()
            .all(|other| other == variable || self.is_number(other));
        self.relations.push(Relation {
            variable,
            polynomial,
            is_number,
        });
    }

    /// The field in which only the chosen variables stay algebraic.
    pub fn keeping(&self, keep: impl Fn(usize) -> bool) -> Field {
        let mut field = Field::new(self.variables, self.prime.clone());
        for relation in self
            .relations
            .iter()
            .filter(|relation| keep(relation.variable))
        {
            field.adjoin(relation.variable, relation.polynomial.clone());
        }
        field
    }

    /// The field in which only the algebraic numbers stay algebraic.
    pub fn with_numbers_only(&self) -> Field {
        self.keeping(|variable| self.is_number(variable))
    }

    pub fn variables(&self) -> usize {
        self.variables
    }

    pub fn prime(&self) -> Option<&Prime> {
        self.prime.as_ref()
    }

    pub fn algebraic_variables(&self) -> Vec<Polynomial> {
        self.relations
            .iter()
            .map(|relation| Polynomial::variable(self.variables, relation.variable))
            .collect()
    }

    /// Whether the variable stands for an algebraic number.
    pub fn is_number(&self, variable: usize) -> bool {
        self.relations
            .iter()
            .any(|relation| relation.is_number && relation.variable == variable)
    }

    /// Whether the polynomial is a rational or an algebraic number.
    pub fn is_scalar(&self, polynomial: &Polynomial) -> bool {
        polynomial
            .support()
            .all(|variable| self.is_number(variable))
    }

    /// Whether the polynomial has an irrational algebraic number among its coefficients.
    pub fn has_algebraic_numbers(&self, polynomial: &Polynomial) -> bool {
        let mut numbers = self.relations.iter().filter(|relation| relation.is_number);
        numbers.any(|relation| polynomial.involves(relation.variable))
    }

    /// Whether polynomials need no reduction at all.
    pub fn is_free(&self) -> bool {
        self.prime.is_none() && self.relations.is_empty()
    }

    pub(super) fn residues(&self, polynomial: Polynomial) -> Outcome<Polynomial> {
        match &self.prime {
            Some(prime) => polynomial
                .residues(prime.value())
                .ok_or(Failure::DivisionByZero),
            None => Ok(polynomial),
        }
    }

    /// The same quotient with every algebraic variable below its degree, on both sides.
    pub(super) fn reduced_pair(&self, mut pair: [Polynomial; 2]) -> Outcome<[Polynomial; 2]> {
        for Relation {
            variable,
            polynomial,
            ..
        } in self.relations.iter().rev()
        {
            let degree = polynomial.degree_in(*variable);
            let highest = pair[0]
                .degree_in(*variable)
                .max(pair[1].degree_in(*variable));
            if highest < degree {
                continue;
            }
            // Scaling both sides alike lets every step of the division be exact.
            let lead = polynomial.leading_in(*variable);
            let scale = if lead.is_constant() {
                lead.one_like()
            } else {
                lead.pow(highest - degree + 1)?
            };
            for side in &mut pair {
                *side = exact_remainder(side.mul(&scale)?, polynomial, *variable)?;
            }
        }
        let [numerator, denominator] = pair;
        Ok([self.residues(numerator)?, self.residues(denominator)?])
    }

    /// The normal form, up to a factor if some relation has a free variable in its leading coefficient.
    pub fn reduced(&self, polynomial: Polynomial) -> Outcome<Polynomial> {
        if self.is_free() {
            return Ok(polynomial);
        }
        let one = polynomial.one_like();
        let [numerator, _] = self.reduced_pair([polynomial, one])?;
        Ok(numerator)
    }

    /// A constant and a polynomial, primitive or (modulo a prime) monic, whose product this is.
    pub fn split_constant(&self, polynomial: &Polynomial) -> Outcome<(Rational, Polynomial)> {
        if self.prime.is_none() || polynomial.is_zero() {
            return Ok((polynomial.content().to_rational(), polynomial.primitive()));
        }
        let lead = polynomial.coefficient(0).to_rational();
        let monic = self.residues(polynomial.times_rational(&lead.clone().recip()))?;
        Ok((lead, monic))
    }

    /// The greatest common divisor and its two cofactors, taking all variables as free.
    pub fn gcd_and_cofactors(
        &self,
        left: &Polynomial,
        right: &Polynomial,
    ) -> Result<[Polynomial; 3], Halt> {
        match &self.prime {
            Some(prime) if self.variables > 0 => prime.gcd_and_cofactors(left, right),
            _ => left.gcd_and_cofactors(right),
        }
    }

    /// The factors, taking all variables as free.
    pub fn factors(&self, polynomial: &Polynomial, splitting: Splitting) -> Result<Factors, Halt> {
        match &self.prime {
            Some(prime) => prime.factors(polynomial, splitting),
            None => polynomial.factors(splitting),
        }
    }

    /// The greatest common divisor of the coefficients in `variable`, and the polynomial without it.
    pub fn split_content(
        &self,
        polynomial: &Polynomial,
        variable: usize,
    ) -> Result<[Polynomial; 2], Halt> {
        let mut content = polynomial.zero_like();
        for (_, coefficient) in polynomial.coefficients_in(variable) {
            [content, _, _] = self.gcd_and_cofactors(&content, &coefficient)?;
            if content.is_constant() {
                return Ok([content, polynomial.clone()]);
            }
        }
        let [content, rest, _] = self.gcd_and_cofactors(polynomial, &content)?;
        Ok([content, rest])
    }
}

/// The remainder in `variable` of a division that needs no fractions.
fn exact_remainder(
    mut dividend: Polynomial,
    divisor: &Polynomial,
    variable: usize,
) -> Outcome<Polynomial> {
    if let Some([_, remainder]) = dividend.divide_in(variable, divisor)? {
        return Ok(remainder);
    }
    let (degree, lead) = (divisor.degree_in(variable), divisor.leading_in(variable));
    while let Some(excess) = dividend.degree_in(variable).checked_sub(degree) {
        let quotient = dividend.leading_in(variable).exact_quotient(&lead)?;
        let quotient = quotient
            .ok_or(Failure::DivisionByZero)?
            .shifted(variable, excess)?;
        dividend = dividend.sub(&quotient.mul(divisor)?);
    }
    Ok(dividend)
}
