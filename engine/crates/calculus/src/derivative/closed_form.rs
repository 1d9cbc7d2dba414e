//! Derivatives of any order in one step, for functions of a linear argument.

use ferberite_core::eval::{Eval, Outcome, Session};
use ferberite_core::expr::Expr;
use ferberite_core::formula::{Bindings, parsed};
use ferberite_core::functions::Rules;

use super::differentiate;
use crate::sym;

/// A function of `u`, and its `n`-th derivative in `u`.
const RULES: Rules = &[
    ("Sin[u]", "Sin[u + n Pi/2]"),
    ("Cos[u]", "Cos[u + n Pi/2]"),
    ("Sinh[u]", "(-I)^n Sinh[u + I n Pi/2]"),
    ("Cosh[u]", "(-I)^n Cosh[u + I n Pi/2]"),
    (
        "Log[u]",
        "Piecewise[{{(-1)^(n - 1) (n - 1)!/u^n, n >= 1}}, Log[u]]",
    ),
    ("b^u /; FreeQ[b, x]", "Log[b]^n b^u"),
    ("u^-1", "(-1)^n n!/u^(n + 1)"),
    ("u^p /; FreeQ[p, x]", "FactorialPower[p, n] u^(p - n)"),
    ("PolyGamma[m, u] /; FreeQ[m, x]", "PolyGamma[m + n, u]"),
];

/// The unevaluated derivative of the given order, which may be symbolic, if a closed form is known.
pub fn nth_derivative(
    session: &mut Session,
    expr: &Expr,
    variable: &Expr,
    order: &Expr,
) -> Outcome {
    let bindings = Bindings::default()
        .with("x", variable)
        .with("n", order)
        .with("f", expr);
    if matches!(expr.head_symbol(), Some(sym::Plus | sym::List)) {
        let parts = expr
            .args()
            .iter()
            .map(|part| expr.descend(|| nth_derivative(session, part, variable, order)));
        return Ok(parts
            .collect::<Result<Option<Vec<_>>, _>>()?
            .map(|parts| expr.with_args(parts)));
    }
    if !expr.contains(variable) {
        return Ok(Some(bindings.instantiate("Piecewise[{{f, n == 0}}, 0]")));
    }
    if expr == variable {
        return Ok(Some(
            bindings.instantiate("Piecewise[{{x, n == 0}, {1, n == 1}}, 0]"),
        ));
    }
    if let Some(factors) = expr.as_call(sym::Times) {
        let (varying, constant): (Vec<_>, Vec<_>) = factors
            .iter()
            .cloned()
            .partition(|factor| factor.contains(variable));
        let [varying] = varying.as_slice() else {
            return Ok(None);
        };
        let derivative = expr.descend(|| nth_derivative(session, varying, variable, order))?;
        return Ok(
            derivative.map(|derivative| expr.with_args(constant.into_iter().chain([derivative])))
        );
    }
    let Some((bindings, rule)) = outer_rule(session, expr, variable, bindings)? else {
        return Ok(None);
    };
    let slope = differentiate(session, &bindings.instantiate("u"), variable)?;
    Ok((!slope.contains(variable)).then(|| slope.pow(order) * bindings.instantiate(rule)))
}

fn outer_rule(
    session: &mut Session,
    expr: &Expr,
    variable: &Expr,
    bindings: Bindings,
) -> Eval<Option<(Bindings, &'static str)>> {
    for (shape, rule) in RULES {
        let mut bindings = bindings.clone();
        if bindings.unify_parts(session, &parsed(shape), expr)? {
            return Ok(Some((bindings, rule)));
        }
    }
    let is_unknown =
        expr.head_symbol().is_none_or(|head| !head.is_builtin()) && !expr.head().contains(variable);
    Ok(match expr.args() {
        [argument] if is_unknown => Some((
            bindings.with("g", expr.head()).with("u", argument),
            "Derivative[n][g][u]",
        )),
        _ => None,
    })
}
