//! Expands an expression from its leaves up, at a working precision.
//!
//! Every operation gives the order to which its result is true, and none looks further than the
//! working precision past its first term. `precision` repeats the expansion until enough is left.

mod calls;
mod constants;
mod dominance;
mod given;
mod logarithm;
mod meromorphic;
mod neighbourhood;
mod power;
mod precision;
mod q_product;
mod root;
mod trigonometric;

use ferberite_algebra::simplify::refine;
use ferberite_core::arithmetic::times;
use ferberite_core::assumptions::Assumptions;
use ferberite_core::eval::{Attempt, Failure, Session};
use ferberite_core::expr::{Expr, deep};
use ferberite_core::problem::Problem;
use ferberite_kernel::guard;
use rustc_hash::FxHashMap;

pub use constants::{
    has_complex_number, prime_factors, recognised, split_constants, with_prime_bases,
};
pub use meromorphic::Cuts;
pub use power::{exp, positive_powers};
pub use precision::Goal;
pub use trigonometric::{exponential_form, is_trigonometric};

use super::algebra::{self, Exponent, Order, Series, Term, coefficient};
use super::frame::Frame;
use super::hook::{StandIn, StandIns};
use super::limit;
use crate::sym;

/// A series times a factor that has none: `x^a`, `Exp[1/x]`, `Sin[1/x]`.
#[derive(Clone, Debug)]
pub struct Part {
    pub factor: Expr,
    pub series: Series,
}

/// A sum of parts with different factors; never empty.
#[derive(Clone, Debug)]
pub struct Expansion(pub Vec<Part>);

impl From<Series> for Expansion {
    fn from(series: Series) -> Expansion {
        Expansion::with_factor(Expr::ONE, series)
    }
}

impl Expansion {
    fn with_factor(factor: Expr, series: Series) -> Expansion {
        Expansion(vec![Part { factor, series }])
    }

    fn into_part(mut self) -> Attempt<Part> {
        self.0
            .pop()
            .filter(|_| self.0.is_empty())
            .ok_or(Failure::Unknown)
    }

    /// The series, if that is all there is.
    pub fn into_series(self) -> Attempt<Series> {
        let part = self.into_part()?;
        if part.factor.is_one() {
            Ok(part.series)
        } else {
            Err(Failure::Unknown)
        }
    }
}

/// What the expansions and limits of one calculation have in common.
#[derive(Clone, Default)]
pub struct Knowledge {
    pub assumptions: Assumptions,
    pub stand_ins: StandIns,
}

impl Knowledge {
    pub fn of(problem: &Problem) -> Self {
        Self {
            assumptions: problem.assumptions.clone(),
            stand_ins: StandIns::default(),
        }
    }
}

pub struct Expander<'a> {
    session: &'a mut Session,
    frame: Frame,
    knowledge: &'a Knowledge,
    /// For a limit: the slower quantity that `Log[t]` equals. Every function is then known to be
    /// analytic, and no argument lies on a cut.
    scale_logarithm: Option<Expr>,
    working: Exponent,
    expanded: FxHashMap<Expr, Expansion>,
    identities: FxHashMap<Expr, Expr>,
    given: Vec<Expr>,
    /// Whether the working precision, and not the input, limited some order in this attempt.
    was_capped: bool,
    /// Whether an exponentially small part was neglected, which makes all such parts incomplete.
    neglects_small_parts: bool,
    /// The most terms in one series of this attempt, with a symbolic term weighing more.
    effort: usize,
    /// Whether the approach is from all of the plane, so that no argument has a side.
    is_from_all_sides: bool,
    /// Whether the approach runs along a cut that starts at the point.
    pub follows_cut: bool,
}

