//! The expanded, combined and factored forms of an expression, for algorithms that need them on the way.
//!
//! Each takes an expression that may be unevaluated, works inside lists and relations, and gives an evaluated one.

use ferberite_core::eval::{Eval, Session};
use ferberite_core::expr::Expr;
use ferberite_core::polynomial::expand::{expand, map_fractions};
use ferberite_core::rational::{self, Domain};
use ferberite_kernel::algebra::if_defined;
use ferberite_kernel::flint::factoring::Splitting;
use ferberite_kernel::guard::Halt;

use crate::expansion::thread;

fn each(
    session: &mut Session,
    expr: &Expr,
    mut form: impl FnMut(&Expr) -> Result<Expr, Halt>,
) -> Eval<Expr> {
    let changed = thread(&session.evaluate(expr)?, &mut form)?;
    session.evaluate(&changed)
}

pub fn expanded(session: &mut Session, expr: &Expr) -> Eval<Expr> {
    each(session, expr, expand)
}

pub fn together(session: &mut Session, expr: &Expr) -> Eval<Expr> {
    each(session, expr, rational::together)
}

/// One fraction, with both of its sides multiplied out.
pub fn expanded_fraction(session: &mut Session, expr: &Expr) -> Eval<Expr> {
    each(session, expr, |part| {
        map_fractions(&rational::together(part)?, |above, below| {
            Ok((expand(&above)?, expand(&below)?))
        })
    })
}

pub fn factored(session: &mut Session, expr: &Expr) -> Eval<Expr> {
    each(session, expr, rational::factor)
}

pub fn square_free(session: &mut Session, expr: &Expr) -> Eval<Expr> {
    each(session, expr, |part| {
        let factors = rational::factorization(part, Splitting::SquareFree, &Domain::default());
        Ok(if_defined(factors)?.map_or_else(|| part.clone(), |it| it.into_expr()))
    })
}
