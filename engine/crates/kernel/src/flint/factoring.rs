//! Division, common divisors, factors and resultants of polynomials over the rationals.

mod shortcuts;
mod sublattice;

use std::mem::MaybeUninit;

use flint3_sys as sys;

use super::integer::{Fmpq, Fmpz};
use super::mpoly::{Builder, Polynomial};
use crate::guard::{self, Halt, heap};

/// Polynomials with their multiplicities. A constant factor is left out.
pub type Factors = Vec<(Polynomial, i64)>;

/// How far a polynomial is taken apart.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Splitting {
    SquareFree,
    Irreducible,
}

/// FLINT makes each variable dense in turn, with scratch space for every power of it.
const BYTES_PER_DEGREE: u64 = 1024;

/// The [`weight`] up to which a call ends too soon to be worth a second thread.
const QUICK_DIVISION: u64 = 200_000;
pub(super) const QUICK_FACTORING: u64 = 400;
/// With more variables, a look at the exponents costs far less than FLINT's first steps.
const MANY_VARIABLES: usize = 12;

/// A rough measure of the work that a polynomial causes: terms, times degree, times limbs.
fn weight(polynomial: &Polynomial) -> Result<u64, Halt> {
    let degree = (polynomial.degrees().into_iter()).fold(1, u64::saturating_add);
    guard::reserve(degree.saturating_mul(BYTES_PER_DEGREE))?;
    let coefficients = polynomial.primitive_coefficients().iter();
    let limbs: u64 = coefficients.map(|value| 1 + value.bits() / 64).sum();
    Ok(degree.saturating_mul(limbs))
}

/// The weight up to which a division is quick. A few terms of high degree in several variables can have a
/// quotient that fills the whole box of their exponents.
fn quick_division(dividend: &Polynomial, usual: u64) -> u64 {
    const HIGH_DEGREE: u64 = 16;
    const SMALL_BOX: u64 = 1 << 20;
    let high = dividend
        .degrees()
        .into_iter()
        .filter(|&degree| degree >= HIGH_DEGREE);
    if high.fold(1, u64::saturating_mul) > SMALL_BOX {
        0
    } else {
        usual
    }
}

/// Runs a call that cannot poll: here if its operands are light, otherwise where it can be abandoned.
pub(super) fn interruptibly<const N: usize, T: Send + 'static>(
    operands: [&Polynomial; N],
    quick_weight: u64,
    work: impl FnOnce([&Polynomial; N]) -> Option<T> + Send + 'static,
) -> Result<T, Halt> {
    guard::poll()?;
    let mut total = 0u64;
    for operand in operands {
        total = total.saturating_add(weight(operand)?);
    }
    let outcome = if total <= quick_weight {
        work(operands)
    } else {
        let owned = operands.map(Polynomial::clone);
        // SAFETY: the work on polynomials calls FLINT, and changes only its result.
        guard::abandonable(move || unsafe { heap::cancellable(|| work(owned.each_ref())) })?
    };
    // FLINT reports failure only for exponents that are too large for it.
    outcome.ok_or(Halt::Overflow)
}

impl Polynomial {
    /// The multiple with coprime integer coefficients, the leading one positive.
    pub fn primitive(&self) -> Polynomial {
        if self.is_zero() {
            return self.clone();
        }
        self.scale(&Fmpq::from(&self.content().to_rational().recip()))
    }

    /// The highest monomial that divides every term.
    pub fn monomial_content(&self) -> Polynomial {
        let mut result = self.zero_like();
        // SAFETY: both polynomials are in this context.
        unsafe { sys::fmpq_mpoly_term_content(result.as_mut_ptr(), self.as_ptr(), self.context()) };
        result
    }

    /// The quotient, if `divisor` is not zero and leaves no remainder.
    pub fn exact_quotient(&self, divisor: &Polynomial) -> Result<Option<Polynomial>, Halt> {
        fn divide([dividend, divisor]: [&Polynomial; 2]) -> Option<Polynomial> {
            let (mut quotient, context) = (dividend.zero_like(), dividend.common_context(divisor));
            let target = quotient.as_mut_ptr();
            // SAFETY: the divisor is not zero, and all three share the context.
            let exact = unsafe {
                sys::fmpq_mpoly_divides(target, dividend.as_ptr(), divisor.as_ptr(), context)
            };
            (exact != 0).then_some(quotient)
        }
        match divisor.len() {
            0 => Ok(None),
            1 => Ok(divide([self, divisor])),
            _ => {
                let quick = quick_division(self, QUICK_DIVISION);
                interruptibly([self, divisor], quick, |pair| Some(divide(pair)))
            }
        }
    }

