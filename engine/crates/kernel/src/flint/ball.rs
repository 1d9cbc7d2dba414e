//! Complex balls: a midpoint and a radius that is proved to enclose the true value.

use std::cmp::Ordering;
use std::mem::MaybeUninit;

use flint3_sys::*;
use rug::{Float, Integer, Rational};

use super::integer::Fmpz;
use crate::guard::heap;
use crate::number::Number;

/// A complex ball, with the working precision of the operations on it.
pub struct Ball {
    raw: acb_struct,
    bits: u32,
}

// SAFETY: a ball owns its limbs, and FLINT does not write through a `const` pointer.
unsafe impl Send for Ball {}
// SAFETY: as above.
unsafe impl Sync for Ball {}

pub(super) type Unary = unsafe extern "C" fn(*mut acb_struct, *const acb_struct, slong);
pub(super) type Binary =
    unsafe extern "C" fn(*mut acb_struct, *const acb_struct, *const acb_struct, slong);

impl Ball {
    /// The exact zero.
    pub fn zero(bits: u32) -> Ball {
        let mut raw = MaybeUninit::uninit();
        // SAFETY: `acb_init` initialises the structure.
        let raw = unsafe {
            acb_init(raw.as_mut_ptr());
            raw.assume_init()
        };
        Ball {
            raw,
            bits: bits.max(2),
        }
    }

    /// The ball that `write` leaves in a fresh zero, given its address and the working precision.
    pub(super) fn compute(bits: u32, write: impl FnOnce(*mut acb_struct, slong)) -> Ball {
        // SAFETY: `write` calls FLINT, and changes only the result.
        unsafe {
            heap::cancellable(|| {
                let mut result = Ball::zero(bits);
                write(&raw mut result.raw, result.bits.into());
                result
            })
        }
    }

    /// As [`Ball::compute`], for a real result.
    pub(super) fn compute_real(bits: u32, write: impl FnOnce(*mut arb_struct, slong)) -> Ball {
        // SAFETY: the pointer is to an initialised ball.
        Ball::compute(bits, |result, bits| {
            write(unsafe { &raw mut (*result).real }, bits)
        })
    }

    pub(super) fn as_ptr(&self) -> *const acb_struct {
        &self.raw
    }

    pub(super) fn real_ptr(&self) -> *const arb_struct {
        &self.raw.real
    }

    /// Applies a FLINT function that accepts every ball.
    pub(super) fn unary(&self, function: Unary) -> Ball {
        // SAFETY: both balls are initialised, and the function is total.
        Ball::compute(self.bits, |result, bits| unsafe {
            function(result, &self.raw, bits)
        })
    }

    /// Applies a FLINT function that accepts every pair of balls.
    pub(super) fn binary(&self, other: &Ball, function: Binary) -> Ball {
        // SAFETY: the balls are initialised, and the function is total.
        Ball::compute(self.bits.max(other.bits), |result, bits| unsafe {
            function(result, &self.raw, &other.raw, bits)
        })
    }

    pub fn from_i64(value: i64, bits: u32) -> Ball {
        // SAFETY: the result is initialised.
        Ball::compute(bits, |result, _| unsafe { acb_set_si(result, value) })
    }

    /// Encloses `number`, taking an inexact one as the binary fraction it holds.
    pub fn from_number(number: &Number, bits: u32) -> Ball {
        match number {
            Number::Integer(integer) => Ball::dyadic(integer, 0, bits),
            Number::Rational(ratio) => {
                Ball::dyadic(ratio.numer(), 0, bits).div(&Ball::dyadic(ratio.denom(), 0, bits))
            }
            // SAFETY: the result is initialised.
            Number::Machine(real) => {
                Ball::compute(bits, |result, _| unsafe { acb_set_d(result, *real) })
            }
            Number::Big(big) => match big.value.to_integer_exp() {
                Some((mantissa, exponent)) => Ball::dyadic(&mantissa, exponent.into(), bits),
                None => Ball::indeterminate(bits),
            },
            Number::Complex(parts) => {
                let (re, im) = (
                    Ball::from_number(&parts.0, bits),
                    Ball::from_number(&parts.1, bits),
                );
                // SAFETY: the balls are initialised.
                Ball::compute(bits, |result, _| unsafe {
                    acb_set_arb_arb(result, re.real_ptr(), im.real_ptr())
                })
            }
        }
    }

    /// Exactly `mantissa * 2^exponent`.
    pub fn dyadic(mantissa: &Integer, exponent: i64, bits: u32) -> Ball {
        let mantissa = Fmpz::from(mantissa);
        // SAFETY: the result and the mantissa are initialised.
        Ball::compute(bits, |result, _| unsafe {
            acb_set_fmpz(result, mantissa.as_ptr());
            acb_mul_2exp_si(result, result, exponent);
        })
    }

