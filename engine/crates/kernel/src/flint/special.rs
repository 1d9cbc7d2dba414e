//! Elementary and special functions of complex balls, on the Wolfram Language's branches.
//!
//! Each takes its arguments in the language's order. The result is not finite at a pole, for the
//! wrong number of arguments, and for an order so large that FLINT might run out of memory.

use std::ptr::null_mut;

use flint3_sys::*;

use super::ball::Ball;
use super::integer::Fmpz;
use crate::number::Number;

/// FLINT's work, and sometimes its memory, grows linearly with an order or a degree.
const MAX_LOG2_ORDER: f64 = 22.0;
const MAX_ZETA_DERIVATIVE: i64 = 1000;

fn working_bits<'a>(arguments: impl IntoIterator<Item = &'a Ball>) -> u32 {
    arguments.into_iter().map(Ball::bits).max().unwrap_or(0)
}

fn is_moderate(order: &Ball) -> bool {
    order.is_finite() && order.log2_magnitude() <= MAX_LOG2_ORDER
}

fn unknown(arguments: &[Ball]) -> Ball {
    Ball::indeterminate(working_bits(arguments))
}

/// `name([orders] others) = function(balls; flags)` wraps a FLINT function with one result.
macro_rules! wrap {
    ($($name:ident([$($order:ident),*] $($other:ident),*) = $function:ident($($ball:ident),+ $(; $flag:literal)?);)*) => {$(
        pub fn $name(arguments: &[Ball]) -> Ball {
            match arguments {
                [$($order,)* $($other),*] if $(is_moderate($order) &&)* arguments.iter().all(Ball::is_finite) => {
                    // SAFETY: the balls are initialised and finite, and the orders are bounded.
                    Ball::compute(working_bits(arguments), |result, bits| unsafe {
                        $function(result, $($ball.as_ptr(),)+ $($flag,)? bits)
                    })
                }
                _ => unknown(arguments),
            }
        }
    )*};
}

wrap! {
    sin([] z) = acb_sin(z);
    cos([] z) = acb_cos(z);
    tan([] z) = acb_tan(z);
    cot([] z) = acb_cot(z);
    sec([] z) = acb_sec(z);
    csc([] z) = acb_csc(z);
    sinh([] z) = acb_sinh(z);
    cosh([] z) = acb_cosh(z);
    tanh([] z) = acb_tanh(z);
    coth([] z) = acb_coth(z);
    sech([] z) = acb_sech(z);
    csch([] z) = acb_csch(z);
    sinc([] z) = acb_sinc(z);
    arc_sin([] z) = acb_asin(z);
    arc_cos([] z) = acb_acos(z);
    arc_tan([] z) = acb_atan(z);
    arc_sinh([] z) = acb_asinh(z);
    arc_cosh([] z) = acb_acosh(z);
    complex_arc_tanh([] z) = acb_atanh(z);
    gamma([] z) = acb_gamma(z);
    log_gamma([] z) = acb_lgamma(z);
    upper_gamma([a] z) = acb_hypgeom_gamma_upper(a, z; 0);
    complex_polygamma([n] z) = acb_polygamma(n, z);
    lower_beta([a, b] z) = acb_hypgeom_beta_lower(a, b, z; 0);
    pochhammer([] a, n) = acb_rising(a, n);
    reciprocal_gamma([] z) = acb_rgamma(z);
    unbounded_zeta([] s) = acb_dirichlet_zeta(s);
    complex_hurwitz_zeta([s] a) = acb_dirichlet_hurwitz(s, a);
    polylog([n] z) = acb_polylog(n, z);
    erf([] z) = acb_hypgeom_erf(z);
    erfc([] z) = acb_hypgeom_erfc(z);
    erfi([] z) = acb_hypgeom_erfi(z);
    exp_integral_ei([] z) = acb_hypgeom_ei(z);
    exp_integral_e([n] z) = acb_hypgeom_expint(n, z);
    log_integral([] z) = acb_hypgeom_li(z; 0);
    sin_integral([] z) = acb_hypgeom_si(z);
    cos_integral([] z) = acb_hypgeom_ci(z);
    sinh_integral([] z) = acb_hypgeom_shi(z);
    cosh_integral([] z) = acb_hypgeom_chi(z);
    bessel_j([n] z) = acb_hypgeom_bessel_j(n, z);
    bessel_y([n] z) = acb_hypgeom_bessel_y(n, z);
    bessel_i([n] z) = acb_hypgeom_bessel_i(n, z);
    bessel_k([n] z) = acb_hypgeom_bessel_k(n, z);
    elliptic_k([] m) = acb_elliptic_k(m);
    elliptic_e([] m) = acb_elliptic_e(m);
    incomplete_elliptic_f([] angle, m) = acb_elliptic_f(angle, m; 0);
    incomplete_elliptic_e([] angle, m) = acb_elliptic_e_inc(angle, m; 0);
    hypergeometric_0f1([b] z) = acb_hypgeom_0f1(b, z; 0);
    hypergeometric_1f1([a, b] z) = acb_hypgeom_m(a, b, z; 0);
    hypergeometric_2f1([a, b, c] z) = acb_hypgeom_2f1(a, b, c, z; 0);
    legendre_p([n, m] z) = acb_hypgeom_legendre_p(n, m, z; 0);
    legendre_q([n, m] z) = acb_hypgeom_legendre_q(n, m, z; 0);
    hypergeometric_u([a, b] z) = acb_hypgeom_u(a, b, z);
    regularized_upper_gamma([a] z) = acb_hypgeom_gamma_upper(a, z; 1);
    lerch_phi([z, s, a]) = acb_dirichlet_lerch_phi(z, s, a);
    barnes_g([z]) = acb_barnes_g(z);
    dedekind_eta([] tau) = acb_modular_eta(tau);
    elliptic_pi([] n, m) = acb_elliptic_pi(n, m);
    incomplete_elliptic_pi([] n, angle, m) = acb_elliptic_pi_inc(n, angle, m; 0);
    chebyshev_t([n] z) = acb_hypgeom_chebyshev_t(n, z);
    chebyshev_u([n] z) = acb_hypgeom_chebyshev_u(n, z);
    hermite_h([n] z) = acb_hypgeom_hermite_h(n, z);
    laguerre_l([n, a] z) = acb_hypgeom_laguerre_l(n, a, z);
    gegenbauer_c([n, m] z) = acb_hypgeom_gegenbauer_c(n, m, z);
    jacobi_p([n, a, b] z) = acb_hypgeom_jacobi_p(n, a, b, z);
}

