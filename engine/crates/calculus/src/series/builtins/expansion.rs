//! `Series`, `SeriesCoefficient`, `Residue` and `PadeApproximant`.

use ferberite_core::eval::{Builtin, Eval, MANY, Outcome, Session};
use ferberite_core::expr::{Expr, Symbol};

use super::specification::{ASSUMPTIONS, NOT_A_VARIABLE, frame, held_variable, knowledge};
use crate::series::data::SeriesData;
use crate::series::expander::Knowledge;
use crate::series::hook::{Failure, optional};
use crate::series::{self, Extent, Request};
use crate::sym;

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Series").hold_all().function(2, MANY, expand).options(&[ASSUMPTIONS]).messages(&[
        NOT_A_VARIABLE,
        ("sspec", "`1` is not of the form {x, x0, n} with a rational n, or x -> x0."),
        ("esss", "`1` has no known power series in `2` at `3`, and is left as it is."),
        ("zero", "No first term could be found in a part of `1`, which may be zero in disguise."),
        ("asymp", "The expansion is only asymptotic in the reciprocal of a logarithm; `1` such terms are kept."),
    ]),
    Builtin::new("SeriesCoefficient")
        .function(2, MANY, series_coefficient)
        .options(&[ASSUMPTIONS])
        .messages(&[NOT_A_VARIABLE]),
    Builtin::new("Residue")
        .function(2, 2, residue)
        .options(&[ASSUMPTIONS])
        .messages(&[NOT_A_VARIABLE, ("sspec", "`1` is not of the form {z, z0}.")]),
    Builtin::new("PadeApproximant").function(2, 2, pade_approximant).messages(&[
        NOT_A_VARIABLE,
        ("sspec", "`1` is not of the form {x, x0, n} or {x, x0, {m, n}} with degrees that are natural numbers."),
    ]),
    Builtin::new("Assumptions"),
];

/// The specification with its variable named, and the rest unevaluated if it is written out.
fn named_specification(session: &mut Session, held: &Expr) -> Eval<Expr> {
    match (held.head_symbol(), held.args()) {
        (Some(sym::List | sym::Rule), [variable, rest @ ..]) => Ok(held.with_args(
            [held_variable(session, variable)?]
                .into_iter()
                .chain(rest.iter().cloned()),
        )),
        _ => session.evaluate(held),
    }
}

fn expand(session: &mut Session, call: &Expr) -> Outcome {
    let [function, held @ ..] = session.positional(call) else {
        return Ok(None);
    };
    let mut specifications = Vec::new();
    for specification in held {
        // The point and the order see the variable's value, as in Series[f, {x, x0, n}] with x0 = x.
        let named = named_specification(session, specification)?;
        let mut is_variable = named.has_head(sym::List) || named.has_head(sym::Rule);
        specifications.push(named.try_map_args(|part| {
            if std::mem::take(&mut is_variable) {
                Ok(part.clone())
            } else {
                session.evaluate(part)
            }
        })?);
    }
    let mut requests = Vec::new();
    for specification in &specifications {
        let (variable, point, extent) = match (specification.as_rule(), specification.as_list()) {
            (Some((variable, point)), _) => (variable, point, Extent::LeadingTerm),
            (_, Some([variable, point, order])) if let Some(order) = order.as_rational() => {
                (variable, point, Extent::Through(order.into_owned()))
            }
            _ => return session.reject(call, "sspec", std::slice::from_ref(specification)),
        };
        let Some(frame) = frame(session, call, variable, point)? else {
            return Ok(None);
        };
        requests.push(Request { frame, extent });
    }
    let symbols = requests
        .iter()
        .filter_map(|request| request.frame.variable.as_symbol());
    let shielded: Vec<Symbol> = symbols
        .filter(|&symbol| session.value(symbol).is_some())
        .collect();
    session.block(&shielded, |session| {
        let (function, knowledge) = (session.evaluate(function)?, knowledge(session, call)?);
        match series::series(session, &function, &requests, &knowledge) {
            Err(Failure::Imprecise) => session.reject(call, "zero", &[function]),
            outcome => optional(outcome),
        }
    })
}

