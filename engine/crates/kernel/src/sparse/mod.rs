//! Products and powers of multivariate polynomials: size estimates, kernels of our own, and the
//! choice between them and FLINT's.

mod compositions;
mod digits;
mod estimate;
mod lattice;
mod multinomial;
mod product;
mod split;
#[cfg(test)]
mod tests;
mod writer;

use crate::flint::mpoly::Polynomial;
use crate::guard::{self, Halt, heap};

pub use estimate::{Shape, binomial, check_terms};

/// Up to this many products of terms, planning would cost more than FLINT's heap does.
const SMALL_PRODUCT: usize = 2048;

/// FLINT cannot be interrupted, so a call of more steps than this runs where it can be abandoned.
const LONG_CALL: f64 = 2e6;

impl Polynomial {
    pub fn mul(&self, other: &Polynomial) -> Result<Polynomial, Halt> {
        guard::poll()?;
        let products = self.len().saturating_mul(other.len());
        if products == 0 || self.is_light() && other.is_light() && products <= SMALL_PRODUCT {
            return Ok(self.mul_by_flint(other));
        }
        let shapes = [Shape::of(self), Shape::of(other)];
        let shape = shapes[0].times(&shapes[1]);
        shape.check()?;
        if let Some(plan) = split::Plan::new([self, other], &shapes, &shape) {
            return product::multiply(&plan, &self.content().mul(other.content()));
        }
        guard::reserve(shape.bytes() as u64)?;
        if self.len().min(other.len()) <= 2 || products as f64 * shape.limbs() < LONG_CALL {
            return Ok(self.mul_by_flint(other));
        }
        let (left, right) = (self.clone(), other.clone());
        // SAFETY: the product changes only its result.
        guard::abandonable(move || unsafe { heap::cancellable(|| left.mul_by_flint(&right)) })
    }

    pub fn pow(&self, exponent: u64) -> Result<Polynomial, Halt> {
        guard::poll()?;
        if exponent <= 1 || self.is_zero() {
            return Ok(self.pow_by_flint(exponent.min(1)));
        }
        let base = Shape::of_base(self);
        let shape = base.power(exponent);
        shape.check()?;
        if self.len() > 1 && base.is_affinely_independent() {
            guard::reserve(shape.bytes() as u64)?;
            return multinomial::power(self, exponent, &shape);
        }
        if products_beat_recurrence(self, exponent) {
            return self.pow_by_products(exponent);
        }
        guard::reserve(shape.bytes() as u64)?;
        if shape.terms * shape.limbs() * (self.len() as f64) < LONG_CALL {
            return Ok(self.pow_by_flint(exponent));
        }
        let base = self.clone();
        // SAFETY: the power changes only its result.
        guard::abandonable(move || unsafe { heap::cancellable(|| base.pow_by_flint(exponent)) })
    }

    /// Squaring suits a dense base in one variable. With more, a power grows so fast that
    /// multiplying by the short base again and again is less work.
    fn pow_by_products(&self, exponent: u64) -> Result<Polynomial, Halt> {
        if self.variables() > 1 || exponent < 4 {
            return (2..exponent).try_fold(self.mul(self)?, |power, _| power.mul(self));
        }
        let half = self.pow_by_products(exponent / 2)?;
        let square = half.mul(&half)?;
        if exponent % 2 == 1 {
            square.mul(self)
        } else {
            Ok(square)
        }
    }
}

/// FLINT's recurrence costs one heap step for each pair of a base term and an output term. Products
/// take more steps, but far cheaper ones once the base is long.
fn products_beat_recurrence(base: &Polynomial, exponent: u64) -> bool {
    match base.variables() {
        _ if exponent == 2 => true,
        1 => base.len() >= 64,
        variables => base.len() >= 16 && exponent <= 4 * variables as u64,
    }
}
