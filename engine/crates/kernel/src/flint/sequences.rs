//! The classical integer and rational sequences. Each checks the size of its result first.

use flint3_sys::*;
use rug::{Integer, Rational};

use super::integer::{Fmpq, Fmpz};
use crate::guard::{self, Halt, heap};

/// A bound on the bits of `n!`, which also bounds most sequences that count structures on `n` points.
pub fn factorial_bits(n: u64) -> u64 {
    n.saturating_mul(u64::from(n.max(2).ilog2()))
}

/// Below this many bits a term takes milliseconds, so it need not be interruptible.
const QUICK_BITS: u64 = 50_000;

/// Runs `compute`, whose result or workspace takes about `bits` bits, within the session's limits.
pub fn sized<T: Send + 'static>(
    bits: u64,
    compute: impl FnOnce() -> T + Send + 'static,
) -> Result<T, Halt> {
    guard::check_bits(bits)?;
    if bits < QUICK_BITS {
        Ok(compute())
    } else {
        guard::abandonable(compute)
    }
}

fn integer(bits: u64, write: impl FnOnce(*mut fmpz) + Send + 'static) -> Result<Integer, Halt> {
    let compute = move || {
        let mut result = Fmpz::default();
        write(result.as_mut_ptr());
        result.to_integer()
    };
    // SAFETY: `write` calls FLINT, and changes only the result.
    sized(bits, move || unsafe { heap::cancellable(compute) })
}

fn rational(bits: u64, write: impl FnOnce(*mut fmpq) + Send + 'static) -> Result<Rational, Halt> {
    let compute = move || {
        let mut result = Fmpq::default();
        write(result.as_mut_ptr());
        result.to_rational()
    };
    // SAFETY: `write` calls FLINT, and changes only the result.
    sized(bits, move || unsafe { heap::cancellable(compute) })
}

pub fn factorial(n: u64) -> Result<Integer, Halt> {
    // SAFETY: the result is initialised, and its size is checked.
    integer(factorial_bits(n), move |result| unsafe {
        fmpz_fac_ui(result, n)
    })
}

pub fn fibonacci(n: u64) -> Result<Integer, Halt> {
    // SAFETY: the result is initialised, and its size is checked.
    integer(n / 10 * 7, move |result| unsafe { fmpz_fib_ui(result, n) })
}

pub fn bernoulli(n: u64) -> Result<Rational, Halt> {
    // SAFETY: the result is initialised, and its size is checked.
    rational(factorial_bits(n), move |result| unsafe {
        bernoulli_fmpq_ui(result, n)
    })
}

pub fn euler(n: u64) -> Result<Integer, Halt> {
    // SAFETY: the result is initialised, and its size is checked.
    integer(factorial_bits(n), move |result| unsafe {
        arith_euler_number(result, n)
    })
}

pub fn bell(n: u64) -> Result<Integer, Halt> {
    // SAFETY: the result is initialised, and its size is checked.
    integer(factorial_bits(n), move |result| unsafe {
        arith_bell_number(result, n)
    })
}

/// The signed Stirling number of the first kind.
pub fn stirling_first(n: u64, k: u64) -> Result<Integer, Halt> {
    if k >= n {
        return Ok(u8::from(k == n).into());
    }
    // FLINT multiplies out a polynomial with this many coefficients.
    guard::reserve(factorial_bits(n).saturating_mul(k.min(n - k)) / 8)?;
    // SAFETY: the result is initialised, and its size is checked.
    integer(factorial_bits(n), move |result| unsafe {
        arith_stirling_number_1(result, n, k)
    })
}

pub fn stirling_second(n: u64, k: u64) -> Result<Integer, Halt> {
    if k >= n {
        return Ok(u8::from(k == n).into());
    }
    // SAFETY: the result is initialised, and its size is checked.
    integer(factorial_bits(n), move |result| unsafe {
        arith_stirling_number_2(result, n, k)
    })
}

pub fn partitions(n: u64) -> Result<Integer, Halt> {
    // The result has about 3.7 Sqrt[n] bits, and the sum that gives it needs far more room.
    // SAFETY: the result is initialised, and its size is checked.
    integer(n.isqrt() * 64, move |result| unsafe {
        partitions_fmpz_ui(result, n)
    })
}

pub fn harmonic(n: u64) -> Result<Rational, Halt> {
    // SAFETY: the result is initialised, and its size is checked.
    rational(factorial_bits(n), move |result| unsafe {
        fmpq_harmonic_ui(result, n)
    })
}

/// Ramanujan's tau at a prime, which takes a power series of that length.
pub fn ramanujan_tau(prime: u64) -> Result<Integer, Halt> {
    let bits = prime.saturating_mul(512);
    guard::reserve(bits)?;
    // SAFETY: both integers are initialised, and the size of the series is checked.
    integer(bits, move |result| unsafe {
        arith_ramanujan_tau(result, Fmpz::from(&Integer::from(prime)).as_ptr())
    })
}
