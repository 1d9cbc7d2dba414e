//! Rearrangements of constants that series and limits both need.

use ferberite_core::arithmetic::{plus, times};
use ferberite_core::assumptions::Assumptions;
use ferberite_core::complex_parts::parts_under;
use ferberite_core::decide::vanishes;
use ferberite_core::eval::{Attempt, Eval, Session};
use ferberite_core::expr::Expr;
use ferberite_core::numeric::{ball, is_numeric, is_real};
use ferberite_core::polynomial::expand::expand;
use ferberite_kernel::flint::ball::Ball;
use ferberite_kernel::flint::number_theory::factor_word;

use crate::sym;

/// Whether a constant in the expression is not known to be real.
pub fn has_complex_number(expr: &Expr) -> bool {
    expr.any(&mut |part| match part.as_number() {
        Some(number) => !number.is_real(),
        None if part.is_atom() || part.has_head(sym::Plus) || part.has_head(sym::Times) => false,
        None => {
            part.as_power()
                .is_some_and(|(base, _)| base.is_negative_number())
                || is_numeric(part) && is_real(part) != Some(true)
        }
    })
}

/// The real and imaginary parts, with all but the numeric factor of each term taken to be real.
pub fn split_constants(session: &mut Session, expr: &Expr) -> Eval<(Expr, Expr)> {
    let (mut real, mut imaginary) = (Vec::new(), Vec::new());
    for term in expand(expr)?.operands(sym::Plus) {
        let factors = term.operands(sym::Times).iter().cloned();
        let (numeric, rest): (Vec<_>, Vec<_>) = factors.partition(is_numeric);
        let ((re, im), rest) = (
            parts_under(&times(numeric), &Assumptions::default()),
            times(rest),
        );
        real.push(if im.is_zero() {
            term.clone()
        } else {
            session.evaluate(&re)? * &rest
        });
        imaginary.push(session.evaluate(&im)? * rest);
    }
    Ok((plus(real), plus(imaginary)))
}

/// A limit that is a Gaussian integer in disguise, as that integer: there the functions have their singular points.
pub fn recognised(point: Expr) -> Attempt {
    let enclosure = Some(&point)
        .filter(|it| !it.is_number() && is_numeric(it))
        .and_then(|it| ball(it, 64));
    let Some(enclosure) = enclosure else {
        return Ok(point);
    };
    let nearest = |part: Ball| {
        part.midpoint()
            .map_or(0, |middle| middle.to_f64().round() as i64)
    };
    let whole =
        Expr::int(nearest(enclosure.clone())) - Expr::imaginary_unit() * nearest(enclosure.mul_i());
    Ok(if vanishes(&(&point - &whole))? {
        whole
    } else {
        point
    })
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
