//! Sorting by comparisons that can fail or contradict each other, and the sign of a permutation.

use crate::eval::{Eval, Session};
use crate::expr::{Expr, sym};

/// The indices below `length` in sorted order, by a merge sort that keeps `left` first when `in_order(left, right)`.
pub fn sorted_indices<E>(
    length: usize,
    mut in_order: impl FnMut(usize, usize) -> Result<bool, E>,
) -> Result<Vec<usize>, E> {
    fn sort<E>(
        indices: &mut [usize],
        in_order: &mut impl FnMut(usize, usize) -> Result<bool, E>,
    ) -> Result<(), E> {
        let middle = indices.len() / 2;
        if middle == 0 {
            return Ok(());
        }
        sort(&mut indices[..middle], in_order)?;
        sort(&mut indices[middle..], in_order)?;
        let (mut target, mut right) = (0, middle);
        for left in Vec::from(&indices[..middle]) {
            while right < indices.len() && !in_order(left, indices[right])? {
                indices[target] = indices[right];
                (target, right) = (target + 1, right + 1);
            }
            indices[target] = left;
            target += 1;
        }
        Ok(())
    }
    let mut indices: Vec<usize> = (0..length).collect();
    sort(&mut indices, &mut in_order)?;
    Ok(indices)
}

/// Whether two items may stay as they are: in canonical order, or unless `order` gives False or -1.
pub fn is_in_order(
    session: &mut Session,
    order: Option<&Expr>,
    left: &Expr,
    right: &Expr,
) -> Eval<bool> {
    let Some(order) = order else {
        return session.tick().map(|()| left <= right);
    };
    let verdict = session.call(order, [left.clone(), right.clone()])?;
    Ok(!verdict.is(sym::False) && verdict != Expr::MINUS_ONE)
}

/// The indices of the items, sorted as by [`is_in_order`].
pub fn ordering(session: &mut Session, items: &[Expr], order: Option<&Expr>) -> Eval<Vec<usize>> {
    if order.is_none() {
        return Ok(canonical_ordering(items));
    }
    sorted_indices(items.len(), |left, right| {
        is_in_order(session, order, &items[left], &items[right])
    })
}

fn canonical_ordering<T: Ord>(items: &[T]) -> Vec<usize> {
    let mut indices: Vec<usize> = (0..items.len()).collect();
    indices.sort_by_key(|&index| &items[index]);
    indices
}

/// The sign of the permutation that sorts the items, or 0 if two are equal.
pub fn signature<T: Ord>(items: &[T]) -> i64 {
    let mut indices = canonical_ordering(items);
    if indices
        .windows(2)
        .any(|pair| items[pair[0]] == items[pair[1]])
    {
        return 0;
    }
    let mut sign = 1;
    for place in 0..indices.len() {
        while indices[place] != place {
            let target = indices[place];
            indices.swap(place, target);
            sign = -sign;
        }
    }
    sign
}
