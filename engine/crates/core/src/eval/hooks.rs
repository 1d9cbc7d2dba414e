//! The few calls that lead from a lower crate to a higher one.

use ferberite_kernel::guard::Halt;
use ferberite_kernel::number::Precision;

use super::{Eval, Outcome, Session};
use crate::expr::Expr;

pub struct Hooks {
    pub arrays: ArrayHooks,
    /// Takes a builtin's call with an `Interval` among its arguments, before the builtin does.
    pub interval: fn(&mut Session, &Expr) -> Outcome,
    pub series: SeriesHooks,
    /// The evaluator lies below the polynomials, and multiplies out the length of a symbolic range.
    pub expand: fn(&Expr) -> Result<Expr, Halt>,
    /// What `N` makes of an evaluated expression. The result is yet to be evaluated.
    pub approximate: fn(&mut Session, &Expr, Precision) -> Eval<Expr>,
}

/// What the builtins of lower crates leave to `numerics`. Each takes a call, and gives `None` where it does not apply.
#[derive(Clone, Copy)]
pub struct ArrayHooks {
    /// Any builtin, with an opaque atom among its arguments.
    pub on_atom: fn(&mut Session, &Expr) -> Outcome,
    /// Takes `Part[atom, indices…]` and a value, and gives the atom with that part changed.
    pub with_part: fn(&mut Session, &Expr, &Expr) -> Outcome,
    /// `Mean` or its like, of a distribution.
    pub on_distribution: fn(&mut Session, &Expr) -> Outcome,
    /// `Dot` or its like, of large machine matrices.
    pub on_machine_matrix: fn(&mut Session, &Expr) -> Outcome,
}

impl ArrayHooks {
    pub const NONE: Self = Self {
        on_atom: |_, _| Ok(None),
        with_part: |_, _, _| Ok(None),
        on_distribution: |_, _| Ok(None),
        on_machine_matrix: |_, _| Ok(None),
    };
}

/// Operations on `SeriesData`. Each gives `None` where it does not apply.
#[derive(Clone, Copy)]
pub struct SeriesHooks {
    pub add: fn(&mut Session, &[Expr]) -> Outcome,
    pub multiply: fn(&mut Session, &[Expr]) -> Outcome,
    pub power: fn(&mut Session, &Expr, &Expr) -> Outcome,
    /// Takes a call with a series among its arguments.
    pub apply_function: fn(&mut Session, &Expr) -> Outcome,
    /// Takes the series and the variable.
    pub differentiate: fn(&mut Session, &Expr, &Expr) -> Outcome,
    /// Takes an expression, a variable, a point, and the side, 1 or -1, from which the variable comes.
    pub one_sided_limit: fn(&mut Session, &Expr, &Expr, &Expr, i64) -> Outcome,
    /// Drops the order term of every series in the expression.
    pub normal: fn(&Expr) -> Expr,
}

impl Hooks {
    /// For a session without the higher crates, in which nothing applies.
    pub const NONE: Self = Self {
        arrays: ArrayHooks::NONE,
        interval: |_, _| Ok(None),
        expand: |expr| Ok(expr.clone()),
        approximate: |_, expr, _| Ok(expr.clone()),
        series: SeriesHooks {
            add: |_, _| Ok(None),
            multiply: |_, _| Ok(None),
            power: |_, _, _| Ok(None),
            apply_function: |_, _| Ok(None),
            differentiate: |_, _, _| Ok(None),
            one_sided_limit: |_, _, _, _, _| Ok(None),
            normal: Expr::clone,
        },
    };
}
