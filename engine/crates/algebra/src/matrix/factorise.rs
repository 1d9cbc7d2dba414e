//! Triangular factorisations, for entries of every kind.

use ferberite_core::arithmetic::numbers::is_any_zero;
use ferberite_core::decide::vanishes;
use ferberite_core::eval::{Attempt, Session};
use ferberite_core::expr::Expr;
use ferberite_core::numeric::{self, approximate, real_sign};
use ferberite_core::rational::together;
use ferberite_kernel::guard;
use ferberite_kernel::number::Precision;

use super::Matrix;
use crate::sym;

/// The precision of the least precise entry, if all are numeric, and otherwise exact.
pub fn precision(matrix: &Matrix) -> Precision {
    let precisions = matrix.entries().iter().map(numeric::precision);
    let lowest = precisions
        .filter(|precision| precision.digits() > 0.0)
        .reduce(Precision::min);
    lowest
        .filter(|_| matrix.entries().iter().all(numeric::is_numeric))
        .unwrap_or(Precision::Exact)
}

/// The matrix with all entries inexact, if it is numeric and one is.
pub fn uniform(matrix: &Matrix) -> Matrix {
    let precision = precision(matrix);
    matrix.map(|entry| match precision {
        Precision::Exact => entry.clone(),
        _ => approximate(entry, precision).map_or_else(|| entry.clone(), Expr::from),
    })
}

pub fn conjugate(session: &mut Session, value: &Expr) -> Attempt {
    Ok(match value.as_number() {
        Some(number) => number.conjugate().into(),
        None => session.call(sym::Conjugate, [value.clone()])?,
    })
}

/// The logarithm of the size of a number, for choosing pivots.
fn size(value: &Expr) -> f64 {
    value
        .as_number()
        .map_or(f64::NEG_INFINITY, |number| number.log10_abs())
}

pub struct LowerUpper {
    /// `L` below the diagonal, without its ones, and `U` on and above it.
    pub combined: Matrix,
    /// The rows of the matrix in the order that `L U` has them.
    pub order: Vec<usize>,
    pub is_singular: bool,
}

/// An inexact pivot is the largest of its column, and an exact one the first that is not zero.
pub fn lower_upper(matrix: &Matrix) -> Attempt<LowerUpper> {
    let (is_exact, matrix) = (precision(matrix) == Precision::Exact, uniform(matrix));
    let (height, width) = (matrix.rows(), matrix.columns());
    let mut rows: Vec<(usize, Vec<Expr>)> = (0..height)
        .map(|row| (row, matrix.row(row).to_vec()))
        .collect();
    let mut is_singular = false;
    for step in 0..height.min(width) {
        let mut best: Option<usize> = None;
        for row in step..height {
            let value = &rows[row].1[step];
            let is_better =
                best.is_none_or(|best| !is_exact && size(value) > size(&rows[best].1[step]));
            if is_better && !vanishes(value)? {
                best = Some(row);
            }
        }
        let Some(best) = best else {
            is_singular = true;
            continue;
        };
        rows.swap(step, best);
        let (above, below) = rows.split_at_mut(step + 1);
        let pivots = &above[step].1;
        for (_, row) in below {
            guard::poll()?;
            row[step] = together(&(&row[step] / &pivots[step]))?;
            for column in step + 1..width {
                row[column] = together(&(&row[column] - &row[step] * &pivots[column]))?;
            }
        }
    }
    let (order, rows): (_, Vec<_>) = rows.into_iter().unzip();
    Ok(LowerUpper {
        combined: Matrix::from_entries(height, width, rows.concat()),
        order,
        is_singular,
    })
}

