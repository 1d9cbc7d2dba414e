//! Linear algebra on matrices of expressions.
//!
//! Each operation looks at the entries and picks a kernel: FLINT for rationals, floating point for
//! inexact numbers, and fraction-free elimination over polynomials for everything else.

pub(crate) mod builtins;
pub mod eigen;
mod factorise;
pub mod function;
mod inexact;
mod jordan;
mod least_squares;
pub mod product;
pub mod solve;
mod symbolic;
#[cfg(test)]
mod tests;
mod unitary;

use ferberite_core::eval::{Attempt, Eval, Session};
use ferberite_core::expr::Expr;
use ferberite_core::structure::array;
use ferberite_kernel::flint::matrix::RationalMatrix;

use crate::sym;

pub type Matrix = ferberite_kernel::matrix::Matrix<Expr>;

enum Entries {
    Rational(RationalMatrix),
    Inexact(inexact::Inexact),
    Symbolic,
}

fn classify(matrix: &Matrix) -> Entries {
    match matrix.convert(Expr::to_fmpq) {
        Some(rationals) => Entries::Rational(rationals),
        None => inexact::Inexact::of(matrix).map_or(Entries::Symbolic, Entries::Inexact),
    }
}

/// A list of equally long lists, with at least one entry and no list among its entries.
pub fn read(expr: &Expr) -> Option<Matrix> {
    match array::full_dimensions(expr)?[..] {
        [rows, columns] if columns > 0 => Some(Matrix::from_entries(
            rows,
            columns,
            expr.args().iter().flat_map(Expr::parts).collect(),
        )),
        _ => None,
    }
}

/// A basis of the vectors that the rows, which are equally long, all annihilate.
pub fn null_space(rows: &[Vec<Expr>]) -> Attempt<Vec<Vec<Expr>>> {
    let columns = rows.first().map_or(0, Vec::len);
    let matrix = Matrix::from_entries(rows.len(), columns, rows.concat());
    let basis = solve::null_space(&matrix, &solve::Zeros::default())?;
    Ok((0..basis.rows())
        .map(|row| basis.row(row).to_vec())
        .collect())
}

pub fn identity(size: usize) -> Matrix {
    Matrix::from_fn(size, size, |row, column| i64::from(row == column).into())
}

/// The conjugate transpose.
fn adjoint(session: &mut Session, matrix: &Matrix) -> Eval<Matrix> {
    matrix
        .transpose()
        .try_map(|entry| session.call(sym::Conjugate, [entry.clone()]))
}

fn is_triangular(matrix: &Matrix) -> bool {
    let is_upper = |matrix: &Matrix| {
        (0..matrix.rows()).all(|row| matrix.row(row)[..row].iter().all(Expr::is_zero))
    };
    is_upper(matrix) || is_upper(&matrix.transpose())
}

/// `matrix - value I`.
fn shifted(matrix: &Matrix, value: &Expr) -> Matrix {
    let mut shifted = matrix.clone();
    (0..matrix.rows()).for_each(|index| shifted[(index, index)] = &matrix[(index, index)] - value);
    shifted
}
