//! Truncated power series over the rationals, on `fmpq_poly`.
//!
//! A series is a slice of coefficients from the constant term up; those past its end are zero.
//! Every result has exactly `length` coefficients, each in lowest terms.

mod quotient;

use flint3_sys as sys;
use rayon::prelude::*;
use rug::{Integer, Rational};

use super::integer::{Fmpq, Fmpz};
use crate::guard::{self, Guard, Halt, heap};

/// Shorter series are done before another thread could start on them.
pub const PARALLEL_LENGTH: usize = 64;
/// Operands of fewer bits in all finish in well under a second.
const ABANDONABLE_BITS: u64 = 1 << 16;
/// FLINT's transforms need several times their operands' size.
const SCRATCH_FACTOR: u64 = 12;

type Raw = sys::fmpq_poly_struct;
type Unary = unsafe extern "C" fn(*mut Raw, *const Raw, i64);
type Binary = unsafe extern "C" fn(*mut Raw, *const Raw, *const Raw, i64);

/// A function that is applied to a series whose constant term is zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Elementary {
    Exp,
    Sin,
    Cos,
    Tan,
    Sinh,
    Cosh,
    Tanh,
}

struct Polynomial(Raw);

// SAFETY: the polynomial owns its integers, and FLINT lets any thread use and free them.
unsafe impl Send for Polynomial {}
// SAFETY: a shared polynomial is only read.
unsafe impl Sync for Polynomial {}

impl Polynomial {
    fn zero() -> Polynomial {
        let mut raw = Raw::default();
        // SAFETY: the structure is ours to initialise.
        unsafe { sys::fmpq_poly_init(&mut raw) };
        Polynomial(raw)
    }

    /// The first `length` coefficients over their common denominator, and its size in bits.
    fn new(coefficients: &[Rational], length: usize) -> Result<(Polynomial, u64), Halt> {
        let coefficients = &coefficients[..coefficients.len().min(length)];
        let denominator = common_denominator(coefficients)?;
        let heights = coefficients
            .iter()
            .map(|value| value.numer().significant_bits());
        let height =
            u64::from(heights.max().unwrap_or(0)) + u64::from(denominator.significant_bits());
        let bits = height.saturating_mul(length as u64);
        guard::reserve((bits / 8).saturating_mul(SCRATCH_FACTOR))?;
        let numerators: Vec<Integer> = coefficients
            .par_iter()
            .with_min_len(PARALLEL_LENGTH)
            .map(|value| numerator_over(value, &denominator))
            .collect();
        let mut result = Polynomial::zero();
        let count = numerators.len() as i64;
        // SAFETY: room is made for `count` integers before they are set. The numerators have no
        // factor in common with the least common denominator, so the polynomial is canonical.
        unsafe {
            sys::fmpq_poly_fit_length(&mut result.0, count);
            for (index, numerator) in numerators.iter().enumerate() {
                sys::fmpz_swap(
                    result.0.coeffs.add(index),
                    Fmpz::from(numerator).as_mut_ptr(),
                );
            }
            sys::fmpz_swap(
                result.0.den.as_mut_ptr(),
                Fmpz::from(&denominator).as_mut_ptr(),
            );
            sys::_fmpq_poly_set_length(&mut result.0, count);
            sys::_fmpq_poly_normalise(&mut result.0);
        }
        Ok((result.widened().unwrap_or(result), bits))
    }

    fn numerators(&self) -> &[Fmpz] {
        match self.0.length {
            0 => &[],
            // SAFETY: the polynomial has this many coefficients, and an `Fmpz` is a plain `fmpz`.
            length => unsafe { std::slice::from_raw_parts(self.0.coeffs.cast(), length as usize) },
        }
    }

    /// The same series over three times the denominator, if its own numerators are not safe to multiply.
    fn widened(&self) -> Option<Polynomial> {
        Fmpz::may_upset_product(self.numerators()).then(|| {
            let mut result = Polynomial::zero();
            // SAFETY: both polynomials are initialised. FLINT's series functions reduce their results themselves.
            unsafe {
                sys::fmpq_poly_set(&mut result.0, &self.0);
                let (numerators, denominator) = (result.0.coeffs, result.0.den.as_mut_ptr());
                sys::_fmpz_vec_scalar_mul_ui(numerators, numerators, result.0.length, 3);
                sys::fmpz_mul_ui(denominator, denominator, 3);
            }
            result
        })
    }

