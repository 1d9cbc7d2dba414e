//! Single coefficients and residues, at essential singularities too where the function is simple enough.

use ferberite_core::eval::{Attempt, Failure, Session, optional};
use ferberite_core::expr::Expr;
use ferberite_core::problem::Problem;

use super::algebra::{Exponent, Order, Series};
use super::data::SeriesData;
use super::expander::{Expander, Goal, Knowledge};
use super::frame::Frame;
use crate::sym;

/// A series in powers of the frame's base that holds the true term with this exponent, if the input does.
fn series_around(
    session: &mut Session,
    expr: &Expr,
    frame: &Frame,
    exponent: &Exponent,
    knowledge: &Knowledge,
) -> Attempt<Series> {
    let past = |exponent: Exponent| Goal::Below(exponent.floor() + 1);
    if let Ok(series) = Expander::new(session, frame, knowledge)
        .reach(expr, &past(exponent.clone()))?
        .into_series()
    {
        return Ok(SeriesData::from_local(frame, series).series);
    }
    // A function with no other singularity has one Laurent series, which may show itself at infinity.
    let variable = &frame.variable;
    let reflected = if frame.is_infinite() {
        variable.clone()
    } else {
        &frame.point + variable.recip()
    };
    let reflected = session.evaluate(&expr.substitute(variable, &reflected))?;
    if !is_entire_but_for_zero(&reflected, variable) {
        return Err(Failure::Unknown);
    }
    let mirror = -exponent.clone();
    let series = Expander::new(session, &Frame::new(variable, &Expr::ZERO), knowledge)
        .reach(&reflected, &past(mirror.clone()))?;
    let term = (exponent.clone(), series.into_series()?.coefficient(&mirror));
    Ok(Series::new([term], Order::Exact))
}

fn is_entire_but_for_zero(expr: &Expr, variable: &Expr) -> bool {
    let all = |parts: &[Expr]| {
        expr.descend(|| {
            parts
                .iter()
                .all(|part| is_entire_but_for_zero(part, variable))
        })
    };
    match (expr.head_symbol(), expr.args()) {
        _ if expr == variable || !expr.contains(variable) => true,
        (Some(sym::Power), parts @ [base, exponent]) => {
            (!base.contains(variable)
                || exponent.as_usize().is_some()
                || base == variable && exponent.is_integer())
                && all(parts)
        }
        (
            Some(
                sym::Plus
                | sym::Times
                | sym::Sin
                | sym::Cos
                | sym::Sinh
                | sym::Cosh
                | sym::Erf
                | sym::Sinc,
            ),
            parts,
        ) => all(parts),
        _ => false,
    }
}

/// The coefficient of a power of the frame's base; `Indeterminate` past the order of a series in the input.
pub fn coefficient(
    problem: &mut Problem,
    expr: &Expr,
    point: &Expr,
    exponent: &Exponent,
) -> Attempt {
    let frame = Frame::new(&problem.variable, point).assuming(&problem.assumptions);
    let knowledge = Knowledge::of(problem);
    let series = series_around(problem.session, expr, &frame, exponent, &knowledge)?;
    if !series.order.covers(exponent) {
        return Ok(Expr::INDETERMINATE);
    }
    let value = series.coefficient(exponent);
    Ok(if super::algebra::coefficient::vanishes(&value)? {
        Expr::ZERO
    } else {
        value
    })
}

/// Fails at a branch point, as far as the first terms show it.
pub fn residue(problem: &mut Problem, expr: &Expr, point: &Expr) -> Attempt {
    let (frame, knowledge) = (
        &Frame::new(&problem.variable, point),
        &Knowledge::of(problem),
    );
    let exponent = Exponent::from(if frame.is_infinite() { 1 } else { -1 });
    let nearby =
        Expander::new(problem.session, frame, knowledge).reach(expr, &Goal::Leading(2.into()));
    if let Some(series) = optional(nearby.and_then(|expansion| expansion.into_series()))?
        && series
            .terms
            .iter()
            .any(|term| !term.exponent.is_integer() || term.coefficient.contains(&frame.variable))
    {
        return Err(Failure::Unknown);
    }
    let value = coefficient(problem, expr, point, &exponent)?;
    if value.contains(&frame.variable) {
        Err(Failure::Unknown)
    } else {
        Ok(value * frame.orientation())
    }
}
