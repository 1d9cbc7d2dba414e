//! Exact algebraic numbers: a minimal polynomial and an enclosure of one of its roots.

use std::cmp::Ordering;
use std::mem::MaybeUninit;

use flint3_sys::*;
use rug::{Integer, Rational};

use super::ball::Ball;
use super::integer::{Fmpq, Fmpz};
use crate::guard::heap;

/// An operation is declined when its result could have a higher degree than this.
pub const MAX_DEGREE: u64 = 256;
/// An operation is declined when its result could have longer coefficients than this.
const MAX_HEIGHT_BITS: u64 = 1 << 18;

#[repr(transparent)]
pub struct Algebraic(qqbar_struct);

// SAFETY: the number owns its limbs.
unsafe impl Send for Algebraic {}

type Binary = unsafe extern "C" fn(*mut qqbar_struct, *const qqbar_struct, *const qqbar_struct);

impl Algebraic {
    fn compute(write: impl FnOnce(*mut qqbar_struct)) -> Algebraic {
        // SAFETY: `qqbar_init` initialises the structure. `write` calls FLINT, and changes only the result.
        unsafe {
            heap::cancellable(|| {
                let mut raw = MaybeUninit::uninit();
                qqbar_init(raw.as_mut_ptr());
                let mut result = Algebraic(raw.assume_init());
                write(&mut result.0);
                result
            })
        }
    }

    pub(super) fn as_ptr(&self) -> *const qqbar_struct {
        &self.0
    }

    pub fn rational(value: &Rational) -> Algebraic {
        // SAFETY: both values are initialised.
        Algebraic::compute(|result| unsafe { qqbar_set_fmpq(result, Fmpq::from(value).as_ptr()) })
    }

    /// `E^(I Pi turns)`.
    pub fn exp_pi_i(turns: &Rational) -> Option<Algebraic> {
        let denominator = turns
            .denom()
            .to_u32()
            .filter(|&denominator| u64::from(denominator) <= 2 * MAX_DEGREE)?;
        let numerator = turns.numer().mod_u(2 * denominator);
        // SAFETY: the result is initialised, and the denominator is small and positive.
        Some(Algebraic::compute(|result| unsafe {
            qqbar_exp_pi_i(result, numerator.into(), denominator.into())
        }))
    }

    /// The roots of the polynomial with these coefficients, constant first, with multiplicity.
    /// The real ones come first, ascending; then conjugate pairs by real part, the lower first.
    pub fn roots(coefficients: &[Integer]) -> Vec<Algebraic> {
        // SAFETY: the search calls FLINT, and changes only its result.
        unsafe { heap::cancellable(|| Algebraic::sorted_roots(coefficients)) }
    }

    fn sorted_roots(coefficients: &[Integer]) -> Vec<Algebraic> {
        let degree = coefficients
            .iter()
            .rposition(|coefficient| !coefficient.is_zero())
            .unwrap_or(0);
        let mut roots: Vec<Algebraic> = (0..degree).map(|_| Algebraic::compute(|_| ())).collect();
        if degree > 0 {
            let mut copies: Vec<Fmpz> = coefficients[..=degree].iter().map(Fmpz::from).collect();
            let length = copies.len() as slong;
            let polynomial = fmpz_poly_struct {
                coeffs: copies.as_mut_ptr().cast(),
                alloc: length,
                length,
            };
            // SAFETY: the polynomial is normalised and only read, and `roots` has a place for each root.
            unsafe { qqbar_roots_fmpz_poly(roots.as_mut_ptr().cast(), &polynomial, UNSORTED) };
        }
        roots.sort_by(Algebraic::root_order);
        roots
    }

    /// As [`Algebraic::roots`], for a polynomial without repeated roots. `None` if their degree is too high.
    pub fn simple_roots(coefficients: &[Algebraic]) -> Option<Vec<Algebraic>> {
        coefficients
            .last()
            .filter(|leading| coefficients.len() > 1 && !leading.is_zero())?;
        let mut roots: Vec<Algebraic> = coefficients[1..]
            .iter()
            .map(|_| Algebraic::compute(|_| ()))
            .collect();
        // SAFETY: the leading coefficient is not zero, and `roots` has a place for each root.
        let found = unsafe {
            _qqbar_roots_poly_squarefree(
                roots.as_mut_ptr().cast(),
                coefficients.as_ptr().cast(),
                coefficients.len() as slong,
                MAX_DEGREE as slong,
                MAX_HEIGHT_BITS as slong,
            )
        };
        roots.sort_by(Algebraic::root_order);
        (found != 0).then_some(roots)
    }

