//! Integer factoring: trial division, then elliptic curves, then the quadratic sieve.

use std::collections::BTreeMap;

use rug::Integer;

use super::{primes, quadratic_sieve};
use crate::flint::number_theory::{elliptic_curve_divisor, factor_word};
use crate::guard::{self, Halt};

const TRIAL_BOUND: u64 = 30_000;

/// The digits of the factors sought, with the first-stage bound and the curves that find most.
const CURVE_STAGES: [(u32, u32, u64); 7] = [
    (8, 200, 6),
    (12, 600, 12),
    (15, 2_000, 25),
    (20, 11_000, 90),
    (25, 50_000, 300),
    (30, 250_000, 700),
    (35, 1_000_000, u64::MAX),
];

/// A curve whose bound times the bits of the number is below this takes a few hundredths of a second.
const QUICK_CURVE_COST: u64 = 4_000_000;

/// The primes that divide `n`, in order, with their exponents. Zero has none.
pub fn factor(n: &Integer) -> Result<Vec<(Integer, u32)>, Halt> {
    factor_until(n, usize::MAX)
}

/// As [`factor`], but may leave composite factors once it has found `wanted` primes.
pub fn factor_until(n: &Integer, wanted: usize) -> Result<Vec<(Integer, u32)>, Halt> {
    if let Some(word) = n.as_abs().to_u64() {
        let mut factors = factor_word(word);
        factors.sort_unstable();
        return Ok(factors
            .into_iter()
            .map(|(prime, power)| (prime.into(), power))
            .collect());
    }
    let mut found = BTreeMap::new();
    let mut rest = n.clone().abs();
    for &prime in primes::up_to(TRIAL_BOUND).unwrap_or_default() {
        if rest.significant_bits() <= u64::BITS {
            break;
        }
        guard::poll()?;
        if rest.is_divisible_u(prime) {
            found.insert(Integer::from(prime), rest.remove_factor_mut(&prime.into()));
        }
    }
    let mut pending = vec![(rest, 1)];
    while let Some((part, multiplicity)) = pending.pop() {
        if let Some(word) = part.to_u64() {
            for (prime, power) in factor_word(word) {
                *found.entry(prime.into()).or_default() += power * multiplicity;
            }
        } else if let Some((root, power)) = as_perfect_power(&part)? {
            pending.push((root, power * multiplicity));
        } else if found.len() >= wanted || primes::is_prime(&part)? {
            *found.entry(part).or_default() += multiplicity;
        } else {
            let divisor = proper_divisor(&part)?;
            let (cofactor, power) = part.remove_factor(&divisor);
            pending.extend([(cofactor, multiplicity), (divisor, power * multiplicity)]);
        }
    }
    Ok(found.into_iter().collect())
}

fn as_perfect_power(n: &Integer) -> Result<Option<(Integer, u32)>, Halt> {
    if n.is_perfect_power() {
        for power in 2..n.significant_bits() {
            guard::poll()?;
            let (root, remainder) = n.clone().root_rem(Integer::new(), power);
            if remainder.is_zero() {
                return Ok(Some((root, power)));
            }
        }
    }
    Ok(None)
}

/// Splits an odd composite that is no perfect power.
fn proper_divisor(n: &Integer) -> Result<Integer, Halt> {
    let bits = n.significant_bits();
    let (mut seed, mut sieved) = (0, bits > quadratic_sieve::MAX_BITS);
    loop {
        for (digits, bound, curves) in CURVE_STAGES {
            // The sieve is the cheaper way to a factor of more than about 0.28 of the digits.
            if !sieved && digits * 12 > bits {
                sieved = true;
                if let Some(divisor) = quadratic_sieve::proper_divisor(n)? {
                    return Ok(divisor);
                }
            }
            for _ in 0..curves {
                guard::poll()?;
                seed += 1;
                let number = n.clone();
                let try_curve = move || elliptic_curve_divisor(&number, bound, 1, seed);
                let quick = u64::from(bound) * u64::from(bits) < QUICK_CURVE_COST;
                if let Some(divisor) = if quick {
                    try_curve()
                } else {
                    guard::abandonable(try_curve)?
                } {
                    return Ok(divisor);
                }
            }
        }
    }
}

/// The positive divisors of the number with these `factors`, in order.
pub fn divisors(factors: &[(Integer, u32)]) -> Result<Vec<Integer>, Halt> {
    let count = factors.iter().fold(1usize, |count, (_, power)| {
        count.saturating_mul(*power as usize + 1)
    });
    let bytes: usize = factors
        .iter()
        .map(|(prime, power)| prime.significant_bits() as usize * *power as usize / 16)
        .sum();
    guard::reserve(count.saturating_mul(bytes + 48) as u64)?;
    let mut divisors = vec![Integer::from(1)];
    for (prime, power) in factors {
        guard::poll()?;
        for index in 0..divisors.len() * *power as usize {
            divisors.push(Integer::from(&divisors[index] * prime));
        }
    }
    divisors.sort_unstable();
    Ok(divisors)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn factoring_recovers_random_primes() {
        let mut random = fastrand::Rng::with_seed(2);
        for _ in 0..30 {
            let mut expected = BTreeMap::new();
            let mut product = Integer::from(1);
            for _ in 0..3 {
                let shift = random.u32(26..60);
                let (prime, power) = (
                    Integer::from(random.u64(..) >> shift).next_prime(),
                    random.u32(1..3),
                );
                product *= Integer::from(rug::ops::Pow::pow(&prime, power));
                *expected.entry(prime).or_default() += power;
            }
            assert_eq!(factor(&product).ok(), Some(expected.into_iter().collect()));
        }
    }
}
