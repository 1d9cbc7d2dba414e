//! The sign of a number that is built level by level, such as a nested radical, without starting afresh at each level.

use std::cell::RefCell;
use std::cmp::Ordering;

use ferberite_kernel::flint::ball::Ball;

use crate::expr::{Expr, sym};
use crate::numeric::{ball, is_numeric};

/// A shallower number is as quick to enclose again.
const DEEP: u32 = 16;
const BITS: u32 = 128;
const REMEMBERED: usize = 4;

thread_local! {
    static LATEST: RefCell<Vec<(Expr, Ball)>> = const { RefCell::new(Vec::new()) };
}

/// The sign of a deep real number, if a rough enclosure shows it.
pub(super) fn nested_sign(expr: &Expr) -> Option<Ordering> {
    if expr.nesting() < DEEP || expr.mentions() & !sym::Plus.mask() != 0 {
        return None;
    }
    let enclosure = enclose(expr, DEEP)?;
    let sign = enclosure.re_sign().filter(|_| enclosure.is_real());
    LATEST.with_borrow_mut(|latest| {
        latest.truncate(REMEMBERED - 1);
        latest.insert(0, (expr.clone(), enclosure));
    });
    sign
}

/// Looks for a remembered part within the top `levels`.
fn enclose(expr: &Expr, levels: u32) -> Option<Ball> {
    let known = LATEST.with_borrow(|latest| {
        let (_, ball) = latest.iter().find(|(known, _)| known.is_same(expr))?;
        Some(ball.clone())
    });
    if known.is_some() {
        return known;
    }
    let fold = |combine: fn(&Ball, &Ball) -> Ball| {
        let mut parts = expr.parts().map(|part| enclose(&part, levels - 1));
        let first = parts.next()??;
        parts.try_fold(first, |whole, part| Some(combine(&whole, &part?)))
    };
    match expr.head_symbol().filter(|_| levels > 0) {
        Some(sym::Plus) => fold(Ball::add),
        Some(sym::Times) => fold(Ball::mul),
        Some(sym::Power)
            if let Some((base, exponent)) = expr.as_power()
                && let Some(exponent) = exponent.as_rational() =>
        {
            Some(enclose(base, levels - 1)?.pow_rational(&exponent))
        }
        _ => is_numeric(expr).then(|| ball(expr, BITS))?,
    }
}
