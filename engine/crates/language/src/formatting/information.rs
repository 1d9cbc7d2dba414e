//! What a session knows about a symbol.

use ferberite_core::eval::{Builtin, Outcome, RuleKind, Session};
use ferberite_core::expr::{Expr, Symbol};
use ferberite_core::syntax::Form;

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
    let of_symbol = |property: Symbol, value: Expr| {
        (value.length() > 0)
            .then(|| Expr::call(sym::Set, [Expr::call(property, [symbol.into()]), value]))
    };
    let attributes = of_symbol(
        sym::Attributes,
        Expr::list(session.attributes(symbol).symbols().map(Expr::from)),
    );
    let value = session
        .value(symbol)
        .map(|value| Expr::call(sym::SetDelayed, [symbol.into(), value.clone()]));
    let kinds = [
        (RuleKind::Up, sym::UpSetDelayed),
        (RuleKind::Down, sym::SetDelayed),
        (RuleKind::Sub, sym::SetDelayed),
    ];
    let rules = kinds.into_iter().flat_map(|(kind, assignment)| {
        session
            .rules(symbol, kind)
            .into_iter()
            .filter_map(move |rule| {
                let (left, right) = rule.as_rule()?;
                Some(Expr::call(
                    assignment,
                    [
                        left.operands(sym::HoldPattern).first()?.clone(),
                        right.clone(),
                    ],
                ))
            })
    });
    let options = of_symbol(sym::Options, session.default_options(symbol));
    let usage = session
        .message_template(symbol, "usage")
        .map(|usage| session.format(&usage, Form::Text));
    let assignments = attributes
        .into_iter()
        .chain(value)
        .chain(rules)
        .chain(options);
    let shown = assignments
        .map(|assignment| session.format(&Expr::call(sym::HoldForm, [assignment]), Form::Display));
    let lines: Vec<String> = usage.into_iter().chain(shown).collect();
    let (context, name) = Session::split_name(symbol);
    if lines.is_empty() {
        vec![context + &name]
    } else {
        lines
    }
}
