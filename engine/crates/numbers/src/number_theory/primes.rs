//! Primes and factorisation.

use ferberite_core::eval::{Builtin, Eval, Outcome, Session};
use ferberite_core::expr::Expr;
use ferberite_core::numeric;
use ferberite_kernel::flint::number_theory::is_prime_word;
use ferberite_kernel::number::Rounding;
use ferberite_kernel::number_theory::factor::{factor, factor_until};
use ferberite_kernel::number_theory::primes;
use rug::Integer;

use crate::arguments::{GAUSSIAN_OPTION, NOT_EXACT, gaussian, gaussian_argument};
use crate::sym;

const TOO_LARGE: (&str, &str) = (
    "largp",
    "`1` would need the primes beyond 10^14 to be counted.",
);

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("PrimeQ")
        .function(1, 1, |session, call| {
            Ok(Some(is_prime(session, call)?.into()))
        })
        .listable()
        .options(GAUSSIAN_OPTION)
        .shortcut(|args| {
            Some(
                is_prime_word(
                    args.first()
                        .filter(|_| args.len() == 1)?
                        .as_i64()?
                        .unsigned_abs(),
                )
                .into(),
            )
        }),
    Builtin::new("CompositeQ")
        .function(1, 1, composite)
        .listable()
        .options(GAUSSIAN_OPTION),
    Builtin::new("PrimePowerQ")
        .function(1, 1, prime_power)
        .listable(),
    Builtin::new("SquareFreeQ").function(1, 1, square_free),
    Builtin::new("Prime")
        .function(1, 1, prime)
        .listable()
        .messages(&[
            ("intpp", "The argument of `1` is not a positive integer."),
            TOO_LARGE,
        ]),
    Builtin::new("PrimePi")
        .function(1, 1, prime_pi)
        .listable()
        .messages(&[TOO_LARGE]),
    Builtin::new("NextPrime")
        .function(1, 2, next_prime)
        .listable(),
    Builtin::new("FactorInteger")
        .function(1, 2, factor_integer)
        .listable()
        .options(GAUSSIAN_OPTION)
        .messages(&[NOT_EXACT]),
];

fn is_prime(session: &mut Session, call: &Expr) -> Eval<bool> {
    Ok(
        match (
            gaussian_argument(session, call, 0)?,
            call.args()[0].as_integer(),
        ) {
            (Some(number), _) => number.is_prime()?,
            (None, Some(n)) => primes::is_prime(&n)?,
            (None, None) => false,
        },
    )
}

fn composite(session: &mut Session, call: &Expr) -> Outcome {
    Ok(Some(
        (gaussian(&call.args()[0]).is_some_and(|number| number.norm() > 1)
            && !is_prime(session, call)?)
        .into(),
    ))
}

fn prime_power(_: &mut Session, call: &Expr) -> Outcome {
    let Some(n) = call.args()[0].as_integer() else {
        return Ok(Some(Expr::FALSE));
    };
    Ok(Some(match &factor_until(&n, 0)?[..] {
        [(base, _)] => primes::is_prime(base)?.into(),
        _ => Expr::FALSE,
    }))
}

fn square_free(session: &mut Session, call: &Expr) -> Outcome {
    let expr = &call.args()[0];
    if expr.is_number() {
        let Some(value) = expr.as_rational().filter(|value| !value.is_zero()) else {
            return Ok(Some(Expr::FALSE));
        };
        return Ok(Some(
            [factor(value.numer())?, factor(value.denom())?]
                .concat()
                .iter()
                .all(|(_, power)| *power == 1)
                .into(),
        ));
    }
    let factors = session.call(sym::FactorList, [expr.clone()])?;
    let is_simple = |entry: &Expr| matches!(entry.as_list(), Some([base, power]) if base.is_number() || power.as_i64().is_some_and(|power| power.abs() == 1));
    Ok(Some(
        factors
            .as_list()
            .is_some_and(|entries| entries.iter().all(is_simple))
            .into(),
    ))
}

