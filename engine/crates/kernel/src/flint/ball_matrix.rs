//! Eigenvalues and exponentials of floating-point matrices, on FLINT's `acb_mat`.

use std::mem::MaybeUninit;
use std::ptr::{null, null_mut};

use flint3_sys as sys;

use super::ball::Ball;
use crate::guard::{self, Halt};
use crate::matrix::Matrix;

struct BallMatrix(sys::acb_mat_struct);

impl BallMatrix {
    fn zero(rows: usize, columns: usize) -> Self {
        let mut raw = MaybeUninit::uninit();
        // SAFETY: the call initialises the structure.
        Self(unsafe {
            sys::acb_mat_init(raw.as_mut_ptr(), rows as i64, columns as i64);
            raw.assume_init()
        })
    }

    fn square(matrix: &Matrix<Ball>) -> Self {
        assert!(matrix.is_square());
        let copy = Self::zero(matrix.rows(), matrix.columns());
        for (place, ball) in matrix.entries().iter().enumerate() {
            // SAFETY: a fresh matrix has its entries in one row-major block.
            unsafe { sys::acb_set(copy.0.entries.add(place), ball.as_ptr()) };
        }
        copy
    }

    fn balls(&self, bits: u32) -> Matrix<Ball> {
        Matrix::from_fn(self.0.r as usize, self.0.c as usize, |row, column| {
            // SAFETY: the indices are in range, and the target is initialised.
            Ball::compute(bits, |ball, _| unsafe {
                sys::acb_set(
                    ball,
                    self.0.entries.add(row * self.0.stride as usize + column),
                )
            })
        })
    }
}

impl Drop for BallMatrix {
    fn drop(&mut self) {
        // SAFETY: the matrix is initialised and never used again.
        unsafe { sys::acb_mat_clear(&mut self.0) };
    }
}

fn reserve(matrix: &Matrix<Ball>, bits: u32) -> Result<(), Halt> {
    const WORKING_COPIES: u64 = 8;
    let entry_bytes = size_of::<sys::acb_struct>() as u64 + u64::from(bits) / 4;
    guard::reserve(WORKING_COPIES * entry_bytes * matrix.entries().len() as u64)
}

pub struct Eigensystem {
    /// One row.
    pub values: Matrix<Ball>,
    /// A column for each value, if they were asked for.
    pub vectors: Option<Matrix<Ball>>,
}

fn run<T: Send + 'static>(work: impl Fn() -> T + Send + 'static) -> Result<T, Halt> {
    // SAFETY: the work in this file calls FLINT, and changes only its result.
    guard::abandonable(move || unsafe { guard::heap::cancellable(&work) })
}

/// Approximations by the QR algorithm, with no error bounds. `None` if it does not converge.
pub fn eigensystem(
    matrix: Matrix<Ball>,
    with_vectors: bool,
    bits: u32,
) -> Result<Option<Eigensystem>, Halt> {
    reserve(&matrix, bits)?;
    run(move || {
        let (size, input) = (matrix.rows(), BallMatrix::square(&matrix));
        let values = BallMatrix::zero(1, size);
        let mut vectors = with_vectors.then(|| BallMatrix::zero(size, size));
        let right = vectors
            .as_mut()
            .map_or(null_mut(), |vectors| &raw mut vectors.0);
        // SAFETY: the input is square, the outputs have its size, and the null arguments are optional.
        let converged = unsafe {
            sys::acb_mat_approx_eig_qr(
                values.0.entries,
                null_mut(),
                right,
                &input.0,
                null(),
                0,
                bits.into(),
            )
        };
        (converged != 0).then(|| Eigensystem {
            values: values.balls(bits),
            vectors: vectors.map(|vectors| vectors.balls(bits)),
        })
    })
}

pub fn exponential(matrix: Matrix<Ball>, bits: u32) -> Result<Matrix<Ball>, Halt> {
    reserve(&matrix, bits)?;
    run(move || {
        let input = BallMatrix::square(&matrix);
        let mut result = BallMatrix::zero(matrix.rows(), matrix.columns());
        // SAFETY: both matrices are square and of one size.
        unsafe { sys::acb_mat_exp(&mut result.0, &input.0, bits.into()) };
        result.balls(bits)
    })
}
