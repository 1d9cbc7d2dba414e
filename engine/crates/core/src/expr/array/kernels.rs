//! Loops over the entries of arrays, in a form that the compiler turns into vector instructions.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use rayon::prelude::*;

use super::{Array, Entry};

/// A chunk stays in the cache between being made and being checked.
const CHUNK: usize = 1 << 12;
const WORTH_THREADS: usize = 1 << 16;

/// One operand of a loop.
#[derive(Clone, Copy)]
pub enum Lane<'a, T> {
    Same(T),
    Each(&'a [T]),
}

/// `fill` gets the place of a chunk's first entry, and says whether it could fill it.
fn filled<T: Entry>(
    dimensions: &[usize],
    fill: &(dyn Fn(usize, &mut [T]) -> bool + Sync),
) -> Option<Array> {
    let mut entries = vec![T::default(); dimensions.iter().product()];
    let failed = AtomicBool::new(false);
    let run = |(index, chunk): (usize, &mut [T])| {
        if !(failed.load(Relaxed) || fill(index * CHUNK, chunk) && T::settle(chunk)) {
            failed.store(true, Relaxed);
        }
    };
    if entries.len() < WORTH_THREADS {
        entries.chunks_mut(CHUNK).enumerate().for_each(run);
    } else {
        entries.par_chunks_mut(CHUNK).enumerate().for_each(run);
    }
    (!failed.into_inner()).then(|| Array::new(dimensions, entries))
}

#[inline]
fn store<T>(chunk: &mut [T], outcomes: impl Iterator<Item = (T, bool)>) -> bool {
    let mut all_hold = true;
    for (slot, (value, holds)) in chunk.iter_mut().zip(outcomes) {
        *slot = value;
        all_hold &= holds;
    }
    all_hold
}

/// The array of a function's values. With each, the function says whether it holds.
/// `None` if one does not, or is not finite.
pub fn map<S: Entry, T: Entry>(
    dimensions: &[usize],
    entries: &[S],
    function: impl Fn(S) -> (T, bool) + Sync,
) -> Option<Array> {
    filled(dimensions, &|start, chunk| {
        store(chunk, entries[start..].iter().map(|&x| function(x)))
    })
}

/// As [`map`], for two operands.
pub fn zip<L: Entry, R: Entry, T: Entry>(
    dimensions: &[usize],
    left: Lane<L>,
    right: Lane<R>,
    function: impl Fn(L, R) -> (T, bool) + Sync,
) -> Option<Array> {
    match (left, right) {
        (Lane::Each(left), Lane::Each(right)) => filled(dimensions, &|start, chunk| {
            let pairs = left[start..].iter().zip(&right[start..]);
            store(chunk, pairs.map(|(&x, &y)| function(x, y)))
        }),
        (Lane::Each(left), Lane::Same(y)) => map(dimensions, left, |x| function(x, y)),
        (Lane::Same(x), Lane::Each(right)) => map(dimensions, right, |y| function(x, y)),
        (Lane::Same(_), Lane::Same(_)) => None,
    }
}
