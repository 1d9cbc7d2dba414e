//! The geometry of a polynomial's exponent vectors.

use crate::flint::mpoly::Polynomial;

/// Vectors that are independent modulo a prime are independent. The converse fails so seldom that
/// it costs no more than a slower method or a low estimate.
const PRIME: u64 = (1 << 31) - 1;

/// Past this many steps of elimination, the answer is not worth its price.
const MAX_WORK: usize = 1 << 28;

/// As many variables as the exponent vectors span dimensions, whose exponents determine the rest.
pub fn deciding_variables(polynomial: &Polynomial) -> Option<Vec<usize>> {
    let variables = polynomial.variables();
    if polynomial.is_zero() || polynomial.len().saturating_mul(variables * variables) > MAX_WORK {
        return None;
    }
    let origin = polynomial.exponents(polynomial.len() - 1);
    let mut basis: Vec<(usize, Vec<u64>)> = Vec::new();
    for term in 0..polynomial.len() - 1 {
        let exponents = polynomial.exponents(term);
        let difference = exponents
            .iter()
            .zip(&origin)
            .map(|(to, from)| (to % PRIME + PRIME - from % PRIME) % PRIME);
        let mut row: Vec<u64> = difference.collect();
        for (pivot, known) in &basis {
            let excess = row[*pivot];
            if excess != 0 {
                for (entry, other) in row.iter_mut().zip(known) {
                    *entry = (*entry * known[*pivot] + (PRIME - excess) * other) % PRIME;
                }
            }
        }
        basis.extend(
            row.iter()
                .position(|&entry| entry != 0)
                .map(|pivot| (pivot, row)),
        );
        if basis.len() == variables {
            break;
        }
    }
    Some(basis.into_iter().map(|(pivot, _)| pivot).collect())
}

/// Whether taking one more of a term always outweighs any choice among the later terms, as in a
/// linear polynomial. Then compositions in descending order give monomials in descending order.
pub fn is_triangular(polynomial: &Polynomial) -> bool {
    let last = polynomial.exponents(polynomial.len() - 1);
    let first_difference = |term| {
        polynomial
            .exponents(term)
            .iter()
            .zip(&last)
            .position(|(own, other)| own != other)
    };
    (0..polynomial.len() - 1)
        .map(first_difference)
        .is_sorted_by(|earlier, later| earlier < later)
}
