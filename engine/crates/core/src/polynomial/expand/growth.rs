//! Foresees when a polynomial in related generators would be far longer than its canonical form.

use ferberite_kernel::guard::{self, Halt};
use ferberite_kernel::sparse::{binomial, check_terms};
use rustc_hash::FxHashSet;

use super::power_of_sum;
use crate::expr::{Expr, sym};
use crate::polynomial::Ring;

/// So few terms are quickly made and combined, however many of them collide.
const FEW_TERMS: f64 = 2048.0;
/// Working in steps repeats some work, which this much collapse pays for.
const WORTHWHILE_COLLAPSE: f64 = 8.0;

/// Whether to expand in steps. Fails if even the collapsed result is past the budget.
pub fn collapses(expr: &Expr, ring: &Ring, modular: bool) -> Result<bool, Halt> {
    if ring.is_plain() && !modular {
        return Ok(false);
    }
    let Growth { terms, degree } = Growth::of(expr);
    if terms <= FEW_TERMS || modular {
        return Ok(terms > FEW_TERMS);
    }
    let bases = ring
        .generators()
        .iter()
        .map(|generator| generator.base_and_exponent().0);
    let free: FxHashSet<_> = bases.filter(|base| !base.is_number()).collect();
    if free.len() == ring.generators().len() {
        return Ok(false);
    }
    let collapsed = binomial(degree, free.len() as f64);
    let collapses = terms > WORTHWHILE_COLLAPSE * collapsed;
    if collapses && !expr.has_head(sym::Plus) {
        check_terms(collapsed)?;
    }
    Ok(collapses)
}

/// Fails early if squaring `sum` this many more times would give coefficients past the limit.
pub fn check_squarings(sum: &Expr, squarings: u32) -> Result<(), Halt> {
    // Shorter coefficients may belong to a root of unity, whose powers do not grow.
    const GROWING_BITS: u64 = 1024;
    let coefficient = |term: &Expr| {
        term.operands(sym::Times)
            .first()?
            .as_number()
            .filter(|number| number.is_exact())
            .map(|number| number.bits())
    };
    let bits = sum
        .operands(sym::Plus)
        .iter()
        .filter_map(coefficient)
        .max()
        .unwrap_or(0);
    // The size of a complex number counts both parts, so only half of it is certain to double.
    if bits < GROWING_BITS {
        Ok(())
    } else {
        guard::check_bits((bits / 2).saturating_mul(1 << squarings))
    }
}

struct Growth {
    /// The number of terms if none were alike.
    terms: f64,
    /// The most sums that are multiplied together.
    degree: f64,
}

impl Growth {
    fn of(expr: &Expr) -> Growth {
        let parts = || {
            expr.args()
                .iter()
                .map(|part| expr.descend(|| Growth::of(part)))
        };
        if expr.has_head(sym::Times) {
            return parts().fold(
                Growth {
                    terms: 1.0,
                    degree: 0.0,
                },
                |product, factor| Growth {
                    terms: product.terms * factor.terms,
                    degree: product.degree + factor.degree,
                },
            );
        }
        match power_of_sum(expr) {
            None => Growth {
                terms: 1.0,
                degree: 0.0,
            },
            Some(_) if expr.packed_data().is_some() => Growth {
                terms: expr.length() as f64,
                degree: 1.0,
            },
            Some(_) if expr.has_head(sym::Plus) => parts().fold(
                Growth {
                    terms: 0.0,
                    degree: 1.0,
                },
                |sum, term| Growth {
                    terms: sum.terms + term.terms,
                    degree: sum.degree.max(term.degree),
                },
            ),
            Some((base, exponent)) => {
                let (base, exponent) = (expr.descend(|| Growth::of(base)), exponent as f64);
                Growth {
                    terms: binomial(exponent, base.terms - 1.0),
                    degree: base.degree * exponent,
                }
            }
        }
    }
}
