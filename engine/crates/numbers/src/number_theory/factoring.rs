//! Factorisations, whole or in part, and the test for square factors.

use std::collections::BTreeMap;

use ferberite_core::eval::{Attempt, Builtin, Call, Failure};
use ferberite_core::expr::Expr;
use ferberite_core::rational::{Domain, factorization};
use ferberite_core::{numeric, symbols};
use ferberite_kernel::flint::factoring::Splitting;
use ferberite_kernel::flint::modular_mpoly::Prime;
use ferberite_kernel::flint::number_theory::elliptic_curve_divisor;
use ferberite_kernel::guard::{self, Halt};
use ferberite_kernel::number::Number;
use ferberite_kernel::number_theory::factor::{factor, factor_until};
use ferberite_kernel::number_theory::gaussian::Gaussian;
use ferberite_kernel::number_theory::primes::is_prime;
use rug::Integer;

use crate::arguments::{GAUSSIAN_OPTION, NOT_EXACT, threaded};
use crate::sym;

symbols! { Modulus }

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("FactorInteger")
        .typed(1, 2, factor_integer)
        .listable()
        .options(GAUSSIAN_OPTION)
        .messages(&[NOT_EXACT]),
    Builtin::new("SquareFreeQ")
        .typed(1, 2, square_free)
        .options(&[(sym::GaussianIntegers, "Automatic"), (Modulus, "0")]),
];

#[derive(Clone, Copy)]
enum Extent {
    /// At most so many factors, the last of which takes all that is left.
    Count(usize),
    /// The factors that are quick to find.
    Easy,
}

const WHOLE: Extent = Extent::Count(usize::MAX);

struct Factors {
    unit: Expr,
    powers: Vec<(Expr, i64)>,
}

fn factor_integer(call: &mut Call) -> Attempt {
    let extent = match call.args.get(1) {
        Some(count) if count.is(sym::Automatic) => Extent::Easy,
        Some(count) if !count.is_infinity() => Extent::Count(
            count
                .as_usize()
                .filter(|&count| count > 0)
                .ok_or(Failure::Unknown)?,
        ),
        _ => WHOLE,
    };
    let number = call.args[0].as_number().ok_or(Failure::Unknown)?;
    if !number.is_exact() {
        return Err(Failure::message(NOT_EXACT.0, [call.args[0].clone()]));
    }
    let Factors { unit, mut powers } = factors(call, &number, extent)?;
    if !unit.is_one() || powers.is_empty() {
        powers.insert(0, (unit, 1));
    }
    let pair = |(prime, power): (Expr, i64)| Expr::list([prime, power.into()]);
    Ok(Expr::list(powers.into_iter().map(pair)))
}

fn factors(call: &mut Call, number: &Number, extent: Extent) -> Attempt<Factors> {
    let is_gaussian = call.option::<Option<bool>>(sym::GaussianIntegers)? == Some(true);
    let Some(value) = number.to_rational().filter(|_| !is_gaussian) else {
        return gaussian_factors(number, extent);
    };
    let mut powers = Vec::new();
    for (part, sign) in [(value.numer(), 1), (value.denom(), -1)] {
        let found = match extent {
            Extent::Count(most) => at_most(part, most)?,
            Extent::Easy => easy_factors(part)?,
        };
        let signed = |(prime, power): (Integer, u32)| (prime.into(), sign * i64::from(power));
        powers.extend(found.into_iter().map(signed));
    }
    powers.sort();
    let unit = Expr::int(value.cmp0() as i64);
    Ok(Factors { unit, powers })
}

