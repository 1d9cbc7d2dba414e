//! Forms of an expression that only the assumptions make equal to it.

use ferberite_core::assumptions::Assumptions;
use ferberite_core::eval::{Eval, Session};
use ferberite_core::expr::Expr;
use ferberite_core::formula::formula;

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
    let mut forms = remainders(session, assumptions, expr)?;
    let factored = session.evaluate(&formula!(
        "expr /. base_^power_Rational :> Factor[base]^power",
        expr
    ))?;
    if factored != *expr {
        forms.push(refine(session, assumptions, &factored)?);
    }
    Ok(forms)
}

/// The numerator and denominator reduced by the assumed polynomial equations, in two orders of their variables.
fn remainders(session: &mut Session, assumptions: &Assumptions, expr: &Expr) -> Eval<Vec<Expr>> {
    let relations = Expr::list(assumptions.stated().iter().filter_map(|stated| {
        super::logic::difference(stated).filter(|_| stated.has_head(sym::Equal))
    }));
    let variables = session.call(sym::Variables, [relations.clone()])?;
    if !variables
        .args()
        .iter()
        .any(|variable| expr.contains(variable))
    {
        return Ok(Vec::new());
    }
    let fraction = session.evaluate(&formula!(
        "{Numerator[#], Denominator[#]} &[Together[expr]]",
        expr
    ))?;
    let mut forms = Vec::new();
    for order in [formula!("Reverse[variables]", variables), variables] {
        let basis = session.call(sym::GroebnerBasis, [relations.clone(), order.clone()])?;
        let mut sides = Vec::new();
        for side in fraction.args() {
            let division = session.call(
                sym::PolynomialReduce,
                [side.clone(), basis.clone(), order.clone()],
            )?;
            sides.extend(division.as_list().and_then(<[Expr]>::last).cloned());
        }
        if let [above, below] = sides.as_slice()
            && !below.is_zero()
        {
            forms.push(above / below);
        }
    }
    Ok(forms)
}
