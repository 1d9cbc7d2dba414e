//! Rearrangements of constants that series and limits both need.

use ferberite_core::arithmetic::times;
use ferberite_core::eval::{Eval, Session};
use ferberite_core::expr::Expr;
use ferberite_core::numeric::is_numeric;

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
pub fn with_prime_bases(session: &mut Session, power: &Expr) -> Eval<Expr> {
    const MOST_BITS: u64 = 64;
    let (base, exponent) = power.base_and_exponent();
    let is_small = base
        .as_number()
        .is_some_and(|number| number.bits() <= MOST_BITS);
    if !base.is_rational()
        || base.is_negative_number()
        || base.is_zero()
        || !is_small
        || exponent.is_number()
    {
        return Ok(power.clone());
    }
    let factors = session.call(sym::FactorInteger, [base.clone()])?;
    let powers = factors.args().iter().map(|factor| match factor.as_list()? {
        [prime, multiplicity] => Some(prime.pow(exponent * multiplicity)),
        _ => None,
    });
    Ok(powers
        .collect::<Option<Vec<_>>>()
        .map_or_else(|| power.clone(), times))
}
