//! `Derivative[n, …][f]`, the derivative as a function.

use ferberite_core::eval::{Attributes, Builtin, Outcome, Session};
use ferberite_core::expr::Expr;
use ferberite_core::formula::variable;
use ferberite_core::functions::{listed_value, lookup};

use super::differentiate::repeated;
use crate::derivative::Dependence;
use crate::sym;

pub static BUILTINS: &[Builtin] = &[Builtin::new("Derivative")
    .unprotected()
    .attributes(Attributes::N_HOLD_ALL.union(Attributes::READ_PROTECTED))
    .sub_function(derivative)];

fn derivative(session: &mut Session, call: &Expr) -> Outcome {
    let (Some(orders), [function]) = (call.head().as_call(sym::Derivative), call.args()) else {
        return listed_value(session, call);
    };
    if orders.iter().all(Expr::is_zero) && !orders.is_empty() {
        return Ok(Some(function.clone()));
    }
    if let (Some(earlier), [inner]) = (function.head().as_call(sym::Derivative), function.args()) {
        let sums = earlier
            .iter()
            .zip(orders)
            .map(|(earlier, order)| earlier + order);
        return Ok((earlier.len() == orders.len())
            .then(|| Expr::call(Expr::call(sym::Derivative, sums), [inner.clone()])));
    }
    if orders.iter().any(|order| order.as_usize().is_none()) || !may_have_formula(function, orders)
    {
        return Ok(None);
    }
    pure_function(session, function, orders)
}

/// Of the builtins, only mathematical ones are tried, and only in the arguments in which they have a derivative.
fn may_have_formula(function: &Expr, orders: &[Expr]) -> bool {
    let Some(name) = function.as_symbol().filter(|name| name.is_builtin()) else {
        return true;
    };
    match lookup(name, orders.len()) {
        Some(known) if !known.partials.is_empty() => orders
            .iter()
            .enumerate()
            .all(|(position, order)| order.is_zero() || known.has_partial(position)),
        Some(_) => true,
        None => matches!(
            name,
            sym::Plus
                | sym::Times
                | sym::Power
                | sym::Sqrt
                | sym::Subtract
                | sym::Divide
                | sym::Minus
                | sym::List
                | sym::Identity
        ),
    }
}

/// Applies the function to fresh variables and, if that does anything, differentiates the result.
fn pure_function(session: &mut Session, function: &Expr, orders: &[Expr]) -> Outcome {
    let variables: Vec<Expr> = orders
        .iter()
        .map(|_| variable("x").with_serial(session.next_serial()).into())
        .collect();
    let application = Expr::call(function.clone(), variables.clone());
    let body = if function.is_number() {
        function.clone()
    } else {
        session.quietly(|session| session.evaluate(&application))?
    };
    let is_defined =
        |name| lookup(name, orders.len()).is_none_or(|known| !known.partials.is_empty());
    if body.head() == function
        && !function
            .as_symbol()
            .is_some_and(|name| name.is_builtin() && is_defined(name))
    {
        return Ok(None);
    }
    let mut derivative = body;
    for (variable, order) in variables.iter().zip(orders) {
        let dependence = Dependence::Partial { non_constants: &[] };
        let specifier = Expr::list([variable.clone(), order.clone()]);
        derivative = match repeated(session, derivative.clone(), variable, order, dependence)? {
            Some(next) => session.evaluate(&next)?,
            None => Expr::call(sym::D, [derivative, specifier]),
        };
    }
    let parameters = match function.as_call(sym::Function) {
        Some([names, _, ..])
            if names.operands(sym::List).len() == orders.len() && !names.is(sym::Null) =>
        {
            Some(names)
        }
        _ => None,
    };
    let derivative = derivative.replace(&mut |part| {
        let position = variables.iter().position(|variable| variable == part)?;
        Some(parameters.map_or_else(
            || Expr::call(sym::Slot, [(position + 1).into()]),
            |names| names.operands(sym::List)[position].clone(),
        ))
    });
    Ok(Some(Expr::call(
        sym::Function,
        parameters.cloned().into_iter().chain([derivative]),
    )))
}
