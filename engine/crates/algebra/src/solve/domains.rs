//! The domains of numbers, and statements that hold only in part of one.

use ferberite_core::eval::{Attributes, Builtin, Outcome, Session};
use ferberite_core::expr::Expr;
use ferberite_core::membership::{DOMAINS, belongs};

use crate::sym;

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Element").function(2, 2, element),
    Builtin::new("Integers"),
    Builtin::new("Rationals"),
    Builtin::new("Reals"),
    Builtin::new("Complexes"),
    Builtin::new("C").attributes(Attributes::N_HOLD_ALL),
    Builtin::new("ConditionalExpression").function(2, 2, conditional_expression),
    Builtin::new("Undefined"),
];

fn element(_: &mut Session, call: &Expr) -> Outcome {
    let (members, domain) = (&call.args()[0], &call.args()[1]);
    let Some(known) = domain.as_symbol().filter(|symbol| DOMAINS.contains(symbol)) else {
        return Ok(None);
    };
    let members = members
        .as_list()
        .unwrap_or(members.operands(sym::Alternatives));
    let mut open = Vec::new();
    for member in members {
        match belongs(member, known)? {
            Some(false) => return Ok(Some(false.into())),
            Some(true) => {}
            None => open.push(member.clone()),
        }
    }
    Ok(match &open[..] {
        [] => Some(true.into()),
        _ if open.len() == members.len() => None,
        [member] => Some(call.with_args([member.clone(), domain.clone()])),
        _ => Some(call.with_args([Expr::from_vec(sym::Alternatives, open), domain.clone()])),
    })
}

fn conditional_expression(_: &mut Session, call: &Expr) -> Outcome {
    let holds = call.args()[1].as_bool();
    Ok(holds.map(|holds| {
        if holds {
            call.args()[0].clone()
        } else {
            sym::Undefined.into()
        }
    }))
}
