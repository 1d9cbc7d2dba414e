//! Converting, multiplying and applying permutations.

use ferberite_core::eval::{Attempt, Attributes, Builtin, Call, Failure, MANY};
use ferberite_core::expr::Expr;
use ferberite_core::structure::elements::select;
use ferberite_kernel::guard;
use rug::Integer;

use super::groups::Group;
use super::permutation::{CYCLES, NOT_A_PERMUTATION, Permutation};
use crate::sym;

const fn operation(
    name: &str,
    least: usize,
    most: usize,
    function: fn(&mut Call) -> Attempt,
) -> Builtin {
    Builtin::new(name).typed(least, most, function).messages(&[
        NOT_A_PERMUTATION,
        (
            "lowlen",
            "The permutation in `2` moves points beyond the length that argument `1` has.",
        ),
    ])
}

pub static BUILTINS: &[Builtin] = &[
    operation("Cycles", 1, 1, |call| {
        let is_explicit =
            |cycle: &Expr| cycle.args().iter().all(Expr::is_number) && cycle.has_head(sym::List);
        call.args[0]
            .as_list()
            .filter(|cycles| cycles.iter().all(is_explicit))
            .ok_or(Failure::Unknown)?;
        Ok(call.read(0, "perm", Permutation::from_cycles)?.to_cycles())
    }),
    operation("PermutationCycles", 1, 2, |call| {
        let permutation = read(call, 0)?;
        Ok(match call.args.get(1) {
            Some(head) => Expr::call(head, [permutation.cycle_lists(1)]),
            None => permutation.to_cycles(),
        })
    }),
    operation("PermutationList", 1, 2, |call| {
        let permutation = read(call, 0)?;
        let length = call.optional(1)?.unwrap_or(permutation.0.len());
        guard::check_length(length as u64)?;
        if length < permutation.extent() {
            Err(call.wrong(1, "lowlen"))
        } else {
            Ok(permutation.to_list(length))
        }
    }),
    operation("InversePermutation", 1, 1, |call| {
        Ok(read(call, 0)?.inverse().written_like(call.args))
    }),
    operation("PermutationOrder", 1, 1, |call| {
        let lengths = read(call, 0)?
            .cycles()
            .into_iter()
            .map(|cycle| Integer::from(cycle.len()));
        Ok(lengths
            .fold(Integer::from(1), |order, length| order.lcm(&length))
            .into())
    }),
    operation("PermutationProduct", 0, MANY, product)
        .attributes(Attributes::FLAT.union(Attributes::ONE_IDENTITY)),
    operation("PermutationPower", 2, 2, power),
    operation("Permute", 2, 2, permute),
];

/// What is neither a list nor cycles may stand for a permutation, so it gives no message.
fn read(call: &Call, index: usize) -> Attempt<Permutation> {
    match call.args[index].head_symbol() {
        Some(sym::List | CYCLES) => call.get(index),
        _ => Err(Failure::Unknown),
    }
}

fn product(call: &mut Call) -> Attempt {
    if let [only] = call.args {
        return Ok(only.clone());
    }
    let next = |product: Permutation, index| Ok::<_, Failure>(product.then(&read(call, index)?));
    Ok((0..call.args.len())
        .try_fold(Permutation::default(), next)?
        .written_like(call.args))
}

fn power(call: &mut Call) -> Attempt {
    let (mut permutation, exponent) = (
        read(call, 0)?,
        call.args[1].as_integer().ok_or(Failure::Unknown)?,
    );
    for cycle in permutation.cycles() {
        let shift = exponent.mod_u(cycle.len() as u32) as usize;
        for (&point, &image) in cycle.iter().zip(cycle.iter().cycle().skip(shift)) {
            permutation.0[point] = image;
        }
    }
    Ok(permutation.written_like(&call.args[..1]))
}

fn permute(call: &mut Call) -> Attempt {
    let subject = call.read(0, "normal", |it| Some(it).filter(|it| !it.is_atom()))?;
    let moved = |permutation: Permutation| {
        let source = permutation.inverse();
        match source.extent() <= subject.length() {
            true => Ok(select(
                subject,
                (0..subject.length()).map(|place| source.image(place)),
            )),
            false => Err(call.wrong(0, "lowlen")),
        }
    };
    match Group::read(&call.args[1]) {
        Some(group) => Ok(Expr::list(
            group
                .elements()?
                .into_iter()
                .map(moved)
                .collect::<Attempt<Vec<_>>>()?,
        )),
        None => moved(read(call, 1)?),
    }
}
