//! Arithmetic on series coefficients.
//!
//! Sums are kept as expanded polynomials in their generators, or as single fractions in lowest
//! terms, so they neither swell nor hide a zero. A lone product is left as a product.

use ferberite_core::arithmetic::{plus, times};
use ferberite_core::assumptions::Assumptions;
use ferberite_core::decide::{self, Verdict, undecided};
use ferberite_core::eval::{Attempt, Session, Unwind};
use ferberite_core::expr::Expr;
use ferberite_core::polynomial::expand::expand;
use ferberite_core::rational::together;

use crate::sym;

pub fn is_plain_zero(coefficient: &Expr) -> bool {
    coefficient
        .as_number()
        .is_some_and(|number| number.is_zero())
}

/// Whether the coefficient is zero, in whatever form. This spares the general test the commonest shapes.
pub fn is_zero(coefficient: &Expr, assumptions: &Assumptions) -> Result<Verdict, Unwind> {
    if is_nested(coefficient)
        || assumptions.stated().iter().all(|it| it.is(sym::True)) && is_polynomial(coefficient)
    {
        return Ok(is_plain_zero(coefficient).into());
    }
    let inner = |part: &Expr| coefficient.descend(|| is_zero(part, assumptions));
    match (coefficient.as_call(sym::Times), coefficient.as_power()) {
        (Some(factors), _) => factors.iter().try_fold(Verdict::No, |found, factor| {
            Ok(match found {
                Verdict::Yes => found,
                Verdict::No => inner(factor)?,
                Verdict::Undecided => (inner(factor)? == Verdict::Yes).then_some(true).into(),
            })
        }),
        (_, Some((_, exponent))) if exponent.is_negative_number() => Ok(Verdict::No),
        (_, Some((base, _))) => inner(base),
        _ => Ok(decide::is_zero(coefficient, assumptions)?),
    }
}

/// As [`is_zero`], where the work cannot go on without the answer.
pub fn vanishes(coefficient: &Expr, assumptions: &Assumptions) -> Attempt<bool> {
    let verdict = is_zero(coefficient, assumptions)?;
    verdict.proved().ok_or_else(|| undecided(coefficient))
}

/// 0 for a coefficient that is proved to be zero, and else the coefficient, which is right in either case.
pub fn undisguised(coefficient: &Expr, assumptions: &Assumptions) -> Result<Expr, Unwind> {
    Ok(match is_zero(coefficient, assumptions)? {
        Verdict::Yes => Expr::ZERO,
        Verdict::No | Verdict::Undecided => coefficient.clone(),
    })
}

/// Whether this is a sum of monomials in symbols and in unknown functions of atoms, among which no relation holds.
fn is_polynomial(coefficient: &Expr) -> bool {
    let is_free = |factor: &Expr| {
        let (base, exponent) = factor.base_and_exponent();
        let function = match base.root_symbol() {
            Some(sym::Derivative) => base.head().args().first().and_then(Expr::root_symbol),
            root => root,
        };
        let is_unknown = function.is_some_and(|name| !name.is_builtin())
            && base.args().iter().all(Expr::is_atom);
        factor.is_number() || is_unknown && exponent.is_integer()
    };
    coefficient
        .operands(sym::Plus)
        .iter()
        .all(|term| term.operands(sym::Times).iter().all(is_free))
}

/// Whether the coefficient holds a series in another variable, whose arithmetic is the evaluator's.
fn is_nested(coefficient: &Expr) -> bool {
    coefficient.contains_symbol(sym::SeriesData)
}

/// A lone product stays one, but for a number times a sum.
fn settle(session: &mut Session, value: Expr) -> Result<Expr, Unwind> {
    match value.as_call(sym::Times) {
        _ if is_nested(&value) => session.evaluate(&value),
        Some([number, sum]) if number.is_number() && sum.has_head(sym::Plus) => normalize(&value),
        _ => Ok(value),
    }
}

pub fn product(session: &mut Session, left: &Expr, right: &Expr) -> Result<Expr, Unwind> {
    settle(session, left * right)
}

pub fn reciprocal(session: &mut Session, value: &Expr) -> Result<Expr, Unwind> {
    settle(session, value.recip())
}

/// The normal form of a sum whose terms are products of coefficients.
pub fn sum(session: &mut Session, mut terms: Vec<Expr>) -> Result<Expr, Unwind> {
    terms.retain(|term| !is_plain_zero(term));
    let largest = terms
        .iter()
        .filter_map(machine_magnitude)
        .fold(f64::NEG_INFINITY, f64::max);
    if terms.iter().any(is_nested) {
        return session.call(sym::Plus, terms);
    }
    let is_single = terms.len() == 1;
    let total = plus(terms);
    if is_single {
        return settle(session, total);
    }
    // What is left of machine numbers that cancel is rounding error, which must not pass for a leading term.
    const MACHINE_DIGITS_KEPT: f64 = 14.5;
    if machine_magnitude(&total).is_some_and(|size| size < largest - MACHINE_DIGITS_KEPT) {
        return Ok(Expr::ZERO);
    }
    normalize(&total)
}

fn machine_magnitude(value: &Expr) -> Option<f64> {
    let number = value.is_inexact_number().then(|| value.as_number())??;
    (number.precision() == ferberite_kernel::number::Precision::Machine).then(|| number.log10_abs())
}

pub fn normalize(value: &Expr) -> Result<Expr, Unwind> {
    if value.is_atom() {
        return Ok(value.clone());
    }
    if !divides_by_sum(value) {
        return Ok(expand(value)?);
    }
    let fraction = together(value)?;
    if divides_by_sum(&fraction) {
        Ok(fraction)
    } else {
        Ok(expand(&fraction)?)
    }
}

fn divides_by_sum(value: &Expr) -> bool {
    if let Some(generators) = value.packed_data().and_then(|packed| packed.generators()) {
        return generators.iter().any(divides_by_sum);
    }
    match value.as_power() {
        Some((base, exponent)) => base.has_head(sym::Plus) && exponent.is_negative_number(),
        None => {
            (value.has_head(sym::Plus) || value.has_head(sym::Times))
                && value.descend(|| value.args().iter().any(divides_by_sum))
        }
    }
}

/// The rational factor of a coefficient, and the rest.
pub fn split_rational(coefficient: &Expr) -> (Expr, Expr) {
    match coefficient.operands(sym::Times) {
        [first, rest @ ..] if first.is_rational() => (first.clone(), times(rest.iter().cloned())),
        _ => (Expr::ONE, coefficient.clone()),
    }
}
