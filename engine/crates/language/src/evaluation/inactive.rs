//! Heads that are kept from acting.

use ferberite_core::eval::{Attempt, Builtin, Call, Eval, Rule, Session};
use ferberite_core::expr::Expr;
use ferberite_core::symbols;

use crate::sym;

symbols! { Inactive }

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Defer").hold_all(),
    // Only a notebook would run what these hold.
    Builtin::new("Button").hold_rest(),
    Builtin::new("Dynamic").hold_first(),
    Builtin::new("Inactive").hold_first(),
    Builtin::new("Inactivate")
        .hold_first()
        .typed(1, 2, |call| with_pattern(call, inactivate)),
    Builtin::new("Activate").typed(1, 2, |call| with_pattern(call, activate)),
];

fn with_pattern(call: &mut Call, change: fn(&mut Session, &Expr, &Rule) -> Eval<Expr>) -> Attempt {
    let form = call
        .optional(1)?
        .unwrap_or_else(|| Expr::call(sym::Blank, []));
    let pattern = call.session.pattern(&form);
    Ok(change(call.session, &call.args[0], &pattern)?)
}

fn inactivate(session: &mut Session, expr: &Expr, heads: &Rule) -> Eval<Expr> {
    if expr.is_atom() || expr.has_head(Inactive) {
        return Ok(expr.clone());
    }
    let inner = expr.try_map_parts(|part| inactivate(session, part, heads))?;
    let is_structure = matches!(
        expr.head_symbol(),
        None | Some(
            sym::List
                | sym::Rule
                | sym::RuleDelayed
                | sym::Pattern
                | sym::Blank
                | sym::BlankSequence
                | sym::BlankNullSequence
                | sym::Slot
        )
    );
    Ok(
        match !is_structure && heads.matches(session, expr.head())? {
            true => Expr::call(Expr::call(Inactive, [expr.head().clone()]), inner.parts()),
            false => inner,
        },
    )
}

fn activate(session: &mut Session, expr: &Expr, heads: &Rule) -> Eval<Expr> {
    match expr.as_call(Inactive) {
        Some([head]) if heads.matches(session, head)? => Ok(head.clone()),
        _ => expr.try_map_parts(|part| activate(session, part, heads)),
    }
}
