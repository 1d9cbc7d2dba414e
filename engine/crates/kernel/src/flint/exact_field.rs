//! Exact arithmetic on numbers built from radicals, exponentials and logarithms (FLINT's Calcium).

use std::cell::UnsafeCell;
use std::mem::MaybeUninit;

use flint3_sys::*;

use super::algebraic::Algebraic;

/// The fields met in one calculation. It must not move, so it lives in a box.
pub struct Field(Box<UnsafeCell<MaybeUninit<ca_ctx_struct>>>);

/// An exact number. An operation whose value is infinite, undefined or unknown gives `None`, because
/// Calcium takes the gamma function of an unknown value for infinite, and then proves false zeros.
pub struct Element<'a> {
    raw: ca_struct,
    field: &'a Field,
}

#[derive(Clone, Copy)]
pub enum Function {
    Exp,
    Log,
    Inverse,
    Sin,
    Cos,
    Tan,
    ArcSin,
    ArcCos,
    ArcTan,
    Abs,
    Re,
    Im,
    Arg,
    Conjugate,
    Gamma,
    Erf,
    Erfc,
}

#[derive(Clone, Copy)]
pub enum Operator {
    Add,
    Multiply,
    Power,
}

impl Default for Field {
    fn default() -> Self {
        Self::new()
    }
}

impl Field {
    pub fn new() -> Field {
        let field = Field(Box::new(UnsafeCell::new(MaybeUninit::uninit())));
        // SAFETY: the context is initialised in its final place.
        unsafe { ca_ctx_init(field.context()) };
        field
    }

    fn context(&self) -> *mut ca_ctx_struct {
        self.0.get().cast()
    }

    fn element(&self, write: impl FnOnce(*mut ca_struct, *mut ca_ctx_struct)) -> Element<'_> {
        let mut raw = MaybeUninit::zeroed();
        // SAFETY: `ca_init` initialises the structure.
        let mut raw = unsafe {
            ca_init(raw.as_mut_ptr(), self.context());
            raw.assume_init()
        };
        write(&mut raw, self.context());
        Element { raw, field: self }
    }

    pub fn pi(&self) -> Element<'_> {
        // SAFETY: the result belongs to the context.
        self.element(|result, context| unsafe { ca_pi(result, context) })
    }

    pub fn algebraic(&self, value: &Algebraic) -> Element<'_> {
        // SAFETY: the result belongs to the context, and the value is initialised.
        self.element(|result, context| unsafe { ca_set_qqbar(result, value.as_ptr(), context) })
    }
}

impl<'a> Element<'a> {
    pub fn apply(&self, function: Function) -> Option<Element<'a>> {
        let function = match function {
            Function::Exp => ca_exp,
            Function::Log => ca_log,
            Function::Inverse => ca_inv,
            Function::Sin => ca_sin,
            Function::Cos => ca_cos,
            Function::Tan => ca_tan,
            Function::ArcSin => ca_asin,
            Function::ArcCos => ca_acos,
            Function::ArcTan => ca_atan,
            Function::Abs => ca_abs,
            Function::Re => ca_re,
            Function::Im => ca_im,
            Function::Arg => ca_arg,
            Function::Conjugate => ca_conj,
            Function::Gamma => ca_gamma,
            Function::Erf => ca_erf,
            Function::Erfc => ca_erfc,
        };
        // SAFETY: both elements belong to the context.
        self.field
            .element(|result, context| unsafe { function(result, &self.raw, context) })
            .if_number()
    }

    /// # Panics
    /// If the elements are of different fields.
    pub fn combine(&self, operator: Operator, other: &Element<'a>) -> Option<Element<'a>> {
        assert!(std::ptr::eq(self.field, other.field));
        let function = match operator {
            Operator::Add => ca_add,
            Operator::Multiply => ca_mul,
            Operator::Power => ca_pow,
        };
        // SAFETY: the elements belong to the context.
        self.field
            .element(|result, context| unsafe { function(result, &self.raw, &other.raw, context) })
            .if_number()
    }

    fn if_number(self) -> Option<Self> {
        // SAFETY: the element belongs to the context.
        let answer = unsafe { ca_check_is_number(&self.raw, self.field.context()) };
        (answer == truth_t_T_TRUE).then_some(self)
    }

    /// True only with a proof.
    pub fn is_zero(&self) -> bool {
        // SAFETY: the element belongs to the context.
        unsafe { ca_check_is_zero(&self.raw, self.field.context()) == truth_t_T_TRUE }
    }
}

impl Drop for Element<'_> {
    fn drop(&mut self) {
        // SAFETY: the element belongs to the context, which outlives it.
        unsafe { ca_clear(&mut self.raw, self.field.context()) }
    }
}

impl Drop for Field {
    fn drop(&mut self) {
        // SAFETY: no element is left, since each borrows the field.
        unsafe { ca_ctx_clear(self.context()) }
    }
}
