//! `Piecewise`.

use ferberite_core::eval::{Builtin, Outcome, Session};
use ferberite_core::expr::Expr;

use crate::sym;

pub static BUILTINS: &[Builtin] = &[Builtin::new("Piecewise")
    .function(1, 2, piecewise)
    .hold_all()
    .messages(&[("pairs", "`1` is not a list of pairs {value, condition}.")])];

fn pairs(pieces: &Expr) -> Option<Vec<&[Expr; 2]>> {
    pieces
        .as_list()?
        .iter()
        .map(|piece| piece.as_list()?.try_into().ok())
        .collect()
}

fn piecewise(session: &mut Session, call: &Expr) -> Outcome {
    let written = &call.args()[0];
    let pieces = if pairs(written).is_some() {
        written.clone()
    } else {
        session.evaluate(written)?
    };
    let Some(pieces) = pairs(&pieces) else {
        return session.reject(call, "pairs", &[pieces]);
    };
    let mut default = call.part(1).unwrap_or(Expr::ZERO);
    let mut open: Vec<[Expr; 2]> = Vec::new();
    for [value, condition] in pieces {
        let condition = session.evaluate(condition)?;
        match condition.as_bool() {
            Some(true) => {
                default = value.clone();
                break;
            }
            Some(false) => {}
            None if open.iter().any(|[_, earlier]| *earlier == condition) => {}
            None => match (session.evaluate(value)?, open.last_mut()) {
                (value, Some([same, earlier])) if value == *same => {
                    *earlier = session.call(sym::Or, [earlier.clone(), condition])?
                }
                (value, _) => open.push([value, condition]),
            },
        }
    }
    let default = session.evaluate(&default)?;
    open.pop_if(|[value, _]| *value == default);
    Ok(Some(if open.is_empty() {
        default
    } else {
        call.with_args([Expr::list(open.into_iter().map(Expr::list)), default])
    }))
}
