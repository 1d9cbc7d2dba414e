//! Counting data in bins.

use ferberite_core::eval::{Attempt, Builtin, Call, Failure, MANY};
use ferberite_core::expr::{Expr, View, sym};
use ferberite_core::numeric::{self, compare, real_sign, to_f64};
use ferberite_core::structure::array::checked_size;
use ferberite_kernel::guard;
use ferberite_kernel::number::Rounding;

use super::sample::has_rows;
use crate::lists::{fill_machine, value};

const BINS: (&str, &str) = (
    "bins",
    "The bins at position `1` in `2` are malformed, or do not fit the data.",
);

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("BinCounts")
        .typed(1, MANY, bin_counts)
        .messages(&[BINS]),
    Builtin::new("HistogramList")
        .typed(1, 3, histogram_list)
        .messages(&[
            BINS,
            (
                "hspec",
                "A known kind of height is expected at position `1` in `2`.",
            ),
        ]),
];

/// Increasing edges. A bin includes its lower edge.
struct Bins {
    edges: Vec<Expr>,
    doubles: Vec<f64>,
}

fn is_real(value: &Expr) -> bool {
    matches!(value.view(), View::Int(_) | View::Real(_)) || numeric::is_real(value) == Some(true)
}

fn rounded(value: &Expr, rounding: Rounding) -> Attempt<Option<Expr>> {
    let nearest = numeric::round(value, Rounding::Nearest)?.map(Expr::from);
    Ok(match nearest {
        // A quotient such as 0.3/0.1 is meant to be whole.
        Some(whole) if numeric::equal(value, &whole)? == Some(true) => Some(whole),
        _ => numeric::round(value, rounding)?.map(Expr::from),
    })
}

impl Bins {
    fn between(edges: Vec<Expr>) -> Option<Self> {
        let double = |edge: &Expr| match edge.as_call(sym::DirectedInfinity) {
            Some([sign]) => Some(sign.as_i64()? as f64 * f64::INFINITY),
            _ => to_f64(edge),
        };
        let doubles = edges.iter().map(double).collect::<Option<_>>()?;
        let increases =
            edges.is_sorted_by(|low, high| compare(low, high).is_some_and(|order| order.is_lt()));
        increases.then_some(Self { edges, doubles })
    }

    /// As many whole bins as fit.
    fn regular(low: &Expr, high: &Expr, width: &Expr) -> Attempt<Option<Self>> {
        if !is_real(low) || !is_real(high) || !real_sign(width).is_some_and(|sign| sign.is_gt()) {
            return Ok(None);
        }
        let count = rounded(&((high - low) / width), Rounding::Floor)?;
        let Some(count) = count.filter(|count| !count.is_negative_number()) else {
            return Ok(None);
        };
        let count = count.as_usize().unwrap_or(usize::MAX);
        guard::check_length(count as u64)?;
        let edge = |index: usize| guard::poll().map(|()| low + width * index);
        Ok(Self::between(
            (0..=count).map(edge).collect::<Result<_, _>>()?,
        ))
    }

    /// Multiples of the width. With `margin`, a bin is added below a least value that lies on an edge.
    fn covering(values: &[Expr], width: &Expr, margin: bool) -> Attempt<Option<Self>> {
        if !real_sign(width).is_some_and(|sign| sign.is_gt()) {
            return Ok(None);
        }
        let Some((least, most)) = extremes(values) else {
            return Ok(Self::between(Vec::new()));
        };
        let first = match margin {
            true => rounded(&(least / width - 1), Rounding::Ceiling)?,
            false => numeric::round(&(least / width), Rounding::Floor)?.map(Expr::from),
        };
        match first.zip(rounded(&(most / width + 1), Rounding::Floor)?) {
            Some((first, last)) => Self::regular(&(first * width), &(last * width), width),
            None => Ok(None),
        }
    }

    /// `{min, max}`, `{min, max, width}` or `{{edges…}}`.
    fn explicit(spec: &[Expr]) -> Attempt<Option<Self>> {
        match spec {
            [edges] => Ok(edges
                .as_list()
                .and_then(|edges| Self::between(edges.to_vec()))),
            [low, high] => Self::regular(low, high, &Expr::ONE),
            [low, high, width] => Self::regular(low, high, width),
            _ => Ok(None),
        }
    }

    fn count(&self) -> usize {
        self.edges.len().saturating_sub(1)
    }

    fn find(&self, value: &Expr) -> Option<usize> {
        let passed = match value.view() {
            View::Real(x) => self.doubles.partition_point(|&edge| edge <= x),
            View::Int(n) if n.unsigned_abs() < 1 << 40 => {
                self.doubles.partition_point(|&edge| edge <= n as f64)
            }
            _ => self
                .edges
                .partition_point(|edge| compare(edge, value).is_some_and(|order| order.is_le())),
        };
        passed.checked_sub(1).filter(|&bin| bin < self.count())
    }
}

fn extremes(values: &[Expr]) -> Option<(&Expr, &Expr)> {
    let order = |left: &&Expr, right: &&Expr| match (left.view(), right.view()) {
        (View::Real(x), View::Real(y)) => x.total_cmp(&y),
        _ => compare(left, right).unwrap_or(std::cmp::Ordering::Equal),
    };
    values.iter().min_by(order).zip(values.iter().max_by(order))
}

