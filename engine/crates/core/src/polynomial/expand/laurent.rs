//! Products in which several generators are powers of one base, as `x`, `1/x` and `Sqrt[x]` are.
//!
//! Such generators become integer powers of one variable, and each factor is multiplied by the
//! monomial that makes its exponents natural. Like terms then meet inside the polynomial product.

use ferberite_kernel::flint::mpoly::{Builder, Polynomial};
use ferberite_kernel::guard::Halt;
use indexmap::IndexMap;
use rug::{Integer, Rational};
use rustc_hash::FxBuildHasher;

use crate::arithmetic::{power, split_coefficient, times};
use crate::expr::Expr;
use crate::polynomial::{Ring, evaluate_shifted};

/// With these weights and degrees, every exponent of a unit fits a polynomial.
const MAX_WEIGHT: u32 = 1 << 16;
const MAX_SPREAD: i128 = 1 << 60;

pub struct Laurent<'a> {
    ring: &'a Ring,
    /// What each variable stands for.
    units: Vec<Expr>,
    /// For each generator, its variable and the power of it that it is.
    places: Vec<(usize, i64)>,
}

/// A polynomial times a monomial whose exponents may be negative.
struct Shifted {
    polynomial: Polynomial,
    shift: Vec<i128>,
}

impl<'a> Laurent<'a> {
    /// `None` if no two generators are powers of one unit.
    pub fn new(ring: &'a Ring) -> Option<Laurent<'a>> {
        let mut denominators = IndexMap::<(&Expr, Expr), Integer, FxBuildHasher>::default();
        let mut multiples = Vec::new();
        for generator in ring.generators() {
            let (base, exponent) = generator.base_and_exponent();
            let multiple = if exponent.is_number() {
                exponent
            } else {
                split_coefficient(exponent).0
            };
            let multiple = multiple
                .as_rational()
                .map_or(Rational::from(1), |multiple| multiple.into_owned());
            let class = denominators.entry((base, exponent / &Expr::from(multiple.clone())));
            multiples.push((class.index(), multiple.clone()));
            class.or_insert(1.into()).lcm_mut(multiple.denom());
        }
        if denominators.len() == multiples.len() {
            return None;
        }
        let places = multiples.into_iter().map(|(variable, multiple)| {
            let weight = (multiple * &denominators[variable]).into_numer_denom().0;
            Some((
                variable,
                weight.to_i64().filter(|_| *weight.as_abs() <= MAX_WEIGHT)?,
            ))
        });
        let places = places.collect::<Option<_>>()?;
        let units = denominators.into_iter().map(|((base, rest), denominator)| {
            power(base, &times([rest, Expr::from(denominator).recip()]))
        });
        Some(Laurent {
            ring,
            units: units.collect(),
            places,
        })
    }

    /// The product of two expanded expressions.
    pub fn product(&self, left: &Expr, right: &Expr) -> Result<Expr, Halt> {
        let (left, right) = (self.convert(left)?, self.convert(right)?);
        let shift: Vec<i128> = left
            .shift
            .iter()
            .zip(right.shift)
            .map(|(first, second)| first + second)
            .collect();
        evaluate_shifted(
            &left.polynomial.mul(&right.polynomial)?,
            &self.units,
            &shift,
        )
    }

    /// A power of an expanded expression.
    pub fn power(&self, base: &Expr, exponent: u64) -> Result<Expr, Halt> {
        let base = self.convert(base)?;
        let shift: Vec<i128> = base
            .shift
            .iter()
            .map(|shift| shift.saturating_mul(exponent.into()))
            .collect();
        evaluate_shifted(&base.polynomial.pow(exponent)?, &self.units, &shift)
    }

    fn convert(&self, expanded: &Expr) -> Result<Shifted, Halt> {
        let free = self.ring.convert(expanded)?;
        let exponents = |term| {
            let mut exponents = vec![0; self.units.len()];
            for (&(variable, weight), exponent) in self.places.iter().zip(free.exponents(term)) {
                exponents[variable] += i128::from(weight) * i128::from(exponent);
            }
            exponents
        };
        let lower = |first: Vec<i128>, second: Vec<i128>| {
            first
                .into_iter()
                .zip(second)
                .map(|(own, other)| own.min(other))
                .collect()
        };
        let shift = (0..free.len())
            .map(exponents)
            .reduce(lower)
            .unwrap_or(vec![0; self.units.len()]);
        let mut builder = Builder::new(self.units.len());
        for term in 0..free.len() {
            let natural = exponents(term)
                .into_iter()
                .zip(&shift)
                .map(|(exponent, shift)| {
                    (exponent - shift <= MAX_SPREAD).then_some((exponent - shift) as u64)
                });
            builder.push(
                &free.coefficient(term),
                &natural
                    .collect::<Option<Vec<_>>>()
                    .ok_or(Halt::Limit("max-exp"))?,
            );
        }
        Ok(Shifted {
            polynomial: builder.finish(),
            shift,
        })
    }
}
