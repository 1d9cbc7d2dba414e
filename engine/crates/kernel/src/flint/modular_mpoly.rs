//! Common divisors and factors of polynomials modulo a prime, on FLINT's `fmpz_mod_mpoly`.

use std::mem::MaybeUninit;

use flint3_sys as sys;
use rug::Integer;

use super::factoring::{Factors, QUICK_FACTORING, Splitting, interruptibly};
use super::integer::Fmpz;
use super::mpoly::{Builder, Polynomial};
use crate::guard::Halt;
use crate::number::large;

/// A prime modulus. FLINT aborts on meeting a zero divisor, so no other kind reaches it.
#[derive(Clone, Debug)]
pub struct Prime(Integer);

impl Prime {
    pub fn new(value: &Integer) -> Option<Prime> {
        (*value > 1 && large::is_probably_prime(value)).then(|| Prime(value.clone()))
    }

    pub fn value(&self) -> &Integer {
        &self.0
    }

    /// The monic greatest common divisor of two integer polynomials, and what it leaves of each.
    pub fn gcd_and_cofactors(
        &self,
        left: &Polynomial,
        right: &Polynomial,
    ) -> Result<[Polynomial; 3], Halt> {
        let prime = self.clone();
        interruptibly([left, right], QUICK_FACTORING, move |[left, right]| {
            let ring = Ring::new(&prime, left.variables());
            let (left, right) = (ring.image(left), ring.image(right));
            let mut parts = [(); 3].map(|()| ring.zero());
            let [gcd, left_rest, right_rest] = parts.each_mut().map(|part| &raw mut part.raw);
            // SAFETY: all five polynomials are in this ring, whose modulus is prime.
            let done = unsafe {
                sys::fmpz_mod_mpoly_gcd_cofactors(
                    gcd,
                    left_rest,
                    right_rest,
                    &left.raw,
                    &right.raw,
                    &*ring.context,
                )
            };
            (done != 0).then(|| parts.each_ref().map(|part| ring.lift(&part.raw)))
        })
    }

    /// The monic factors of an integer polynomial.
    pub fn factors(&self, polynomial: &Polynomial, splitting: Splitting) -> Result<Factors, Halt> {
        if polynomial.as_constant().is_some() {
            return Ok(Vec::new());
        }
        let prime = self.clone();
        interruptibly([polynomial], 0, move |[polynomial]| {
            let factor = match splitting {
                Splitting::SquareFree => sys::fmpz_mod_mpoly_factor_squarefree,
                Splitting::Irreducible => sys::fmpz_mod_mpoly_factor,
            };
            let ring = Ring::new(&prime, polynomial.variables());
            let (image, context) = (ring.image(polynomial), &*ring.context);
            let mut found = MaybeUninit::uninit();
            let found = found.as_mut_ptr();
            // SAFETY: `found` is initialised first and cleared last, and only its entries are indexed.
            unsafe {
                sys::fmpz_mod_mpoly_factor_init(found, context);
                let factors = (factor(found, &image.raw, context) != 0).then(|| {
                    let entries = (0..(*found).num).map(|index| {
                        let base = ring.lift(&*(*found).poly.add(index as usize));
                        (
                            base,
                            sys::fmpz_mod_mpoly_factor_get_exp_si(found, index, context),
                        )
                    });
                    entries.collect()
                });
                sys::fmpz_mod_mpoly_factor_clear(found, context);
                factors
            }
        })
    }
}

struct Ring {
    context: Box<sys::fmpz_mod_mpoly_ctx_struct>,
    variables: usize,
}

struct Element<'a> {
    raw: sys::fmpz_mod_mpoly_struct,
    ring: &'a Ring,
}

impl Ring {
    fn new(prime: &Prime, variables: usize) -> Ring {
        let (mut context, modulus) = (Box::new_uninit(), Fmpz::from(prime.value()));
        // SAFETY: the modulus is positive, and the call fills every field.
        let context = unsafe {
            sys::fmpz_mod_mpoly_ctx_init(
                context.as_mut_ptr(),
                variables as i64,
                sys::ordering_t_ORD_LEX,
                modulus.as_ptr(),
            );
            context.assume_init()
        };
        Ring { context, variables }
    }

    fn zero(&self) -> Element<'_> {
        let mut raw = MaybeUninit::uninit();
        // SAFETY: the call initialises the structure.
        let raw = unsafe {
            sys::fmpz_mod_mpoly_init(raw.as_mut_ptr(), &*self.context);
            raw.assume_init()
        };
        Element { raw, ring: self }
    }

    fn image(&self, polynomial: &Polynomial) -> Element<'_> {
        assert_eq!(polynomial.variables(), self.variables);
        let (mut image, context) = (self.zero(), &*self.context);
        for term in 0..polynomial.len() {
            let (coefficient, exponents) =
                (polynomial.coefficient(term), polynomial.exponents(term));
            let coefficient = coefficient.numerator().as_ptr();
            // SAFETY: there is one exponent for each variable.
            unsafe {
                sys::fmpz_mod_mpoly_push_term_fmpz_ui(
                    &mut image.raw,
                    coefficient,
                    exponents.as_ptr(),
                    context,
                )
            };
        }
        // SAFETY: the terms are in order already; the call drops those that became zero.
        unsafe { sys::fmpz_mod_mpoly_combine_like_terms(&mut image.raw, context) };
        image
    }

    fn lift(&self, raw: &sys::fmpz_mod_mpoly_struct) -> Polynomial {
        let (mut terms, mut exponents) = (Builder::new(self.variables), vec![0; self.variables]);
        for term in 0..raw.length {
            // SAFETY: the term exists, there is room for each variable, and exponents fit a word.
            let coefficient = unsafe {
                sys::fmpz_mod_mpoly_get_term_exp_ui(
                    exponents.as_mut_ptr(),
                    raw,
                    term,
                    &*self.context,
                );
                Fmpz::borrow(raw.coeffs.add(term as usize))
            };
            terms.push(&coefficient.clone().into(), &exponents);
        }
        terms.finish()
    }
}

impl Drop for Ring {
    fn drop(&mut self) {
        // SAFETY: the context is initialised, and no element outlives it.
        unsafe { sys::fmpz_mod_mpoly_ctx_clear(&mut *self.context) };
    }
}

impl Drop for Element<'_> {
    fn drop(&mut self) {
        // SAFETY: the polynomial is initialised and never used again.
        unsafe { sys::fmpz_mod_mpoly_clear(&mut self.raw, &*self.ring.context) };
    }
}
