//! Products, sums and polynomial sequences that FLINT does not offer in the form needed.

use std::ops::Range;

use rug::ops::Pow;
use rug::{Integer, Rational};

use crate::flint::sequences::{self, factorial_bits, sized};
use crate::guard::{self, Halt};
use crate::number::Number;

/// Combines the terms of a range that is not empty in a balanced tree, so that operands are of like size.
fn balanced(
    range: Range<u64>,
    term: &impl Fn(u64) -> Number,
    combine: fn(&Number, &Number) -> Number,
) -> Result<Number, Halt> {
    let length = range.end - range.start;
    if length == 1 {
        return Ok(term(range.start));
    }
    if length > 64 {
        guard::poll()?;
    }
    let middle = range.start + length / 2;
    Ok(combine(
        &balanced(range.start..middle, term, combine)?,
        &balanced(middle..range.end, term, combine)?,
    ))
}

/// `start (start + step) (start + 2 step) …`, with `count` factors.
pub fn stepped_product(start: &Number, step: &Number, count: u64) -> Result<Number, Halt> {
    if count == 0 {
        return Ok(1.into());
    }
    guard::check_bits(
        count
            .saturating_mul(start.bits() + step.bits())
            .saturating_add(factorial_bits(count)),
    )?;
    balanced(
        0..count,
        &|index| start.add(&step.mul(&Integer::from(index).into())),
        Number::mul,
    )
}

/// The binomial coefficient, extended to negative integers by its limits.
pub fn binomial(n: &Integer, k: &Integer) -> Result<Integer, Halt> {
    let complement = Integer::from(n - k);
    let Some(count) = [k, &complement]
        .into_iter()
        .filter(|count| !count.is_negative())
        .min()
    else {
        return Ok(Integer::ZERO);
    };
    if !n.is_negative() && (k.is_negative() || complement.is_negative()) {
        return Ok(Integer::ZERO);
    }
    if n.is_negative() {
        let magnitude = binomial(&(Integer::from(count - n) - 1u32), count)?;
        return Ok(if count.is_odd() {
            -magnitude
        } else {
            magnitude
        });
    }
    let count = count.to_u32().ok_or(Halt::Overflow)?;
    let bits = u64::from(count) * u64::from(n.significant_bits() + 1 - count.max(1).ilog2());
    let n = n.clone();
    sized(bits, move || n.binomial(count))
}

/// The sum of `1/k^order` up to `k = count`.
pub fn harmonic(count: u64, order: u32) -> Result<Number, Halt> {
    if count == 0 || order == 1 {
        return sequences::harmonic(count).map(Number::from);
    }
    guard::check_bits(count.saturating_mul(2).saturating_mul(order.into()))?;
    balanced(
        0..count,
        &|index| Rational::from((1, Integer::from(index + 1).pow(order))).into(),
        Number::add,
    )
}

/// The permutations of `n` things without a fixed point.
pub fn derangements(n: u64) -> Result<Integer, Halt> {
    guard::check_bits(factorial_bits(n))?;
    (1..=n).try_fold(Integer::from(1), |count, k| {
        guard::poll().map(|()| count * k + if k % 2 == 0 { 1 } else { -1 })
    })
}

/// The partitions of `n` into distinct parts: `p(n)` convolved with the pentagonal series at `q^2`.
pub fn distinct_partitions(n: u64) -> Result<Integer, Halt> {
    let mut total = sequences::partitions(n)?;
    for k in 1..=n.isqrt() {
        for rest in [3 * k - 1, 3 * k + 1]
            .into_iter()
            .filter_map(|factor| n.checked_sub(k * factor))
        {
            guard::poll()?;
            total += sequences::partitions(rest)? * if k % 2 == 0 { 1 } else { -1 };
        }
    }
    Ok(total)
}

/// The coefficients of a polynomial of this degree, constant first, each of about `degree!` in size.
fn tabulate(
    degree: u64,
    coefficient: impl Fn(u64) -> Result<Rational, Halt>,
) -> Result<Vec<Rational>, Halt> {
    guard::reserve(degree.saturating_mul(factorial_bits(degree)) / 16)?;
    (0..=degree)
        .map(|power| guard::poll().and_then(|()| coefficient(power)))
        .collect()
}

/// The polynomial whose derivative is `degree` times its predecessor, given the values at zero.
fn appell(degree: u64, at_zero: fn(u64) -> Result<Rational, Halt>) -> Result<Vec<Rational>, Halt> {
    tabulate(degree, |power| {
        Ok(at_zero(degree - power)? * binomial(&degree.into(), &power.into())?)
    })
}

pub fn bernoulli_polynomial(degree: u64) -> Result<Vec<Rational>, Halt> {
    appell(degree, sequences::bernoulli)
}

pub fn euler_polynomial(degree: u64) -> Result<Vec<Rational>, Halt> {
    appell(degree, |n| {
        Ok(sequences::bernoulli(n + 1)? * (2u32 - (Integer::from(4) << n as usize)) / (n + 1))
    })
}

pub fn bell_polynomial(degree: u64) -> Result<Vec<Rational>, Halt> {
    tabulate(degree, |power| {
        sequences::stirling_second(degree, power).map(Rational::from)
    })
}

/// The sum of `k^order` up to `k = x`.
pub fn power_sum_polynomial(order: u64) -> Result<Vec<Rational>, Halt> {
    let mut coefficients: Vec<Rational> = bernoulli_polynomial(order + 1)?
        .into_iter()
        .map(|term| term / (order + 1))
        .collect();
    coefficients[order as usize] += 1;
    coefficients[0] = Rational::new();
    Ok(coefficients)
}

pub fn fibonacci_polynomial(index: u64) -> Result<Vec<Rational>, Halt> {
    tabulate(index, |power| match (index + power) % 2 {
        1 => binomial(&((index + power) / 2).into(), &power.into()).map(Rational::from),
        _ => Ok(Rational::new()),
    })
}

pub fn lucas_polynomial(index: u64) -> Result<Vec<Rational>, Halt> {
    tabulate(index, |power| {
        match ((index + power) % 2, (index + power) / 2) {
            (0, 0) => Ok(2.into()),
            (0, top) => Ok(Rational::from((
                binomial(&top.into(), &power.into())? * index,
                top,
            ))),
            _ => Ok(Rational::new()),
        }
    })
}

/// The Gaussian binomial coefficient for `k <= n`, as a polynomial.
pub fn gaussian_binomial(n: u64, k: u64) -> Result<Vec<Rational>, Halt> {
    let k = k.min(n - k);
    let length = k.saturating_mul(n - k).saturating_add(1);
    guard::reserve(length.saturating_mul(64 + factorial_bits(k) / 8))?;
    let mut coefficients = vec![Integer::new(); length as usize];
    coefficients[0] += 1;
    for (above, below) in (1..=k as usize).map(|step| ((n - k) as usize + step, step)) {
        guard::poll()?;
        for power in (above..coefficients.len()).rev() {
            let (lower, upper) = coefficients.split_at_mut(power);
            upper[0] -= &lower[power - above];
        }
        for power in below..coefficients.len() {
            let (lower, upper) = coefficients.split_at_mut(power);
            upper[0] += &lower[power - below];
        }
    }
    Ok(coefficients.into_iter().map(Rational::from).collect())
}
