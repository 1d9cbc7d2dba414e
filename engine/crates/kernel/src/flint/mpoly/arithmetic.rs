//! Ring operations on polynomials. `mul` and `pow` choose their method in `kernel::sparse`.

use flint3_sys as sys;

use super::Polynomial;
use crate::flint::integer::{Fmpq, Fmpz};
use crate::guard::{self, Halt};

impl Polynomial {
    pub fn add(&self, other: &Polynomial) -> Polynomial {
        let mut result = self.zero_like();
        // SAFETY: all three polynomials are in this context.
        unsafe {
            sys::fmpq_mpoly_add(
                result.as_mut_ptr(),
                self.as_ptr(),
                other.as_ptr(),
                self.common_context(other),
            )
        };
        result
    }

    pub fn sub(&self, other: &Polynomial) -> Polynomial {
        let mut result = self.zero_like();
        // SAFETY: all three polynomials are in this context.
        unsafe {
            sys::fmpq_mpoly_sub(
                result.as_mut_ptr(),
                self.as_ptr(),
                other.as_ptr(),
                self.common_context(other),
            )
        };
        result
    }

    pub fn neg(&self) -> Polynomial {
        self.scale(&Fmpq::from(-1))
    }

    pub fn scale(&self, factor: &Fmpq) -> Polynomial {
        let mut result = self.zero_like();
        // SAFETY: both polynomials are in this context.
        unsafe {
            sys::fmpq_mpoly_scalar_mul_fmpq(
                result.as_mut_ptr(),
                self.as_ptr(),
                factor.as_ptr(),
                self.context(),
            )
        };
        result
    }

    /// Whether coefficients and exponents are so short that a product with its like needs no check.
    pub fn is_light(&self) -> bool {
        const LIGHT_BITS: u64 = 4096;
        self.raw.zpoly[0].bits <= 32
            && self.content().bits() <= LIGHT_BITS
            && self
                .primitive_coefficients()
                .iter()
                .all(|coefficient| coefficient.bits() <= LIGHT_BITS)
    }

    /// The caller has checked the size of the result.
    pub(crate) fn mul_by_flint(&self, other: &Polynomial) -> Polynomial {
        let mut result = self.zero_like();
        if [self, other]
            .iter()
            .all(|factor| Fmpz::may_upset_product(factor.primitive_coefficients()))
        {
            let (target, context) = (result.as_mut_ptr(), self.common_context(other));
            // SAFETY: all three polynomials are in this context, and a product of primitive ones is primitive.
            unsafe {
                let [left, right] = [self, other].map(|factor| factor.raw.zpoly.as_ptr());
                sys::fmpz_mpoly_mul_johnson(
                    (*target).zpoly.as_mut_ptr(),
                    left,
                    right,
                    (*context).zctx.as_ptr(),
                );
                sys::fmpq_set(
                    (*target).content.as_mut_ptr(),
                    self.content().mul(other.content()).as_ptr(),
                );
            }
            return result;
        }
        // SAFETY: all three polynomials are in this context.
        unsafe {
            sys::fmpq_mpoly_mul(
                result.as_mut_ptr(),
                self.as_ptr(),
                other.as_ptr(),
                self.common_context(other),
            )
        };
        result
    }

    /// The caller has checked the size of the result.
    pub(crate) fn pow_by_flint(&self, exponent: u64) -> Polynomial {
        let mut result = self.zero_like();
        // SAFETY: both polynomials are in this context.
        let done = unsafe {
            sys::fmpq_mpoly_pow_ui(result.as_mut_ptr(), self.as_ptr(), exponent, self.context())
        };
        assert!(
            done != 0,
            "FLINT refuses only powers too large for any memory"
        );
        result
    }

    pub fn derivative(&self, variable: usize) -> Polynomial {
        let variable = self.checked_variable(variable);
        let mut result = self.zero_like();
        // SAFETY: the variable exists.
        unsafe {
            sys::fmpq_mpoly_derivative(result.as_mut_ptr(), self.as_ptr(), variable, self.context())
        };
        result
    }

    /// The polynomial with `value` in the place of one variable.
    pub fn substitute(&self, variable: usize, value: &Fmpq) -> Result<Polynomial, Halt> {
        guard::poll()?;
        let growth = value.power_bits(self.degree(variable).unwrap_or(0));
        guard::check_bits(growth)?;
        let others = self
            .degrees()
            .iter()
            .enumerate()
            .filter(|&(index, _)| index != variable)
            .map(|(_, &degree)| degree as f64 + 1.0)
            .product::<f64>();
        guard::reserve((others.min(self.len() as f64) * growth as f64 / 8.0) as u64)?;
        let variable = self.checked_variable(variable);
        let mut result = self.zero_like();
        // SAFETY: the variable exists, and the powers of the value are within the limits.
        let done = unsafe {
            sys::fmpq_mpoly_evaluate_one_fmpq(
                result.as_mut_ptr(),
                self.as_ptr(),
                variable,
                value.as_ptr(),
                self.context(),
            )
        };
        if done == 0 {
            Err(Halt::Overflow)
        } else {
            Ok(result)
        }
    }
}
