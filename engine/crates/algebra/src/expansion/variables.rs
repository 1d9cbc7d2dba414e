//! Variables and PolynomialQ.

use ferberite_core::eval::{Builtin, Outcome, Session};
use ferberite_core::expr::Expr;
use ferberite_core::polynomial::variables::{is_polynomial, variables};

use super::arguments::{BAD_MODULUS, MODULUS_OPTION, invalid_variable, with_polynomial};
use crate::sym;

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Variables")
        .function(1, 1, list_variables)
        .options(MODULUS_OPTION)
        .messages(&[BAD_MODULUS]),
    Builtin::new("PolynomialQ").function(1, 2, polynomial_q),
];

fn list_variables(session: &mut Session, call: &Expr) -> Outcome {
    with_polynomial(session, call, |_, polynomial| {
        Ok(Some(Expr::list(variables(&polynomial))))
    })
}

fn polynomial_q(_: &mut Session, call: &Expr) -> Outcome {
    let expr = &call.args()[0];
    let holds = match call.args().get(1).map(|given| given.operands(sym::List)) {
        _ if expr.has_head(sym::List) => false,
        Some(given) => invalid_variable(given).is_none() && is_polynomial(expr, given),
        None => is_polynomial(expr, &variables(expr)),
    };
    Ok(Some(holds.into()))
}
