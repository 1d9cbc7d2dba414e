//! How large an expression is, and how large it would be multiplied out.

use std::f64::consts::LOG10_2;

use ferberite_core::expr::Expr;
use ferberite_core::polynomial::variables::variables;
use ferberite_kernel::number::Number;
use indexmap::IndexMap;
use rug::Integer;

use crate::sym;

/// Beyond these, an expression is not multiplied out or factored.
const MAX_TERMS: f64 = 1e5;
const MAX_POWER: f64 = 1000.0;

pub fn is_tractable(expr: &Expr) -> bool {
    expanded_terms(expr) <= MAX_TERMS
        && highest_power(expr) <= MAX_POWER
        && has_small_denominator(expr)
}

/// Whether the common denominator could be multiplied out: it has few factors, or few variables.
pub fn has_small_denominator(expr: &Expr) -> bool {
    let mut powers = IndexMap::<Expr, f64>::new();
    expr.any(&mut |part| {
        if let Some((base, exponent)) = part.as_power()
            && base.has_head(sym::Plus)
            && exponent.is_negative_number()
        {
            let highest = powers.entry(base.clone().min(-base)).or_default();
            *highest = highest.max(whole_power(exponent));
        }
        false
    });
    let sparse: f64 = powers
        .iter()
        .map(|(base, &power)| compositions(power, expanded_terms(base)))
        .product();
    sparse <= MAX_TERMS || {
        let total = powers
            .iter()
            .map(|(base, power)| degree(base) * power)
            .sum();
        compositions(
            total,
            variables(&Expr::list(powers.into_keys())).len() as f64 + 1.0,
        ) <= MAX_TERMS
    }
}

/// The number of leaves, where an integer counts its digits and its sign.
pub fn complexity(expr: &Expr) -> usize {
    match expr.as_number() {
        Some(number) => number_complexity(&number),
        None if expr.is_atom() => 1,
        None => expr.descend(|| {
            complexity(expr.head()) + expr.parts().map(|part| complexity(&part)).sum::<usize>()
        }),
    }
}

fn number_complexity(number: &Number) -> usize {
    match number {
        Number::Integer(integer) => integer_complexity(integer),
        Number::Rational(ratio) => {
            1 + integer_complexity(ratio.numer()) + integer_complexity(ratio.denom())
        }
        Number::Complex(parts) => 1 + number_complexity(&parts.0) + number_complexity(&parts.1),
        Number::Machine(_) | Number::Big(_) => 2,
    }
}

fn integer_complexity(integer: &Integer) -> usize {
    let digits = match integer.as_abs().to_u128() {
        Some(small) => small.max(1).ilog10() as usize + 1,
        None => (f64::from(integer.significant_bits()) * LOG10_2).ceil() as usize,
    };
    digits + usize::from(integer.is_negative())
}

/// A rough bound on the terms of the numerator and denominator once everything is multiplied out.
pub fn expanded_terms(expr: &Expr) -> f64 {
    expr.descend(|| match expr.head_symbol() {
        Some(sym::Plus) => expr.parts().map(|term| expanded_terms(&term)).sum(),
        Some(sym::Times) => expr.args().iter().map(expanded_terms).product(),
        _ => expr.as_power().map_or(1.0, |(base, exponent)| {
            compositions(whole_power(exponent), expanded_terms(base))
        }),
    })
}

/// The number of monomials in the variables of the expression up to its degree, denominators included.
pub fn dense_terms(expr: &Expr) -> f64 {
    compositions(degree(expr), variables(expr).len() as f64 + 1.0)
}

fn degree(expr: &Expr) -> f64 {
    expr.descend(|| match (expr.head_symbol(), expr.as_power()) {
        (Some(sym::Plus), _) => expr.parts().map(|term| degree(&term)).fold(0.0, f64::max),
        (Some(sym::Times), _) => expr.args().iter().map(degree).sum(),
        (_, Some((base, exponent))) => degree(base) * whole_power(exponent),
        _ => f64::from(u8::from(!expr.is_number())),
    })
}

/// The size of a rational exponent, rounded up, or 1.
fn whole_power(exponent: &Expr) -> f64 {
    exponent
        .as_rational()
        .map_or(1.0, |exponent| exponent.to_f64().abs().ceil())
}

/// The number of monomials of a given degree in so many terms.
fn compositions(degree: f64, terms: f64) -> f64 {
    /// With this many factors the count is past any limit.
    const MAX_FACTORS: f64 = 64.0;
    let (fewer, more) = (degree.min(terms - 1.0), degree.max(terms - 1.0));
    (1..=fewer.min(MAX_FACTORS) as u32)
        .map(f64::from)
        .map(|index| (more + index) / index)
        .product()
}

/// The highest power to which anything is raised, outside the arguments of functions.
pub fn highest_power(expr: &Expr) -> f64 {
    expr.descend(|| match (expr.head_symbol(), expr.as_power()) {
        (Some(sym::Plus | sym::Times), _) => expr
            .parts()
            .map(|part| highest_power(&part))
            .fold(1.0, f64::max),
        (_, Some((base, exponent))) => {
            highest_power(base)
                * exponent
                    .as_rational()
                    .map_or(1.0, |exponent| exponent.numer().to_f64().abs())
        }
        _ => 1.0,
    })
}
