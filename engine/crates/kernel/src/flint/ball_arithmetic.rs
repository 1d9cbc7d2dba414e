//! Arithmetic, parts and constants of complex balls.

use std::cmp::Ordering;

use flint3_sys::*;
use rug::Rational;

use super::ball::Ball;
use crate::number::Number;

/// A real constant that FLINT computes to any precision.
#[derive(Clone, Copy)]
pub enum Constant {
    Pi,
    E,
    EulerGamma,
    Catalan,
    Khinchin,
    Glaisher,
}

impl Ball {
    pub fn constant(constant: Constant, bits: u32) -> Ball {
        let function = match constant {
            Constant::Pi => arb_const_pi,
            Constant::E => arb_const_e,
            Constant::EulerGamma => arb_const_euler,
            Constant::Catalan => arb_const_catalan,
            Constant::Khinchin => arb_const_khinchin,
            Constant::Glaisher => arb_const_glaisher,
        };
        // SAFETY: the result is initialised.
        Ball::compute_real(bits, |result, bits| unsafe { function(result, bits) })
    }

    pub fn add(&self, other: &Ball) -> Ball {
        self.binary(other, acb_add)
    }

    pub fn sub(&self, other: &Ball) -> Ball {
        self.binary(other, acb_sub)
    }

    pub fn mul(&self, other: &Ball) -> Ball {
        self.binary(other, acb_mul)
    }

    /// The quotient, which is not finite if `other` contains zero.
    pub fn div(&self, other: &Ball) -> Ball {
        self.binary(other, acb_div)
    }

    pub fn neg(&self) -> Ball {
        self.unary(acb_neg_round)
    }

    pub fn exp(&self) -> Ball {
        self.unary(acb_exp)
    }

    /// `E^(I Pi self)`, which is exact at multiples of 1/2.
    pub fn exp_pi_i(&self) -> Ball {
        self.unary(acb_exp_pi_i)
    }

    pub fn log(&self) -> Ball {
        self.unary(acb_log)
    }

    pub fn sqrt(&self) -> Ball {
        self.unary(acb_sqrt)
    }

    /// The principal value of the power.
    pub fn pow(&self, exponent: &Ball) -> Ball {
        self.binary(exponent, acb_pow)
    }

    /// The principal value of the power. Real and imaginary results come out exactly so.
    pub fn pow_rational(&self, exponent: &Rational) -> Ball {
        let power = Ball::from_number(&exponent.clone().into(), self.bits());
        if self.is_real() && self.re_sign() == Some(Ordering::Less) {
            return self.neg().pow(&power).mul(&power.exp_pi_i());
        }
        if self.is_finite()
            && self.contains_zero()
            && exponent.is_positive()
            && !exponent.is_integer()
        {
            return Ball::zero(self.bits())
                .widened(self.log2_magnitude() * exponent.to_f64(), self.is_zero());
        }
        self.pow(&power)
    }

    /// The ball with `2^log2_error` added to the real radius, and unless `real` to the imaginary one.
    pub fn widened(&self, log2_error: f64, real: bool) -> Ball {
        if log2_error == f64::NEG_INFINITY {
            return self.clone();
        }
        if log2_error.is_nan() || log2_error > f64::from(i32::MAX) {
            return Ball::indeterminate(self.bits());
        }
        let exponent = (log2_error.max(f64::from(i32::MIN)) + 1e-3).ceil() as slong;
        // SAFETY: both balls are initialised.
        Ball::compute(self.bits(), |result, _| unsafe {
            acb_set(result, self.as_ptr());
            arb_add_error_2exp_si(&raw mut (*result).real, exponent);
            if !real {
                arb_add_error_2exp_si(&raw mut (*result).imag, exponent);
            }
        })
    }

    pub fn mul_i(&self) -> Ball {
        self.mul(&Ball::from_number(&Number::i(), self.bits()))
    }

    pub fn conjugate(&self) -> Ball {
        // SAFETY: both balls are initialised.
        Ball::compute(self.bits(), |result, _| unsafe {
            acb_conj(result, self.as_ptr())
        })
    }

    pub fn re(&self) -> Ball {
        // SAFETY: both balls are initialised.
        Ball::compute_real(self.bits(), |result, _| unsafe {
            acb_get_real(result, self.as_ptr())
        })
    }

    pub fn im(&self) -> Ball {
        // SAFETY: both balls are initialised.
        Ball::compute_real(self.bits(), |result, _| unsafe {
            acb_get_imag(result, self.as_ptr())
        })
    }

    pub fn abs(&self) -> Ball {
        // SAFETY: both balls are initialised.
        Ball::compute_real(self.bits(), |result, bits| unsafe {
            acb_abs(result, self.as_ptr(), bits)
        })
    }

    pub fn arg(&self) -> Ball {
        // SAFETY: both balls are initialised.
        Ball::compute_real(self.bits(), |result, bits| unsafe {
            acb_arg(result, self.as_ptr(), bits)
        })
    }

    /// `z / Abs[z]`, and 0 at 0.
    pub fn sign(&self) -> Ball {
        self.unary(acb_sgn)
    }

    /// The floor of each part.
    pub fn floor(&self) -> Ball {
        // SAFETY: both balls are initialised.
        Ball::compute(self.bits(), |result, bits| unsafe {
            arb_floor(&raw mut (*result).real, self.real_ptr(), bits);
            arb_floor(
                &raw mut (*result).imag,
                &raw const (*self.as_ptr()).imag,
                bits,
            );
        })
    }

    /// The larger of the real parts.
    pub fn max(&self, other: &Ball) -> Ball {
        // SAFETY: the balls are initialised.
        Ball::compute_real(self.bits(), |result, bits| unsafe {
            arb_max(result, self.real_ptr(), other.real_ptr(), bits)
        })
    }
}