/// The coordinates of the points that are real, one list for each axis.
fn axes(call: &Call) -> Attempt<Vec<Vec<Expr>>> {
    let data = &call.args[0];
    if !data.has_head(sym::List) {
        return Err(call.wrong(0, "list"));
    }
    let rank = data
        .part(0)
        .filter(|_| has_rows(data))
        .map_or(1, |point| point.length());
    let mut axes = vec![Vec::new(); rank];
    for point in data.parts() {
        let coordinates = point.operands(sym::List);
        if coordinates.len() == rank && coordinates.iter().all(is_real) {
            axes.iter_mut()
                .zip(coordinates)
                .for_each(|(axis, x)| axis.push(x.clone()));
        }
    }
    (rank > 0).then_some(axes).ok_or(Failure::Unknown)
}

fn counts(axes: &[Vec<Expr>], bins: &[Bins]) -> Attempt {
    let dimensions: Vec<usize> = bins.iter().map(Bins::count).collect();
    let mut counts = vec![0_i64; checked_size(&dimensions)?];
    for point in 0..axes[0].len() {
        let step = |place: usize, (axis, bins): (&Vec<Expr>, &Bins)| {
            Some(place * bins.count() + bins.find(&axis[point])?)
        };
        if let Some(place) = axes.iter().zip(bins).try_fold(0, step) {
            counts[place] += 1;
        }
    }
    let mut counts = counts.into_iter();
    fill_machine(&dimensions, || counts.next().unwrap_or(0))
}

fn bin_counts(call: &mut Call) -> Attempt {
    let mut axes = axes(call)?;
    let specs = &call.args[1..];
    if call.args[0].length() == 0 {
        axes.resize(specs.len().max(1), Vec::new());
    }
    if specs.len() > 1 && specs.len() != axes.len() {
        return Err(call.wrong(1, "bins"));
    }
    let read = |(axis, values): (usize, &Vec<Expr>)| {
        let index = axis.min(specs.len().saturating_sub(1));
        let spec = specs.get(index).cloned().unwrap_or(Expr::ONE);
        let bins = match spec.as_list() {
            Some(spec) => Bins::explicit(spec)?,
            None => Bins::covering(values, &spec, true)?,
        };
        bins.ok_or_else(|| call.wrong(index + 1, "bins"))
    };
    counts(
        &axes,
        &axes
            .iter()
            .enumerate()
            .map(read)
            .collect::<Attempt<Vec<_>>>()?,
    )
}

/// A width of 1, 2 or 5 times a power of ten: the least that needs about `count` bins, or else the nearest to Scott's.
fn round_width(values: &[Expr], count: Option<usize>) -> Expr {
    let doubles: Vec<f64> = values.iter().filter_map(to_f64).collect();
    let size = doubles.len() as f64;
    let mean = doubles.iter().sum::<f64>() / size;
    let deviation = (doubles.iter().map(|x| (x - mean).powi(2)).sum::<f64>() / (size - 1.0)).sqrt();
    let range = extremes(values)
        .and_then(|(least, most)| to_f64(&(most - least)))
        .unwrap_or(0.0);
    let (wanted, limits) = match count {
        Some(count) => (
            range / count as f64,
            [1.0, 2.0, 5.0].map(|limit| limit + 1e-9),
        ),
        None => (
            3.5 * deviation / size.cbrt(),
            [2.0, 10.0, 50.0].map(f64::sqrt),
        ),
    };
    if !wanted.is_normal() {
        return Expr::ONE;
    }
    let exponent = wanted.log10().floor();
    let step = limits.partition_point(|&limit| limit < wanted / 10_f64.powf(exponent));
    Expr::int(10).pow(exponent as i64) * [1, 2, 5, 10][step]
}

fn histogram_list(call: &mut Call) -> Attempt {
    let axes = axes(call)?;
    let spec = call.args.get(1).cloned().unwrap_or(sym::Automatic.into());
    let read = |values: &Vec<Expr>| {
        let bins = match (spec.as_list(), spec.as_usize()) {
            (Some([width]), _) if !width.has_head(sym::List) => {
                Bins::covering(values, width, false)?
            }
            (Some(spec @ ([_] | [_, _, _])), _) => Bins::explicit(spec)?,
            (_, count @ Some(1..)) => Bins::covering(values, &round_width(values, count), false)?,
            _ if spec.is(sym::Automatic) => {
                Bins::covering(values, &round_width(values, None), false)?
            }
            _ => None,
        };
        bins.ok_or_else(|| call.wrong(1, "bins"))
    };
    let bins = axes.iter().map(read).collect::<Attempt<Vec<_>>>()?;
    let counts = counts(&axes, &bins)?;
    let edges = Expr::list(
        bins.iter()
            .map(|bins| Expr::list(bins.edges.iter().cloned())),
    );
    let formula = match call.args.get(2).map(|kind| (kind.as_str(), bins.len())) {
        None | Some((Some("Count"), _)) => "counts",
        Some((Some("Probability"), _)) => "counts/Total[counts, Infinity]",
        Some((Some("PDF"), _)) => {
            "counts/Total[counts, Infinity]/Outer[Times, Sequence @@ Differences /@ edges]"
        }
        Some((Some("CumulativeCount"), 1)) => "Accumulate[counts]",
        Some((Some("CDF"), 1)) => "Accumulate[counts]/Total[counts]",
        Some(_) => return Err(call.wrong(2, "hspec")),
    };
    let heights = value!(call.session, formula, counts, edges)?;
    Ok(Expr::list([
        edges.part(0).filter(|_| bins.len() == 1).unwrap_or(edges),
        heights,
    ]))
}
