//! `Integrate`.

use ferberite_core::decide;
use ferberite_core::eval::{Attempt, Builtin, Call, Failure, MANY};
use ferberite_core::expr::Expr;
use ferberite_core::problem::{ASSUMPTIONS, Problem};

use super::sym;
use crate::series;

pub static BUILTINS: &[Builtin] = &[Builtin::new("Integrate")
    .typed(2, MANY, integrate)
    .options(&[
        ASSUMPTIONS,
        (sym::GenerateConditions, "Automatic"),
        (sym::PrincipalValue, "False"),
    ])
    .messages(&[
        (
            "ilim",
            "`1` is neither a variable nor a variable with two limits.",
        ),
        ("idiv", "The integral of `1` does not converge on `2`."),
    ])];

fn integrate(call: &mut Call) -> Attempt {
    let (whole, args) = (call.expr, call.args);
    if let Some(integrands) = args[0].as_list() {
        let rest = &whole.args()[1..];
        return Ok(Expr::list(integrands.iter().map(|integrand| {
            whole.with_args([integrand].into_iter().chain(rest).cloned())
        })));
    }
    let states_conditions = call.option::<Option<bool>>(sym::GenerateConditions)? != Some(false);
    let takes_principal_value = call.option(sym::PrincipalValue)?;
    let mut integral = args[0].clone();
    let mut conditions = Vec::new();
    for (place, range) in args.iter().enumerate().skip(1).rev() {
        let (variable, limits) = read_range(range)?;
        let mut problem = Problem::of_call(call, variable)?;
        for outer in &args[1..place] {
            assume_inside(&mut problem, outer)?;
        }
        if integral.has_head(sym::SeriesData) && limits.is_empty() {
            integral =
                series::integrate(problem.session, &integral, variable)?.ok_or(Failure::Unknown)?;
            continue;
        }
        let value = super::integrate(&mut problem, &integral, limits, takes_principal_value)
            .map_err(|it| match it {
                Failure::Divergent => {
                    Failure::message("idiv", [integral, Expr::list(limits.to_vec())])
                }
                Failure::DivisionByZero => Failure::Unknown,
                other => other,
            })?;
        integral = problem.session.evaluate(&value)?;
        conditions.append(&mut problem.conditions);
        if conditions.iter().any(|it| {
            args[1..place]
                .iter()
                .any(|outer| it.contains(&outer.operands(sym::List)[0]))
        }) {
            return Err(Failure::Unknown);
        }
    }
    if conditions.is_empty() || !states_conditions {
        return Ok(integral);
    }
    Ok(Expr::call(
        sym::ConditionalExpression,
        [integral, Expr::from_vec(sym::And, conditions)],
    ))
}

/// Lets an inner integral know where the variable of an outer one lies.
fn assume_inside(problem: &mut Problem, range: &Expr) -> Attempt<()> {
    let (variable, [lower, upper]) = read_range(range)? else {
        return Ok(());
    };
    let assumptions = &mut problem.assumptions;
    let is_rising = *lower == Expr::negative_infinity()
        && (upper.is_infinity() || assumptions.is_real(upper))
        || *upper == Expr::infinity() && assumptions.is_real(lower)
        || assumptions.is_real(lower)
            && decide::sign(&(upper - lower), assumptions)?.is_some_and(|it| it.is_gt());
    if is_rising {
        assumptions.assume_real(variable);
        for pair in [[lower, variable], [variable, upper]] {
            if pair.iter().all(|it| it.is_finite()) {
                assumptions.assume(&Expr::call(sym::Less, pair.map(Expr::clone)));
            }
        }
    }
    Ok(())
}

/// The variable, and no limits or two.
fn read_range(range: &Expr) -> Attempt<(&Expr, &[Expr])> {
    match range.as_list() {
        None => Ok((range, &[])),
        Some([name, limits @ ..])
            if limits.len() == 2 && !limits.iter().any(|it| it.has_head(sym::List)) =>
        {
            Ok((name, limits))
        }
        Some(_) => Err(Failure::message("ilim", [range.clone()])),
    }
}
