//! Expressions to text and back. The wrappers have no function: the printer knows them.

use ferberite_core::eval::{Attributes, Builtin, MANY, Outcome, Session};
use ferberite_core::expr::Expr;
use ferberite_core::syntax::{self, Form, Reader};

use crate::sym;

ferberite_core::symbols! { CForm, FortranForm, TraditionalForm }

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("FullForm"),
    Builtin::new("InputForm"),
    Builtin::new("StandardForm"),
    Builtin::new("TeXForm"),
    Builtin::new("Row"),
    Builtin::new("StringForm"),
    Builtin::new("Subscript")
        .unprotected()
        .attributes(Attributes::N_HOLD_REST),
    Builtin::new("Print").function(0, MANY, print),
    Builtin::new("ToString")
        .function(1, 2, to_string)
        .messages(&[("fmtval", "`1` is not an output form.")]),
    Builtin::new("ToExpression")
        .listable()
        .function(1, 3, to_expression)
        .messages(&[
            ("sntx", "Invalid syntax at `1`."),
            ("sntxi", "Incomplete expression at `1`."),
            ("notstrbox", "`1` is not a string."),
            ("interpfmt", "`1` is not a form that can be read."),
        ]),
    Builtin::new("SyntaxQ")
        .function(1, 1, syntax_q)
        .messages(&[("string", "The first argument of `1` must be a string.")]),
    Builtin::new("Symbol")
        .function(1, 1, symbol)
        .messages(&[("symname", "`1` is not a string that can name a symbol.")]),
    Builtin::new("SymbolName")
        .function(1, 1, symbol_name)
        .messages(&[("sym", "`1` is not a symbol.")]),
];

fn print(session: &mut Session, call: &Expr) -> Outcome {
    let line = session.display(
        &Expr::call(sym::Row, [Expr::list(call.parts())]),
        Form::Text,
    )?;
    session.print(&line)?;
    Ok(Some(Expr::NULL))
}

fn to_string(session: &mut Session, call: &Expr) -> Outcome {
    let args = call.args();
    let form = match args.get(1).map_or(Some(sym::OutputForm), Expr::as_symbol) {
        Some(sym::OutputForm | sym::StandardForm) => Form::Text,
        Some(sym::InputForm) => Form::Input,
        Some(sym::FullForm) => Form::Full,
        Some(sym::TeXForm) => Form::TeX,
        Some(wrapper @ (CForm | FortranForm | TraditionalForm)) => {
            return Ok(Some(call.with_args([Expr::call(wrapper, call.part(0))])));
        }
        _ => return session.reject(call, "fmtval", &args[1..]),
    };
    Ok(Some(Expr::string(session.display(&args[0], form)?)))
}

fn to_expression(session: &mut Session, call: &Expr) -> Outcome {
    let args = call.args();
    let fail = |session: &mut Session, tag: &str, detail: Expr| {
        session.message(sym::ToExpression, tag, &[detail]);
        Ok(Some(sym::DollarFailed.into()))
    };
    let Some(text) = syntax::text_of_boxes(&args[0]).filter(|_| !args[0].has_head(sym::List))
    else {
        return fail(session, "notstrbox", args[0].clone());
    };
    if let Some(form) = args
        .get(1)
        .filter(|form| !form.is(sym::InputForm) && !form.is(sym::StandardForm))
    {
        return session.reject(call, "interpfmt", std::slice::from_ref(form));
    }
    let mut reader = Reader::new(&text);
    let (mut held, mut value) = (Vec::new(), Expr::NULL);
    while let Some(input) = reader.next_input(&mut |name| session.resolve(name)) {
        match input {
            Ok(input) if args.len() == 3 => held.push(input),
            Ok(input) => value = session.evaluate_statement(&input)?,
            Err(error) => {
                let detail = format!(
                    "line {}, column {}: {}",
                    error.line(),
                    error.column(),
                    error.reason()
                );
                return fail(
                    session,
                    if error.is_incomplete() {
                        "sntxi"
                    } else {
                        "sntx"
                    },
                    Expr::string(detail),
                );
            }
        }
    }
    Ok(Some(
        args.get(2).map_or(value, |head| Expr::from_vec(head, held)),
    ))
}

fn syntax_q(session: &mut Session, call: &Expr) -> Outcome {
    let Some(text) = call.args()[0].as_str() else {
        return session.reject(call, "string", std::slice::from_ref(call));
    };
    let is_valid = !text.trim().is_empty() && syntax::parse(text, &mut |_| sym::Null).is_ok();
    Ok(Some(is_valid.into()))
}

fn symbol(session: &mut Session, call: &Expr) -> Outcome {
    let name = call.args()[0]
        .as_str()
        .filter(|name| syntax::is_symbol_name(name));
    match name.and_then(|name| syntax::parse(name, &mut |name| session.resolve(name)).ok()) {
        Some(symbol) => Ok(Some(symbol)),
        None => session.reject(call, "symname", call.args()),
    }
}

fn symbol_name(session: &mut Session, call: &Expr) -> Outcome {
    match call.args()[0].as_symbol() {
        Some(symbol) => Ok(Some(Expr::string(Session::split_name(symbol).1))),
        None => session.reject(call, "sym", call.args()),
    }
}
