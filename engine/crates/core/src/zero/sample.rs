//! Proves an expression nonzero by enclosing its value at a point.

use std::hash::BuildHasher;

use ferberite_kernel::flint::ball::Ball;
use ferberite_kernel::guard::{self, Halt};
use rug::Integer;
use rustc_hash::FxBuildHasher;

use crate::expr::{Expr, sym};
use crate::numeric::{Effort, Encloser, is_numeric};

const START_BITS: u32 = 64;
/// The first point has positive variables and the next few real ones. The others are complex.
const POINTS: u64 = 32;
const REAL_POINTS: u64 = 10;
/// Past this many points, the search is for another branch, which shows at low precision.
const REFINED_POINTS: u64 = 2;

/// One cheap look, which settles nearly every nonzero expression.
pub fn is_evidently_nonzero(expr: &Expr) -> Result<bool, Halt> {
    Ok(expr.has_head(sym::DirectedInfinity)
        || sample(expr, 0, START_BITS)?.is_some_and(|(ball, _)| !ball.contains_zero()))
}

pub(super) fn is_nonzero_somewhere(expr: &Expr) -> Result<bool, Halt> {
    let (points, effort) = if is_numeric(expr) {
        (1, Effort::Full)
    } else {
        (POINTS, Effort::Quick)
    };
    for point in 0..points {
        let mut bits = START_BITS;
        while let Some((ball, scale)) = sample(expr, point, bits)? {
            if !ball.contains_zero() {
                return Ok(true);
            }
            let limit = effort.limit(START_BITS, scale);
            if ball.is_zero() || bits >= limit || point >= REFINED_POINTS {
                break;
            }
            bits = limit.min(4 * bits);
        }
    }
    Ok(false)
}

fn sample(expr: &Expr, point: u64, bits: u32) -> Result<Option<(Ball, f64)>, Halt> {
    guard::poll()?;
    let stand_in = |encloser: &mut Encloser, unknown: &Expr| stand_in(encloser, unknown, point);
    let mut encloser = Encloser::sampling(bits, &stand_in);
    Ok(encloser.ball(expr).map(|ball| (ball, encloser.scale)))
}

/// A symbol is a pseudo-random number, and an unknown function is a pseudo-random analytic one, so
/// that it takes equal values at arguments that are equal but written differently.
fn stand_in(encloser: &mut Encloser, unknown: &Expr, point: u64) -> Option<Ball> {
    let bits = encloser.bits;
    let name = if unknown.is_atom() {
        unknown
    } else {
        unknown.head()
    };
    let mut state = FxBuildHasher.hash_one((name, point));
    let mut random = || {
        for _ in 0..2 {
            state = (state ^ state >> 29)
                .wrapping_mul(0xbf58_476d_1ce4_e5b9)
                .wrapping_add(1);
        }
        let part = |word: u64, signed: bool| {
            let size = Integer::from(word >> 32 | 1 << 29);
            Ball::dyadic(
                &if signed && word >> 31 & 1 == 1 {
                    -size
                } else {
                    size
                },
                -31 + (point % 3) as i64,
                bits,
            )
        };
        let re = part(state, point > 0);
        if point < REAL_POINTS {
            re
        } else {
            re.add(&part(state.rotate_left(32), true).mul_i())
        }
    };
    let mut value = random();
    for argument in unknown.args() {
        let shifted = unknown.descend(|| encloser.ball(argument))?.add(&random());
        value = value
            .mul(&shifted.mul(&shifted).add(&random()).log())
            .add(&random());
    }
    Some(value)
}
