//! `Series` itself: from a request to the expression that answers it.

use std::cmp::Ordering;

use ferberite_core::arithmetic::{plus, times};
use ferberite_core::assumptions::Assumptions;
use ferberite_core::eval::{Attempt, Eval, Session, optional};
use ferberite_core::expr::Expr;
use ferberite_core::problem::Problem;
use ferberite_core::rational::together;

use super::algebra::{Exponent, Order, Series, coefficient};
use super::data::SeriesData;
use super::expander::{Expander, Expansion, Goal, Knowledge, Part};
use super::frame::Frame;
use super::two_sided;
use crate::sym;

#[derive(Clone)]
pub enum Extent {
    /// Up to and including this power.
    Through(Exponent),
    LeadingTerm,
}

struct Request {
    frame: Frame,
    extent: Extent,
}

impl Frame {
    /// The same approach, from the side on which the assumptions put the variable.
    pub fn assuming(self, assumptions: &Assumptions) -> Frame {
        match assumptions.sign(&self.base()) {
            Some(Ordering::Less) => self.on_side(Expr::MINUS_ONE),
            Some(Ordering::Greater) => self.on_side(Expr::ONE),
            _ => self,
        }
    }
}

/// The evaluated expansion at a point. Lists, rules and equations are expanded part by part.
pub fn series(problem: &mut Problem, expr: &Expr, point: &Expr, extent: Extent) -> Attempt {
    let frame = Frame::new(&problem.variable, point);
    let (request, knowledge) = (Request { frame, extent }, Knowledge::of(problem));
    let expanded = expand_in(problem.session, expr, &request, &knowledge)?;
    Ok(problem.session.evaluate(&expanded)?)
}

fn expand_in(
    session: &mut Session,
    expr: &Expr,
    request: &Request,
    knowledge: &Knowledge,
) -> Attempt {
    let variable = &request.frame.variable;
    if !expr.contains(variable) {
        return Ok(expr.clone());
    }
    let is_outer_series = |part: &Expr| {
        part.as_call(sym::SeriesData)
            .is_some_and(|parts| parts.first() != Some(variable))
    };
    let holds_outer_series = |term: &Expr| term.operands(sym::Times).iter().any(is_outer_series);
    if matches!(expr.head_symbol(), Some(sym::List | sym::Equal | sym::Rule))
        || expr
            .as_call(sym::Plus)
            .is_some_and(|terms| terms.iter().any(holds_outer_series))
    {
        return expr.try_map_args(|part| expand_in(session, part, request, knowledge));
    }
    let factors = expr.operands(sym::Times);
    if let Some(outer) = factors.iter().find(|factor| is_outer_series(factor))
        && let Some(data) = SeriesData::read(outer)
    {
        let others = factors.iter().filter(|factor| *factor != outer).cloned();
        let (varying, constant): (Vec<_>, Vec<_>) =
            others.partition(|factor| factor.contains(variable));
        let varying = times(varying);
        let inner = data.series.try_map(|term| {
            expr.descend(|| expand_in(session, &(&varying * &term.coefficient), request, knowledge))
        })?;
        return Ok(times(constant) * data.with_series(inner).to_expr()?);
    }
    expand_plain(session, expr, request, knowledge)
}

fn expand_plain(
    session: &mut Session,
    expr: &Expr,
    request: &Request,
    knowledge: &Knowledge,
) -> Attempt {
    let frame = request.frame.clone().assuming(&knowledge.assumptions);
    let goal = match &request.extent {
        Extent::Through(last) => Goal::Below(last.clone().floor() + 1),
        Extent::LeadingTerm => Goal::Leading(1.into()),
    };
    let mut expander = Expander::new(session, &frame, knowledge);
    let Expansion(mut parts) = expander.reach(expr, &goal)?;
    if expander.follows_cut
        && !frame.is_sided
        && let [part] = &mut parts[..]
        && part.factor.is_one()
    {
        let below = Expander::new(session, &frame.clone().on_side(Expr::MINUS_ONE), knowledge)
            .reach(expr, &goal);
        if let Some(below) = optional(below.and_then(Expansion::into_series))?
            && let Some(merged) = two_sided::merged(&part.series, &below, &frame)?
        {
            part.series = merged;
        }
    }
    let is_alone = parts.len() == 1;
    let mut terms = Vec::new();
    for Part { factor, series } in parts {
        let order = printed_order(&series, &request.extent);
        // What is exact stays so beside a factor: 1 + E^(-x^2) (…), where an O term would swallow the rest.
        let is_complete = series.is_exact() && order.covers(&series.degree());
        let stays_exact = is_complete
            && if factor.is_one() {
                !is_alone
            } else {
                series.terms.len() == 1 && series.degree().is_zero()
            };
        if stays_exact && is_alone && !is_local_power(&factor, &frame) {
            session.message(
                sym::Series,
                "esss",
                &[factor.clone(), frame.variable.clone(), frame.point.clone()],
            );
        }
        let series = if stays_exact {
            series
        } else {
            series.truncated(order)
        };
        terms.push(
            factor
                * SeriesData::from_local(&frame, tidied(&series, &knowledge.assumptions)?)
                    .to_expr()?,
        );
    }
    Ok(plus(terms))
}

fn is_local_power(factor: &Expr, frame: &Frame) -> bool {
    factor.as_power().is_some_and(|(_, exponent)| {
        frame.local_power(&(exponent * frame.orientation())) == *factor
    })
}

/// One step past the last power asked for, on the grid of the exponents up to there.
fn printed_order(series: &Series, extent: &Extent) -> Order {
    let last = match (extent, series.terms.first()) {
        (Extent::Through(last), _) => last.clone(),
        (Extent::LeadingTerm, Some(first)) => first.exponent.clone(),
        (Extent::LeadingTerm, None) => return series.order.clone(),
    };
    let nearby = series
        .terms
        .iter()
        .take_while(|term| term.exponent < last.clone() + 1);
    let steps = nearby.fold(last.denom().clone(), |steps, term| {
        steps.lcm(term.exponent.denom())
    });
    Order::At(Exponent::from(steps).recip() + last)
}

/// The series as a user should see it: no zero in disguise, and no fraction within a fraction.
pub(super) fn tidied(series: &Series, assumptions: &Assumptions) -> Eval<Series> {
    let is_symbolic_reciprocal = |factor: &Expr| {
        factor.as_power().is_some_and(|(base, exponent)| {
            !base.is_number() && !base.has_head(sym::Log) && exponent.is_negative_number()
        })
    };
    let has_fractions = |sum: &Expr| {
        sum.args()
            .iter()
            .any(|term| term.operands(sym::Times).iter().any(is_symbolic_reciprocal))
    };
    series.try_map(|term| {
        let factors = term.coefficient.as_call(sym::Times).unwrap_or_default();
        let is_compound = factors.iter().any(is_symbolic_reciprocal)
            && factors
                .iter()
                .any(|factor| factor.has_head(sym::Plus) && has_fractions(factor));
        let value = coefficient::undisguised(&term.coefficient, assumptions)?;
        Ok(if is_compound {
            together(&value)?
        } else {
            value
        })
    })
}
