//! Quotients and remainders of polynomials in one variable.

use ferberite_core::eval::{Attempt, Builtin, Outcome, Session};
use ferberite_core::expr::Expr;
use ferberite_core::rational::Domain;

use super::arguments::{NOT_POLYNOMIAL, NOT_PRIME, Polynomials, ZERO_DIVISOR, in_domain};
use crate::expansion::{BAD_VARIABLE, MODULUS_OPTION};

const fn division(name: &str, function: fn(&mut Session, &Expr) -> Outcome) -> Builtin {
    Builtin::new(name)
        .function(3, 3, function)
        .listable()
        .options(MODULUS_OPTION)
        .messages(&[NOT_PRIME, ZERO_DIVISOR, NOT_POLYNOMIAL, BAD_VARIABLE])
}

pub static BUILTINS: &[Builtin] = &[
    division("PolynomialQuotient", |session, call| {
        divide(session, call, Some(0))
    }),
    division("PolynomialRemainder", |session, call| {
        divide(session, call, Some(1))
    }),
    division("PolynomialQuotientRemainder", |session, call| {
        divide(session, call, None)
    }),
];

/// The list of quotient and remainder, or its element at `position`.
fn divide(session: &mut Session, call: &Expr, position: Option<usize>) -> Outcome {
    in_domain(session, call, |args, domain| {
        let parts = divide_in(domain, &args[..2], &args[2])?;
        Ok(position.map_or_else(|| Expr::list(parts.clone()), |it| parts[it].clone()))
    })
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
