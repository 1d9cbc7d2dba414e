//! Tensors and block matrices, and tests of a matrix's shape.

use ferberite_core::arguments::{argument, complain, each, limit, need};
use ferberite_core::assumptions::Assumptions;
use ferberite_core::decide::{Verdict, is_zero};
use ferberite_core::eval::{Attributes, Builtin, Eval, MANY, Outcome, Session};
use ferberite_core::expr::Expr;
use ferberite_core::numeric::is_numeric;
use ferberite_core::structure::array::{self, full_dimensions, tabulate};
use ferberite_core::structure::order::signature;
use ferberite_kernel::guard;

use crate::{matrix, sym};

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("KroneckerProduct").function(2, MANY, kronecker_product),
    Builtin::new("TensorProduct")
        .attributes(Attributes::FLAT.union(Attributes::ONE_IDENTITY))
        .function(0, MANY, tensor_product),
    Builtin::new("TensorContract")
        .function(2, 2, tensor_contract)
        .messages(&[(
            "ctdims",
            "The contractions `1` are not groups of distinct slots of equal dimension in `2`.",
        )]),
    Builtin::new("ArrayFlatten")
        .function(1, 2, array_flatten)
        .messages(&[("match", "The blocks of `1` do not fit together.")]),
    Builtin::new("LeviCivitaTensor").function(1, 2, levi_civita),
    Builtin::new("ConjugateTranspose").function(1, 2, conjugate_transpose),
    Builtin::new("SquareMatrixQ").function(1, 1, |_, call| {
        Ok(Some(
            matrix::read(&call.args()[0])
                .is_some_and(|matrix| matrix.is_square())
                .into(),
        ))
    }),
    Builtin::new("SymmetricMatrixQ").function(1, 1, is_symmetric),
];

fn kronecker_product(_: &mut Session, call: &Expr) -> Outcome {
    let mut product = call.args()[0].clone();
    for right in &call.args()[1..] {
        let (left_shape, right_shape) = (
            need!(full_dimensions(&product)),
            need!(full_dimensions(right)),
        );
        // A vector on the left is a column, and one on the right a row.
        let rank = left_shape.len().max(right_shape.len()).max(2);
        let skipped = rank - right_shape.len();
        let block: Vec<usize> = std::iter::repeat_n(1, skipped).chain(right_shape).collect();
        let shape: Vec<usize> = (0..rank)
            .map(|level| block[level].saturating_mul(*left_shape.get(level).unwrap_or(&1)))
            .collect();
        product = tabulate(&shape, |index| {
            let outer = (0..left_shape.len()).map(|level| index[level] / block[level]);
            let inner = (skipped..rank).map(|level| index[level] % block[level]);
            array::entry(&product, outer) * array::entry(right, inner)
        })?;
    }
    Ok(Some(product))
}

/// Each entry of `left` times all of `right`.
fn outer(left: &Expr, right: &Expr) -> Eval<Expr> {
    guard::poll()?;
    match (left.has_head(sym::List), right.has_head(sym::List)) {
        (true, _) => left.try_map_args(|part| outer(part, right)),
        (_, true) => right.try_map_args(|part| outer(left, part)),
        _ => Ok(left * right),
    }
}

fn tensor_product(_: &mut Session, call: &Expr) -> Outcome {
    let (scalars, tensors): (Vec<Expr>, Vec<Expr>) = call.parts().partition(is_numeric);
    let product = match &tensors[..] {
        [only] => only.clone(),
        _ if tensors.iter().all(|tensor| tensor.has_head(sym::List)) => tensors
            .iter()
            .try_rfold(Expr::ONE, |product, tensor| outer(tensor, &product))?,
        _ if scalars.is_empty() => return Ok(None),
        _ => call.with_args(tensors),
    };
    Ok(Some(Expr::call(
        sym::Times,
        scalars.into_iter().chain([product]),
    )))
}

fn tensor_contract(session: &mut Session, call: &Expr) -> Outcome {
    let (tensor, spec) = (&call.args()[0], &call.args()[1]);
    let shape = need!(full_dimensions(tensor));
    let Some(groups) = slot_groups(spec, &shape) else {
        return session.reject(call, "ctdims", &[spec.clone(), tensor.clone()]);
    };
    let free: Vec<usize> = (0..shape.len())
        .filter(|slot| !groups.iter().any(|group| group.contains(slot)))
        .collect();
    let summed: Vec<usize> = groups.iter().map(|group| shape[group[0]]).collect();
    let mut index = vec![0; shape.len()];
    Ok(Some(tabulate(
        &free.iter().map(|&slot| shape[slot]).collect::<Vec<_>>(),
        |outer| {
            free.iter()
                .zip(outer)
                .for_each(|(&slot, &place)| index[slot] = place);
            let (mut inner, mut terms, mut remains) =
                (vec![0; groups.len()], Vec::new(), !summed.contains(&0));
            while remains {
                groups
                    .iter()
                    .zip(&inner)
                    .for_each(|(group, &place)| group.iter().for_each(|&slot| index[slot] = place));
                terms.push(array::entry(tensor, index.iter().copied()).clone());
                remains = array::advance(&mut inner, &summed);
            }
            Expr::from_vec(sym::Plus, terms)
        },
    )?))
}

