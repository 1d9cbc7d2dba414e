//! Powers, always on the principal branch.

use std::cmp::Ordering::{Equal, Greater, Less};

use ferberite_kernel::guard;
use ferberite_kernel::number::Number;
use rug::{Integer, Rational};

use super::nested_sign::nested_sign;
use super::radicals::{Radicals, is_positive_constant};
use super::{absorbing, assemble, exponential, infinity, numbers, times, trigonometric};
use crate::expr::{Args, Expr, View, deep, sym};
use crate::numeric::{approximate, is_numeric, real_sign};

pub fn power(base: &Expr, exponent: &Expr) -> Expr {
    deep(|| simplified(base, exponent))
        .unwrap_or_else(|| Expr::call(sym::Power, [base.clone(), exponent.clone()]))
}

fn simplified(base: &Expr, exponent: &Expr) -> Option<Expr> {
    if exponent.is_one() {
        return Some(base.clone());
    }
    if let Some(absorbing) = absorbing([base, exponent]) {
        return Some(absorbing);
    }
    if numbers::is_any_zero(base) {
        let sign = match exponent.as_call(sym::DirectedInfinity) {
            Some([direction]) => infinity::real_part_sign(direction)?,
            Some(_) => Equal,
            None => infinity::real_part_sign(exponent)?,
        };
        return Some(match sign {
            Greater if exponent.is_inexact_number() => Expr::real(0.0),
            Greater => base.clone(),
            Less => Expr::complex_infinity(),
            Equal => Expr::INDETERMINATE,
        });
    }
    if base.has_head(sym::DirectedInfinity) || exponent.has_head(sym::DirectedInfinity) {
        return infinity::power(base, exponent);
    }
    if exponent.is_zero() {
        return Some(if matches!(base.view(), View::Real(_)) {
            Expr::real(1.0)
        } else {
            Expr::ONE
        });
    }
    if let (Some(base), Some(exponent)) = (base.as_number(), exponent.as_number()) {
        return of_numbers(&base, &exponent);
    }
    if let (true, View::Real(x)) = (base.is(sym::E), exponent.view())
        && x.exp().is_normal()
    {
        return Some(Expr::real(x.exp()));
    }
    if let Some(inexact) = [base, exponent]
        .into_iter()
        .find(|operand| operand.is_inexact_number())
    {
        if numbers::is_any_zero(exponent) {
            return Some(numbers::add(&Expr::ONE, exponent));
        }
        if is_numeric(base) && is_numeric(exponent) {
            let power = Expr::call(sym::Power, [base.clone(), exponent.clone()]);
            return approximate(&power, inexact.as_number()?.precision()).map(numbers::finite);
        }
    }
    if base.is_one() {
        return Some(Expr::ONE);
    }
    if base.is(sym::E) {
        return exponential::natural(exponent);
    }
    exponential::general(base, exponent).or_else(|| of_symbolic(base, exponent))
}

fn of_symbolic(base: &Expr, exponent: &Expr) -> Option<Expr> {
    if let Some(fraction) = base.as_rational() {
        return (*fraction.numer() == 1)
            .then(|| power(&fraction.denom().clone().into(), &-exponent));
    }
    if base.is_atom() {
        return None;
    }
    if let Some((inner_base, inner_exponent)) = base.as_power() {
        return of_power(inner_base, inner_exponent, exponent);
    }
    if exponent.is_integer() {
        if let Some(factors) = base.as_call(sym::Times) {
            return Some(times(factors.iter().map(|factor| power(factor, exponent))));
        }
        let reciprocal = exponent
            .is_negative_number()
            .then(|| trigonometric::reciprocal(base))??;
        return Some(power(&reciprocal, &-exponent));
    }
    let is_half_integer = exponent
        .as_rational()
        .is_some_and(|exponent| *exponent.denom() == 2);
    if is_half_integer
        && nested_sign(base) != Some(Greater)
        && is_numeric(base)
        && real_sign(base) == Some(Less)
        && real_sign(&-base) == Some(Greater)
    {
        return Some(power(&Expr::MINUS_ONE, exponent) * power(&-base, exponent));
    }
    of_product(base.as_call(sym::Times)?, exponent)
}

