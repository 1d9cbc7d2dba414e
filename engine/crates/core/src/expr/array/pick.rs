//! Reading and writing chosen parts of a packed array.

use std::sync::Arc;

use smallvec::SmallVec;

use super::{Array, Entry};
use crate::expr::{Expr, Repr};
use crate::with_entries;

/// The indices taken on one level, from zero and within its length.
pub enum Pick {
    One(usize),
    /// At least one. The level stays in the result.
    Several(Vec<usize>),
}

type Dimensions = SmallVec<[usize; 4]>;

impl Array {
    /// The dimensions of what the picks select.
    pub fn picked_dimensions(&self, picks: &[Pick]) -> Dimensions {
        let kept = picks.iter().filter_map(|pick| match pick {
            Pick::One(_) => None,
            Pick::Several(indices) => Some(indices.len()),
        });
        kept.chain(self.dimensions[picks.len()..].iter().copied())
            .collect()
    }

    /// The parts named on the first levels.
    pub fn picked(&self, picks: &[Pick]) -> Expr {
        fn gather<T: Entry>(array: &Array, entries: &[T], picks: &[Pick]) -> Expr {
            let dimensions = array.picked_dimensions(picks);
            let mut picked = Vec::with_capacity(dimensions.iter().product());
            runs(
                &array.dimensions,
                picks,
                0,
                &mut |start, length| match length {
                    1 => picked.push(entries[start]),
                    _ => picked.extend_from_slice(&entries[start..start + length]),
                },
            );
            Array::new(&[picked.len()], picked).block(0, &dimensions)
        }
        if picks.iter().all(|pick| matches!(pick, Pick::One(_))) {
            let mut place = 0;
            runs(&self.dimensions, picks, 0, &mut |start, _| place = start);
            return self.block(place, &self.dimensions[picks.len()..]);
        }
        with_entries!(self, |entries| gather(self, entries, picks))
    }

    /// The array with each entry repeated to fill these dimensions, which begin with its own.
    pub fn spread(&self, dimensions: &[usize]) -> Self {
        let count = dimensions[self.rank()..].iter().product();
        with_entries!(self, |entries| {
            let repeated = entries.iter().flat_map(|&x| std::iter::repeat_n(x, count));
            Self::new(dimensions, repeated.collect())
        })
    }
}

/// Visits the start and length of each run of entries that the picks select, in order.
fn runs(dimensions: &[usize], picks: &[Pick], start: usize, visit: &mut impl FnMut(usize, usize)) {
    let Some((pick, inner)) = picks.split_first() else {
        return visit(start, dimensions.iter().product());
    };
    let stride: usize = dimensions[1..].iter().product();
    let indices = match pick {
        Pick::One(index) => std::slice::from_ref(index),
        Pick::Several(indices) => indices,
    };
    for index in indices {
        match inner {
            [] => visit(start + index * stride, stride),
            _ => runs(&dimensions[1..], inner, start + index * stride, visit),
        }
    }
}

impl Expr {
    /// Assigns to parts of a packed array in place. False, with nothing changed, where the tree must do it:
    /// the value is of another kind or shape, the program has needed the tree already, or a shared matrix
    /// would be copied whole where the tree copies one row.
    pub fn assign_packed(&mut self, picks: &[Pick], value: &Expr) -> bool {
        let (Repr::Packed(node), Some(array)) = (&self.0, self.as_array()) else {
            return false;
        };
        let is_shared = Arc::strong_count(node) > 1 || Arc::strong_count(&array.buffer) > 1;
        if node.has_tree() || is_shared && array.rank() > 1 {
            return false;
        }
        if value.is_number() && picks.len() == array.rank() {
            return i64::read(value).is_some_and(|x| self.scatter(picks, &[x]))
                || f64::read(value).is_some_and(|x| self.scatter(picks, &[x]))
                || <[f64; 2]>::read(value).is_some_and(|x| self.scatter(picks, &[x]));
        }
        match Array::of(value) {
            Some(source) if *source.dimensions() == *array.picked_dimensions(picks) => {
                with_entries!(source, |entries| self.scatter(picks, entries))
            }
            _ => false,
        }
    }

    /// Writes the values in turn, starting again when they run out.
    fn scatter<T: Entry>(&mut self, picks: &[Pick], values: &[T]) -> bool {
        let write = |array: &mut Array| {
            if Arc::get_mut(&mut array.buffer).is_none() {
                *array = Array::new(&array.dimensions, array.slice::<T>()?.to_vec());
            }
            let entries = T::within_mut(Arc::get_mut(&mut array.buffer)?)?;
            let mut values = values.iter().cycle();
            runs(
                &array.dimensions,
                picks,
                array.start,
                &mut |start, length| {
                    let slots = entries[start..start + length].iter_mut();
                    slots.zip(&mut values).for_each(|(slot, &x)| *slot = x);
                },
            );
            Some(())
        };
        self.update_packed(|array| (write(array), None))
            .flatten()
            .is_some()
    }
}
