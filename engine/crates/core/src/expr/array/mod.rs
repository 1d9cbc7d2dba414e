//! Packed arrays: nested lists of machine numbers of one kind, held in one row-major buffer.

mod arrange;
mod entry;
mod kernels;
mod pick;

use std::any::Any;
use std::borrow::Cow;
use std::sync::Arc;

use smallvec::SmallVec;

pub use arrange::sorted;
pub use entry::{Buffer, Entries, Entry};
pub use kernels::{Lane, map, zip};
pub use pick::Pick;

use super::node::Summary;
use super::packed::PackedNode;
use super::{Expr, Packed, Repr, Symbol, sym};

/// A list of fewer entries is made as a tree.
pub const WORTH_PACKING: usize = 64;

/// Recursion over an array needs no look at the stack.
const MAX_RANK: usize = 16;

/// No dimension is zero. Reals are finite, and none is a negative zero.
#[derive(Clone)]
pub struct Array {
    /// A row shares the buffer of its matrix.
    buffer: Arc<Buffer>,
    start: usize,
    dimensions: SmallVec<[usize; 2]>,
}

/// Evaluates `$body` with `$name` bound to the array's entries, as a slice of their own type.
#[macro_export]
macro_rules! with_entries {
    ($array:expr, |$name:ident| $body:expr) => {
        match $array.entries() {
            $crate::expr::array::Entries::Integers($name) => $body,
            $crate::expr::array::Entries::Reals($name) => $body,
            $crate::expr::array::Entries::Complexes($name) => $body,
        }
    };
}

impl Array {
    fn new<T: Entry>(dimensions: &[usize], entries: Vec<T>) -> Self {
        Self {
            buffer: Arc::new(T::buffer(entries)),
            start: 0,
            dimensions: dimensions.into(),
        }
    }

    /// The array that a list is, or can be packed into.
    pub fn of(list: &Expr) -> Option<Cow<'_, Self>> {
        if let Some(array) = list.as_array() {
            return Some(Cow::Borrowed(array));
        }
        let mut dimensions = SmallVec::<[usize; 4]>::new();
        let mut first = list.clone();
        while first.has_head(sym::List) && dimensions.len() < MAX_RANK {
            dimensions.push(first.length());
            first = first.part(0)?;
        }
        let size = dimensions
            .iter()
            .try_fold(1_usize, |size, &length| size.checked_mul(length))
            .filter(|_| !dimensions.is_empty() && first.is_number())?;
        // Rows may be shared, so a small tree can stand for a huge array.
        ferberite_kernel::guard::check_length(size as u64).ok()?;
        Self::gathered::<i64>(list, &first, &dimensions)
            .or_else(|| Self::gathered::<f64>(list, &first, &dimensions))
            .or_else(|| Self::gathered::<[f64; 2]>(list, &first, &dimensions))
            .map(Cow::Owned)
    }

    fn gathered<T: Entry>(list: &Expr, first: &Expr, dimensions: &[usize]) -> Option<Self> {
        fn gather<T: Entry>(list: &Expr, dimensions: &[usize], out: &mut Vec<T>) -> Option<()> {
            if let Some(array) = list.as_array() {
                let entries = array.slice().filter(|_| array.dimensions() == dimensions)?;
                out.extend_from_slice(entries);
                return Some(());
            }
            let items = list
                .as_list()
                .filter(|items| items.len() == dimensions[0])?;
            for item in items {
                match &dimensions[1..] {
                    [] => out.push(T::read(item)?),
                    inner => gather(item, inner, out)?,
                }
            }
            Some(())
        }
        T::read(first)?;
        let mut entries = Vec::<T>::with_capacity(dimensions.iter().product());
        gather(list, dimensions, &mut entries)?;
        Some(Self::new(dimensions, entries))
    }

    pub fn dimensions(&self) -> &[usize] {
        &self.dimensions
    }

    pub fn rank(&self) -> usize {
        self.dimensions.len()
    }

    /// The number of entries.
    pub fn size(&self) -> usize {
        self.dimensions.iter().product()
    }

    /// The number of entries in one element.
    pub fn stride(&self) -> usize {
        self.dimensions[1..].iter().product()
    }

    #[inline]
    pub fn entries(&self) -> Entries<'_> {
        let range = self.start..self.start + self.size();
        match &*self.buffer {
            Buffer::Integers(entries) => Entries::Integers(&entries[range]),
            Buffer::Reals(entries) => Entries::Reals(&entries[range]),
            Buffer::Complexes(entries) => Entries::Complexes(&entries[range]),
        }
    }

    /// The entries, if they are of this type.
    pub fn slice<T: Entry>(&self) -> Option<&[T]> {
        T::within(&self.buffer).map(|entries| &entries[self.start..self.start + self.size()])
    }

    /// The entries as reals, unless they are complex.
    pub fn reals(&self) -> Option<Cow<'_, [f64]>> {
        match self.entries() {
            Entries::Integers(entries) => Some(entries.iter().map(|&n| n as f64).collect()),
            Entries::Reals(entries) => Some(Cow::Borrowed(entries)),
            Entries::Complexes(_) => None,
        }
    }

    pub fn complexes(&self) -> Cow<'_, [[f64; 2]]> {
        match self.entries() {
            Entries::Integers(entries) => entries.iter().map(|&n| [n as f64, 0.0]).collect(),
            Entries::Reals(entries) => entries.iter().map(|&x| [x, 0.0]).collect(),
            Entries::Complexes(entries) => Cow::Borrowed(entries),
        }
    }

    /// The entry at a place in row-major order.
    #[inline]
    pub fn entry(&self, place: usize) -> Expr {
        match &*self.buffer {
            Buffer::Integers(entries) => entries[self.start + place].expr(),
            Buffer::Reals(entries) => entries[self.start + place].expr(),
            Buffer::Complexes(entries) => entries[self.start + place].expr(),
        }
    }

    /// The entries from `place` on as nested lists of these dimensions, which must fit. The buffer is shared.
    #[inline]
    pub fn block(&self, place: usize, dimensions: &[usize]) -> Expr {
        let Some((&length, inner)) = dimensions.split_first() else {
            return self.entry(place);
        };
        let stride: usize = inner.iter().product();
        if length * stride < WORTH_PACKING || dimensions.len() > MAX_RANK {
            let element = |index| super::deep(|| self.block(place + index * stride, inner));
            return Expr::call(sym::List, (0..length).map(element));
        }
        Expr::from(Self {
            buffer: Arc::clone(&self.buffer),
            start: self.start + place,
            dimensions: dimensions.into(),
        })
    }
}

