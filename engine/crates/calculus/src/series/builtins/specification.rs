//! The arguments that series and limits share: variables, points and assumptions.

use ferberite_core::assumptions::Assumptions;
use ferberite_core::eval::{Eval, Session};
use ferberite_core::expr::{Expr, Symbol};
use ferberite_core::numeric::is_numeric;

use crate::series::expander::Knowledge;
use crate::series::frame::Frame;
use crate::sym;

pub const ASSUMPTIONS: (Symbol, &str) = (sym::Assumptions, "$Assumptions");
pub const NOT_A_VARIABLE: (&str, &str) = ("ivar", "`1` is not a valid variable.");

pub fn is_variable(expr: &Expr) -> bool {
    let is_compound = matches!(
        expr.head_symbol(),
        Some(
            sym::Plus
                | sym::Times
                | sym::Power
                | sym::List
                | sym::DirectedInfinity
                | sym::SeriesData
                | sym::Rule
                | sym::RuleDelayed
        )
    );
    !is_compound && !is_numeric(expr) && expr.as_str().is_none()
}

/// The approach of a variable to a point, or `None` after a message.
pub fn frame(
    session: &mut Session,
    call: &Expr,
    variable: &Expr,
    point: &Expr,
) -> Eval<Option<Frame>> {
    if !is_variable(variable) {
        return session
            .reject(call, "ivar", std::slice::from_ref(variable))
            .map(|_| None);
    }
    let is_point =
        !point.contains(variable) && !point.is(sym::Indeterminate) && point.as_list().is_none();
    Ok(is_point.then(|| Frame::new(variable, point)))
}

pub fn knowledge(session: &mut Session, call: &Expr) -> Eval<Knowledge> {
    let assumptions = Assumptions::new(&session.option(call, sym::Assumptions)?);
    Ok(Knowledge {
        assumptions,
        ..Knowledge::default()
    })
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
