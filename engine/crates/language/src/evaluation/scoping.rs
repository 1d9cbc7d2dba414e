//! Local variables and constants.

use ferberite_core::eval::substitute::{Bindings, Shadowing, split_declaration};
use ferberite_core::eval::{Attributes, Builtin, Eval, MANY, Outcome, Session};
use ferberite_core::expr::{Expr, Symbol};
use ferberite_core::syntax::is_symbol_name;

use super::assign::Assignment;
use crate::sym;

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Module").hold_all().function(2, 2, module),
    Builtin::new("Block")
        .hold_all()
        .function(2, 2, block)
        .messages(&[("lockv", "The locked symbol `1` cannot be made local.")]),
    Builtin::new("With")
        .hold_all()
        .function(2, MANY, with)
        .messages(&[("lvws", "The variable `1` in `2` needs a value.")]),
    Builtin::new("Unique")
        .function(0, 2, unique)
        .messages(&[("usym", "`1` is not a symbol or a valid symbol name.")]),
];

type Declaration = (Symbol, Option<Expr>);

/// Each variable with its initial value, evaluated unless it is given by `:=`. `None` after a message.
fn declarations(session: &mut Session, call: &Expr) -> Eval<Option<Vec<Declaration>>> {
    let list = &call.args()[0];
    let Some(items) = list.as_list() else {
        return session
            .reject(call, "lvlist", std::slice::from_ref(list))
            .map(|_| None);
    };
    let mut declared: Vec<Declaration> = Vec::with_capacity(items.len());
    for item in items {
        let (name, value) = split_declaration(item);
        let fault = match name.as_symbol() {
            None => "lvsym",
            Some(name) if declared.iter().any(|(earlier, _)| *earlier == name) => "dup",
            Some(_) if value.is_none() && call.has_head(sym::With) => "lvws",
            Some(name) => {
                declared.push((name, value.cloned()));
                continue;
            }
        };
        return session
            .reject(call, fault, &[name.clone(), list.clone()])
            .map(|_| None);
    }
    for (item, (_, value)) in items.iter().zip(&mut declared) {
        if let Some(value) = value.as_mut().filter(|_| item.has_head(sym::Set)) {
            *value = session.evaluate(value)?;
        }
    }
    Ok(Some(declared))
}

fn module(session: &mut Session, call: &Expr) -> Outcome {
    let Some(declared) = declarations(session, call)? else {
        return Ok(None);
    };
    let serial = session.next_serial();
    let locals: Vec<Symbol> = declared
        .iter()
        .map(|(name, _)| name.with_serial(serial))
        .collect();
    let renaming: Bindings = declared
        .iter()
        .zip(&locals)
        .map(|((name, _), &local)| (*name, local.into()))
        .collect();
    let body = renaming.substitute(&call.args()[1], Shadowing::Lexical);
    let result = session.with_temporaries(&locals, |session| {
        for ((_, value), &local) in declared.into_iter().zip(&locals) {
            if let Some(value) = value {
                session.set_value(local, value);
            }
        }
        session.evaluate(&body)
    });
    result.map(Some)
}

fn block(session: &mut Session, call: &Expr) -> Outcome {
    let Some(mut declared) = declarations(session, call)? else {
        return Ok(None);
    };
    let names: Vec<Symbol> = declared.iter().map(|(name, _)| *name).collect();
    if let Some(&locked) = names
        .iter()
        .find(|&&name| session.attributes(name).contains(Attributes::LOCKED))
    {
        return session.reject(call, "lockv", &[locked.into()]);
    }
    // A system variable such as $Context keeps its value unless it is given another.
    for (name, value) in declared
        .iter_mut()
        .filter(|(name, value)| name.is_system() && value.is_none())
    {
        *value = session
            .value(*name)
            .filter(|_| name.name().starts_with('$'))
            .cloned();
    }
    session.block(&names, |session| {
        for (name, value) in declared {
            if let Some(value) = value {
                Assignment { caller: sym::Set }.assign_symbol(session, name, value)?;
            }
        }
        session.evaluate(&call.args()[1]).map(Some)
    })
}

fn with(session: &mut Session, call: &Expr) -> Outcome {
    let Some(declared) = declarations(session, call)? else {
        return Ok(None);
    };
    let constants: Bindings = declared
        .into_iter()
        .filter_map(|(name, value)| Some((name, value?)))
        .collect();
    let body = match &call.args()[1..] {
        [body] => body.clone(),
        inner => call.with_args(inner.iter().cloned()),
    };
    Ok(Some(constants.substitute(&body, Shadowing::Lexical)))
}

fn unique(session: &mut Session, call: &Expr) -> Outcome {
    if let [stems, names] = call.args() {
        let attributes = match Attributes::read(names) {
            Ok(attributes) => attributes,
            Err(name) => return session.reject(call, "attnf", std::slice::from_ref(name)),
        };
        let made = session.evaluate(&call.with_args([stems.clone()]))?;
        for symbol in made.operands(sym::List).iter().filter_map(Expr::as_symbol) {
            session.set_attributes(symbol, attributes);
        }
        return Ok(Some(made));
    }
    let dollar = Expr::string("$");
    let stem = call.args().first().unwrap_or(&dollar);
    if let Some(stems) = stem.as_list() {
        return Ok(Some(Expr::list(
            stems.iter().map(|stem| call.with_args([stem.clone()])),
        )));
    }
    if let Some(symbol) = stem.as_symbol() {
        return Ok(Some(symbol.with_serial(session.next_serial()).into()));
    }
    let Some(stem) = stem.as_str().filter(|stem| is_symbol_name(stem)) else {
        return session.reject(call, "usym", call.args());
    };
    loop {
        let name = format!("{stem}{}", session.next_serial());
        if !session.is_known(&name) {
            return Ok(Some(session.resolve(&name).into()));
        }
    }
}
