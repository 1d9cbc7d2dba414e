//! Strings with places for values and for code.

use ferberite_core::eval::{Attempt, Builtin, Call, Failure, Session};
use ferberite_core::expr::Expr;
use ferberite_core::symbols;
use ferberite_core::syntax::{self, Form};

use crate::strings::arguments::append;
use crate::sym;

symbols! { StringTemplate }

const SYNTAX: &[(&str, &str)] = &[("sntx", "The code `1` in the template cannot be read: `2`.")];

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("StringTemplate")
        .sub_function(|session, call| {
            let attempt = match (template(call.head()), call.args()) {
                (None, _) => Err(Failure::Unknown),
                (Some(text), [named]) if named.as_association().is_some() => {
                    fill(session, text, named)
                }
                (Some(text), values) => fill(session, text, &Expr::list(values.iter().cloned())),
            };
            session.conclude(call, attempt)
        })
        .messages(SYNTAX),
    Builtin::new("TemplateApply")
        .typed(1, 2, template_apply)
        .messages(SYNTAX),
];

fn template(expr: &Expr) -> Option<&str> {
    match expr.operands(StringTemplate) {
        [text] => text.as_str(),
        _ => None,
    }
}

fn template_apply(call: &mut Call) -> Attempt {
    let text = call.read(0, "string", template)?;
    let values = match call.args.get(1) {
        Some(named) if named.as_association().is_some() => named.clone(),
        Some(values) => Expr::list(values.operands(sym::List).iter().cloned()),
        None => Expr::list([]),
    };
    fill(call.session, text, &values)
}

/// A place that has no value is left empty.
fn fill(session: &mut Session, mut template: &str, values: &Expr) -> Attempt {
    let (mut text, mut position) = (String::new(), 0_usize);
    while let Some(start) = template.find(['`', '<']) {
        append(&mut text, &template[..start])?;
        let rest = &template[start..];
        let between = |opener, closer| rest.strip_prefix(opener)?.split_once(closer);
        let (value, after) = if let Some((name, after)) = between("`", "`") {
            position = name.parse().unwrap_or(position.saturating_add(1));
            let value = match values.as_association() {
                Some(named) => named.get(&Expr::string(name)).cloned(),
                None if name.contains(|it: char| !it.is_ascii_digit()) => None,
                None => position.checked_sub(1).and_then(|index| values.part(index)),
            };
            (value, after)
        } else if let Some((code, after)) = between("<*", "*>") {
            (Some(run(session, code, values)?), after)
        } else {
            (Some(Expr::string(&rest[..1])), &rest[1..])
        };
        if let Some(value) = value {
            append(&mut text, &session.display(&value, Form::Text)?)?;
        }
        template = after;
    }
    append(&mut text, template)?;
    Ok(Expr::string(text))
}

/// The code reads the values as its slots.
fn run(session: &mut Session, code: &str, values: &Expr) -> Attempt {
    let body = syntax::parse(code, &mut |name| session.resolve(name)).map_err(|error| {
        Failure::message("sntx", [Expr::string(code), Expr::string(error.reason())])
    })?;
    let arguments = values.operands(sym::List).iter().cloned();
    Ok(session.call(Expr::call(sym::Function, [body]), arguments)?)
}
