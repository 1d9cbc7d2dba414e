//! A symbol's definition as assignments, and the parts of it that are neither values nor attributes.

use ferberite_core::eval::{Attempt, Attributes, Builtin, Call, RuleKind, Session};
use ferberite_core::expr::{Expr, Symbol};
use ferberite_core::symbols;

use super::assign::subject_of;
use super::values::KINDS;
use crate::sym;

symbols! { MakeBoxes, SyntaxInformation }

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("NValues")
        .hold_all()
        .typed(1, 1, |call| rules_about(call, sym::N)),
    Builtin::new("DefaultValues")
        .hold_all()
        .typed(1, 1, |call| rules_about(call, sym::Default)),
    Builtin::new("Messages").hold_all().typed(1, 1, |call| {
        let rule = |(name, text)| {
            Expr::call(
                sym::RuleDelayed,
                [Expr::call(sym::HoldPattern, [name]), text],
            )
        };
        Ok(Expr::list(messages(call.session, call.get(0)?).map(rule)))
    }),
    Builtin::new("SyntaxInformation")
        .typed(1, 1, |call| call.get::<Symbol>(0).map(|_| Expr::list([]))),
];

fn rules_about(call: &mut Call, head: Symbol) -> Attempt {
    let mut rules = call.session.rules(call.get(0)?, RuleKind::Up);
    rules.retain(|rule| subject_of(&rule.args()[0]).has_head(head));
    Ok(Expr::list(rules))
}

fn messages(session: &Session, symbol: Symbol) -> impl Iterator<Item = (Expr, Expr)> {
    let name = move |tag| Expr::call(sym::MessageName, [symbol.into(), Expr::string(tag)]);
    let templates = session.message_templates(symbol).into_iter();
    templates.map(move |(tag, text)| (name(tag), text))
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Showing,
    /// Reading them back must give the same definition, whatever is defined by then.
    Reading,
}

/// The assignments that would define the symbol again.
pub fn assignments(session: &Session, symbol: Symbol, purpose: Purpose) -> Vec<Expr> {
    let property = |head: Symbol, value: Expr| {
        let assignment = |value| Expr::call(sym::Set, [Expr::call(head, [symbol.into()]), value]);
        (value.length() > 0).then(|| assignment(value))
    };
    let attributes =
        |set: Attributes| property(sym::Attributes, Expr::list(set.symbols().map(Expr::from)));
    let all = session.attributes(symbol);
    let first = match purpose {
        Purpose::Showing => all,
        Purpose::Reading => all.difference(Attributes::PROTECTED | Attributes::LOCKED),
    };
    let mut inputs = Vec::from_iter(attributes(first));
    let value = session.value(symbol);
    inputs.extend(value.map(|value| Expr::call(sym::SetDelayed, [symbol.into(), value.clone()])));
    let mut kinds = KINDS.map(|(_, kind)| kind);
    kinds.sort_by_key(|&kind| kind != RuleKind::Up);
    for kind in kinds {
        for rule in session.rules(symbol, kind) {
            let (held, right) = (&rule.args()[0], rule.args()[1].clone());
            let left = &held.args()[0];
            let is_inert =
                |arg: &Expr| arg.is_number() || arg.has_head(sym::Pattern) && arg.nesting() <= 2;
            let is_plain = purpose == Purpose::Showing
                || left.head().is_atom() && left.args().iter().all(is_inert);
            let left = if is_plain { left } else { held }.clone();
            inputs.push(match kind {
                RuleKind::Down | RuleKind::Sub | RuleKind::Own => {
                    Expr::call(sym::SetDelayed, [left, right])
                }
                RuleKind::Up if purpose == Purpose::Showing => {
                    Expr::call(sym::UpSetDelayed, [left, right])
                }
                _ => Expr::call(sym::TagSetDelayed, [symbol.into(), left, right]),
            });
        }
    }
    inputs.extend(property(sym::Options, session.default_options(symbol)));
    if purpose == Purpose::Reading {
        inputs.extend(
            messages(session, symbol).map(|(name, text)| Expr::call(sym::SetDelayed, [name, text])),
        );
    }
    inputs.extend(attributes(all).filter(|_| first != all));
    inputs
}
