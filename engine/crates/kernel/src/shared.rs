//! Sequences that never change, yet grow and shrink at both ends in amortised constant time.
//!
//! A longer sequence takes the free places beside a shorter one in their common buffer, unless another has them.

use std::cell::UnsafeCell;
use std::mem::MaybeUninit;
use std::ops::{Deref, Range};
use std::sync::atomic::{Ordering, fence};
use std::sync::{Arc, Mutex, PoisonError};

/// A new buffer has this fraction of its contents free at each end.
const SLACK: usize = 4;
/// A part that is a smaller fraction of its buffer is copied, so that it does not keep the rest alive.
const SMALLEST_SHARE: usize = 4;

struct Buffer<T> {
    places: Box<[UnsafeCell<MaybeUninit<T>>]>,
    /// The places that hold a value. Each stretch of the buffer lies within them.
    filled: Mutex<Range<usize>>,
}

// SAFETY: a place is written only under the lock, and only while no stretch covers it.
unsafe impl<T: Send + Sync> Sync for Buffer<T> {}

impl<T> Buffer<T> {
    fn start_of(&self, range: &Range<usize>) -> *mut T {
        UnsafeCell::raw_get(self.places[range.clone()].as_ptr()).cast()
    }

    /// # Safety
    ///
    /// The places hold values, and nothing reads them again.
    unsafe fn empty(&self, range: Range<usize>) {
        // SAFETY: by the caller's promise.
        unsafe {
            std::ptr::slice_from_raw_parts_mut(self.start_of(&range), range.len()).drop_in_place()
        }
    }

    /// # Safety
    ///
    /// Nothing else reads or writes the places.
    unsafe fn fill(&self, start: usize, values: &[T])
    where
        T: Clone,
    {
        for (place, value) in self.places[start..start + values.len()].iter().zip(values) {
            // SAFETY: by the caller's promise.
            unsafe { (*place.get()).write(value.clone()) };
        }
    }
}

impl<T> Drop for Buffer<T> {
    fn drop(&mut self) {
        let filled = self.filled.get_mut();
        let filled = filled.unwrap_or_else(PoisonError::into_inner).clone();
        // SAFETY: these places hold values, and the last stretch is gone.
        unsafe { self.empty(filled) }
    }
}

/// Consecutive values in a buffer that other stretches may share.
pub struct Stretch<T> {
    buffer: Arc<Buffer<T>>,
    range: Range<usize>,
}

impl<T> Deref for Stretch<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        // SAFETY: the places of a stretch hold values, and do not change while it lives.
        unsafe { std::slice::from_raw_parts(self.buffer.start_of(&self.range), self.range.len()) }
    }
}

impl<T: Clone> Stretch<T> {
    /// The pieces one after another, in a buffer of their own.
    pub fn new(pieces: &[&[T]]) -> Self {
        let length: usize = pieces.iter().map(|piece| piece.len()).sum();
        let (start, mut end) = (length / SLACK, length / SLACK);
        let mut buffer = Buffer {
            // SAFETY: a place need not hold a value.
            places: unsafe { Box::new_uninit_slice(length + 2 * start).assume_init() },
            filled: Mutex::new(start..start),
        };
        for piece in pieces {
            // SAFETY: the buffer is not shared yet.
            unsafe { buffer.fill(end, piece) };
            end += piece.len();
        }
        buffer.filled = Mutex::new(start..end);
        Self {
            buffer: Arc::new(buffer),
            range: start..end,
        }
    }

    pub fn part(&self, range: Range<usize>) -> Self {
        let values = &self[range.clone()];
        if values.len() < self.buffer.places.len() / SMALLEST_SHARE {
            return Self::new(&[values]);
        }
        Self {
            buffer: Arc::clone(&self.buffer),
            range: self.range.start + range.start..self.range.start + range.end,
        }
    }

    /// These values with others before and after them, if the buffer has the places.
    /// A value that holds a stretch of this very buffer would keep it alive for ever.
    pub fn extended(&self, before: &[T], after: &[T]) -> Option<Self> {
        let Range { start, end } = self.range;
        let range = start.checked_sub(before.len())?..end + after.len();
        let buffer = &self.buffer;
        let mut filled = buffer.filled.lock().ok()?;
        if Arc::strong_count(buffer) == 1 {
            fence(Ordering::Acquire);
            let old = std::mem::replace(&mut *filled, start..end);
            // SAFETY: no other stretch exists, and one that is made without the lock lies within this one.
            unsafe {
                buffer.empty(old.start..start);
                buffer.empty(end..old.end);
            }
        }
        let is_taken =
            !before.is_empty() && filled.start != start || !after.is_empty() && filled.end != end;
        if is_taken || range.end > buffer.places.len() {
            return None;
        }
        // SAFETY: the places are beyond the filled ones, so no stretch covers them, and the lock is held.
        unsafe {
            buffer.fill(range.start, before);
            buffer.fill(end, after);
        }
        *filled = filled.start.min(range.start)..filled.end.max(range.end);
        Some(Self {
            buffer: Arc::clone(buffer),
            range,
        })
    }
}

/// A string to which more can be joined without copying it each time.
pub struct Text(Storage);

enum Storage {
    Own(String),
    Shared(Stretch<u8>),
}

impl From<String> for Text {
    fn from(text: String) -> Self {
        Self(Storage::Own(text))
    }
}

impl Deref for Text {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        match &self.0 {
            Storage::Own(text) => text,
            // SAFETY: the bytes are those of whole strings, one after another.
            Storage::Shared(bytes) => unsafe { str::from_utf8_unchecked(bytes) },
        }
    }
}

impl Text {
    pub fn between(&self, before: &str, after: &str) -> Self {
        let (before, after) = (before.as_bytes(), after.as_bytes());
        let extended = match &self.0 {
            Storage::Shared(bytes) => bytes.extended(before, after),
            Storage::Own(_) => None,
        };
        Self(Storage::Shared(extended.unwrap_or_else(|| {
            Stretch::new(&[before, self.as_bytes(), after])
        })))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stretches_behave_as_separate_vectors_and_drop_each_value_once() {
        let (mut random, witness) = (fastrand::Rng::with_seed(3), Arc::new(()));
        let mut values = |count| -> Vec<_> {
            let value = |_| (random.u32(..), Arc::clone(&witness));
            (0..count).map(value).collect()
        };
        let first = values(40);
        let mut alive = vec![(Stretch::new(&[&first]), first)];
        let mut random = fastrand::Rng::with_seed(4);
        for _ in 0..5000 {
            let (stretch, model) = &alive[random.usize(..alive.len())];
            let next = if random.bool() && model.len() > 4 {
                let range = random.usize(..2)..model.len() - random.usize(..3);
                (stretch.part(range.clone()), model[range].to_vec())
            } else {
                let (before, after) = (values(random.usize(..2)), values(random.usize(..3)));
                let pieces = [&before[..], &model[..], &after[..]];
                let longer = stretch.extended(&before, &after);
                (
                    longer.unwrap_or_else(|| Stretch::new(&pieces)),
                    pieces.concat(),
                )
            };
            alive.retain(|_| random.bool());
            alive.push(next);
            assert!(alive.iter().all(|(stretch, model)| **stretch == **model));
        }
        drop(alive);
        assert_eq!(Arc::strong_count(&witness), 1);
    }

    #[test]
    fn a_stack_stays_in_its_buffer() {
        let mut stack = Stretch::new(&[&[0; 100]]);
        for value in 0..1000 {
            stack = stack.extended(&[], &[value]).expect("there is a place");
            stack = stack.part(0..100);
        }
    }
}
