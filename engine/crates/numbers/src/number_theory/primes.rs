//! Primes and factorisation.

use ferberite_core::eval::{Builtin, Eval, Outcome, Session};
use ferberite_core::expr::Expr;
use ferberite_core::numeric;
use ferberite_kernel::flint::number_theory::is_prime_word;
use ferberite_kernel::number::Rounding;
use ferberite_kernel::number_theory::factor::factor_until;
use ferberite_kernel::number_theory::primes;
use rug::Integer;

use crate::arguments::{GAUSSIAN_OPTION, gaussian, gaussian_argument};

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
        .listable()
        .options(GAUSSIAN_OPTION),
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

fn prime_power(session: &mut Session, call: &Expr) -> Outcome {
    if let Some(number) = gaussian_argument(session, call, 0)? {
        return Ok(Some((number.factor()?.1.len() == 1).into()));
    }
    let Some(n) = call.args()[0].as_integer() else {
        return Ok(Some(Expr::FALSE));
    };
    Ok(Some(match &factor_until(&n, 0)?[..] {
        [(base, _)] => primes::is_prime(base)?.into(),
        _ => Expr::FALSE,
    }))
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
