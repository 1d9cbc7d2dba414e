//! The builtins that rewrite in one direction.

use ferberite_core::assumptions::Assumptions;
use ferberite_core::eval::{Builtin, Eval, Outcome, Rule, Session};
use ferberite_core::expr::Expr;

use crate::simplify::{self, PowerExpansion};
use crate::sym;

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("TrigExpand").function(1, 1, |session, call| {
        apply(session, call, simplify::trig_expand)
    }),
    Builtin::new("TrigReduce").function(1, 1, |session, call| {
        apply(session, call, simplify::trig_reduce)
    }),
    Builtin::new("TrigToExp")
        .listable()
        .function(1, 1, |session, call| {
            apply(session, call, simplify::trig_to_exp)
        }),
    Builtin::new("ExpToTrig")
        .listable()
        .function(1, 1, |session, call| {
            apply(session, call, simplify::exp_to_trig)
        }),
    Builtin::new("LogicalExpand").function(1, 1, |session, call| {
        apply(session, call, simplify::logical_expand)
    }),
    Builtin::new("PowerExpand")
        .function(1, 2, power_expand)
        .options(&[(sym::Assumptions, "Automatic")]),
    Builtin::new("ComplexExpand")
        .function(1, 2, complex_expand)
        .options(&[]),
];

fn apply(
    session: &mut Session,
    call: &Expr,
    transformation: fn(&mut Session, &Expr) -> Eval<Expr>,
) -> Outcome {
    transformation(session, &call.args()[0]).map(Some)
}

/// The items of the optional second argument.
fn listed<'a>(session: &Session, call: &'a Expr) -> &'a [Expr] {
    session
        .positional(call)
        .get(1)
        .map_or(&[], |items| items.operands(sym::List))
}

fn power_expand(session: &mut Session, call: &Expr) -> Outcome {
    let condition = session.option(call, sym::Assumptions)?;
    let assumptions = (!condition.is(sym::Automatic)).then(|| Assumptions::new(&condition));
    PowerExpansion::complete(assumptions.as_ref(), listed(session, call))
        .apply(session, &call.args()[0])
        .map(Some)
}

fn complex_expand(session: &mut Session, call: &Expr) -> Outcome {
    let complex = Rule::from_pattern(&Expr::call(
        sym::Alternatives,
        listed(session, call).to_vec(),
    ));
    simplify::complex_expand(session, &call.args()[0], &complex).map(Some)
}
