//! Questions about the structure of a matrix. What is not shown to hold gives `False`.

use ferberite_core::assumptions::Assumptions;
use ferberite_core::decide::{Verdict, is_zero};
use ferberite_core::eval::{Attempt, Builtin, Call, Session, optional};
use ferberite_core::expr::{Expr, Symbol};
use ferberite_core::numeric::{approximate, real_sign, to_f64};
use ferberite_kernel::number::Precision;

use crate::matrix::adjoint;
use crate::matrix::factorise::{precision, scaled_cholesky};
use crate::matrix::{self, Matrix};
use crate::sym;

const TOLERANCE: &[(Symbol, &str)] = &[(sym::Tolerance, "Automatic")];

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("DiagonalMatrixQ")
        .typed(1, 2, |call| is_within(call, |offset, band| offset == band))
        .options(TOLERANCE),
    Builtin::new("UpperTriangularMatrixQ")
        .typed(1, 2, |call| is_within(call, |offset, band| offset >= band))
        .options(TOLERANCE),
    Builtin::new("LowerTriangularMatrixQ")
        .typed(1, 2, |call| is_within(call, |offset, band| offset <= band))
        .options(TOLERANCE),
    Builtin::new("HermitianMatrixQ")
        .typed(1, 1, hermitian_q)
        .options(TOLERANCE),
    Builtin::new("PositiveDefiniteMatrixQ").typed(1, 1, |call| is_definite(call, 1)),
    Builtin::new("NegativeDefiniteMatrixQ").typed(1, 1, |call| is_definite(call, -1)),
];

fn tolerance(call: &mut Call) -> Attempt<Option<f64>> {
    call.read_option(sym::Tolerance, |given| match given.is(sym::Automatic) {
        true => Some(None),
        false => to_f64(given)
            .filter(|&tolerance| tolerance >= 0.0)
            .map(Some),
    })
}

fn log10_size(value: &Expr) -> Option<f64> {
    approximate(value, Precision::Machine).map(|number| number.log10_abs())
}

/// Whether all the values are zero, or inexact and within the tolerance. By default that is the matrix's rounding error.
fn are_negligible(
    matrix: &Matrix,
    tolerance: Option<f64>,
    values: impl Iterator<Item = Expr>,
) -> Attempt<bool> {
    let bound = match precision(matrix) {
        Precision::Exact => None,
        inexact => Some(tolerance.map_or_else(
            || {
                matrix
                    .entries()
                    .iter()
                    .filter_map(log10_size)
                    .fold(f64::NEG_INFINITY, f64::max)
                    + 2.0
                    - inexact.digits()
            },
            f64::log10,
        )),
    };
    for value in values {
        let is_small =
            bound.is_some_and(|bound| log10_size(&value).is_some_and(|size| size <= bound));
        if !is_small && is_zero(&value, &Assumptions::default())? != Verdict::Yes {
            return Ok(false);
        }
    }
    Ok(true)
}

/// `allows` gets how far an entry lies above the main diagonal, and the diagonal that was asked for.
fn is_within(call: &mut Call, allows: fn(i64, i64) -> bool) -> Attempt {
    let (band, tolerance) = (call.optional::<i64>(1)?.unwrap_or(0), tolerance(call)?);
    let Some(matrix) = matrix::read(&call.args[0]) else {
        return Ok(Expr::FALSE);
    };
    let offset =
        |place: usize| (place % matrix.columns()) as i64 - (place / matrix.columns()) as i64;
    let outside = matrix
        .entries()
        .iter()
        .enumerate()
        .filter(|&(place, _)| !allows(offset(place), band));
    Ok(are_negligible(&matrix, tolerance, outside.map(|(_, entry)| entry.clone()))?.into())
}

pub fn is_hermitian(
    session: &mut Session,
    matrix: &Matrix,
    tolerance: Option<f64>,
) -> Attempt<bool> {
    let mirrored = adjoint(session, matrix)?;
    let differences = matrix
        .entries()
        .iter()
        .zip(mirrored.entries())
        .map(|(entry, mirrored)| entry - mirrored);
    are_negligible(matrix, tolerance, differences)
}

fn hermitian_q(call: &mut Call) -> Attempt {
    let tolerance = tolerance(call)?;
    match matrix::read(&call.args[0]).filter(Matrix::is_square) {
        Some(matrix) => Ok(is_hermitian(call.session, &matrix, tolerance)?.into()),
        None => Ok(Expr::FALSE),
    }
}

/// The real part of the quadratic form is that of the matrix plus its conjugate transpose.
fn is_definite(call: &mut Call, sign: i64) -> Attempt {
    let Some(matrix) = matrix::read(&call.args[0]).filter(Matrix::is_square) else {
        return Ok(Expr::FALSE);
    };
    let (size, mirrored) = (matrix.rows(), adjoint(call.session, &matrix)?);
    let form = Matrix::from_fn(size, size, |row, column| {
        (&matrix[(row, column)] + &mirrored[(row, column)]) * sign
    });
    let Some(scaled) = optional(scaled_cholesky(call.session, &form))?.flatten() else {
        return Ok(Expr::FALSE);
    };
    // An inexact pivot must stand clear of the rounding error of the entry that it came from.
    let is_positive = |index: usize| {
        let (pivot, entry) = (&scaled[(index, index)], &form[(index, index)]);
        let lost = log10_size(entry)
            .zip(log10_size(pivot))
            .map_or(0.0, |(entry, pivot)| entry - pivot);
        real_sign(pivot).is_some_and(|sign| sign.is_gt())
            && (!pivot.is_inexact_number() || lost + 1.0 < precision(&matrix).digits())
    };
    Ok((0..size).all(is_positive).into())
}
