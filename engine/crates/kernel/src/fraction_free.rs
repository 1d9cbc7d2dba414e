//! Determinants and elimination for matrices of polynomials, without fractions.
//!
//! In Bareiss's elimination every entry is at all times a minor of the input. So each division is exact,
//! and the result stays true when the variables later take values at which no pivot vanishes.

use rustc_hash::FxHashMap;

use crate::flint::integer::Fmpq;
use crate::flint::mpoly::Polynomial;
use crate::guard::Halt;
use crate::matrix::{Echelon, Matrix};

/// The elimination of a matrix with at least one entry.
struct Bareiss {
    matrix: Matrix<Polynomial>,
    previous_pivot: Polynomial,
    odd_swaps: bool,
}

impl Bareiss {
    fn new(matrix: Matrix<Polynomial>) -> Self {
        let previous_pivot = one_like(&matrix[(0, 0)]);
        Self {
            matrix,
            previous_pivot,
            odd_swaps: false,
        }
    }

    /// Brings the shortest entry of a column that does not vanish up to the row `top`. False if there is none.
    fn raise_pivot<E>(
        &mut self,
        top: usize,
        column: usize,
        vanishes: &mut impl FnMut(&Polynomial) -> Result<bool, E>,
    ) -> Result<bool, E> {
        let mut rows: Vec<usize> = (top..self.matrix.rows())
            .filter(|&row| !self.matrix[(row, column)].is_zero())
            .collect();
        rows.sort_by_key(|&row| self.matrix[(row, column)].len());
        for row in rows {
            if !vanishes(&self.matrix[(row, column)])? {
                self.matrix.swap_rows(top, row);
                self.odd_swaps ^= top != row;
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn clear_column(
        &mut self,
        top: usize,
        column: usize,
        rows: impl Iterator<Item = usize>,
    ) -> Result<(), Halt> {
        let pivot_row = self.matrix.row(top).to_vec();
        let pivot = &pivot_row[column];
        for row in rows {
            let factor = self.matrix[(row, column)].clone();
            for (entry, above) in self.matrix.row_mut(row).iter_mut().zip(&pivot_row) {
                if !(entry.is_zero() && above.is_zero()) {
                    let multiple = entry.mul(pivot)?.sub(&factor.mul(above)?);
                    *entry = multiple
                        .exact_quotient(&self.previous_pivot)?
                        .expect("a minor is a polynomial");
                }
            }
        }
        self.previous_pivot = pivot.clone();
        Ok(())
    }
}

fn one_like(polynomial: &Polynomial) -> Polynomial {
    Polynomial::constant(polynomial.variables(), &Fmpq::from(1))
}

/// The reduced echelon form times a common denominator, and that denominator.
/// `vanishes` tells which non-zero polynomials stand for zero, and so cannot be pivots.
pub fn row_reduce<E: From<Halt>>(
    matrix: Matrix<Polynomial>,
    mut vanishes: impl FnMut(&Polynomial) -> Result<bool, E>,
) -> Result<(Echelon<Polynomial>, Polynomial), E> {
    let (rows, columns) = (matrix.rows(), matrix.columns());
    let mut bareiss = Bareiss::new(matrix);
    let mut pivots = Vec::new();
    for column in 0..columns {
        let top = pivots.len();
        if bareiss.raise_pivot(top, column, &mut vanishes)? {
            bareiss.clear_column(top, column, (0..rows).filter(|&row| row != top))?;
            pivots.push(column);
        }
    }
    // With this sign the denominator of an invertible matrix is its determinant.
    let signed = |entry: &Polynomial| {
        if bareiss.odd_swaps {
            entry.neg()
        } else {
            entry.clone()
        }
    };
    let matrix = Matrix::from_fn(rows, columns, |row, column| match pivots.get(row) {
        Some(&pivot) if column >= pivot => signed(&bareiss.matrix[(row, column)]),
        _ => bareiss.previous_pivot.zero_like(),
    });
    Ok((Echelon { matrix, pivots }, signed(&bareiss.previous_pivot)))
}

/// The determinant of a square matrix with at least one entry.
pub fn determinant(matrix: Matrix<Polynomial>) -> Result<Polynomial, Halt> {
    if minors_are_cheaper(&matrix) {
        determinant_by_minors(&matrix)
    } else {
        determinant_by_elimination(matrix)
    }
}

/// With many variables, the products that elimination divides are far larger than the minors themselves.
fn minors_are_cheaper(matrix: &Matrix<Polynomial>) -> bool {
    const MAX_SIZE: usize = 20;
    matrix.rows() <= MAX_SIZE && 2 * matrix[(0, 0)].variables() >= matrix.rows()
}

fn determinant_by_elimination(matrix: Matrix<Polynomial>) -> Result<Polynomial, Halt> {
    let size = matrix.rows();
    let mut bareiss = Bareiss::new(matrix);
    for top in 0..size {
        if !bareiss.raise_pivot(top, top, &mut |_| Ok::<_, Halt>(false))? {
            return Ok(bareiss.previous_pivot.zero_like());
        }
        bareiss.clear_column(top, top, top + 1..size)?;
    }
    Ok(if bareiss.odd_swaps {
        bareiss.previous_pivot.neg()
    } else {
        bareiss.previous_pivot
    })
}

/// Laplace's expansion, row by row, with each minor stored under the set of its columns.
fn determinant_by_minors(matrix: &Matrix<Polynomial>) -> Result<Polynomial, Halt> {
    let zero = matrix[(0, 0)].zero_like();
    let mut minors = FxHashMap::from_iter([(0_u32, one_like(&zero))]);
    for row in 0..matrix.rows() {
        let mut larger: FxHashMap<u32, Polynomial> = FxHashMap::default();
        for (used, minor) in minors {
            for (column, entry) in matrix.row(row).iter().enumerate() {
                if used & 1 << column == 0 && !entry.is_zero() {
                    let term = minor.mul(entry)?;
                    let sum = larger
                        .entry(used | 1 << column)
                        .or_insert_with(|| zero.clone());
                    *sum = if (used >> column).count_ones() % 2 == 0 {
                        sum.add(&term)
                    } else {
                        sum.sub(&term)
                    };
                }
            }
        }
        minors = larger;
    }
    Ok(minors.into_values().next().unwrap_or(zero))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_three_determinants_agree() {
        let mut random = fastrand::Rng::with_seed(7);
        for size in (1..=5).cycle().take(40) {
            let matrix = Matrix::from_fn(size, size, |_, _| {
                let term =
                    Polynomial::variable(3, random.usize(..3)).scale(&random.i64(-1..=1).into());
                term.add(&Polynomial::constant(3, &random.i64(0..=1).into()))
            });
            let expected = determinant_by_minors(&matrix).unwrap();
            assert_eq!(
                determinant_by_elimination(matrix.clone()).unwrap(),
                expected
            );
            let (echelon, denominator) = row_reduce(matrix, |_| Ok::<_, Halt>(false)).unwrap();
            assert_eq!(echelon.pivots.len() < size, expected.is_zero());
            assert!(expected.is_zero() || denominator == expected);
        }
    }
}
