//! Reading and clearing a symbol's values.

use ferberite_core::eval::{Attributes, Builtin, MANY, Outcome, RuleKind, Session};
use ferberite_core::expr::{Expr, Symbol};

use super::assign::{Assignment, subject_of};
use super::contexts::{named_symbol, named_symbols};
use crate::sym;

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("OwnValues").hold_all().function(1, 1, values),
    Builtin::new("DownValues").hold_all().function(1, 1, values),
    Builtin::new("UpValues").hold_all().function(1, 1, values),
    Builtin::new("SubValues").hold_all().function(1, 1, values),
    Builtin::new("FormatValues")
        .hold_all()
        .function(1, 1, values),
    Builtin::new("ValueQ").hold_all().function(1, 1, value_q),
    Builtin::new("Clear")
        .hold_all()
        .function(0, MANY, |session, call| clear_each(session, call, clear)),
    Builtin::new("ClearAll")
        .hold_all()
        .function(0, MANY, |session, call| {
            clear_each(session, call, Session::clear_all)
        }),
    Builtin::new("Remove")
        .hold_all()
        .function(0, MANY, |session, call| {
            clear_each(session, call, Session::remove)
        }),
];

pub const KINDS: [(Symbol, RuleKind); 5] = [
    (Symbol::named("FormatValues"), RuleKind::Format),
    (sym::OwnValues, RuleKind::Own),
    (sym::DownValues, RuleKind::Down),
    (sym::UpValues, RuleKind::Up),
    (sym::SubValues, RuleKind::Sub),
];

/// The rules that `DownValues`, say, stands for.
pub fn kind_of(head: Symbol) -> Option<RuleKind> {
    KINDS
        .iter()
        .find(|(name, _)| *name == head)
        .map(|&(_, kind)| kind)
}

fn values(session: &mut Session, call: &Expr) -> Outcome {
    let (Some(kind), Some(symbol)) = (
        call.head_symbol().and_then(kind_of),
        named_symbol(session, &call.args()[0]),
    ) else {
        return session.reject(call, "sym", &[call.args()[0].clone(), Expr::ONE]);
    };
    let mut rules = session.rules(symbol, kind);
    match (kind, session.value(symbol)) {
        (RuleKind::Own, Some(value)) => {
            rules = vec![Expr::call(
                sym::RuleDelayed,
                [Expr::call(sym::HoldPattern, [symbol.into()]), value.clone()],
            )];
        }
        // These are kept with the up values, but are not among them.
        (RuleKind::Up, _) => rules.retain(|rule| {
            !matches!(
                subject_of(&rule.args()[0]).head_symbol(),
                Some(
                    sym::Default
                        | sym::N
                        | sym::NumericQ
                        | super::definition::MakeBoxes
                        | super::definition::SyntaxInformation
                )
            )
        }),
        _ => {}
    }
    Ok(Some(Expr::list(rules)))
}

fn value_q(session: &mut Session, call: &Expr) -> Outcome {
    let expr = &call.args()[0];
    let has_value = expr
        .as_symbol()
        .is_some_and(|symbol| session.value(symbol).is_some());
    Ok(Some(
        (has_value || session.quietly(|session| session.evaluate(expr))? != *expr).into(),
    ))
}

fn clear(session: &mut Session, symbol: Symbol) {
    session.unset_value(symbol);
    KINDS
        .iter()
        .for_each(|&(_, kind)| session.clear_rules(symbol, kind));
}

fn clear_each(session: &mut Session, call: &Expr, clear: fn(&mut Session, Symbol)) -> Outcome {
    let caller = call.head_symbol().unwrap_or(sym::Clear);
    for symbol in named_symbols(session, call, call.args())? {
        if session.would_yield(symbol) && session.builtin(symbol).is_some() {
            // The program has not defined it yet.
        } else if session.would_yield(symbol) {
            clear(session, symbol);
        } else if caller != sym::Clear && session.attributes(symbol).contains(Attributes::LOCKED) {
            session.message(caller, "locked", &[symbol.into()]);
        } else if session
            .builtin(symbol)
            .is_some_and(|builtin| builtin.value.is_some())
        {
            session.message(caller, "spsym", &[symbol.into()]);
        } else if (Assignment { caller }).may_change(session, symbol) {
            clear(session, symbol);
        }
    }
    Ok(Some(Expr::NULL))
}
