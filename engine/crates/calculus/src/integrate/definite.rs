//! Definite integrals: by a class that knows its own singularities, by a transform, or by following an antiderivative.

use std::cmp::Ordering;

use ferberite_core::decide;
use ferberite_core::eval::{Attempt, Failure, optional};
use ferberite_core::expr::Expr;
use ferberite_core::numeric::{is_numeric, is_real};
use ferberite_core::polynomial::expand::expand;
use indexmap::IndexMap;

use super::Integrator;
use super::path::Path;
use super::shapes::{parts_where, size, smallest};
use super::sym;
use crate::series::limit::{Direction, limit};

/// A real interval. Either end may be infinite.
#[derive(Clone)]
pub struct Span {
    pub low: Expr,
    pub high: Expr,
}

/// Takes the integrand and the two limits.
type Method<I> = fn(&mut I, &Expr, &Expr, &Expr) -> Attempt;

impl Integrator<'_> {
    pub(super) fn definite(&mut self, integrand: &Expr, lower: &Expr, upper: &Expr) -> Attempt {
        let methods: [Method<Self>; 4] = [
            Self::along_paths,
            |it, f, a, b| it.bounded(|it| it.by_transform(f, a, b)),
            Self::by_antiderivative,
            Self::for_positive_parameters,
        ];
        let known = self.conditions.len();
        for method in methods {
            match method(self, integrand, lower, upper) {
                Err(Failure::Unknown | Failure::Imprecise | Failure::DivisionByZero) => {}
                Err(Failure::Divergent) if self.takes_principal_value => {}
                outcome => return outcome,
            }
            self.conditions.truncate(known);
        }
        Err(Failure::Unknown)
    }

    fn along_paths(&mut self, integrand: &Expr, lower: &Expr, upper: &Expr) -> Attempt {
        let paths = Path::between(lower, upper)?;
        let integrals = paths.iter().map(|it| self.structured(integrand, Some(it)));
        integrals.sum()
    }

    pub(super) fn simplified_value(&mut self, value: &Expr) -> Attempt {
        self.unsimplified.push(value.clone());
        let value = self.eval(value)?;
        let expanded = expand(&value)?;
        // Multiplying out cancels terms, but it also repeats long factors.
        let is_long = size(&expanded) > 60;
        self.under_assumptions(match is_long {
            true => smallest([expanded, value]),
            false => expanded,
        })
    }

    /// Tries again with every parameter positive of which nothing is assumed, and makes that the condition.
    fn for_positive_parameters(&mut self, integrand: &Expr, lower: &Expr, upper: &Expr) -> Attempt {
        let all = Expr::list([integrand, lower, upper].map(Expr::clone));
        let parameters = parts_where(&all, |part| {
            part.as_symbol().is_some_and(|it| !it.is_system())
                && *part != self.variable
                && self.assumptions.sign(part).is_none()
                && !all.any(&mut |call| !call.is_atom() && call.head() == part)
        });
        self.require_that(!parameters.is_empty())?;
        let outer = self.assumptions.clone();
        let stated = outer.stated().iter().filter(|it| !it.is(sym::True));
        let is_free = |it: &&Expr| {
            stated
                .clone()
                .all(|stated| stated.has_head(sym::Element) || !stated.contains(it))
        };
        for parameter in parameters.iter().filter(is_free) {
            let condition = Expr::call(sym::Greater, [parameter.clone(), Expr::ZERO]);
            self.assumptions.assume(&condition);
            self.require(condition);
        }
        let integral = self.by_antiderivative(integrand, lower, upper);
        let integral = integral.and_then(|it| self.simplified_value(&it));
        self.assumptions = outer;
        integral.map_err(|it| match it {
            Failure::Divergent => Failure::Unknown,
            other => other,
        })
    }

    /// How two points of the extended real line are proved to lie.
    pub(super) fn order_of(&self, left: &Expr, right: &Expr) -> Attempt<Ordering> {
        let side = |it: &Expr| match it.as_call(sym::DirectedInfinity) {
            Some([direction]) => direction.as_i64(),
            _ => (self.assumptions.is_real(it) || is_real(it) == Some(true)).then_some(0),
        };
        match side(left).zip(side(right)).ok_or(Failure::Unknown)? {
            (0, 0) => decide::sign(&(left - right), &self.assumptions)?.ok_or(Failure::Unknown),
            (left, right) => Ok(left.cmp(&right)),
        }
    }

    /// The pieces between points that lie in the closed span.
    pub(super) fn pieces(&self, span: &Span, points: &[Expr]) -> Attempt<Vec<Span>> {
        let mut sorted = vec![span.low.clone(), span.high.clone()];
        for point in points {
            for place in 0..sorted.len() {
                match self.order_of(point, &sorted[place])? {
                    Ordering::Greater => continue,
                    Ordering::Less => sorted.insert(place, point.clone()),
                    Ordering::Equal => {}
                }
                break;
            }
        }
        let piece = |ends: &[Expr]| Span {
            low: ends[0].clone(),
            high: ends[1].clone(),
        };
        Ok(sorted.windows(2).map(piece).collect())
    }

    fn by_antiderivative(&mut self, integrand: &Expr, lower: &Expr, upper: &Expr) -> Attempt {
        let span = |low: &Expr, high: &Expr| Span {
            low: low.clone(),
            high: high.clone(),
        };
        match optional(self.order_of(lower, upper))? {
            Some(Ordering::Less) => self.over_span(integrand, &span(lower, upper)),
            Some(Ordering::Greater) => Ok(-self.over_span(integrand, &span(upper, lower))?),
            Some(Ordering::Equal) => Ok(Expr::ZERO),
            None => {
                self.require_that(lower.is_finite() && upper.is_finite())?;
                let primitive = self.antiderivative(integrand)?;
                self.require_that(self.hazards(&primitive)?.is_empty())?;
                Ok(self.put(&primitive, upper)? - self.put(&primitive, lower)?)
            }
        }
    }

    pub(super) fn over_span(&mut self, integrand: &Expr, span: &Span) -> Attempt {
        if let Some(cases) = self.bounded(|it| it.cases(integrand, span))? {
            let mut sum = Expr::ZERO;
            for (piece, integrand) in cases {
                sum = sum
                    + match piece {
                        _ if integrand.is_zero() => Expr::ZERO,
                        Some(piece) => self.definite(&integrand, &piece.low, &piece.high)?,
                        None => integrand,
                    };
            }
            return Ok(sum);
        }
        let primitive = self.antiderivative(integrand)?;
        self.unsimplified.push(primitive.clone());
        let outer = self.assumptions.clone();
        let growth = self.bounded(|it| {
            it.state_signs(&primitive)?;
            it.growth_over(&primitive, span)
        });
        self.assumptions = outer;
        growth
    }

    /// Adds what is proved of the constant sums to the assumptions, where their ranges alone would not show it.
    fn state_signs(&mut self, expr: &Expr) -> Attempt<()> {
        for sum in parts_where(expr, |it| {
            it.has_head(sym::Plus)
                && !self.varies(it)
                && !is_numeric(it)
                && !it.contains_symbol(sym::Slot)
        }) {
            let relation = match decide::sign(&sum, &self.assumptions)? {
                Some(Ordering::Greater) => sym::Greater,
                Some(Ordering::Less) => sym::Less,
                _ => continue,
            };
            self.assumptions
                .assume(&Expr::call(relation, [sum, Expr::ZERO]));
        }
        Ok(())
    }

    /// The growth of an antiderivative, without its jumps.
    fn growth_over(&mut self, primitive: &Expr, span: &Span) -> Attempt {
        let primitive = self.with_explicit_roots(primitive)?;
        let mut terms = IndexMap::new();
        for term in self.terms(&primitive) {
            let breaks = self.breaks(&term, span)?;
            terms.entry(breaks).or_insert_with(Vec::new).push(term);
        }
        let points: Vec<_> = terms.keys().flatten().cloned().collect();
        let pieces = self.pieces(span, &points)?;
        let inner = pieces[1..].iter().map(|it| &it.low);
        let mut sum = Expr::ZERO;
        for point in [&span.low, &span.high].into_iter().chain(inner) {
            let (mut broken, mut whole) = (Expr::ZERO, Expr::ZERO);
            for (breaks, terms) in &terms {
                let mut is_broken = !point.is_finite();
                for other in breaks {
                    is_broken |= self.order_of(other, point)?.is_eq();
                }
                let side = if is_broken { &mut broken } else { &mut whole };
                *side = &*side + terms.iter().cloned().sum::<Expr>();
            }
            sum = sum
                + if *point == span.low {
                    -self.put_finite(&whole, point)?
                        - self.approach(&broken, point, Direction::ABOVE)?
                } else if *point == span.high {
                    self.put_finite(&whole, point)?
                        + self.approach(&broken, point, Direction::BELOW)?
                } else if self.takes_principal_value {
                    let x = self.variable.clone();
                    let gap =
                        self.put(&broken, &(point - &x))? - self.put(&broken, &(point + x))?;
                    self.approach(&gap, &Expr::ZERO, Direction::ABOVE)?
                } else {
                    self.approach(&broken, point, Direction::BELOW)?
                        - self.approach(&broken, point, Direction::ABOVE)?
                };
        }
        Ok(sum)
    }

    fn put_finite(&mut self, expr: &Expr, point: &Expr) -> Attempt {
        let value = self.put(expr, point)?;
        self.require_that(value.is_finite())?;
        Ok(value)
    }

    /// A one-sided limit of an antiderivative. If there is none, the integral diverges.
    fn approach(&mut self, expr: &Expr, point: &Expr, direction: Direction) -> Attempt {
        if !self.varies(expr) {
            return Ok(expr.clone());
        }
        let value = limit(self, expr, point, &direction).map_err(|it| match it {
            Failure::Unwind(_) => it,
            _ => Failure::Unknown,
        })?;
        if value.is_finite() && !value.contains_symbol(sym::ConditionalExpression) {
            return Ok(value);
        }
        let is_certain = value.is(sym::Indeterminate)
            || value
                .as_call(sym::DirectedInfinity)
                .is_some_and(|it| it.iter().all(is_numeric));
        Err(if is_certain {
            Failure::Divergent
        } else {
            Failure::Unknown
        })
    }
}
