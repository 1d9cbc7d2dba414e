//! What the value of an elementary function says about its argument.

use ferberite_core::eval::{Attempt, Failure};
use ferberite_core::expr::{Expr, Symbol};

use super::{Solver, mentions};
use crate::sym;

/// How the other arguments with the same value follow from the principal one.
#[derive(Clone, Copy)]
enum Symmetry {
    /// Only shifts by half a turn.
    HalfTurn,
    /// `-x`, and whole turns.
    Even,
    /// Half a turn less `x`, and whole turns.
    Supplement,
}

/// Each periodic function with its inverse, its symmetry, and whether its turns are imaginary.
const PERIODIC: [(Symbol, Symbol, Symmetry, bool); 12] = [
    (sym::Sin, sym::ArcSin, Symmetry::Supplement, false),
    (sym::Csc, sym::ArcCsc, Symmetry::Supplement, false),
    (sym::Cos, sym::ArcCos, Symmetry::Even, false),
    (sym::Sec, sym::ArcSec, Symmetry::Even, false),
    (sym::Tan, sym::ArcTan, Symmetry::HalfTurn, false),
    (sym::Cot, sym::ArcCot, Symmetry::HalfTurn, false),
    (sym::Sinh, sym::ArcSinh, Symmetry::Supplement, true),
    (sym::Csch, sym::ArcCsch, Symmetry::Supplement, true),
    (sym::Cosh, sym::ArcCosh, Symmetry::Even, true),
    (sym::Sech, sym::ArcSech, Symmetry::Even, true),
    (sym::Tanh, sym::ArcTanh, Symmetry::HalfTurn, true),
    (sym::Coth, sym::ArcCoth, Symmetry::HalfTurn, true),
];

impl Solver<'_> {
    /// Alternative expressions that vanish when `kernel == value`. The integer `period` counts turns.
    pub(super) fn invert(
        &mut self,
        kernel: &Expr,
        value: Expr,
        period: &Expr,
        unknowns: &[Expr],
    ) -> Attempt<Vec<Expr>> {
        let apply = |function: Symbol| Expr::call(function, [value.clone()]);
        let half_turn = |is_imaginary| {
            if is_imaginary {
                Expr::imaginary_unit() * Expr::from(sym::Pi)
            } else {
                sym::Pi.into()
            }
        };
        let whole_turns = |is_imaginary| Expr::int(2) * half_turn(is_imaginary) * period.clone();
        let (argument, values) = match (kernel.head_symbol(), kernel.args()) {
            (Some(sym::Power), [base, exponent]) if !mentions(base, unknowns) => {
                let logarithm =
                    self.evaluate(&Expr::call(sym::Log, [base.clone(), value.clone()]))?;
                (
                    exponent,
                    vec![logarithm + whole_turns(true) / Expr::call(sym::Log, [base.clone()])],
                )
            }
            (Some(sym::Power), [base, exponent]) if !mentions(exponent, unknowns) => {
                self.caveats.inverted = true;
                (base, vec![value.pow(Expr::ONE / exponent.clone())])
            }
            (Some(sym::Log), [argument]) => (argument, vec![apply(sym::Exp)]),
            (Some(head), [argument]) => {
                let entry = PERIODIC
                    .iter()
                    .find(|entry| entry.0 == head || entry.1 == head);
                let &(function, inverse, symmetry, is_imaginary) = entry.ok_or(Failure::Unknown)?;
                let principal =
                    self.evaluate(&apply(if head == function { inverse } else { function }))?;
                let both = |mirrored: Expr| {
                    [principal.clone(), mirrored]
                        .map(|start| start + whole_turns(is_imaginary))
                        .into()
                };
                (
                    argument,
                    match symmetry {
                        _ if head == inverse => vec![principal],
                        Symmetry::HalfTurn => {
                            vec![principal + half_turn(is_imaginary) * period.clone()]
                        }
                        Symmetry::Even => both(Expr::int(-1) * principal.clone()),
                        Symmetry::Supplement => both(half_turn(is_imaginary) - principal.clone()),
                    },
                )
            }
            _ => return Err(Failure::Unknown),
        };
        if values.iter().any(|value| value.contains(period)) && !self.periods.contains(period) {
            self.periods.push(period.clone());
        }
        let mut equations = Vec::new();
        for value in values {
            equations.push(self.evaluate(&(argument.clone() - value))?);
        }
        equations.retain(Expr::is_finite);
        Ok(equations)
    }
}
