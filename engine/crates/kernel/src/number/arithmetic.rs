//! Sums, products and reciprocals, with first-order tracking of the error of big reals.

use rug::{Float, Integer, Rational};

use super::large;
use super::precision::log10_sum;
use super::{BigReal, MACHINE_BITS, Number, Precision, bits_for_digits};

impl Number {
    pub fn add(&self, other: &Number) -> Number {
        let is_long = matches!(
            (self, other),
            (Number::Rational(_), _) | (_, Number::Rational(_))
        ) && large::is_long(self, other);
        large::run(is_long, [self, other], |[left, right]| left.sum(right))
    }

    fn sum(&self, other: &Number) -> Number {
        match (self, other) {
            (Number::Integer(left), Number::Integer(right)) => Integer::from(left + right).into(),
            (Number::Rational(left), Number::Rational(right)) => {
                Rational::from(left + right).into()
            }
            (Number::Integer(integer), Number::Rational(rational))
            | (Number::Rational(rational), Number::Integer(integer)) => {
                Rational::from(rational + integer).into()
            }
            (Number::Complex(_), _) | (_, Number::Complex(_)) => {
                Number::complex(self.re().add(&other.re()), self.im().add(&other.im()))
            }
            (Number::Machine(_), _) | (_, Number::Machine(_)) => {
                let sum = self.to_f64() + other.to_f64();
                if sum.is_normal() || self.is_zero() && other.is_zero() {
                    return Number::Machine(sum);
                }
                Number::from_float(
                    self.to_float(MACHINE_BITS) + other.to_float(MACHINE_BITS),
                    Precision::Machine,
                )
            }
            (zero, big) | (big, zero) if zero.is_exact_zero() => big.clone(),
            _ => {
                let accuracy = -log10_sum(-self.accuracy(), -other.accuracy());
                let bits = bits_for_digits(accuracy + self.log10_abs().max(other.log10_abs()));
                Number::Big(BigReal::with_accuracy(
                    self.to_float(bits) + other.to_float(bits),
                    accuracy,
                ))
            }
        }
    }

    pub fn sub(&self, other: &Number) -> Number {
        self.add(&other.neg())
    }

    pub fn mul(&self, other: &Number) -> Number {
        let is_long = large::is_long(self, other);
        large::run(is_long, [self, other], |[left, right]| left.product(right))
    }

    fn product(&self, other: &Number) -> Number {
        match (self, other) {
            (Number::Integer(left), Number::Integer(right)) => Integer::from(left * right).into(),
            (Number::Rational(left), Number::Rational(right)) => {
                Rational::from(left * right).into()
            }
            (Number::Integer(integer), Number::Rational(rational))
            | (Number::Rational(rational), Number::Integer(integer)) => {
                Rational::from(rational * integer).into()
            }
            (Number::Complex(left), Number::Complex(right)) => Number::complex(
                left.0.mul(&right.0).sub(&left.1.mul(&right.1)),
                left.0.mul(&right.1).add(&left.1.mul(&right.0)),
            ),
            (Number::Complex(parts), real) | (real, Number::Complex(parts)) => {
                Number::complex(parts.0.mul(real), parts.1.mul(real))
            }
            (Number::Machine(_), _) | (_, Number::Machine(_)) => {
                let product = self.to_f64() * other.to_f64();
                if product.is_normal() {
                    Number::Machine(product)
                } else if self.is_zero() || other.is_zero() {
                    Number::Machine(0.0)
                } else {
                    self.mul_floats(other, Precision::Machine)
                }
            }
            _ if self.is_exact_zero() || other.is_exact_zero() => 0.into(),
            (zero, factor) | (factor, zero) if zero.is_zero() => {
                let size = factor.log10_abs().max(-factor.accuracy());
                Number::Big(BigReal::new(Float::new(1), zero.accuracy() - size))
            }
            _ => {
                let digits = -log10_sum(-self.precision().digits(), -other.precision().digits());
                self.mul_floats(other, Precision::Digits(digits.max(0.0)))
            }
        }
    }

    fn mul_floats(&self, other: &Number, precision: Precision) -> Number {
        let bits = bits_for_digits(precision.digits());
        Number::from_float(self.to_float(bits) * other.to_float(bits), precision)
    }

    pub fn neg(&self) -> Number {
        match self {
            Number::Integer(integer) => Number::Integer((-integer).into()),
            Number::Rational(rational) => Number::Rational((-rational).into()),
            Number::Machine(real) => Number::Machine(0.0 - real),
            Number::Big(big) => Number::Big(big.neg()),
            Number::Complex(parts) => Number::Complex(Box::new((parts.0.neg(), parts.1.neg()))),
        }
    }

    pub fn conjugate(&self) -> Number {
        Number::complex(self.re(), self.im().neg())
    }

    /// The reciprocal, unless this is zero.
    pub fn recip(&self) -> Option<Number> {
        if self.is_zero() {
            return None;
        }
        Some(match self {
            Number::Integer(integer) => Rational::from(integer).recip().into(),
            Number::Rational(rational) => rational.clone().recip().into(),
            Number::Machine(real) if real.recip().is_normal() => Number::Machine(real.recip()),
            Number::Machine(_) => {
                Number::from_float(self.to_float(MACHINE_BITS).recip(), Precision::Machine)
            }
            Number::Big(big) => {
                let bits = big.value.prec();
                large::run(large::is_long_division(self), [self], move |[real]| {
                    Number::from_float(real.to_float(bits).recip(), real.precision())
                })
            }
            Number::Complex(parts) if self.is_exact() || self.is_moderate_machine_complex() => self
                .conjugate()
                .mul(&parts.0.mul(&parts.0).add(&parts.1.mul(&parts.1)).recip()?),
            Number::Complex(_) => return self.pow_inexact(&(-1).into()),
        })
    }
}
