//! Joining and separating logarithms of positive quantities.

use ferberite_core::arithmetic::{plus, split_coefficient, times};
use ferberite_core::assumptions::Assumptions;
use ferberite_core::eval::{Outcome, Session};
use ferberite_core::expr::Expr;

use super::PowerExpansion;
use super::regroup::{rational_coefficient, rational_gcd};
use crate::{forms, sym};

/// A larger multiple of a logarithm is never shorter as the logarithm of a power.
const MAX_MULTIPLE: u32 = 1000;

/// The expression with its rational multiples of logarithms made into one logarithm.
pub fn combined(assumptions: &Assumptions, expr: &Expr) -> Option<Expr> {
    let argument = |term: &Expr| match split_coefficient(term) {
        (multiple, [logarithm]) if multiple.is_rational() => logarithm
            .as_call(sym::Log)?
            .first()
            .filter(|x| assumptions.is_positive(x))
            .cloned(),
        _ => None,
    };
    let (logarithms, rest): (Vec<_>, Vec<_>) = expr
        .operands(sym::Plus)
        .iter()
        .cloned()
        .partition(|term| argument(term).is_some());
    let unit = rational_gcd(
        logarithms
            .iter()
            .map(rational_coefficient)
            .chain([1.into()]),
    );
    let powers = logarithms.iter().map(|term| {
        let multiple = rational_coefficient(term) / &unit;
        let argument = argument(term).filter(|x| {
            *multiple.as_abs() <= MAX_MULTIPLE && (logarithms.len() > 1 || x.is_number())
        })?;
        Some(argument.pow(multiple))
    });
    let product = times(
        powers
            .collect::<Option<Vec<_>>>()
            .filter(|powers| !powers.is_empty())?,
    );
    Some(plus(
        rest.into_iter()
            .chain([Expr::call(sym::Log, [product]) * unit]),
    ))
}

/// The expression multiplied out, with positive factors and powers taken out of its logarithms and roots.
pub fn separated(session: &mut Session, assumptions: &Assumptions, expr: &Expr) -> Outcome {
    let separated = PowerExpansion::proved(assumptions).apply(session, expr)?;
    (separated != *expr)
        .then(|| forms::expanded(session, &separated))
        .transpose()
}
