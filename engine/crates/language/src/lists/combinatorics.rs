//! Listing permutations, subsets and tuples.

use ferberite_core::arguments::messages::{LENGTHS, SEQUENCE};
use ferberite_core::arguments::{self, argument, as_limit, need, nonatomic, sequence};
use ferberite_core::eval::{Builtin, Outcome, Session};
use ferberite_core::expr::{Expr, deep};
use ferberite_core::structure::array;
use ferberite_core::structure::choose::{subset_at, subsets};
use ferberite_core::structure::elements::select;
use ferberite_kernel::guard::{self, Halt};
use rug::Integer;

use super::group::classes;
use crate::sym;

const SIZES: (&str, &str) = (
    "nninfseq",
    "Argument `1` of `2` must give lengths: All, n, {n}, {m, n} or {m, n, step}.",
);

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Permutations")
        .function(1, 2, permutations)
        .messages(&[SIZES]),
    Builtin::new("Subsets")
        .function(1, 3, list_subsets)
        .messages(&[
            SIZES,
            SEQUENCE,
            (
                "take",
                "Only some of the positions `1` through `2` exist among `3` subsets.",
            ),
        ]),
    Builtin::new("Subsequences")
        .function(1, 3, subsequences)
        .messages(&[SIZES, SEQUENCE]),
    Builtin::new("Tuples")
        .function(1, 2, tuples)
        .messages(&[LENGTHS]),
];

/// The sizes that the second argument names, leaving out those that are too large.
fn sizes(session: &mut Session, call: &Expr) -> Option<Vec<usize>> {
    let most = call.args()[0].length();
    argument(session, call, 1, "nninfseq", |spec| {
        let (first, last, step) = match spec.as_list() {
            Some([size]) => (size.as_usize()?, size.as_usize()?, 1),
            Some([first, last]) => (first.as_usize()?, as_limit(last)?, 1),
            Some([first, last, step]) => (
                first.as_usize()?,
                as_limit(last)?,
                step.as_i64().filter(|&step| step != 0)?,
            ),
            _ => (0, as_limit(spec)?, 1),
        };
        let on_grid = |size: &usize| {
            size.abs_diff(first)
                .is_multiple_of(step.unsigned_abs() as usize)
        };
        Some(if step > 0 {
            (first..=last.min(most)).filter(on_grid).collect()
        } else {
            (last..=first.min(most)).rev().filter(on_grid).collect()
        })
    })
}

fn permutations(session: &mut Session, call: &Expr) -> Outcome {
    let expr = need!(nonatomic(session, call, 0));
    let sizes = if call.length() == 1 {
        vec![expr.length()]
    } else {
        need!(sizes(session, call))
    };
    let classes = classes(session, expr.args(), None)?;
    let mut stock: Vec<(usize, usize)> = classes
        .iter()
        .map(|class| (class[0], class.len()))
        .collect();
    if sizes.contains(&expr.length()) {
        array::checked_size(&[arrangements(&classes), expr.length()])?;
    }
    let mut found = Vec::new();
    for size in sizes {
        // The distinct elements alone have this many arrangements.
        let fewest: Vec<usize> = (1..=stock.len()).rev().take(size).chain([size]).collect();
        array::checked_size(&fewest)?;
        arrange(&mut stock, size, &mut Vec::new(), &mut |chosen| {
            array::push_checked(&mut found, select(expr, chosen.iter().copied()))
        })?;
    }
    Ok(Some(Expr::list(found)))
}

/// The multinomial coefficient of the sizes of the classes, roughly.
fn arrangements(classes: &[Vec<usize>]) -> usize {
    let ranks = classes.iter().flat_map(|class| 1..=class.len());
    ranks
        .zip(1_usize..)
        .map(|(rank, total)| total as f64 / rank as f64)
        .product::<f64>() as usize
}

/// Emits each way to extend `chosen` to `size` items. The stock has each item with the number of it left.
fn arrange(
    stock: &mut [(usize, usize)],
    size: usize,
    chosen: &mut Vec<usize>,
    emit: &mut impl FnMut(&[usize]) -> Result<(), Halt>,
) -> Result<(), Halt> {
    if chosen.len() == size {
        return emit(chosen);
    }
    for place in 0..stock.len() {
        if stock[place].1 > 0 {
            stock[place].1 -= 1;
            chosen.push(stock[place].0);
            deep(|| arrange(stock, size, chosen, emit))?;
            chosen.pop();
            stock[place].1 += 1;
        }
    }
    Ok(())
}

