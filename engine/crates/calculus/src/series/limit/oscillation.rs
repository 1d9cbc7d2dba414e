//! Bounded quantities without a limit: the phase of a sine, and the fractional part of a floor.
//!
//! Each becomes a real parameter. A limit that is the same for all values of the parameters, and is
//! reached uniformly in them, is the limit; one that depends on them shows that there is none.

use std::cmp::Ordering;

use ferberite_algebra::simplify::refine;
use ferberite_core::decide::{Verdict, is_zero};
use ferberite_core::eval::{Attempt, Failure, optional};
use ferberite_core::expr::{Expr, Symbol};

use super::{Approach, infinity};
use crate::series::expander::recognised;

use crate::series::hook::{Neighbourhood, Point};
use crate::sym;

#[derive(Default)]
pub(super) struct Oscillations {
    parameters: Vec<Expr>,
    /// Each unbounded angle, with its parameter.
    phases: Vec<(Expr, Expr)>,
    /// The argument of each floor, with the parameter for its fractional part.
    fractions: Vec<(Expr, Expr)>,
    /// Whether some value of the parameters may make the function singular.
    may_be_singular: bool,
    /// Whether an angle has a real factor that may be zero.
    may_stand_still: bool,
}

impl Approach<'_> {
    pub(super) fn new_parameter(&mut self) -> Expr {
        let serial = self.oscillations.parameters.len() as u64 + 1;
        let parameter = Expr::from(Symbol::intern("Limit`phase").with_serial(serial));
        self.knowledge.assumptions.assume_real(&parameter);
        self.oscillations.parameters.push(parameter.clone());
        parameter
    }

    pub(super) fn oscillates(&self, expr: &Expr) -> bool {
        self.oscillations
            .parameters
            .iter()
            .any(|parameter| expr.contains(parameter))
    }

    /// An angle as multiples of independent phases, plus a rest that has a limit.
    pub(super) fn phase(&mut self, angle: &Expr) -> Attempt {
        if let Point::Finite(_) = self.limit_of_prepared(angle)? {
            return Ok(angle.clone());
        }
        if self.sign(angle)?.is_none() {
            let rate = self.dominant(angle)?.constant;
            if !self.knowledge.assumptions.is_real(&rate) {
                return Err(Failure::Unknown);
            }
            self.oscillations.may_stand_still = true;
        }
        for (earlier, parameter) in self.oscillations.phases.clone() {
            if let Point::Finite(multiple) = self.limit_of_prepared(&(angle / &earlier))?
                && !multiple.is_zero()
            {
                let rest =
                    self.descend(|approach| approach.phase(&(angle - &multiple * earlier)))?;
                return Ok(multiple * parameter + rest);
            }
        }

        let parameter = self.new_parameter();
        self.oscillations
            .phases
            .push((angle.clone(), parameter.clone()));
        Ok(parameter)
    }

    pub(super) fn fractional_part(&mut self, argument: &Expr) -> Expr {
        let known = self
            .oscillations
            .fractions
            .iter()
            .find(|(earlier, _)| earlier == argument);
        let parameter = known
            .map(|(_, parameter)| parameter.clone())
            .unwrap_or_else(|| {
                let parameter = self.new_parameter();
                self.oscillations
                    .fractions
                    .push((argument.clone(), parameter.clone()));
                parameter
            });
        Expr::call(sym::Sin, [parameter]).pow(2)
    }

    /// Notes a quantity that must stay away from zero.
    pub(super) fn note_divisor(&mut self, divisor: &Expr) -> Attempt<()> {
        if self.oscillates(divisor)
            && optional(self.sign(divisor))?
                .flatten()
                .is_none_or(Ordering::is_eq)
        {
            self.oscillations.may_be_singular = true;
        }
        Ok(())
    }

    /// Notes a function that is applied to prepared arguments.
    pub(super) fn note_function(&mut self, call: &Expr) {
        let is_regular = matches!(
            call.head_symbol(),
            Some(
                sym::Sin
                    | sym::Cos
                    | sym::Sinh
                    | sym::Cosh
                    | sym::Tanh
                    | sym::ArcTan
                    | sym::Erf
                    | sym::Abs
                    | sym::Sign
                    | sym::Floor
                    | sym::UnitStep
            )
        );
        self.oscillations.may_be_singular |= !is_regular && self.oscillates(call);
    }

    fn sample(&mut self, value: &Expr, seed: &Expr) -> Attempt {
        let parameters = self.oscillations.parameters.iter().zip(1..);
        let sample = parameters.fold(value.clone(), |value, (parameter, index): (_, i64)| {
            value.substitute(parameter, &(seed * (index * index)))
        });
        Ok(self.session.evaluate(&sample)?)
    }

    /// Whether some phases are found at which the value is another. They include ones just beside the extremes of the
    /// sine and the cosine, which a fractional part never reaches.
    fn differs(&mut self, value: &Expr, first: &Expr) -> Attempt<bool> {
        let beside_extremes = (0..4)
            .map(|quarter| Expr::from(sym::Pi) * Expr::ratio(quarter, 2) + Expr::int(2).pow(-40));
        for seed in (2..=6).map(Expr::int).chain(beside_extremes) {
            let gap = self.sample(value, &seed)? - first;
            if gap.is_finite() && is_zero(&gap, &self.knowledge.assumptions)? == Verdict::No {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The limit, given where the function goes for fixed values of the parameters.
    pub(super) fn resolve_oscillation(&mut self, point: Point) -> Attempt {
        let (Point::Finite(value) | Point::Infinite(value)) = &point;
        let mut settled = value.clone();
        if self.oscillates(value) {
            let refined = refine(self.session, &self.knowledge.assumptions, value)?;
            settled = self.sample(&refined, &Expr::ONE)?;
            if is_zero(&(&refined - &settled), &self.knowledge.assumptions)? != Verdict::Yes {
                // Floors may move in step with one another, or with a phase.
                let are_independent = self.oscillations.fractions.is_empty()
                    || self.oscillations.parameters.len() == 1;
                let has_none = are_independent
                    && !self.oscillations.may_stand_still
                    && self.differs(&refined, &settled)?;
                return has_none
                    .then_some(Expr::INDETERMINATE)
                    .ok_or(Failure::Unknown);
            }
        }
        match point {
            _ if self.oscillations.may_be_singular => Err(Failure::Unknown),
            Point::Finite(_) => Ok(optional(recognised(settled.clone()))?.unwrap_or(settled)),
            Point::Infinite(_) => Ok(infinity(settled)),
        }
    }
}
