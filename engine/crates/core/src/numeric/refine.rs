//! The loop that raises the working precision.

use ferberite_kernel::flint::ball::Ball;
use ferberite_kernel::guard::{self, Halt};

use super::Encloser;
use crate::expr::{Expr, sym};

/// How far past the precision asked for the working precision may rise.
#[derive(Clone, Copy)]
pub enum Effort {
    /// Enough for all but a hidden zero or a remarkable coincidence.
    Quick,
    Full,
}

/// Arithmetic takes milliseconds below this precision. Special functions see to their own interruption.
const QUICK_BITS: u32 = 20_000;
/// Balls of full length that a function's evaluation may hold at once.
const WORKSPACE_FACTOR: u64 = 32;

impl Effort {
    /// The highest precision to try, when `start` was the first and numbers of `scale` bits were met.
    pub fn limit(self, start: u32, scale: f64) -> u32 {
        let extra = match self {
            Effort::Quick => 256.0 + 2.0 * scale.min(4096.0),
            Effort::Full => 16_384.0 + 4.0 * scale,
        };
        start.saturating_add(extra as u32)
    }
}

/// Shows `accept` ever tighter enclosures of `expr`, from `start` bits, until it gives an answer.
/// `None` if the expression is not numeric or the effort is spent.
pub fn refine<T>(
    expr: &Expr,
    start: u32,
    effort: Effort,
    mut accept: impl FnMut(&Ball) -> Option<T>,
) -> Result<Option<T>, Halt> {
    let quick = ![sym::Root, sym::Khinchin, sym::Glaisher]
        .into_iter()
        .any(|slow| expr.contains_symbol(slow));
    let mut bits = start;
    loop {
        guard::reserve(u64::from(bits) / 8 * WORKSPACE_FACTOR)?;
        let expr = expr.clone();
        let enclose = move || {
            let mut encloser = Encloser::new(bits);
            encloser.ball(&expr).map(|ball| (ball, encloser.scale))
        };
        let enclosure = if quick && bits < QUICK_BITS {
            enclose()
        } else {
            guard::abandonable(enclose)?
        };
        let Some((ball, scale)) = enclosure else {
            return Ok(None);
        };
        let (answer, limit) = (accept(&ball), effort.limit(start, scale));
        if answer.is_some() || bits >= limit {
            return Ok(answer);
        }
        guard::poll()?;
        bits = bits.saturating_add((bits - start).max(64) * 2).min(limit);
    }
}
