//! Testing, finding and counting primes.

use std::sync::LazyLock;

use rug::Integer;
use rug::integer::IsPrime;

use crate::flint::number_theory::is_prime_word;
use crate::guard::{self, Halt};

/// Counting is refused past this number, where it would take minutes.
pub const MAX_COUNTED: u64 = 100_000_000_000_000;
/// The number of primes up to [`MAX_COUNTED`].
const MAX_INDEX: u64 = 3_204_941_750_802;
/// A primality test of fewer bits takes milliseconds, so it need not be interruptible.
const QUICK_BITS: u32 = 4096;

/// Tables of the primes below a few bounds, each sieved when first needed.
static TABLES: [(u64, LazyLock<Vec<u32>>); 3] = [
    (1 << 15, LazyLock::new(|| sieve(1 << 15))),
    (1 << 21, LazyLock::new(|| sieve(1 << 21))),
    (1 << 25, LazyLock::new(|| sieve(1 << 25))),
];

fn sieve(bound: usize) -> Vec<u32> {
    let mut composite = vec![false; bound / 2];
    let mut primes = vec![2];
    for odd in (3..bound).step_by(2) {
        if !composite[odd / 2] {
            primes.push(odd as u32);
            composite
                .iter_mut()
                .skip(odd * odd / 2)
                .step_by(odd)
                .for_each(|mark| *mark = true);
        }
    }
    primes
}

/// The primes up to `bound`, if they are tabulated.
pub fn up_to(bound: u64) -> Option<&'static [u32]> {
    let (_, table) = TABLES.iter().find(|(limit, _)| bound < *limit)?;
    Some(&table[..table.partition_point(|&prime| u64::from(prime) <= bound)])
}

/// Whether `|n|` is prime: proved below 2^64, and by the Baillie-PSW test above.
pub fn is_prime(n: &Integer) -> Result<bool, Halt> {
    if let Some(word) = n.as_abs().to_u64() {
        return Ok(is_prime_word(word));
    }
    // GMP counts its Baillie-PSW test as 24 rounds.
    let test = |n: &Integer| n.is_probably_prime(24) != IsPrime::No;
    if n.significant_bits() < QUICK_BITS {
        return Ok(test(n));
    }
    let n = n.clone();
    // SAFETY: the test changes nothing.
    guard::abandonable(move || unsafe { guard::heap::cancellable(|| test(&n)) })
}

/// The first prime reached from `n` by steps of `step`, which is 1 or -1. Negative primes count.
pub fn next_prime(mut n: Integer, step: i32) -> Result<Integer, Halt> {
    loop {
        guard::poll()?;
        n += step;
        if is_prime(&n)? {
            return Ok(n);
        }
    }
}

/// The number of primes up to `n`, unless `n` exceeds [`MAX_COUNTED`].
pub fn count(n: u64) -> Result<Option<u64>, Halt> {
    match up_to(n) {
        Some(primes) => Ok(Some(primes.len() as u64)),
        None if n > MAX_COUNTED => Ok(None),
        None => count_by_sifting(n).map(Some),
    }
}

/// Legendre's sieve on the values `n / k` alone, in `O(n^(3/4))` steps.
fn count_by_sifting(n: u64) -> Result<u64, Halt> {
    let root = n.isqrt() as usize;
    guard::reserve(12 * root as u64)?;
    // The survivors up to `k` and up to `n / k`.
    let mut low: Vec<u32> = (0..=root as u32).map(|k| k.saturating_sub(1)).collect();
    let mut high: Vec<u64> = (0..=root as u64).map(|k| n / k.max(1) - 1).collect();
    for prime in 2..=root {
        if low[prime] == low[prime - 1] {
            continue;
        }
        guard::poll()?;
        let (smaller, quotient) = (low[prime - 1], n / prime as u64);
        for k in 1..=root.min((quotient / prime as u64) as usize) {
            let multiples = if k * prime <= root {
                high[k * prime]
            } else {
                // Exact, since the quotient is below 2^53, and faster than integer division.
                low[(quotient as f64 / k as f64) as usize].into()
            };
            high[k] -= multiples - u64::from(smaller);
        }
        for k in (prime * prime..=root).rev() {
            low[k] -= low[k / prime] - smaller;
        }
    }
    Ok(high[1])
}

/// The `index`th prime, from 1, unless it exceeds [`MAX_COUNTED`].
pub fn nth(index: u64) -> Result<Option<u64>, Halt> {
    if !(1..=MAX_INDEX).contains(&index) {
        return Ok(None);
    }
    // By Rosser's theorem the prime is below this bound.
    let log = (index.max(6) as f64).ln();
    let bound = (index.max(6) as f64 * (log + log.ln())) as u64;
    if let Some(&prime) = up_to(bound).and_then(|primes| primes.get(index as usize - 1)) {
        return Ok(Some(prime.into()));
    }
    let mut position = estimate_nth(index);
    let mut counted = count_by_sifting(position)?;
    while counted < index {
        guard::poll()?;
        position += 1;
        counted += u64::from(is_prime_word(position));
    }
    loop {
        guard::poll()?;
        counted -= u64::from(is_prime_word(position));
        if counted < index {
            return Ok(Some(position));
        }
        position -= 1;
    }
}

/// Solves `li(x) - li(Sqrt[x])/2 == index` by Newton's method.
fn estimate_nth(index: u64) -> u64 {
    let li = |log: f64| {
        let terms = (1..200).map(f64::from).scan(1.0, |power, k| {
            *power *= log / k;
            Some(*power / k)
        });
        std::f64::consts::EULER_GAMMA + log.ln() + terms.sum::<f64>()
    };
    let target = index as f64;
    (0..6).fold(target * target.ln(), |x, _| {
        x - (li(x.ln()) - li(x.ln() / 2.0) / 2.0 - target) * x.ln()
    }) as u64
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sifting_counts_as_the_table_does() {
        let mut random = fastrand::Rng::with_seed(1);
        for n in (2..200).chain((0..100).map(|_| random.u64(200..1 << 20))) {
            assert_eq!(
                count_by_sifting(n).ok(),
                up_to(n).map(|primes| primes.len() as u64),
                "{n}"
            );
        }
    }
}
