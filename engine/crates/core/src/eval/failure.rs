//! The one way in which an algorithm or a builtin gives up.

use ferberite_kernel::algebra;
use ferberite_kernel::guard::Halt;

use super::{Eval, Outcome, Session, Unwind};
use crate::expr::Expr;

/// Why there is no result. For all but `Unwind`, the builtin's call stays as it is.
#[derive(Debug)]
pub enum Failure {
    Unwind(Unwind),
    /// No method applies, or a question on the way could not be decided.
    Unknown,
    /// Too few terms or digits were carried; more may help.
    Imprecise,
    /// The sum, product or integral is proved not to converge.
    Divergent,
    DivisionByZero,
    /// A tag of the builtin or of `General`, and the values for its template.
    Message(&'static str, Vec<Expr>),
}

pub type Attempt<T = Expr> = Result<T, Failure>;

impl Failure {
    pub fn message(tag: &'static str, values: impl IntoIterator<Item = Expr>) -> Self {
        Self::Message(tag, values.into_iter().collect())
    }
}

impl From<Unwind> for Failure {
    fn from(unwind: Unwind) -> Self {
        Self::Unwind(unwind)
    }
}

impl From<Halt> for Failure {
    fn from(halt: Halt) -> Self {
        Self::Unwind(halt.into())
    }
}

impl From<algebra::Failure> for Failure {
    fn from(failure: algebra::Failure) -> Self {
        match failure {
            algebra::Failure::Halt(halt) => halt.into(),
            algebra::Failure::DivisionByZero => Self::DivisionByZero,
        }
    }
}

/// The answer if there is one, for a caller that has another method to try.
pub fn optional<T>(attempt: Attempt<T>) -> Eval<Option<T>> {
    match attempt {
        Ok(answer) => Ok(Some(answer)),
        Err(Failure::Unwind(unwind)) => Err(unwind),
        Err(_) => Ok(None),
    }
}

impl Session {
    /// What a builtin gives for an attempt at `call`. A failure gives its message, if it has one.
    pub fn conclude(&mut self, call: &Expr, attempt: Attempt) -> Outcome {
        let whole = std::slice::from_ref(call);
        match attempt {
            Err(Failure::Message(tag, values)) => self.reject(call, tag, &values),
            Err(Failure::DivisionByZero) => self.reject(call, "zdiv", whole),
            Err(Failure::Divergent) => self.reject(call, "div", whole),
            attempt => optional(attempt),
        }
    }
}
