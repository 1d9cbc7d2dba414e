//! Dense matrices, and elimination for the entries that FLINT has no matrices of.

pub mod floating;

use std::ops::{Index, IndexMut};

/// Entries in row-major order.
#[derive(Clone, Debug, PartialEq)]
pub struct Matrix<T> {
    rows: usize,
    columns: usize,
    entries: Vec<T>,
}

/// A matrix in reduced row echelon form.
pub struct Echelon<T> {
    pub matrix: Matrix<T>,
    /// The column of the leading entry of each row that has one.
    pub pivots: Vec<usize>,
}

impl<T> Echelon<T> {
    pub fn map<U>(self, convert: impl FnMut(&T) -> U) -> Echelon<U> {
        Echelon {
            matrix: self.matrix.map(convert),
            pivots: self.pivots,
        }
    }
}

impl<T> Matrix<T> {
    pub fn from_fn(rows: usize, columns: usize, mut entry: impl FnMut(usize, usize) -> T) -> Self {
        let entries = (0..rows * columns)
            .map(|place| entry(place / columns, place % columns))
            .collect();
        Self {
            rows,
            columns,
            entries,
        }
    }

    pub fn from_entries(rows: usize, columns: usize, entries: Vec<T>) -> Self {
        assert_eq!(rows * columns, entries.len());
        Self {
            rows,
            columns,
            entries,
        }
    }

    pub fn rows(&self) -> usize {
        self.rows
    }

    pub fn columns(&self) -> usize {
        self.columns
    }

    pub fn is_square(&self) -> bool {
        self.rows == self.columns
    }

    pub fn entries(&self) -> &[T] {
        &self.entries
    }

    pub fn row(&self, row: usize) -> &[T] {
        &self.entries[row * self.columns..][..self.columns]
    }

    pub fn column(&self, column: usize) -> impl Iterator<Item = &T> {
        (0..self.rows).map(move |row| &self[(row, column)])
    }

    pub fn map<U>(&self, convert: impl FnMut(&T) -> U) -> Matrix<U> {
        Matrix::from_entries(
            self.rows,
            self.columns,
            self.entries.iter().map(convert).collect(),
        )
    }

    pub fn try_map<U, E>(&self, convert: impl FnMut(&T) -> Result<U, E>) -> Result<Matrix<U>, E> {
        let entries = self.entries.iter().map(convert).collect::<Result<_, _>>()?;
        Ok(Matrix::from_entries(self.rows, self.columns, entries))
    }

    /// `None` if an entry does not convert.
    pub fn convert<U>(&self, mut convert: impl FnMut(&T) -> Option<U>) -> Option<Matrix<U>> {
        self.try_map(|entry| convert(entry).ok_or(())).ok()
    }

    pub(crate) fn swap_rows(&mut self, first: usize, second: usize) {
        for column in 0..self.columns {
            self.entries.swap(
                first * self.columns + column,
                second * self.columns + column,
            );
        }
    }

    pub(crate) fn row_mut(&mut self, row: usize) -> &mut [T] {
        &mut self.entries[row * self.columns..][..self.columns]
    }
}

impl<T: Clone> Matrix<T> {
    pub fn transpose(&self) -> Self {
        Self::from_fn(self.columns, self.rows, |row, column| {
            self[(column, row)].clone()
        })
    }

    /// This matrix with the columns of another, of the same height, on its right.
    pub fn beside(&self, right: &Self) -> Self {
        let entries = (0..self.rows).flat_map(|row| self.row(row).iter().chain(right.row(row)));
        Self::from_entries(
            self.rows,
            self.columns + right.columns,
            entries.cloned().collect(),
        )
    }

    pub fn submatrix(&self, rows: &[usize], columns: &[usize]) -> Self {
        Self::from_fn(rows.len(), columns.len(), |row, column| {
            self[(rows[row], columns[column])].clone()
        })
    }
}

impl<T> Index<(usize, usize)> for Matrix<T> {
    type Output = T;

    fn index(&self, (row, column): (usize, usize)) -> &T {
        &self.row(row)[column]
    }
}

impl<T> IndexMut<(usize, usize)> for Matrix<T> {
    fn index_mut(&mut self, (row, column): (usize, usize)) -> &mut T {
        &mut self.row_mut(row)[column]
    }
}
