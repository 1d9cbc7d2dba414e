//! Pure functions and their composition. The evaluator itself applies a `Function`.

use ferberite_core::eval::{Attributes, Builtin, MANY, Outcome, Session};
use ferberite_core::expr::Expr;

use crate::sym;

const fn composition(name: &str) -> Builtin {
    Builtin::new(name)
        .attributes(Attributes::FLAT.union(Attributes::ONE_IDENTITY))
        .function(0, MANY, simplify)
        .sub_function(apply)
}

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Function").hold_all().messages(&[
        (
            "flpar",
            "The parameters `1` of `2` are not a symbol or a list of symbols.",
        ),
        (
            "fpct",
            "There are too many parameters in `1` to be filled from `2`.",
        ),
        ("slotn", "Slot `1` of `2` cannot be filled from `3`."),
    ]),
    Builtin::new("Slot").attributes(Attributes::N_HOLD_ALL),
    Builtin::new("SlotSequence").attributes(Attributes::N_HOLD_ALL),
    Builtin::new("Identity").function(1, 1, |_, call| Ok(call.part(0))),
    composition("Composition"),
    composition("RightComposition"),
];

fn simplify(_: &mut Session, call: &Expr) -> Outcome {
    let mut functions: Vec<Expr> = call
        .parts()
        .filter(|function| !function.is(sym::Identity))
        .collect();
    Ok(Some(if functions.len() > 1 {
        call.with_args(functions)
    } else {
        functions.pop().unwrap_or(sym::Identity.into())
    }))
}

fn apply(_: &mut Session, call: &Expr) -> Outcome {
    let mut functions = call.head().args().to_vec();
    match call.head().head_symbol() {
        Some(sym::Composition) => functions.reverse(),
        Some(_) => {}
        None => return Ok(None),
    }
    let mut functions = functions.into_iter();
    let innermost = functions
        .next()
        .map(|first| Expr::call(first, call.parts()));
    Ok(innermost.map(|innermost| {
        functions.fold(innermost, |inner, function| Expr::call(function, [inner]))
    }))
}
