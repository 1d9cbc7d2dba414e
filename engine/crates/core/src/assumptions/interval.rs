//! Intervals of the real line with exact ends, each open or closed.

use std::cmp::Ordering;

use crate::expr::{Expr, sym};
use crate::numeric;

/// A real numeric expression, or an infinity, which is always open.
#[derive(Clone, Debug)]
pub struct End {
    pub value: Expr,
    pub open: bool,
}

#[derive(Clone, Debug)]
pub struct Interval {
    pub low: End,
    pub high: End,
}

fn compare(left: &Expr, right: &Expr) -> Option<Ordering> {
    let rank = |value: &Expr| {
        value
            .as_call(sym::DirectedInfinity)
            .map_or(Some(0), |direction| direction.first()?.as_i64())
    };
    match (rank(left)?, rank(right)?) {
        (0, 0) => numeric::compare(left, right),
        (left, right) => Some(left.cmp(&right)),
    }
}

impl End {
    pub fn new(value: Expr, open: bool) -> End {
        End {
            open: open || value.has_head(sym::DirectedInfinity),
            value,
        }
    }

    fn sign(&self) -> Option<Ordering> {
        compare(&self.value, &Expr::ZERO)
    }

    fn multiply(&self, other: &End) -> End {
        let mut zeros = [self, other]
            .into_iter()
            .filter(|end| end.sign() == Some(Ordering::Equal))
            .peekable();
        if zeros.peek().is_some() {
            End::new(Expr::ZERO, zeros.all(|end| end.open))
        } else {
            End::new(&self.value * &other.value, self.open || other.open)
        }
    }

    /// The end that lies further in the direction given. Of two equal ones, `open` says which is kept.
    fn further(self, other: End, direction: Ordering, open: bool) -> Option<End> {
        let order = compare(&self.value, &other.value)?;
        Some(
            if order == direction || order.is_eq() && self.open == open {
                self
            } else {
                other
            },
        )
    }
}

impl Interval {
    pub fn reals() -> Interval {
        Interval::closed(Expr::negative_infinity(), Expr::infinity())
    }

    pub fn closed(low: Expr, high: Expr) -> Interval {
        Interval {
            low: End::new(low, false),
            high: End::new(high, false),
        }
    }

    pub fn point(value: Expr) -> Interval {
        Interval::closed(value.clone(), value)
    }

    pub fn above(low: End) -> Interval {
        Interval {
            low,
            ..Interval::reals()
        }
    }

    fn hull(ends: &[End]) -> Interval {
        let extreme = |direction| {
            ends[1..]
                .iter()
                .cloned()
                .try_fold(ends[0].clone(), |best, end| {
                    best.further(end, direction, false)
                })
        };
        let ends = extreme(Ordering::Less).zip(extreme(Ordering::Greater));
        ends.map_or_else(Interval::reals, |(low, high)| Interval { low, high })
    }

    pub fn intersect(self, other: Interval) -> Interval {
        Interval {
            low: self
                .low
                .clone()
                .further(other.low, Ordering::Greater, true)
                .unwrap_or(self.low),
            high: self
                .high
                .clone()
                .further(other.high, Ordering::Less, true)
                .unwrap_or(self.high),
        }
    }

    /// With rational ends moved inward to the nearest integers that the interval holds.
    pub fn of_integers(&self) -> Interval {
        let raised = |low: End| match low.value.as_rational().map(|it| it.into_owned()) {
            Some(value) if low.open => End::new((value.floor() + 1_u32).into(), false),
            Some(value) => End::new(value.ceil().into(), false),
            None => low,
        };
        let high = raised(End::new(-&self.high.value, self.high.open));
        Interval {
            low: raised(self.low.clone()),
            high: End::new(-high.value, high.open),
        }
    }

    pub fn add(&self, other: &Interval) -> Interval {
        let add =
            |left: &End, right: &End| End::new(&left.value + &right.value, left.open || right.open);
        Interval {
            low: add(&self.low, &other.low),
            high: add(&self.high, &other.high),
        }
    }

    pub fn multiply(&self, other: &Interval) -> Interval {
        let corners = [&self.low, &self.high]
            .map(|end| [end.multiply(&other.low), end.multiply(&other.high)]);
        Interval::hull(corners.as_flattened())
    }

    /// The image under a strictly monotonic function.
    pub fn map(&self, function: impl Fn(&Expr) -> Expr) -> Interval {
        Interval::hull(&[&self.low, &self.high].map(|end| End::new(function(&end.value), end.open)))
    }

    pub fn negated(&self) -> Interval {
        self.map(|value| -value)
    }

    pub fn magnitude(&self) -> Interval {
        let negated = self.negated();
        if self.is_non_negative() {
            self.clone()
        } else if negated.is_non_negative() {
            negated
        } else {
            Interval::hull(&[End::new(Expr::ZERO, false), self.high.clone(), negated.high])
        }
    }

    pub fn is_non_negative(&self) -> bool {
        self.low.sign().is_some_and(Ordering::is_ge)
    }

    /// The sign that all points share.
    pub fn sign(&self) -> Option<Ordering> {
        let inner_sign = |end: &End, inward| {
            end.sign().map(|sign| {
                if sign.is_eq() && end.open {
                    inward
                } else {
                    sign
                }
            })
        };
        inner_sign(&self.low, Ordering::Greater)
            .filter(|&sign| Some(sign) == inner_sign(&self.high, Ordering::Less))
    }
}
