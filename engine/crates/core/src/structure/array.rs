//! Rectangular arrays: their dimensions, their entries in row-major order, and building them.

use ferberite_kernel::guard::{self, Halt};
use ferberite_kernel::matrix::Matrix;

use super::elements::{elements, is_collection};
use crate::expr::{Expr, deep, sym};

/// The lengths of at most `max_rank` levels on which `expr` is rectangular, with its own head throughout.
pub fn dimensions(expr: &Expr, max_rank: usize) -> Vec<usize> {
    if expr.is_atom() || max_rank == 0 {
        return Vec::new();
    }
    if let Some(array) = expr.as_array() {
        return array.dimensions()[..max_rank.min(array.rank())].to_vec();
    }
    let mut lengths = Vec::new();
    let mut first = Some(expr.clone());
    while let Some(row) =
        first.filter(|row| lengths.len() < max_rank && !row.is_atom() && row.head() == expr.head())
    {
        lengths.push(row.length());
        first = row.part(0);
    }
    let rank = rectangular_rank(expr, expr.head(), &lengths);
    lengths.truncate(rank);
    lengths
}

/// How many of the leading `lengths` hold throughout `expr`.
fn rectangular_rank(expr: &Expr, head: &Expr, lengths: &[usize]) -> usize {
    let Some((&length, mut inner)) = lengths.split_first() else {
        return 0;
    };
    if expr.is_atom() || expr.head() != head || expr.length() != length {
        return 0;
    }
    if inner.is_empty() {
        return 1;
    }
    // Neighbours are often one shared row, and need only one look.
    for run in expr.args().chunk_by(Expr::is_same) {
        inner = &inner[..expr.descend(|| rectangular_rank(&run[0], head, inner))];
    }
    1 + inner.len()
}

/// The number of entries in an array of these dimensions, if the guard allows one so large.
pub fn checked_size(dimensions: &[usize]) -> Result<usize, Halt> {
    let mut size = 1_usize;
    for &length in dimensions {
        size = size.saturating_mul(length);
        guard::check_length(size as u64)?;
    }
    Ok(size)
}

/// The nest of `head` with the given dimensions. `entry` gets each index, counted from zero, in row-major order.
pub fn build<E: From<Halt>>(
    head: &Expr,
    dimensions: &[usize],
    mut entry: impl FnMut(&[usize]) -> Result<Expr, E>,
) -> Result<Expr, E> {
    fn fill<E: From<Halt>>(
        head: &Expr,
        dimensions: &[usize],
        index: &mut Vec<usize>,
        entry: &mut impl FnMut(&[usize]) -> Result<Expr, E>,
    ) -> Result<Expr, E> {
        let level = index.len();
        let Some(&length) = dimensions.get(level) else {
            return entry(index);
        };
        let mut row = Vec::with_capacity(length);
        index.push(0);
        deep(|| {
            for place in 0..length {
                if place % 1024 == 63 {
                    guard::poll()?;
                }
                index[level] = place;
                row.push(fill(head, dimensions, index, entry)?);
            }
            Ok::<_, E>(())
        })?;
        index.pop();
        Ok(Expr::from_vec(head, row))
    }
    checked_size(dimensions)?;
    fill(head, dimensions, &mut Vec::new(), &mut entry)
}

/// As [`build`], with lists and entries that cannot fail.
pub fn tabulate(
    dimensions: &[usize],
    mut entry: impl FnMut(&[usize]) -> Expr,
) -> Result<Expr, Halt> {
    build(&sym::List.into(), dimensions, |index| Ok(entry(index)))
}

/// The part at an index that lies within the dimensions of `array`.
pub fn entry(array: &Expr, index: impl IntoIterator<Item = usize>) -> &Expr {
    index
        .into_iter()
        .fold(array, |row, place| &row.args()[place])
}

/// The elements of `expr`, with those that have the given head spliced in, down to `levels` levels.
pub fn flatten(expr: &Expr, head: &Expr, levels: usize) -> Result<Vec<Expr>, Halt> {
    fn gather(expr: &Expr, head: &Expr, levels: usize, flat: &mut Vec<Expr>) -> Result<(), Halt> {
        for element in elements(expr).iter() {
            if levels > 0
                && !element.is_atom()
                && element.head() == head
                && element.as_association().is_none()
            {
                element.descend(|| gather(element, head, levels - 1, flat))?;
            } else {
                push_checked(flat, element.clone())?;
            }
        }
        Ok(())
    }
    let mut flat = Vec::with_capacity(expr.length());
    gather(expr, head, levels, &mut flat)?;
    Ok(flat)
}

/// Adds to a list of unknown final length, asking the guard now and then.
#[inline]
pub fn push_checked<T>(items: &mut Vec<T>, item: T) -> Result<(), Halt> {
    if items.len() % 4096 == 4095 {
        guard::poll()?;
        if items.capacity() - items.len() <= 4096 {
            guard::check_length(items.len() as u64)?;
        }
    }
    items.push(item);
    Ok(())
}

