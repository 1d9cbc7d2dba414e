//! The two-valued zero test, for callers that have yet to move to `decide`.

use ferberite_kernel::guard::Halt;

use crate::assumptions::Assumptions;
use crate::decide;
use crate::expr::Expr;

pub fn is_zero(expr: &Expr) -> Result<Option<bool>, Halt> {
    Ok(decide::is_zero(expr, &Assumptions::default())?.proved())
}

/// Whether the expression is zero, or could not be told from zero.
pub fn possibly_zero(expr: &Expr) -> Result<bool, Halt> {
    Ok(is_zero(expr)? != Some(false))
}
