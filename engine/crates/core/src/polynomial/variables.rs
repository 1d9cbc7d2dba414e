//! Which variables an expression has, and whether it is a polynomial in them.

use std::collections::BTreeSet;

use super::PackedSum;
use crate::arithmetic::times;
use crate::expr::{Expr, sym};
use crate::numeric::is_numeric;

/// Whether `target` is part of `expr`. A packed sum is searched by its generators.
pub fn occurs(target: &Expr, expr: &Expr) -> bool {
    match target.as_symbol() {
        Some(symbol) if !symbol.is_system() => expr.contains_symbol(symbol),
        Some(symbol) if expr.mentions() & symbol.mask() == 0 => expr.is(symbol),
        _ => expr.any(&mut |part| part == target),
    }
}

/// The terms or factors of a sum or product, with generators standing in for a packed sum's terms.
pub fn arithmetic_parts(expr: &Expr) -> Option<&[Expr]> {
    expr.as_packed()
        .map(PackedSum::generators)
        .or_else(|| expr.as_call(sym::Plus))
        .or_else(|| expr.as_call(sym::Times))
}

/// What is not numeric inside lists, sums, products and rational powers, in canonical order.
pub fn variables(expr: &Expr) -> Vec<Expr> {
    let mut found = BTreeSet::new();
    let mut pending = vec![expr];
    while let Some(expr) = pending.pop() {
        ferberite_kernel::guard::charge(1);
        if let Some(parts) = arithmetic_parts(expr).or_else(|| expr.as_list()) {
            pending.extend(parts);
            continue;
        }
        let (base, exponent) = expr.base_and_exponent();
        if expr.as_power().is_some() && exponent.is_rational() {
            pending.push(base);
        } else if !is_numeric(base)
            && base.as_str().is_none()
            && !base.has_head(sym::DirectedInfinity)
        {
            found.insert(super::generator_power(expr).0.into_owned());
        }
    }
    found.into_iter().collect()
}

/// Whether the variables occur only in sums, products and positive integer powers.
pub fn is_polynomial(expr: &Expr, variables: &[Expr]) -> bool {
    let (base, exponent) = expr.base_and_exponent();
    let is_natural = |exponent: &Expr| exponent.is_integer() && !exponent.is_negative_number();
    let is_power_of = |variable: &Expr| {
        let (own_base, unit) = variable.base_and_exponent();
        own_base == base && is_natural(&times([exponent.clone(), unit.recip()]))
    };
    if variables.iter().any(is_power_of) {
        return true;
    }
    match arithmetic_parts(expr) {
        Some(parts) => expr.descend(|| parts.iter().all(|part| is_polynomial(part, variables))),
        None if expr.as_power().is_some() && is_natural(exponent) => {
            expr.descend(|| is_polynomial(base, variables))
        }
        None => !variables
            .iter()
            .any(|variable| occurs(variable, expr) || variable.base_and_exponent().0 == base),
    }
}