/// Steps an index to the next in row-major order. False when it wraps round to the first.
pub fn advance(index: &mut [usize], dimensions: &[usize]) -> bool {
    for (place, &length) in index.iter_mut().zip(dimensions).rev() {
        *place += 1;
        if *place < length {
            return true;
        }
        *place = 0;
    }
    false
}

/// What `combine` makes of each way to take one element from each choice, the last varying fastest.
pub fn combinations(
    choices: &[&[Expr]],
    mut combine: impl FnMut(Vec<Expr>) -> Result<Expr, Halt>,
) -> Result<Vec<Expr>, Halt> {
    let lengths: Vec<usize> = choices.iter().map(|choice| choice.len()).collect();
    if lengths.contains(&0) {
        return Ok(Vec::new());
    }
    let count = checked_size(&lengths)?;
    checked_size(&[count, choices.len()])?;
    let mut index = vec![0; choices.len()];
    let mut combined = Vec::with_capacity(count);
    loop {
        let taken = choices
            .iter()
            .zip(&index)
            .map(|(choice, &place)| choice[place].clone());
        push_checked(&mut combined, combine(taken.collect())?)?;
        if !advance(&mut index, &lengths) {
            return Ok(combined);
        }
    }
}

/// The argument at an index that wraps round. What has no arguments stands for itself.
pub fn cyclic(row: &Expr, index: i64) -> &Expr {
    index
        .checked_rem_euclid(row.length() as i64)
        .map_or(row, |index| &row.args()[index as usize])
}

/// The greatest depth to which lists and associations are nested.
pub fn nesting(expr: &Expr) -> usize {
    if !is_collection(expr) {
        return 0;
    }
    if let Some(array) = expr.as_array() {
        return array.rank();
    }
    let elements = elements(expr);
    1 + expr
        .descend(|| {
            elements
                .chunk_by(Expr::is_same)
                .map(|run| nesting(&run[0]))
                .max()
        })
        .unwrap_or(0)
}

/// The dimensions of nested lists, if no entry below them is a list.
pub fn full_dimensions(expr: &Expr) -> Option<Vec<usize>> {
    fn ends_at(expr: &Expr, rank: usize) -> bool {
        match rank {
            0 => !expr.has_head(sym::List),
            _ if let Some(array) = expr.as_array() => array.rank() <= rank,
            _ => expr.descend(|| {
                expr.args()
                    .chunk_by(Expr::is_same)
                    .all(|run| ends_at(&run[0], rank - 1))
            }),
        }
    }
    expr.has_head(sym::List)
        .then(|| dimensions(expr, usize::MAX))
        .filter(|dimensions| ends_at(expr, dimensions.len()))
}

/// The array with level `k` moved to level `targets[k]`. Levels with one target give their diagonal.
/// `None` unless the targets are the first levels, without gaps, and the dimensions allow it.
pub fn transpose(array: &Expr, targets: &[usize]) -> Result<Option<Expr>, Halt> {
    let old = dimensions(array, targets.len());
    let rank = targets.iter().max().map_or(0, |deepest| deepest + 1);
    let length = |target| {
        let mut lengths = targets
            .iter()
            .zip(&old)
            .filter(|&(&level, _)| level == target)
            .map(|(_, &length)| length);
        lengths
            .next()
            .filter(|&first| lengths.all(|length| length == first))
    };
    let new = (0..rank)
        .map(length)
        .collect::<Option<Vec<_>>>()
        .filter(|_| old.len() == targets.len());
    let moved =
        |index: &[usize]| Ok(entry(array, targets.iter().map(|&target| index[target])).clone());
    new.map(|new| build(array.head(), &new, moved)).transpose()
}

/// Contracts level `slot` of `left` with the first level of `right`, which must have the same length.
/// `combine` gets the pairs of entries that meet in one entry of the result.
pub fn contract<E: From<Halt>>(
    left: &Expr,
    slot: usize,
    right: &Expr,
    mut combine: impl FnMut(&mut dyn Iterator<Item = [Expr; 2]>) -> Result<Expr, E>,
) -> Result<Expr, E> {
    let mut shape = dimensions(left, usize::MAX);
    let length = shape.remove(slot);
    let kept = shape.len();
    shape.extend(&dimensions(right, usize::MAX)[1..]);
    build(left.head(), &shape, |index| {
        let pair = |place| {
            let left_index = index[..slot]
                .iter()
                .chain([&place])
                .chain(&index[slot..kept])
                .copied();
            let right_index = [place].into_iter().chain(index[kept..].iter().copied());
            [
                entry(left, left_index).clone(),
                entry(right, right_index).clone(),
            ]
        };
        combine(&mut (0..length).map(pair))
    })
}

impl From<Matrix<Expr>> for Expr {
    fn from(matrix: Matrix<Expr>) -> Self {
        Expr::list((0..matrix.rows()).map(|row| Expr::list(matrix.row(row).iter().cloned())))
    }
}
