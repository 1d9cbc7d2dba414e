//! The value behind `SparseArray`.

use ferberite_core::eval::{Attempt, Failure};
use ferberite_core::expr::{Expr, Opaque, Symbol, sym};
use ferberite_core::structure::array::{checked_size, flatten, full_dimensions};

ferberite_core::symbols! { Skeleton, SparseArray }

/// No dimension is zero, and their product fits a word.
#[derive(Clone)]
pub struct Sparse {
    pub dimensions: Vec<usize>,
    pub background: Expr,
    /// By their increasing places in row-major order. None is the background.
    pub entries: Vec<(usize, Expr)>,
}

/// The number of entries, if an array of these dimensions can be sparse.
pub fn size(dimensions: &[usize]) -> Option<usize> {
    let size = dimensions
        .iter()
        .try_fold(1_usize, |size, &length| size.checked_mul(length));
    size.filter(|&size| size > 0 && !dimensions.is_empty() && i64::try_from(size).is_ok())
}

pub fn place_of(index: impl IntoIterator<Item = usize>, dimensions: &[usize]) -> usize {
    index
        .into_iter()
        .zip(dimensions)
        .fold(0, |place, (index, length)| place * length + index)
}

impl Sparse {
    /// Of entries at one place, the first counts.
    pub fn new(dimensions: Vec<usize>, background: Expr, mut entries: Vec<(usize, Expr)>) -> Self {
        entries.sort_by_key(|&(place, _)| place);
        entries.dedup_by_key(|&mut (place, _)| place);
        let is_zero = |value: &Expr| background.is_zero() && *value == Expr::real(0.0);
        entries.retain(|(_, value)| *value != background && !is_zero(value));
        Self {
            dimensions,
            background,
            entries,
        }
    }

    pub fn of_list(list: &Expr, background: Expr) -> Attempt<Self> {
        let dimensions = full_dimensions(list)
            .filter(|all| size(all).is_some())
            .ok_or(Failure::Unknown)?;
        let entries = flatten(list, list.head(), usize::MAX)?
            .into_iter()
            .enumerate();
        let entries = entries.filter(|(_, value)| *value != background).collect();
        Ok(Self::new(dimensions, background, entries))
    }

    /// The indices, from zero, of a place.
    pub fn index(&self, mut place: usize) -> Vec<usize> {
        let mut index = self.dimensions.clone();
        for slot in index.iter_mut().rev() {
            (*slot, place) = (place % *slot, place / *slot);
        }
        index
    }

    /// The entries at the places of a range.
    pub fn within(&self, places: std::ops::Range<usize>) -> &[(usize, Expr)] {
        let [start, end] = [places.start, places.end]
            .map(|bound| self.entries.partition_point(|&(place, _)| place < bound));
        &self.entries[start..end]
    }

    pub fn at(&self, place: usize) -> &Expr {
        self.within(place..place + 1)
            .first()
            .map_or(&self.background, |(_, value)| value)
    }

    pub fn rules(&self) -> impl Iterator<Item = Expr> {
        self.entries.iter().map(|(place, value)| {
            let position = self
                .index(*place)
                .into_iter()
                .map(|index| (index + 1).into());
            Expr::rule(Expr::list(position), value.clone())
        })
    }

    pub fn dense(&self) -> Attempt {
        let mut entries = vec![self.background.clone(); checked_size(&self.dimensions)?];
        self.entries
            .iter()
            .for_each(|(place, value)| entries[*place] = value.clone());
        Ok(Expr::nested(&self.dimensions, entries))
    }

    pub fn shape(&self) -> Expr {
        Expr::call(
            sym::List,
            self.dimensions.iter().map(|&length| length.into()),
        )
    }

    fn described(&self, entries: Expr) -> Vec<Expr> {
        let background = (!self.background.is_zero()).then(|| self.background.clone());
        [entries, self.shape()]
            .into_iter()
            .chain(background)
            .collect()
    }
}

impl Opaque for Sparse {
    fn head(&self) -> Symbol {
        SparseArray
    }

    fn arguments(&self) -> Vec<Expr> {
        self.described(Expr::list(self.rules()))
    }

    fn outline(&self) -> Vec<Expr> {
        self.described(Expr::call(Skeleton, [self.entries.len().into()]))
    }
}
