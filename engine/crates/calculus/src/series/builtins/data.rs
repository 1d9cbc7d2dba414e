//! `SeriesData`, `O`, `InverseSeries` and `ComposeSeries`.

use ferberite_core::eval::{Attempt, Builtin, Call, Failure, MANY, Outcome, Session};
use ferberite_core::expr::Expr;
use ferberite_core::problem;

use super::specification::{frame, held_variable};
use crate::series::algebra::{Order, Series};
use crate::series::data::SeriesData;
use crate::{series, sym};

const NOT_A_SERIES: (&str, &str) = ("nser", "`1` is not a series.");

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("SeriesData").hold_first().function(6, 6, series_data).messages(&[
        ("ssdn", "A series cannot be evaluated at the number `1`; apply Normal first."),
        ("sdat", "A series needs a list of coefficients, two machine integers and a positive denominator."),
    ]),
    Builtin::new("O").typed(1, 2, order_term),
    Builtin::new("InverseSeries").typed(1, 2, inverse_series).messages(&[
        NOT_A_SERIES,
        ("ninv", "`1` cannot be inverted: it has a logarithm, or no term that varies."),
    ]),
    Builtin::new("ComposeSeries").function(1, MANY, compose_series).messages(&[
        NOT_A_SERIES,
        ("point", "`1` does not tend to the point of the series into which it is put."),
    ]),
];

fn series_data(session: &mut Session, call: &Expr) -> Outcome {
    let [held, _, coefficients, first, order, denominator] = call.args() else {
        return Ok(None);
    };
    let variable = held_variable(session, held)?;
    if variable != *held {
        return Ok(Some(
            call.with_args(
                [variable]
                    .into_iter()
                    .chain(call.args()[1..].iter().cloned()),
            ),
        ));
    }
    let is_well_formed = coefficients.has_head(sym::List)
        && [first, order].iter().all(|index| index.as_i64().is_some())
        && denominator.as_i64().is_some_and(i64::is_positive);
    if !is_well_formed {
        // Symbols and patterns may yet be filled in.
        let is_final = [coefficients, first, order, denominator]
            .iter()
            .all(|part| part.is_number() || part.has_head(sym::List));
        return if is_final {
            session.reject(call, "sdat", &[])
        } else {
            Ok(None)
        };
    }
    if variable.is_number() {
        return session.reject(call, "ssdn", &[variable]);
    }
    if let Some(substituted) = series::substitute(session, call)? {
        return Ok(Some(substituted));
    }
    if is_trimmed(coefficients.args(), first, order, denominator) {
        return Ok(None);
    }
    let Some(data) = SeriesData::read(call) else {
        return Ok(None);
    };
    Ok(Some(data.to_expr()?).filter(|canonical| canonical != call))
}

/// Whether a series with whole exponents is canonical, which spares a long one the reading.
fn is_trimmed(coefficients: &[Expr], first: &Expr, order: &Expr, denominator: &Expr) -> bool {
    let ends_are_terms = [coefficients.first(), coefficients.last()]
        .iter()
        .all(|end| end.is_some_and(|value| !value.is_zero()));
    let room = (order - first).as_i64();
    denominator.is_one()
        && ends_are_terms
        && room.is_some_and(|room| room >= coefficients.len() as i64)
}

fn order_term(call: &mut Call) -> Attempt {
    let (variable, point) = match call.args {
        [variable, point] => (variable, point.clone()),
        // The forms in which a series prints: O[x - a] and O[1/x].
        [base] => match (base.as_power(), base.as_call(sym::Plus)) {
            (Some((variable, exponent)), _) if *exponent == Expr::MINUS_ONE => {
                (variable, Expr::infinity())
            }
            (_, Some(terms))
                if let Some(variable) = terms
                    .iter()
                    .rfind(|term| super::specification::is_variable(term)) =>
            {
                (variable, variable - base)
            }
            _ => (base, Expr::ZERO),
        },
        _ => return Err(Failure::Unknown),
    };
    let data = SeriesData {
        frame: frame(variable, &point)?,
        series: Series::remainder(Order::At(1.into())),
    };
    Ok(data.to_expr()?)
}

fn inverse_series(call: &mut Call) -> Attempt {
    let given = &call.args[0];
    let refusal = |tag| Failure::message(tag, [given.clone()]);
    let data = SeriesData::read(given).ok_or_else(|| refusal("nser"))?;
    let variable = problem::variable(call.args.get(1).unwrap_or(&data.frame.variable))?;
    series::inverse(call.session, &data, variable)?.ok_or_else(|| refusal("ninv"))
}

fn compose_series(session: &mut Session, call: &Expr) -> Outcome {
    if let Some(other) = call
        .args()
        .iter()
        .find(|argument| SeriesData::read(argument).is_none())
    {
        return session.reject(call, "nser", std::slice::from_ref(other));
    }
    let mut result = call.args()[0].clone();
    for inner in &call.args()[1..] {
        let Some([variable, ..]) = result.as_call(sym::SeriesData) else {
            return Ok(None);
        };
        match series::substitute(session, &result.substitute(variable, inner))? {
            Some(composed) => result = composed,
            None => return session.reject(call, "point", std::slice::from_ref(inner)),
        }
    }
    Ok(Some(result))
}
