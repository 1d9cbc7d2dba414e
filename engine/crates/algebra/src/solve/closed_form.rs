//! The classical formulas for roots in radicals.

use ferberite_core::arithmetic::{plus, times};
use ferberite_core::expr::Expr;
use ferberite_core::rational::{Frame, together};
use ferberite_kernel::algebra::{Fraction, Outcome, Product};
use ferberite_kernel::flint::factoring::Splitting;
use ferberite_kernel::flint::mpoly::Polynomial;
use rug::{Integer, Rational};

use crate::sym;

/// `E^(2 Pi I turn/order)`, as a power of -1.
pub fn root_of_unity(turn: u64, order: u64) -> Expr {
    Expr::int(-1).pow(Rational::from((turn, order)) * 2u32)
}

/// The value times each root of unity of this order.
pub fn scaled_by_unity(value: Expr, order: u64) -> impl Iterator<Item = Expr> {
    (0..order).map(move |turn| root_of_unity(turn, order) * value.clone())
}

/// The solutions of `x^degree == value`. Any one root serves, so each factor gets its own radical.
pub fn binomial_roots(frame: &Frame, value: &Fraction, degree: u64) -> Outcome<Vec<Expr>> {
    if degree == 1 {
        return Ok(vec![frame.value_expr(value)?]);
    }
    let (field, exponent) = (frame.field(), Expr::from(Rational::from((1, degree))));
    let whole = field.product(value)?;
    let split = field.split(whole.clone(), Splitting::SquareFree, |_| true)?;
    let has_powers = split.factors.iter().any(|(_, exponent)| exponent.abs() > 1);
    let root = if value.is_polynomial() && field.is_scalar(value.numerator()) {
        frame.value_expr(value)?.pow(exponent)
    } else {
        let radicand = frame.product_expr(if has_powers { &split } else { &whole })?;
        let factors = radicand
            .operands(sym::Times)
            .iter()
            .map(Expr::base_and_exponent);
        times(factors.map(|(base, inner)| base.pow(inner.clone() * exponent.clone())))
    };
    Ok(scaled_by_unity(root, degree).collect())
}

/// `(-b ± s Sqrt[r])/(2 a)`, with the square part `s` of the discriminant outside and common numbers cancelled.
pub fn quadratic_roots(
    frame: &Frame,
    polynomial: &Polynomial,
    variable: usize,
) -> Outcome<Vec<Expr>> {
    let field = frame.field();
    let sign = field
        .leading_scalar(&polynomial.leading_in(variable))
        .content()
        .to_rational()
        .signum();
    let [c, b, a] = [0, 1, 2].map(|exponent| {
        polynomial
            .coefficient_of(variable, exponent)
            .times_rational(&sign)
    });
    let discriminant = field.element(b.mul(&b)?.sub(&a.mul(&c)?.times_rational(&4.into())))?;

    let parts = field.split(field.product(&discriminant)?, Splitting::SquareFree, |_| {
        true
    })?;
    let constant_root = Expr::from(parts.constant.clone().abs()).sqrt();
    let constant = constant_root.operands(sym::Times)[0]
        .as_rational()
        .filter(|root| root.is_integer() && !root.is_zero());
    let halved = parts
        .factors
        .into_iter()
        .filter(|factor| factor.1 > 1)
        .map(|(base, exponent)| (base, exponent / 2));
    let mut outside = Product {
        constant: constant.map_or(1.into(), |root| root.into_owned()),
        factors: halved.collect(),
    };
    let radicand = field.div(
        &discriminant,
        &field.pow(&field.multiplied_out(&outside)?, 2)?,
    )?;

    let contents = [
        b.content().to_rational(),
        a.content().to_rational() * 2u32,
        outside.constant.clone(),
    ];
    let common = Rational::from(
        contents
            .iter()
            .fold(Integer::new(), |gcd, content| gcd.gcd(content.numer())),
    )
    .recip();
    outside.constant *= &common;
    let radical = frame.factored_expr(&outside)? * frame.expanded_expr(&radicand)?.sqrt();
    let centre = frame.polynomial_expr(&b.times_rational(&-common.clone()));
    let denominator = frame.fraction_expr(&a.times_rational(&(common * 2u32)).into())?;
    Ok([-1, 1]
        .map(|sign| (centre.clone() + Expr::int(sign) * radical.clone()) / denominator.clone())
        .into())
}

/// The lower coefficients of the monic multiple, constant first.
fn monic_coefficients<const N: usize>(
    frame: &Frame,
    polynomial: &Polynomial,
    variable: usize,
) -> Outcome<[Expr; N]> {
    let mut coefficients = [const { Expr::ZERO }; N];
    for (coefficient, exponent) in coefficients.iter_mut().zip(0..) {
        let ratio = frame.field().fraction(
            polynomial.coefficient_of(variable, exponent),
            polynomial.leading_in(variable),
        )?;
        *coefficient = frame.fraction_expr(&ratio)?;
    }
    Ok(coefficients)
}

fn combination<const N: usize>(terms: [(i64, &[&Expr]); N]) -> Outcome<Expr> {
    let products = terms.map(|(multiple, factors)| {
        times(factors.iter().copied().cloned().chain([multiple.into()]))
    });
    Ok(together(&plus(products))?)
}

/// The two cube roots of Cardano's formula, `((second + Sqrt[second^2 - 4 first^3])/2)^(1/3)` and `first` over it.
fn cardano_pair(first: &Expr, second: &Expr) -> Outcome<[Expr; 2]> {
    let discriminant = combination([(1, &[second, second]), (-4, &[first, first, first])])?;
    let cube = if first.is_zero() {
        second.clone()
    } else {
        (second.clone() + discriminant.sqrt()) / Expr::int(2)
    };
    let root = cube.pow(Expr::ratio(1, 3));
    Ok([root.clone(), first.clone() / root])
}

/// Cardano's formula for `x^3 + p x + q`, where neither coefficient is zero.
pub fn cubic_roots(frame: &Frame, polynomial: &Polynomial, variable: usize) -> Outcome<Vec<Expr>> {
    let [q, p] = monic_coefficients(frame, polynomial, variable)?;
    let [u, v] = cardano_pair(&(Expr::int(-3) * p), &(Expr::int(-27) * q))?;
    let root = |turn| {
        (root_of_unity(turn, 3) * u.clone() + root_of_unity(3 - turn, 3) * v.clone()) / Expr::int(3)
    };
    Ok((0..3).map(root).collect())
}

/// Ferrari's formula for `x^4 + p x^2 + q x + r`, where `q` is not zero.
pub fn quartic_roots(
    frame: &Frame,
    polynomial: &Polynomial,
    variable: usize,
) -> Outcome<Vec<Expr>> {
    let [r, q, p] = monic_coefficients(frame, polynomial, variable)?;
    let first = combination([(1, &[&p, &p]), (12, &[&r])])?;
    let second = combination([(2, &[&p, &p, &p]), (27, &[&q, &q]), (-72, &[&p, &r])])?;
    let [u, v] = cardano_pair(&first, &second)?;
    let resolvent = (u + v - Expr::int(2) * p.clone()) / Expr::int(3);
    let mut roots = Vec::new();
    for outer in [-1, 1] {
        let shift = Expr::int(outer) * resolvent.sqrt();
        let spread =
            (Expr::int(-2) * (p.clone() + q.clone() / shift.clone()) - resolvent.clone()).sqrt();
        roots.extend(
            [-1, 1].map(|inner| (shift.clone() + Expr::int(inner) * spread.clone()) / Expr::int(2)),
        );
    }
    Ok(roots)
}
