//! Limits, by Gruntz's algorithm.
//!
//! Every approach becomes that of one positive variable to infinity. `prepare` rewrites the
//! function into exponentials, logarithms and analytic functions of bounded arguments; `gruntz`
//! expands it in its fastest-varying part; `oscillation` keeps track of what is bounded but has no limit.

mod direction;
mod gruntz;
mod joint;
mod oscillation;
mod prepare;
mod scale;

use std::cmp::Ordering;

use ferberite_core::arithmetic::times;
use ferberite_core::assumptions::Assumptions;
use ferberite_core::decide;
use ferberite_core::eval::{Attempt, Eval, Failure, Session, optional};
use ferberite_core::expr::{Expr, Symbol};
use rustc_hash::FxHashMap;

pub use direction::{Direction, limit, one_sided_limit};
pub use joint::joint_limit;

use crate::series::expander::{Expander, Goal, Knowledge};
use crate::series::frame::Frame;
use crate::series::hook::{Neighbourhood, Point};
use crate::sym;

/// The leading behaviour of a function: a constant times something positive that grows, tends to
/// one, or vanishes. The constant of the zero function is zero.
#[derive(Clone)]
struct Dominant {
    constant: Expr,
    growth: Ordering,
}

/// The calculation of limits along one approach.
pub struct Approach<'a> {
    session: &'a mut Session,
    knowledge: Knowledge,
    frame: Frame,
    /// The variable that tends to infinity.
    large: Expr,
    prepared: FxHashMap<Expr, Expr>,
    dominants: FxHashMap<Expr, Dominant>,
    /// The calls whose arguments lie on a cut, so that they are complex though no number in them is.
    on_cuts: Vec<Expr>,
    oscillations: oscillation::Oscillations,
    depth: usize,
}