    /// Quotient and remainder in `variable`, if the divisor's leading coefficient in it is a number.
    pub fn divide_in(
        &self,
        variable: usize,
        divisor: &Polynomial,
    ) -> Result<Option<[Polynomial; 2]>, Halt> {
        let Some(degree) = divisor.degree(variable) else {
            return Ok(None);
        };
        if divisor
            .coefficient_of(variable, degree)
            .as_constant()
            .is_none()
        {
            return Ok(None);
        }
        // Each step of the division can lengthen the coefficients, so the quotient grows quadratically.
        let steps = self.degree(variable).unwrap_or(0).saturating_sub(degree);
        if divisor.len() > 1 {
            let bits = divisor.primitive_coefficients().iter().map(Fmpz::bits);
            let growth = bits.max().unwrap_or(1) + u64::from(divisor.len() > 2) - 1;
            guard::reserve(steps.saturating_mul(steps).saturating_mul(growth) / 16)?;
        }
        let mut swap: Vec<_> = (0..self.variables()).map(Some).collect();
        swap.swap(0, variable);
        let swapped = |polynomial: &Polynomial| match variable {
            0 => polynomial.clone(),
            _ => polynomial.renamed(swap.len(), &swap),
        };
        let operands = [&swapped(self), &swapped(divisor)];
        // Each step multiplies by the divisor's other terms, so every other variable in it rises that far.
        let others = divisor
            .occurring_variables()
            .into_iter()
            .filter(|&occurs| occurs)
            .count();
        let terms = (1..=others).fold(1.0, |terms, count| {
            terms * (steps as f64 / count as f64 + 1.0)
        });
        let quick = if terms > QUICK_DIVISION as f64 {
            0
        } else {
            QUICK_DIVISION
        };
        let parts = interruptibly(operands, quick, |[dividend, divisor]| {
            let mut parts = [dividend.zero_like(), dividend.zero_like()];
            let [quotient, remainder] = parts.each_mut().map(Polynomial::as_mut_ptr);
            let context = dividend.common_context(divisor);
            // SAFETY: the divisor is not zero, and all four share the context.
            unsafe {
                sys::fmpq_mpoly_divrem(
                    quotient,
                    remainder,
                    dividend.as_ptr(),
                    divisor.as_ptr(),
                    context,
                )
            };
            Some(parts)
        })?;
        Ok(Some(parts.each_ref().map(swapped)))
    }

    /// The primitive greatest common divisor, and what it leaves of each operand.
    pub fn gcd_and_cofactors(&self, other: &Polynomial) -> Result<[Polynomial; 3], Halt> {
        fn compute([left, right]: [&Polynomial; 2]) -> Option<[Polynomial; 3]> {
            let mut parts = [(); 3].map(|()| left.zero_like());
            let [gcd, left_rest, right_rest] = parts.each_mut().map(Polynomial::as_mut_ptr);
            let context = left.common_context(right);
            // SAFETY: all five polynomials share the context.
            let done = unsafe {
                sys::fmpq_mpoly_gcd_cofactors(
                    gcd,
                    left_rest,
                    right_rest,
                    left.as_ptr(),
                    right.as_ptr(),
                    context,
                )
            };
            let [gcd, left_rest, right_rest] = parts;
            let content = gcd.content();
            (done != 0).then(|| {
                [
                    gcd.primitive(),
                    left_rest.scale(content),
                    right_rest.scale(content),
                ]
            })
        }
        if self.len().min(other.len()) <= 1 {
            return compute([self, other]).ok_or(Halt::Overflow);
        }
        let quick = quick_division(other, quick_division(self, QUICK_DIVISION / 10));
        interruptibly([self, other], quick, compute)
    }

    /// Primitive, pairwise coprime factors. A constant has none.
    pub fn factors(&self, splitting: Splitting) -> Result<Factors, Halt> {
        if self.as_constant().is_some() {
            return Ok(Vec::new());
        }
        if self.variables() > MANY_VARIABLES
            && let Some(factors) = self.factors_in_many_variables(splitting)?
        {
            return Ok(factors);
        }
        if splitting == Splitting::Irreducible
            && let Some(factors) = self.sparse_factors()?
        {
            return Ok(factors);
        }
        self.factors_by_flint(splitting)
    }

    fn factors_by_flint(&self, splitting: Splitting) -> Result<Factors, Halt> {
        interruptibly([self], QUICK_FACTORING, move |[polynomial]| {
            let factor = match splitting {
                Splitting::SquareFree => sys::fmpq_mpoly_factor_squarefree,
                Splitting::Irreducible => sys::fmpq_mpoly_factor,
            };
            let (mut found, context) = (MaybeUninit::uninit(), polynomial.context());
            let found = found.as_mut_ptr();
            // SAFETY: `found` is initialised first and cleared last, and only its entries are indexed.
            unsafe {
                sys::fmpq_mpoly_factor_init(found, context);
                let factors = (factor(found, polynomial.as_ptr(), context) != 0).then(|| {
                    let entries = (0..(*found).num).map(|index| {
                        let mut base = polynomial.zero_like();
                        sys::fmpq_mpoly_factor_swap_base(base.as_mut_ptr(), found, index, context);
                        (
                            base.primitive(),
                            sys::fmpq_mpoly_factor_get_exp_si(found, index, context),
                        )
                    });
                    entries.collect()
                });
                sys::fmpq_mpoly_factor_clear(found, context);
                factors
            }
        })
    }

