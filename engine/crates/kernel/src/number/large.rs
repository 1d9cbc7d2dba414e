//! Operations of GMP that take long on large operands, run so that a limit or an interrupt can stop them.

use gmp_mpfr_sys::gmp;
use rug::Integer;
use rug::integer::{IsPrime, ParseIntegerError};

use super::Number;
use crate::guard::{self, Halt, heap};

/// From these sizes in limbs, an operation takes about a tenth of a second.
const LONG_PRODUCT: usize = 1 << 18;
const LONG_DIVISION: usize = 1 << 17;
const LONG_GCD: usize = 1 << 14;
const LONG_PRIME_TEST: usize = 1 << 6;
/// With an operand shorter than this, the time is linear in the other.
const SHORT: usize = 1 << 6;

/// An operand that is worth copying to another thread.
pub(super) trait Operand: Clone + Send + 'static {
    fn limbs(&self) -> usize;
}

impl Operand for Integer {
    #[inline]
    fn limbs(&self) -> usize {
        self.as_limbs().len()
    }
}

impl Operand for Number {
    /// Zero for a complex number, whose parts are worked on one by one.
    #[inline]
    fn limbs(&self) -> usize {
        match self {
            Number::Integer(integer) => integer.limbs(),
            Number::Rational(ratio) => ratio.numer().limbs().max(ratio.denom().limbs()),
            Number::Big(big) => big.value.prec() as usize / 64,
            Number::Machine(_) | Number::Complex(_) => 0,
        }
    }
}

/// `work` does arithmetic on its operands and nothing else.
#[inline]
pub(super) fn run<O: Operand, T: Send + 'static, const N: usize>(
    is_long: bool,
    operands: [&O; N],
    work: impl FnOnce([&O; N]) -> T + Send + 'static,
) -> T {
    if !is_long {
        return work(operands);
    }
    let owned = operands.map(O::clone);
    // SAFETY: arithmetic changes nothing but its result.
    guard::interruptible(move || unsafe { heap::cancellable(|| work(owned.each_ref())) })
}

#[inline]
fn exceeds(left: &impl Operand, right: &impl Operand, limbs: usize) -> bool {
    let (left, right) = (left.limbs(), right.limbs());
    left.max(right) > limbs && left.min(right) > SHORT
}

/// Whether a sum or a product takes long. With a fraction it needs a common divisor.
#[inline]
pub(super) fn is_long(left: &Number, right: &Number) -> bool {
    let is_fraction = |number: &Number| matches!(number, Number::Rational(_));
    exceeds(left, right, LONG_GCD)
        && (is_fraction(left) || is_fraction(right) || exceeds(left, right, LONG_PRODUCT))
}

pub(super) fn is_long_division(number: &Number) -> bool {
    number.limbs() > LONG_DIVISION
}

pub(super) fn is_long_power(base: &Number, exponent: u32) -> bool {
    base.bits().saturating_mul(exponent.into()) / 64 > 2 * LONG_PRODUCT as u64
}

fn like_gcd<T: Send + 'static>(
    left: &Integer,
    right: &Integer,
    work: impl FnOnce([&Integer; 2]) -> T + Send + 'static,
) -> T {
    run(exceeds(left, right, LONG_GCD), [left, right], work)
}

pub fn gcd(left: &Integer, right: &Integer) -> Integer {
    like_gcd(left, right, |[left, right]| left.gcd_ref(right).into())
}

pub fn lcm(left: &Integer, right: &Integer) -> Integer {
    like_gcd(left, right, |[left, right]| left.lcm_ref(right).into())
}

/// The greatest common divisor, and the multiples of the operands that add up to it.
pub fn extended_gcd(left: &Integer, right: &Integer) -> [Integer; 3] {
    like_gcd(left, right, |[left, right]| {
        <(Integer, Integer, Integer)>::from(left.extended_gcd_ref(right)).into()
    })
}

pub fn invert(value: &Integer, modulus: &Integer) -> Option<Integer> {
    like_gcd(value, modulus, |[value, modulus]| {
        value.invert_ref(modulus).map(Integer::from)
    })
}

pub fn kronecker(top: &Integer, bottom: &Integer) -> i32 {
    like_gcd(top, bottom, |[top, bottom]| top.kronecker(bottom))
}

/// The quotient rounded down, and the remainder. The divisor is not zero.
pub fn div_rem_floor(dividend: &Integer, divisor: &Integer) -> (Integer, Integer) {
    let is_long = exceeds(dividend, divisor, LONG_DIVISION);
    run(is_long, [dividend, divisor], |[dividend, divisor]| {
        dividend.div_rem_floor_ref(divisor).into()
    })
}

pub fn power(base: &Integer, exponent: u32) -> Integer {
    let limbs = u64::from(base.significant_bits()) * u64::from(exponent) / 64;
    run(limbs > 2 * LONG_PRODUCT as u64, [base], move |[base]| {
        rug::ops::Pow::pow(base, exponent).into()
    })
}

/// What is left when `factor` is divided out, and how often it went.
pub fn remove_factor(value: &Integer, factor: &Integer) -> (Integer, u32) {
    let is_long = value.limbs() > LONG_DIVISION;
    run(is_long, [value, factor], |[value, factor]| {
        value.remove_factor_ref(factor).into()
    })
}

/// The integer part of a root, and the remainder. An even root needs a value that is not negative.
pub fn root_rem(value: &Integer, degree: u32) -> (Integer, Integer) {
    run(value.limbs() > LONG_DIVISION, [value], move |[value]| {
        value.root_rem_ref(degree).into()
    })
}

pub fn is_perfect_power(value: &Integer) -> bool {
    run(value.limbs() > LONG_GCD, [value], |[value]| {
        value.is_perfect_power()
    })
}

/// By the Baillie-PSW test, which GMP counts as 24 rounds.
pub fn is_probably_prime(value: &Integer) -> bool {
    run(value.limbs() >= LONG_PRIME_TEST, [value], |[value]| {
        value.is_probably_prime(24) != IsPrime::No
    })
}

pub fn parse(digits: &str, base: i32) -> Result<Integer, ParseIntegerError> {
    const LONG_TEXT: usize = 1 << 20;
    if digits.len() < LONG_TEXT {
        return Integer::from_str_radix(digits, base);
    }
    let digits = digits.to_owned();
    guard::interruptible(move || Integer::from_str_radix(&digits, base))
}

/// The decimal digits, with the sign.
pub fn decimal(value: &Integer) -> Result<String, Halt> {
    if value.limbs() <= LONG_GCD {
        return Ok(value.to_string());
    }
    let value = value.clone();
    guard::abandonable(move || {
        // A digit holds over three bits. The sign and the final zero take two more bytes.
        let mut text = vec![0u8; value.limbs() * 64 / 3 + 3];
        let start = text.as_mut_ptr();
        // SAFETY: the text has room, and is Rust's own, so it is freed even if the call is cut short.
        unsafe { heap::cancellable(|| gmp::mpz_get_str(start.cast(), 10, value.as_raw())) };
        text.truncate(
            text.iter()
                .rposition(|&byte| byte != 0)
                .map_or(0, |last| last + 1),
        );
        String::from_utf8(text).expect("digits are text")
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_text_is_the_text_of_the_number() {
        let value = -power(&7.into(), 400_000);
        assert_eq!(decimal(&value), Ok(value.to_string()));
    }
}
