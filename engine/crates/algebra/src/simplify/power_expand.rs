//! Splitting powers and logarithms of products and of powers.

use ferberite_core::arithmetic::{Ratio, plus, times};
use ferberite_core::assumptions::Assumptions;
use ferberite_core::eval::{Eval, Session};
use ferberite_core::expr::Expr;
use ferberite_core::formula::formula;

use super::{refine, rewrite_upwards};
use crate::sym;

pub struct PowerExpansion<'a> {
    /// `None` takes every base to be positive.
    assumptions: Option<&'a Assumptions>,
    /// Whether what cannot be proved is split too, with the turns round the origin made explicit.
    corrects: bool,
    /// If there are any, only what holds one of them is split.
    variables: &'a [Expr],
}

impl<'a> PowerExpansion<'a> {
    /// Splits everything: formally without assumptions, and exactly with them.
    pub fn complete(assumptions: Option<&'a Assumptions>, variables: &'a [Expr]) -> Self {
        Self {
            assumptions,
            corrects: true,
            variables,
        }
    }

    /// Splits only where the assumptions prove it right.
    pub fn proved(assumptions: &'a Assumptions) -> Self {
        Self {
            assumptions: Some(assumptions),
            corrects: false,
            variables: &[],
        }
    }

    pub fn apply(&self, session: &mut Session, expr: &Expr) -> Eval<Expr> {
        let expr = expr.replace(&mut |part| self.exponent_in_front(part));
        rewrite_upwards(session, &expr, &mut |session, part| match (
            self.step(part),
            self.assumptions,
        ) {
            (Some(split), Some(assumptions)) if self.corrects => {
                let split = session.evaluate(&split)?;
                refine(session, assumptions, &split).map(Some)
            }
            (split, _) => Ok(split),
        })
    }

    /// `Log[(a b)^c]` as `c Log[a b]`, before the power is split and its exponent spread over the terms.
    fn exponent_in_front(&self, call: &Expr) -> Option<Expr> {
        let [z] = call
            .as_call(sym::Log)
            .filter(|_| self.assumptions.is_none() && self.concerns(call))?
        else {
            return None;
        };
        z.as_power()
            .map(|(base, exponent)| formula!("exponent Log[base]", base, exponent))
    }

    fn concerns(&self, call: &Expr) -> bool {
        self.variables.is_empty()
            || self
                .variables
                .iter()
                .any(|variable| call.contains(variable))
    }

    /// The outermost power or logarithm, split.
    pub(super) fn step(&self, call: &Expr) -> Option<Expr> {
        if !self.concerns(call) {
            return None;
        }
        match (call.head_symbol()?, call.args()) {
            (sym::Power, [base, exponent]) if !exponent.is_integer() && !base.is_number() => {
                let (factors, turns) = self.factors(base)?;
                let correction = formula!("E^(2 Pi I exponent turns)", exponent, turns);
                Some(times(
                    factors
                        .iter()
                        .map(|(base, power)| base.pow(power * exponent))
                        .chain((!turns.is_zero()).then_some(correction)),
                ))
            }
            (sym::Log, [z]) => {
                let (factors, turns) = self.factors(z)?;
                let logarithms = factors
                    .iter()
                    .map(|(base, power)| formula!("power Log[base]", base, power));
                Some(Expr::call(
                    sym::Plus,
                    logarithms.chain([formula!("2 Pi I turns", turns)]),
                ))
            }
            _ => {
                let (ratio, inner) =
                    Ratio::of_inverse(call).filter(|_| self.assumptions.is_none())?;
                Ratio::of(inner)
                    .filter(|(inner, _)| *inner == ratio)
                    .map(|(_, x)| x.clone())
            }
        }
    }

    /// Bases and exponents, and the number of turns by which `Log[z]` differs from the sum of their logarithms.
    fn factors(&self, z: &Expr) -> Option<(Vec<(Expr, Expr)>, Expr)> {
        let (mut split, mut unproved) = (Vec::new(), Vec::new());
        for factor in z.operands(sym::Times) {
            if !self.split_positive(factor, &mut split) {
                unproved.push(factor.clone());
            }
        }
        let mut turns = Expr::ZERO;
        if self.corrects
            && (unproved.len() > 1 || unproved.iter().any(|factor| factor.has_head(sym::Power)))
        {
            let pairs = unproved.iter().map(|factor| factor.base_and_exponent());
            let angle = |(base, power): (&Expr, &Expr)| {
                formula!(
                    if power.is_rational() {
                        "power Arg[base]"
                    } else {
                        "Im[power Log[base]]"
                    },
                    base,
                    power
                )
            };
            let angles = plus(pairs.clone().map(angle).map(|angle| angle / sym::Pi / -2));
            turns = formula!("Floor[1/2 + angles]", angles);
            split.extend(pairs.map(|(base, power)| (base.clone(), power.clone())));
        } else if !unproved.is_empty() {
            split.push((times(unproved), Expr::ONE));
        }
        (split.len() > 1 || split.iter().any(|(_, power)| !power.is_one()))
            .then_some((split, turns))
    }

    /// Adds a factor as powers of bases, if it counts as positive.
    fn split_positive(&self, factor: &Expr, split: &mut Vec<(Expr, Expr)>) -> bool {
        let (base, exponent) = factor.base_and_exponent();
        let Some(assumptions) = self.assumptions else {
            match factor.as_rational().filter(|ratio| !ratio.is_integer()) {
                Some(ratio) => split.extend([
                    (ratio.numer().clone().into(), Expr::ONE),
                    (ratio.denom().clone().into(), Expr::MINUS_ONE),
                ]),
                None if base.has_head(sym::Times) || base.has_head(sym::Power) => {
                    let inner = base
                        .descend(|| self.factors(base))
                        .map(|(factors, _)| factors)
                        .unwrap_or_default();
                    split.extend(
                        inner
                            .into_iter()
                            .map(|(base, power)| (base, power * exponent)),
                    );
                }
                None => split.push((base.clone(), exponent.clone())),
            }
            return true;
        };
        let base = if assumptions.is_non_negative(base) && assumptions.is_real(exponent) {
            base.clone()
        } else if exponent.as_integer().is_some_and(|power| power.is_even())
            && assumptions.is_real(base)
        {
            formula!("Abs[base]", base)
        } else {
            return false;
        };
        split.push((base, exponent.clone()));
        true
    }
}
