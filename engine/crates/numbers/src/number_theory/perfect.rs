//! Mersenne primes and perfect numbers.

use std::num::NonZeroUsize;

use ferberite_core::eval::{Attempt, Builtin, Call, Failure};
use ferberite_core::expr::Expr;
use ferberite_kernel::guard;
use ferberite_kernel::number_theory::factor::factor;
use ferberite_kernel::number_theory::primes::is_prime;
use rug::Integer;
use rug::ops::Pow;

/// All exponents of Mersenne primes up to the last, which the GIMPS search has shown to be the 48th.
const EXPONENTS: [u32; 48] = [
    2, 3, 5, 7, 13, 17, 19, 31, 61, 89, 107, 127, 521, 607, 1279, 2203, 2281, 3217, 4253, 4423,
    9689, 9941, 11213, 19937, 21701, 23209, 44497, 86243, 110503, 132049, 216091, 756839, 859433,
    1257787, 1398269, 2976221, 3021377, 6972593, 13466917, 20996011, 24036583, 25964951, 30402457,
    32582657, 37156667, 42643801, 43112609, 57885161,
];

const BEYOND_TABLE: &[(&str, &str)] = &[("large", "`1` needs a Mersenne prime beyond the 48th.")];

pub static BUILTINS: &[Builtin] = &[
    listed("MersennePrimeExponent", |call| Ok(exponent(call)?.into())),
    listed("PerfectNumber", |call| {
        let exponent = exponent(call)?;
        guard::check_bits(2 * u64::from(exponent))?;
        Ok((((Integer::from(1) << exponent) - 1u32) << (exponent - 1)).into())
    }),
    listed("MersennePrimeExponentQ", |call| {
        match call.args[0].as_integer() {
            Some(n) => Ok(is_exponent(call, &n)?.into()),
            None => Ok(Expr::FALSE),
        }
    }),
    listed("PerfectNumberQ", |call| Ok(is_perfect(call)?.into())),
];

const fn listed(name: &str, function: fn(&mut Call) -> Attempt) -> Builtin {
    Builtin::new(name)
        .listable()
        .typed(1, 1, function)
        .messages(BEYOND_TABLE)
}

fn beyond_table(call: &Call) -> Failure {
    Failure::message(BEYOND_TABLE[0].0, [call.expr.clone()])
}

fn exponent(call: &Call) -> Attempt<u32> {
    if !call.args[0].is_number() {
        return Err(Failure::Unknown);
    }
    let index: NonZeroUsize = call.get(0)?;
    EXPONENTS
        .get(index.get() - 1)
        .copied()
        .ok_or_else(|| beyond_table(call))
}

fn is_exponent(call: &Call, n: &Integer) -> Attempt<bool> {
    if EXPONENTS.iter().all(|known| n > known) && is_prime(n)? {
        return Err(beyond_table(call));
    }
    Ok(EXPONENTS.iter().any(|known| n == known))
}

fn is_perfect(call: &Call) -> Attempt<bool> {
    /// No odd number below 10^1500 is perfect (Ochem and Rao, 2012).
    const SETTLED_BITS: u32 = 4982;
    let Some(n) = call.args[0].as_integer().filter(|n| n.is_positive()) else {
        return Ok(false);
    };
    if let Some(twos @ 1..) = n.find_one(0) {
        let has_euclid_form =
            n.significant_bits() == 2 * twos + 1 && n.count_ones() == Some(twos + 1);
        return Ok(has_euclid_form && is_exponent(call, &(twos + 1).into())?);
    }
    if n.significant_bits() <= SETTLED_BITS || n.mod_u(4) == 3 {
        return Ok(false);
    }
    let sum =
        |(prime, power): (Integer, u32)| (prime.clone().pow(power + 1) - 1u32) / (prime - 1u32);
    Ok(factor(&n)?.into_iter().map(sum).product::<Integer>() == n.into_owned() * 2u32)
}
