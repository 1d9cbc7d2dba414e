//! What a function tells the series engine about itself near a point.
//!
//! A function answers with an identity that holds there, in elementary functions and power series.
//! `Series` and `Limit` both ask, each through its own [`Neighbourhood`].

use std::cell::RefCell;
use std::cmp::Ordering;
use std::rc::Rc;

use ferberite_core::assumptions::Assumptions;
use ferberite_core::eval::{Attempt, Failure, Session, Unwind};
use ferberite_core::expr::{Expr, Symbol};
use ferberite_kernel::guard;

/// How a call behaves near the point.
pub enum Local {
    /// It is analytic in its varying arguments, so Taylor's formula applies. A symbolic point counts as generic.
    Analytic,
    /// It equals this, which is expanded in turn without being evaluated. Logarithms and powers take principal values.
    Equals(Expr),
    Unknown,
}

/// Where an argument goes.
#[derive(Clone, Debug, PartialEq)]
pub enum Point {
    Finite(Expr),
    /// Infinity in this direction, which has magnitude one and may be symbolic.
    Infinite(Expr),
}

/// The questions that a function may ask about its arguments.
pub trait Neighbourhood {
    fn session(&mut self) -> &mut Session;

    fn stand_ins(&self) -> &StandIns;

    fn assumptions(&self) -> &Assumptions;

    /// Whether the variable stays on the real axis.
    fn is_along_reals(&self) -> bool;

    /// Whether the expression depends on the variable.
    fn varies(&self, expr: &Expr) -> bool;

    /// Whether the approach is from one side, so that a jump at the point does no harm.
    fn is_sided(&self) -> bool;

    fn limit(&mut self, expr: &Expr) -> Attempt<Point>;

    /// The sign that a real expression has close to the point.
    fn sign(&mut self, expr: &Expr) -> Attempt<Option<Ordering>>;

    /// The side of the real axis on which the expression lies close to the point; `Equal` is on it.
    fn imaginary_sign(&mut self, expr: &Expr) -> Attempt<Option<Ordering>>;

    /// What stands for the floor of an argument that grows without bound.
    fn unbounded_floor(&mut self, _argument: &Expr) -> Attempt {
        Err(Failure::Unknown)
    }

    /// As [`Near::power_series`], for an argument that vanishes only like `1/Log`.
    fn inverse_log_rule(&mut self, argument: Expr, rule: Box<Rule>) -> Attempt {
        Ok(self.stand_ins().register(argument, rule))
    }
}

pub type Near<'a> = dyn Neighbourhood + 'a;

/// Gives the coefficient of each power. It is called for 0, 1, 2 and so on, once each.
pub type Rule = dyn FnMut(&mut Session, i64) -> Result<Expr, Unwind>;

impl Near<'_> {
    /// A stand-in for a convergent or asymptotic series in an argument that tends to zero.
    pub fn power_series(
        &mut self,
        argument: Expr,
        rule: impl FnMut(&mut Session, i64) -> Result<Expr, Unwind> + 'static,
    ) -> Expr {
        self.stand_ins().register(argument, Box::new(rule))
    }

    /// A series in `1/Log[…]`, all of whose terms share one order. `Series` keeps three and says so.
    pub fn inverse_log_series(
        &mut self,
        argument: Expr,
        rule: impl FnMut(&mut Session, i64) -> Result<Expr, Unwind> + 'static,
    ) -> Attempt {
        self.inverse_log_rule(argument, Box::new(rule))
    }
}

struct Sequence {
    /// What tells the function that the series stands for from all others, if anything does.
    name: Option<Expr>,
    rule: Box<Rule>,
    known: Vec<Expr>,
}

/// The power series of one calculation. A clone shares them.
#[derive(Clone, Default)]
pub struct StandIns(Rc<RefCell<Vec<Sequence>>>);

/// The derivative of order `derivative` of a registered power series, at `argument`.
pub struct StandIn<'a> {
    index: usize,
    pub derivative: usize,
    pub argument: &'a Expr,
}

fn stand_in_head() -> Symbol {
    static HEAD: std::sync::LazyLock<Symbol> =
        std::sync::LazyLock::new(|| Symbol::intern("Series`PowerSeries"));
    *HEAD
}

impl<'a> StandIn<'a> {
    pub fn read(expr: &'a Expr) -> Option<StandIn<'a>> {
        let [index, derivative, argument] = expr.as_call(stand_in_head())? else {
            return None;
        };
        Some(StandIn {
            index: index.as_usize()?,
            derivative: derivative.as_usize()?,
            argument,
        })
    }

    pub fn occurs_in(expr: &Expr) -> bool {
        expr.contains_symbol(stand_in_head())
    }

    pub fn derivative_at(&self, order: usize, argument: Expr) -> Expr {
        Expr::call(
            stand_in_head(),
            [
                self.index.into(),
                (self.derivative + order).into(),
                argument,
            ],
        )
    }
}

impl StandIns {
    pub fn register(&self, argument: Expr, rule: Box<Rule>) -> Expr {
        self.register_as(None, argument, rule)
    }

    /// Series of one name are one function, so equal values of it cancel. Equal coefficients would not show that:
    /// an asymptotic series is blind to what is exponentially small.
    pub fn register_as(&self, name: Option<Expr>, argument: Expr, rule: Box<Rule>) -> Expr {
        let mut sequences = self.0.borrow_mut();
        let earlier = sequences
            .iter()
            .position(|it| name.is_some() && it.name == name);
        let index = earlier.unwrap_or_else(|| {
            sequences.push(Sequence {
                name,
                rule,
                known: Vec::new(),
            });
            sequences.len() - 1
        });
        Expr::call(stand_in_head(), [index.into(), Expr::ZERO, argument])
    }

    /// The first `count` Taylor coefficients at zero.
    pub fn coefficients(
        &self,
        session: &mut Session,
        stand_in: &StandIn,
        count: usize,
    ) -> Attempt<Vec<Expr>> {
        let mut sequences = self.0.borrow_mut();
        let Sequence { rule, known, .. } =
            sequences.get_mut(stand_in.index).ok_or(Failure::Unknown)?;
        while known.len() < count + stand_in.derivative {
            guard::poll()?;
            let value = rule(session, known.len() as i64)?;
            known.push(session.evaluate(&value)?);
        }
        let differentiated = |index: usize| {
            let rising = (index + 1..=index + stand_in.derivative).map(Expr::from);
            ferberite_core::arithmetic::times(
                rising.chain([known[index + stand_in.derivative].clone()]),
            )
        };
        Ok((0..count).map(differentiated).collect())
    }
}
