//! Proves an expression zero as a rational function of its generators.

use ferberite_kernel::guard::Halt;
use ferberite_kernel::number::Precision;

use crate::arithmetic::plus;
use crate::expr::{Expr, sym};
use crate::numeric::{is_constant_zero, is_numeric, precision};
use crate::polynomial::expand::{expand, numerator_and_denominator};
use crate::rational::together;

/// Whether each monomial of the numerator has a coefficient that is proved to be zero.
pub(super) fn is_proved_zero(expr: &Expr) -> Result<bool, Halt> {
    if precision(expr) != Precision::Exact {
        return Ok(false);
    }
    let numerator = numerator_and_denominator(&together(expr)?).0;
    if numerator.is_number() || is_numeric(expr) {
        return Ok(numerator.is_zero());
    }
    let mut coefficients = indexmap::IndexMap::<_, Vec<Expr>>::new();
    for term in expand(&numerator)?.operands(sym::Plus) {
        let factors = term.operands(sym::Times).iter().flat_map(by_exponent);
        let (constants, monomial): (Vec<_>, Vec<_>) = factors.partition(is_numeric);
        coefficients
            .entry(monomial)
            .or_default()
            .push(Expr::from_vec(sym::Times, constants));
    }
    for terms in coefficients.into_values() {
        if !is_constant_zero(&Expr::from_vec(sym::Plus, terms))? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// A power of a constant as two factors, one with the constant terms of the exponent.
fn by_exponent(factor: &Expr) -> Vec<Expr> {
    match factor.as_power() {
        Some((base, exponent)) if is_numeric(base) && exponent.has_head(sym::Plus) => {
            let (constant, rest): (Vec<_>, Vec<_>) = exponent.parts().partition(is_numeric);
            vec![base.pow(plus(constant)), base.pow(plus(rest))]
        }
        _ => vec![factor.clone()],
    }
}
