//! Multivariate polynomials with rational coefficients, on FLINT's `fmpq_mpoly`.
//!
//! A polynomial is a rational content times a primitive integer polynomial. Its terms descend in
//! lexicographic order, variable 0 being the most significant, so term 0 leads. Variables are
//! numbers; what they stand for is the caller's business. Operands must have the same number of
//! variables, and every exponent is at most [`MAX_DEGREE`].

mod arithmetic;
mod assemble;
mod terms;

use std::fmt;
use std::mem::MaybeUninit;
use std::sync::Arc;

use flint3_sys as sys;

use super::integer::Fmpq;

pub use assemble::{Assembly, Layout, Run};
pub use terms::{Builder, Exponents};

/// The largest exponent of any variable. The sum of two still fits a signed word.
pub const MAX_DEGREE: u64 = (1 << 62) - 1;

/// FLINT's description of a ring: plain tables that depend on the number of variables alone.
struct Context(sys::fmpq_mpoly_ctx_struct);

impl Context {
    fn new(variables: usize) -> Arc<Context> {
        let mut raw = MaybeUninit::uninit();
        // SAFETY: the call fills every field, and allocates nothing that would need freeing.
        Arc::new(Context(unsafe {
            sys::fmpq_mpoly_ctx_init(raw.as_mut_ptr(), variables as i64, sys::ordering_t_ORD_LEX);
            raw.assume_init()
        }))
    }

    /// Filling the tables costs more than a small product, so the common ones are made once.
    fn shared(variables: usize) -> Arc<Context> {
        thread_local! {
            static COMMON: [std::cell::OnceCell<Arc<Context>>; 64] = const { [const { std::cell::OnceCell::new() }; 64] };
        }
        COMMON.with(|common| match common.get(variables) {
            Some(slot) => slot.get_or_init(|| Context::new(variables)).clone(),
            None => Context::new(variables),
        })
    }
}

/// A polynomial over the rationals in a fixed number of variables.
pub struct Polynomial {
    raw: sys::fmpq_mpoly_struct,
    context: Arc<Context>,
    /// Holds the big coefficients if a kernel of ours wrote them. FLINT may then only read.
    arena: Option<assemble::Arena>,
}

// SAFETY: a polynomial owns all that it points to, and FLINT lets any thread free an integer.
unsafe impl Send for Polynomial {}
// SAFETY: FLINT does not write through the constant pointers that shared references give.
unsafe impl Sync for Polynomial {}

impl Polynomial {
    pub fn zero(variables: usize) -> Polynomial {
        Polynomial::zero_in(Context::shared(variables))
    }

    fn zero_in(context: Arc<Context>) -> Polynomial {
        let mut raw = MaybeUninit::uninit();
        // SAFETY: the call initialises the structure.
        let raw = unsafe {
            sys::fmpq_mpoly_init(raw.as_mut_ptr(), &context.0);
            raw.assume_init()
        };
        Polynomial {
            raw,
            context,
            arena: None,
        }
    }

    /// Zero, with as many variables as `self`: the usual target of a FLINT call.
    pub fn zero_like(&self) -> Polynomial {
        Polynomial::zero_in(self.context.clone())
    }

    pub fn constant(variables: usize, value: &Fmpq) -> Polynomial {
        let mut result = Polynomial::zero(variables);
        // SAFETY: all arguments are initialised.
        unsafe { sys::fmpq_mpoly_set_fmpq(result.as_mut_ptr(), value.as_ptr(), result.context()) };
        result
    }

    /// The variable numbered `index`.
    pub fn variable(variables: usize, index: usize) -> Polynomial {
        let mut result = Polynomial::zero(variables);
        let index = result.checked_variable(index);
        // SAFETY: the index is in range.
        unsafe { sys::fmpq_mpoly_gen(result.as_mut_ptr(), index, result.context()) };
        result
    }

    pub fn variables(&self) -> usize {
        self.context.0.zctx[0].minfo[0].nvars as usize
    }

    /// The number of terms.
    #[expect(clippy::len_without_is_empty, reason = "that is `is_zero`")]
    pub fn len(&self) -> usize {
        self.raw.zpoly[0].length as usize
    }

    pub fn is_zero(&self) -> bool {
        self.len() == 0
    }

    /// The value, if no variable occurs.
    pub fn as_constant(&self) -> Option<&Fmpq> {
        // SAFETY: the polynomial is initialised.
        let constant = unsafe { sys::fmpq_mpoly_is_fmpq(self.as_ptr(), self.context()) };
        (constant != 0).then(|| self.content())
    }

    /// What is left of the coefficients after taking out coprime integers, the leading one positive.
    pub fn content(&self) -> &Fmpq {
        // SAFETY: the content lives as long as the polynomial.
        unsafe { Fmpq::borrow(self.raw.content.as_ptr()) }
    }

    pub(super) fn as_ptr(&self) -> *const sys::fmpq_mpoly_struct {
        &self.raw
    }

    pub(super) fn as_mut_ptr(&mut self) -> *mut sys::fmpq_mpoly_struct {
        if self.arena.is_some() {
            *self = self.clone();
        }
        &mut self.raw
    }

    pub(super) fn context(&self) -> *const sys::fmpq_mpoly_ctx_struct {
        &self.context.0
    }

    /// The context of a call on both operands. FLINT would read out of bounds if they differed.
    pub(super) fn common_context(&self, other: &Polynomial) -> *const sys::fmpq_mpoly_ctx_struct {
        assert_eq!(
            self.variables(),
            other.variables(),
            "operands are in different rings"
        );
        self.context()
    }

    /// A variable's number as FLINT takes it.
    pub(super) fn checked_variable(&self, index: usize) -> i64 {
        assert!(index < self.variables(), "no such variable");
        index as i64
    }
}

impl Clone for Polynomial {
    fn clone(&self) -> Polynomial {
        let mut result = self.zero_like();
        // SAFETY: both polynomials are in this context.
        unsafe { sys::fmpq_mpoly_set(result.as_mut_ptr(), self.as_ptr(), self.context()) };
        result
    }
}

impl PartialEq for Polynomial {
    fn eq(&self, other: &Polynomial) -> bool {
        // SAFETY: both polynomials are in this context.
        unsafe {
            sys::fmpq_mpoly_equal(self.as_ptr(), other.as_ptr(), self.common_context(other)) != 0
        }
    }
}

impl Eq for Polynomial {}

impl Drop for Polynomial {
    fn drop(&mut self) {
        if self.arena.is_some() {
            // FLINT then frees the two arrays, but none of the coefficients.
            self.raw.zpoly[0].alloc = 0;
        }
        // SAFETY: the polynomial is initialised and never used again.
        unsafe { sys::fmpq_mpoly_clear(&mut self.raw, self.context()) };
    }
}

impl fmt::Debug for Polynomial {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let terms = (0..self.len())
            .map(|term| (self.exponents(term), self.coefficient(term).to_rational()));
        formatter.debug_map().entries(terms).finish()
    }
}