    fn root_order(&self, other: &Algebraic) -> Ordering {
        // SAFETY: both numbers are initialised.
        let compare = |function: unsafe extern "C" fn(
            *const qqbar_struct,
            *const qqbar_struct,
        ) -> c_int| unsafe { function(&self.0, &other.0).cmp(&0) };
        (other.im_sign().is_eq().cmp(&self.im_sign().is_eq()))
            .then_with(|| compare(qqbar_cmp_re))
            .then_with(|| compare(qqbar_cmpabs_im))
            .then_with(|| self.im_sign().cmp(&other.im_sign()))
    }

    /// The coefficients of the primitive minimal polynomial, constant first.
    pub fn minimal_polynomial(&self) -> Vec<Integer> {
        // SAFETY: the polynomial has `degree + 1` coefficients.
        (0..=self.degree() as usize)
            .map(|index| unsafe { Fmpz::borrow(self.0.poly.coeffs.add(index)) }.to_integer())
            .collect()
    }

    pub fn degree(&self) -> u64 {
        self.0.poly.length as u64 - 1
    }

    fn height_bits(&self) -> u64 {
        // SAFETY: the number is initialised.
        unsafe { qqbar_height_bits(&self.0) as u64 }
    }

    pub fn is_zero(&self) -> bool {
        // SAFETY: the number is initialised.
        unsafe { qqbar_is_zero(&self.0) != 0 }
    }

    pub fn im_sign(&self) -> Ordering {
        // SAFETY: the number is initialised.
        unsafe { qqbar_sgn_im(&self.0).cmp(&0) }
    }

    pub fn ball(&self, bits: u32) -> Ball {
        // SAFETY: both values are initialised.
        Ball::compute(bits, |result, bits| unsafe {
            qqbar_get_acb(result, &self.0, bits)
        })
    }

    fn binary(&self, other: &Algebraic, function: Binary) -> Option<Algebraic> {
        let degree = self.degree() * other.degree();
        let height = self.height_bits() * other.degree() + other.height_bits() * self.degree();
        // Two numbers of one field are common, and factoring soon brings their degree down again.
        (degree <= 4 * MAX_DEGREE && height <= MAX_HEIGHT_BITS)
            // SAFETY: the numbers are initialised, and the function is total.
            .then(|| Algebraic::compute(|result| unsafe { function(result, &self.0, &other.0) }))
            .filter(|result| result.degree() <= MAX_DEGREE)
    }

    pub fn add(&self, other: &Algebraic) -> Option<Algebraic> {
        self.binary(other, qqbar_add)
    }

    pub fn mul(&self, other: &Algebraic) -> Option<Algebraic> {
        self.binary(other, qqbar_mul)
    }

    pub fn conjugate(&self) -> Algebraic {
        // SAFETY: both numbers are initialised.
        Algebraic::compute(|result| unsafe { qqbar_conj(result, &self.0) })
    }

    /// The principal value of the power, unless it is too large or zero has no such power.
    pub fn pow(&self, exponent: &Rational) -> Option<Algebraic> {
        let (power, root) = (exponent.numer().to_i32()?, exponent.denom().to_u32()?);
        let small = self.degree() * u64::from(root) <= MAX_DEGREE
            && self
                .height_bits()
                .saturating_mul(power.unsigned_abs().into())
                <= MAX_HEIGHT_BITS;
        (small && (power > 0 || !self.is_zero()))
            // SAFETY: the values are initialised, and there is no division by zero.
            .then(|| {
                Algebraic::compute(|result| unsafe {
                    qqbar_pow_fmpq(result, &self.0, Fmpq::from(exponent).as_ptr())
                })
            })
    }
}

/// FLINT's `QQBAR_ROOTS_UNSORTED`.
const UNSORTED: c_int = 2;

impl PartialEq for Algebraic {
    fn eq(&self, other: &Algebraic) -> bool {
        // SAFETY: both numbers are initialised.
        unsafe { qqbar_equal(&self.0, &other.0) != 0 }
    }
}

impl Clone for Algebraic {
    fn clone(&self) -> Algebraic {
        // SAFETY: both numbers are initialised.
        Algebraic::compute(|result| unsafe { qqbar_set(result, &self.0) })
    }
}

impl Drop for Algebraic {
    fn drop(&mut self) {
        // SAFETY: the number is initialised and is not used again.
        unsafe { qqbar_clear(&mut self.0) }
    }
}