/// Applies `operation` to each element of nested lists.
pub(super) fn threaded(
    expr: &Expr,
    operation: &mut impl FnMut(&Expr) -> Result<Expr, Failure>,
) -> Result<Expr, Failure> {
    if expr.has_head(sym::List) {
        expr.try_map_args(|element| threaded(element, operation))
    } else {
        operation(expr)
    }
}

fn series_coefficient(session: &mut Session, call: &Expr) -> Outcome {
    let [function, specifications @ ..] = session.positional(call) else {
        return Ok(None);
    };
    let knowledge = knowledge(session, call)?;
    let mut result = function.clone();
    for (position, specification) in specifications.iter().enumerate() {
        let next = match specification.as_list() {
            Some([variable, point, index])
                if !specification.args().iter().all(Expr::is_rational) =>
            {
                let Some(frame) = frame(session, call, variable, point)? else {
                    return Ok(None);
                };
                threaded(&result, &mut |function| match index.as_rational() {
                    Some(exponent) => {
                        series::coefficient(session, function, &frame, &exponent, &knowledge)
                    }
                    None if ferberite_core::numeric::is_numeric(index) => Err(Failure::Unknown),
                    None => series::general_term(session, function, &frame, index, &knowledge),
                })
            }
            _ => threaded(&result, &mut |series| {
                stored_coefficient(series, specification.operands(sym::List), position > 0)
            }),
        };
        let Some(next) = optional(next)? else {
            return Ok(None);
        };
        result = session.evaluate(&next)?;
    }
    Ok(Some(result))
}

/// A coefficient of nested series. Inside one, what is not a series is a constant.
fn stored_coefficient(series: &Expr, exponents: &[Expr], is_inner: bool) -> Result<Expr, Failure> {
    let Some((exponent, inner)) = exponents.split_first() else {
        return Ok(series.clone());
    };
    let exponent = exponent.as_rational().ok_or(Failure::Unknown)?;
    let coefficient = match SeriesData::read(series) {
        Some(data) if data.series.order.covers(&exponent) => data.series.coefficient(&exponent),
        Some(_) => return Ok(Expr::INDETERMINATE),
        None if !is_inner && !series.is_number() => return Err(Failure::Unknown),
        None if exponent.is_zero() || series.is(sym::Indeterminate) => series.clone(),
        None => Expr::ZERO,
    };
    ferberite_core::expr::deep(|| stored_coefficient(&coefficient, inner, true))
}

fn residue(session: &mut Session, call: &Expr) -> Outcome {
    let [function, specification] = session.positional(call) else {
        return Ok(None);
    };
    let Some([variable, point]) = specification.as_list() else {
        return session.reject(call, "sspec", std::slice::from_ref(specification));
    };
    let Some(frame) = frame(session, call, variable, point)? else {
        return Ok(None);
    };
    let knowledge: Knowledge = knowledge(session, call)?;
    optional(threaded(function, &mut |function| {
        series::residue(session, function, &frame, &knowledge)
    }))
}

fn pade_approximant(session: &mut Session, call: &Expr) -> Outcome {
    let [function, specification] = call.args() else {
        return Ok(None);
    };
    let degree = |degree: &Expr| u32::try_from(degree.as_i64()?).ok();
    let degrees = |degrees: &Expr| match degrees.as_list() {
        Some([above, below]) => Some([degree(above)?, degree(below)?]),
        _ => Some([degree(degrees)?; 2]),
    };
    match specification.as_list() {
        Some([variable, point, given]) if let Some(degrees) = degrees(given) => {
            let Some(frame) = frame(session, call, variable, point)? else {
                return Ok(None);
            };
            optional(threaded(function, &mut |function| {
                series::pade(session, function, &frame, degrees)
            }))
        }
        _ => session.reject(call, "sspec", std::slice::from_ref(specification)),
    }
}
