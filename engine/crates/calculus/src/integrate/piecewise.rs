//! Integrands that are defined by cases: the span is cut where a case ends.

use std::cmp::Ordering;

use ferberite_core::eval::{Attempt, Failure};
use ferberite_core::expr::Expr;
use ferberite_core::numeric::to_f64;

use super::Integrator;
use super::continuity::{Hazard, Rule};
use super::definite::Span;
use super::shapes::{apply, parts_where, size};
use super::sym;

/// A step function with more steps on the span is not followed.
const MAX_STEPS: f64 = 1000.0;

/// Pieces with their integrands. Without a piece, the expression is already a value.
type Cases = Vec<(Option<Span>, Expr)>;

/// The difference whose sign decides the call, and the call's value where that is negative and where positive.
fn switch(call: &Expr) -> Option<(Expr, [Expr; 2])> {
    let with = |first: Expr, rest: &[Expr]| {
        call.with_args([first].into_iter().chain(rest.iter().cloned()))
    };
    let chain = |b: &Expr, rest: &[Expr]| {
        if rest.is_empty() {
            true.into()
        } else {
            with(b.clone(), rest)
        }
    };
    Some(match (call.head_symbol()?, call.args()) {
        (sym::Abs | sym::RealAbs, [w]) => (w.clone(), [-w, w.clone()]),
        (sym::Sign | sym::RealSign, [w]) => (w.clone(), [Expr::MINUS_ONE, Expr::ONE]),
        (sym::UnitStep | sym::HeavisideTheta, [w]) => (w.clone(), [Expr::ZERO, Expr::ONE]),
        (sym::UnitStep | sym::HeavisideTheta, [w, rest @ ..]) => (
            w.clone(),
            [Expr::ZERO, call.with_args(rest.iter().cloned())],
        ),
        (sym::Max, [a, b, rest @ ..]) => (a - b, [b, a].map(|it| with(it.clone(), rest))),
        (sym::Min, [a, b, rest @ ..]) => (a - b, [a, b].map(|it| with(it.clone(), rest))),
        (sym::Less | sym::LessEqual, [a, b, rest @ ..]) => (a - b, [chain(b, rest), false.into()]),
        (sym::Greater | sym::GreaterEqual, [a, b, rest @ ..]) => {
            (a - b, [false.into(), chain(b, rest)])
        }
        (sym::Equal, [a, b]) => (a - b, [false.into(), false.into()]),
        (sym::Unequal, [a, b]) => (a - b, [true.into(), true.into()]),
        _ => return None,
    })
}

