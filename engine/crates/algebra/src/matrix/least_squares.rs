//! The pseudoinverse, and the solutions of least squares.
//!
//! Let the columns of `c` and of `r` span those of `m` and of its conjugate transpose `m'`. The pseudoinverse
//! is then `r (c' m r)^-1 c'`. For inexact numbers both are orthonormal, so the condition of `m` is not squared.

use ferberite_core::eval::{Attempt, Failure, Session};
use ferberite_core::expr::Expr;

use super::product::multiply;
use super::solve::{Zeros, row_reduce, solve};
use super::{Entries, Matrix, adjoint, classify, identity};
use crate::forms;

/// The pseudoinverse, times `targets` if there are any.
pub fn pseudo_solve(
    session: &mut Session,
    matrix: &Matrix,
    targets: Option<&Matrix>,
) -> Attempt<Matrix> {
    let applied = |left: Matrix| targets.map_or(Ok(left.clone()), |it| multiply(&left, it));
    let echelon = row_reduce(matrix, &Zeros::default())?;
    let (rank, first) = (echelon.pivots.len(), |count| (0..count).collect::<Vec<_>>());
    if rank == 0 {
        return Ok(applied(matrix.transpose())?);
    }
    let entries = classify(matrix);
    let basis = |rows: Matrix| match &entries {
        _ if rows.is_square() => Ok(identity(rank)),
        Entries::Inexact(numbers) => numbers.orthonormal(&rows),
        _ => Ok(rows),
    };
    let numbers = match &entries {
        Entries::Inexact(numbers) => &numbers.matrix(),
        _ => matrix,
    };
    let left = basis(adjoint(
        session,
        &numbers.submatrix(&first(matrix.rows()), &echelon.pivots),
    )?)?;
    let right = adjoint(
        session,
        &basis(
            echelon
                .matrix
                .submatrix(&first(rank), &first(matrix.columns())),
        )?,
    )?;
    let core = multiply(&multiply(&left, numbers)?, &right)?;
    let regular = Zeros {
        tolerance: Some(0.0),
        prime: None,
    };
    let solved = solve(&core, &applied(left)?, &regular)?.ok_or(Failure::Unknown)?;
    Ok(multiply(&right, &solved)?.try_map(|entry: &Expr| forms::together(session, entry))?)
}
