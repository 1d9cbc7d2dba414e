//! The order in which the display form shows the factors of a product.

use crate::expr::{Expr, sym};

/// Puts symbols before sums, `n (-1 + n)`, and of two sums that differ in a coefficient alone the one
/// with the bare term first, `(a + b) (a - b)`. A power goes where its base would.
pub fn arrange(factors: &mut [Expr]) {
    let Some(first_sum) = factors
        .iter()
        .position(|factor| base(factor).has_head(sym::Plus))
    else {
        return;
    };
    let factors = &mut factors[first_sum..];
    factors.sort_by_key(|factor| base(factor).as_symbol().is_none());
    for index in (1..factors.len()).rev() {
        if has_the_bare_term(base(&factors[index]), base(&factors[index - 1])) {
            factors.swap(index - 1, index);
        }
    }
}

fn base(factor: &Expr) -> &Expr {
    factor.base_and_exponent().0
}

/// Whether `other` is `sum` with a numeric coefficient on one term that has none in `sum`.
fn has_the_bare_term(sum: &Expr, other: &Expr) -> bool {
    if !sum.has_head(sym::Plus) || !other.has_head(sym::Plus) || sum.length() != other.length() {
        return false;
    }
    let mut differences = sum
        .parts()
        .zip(other.parts())
        .filter(|(term, other)| term != other);
    differences.next().is_some_and(|(bare, scaled)| {
        matches!(scaled.as_call(sym::Times), Some([coefficient, rest @ ..])
            if coefficient.is_number() && rest == bare.operands(sym::Times))
    }) && differences.next().is_none()
}
