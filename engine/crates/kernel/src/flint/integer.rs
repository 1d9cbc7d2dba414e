//! FLINT's integers and rationals, and their conversions to and from rug's.

use std::fmt;

use flint3_sys as sys;
use gmp_mpfr_sys::gmp::mpz_t;
use rug::{Integer, Rational};

use crate::guard::{self, Halt};

/// The largest magnitude that an `fmpz` holds without pointing to a GMP integer.
pub const SMALL_MAX: i64 = (1 << 62) - 1;

/// An owned `fmpz`. A slice of these is a FLINT integer vector.
#[repr(transparent)]
#[derive(Default)]
pub struct Fmpz(sys::fmpz);

impl Fmpz {
    pub(super) fn as_ptr(&self) -> *const sys::fmpz {
        &self.0
    }

    pub(super) fn as_mut_ptr(&mut self) -> *mut sys::fmpz {
        &mut self.0
    }

    /// Views an integer that a FLINT structure owns.
    ///
    /// # Safety
    /// `raw` must point to an initialised `fmpz` that does not change during `'a`.
    pub(super) unsafe fn borrow<'a>(raw: *const sys::fmpz) -> &'a Fmpz {
        // SAFETY: the type is transparent, and the caller vouches for the pointer.
        unsafe { &*raw.cast() }
    }

    /// The value, if its magnitude is at most [`SMALL_MAX`].
    #[inline]
    pub fn to_small(&self) -> Option<i64> {
        (self.0 <= SMALL_MAX).then_some(self.0)
    }

    fn big(&self) -> Option<&mpz_t> {
        let address = (self.0 as usize) << 2;
        // SAFETY: past the small range, an `fmpz` is the shifted address of a live GMP integer.
        (self.0 > SMALL_MAX).then(|| unsafe { &*std::ptr::with_exposed_provenance(address) })
    }

    /// Calls `reader` with the sign (true when negative) and the limbs, least significant first.
    #[inline]
    pub fn with_limbs<T>(&self, reader: impl FnOnce(bool, &[u64]) -> T) -> T {
        match self.big() {
            None => reader(
                self.0 < 0,
                &[self.0.unsigned_abs()][..usize::from(self.0 != 0)],
            ),
            Some(big) => {
                let length = big.size.unsigned_abs() as usize;
                // SAFETY: a GMP integer has `|size|` initialised limbs.
                reader(big.size < 0, unsafe {
                    std::slice::from_raw_parts(big.d.as_ptr(), length)
                })
            }
        }
    }

    /// The number of bits in the magnitude.
    pub fn bits(&self) -> u64 {
        self.with_limbs(|_, limbs| {
            limbs.last().map_or(0, |top| {
                64 * limbs.len() as u64 - u64::from(top.leading_zeros())
            })
        })
    }

    /// The binary logarithm of the magnitude, and 0 for zero.
    pub fn log2(&self) -> f64 {
        self.with_limbs(|_, limbs| match *limbs {
            [] => 0.0,
            [only] => (only as f64).log2(),
            [.., low, high] => {
                ((u128::from(high) << 64 | u128::from(low)) as f64).log2()
                    + 64.0 * (limbs.len() - 2) as f64
            }
        })
    }

    /// Whether the number is long and lies just below a power of two.
    fn is_saturated(&self) -> bool {
        const ONES: u32 = 32;
        self.with_limbs(|_, limbs| match *limbs {
            [.., next, top] => {
                let leading = u128::from(top) << 64 | u128::from(next);
                (leading << top.leading_zeros()).leading_ones() >= ONES
            }
            [only] => (only << (only.leading_zeros() % 64)).leading_ones() >= ONES,
            [] => false,
        })
    }

    /// Whether these coefficients could give a product a wrong sign. FLINT 3.6.0 misreads a result of its
    /// Schönhage-Strassen product that agrees with the bound on its size in the first 64 bits. That takes eight or
    /// more coefficients that are all as large as their length allows.
    pub(super) fn may_upset_product(coefficients: &[Fmpz]) -> bool {
        const FEWEST: usize = 8;
        let saturated = coefficients.iter().filter(|value| value.is_saturated());
        coefficients.len() >= FEWEST && saturated.take(FEWEST).count() == FEWEST
    }

    pub fn to_integer(&self) -> Integer {
        match self.big() {
            None => Integer::from(self.0),
            // SAFETY: the borrowed integer is only read, and only while `self` lives.
            Some(big) => Integer::clone(&*unsafe { rug::integer::BorrowInteger::from_raw(*big) }),
        }
    }
}

impl From<i64> for Fmpz {
    fn from(value: i64) -> Fmpz {
        let mut result = Fmpz::default();
        // SAFETY: the target is initialised.
        unsafe { sys::fmpz_set_si(result.as_mut_ptr(), value) };
        result
    }
}

