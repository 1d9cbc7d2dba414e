//! Runs of positions: the spans of Part, and the sequence specifications of Take.

use std::ops::Range;

use crate::expr::{Expr, sym};

/// Positions count from 1, or from -1 at the end.
#[derive(Clone, Copy, Debug)]
pub struct Span {
    first: Bound,
    last: Bound,
    step: i64,
}

#[derive(Clone, Copy, Debug)]
enum Bound {
    At(i64),
    UpTo(i64),
}

impl Bound {
    fn parse(bound: &Expr) -> Option<Self> {
        match bound.as_call(sym::UpTo) {
            Some([limit]) if limit.is_infinity() => Some(Self::UpTo(i64::MAX)),
            Some([limit]) => limit.as_i64().filter(|&limit| limit >= 0).map(Self::UpTo),
            _ => bound.as_i64().map(Self::At),
        }
    }

    fn written(self) -> i64 {
        let (Self::At(position) | Self::UpTo(position)) = self;
        position
    }

    fn position(self, length: i128) -> i128 {
        match self {
            Self::At(position) if position < 0 => length + 1 + i128::from(position),
            Self::At(position) => position.into(),
            Self::UpTo(limit) => length.min(limit.into()),
        }
    }
}

impl Span {
    pub const ALL: Self = Self::between(1, -1);

    pub const fn between(first: i64, last: i64) -> Self {
        Self {
            first: Bound::At(first),
            last: Bound::At(last),
            step: 1,
        }
    }

    /// Reads `All` or `first ;; last ;; step`.
    pub fn parse(spec: &Expr) -> Option<Self> {
        if spec.is(sym::All) {
            return Some(Self::ALL);
        }
        let (first, last, step) = match spec.as_call(sym::Span)? {
            [first, last] => (first, last, 1),
            [first, last, step] if step.is(sym::All) => (first, last, 1),
            [first, last, step] => (first, last, step.as_i64().filter(|&step| step != 0)?),
            _ => return None,
        };
        // `;; ;; -1` is read as `1 ;; All ;; -1`, and means everything backwards.
        let open_start = first.is(sym::All) || first.is_one() && last.is(sym::All);
        Some(Self {
            first: if open_start {
                Bound::At(step.signum())
            } else {
                Bound::parse(first)?
            },
            last: if last.is(sym::All) {
                Bound::At(-step.signum())
            } else {
                Bound::parse(last)?
            },
            step,
        })
    }

    /// Reads a span, `None`, `n`, `-n`, `UpTo[n]`, `{n}`, `{m, n}` or `{m, n, step}`.
    pub fn parse_sequence(spec: &Expr) -> Option<Self> {
        let stepped = |first, last, step| {
            Some(Self {
                first: Bound::parse(first)?,
                last: Bound::parse(last)?,
                step,
            })
        };
        match spec.as_list() {
            Some([]) => Some(Self::between(1, 0)),
            Some([only]) => stepped(only, only, 1),
            Some([first, last]) => stepped(first, last, 1),
            Some([first, last, step]) => {
                stepped(first, last, step.as_i64().filter(|&step| step != 0)?)
            }
            _ if spec.is(sym::None) => Some(Self::between(1, 0)),
            _ => match Bound::parse(spec) {
                Some(Bound::At(count)) if count < 0 => Some(Self::between(count, -1)),
                Some(last) => Some(Self { last, ..Self::ALL }),
                None => Self::parse(spec),
            },
        }
    }

    /// The stretch between the ends of the span that lies among `length` elements.
    pub fn clipped(self, length: usize) -> Self {
        let length = length as i128;
        let (low, high) = if self.step > 0 {
            (self.first, self.last)
        } else {
            (self.last, self.first)
        };
        let low = low.position(length).clamp(1, length + 1);
        let [low, high] =
            [low, high.position(length).clamp(low - 1, length)].map(|end| Bound::At(end as i64));
        let (first, last) = if self.step > 0 {
            (low, high)
        } else {
            (high, low)
        };
        Self {
            first,
            last,
            ..self
        }
    }

    /// The two ends as they were written, for messages.
    pub fn ends(self) -> [Expr; 2] {
        [self.first, self.last].map(|bound| bound.written().into())
    }

    /// As [`Span::indices`], for a span with a step of 1.
    pub fn range(self, length: usize) -> Option<Range<usize>> {
        let mut indices = self.indices(length).filter(|_| self.step == 1)?;
        let count = indices.len();
        indices.next().map(|start| start..start + count)
    }

    /// The indices, from zero, among `length` elements. `None` if the span does not fit.
    pub fn indices(
        self,
        length: usize,
    ) -> Option<impl ExactSizeIterator<Item = usize> + Clone + use<>> {
        let (length, step) = (length as i128, i128::from(self.step));
        let (first, last) = (self.first.position(length), self.last.position(length));
        let (low, high) = if step > 0 {
            (first, last)
        } else {
            (last, first)
        };
        if low < 1 || high > length || high < low - 1 {
            return None;
        }
        let count = ((high - low).div_euclid(step.abs()) + 1) as usize;
        Some((0..count).map(move |taken| (first - 1 + taken as i128 * step) as usize))
    }
}

/// The index, from zero, of a position that counts from 1 or from -1.
#[inline]
pub fn index_at(position: i64, length: usize) -> Option<usize> {
    let distance = usize::try_from(position.unsigned_abs())
        .ok()
        .filter(|distance| (1..=length).contains(distance))?;
    Some(if position > 0 {
        distance - 1
    } else {
        length - distance
    })
}
