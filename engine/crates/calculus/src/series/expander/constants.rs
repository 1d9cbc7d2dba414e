//! Rearrangements of constants that series and limits both need.

use ferberite_core::arithmetic::times;
use ferberite_core::expr::Expr;
use ferberite_core::numeric::is_numeric;
use ferberite_kernel::flint::number_theory::factor_word;

use crate::sym;

/// The numeric factor of a term, and the rest.
pub fn split_numeric(term: &Expr) -> (Expr, Expr) {
    let (numeric, rest): (Vec<_>, Vec<_>) = term
        .operands(sym::Times)
        .iter()
        .cloned()
        .partition(is_numeric);
    (times(numeric), times(rest))
}

/// A power of a small positive rational as powers of primes, so that `4^n` and `2^(2 n)` cancel.
pub fn with_prime_bases(power: &Expr) -> Expr {
    let (base, exponent) = power.base_and_exponent();
    match prime_factors(base).filter(|_| !exponent.is_number()) {
        Some(factors) => times(factors.map(|(prime, count)| prime.pow(exponent * count))),
        None => power.clone(),
    }
}

/// The primes of a positive rational whose parts fit a word, with their multiplicities.
pub fn prime_factors(number: &Expr) -> Option<impl Iterator<Item = (Expr, i64)> + use<>> {
    let number = number.as_rational().filter(|number| number.is_positive())?;
    let parts = [
        (number.numer().to_u64()?, 1),
        (number.denom().to_u64()?, -1),
    ];
    Some(parts.into_iter().flat_map(|(part, sign)| {
        let factors = factor_word(part).into_iter();
        factors.map(move |(prime, count)| (prime.into(), sign * i64::from(count)))
    }))
}