impl Integrator<'_> {
    /// The cases of the innermost function that has any.
    pub(super) fn cases(&mut self, integrand: &Expr, span: &Span) -> Attempt<Option<Cases>> {
        let integrand = integrand.replace(&mut |part| {
            let links = part.as_call(sym::Inequality)?.windows(3).step_by(2);
            let links = links.map(|it| Expr::call(&it[1], [it[0].clone(), it[2].clone()]));
            Some(Expr::call(sym::And, links))
        });
        let calls = parts_where(&integrand, |part| {
            let steps = matches!(
                part.head_symbol(),
                Some(sym::Floor | sym::Ceiling | sym::DiracDelta)
            );
            (steps && part.length() == 1 || switch(part).is_some()) && self.varies(part)
        });
        let Some(call) = calls
            .iter()
            .min_by_key(|it| (!it.has_head(sym::DiracDelta), size(it)))
        else {
            return Ok(None);
        };
        let mut cases = Vec::new();
        let Some((difference, values)) = switch(call) else {
            return match call.has_head(sym::DiracDelta) {
                true => self.impulse(&integrand, call, span).map(Some),
                false => self.steps(&integrand, call, span).map(Some),
            };
        };
        self.require_that(self.varies(&difference))?;
        let mut hazards = self.hazards(&difference)?;
        hazards.push((difference.clone(), Rule::Nonzero));
        let breaks = self.breaks_of(hazards, span)?;
        for piece in self.pieces(span, &breaks)? {
            let sign = self.sign_on(&difference, &piece)?.ok_or(Failure::Unknown)?;
            self.require_that(sign.is_ne())?;
            let value = &values[usize::from(sign.is_gt())];
            cases.push((Some(piece), self.eval(&integrand.substitute(call, value))?));
        }
        Ok(Some(cases))
    }

    /// For `Floor` or `Ceiling` of a linear function.
    fn steps(&mut self, integrand: &Expr, call: &Expr, span: &Span) -> Attempt<Cases> {
        let argument = &call.args()[0];
        let line = self.linear(argument)?.ok_or(Failure::Unknown)?;
        let mut ends = Vec::new();
        for end in [&span.low, &span.high] {
            let value = to_f64(&self.put(argument, end)?);
            ends.push(value.filter(|it| it.abs() < 1e12).ok_or(Failure::Unknown)?);
        }
        let (first, last) = (ends[0].min(ends[1]), ends[0].max(ends[1]));
        self.require_that(last - first <= MAX_STEPS)?;
        let mut points = Vec::new();
        for level in first.floor() as i64 - 1..=last.ceil() as i64 + 1 {
            let point = (-&line.constant + level) / &line.slope;
            if self.order_of(&point, &span.low)?.is_gt()
                && self.order_of(&point, &span.high)?.is_lt()
            {
                points.push(point);
            }
        }
        let mut cases = Vec::new();
        for piece in self.pieces(span, &points)? {
            let level = self.put(call, &((&piece.low + &piece.high) / 2))?;
            self.require_that(level.is_integer())?;
            cases.push((Some(piece), self.eval(&integrand.substitute(call, &level))?));
        }
        Ok(cases)
    }

    /// For an integrand that is linear in `DiracDelta` of a linear function, whose zero is no end of the span.
    fn impulse(&mut self, integrand: &Expr, call: &Expr, span: &Span) -> Attempt<Cases> {
        let line = self.linear(&call.args()[0])?.ok_or(Failure::Unknown)?;
        let parts = ferberite_core::polynomial::univariate::linear(integrand, call)?;
        let parts = parts.ok_or(Failure::Unknown)?;
        self.require_that(
            self.assumptions
                .sign(&line.slope)
                .is_some_and(|it| it.is_ne()),
        )?;
        let point = -line.constant / &line.slope;
        let mut cases = vec![(Some(span.clone()), parts.constant)];
        match (
            self.order_of(&point, &span.low)?,
            self.order_of(&point, &span.high)?,
        ) {
            (Ordering::Greater, Ordering::Less) => {
                for (argument, rule) in self
                    .hazards(&parts.slope)
                    .or_else(|_| self.smooth(&parts.slope))?
                {
                    let value = self.put(&argument, &point)?;
                    let sign = ferberite_core::decide::sign(&value, &self.assumptions)?;
                    let real = self.eval(&apply(sym::Re, value))?;
                    let is_off_axis = rule == Rule::Uncut && self.assumptions.is_positive(&real);
                    self.require_that(
                        is_off_axis
                            || sign.is_some_and(Ordering::is_gt)
                            || rule == Rule::Nonzero && sign.is_some_and(Ordering::is_ne),
                    )?;
                }
                let value = self.put(&(parts.slope / apply(sym::Abs, line.slope)), &point)?;
                cases.push((None, value));
            }
            (Ordering::Less, _) | (_, Ordering::Greater) => {}
            _ => return Err(Failure::Unknown),
        }
        Ok(cases)
    }

    /// The hazards of an expression whose undefined functions are taken to be continuous.
    fn smooth(&self, expr: &Expr) -> Attempt<Vec<Hazard>> {
        self.hazards(&expr.replace(&mut |part| {
            let is_undefined =
                !part.is_atom() && part.head_symbol().is_some_and(|it| !it.is_system());
            is_undefined.then(|| Expr::call(sym::Plus, part.args().iter().cloned()))
        }))
    }
}
