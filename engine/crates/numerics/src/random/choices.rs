//! Random elements of a list, with and without replacement.

use std::collections::HashMap;

use ferberite_core::arguments::as_limit;
use ferberite_core::eval::{Attempt, Builtin, Call, Failure};
use ferberite_core::expr::{Expr, sym};
use ferberite_core::numeric::to_f64;
use ferberite_core::structure::elements::select;
use ferberite_kernel::guard;

use super::Generator;
use crate::lists::{DIMENSIONS, dimensions_at, fill};

const CHOICES: (&str, &str) = (
    "lrwl",
    "A list, or a rule from non-negative weights to as many choices, is expected at position `1` in `2`.",
);

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("RandomChoice")
        .typed(1, 2, random_choice)
        .messages(&[CHOICES, DIMENSIONS]),
    Builtin::new("RandomSample")
        .typed(1, 2, random_sample)
        .messages(&[
            CHOICES,
            ("smplen", "There are not `1` elements to take from `2`."),
        ]),
];

/// The choices, and their weights if they have any. The largest weight is 1.
fn weighted(arg: &Expr) -> Option<(&Expr, Option<Vec<f64>>)> {
    let Some((weights, choices)) = arg.as_rule() else {
        return (arg.has_head(sym::List) || arg.as_association().is_some()).then_some((arg, None));
    };
    let read = |weight: &Expr| to_f64(weight).filter(|weight| (0.0..=f64::MAX).contains(weight));
    let weights: Vec<f64> = weights.as_list()?.iter().map(read).collect::<Option<_>>()?;
    let largest = weights.iter().copied().fold(0.0, f64::max);
    (choices.has_head(sym::List) && choices.length() == weights.len() && largest > 0.0).then(|| {
        (
            choices,
            Some(weights.iter().map(|weight| weight / largest).collect()),
        )
    })
}

fn random_choice(call: &mut Call) -> Attempt {
    let has_choices =
        |(choices, _): &(&Expr, _)| choices.has_head(sym::List) && choices.length() > 0;
    let (choices, mut sums) = call.read(0, "lrwl", |arg| weighted(arg).filter(has_choices))?;
    let dimensions = dimensions_at(call, 1)?;
    let mut total = 0.0;
    for sum in sums.iter_mut().flatten() {
        total += *sum;
        *sum = total;
    }
    let mut generator = Generator::of(call.session);
    fill(&dimensions, || {
        let index = match &sums {
            Some(sums) => {
                let point = (1.0 - generator.unit()) * total;
                sums.partition_point(|&sum| sum < point)
            }
            None => generator.index(choices.length()),
        };
        choices.part(index).ok_or(Failure::Unknown)
    })
}

/// The first `count` places of a shuffle of `length`. A short start of a long one touches only what it moves.
fn shuffled(generator: &mut Generator, length: usize, count: usize) -> Vec<usize> {
    if count >= length / 16 {
        let mut places: Vec<usize> = (0..length).collect();
        (0..count).for_each(|place| places.swap(place, place + generator.index(length - place)));
        places.truncate(count);
        return places;
    }
    let mut moved = HashMap::new();
    let draw = |place: usize| {
        let other = place + generator.index(length - place);
        let here = moved.get(&place).copied().unwrap_or(place);
        moved.insert(other, here).unwrap_or(other)
    };
    (0..count).map(draw).collect()
}

/// The first value, the step and the length of `i ;; j ;; step`.
fn progression(arg: &Expr) -> Option<(i128, i128, usize)> {
    let bounds = arg
        .as_call(sym::Span)?
        .iter()
        .map(|bound| bound.as_i64().map(i128::from));
    let (first, last, step) = match bounds.collect::<Option<Vec<_>>>()?[..] {
        [first, last] => (first, last, 1),
        [first, last, step] if step != 0 => (first, last, step),
        _ => return None,
    };
    let length = ((last - first) * step.signum()).div_euclid(step.abs()) + 1;
    Some((first, step, length.max(0).try_into().ok()?))
}

fn sample_size(call: &Call, available: usize) -> Attempt<usize> {
    let Some(size) = call.args.get(1) else {
        return Ok(available);
    };
    match size.as_usize() {
        Some(count) if count > available => Err(Failure::message(
            "smplen",
            [size.clone(), call.args[0].clone()],
        )),
        _ => Ok(call.read(1, "intnm", as_limit)?.min(available)),
    }
}

fn random_sample(call: &mut Call) -> Attempt {
    if let Some((first, step, length)) = progression(&call.args[0]) {
        let count = sample_size(call, length)?;
        guard::check_length(count as u64)?;
        let places = shuffled(&mut Generator::of(call.session), length, count);
        let value = |place: usize| Expr::int((first + step * place as i128) as i64);
        return Ok(Expr::list(places.into_iter().map(value)).compacted());
    }
    let (choices, weights) = call.read(0, "lrwl", weighted)?;
    let Some(weights) = weights else {
        let count = sample_size(call, choices.length())?;
        return Ok(select(
            choices,
            shuffled(&mut Generator::of(call.session), choices.length(), count),
        ));
    };
    // Each choice waits for an exponential time at the rate of its weight, and the earliest are taken.
    let possible = weights
        .iter()
        .enumerate()
        .filter(|(_, weight)| **weight > 0.0);
    let count = sample_size(call, possible.clone().count())?;
    let mut generator = Generator::of(call.session);
    let mut times: Vec<_> = possible
        .map(|(index, weight)| (generator.exponential() / weight, index))
        .collect();
    times.sort_by(|left, right| left.0.total_cmp(&right.0));
    Ok(select(
        choices,
        times[..count].iter().map(|&(_, index)| index),
    ))
}
