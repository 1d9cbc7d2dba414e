//! The ways in which evaluation leaves early.

use ferberite_kernel::guard::Halt;

use crate::expr::Expr;

#[derive(Debug)]
pub enum Unwind {
    /// Carries the whole `Throw[…]`.
    Throw(Expr),
    Return(Expr),
    /// Carries the whole `Return[value, head]`.
    ReturnFrom(Expr),
    Break,
    Continue,
    Abort,
    Exit(i32),
    RecursionLimit,
    IterationLimit,
    /// The output sink refused a line.
    OutputFailed,
    Halt(Halt),
}

impl From<Halt> for Unwind {
    fn from(halt: Halt) -> Self {
        Self::Halt(halt)
    }
}

pub type Eval<T> = Result<T, Unwind>;

/// What a builtin gives: a result, which is then evaluated, or `None` when no rule applies.
pub type Outcome = Eval<Option<Expr>>;
