//! Tests of the kind and sign of a number.

use std::cmp::Ordering;

use ferberite_core::assumptions::Assumptions;
use ferberite_core::eval::{Attributes, Builtin, Eval, Outcome, RuleKind, Session};
use ferberite_core::expr::Expr;
use ferberite_core::problem::ASSUMPTIONS;
use ferberite_core::{decide, numeric};
use ferberite_kernel::number::{Number, Precision};

use crate::sym;

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("IntegerQ").function(1, 1, |_, call| Ok(Some(call.args()[0].is_integer().into()))),
    Builtin::new("NumberQ").function(1, 1, |_, call| Ok(Some(call.args()[0].is_number().into()))),
    Builtin::new("ExactNumberQ").function(1, 1, |_, call| number_test(call, Number::is_exact)),
    Builtin::new("InexactNumberQ").function(1, 1, |_, call| {
        number_test(call, |number| !number.is_exact())
    }),
    Builtin::new("MachineNumberQ").function(1, 1, |_, call| {
        number_test(call, |number| number.precision() == Precision::Machine)
    }),
    Builtin::new("NumericQ").function(1, 1, |session, call| {
        Ok(Some(is_numeric(session, &call.args()[0])?.into()))
    }),
    Builtin::new("EvenQ")
        .function(1, 1, |_, call| {
            number_test(
                call,
                |number| matches!(number, Number::Integer(n) if n.is_even()),
            )
        })
        .listable()
        .shortcut(|args| small_parity(args, 0)),
    Builtin::new("OddQ")
        .function(1, 1, |_, call| {
            number_test(
                call,
                |number| matches!(number, Number::Integer(n) if n.is_odd()),
            )
        })
        .listable()
        .shortcut(|args| small_parity(args, 1)),
    Builtin::new("Positive")
        .function(1, 1, |_, call| sign_test(call, Ordering::is_gt))
        .listable(),
    Builtin::new("Negative")
        .function(1, 1, |_, call| sign_test(call, Ordering::is_lt))
        .listable(),
    Builtin::new("NonNegative")
        .function(1, 1, |_, call| sign_test(call, Ordering::is_ge))
        .listable(),
    Builtin::new("NonPositive")
        .function(1, 1, |_, call| sign_test(call, Ordering::is_le))
        .listable(),
    Builtin::new("PossibleZeroQ")
        .function(1, 1, possible_zero)
        .options(&[ASSUMPTIONS])
        .listable()
        .messages(&[(
            "ztest1",
            "`1` could not be told from zero, and is taken to be zero without proof.",
        )]),
];

fn number_test(call: &Expr, test: fn(&Number) -> bool) -> Outcome {
    Ok(Some(
        call.args()[0]
            .as_number()
            .is_some_and(|number| test(&number))
            .into(),
    ))
}

fn small_parity(args: &[Expr], parity: i64) -> Option<Expr> {
    let [n] = args else { return None };
    Some((n.as_i64()? & 1 == parity).into())
}

/// As `numeric::is_numeric`, and also with what the user has declared.
fn is_numeric(session: &mut Session, expr: &Expr) -> Eval<bool> {
    if numeric::is_numeric(expr) {
        return Ok(true);
    }
    if let Some(symbol) = expr.as_symbol() {
        let declared = session.apply_definitions(
            symbol,
            RuleKind::Up,
            &Expr::call(sym::NumericQ, [expr.clone()]),
        )?;
        return Ok(declared.is_some_and(|answer| answer.is(sym::True)));
    }
    if !expr.head_symbol().is_some_and(|head| {
        session
            .attributes(head)
            .contains(Attributes::NUMERIC_FUNCTION)
    }) {
        return Ok(false);
    }
    for part in expr.parts() {
        if !expr.descend(|| is_numeric(session, &part))? {
            return Ok(false);
        }
    }
    Ok(true)
}

fn sign_test(call: &Expr, holds: fn(Ordering) -> bool) -> Outcome {
    let x = &call.args()[0];
    let answer = numeric::real_sign(x)
        .or_else(|| numeric::compare(x, &Expr::ZERO))
        .map(holds);
    Ok(answer
        .or_else(|| numeric::is_real(x).filter(|real| !real))
        .map(Expr::from))
}

fn possible_zero(session: &mut Session, call: &Expr) -> Outcome {
    let expr = &call.args()[0];
    let verdict = decide::is_zero(expr, &Assumptions::of_call(session, call)?)?.proved();
    if verdict.is_none() && numeric::is_numeric(expr) {
        session.message(sym::PossibleZeroQ, "ztest1", &call.args()[..1]);
    }
    Ok(Some(verdict.unwrap_or(true).into()))
}