    /// The polynomial that `write` leaves in a fresh zero. `write` calls FLINT, and changes nothing else.
    fn compute(write: impl FnOnce(*mut Raw)) -> Polynomial {
        // SAFETY: by the condition on `write`.
        unsafe {
            heap::cancellable(|| {
                let mut result = Polynomial::zero();
                write(&mut result.0);
                result
            })
        }
    }

    fn coefficients(&self, length: usize) -> Vec<Rational> {
        let indices = (0..length).into_par_iter().with_min_len(PARALLEL_LENGTH);
        let guard = Guard::current();
        let coefficient = |index: usize| {
            // Abandoned work must not hold the pool's threads.
            if index % 8 == 7 {
                guard.checkpoint();
            }
            self.coefficient(index)
        };
        indices
            .with_max_len(PARALLEL_LENGTH)
            .map(coefficient)
            .collect()
    }

    fn coefficient(&self, index: usize) -> Rational {
        let mut value = Fmpq::default();
        // SAFETY: both are initialised, and an index past the end gives zero.
        unsafe { sys::fmpq_poly_get_coeff_fmpq(value.as_mut_ptr(), &self.0, index as i64) };
        value.to_rational()
    }
}

impl Drop for Polynomial {
    fn drop(&mut self) {
        // SAFETY: the polynomial is initialised and owned.
        unsafe { sys::fmpq_poly_clear(&mut self.0) };
    }
}

/// The least common multiple of the denominators.
pub fn common_denominator(values: &[Rational]) -> Result<Integer, Halt> {
    let mut common = Integer::from(1);
    // Late denominators tend to be multiples of early ones, which spares the gcd.
    for value in values.iter().rev() {
        if !common.is_divisible(value.denom()) {
            guard::poll()?;
            common.lcm_mut(value.denom());
        }
    }
    Ok(common)
}

/// The numerator of `value` when it is written over a multiple of its denominator.
pub fn numerator_over(value: &Rational, denominator: &Integer) -> Integer {
    if value.is_zero() {
        return Integer::new();
    }
    Integer::from(denominator.div_exact_ref(value.denom())) * value.numer()
}

/// Runs `work` where it can be abandoned, unless it is sure to be quick.
fn guarded(
    bits: u64,
    length: usize,
    work: impl FnOnce() -> Vec<Rational> + Send + 'static,
) -> Result<Vec<Rational>, Halt> {
    if length == 0 {
        Ok(Vec::new())
    } else if bits < ABANDONABLE_BITS && length < PARALLEL_LENGTH {
        Ok(work())
    } else {
        guard::abandonable(work)
    }
}

fn run(
    bits: u64,
    length: usize,
    operation: impl Fn(*mut Raw) + Send + 'static,
) -> Result<Vec<Rational>, Halt> {
    guarded(bits, length, move || {
        Polynomial::compute(&operation).coefficients(length)
    })
}

/// The caller has checked that `series` is in the domain of `function`.
fn unary(function: Unary, series: &[Rational], length: usize) -> Result<Vec<Rational>, Halt> {
    let (operand, bits) = Polynomial::new(series, length.max(2))?;
    run(bits, length, move |result| {
        let operand = &operand;
        // SAFETY: the polynomials are initialised, and the length is positive.
        unsafe { function(result, &operand.0, length as i64) }
    })
}

/// The caller has checked that the operands are in the domain of `function`.
fn binary(
    function: Binary,
    left: &[Rational],
    right: &[Rational],
    length: usize,
) -> Result<Vec<Rational>, Halt> {
    let (left, left_bits) = Polynomial::new(left, length)?;
    let (right, right_bits) = Polynomial::new(right, length)?;
    run(
        left_bits.saturating_add(right_bits),
        length,
        move |result| {
            let (left, right) = (&left, &right);
            // SAFETY: the polynomials are initialised, and the length is positive.
            unsafe { function(result, &left.0, &right.0, length as i64) }
        },
    )
}

