//! Exact integer powers, and principal values of inexact powers.

use std::cmp::Ordering;

use rug::ops::Pow;
use rug::{Complex, Float, Integer, Rational};

use super::large;
use super::precision::log10_sum;
use super::{BigReal, MACHINE_BITS, Number, Precision, bits_for_digits};

/// Past this many digits before the point, an exponent's fractional part is not resolved.
const MAX_EXPONENT_DIGITS: f64 = 1e4;
/// At this precision a logarithm and an exponential take about a tenth of a second.
const LONG_POWER_BITS: u32 = 1 << 17;

/// Squares, reciprocals and square roots have instructions, which are quicker and round correctly.
#[inline]
pub fn machine_power(base: f64, exponent: f64) -> f64 {
    match exponent {
        2.0 => base * base,
        -1.0 => base.recip(),
        0.5 => base.sqrt(),
        _ => base.powf(exponent),
    }
}

impl Number {
    /// An integer power, or `None` for a negative power of zero or a result out of range.
    /// The caller checks the size of an exact result with [`Number::bits`].
    pub fn pow_int(&self, exponent: &Integer) -> Option<Number> {
        if !self.is_exact() {
            return self.pow_inexact(&Number::Integer(exponent.clone()));
        }
        if exponent.is_negative() {
            return self.recip()?.pow_int(&exponent.as_neg());
        }
        if self.is_zero() {
            return Some(i64::from(exponent.is_zero()).into());
        }
        // The exact numbers of one bit are the four units.
        let count = if self.bits() == 1 {
            exponent.mod_u(4)
        } else {
            exponent.to_u32()?
        };
        let is_long = large::is_long_power(self, count);
        Some(large::run(is_long, [self], move |[base]| match base {
            Number::Integer(integer) => Integer::from(integer.pow(count)).into(),
            Number::Rational(rational) => Rational::from(rational.pow(count)).into(),
            _ => base.pow_by_squaring(count),
        }))
    }

    /// Whether this is a machine complex number whose small powers stay within the machine range.
    pub(super) fn is_moderate_machine_complex(&self) -> bool {
        let moderate = |part: Number| matches!(part, Number::Machine(real) if real == 0.0 || (1e-30..1e30).contains(&real.abs()));
        !self.is_real() && moderate(self.re()) && moderate(self.im())
    }

    fn pow_by_squaring(&self, count: u32) -> Number {
        (0..u32::BITS - count.leading_zeros())
            .rev()
            .fold(Number::from(1), |power, bit| {
                let square = power.mul(&power);
                if count >> bit & 1 == 1 {
                    square.mul(self)
                } else {
                    square
                }
            })
    }

    /// The principal value of a power with an inexact base or exponent. `None` when the base is
    /// zero and the exponent's real part is not positive, or when the result overflows.
    pub fn pow_inexact(&self, exponent: &Number) -> Option<Number> {
        if self.is_zero() {
            return self.power_of_zero(exponent);
        }
        if let Some(power) = self.machine_power(exponent) {
            return Some(Number::Machine(power));
        }
        if let Number::Integer(count) = exponent
            && (1..=4).contains(count)
            && self.is_moderate_machine_complex()
        {
            return Some(self.pow_by_squaring(count.to_u32()?));
        }
        let precision = self.power_precision(exponent);
        let exponent_digits = exponent.log10_abs().clamp(0.0, MAX_EXPONENT_DIGITS);
        let bits = bits_for_digits(precision.digits() + exponent_digits);
        large::run(
            bits > LONG_POWER_BITS,
            [self, exponent],
            move |[base, exponent]| base.power_with_bits(exponent, bits, precision),
        )
    }