impl From<&Integer> for Fmpz {
    fn from(value: &Integer) -> Fmpz {
        if let Some(word) = value.to_i64() {
            return Fmpz::from(word);
        }
        let limbs = value.as_limbs();
        let mut result = Fmpz::default();
        let target = result.as_mut_ptr();
        // SAFETY: `limbs` is not empty, since zero fits a word.
        unsafe {
            sys::fmpz_set_ui_array(target, limbs.as_ptr(), limbs.len() as i64);
            if value.is_negative() {
                sys::fmpz_neg(target, target);
            }
        }
        result
    }
}

impl Clone for Fmpz {
    fn clone(&self) -> Fmpz {
        let mut result = Fmpz::default();
        // SAFETY: both integers are initialised.
        unsafe { sys::fmpz_set(result.as_mut_ptr(), self.as_ptr()) };
        result
    }
}

impl Drop for Fmpz {
    fn drop(&mut self) {
        if self.to_small().is_none() {
            // SAFETY: the integer is owned, and FLINT lets any thread free it.
            unsafe { sys::fmpz_clear(self.as_mut_ptr()) };
        }
    }
}

impl fmt::Debug for Fmpz {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.to_integer().fmt(formatter)
    }
}

/// An owned `fmpq`, in lowest terms. A slice of these is a FLINT rational vector.
#[repr(C)]
#[derive(Clone, Debug)]
pub struct Fmpq {
    numerator: Fmpz,
    denominator: Fmpz,
}

impl Fmpq {
    pub(super) fn as_ptr(&self) -> *const sys::fmpq {
        std::ptr::from_ref(self).cast()
    }

    pub(super) fn as_mut_ptr(&mut self) -> *mut sys::fmpq {
        std::ptr::from_mut(self).cast()
    }

    /// Views a rational that a FLINT structure owns.
    ///
    /// # Safety
    /// `raw` must point to an initialised `fmpq` that does not change during `'a`.
    pub(super) unsafe fn borrow<'a>(raw: *const sys::fmpq) -> &'a Fmpq {
        // SAFETY: the layouts agree, and the caller vouches for the pointer.
        unsafe { &*raw.cast() }
    }

    pub fn numerator(&self) -> &Fmpz {
        &self.numerator
    }

    pub fn denominator(&self) -> &Fmpz {
        &self.denominator
    }

    /// The value, if it is an integer of magnitude at most [`SMALL_MAX`].
    pub fn to_small(&self) -> Option<i64> {
        self.numerator
            .to_small()
            .filter(|_| self.denominator.0 == 1)
    }

    /// The bits in numerator and denominator together.
    pub fn bits(&self) -> u64 {
        self.numerator.bits() + self.denominator.bits()
    }

    pub fn mul(&self, other: &Fmpq) -> Fmpq {
        let mut result = Fmpq::default();
        // SAFETY: all three rationals are initialised.
        unsafe { sys::fmpq_mul(result.as_mut_ptr(), self.as_ptr(), other.as_ptr()) };
        result
    }

    /// About how many bits the longer of a power's numerator and denominator has.
    pub fn power_bits(&self, exponent: u64) -> u64 {
        (self.numerator.log2().max(self.denominator.log2()) * exponent as f64) as u64
    }

    pub fn pow(&self, exponent: u64) -> Result<Fmpq, Halt> {
        guard::check_bits(self.power_bits(exponent))?;
        let mut result = Fmpq::default();
        // SAFETY: powers of coprime integers are coprime, and their size is within the limits.
        unsafe {
            sys::fmpz_pow_ui(
                result.numerator.as_mut_ptr(),
                self.numerator.as_ptr(),
                exponent,
            );
            sys::fmpz_pow_ui(
                result.denominator.as_mut_ptr(),
                self.denominator.as_ptr(),
                exponent,
            );
        }
        Ok(result)
    }

    pub fn to_rational(&self) -> Rational {
        // SAFETY: an `fmpq` is in lowest terms with a positive denominator.
        unsafe {
            Rational::from_canonical(self.numerator.to_integer(), self.denominator.to_integer())
        }
    }
}

impl Default for Fmpq {
    fn default() -> Fmpq {
        Fmpq::from(Fmpz::default())
    }
}

impl From<Fmpz> for Fmpq {
    fn from(numerator: Fmpz) -> Fmpq {
        Fmpq {
            numerator,
            denominator: Fmpz(1),
        }
    }
}

impl From<i64> for Fmpq {
    fn from(value: i64) -> Fmpq {
        Fmpq::from(Fmpz::from(value))
    }
}

impl From<&Rational> for Fmpq {
    fn from(value: &Rational) -> Fmpq {
        Fmpq {
            numerator: value.numer().into(),
            denominator: value.denom().into(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn integers_survive_conversion_around_every_word_boundary() {
        for bits in [0u32, 1, 61, 62, 63, 64, 65, 128, 1000] {
            for offset in -1..=1 {
                let magnitude = (Integer::from(1) << bits) + offset;
                for value in [Integer::from(-&magnitude), magnitude] {
                    let converted = Fmpz::from(&value).clone();
                    assert_eq!(converted.to_integer(), value);
                    assert_eq!(converted.bits(), u64::from(value.significant_bits()));
                }
            }
        }
    }
}
