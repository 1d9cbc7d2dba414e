//! The session's own state, and symbols that merely stand for themselves.

use ferberite_core::eval::{Builtin, Outcome, Sandbox, Session, Unwind};
use ferberite_core::expr::Expr;

use crate::sym;

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Out").listable().function(0, 1, out),
    Builtin::new("Exit").function(0, 1, exit),
    Builtin::new("Quit").function(0, 1, exit),
    Builtin::new("$Version")
        .value(|| Expr::string(concat!("Ferberite ", env!("CARGO_PKG_VERSION")))),
    Builtin::new("$ScriptCommandLine")
        .unprotected()
        .value(|| Expr::list([])),
    Builtin::new("$HistoryLength")
        .unprotected()
        .value(Expr::infinity)
        .messages(&[(
            "limset",
            "`1` must be a non-negative integer or Infinity, not `2`.",
        )]),
    Builtin::new("$Assumptions")
        .unprotected()
        .value(|| Expr::TRUE),
    Builtin::new("$Pre").unprotected(),
    Builtin::new("$Post").unprotected(),
    Builtin::new("$PrePrint").unprotected(),
    Builtin::new("$Failed"),
    Builtin::new("$Aborted"),
    Builtin::new("Null"),
    Builtin::new("All"),
    Builtin::new("None"),
    Builtin::new("Automatic"),
];

fn out(session: &mut Session, call: &Expr) -> Outcome {
    let index = match call.args().first().map_or(Some(-1), Expr::as_i64) {
        Some(back @ ..0) => session.history.count() as i64 + back,
        Some(line) => line - 1,
        None => return Ok(None),
    };
    Ok(usize::try_from(index)
        .ok()
        .and_then(|index| session.history.get(index))
        .cloned())
}

fn exit(session: &mut Session, call: &Expr) -> Outcome {
    if session.sandbox != Sandbox::Off {
        return session
            .reject(call, "sandbox", &[call.head().clone()])
            .map(|_| Some(sym::DollarFailed.into()));
    }
    match call
        .args()
        .first()
        .map_or(Some(0), |status| status.as_i64()?.try_into().ok())
    {
        Some(status @ 0..) => Err(Unwind::Exit(status)),
        _ => session.reject(call, "innf", &[Expr::ONE, call.clone()]),
    }
}