    pub fn resultant(&self, other: &Polynomial, variable: usize) -> Result<Polynomial, Halt> {
        let degrees = [self, other].map(|operand| operand.degree(variable).unwrap_or(0));
        for (operand, exponent) in [(self, degrees[1]), (other, degrees[0])] {
            let highest = operand.degrees().into_iter().max().unwrap_or(0);
            guard::reserve(highest.saturating_mul(exponent))?;
            guard::check_bits((operand.content().bits() - 1).saturating_mul(exponent))?;
        }
        let is_univariate = |operand: &Polynomial| {
            operand
                .degrees()
                .iter()
                .filter(|&&degree| degree > 0)
                .count()
                == 1
        };
        let is_dense =
            degrees.iter().all(|&degree| degree > 0) && is_univariate(self) && is_univariate(other);
        let method = if is_dense {
            modular_resultant
        } else {
            subresultant
        };
        let variable = self.checked_variable(variable);
        interruptibly([self, other], QUICK_FACTORING / 4, move |operands| {
            method(operands, variable)
        })
    }

    /// The minimal polynomial of the primitive roots of unity of this order, in one variable.
    pub fn cyclotomic(order: u64) -> Result<Polynomial, Halt> {
        const BYTES_PER_TERM: u64 = 64;
        guard::reserve(order.saturating_mul(BYTES_PER_TERM))?;
        guard::abandonable(move || {
            let mut terms = Builder::new(1);
            let mut dense = MaybeUninit::uninit();
            let dense = dense.as_mut_ptr();
            // SAFETY: `dense` is initialised first and cleared last, and only its coefficients are read.
            unsafe {
                sys::fmpz_poly_init(dense);
                sys::fmpz_poly_cyclotomic(dense, order);
                for exponent in (0..(*dense).length as usize).rev() {
                    let coefficient = Fmpz::borrow((*dense).coeffs.add(exponent));
                    terms.push(&coefficient.clone().into(), &[exponent as u64]);
                }
                sys::fmpz_poly_clear(dense);
            }
            terms.finish()
        })
    }
}

fn subresultant([left, right]: [&Polynomial; 2], variable: i64) -> Option<Polynomial> {
    let (mut result, context) = (left.zero_like(), left.common_context(right));
    let target = result.as_mut_ptr();
    // SAFETY: the variable exists, and all three share the context.
    let done = unsafe {
        sys::fmpq_mpoly_resultant(target, left.as_ptr(), right.as_ptr(), variable, context)
    };
    (done != 0).then_some(result)
}

/// For polynomials in that variable alone, where working modulo many primes is far faster.
fn modular_resultant(operands: [&Polynomial; 2], variable: i64) -> Option<Polynomial> {
    let (mut value, mut dense) = (Fmpq::default(), [const { MaybeUninit::uninit() }; 2]);
    let dense = dense.each_mut().map(MaybeUninit::as_mut_ptr);
    // SAFETY: the variable exists, and the dense copies are initialised first and cleared last.
    unsafe {
        for (copy, operand) in dense.into_iter().zip(operands) {
            sys::fmpq_poly_init(copy);
            sys::fmpq_mpoly_get_fmpq_poly(copy, operand.as_ptr(), variable, operand.context());
        }
        sys::fmpq_poly_resultant(value.as_mut_ptr(), dense[0], dense[1]);
        dense
            .into_iter()
            .for_each(|copy| sys::fmpq_poly_clear(copy));
    }
    Some(Polynomial::constant(operands[0].variables(), &value))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_modular_resultant_is_the_subresultant() {
        let mut random = fastrand::Rng::with_seed(7);
        for _ in 0..100 {
            let operands = [(); 2].map(|()| {
                let mut terms = Builder::new(2);
                for exponent in 0..random.u64(2..8) {
                    let numerator = random.i32(1..9) * if random.bool() { 1 } else { -1 };
                    terms.push(
                        &(&rug::Rational::from((numerator, random.u32(1..4)))).into(),
                        &[0, exponent],
                    );
                }
                terms.finish()
            });
            assert_eq!(
                modular_resultant(operands.each_ref(), 1),
                subresultant(operands.each_ref(), 1)
            );
        }
    }
}
