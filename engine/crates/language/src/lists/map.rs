//! Applying a function at given levels of an expression.

use std::ops::ControlFlow;

use ferberite_core::arguments::{HEADS_OPTION, levels, need};
use ferberite_core::eval::{Builtin, Outcome, Session, Unwind};
use ferberite_core::expr::{Association, Expr};
use ferberite_core::structure::level::Levels;

use crate::sym;

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Map")
        .function(2, 3, |session, call| {
            at_levels(session, call, Levels::ELEMENTS, wrap)
        })
        .operator_form(1)
        .options(HEADS_OPTION),
    Builtin::new("MapAll")
        .function(2, 2, |session, call| {
            at_levels(session, call, Levels::ALL, wrap)
        })
        .operator_form(1)
        .options(HEADS_OPTION),
    Builtin::new("MapIndexed")
        .function(2, 3, |session, call| {
            at_levels(session, call, Levels::ELEMENTS, wrap_with_position)
        })
        .operator_form(1)
        .options(HEADS_OPTION),
    Builtin::new("Apply")
        .function(2, 3, |session, call| {
            at_levels(session, call, Levels::WHOLE, replace_head)
        })
        .operator_form(1)
        .options(HEADS_OPTION),
    Builtin::new("MapApply")
        .function(2, 2, |session, call| {
            at_levels(session, call, Levels::ELEMENTS, replace_head)
        })
        .operator_form(1)
        .options(HEADS_OPTION),
    Builtin::new("Scan")
        .function(2, 3, scan)
        .operator_form(1)
        .options(HEADS_OPTION),
];

fn wrap(function: &Expr, part: Expr, _: &[Expr]) -> Expr {
    Expr::call(function, [part])
}

fn wrap_with_position(function: &Expr, part: Expr, position: &[Expr]) -> Expr {
    Expr::call(function, [part, Expr::list(position.iter().cloned())])
}

fn replace_head(function: &Expr, part: Expr, _: &[Expr]) -> Expr {
    // A walk leaves an association whose values changed as a plain `Association[…]` of rules.
    match part
        .has_head(sym::Association)
        .then(|| Association::from_rules(&part))
        .flatten()
    {
        _ if part.is_atom() => part,
        Some(association) => Expr::call(function, association.values().cloned()),
        None => Expr::call(function, part.parts()),
    }
}

fn at_levels(
    session: &mut Session,
    call: &Expr,
    default: Levels,
    change: fn(&Expr, Expr, &[Expr]) -> Expr,
) -> Outcome {
    let (function, expr) = (&call.args()[0], &call.args()[1]);
    let levels = need!(levels(session, call, 2, default)?);
    // A list holds nothing, so each call can be evaluated and freed before the next is made.
    let is_eager = levels == Levels::ELEMENTS && expr.has_head(sym::List);
    levels
        .rebuild(expr, |part, position| {
            let changed = change(function, part, position);
            Ok(Some(if is_eager {
                session.evaluate(&changed)?
            } else {
                changed
            }))
        })
        .map(|mapped| {
            Some(if expr.as_array().is_some() {
                mapped.compacted()
            } else {
                mapped
            })
        })
}

fn scan(session: &mut Session, call: &Expr) -> Outcome {
    let (function, expr) = (&call.args()[0], &call.args()[1]);
    let returned =
        need!(levels(session, call, 2, Levels::ELEMENTS)?).visit(expr, |part, _| match session
            .call(function, [part.clone()])
        {
            Err(Unwind::Return(value)) => Ok(ControlFlow::Break(value)),
            outcome => outcome.map(|_| ControlFlow::Continue(())),
        })?;
    Ok(returned.or(Some(Expr::NULL)))
}
