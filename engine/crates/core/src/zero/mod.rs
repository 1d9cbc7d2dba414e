//! The one zero test, behind `PossibleZeroQ`, `Equal`, pivots and series coefficients.
//!
//! A value is proved nonzero by an enclosure, at a sample point if it has variables. It is proved
//! zero by exact arithmetic, which is complete for rational functions and algebraic numbers.

mod hidden;
mod rational;
mod sample;

pub use sample::is_evidently_nonzero;

use ferberite_kernel::guard::Halt;

use crate::expr::Expr;
use crate::numeric::is_constant_zero;

/// Whether the expression is identically zero; `None` if neither that nor the opposite is proved.
/// An inexact expression that vanishes within its uncertainty is undecided.
pub fn is_zero(expr: &Expr) -> Result<Option<bool>, Halt> {
    if expr.is_atom() {
        return Ok(Some(
            expr.as_number().is_some_and(|number| number.is_zero()),
        ));
    }
    if sample::is_evidently_nonzero(expr)? {
        return Ok(Some(false));
    }
    if is_proved_zero(expr)? {
        return Ok(Some(true));
    }
    Ok(sample::is_nonzero_somewhere(expr)?.then_some(false))
}

/// Whether exact arithmetic shows the expression to be zero.
pub fn is_proved_zero(expr: &Expr) -> Result<bool, Halt> {
    Ok(is_constant_zero(expr)? || rational::is_proved_zero(expr)?)
}

/// Whether the expression is zero, or could not be told from zero.
pub fn possibly_zero(expr: &Expr) -> Result<bool, Halt> {
    Ok(is_zero(expr)? != Some(false))
}
