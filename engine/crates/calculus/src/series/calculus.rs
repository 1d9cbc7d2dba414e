//! Derivatives and integrals of series, logarithms in the coefficients included.

use ferberite_core::eval::{Eval, Outcome, Session};
use ferberite_core::expr::Expr;

use super::algebra::{Exponent, Series, coefficient};
use super::data::SeriesData;
use super::frame::Frame;
use crate::derivative;
use crate::sym;

/// The highest power of a logarithm that is integrated by parts.
const MOST_LOGARITHMS: usize = 1000;

/// The derivative of a coefficient with respect to the logarithm of the base.
fn logarithmic_derivative(session: &mut Session, frame: &Frame, value: &Expr) -> Eval<Expr> {
    if !value.contains(&frame.variable) {
        return Ok(Expr::ZERO);
    }
    let derivative = derivative::differentiate(session, value, &frame.variable)?;
    let distance = if frame.is_infinite() {
        -&frame.variable
    } else {
        frame.base()
    };
    let terms = derivative
        .operands(sym::Plus)
        .iter()
        .map(|term| term * &distance);
    coefficient::sum(session, terms.collect())
}

/// `d base/d variable` is `orientation base^(1 - orientation)`: this is its exponent.
fn slope_exponent(frame: &Frame) -> i32 {
    if frame.is_infinite() { 2 } else { 0 }
}

fn derivative(session: &mut Session, data: &SeriesData) -> Eval<Series> {
    let frame = &data.frame;
    let series = data.series.try_map(|term| {
        let of_power = &term.coefficient * Expr::from(term.exponent.clone());
        let addends = [
            of_power,
            logarithmic_derivative(session, frame, &term.coefficient)?,
        ];
        coefficient::sum(
            session,
            addends.map(|addend| addend * frame.orientation()).into(),
        )
    })?;
    Ok(series.shifted(&Exponent::from(slope_exponent(frame) - 1)))
}

pub fn differentiate(session: &mut Session, series: &Expr, variable: &Expr) -> Outcome {
    let Some(data) = SeriesData::read(series) else {
        return Ok(None);
    };
    if data.frame.variable == *variable {
        return data
            .with_series(derivative(session, &data)?)
            .to_expr()
            .map(Some);
    }
    let derivatives = data
        .series
        .try_map(|term| derivative::differentiate(session, &term.coefficient, variable))?;
    let of_coefficients = data.with_series(derivatives).to_expr()?;
    let offset = if data.frame.is_infinite() {
        data.frame.variable.clone()
    } else {
        data.frame.base()
    };
    if !offset.contains(variable) {
        return Ok(Some(of_coefficients));
    }
    if data
        .series
        .terms
        .iter()
        .any(|term| term.coefficient.contains(&data.frame.variable))
    {
        return Ok(None);
    }
    let slope = derivative::differentiate(session, &offset, variable)?;
    Ok(Some(
        of_coefficients + slope * data.with_series(derivative(session, &data)?).to_expr()?,
    ))
}

pub fn integrate(session: &mut Session, series: &Expr, variable: &Expr) -> Outcome {
    let Some(data) = SeriesData::read(series) else {
        return Ok(None);
    };
    let frame = &data.frame;
    let own_variable = frame.variable == *variable;
    if !own_variable && frame.base().contains(variable) {
        return Ok(None);
    }
    let shift = Exponent::from(if own_variable {
        1 - slope_exponent(frame)
    } else {
        0
    });
    let integrand = data.series.clone().shifted(&shift);
    let mut terms = Vec::new();
    for term in integrand.terms {
        let integral = match own_variable {
            true => integral_by_parts(
                session,
                frame,
                &(term.coefficient * frame.orientation()),
                &term.exponent,
            )?,
            // In another variable, the integral threads over the coefficients.
            false => Some(Expr::call(
                sym::Integrate,
                [term.coefficient, variable.clone()],
            )),
        };
        let Some(integral) = integral else {
            return Ok(None);
        };
        terms.push((term.exponent, integral));
    }
    data.with_series(Series::new(terms, integrand.order))
        .to_expr()
        .map(Some)
}

/// The integral of `value base^(exponent - 1)` over `base^exponent`, if the value is a polynomial in the logarithm.
fn integral_by_parts(
    session: &mut Session,
    frame: &Frame,
    value: &Expr,
    exponent: &Exponent,
) -> Outcome {
    let (mut derivative, mut weight, mut addends) = (value.clone(), Expr::MINUS_ONE, Vec::new());
    for count in 1..=MOST_LOGARITHMS {
        weight = if exponent.is_zero() {
            -weight * frame.logarithm() / count
        } else {
            -weight / exponent.clone()
        };
        addends.push(&weight * &derivative);
        derivative = logarithmic_derivative(session, frame, &derivative)?;
        if derivative.is_zero() {
            return coefficient::sum(session, addends).map(Some);
        }
        if derivative.any(&mut |part| {
            part.as_power().is_some_and(|(base, power)| {
                base.contains(&frame.variable) && power.as_usize().is_none()
            })
        }) {
            break;
        }
    }
    Ok(None)
}
