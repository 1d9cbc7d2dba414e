//! Simple continued fractions of rationals, intervals and quadratic irrationals.

use rug::ops::DivRounding;
use rug::{Integer, Rational};

use crate::guard::{self, Halt};

/// The partial quotients of a rational, by Euclid's algorithm.
pub fn terms(value: Rational) -> impl Iterator<Item = Integer> {
    let (mut numerator, mut denominator) = value.into_numer_denom();
    std::iter::from_fn(move || {
        (!denominator.is_zero()).then(|| {
            let (quotient, remainder) =
                std::mem::take(&mut numerator).div_rem_floor(denominator.clone());
            numerator = std::mem::replace(&mut denominator, remainder);
            quotient
        })
    })
}

/// Up to `limit` leading terms that all numbers from `low` to `high` share.
pub fn shared_terms(low: Rational, high: Rational, limit: usize) -> Result<Vec<Integer>, Halt> {
    let pairs = terms(low)
        .zip(terms(high))
        .take_while(|(left, right)| left == right);
    pairs
        .take(limit)
        .map(|(term, _)| guard::poll().map(|()| term))
        .collect()
}

/// The convergents of `value`, ending with `value` itself.
pub fn convergents(value: Rational) -> impl Iterator<Item = Rational> {
    let mut current = (Integer::from(1), Integer::new());
    let mut previous = (Integer::new(), Integer::from(1));
    terms(value).map(move |term| {
        previous.0 += &term * &current.0;
        previous.1 += &term * &current.1;
        std::mem::swap(&mut previous, &mut current);
        Rational::from(current.clone())
    })
}

/// The rational of least denominator from `low` to `high`.
pub fn simplest_between(mut low: Rational, mut high: Rational) -> Result<Rational, Halt> {
    let mut leading = Vec::new();
    let mut result = loop {
        guard::poll()?;
        let ceiling = low.clone().ceil();
        if ceiling <= high {
            break ceiling;
        }
        let floor = ceiling - 1u32;
        (low, high) = ((high - &floor).recip(), (low - &floor).recip());
        leading.push(floor);
    };
    while let Some(term) = leading.pop() {
        result = result.recip() + term;
    }
    Ok(result)
}

/// Up to `limit` terms of `(p + Sqrt[d]) / q`, for a positive non-square `d` and `q` not zero,
/// and the index at which the period starts if it was completed.
pub fn quadratic_terms(
    p: Integer,
    d: Integer,
    q: Integer,
    limit: usize,
) -> Result<(Vec<Integer>, Option<usize>), Halt> {
    // Scaling makes `q` divide `d - p^2`, which keeps every later step integral.
    let scale = q.clone().abs();
    let (mut p, d, mut q) = (p * &scale, d * &scale * &scale, q * &scale);
    let root = d.clone().sqrt();
    let (mut terms, mut period_start) = (Vec::new(), None);
    while terms.len() < limit {
        guard::poll()?;
        let reduced =
            p > 0 && p <= root && Integer::from(&root - &p) < q && q <= Integer::from(&root + &p);
        match &period_start {
            Some((index, first_p, first_q)) if p == *first_p && q == *first_q => {
                return Ok((terms, Some(*index)));
            }
            None if reduced && !terms.is_empty() => {
                period_start = Some((terms.len(), p.clone(), q.clone()))
            }
            _ => {}
        }
        let term = (Integer::from(&p + &root) + u32::from(q.is_negative())).div_floor(&q);
        p = &term * &q - p;
        q = (&d - Integer::from(p.square_ref())).div_exact(&q);
        terms.push(term);
    }
    Ok((terms, None))
}