    /// The ball that says nothing about the value.
    pub fn indeterminate(bits: u32) -> Ball {
        // SAFETY: the result is initialised.
        Ball::compute(bits, |result, _| unsafe { acb_indeterminate(result) })
    }

    /// The working precision.
    pub fn bits(&self) -> u32 {
        self.bits
    }

    pub fn is_finite(&self) -> bool {
        // SAFETY: the ball is initialised.
        unsafe { acb_is_finite(&self.raw) != 0 }
    }

    /// Whether the ball is the single point 0.
    pub fn is_zero(&self) -> bool {
        // SAFETY: the ball is initialised.
        unsafe { acb_is_zero(&self.raw) != 0 }
    }

    pub fn contains_zero(&self) -> bool {
        // SAFETY: the ball is initialised.
        !self.is_finite() || unsafe { acb_contains_zero(&self.raw) != 0 }
    }

    /// Whether the imaginary part is exactly zero.
    pub fn is_real(&self) -> bool {
        // SAFETY: the ball is initialised.
        unsafe { acb_is_real(&self.raw) != 0 }
    }

    /// The sign of the real part, if all points of the ball share it.
    pub fn re_sign(&self) -> Option<Ordering> {
        let real = self.real_ptr();
        // SAFETY: the ball is initialised.
        let (zero, sign) = unsafe { (arb_is_zero(real) != 0, arb_sgn_nonzero(real)) };
        (self.is_finite() && (zero || sign != 0)).then(|| sign.cmp(&0))
    }

    /// About `-log2(radius / |midpoint|)`: how many leading bits are right.
    pub fn accuracy_bits(&self) -> i64 {
        // SAFETY: the ball is initialised.
        if self.is_finite() {
            unsafe { acb_rel_accuracy_bits(&self.raw) }
        } else {
            -i64::MAX
        }
    }

    /// The binary logarithm of a bound on the absolute value; minus infinity for zero.
    pub fn log2_magnitude(&self) -> f64 {
        // SAFETY: the balls are initialised.
        Ball::compute_real(self.bits, |result, _| unsafe {
            acb_get_mag(&raw mut (*result).rad, &self.raw)
        })
        .log2_radius()
    }

    /// The binary logarithm of the larger of the two radii; minus infinity for a point.
    pub fn log2_radius(&self) -> f64 {
        if !self.is_finite() {
            return f64::INFINITY;
        }
        let log2 = |radius: &mag_struct| {
            // SAFETY: the exponent is an initialised integer.
            (radius.man as f64).log2() - f64::from(MAGNITUDE_BITS)
                + unsafe { fmpz_get_d(&radius.exp) }
        };
        log2(&self.raw.real.rad).max(log2(&self.raw.imag.rad))
    }

    /// The midpoint of the real part, unless it is infinite or beyond the range of a float.
    pub fn midpoint(&self) -> Option<Float> {
        if !self.is_finite() {
            return None;
        }
        let (mut mantissa, mut exponent) = (Fmpz::default(), Fmpz::default());
        // SAFETY: everything is initialised, and the midpoint is finite.
        unsafe {
            arf_get_fmpz_2exp(
                mantissa.as_mut_ptr(),
                exponent.as_mut_ptr(),
                &self.raw.real.mid,
            )
        };
        let mantissa = mantissa.to_integer();
        let value = Float::with_val(mantissa.significant_bits().max(1), &mantissa)
            << exponent.to_integer().to_i32()?;
        (value.is_normal() || mantissa.is_zero()).then_some(value)
    }

    /// Bounds on the real part, unless their exponents are beyond the range of a float.
    pub fn bounds(&self) -> Option<(Rational, Rational)> {
        let bound = |function: unsafe extern "C" fn(*mut arf_struct, *const arb_struct, slong)| {
            // SAFETY: the balls are initialised.
            Ball::compute_real(self.bits, |result, bits| unsafe {
                function(&raw mut (*result).mid, self.real_ptr(), bits)
            })
            .midpoint()?
            .to_rational()
        };
        Some((bound(arb_get_lbound_arf)?, bound(arb_get_ubound_arf)?))
    }

    /// The value, if the ball is a single point and that is a small integer.
    pub fn to_i64(&self) -> Option<i64> {
        // SAFETY: the ball is initialised.
        let small_integer = unsafe { acb_is_int(&self.raw) != 0 } && self.log2_magnitude() < 63.0;
        small_integer.then(|| self.midpoint()?.to_integer()?.to_i64())?
    }
}

/// The length of the mantissa of a radius.
const MAGNITUDE_BITS: u32 = 30;

impl Clone for Ball {
    fn clone(&self) -> Ball {
        // SAFETY: both balls are initialised.
        Ball::compute(self.bits, |result, _| unsafe { acb_set(result, &self.raw) })
    }
}

impl Drop for Ball {
    fn drop(&mut self) {
        // SAFETY: the ball is initialised and is not used again.
        unsafe { acb_clear(&mut self.raw) }
    }
}
