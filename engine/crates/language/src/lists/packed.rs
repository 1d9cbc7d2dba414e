//! The structural builtins on packed arrays. What a function here declines is left to the tree.

use ferberite_core::arguments::{as_limit, need};
use ferberite_core::arithmetic::arrays::sums;
use ferberite_core::eval::{Outcome, Session};
use ferberite_core::expr::Expr;
use ferberite_core::expr::array::{Array, Entry, sorted};
use ferberite_core::structure::elements::select;
use ferberite_core::with_entries;
use ferberite_kernel::guard;

use crate::sym;

/// The only argument, if it is a packed array.
fn only(call: &Expr) -> Option<&Array> {
    call.args()[0].as_array().filter(|_| call.length() == 1)
}

fn vector(call: &Expr) -> Option<&Array> {
    only(call).filter(|array| array.rank() == 1)
}

pub(super) fn accumulate(_: &mut Session, call: &Expr) -> Outcome {
    Ok(only(call).and_then(|array| sums(array, true)))
}

pub(super) fn differences(_: &mut Session, call: &Expr) -> Outcome {
    let length = need!(only(call)).dimensions()[0];
    let runs = [1..length, 0..length - 1].map(|run| select(&call.args()[0], run));
    Ok(Some(Expr::call(sym::Subtract, runs)))
}

fn average(array: &Array) -> Option<Expr> {
    let share = Expr::ratio(1, array.dimensions()[0] as i64);
    Some(Expr::call(sym::Times, [share, sums(array, false)?]))
}

pub(super) fn mean(_: &mut Session, call: &Expr) -> Outcome {
    Ok(only(call).and_then(average))
}

pub(super) fn variance(session: &mut Session, call: &Expr) -> Outcome {
    let is_real_sample = |array: &&Array| array.size() > 1 && array.slice::<f64>().is_some();
    let array = need!(vector(call).filter(is_real_sample));
    let deviations = Expr::call(
        sym::Subtract,
        [call.args()[0].clone(), need!(average(array))],
    );
    let squares = session.call(sym::Power, [deviations, Expr::int(2)])?;
    let sum = squares.as_array().and_then(|squares| sums(squares, false));
    Ok(sum.map(|sum| Expr::call(sym::Divide, [sum, (array.size() - 1).into()])))
}

pub(super) fn sort(_: &mut Session, call: &Expr) -> Outcome {
    Ok(vector(call).and_then(sorted))
}

pub(super) fn median(_: &mut Session, call: &Expr) -> Outcome {
    let items = need!(vector(call).and_then(sorted));
    let middle = select(&items, (items.length() - 1) / 2..=items.length() / 2);
    let share = Expr::ratio(1, middle.length() as i64);
    let sum = Expr::call(sym::Plus, middle.parts());
    Ok(Some(Expr::call(sym::Times, [share, sum])))
}

pub(super) fn join(_: &mut Session, call: &Expr) -> Outcome {
    fn joined<T: Entry>(first: &[T], rest: &[&Array], dimensions: &[usize]) -> Option<Expr> {
        let mut entries = Vec::with_capacity(dimensions.iter().product());
        entries.extend_from_slice(first);
        for piece in rest {
            entries.extend_from_slice(piece.slice()?);
        }
        Some(Expr::array(dimensions, entries))
    }
    let pieces: Vec<_> = need!(call.args().iter().map(Array::of).collect());
    let pieces: Vec<&Array> = pieces.iter().map(|piece| &**piece).collect();
    let mut dimensions = pieces[0].dimensions().to_vec();
    if pieces
        .iter()
        .any(|piece| piece.dimensions()[1..] != dimensions[1..])
    {
        return Ok(None);
    }
    dimensions[0] = pieces.iter().map(|piece| piece.dimensions()[0]).sum();
    guard::check_length(pieces.iter().map(|piece| piece.size() as u64).sum())?;
    Ok(with_entries!(pieces[0], |first| joined(
        first,
        &pieces[1..],
        &dimensions
    )))
}

pub(super) fn flatten(_: &mut Session, call: &Expr) -> Outcome {
    let array = need!(call.args()[0].as_array());
    let levels = match call.args() {
        [_] => usize::MAX,
        [_, levels] => need!(as_limit(levels)),
        _ => return Ok(None),
    };
    let (merged, kept) = array
        .dimensions()
        .split_at(levels.min(array.rank() - 1) + 1);
    Ok(Some(
        array.block(0, &[&[merged.iter().product()], kept].concat()),
    ))
}

pub(super) fn partition(_: &mut Session, call: &Expr) -> Outcome {
    let [list, size] = call.args() else {
        return Ok(None);
    };
    let array = need!(list.as_array());
    let size = need!(
        size.as_usize()
            .filter(|size| (1..=list.length()).contains(size))
    );
    let blocks = [list.length() / size, size];
    Ok(Some(
        array.block(0, &[&blocks, &array.dimensions()[1..]].concat()),
    ))
}

pub(super) fn transpose(_: &mut Session, call: &Expr) -> Outcome {
    Ok(only(call).and_then(Array::transposed))
}