fn gaussian_factors(number: &Number, extent: Extent) -> Attempt<Factors> {
    let parts = [number.re(), number.im()];
    let scale = parts
        .iter()
        .filter_map(Number::to_rational)
        .fold(Integer::from(1), |scale, part| scale.lcm(part.denom()));
    let above = Gaussian::from_number(&number.mul(&scale.clone().into()));
    let (mut unit, mut exponents) = (Expr::ONE, BTreeMap::new());
    for (part, sign) in [
        (above.ok_or(Failure::Unknown)?, 1),
        (Gaussian::new(scale, 0), -1),
    ] {
        let (part_unit, primes) = part.factor()?;
        unit = unit * Expr::from(part_unit.into_number()).pow(sign);
        for (prime, power) in primes {
            *exponents
                .entry(Expr::from(prime.into_number()))
                .or_insert(0) += sign * i64::from(power);
        }
    }
    let mut powers: Vec<(Expr, i64)> = exponents.into_iter().filter(|entry| entry.1 != 0).collect();
    if let Extent::Count(most) = extent
        && powers.len() > most
    {
        let rest = powers
            .drain(most - 1..)
            .map(|(prime, power)| prime.pow(power));
        let rest = rest.product();
        powers.push((rest, 1));
    }
    Ok(Factors { unit, powers })
}

fn at_most(n: &Integer, most: usize) -> Result<Vec<(Integer, u32)>, Halt> {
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

fn easy_factors(n: &Integer) -> Result<Vec<(Integer, u32)>, Halt> {
    let (mut found, mut pending) = (BTreeMap::new(), factor_until(n, 0)?);
    while let Some((part, multiplicity)) = pending.pop() {
        let pieces = easy_split(&part)?;
        if pieces.is_empty() {
            *found.entry(part).or_insert(0) += multiplicity;
        }
        let repeated = |(piece, power)| (piece, power * multiplicity);
        pending.extend(pieces.into_iter().map(repeated));
    }
    Ok(found.into_iter().collect())
}

/// Splits a small composite in full, and a large one if a fixed set of elliptic curves does. Otherwise empty.
fn easy_split(n: &Integer) -> Result<Vec<(Integer, u32)>, Halt> {
    const SMALL_BITS: u32 = 128;
    const CURVES: u64 = 25;
    const BOUND: u32 = 2000;
    if is_prime(n)? {
        return Ok(Vec::new());
    }
    if n.significant_bits() <= SMALL_BITS {
        return factor(n);
    }
    for seed in 1..=CURVES {
        let number = n.clone();
        let try_curve = move || elliptic_curve_divisor(&number, BOUND, 1, seed);
        if let Some(divisor) = guard::abandonable(try_curve)?.filter(|divisor| divisor != n) {
            let cofactor = Integer::from(n / &divisor);
            return Ok([factor_until(&divisor, 0)?, factor_until(&cofactor, 0)?].concat());
        }
    }
    Ok(Vec::new())
}

fn square_free(call: &mut Call) -> Attempt {
    let expr = &call.args[0];
    if let Some(items) = expr.as_list() {
        return Ok(threaded(call.expr, items));
    }
    let prime = call.read_option(Modulus, |modulus| match modulus.is_zero() {
        true => Some(None),
        false => Prime::new(&*modulus.as_integer()?).map(Some),
    })?;
    let variables = call.args.get(1).map(|given| given.operands(sym::List));
    let is_simple = |(_, power): &(Expr, i64)| power.abs() == 1;
    if let Some(number) = expr
        .as_number()
        .filter(|_| prime.is_none() && variables.is_none())
    {
        let is_free = number.is_exact()
            && !number.is_zero()
            && factors(call, &number, WHOLE)?.powers.iter().all(is_simple);
        return Ok(is_free.into());
    }
    let domain = Domain {
        prime,
        ..Domain::default()
    };
    let found = factorization(expr, Splitting::Irreducible, &domain)?;
    let counts = |(base, _): &&(Expr, i64)| match variables {
        Some(variables) => variables.iter().any(|variable| base.contains(variable)),
        None => !numeric::is_numeric(base),
    };
    Ok((!found.constant.is_zero() && found.factors.iter().filter(counts).all(is_simple)).into())
}
