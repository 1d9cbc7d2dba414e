//! Special functions for which FLINT has several results, a real argument or an index.

use std::ptr::null_mut;

use flint3_sys::*;
use rug::Integer;

use super::ball::Ball;
use super::integer::Fmpz;

/// The search for a zero of the zeta function grows with its index.
const MAX_ZETA_ZERO: i64 = 1 << 40;

pub fn fresnel_s(z: &Ball) -> Ball {
    // SAFETY: the balls are initialised, and FLINT skips a null output.
    Ball::compute(z.bits(), |result, bits| unsafe {
        acb_hypgeom_fresnel(result, null_mut(), z.as_ptr(), 1, bits)
    })
}

pub fn fresnel_c(z: &Ball) -> Ball {
    // SAFETY: the balls are initialised, and FLINT skips a null output.
    Ball::compute(z.bits(), |result, bits| unsafe {
        acb_hypgeom_fresnel(null_mut(), result, z.as_ptr(), 1, bits)
    })
}

fn of_real(
    x: &Ball,
    function: unsafe extern "C" fn(*mut arb_struct, *const arb_struct, slong),
) -> Ball {
    if !x.is_real() || !x.is_finite() {
        return Ball::indeterminate(x.bits());
    }
    // SAFETY: the balls are initialised, and outside its domain the function gives an indeterminate one.
    Ball::compute_real(x.bits(), |result, bits| unsafe {
        function(result, x.real_ptr(), bits)
    })
}

pub fn inverse_erf(x: &Ball) -> Ball {
    of_real(x, arb_hypgeom_erfinv)
}

pub fn inverse_erfc(x: &Ball) -> Ball {
    of_real(x, arb_hypgeom_erfcinv)
}

/// The four theta functions of `Pi z`, for the nome `E^(I Pi tau)`.
pub fn thetas(z: &Ball, tau: &Ball) -> [Ball; 4] {
    let bits = z.bits().max(tau.bits());
    let mut others = [(); 3].map(|()| Ball::indeterminate(bits));
    let mut first = Ball::indeterminate(bits);
    if z.is_finite() && tau.is_finite() {
        let [second, third, fourth] = &mut others;
        first = Ball::compute(bits, |a, bits| {
            *second = Ball::compute(z.bits(), |b, _| {
                *third = Ball::compute(z.bits(), |c, _| {
                    // SAFETY: all six balls are initialised and distinct.
                    *fourth = Ball::compute(z.bits(), |d, _| unsafe {
                        acb_modular_theta(a, b, c, d, z.as_ptr(), tau.as_ptr(), bits)
                    })
                })
            })
        });
    }
    let [second, third, fourth] = others;
    [first, second, third, fourth]
}

/// The zero on the critical line with this index. A negative index gives the conjugate.
pub fn zeta_zero(index: &Ball) -> Ball {
    match index.to_i64() {
        Some(n @ 1..=MAX_ZETA_ZERO) => {
            let n = Fmpz::from(&Integer::from(n));
            // SAFETY: the ball and the integer are initialised, and the index is positive.
            Ball::compute(index.bits(), |result, bits| unsafe {
                acb_dirichlet_zeta_zeros(result, n.as_ptr(), 1, bits)
            })
        }
        Some(n) if n < 0 => zeta_zero(&index.neg()).conjugate(),
        _ => Ball::indeterminate(index.bits()),
    }
}