impl Packed for Array {
    fn head(&self) -> Symbol {
        sym::List
    }

    fn length(&self) -> usize {
        self.dimensions[0]
    }

    fn part(&self, index: usize) -> Expr {
        self.block(index * self.stride(), &self.dimensions[1..])
    }

    fn equals(&self, other: &dyn Packed) -> Option<bool> {
        let other: &Self = (other as &dyn Any).downcast_ref()?;
        Some(self.dimensions == other.dimensions && self.entries() == other.entries())
    }
}

/// Packed whatever its size.
impl From<Array> for Expr {
    fn from(array: Array) -> Self {
        let summary = Summary {
            mentions: sym::List.mask(),
            depth: array.rank() as u32,
            ..Summary::default()
        };
        Self(Repr::Packed(Arc::new(PackedNode::new(
            Box::new(array),
            summary,
        ))))
    }
}

impl Expr {
    #[inline]
    pub fn as_array(&self) -> Option<&Array> {
        self.as_packed()
    }

    /// Nested lists of these dimensions, none of them zero, with the entries in row-major order.
    /// They are packed where that pays. No dimensions give the one entry.
    pub fn array<T: Entry>(dimensions: &[usize], mut entries: Vec<T>) -> Self {
        let is_finite = T::settle(&mut entries);
        if !is_finite {
            let entries = entries.into_iter().map(Entry::expr).collect();
            return Self::nested(dimensions, entries);
        }
        Array::new(&[entries.len()], entries).block(0, dimensions)
    }

    /// A list, packed where that pays.
    pub fn vector<T: Entry>(entries: Vec<T>) -> Self {
        Self::array(&[entries.len()], entries)
    }

    /// As [`Expr::array`], for entries of any kind.
    pub fn nested(dimensions: &[usize], mut entries: Vec<Expr>) -> Self {
        let Some((_, inner)) = dimensions.split_first() else {
            return entries.pop().unwrap_or_default();
        };
        if entries.len() >= WORTH_PACKING && entries[0].is_number() {
            let flat = Self::from_vec(sym::List, entries);
            match Array::of(&flat) {
                Some(array) => return array.block(0, dimensions),
                None if inner.is_empty() => return flat,
                None => entries = flat.args().to_vec(),
            }
        }
        for &length in inner.iter().rev() {
            let row = |row: &[Expr]| Self::list(row.iter().cloned());
            entries = entries.chunks(length).map(row).collect();
        }
        Self::from_vec(sym::List, entries)
    }

    /// The same expression, packed if it is a long list of machine numbers, or a list of packed arrays.
    /// Short rows stay trees, since a program that reads them one by one would have them made again and again.
    pub fn compacted(self) -> Self {
        let pays = self.packed_data().is_none()
            && match self.as_list() {
                Some(items @ [first, ..]) if first.is_number() => items.len() >= WORTH_PACKING,
                Some([first, ..]) => first.as_array().is_some() && self.length() >= WORTH_PACKING,
                _ => false,
            };
        let array = pays
            .then(|| Array::of(&self).map(Cow::into_owned))
            .flatten();
        array.map_or(self, Self::from)
    }
}
