//! Uses the assumed equations to remove symbols, and finds the conditions that bear on an expression.

use ferberite_kernel::guard::Halt;

use crate::arithmetic::{plus, power, times};
use crate::assumptions::Assumptions;
use crate::expr::{Expr, sym};
use crate::numeric::is_constant;
use crate::polynomial::univariate::linear;

pub(super) struct Defined {
    /// Without the symbols that an assumed equation gives in terms of others.
    pub expr: Expr,
    /// What the remaining symbols must satisfy, with those that are tied to them.
    pub conditions: Vec<Expr>,
}

impl Defined {
    pub fn new(expr: &Expr, assumptions: &Assumptions) -> Result<Self, Halt> {
        let mut defined = Self {
            expr: expr.clone(),
            conditions: connected(expr, assumptions),
        };
        let mut index = 0;
        while let Some(condition) = defined.conditions.get(index) {
            let Some((symbol, value)) = definition(condition)? else {
                index += 1;
                continue;
            };
            defined.conditions.remove(index);
            for expr in defined.conditions.iter_mut().chain([&mut defined.expr]) {
                *expr = canonical(&expr.substitute(&symbol, &value));
            }
        }
        Ok(defined)
    }
}

pub(super) fn symbols_in(expr: &Expr) -> Vec<Expr> {
    let mut found = Vec::new();
    let mut pending = vec![expr];
    while let Some(part) = pending.pop() {
        ferberite_kernel::guard::charge(1);
        let name = part.root_symbol().filter(|name| match part.is_atom() {
            true => !is_constant(*name) && *name != sym::Reals && *name != sym::Integers,
            false => !name.is_system() || *name == sym::C,
        });
        found.extend(name.map(Expr::from).filter(|name| !found.contains(name)));
        pending.extend(part.args());
    }
    found
}

fn connected(expr: &Expr, assumptions: &Assumptions) -> Vec<Expr> {
    let mut others: Vec<_> = assumptions.elementary().collect();
    let mut reached = vec![expr.clone()];
    while let Some(index) = others.iter().position(|condition| {
        let is_reached = |symbol: &Expr| reached.iter().any(|known| known.contains(symbol));
        symbols_in(condition).iter().any(is_reached)
    }) {
        reached.push(others.remove(index).clone());
    }
    reached.split_off(1)
}

/// A symbol and its value, if the condition is an equation that has it with a rational coefficient.
fn definition(condition: &Expr) -> Result<Option<(Expr, Expr)>, Halt> {
    let Some([left, right]) = condition.as_call(sym::Equal) else {
        return Ok(None);
    };
    let difference = left - right;
    for symbol in symbols_in(left).into_iter().chain(symbols_in(right)) {
        if let Some(line) = linear(&difference, &symbol)?
            && line.slope.is_rational()
            && !line.slope.is_zero()
        {
            return Ok(Some((symbol, -line.constant / line.slope)));
        }
    }
    Ok(None)
}

/// The expression with its sums, products and powers in canonical form.
pub(super) fn canonical(expr: &Expr) -> Expr {
    let expr = expr.map_args(canonical);
    match (expr.head_symbol(), expr.args()) {
        (Some(sym::Plus), _) => plus(expr.parts()),
        (Some(sym::Times), _) => times(expr.parts()),
        (Some(sym::Power), [base, exponent]) => power(base, exponent),
        _ => expr,
    }
}
