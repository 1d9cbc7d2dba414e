//! Failures as values, and leaving a computation at the first one.

use ferberite_core::eval::{Attempt, Builtin, Call, Failure as GiveUp, Unwind};
use ferberite_core::expr::Expr;
use ferberite_core::symbols;

use crate::sym;

symbols! { Confirm, DollarCanceled = "$Canceled", Failure }

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Failure").sub_function(|_, call| Ok(property(call.head(), call.args()))),
    Builtin::new("FailureQ").typed(1, 1, |call| Ok(is_failure(&call.args[0]).into())),
    Builtin::new("Enclose").hold_first().typed(1, 2, enclose),
    Builtin::new("Confirm")
        .hold_all()
        .typed(1, 2, confirm)
        .messages(&[("nocatch", "No Enclose was found for `1`.")]),
    Builtin::new("ConfirmBy").hold_all().typed(2, 3, confirm_by),
    Builtin::new("ConfirmMatch")
        .hold_all()
        .typed(2, 3, confirm_match),
];

fn is_failure(value: &Expr) -> bool {
    value.has_head(Failure)
        || value.is(DollarCanceled)
        || matches!(
            value.as_symbol(),
            Some(sym::DollarFailed | sym::DollarAborted)
        )
}

fn property(failure: &Expr, keys: &[Expr]) -> Option<Expr> {
    match (failure.as_call(Failure)?, keys) {
        ([tag, _], [key]) if key.as_str() == Some("Tag") => Some(tag.clone()),
        ([_, details], [key]) if details.has_head(sym::Association) => {
            Some(Expr::call(details, [key.clone()]))
        }
        _ => None,
    }
}

fn enclose(call: &mut Call) -> Attempt {
    let failure = match call.session.evaluate(&call.args[0]) {
        Err(Unwind::Throw(thrown)) if thrown.has_head(Confirm) => thrown.args()[0].clone(),
        outcome => return Ok(outcome?),
    };
    Ok(match call.args.get(1) {
        Some(key) if key.as_str().is_some() => Expr::call(failure, [key.clone()]),
        Some(handler) => Expr::call(handler, [failure]),
        None => failure,
    })
}

/// Leaves for the nearest `Enclose`. The call's information stands at `place`, and is evaluated only now.
fn refuse(call: &mut Call, value: Expr, test: Option<(&str, Expr)>, place: usize) -> Attempt {
    let information = call
        .session
        .evaluate(call.args.get(place).unwrap_or(&Expr::NULL))?;
    let kind = Expr::string(call.expr.head_symbol().unwrap_or(Confirm).name());
    let entries = [("ConfirmationType", kind), ("Expression", value)]
        .into_iter()
        .chain(test);
    let entries = entries.chain([("Information", information)]);
    let details = entries.map(|(key, value)| Expr::rule(Expr::string(key), value));
    let failure = Expr::call(
        Failure,
        [
            Expr::string("ConfirmationFailed"),
            Expr::call(sym::Association, details),
        ],
    );
    Err(GiveUp::Unwind(Unwind::Throw(Expr::call(
        Confirm,
        [failure],
    ))))
}

fn confirm(call: &mut Call) -> Attempt {
    let value = call.session.evaluate(&call.args[0])?;
    match is_failure(&value) || value.has_head(sym::Missing) {
        true => refuse(call, value, None, 1),
        false => Ok(value),
    }
}

fn confirm_by(call: &mut Call) -> Attempt {
    let value = call.session.evaluate(&call.args[0])?;
    let test = call.session.evaluate(&call.args[1])?;
    match call.session.test(&test, [value.clone()])? {
        true => Ok(value),
        false => refuse(call, value, Some(("Function", test)), 2),
    }
}

fn confirm_match(call: &mut Call) -> Attempt {
    let value = call.session.evaluate(&call.args[0])?;
    let form = call.session.evaluate(&call.args[1])?;
    match call.session.pattern(&form).matches(call.session, &value)? {
        true => Ok(value),
        false => refuse(call, value, Some(("Pattern", form)), 2),
    }
}