fn vanishes_at(series: &[Rational], index: usize) -> bool {
    series.get(index).is_none_or(Rational::is_zero)
}

pub fn multiply(
    left: &[Rational],
    right: &[Rational],
    length: usize,
) -> Result<Vec<Rational>, Halt> {
    binary(sys::fmpq_poly_mullow, left, right, length)
}

/// The divisor's constant term must not be zero.
pub fn divide(
    dividend: &[Rational],
    divisor: &[Rational],
    length: usize,
) -> Result<Vec<Rational>, Halt> {
    assert!(!vanishes_at(divisor, 0));
    let (dividend, dividend_bits) = Polynomial::new(dividend, length)?;
    let (divisor, divisor_bits) = Polynomial::new(divisor, length)?;
    guarded(
        dividend_bits.saturating_add(divisor_bits),
        length,
        move || quotient::quotient(&dividend, &divisor, length),
    )
}

/// The inner constant term must be zero.
pub fn compose(
    outer: &[Rational],
    inner: &[Rational],
    length: usize,
) -> Result<Vec<Rational>, Halt> {
    assert!(vanishes_at(inner, 0));
    binary(sys::fmpq_poly_compose_series, outer, inner, length)
}

/// The inverse under composition of a series that starts with a linear term.
pub fn revert(series: &[Rational], length: usize) -> Result<Vec<Rational>, Halt> {
    assert!(vanishes_at(series, 0) && !vanishes_at(series, 1));
    unary(sys::fmpq_poly_revert_series, series, length)
}

/// The constant term must be zero.
pub fn elementary(
    function: Elementary,
    series: &[Rational],
    length: usize,
) -> Result<Vec<Rational>, Halt> {
    assert!(vanishes_at(series, 0));
    let function: Unary = match function {
        Elementary::Exp => sys::fmpq_poly_exp_series,
        Elementary::Sin => sys::fmpq_poly_sin_series,
        Elementary::Cos => sys::fmpq_poly_cos_series,
        Elementary::Tan => sys::fmpq_poly_tan_series,
        Elementary::Sinh => sys::fmpq_poly_sinh_series,
        Elementary::Cosh => sys::fmpq_poly_cosh_series,
        Elementary::Tanh => sys::fmpq_poly_tanh_series,
    };
    unary(function, series, length)
}

/// The constant term must be one.
pub fn power(
    series: &[Rational],
    exponent: &Rational,
    length: usize,
) -> Result<Vec<Rational>, Halt> {
    assert!(series.first().is_some_and(|constant| *constant == 1));
    let magnitude = exponent.numer().as_abs().to_u16();
    let (root, count): (Option<Unary>, u16) =
        match (magnitude, exponent.denom().to_u8(), exponent.is_negative()) {
            (Some(count), Some(1), false) => (None, count),
            (Some(1), Some(1), true) => return divide(&series[..1], series, length),
            (Some(count), Some(1), true) => (Some(sys::fmpq_poly_inv_series), count),
            (Some(count), Some(2), false) => (Some(sys::fmpq_poly_sqrt_series), count),
            (Some(count), Some(2), true) => (Some(sys::fmpq_poly_invsqrt_series), count),
            _ => {
                let mut logarithm = unary(sys::fmpq_poly_log_series, series, length)?;
                logarithm.iter_mut().for_each(|value| *value *= exponent);
                return elementary(Elementary::Exp, &logarithm, length);
            }
        };
    match root {
        Some(root) if count == 1 => unary(root, series, length),
        Some(root) => whole_power(&unary(root, series, length)?, count, length),
        None => whole_power(series, count, length),
    }
}

fn whole_power(series: &[Rational], count: u16, length: usize) -> Result<Vec<Rational>, Halt> {
    let (base, bits) = Polynomial::new(series, length)?;
    run(bits.saturating_mul(count.into()), length, move |result| {
        let base = &base;
        // SAFETY: the polynomials are initialised, and the length is positive.
        unsafe { sys::fmpq_poly_pow_trunc(result, &base.0, count.into(), length as i64) }
    })
}
