//! The one engine behind sparse quotients, powers and functions: each term from the earlier ones.

use std::collections::BTreeMap;

use ferberite_core::eval::Unwind;
use ferberite_core::expr::Expr;
use ferberite_kernel::guard::{self, Halt};

use super::coefficient::is_plain_zero;
use super::{Exponent, Order, Series, Term};

/// A term of the input, and the earlier unknowns with which it reaches the present exponent.
pub type Contribution<'a, const N: usize> = (&'a Term, &'a [Expr; N]);

/// Refuses a series of more terms than the limit allows.
pub fn check_term_count(count: usize) -> Result<(), Halt> {
    if count as u64 > guard::limits().max_series_order.saturating_add(1) {
        return Err(Halt::Limit("max-series-order"));
    }
    Ok(())
}

/// The number of terms from whose spacing and growth the size of the whole is foreseen.
const FORECAST_AFTER: usize = 512;

fn forecast<const N: usize>(
    solved: &[(Exponent, [Expr; N])],
    order: &Exponent,
) -> Result<(), Halt> {
    let (first, middle, last) = (
        &solved[0],
        &solved[solved.len() / 2],
        &solved[solved.len() - 1],
    );
    let stretch = ((order.clone() - &first.0) / (last.0.clone() - &first.0)).to_f64();
    let count = stretch * solved.len() as f64;
    check_term_count((count / 2.0) as usize)?;
    let bits = |values: &[Expr]| {
        values
            .iter()
            .filter_map(Expr::as_number)
            .map(|number| number.bits())
            .sum::<u64>()
    };
    let growth = 2.0 * bits(&last.1).saturating_sub(bits(&middle.1)) as f64;
    guard::reserve((count * stretch * growth / 8.0) as u64)
}

/// Solves for `N` series at once, below `order`. Their terms arise at the `seeds`, and at sums of an
/// exponent of theirs and one of `input`, whose exponents are positive.
pub fn solve<const N: usize>(
    input: &[Term],
    seeds: impl IntoIterator<Item = Exponent>,
    order: &Exponent,
    mut next: impl FnMut(&Exponent, &[Contribution<N>]) -> Result<[Expr; N], Unwind>,
) -> Result<[Series; N], Unwind> {
    let seeds = seeds.into_iter().filter(|seed| seed < order);
    let mut pending: BTreeMap<Exponent, Vec<(&Term, usize)>> =
        seeds.map(|seed| (seed, Vec::new())).collect();
    let mut solved: Vec<(Exponent, [Expr; N])> = Vec::new();
    while let Some((exponent, sources)) = pending.pop_first() {
        guard::poll()?;
        let contributions: Vec<_> = sources
            .into_iter()
            .map(|(term, index)| (term, &solved[index].1))
            .collect();
        let values = next(&exponent, &contributions)?;
        if values.iter().all(is_plain_zero) {
            continue;
        }
        for term in input {
            let reached = exponent.clone() + &term.exponent;
            if reached >= *order {
                break;
            }
            pending
                .entry(reached)
                .or_default()
                .push((term, solved.len()));
        }
        solved.push((exponent, values));
        check_term_count(solved.len())?;
        if solved.len() == FORECAST_AFTER {
            forecast(&solved, order)?;
        }
    }
    Ok(std::array::from_fn(|index| {
        let terms = solved
            .iter()
            .map(|(exponent, values)| (exponent.clone(), values[index].clone()));
        Series::new(terms, Order::At(order.clone()))
    }))
}
