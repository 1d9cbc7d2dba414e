//! Divisors, and the arithmetic functions that follow from a factorisation.

use ferberite_core::eval::{Attempt, Builtin, Call, Eval, Failure, Outcome, Session};
use ferberite_core::expr::Expr;
use ferberite_kernel::flint::sequences::partitions;
use ferberite_kernel::guard;
use ferberite_kernel::number_theory::factor::{divisors, factor, factor_until};
use ferberite_kernel::number_theory::primes::is_prime;
use rug::Integer;
use rug::ops::Pow;

use crate::arguments::{GAUSSIAN_OPTION, gaussian_argument, of, raised, threaded};
use crate::sym;

type Factors = [(Integer, u32)];

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Divisors")
        .function(1, 1, list_divisors)
        .listable()
        .options(GAUSSIAN_OPTION),
    Builtin::new("DivisorSigma")
        .function(2, 2, divisor_sigma)
        .listable()
        .options(GAUSSIAN_OPTION),
    Builtin::new("DivisorSum").function(2, 3, divisor_sum),
    Builtin::new("EulerPhi")
        .function(1, 1, |_, call| {
            from_factors(call, Some(Expr::ZERO), |factors| {
                factors.iter().map(totient).product()
            })
        })
        .listable(),
    Builtin::new("CarmichaelLambda")
        .function(1, 1, |_, call| {
            from_factors(call, Some(Expr::ZERO), carmichael)
        })
        .listable(),
    Builtin::new("MoebiusMu")
        .function(1, 1, |_, call| {
            from_factors(call, Some(Expr::ZERO), moebius)
        })
        .listable(),
    on_exponents("PrimeNu", |session, call| {
        Ok(exponents(session, call)?.map(|exponents| exponents.len().into()))
    }),
    on_exponents("PrimeOmega", |session, call| {
        Ok(exponents(session, call)?.map(|exponents| exponents.iter().sum::<u32>().into()))
    }),
    on_exponents("LiouvilleLambda", |session, call| {
        Ok(exponents(session, call)?
            .map(|exponents| Expr::MINUS_ONE.pow(exponents.iter().sum::<u32>())))
    }),
    Builtin::new("MangoldtLambda")
        .typed(1, 1, mangoldt)
        .listable(),
    Builtin::new("FiniteAbelianGroupCount")
        .typed(1, 1, abelian_groups)
        .listable(),
];

const fn on_exponents(name: &str, function: fn(&mut Session, &Expr) -> Outcome) -> Builtin {
    Builtin::new(name)
        .function(1, 1, function)
        .listable()
        .options(GAUSSIAN_OPTION)
}

/// The exponents of the primes in a nonzero integer, or in a Gaussian one.
fn exponents(session: &mut Session, call: &Expr) -> Eval<Option<Vec<u32>>> {
    let argument = &call.args()[0];
    Ok(
        match (gaussian_argument(session, call, 0)?, argument.as_integer()) {
            _ if argument.is_zero() => None,
            (Some(number), _) => Some(number.factor()?.1.iter().map(|entry| entry.1).collect()),
            (None, Some(n)) => Some(factor(&n)?.iter().map(|entry| entry.1).collect()),
            (None, None) => None,
        },
    )
}

fn mangoldt(call: &mut Call) -> Attempt {
    let n = call.args[0].as_integer().ok_or(Failure::Unknown)?;
    Ok(match &factor_until(&n, 0)?[..] {
        [(base, _)] if n.is_positive() && is_prime(base)? => of(sym::Log, &base.clone().into()),
        _ => Expr::ZERO,
    })
}

fn abelian_groups(call: &mut Call) -> Attempt {
    let order = call.args[0]
        .as_integer()
        .filter(|order| order.is_positive());
    let factors = factor(&*order.ok_or(Failure::Unknown)?)?;
    let counts = factors.iter().map(|entry| partitions(entry.1.into()));
    Ok(counts.product::<Result<Integer, _>>()?.into())
}

fn from_factors(call: &Expr, at_zero: Option<Expr>, value: fn(&Factors) -> Integer) -> Outcome {
    Ok(match call.args()[0].as_integer() {
        Some(n) if n.is_zero() => at_zero,
        Some(n) => Some(value(&factor(&n)?).into()),
        None => None,
    })
}

fn totient((prime, power): &(Integer, u32)) -> Integer {
    prime.clone().pow(power - 1) * Integer::from(prime - 1u32)
}

pub(super) fn carmichael(factors: &Factors) -> Integer {
    factors.iter().fold(Integer::from(1), |exponent, entry| {
        exponent.lcm(&(totient(entry) >> u32::from(entry.0 == 2 && entry.1 > 2)))
    })
}

fn moebius(factors: &Factors) -> Integer {
    let signs = factors.iter().map(|entry| -i32::from(entry.1 == 1));
    signs.product::<i32>().into()
}

fn list_divisors(session: &mut Session, call: &Expr) -> Outcome {
    Ok(
        match (
            gaussian_argument(session, call, 0)?,
            call.args()[0].as_integer(),
        ) {
            _ if call.args()[0].is_zero() => None,
            (Some(number), _) => Some(Expr::list(
                number
                    .divisors()?
                    .into_iter()
                    .map(|divisor| divisor.into_number().into()),
            )),
            (None, Some(n)) => Some(Expr::list(
                divisors(&factor(&n)?)?.into_iter().map(Expr::from),
            )),
            (None, None) => None,
        },
    )
}

fn divisor_sigma(session: &mut Session, call: &Expr) -> Outcome {
    let (k, n) = (&call.args()[0], &call.args()[1]);
    let factors: Vec<(Expr, u32)> = match (gaussian_argument(session, call, 1)?, n.as_integer()) {
        _ if n.is_zero() => return Ok(None),
        (Some(number), _) => number
            .factor()?
            .1
            .into_iter()
            .map(|(prime, power)| (prime.into_number().into(), power))
            .collect(),
        (None, Some(n)) if k.is_integer() => factor(&n)?
            .into_iter()
            .map(|(prime, power)| (prime.into(), power))
            .collect(),
        (None, Some(n)) => {
            let powers = divisors(&factor(&n)?)?
                .into_iter()
                .map(|divisor| raised(&divisor.into(), k.clone()));
            return Ok(Some(Expr::call(sym::Plus, powers)));
        }
        (None, None) => return Ok(None),
    };
    let geometric_sum = |(prime, power): (Expr, u32)| match k {
        _ if k.is_zero() => Expr::from(power + 1),
        _ => {
            (raised(&prime, k.clone() * Expr::from(power + 1)) - Expr::ONE)
                / (raised(&prime, k.clone()) - Expr::ONE)
        }
    };
    Ok(Some(Expr::call(
        sym::Times,
        factors.into_iter().map(geometric_sum),
    )))
}

fn divisor_sum(session: &mut Session, call: &Expr) -> Outcome {
    if let Some(items) = call.args()[0].as_list() {
        return Ok(Some(threaded(call, items)));
    }
    let Some(n) = call.args()[0].as_integer().filter(|n| n.is_positive()) else {
        return Ok(None);
    };
    let mut terms = Vec::new();
    for divisor in divisors(&factor(&n)?)?.into_iter().map(Expr::from) {
        guard::poll()?;
        if call
            .part(2)
            .map_or(Ok(true), |test| session.test(test, [divisor.clone()]))?
        {
            terms.push(Expr::call(&call.args()[1], [divisor]));
        }
    }
    Ok(Some(Expr::from_vec(sym::Plus, terms)))
}
