//! The arguments that series and limits share: variables and points.

use ferberite_core::eval::{Attempt, Eval, Failure, Session};
use ferberite_core::expr::Expr;
use ferberite_core::problem;

use crate::series::frame::Frame;
use crate::sym;

pub fn is_variable(expr: &Expr) -> bool {
    problem::variable(expr).is_ok()
}

/// The approach of a variable to a point.
pub fn frame(variable: &Expr, point: &Expr) -> Attempt<Frame> {
    problem::variable(variable)?;
    if point.contains(variable) || point.is(sym::Indeterminate) || point.has_head(sym::List) {
        return Err(Failure::Unknown);
    }
    Ok(Frame::new(variable, point))
}

/// A held variable: the symbol that it evaluates to, or itself if it is a symbol with any other value.
pub fn held_variable(session: &mut Session, variable: &Expr) -> Eval<Expr> {
    let value = session.evaluate(variable)?;
    let keeps_name = variable
        .as_symbol()
        .is_some_and(|symbol| !symbol.is_reserved())
        && !is_variable(&value);
    Ok(if keeps_name { variable.clone() } else { value })
}
