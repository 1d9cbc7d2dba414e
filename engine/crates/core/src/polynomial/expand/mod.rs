//! Multiplying out products and positive integer powers of sums.
//!
//! Where it can, the whole expression becomes one polynomial. If its generators combine (`x` and
//! `1/x`, or `I`), that polynomial may be far longer than the answer, so the work is done in steps
//! that each end in canonical form.

mod fraction;
mod growth;
mod laurent;
mod partial;
#[cfg(test)]
pub mod tests;

use ferberite_kernel::guard::{self, Halt};
use ferberite_kernel::sparse::check_terms;
use rug::Integer;
use rug::ops::RemRounding;

use super::{Ring, check_power};
use crate::arithmetic::{plus, power, times};
use crate::expr::{Expr, deep, sym};

use laurent::Laurent;

pub use fraction::{map_fractions, numerator_and_denominator};
pub use partial::Shield;

/// A polynomial has an exponent for every generator in every term. With more generators than these,
/// a sum is expanded term by term, and a product is distributed as a tree.
const MAX_SUM_GENERATORS: usize = 64;
const MAX_PRODUCT_GENERATORS: usize = 320;

/// The expression multiplied out, in canonical form. Arguments of functions are left alone.
pub fn expand(expr: &Expr) -> Result<Expr, Halt> {
    expand_modulo(expr, None)
}

/// As [`expand`], with coefficients reduced by a positive modulus if there is one.
pub fn expand_modulo(expr: &Expr, modulus: Option<&Integer>) -> Result<Expr, Halt> {
    Expander {
        input: expr,
        modulus,
    }
    .expand(expr)
}

/// Whether there is nothing to multiply out.
pub fn is_expanded(expr: &Expr) -> bool {
    expr.packed_data().is_some()
        || expr.operands(sym::Plus).iter().all(|term| {
            term.operands(sym::Times)
                .iter()
                .all(|factor| power_of_sum(factor).is_none() && !factor.has_head(sym::Times))
        })
}

/// The base and exponent of a sum or of a positive integer power of one.
fn power_of_sum(factor: &Expr) -> Option<(&Expr, u64)> {
    let (base, exponent) = factor.base_and_exponent();
    let exponent = base
        .has_head(sym::Plus)
        .then(|| exponent.as_integer())?
        .filter(|exponent| exponent.is_positive())?;
    Some((base, exponent.to_u64().unwrap_or(u64::MAX)))
}

struct Expander<'a> {
    input: &'a Expr,
    modulus: Option<&'a Integer>,
}

