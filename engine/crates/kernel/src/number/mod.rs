//! The numeric tower: exact, machine and arbitrary-precision numbers, real or complex.

mod arithmetic;
mod big_real;
pub mod large;
mod power;
mod precision;
mod rounding;
mod tolerance;

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

use rug::{Float, Integer, Rational};

pub use big_real::BigReal;
pub use power::machine_power;
pub use precision::{MACHINE_BITS, MACHINE_DIGITS, Precision, bits_for_digits, log10_sum};
pub use rounding::Rounding;

/// A number in normal form. Equality is structural: `1` and `1.` differ.
#[derive(Clone, Debug, PartialEq)]
pub enum Number {
    Integer(Integer),
    /// The denominator exceeds 1.
    Rational(Rational),
    /// Always finite.
    Machine(f64),
    Big(BigReal),
    /// Real parts, the second not an exact zero. If one is a machine real, so is the other.
    Complex(Box<(Number, Number)>),
}

impl Number {
    /// `re + im I` for real `re` and `im`. An inexact part makes the other inexact.
    pub fn complex(re: Number, im: Number) -> Number {
        if im.is_exact_zero() {
            return re;
        }
        let precision = re.precision().min(im.precision());
        let convert = |part: Number| {
            if part.is_exact() || precision == Precision::Machine {
                part.with_precision(precision)
            } else {
                part
            }
        };
        Number::Complex(Box::new((convert(re), convert(im))))
    }

    /// The imaginary unit.
    pub fn i() -> Number {
        Number::complex(0.into(), 1.into())
    }

    /// `value` as an inexact number. At machine precision, a value out of range stays big.
    pub fn from_float(value: Float, precision: Precision) -> Number {
        if let Precision::Digits(digits) = precision {
            return Number::Big(BigReal::new(value, digits));
        }
        let machine = value.to_f64();
        if machine.is_normal() || value.is_zero() {
            Number::Machine(machine + 0.0)
        } else {
            Number::Big(BigReal::new(value, MACHINE_DIGITS))
        }
    }

    /// This number rounded or padded to `precision`. An exact zero has no digits, so only machine
    /// precision changes it; `Precision::Exact` changes nothing.
    pub fn with_precision(&self, precision: Precision) -> Number {
        match (self, precision) {
            (_, Precision::Exact) | (Number::Machine(_), Precision::Machine) => self.clone(),
            (Number::Complex(parts), _) => Number::complex(
                parts.0.with_precision(precision),
                parts.1.with_precision(precision),
            ),
            (_, Precision::Digits(_)) if self.is_zero() => 0.into(),
            (Number::Integer(_) | Number::Rational(_), Precision::Machine)
                if self.bits() <= u64::from(MACHINE_BITS) =>
            {
                Number::Machine(self.to_f64())
            }
            (_, Precision::Machine) => Number::from_float(self.to_float(MACHINE_BITS), precision),
            (_, Precision::Digits(digits)) => {
                Number::from_float(self.to_float(bits_for_digits(digits)), precision)
            }
        }
    }

    /// This number with an absolute error of `10^-accuracy`. The exact zero part of a complex number stays.
    pub fn with_accuracy(&self, accuracy: f64) -> Number {
        match self {
            _ if !accuracy.is_finite() => self.clone(),
            Number::Complex(parts) if parts.0.is_exact_zero() => {
                Number::complex(0.into(), parts.1.with_accuracy(accuracy))
            }
            Number::Complex(parts) => Number::complex(
                parts.0.with_accuracy(accuracy),
                parts.1.with_accuracy(accuracy),
            ),
            real => {
                let value = real.to_float(bits_for_digits(accuracy + real.log10_abs()));
                Number::Big(BigReal::with_accuracy(value, accuracy))
            }
        }
    }

    /// Whether this is an exact or an inexact zero.
    pub fn is_zero(&self) -> bool {
        match self {
            Number::Complex(parts) => parts.0.is_zero() && parts.1.is_zero(),
            real => real.sign() == Some(Ordering::Equal),
        }
    }

    pub fn is_exact_zero(&self) -> bool {
        matches!(self, Number::Integer(integer) if integer.is_zero())
    }

    pub fn is_exact(&self) -> bool {
        match self {
            Number::Integer(_) | Number::Rational(_) => true,
            Number::Machine(_) | Number::Big(_) => false,
            Number::Complex(parts) => parts.0.is_exact() && parts.1.is_exact(),
        }
    }

    pub fn is_real(&self) -> bool {
        !matches!(self, Number::Complex(_))
    }

    /// False for a result whose binary exponent left the range of about ±2^30: an overflow.
    pub fn is_finite(&self) -> bool {
        match self {
            Number::Big(big) => big.value.is_finite(),
            Number::Complex(parts) => parts.0.is_finite() && parts.1.is_finite(),
            _ => true,
        }
    }

    pub fn re(&self) -> Number {
        match self {
            Number::Complex(parts) => parts.0.clone(),
            real => real.clone(),
        }
    }

    pub fn im(&self) -> Number {
        match self {
            Number::Complex(parts) => parts.1.clone(),
            _ => 0.into(),
        }
    }

    /// The sign of a real number.
    pub fn sign(&self) -> Option<Ordering> {
        match self {
            Number::Integer(integer) => Some(integer.cmp0()),
            Number::Rational(rational) => Some(rational.cmp0()),
            Number::Machine(real) => real.partial_cmp(&0.0),
            Number::Big(big) => big.value.cmp0(),
            Number::Complex(_) => None,
        }
    }

