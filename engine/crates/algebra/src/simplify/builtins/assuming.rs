//! The builtins that work under assumptions.

use ferberite_core::arithmetic::Ratio;
use ferberite_core::assumptions::Assumptions;
use ferberite_core::eval::{Attempt, Builtin, Call, Eval, Outcome, Session};
use ferberite_core::expr::{Expr, Symbol};
use ferberite_core::formula::variable;
use ferberite_core::numeric::to_f64;
use ferberite_core::problem::ASSUMPTIONS;
use ferberite_core::symbols;
use ferberite_kernel::guard;

use crate::simplify::{Effort, Search, function_expand, refine};
use crate::sym;

symbols! { TimeConstraint }

const CUT_SHORT: &[(&str, &str)] = &[(
    "time",
    "A transformation was given up, since the time `1` ran out.",
)];
const SEARCH_OPTIONS: &[(Symbol, &str)] = &[
    ASSUMPTIONS,
    (sym::ComplexityFunction, "Automatic"),
    (TimeConstraint, "Infinity"),
    (sym::TransformationFunctions, "Automatic"),
    (sym::Trig, "True"),
];

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Simplify")
        .typed(1, 2, |call| simplify(call, Effort::Ordinary))
        .options(SEARCH_OPTIONS)
        .messages(CUT_SHORT),
    Builtin::new("FullSimplify")
        .typed(1, 2, |call| simplify(call, Effort::Full))
        .options(SEARCH_OPTIONS)
        .messages(CUT_SHORT),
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
    let mut assumptions = Assumptions::of_call(session, call)?;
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

fn simplify(call: &mut Call, effort: Effort) -> Attempt {
    let assumptions = assumptions(call.session, call.expr)?;
    let measure = call.option(sym::ComplexityFunction)?;
    let transformations: Expr = call.option(sym::TransformationFunctions)?;
    let (limit, [each, total]) =
        call.read_option(TimeConstraint, |it| Some((it.clone(), times(it)?)))?;
    // Under another head, the circular and hyperbolic functions obey no identities.
    let disguise = Expr::from(variable("wave"));
    let expr = match call.option(sym::Trig)? {
        true => call.args[0].clone(),
        false => disguised(&call.args[0], &disguise),
    };
    let (simplest, is_cut_short) = call.session.quietly(|session| {
        let transformations = transformations.operands(sym::List);
        let mut search = Search::new(session, &assumptions, effort, measure, transformations);
        (search.seconds_each, search.deadline) = (each, guard::deadline_after(total));
        search.simplify(&expr).map(|it| (it, search.is_cut_short))
    })?;
    if is_cut_short {
        call.warn("time", &[limit]);
    }
    if !simplest.contains(&disguise) {
        return Ok(simplest);
    }
    let is_disguised = |part: &Expr| !part.is_atom() && *part.head() == disguise;
    Ok(simplest.replace(&mut |part| part.part(0).filter(|_| is_disguised(part))))
}

fn disguised(expr: &Expr, disguise: &Expr) -> Expr {
    let inner = expr.map_args(|part| disguised(part, disguise));
    match Ratio::of(expr) {
        Some(_) => Expr::call(Expr::call(disguise, [expr.head().clone()]), inner.parts()),
        None => inner,
    }
}

/// The seconds for each part and for the whole, from `t` or `{t, total}`.
fn times(option: &Expr) -> Option<[f64; 2]> {
    let seconds = |time: &Expr| match time.is_infinity() {
        true => Some(f64::INFINITY),
        false => to_f64(time).filter(|&seconds| seconds > 0.0),
    };
    match option.as_list() {
        Some([each, total]) => Some([seconds(each)?, seconds(total)?]),
        _ => Some([seconds(option)?, f64::INFINITY]),
    }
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
