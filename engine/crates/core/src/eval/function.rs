//! Applying pure functions.

use super::substitute::{Bindings, Shadowing};
use super::{Attributes, Session};
use crate::expr::{Args, Expr, sym};

/// The attributes of `Function[parameters, body, attributes]`.
pub(super) fn attributes(head: &Expr) -> Attributes {
    match head.as_call(sym::Function) {
        Some([_, _, names]) => Attributes::read(names).unwrap_or_default(),
        _ => Attributes::empty(),
    }
}

/// The body with the arguments put in, or `None` after a message.
pub(super) fn apply(session: &mut Session, function: &Expr, args: &[Expr]) -> Option<Expr> {
    let (parameters, body) = match function.args() {
        [body] => (None, body),
        [parameters, body] | [parameters, body, _] => {
            ((!parameters.is(sym::Null)).then_some(parameters), body)
        }
        _ => return None,
    };
    let Some(parameters) = parameters else {
        return Some(
            Slots {
                session,
                function,
                args,
            }
            .fill(body),
        );
    };
    let names = parameters.operands(sym::List);
    if names.iter().any(|name| name.as_symbol().is_none()) {
        session.message(
            sym::Function,
            "flpar",
            &[parameters.clone(), function.clone()],
        );
        return None;
    }
    if names.len() > args.len() {
        session.message(
            sym::Function,
            "fpct",
            &[
                parameters.clone(),
                Expr::call(function, args.iter().cloned()),
            ],
        );
        return None;
    }
    let bindings: Bindings = names
        .iter()
        .filter_map(Expr::as_symbol)
        .zip(args.iter().cloned())
        .collect();
    Some(bindings.substitute(body, Shadowing::Lexical))
}

struct Slots<'a> {
    session: &'a mut Session,
    function: &'a Expr,
    args: &'a [Expr],
}

impl Slots<'_> {
    fn fill(&mut self, expr: &Expr) -> Expr {
        if expr.is_atom() || expr.mentions() & sym::Slot.mask() == 0 {
            return expr.clone();
        }
        match (expr.head_symbol(), expr.args()) {
            (Some(sym::Slot), [which]) => {
                return self
                    .slot(which)
                    .unwrap_or_else(|| self.unfilled(expr, which));
            }
            (Some(sym::SlotSequence), _) if let Some(rest) = self.rest(expr) => {
                return Expr::call(sym::Sequence, rest.iter().cloned());
            }
            (Some(sym::Function), [_]) => return expr.clone(),
            (Some(sym::Function), [parameters, ..]) if parameters.is(sym::Null) => {
                return expr.clone();
            }
            _ => {}
        }
        expr.descend(|| {
            let mut args = Args::with_capacity(expr.args().len());
            for arg in expr.args() {
                match self.rest(arg) {
                    Some(rest) => args.extend(rest.iter().cloned()),
                    None => args.push(self.fill(arg)),
                }
            }
            Expr::from_args(self.fill(expr.head()), args)
        })
    }

    fn slot(&mut self, which: &Expr) -> Option<Expr> {
        if which.as_str().is_some() {
            let association = self
                .args
                .first()
                .filter(|first| first.has_head(sym::Association))?;
            let mut entries = association.args().iter().filter_map(Expr::as_rule);
            return entries
                .find(|(key, _)| *key == which)
                .map(|(_, value)| value.clone());
        }
        match which.as_usize()? {
            0 => Some(self.function.clone()),
            position => self.args.get(position - 1).cloned(),
        }
    }

    fn rest(&self, expr: &Expr) -> Option<&[Expr]> {
        let [first] = expr.as_call(sym::SlotSequence)? else {
            return None;
        };
        self.args.get(first.as_usize()?.checked_sub(1)?..)
    }

    fn unfilled(&mut self, slot: &Expr, which: &Expr) -> Expr {
        let call = Expr::call(self.function, self.args.iter().cloned());
        self.session.message(
            sym::Function,
            "slotn",
            &[which.clone(), self.function.clone(), call],
        );
        slot.clone()
    }
}