/// Drops the imaginary radius that FLINT leaves on some values that are real.
pub fn real_if(is_real: bool, value: Ball) -> Ball {
    if is_real && value.is_finite() {
        value.re()
    } else {
        value
    }
}

fn is_integer_and_real(arguments: &[Ball]) -> bool {
    matches!(arguments, [order, z] if order.to_i64().is_some() && z.is_real())
}

pub fn arc_tanh(arguments: &[Ball]) -> Ball {
    let is_between_cuts = |z: &Ball| {
        z.is_real()
            && z.abs()
                .sub(&Ball::from_i64(1, z.bits()))
                .re_sign()
                .is_some_and(|sign| sign.is_lt())
    };
    real_if(
        arguments.iter().all(is_between_cuts),
        complex_arc_tanh(arguments),
    )
}

/// Only for a natural order: FLINT's generalisation to others is not the language's fractional derivative.
pub fn polygamma(arguments: &[Ball]) -> Ball {
    match arguments.first().and_then(Ball::to_i64) {
        Some(0..) => real_if(is_integer_and_real(arguments), complex_polygamma(arguments)),
        _ => unknown(arguments),
    }
}

/// Only the height of `s` makes the work grow.
pub fn zeta(arguments: &[Ball]) -> Ball {
    if arguments.iter().all(|s| is_moderate(&s.im())) {
        unbounded_zeta(arguments)
    } else {
        unknown(arguments)
    }
}

pub fn hurwitz_zeta(arguments: &[Ball]) -> Ball {
    real_if(
        is_integer_and_real(arguments),
        complex_hurwitz_zeta(arguments),
    )
}

/// The four functions that FLINT computes together, in its order.
#[derive(Clone, Copy)]
pub enum Airy {
    Ai,
    AiPrime,
    Bi,
    BiPrime,
}

