//! Transformations that keep an expression's value, and the search among them for its simplest form.

mod assumed;
pub(crate) mod builtins;
mod complex_expand;
mod complexity;
mod disjunctive;
mod exponential;
mod function_expand;
mod logarithms;
mod logic;
mod normal;
mod power_expand;
mod recurrences;
mod refine;
mod regroup;
mod search;
mod sines_and_cosines;
mod trig_expand;
mod trig_reduce;

pub use complex_expand::complex_expand;
pub use disjunctive::logical_expand;
pub use exponential::{exp_to_trig, trig_to_exp};
pub use function_expand::function_expand;
pub use power_expand::PowerExpansion;
pub use refine::refine;
pub use search::{Effort, Search};
pub use sines_and_cosines::in_unit_angles;
pub use trig_expand::trig_expand;
pub use trig_reduce::trig_reduce;

use ferberite_core::assumptions::Assumptions;
use ferberite_core::eval::{Attributes, Eval, Outcome, Session};
use ferberite_core::expr::Expr;

use crate::sym;

/// What `Simplify` makes of the expression under the assumptions.
pub fn simplify(session: &mut Session, assumptions: &Assumptions, expr: &Expr) -> Eval<Expr> {
    let automatic = [sym::Automatic.into()];
    session.quietly(|session| {
        let expr = session.evaluate(expr)?;
        Search::new(session, assumptions, Effort::Ordinary, None, &automatic).simplify(&expr)
    })
}

/// Whether the parts are held, and so not ours to change.
fn is_held(session: &Session, expr: &Expr) -> bool {
    let holds = Attributes::HOLD_FIRST
        .union(Attributes::HOLD_REST)
        .union(Attributes::HOLD_ALL)
        .union(Attributes::HOLD_ALL_COMPLETE);
    expr.head_symbol().is_some_and(|head| {
        !matches!(head, sym::And | sym::Or | sym::Piecewise)
            && session.attributes(head).intersects(holds)
    })
}

/// Changes the coefficients of a series, the values of an association, or the arguments of a call that does not hold them.
fn map_open_parts(
    is_held: bool,
    expr: &Expr,
    mut change: impl FnMut(&Expr) -> Eval<Expr>,
) -> Eval<Expr> {
    match (expr.head_symbol(), expr.args()) {
        (Some(sym::SeriesData), [variable, point, coefficients, orders @ ..]) => {
            let coefficients = expr.descend(|| change(coefficients))?;
            Ok(expr.with_args(
                [variable, point, &coefficients]
                    .into_iter()
                    .chain(orders)
                    .cloned(),
            ))
        }
        (Some(sym::Association), _) => expr.try_map_args(|entry| match entry.as_call(sym::Rule) {
            Some([key, value]) => Ok(Expr::rule(key.clone(), change(value)?)),
            _ => Ok(entry.clone()),
        }),
        _ if is_held => Ok(expr.clone()),
        _ => expr.try_map_args(change),
    }
}

/// Applies a rule once to every part, from the leaves up, and evaluates whatever changes.
fn rewrite_upwards(
    session: &mut Session,
    expr: &Expr,
    rule: &mut dyn FnMut(&mut Session, &Expr) -> Outcome,
) -> Eval<Expr> {
    session.tick()?;
    let mut rebuilt = map_open_parts(is_held(session, expr), expr, |part| {
        rewrite_upwards(session, part, rule)
    })?;
    if !rebuilt.is_same(expr) {
        rebuilt = session.evaluate(&rebuilt)?;
    }
    rule(session, &rebuilt)?.map_or(Ok(rebuilt), |rewritten| session.evaluate(&rewritten))
}

/// Whether the expression only holds formulas side by side: a list, a rule, a relation or a connective.
fn is_container(expr: &Expr) -> bool {
    expr.is_relation()
        || matches!(
            expr.head_symbol(),
            Some(sym::List | sym::Rule | sym::And | sym::Or | sym::Not)
        )
}

/// Applies a transformation to each formula in nested containers.
fn map_formulas(
    session: &mut Session,
    expr: &Expr,
    transform: &mut dyn FnMut(&mut Session, &Expr) -> Eval<Expr>,
) -> Eval<Expr> {
    if is_container(expr) {
        expr.try_map_args(|part| map_formulas(session, part, transform))
    } else {
        transform(session, expr)
    }
}
