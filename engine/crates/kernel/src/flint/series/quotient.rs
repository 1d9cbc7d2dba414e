//! Long quotients by Newton iteration on halves.
//!
//! Unlike FLINT's own, each half keeps its own denominator, which is far smaller for the low one,
//! the residual is reduced before it is multiplied, and independent products run side by side.

use flint3_sys as sys;
use rug::Rational;

use super::{Binary, Fmpz, Polynomial, Unary};
use crate::guard::Guard;

/// Up to this length FLINT's division is as fast.
const BASE_LENGTH: usize = 96;
/// Past this size one product takes a second, and on a thread of the pool nothing could stop it.
const MOST_POOLED_BITS: u64 = 1 << 28;

impl Polynomial {
    /// Only for functions that are defined for every polynomial and every count.
    fn sliced(&self, function: Unary, count: usize) -> Polynomial {
        let mut result = Polynomial::zero();
        // SAFETY: both polynomials are initialised.
        unsafe { function(&mut result.0, &self.0, count as i64) };
        result
    }

    fn low(&self, count: usize) -> Polynomial {
        self.sliced(sys::fmpq_poly_set_trunc, count)
    }

    fn high(&self, count: usize) -> Polynomial {
        self.sliced(sys::fmpq_poly_shift_right, count)
    }

    /// The length is positive, and a divisor's constant term is not zero.
    fn combined(&self, function: Binary, other: &Polynomial, length: usize) -> Polynomial {
        Guard::current().checkpoint();
        // SAFETY: the polynomials are initialised, and the callers in this file keep the conditions above.
        Polynomial::compute(|result| unsafe { function(result, &self.0, &other.0, length as i64) })
    }

    fn times(&self, other: &Polynomial, length: usize) -> Polynomial {
        let widened = self.widened();
        (widened.as_ref().unwrap_or(self)).combined(sys::fmpq_poly_mullow, other, length)
    }

    fn minus(&self, other: &Polynomial, length: usize) -> Polynomial {
        self.combined(sys::fmpq_poly_sub_series, other, length)
    }
}

/// The first half of a quotient, and what gives the second.
struct Half {
    length: usize,
    quotient: Polynomial,
    inverse: Polynomial,
}

impl Half {
    fn new(one: &Polynomial, dividend: &Polynomial, divisor: &Polynomial, length: usize) -> Half {
        let length = length.div_ceil(2);
        let inverse = reciprocal(one, &divisor.low(length), length);
        Half {
            length,
            quotient: dividend.low(length).times(&inverse, length),
            inverse,
        }
    }

    fn side_by_side<T: Send>(
        &self,
        first: impl FnOnce() -> T + Send,
        second: impl FnOnce() -> T + Send,
    ) -> (T, T) {
        if self
            .quotient
            .numerators()
            .iter()
            .map(Fmpz::bits)
            .sum::<u64>()
            > MOST_POOLED_BITS
        {
            return (first(), second());
        }
        let (for_first, for_second) = (Guard::current(), Guard::current());
        rayon::join(|| for_first.scope(first), || for_second.scope(second))
    }

    /// The terms from the end of this half up to `length`, shifted down.
    fn rest(&self, dividend: &Polynomial, divisor: &Polynomial, length: usize) -> Polynomial {
        let count = length - self.length;
        let (carried, crossed) = self.side_by_side(
            || {
                divisor
                    .low(self.length)
                    .times(&self.quotient, length)
                    .high(self.length)
            },
            || divisor.high(self.length).times(&self.quotient, count),
        );
        dividend
            .high(self.length)
            .minus(&carried, count)
            .minus(&crossed, count)
            .times(&self.inverse, count)
    }
}

fn reciprocal(one: &Polynomial, divisor: &Polynomial, length: usize) -> Polynomial {
    if length <= BASE_LENGTH {
        return one.combined(sys::fmpq_poly_div_series, divisor, length);
    }
    let half = Half::new(one, one, divisor, length);
    let rest = half
        .rest(one, divisor, length)
        .sliced(sys::fmpq_poly_shift_left, half.length);
    half.quotient
        .combined(sys::fmpq_poly_add_series, &rest, length)
}

/// The length is positive, and the divisor's constant term is not zero.
pub(super) fn quotient(
    dividend: &Polynomial,
    divisor: &Polynomial,
    length: usize,
) -> Vec<Rational> {
    if length <= BASE_LENGTH {
        return dividend
            .combined(sys::fmpq_poly_div_series, divisor, length)
            .coefficients(length);
    }
    let mut one = Polynomial::zero();
    // SAFETY: the polynomial is initialised.
    unsafe { sys::fmpq_poly_one(&mut one.0) };
    let half = Half::new(&one, dividend, divisor, length);
    let (mut low, high) = half.side_by_side(
        || half.quotient.coefficients(half.length),
        || {
            half.rest(dividend, divisor, length)
                .coefficients(length - half.length)
        },
    );
    low.extend(high);
    low
}
