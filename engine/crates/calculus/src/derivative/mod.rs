//! Partial and total derivatives.

pub(crate) mod builtins;
mod chain;
mod closed_form;
mod piecewise;

pub use closed_form::nth_derivative;

use ferberite_core::arithmetic::{plus, times};
use ferberite_core::eval::{Attributes, Eval, Session};
use ferberite_core::expr::Expr;
use ferberite_kernel::guard;

use ferberite_core::numeric;
use ferberite_core::polynomial::PackedSum;
use rustc_hash::FxHashMap;

use crate::sym;

/// What else changes with the variable.
#[derive(Clone, Copy)]
pub enum Dependence<'a> {
    /// Only these symbols do.
    Partial { non_constants: &'a [Expr] },
    /// Every symbol does, but for these and those with the attribute `Constant`.
    Total { constants: &'a [Expr] },
}

/// The evaluated partial derivative.
pub fn differentiate(session: &mut Session, expr: &Expr, variable: &Expr) -> Eval<Expr> {
    let derivative = Differentiator::new(
        session,
        Some(variable),
        Dependence::Partial { non_constants: &[] },
    )
    .derivative(expr)?;
    session.evaluate(&derivative)
}

pub struct Differentiator<'a> {
    session: &'a mut Session,
    /// `None` gives the total differential.
    variable: Option<&'a Expr>,
    dependence: Dependence<'a>,
    known: FxHashMap<Expr, Expr>,
}

impl<'a> Differentiator<'a> {
    pub fn new(
        session: &'a mut Session,
        variable: Option<&'a Expr>,
        dependence: Dependence<'a>,
    ) -> Self {
        Self {
            session,
            variable,
            dependence,
            known: FxHashMap::default(),
        }
    }

    /// The derivative, in canonical form but not yet evaluated.
    pub fn derivative(&mut self, expr: &Expr) -> Eval<Expr> {
        if Some(expr) == self.variable {
            return Ok(Expr::ONE);
        }
        if matches!(expr.head_symbol(), Some(sym::List | sym::Equal | sym::Rule)) {
            return expr.try_map_args(|part| self.derivative(part));
        }
        if !expr.has_head(sym::SeriesData) && !self.varies(expr) {
            return Ok(Expr::ZERO);
        }
        if expr.is_atom() {
            return Ok(self.unevaluated(expr));
        }
        if let Some(derivative) = self.packed(expr)?.or_else(|| self.known.get(expr).cloned()) {
            return Ok(derivative);
        }
        guard::poll()?;
        let derivative = expr.descend(|| self.of_call(expr))?;
        // Each level of a deep nest costs more than the one within it, on the way back too.
        guard::poll()?;
        self.known.insert(expr.clone(), derivative.clone());
        Ok(derivative)
    }

    fn varies(&self, expr: &Expr) -> bool {
        match self.dependence {
            Dependence::Partial { non_constants } => self
                .variable
                .into_iter()
                .chain(non_constants)
                .any(|source| expr.contains(source)),
            Dependence::Total { constants } => {
                let is_constant = |symbol| {
                    numeric::is_constant(symbol)
                        || self
                            .session
                            .attributes(symbol)
                            .contains(Attributes::CONSTANT)
                };
                let is_fixed =
                    constants.contains(expr) || expr.root_symbol().is_none_or(is_constant);
                !is_fixed || Some(expr) == self.variable
            }
        }
    }

    fn packed(&mut self, expr: &Expr) -> Eval<Option<Expr>> {
        if expr.has_head(sym::SeriesData) {
            return self.variable.map_or(Ok(None), |variable| {
                (self.session.hooks.series.differentiate)(self.session, expr, variable)
            });
        }
        let Some(sum) = expr.as_packed::<PackedSum>() else {
            return Ok(None);
        };
        let of_generators = self.derivatives(sum.generators())?;
        Ok(sum.derivative(&of_generators))
    }

    fn derivatives(&mut self, parts: &[Expr]) -> Eval<Vec<Expr>> {
        parts.iter().map(|part| self.derivative(part)).collect()
    }

