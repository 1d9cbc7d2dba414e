//! Padé approximants, from the linear equations for the denominator.

use ferberite_algebra::matrix::Matrix;
use ferberite_algebra::matrix::solve::{Zeros, null_space};
use ferberite_core::eval::{Attempt, Failure, Session};
use ferberite_core::expr::Expr;
use ferberite_kernel::guard;

use super::algebra::{self, Exponent, Order, Series, coefficient};
use super::data::SeriesData;
use super::expander::{Expander, Goal, Knowledge};
use super::frame::Frame;

/// The approximant with these degrees in the frame's base. A pole counts towards the denominator's.
pub fn pade(
    session: &mut Session,
    expr: &Expr,
    frame: &Frame,
    [above, below]: [u32; 2],
) -> Attempt {
    let knowledge = Knowledge::default();
    let goal = Goal::Below(Exponent::from(above) + below + 1);
    let series = Expander::new(session, frame, &knowledge)
        .reach(expr, &goal)?
        .into_series()?;
    let data = SeriesData::from_local(frame, series);
    let pole = data
        .series
        .terms
        .first()
        .map_or_else(Exponent::new, |first| {
            (-first.exponent.clone()).max(Exponent::new())
        });
    // In a root of the base the series is an ordinary one.
    let steps = Exponent::from(data.series.ramification());
    let series = data.series.clone().shifted(&pole).stretched(&steps);
    let degree = |degree: Exponent| {
        (degree.max(Exponent::new()) * &steps)
            .numer()
            .to_usize()
            .ok_or(Failure::Unknown)
    };
    let (above, below) = (degree(above.into())?, degree(below - pole.clone())?);
    algebra::check_term_count(above.saturating_add(below))?;
    if !series.order.covers(&Exponent::from(above + below)) {
        return Err(Failure::Unknown);
    }
    let denominator = denominator(&series, above, below)?;
    let numerator = algebra::multiply(
        session,
        &series,
        &denominator,
        Order::At(Exponent::from(above + 1)),
    )?;
    let common = -denominator.terms[0].exponent.clone();
    let written = |polynomial: Series| {
        data.with_series(
            polynomial
                .shifted(&common)
                .stretched(&steps.clone().recip()),
        )
        .normal()
    };
    Ok(written(numerator) / written(denominator) / frame.base().pow(pole))
}

/// The solution of least degree, with a first coefficient of one. It has no common factor with its
/// numerator but a power of the variable.
fn denominator(series: &Series, above: usize, below: usize) -> Attempt<Series> {
    if below == 0 {
        return Ok(Series::one());
    }
    guard::check_length((below * below) as u64)?;
    let entry = |row: usize, column: usize| {
        series.coefficient(&(Exponent::from(above + row) - column as u64))
    };
    let system = Matrix::from_fn(below, below + 1, |row, column| entry(row + 1, column));
    let basis = null_space(&system, &Zeros::default())?;
    let solutions = (0..basis.rows()).map(|row| {
        let exponents = (0u32..).map(Exponent::from);
        Series::new(exponents.zip(basis.row(row).to_vec()), Order::Exact)
    });
    let least = solutions
        .min_by_key(Series::degree)
        .ok_or(Failure::Unknown)?;
    let first = &least.terms.first().ok_or(Failure::Unknown)?.coefficient;
    let is_first = |term: &algebra::Term| term.coefficient == *first;
    Ok(least.try_map(|term| {
        if is_first(term) {
            Ok(Expr::ONE)
        } else {
            coefficient::normalize(&(&term.coefficient / first))
        }
    })?)
}
