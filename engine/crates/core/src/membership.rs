//! Whether a number lies in one of the classical domains.

use ferberite_kernel::guard::Halt;
use ferberite_kernel::number::{Precision, Rounding};

use crate::algebraic;
use crate::expr::{Expr, Symbol, sym};
use crate::numeric::{equal, is_numeric, is_real, precision, round};

/// Each contains those before it.
pub const DOMAINS: [Symbol; 4] = [sym::Integers, sym::Rationals, sym::Reals, sym::Complexes];

/// `None` if the value is not numeric, or the question cannot be settled.
pub fn belongs(value: &Expr, domain: Symbol) -> Result<Option<bool>, Halt> {
    if !is_numeric(value) {
        return Ok(None);
    }
    Ok(match domain {
        sym::Complexes => Some(true),
        sym::Reals => is_real(value),
        _ if is_real(value) == Some(false) => Some(false),
        _ if precision(value) != Precision::Exact => None,
        sym::Integers => match round(value, Rounding::Nearest)? {
            Some(nearest) => equal(value, &nearest.re().into())?,
            None => None,
        },
        _ if value.is(sym::Pi) || value.is(sym::E) => Some(false),
        _ => algebraic::from_expr(value).map(|number| number.degree() == 1),
    })
}
