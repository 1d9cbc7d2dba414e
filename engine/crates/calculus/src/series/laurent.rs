//! Single coefficients and residues, at essential singularities too where the function is simple enough.

use ferberite_core::eval::{Attempt, Failure, Session};
use ferberite_core::expr::Expr;
use ferberite_core::problem::Problem;

use super::algebra::coefficient::undisguised;
use super::algebra::{Exponent, Order, Series};
use super::data::SeriesData;
use super::expander::{Cuts, Expander, Goal, Knowledge};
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
    let (variable, reflected) = (&frame.variable, reflected(session, expr, frame)?);
    if !is_entire_but_for_zero(&reflected, variable) {
        return Err(Failure::Unknown);
    }
    let mirror = -exponent.clone();
    let series = Expander::new(session, &Frame::new(variable, &Expr::ZERO), knowledge)
        .reach(&reflected, &past(mirror.clone()))?;
    let term = (exponent.clone(), series.into_series()?.coefficient(&mirror));
    Ok(Series::new([term], Order::Exact))
}

/// The function of a variable that is large where the frame's is close to its point.
fn reflected(session: &mut Session, expr: &Expr, frame: &Frame) -> Attempt {
    let position = match frame.is_infinite() {
        true => frame.variable.clone(),
        false => &frame.point + frame.variable.recip(),
    };
    Ok(session.evaluate(&expr.substitute(&frame.variable, &position))?)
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
    Ok(undisguised(
        &series.coefficient(exponent),
        &problem.assumptions,
    )?)
}

/// Fails unless the singularity is proved to be isolated.
pub fn residue(problem: &mut Problem, expr: &Expr, point: &Expr) -> Attempt {
    let (frame, knowledge) = (
        &Frame::new(&problem.variable, point),
        &Knowledge::of(problem),
    );
    let exponent = Exponent::from(if frame.is_infinite() { 1 } else { -1 });
    let reflected = reflected(problem.session, expr, frame)?;
    if !is_entire_but_for_zero(&reflected, &frame.variable)
        && !Expander::new(problem.session, frame, knowledge)
            .is_meromorphic(expr, Cuts::Continued)?
    {
        return Err(Failure::message("nomer", [expr.clone(), point.clone()]));
    }
    let value = coefficient(problem, expr, point, &exponent)?;
    if value.contains(&frame.variable) {
        Err(Failure::Unknown)
    } else {
        Ok(value * frame.orientation())
    }
}