    fn of_call(&mut self, call: &Expr) -> Eval<Expr> {
        let arguments = call.args();
        match (call.head_symbol(), arguments) {
            (Some(sym::Plus), _) => Ok(plus(self.derivatives(arguments)?)),
            (Some(sym::Times), _) => self.product_rule(arguments, times),
            (Some(sym::Dot | sym::Cross | sym::NonCommutativeMultiply), _) => {
                self.product_rule(arguments, |factors| call.with_args(factors))
            }
            (Some(sym::Power), [base, exponent]) => self.power_rule(call, base, exponent),
            (Some(sym::And | sym::Or), _) => call.try_map_args(|part| self.derivative(part)),
            (Some(sym::If), [condition, branches @ ..]) => {
                Ok(call.with_args([vec![condition.clone()], self.derivatives(branches)?].concat()))
            }
            (Some(sym::UnitStep), [_, _, ..]) => {
                let others = |index| {
                    arguments
                        .iter()
                        .enumerate()
                        .filter(move |(other, _)| *other != index)
                        .map(|(_, step)| step.clone())
                };
                let term = |(index, step): (usize, &Expr)| {
                    Ok(self.derivative(&call.with_args([step.clone()]))?
                        * call.with_args(others(index)))
                };
                arguments.iter().enumerate().map(term).sum()
            }
            (Some(sym::Piecewise), [pieces, default]) => self.of_piecewise(call, pieces, default),
            (Some(sym::RootSum), [roots, form]) => match form.as_call(sym::Function) {
                Some([body]) if !self.varies(roots) => {
                    let form = form.with_args([self.derivative(body)?]);
                    Ok(call.with_args([roots.clone(), form]))
                }
                _ => Ok(self.unevaluated(call)),
            },
            (Some(sym::Integrate | sym::Sum), [body, range]) => {
                self.under_the_sign(call, body, range)
            }
            (
                Some(
                    sym::D
                    | sym::Dt
                    | sym::Integrate
                    | sym::Sum
                    | sym::Product
                    | sym::Limit
                    | sym::Root
                    | sym::SeriesData,
                ),
                _,
            ) => Ok(self.unevaluated(call)),
            _ => self.chain_rule(call),
        }
    }

    fn product_rule(
        &mut self,
        factors: &[Expr],
        multiply: impl Fn(Vec<Expr>) -> Expr,
    ) -> Eval<Expr> {
        let mut terms = Vec::new();
        for (index, factor) in factors.iter().enumerate() {
            let derivative = self.derivative(factor)?;
            if !derivative.is_zero() {
                let mut term = factors.to_vec();
                term[index] = derivative;
                terms.push(multiply(term));
            }
        }
        Ok(plus(terms))
    }

    fn power_rule(&mut self, power: &Expr, base: &Expr, exponent: &Expr) -> Eval<Expr> {
        let (base_rate, exponent_rate) = (self.derivative(base)?, self.derivative(exponent)?);
        if exponent_rate.is_zero() {
            return Ok(times([exponent.clone(), base.pow(exponent - 1), base_rate]));
        }
        let from_exponent = self.session.call(sym::Log, [base.clone()])? * exponent_rate;
        let from_base = if base_rate.is_zero() {
            base_rate
        } else {
            times([exponent.clone(), base_rate, base.recip()])
        };
        Ok(power * (from_exponent + from_base))
    }

    /// Differentiates an integral by Leibniz's rule, or a sum with fixed bounds term by term.
    fn under_the_sign(&mut self, call: &Expr, body: &Expr, range: &Expr) -> Eval<Expr> {
        if Some(range) == self.variable && call.has_head(sym::Integrate) {
            return Ok(body.clone());
        }
        let (Dependence::Partial { .. }, [index, bounds @ ..]) =
            (self.dependence, range.operands(sym::List))
        else {
            return Ok(self.unevaluated(call));
        };
        let inner = if Some(index) == self.variable {
            Expr::ZERO
        } else {
            self.derivative(body)?
        };
        let mut terms = vec![if inner.is_zero() {
            inner
        } else {
            call.with_args([inner, range.clone()])
        }];
        for (position, bound) in bounds.iter().enumerate() {
            if !self.varies(bound) {
                continue;
            }
            if call.has_head(sym::Sum) || bounds.len() != 2 {
                return Ok(self.unevaluated(call));
            }
            let (rate, sign) = (self.derivative(bound)?, if position == 0 { -1 } else { 1 });
            terms.push(rate * sign * body.substitute(index, bound));
        }
        Ok(plus(terms))
    }

    /// The derivative as a call of `D` or `Dt`, merged with `expr` if that is such a call already.
    fn unevaluated(&self, expr: &Expr) -> Expr {
        let (head, option, symbols) = match self.dependence {
            Dependence::Partial { non_constants } => (sym::D, sym::NonConstants, non_constants),
            Dependence::Total { constants } => (sym::Dt, sym::Constants, constants),
        };
        let mut arguments = vec![expr.clone()];
        if let Some(variable) = self.variable {
            if let Some(earlier @ [function, _, ..]) =
                expr.as_call(head).map(|_| self.session.positional(expr))
            {
                if function == variable {
                    return Expr::ZERO;
                }
                arguments = earlier.to_vec();
            }
            let order_in_variable = |specifier: &Expr| match specifier.as_list() {
                Some([name, order]) => (name == variable).then(|| order.clone()),
                _ => (specifier == variable).then_some(Expr::ONE),
            };
            match arguments
                .iter_mut()
                .skip(1)
                .find_map(|specifier| Some((order_in_variable(specifier)?, specifier)))
            {
                Some((order, specifier)) => *specifier = Expr::list([variable.clone(), order + 1]),
                None => arguments.push(variable.clone()),
            }
        }
        if !symbols.is_empty() {
            arguments.push(Expr::rule(option.into(), Expr::list(symbols.to_vec())));
        }
        Expr::call(head, arguments)
    }
}
