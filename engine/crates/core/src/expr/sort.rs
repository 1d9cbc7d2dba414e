//! Sorting many expressions into canonical order.
//!
//! A comparison follows pointers, which is slow once the expressions outgrow the cache. Canonical order
//! looks first at a term's last factor, so where that is `x^n` or `f[k]^n` it is summed up in a key.

use rayon::slice::ParallelSliceMut;
use rustc_hash::FxHashMap;

use super::{Expr, Symbol, sym};

const WORTH_KEYS: usize = 2048;
const WORTH_THREADS: usize = 20_000;

#[inline]
pub fn sort(exprs: &mut [Expr]) {
    if exprs.len() < WORTH_KEYS {
        exprs.sort()
    } else {
        sort_many(exprs)
    }
}

/// Whether the base is a call, and its symbol.
type Family = (bool, Symbol);

/// The family, the index `k` and the exponent of the last factor.
fn last_factor(term: &Expr) -> Option<(Family, i64, i64)> {
    let factor = match term.as_call(sym::Times) {
        Some([_, .., last]) => last,
        _ => term,
    };
    let (base, exponent) = factor.base_and_exponent();
    let (family, index) = match base.as_symbol() {
        Some(symbol) => ((false, symbol), 0),
        None if base.length() == 1 => ((true, base.head_symbol()?), base.args()[0].as_i64()?),
        None => return None,
    };
    Some((family, index, exponent.as_i64()?))
}

fn sort_many(exprs: &mut [Expr]) {
    if exprs.is_sorted() {
        return;
    }
    let Some(factors) = exprs.iter().map(last_factor).collect::<Option<Vec<_>>>() else {
        return sort_on_threads(exprs);
    };
    let mut ranks: FxHashMap<Family, u32> =
        factors.iter().map(|&(family, ..)| (family, 0)).collect();
    let mut families: Vec<Family> = ranks.keys().copied().collect();
    families.sort();
    ranks.extend(families.into_iter().zip(0..));
    let key = |(family, index, exponent): (Family, i64, i64)| (ranks[&family], index, exponent);
    let mut keyed: Vec<_> = factors
        .into_iter()
        .map(key)
        .zip(exprs.iter_mut().map(std::mem::take))
        .collect();
    sort_on_threads(&mut keyed);
    exprs
        .iter_mut()
        .zip(keyed)
        .for_each(|(place, (_, expr))| *place = expr);
}

fn sort_on_threads<T: Ord + Send>(items: &mut [T]) {
    if items.len() < WORTH_THREADS {
        items.sort()
    } else {
        items.par_sort()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_agree_with_plain_comparison() {
        let mut random = fastrand::Rng::with_seed(7);
        let factor = |random: &mut fastrand::Rng| {
            let name = Expr::from(Symbol::intern(
                ["a", "B", "b", "x1", "x10"][random.usize(..5)],
            ));
            let base = if random.bool() {
                name
            } else {
                Expr::call(name, [random.i64(-2..3).into()])
            };
            if random.bool() {
                base
            } else {
                Expr::call(sym::Power, [base, random.i64(-2..4).into()])
            }
        };
        let term = |_| match random.u8(..3) {
            0 => factor(&mut random),
            1 => Expr::call(sym::Times, [random.i64(-3..3).into(), factor(&mut random)]),
            _ => Expr::call(sym::Times, [factor(&mut random), factor(&mut random)]),
        };
        let mut terms: Vec<Expr> = (0..2 * WORTH_KEYS).map(term).collect();
        assert!(terms.iter().all(|term| last_factor(term).is_some()));
        let mut expected = terms.clone();
        expected.sort();
        sort(&mut terms);
        assert_eq!(terms, expected);
    }
}