impl<'a> Expander<'a> {
    pub fn new(session: &'a mut Session, frame: &Frame, knowledge: &'a Knowledge) -> Expander<'a> {
        Expander {
            session,
            frame: frame.clone(),
            knowledge,
            scale_logarithm: None,
            working: Exponent::new(),
            expanded: FxHashMap::default(),
            identities: FxHashMap::default(),
            given: Vec::new(),
            was_capped: false,
            neglects_small_parts: false,
            effort: 0,
            is_from_all_sides: false,
            follows_cut: false,
        }
    }

    /// An expander in a variable that stands for `Exp[logarithm]` and tends to zero.
    pub fn in_scale(
        session: &'a mut Session,
        variable: &Expr,
        logarithm: Expr,
        knowledge: &'a Knowledge,
    ) -> Expander<'a> {
        let frame = Frame::new(variable, &Expr::ZERO);
        Expander {
            scale_logarithm: Some(logarithm),
            ..Expander::new(session, &frame, knowledge)
        }
    }

    /// A stand-in must not reach a coefficient of a user's series, even if its argument is constant.
    fn depends(&self, expr: &Expr) -> bool {
        expr.contains(&self.frame.variable)
            || self.scale_logarithm.is_none() && StandIn::occurs_in(expr)
    }

    fn expand(&mut self, expr: &Expr) -> Attempt<Expansion> {
        if *expr == self.frame.variable {
            return Ok(self.frame.variable_series().into());
        }
        if !self.depends(expr) {
            return Ok(Series::constant(expr.clone()).into());
        }
        if let Some(expansion) = self.expanded.get(expr) {
            return Ok(expansion.clone());
        }
        guard::poll()?;
        let expansion = match deep(|| self.expand_call(expr)) {
            Err(Failure::Unknown) if self.may_stand_as_factor(expr) => {
                Expansion::with_factor(expr.clone(), Series::one())
            }
            outcome => outcome?,
        };
        self.note_effort(&expansion);
        self.expanded.insert(expr.clone(), expansion.clone());
        Ok(expansion)
    }

    fn may_stand_as_factor(&self, expr: &Expr) -> bool {
        self.scale_logarithm.is_none()
            && !StandIn::occurs_in(expr)
            && !expr.contains_symbol(sym::SeriesData)
            && !expr.contains_symbol(*given::GIVEN)
    }

    fn expand_call(&mut self, call: &Expr) -> Attempt<Expansion> {
        match (call.head_symbol(), call.args()) {
            (Some(sym::Plus), terms) => {
                let expansions: Result<Vec<_>, _> =
                    terms.iter().map(|term| self.expand(term)).collect();
                self.sum(expansions?.into_iter().flat_map(|expansion| expansion.0))
            }
            (Some(sym::Times), factors) => self.expand_product(factors),
            (Some(sym::Power), [base, exponent]) => self.expand_power(base, exponent),
            (Some(sym::Exp), [exponent]) => self.expand_exponential(exponent),
            (Some(sym::Log), [argument]) => self.expand_logarithm(argument),
            (Some(sym::QPochhammer), [start, ratio]) => self.expand_q_product(start, ratio),
            (Some(head), [index, _]) if head == *given::GIVEN => self.expand_concealed(index),
            (Some(sym::SeriesData), _) => self.expand_data(call),
            (Some(sym::Root), [_, _, ..]) => Ok(self.expand_root(call)?.into()),
            (Some(head), [argument]) if trigonometric::is_trigonometric(head) => {
                self.expand_trigonometric(head, argument)
            }
            _ => self.expand_function(call),
        }
    }

    fn sum(&mut self, parts: impl IntoIterator<Item = Part>) -> Attempt<Expansion> {
        let mut groups: indexmap::IndexMap<Expr, Vec<Series>> = indexmap::IndexMap::new();
        for part in parts {
            groups.entry(part.factor).or_default().push(part.series);
        }
        let mut parts = Vec::new();
        for (factor, addends) in groups {
            let series = algebra::add(self.session, addends)?;
            if !series.is_zero() {
                parts.push(Part { factor, series });
            }
        }
        Ok(if parts.is_empty() {
            Series::remainder(Order::Exact).into()
        } else {
            Expansion(parts)
        })
    }

    /// Constants come last, so that what is rational stays so; reciprocals are divided by.
    fn expand_product(&mut self, factors: &[Expr]) -> Attempt<Expansion> {
        let (mut constants, mut divisors) = (Vec::new(), Vec::new());
        let mut product = Expansion::from(Series::one());
        for factor in factors {
            if !self.depends(factor) {
                constants.push(factor.clone());
            } else if let Some((base, exponent)) = factor.as_power()
                && *exponent == Expr::MINUS_ONE
                && let Ok(divisor) = self.expand(base)?.into_series()
                && !divisor.is_zero()
            {
                divisors.push(divisor);
            } else {
                let factor = self.expand(factor)?;
                product = self.product(&product, &factor)?;
            }
        }
        let constant = times(constants);
        for part in &mut product.0 {
            let mut series = std::mem::replace(&mut part.series, Series::one());
            for divisor in &divisors {
                series = self.divide(&series, divisor.clone())?;
            }
            part.series = algebra::scale(self.session, series, &constant)?;
        }
        Ok(product)
    }

    fn product(&mut self, left: &Expansion, right: &Expansion) -> Attempt<Expansion> {
        let mut parts = Vec::new();
        for first in &left.0 {
            for second in &right.0 {
                let series = self.multiply(&first.series, &second.series)?;
                parts.push(self.part(&first.factor * &second.factor, series)?);
            }
        }
        if parts.len() == 1 {
            Ok(Expansion(parts))
        } else {
            self.sum(parts)
        }
    }

    /// Moves what is constant in the factor into the series.
    fn part(&mut self, mut factor: Expr, series: Series) -> Attempt<Part> {
        let operands = factor.operands(sym::Times);
        if operands
            .iter()
            .filter(|operand| {
                operand
                    .as_power()
                    .is_some_and(|(base, _)| base.is_rational())
            })
            .count()
            > 1
        {
            factor = operands.iter().map(with_prime_bases).product();
        }
        let (varying, constant): (Vec<_>, Vec<_>) = factor
            .operands(sym::Times)
            .iter()
            .cloned()
            .partition(|operand| self.depends(operand));
        Ok(Part {
            factor: times(varying),
            series: algebra::scale(self.session, series, &times(constant))?,
        })
    }

    fn multiply(&mut self, left: &Series, right: &Series) -> Attempt<Series> {
        let is_monomial = |series: &Series| series.is_exact() && series.terms.len() <= 1;
        let natural = left.product_order(right);
        let order = match left.valuation().plus(&right.valuation()) {
            Order::At(start) if !is_monomial(left) && !is_monomial(right) => {
                let stays_exact = natural == Order::Exact
                    && left.degree() + right.degree() - &start < self.working;
                if stays_exact {
                    natural
                } else {
                    Order::At(self.bound(natural, &start))
                }
            }
            _ => natural,
        };
        Ok(algebra::multiply(self.session, left, right, order)?)
    }

    fn divide(&mut self, dividend: &Series, mut divisor: Series) -> Attempt<Series> {
        let leading = self.leading(&mut divisor)?;
        let inverse_power = -leading.exponent.clone();
        let Order::At(start) = dividend.valuation().shifted(&inverse_power) else {
            return Ok(dividend.clone());
        };
        if divisor.is_exact() && divisor.terms.len() == 1 {
            let inverse = coefficient::reciprocal(self.session, &leading.coefficient)?;
            return Ok(
                algebra::scale(self.session, dividend.clone(), &inverse)?.shifted(&inverse_power)
            );
        }
        let natural = dividend
            .order
            .shifted(&inverse_power)
            .min(divisor.order.shifted(&(start.clone() + &inverse_power)));
        let order = self.bound(natural, &start);
        Ok(algebra::divide(self.session, dividend, &divisor, &order)?)
    }

    /// The order of a result that starts at `start` and could be known up to `natural`.
    fn bound(&mut self, natural: Order, start: &Exponent) -> Exponent {
        let cap = start.clone() + &self.working;
        match natural {
            Order::At(order) if order <= cap => order,
            _ => {
                self.was_capped = true;
                cap
            }
        }
    }

    /// The first term that is not zero in disguise, to divide by. Those before it are dropped.
    fn leading(&mut self, series: &mut Series) -> Attempt<Term> {
        self.drop_leading_zeros(series)?;
        let term = series.terms.first().ok_or(if series.is_exact() {
            Failure::Unknown
        } else {
            Failure::Imprecise
        })?;
        Ok(term.clone())
    }

    fn drop_leading_zeros(&mut self, series: &mut Series) -> Attempt<()> {
        let mut count = 0;
        while count < series.terms.len() && self.vanishes(&series.terms[count].coefficient)? {
            count += 1;
        }
        series.terms.drain(..count);
        Ok(())
    }

    fn vanishes(&mut self, value: &Expr) -> Attempt<bool> {
        match coefficient::vanishes(value, &self.knowledge.assumptions) {
            // No enclosure tells a tower of exponentials from zero, but its own leading term does.
            Err(undecided @ Failure::Message(..)) if self.scale_logarithm.is_some() => {
                limit::vanishes_in_slower_scale(self.session, self.knowledge, value)?
                    .ok_or(undecided)
            }
            outcome => outcome,
        }
    }

    /// The polar terms of an argument, its constant term, and the small rest.
    fn split(&mut self, mut series: Series) -> Attempt<(Vec<Term>, Expr, Series)> {
        self.drop_leading_zeros(&mut series)?;
        if !series.order.covers(&Exponent::new()) {
            return Err(Failure::Imprecise);
        }
        Ok(series.split())
    }

    /// The value of a function at a constant, if it is finite.
    fn finite_value(&mut self, call: &Expr) -> Attempt {
        let mut value = self.session.quietly(|session| session.evaluate(call))?;
        let assumptions = &self.knowledge.assumptions;
        if value.any(&mut |part| part.as_symbol().is_some() && assumptions.is_integer(part)) {
            value = refine(self.session, assumptions, &value)?;
        }
        let is_singular = value.contains_symbol(sym::DirectedInfinity)
            || value.contains_symbol(sym::Indeterminate);
        if is_singular && !value.contains_symbol(sym::SeriesData) {
            Err(Failure::Unknown)
        } else {
            Ok(value)
        }
    }
}