impl<'a> Approach<'a> {
    pub fn new(session: &'a mut Session, frame: &Frame, knowledge: &Knowledge) -> Approach<'a> {
        let large = large_variable();
        let mut knowledge = knowledge.clone();
        knowledge
            .assumptions
            .assume(&Expr::call(sym::Greater, [large.clone(), Expr::ZERO]));
        Approach {
            session,
            knowledge,
            frame: frame.clone(),
            large,
            prepared: FxHashMap::default(),
            dominants: FxHashMap::default(),
            on_cuts: Vec::new(),
            oscillations: oscillation::Oscillations::default(),
            depth: 0,
        }
    }

    fn in_large_variable(&mut self, expr: &Expr) -> Eval<Expr> {
        let moved = expr.substitute(
            &self.frame.variable,
            &self.frame.variable_at(&self.large.recip()),
        );
        self.session.evaluate(&moved)
    }

    /// The sign of a real function of the frame's variable close to the point.
    pub fn eventual_sign(&mut self, expr: &Expr) -> Attempt<Option<Ordering>> {
        let expr = self.in_large_variable(expr)?;
        self.sign(&expr)
    }

    /// The side of the real axis on which a function of the frame's variable lies close to the point.
    pub fn eventual_side(&mut self, expr: &Expr) -> Attempt<Option<Ordering>> {
        let expr = self.in_large_variable(expr)?;
        self.imaginary_sign(&expr)
    }

    /// Where a function of the frame's variable goes.
    pub fn point(&mut self, expr: &Expr) -> Attempt<Point> {
        let expr = self.in_large_variable(expr)?;
        let point = self.limit(&expr)?;
        let (Point::Finite(value) | Point::Infinite(value)) = &point;
        if self.oscillates(value) {
            Err(Failure::Unknown)
        } else {
            Ok(point)
        }
    }

    /// The limit of a function of the large variable, as `Limit` gives it.
    fn value(&mut self, expr: &Expr) -> Attempt {
        let prepared = self.prepare(expr)?;
        let point = self.limit_of_prepared(&prepared)?;
        self.resolve_oscillation(point)
    }
}

fn large_variable() -> Expr {
    Symbol::intern("Limit`large").into()
}

/// Whether a coefficient of a series in the fastest scale is zero, if its own leading term tells.
pub fn vanishes_in_slower_scale(
    session: &mut Session,
    knowledge: &Knowledge,
    value: &Expr,
) -> Eval<Option<bool>> {
    let frame = Frame::new(&large_variable(), &Expr::infinity());
    if !value.contains(&frame.variable) {
        return Ok(None);
    }
    let mut approach = Approach::new(session, &frame, knowledge);
    let dominant = optional(approach.descend(|approach| approach.dominant(value)))?;
    Ok(dominant.map(|it| it.constant.is_zero()))
}

/// The limit along the frame's direction.
fn directed_limit(
    session: &mut Session,
    expr: &Expr,
    frame: &Frame,
    knowledge: &Knowledge,
) -> Attempt {
    let mut approach = Approach::new(session, frame, knowledge);
    let moved = approach.in_large_variable(expr)?;
    let failure = match approach.value(&moved) {
        Err(failure) if !matches!(failure, Failure::Unwind(_)) => failure,
        outcome => return outcome,
    };
    match optional(limit_by_series(session, expr, frame, knowledge))? {
        Some(value) => Ok(value),
        None => optional(limit_by_continuity(session, expr, frame, knowledge))?.ok_or(failure),
    }
}

/// Symbolic powers that cancel, and series in the input, are beyond Gruntz's algorithm but not the expander.
fn limit_by_series(
    session: &mut Session,
    expr: &Expr,
    frame: &Frame,
    knowledge: &Knowledge,
) -> Attempt {
    let is_unknown = |part: &Expr| {
        part.root_symbol().is_none_or(|root| {
            session.builtin(root).is_none() || matches!(root, sym::Derivative | sym::LogIntegral)
        })
    };
    if expr.any(&mut |part| {
        !part.is_atom()
            && *part != frame.variable
            && is_unknown(part)
            && part.contains(&frame.variable)
    }) {
        return Err(Failure::Unknown);
    }
    let series = Expander::new(session, frame, knowledge)
        .reach(expr, &Goal::LeadingOrSmall)?
        .into_series()?;
    match series.terms.first() {
        Some(first) if first.coefficient.contains(&frame.variable) => Err(Failure::Unknown),
        Some(first) if first.exponent.is_zero() => Ok(first.coefficient.clone()),
        Some(first) if first.exponent.is_negative() => Ok(infinity(direction_of(
            session,
            &knowledge.assumptions,
            &first.coefficient,
        )?)),
        _ if series.order.covers(&0.into()) => Ok(Expr::ZERO),
        _ => Err(Failure::Unknown),
    }
}

/// A continuous function of finite limits, for those that are not analytic.
fn limit_by_continuity(
    session: &mut Session,
    expr: &Expr,
    frame: &Frame,
    knowledge: &Knowledge,
) -> Attempt {
    if !matches!(
        expr.head_symbol(),
        Some(
            sym::Plus
                | sym::Times
                | sym::Abs
                | sym::Re
                | sym::Im
                | sym::Conjugate
                | sym::Max
                | sym::Min
        )
    ) {
        return Err(Failure::Unknown);
    }
    expr.try_map_args(|part| {
        Some(directed_limit(session, part, frame, knowledge)?)
            .filter(is_finite)
            .ok_or(Failure::Unknown)
    })
}

fn is_finite(value: &Expr) -> bool {
    !value.contains_symbol(sym::DirectedInfinity) && !value.is(sym::Indeterminate)
}

fn infinity(direction: Expr) -> Expr {
    let bare = direction.operands(sym::Times).iter().map(|factor| {
        factor
            .as_call(sym::Sign)
            .and_then(<[Expr]>::first)
            .unwrap_or(factor)
            .clone()
    });
    Expr::call(sym::DirectedInfinity, [times(bare)])
}

/// A value that is not zero, over its magnitude.
pub fn direction_of(session: &mut Session, assumptions: &Assumptions, value: &Expr) -> Eval<Expr> {
    let mut undecided = Vec::new();
    let mut sign = 1;
    for factor in value.operands(sym::Times) {
        match decide::sign(factor, assumptions)? {
            Some(known) => sign *= known as i64,
            None => undecided.push(factor.clone()),
        }
    }
    Ok(session.call(sym::Sign, [times(undecided)])? * sign)
}
