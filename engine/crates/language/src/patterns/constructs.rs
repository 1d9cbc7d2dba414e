//! The heads from which patterns and rules are made. The matcher gives them their meaning.

use ferberite_core::eval::{Attributes, Builtin, Outcome, RuleKind, Session};
use ferberite_core::expr::Expr;

use crate::sym;

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Rule").attributes(Attributes::SEQUENCE_HOLD),
    Builtin::new("RuleDelayed")
        .hold_rest()
        .attributes(Attributes::SEQUENCE_HOLD),
    Builtin::new("Blank"),
    Builtin::new("BlankSequence"),
    Builtin::new("BlankNullSequence"),
    Builtin::new("Pattern").hold_first(),
    Builtin::new("Condition").hold_all(),
    Builtin::new("PatternTest").hold_rest(),
    Builtin::new("Alternatives"),
    Builtin::new("Except"),
    Builtin::new("Optional"),
    Builtin::new("Repeated"),
    Builtin::new("RepeatedNull"),
    Builtin::new("HoldPattern").hold_all(),
    Builtin::new("Verbatim"),
    Builtin::new("PatternSequence"),
    Builtin::new("KeyValuePattern"),
    Builtin::new("Longest"),
    Builtin::new("Shortest"),
    Builtin::new("Default").function(1, 3, default),
];

/// A default for a position falls back on the one for the whole function.
fn default(session: &mut Session, call: &Expr) -> Outcome {
    let Some(symbol) = call.args()[0].as_symbol() else {
        return Ok(None);
    };
    for length in (1..call.length()).rev() {
        if let Some(value) = session.apply_definitions(
            symbol,
            RuleKind::Up,
            &call.with_args(call.parts().take(length)),
        )? {
            return Ok(Some(value));
        }
    }
    Ok(match (symbol, call.args().get(1).and_then(Expr::as_i64)) {
        (sym::Plus, _) => Some(Expr::ZERO),
        (sym::Times, _) | (sym::Power, Some(2)) => Some(Expr::ONE),
        _ => None,
    })
}
