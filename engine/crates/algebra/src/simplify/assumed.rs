//! Forms of an expression that only the assumptions make equal to it.

use ferberite_core::assumptions::Assumptions;
use ferberite_core::eval::{Eval, Session};
use ferberite_core::expr::Expr;
use ferberite_core::polynomial::variables::variables;
use ferberite_core::rational::{Frame, factor};
use ferberite_kernel::algebra::groebner::{self, Order};
use ferberite_kernel::algebra::{Outcome, if_defined};
use ferberite_kernel::guard::Halt;

use super::refine;
use crate::sym;

pub fn forms(session: &mut Session, assumptions: &Assumptions, expr: &Expr) -> Eval<Vec<Expr>> {
    if assumptions
        .stated()
        .iter()
        .all(|stated| stated.is(sym::True))
    {
        return Ok(Vec::new());
    }
    let mut forms = if_defined(remainders(assumptions, expr))?.unwrap_or_default();
    let factored = session.evaluate(&with_factored_radicands(expr)?)?;
    if factored != *expr {
        forms.push(refine(session, assumptions, &factored)?);
    }
    Ok(forms)
}

fn with_factored_radicands(expr: &Expr) -> Result<Expr, Halt> {
    match expr.as_power() {
        Some((base, exponent)) if exponent.is_rational() && !exponent.is_integer() => {
            Ok(expr.with_args([factor(base)?, exponent.clone()]))
        }
        _ => expr.try_map_args(with_factored_radicands),
    }
}

/// The numerator and denominator reduced by the assumed polynomial equations, in two orders of their variables.
fn remainders(assumptions: &Assumptions, expr: &Expr) -> Outcome<Vec<Expr>> {
    let equations = assumptions
        .stated()
        .iter()
        .filter(|it| it.has_head(sym::Equal));
    let relations = Expr::list(equations.filter_map(super::logic::difference));
    if !variables(&relations).iter().any(|it| expr.contains(it)) {
        return Ok(Vec::new());
    }
    let frame = Frame::of(relations.args().iter().chain([expr]))?;
    let (field, value) = (frame.field(), frame.fraction(expr)?);
    let numerator = |relation| Ok(frame.fraction(relation)?.numerator().clone());
    let generators = relations
        .args()
        .iter()
        .map(numerator)
        .collect::<Outcome<Vec<_>>>()?;
    let mut order: Vec<_> = variables(&relations)
        .iter()
        .filter_map(|it| frame.index_of(it))
        .collect();
    let mut forms = Vec::new();
    for _ in 0..2 {
        order.reverse();
        let basis = groebner::basis(
            field,
            &generators,
            &frame.ranking(&order),
            Order::Lexicographic,
        )?;
        let reduced = |side| {
            let (_, rest) = groebner::divide(
                field,
                side,
                &basis,
                &frame.ranking(&order),
                Order::Lexicographic,
            )?;
            frame.expanded_expr(&rest)
        };
        let (above, below) = (reduced(value.numerator())?, reduced(value.denominator())?);
        forms.extend((!below.is_zero()).then(|| above / below));
    }
    Ok(forms)
}
