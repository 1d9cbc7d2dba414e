//! Gauss-Jordan elimination in floating point, with scaled partial pivoting.
//!
//! FLINT's ball matrices cannot decide a rank, and are far slower than machine arithmetic.

use rug::{Complex, Float};

use super::{Echelon, Matrix};
use crate::guard::{self, Halt};

pub trait Scalar: Clone {
    /// The binary logarithm of the magnitude; minus infinity for zero.
    fn size(&self) -> f64;
    fn clear(&mut self);
    fn divide(&mut self, divisor: &Self);
    fn subtract_product(&mut self, left: &Self, right: &Self);
}

impl Scalar for f64 {
    fn size(&self) -> f64 {
        self.abs().log2()
    }

    fn clear(&mut self) {
        *self = 0.0;
    }

    fn divide(&mut self, divisor: &Self) {
        *self /= divisor;
    }

    fn subtract_product(&mut self, left: &Self, right: &Self) {
        *self -= left * right;
    }
}

impl Scalar for Complex {
    fn size(&self) -> f64 {
        let (mantissa, exponent) =
            Float::with_val(f64::MANTISSA_DIGITS, self.abs_ref()).to_f64_exp();
        mantissa.log2() + f64::from(exponent)
    }

    fn clear(&mut self) {
        *self = Complex::new(self.prec());
    }

    fn divide(&mut self, divisor: &Self) {
        *self /= divisor;
    }

    fn subtract_product(&mut self, left: &Self, right: &Self) {
        *self -= left * right;
    }
}

/// When a pivot counts as zero. Each bound is the binary logarithm of a ratio.
#[derive(Clone, Copy)]
pub enum Negligible {
    /// Beside the largest entry of the matrix.
    BesideLargest(f64),
    /// Once every row and column is scaled to the same size. Rows are measured on their first `columns` entries.
    WhenBalanced { bound: f64, columns: usize },
}

pub struct Elimination<T> {
    pub echelon: Echelon<T>,
    /// The pivots as they were found. Up to sign, their product is the determinant.
    pub pivot_values: Vec<T>,
    pub odd_swaps: bool,
    /// How far the smallest pivot fell below its scale: an estimate of the accuracy lost.
    pub lost_bits: f64,
}

impl<T> Elimination<T> {
    pub fn map<U>(self, convert: impl Fn(&T) -> U) -> Elimination<U> {
        Elimination {
            pivot_values: self.pivot_values.iter().map(&convert).collect(),
            echelon: self.echelon.map(convert),
            odd_swaps: self.odd_swaps,
            lost_bits: self.lost_bits,
        }
    }
}

/// The largest size, or 0 if all entries are zero.
fn largest(sizes: impl Iterator<Item = f64>) -> f64 {
    sizes
        .filter(|size| size.is_finite())
        .reduce(f64::max)
        .unwrap_or(0.0)
}

/// The sizes by which rows and columns are measured.
fn scales(sizes: &Matrix<f64>, negligible: Negligible) -> (Vec<f64>, Vec<f64>) {
    let Negligible::WhenBalanced { columns, .. } = negligible else {
        return (
            vec![largest(sizes.entries().iter().copied()); sizes.rows],
            vec![0.0; sizes.columns],
        );
    };
    let rows: Vec<f64> = (0..sizes.rows)
        .map(|row| largest(sizes.row(row)[..columns].iter().copied()))
        .collect();
    let columns = (0..sizes.columns)
        .map(|column| {
            largest(
                sizes
                    .column(column)
                    .zip(&rows)
                    .map(|(size, scale)| size - scale),
            )
        })
        .collect();
    (rows, columns)
}

pub fn eliminate<T: Scalar>(
    mut matrix: Matrix<T>,
    negligible: Negligible,
) -> Result<Elimination<T>, Halt> {
    let (Negligible::BesideLargest(bound) | Negligible::WhenBalanced { bound, .. }) = negligible;
    let (mut row_scales, column_scales) = scales(&matrix.map(T::size), negligible);
    let (mut pivots, mut pivot_values) = (Vec::new(), Vec::new());
    let (mut odd_swaps, mut lost_bits) = (false, 0.0_f64);
    for (column, column_scale) in column_scales.into_iter().enumerate() {
        guard::poll()?;
        let top = pivots.len();
        let candidates = (top..matrix.rows).map(|row| {
            (
                row,
                matrix[(row, column)].size() - row_scales[row] - column_scale,
            )
        });
        let best = candidates
            .rev()
            .max_by(|left, right| left.1.total_cmp(&right.1));
        let Some((row, size)) = best.filter(|&(_, size)| size > bound) else {
            (top..matrix.rows).for_each(|row| matrix[(row, column)].clear());
            continue;
        };
        matrix.swap_rows(top, row);
        row_scales.swap(top, row);
        odd_swaps ^= top != row;
        lost_bits = lost_bits.max(-size);
        pivot_values.push(clear_column(&mut matrix, top, column));
        pivots.push(column);
    }
    Ok(Elimination {
        echelon: Echelon { matrix, pivots },
        pivot_values,
        odd_swaps,
        lost_bits,
    })
}

/// Makes the entry at (`top`, `column`) 1 and the rest of its column 0, and returns what it was.
fn clear_column<T: Scalar>(matrix: &mut Matrix<T>, top: usize, column: usize) -> T {
    let pivot = matrix[(top, column)].clone();
    matrix.row_mut(top)[column..]
        .iter_mut()
        .for_each(|entry| entry.divide(&pivot));
    let pivot_row = matrix.row(top)[column..].to_vec();
    for row in (0..matrix.rows).filter(|&row| row != top) {
        let factor = matrix[(row, column)].clone();
        for (entry, above) in matrix.row_mut(row)[column..].iter_mut().zip(&pivot_row) {
            entry.subtract_product(&factor, above);
        }
        matrix[(row, column)].clear();
    }
    pivot
}

/// The product of machine matrices, by rows so that the inner loop vectorises.
pub fn multiply(left: &Matrix<f64>, right: &Matrix<f64>) -> Result<Matrix<f64>, Halt> {
    let mut product = Matrix::from_fn(left.rows, right.columns, |_, _| 0.0);
    for row in 0..left.rows {
        guard::poll()?;
        for (inner, factor) in left.row(row).iter().enumerate() {
            for (sum, entry) in product.row_mut(row).iter_mut().zip(right.row(inner)) {
                *sum += factor * entry;
            }
        }
    }
    Ok(product)
}
