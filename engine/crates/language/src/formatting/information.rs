//! What a session knows about a symbol.

use ferberite_core::eval::{Builtin, Outcome, Session};
use ferberite_core::expr::{Expr, Symbol};
use ferberite_core::syntax::Form;

use crate::evaluation::definition::{Purpose, assignments};
use crate::sym;

pub static BUILTINS: &[Builtin] = &[Builtin::new("Information")
    .hold_all()
    .function(1, 1, information)
    .messages(&[("notfound", "Symbol `1` not found.")])];

fn information(session: &mut Session, call: &Expr) -> Outcome {
    let subject = &call.args()[0];
    let names = match subject.as_str() {
        Some(_) => session.call(sym::Names, [subject.clone()])?,
        None => Expr::list([]),
    };
    let names: Vec<&str> = names.args().iter().filter_map(Expr::as_str).collect();
    let lines = match (subject.as_symbol(), &names[..]) {
        (Some(symbol), _) => description(session, symbol),
        (_, [name]) => {
            let symbol = session.resolve(name);
            description(session, symbol)
        }
        (_, []) => {
            session.message(sym::Information, "notfound", call.args());
            Vec::new()
        }
        _ => names.into_iter().map(str::to_owned).collect(),
    };
    for line in lines {
        session.print(&line)?;
    }
    Ok(Some(Expr::NULL))
}

/// The usage message and the assignments that would define the symbol again, or else its full name.
fn description(session: &Session, symbol: Symbol) -> Vec<String> {
    let usage = session
        .message_template(symbol, "usage")
        .map(|usage| session.format(&usage, Form::Text));
    let shown = assignments(session, symbol, Purpose::Showing)
        .into_iter()
        .map(|assignment| session.format(&Expr::call(sym::HoldForm, [assignment]), Form::Display));
    let lines: Vec<String> = usage.into_iter().chain(shown).collect();
    let (context, name) = Session::split_name(symbol);
    if lines.is_empty() {
        vec![context + &name]
    } else {
        lines
    }
}
