//! Matrices of rationals, and of integers modulo a prime.
//!
//! These calls cannot poll, so on all but small matrices they run where they can be abandoned.

use std::mem::MaybeUninit;

use flint3_sys as sys;
use rug::Integer;

use super::integer::{Fmpq, Fmpz};
use super::modular_mpoly::Prime;
use crate::guard::{self, Halt};
use crate::matrix::{Echelon, Matrix};

pub type RationalMatrix = Matrix<Fmpq>;

/// Borrows the entries as a FLINT matrix, which is valid while they stay where they are.
fn view(matrix: &RationalMatrix) -> sys::fmpq_mat_struct {
    raw(
        matrix.entries().as_ptr().cast_mut(),
        matrix.rows(),
        matrix.columns(),
    )
}

fn raw(entries: *mut Fmpq, rows: usize, columns: usize) -> sys::fmpq_mat_struct {
    sys::fmpq_mat_struct {
        entries: entries.cast(),
        r: rows as i64,
        c: columns as i64,
        stride: columns as i64,
    }
}

/// The matrix that `write` leaves in a zero matrix. It must change the entries in place.
fn compute(
    rows: usize,
    columns: usize,
    write: impl FnOnce(*mut sys::fmpq_mat_struct),
) -> RationalMatrix {
    let mut entries = vec![Fmpq::default(); rows * columns];
    write(&mut raw(entries.as_mut_ptr(), rows, columns));
    Matrix::from_entries(rows, columns, entries)
}

fn total_bits(matrix: &RationalMatrix) -> u64 {
    matrix.entries().iter().map(|entry| entry.bits() + 8).sum()
}

fn largest_bits(matrix: &RationalMatrix) -> u64 {
    matrix.entries().iter().map(Fmpq::bits).max().unwrap_or(0)
}

pub(super) fn run<T: Send + 'static>(
    input_bits: u64,
    work: impl FnOnce() -> T + Send + 'static,
) -> Result<T, Halt> {
    const QUICK_BITS: u64 = 20_000;
    if input_bits <= QUICK_BITS {
        Ok(work())
    } else {
        guard::abandonable(work)
    }
}

/// As [`run`], for work that calls FLINT and changes only its result.
fn run_cancellably<T: Send + 'static>(
    input_bits: u64,
    work: impl Fn() -> T + Send + 'static,
) -> Result<T, Halt> {
    // SAFETY: by the condition on `work`.
    run(input_bits, move || unsafe {
        guard::heap::cancellable(&work)
    })
}

/// Asks the guard for room for `count` minors, each of about the size of a row.
fn reserve_minors(matrix: &RationalMatrix, count: usize) -> Result<u64, Halt> {
    let bits = total_bits(matrix);
    let minor_bits = bits / matrix.rows().max(matrix.columns()).max(1) as u64;
    guard::check_bits(minor_bits)?;
    guard::reserve((minor_bits / 8).saturating_mul(count as u64))?;
    Ok(bits)
}

pub fn determinant(matrix: RationalMatrix) -> Result<Fmpq, Halt> {
    assert!(matrix.is_square());
    run_cancellably(reserve_minors(&matrix, matrix.rows())?, move || {
        let mut determinant = Fmpq::default();
        // SAFETY: the matrix is square, and outlives its view.
        unsafe { sys::fmpq_mat_det(determinant.as_mut_ptr(), &view(&matrix)) };
        determinant
    })
}

pub fn multiply(left: RationalMatrix, right: RationalMatrix) -> Result<RationalMatrix, Halt> {
    assert_eq!(left.columns(), right.rows());
    let entry_bits = largest_bits(&left) + largest_bits(&right);
    guard::check_bits(entry_bits)?;
    guard::reserve((entry_bits / 8 + 16).saturating_mul((left.rows() * right.columns()) as u64))?;
    run_cancellably(total_bits(&left) + total_bits(&right), move || {
        // SAFETY: the dimensions agree, and the product aliases neither factor.
        compute(left.rows(), right.columns(), |product| unsafe {
            sys::fmpq_mat_mul(product, &view(&left), &view(&right))
        })
    })
}

pub fn row_reduce(matrix: RationalMatrix) -> Result<Echelon<Fmpq>, Halt> {
    let free_entries = matrix.rows() * matrix.columns().saturating_sub(matrix.rows()).max(1);
    run_cancellably(reserve_minors(&matrix, free_entries)?, move || {
        let reduced = compute(matrix.rows(), matrix.columns(), |reduced| {
            // SAFETY: both matrices have the same dimensions.
            unsafe { sys::fmpq_mat_rref(reduced, &view(&matrix)) };
        });
        with_pivots(reduced, Fmpq::numerator)
    })
}

fn with_pivots<T>(matrix: Matrix<T>, integer: impl Fn(&T) -> &Fmpz) -> Echelon<T> {
    let leading = |row| {
        matrix
            .row(row)
            .iter()
            .position(|entry| integer(entry).bits() != 0)
    };
    Echelon {
        pivots: (0..matrix.rows()).map_while(leading).collect(),
        matrix,
    }
}

/// The coefficients of `det(x I - matrix)`, from the constant term up.
pub fn characteristic_polynomial(matrix: RationalMatrix) -> Result<Vec<Fmpq>, Halt> {
    assert!(matrix.is_square());
    run_cancellably(reserve_minors(&matrix, matrix.rows())?, move || {
        let mut coefficients = vec![Fmpq::default(); matrix.rows() + 1];
        let mut polynomial = MaybeUninit::uninit();
        let polynomial = polynomial.as_mut_ptr();
        // SAFETY: the matrix is square, and the polynomial is initialised before use and cleared after.
        unsafe {
            sys::fmpq_poly_init(polynomial);
            sys::fmpq_mat_charpoly(polynomial, &view(&matrix));
            for (degree, coefficient) in (0..).zip(&mut coefficients) {
                sys::fmpq_poly_get_coeff_fmpq(coefficient.as_mut_ptr(), polynomial, degree);
            }
            sys::fmpq_poly_clear(polynomial);
        }
        coefficients
    })
}

pub fn row_reduce_modulo(matrix: &Matrix<Integer>, prime: &Prime) -> Result<Echelon<Fmpz>, Halt> {
    let (rows, columns) = (matrix.rows(), matrix.columns());
    let residues = matrix.map(|entry| Fmpz::from(&Integer::from(entry.modulo_ref(prime.value()))));
    let modulus = Fmpz::from(prime.value());
    run_cancellably(modulus.bits().max(8) * (rows * columns) as u64, move || {
        let (mut context, mut work) = (MaybeUninit::uninit(), MaybeUninit::uninit());
        let (context, work) = (context.as_mut_ptr(), work.as_mut_ptr());
        // SAFETY: the modulus is prime, every index is in range, and both structures are initialised before
        // use and cleared after.
        unsafe {
            sys::fmpz_mod_ctx_init(context, modulus.as_ptr());
            sys::fmpz_mat_init(work, rows as i64, columns as i64);
            let entry =
                |row: usize, column: usize| sys::fmpz_mat_entry(work, row as i64, column as i64);
            for (place, residue) in residues.entries().iter().enumerate() {
                sys::fmpz_set(entry(place / columns, place % columns), residue.as_ptr());
            }
            sys::fmpz_mod_mat_rref(work, work, context);
            let reduced = Matrix::from_fn(rows, columns, |row, column| {
                Fmpz::borrow(entry(row, column)).clone()
            });
            sys::fmpz_mat_clear(work);
            sys::fmpz_mod_ctx_clear(context);
            with_pivots(reduced, |entry| entry)
        }
    })
}
