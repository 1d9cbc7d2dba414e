//! Putting lists together: joining, flattening and interleaving.

use ferberite_core::arguments::messages::{HEADS, NOT_COLLECTION};
use ferberite_core::arguments::{
    self, alike, argument, as_limit, collection, complain, each, need, nonatomic,
};
use ferberite_core::eval::{Attributes, Builtin, MANY, Outcome, Session};
use ferberite_core::expr::{Expr, deep};
use ferberite_core::structure::array;
use ferberite_core::structure::elements::{elements, with_parts};
use ferberite_kernel::guard;
use indexmap::IndexMap;

use super::edit::long_list_between;
use crate::sym;

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Join").vectorised(super::packed::join).attributes(Attributes::FLAT.union(Attributes::ONE_IDENTITY)).function(0, MANY, join)
        .messages(&[HEADS, ("headsd", "The expressions in `1` do not have one head throughout down to level `2`.")]),
    Builtin::new("Catenate").function(1, 1, catenate).messages(&[NOT_COLLECTION]),
    Builtin::new("Flatten").vectorised(super::packed::flatten).function(1, 3, flatten).messages(&[
        ("flev", "In `2`, `1` is not a depth, Infinity, or groups of levels."),
        ("fldep", "`3` is too shallow for level `1` of `2`."),
    ]),
    Builtin::new("Riffle").function(2, 3, riffle).messages(&[(
        "rspec",
        "A positive integer n, or positions {min, max, n} that fit the list, are expected at position `1` in `2`.",
    )]),
];

fn join(session: &mut Session, call: &Expr) -> Outcome {
    let (pieces, level) = match call.args() {
        [] => return Ok(Some(Expr::list([]))),
        [pieces @ .., level]
            if !pieces.is_empty()
                && let Some(level @ 1..) = level.as_usize() =>
        {
            (pieces, level)
        }
        pieces => (pieces, 1),
    };
    if pieces.iter().any(|piece| piece.as_symbol().is_some()) {
        return Ok(None);
    }
    need!(alike(session, call, 0..pieces.len()));
    guard::check_length(pieces.iter().map(|piece| piece.length() as u64).sum())?;
    if let ([first, second], 1) = (pieces, level) {
        const FAR_LONGER: usize = 8;
        let longer = if first.length() / FAR_LONGER > second.length() {
            long_list_between(session, first, &[], second.args())
        } else if second.length() / FAR_LONGER > first.length() {
            long_list_between(session, second, first.args(), &[])
        } else {
            None
        };
        if longer.is_some() {
            return Ok(longer);
        }
    }
    Ok(join_at(&pieces.iter().collect::<Vec<_>>(), level)
        .or_else(|| complain(session, call, "headsd", &[call.clone(), level.into()])))
}

fn join_at(pieces: &[&Expr], level: usize) -> Option<Expr> {
    let first = pieces.first()?;
    if pieces
        .iter()
        .any(|piece| piece.is_atom() || piece.head() != first.head())
    {
        return None;
    }
    if level == 1 {
        return Some(with_parts(
            first,
            pieces
                .iter()
                .flat_map(|piece| piece.args())
                .cloned()
                .collect(),
        ));
    }
    if first.as_association().is_some() {
        let mut by_key: IndexMap<&Expr, Vec<&Expr>> = IndexMap::new();
        for piece in pieces {
            let piece = piece.as_association()?;
            for (key, value) in piece.keys().zip(piece.values()) {
                by_key.entry(key).or_default().push(value);
            }
        }
        let rule = |(key, rows): (&Expr, Vec<&Expr>)| {
            Some(Expr::rule(key.clone(), deep(|| join_at(&rows, level - 1))?))
        };
        return Some(with_parts(
            first,
            by_key.into_iter().map(rule).collect::<Option<_>>()?,
        ));
    }
    let row = |index| {
        let rows: Vec<&Expr> = pieces
            .iter()
            .filter_map(|piece| piece.args().get(index))
            .collect();
        deep(|| join_at(&rows, level - 1))
    };
    let rows = (0..pieces.iter().map(|piece| piece.length()).max()?)
        .map(row)
        .collect::<Option<_>>()?;
    Some(with_parts(first, rows))
}

fn catenate(session: &mut Session, call: &Expr) -> Outcome {
    let pieces = elements(need!(collection(session, call, &call.args()[0])));
    guard::check_length(pieces.iter().map(|piece| piece.length() as u64).sum())?;
    let mut joined = Vec::new();
    for piece in pieces.iter().filter(|piece| !piece.has_head(sym::Missing)) {
        joined.extend_from_slice(&elements(need!(collection(session, call, piece))));
    }
    Ok(Some(Expr::list(joined)))
}

