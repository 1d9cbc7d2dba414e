//! Decompositions of matrices.

use ferberite_core::arguments::messages::SEQUENCE;
use ferberite_core::eval::{Attempt, Builtin, Call, Failure};
use ferberite_core::expr::Expr;
use ferberite_core::numeric::{self, to_f64};
use ferberite_core::structure::span::Span;
use ferberite_kernel::number::Precision;

use super::arguments::{NOT_MATRIX, NOT_SQUARE, SINGULAR, rectangular, square};
use super::predicates::is_hermitian;
use crate::matrix::factorise::{
    lower_upper, orthogonal_triangular, precision, scaled_cholesky, uniform,
};
use crate::matrix::solve::{Zeros, inverse};
use crate::matrix::{Matrix, jordan, unitary};
use crate::sym;

ferberite_core::symbols! { RealBlockDiagonalForm }

const fn decomposing(name: &str) -> Builtin {
    Builtin::new(name).messages(&[
        NOT_MATRIX,
        NOT_SQUARE,
        SINGULAR,
        SEQUENCE,
        ("posdef", "`1` is not Hermitian and positive definite."),
        (
            "schurf",
            "`1` is not a numeric matrix with an inexact entry.",
        ),
    ])
}

pub static BUILTINS: &[Builtin] = &[
    decomposing("LUDecomposition").typed(1, 1, lu),
    decomposing("CholeskyDecomposition").typed(1, 1, cholesky),
    decomposing("QRDecomposition").typed(1, 1, |call| {
        let matrix = rectangular(call, 0)?;
        Ok(pair(orthogonal_triangular(call.session, &matrix)?))
    }),
    decomposing("JordanDecomposition").typed(1, 1, |call| {
        let matrix = square(call)?;
        Ok(pair(jordan::decompose(call.session, &matrix)?))
    }),
    decomposing("SchurDecomposition")
        .typed(1, 1, schur)
        .options(&[(RealBlockDiagonalForm, "True")]),
    decomposing("SingularValueDecomposition").typed(1, 2, singular_value_decomposition),
    decomposing("SingularValueList")
        .typed(1, 2, singular_value_list)
        .options(&[(sym::Tolerance, "Automatic")]),
];

fn pair(factors: [Matrix; 2]) -> Expr {
    Expr::list(factors.map(Expr::from))
}

/// In the norm of the largest sum along a row.
fn condition_number(matrix: &Matrix) -> Attempt {
    let norm = |matrix: &Matrix| {
        let size = |entry: &Expr| {
            entry
                .as_number()
                .map_or(0.0, |z| z.to_f64().hypot(z.im().to_f64()))
        };
        (0..matrix.rows())
            .map(|row| matrix.row(row).iter().map(size).sum())
            .fold(0.0, f64::max)
    };
    let inverse = inverse(matrix, &Zeros::default())?;
    Ok(inverse.map_or_else(Expr::infinity, |inverse| {
        Expr::real(norm(&uniform(matrix)) * norm(&inverse))
    }))
}

fn lu(call: &mut Call) -> Attempt {
    let matrix = rectangular(call, 0)?;
    let factors = lower_upper(&matrix)?;
    if factors.is_singular && matrix.is_square() {
        call.warn("sing", &[matrix.clone().into()]);
    }
    let is_measured = matrix.is_square() && precision(&matrix) != Precision::Exact;
    let condition = if is_measured {
        condition_number(&matrix)?
    } else {
        Expr::ZERO
    };
    let order = Expr::list(factors.order.iter().map(|row| (row + 1).into()));
    Ok(Expr::list([factors.combined.into(), order, condition]))
}

fn cholesky(call: &mut Call) -> Attempt {
    let matrix = square(call)?;
    let is_numeric = matrix.entries().iter().all(numeric::is_numeric);
    let mut scaled = None;
    if !is_numeric || is_hermitian(call.session, &matrix, None)? {
        scaled = scaled_cholesky(call.session, &matrix)?;
    }
    let scaled = scaled.ok_or_else(|| Failure::message("posdef", [call.args[0].clone()]))?;
    let entry = |row, column| match scaled[(row, row)].sqrt() {
        root if row == column => root,
        root => &scaled[(row, column)] / root,
    };
    Ok(Matrix::from_fn(matrix.rows(), matrix.rows(), entry).into())
}

fn schur(call: &mut Call) -> Attempt {
    let matrix = square(call)?;
    if precision(&matrix) == Precision::Exact {
        return Err(Failure::message("schurf", [call.args[0].clone()]));
    }
    Ok(pair(unitary::schur(
        &matrix,
        call.option(RealBlockDiagonalForm)?,
    )?))
}

/// The indices that the optional second argument takes among `count`.
fn wanted(call: &Call, count: usize) -> Attempt<Vec<usize>> {
    match call.args.len() {
        1 => Ok((0..count).collect()),
        _ => call.read(1, "seqs", |spec| {
            Some(Span::parse_sequence(spec)?.indices(count)?.collect())
        }),
    }
}

fn singular_value_list(call: &mut Call) -> Attempt {
    let matrix = rectangular(call, 0)?;
    let tolerance = call.read_option(sym::Tolerance, |given| match given.is(sym::Automatic) {
        true => Some(100.0 * 10_f64.powf(-precision(&matrix).digits())),
        false => to_f64(given).filter(|&tolerance| tolerance >= 0.0),
    })?;
    let values = unitary::singular_values(call.session, &matrix)?;
    let floor = &values[0] * Expr::real(tolerance);
    let counts = |value: &Expr| match precision(&matrix) {
        Precision::Exact if tolerance == 0.0 => !value.is_zero(),
        _ => tolerance == 0.0 || numeric::compare(value, &floor).is_none_or(|order| order.is_gt()),
    };
    let taken = wanted(call, values.len())?
        .into_iter()
        .map(|index| values[index].clone());
    Ok(Expr::list(
        taken.filter(|value| call.args.len() == 2 || counts(value)),
    ))
}

fn singular_value_decomposition(call: &mut Call) -> Attempt {
    let matrix = rectangular(call, 0)?;
    let unitary::Singular {
        left,
        values,
        right,
    } = unitary::singular(call.session, &matrix)?;
    let all = |count: usize| (0..count).collect::<Vec<_>>();
    let (rows, columns) = match call.args.len() {
        1 => (all(matrix.rows()), all(matrix.columns())),
        _ => (wanted(call, values.len())?, wanted(call, values.len())?),
    };
    let zero = if precision(&matrix) == Precision::Machine {
        Expr::real(0.0)
    } else {
        Expr::ZERO
    };
    let diagonal = |row: usize, column: usize| {
        if row == column {
            &values[rows[row]]
        } else {
            &zero
        }
        .clone()
    };
    Ok(Expr::list([
        left.submatrix(&all(matrix.rows()), &rows).into(),
        Matrix::from_fn(rows.len(), columns.len(), diagonal).into(),
        right.submatrix(&all(matrix.columns()), &columns).into(),
    ]))
}
