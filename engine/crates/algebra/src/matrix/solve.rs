//! Determinants, and all that follows from the reduced row echelon form.

use ferberite_core::eval::Attempt;
use ferberite_core::expr::Expr;
use ferberite_core::polynomial::expand::expand_modulo;
use ferberite_core::structure::array::checked_size;
use ferberite_kernel::algebra::Outcome;
use ferberite_kernel::flint::matrix as flint;
use ferberite_kernel::flint::modular_mpoly::Prime;
use ferberite_kernel::matrix::Echelon;
use rug::Integer;

use super::{Entries, Matrix, classify, identity, symbolic};

/// What counts as zero in an elimination.
#[derive(Clone, Default)]
pub struct Zeros {
    /// Multiples of this.
    pub prime: Option<Prime>,
    /// Inexact pivots no larger than this times the largest entry. By default it follows from the precision.
    pub tolerance: Option<f64>,
}

pub fn determinant(matrix: &Matrix) -> Outcome<Expr> {
    if matrix.rows() == 0 {
        return Ok(Expr::ONE);
    }
    match classify(matrix) {
        Entries::Rational(rationals) => Ok(Expr::from(&flint::determinant(rationals)?)),
        Entries::Inexact(numbers) => Ok(numbers.determinant()?),
        Entries::Symbolic => symbolic::determinant(matrix),
    }
}

pub fn row_reduce(matrix: &Matrix, zeros: &Zeros) -> Attempt<Echelon<Expr>> {
    reduce(matrix, zeros, None)
}

fn reduce(matrix: &Matrix, zeros: &Zeros, unknowns: Option<usize>) -> Attempt<Echelon<Expr>> {
    if let Some(prime) = &zeros.prime {
        return match matrix.convert(|entry| Some(entry.as_integer()?.into_owned())) {
            Some(integers) => {
                Ok(flint::row_reduce_modulo(&integers, prime)?
                    .map(|entry| entry.to_integer().into()))
            }
            None => symbolic::row_reduce(matrix, Some(prime)),
        };
    }
    match classify(matrix) {
        Entries::Rational(rationals) => Ok(flint::row_reduce(rationals)?.map(|entry| entry.into())),
        Entries::Inexact(numbers) => Ok(numbers.row_reduce(zeros.tolerance, unknowns)?),
        Entries::Symbolic => symbolic::row_reduce(matrix, None),
    }
}

/// An `x` with `matrix . x == targets`, whose free unknowns are 0. `None` if there is none.
pub fn solve(matrix: &Matrix, targets: &Matrix, zeros: &Zeros) -> Attempt<Option<Matrix>> {
    let unknowns = matrix.columns();
    checked_size(&[unknowns, targets.columns()])?;
    let Echelon {
        matrix: reduced,
        pivots,
    } = reduce(&matrix.beside(targets), zeros, Some(unknowns))?;
    let value = |unknown, column| {
        pivots
            .binary_search(&unknown)
            .map_or(Expr::ZERO, |row| reduced[(row, unknowns + column)].clone())
    };
    Ok(pivots
        .iter()
        .all(|&pivot| pivot < unknowns)
        .then(|| Matrix::from_fn(unknowns, targets.columns(), value)))
}

/// `None` if the square matrix is singular.
pub fn inverse(matrix: &Matrix, zeros: &Zeros) -> Attempt<Option<Matrix>> {
    solve(matrix, &identity(matrix.rows()), zeros)
}

/// A basis as rows, one for each free unknown from the last to the first.
pub fn null_space(matrix: &Matrix, zeros: &Zeros) -> Attempt<Matrix> {
    let Echelon {
        matrix: reduced,
        pivots,
    } = row_reduce(matrix, zeros)?;
    let free: Vec<usize> = (0..matrix.columns())
        .rev()
        .filter(|column| pivots.binary_search(column).is_err())
        .collect();
    checked_size(&[free.len(), matrix.columns()])?;
    let basis = Matrix::from_fn(free.len(), matrix.columns(), |vector, column| match pivots
        .binary_search(&column)
    {
        Ok(row) => -&reduced[(row, free[vector])],
        Err(_) => i64::from(column == free[vector]).into(),
    });
    Ok(match (&zeros.prime, classify(matrix)) {
        (Some(prime), _) => basis.try_map(|entry| expand_modulo(entry, Some(prime.value())))?,
        (_, Entries::Inexact(numbers)) => numbers.orthonormal(&basis)?,
        (_, Entries::Rational(_)) => with_integer_rows(&basis),
        (_, Entries::Symbolic) => basis,
    })
}

fn with_integer_rows(rationals: &Matrix) -> Matrix {
    let common_denominator = |row| {
        let fractions = rationals.row(row).iter().filter_map(Expr::as_rational);
        Expr::from(fractions.fold(Integer::from(1), |common, fraction| {
            common.lcm(fraction.denom())
        }))
    };
    let scales: Vec<Expr> = (0..rationals.rows()).map(common_denominator).collect();
    Matrix::from_fn(rationals.rows(), rationals.columns(), |row, column| {
        &scales[row] * &rationals[(row, column)]
    })
}
