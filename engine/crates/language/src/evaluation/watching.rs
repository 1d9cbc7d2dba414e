//! Watching a program as it runs.

use ferberite_core::eval::{Attempt, Attributes, Builtin, Call, MANY, Session, Unwind};
use ferberite_core::expr::{Expr, Symbol};
use ferberite_core::symbols;

use crate::sym;

symbols! { Assert, Print }

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Echo").typed(1, 3, echo),
    Builtin::new("Assert")
        .attributes(Attributes::HOLD_ALL_COMPLETE)
        .typed(1, 2, assert)
        .messages(&[
            ("asrtf", "The assertion `1` failed."),
            ("asrttf", "The assertion `1`, tagged `2`, failed."),
        ]),
    Builtin::new("Monitor")
        .hold_all()
        .typed(2, 3, |call| Ok(call.args[0].clone())),
    Builtin::new("PrintTemporary").typed(0, MANY, |_| Ok(Expr::NULL)),
    Builtin::new("Interrupt").typed(0, 0, |_| Err(Unwind::Abort.into())),
];

fn echo(call: &mut Call) -> Attempt {
    let value = call.args[0].clone();
    let shown = call.args.get(2).map_or(value.clone(), |function| {
        Expr::call(function, [value.clone()])
    });
    let label = call
        .args
        .get(1)
        .into_iter()
        .flat_map(|label| [label.clone(), Expr::string(" ")]);
    call.session.call(
        Print,
        [Expr::string(">> ")]
            .into_iter()
            .chain(label)
            .chain([shown]),
    )?;
    Ok(value)
}

fn switch() -> Symbol {
    Assert.renamed()
}

/// What `On[Assert]` and `Off[Assert]` do.
pub fn switch_assertions(session: &mut Session, on: bool) {
    session.set_value(switch(), on.into());
}

fn assert(call: &mut Call) -> Attempt {
    let is_on = call
        .session
        .value(switch())
        .is_some_and(|on| on.is(sym::True));
    if is_on && !call.session.evaluate(&call.args[0])?.is(sym::True) {
        let test = Expr::call(sym::HoldForm, [call.args[0].clone()]);
        match call.args.get(1) {
            Some(tag) => call.warn("asrttf", &[test, tag.clone()]),
            None => call.warn("asrtf", &[test]),
        }
    }
    Ok(Expr::NULL)
}