    /// Compares the values of two real numbers exactly, with no tolerance.
    pub fn cmp_real(&self, other: &Number) -> Option<Ordering> {
        fn against<T>(value: &T, other: &Number) -> Option<Ordering>
        where
            T: PartialOrd<Integer> + PartialOrd<Rational> + PartialOrd<f64> + PartialOrd<Float>,
        {
            match other {
                Number::Integer(integer) => value.partial_cmp(integer),
                Number::Rational(rational) => value.partial_cmp(rational),
                Number::Machine(real) => value.partial_cmp(real),
                Number::Big(big) => value.partial_cmp(&big.value),
                Number::Complex(_) => None,
            }
        }
        match self {
            Number::Integer(integer) => against(integer, other),
            Number::Rational(rational) => against(rational, other),
            Number::Machine(real) => against(real, other),
            Number::Big(big) => against(&big.value, other),
            Number::Complex(_) => None,
        }
    }

    /// The real part as the nearest double, which may be infinite.
    pub fn to_f64(&self) -> f64 {
        match self {
            Number::Machine(real) => *real,
            Number::Integer(integer) if integer.significant_bits() <= MACHINE_BITS => {
                integer.to_f64()
            }
            Number::Rational(ratio) if self.bits() <= u64::from(MACHINE_BITS) => {
                ratio.numer().to_f64() / ratio.denom().to_f64()
            }
            _ => self.to_float(MACHINE_BITS).to_f64(),
        }
    }

    /// The real part rounded to `bits` bits.
    pub fn to_float(&self, bits: u32) -> Float {
        match self {
            Number::Integer(integer) => Float::with_val(bits, integer),
            Number::Rational(rational) => Float::with_val(bits, rational),
            Number::Machine(real) => Float::with_val(bits, real),
            Number::Big(big) => Float::with_val(bits, &big.value),
            Number::Complex(parts) => parts.0.to_float(bits),
        }
    }

    /// The value of an exact real number.
    pub fn to_rational(&self) -> Option<Rational> {
        match self {
            Number::Integer(integer) => Some(integer.into()),
            Number::Rational(rational) => Some(rational.clone()),
            _ => None,
        }
    }

    /// The exact value of a real number, taking an inexact one as the binary fraction it holds.
    pub fn exact_value(&self) -> Option<Rational> {
        match self {
            Number::Machine(real) => Rational::from_f64(*real),
            Number::Big(big) => big.value.to_rational(),
            _ => self.to_rational(),
        }
    }

    pub fn precision(&self) -> Precision {
        match self {
            Number::Integer(_) | Number::Rational(_) => Precision::Exact,
            Number::Machine(_) => Precision::Machine,
            Number::Big(big) => Precision::Digits(big.digits()),
            Number::Complex(parts) => match (parts.0.precision(), parts.1.precision()) {
                (Precision::Digits(re), Precision::Digits(im)) if re != im => {
                    Precision::Digits((self.accuracy() + self.log10_abs()).max(0.0))
                }
                (re, im) => re.min(im),
            },
        }
    }

    /// The number of correct digits after the decimal point; infinite for an exact number.
    pub fn accuracy(&self) -> f64 {
        match self {
            Number::Integer(_) | Number::Rational(_) => f64::INFINITY,
            Number::Machine(real) => MACHINE_DIGITS - real.abs().max(f64::MIN_POSITIVE).log10(),
            Number::Big(big) => big.accuracy(),
            Number::Complex(parts) => parts.0.accuracy().min(parts.1.accuracy()),
        }
    }

    /// The decimal logarithm of the absolute value; minus infinity for zero.
    pub fn log10_abs(&self) -> f64 {
        match self {
            Number::Complex(parts) => {
                log10_sum(2.0 * parts.0.log10_abs(), 2.0 * parts.1.log10_abs()) / 2.0
            }
            Number::Machine(real) => real.abs().log10(),
            real => big_real::log10_abs(&real.to_float(MACHINE_BITS)),
        }
    }

    /// The size in bits: an exact `x^n` takes at most about `n * x.bits()` of them.
    pub fn bits(&self) -> u64 {
        let size = |integer: &Integer| integer.significant_digits::<bool>() as u64;
        match self {
            Number::Integer(integer) => size(integer),
            Number::Rational(rational) => size(rational.numer()).max(size(rational.denom())),
            Number::Machine(_) => MACHINE_BITS.into(),
            Number::Big(big) => big.value.prec().into(),
            Number::Complex(parts) => parts.0.bits() + parts.1.bits(),
        }
    }
}

impl Eq for Number {}

impl Hash for Number {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Number::Integer(integer) => integer.hash(state),
            Number::Rational(rational) => rational.hash(state),
            Number::Machine(_) | Number::Big(_) => (self.to_f64() + 0.0).to_bits().hash(state),
            Number::Complex(parts) => parts.hash(state),
        }
    }
}

impl From<i64> for Number {
    fn from(value: i64) -> Number {
        Number::Integer(value.into())
    }
}

impl From<Integer> for Number {
    fn from(value: Integer) -> Number {
        Number::Integer(value)
    }
}

impl From<Rational> for Number {
    fn from(value: Rational) -> Number {
        if value.is_integer() {
            Number::Integer(value.into_numer_denom().0)
        } else {
            Number::Rational(value)
        }
    }
}