fn flatten(session: &mut Session, call: &Expr) -> Outcome {
    let expr = need!(nonatomic(session, call, 0));
    if expr.as_association().is_some() {
        return Ok(Some(expr.clone()));
    }
    let head = call.args().get(2).unwrap_or(expr.head());
    let spec = call.part(1).unwrap_or_else(Expr::infinity);
    if let Some(levels) = as_limit(&spec) {
        return Ok(Some(Expr::from_vec(
            expr.head(),
            array::flatten(expr, head, levels)?,
        )));
    }
    let Some(mut groups) = level_groups(&spec) else {
        return session.reject(call, "flev", &[spec, call.clone()]);
    };
    let rank = groups
        .iter()
        .flatten()
        .max()
        .map_or(0, |deepest| deepest + 1);
    let mut leaves = Vec::new();
    if rank > expr.nesting() as usize
        || !gather_leaves(expr, head, rank, &mut Vec::new(), &mut leaves)
    {
        return session.reject(call, "fldep", &[rank.into(), spec, expr.clone()]);
    }
    let unnamed: Vec<usize> = (0..rank)
        .filter(|level| !groups.iter().flatten().any(|named| named == level))
        .collect();
    groups.extend(unnamed.into_iter().map(|level| vec![level]));
    leaves.sort_by_cached_key(|(index, _)| {
        groups
            .iter()
            .flatten()
            .map(|&level| index[level])
            .collect::<Vec<_>>()
    });
    Ok(Some(nest_leaves(head, &leaves, &groups)))
}

/// Groups of distinct levels, counted from zero.
fn level_groups(spec: &Expr) -> Option<Vec<Vec<usize>>> {
    let group = |levels: &Expr| {
        each(levels, |level| level.as_usize()?.checked_sub(1)).filter(|group| !group.is_empty())
    };
    let groups = match spec.as_list()? {
        levels @ [_, ..] if levels.iter().all(Expr::is_atom) => vec![group(spec)?],
        groups => groups.iter().map(group).collect::<Option<_>>()?,
    };
    let mut levels = groups.concat();
    levels.sort_unstable();
    levels
        .is_sorted_by(|left, right| left < right)
        .then_some(groups)
}

type Leaf = (Vec<usize>, Expr);

/// Collects the parts at level `rank` with their indices. False if some branch ends before that.
fn gather_leaves(
    expr: &Expr,
    head: &Expr,
    rank: usize,
    index: &mut Vec<usize>,
    leaves: &mut Vec<Leaf>,
) -> bool {
    if index.len() == rank {
        leaves.push((index.clone(), expr.clone()));
        return true;
    }
    !expr.is_atom()
        && expr.head() == head
        && expr.args().iter().enumerate().all(|(place, part)| {
            index.push(place);
            let complete = expr.descend(|| gather_leaves(part, head, rank, index, leaves));
            index.pop();
            complete
        })
}

fn nest_leaves(head: &Expr, leaves: &[Leaf], groups: &[Vec<usize>]) -> Expr {
    let Some((group, inner)) = groups.split_first() else {
        return leaves[0].1.clone();
    };
    let rows =
        leaves.chunk_by(|left, right| group.iter().all(|&level| left.0[level] == right.0[level]));
    Expr::call(head, rows.map(|row| deep(|| nest_leaves(head, row, inner))))
}

fn riffle(session: &mut Session, call: &Expr) -> Outcome {
    let items = need!(arguments::list(session, call, 0));
    let separator = &call.args()[1];
    let separators = separator
        .as_list()
        .filter(|list| !list.is_empty())
        .unwrap_or(std::slice::from_ref(separator));
    let (first, last, step) = match call.length() {
        2 if separator.has_head(sym::List) && separator.length() == items.len() => (2, -1, 2),
        2 => (2, -2, 2),
        _ => need!(argument(
            session,
            call,
            2,
            "rspec",
            |spec| riffle_positions(spec, items.len())
        )),
    };
    let (mut remaining, mut separators) = (items.iter(), separators.iter().cycle());
    let mut riffled = Vec::new();
    loop {
        let position = riffled.len() as i64 + 1;
        // A negative bound counts from the end of the result, which the remaining items fill.
        let within = if last < 0 {
            remaining.len() as i64 >= -1 - last
        } else {
            position <= last
        };
        let is_separator = within && position >= first && (position - first) % step == 0;
        match if is_separator {
            separators.next()
        } else {
            remaining.next()
        } {
            Some(item) => array::push_checked(&mut riffled, item.clone())?,
            None => return Ok(Some(Expr::list(riffled))),
        }
    }
}

fn riffle_positions(spec: &Expr, length: usize) -> Option<(i64, i64, i64)> {
    let (first, last, step) = match each(spec, Expr::as_i64)?[..] {
        [step] => (step, -2, step),
        [first, last, step] if first <= last && last < 0 && step > 0 => {
            let count = (last - first) / step + 1;
            let first = first.checked_add(count)?.checked_add(length as i64 + 1)?;
            (first, first.checked_add((count - 1) * step)?, step)
        }
        [first, last, step] => (first, last, step),
        _ => return None,
    };
    ((1..=length as i64 + 1).contains(&first) || spec.is_atom()).then_some(())?;
    (step > 1 || step == 1 && last > 0).then_some((first, last, step))
}
