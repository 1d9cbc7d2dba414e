//! Sums. Sorting brings like terms together.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::radicals::{Radicals, is_radical};
use super::{absorb_numeric, absorbing, assemble, infinity, numbers, split_coefficient, times};
use crate::expr::{Args, Expr, sort, sym};

pub fn plus(operands: impl IntoIterator<Item = Expr>) -> Expr {
    let mut constant = Expr::ZERO;
    let mut terms = Args::new();
    let mut packed: Option<Expr> = None;
    let mut add = |term: Expr| {
        if term.is_number() {
            constant = numbers::add(&constant, &term)
        } else {
            terms.push(term)
        }
    };
    for operand in operands {
        if !operand.has_head(sym::Plus) {
            add(operand);
        } else if operand.packed_data().is_none() {
            operand.parts().for_each(&mut add);
        } else if let Some(earlier) = packed.take() {
            match earlier
                .packed_data()
                .and_then(|earlier| earlier.add(&operand))
            {
                Some(sum) if sum.has_head(sym::Plus) && sum.packed_data().is_some() => {
                    packed = Some(sum)
                }
                Some(sum) => sum.operands(sym::Plus).iter().cloned().for_each(&mut add),
                None => earlier.parts().chain(operand.parts()).for_each(&mut add),
            }
        } else {
            packed = Some(operand);
        }
    }
    let rest = combine(constant, terms);
    match packed {
        None => rest,
        Some(packed) if rest.is_zero() => packed,
        Some(packed) => {
            let sum = packed.packed_data().and_then(|packed| packed.add(&rest));
            sum.unwrap_or_else(|| plus(packed.parts().chain([rest])))
        }
    }
}

fn combine(mut constant: Expr, mut terms: Args) -> Expr {
    if terms.is_empty() {
        return constant;
    }
    if let Some(absorbing) = absorbing(terms.iter().chain([&constant])) {
        return absorbing;
    }
    if terms
        .iter()
        .any(|term| term.has_head(sym::DirectedInfinity))
    {
        return infinity::sum(&terms);
    }
    if constant.is_inexact_number() {
        absorb_numeric(&mut constant, &mut terms, numbers::add);
    }
    sort(&mut terms);
    let mut settled = true;
    if terms.windows(2).any(|pair| are_alike(&pair[0], &pair[1])) {
        terms = terms
            .chunk_by(are_alike)
            .filter_map(|alike| merge(alike, &mut settled))
            .collect();
    }
    if !settled || merge_radical_classes(&mut terms) || merge_opposite_sums(&mut terms) {
        return plus(terms.into_iter().chain([constant]));
    }
    if !constant.is_zero() {
        terms.insert(0, constant);
    }
    assemble(sym::Plus, terms, Expr::ZERO)
}

#[inline]
fn are_alike(left: &Expr, right: &Expr) -> bool {
    split_coefficient(left).1 == split_coefficient(right).1
}

/// The sum of like terms. Clears `settled` if it is no longer like them, as when `2/Sqrt[2]` becomes `Sqrt[2]`.
fn merge(alike: &[Expr], settled: &mut bool) -> Option<Expr> {
    if let [only] = alike {
        return Some(only.clone());
    }
    let coefficient = alike.iter().fold(Expr::ZERO, |sum, term| {
        numbers::add(&sum, split_coefficient(term).0)
    });
    if coefficient.is_zero() {
        return None;
    }
    let merged = times(
        [coefficient]
            .into_iter()
            .chain(split_coefficient(&alike[0]).1.iter().cloned()),
    );
    *settled &= are_alike(&merged, &alike[0]) && !merged.has_head(sym::Plus);
    Some(merged)
}

/// Adds terms whose radicals differ by a rational factor, such as `Sqrt[6]` and `Sqrt[2/3]`. Whether there were any.
fn merge_radical_classes(terms: &mut Args) -> bool {
    // Of two such terms, one has a radical with a denominator.
    let has_denominator = |factor: &Expr| {
        let (base, exponent) = factor.base_and_exponent();
        is_radical(factor) && (exponent.is_negative_number() || !base.is_integer())
    };
    if terms.len() < 2
        || !terms
            .iter()
            .any(|term| split_coefficient(term).1.iter().any(has_denominator))
    {
        return false;
    }
    let mut classes = IndexMap::<Vec<Expr>, Vec<Expr>, FxBuildHasher>::default();
    for term in terms.iter() {
        let (coefficient, factors) = split_coefficient(term);
        let (radicals, mut key): (Vec<Expr>, Vec<Expr>) =
            factors.iter().cloned().partition(is_radical);
        let (scale, roots) = Radicals::of(&radicals).with_positive_exponents();
        key.extend(roots);
        classes
            .entry(key)
            .or_default()
            .push(numbers::multiply(coefficient, &scale));
    }
    if classes.len() == terms.len() {
        return false;
    }
    *terms = classes
        .into_iter()
        .map(|(factors, coefficients)| times(factors.into_iter().chain([plus(coefficients)])))
        .collect();
    true
}

/// `-(a + b)/2` is kept as `(-a - b)/2`, and must still cancel `(a + b)/2`. Whether there was such a pair.
fn merge_opposite_sums(terms: &mut Args) -> bool {
    let scaled_sum = |term: &Expr| match split_coefficient(term) {
        (coefficient, [sum]) if sum.has_head(sym::Plus) && sum.packed_data().is_none() => {
            Some((coefficient.clone(), sum.clone()))
        }
        _ => None,
    };
    if terms.iter().filter_map(scaled_sum).nth(1).is_none() {
        return false;
    }
    let sums: IndexMap<Expr, (usize, Expr), FxBuildHasher> = terms
        .iter()
        .enumerate()
        .filter_map(|(index, term)| {
            scaled_sum(term).map(|(coefficient, sum)| (sum, (index, coefficient)))
        })
        .collect();
    let mut merged = false;
    for (sum, (index, coefficient)) in &sums {
        let is_unit_fraction = coefficient
            .as_rational()
            .is_some_and(|fraction| *fraction.numer() == 1);
        if is_unit_fraction
            && !terms[*index].is_zero()
            && let Some((other, other_coefficient)) = sums.get(&-sum)
        {
            (terms[*index], terms[*other]) = ((coefficient - other_coefficient) * sum, Expr::ZERO);
            merged = true;
        }
    }
    merged
}
