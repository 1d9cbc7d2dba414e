//! Quotients and remainders of polynomials in one variable.

use ferberite_core::eval::{Attempt, Builtin, Call};
use ferberite_core::expr::Expr;
use ferberite_core::rational::Domain;

use super::arguments::{NOT_POLYNOMIAL, NOT_PRIME, Polynomials, ZERO_DIVISOR, domain};
use crate::expansion::{BAD_VARIABLE, MODULUS_OPTION};

const fn division(name: &str, function: fn(&mut Call) -> Attempt) -> Builtin {
    Builtin::new(name)
        .typed(3, 3, function)
        .listable()
        .options(MODULUS_OPTION)
        .messages(&[NOT_PRIME, ZERO_DIVISOR, NOT_POLYNOMIAL, BAD_VARIABLE])
}

pub static BUILTINS: &[Builtin] = &[
    division("PolynomialQuotient", |call| divide(call, Some(0))),
    division("PolynomialRemainder", |call| divide(call, Some(1))),
    division("PolynomialQuotientRemainder", |call| divide(call, None)),
];

/// The list of quotient and remainder, or its element at `position`.
fn divide(call: &mut Call, position: Option<usize>) -> Attempt {
    let (args, domain) = (call.args, &domain(call)?);
    let parts = divide_in(domain, &args[..2], &args[2])?;
    Ok(position.map_or_else(|| Expr::list(parts.clone()), |it| parts[it].clone()))
}

/// The quotient and the remainder, as polynomials in `variable`.
pub fn quotient_and_remainder(
    dividend: &Expr,
    divisor: &Expr,
    variable: &Expr,
) -> Attempt<[Expr; 2]> {
    divide_in(
        &Domain::default(),
        &[dividend.clone(), divisor.clone()],
        variable,
    )
}

fn divide_in(domain: &Domain, operands: &[Expr], variable: &Expr) -> Attempt<[Expr; 2]> {
    let (frame, operands, variable) = Polynomials::univariate(domain, operands, variable)?;
    let parts = frame
        .field()
        .quotient_and_remainder(&operands[0], &operands[1], variable)?;
    let part = |position: usize| frame.univariate_expr(&parts[position], variable);
    Ok([part(0)?, part(1)?])
}