pub fn airy(which: Airy, z: &Ball) -> Ball {
    Ball::compute(z.bits(), |result, bits| {
        let mut outputs = [null_mut(); 4];
        outputs[which as usize] = result;
        let [ai, ai_prime, bi, bi_prime] = outputs;
        // SAFETY: the balls are initialised, and FLINT skips a null output.
        unsafe { acb_hypgeom_airy(ai, ai_prime, bi, bi_prime, z.as_ptr(), bits) }
    })
}

fn to_fmpz(value: i64) -> Fmpz {
    Fmpz::from(&rug::Integer::from(value))
}

pub fn product_log(branch: &Ball, z: &Ball) -> Ball {
    let Some(branch) = branch.to_i64().map(to_fmpz) else {
        return Ball::indeterminate(z.bits());
    };
    // SAFETY: the balls and the integer are initialised.
    Ball::compute(z.bits(), |result, bits| unsafe {
        acb_lambertw(result, z.as_ptr(), branch.as_ptr(), 0, bits)
    })
}

pub fn stieltjes_gamma(index: &Ball, a: &Ball) -> Ball {
    match index
        .to_i64()
        .filter(|&n| n >= 0 && is_moderate(index) && is_moderate(a))
        .map(to_fmpz)
    {
        // SAFETY: everything is initialised, and the index is not negative.
        Some(n) => Ball::compute(a.bits(), |result, bits| unsafe {
            acb_dirichlet_stieltjes(result, n.as_ptr(), a.as_ptr(), bits)
        }),
        None => Ball::indeterminate(a.bits()),
    }
}

/// The derivative of Hurwitz's zeta function in `s`, of the given order.
pub fn zeta_derivative(order: i64, s: &Ball, a: &Ball) -> Ball {
    if !(0..=MAX_ZETA_DERIVATIVE).contains(&order) || !is_moderate(s) || !is_moderate(a) {
        return Ball::indeterminate(s.bits());
    }
    // SAFETY: the vector has `order + 1` initialised entries, and is cleared once.
    let taylor_coefficient = Ball::compute(s.bits(), |result, bits| unsafe {
        let jet = _acb_vec_init(order + 1);
        _acb_poly_zeta_cpx_series(jet, s.as_ptr(), a.as_ptr(), 0, order + 1, bits);
        acb_set(result, jet.offset(order as isize));
        _acb_vec_clear(jet, order + 1);
    });
    let factorial = rug::Integer::from(rug::Integer::factorial(order as u32));
    taylor_coefficient.mul(&Ball::from_number(&Number::Integer(factorial), s.bits()))
}

/// Gauss's function, told which of `a - b`, `a - c`, `b - c` and `a + b - c` are integers, which balls cannot show.
pub fn degenerate_2f1(arguments: &[Ball], integers: [bool; 4]) -> Ball {
    let flags = (1..)
        .zip(integers)
        .map(|(bit, is_integer)| i32::from(is_integer) << bit)
        .sum();
    match arguments {
        [a, b, c, z] if [a, b, c].into_iter().all(is_moderate) && z.is_finite() => {
            // SAFETY: the balls are initialised and finite, and the parameters are bounded.
            Ball::compute(working_bits(arguments), |result, bits| unsafe {
                acb_hypgeom_2f1(
                    result,
                    a.as_ptr(),
                    b.as_ptr(),
                    c.as_ptr(),
                    z.as_ptr(),
                    flags,
                    bits,
                )
            })
        }
        _ => unknown(arguments),
    }
}

pub fn hypergeometric_pfq(upper: &[Ball], lower: &[Ball], z: &Ball) -> Ball {
    if !upper.iter().chain(lower).all(is_moderate) || !z.is_finite() {
        return Ball::indeterminate(z.bits());
    }
    // SAFETY: the shallow copies are only read, while the balls that own their limbs are borrowed.
    let view = |balls: &[Ball]| -> Vec<acb_struct> {
        balls
            .iter()
            .map(|ball| unsafe { ball.as_ptr().read() })
            .collect()
    };
    let (upper, lower) = (view(upper), view(lower));
    // SAFETY: the vectors hold as many initialised balls as their stated lengths.
    Ball::compute(z.bits(), |result, bits| unsafe {
        acb_hypgeom_pfq(
            result,
            upper.as_ptr(),
            upper.len() as slong,
            lower.as_ptr(),
            lower.len() as slong,
            z.as_ptr(),
            0,
            bits,
        )
    })
}
