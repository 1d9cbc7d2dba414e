//! Counting and listing the partitions of an integer.

use ferberite_core::eval::{Builtin, Eval, Outcome, Session};
use ferberite_core::expr::Expr;
use ferberite_kernel::flint::sequences;
use ferberite_kernel::guard::{self, Halt};
use ferberite_kernel::number_theory::combinatorics::distinct_partitions;
use rug::Integer;

use crate::arguments::count;
use crate::sym;

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("PartitionsP")
        .function(1, 1, |_, call| number_of(call, sequences::partitions))
        .listable(),
    Builtin::new("PartitionsQ")
        .function(1, 1, |_, call| number_of(call, distinct_partitions))
        .listable(),
    Builtin::new("IntegerPartitions")
        .function(1, 4, integer_partitions)
        .messages(&[(
            "undef",
            "`1` has partitions of any length: limit the number of parts.",
        )]),
];

fn number_of(call: &Expr, partitions: fn(u64) -> Result<Integer, Halt>) -> Outcome {
    let Some(n) = call.args()[0].as_integer() else {
        return Ok(None);
    };
    Ok(Some(if n.is_negative() {
        Expr::ZERO
    } else {
        partitions(count(&n)?)?.into()
    }))
}

const UNLIMITED: i64 = i64::MAX;

/// The allowed numbers of parts.
#[derive(Clone, Copy)]
struct Lengths {
    least: i64,
    most: i64,
    step: i64,
}

fn read_lengths(specification: &Expr) -> Option<Lengths> {
    let bound = |bound: &Expr| {
        if bound.is_infinity() || bound.is(sym::All) {
            Some(UNLIMITED)
        } else {
            bound.as_i64().filter(|&bound| bound >= 0)
        }
    };
    let (least, most, step) = match specification.as_list() {
        None => (0, bound(specification)?, 1),
        Some([exactly]) => (bound(exactly)?, bound(exactly)?, 1),
        Some([least, most]) => (bound(least)?, bound(most)?, 1),
        Some([least, most, step]) => (
            bound(least)?,
            bound(most)?,
            bound(step).filter(|&step| step > 0)?,
        ),
        Some(_) => return None,
    };
    Some(Lengths { least, most, step })
}

/// The parts and the total as integers, by clearing their denominators.
fn scaled(parts: &[Expr], total: &Expr) -> Option<(Vec<i128>, i128)> {
    let values = parts
        .iter()
        .chain([total])
        .map(Expr::as_rational)
        .collect::<Option<Vec<_>>>()?;
    let scale = values
        .iter()
        .fold(Integer::from(1), |scale, value| scale.lcm(value.denom()));
    let mut sizes = values
        .into_iter()
        .map(|value| Some(i128::from((value.into_owned() * &scale).numer().to_i64()?)))
        .collect::<Option<Vec<_>>>()?;
    sizes.pop().map(|total| (sizes, total))
}

fn integer_partitions(session: &mut Session, call: &Expr) -> Outcome {
    let (total, given) = (&call.args()[0], |position| {
        call.part(position)
            .filter(|argument| !argument.is(sym::All))
    });
    let parts: Vec<Expr> = match (given(2), total.as_i64()) {
        (Some(parts), _) if parts.has_head(sym::List) => parts.parts().rev().collect(),
        (None, Some(total)) => {
            guard::check_length(total.max(0).unsigned_abs().saturating_mul(4))?;
            (1..=total).rev().map(Expr::int).collect()
        }
        _ => return Ok(None),
    };
    let lengths = read_lengths(&given(1).unwrap_or(sym::All.into()));
    let wanted = given(3)
        .filter(|wanted| !wanted.is_infinity())
        .map_or(Some(UNLIMITED), |wanted| wanted.as_i64());
    let (Some(lengths), Some(wanted), Some((sizes, total))) =
        (lengths, wanted, scaled(&parts, total))
    else {
        return Ok(None);
    };
    if lengths.most == UNLIMITED
        && sizes.iter().any(|&size| size <= 0)
        && sizes.iter().any(|&size| size >= 0)
    {
        return session.reject(call, "undef", std::slice::from_ref(call));
    }
    if call.length() == 1 && total > 0 {
        guard::check_length(
            (sequences::partitions(total as u64)? * total.isqrt())
                .to_u64()
                .unwrap_or(u64::MAX)
                / 4,
        )?;
    }
    let mut found = search(
        &parts,
        &sizes,
        total,
        lengths,
        usize::try_from(wanted).unwrap_or(usize::MAX),
    )?;
    if wanted < 0 {
        found.drain(..found.len().saturating_sub(wanted.unsigned_abs() as usize));
    }
    Ok(Some(Expr::list(found)))
}

/// Walks the sequences of parts that keep their order, cutting off those that cannot reach the total.
fn search(
    parts: &[Expr],
    sizes: &[i128],
    mut missing: i128,
    lengths: Lengths,
    wanted: usize,
) -> Eval<Vec<Expr>> {
    // The least and the greatest size from each index on.
    let mut ranges: Vec<(i128, i128)> = sizes.iter().map(|&size| (size, size)).collect();
    for index in (1..ranges.len()).rev() {
        ranges[index - 1] = (
            ranges[index].0.min(sizes[index - 1]),
            ranges[index].1.max(sizes[index - 1]),
        );
    }
    let descending_positive = sizes.is_sorted_by(|left, right| left >= right)
        && sizes.last().is_some_and(|&last| last > 0);
    let (mut found, mut chosen, mut next, mut arrived) = (Vec::new(), Vec::<usize>::new(), 0, true);
    for step in 0u64.. {
        if step % 1024 == 0 {
            guard::poll()?;
        }
        let length = chosen.len() as i64;
        if found.len() >= wanted {
            break;
        }
        if arrived
            && missing == 0
            && length >= lengths.least
            && (length - lengths.least) % lengths.step == 0
        {
            found.push(Expr::list(chosen.iter().map(|&index| parts[index].clone())));
        }
        if descending_positive {
            next += sizes[next..].partition_point(|&size| size > missing);
        }
        let (fewest, most) = (
            i128::from((lengths.least - length).max(1)),
            i128::from(lengths.most - length),
        );
        let reachable = |&(low, high): &(i128, i128)| {
            fewest <= most
                && ((low * fewest).min(low * most)..=(high * fewest).max(high * most))
                    .contains(&missing)
        };
        arrived = ranges.get(next).is_some_and(reachable);
        if arrived {
            chosen.push(next);
            missing -= sizes[next];
        } else {
            let Some(last) = chosen.pop() else { break };
            (missing, next) = (missing + sizes[last], last + 1);
        }
    }
    Ok(found)
}