/// Groups of distinct slots, counted from zero, with one dimension in each group.
fn slot_groups(spec: &Expr, shape: &[usize]) -> Option<Vec<Vec<usize>>> {
    let group = |slots: &Expr| {
        let slots = each(slots, |slot| {
            slot.as_usize()?
                .checked_sub(1)
                .filter(|&slot| slot < shape.len())
        })?;
        let length = shape[*slots.first()?];
        slots
            .iter()
            .all(|&slot| shape[slot] == length)
            .then_some(slots)
    };
    let groups: Vec<Vec<usize>> = if spec.as_list()?.iter().any(Expr::is_atom) {
        vec![group(spec)?]
    } else {
        each(spec, group)?
    };
    (signature(&groups.concat()) != 0).then_some(groups)
}

fn array_flatten(session: &mut Session, call: &Expr) -> Outcome {
    let (blocks, rank) = (&call.args()[0], need!(limit(session, call, 1, 2)));
    need!(blocks.as_list());
    let places = need!(block_places(blocks, rank).or_else(|| complain(
        session,
        call,
        "match",
        &call.args()[..1]
    )));
    Ok(Some(tabulate(
        &places.iter().map(Vec::len).collect::<Vec<_>>(),
        |index| {
            let located = || places.iter().zip(index).map(|(axis, &place)| axis[place]);
            let block = array::entry(blocks, located().map(|(block, _)| block));
            if block.has_head(sym::List) {
                array::entry(block, located().map(|(_, offset)| offset))
            } else {
                block
            }
            .clone()
        },
    )?))
}

/// For each level and each index of the result, the index of its block and its index within that block.
fn block_places(blocks: &Expr, rank: usize) -> Option<Vec<Vec<(usize, usize)>>> {
    let grid = Some(array::dimensions(blocks, rank)).filter(|grid| grid.len() == rank)?;
    let mut lengths: Vec<Vec<Option<usize>>> =
        grid.iter().map(|&count| vec![None; count]).collect();
    let (mut index, mut remains) = (vec![0; rank], !grid.contains(&0));
    while remains {
        let block = array::entry(blocks, index.iter().copied());
        if block.has_head(sym::List) {
            let shape = array::dimensions(block, rank);
            for level in 0..rank {
                let length = *shape.get(level)?;
                (*lengths[level][index[level]].get_or_insert(length) == length).then_some(())?;
            }
        }
        remains = array::advance(&mut index, &grid);
    }
    let axis = |lengths: &Vec<Option<usize>>| {
        lengths
            .iter()
            .enumerate()
            .flat_map(|(block, length)| (0..length.unwrap_or(1)).map(move |offset| (block, offset)))
            .collect()
    };
    Some(lengths.iter().map(axis).collect())
}

fn levi_civita(session: &mut Session, call: &Expr) -> Outcome {
    let rank = need!(argument(session, call, 0, "intpm", |rank| rank
        .as_usize()
        .filter(|&rank| rank > 0)));
    array::checked_size(&[rank.saturating_pow(rank.min(64) as u32)])?;
    Ok(Some(tabulate(&vec![rank; rank], |index| {
        signature(index).into()
    })?))
}

fn conjugate_transpose(session: &mut Session, call: &Expr) -> Outcome {
    if let ([_], Some(matrix)) = (call.args(), matrix::read(&call.args()[0])) {
        return Ok(Some(matrix::adjoint(session, &matrix)?.into()));
    }
    let transposed = session.call(sym::Transpose, call.parts())?;
    Ok(transposed
        .has_head(sym::List)
        .then(|| Expr::call(sym::Conjugate, [transposed])))
}

fn is_symmetric(_: &mut Session, call: &Expr) -> Outcome {
    let Some(matrix) = matrix::read(&call.args()[0]).filter(|matrix| matrix.is_square()) else {
        return Ok(Some(Expr::FALSE));
    };
    for (entry, mirrored) in matrix.entries().iter().zip(matrix.transpose().entries()) {
        if entry != mirrored
            && is_zero(&(entry - mirrored), &Assumptions::default())? != Verdict::Yes
        {
            return Ok(Some(Expr::FALSE));
        }
    }
    Ok(Some(Expr::TRUE))
}
