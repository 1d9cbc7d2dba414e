//! Primes, factoring and continued fractions.

pub mod combinatorics;
pub mod continued_fraction;
pub mod digits;
pub mod factor;
pub mod gaussian;
pub mod modular_roots;
pub mod primes;
mod quadratic_sieve;
pub mod rationalize;
mod relations;
