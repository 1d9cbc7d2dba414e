//! Moving one head inside another: threading and distributing.

use ferberite_core::arguments::messages::SEQUENCE;
use ferberite_core::arguments::{self, complain, fitting, limit, need, sequence};
use ferberite_core::eval::{Builtin, Outcome, Session};
use ferberite_core::expr::{Expr, deep};
use ferberite_core::structure::array;
use ferberite_core::structure::elements::{element, is_collection, with_elements};

use crate::sym;

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Thread").function(1, 3, thread).messages(&[
        SEQUENCE,
        ("tdlen", "The lists in `1` have unequal lengths."),
    ]),
    Builtin::new("MapThread")
        .function(2, 3, map_thread)
        .operator_form(1)
        .messages(&[
            ("mptd", "Object `1` in `2` has too few dimensions."),
            ("mptc", "The arrays in `1` have different dimensions."),
        ]),
    Builtin::new("Through").function(1, 2, through),
    Builtin::new("Operate").function(2, 3, operate),
    Builtin::new("Distribute").function(1, 5, distribute),
];

fn has_head(expr: &Expr, head: &Expr) -> bool {
    !expr.is_atom() && expr.head() == head
}

fn thread(session: &mut Session, call: &Expr) -> Outcome {
    let (expr, head) = (&call.args()[0], call.part(1).unwrap_or(sym::List.into()));
    let mut chosen: Vec<usize> = (0..expr.length()).collect();
    if call.length() == 3 {
        let span = need!(sequence(session, call, 2));
        chosen = need!(fitting(session, call, "take", span, expr));
    }
    let args = expr.args();
    chosen.retain(|&index| has_head(&args[index], &head));
    let Some(length) = chosen.first().map(|&index| args[index].length()) else {
        return Ok(Some(expr.clone()));
    };
    if chosen.iter().any(|&index| args[index].length() != length) {
        session.message(sym::Thread, "tdlen", std::slice::from_ref(expr));
        return Ok(Some(expr.clone()));
    }
    Ok(Some(Expr::call(
        head,
        (0..length).map(|place| {
            let mut row = args.to_vec();
            chosen
                .iter()
                .for_each(|&index| row[index] = args[index].args()[place].clone());
            expr.with_args(row)
        }),
    )))
}

fn map_thread(session: &mut Session, call: &Expr) -> Outcome {
    let (lists, level) = (
        need!(arguments::list(session, call, 1)),
        need!(limit(session, call, 2, 1)),
    );
    if lists.is_empty() && level > 0 {
        return Ok(Some(Expr::list([])));
    }
    Ok(thread_level(session, call, lists, level))
}

fn thread_level(session: &mut Session, call: &Expr, lists: &[Expr], level: usize) -> Option<Expr> {
    if level == 0 {
        return Some(Expr::call(&call.args()[0], lists.iter().cloned()));
    }
    if let Some(shallow) = lists.iter().find(|list| !is_collection(list)) {
        return complain(session, call, "mptd", &[shallow.clone(), call.clone()]);
    }
    let first = &lists[0];
    let counterpart =
        |list: &Expr, index: usize| match (first.as_association(), list.as_association()) {
            (Some(keyed), Some(other)) => other.get(keyed.entry(index).0).cloned(),
            (None, None) => element(list, index),
            _ => None,
        };
    let row = |index| {
        lists
            .iter()
            .map(|list| counterpart(list, index))
            .collect::<Option<Vec<_>>>()
    };
    let rows = (0..first.length())
        .map(row)
        .collect::<Option<Vec<_>>>()
        .filter(|_| lists.iter().all(|list| list.length() == first.length()));
    let rows = rows.or_else(|| complain(session, call, "mptc", std::slice::from_ref(call)))?;
    let threaded = rows
        .iter()
        .map(|row| deep(|| thread_level(session, call, row, level - 1)));
    Some(with_elements(first, threaded.collect::<Option<Vec<_>>>()?))
}

fn through(_: &mut Session, call: &Expr) -> Outcome {
    let (expr, functions) = (&call.args()[0], call.args()[0].head());
    if functions.is_atom()
        || call
            .args()
            .get(1)
            .is_some_and(|head| head != functions.head())
    {
        return Ok(Some(expr.clone()));
    }
    let applied = (0..functions.length())
        .filter_map(|index| Some(Expr::call(element(functions, index)?, expr.parts())));
    Ok(Some(with_elements(functions, applied)))
}

fn operate(session: &mut Session, call: &Expr) -> Outcome {
    fn wrap_head(operator: &Expr, expr: &Expr, depth: usize) -> Option<Expr> {
        match depth {
            0 => Some(Expr::call(operator, [expr.clone()])),
            _ if expr.is_atom() => None,
            _ => Some(Expr::call(
                expr.descend(|| wrap_head(operator, expr.head(), depth - 1))?,
                expr.parts(),
            )),
        }
    }
    let (expr, depth) = (&call.args()[1], need!(limit(session, call, 2, 1)));
    Ok(wrap_head(&call.args()[0], expr, depth).or_else(|| Some(expr.clone())))
}

fn distribute(_: &mut Session, call: &Expr) -> Outcome {
    let (args, expr) = (call.args(), &call.args()[0]);
    let (over, outer) = (
        call.part(1).unwrap_or(sym::Plus.into()),
        args.get(2).unwrap_or(expr.head()),
    );
    if !has_head(expr, outer) {
        return Ok(Some(expr.clone()));
    }
    let choices: Vec<&[Expr]> = expr
        .args()
        .iter()
        .map(|arg| {
            if has_head(arg, &over) {
                arg.args()
            } else {
                std::slice::from_ref(arg)
            }
        })
        .collect();
    let terms = array::combinations(&choices, |term| {
        Ok(Expr::from_vec(args.get(4).unwrap_or(outer), term))
    })?;
    Ok(Some(Expr::from_vec(args.get(3).unwrap_or(&over), terms)))
}
