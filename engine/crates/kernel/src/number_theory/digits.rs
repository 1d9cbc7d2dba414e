//! Digits of integers and fractions in any base of at least 2.

use rug::{Integer, Rational};

use crate::guard::{self, Halt};
use crate::number::{Number, large};

/// Shorter runs of digits are converted one digit at a time.
const SPLIT_THRESHOLD: usize = 32;

/// The number of digits of `|n|`; none for zero.
pub fn length(n: &Integer, base: &Integer) -> u32 {
    if let Some((n, base)) = n.as_abs().to_u64().zip(base.to_u64()) {
        return n.checked_ilog(base).map_or(0, |log| log + 1);
    }
    let log = |value: &Integer| Number::Integer(value.clone()).log10_abs();
    let estimate = (log(n) / log(base)).round() as u32;
    estimate + u32::from(n.cmp_abs(&large::power(base, estimate)).is_ge())
}

/// The last `count` digits of `|n|`, padded with zeros, the most significant first.
pub fn last_digits(n: &Integer, base: &Integer, count: usize) -> Result<Vec<Integer>, Halt> {
    fn fill(mut n: Integer, base: &Integer, digits: &mut [Integer]) -> Result<(), Halt> {
        if digits.len() > SPLIT_THRESHOLD && !n.is_zero() {
            guard::poll()?;
            let (high, low) = digits.split_at_mut(digits.len() / 2);
            let (quotient, remainder) =
                large::div_rem_floor(&n, &large::power(base, low.len() as u32));
            return fill(quotient, base, high).and_then(|()| fill(remainder, base, low));
        }
        for digit in digits.iter_mut().rev() {
            (n, *digit) = n.div_rem_ref(base).into();
        }
        Ok(())
    }
    // Each digit is an allocation of its own until it becomes an expression.
    guard::check_length(count as u64)?;
    guard::reserve(48 * count as u64)?;
    let mut digits = vec![Integer::new(); count];
    let padding = count.saturating_sub(length(n, base) as usize);
    fill(n.clone().abs(), base, &mut digits[padding..])?;
    Ok(digits)
}

/// The digits of `|n|`, and one for zero.
pub fn digits(n: &Integer, base: &Integer) -> Result<Vec<Integer>, Halt> {
    last_digits(n, base, length(n, base).max(1) as usize)
}

/// The number with these digits, which like the base may be any integers.
pub fn from_digits(digits: &[Integer], base: &Integer) -> Result<Integer, Halt> {
    if digits.len() <= SPLIT_THRESHOLD {
        return Ok(digits
            .iter()
            .fold(Integer::new(), |value, digit| value * base + digit));
    }
    guard::poll()?;
    guard::check_bits(digits.len() as u64 * u64::from(base.significant_bits()))?;
    let (high, low) = digits.split_at(digits.len() / 2);
    Ok(from_digits(high, base)? * large::power(base, low.len() as u32) + from_digits(low, base)?)
}

/// The digits of a fraction from 0 to 1: those before the period, and those of the period.
pub fn periodic_digits(mut fraction: Rational, base: &Integer) -> Result<[Vec<Integer>; 2], Halt> {
    let next_digit = |fraction: &mut Rational| {
        let (rest, digit) = (std::mem::take(fraction) * base).fract_floor(Integer::new());
        *fraction = rest;
        guard::poll().map(|()| digit)
    };
    let (mut leading, mut period) = (Vec::new(), Vec::new());
    while fraction.denom().clone().gcd(base) != 1 {
        leading.push(next_digit(&mut fraction)?);
    }
    let start = fraction.clone();
    while !start.is_zero() && (period.is_empty() || fraction != start) {
        guard::check_length(period.len() as u64)?;
        period.push(next_digit(&mut fraction)?);
    }
    Ok([leading, period])
}

#[cfg(test)]
mod tests {
    use rug::ops::Pow;

    use super::*;

    #[test]
    fn digits_agree_with_gmp_and_read_back() {
        let mut random = fastrand::Rng::with_seed(6);
        for _ in 0..200 {
            let radix = random.u32(2..=36);
            let n = Integer::from(if random.bool() {
                radix
            } else {
                random.u32(2..99)
            })
            .pow(random.u32(..200))
                - random.u32(..2);
            let expected: Vec<_> = n
                .to_string_radix(radix as i32)
                .chars()
                .filter_map(|digit| digit.to_digit(radix))
                .map(Integer::from)
                .collect();
            assert_eq!(from_digits(&expected, &radix.into()).as_ref(), Ok(&n));
            assert_eq!(digits(&n, &radix.into()), Ok(expected));
        }
    }
}
