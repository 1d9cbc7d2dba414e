//! Largest and smallest values, and functions that limit a value to a range.

use std::cmp::Ordering;

use ferberite_core::eval::{Attributes, Builtin, MANY, Outcome, Session};
use ferberite_core::expr::Expr;
use ferberite_core::expr::array::Entries;
use ferberite_core::numeric;

use crate::arguments::{is_indeterminate, of};
use crate::sym;

const EXTREMUM: Attributes = Attributes::FLAT
    .union(Attributes::NUMERIC_FUNCTION)
    .union(Attributes::ONE_IDENTITY)
    .union(Attributes::ORDERLESS);

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Max")
        .function(0, MANY, |session, call| {
            extremum(session, call, Ordering::Greater)
        })
        .attributes(EXTREMUM)
        .vectorised(|_, call| Ok(of_arrays(call, i64::max, f64::max)))
        .shortcut(|args| small_integers(args, i64::max)),
    Builtin::new("Min")
        .function(0, MANY, |session, call| {
            extremum(session, call, Ordering::Less)
        })
        .attributes(EXTREMUM)
        .vectorised(|_, call| Ok(of_arrays(call, i64::min, f64::min)))
        .shortcut(|args| small_integers(args, i64::min)),
    Builtin::new("MinMax").function(1, 2, min_max),
    Builtin::new("Clip")
        .function(1, 3, clip)
        .attributes(Attributes::NUMERIC_FUNCTION),
    Builtin::new("Rescale")
        .function(1, 3, rescale)
        .attributes(Attributes::NUMERIC_FUNCTION),
];

fn small_integers(args: &[Expr], choose: fn(i64, i64) -> i64) -> Option<Expr> {
    args.iter()
        .try_fold(args.first()?.as_i64()?, |best, next| {
            Some(choose(best, next.as_i64()?))
        })
        .map(Expr::int)
}

fn of_arrays(
    call: &Expr,
    of_integers: impl Fn(i64, i64) -> i64,
    of_reals: impl Fn(f64, f64) -> f64,
) -> Option<Expr> {
    match call.args()[0]
        .as_array()
        .filter(|_| call.length() == 1)?
        .entries()
    {
        Entries::Integers(entries) => entries.iter().copied().reduce(of_integers).map(Expr::int),
        Entries::Reals(entries) => entries.iter().copied().reduce(of_reals).map(Expr::real),
        Entries::Complexes(_) => None,
    }
}

fn extremum(session: &mut Session, call: &Expr, wanted: Ordering) -> Outcome {
    let infinity = |sign: Ordering| Expr::call(sym::DirectedInfinity, [Expr::int(sign as i64)]);
    let (mut best, mut rest) = (None, Vec::new());
    let mut pending: Vec<&Expr> = call.args().iter().rev().collect();
    while let Some(item) = pending.pop() {
        session.tick()?;
        if item.has_head(sym::List) || !item.is_atom() && item.head() == call.head() {
            pending.extend(item.args().iter().rev());
        } else if let Some(entries) = item.as_call(sym::Association) {
            pending.extend(
                entries
                    .iter()
                    .filter_map(Expr::as_rule)
                    .map(|entry| entry.1),
            );
        } else if is_indeterminate(item) {
            return Ok(Some(item.clone()));
        } else {
            let held = best.unwrap_or(item);
            match exact_order(item, held).or_else(|| numeric::compare(item, held)) {
                None => rest.push(item.clone()),
                Some(order) if order == wanted || best.is_none() => best = Some(item),
                Some(_) => {}
            }
        }
    }
    if best == Some(&infinity(wanted)) {
        return Ok(best.cloned());
    }
    rest.extend(
        best.filter(|&best| *best != infinity(wanted.reverse()))
            .cloned(),
    );
    rest.sort();
    rest.dedup();
    Ok(Some(if rest.len() > 1 {
        call.with_args(rest)
    } else {
        rest.pop().unwrap_or_else(|| infinity(wanted.reverse()))
    }))
}

/// Of two reals that are equal within tolerance, one may still be the larger.
fn exact_order(left: &Expr, right: &Expr) -> Option<Ordering> {
    left.as_number()?.cmp_real(&*right.as_number()?)
}

fn range(bounds: &Expr) -> Option<[Expr; 2]> {
    <&[Expr; 2]>::try_from(bounds.as_list()?).ok().cloned()
}

fn min_max(_: &mut Session, call: &Expr) -> Outcome {
    let (values, margin) = (&call.args()[0], call.part(1).unwrap_or(Expr::ZERO));
    let [below, above] = range(&margin).unwrap_or([margin.clone(), margin]);
    Ok(Some(Expr::list([
        of(sym::Min, values) - below,
        of(sym::Max, values) + above,
    ])))
}

fn threaded(call: &Expr) -> Option<Expr> {
    let with_first =
        |item: &Expr| call.with_args([item.clone()].into_iter().chain(call.parts().skip(1)));
    Some(Expr::list(call.args()[0].as_list()?.iter().map(with_first)))
}

fn clip(_: &mut Session, call: &Expr) -> Outcome {
    let clipped = || {
        let x = &call.args()[0];
        let bounds = call
            .part(1)
            .map_or(Some([Expr::MINUS_ONE, Expr::ONE]), |bounds| range(&bounds))?;
        let [below, above] = call
            .part(2)
            .map_or(Some(bounds.clone()), |values| range(&values))?;
        if numeric::compare(x, &bounds[0])?.is_lt() {
            return Some(below);
        }
        Some(if numeric::compare(x, &bounds[1])?.is_gt() {
            above
        } else {
            x.clone()
        })
    };
    Ok(threaded(call).or_else(clipped))
}

fn rescale(_: &mut Session, call: &Expr) -> Outcome {
    let x = &call.args()[0];
    let Some(source) = call.part(1) else {
        return Ok(x
            .has_head(sym::List)
            .then(|| call.with_args([x.clone(), of(sym::MinMax, x)])));
    };
    let target = call
        .part(2)
        .map_or(Some([Expr::ZERO, Expr::ONE]), |target| range(&target));
    Ok(range(&source).zip(target).map(|([min, max], [low, high])| {
        let fraction = Expr::call(sym::Divide, [x.clone() - min.clone(), max - min]);
        low.clone() + fraction * (high - low)
    }))
}
