//! All other calls: by an identity, by integrating the derivative, or by Taylor's formula.

use ferberite_core::arithmetic::plus;
use ferberite_core::eval::{Attempt, Failure};
use ferberite_core::expr::{Expr, Symbol};
use ferberite_kernel::guard;
use rug::Integer;

use super::{Expander, Expansion, trigonometric};
use crate::derivative::differentiate;
use crate::series::algebra::{self, Exponent, Order, Series, coefficient};
use crate::series::hook::{Local, StandIn};
use crate::series::rules;
use crate::sym;

/// An argument that varies, with the symbol that takes its place under differentiation.
struct Increment {
    symbol: Expr,
    point: Expr,
    small: Series,
}

impl Expander<'_> {
    pub(super) fn expand_function(&mut self, call: &Expr) -> Attempt<Expansion> {
        if let Some(stand_in) = StandIn::read(call) {
            return Ok(self.expand_stand_in(&stand_in)?.into());
        }
        if self.depends(call.head()) {
            return Err(Failure::Unknown);
        }
        if let Some(identity) = self.identities.get(call).cloned() {
            return self.expand(&identity);
        }
        let is_unknown = call
            .root_symbol()
            .is_some_and(|root| self.session.builtin(root).is_none());
        if !is_unknown && self.scale_logarithm.is_none() {
            let concealed = self.conceal(call);
            match rules::local_form(self, &concealed)? {
                Local::Analytic => {}
                Local::Equals(identity) => {
                    self.identities.insert(call.clone(), identity.clone());
                    return self.expand(&identity);
                }
                Local::Unknown => return Err(Failure::Unknown),
            }
        }
        Ok(self.expand_analytic(call)?.into())
    }

    fn expand_analytic(&mut self, call: &Expr) -> Attempt<Series> {
        let (mut increments, mut arguments) = (Vec::new(), call.args().to_vec());
        let mut original = Expr::NULL;
        for argument in &mut arguments {
            if self.depends(argument) {
                let series = self.series(argument)?;
                let (polar, point, small) = self.split(series)?;
                // An integer is not a generic point for a builtin: it may be one of its poles.
                let assumptions = &self.knowledge.assumptions;
                let may_be_pole = call.head_symbol().is_some_and(Symbol::is_builtin)
                    && !point.is_number()
                    && assumptions.is_integer(&point)
                    && !assumptions.is_positive(&point);
                if !polar.is_empty() || may_be_pole {
                    return Err(Failure::Unknown);
                }
                let symbol = Expr::from(
                    Symbol::intern("Series`argument").with_serial(increments.len() as u64 + 1),
                );
                original = std::mem::replace(argument, symbol.clone());
                increments.push(Increment {
                    symbol,
                    point,
                    small,
                });
            }
        }
        let function = call.with_args(arguments);
        if let [
            Increment {
                symbol,
                point,
                small,
            },
        ] = &increments[..]
        {
            let derivative = differentiate(self.session, &function, symbol)?;
            if is_elementary(&derivative, symbol) {
                let value = self.finite_value(&function.substitute(symbol, point))?;
                return self.integrate_along(
                    value,
                    &derivative.substitute(symbol, &original),
                    small,
                );
            }
        }
        self.taylor(&function, &increments)
    }

    /// `value` plus the integral of `derivative` with respect to `small`.
    fn integrate_along(
        &mut self,
        value: Expr,
        derivative: &Expr,
        small: &Series,
    ) -> Attempt<Series> {
        let derivative = self.series(derivative)?;
        let slope = algebra::euler_derivative(self.session, small)?;
        let integrand = self.multiply(&derivative, &slope)?;
        let (polar, constant, integrand) = self.split(integrand)?;
        if !polar.is_empty() || !constant.is_zero() {
            return Err(Failure::Unknown);
        }
        let integral = algebra::euler_integral(self.session, &integrand)?;
        Ok(algebra::add(
            self.session,
            [Series::constant(value), integral],
        )?)
    }

    /// Taylor's formula in one argument after another.
    fn taylor(&mut self, function: &Expr, increments: &[Increment]) -> Attempt<Series> {
        let Some((
            Increment {
                symbol,
                point,
                small,
            },
            others,
        )) = increments.split_first()
        else {
            return Ok(Series::constant(self.finite_value(function)?));
        };
        let Order::At(valuation) = small.valuation() else {
            return self.taylor(&function.substitute(symbol, point), others);
        };
        let order = self.bound(small.order.clone(), &Exponent::new());
        let mut derivatives = Vec::new();
        let mut derivative = function.clone();
        for index in 0..term_count(&order, &valuation)? {
            if index > 0 {
                let next = differentiate(self.session, &derivative, symbol)?;
                derivative = coefficient::normalize(&(next / Expr::from(index)))?;
            }
            derivatives.push(derivative.substitute(symbol, point));
        }
        if others.is_empty() {
            let mut values = Vec::new();
            for derivative in &derivatives {
                let value = self.finite_value(derivative)?;
                values.push(if values.is_empty() {
                    value
                } else {
                    coefficient::normalize(&value)?
                });
            }
            return Ok(algebra::compose(self.session, &values, small, &order)?);
        }
        let working = self.working.clone();
        let mut addends = vec![Series::remainder(Order::At(order.clone()))];
        let mut small_power = Series::one();
        for derivative in &derivatives {
            let inner = self.taylor(derivative, others);
            // Each further power of the increment leaves the other arguments fewer terms to supply.
            self.working -= &valuation;
            let inner = inner.inspect_err(|_| self.working.clone_from(&working))?;
            addends.push(algebra::multiply(
                self.session,
                &small_power,
                &inner,
                Order::At(order.clone()),
            )?);
            small_power =
                algebra::multiply(self.session, &small_power, small, Order::At(order.clone()))?;
        }
        self.working = working;
        Ok(algebra::add(self.session, addends)?)
    }

    fn expand_stand_in(&mut self, stand_in: &StandIn) -> Attempt<Series> {
        let argument = self.series(stand_in.argument)?;
        let (polar, point, small) = self.split(argument)?;
        if !polar.is_empty() || !point.is_zero() && self.scale_logarithm.is_none() {
            return Err(Failure::Unknown);
        }
        let (order, count) = match small.valuation() {
            Order::At(valuation) => {
                let order = self.bound(small.order.clone(), &Exponent::new());
                (Order::At(order.clone()), term_count(&order, &valuation)?)
            }
            Order::Exact => (Order::Exact, 1),
        };
        let outer = if point.is_zero() {
            self.knowledge
                .stand_ins
                .coefficients(self.session, stand_in, count)?
        } else {
            let taylor_term = |index: usize| {
                stand_in.derivative_at(index, point.clone())
                    / Expr::from(Integer::from(Integer::factorial(index as u32)))
            };
            (0..count).map(taylor_term).collect()
        };
        match order {
            Order::At(order) => Ok(algebra::compose(self.session, &outer, &small, &order)?),
            Order::Exact => Ok(Series::constant(plus(outer))),
        }
    }
}

/// How many powers of a series with this valuation lie below the order.
fn term_count(order: &Exponent, valuation: &Exponent) -> Attempt<usize> {
    let count = (order.clone() / valuation)
        .ceil()
        .max(Exponent::new())
        .numer()
        .to_usize()
        .unwrap_or(usize::MAX);
    algebra::check_term_count(count)?;
    guard::poll()?;
    Ok(count)
}

/// Whether the expression needs no rule but those of powers, logarithms and trigonometric functions.
fn is_elementary(expr: &Expr, symbol: &Expr) -> bool {
    let is_known = |head| {
        matches!(head, sym::Plus | sym::Times | sym::Power | sym::Log)
            || trigonometric::is_trigonometric(head)
    };
    !expr.any(&mut |part| {
        !part.is_atom() && !part.head_symbol().is_some_and(is_known) && part.contains(symbol)
    })
}