fn prime(session: &mut Session, call: &Expr) -> Outcome {
    let argument = &call.args()[0];
    let Some(index) = argument.as_integer().filter(|index| index.is_positive()) else {
        return if argument.is_number() {
            session.reject(call, "intpp", std::slice::from_ref(call))
        } else {
            Ok(None)
        };
    };
    match primes::nth(index.to_u64().unwrap_or(u64::MAX))? {
        Some(prime) => Ok(Some(prime.into())),
        None => session.reject(call, TOO_LARGE.0, std::slice::from_ref(call)),
    }
}

fn rounded(x: &Expr, rounding: Rounding) -> Eval<Option<Integer>> {
    let number = numeric::round(x, rounding)?.filter(|_| numeric::is_real(x) == Some(true));
    Ok(number
        .and_then(|number| number.to_rational())
        .map(|value| value.into_numer_denom().0))
}

fn prime_pi(session: &mut Session, call: &Expr) -> Outcome {
    let x = &call.args()[0];
    let Some(bound) = rounded(x, Rounding::Floor)? else {
        return Ok(x.is_infinity().then(|| x.clone()));
    };
    match primes::count(bound.max(Integer::ZERO).to_u64().unwrap_or(u64::MAX))? {
        Some(count) => Ok(Some(count.into())),
        None => session.reject(call, TOO_LARGE.0, std::slice::from_ref(call)),
    }
}

fn next_prime(_: &mut Session, call: &Expr) -> Outcome {
    let Some(steps) = call
        .part(1)
        .map_or(Some(1), |steps| steps.as_i64())
        .filter(|&steps| steps != 0)
    else {
        return Ok(None);
    };
    let (step, rounding) = if steps > 0 {
        (1, Rounding::Floor)
    } else {
        (-1, Rounding::Ceiling)
    };
    let Some(start) = rounded(&call.args()[0], rounding)? else {
        return Ok(None);
    };
    Ok(Some(
        (0..steps.unsigned_abs())
            .try_fold(start, |n, _| primes::next_prime(n, step))?
            .into(),
    ))
}

fn factor_integer(session: &mut Session, call: &Expr) -> Outcome {
    let argument = &call.args()[0];
    let most = match session.positional(call).get(1) {
        Some(count) if !count.is_infinity() => count.as_usize().filter(|&count| count > 0),
        _ => Some(usize::MAX),
    };
    let (unit, mut factors): (Expr, Vec<(Expr, i64)>) = match (
        gaussian_argument(session, call, 0)?,
        argument.as_rational(),
        most,
    ) {
        (Some(number), _, Some(_)) => {
            let (unit, factors) = number.factor()?;
            (
                unit.into_number().into(),
                factors
                    .into_iter()
                    .map(|(prime, power)| (prime.into_number().into(), power.into()))
                    .collect(),
            )
        }
        (None, Some(value), Some(most)) => {
            let above = at_most(value.numer(), most)?
                .into_iter()
                .map(|(prime, power)| (prime.into(), i64::from(power)));
            let below = at_most(value.denom(), most)?
                .into_iter()
                .map(|(prime, power)| (prime.into(), -i64::from(power)));
            (Expr::int(value.cmp0() as i64), above.chain(below).collect())
        }
        _ if argument.is_inexact_number() => return session.reject(call, NOT_EXACT.0, call.args()),
        _ => return Ok(None),
    };
    factors.sort();
    if !unit.is_one() || factors.is_empty() {
        factors.insert(0, (unit, 1));
    }
    Ok(Some(Expr::list(
        factors
            .into_iter()
            .map(|(prime, power)| Expr::list([prime, power.into()])),
    )))
}

/// A factorisation into at most `most` factors, the last of which takes all that is left.
fn at_most(n: &Integer, most: usize) -> Eval<Vec<(Integer, u32)>> {
    let mut factors = factor_until(n, most - 1)?;
    if factors.len() > most {
        let rest = factors
            .drain(most - 1..)
            .map(|(prime, power)| rug::ops::Pow::pow(prime, power))
            .product();
        factors.push((rest, 1));
    }
    Ok(factors)
}
