//! `D` and `Dt`.

use ferberite_core::eval::{Builtin, Eval, MANY, Outcome, Session};
use ferberite_core::expr::Expr;
use ferberite_core::numeric;

use crate::derivative::{Dependence, Differentiator, nth_derivative};
use crate::sym;

const MESSAGES: &[(&str, &str)] = &[(
    "dvar",
    "`1` is not a variable with an order of differentiation.",
)];

/// From this order on, a closed form is looked for before taking the derivatives one by one.
const CLOSED_FORM_ORDER: usize = 1000;

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("D")
        .function(1, MANY, partial)
        .options(&[(sym::NonConstants, "{}")])
        .messages(MESSAGES),
    Builtin::new("Dt")
        .function(1, MANY, total)
        .options(&[(sym::Constants, "{}")])
        .messages(MESSAGES),
    Builtin::new("NonConstants"),
    Builtin::new("Constants"),
];

fn partial(session: &mut Session, call: &Expr) -> Outcome {
    let non_constants = session.option(call, sym::NonConstants)?;
    successive(
        session,
        call,
        Dependence::Partial {
            non_constants: non_constants.operands(sym::List),
        },
    )
}

fn total(session: &mut Session, call: &Expr) -> Outcome {
    let constants = session.option(call, sym::Constants)?;
    let dependence = Dependence::Total {
        constants: constants.operands(sym::List),
    };
    if let [function] = session.positional(call) {
        let differential = Differentiator::new(session, None, dependence).derivative(function)?;
        return Ok(Some(differential).filter(|differential| differential != call));
    }
    successive(session, call, dependence)
}

fn successive(session: &mut Session, call: &Expr, dependence: Dependence) -> Outcome {
    let Some((function, specifiers)) = session.positional(call).split_first() else {
        return Ok(None);
    };
    let mut result = function.clone();
    for specifier in specifiers {
        let (variables, order) = match specifier.as_list() {
            None => (specifier, &Expr::ONE),
            Some([array]) if array.has_head(sym::List) => (array, &Expr::ONE),
            Some([variables, order]) if is_order(order) => (variables, order),
            Some(_) => return session.reject(call, "dvar", std::slice::from_ref(specifier)),
        };
        if let Some(invalid) = invalid_variable(variables) {
            return session.reject(call, "ivar", std::slice::from_ref(invalid));
        }
        match repeated(session, result, variables, order, dependence)? {
            Some(derivative) => result = derivative,
            None => return Ok(None),
        }
    }
    Ok(Some(result).filter(|result| result != call))
}

fn is_order(order: &Expr) -> bool {
    if numeric::is_numeric(order) {
        order.is_integer() && !order.is_negative_number()
    } else {
        !order.has_head(sym::List)
    }
}

/// The first entry of a variable, or of an array of them, that cannot be one.
fn invalid_variable(variables: &Expr) -> Option<&Expr> {
    match variables.head_symbol() {
        Some(sym::List) => variables.descend(|| variables.args().iter().find_map(invalid_variable)),
        Some(sym::Plus | sym::Times | sym::Power) => Some(variables),
        _ => (variables.is_number() || variables.as_str().is_some()).then_some(variables),
    }
}

pub(super) fn repeated(
    session: &mut Session,
    mut function: Expr,
    variables: &Expr,
    order: &Expr,
    dependence: Dependence,
) -> Outcome {
    let count = order.as_usize();
    if count.is_none_or(|count| count >= CLOSED_FORM_ORDER)
        && matches!(dependence, Dependence::Partial { non_constants: [] })
        && !variables.has_head(sym::List)
        && let Some(derivative) = nth_derivative(session, &function, variables, order)?
    {
        return Ok(Some(derivative));
    }
    let Some(count) = count else { return Ok(None) };
    for _ in 0..count {
        if function.is_zero() && !variables.has_head(sym::List) {
            break;
        }
        session.tick()?;
        // A derivative that stays a call of `D` or `Dt` would come straight back here if evaluated.
        if !matches!(function.head_symbol(), Some(sym::D | sym::Dt)) {
            function = session.evaluate(&function)?;
        }
        function = outer(session, &function, variables, dependence)?;
    }
    Ok(Some(function))
}

/// The derivative of each entry of `function` in each of `variables`, whose levels come last.
fn outer(
    session: &mut Session,
    function: &Expr,
    variables: &Expr,
    dependence: Dependence,
) -> Eval<Expr> {
    if !variables.has_head(sym::List) {
        Differentiator::new(session, Some(variables), dependence).derivative(function)
    } else if function.has_head(sym::List) {
        function.try_map_args(|entry| outer(session, entry, variables, dependence))
    } else {
        variables.try_map_args(|variable| outer(session, function, variable, dependence))
    }
}