    fn power_with_bits(
        &self,
        exponent: &Number,
        bits: u32,
        precision: Precision,
    ) -> Option<Number> {
        let (base, power) = (self.to_complex(bits), exponent.to_complex(bits));
        if self.is_real() && exponent.is_real() && (*base.real() > 0 || power.real().is_integer()) {
            let value = base.real().clone().pow(power.real());
            return value
                .is_finite()
                .then(|| Number::from_float(value, precision));
        }
        // MPC's own power insists on correct rounding of a tiny part, which can take unbounded time.
        let (re, im) = match exponent {
            Number::Integer(count) if count.significant_bits() <= 6 => {
                base.pow(count).into_real_imag()
            }
            _ if self.is_real() && exponent.is_real() => {
                let size = base.real().clone().abs().pow(power.real());
                (
                    power.real().clone().cos_pi() * &size,
                    power.real().clone().sin_pi() * &size,
                )
            }
            _ => {
                let logarithm = Complex::with_val(
                    bits,
                    (
                        Float::with_val(bits, base.abs_ref()).ln(),
                        Float::with_val(bits, base.arg_ref()),
                    ),
                );
                let (size, angle) = (logarithm * power).into_real_imag();
                if angle
                    .get_exp()
                    .is_some_and(|scale| i64::from(scale) > i64::from(bits))
                {
                    return None;
                }
                let (size, (sine, cosine)) = (size.exp(), angle.sin_cos(Float::new(bits)));
                (cosine * &size, sine * &size)
            }
        };
        (re.is_finite() && im.is_finite()).then(|| Number::from_parts(re, im, precision))
    }

    fn power_of_zero(&self, exponent: &Number) -> Option<Number> {
        (exponent.re().sign()? == Ordering::Greater).then(|| {
            match self.precision().min(exponent.precision()) {
                Precision::Machine => Number::Machine(0.0),
                _ if self.is_exact() => self.clone(),
                _ => Number::Big(BigReal::new(
                    Float::new(1),
                    self.accuracy() * exponent.to_f64().min(1e6),
                )),
            }
        })
    }

    fn machine_power(&self, exponent: &Number) -> Option<f64> {
        let power = match (self, exponent) {
            (Number::Machine(base), Number::Integer(count)) => {
                machine_power(*base, count.to_i32()?.into())
            }
            (Number::Machine(base), Number::Rational(_)) if *base > 0.0 => {
                machine_power(*base, exponent.to_f64())
            }
            (Number::Machine(_) | Number::Integer(_), Number::Machine(real)) => {
                machine_power(self.to_f64(), *real)
            }
            _ => return None,
        };
        power.is_normal().then_some(power)
    }

    /// The relative error of `x^y` is `|y| (dx/|x| + |log x| dy/|y|)`.
    fn power_precision(&self, exponent: &Number) -> Precision {
        let Precision::Digits(digits) = self.precision().min(exponent.precision()) else {
            return Precision::Machine;
        };
        let base = self.to_complex(MACHINE_BITS);
        let angle = Float::with_val(MACHINE_BITS, base.arg_ref()).to_f64();
        let logarithm = angle.hypot(self.log10_abs() * std::f64::consts::LN_10);
        let error = log10_sum(
            exponent.log10_abs() - self.precision().digits(),
            logarithm.log10() - exponent.accuracy(),
        );
        Precision::Digits(if error.is_finite() {
            (-error).max(0.0)
        } else {
            digits
        })
    }

    fn to_complex(&self, bits: u32) -> Complex {
        Complex::with_val(bits, (self.to_float(bits), self.im().to_float(bits)))
    }

    /// A complex number whose error, relative to its absolute value, is given by `precision`.
    pub fn from_parts(re: Float, im: Float, precision: Precision) -> Number {
        let Precision::Digits(digits) = precision else {
            return Number::complex(
                Number::from_float(re, precision),
                Number::from_float(im, precision),
            );
        };
        let accuracy =
            digits - super::big_real::log10_abs(&Float::with_val(MACHINE_BITS, re.hypot_ref(&im)));
        let part = |value: Float| {
            if value.is_zero() {
                0.into()
            } else {
                Number::Big(BigReal::with_accuracy(value, accuracy))
            }
        };
        Number::complex(part(re), part(im))
    }
}
