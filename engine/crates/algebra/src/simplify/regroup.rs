//! Other ways to bracket a sum or a product, found without multiplying anything out.

use ferberite_core::arithmetic::{plus, split_coefficient, times};
use ferberite_core::expr::Expr;
use ferberite_core::functions::looks_negative;
use ferberite_core::numeric::is_numeric;
use ferberite_core::polynomial::variables::variables;
use indexmap::IndexMap;
use rug::{Integer, Rational};

use crate::sym;

/// How many of the most frequent factors, or of the sums in a product, are tried.
const MAX_TRIES: usize = 4;

pub fn forms(expr: &Expr) -> Vec<Expr> {
    match expr.head_symbol() {
        Some(sym::Plus) => {
            let (content, rest) = split_content(expr);
            let is_tidier = content.is_integer() || !expr.args().iter().any(is_quotient);
            [&content * &rest, -content * -rest]
                .into_iter()
                .filter(|_| is_tidier)
                .chain(with_common_factors(expr.args()))
                .collect()
        }
        Some(sym::Times) => with_signs_moved(expr.args())
            .into_iter()
            .chain(distributed(expr))
            .collect(),
        _ => Vec::new(),
    }
}

/// The greatest positive rational of which the given ones are integer multiples.
pub fn rational_gcd(values: impl IntoIterator<Item = Rational>) -> Rational {
    let start = (Integer::ZERO, Integer::from(1));
    values
        .into_iter()
        .fold(start, |(gcd, lcm), value| {
            (gcd.gcd(value.numer()), lcm.lcm(value.denom()))
        })
        .into()
}

/// The rational coefficient of a term, or 1.
pub fn rational_coefficient(term: &Expr) -> Rational {
    split_coefficient(term)
        .0
        .as_rational()
        .map_or_else(|| 1.into(), |value| value.into_owned())
}

/// The positive rational content of a sum, and the sum divided by it term by term.
pub fn split_content(sum: &Expr) -> (Expr, Expr) {
    let terms = sum.operands(sym::Plus);
    let content = Expr::from(rational_gcd(terms.iter().map(rational_coefficient)));
    if content.is_zero() {
        return (Expr::ONE, Expr::ZERO);
    }
    let rest = plus(terms.iter().map(|term| term / &content));
    (content, rest)
}

/// A product with exactly one sum among its factors, multiplied through.
pub fn distributed(product: &Expr) -> Option<Expr> {
    let (sums, others): (Vec<_>, Vec<_>) = product
        .as_call(sym::Times)?
        .iter()
        .cloned()
        .partition(|factor| factor.has_head(sym::Plus));
    let [sum] = sums.as_slice() else { return None };
    let multiplier = times(others);
    Some(plus(sum.parts().map(|term| term * &multiplier)))
}

/// For each frequent base, the sum with that base's lowest power taken out of the terms that have it.
fn with_common_factors(terms: &[Expr]) -> Vec<Expr> {
    let mut holders = IndexMap::<(&Expr, Expr), (Vec<usize>, Rational)>::new();
    for (position, term) in terms.iter().enumerate() {
        for factor in split_coefficient(term).1 {
            let (base, exponent) = factor.base_and_exponent();
            let size = rational_coefficient(exponent).abs();
            let (positions, lowest) = holders
                .entry((base, exponent / size.clone()))
                .or_insert_with(|| (Vec::new(), size.clone()));
            positions.push(position);
            *lowest = size.min(lowest.clone());
        }
    }
    holders.retain(|_, (positions, _)| positions.len() > 1);
    holders.sort_by(|_, (left, _), _, (right, _)| right.len().cmp(&left.len()));
    let regrouped =
        |((base, unit), (positions, lowest)): ((&Expr, Expr), (Vec<usize>, Rational))| {
            let factor = base.pow(unit * lowest);
            let inside = plus(positions.iter().map(|&position| &terms[position] / &factor));
            let outside = terms
                .iter()
                .enumerate()
                .filter(|(position, _)| positions.binary_search(position).is_err());
            plus(
                outside
                    .map(|(_, term)| term.clone())
                    .chain([factor * inside]),
            )
        };
    holders.into_iter().take(MAX_TRIES).map(regrouped).collect()
}

/// The product with one or two of its sums negated, and its coefficient adjusted.
fn with_signs_moved(factors: &[Expr]) -> Vec<Expr> {
    let has_minus = |position: &usize| {
        let (base, exponent) = factors[*position].base_and_exponent();
        exponent.is_integer()
            && base.has_head(sym::Plus)
            && base.parts().any(|term| looks_negative(&term))
    };
    let positions: Vec<_> = (0..factors.len())
        .filter(has_minus)
        .take(MAX_TRIES)
        .collect();
    let negated = |chosen: &[usize]| with_negated(factors, chosen);
    let pairs = positions.iter().enumerate().flat_map(|(index, &first)| {
        positions[index + 1..]
            .iter()
            .map(move |&second| [first, second])
    });
    pairs
        .map(|pair| negated(&pair))
        .chain(positions.iter().map(|&position| negated(&[position])))
        .collect()
}

fn with_negated(factors: &[Expr], positions: &[usize]) -> Expr {
    let mut factors = factors.to_vec();
    for &position in positions {
        let (base, exponent) = factors[position].base_and_exponent();
        let (flipped, sign) = ((-base).pow(exponent), Expr::MINUS_ONE.pow(exponent));
        factors[position] = flipped;
        factors.push(sign);
    }
    times(factors)
}

pub fn is_quotient(term: &Expr) -> bool {
    term.operands(sym::Times)
        .iter()
        .any(|factor| factor.base_and_exponent().1.is_negative_number() && !is_numeric(factor))
}

/// A quotient of two sums in one variable, with a denominator that ends in a plus and a numerator that has one.
pub fn with_conventional_signs(quotient: &Expr) -> Option<Expr> {
    let factors @ [first, second] = quotient.as_call(sym::Times)? else {
        return None;
    };
    let (position, numerator, reciprocal) = if first.has_head(sym::Plus) {
        (0, first, second)
    } else {
        (1, second, first)
    };
    let (denominator, _) = reciprocal
        .as_power()
        .filter(|(_, exponent)| exponent.as_i64() == Some(-1))?;
    let (above, below) = (
        numerator.as_call(sym::Plus)?,
        denominator.as_call(sym::Plus)?,
    );
    if variables(quotient).len() == 1 && below.last().is_some_and(looks_negative) {
        return Some(with_negated(factors, &[0, 1]));
    }
    above
        .iter()
        .all(looks_negative)
        .then(|| with_negated(factors, &[position]))
}
