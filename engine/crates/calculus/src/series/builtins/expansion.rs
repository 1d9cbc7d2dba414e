//! `Series`, `SeriesCoefficient`, `Residue` and `PadeApproximant`.

use ferberite_core::eval::{Attempt, Builtin, Call, Eval, Failure, MANY, Session};
use ferberite_core::expr::{Expr, Symbol};
use ferberite_core::problem::{ASSUMPTIONS, Problem};

use super::specification::{frame, held_variable};
use crate::series::data::SeriesData;

use crate::series::{self, Extent};
use crate::sym;

ferberite_core::symbols! { Analytic }

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Series").hold_all().typed(2, MANY, expand).options(&[(Analytic, "True"), ASSUMPTIONS]).messages(&[
        ("sspec", "`1` is not of the form {x, x0, n} with a rational n, or x -> x0."),
        ("esss", "`1` has no known power series in `2` at `3`, and is left as it is."),
        ("zero", "No first term could be found in a part of `1`, which may be zero in disguise."),
        ("asymp", "The expansion is only asymptotic in the reciprocal of a logarithm; `1` such terms are kept."),
    ]),
    Builtin::new("SeriesCoefficient")
        .typed(2, MANY, series_coefficient)
        .options(&[ASSUMPTIONS])
        ,
    Builtin::new("Residue")
        .typed(2, 2, residue)
        .options(&[ASSUMPTIONS])
        .messages(&[ ("sspec", "`1` is not of the form {z, z0}."), ("nomer", "`1` is not known to be analytic all around `2`.")]),
    Builtin::new("PadeApproximant").typed(2, 2, pade_approximant).messages(&[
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

fn expand(call: &mut Call) -> Attempt {
    call.read_option(Analytic, |value| value.is(sym::True).then_some(()))?;
    let (function, held) = (&call.args[0], &call.args[1..]);
    let mut specifications = Vec::new();
    for specification in held {
        // The point and the order see the variable's value, as in Series[f, {x, x0, n}] with x0 = x.
        let named = named_specification(call.session, specification)?;
        let mut is_variable = named.has_head(sym::List) || named.has_head(sym::Rule);
        specifications.push(named.try_map_args(|part| {
            if std::mem::take(&mut is_variable) {
                Ok(part.clone())
            } else {
                call.session.evaluate(part)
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
            _ => return Err(Failure::message("sspec", [specification.clone()])),
        };
        requests.push((frame(variable, point)?, extent));
    }
    let shielded: Vec<Symbol> = requests
        .iter()
        .filter_map(|(frame, _)| frame.variable.as_symbol())
        .filter(|&symbol| call.session.value(symbol).is_some())
        .collect();
    call.session.block(&shielded, |session| {
        let function = session.evaluate(function)?;
        let mut call = Call::new(session, call.expr);
        let expanded = requests
            .into_iter()
            .try_fold(function.clone(), |expr, (frame, extent)| {
                let mut problem = Problem::of_call(&mut call, &frame.variable)?;
                series::series(&mut problem, &expr, &frame.point, extent)
            });
        match expanded {
            Err(Failure::Imprecise) => Err(Failure::message("zero", [function])),
            outcome => outcome,
        }
    })
}

/// Applies `operation` to each element of nested lists.
pub(super) fn threaded(expr: &Expr, operation: &mut impl FnMut(&Expr) -> Attempt) -> Attempt {
    if expr.has_head(sym::List) {
        expr.try_map_args(|element| threaded(element, operation))
    } else {
        operation(expr)
    }
}

fn series_coefficient(call: &mut Call) -> Attempt {
    let mut result = call.args[0].clone();
    for (position, specification) in call.args[1..].iter().enumerate() {
        let next = match specification.as_list() {
            Some([variable, point, index])
                if !specification.args().iter().all(Expr::is_rational) =>
            {
                let mut problem = Problem::of_call(call, &frame(variable, point)?.variable)?;
                threaded(&result, &mut |function| match index.as_rational() {
                    Some(exponent) => series::coefficient(&mut problem, function, point, &exponent),
                    None if ferberite_core::numeric::is_numeric(index) => Err(Failure::Unknown),
                    None => series::general_term(&mut problem, function, point, index),
                })
            }
            _ => threaded(&result, &mut |series| {
                stored_coefficient(series, specification.operands(sym::List), position > 0)
            }),
        };
        result = call.session.evaluate(&next?)?;
    }
    Ok(result)
}

/// A coefficient of nested series. Inside one, what is not a series is a constant.
fn stored_coefficient(series: &Expr, exponents: &[Expr], is_inner: bool) -> Attempt {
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

fn residue(call: &mut Call) -> Attempt {
    let (function, specification) = (&call.args[0], &call.args[1]);
    let Some([variable, point]) = specification.as_list() else {
        return Err(Failure::message("sspec", [specification.clone()]));
    };
    let mut problem = Problem::of_call(call, &frame(variable, point)?.variable)?;
    threaded(function, &mut |function| {
        series::residue(&mut problem, function, point)
    })
}

fn pade_approximant(call: &mut Call) -> Attempt {
    let (function, specification) = (&call.args[0], &call.args[1]);
    let degree = |degree: &Expr| u32::try_from(degree.as_i64()?).ok();
    let degrees = |degrees: &Expr| match degrees.as_list() {
        Some([above, below]) => Some([degree(above)?, degree(below)?]),
        _ => Some([degree(degrees)?; 2]),
    };
    match specification.as_list() {
        Some([variable, point, given]) if let Some(degrees) = degrees(given) => {
            let frame = frame(variable, point)?;
            threaded(function, &mut |function| {
                series::pade(call.session, function, &frame, degrees)
            })
        }
        _ => Err(Failure::message("sspec", [specification.clone()])),
    }
}
