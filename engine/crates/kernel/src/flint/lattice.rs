//! Integer matrices: reduced bases of lattices, and the normal forms of Hermite and Smith.

use std::mem::MaybeUninit;

use flint3_sys as sys;
use rug::Integer;

use super::integer::Fmpz;
use super::matrix::run;
use crate::guard::{self, Halt};
use crate::matrix::Matrix;

/// Entries that FLINT may change in place.
struct Work {
    entries: Vec<Fmpz>,
    rows: usize,
    columns: usize,
}

impl Work {
    fn of(matrix: &Matrix<Integer>) -> Self {
        Self {
            entries: matrix.entries().iter().map(Fmpz::from).collect(),
            rows: matrix.rows(),
            columns: matrix.columns(),
        }
    }

    fn zeros(rows: usize, columns: usize) -> Self {
        Self {
            entries: vec![Fmpz::from(0); rows * columns],
            rows,
            columns,
        }
    }

    /// Runs `change` on matrices of FLINT's own, whose storage it may exchange, and keeps what it leaves.
    fn lend<const N: usize>(
        mut works: [Self; N],
        change: impl FnOnce([*mut sys::fmpz_mat_struct; N]),
    ) -> [Matrix<Integer>; N] {
        let mut owned = [const { MaybeUninit::<sys::fmpz_mat_struct>::uninit() }; N];
        let pointers = owned.each_mut().map(MaybeUninit::as_mut_ptr);
        // SAFETY: each matrix is initialised before use and cleared after, and every index is in range.
        unsafe {
            let entry = |matrix, row: usize, column: usize| {
                sys::fmpz_mat_entry(matrix, row as i64, column as i64)
            };
            for (work, &matrix) in works.iter_mut().zip(&pointers) {
                sys::fmpz_mat_init(matrix, work.rows as i64, work.columns as i64);
                for (place, value) in work.entries.drain(..).enumerate() {
                    sys::fmpz_set(
                        entry(matrix, place / work.columns, place % work.columns),
                        value.as_ptr(),
                    );
                }
            }
            change(pointers);
            std::array::from_fn(|index| {
                let (work, matrix) = (&works[index], pointers[index]);
                let read = |row, column| Fmpz::borrow(entry(matrix, row, column)).to_integer();
                let result = Matrix::from_fn(work.rows, work.columns, read);
                sys::fmpz_mat_clear(matrix);
                result
            })
        }
    }
}

/// The size in bits, if there is room for square transforms whose entries are like minors.
fn checked_bits(matrix: &Matrix<Integer>) -> Result<u64, Halt> {
    assert!(!matrix.entries().is_empty());
    let size = |entry: &Integer| u64::from(entry.significant_bits()) + 8;
    let bits: u64 = matrix.entries().iter().map(size).sum();
    let side = matrix.rows().max(matrix.columns()) as u64;
    guard::reserve((bits / side / 8 + 16).saturating_mul(side * side))?;
    // These algorithms cost far more than an elimination of the same size.
    Ok(bits * side)
}

/// An LLL-reduced basis of the lattice of the rows, which must be independent.
pub fn reduce(basis: &Matrix<Integer>) -> Result<Matrix<Integer>, Halt> {
    let work = Work::of(basis);
    run(checked_bits(basis)?, move || {
        let [reduced] = Work::lend([work], |[basis]| {
            let mut context = MaybeUninit::uninit();
            // SAFETY: the context is initialised before use, and no transform is asked for.
            unsafe {
                sys::fmpz_lll_context_init_default(context.as_mut_ptr());
                sys::fmpz_lll(basis, std::ptr::null_mut(), context.as_ptr());
            }
        });
        reduced
    })
}

/// `[u, h]` with `u` unimodular and `u matrix = h` in Hermite normal form.
pub fn hermite(matrix: &Matrix<Integer>) -> Result<[Matrix<Integer>; 2], Halt> {
    let (rows, columns, bits) = (matrix.rows(), matrix.columns(), checked_bits(matrix)?);
    let works = [
        Work::zeros(rows, rows),
        Work::zeros(rows, columns),
        Work::of(matrix),
    ];
    run(bits, move || {
        // SAFETY: the dimensions are those that FLINT asks for.
        let [u, h, _] = Work::lend(works, |[u, h, a]| unsafe {
            sys::fmpz_mat_hnf_transform(h, u, a)
        });
        [u, h]
    })
}

/// `[u, s, v]` with `u` and `v` unimodular and `u matrix v = s` in Smith normal form.
pub fn smith(matrix: &Matrix<Integer>) -> Result<[Matrix<Integer>; 3], Halt> {
    let (rows, columns, bits) = (matrix.rows(), matrix.columns(), checked_bits(matrix)?);
    let works = [
        Work::zeros(rows, rows),
        Work::zeros(rows, columns),
        Work::zeros(columns, columns),
        Work::of(matrix),
    ];
    run(bits, move || {
        // SAFETY: the dimensions are those that FLINT asks for.
        let [u, s, v, _] = Work::lend(works, |[u, s, v, a]| unsafe {
            sys::fmpz_mat_snf_transform(s, u, v, a)
        });
        [u, s, v]
    })
}