/// The upper triangular factor of a Hermitian matrix, with each row times its diagonal entry, which keeps
/// roots out. `None` if a pivot is known not to be positive. Only the upper triangle is read.
pub fn scaled_cholesky(session: &mut Session, matrix: &Matrix) -> Attempt<Option<Matrix>> {
    let (mut work, size) = (uniform(matrix), matrix.rows());
    let zero = if precision(matrix) == Precision::Machine {
        Expr::real(0.0)
    } else {
        Expr::ZERO
    };
    for step in 0..size {
        let real = work[(step, step)]
            .as_number()
            .map(|pivot| pivot.re().into());
        work[(step, step)] = real.unwrap_or_else(|| work[(step, step)].clone());
        let pivot = work[(step, step)].clone();
        if real_sign(&pivot).is_some_and(|sign| sign.is_le()) || vanishes(&pivot)? {
            return Ok(None);
        }
        for row in step + 1..size {
            guard::poll()?;
            let factor = conjugate(session, &work[(step, row)])? / &pivot;
            for column in row..size {
                work[(row, column)] =
                    together(&(&work[(row, column)] - &factor * &work[(step, column)]))?;
            }
            work[(row, step)] = zero.clone();
        }
    }
    Ok(Some(work))
}

/// `left` is conjugated.
pub fn inner(session: &mut Session, left: &[Expr], right: &[Expr]) -> Attempt {
    let products = left
        .iter()
        .zip(right)
        .map(|(left, right)| Ok(conjugate(session, left)? * right));
    Ok(together(&products.sum::<Attempt>()?)?)
}

/// A vector of an orthogonal basis, with its squared length.
pub struct Direction {
    pub vector: Vec<Expr>,
    pub square: Expr,
}

impl Direction {
    pub fn unit(&self) -> impl Iterator<Item = Expr> {
        let length = self.square.sqrt();
        self.vector.iter().map(move |entry| entry / &length)
    }
}

/// Adds what is new in `vector` to an orthogonal basis. Gives its coordinates in the basis as it then is.
pub fn extend_basis(
    session: &mut Session,
    basis: &mut Vec<Direction>,
    vector: &[Expr],
) -> Attempt<Vec<Expr>> {
    let whole = inner(session, vector, vector)?;
    let precision = numeric::precision(&whole);
    let (mut vector, mut coordinates) = (vector.to_vec(), vec![Expr::ZERO; basis.len()]);
    // A second pass removes what rounding left of the first.
    for _ in 0..if precision == Precision::Machine {
        2
    } else {
        1
    } {
        for (direction, coordinate) in basis.iter().zip(&mut coordinates) {
            guard::poll()?;
            let share =
                together(&(inner(session, &direction.vector, &vector)? / &direction.square))?;
            for (entry, along) in vector.iter_mut().zip(&direction.vector) {
                *entry = together(&(&*entry - &share * along))?;
            }
            *coordinate = &*coordinate + share;
        }
    }
    let square = inner(session, &vector, &vector)?;
    let square = square
        .as_number()
        .map(|square| square.re().into())
        .unwrap_or(square.clone());
    let is_rounding =
        square.is_inexact_number() && size(&whole) - size(&square) > 2.0 * precision.digits() - 3.0;
    if basis.len() < vector.len() && !is_rounding && !is_any_zero(&square) && !vanishes(&square)? {
        basis.push(Direction { vector, square });
        coordinates.push(Expr::ONE);
    }
    Ok(coordinates)
}

/// `[q, r]`, each with as many rows as the rank, such that the conjugate transpose of `q` times `r` is the matrix.
pub fn orthogonal_triangular(session: &mut Session, matrix: &Matrix) -> Attempt<[Matrix; 2]> {
    let columns = uniform(matrix).transpose();
    let mut basis = Vec::new();
    let coordinates =
        (0..columns.rows()).map(|column| extend_basis(session, &mut basis, columns.row(column)));
    let coordinates = coordinates.collect::<Attempt<Vec<_>>>()?;
    let units = basis
        .iter()
        .flat_map(Direction::unit)
        .map(|entry| conjugate(session, &entry));
    let q = Matrix::from_entries(basis.len(), matrix.rows(), units.collect::<Attempt<_>>()?);
    let r = Matrix::from_fn(basis.len(), matrix.columns(), |row, column| {
        coordinates[column].get(row).unwrap_or(&Expr::ZERO) * basis[row].square.sqrt()
    });
    Ok([q, r])
}
