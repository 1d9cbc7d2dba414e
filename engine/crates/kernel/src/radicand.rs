//! Factoring a radicand as far as is quick.

use rug::Integer;

use crate::flint::number_theory::factor_word;
use crate::number::large;

/// Trial division goes this far on a number that does not fit a word.
const TRIAL_BOUND: u32 = 1 << 16;
/// Past this size, only a few small primes are tried.
const LARGE_BITS: u32 = 1 << 12;

/// Coprime factors of a positive integer, none a perfect power, with their exponents.
/// All are prime, except perhaps one that does not fit a word.
pub fn factor(mut rest: Integer) -> Vec<(Integer, u32)> {
    let mut factors = Vec::new();
    let bound = if rest.significant_bits() > LARGE_BITS {
        TRIAL_BOUND >> 8
    } else {
        TRIAL_BOUND
    };
    for divisor in std::iter::once(2).chain((3..bound).step_by(2)) {
        if rest.to_u64().is_some() {
            break;
        }
        if rest.is_divisible_u(divisor) {
            let times;
            (rest, times) = large::remove_factor(&rest, &divisor.into());
            factors.push((divisor.into(), times));
        }
    }
    let mut multiplicity = 1;
    while rest.to_u64().is_none() && large::is_perfect_power(&rest) {
        let exact_root = |degree: u32| {
            crate::guard::charge(rest.as_limbs().len());
            Some((large::root_rem(&rest, degree), degree))
                .filter(|((_, remainder), _)| remainder.is_zero())
        };
        let Some(((root, _), degree)) = (2..rest.significant_bits()).find_map(exact_root) else {
            break;
        };
        (rest, multiplicity) = (root, multiplicity * degree);
    }
    match rest.to_u64() {
        Some(word) => factors.extend(
            factor_word(word)
                .into_iter()
                .map(|(prime, times)| (prime.into(), times * multiplicity)),
        ),
        None => factors.push((rest, multiplicity)),
    }
    factors
}
