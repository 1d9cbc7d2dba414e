//! The range of a real expression, from those of its parts.

use super::Assumptions;
use super::interval::{End, Interval};
use crate::arithmetic::power;
use crate::expr::{Expr, Symbol, sym};
use crate::numeric::{is_numeric, real_sign};

impl Assumptions {
    /// An interval that holds every value, or `None` if the expression is not known to be real.
    pub(super) fn range(&self, expr: &Expr) -> Option<Interval> {
        if is_numeric(expr) {
            return real_sign(expr).map(|_| Interval::point(expr.clone()));
        }
        let stated = self
            .bounds
            .iter()
            .filter(|(quantity, _)| quantity == expr)
            .map(|(_, range)| range.clone());
        let range = stated
            .chain(expr.descend(|| self.range_by_structure(expr)))
            .reduce(Interval::intersect)?;
        Some(match self.integers.contains(expr) {
            true => range.of_integers(),
            false => range,
        })
    }

    fn range_by_structure(&self, expr: &Expr) -> Option<Interval> {
        let fold = |start: Expr, combine: fn(&Interval, &Interval) -> Interval| {
            expr.parts()
                .try_fold(Interval::point(start), |total, part| {
                    Some(combine(&total, &self.range(&part)?))
                })
        };
        match expr.head_symbol()? {
            sym::Plus => fold(Expr::ZERO, Interval::add),
            sym::Times => fold(Expr::ONE, Interval::multiply),
            head => match (head, expr.args()) {
                (sym::Power, [base, exponent]) => self.range_of_power(&self.range(base)?, exponent),
                (sym::Abs, [z]) => Some(self.range(z).unwrap_or_else(Interval::reals).magnitude()),
                (sym::Re | sym::Im | sym::Arg, [_]) => Some(Interval::reals()),
                (_, [x]) => range_of_function(head, &self.range(x)?),
                _ => None,
            },
        }
    }

    fn range_of_power(&self, base: &Interval, exponent: &Expr) -> Option<Interval> {
        let raised = |base: &Interval| {
            let pole = || {
                if base.is_non_negative() {
                    Expr::infinity()
                } else {
                    Expr::negative_infinity()
                }
            };
            let is_pole = |end: &Expr| {
                exponent.is_negative_number() && real_sign(end).is_some_and(|sign| sign.is_eq())
            };
            base.map(|end| {
                if is_pole(end) {
                    pole()
                } else {
                    power(end, exponent)
                }
            })
        };
        let keeps_away_from_zero = base.sign().is_some_and(|sign| sign.is_ne());
        if let Some(whole) = exponent.as_integer() {
            return Some(
                match (whole.is_even(), whole.is_positive() || keeps_away_from_zero) {
                    (true, _) => raised(&base.magnitude()),
                    (false, true) => raised(base),
                    (false, false) => Interval::reals(),
                },
            );
        }
        let exponent_range = self.range(exponent).filter(|_| base.is_non_negative())?;
        if exponent.is_rational() {
            Some(raised(base))
        } else if keeps_away_from_zero {
            let logarithm = range_of_function(sym::Log, base)?.multiply(&exponent_range);
            Some(logarithm.map(|end| power(&sym::E.into(), end)))
        } else {
            Some(Interval::above(End::new(Expr::ZERO, false)))
        }
    }
}

fn range_of_function(function: Symbol, argument: &Interval) -> Option<Interval> {
    // For an odd increasing function that tends to `limit`.
    let odd = |limit: Expr| {
        argument.map(|end| match end.as_call(sym::DirectedInfinity) {
            Some([direction]) => direction * &limit,
            _ if end.is_zero() => Expr::ZERO,
            _ => Expr::call(function, [end.clone()]),
        })
    };
    Some(match function {
        sym::Sin => range_of_sine(argument),
        sym::Cos => range_of_sine(&argument.add(&Interval::point(Expr::from(sym::Pi) / 2))),
        sym::Sign => Interval::closed(Expr::MINUS_ONE, Expr::ONE),
        sym::Log if argument.is_non_negative() => argument.map(|end| match end.as_i64() {
            Some(0) => Expr::negative_infinity(),
            Some(1) => Expr::ZERO,
            _ if end.is_infinity() => end.clone(),
            _ if end.is(sym::E) => Expr::ONE,
            _ => Expr::call(sym::Log, [end.clone()]),
        }),
        sym::ArcTan => odd(Expr::from(sym::Pi) / 2),
        sym::Tanh | sym::Erf => odd(Expr::ONE),
        sym::Sinh | sym::ArcSinh => odd(Expr::infinity()),
        sym::Cosh => Interval::above(End::new(Expr::ONE, false)),
        sym::Sech => Interval::above(End::new(Expr::ZERO, true)),
        sym::Gamma | sym::Factorial if argument.sign().is_some_and(|sign| sign.is_gt()) => {
            Interval::above(End::new(Expr::ZERO, true))
        }
        sym::Tan
        | sym::Cot
        | sym::Sec
        | sym::Csc
        | sym::Coth
        | sym::Csch
        | sym::Floor
        | sym::Ceiling
        | sym::Round
        | sym::Gamma => Interval::reals(),
        _ => return None,
    })
}

/// The sine has one sign on the half turn above 0.
fn range_of_sine(angle: &Interval) -> Interval {
    let whole = Interval::closed(Expr::MINUS_ONE, Expr::ONE);
    let supplement = angle.negated().add(&Interval::point(sym::Pi.into()));
    if !angle.is_non_negative() || !supplement.is_non_negative() {
        return whole;
    }
    let is_inside = [angle, &supplement]
        .iter()
        .all(|side| side.sign().is_some_and(|sign| sign.is_gt()));
    whole.intersect(Interval::above(End::new(Expr::ZERO, is_inside)))
}
