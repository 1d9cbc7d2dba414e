//! Sorted, disjoint ranges, and the order of their ends.

use std::cmp::Ordering;

use ferberite_core::eval::{Attempt, Failure};
use ferberite_core::expr::Expr;
use ferberite_core::numeric;
use ferberite_core::structure::order::sorted_indices;
use ferberite_kernel::guard;
use ferberite_kernel::number::{Number, Precision, bits_for_digits};
use rug::Float;
use rug::float::Round;

use crate::sym;

pub type Range = [Expr; 2];

#[derive(Clone, Default)]
pub struct Ranges(pub Vec<Range>);

/// 1 or -1 for an infinity on the real axis, and 0 for anything else.
pub fn infinite_sign(end: &Expr) -> i64 {
    match end.as_call(sym::DirectedInfinity) {
        Some([direction]) => direction.as_i64().unwrap_or(0),
        _ => 0,
    }
}

pub fn is_end(expr: &Expr) -> bool {
    infinite_sign(expr) != 0 || numeric::is_numeric(expr) && numeric::is_real(expr) == Some(true)
}

pub fn exact(end: &Expr) -> Expr {
    let value = end.as_number().and_then(|number| number.exact_value());
    value.map_or_else(|| end.clone(), Expr::from)
}

/// Without the tolerance with which inexact numbers otherwise compare.
pub fn order(left: &Expr, right: &Expr) -> Attempt<Ordering> {
    guard::poll()?;
    match (infinite_sign(left), infinite_sign(right)) {
        (0, 0) => numeric::compare(&exact(left), &exact(right)).ok_or(Failure::Unknown),
        (left, right) => Ok(left.cmp(&right)),
    }
}

/// The least range that holds all the values.
pub fn hull(values: &[Expr]) -> Attempt<Range> {
    let mut ends = [0, 0];
    for (index, value) in values.iter().enumerate() {
        if !is_end(value) {
            return Err(Failure::Unknown);
        } else if order(value, &values[ends[0]])?.is_lt() {
            ends[0] = index;
        } else if order(value, &values[ends[1]])?.is_gt() {
            ends[1] = index;
        }
    }
    Ok(ends.map(|index| values[index].clone()))
}

impl Ranges {
    pub fn new(pieces: Vec<Range>) -> Attempt<Self> {
        let by_start =
            |a: usize, b: usize| order(&pieces[a][0], &pieces[b][0]).map(Ordering::is_le);
        let mut merged: Vec<Range> = Vec::new();
        for index in sorted_indices(pieces.len(), by_start)? {
            let [low, high] = pieces[index].clone();
            match merged.last_mut() {
                Some([_, end]) if order(&low, end)?.is_le() => {
                    if order(&high, end)?.is_gt() {
                        *end = high;
                    }
                }
                _ => merged.push([low, high]),
            }
        }
        Ok(Self(merged))
    }

    /// A call of `Interval` whose ends are all real.
    pub fn written(interval: &Expr) -> Attempt<Self> {
        let piece = |piece: &Expr| match piece.operands(sym::List) {
            ends @ [_, _] => hull(ends),
            _ => hull(std::slice::from_ref(piece)),
        };
        let pieces = interval.as_call(sym::Interval).ok_or(Failure::Unknown)?;
        Self::new(pieces.iter().map(piece).collect::<Attempt<_>>()?)
    }

    /// An interval or a real number, with exact ends.
    pub fn of(expr: &Expr) -> Attempt<Self> {
        let ranges = match expr.has_head(sym::Interval) {
            true => Self::written(expr)?.0,
            false => vec![hull(std::slice::from_ref(expr))?],
        };
        Ok(Self(
            ranges
                .iter()
                .map(|range| range.each_ref().map(exact))
                .collect(),
        ))
    }

    /// The two outermost ends.
    pub fn ends(&self) -> Attempt<[&Expr; 2]> {
        let both = self.0.first().zip(self.0.last()).ok_or(Failure::Unknown)?;
        Ok([&both.0[0], &both.1[1]])
    }

    pub fn meet(&self, other: &Self) -> Attempt<Self> {
        let mut common = Vec::new();
        for [a, b] in &self.0 {
            for [c, d] in &other.0 {
                let low = if order(a, c)?.is_ge() { a } else { c };
                let high = if order(b, d)?.is_le() { b } else { d };
                if order(low, high)?.is_le() {
                    common.push([low.clone(), high.clone()]);
                }
            }
        }
        Ok(Self(common))
    }

    pub fn covers(&self, other: &Self) -> Attempt<bool> {
        for [low, high] in &other.0 {
            let mut is_inside = false;
            for [start, end] in &self.0 {
                is_inside |= order(start, low)?.is_le() && order(high, end)?.is_le();
            }
            if !is_inside {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub fn rounded_outwards(self, precision: Precision) -> Attempt<Self> {
        let bits = match precision {
            Precision::Exact => return Ok(self),
            Precision::Machine => f64::MANTISSA_DIGITS,
            Precision::Digits(digits) => bits_for_digits(digits),
        };
        let rounded = |end: &Expr, round: Round| {
            if infinite_sign(end) != 0 {
                return Ok(end.clone());
            }
            let bounds = numeric::ball(end, 2 * bits + 64).and_then(|ball| ball.bounds());
            let (low, high) = bounds.ok_or(Failure::Unknown)?;
            let bound = if round == Round::Down { low } else { high };
            let float = Float::with_val_round(bits, bound, round).0;
            Ok::<Expr, Failure>(Number::from_float(float, precision).into())
        };
        let piece =
            |[low, high]: &Range| Ok([rounded(low, Round::Down)?, rounded(high, Round::Up)?]);
        Self::new(self.0.iter().map(piece).collect::<Attempt<_>>()?)
    }
}

impl From<Ranges> for Expr {
    fn from(ranges: Ranges) -> Self {
        Expr::call(sym::Interval, ranges.0.into_iter().map(Expr::list))
    }
}