impl Expander<'_> {
    fn expand(&self, expr: &Expr) -> Result<Expr, Halt> {
        if is_expanded(expr) {
            return Ok(self.reduce(expr.clone()));
        }
        let ring = Ring::of([expr]);
        let generators = ring.generators().len();
        if generators as u64 > guard::limits().max_vars {
            return Err(Halt::Limit("max-vars"));
        }
        let room = if expr.has_head(sym::Plus) {
            MAX_SUM_GENERATORS
        } else {
            MAX_PRODUCT_GENERATORS
        };
        if generators <= room
            && !is_scaled_tree(expr)
            && !growth::collapses(expr, &ring, self.modulus.is_some())?
        {
            return self.settle(&ring, ring.multiply_out(expr)?);
        }
        deep(|| self.expand_in_steps(expr))
    }

    fn expand_in_steps(&self, expr: &Expr) -> Result<Expr, Halt> {
        if let Some(terms) = expr.as_call(sym::Plus) {
            let terms: Vec<_> = terms
                .iter()
                .map(|term| self.expand(term))
                .collect::<Result<_, _>>()?;
            return Ok(self.reduce(plus(terms)));
        }
        if let Some((base, exponent)) = power_of_sum(expr) {
            let base = self.expand(base)?;
            check_power(base.operands(sym::Plus).len(), exponent)?;
            if expr.base_and_exponent().1.as_i64().is_none() {
                return Err(Halt::Limit("max-exp"));
            }
            return self.raise(&base, exponent);
        }
        let (sums, others): (Vec<_>, Vec<_>) = expr
            .parts()
            .partition(|factor| power_of_sum(factor).is_some());
        let (first, second) = sums.split_at(sums.len() / 2);
        let first = self.expand(&times(others.into_iter().chain(first.iter().cloned())))?;
        self.multiply(&first, &self.expand(&times(second.iter().cloned()))?)
    }

    fn raise(&self, base: &Expr, exponent: u64) -> Result<Expr, Halt> {
        let ring = Ring::of([base]);
        let has_numbers = ring
            .generators()
            .iter()
            .any(|generator| generator.base_and_exponent().0.is_number());
        if !has_numbers
            && self.modulus.is_none()
            && ring.generators().len() <= MAX_PRODUCT_GENERATORS
            && let Some(laurent) = Laurent::new(&ring)
        {
            return self.settle(&ring, laurent.power(base, exponent)?);
        }
        (0..exponent.ilog2())
            .rev()
            .try_fold(base.clone(), |power, bit| {
                if self.modulus.is_none() {
                    growth::check_squarings(&power, bit + 1)?;
                }
                let square = self.multiply(&power, &power)?;
                if exponent >> bit & 1 == 1 {
                    self.multiply(&square, base)
                } else {
                    Ok(square)
                }
            })
    }

    /// The product of two expanded expressions.
    fn multiply(&self, left: &Expr, right: &Expr) -> Result<Expr, Halt> {
        let ring = Ring::of([left, right]);
        let product = Expr::call(sym::Times, [left.clone(), right.clone()]);
        let exact = !ring.generators().iter().any(Expr::is_inexact_number);
        if exact && ring.generators().len() <= MAX_PRODUCT_GENERATORS && !is_scaled_tree(&product) {
            let sum = Laurent::new(&ring).map_or_else(
                || ring.multiply_out(&product),
                |laurent| laurent.product(left, right),
            );
            return self.settle(&ring, sum?);
        }
        self.settle(
            &ring,
            distribute(left.operands(sym::Plus), right.operands(sym::Plus))?,
        )
    }

    /// Multiplies out the sums that generators have combined into, as `Sqrt[1 + x]^2` does.
    fn settle(&self, ring: &Ring, sum: Expr) -> Result<Expr, Halt> {
        if !ring
            .generators()
            .iter()
            .any(|generator| generator.as_power().is_some())
        {
            return Ok(self.reduce(sum));
        }
        let terms = sum.operands(sym::Plus);
        let is_open = |term: &Expr| {
            term.operands(sym::Times).iter().any(|factor| {
                power_of_sum(factor).is_some() || self.split_radical(factor).is_some()
            })
        };
        if !terms.iter().any(is_open) {
            return Ok(self.reduce(sum));
        }
        let terms = terms.iter().map(|term| {
            if is_open(term) {
                deep(|| self.reopen(term))
            } else {
                Ok(term.clone())
            }
        });
        Ok(self.reduce(plus(terms.collect::<Result<Vec<_>, _>>()?)))
    }

    fn reopen(&self, term: &Expr) -> Result<Expr, Halt> {
        let (whole, radicals): (Vec<_>, Vec<_>) = term
            .operands(sym::Times)
            .iter()
            .map(|factor| {
                self.split_radical(factor)
                    .unwrap_or_else(|| (factor.clone(), Expr::ONE))
            })
            .unzip();
        self.multiply(&self.expand(&times(whole))?, &times(radicals))
    }

    /// `(1 + x)^(5/2)` as `(1 + x)^2` and `Sqrt[1 + x]`, unless the input has it that way.
    fn split_radical(&self, factor: &Expr) -> Option<(Expr, Expr)> {
        let (base, exponent) = factor
            .as_power()
            .filter(|(base, _)| base.has_head(sym::Plus))?;
        let exponent = exponent
            .as_rational()
            .filter(|exponent| !exponent.is_integer() && **exponent > 1)?;
        let (fraction, whole) = exponent.into_owned().fract_floor(Integer::new());
        (!self.input.any(&mut |part| part == factor))
            .then(|| (power(base, &whole.into()), power(base, &fraction.into())))
    }

    fn reduce(&self, sum: Expr) -> Expr {
        let Some(modulus) = self.modulus else {
            return sum;
        };
        let residue = |factor: &Expr| {
            let number = factor.as_rational()?;
            let inverse = number.denom().clone().invert(modulus).ok()?;
            Some(Expr::from((inverse * number.numer()).rem_euc(modulus)))
        };
        if modulus.to_u8() == Some(1) {
            return Expr::ZERO;
        }
        plus(sum.operands(sym::Plus).iter().map(|term| {
            times(
                term.operands(sym::Times)
                    .iter()
                    .map(|factor| residue(factor).unwrap_or_else(|| factor.clone())),
            )
        }))
    }
}

/// Whether this is one expanded, unpacked sum times a monomial: less work to distribute than to convert.
fn is_scaled_tree(expr: &Expr) -> bool {
    let mut sums = expr
        .as_call(sym::Times)
        .unwrap_or_default()
        .iter()
        .filter_map(power_of_sum);
    matches!((sums.next(), sums.next()), (Some((sum, 1)), None) if sum.packed_data().is_none() && is_expanded(sum))
}

/// The sum of all products of a left and a right term.
fn distribute(left: &[Expr], right: &[Expr]) -> Result<Expr, Halt> {
    const TERM_BYTES: u64 = 160;
    const MIN_BATCH: usize = 1 << 16;
    check_terms(left.len() as f64 * right.len() as f64)?;
    let (mut terms, mut batch) = (Vec::new(), MIN_BATCH);
    for first in left {
        guard::poll()?;
        guard::reserve(right.len() as u64 * TERM_BYTES)?;
        terms.extend(
            right
                .iter()
                .map(|second| times([first.clone(), second.clone()])),
        );
        // Like terms are added up as they come, so memory follows the result.
        if terms.len() > batch {
            let sum = plus(terms.drain(..));
            batch = batch.max(4 * sum.length());
            terms.push(sum);
        }
    }
    Ok(plus(terms))
}
