//! The chain rule, for known and unknown functions.

use ferberite_core::arithmetic::plus;
use ferberite_core::eval::Eval;
use ferberite_core::expr::Expr;
use ferberite_core::functions::MathFunction;

use super::{Dependence, Differentiator};
use crate::sym;

impl Differentiator<'_> {
    pub(super) fn chain_rule(&mut self, call: &Expr) -> Eval<Expr> {
        let arguments = call.args();
        let (function, orders) = match (
            call.head().head().as_call(sym::Derivative),
            call.head().args(),
        ) {
            (Some(orders), [function]) if orders.len() == arguments.len() => {
                (function, orders.to_vec())
            }
            _ => (call.head(), arguments.iter().map(zero_order).collect()),
        };
        let mut terms = Vec::new();
        for (position, argument) in arguments.iter().enumerate() {
            for (order, rate) in self.increments(argument, &orders[position])? {
                let partial = MathFunction::of(call)
                    .and_then(|known| known.partial(position, arguments))
                    .unwrap_or_else(|| {
                        let mut orders = orders.clone();
                        orders[position] = order;
                        Expr::call(
                            Expr::call(Expr::call(sym::Derivative, orders), [function.clone()]),
                            arguments.to_vec(),
                        )
                    });
                terms.push(self.session.evaluate(&partial)? * rate);
            }
        }
        if matches!(self.dependence, Dependence::Partial { .. }) && self.varies(call.head()) {
            terms.push(if call.head().is_atom() {
                self.unevaluated(call)
            } else {
                Expr::call(self.derivative(call.head())?, arguments.to_vec())
            });
        }
        Ok(plus(terms))
    }

    /// For each varying entry of an argument, the order raised by one at that entry, and the entry's derivative.
    fn increments(&mut self, argument: &Expr, order: &Expr) -> Eval<Vec<(Expr, Expr)>> {
        let (Some(entries), Some(orders)) = (argument.as_list(), order.as_list()) else {
            let rate = if self.varies(argument) {
                self.derivative(argument)?
            } else {
                Expr::ZERO
            };
            return Ok(if rate.is_zero() {
                Vec::new()
            } else {
                vec![(order + 1, rate)]
            });
        };
        let mut increments = Vec::new();
        for (position, (entry, order)) in entries.iter().zip(orders).enumerate() {
            for (order, rate) in argument.descend(|| self.increments(entry, order))? {
                let mut orders = orders.to_vec();
                orders[position] = order;
                increments.push((Expr::list(orders), rate));
            }
        }
        Ok(increments)
    }
}

/// 0, in the shape of the argument.
fn zero_order(argument: &Expr) -> Expr {
    if argument.has_head(sym::List) {
        argument.map_args(zero_order)
    } else {
        Expr::ZERO
    }
}
