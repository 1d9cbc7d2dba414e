//! Sorting and transposing packed arrays.

use rayon::slice::ParallelSliceMut;

use super::{Array, Entries, Entry};
use crate::expr::Expr;
use crate::with_entries;

/// All entries in increasing order, unless they are complex.
pub fn sorted(array: &Array) -> Option<Expr> {
    /// Orders doubles as integers, which compare faster. It is its own inverse.
    fn flip(bits: i64) -> i64 {
        bits ^ ((bits >> 63) & i64::MAX)
    }
    let in_order = |mut keys: Vec<i64>| {
        keys.par_sort_unstable();
        keys
    };
    match array.entries() {
        Entries::Integers(entries) => Some(Expr::vector(in_order(entries.to_vec()))),
        Entries::Reals(entries) => {
            let keys = in_order(entries.iter().map(|x| flip(x.to_bits() as i64)).collect());
            let reals = keys.into_iter().map(|key| f64::from_bits(flip(key) as u64));
            Some(Expr::vector(reals.collect()))
        }
        Entries::Complexes(_) => None,
    }
}

impl Array {
    /// With the first two levels exchanged, if there are two.
    pub fn transposed(&self) -> Option<Expr> {
        fn exchange<T: Entry>(entries: &[T], dimensions: &[usize]) -> Expr {
            // So many rows are read side by side, which keeps them in the cache.
            const BAND: usize = 32;
            let (columns, rows) = (dimensions[0], dimensions[1]);
            let run = entries.len() / (rows * columns);
            let mut moved = vec![T::default(); entries.len()];
            for band in (0..rows).step_by(BAND) {
                for column in 0..columns {
                    for row in band..rows.min(band + BAND) {
                        let (from, to) = (row * columns + column, column * rows + row);
                        (0..run).for_each(|k| moved[to * run + k] = entries[from * run + k]);
                    }
                }
            }
            Expr::array(dimensions, moved)
        }
        let mut dimensions = self.dimensions.clone();
        dimensions.get_mut(..2)?.reverse();
        Some(with_entries!(self, |entries| exchange(
            entries,
            &dimensions
        )))
    }
}
