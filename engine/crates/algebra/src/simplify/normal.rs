//! Shortcuts past the search: proving an expression zero, and collapsing a large one to lowest terms.

use ferberite_core::assumptions::Assumptions;
use ferberite_core::decide::{self, by_primes};
use ferberite_core::eval::{Eval, Outcome, Session};
use ferberite_core::expr::Expr;
use ferberite_core::functions::MathFunction;
use ferberite_core::polynomial::expand::expand;
use ferberite_kernel::guard::Halt;

use super::complexity::{
    complexity, dense_terms, expanded_terms, has_small_denominator, highest_power, is_tractable,
};
use super::{rewrite_upwards, sines_and_cosines};
use crate::sym;

/// A smaller expression is searched quickly enough as it stands.
const MIN_COLLAPSED_SIZE: usize = 150;
/// The dense count is far above the truth wherever an expression collapses.
const MAX_DENSE_TERMS: f64 = 1e7;
const MAX_COLLAPSED_POWER: f64 = 24.0;
/// A larger number is not factored.
const MAX_FACTORED_BITS: u64 = 64;

/// The expression with equal powers and calls written alike: exponents and the arguments of
/// mathematical functions are multiplied out, and rational bases and logarithms split into primes.
pub fn with_plain_arguments(session: &mut Session, expr: &Expr) -> Eval<Expr> {
    let is_factorable = |x: &Expr| {
        x.is_rational()
            && !x.is_negative_number()
            && x.as_number()
                .is_some_and(|x| !x.is_zero() && x.bits() <= MAX_FACTORED_BITS)
    };
    let is_nested =
        |x: &Expr| x.parts().any(|part| part.contains_symbol(sym::Plus)) && is_tractable(x);
    rewrite_upwards(session, expr, &mut |_, part| {
        Ok(match (part.head_symbol(), part.args()) {
            (Some(sym::Power), [base, exponent])
                if is_factorable(base) && !exponent.is_number() && is_tractable(exponent) =>
            {
                let primes = by_primes(base)?.into_iter();
                let powers =
                    primes.map(|(prime, count)| Ok(prime.pow(expand(&(exponent * count))?)));
                Some(powers.product::<Result<Expr, Halt>>()?)
            }
            (Some(sym::Power), [base, exponent]) if is_nested(exponent) => {
                Some(part.with_args([base.clone(), expand(exponent)?]))
            }
            (Some(sym::Log), [x]) if is_factorable(x) => Some(
                by_primes(x)?
                    .into_iter()
                    .map(|(prime, count)| part.with_args([prime]) * count)
                    .sum(),
            ),
            (_, arguments)
                if arguments.iter().any(is_nested) && MathFunction::of(part).is_some() =>
            {
                Some(part.try_map_args(|x| {
                    if is_nested(x) {
                        expand(x)
                    } else {
                        Ok(x.clone())
                    }
                })?)
            }
            _ => None,
        })
    })
}

/// Whether the expression is proved to be zero. Nearly every other is told at once, by a sample.
pub fn vanishes(session: &mut Session, expr: &Expr) -> Eval<bool> {
    if !expr.contains_symbol(sym::Plus) || decide::is_evidently_nonzero(expr)? {
        return Ok(false);
    }
    let plain = with_plain_arguments(session, expr)?;
    Ok(sines_and_cosines::cancels(session, &plain)?
        || decide::is_proved_zero(&plain, &Assumptions::default())?)
}

/// A large sum in lowest terms, if that is less than half its size. Its many parts then need no search.
pub fn collapsed(session: &mut Session, sum: &Expr) -> Outcome {
    let size = complexity(sum);
    if size < MIN_COLLAPSED_SIZE
        || highest_power(sum) > MAX_COLLAPSED_POWER
        || !has_small_denominator(sum)
        || dense_terms(sum).min(expanded_terms(sum)) > MAX_DENSE_TERMS
    {
        return Ok(None);
    }
    let mut smallest = None;
    for form in sines_and_cosines::factored_forms(session, sum, size)? {
        let form = session.evaluate(&form)?;
        if complexity(&form) < smallest.as_ref().map_or(size / 2, complexity) {
            smallest = Some(form);
        }
    }
    Ok(smallest)
}
