//! The builtins that work under assumptions.

use ferberite_core::assumptions::Assumptions;
use ferberite_core::eval::{Builtin, Eval, Outcome, Session};
use ferberite_core::expr::{Expr, Symbol};

use crate::simplify::{Effort, Search, function_expand, refine};
use crate::sym;

const ASSUMPTIONS: (Symbol, &str) = (sym::Assumptions, "$Assumptions");
const SEARCH_OPTIONS: &[(Symbol, &str)] = &[
    ASSUMPTIONS,
    (sym::ComplexityFunction, "Automatic"),
    (sym::TransformationFunctions, "Automatic"),
];

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Simplify")
        .function(1, 2, |session, call| {
            simplify(session, call, Effort::Ordinary)
        })
        .options(SEARCH_OPTIONS),
    Builtin::new("FullSimplify")
        .function(1, 2, |session, call| simplify(session, call, Effort::Full))
        .options(SEARCH_OPTIONS),
    Builtin::new("Refine")
        .function(1, 2, |session, call| transform(session, call, refine))
        .options(&[ASSUMPTIONS]),
    Builtin::new("FunctionExpand")
        .function(1, 2, |session, call| {
            transform(session, call, function_expand)
        })
        .options(&[ASSUMPTIONS]),
    Builtin::new("Assuming")
        .hold_rest()
        .function(2, 2, assuming),
    Builtin::new("ComplexityFunction"),
    Builtin::new("TransformationFunctions"),
];

/// The second argument and the option together.
fn assumptions(session: &mut Session, call: &Expr) -> Eval<Assumptions> {
    let mut assumptions = Assumptions::new(&session.option(call, sym::Assumptions)?);
    session
        .positional(call)
        .iter()
        .skip(1)
        .for_each(|condition| assumptions.assume(condition));
    Ok(assumptions)
}

fn transform(
    session: &mut Session,
    call: &Expr,
    transformation: fn(&mut Session, &Assumptions, &Expr) -> Eval<Expr>,
) -> Outcome {
    let assumptions = assumptions(session, call)?;
    transformation(session, &assumptions, &call.args()[0]).map(Some)
}

fn simplify(session: &mut Session, call: &Expr, effort: Effort) -> Outcome {
    let assumptions = assumptions(session, call)?;
    let measure = Some(session.option(call, sym::ComplexityFunction)?)
        .filter(|measure| !measure.is(sym::Automatic));
    let transformations = session.option(call, sym::TransformationFunctions)?;
    session
        .quietly(|session| {
            Search::new(
                session,
                &assumptions,
                effort,
                measure,
                transformations.operands(sym::List),
            )
            .simplify(&call.args()[0])
        })
        .map(Some)
}

fn assuming(session: &mut Session, call: &Expr) -> Outcome {
    let [conditions, body] = call.args() else {
        return Ok(None);
    };
    let all = conditions
        .operands(sym::List)
        .iter()
        .cloned()
        .chain([sym::DollarAssumptions.into()]);
    let all = session.call(sym::And, all)?;
    session.block(&[sym::DollarAssumptions], |session| {
        session.set_value(sym::DollarAssumptions, all);
        session.evaluate(body).map(Some)
    })
}