/// `(x^p)^q` is `x^(p q)` when `q` is an integer or `x^p` does not wind round the origin.
fn of_power(base: &Expr, inner: &Expr, outer: &Expr) -> Option<Expr> {
    let is_small = || {
        inner
            .as_number()
            .is_some_and(|inner| inner.is_real() && inner.log10_abs() < 0.0)
    };
    if outer.is_integer() || is_small() {
        return Some(power(base, &(inner * outer)));
    }
    if !is_numeric(base) || !is_numeric(inner) || real_sign(inner).is_none() {
        return None;
    }
    match real_sign(base)? {
        Greater => Some(power(base, &(inner * outer))),
        Less if inner.as_integer()?.is_even() => Some(power(&-base, &(inner * outer))),
        _ => None,
    }
}

/// Positive constants come out of a product under any power.
fn of_product(factors: &[Expr], exponent: &Expr) -> Option<Expr> {
    if !exponent.is_rational() && factors.iter().all(is_numeric) {
        return None;
    }
    let (mut outside, mut inside) = (Vec::new(), Args::new());
    for factor in factors {
        if factor.is_negative_number() && factor.as_i64() != Some(-1) {
            outside.push(power(&-factor, exponent));
            inside.push(Expr::MINUS_ONE);
        } else if is_positive_constant(factor) && (exponent.is_number() || factor.is_number()) {
            outside.push(power(factor, exponent));
        } else {
            inside.push(factor.clone());
        }
    }
    // What is left of -2 (a + b) is -a - b.
    let inside = if inside.len() == 2 {
        times(inside)
    } else {
        assemble(sym::Times, inside, Expr::ONE)
    };
    (!outside.is_empty()).then(|| times(outside) * power(&inside, exponent))
}

/// The base is not zero.
fn of_numbers(base: &Number, exponent: &Number) -> Option<Expr> {
    if let Number::Integer(exponent) = exponent {
        return Some(integer_power(base, exponent));
    }
    if !base.is_exact() || !exponent.is_exact() {
        return Some(
            base.pow_inexact(exponent)
                .map_or_else(Expr::overflow, numbers::finite),
        );
    }
    let Some(exponent) = exponent.to_rational() else {
        return (*base == Number::from(1_i64)).then_some(Expr::ONE);
    };
    let mut radicals = Radicals::default();
    if let Some(base) = base.to_rational() {
        radicals.multiply(&base, &exponent);
    } else if let Some(root) = gaussian_square_root(base).filter(|_| *exponent.denom() == 2) {
        return Some(integer_power(&root, exponent.numer()));
    } else if base.re().is_zero() {
        let imaginary = base.im().to_rational()?;
        radicals.multiply(
            &Rational::from(-1),
            &(exponent.clone() * imaginary.clone().signum() / 2_u32),
        );
        radicals.multiply(&imaginary.abs(), &exponent);
    } else {
        return None;
    }
    let (coefficient, mut factors) = radicals.scaled_by(Expr::ONE);
    if !coefficient.is_number() {
        return Some(coefficient);
    }
    factors.sort();
    if !coefficient.is_one() {
        factors.insert(0, coefficient);
    }
    Some(assemble(sym::Times, factors, Expr::ONE))
}

pub(super) fn integer_power(base: &Number, exponent: &Integer) -> Expr {
    let is_unit = || {
        matches!(base.mul(&base.conjugate()), Number::Integer(norm) if norm == 1)
            && base.bits() <= 1
    };
    if base.is_exact() && exponent.significant_bits() > 1 {
        if base.bits() <= 2 && is_unit() {
            return base
                .pow_int(&exponent.mod_u(4).into())
                .map_or_else(Expr::overflow, Expr::from);
        }
        let bits_per_step = match base {
            Number::Integer(_) => base.log10_abs() * std::f64::consts::LOG2_10,
            _ => base.bits() as f64,
        };
        if guard::check_bits((bits_per_step * exponent.to_f64().abs()) as u64).is_err() {
            return Expr::overflow();
        }
    }
    base.pow_int(exponent)
        .map_or_else(Expr::overflow, numbers::finite)
}

/// The principal square root of a complex rational, if it is one too.
fn gaussian_square_root(number: &Number) -> Option<Number> {
    let root = |square: Rational| {
        let (numerator, denominator) = square.into_numer_denom();
        (numerator.is_perfect_square() && denominator.is_perfect_square())
            .then(|| Rational::from((numerator.sqrt(), denominator.sqrt())))
    };
    let (re, im) = (number.re().to_rational()?, number.im().to_rational()?);
    let modulus = root(re.clone().square() + im.clone().square())?;
    let root_re = root((modulus + re) / 2_u32)?;
    let root_im = im / &root_re / 2_u32;
    Some(Number::complex(root_re.into(), root_im.into()))
}
