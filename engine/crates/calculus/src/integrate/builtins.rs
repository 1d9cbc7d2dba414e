//! `Integrate`.

use ferberite_algebra::expansion::BAD_VARIABLE;
use ferberite_algebra::polynomials::arguments::{Attempt, Refusal, attempt, variable};
use ferberite_core::eval::{Builtin, MANY, Outcome, Session};
use ferberite_core::expr::Expr;

use crate::integrate::{Integrator, Obstacle};
use crate::{series, sym};

pub static BUILTINS: &[Builtin] = &[Builtin::new("Integrate")
    .function(2, MANY, integrate)
    .options(&[(sym::Assumptions, "$Assumptions")])
    .messages(&[
        BAD_VARIABLE,
        (
            "ilim",
            "`1` is neither a variable nor a variable with two limits.",
        ),
        ("idiv", "The integral of `1` does not converge on `2`."),
    ])];

fn integrate(session: &mut Session, call: &Expr) -> Outcome {
    if let Some(integrands) = call.args()[0].as_list() {
        let rest = &call.args()[1..];
        return Ok(Some(Expr::list(integrands.iter().map(|integrand| {
            call.with_args([integrand].into_iter().chain(rest).cloned())
        }))));
    }
    let mut is_unknown = false;
    let outcome = attempt(session, call, |session, args| {
        let assumptions = session.option(call, sym::Assumptions)?;
        let mut integral = args[0].clone();
        for range in args[1..].iter().rev() {
            let Some(next) = integrate_once(session, &integral, range, &assumptions)? else {
                is_unknown = true;
                break;
            };
            integral = next;
        }
        Ok(integral)
    })?;
    Ok(outcome.filter(|_| !is_unknown))
}

/// `None` if no method applies.
fn integrate_once(
    session: &mut Session,
    integrand: &Expr,
    range: &Expr,
    assumptions: &Expr,
) -> Attempt<Option<Expr>> {
    let (variable, limits) = match range.as_list() {
        None => (variable(range)?, None),
        Some([name, lower, upper]) if !lower.has_head(sym::List) && !upper.has_head(sym::List) => {
            (variable(name)?, Some([lower.clone(), upper.clone()]))
        }
        Some(_) => return Err(Refusal::Message("ilim", vec![range.clone()])),
    };
    if integrand.has_head(sym::SeriesData) && limits.is_none() {
        return Ok(series::integrate(session, integrand, variable)?);
    }
    match Integrator::new(session, variable, assumptions).integral(integrand, limits.as_ref()) {
        Ok(integral) => Ok(Some(integral)),
        Err(Obstacle::Unknown) => Ok(None),
        Err(Obstacle::Unwind(unwind)) => Err(unwind.into()),
        Err(Obstacle::Divergent) => Err(Refusal::Message(
            "idiv",
            vec![integrand.clone(), Expr::list(limits.into_iter().flatten())],
        )),
    }
}
