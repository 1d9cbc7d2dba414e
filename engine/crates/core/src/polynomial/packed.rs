//! A long expanded sum, kept as a polynomial inside its expression.

use std::any::Any;

use ferberite_kernel::flint::mpoly::Polynomial;
use ferberite_kernel::guard::{self, Halt};

use super::Ring;
use super::factor::is_plain;
use super::terms::{Terms, evaluate};
use crate::expr::{Expr, Packed, Symbol, sym};
use crate::polynomial::expand::is_expanded;

/// Every term has an exponent for every generator, so a sum with too many is smaller as a tree.
const MAX_ADDED_GENERATORS: usize = 64;

/// The generators are plain, descend, and all occur. Then the polynomial's terms, read backwards,
/// are in canonical order, and equal sums have equal fields.
pub struct PackedSum {
    ring: Ring,
    polynomial: Polynomial,
    terms: Terms,
}

impl PackedSum {
    pub(super) fn new(ring: Ring, polynomial: Polynomial) -> PackedSum {
        PackedSum {
            ring,
            terms: Terms::new(&polynomial),
            polynomial,
        }
    }

    pub fn ring(&self) -> &Ring {
        &self.ring
    }

    pub fn generators(&self) -> &[Expr] {
        self.ring.generators()
    }

    pub fn polynomial(&self) -> &Polynomial {
        &self.polynomial
    }

    /// The chain rule, given the derivative of each generator. `None` unless all are rational numbers.
    pub fn derivative(&self, of_generators: &[Expr]) -> Option<Expr> {
        let rates: Vec<_> = of_generators
            .iter()
            .map(Expr::to_fmpq)
            .collect::<Option<_>>()?;
        let terms = rates
            .iter()
            .enumerate()
            .filter_map(|(variable, rate)| match rate.to_small() {
                Some(0) => None,
                Some(1) => Some(self.polynomial.derivative(variable)),
                _ => Some(self.polynomial.derivative(variable).scale(rate)),
            });
        Some(
            terms
                .reduce(|sum, term| sum.add(&term))
                .map_or(Expr::ZERO, |sum| self.ring.express(sum)),
        )
    }
}

impl Packed for PackedSum {
    fn head(&self) -> Symbol {
        sym::Plus
    }

    fn length(&self) -> usize {
        self.polynomial.len()
    }

    fn part(&self, index: usize) -> Expr {
        // A term takes far more memory as a tree than it does here.
        guard::charge(self.generators().len());
        self.terms.plain(
            self.ring.generators(),
            &self.polynomial,
            self.polynomial.len() - 1 - index,
        )
    }

    fn generators(&self) -> Option<&[Expr]> {
        Some(self.ring.generators())
    }

    fn equals(&self, other: &dyn Packed) -> Option<bool> {
        let other: &PackedSum = (other as &dyn Any).downcast_ref()?;
        Some(self.generators() == other.generators() && self.polynomial == other.polynomial)
    }

    fn add(&self, other: &Expr) -> Option<Expr> {
        let ring = Ring::of(self.generators().iter().chain([other]));
        let fits = ring.generators().len() <= self.generators().len().max(MAX_ADDED_GENERATORS);
        if !fits || !ring.is_plain() || !is_expanded(other) {
            return None;
        }
        let other = ring.convert(other).ok()?;
        Some(ring.express(if ring.generators() == self.generators() {
            self.polynomial.add(&other)
        } else {
            ring.adopt(self.generators(), &self.polynomial).add(&other)
        }))
    }

    fn negate(&self) -> Option<Expr> {
        Some(self.ring.express(self.polynomial.neg()))
    }

    fn substitute(&self, values: &[Expr]) -> Result<Option<Expr>, Halt> {
        let is_kept = |(value, generator): (&Expr, &Expr)| {
            value == generator || value.as_symbol().is_some() && is_plain(value)
        };
        if !values
            .iter()
            .zip(self.generators())
            .all(|pair| pair.0.is_number() || is_kept(pair))
        {
            return Ok(None);
        }
        let mut reduced = None;
        // The last variable goes first, because terms that differ in it alone are neighbours.
        for (variable, value) in values.iter().enumerate().rev() {
            if let Some(value) = value.to_fmpq() {
                reduced = Some(
                    reduced
                        .as_ref()
                        .unwrap_or(&self.polynomial)
                        .substitute(variable, &value)?,
                );
            }
        }
        let polynomial = reduced.as_ref().unwrap_or(&self.polynomial);
        let ring = Ring::of(values);
        if !ring.is_plain()
            || ring.generators().len() < values.iter().filter(|value| !value.is_rational()).count()
        {
            return evaluate(polynomial, values).map(Some);
        }
        Ok(Some(ring.express(ring.adopt(values, polynomial))))
    }
}
