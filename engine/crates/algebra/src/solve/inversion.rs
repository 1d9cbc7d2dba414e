//! What the value of an elementary function says about its argument.

use ferberite_core::eval::{Attempt, Failure};
use ferberite_core::expr::{Expr, Symbol};
use ferberite_core::numeric::is_numeric;
use ferberite_core::polynomial::univariate::linear;

use super::requirement::has_complex_number;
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
            // A power of zero is constant on half of the plane.
            (Some(sym::Power), [base, _]) if base.is_zero() => return Err(Failure::Unknown),
            (Some(sym::Power), [base, exponent]) if !mentions(base, unknowns) => {
                let logarithm =
                    self.evaluate(&Expr::call(sym::Log, [base.clone(), value.clone()]))?;
                let turns = match self.region.is_positive(base) && self.is_real_part(exponent) {
                    true => Expr::ZERO,
                    false => whole_turns(true) / Expr::call(sym::Log, [base.clone()]),
                };
                (exponent, vec![logarithm + turns])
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
                let is_principal = is_imaginary && self.is_real_part(argument);
                let both = |mirrored: Expr| {
                    [principal.clone(), mirrored]
                        .map(|start| start + whole_turns(is_imaginary))
                        .into()
                };
                (
                    argument,
                    match symmetry {
                        _ if head == inverse => vec![principal],
                        Symmetry::Even if is_principal => vec![-&principal, principal],
                        _ if is_principal => vec![principal],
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
        let mut equations = Vec::new();
        for value in values.iter().filter(|value| value.is_finite()) {
            let difference = self.evaluate(&(argument - value))?;
            // The turns of a linear argument are as well told from the unknown itself.
            let turns = match is_linear(argument, unknowns)? {
                true => None,
                false => self.possible_turns(argument, value, period)?,
            };
            for turn in turns.clone().into_iter().flatten() {
                equations.push(self.substitute(&difference, &[(period.clone(), turn.into())])?);
            }
            if turns.is_none() {
                if value.contains(period) && !self.periods.contains(period) {
                    self.periods.push(period.clone());
                }
                equations.push(difference);
            }
        }
        equations.retain(Expr::is_finite);
        Ok(equations)
    }

    /// Whether a part of an equation must be real at a solution.
    fn is_real_part(&self, part: &Expr) -> bool {
        self.region.is_real(part) || self.settings.domain.is_some() && !has_complex_number(part)
    }
}

fn is_linear(argument: &Expr, unknowns: &[Expr]) -> Attempt<bool> {
    for unknown in unknowns {
        if linear(argument, unknown)?
            .is_some_and(|it| is_numeric(&it.constant) && is_numeric(&it.slope))
        {
            return Ok(true);
        }
    }
    Ok(false)
}
