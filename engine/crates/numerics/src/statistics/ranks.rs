//! Statistics of sorted data, and of a window that moves along it.

use ferberite_core::eval::{Attempt, Builtin, Call, Failure, Session};
use ferberite_core::expr::array::{Array, sorted};
use ferberite_core::expr::{Expr, sym};
use ferberite_core::formula::parsed;
use ferberite_core::numeric::{self, compare};
use ferberite_core::structure::elements::select;
use ferberite_core::structure::order::sorted_indices;
use ferberite_kernel::number::Rounding;

use super::sample::{NOT_DATA, by_columns, data, map_columns};
use crate::distributions::{Distribution, NOT_PROBABILITY};
use crate::lists::total;

const fn ranking(name: &str) -> Builtin {
    Builtin::new(name).messages(&[
        NOT_DATA,
        NOT_PROBABILITY,
        ("rectn", "The values `1` are not all real numbers."),
        (
            "parm",
            "Real parameters {{a, b}, {c, d}} are expected at position `1` in `2`.",
        ),
        (
            "window",
            "A window that fits the data is expected at position `1` in `2`.",
        ),
    ])
}

pub static BUILTINS: &[Builtin] = &[
    ranking("Quantile").typed(2, 3, |call| {
        let args = call.args;
        quantiles(call, &args[1], (2, "{{0, 0}, {1, 0}}"), |all| all)
    }),
    ranking("Quartiles").typed(1, 2, |call| of_quartiles(call, |all| all)),
    ranking("InterquartileRange").typed(1, 2, |call| {
        of_quartiles(call, |all| &all.args()[2] - &all.args()[0])
    }),
    ranking("MovingAverage").typed(2, 2, moving_average),
    ranking("MovingMedian").typed(2, 2, moving_median),
];

fn in_order(values: &Expr) -> Attempt {
    if let Some(sorted) = Array::of(values).and_then(|array| sorted(&array)) {
        return Ok(sorted);
    }
    let items = values.args();
    let is_before = |left: usize, right: usize| {
        compare(&items[left], &items[right])
            .map(|order| order.is_le())
            .ok_or(())
    };
    // The first is compared with itself, so that a lone one is checked too.
    let indices = is_before(0, 0).and_then(|_| sorted_indices(items.len(), is_before));
    Ok(select(
        values,
        indices.map_err(|()| Failure::message("rectn", [values.clone()]))?,
    ))
}

fn read_parameters(arg: &Expr) -> Option<[Expr; 4]> {
    let [first, second] = arg.as_list()? else {
        return None;
    };
    let all = match (first.as_list(), second.as_list()) {
        (Some([a, b]), Some([c, d])) => [a, b, c, d].map(Expr::clone),
        _ => [first.clone(), second.clone(), Expr::ZERO, Expr::ONE],
    };
    all.iter()
        .all(|parameter| numeric::is_real(parameter) == Some(true))
        .then_some(all)
}

fn quantile(sorted: &Expr, q: &Expr, parameters @ [a, b, c, d]: &[Expr; 4]) -> Attempt {
    if q.has_head(sym::List) {
        return q.try_map_args(|q| quantile(sorted, q, parameters));
    }
    let is_probability = compare(q, &Expr::ZERO).zip(compare(q, &Expr::ONE));
    if !is_probability.is_some_and(|(low, high)| low.is_ge() && high.is_le()) {
        return Err(Failure::message("nquan", [q.clone()]));
    }
    let position = a + (b + sorted.length()) * q;
    let rounded = |rounding| {
        Attempt::Ok(Expr::from(
            numeric::round(&position, rounding)?.ok_or(Failure::Unknown)?,
        ))
    };
    let at = |rank: &Expr| {
        let rank = rank.as_usize().unwrap_or(if rank.is_negative_number() {
            0
        } else {
            usize::MAX
        });
        sorted
            .part(rank.clamp(1, sorted.length()) - 1)
            .unwrap_or_default()
    };
    let nearest = rounded(Rounding::Nearest)?;
    if numeric::equal(&position, &nearest)? == Some(true) {
        return Ok(at(&nearest));
    }
    let rank = rounded(Rounding::Floor)?;
    let (low, high) = (at(&rank), at(&(&rank + 1)));
    let weight = if d.is_zero() {
        c.clone()
    } else {
        c + d * (position - rank)
    };
    Ok(match weight.as_i64() {
        _ if low == high => low,
        Some(0) => low,
        Some(1) => high,
        _ => &low + (high - &low) * weight,
    })
}

/// `parameters` has the index of that argument and its default. `finish` gets the quantiles of each column.
fn quantiles(
    call: &mut Call,
    q: &Expr,
    (index, default): (usize, &'static str),
    finish: fn(Expr) -> Expr,
) -> Attempt {
    if call.args.len() == index
        && let Some(distribution) = Distribution::read(call.session, &call.args[0])?
    {
        return distribution.quantile(call.session, q).map(finish);
    }
    let data = data(call, 0)?;
    let given = call
        .args
        .get(index)
        .cloned()
        .unwrap_or_else(|| parsed(default));
    let parameters = read_parameters(&call.session.evaluate(&given)?)
        .ok_or_else(|| call.wrong(index, "parm"))?;
    by_columns(&data, &mut |column| {
        quantile(&in_order(column)?, q, &parameters).map(finish)
    })
}

fn of_quartiles(call: &mut Call, finish: fn(Expr) -> Expr) -> Attempt {
    let q = Expr::list([1, 2, 3].map(|quarters| Expr::ratio(quarters, 4)));
    quantiles(call, &q, (1, "{{1/2, 0}, {0, 1}}"), finish)
}

fn window(call: &Call, data: &Expr, width: Option<usize>) -> Attempt<usize> {
    width
        .filter(|width| (1..=data.length()).contains(width))
        .ok_or_else(|| call.wrong(1, "window"))
}

fn moving_average(call: &mut Call) -> Attempt {
    let (data, weights) = (data(call, 0)?, call.args[1].as_list());
    let width = window(
        call,
        &data,
        weights.map(<[Expr]>::len).or(call.args[1].as_usize()),
    )?;
    let session: &mut Session = call.session;
    let whole = match weights {
        Some(_) => total(session, &call.args[1])?,
        None => width.into(),
    };
    let share = session.call(sym::Power, [whole, Expr::MINUS_ONE])?;
    let mut sums = Expr::ZERO;
    for start in 0..width {
        let mut run = select(&data, start..start + data.length() - width + 1);
        if let Some(weights) = weights {
            run = Expr::call(sym::Times, [&weights[start] * &share, run]);
        }
        sums = session.call(sym::Plus, [sums, run])?;
    }
    Ok(if weights.is_some() {
        sums
    } else {
        Expr::call(sym::Times, [share, sums])
    })
}

fn moving_median(call: &mut Call) -> Attempt {
    let data = data(call, 0)?;
    let width = window(call, &data, call.args[1].as_usize())?;
    map_columns(&data, &mut |column| {
        let median = |start: usize| {
            call.session.tick()?;
            let sorted = in_order(&select(column, start..start + width))?;
            let middle = select(&sorted, (width - 1) / 2..=width / 2);
            Ok(middle.parts().sum::<Expr>() / middle.length())
        };
        let medians = (0..=column.length() - width).map(median);
        Ok(Expr::list(medians.collect::<Attempt<Vec<_>>>()?).compacted())
    })
}