fn list_subsets(session: &mut Session, call: &Expr) -> Outcome {
    let expr = need!(nonatomic(session, call, 0));
    let length = expr.length();
    let sizes = if call.length() == 1 {
        (0..=length).collect()
    } else {
        need!(sizes(session, call))
    };
    if call.length() == 3 {
        return some_subsets(session, call, &sizes);
    }
    let mut total = Integer::new();
    for &size in &sizes {
        total += Integer::from(length).binomial(size as u32) * size.max(1);
        array::checked_size(&[total.to_usize().unwrap_or(usize::MAX)])?;
    }
    let mut found = Vec::new();
    for subset in sizes.into_iter().flat_map(|size| subsets(length, size)) {
        array::push_checked(&mut found, select(expr, subset))?;
    }
    Ok(Some(Expr::list(found)))
}

fn some_subsets(session: &mut Session, call: &Expr, sizes: &[usize]) -> Outcome {
    /// A longer list is addressed as one of this length, whose second half stands for its end.
    const WINDOW: usize = i64::MAX as usize;
    let (expr, span) = (&call.args()[0], need!(sequence(session, call, 2)));
    let mut counts = Vec::new();
    for &size in sizes {
        guard::poll()?;
        counts.push(Integer::from(expr.length()).binomial(size as u32));
    }
    let total: Integer = counts.iter().sum();
    let addressed = total.to_usize().map_or(WINDOW, |total| total.min(WINDOW));
    let indices = match span.indices(addressed) {
        Some(indices) => indices,
        None => {
            let [first, last] = span.ends();
            session.message(sym::Subsets, "take", &[first, last, total.clone().into()]);
            need!(span.clipped(addressed).indices(addressed))
        }
    };
    array::checked_size(&[indices.len()])?;
    let mut found = Vec::new();
    for index in indices {
        session.tick()?;
        let mut rank = if index > WINDOW / 2 {
            total.clone() - (addressed - index)
        } else {
            index.into()
        };
        for (&size, count) in sizes.iter().zip(&counts) {
            if rank < *count {
                found.push(select(expr, subset_at(expr.length(), size, rank)));
                break;
            }
            rank -= count;
        }
    }
    Ok(Some(Expr::list(found)))
}

fn subsequences(session: &mut Session, call: &Expr) -> Outcome {
    let expr = need!(nonatomic(session, call, 0));
    let sizes = match call.length() {
        1 => (0..=expr.length()).collect(),
        _ => need!(sizes(session, call)),
    };
    let mut runs = Vec::new();
    for size in sizes {
        let last = if size == 0 { 0 } else { expr.length() - size };
        for start in 0..=last {
            array::push_checked(&mut runs, start..start + size)?;
        }
    }
    if call.length() == 3 {
        let span = need!(sequence(session, call, 2)).clipped(runs.len());
        let chosen = need!(span.indices(runs.len())).map(|index| runs[index].clone());
        runs = chosen.collect();
    }
    guard::check_length(runs.iter().map(|run| run.len() as u64).sum())?;
    Ok(Some(Expr::list(
        runs.into_iter().map(|run| select(expr, run)),
    )))
}

fn tuples(session: &mut Session, call: &Expr) -> Outcome {
    let expr = need!(nonatomic(session, call, 0));
    if call.length() == 1 {
        let choices: Vec<&[Expr]> = need!(argument(session, call, 0, "normal", |lists| lists
            .args()
            .iter()
            .map(|list| (!list.is_atom()).then(|| list.args()))
            .collect()));
        return Ok(Some(Expr::list(array::combinations(&choices, |tuple| {
            Ok(Expr::from_vec(expr.head(), tuple))
        })?)));
    }
    let dimensions = need!(arguments::lengths(session, call, 1));
    let choices = vec![expr.args(); array::checked_size(&dimensions)?];
    let shaped = |tuple: Vec<Expr>| {
        let mut entries = tuple.into_iter();
        array::build(expr.head(), &dimensions, |_| {
            Ok(entries.next().unwrap_or_default())
        })
    };
    Ok(Some(Expr::list(array::combinations(&choices, shaped)?)))
}
