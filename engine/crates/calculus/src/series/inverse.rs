//! The series of an inverse function.

use ferberite_core::assumptions::Assumptions;
use ferberite_core::decide::Verdict;
use ferberite_core::eval::{Outcome, Session};
use ferberite_core::expr::Expr;

use super::algebra::{self, Exponent, Order, Series, coefficient};
use super::data::SeriesData;
use super::expand::tidied;
use super::frame::Frame;

/// The inverse as a series in `variable`. `None` if no term shows how the series varies, or one holds a logarithm.
pub fn inverse(session: &mut Session, data: &SeriesData, variable: &Expr) -> Outcome {
    let (frame, assumptions) = (&data.frame, Assumptions::default());
    let mut series = tidied(&data.local_series(frame), &assumptions)?;
    if series
        .terms
        .iter()
        .any(|term| term.coefficient.contains(&frame.variable))
    {
        return Ok(None);
    }
    let offset = if series
        .terms
        .first()
        .is_some_and(|first| first.exponent.is_zero())
    {
        series.terms.remove(0).coefficient
    } else {
        Expr::ZERO
    };
    let mut rest = series.unit();
    let (Some(leading), Order::At(span)) = (series.terms.first(), rest.order.clone()) else {
        return Ok(None);
    };
    if coefficient::is_zero(&leading.coefficient, &assumptions)? != Verdict::No {
        return Ok(None);
    }
    rest.terms.remove(0);
    let reciprocal = coefficient::reciprocal(session, &leading.coefficient)?;
    let small = algebra::scale(session, rest, &reciprocal)?;
    let mut local =
        algebra::revert(session, &small, &leading.exponent, &span)?.shifted(&Exponent::from(1));
    if frame.is_infinite() {
        local = algebra::divide(session, &Series::one(), &local, &(span - 1))?;
    }
    // So far the series is in z, where coefficient z^valuation is the new base or its reciprocal.
    let root = leading.exponent.clone().recip();
    let scaled = local.try_map(|term| {
        let factor = leading.coefficient.pow(-term.exponent.clone() * &root) * &frame.direction;
        coefficient::product(session, &factor, &term.coefficient)
    })?;
    let center = Series::constant(if frame.is_infinite() {
        Expr::ZERO
    } else {
        frame.point.clone()
    });
    let series = algebra::add(session, [center, scaled.stretched(&root.abs())])?;
    let point = if leading.exponent.is_negative() {
        Expr::infinity()
    } else {
        offset
    };
    SeriesData {
        frame: Frame::new(variable, &point),
        series,
    }
    .to_expr()
    .map(Some)
}
