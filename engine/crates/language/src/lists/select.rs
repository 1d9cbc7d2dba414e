//! Choosing elements by a test.

use std::ops::ControlFlow;

use ferberite_core::arguments::{complain, level_spec, limit, need, nonatomic};
use ferberite_core::eval::{Builtin, Eval, Outcome, Rule, Session};
use ferberite_core::expr::{Expr, Symbol};
use ferberite_core::structure::elements::{element, elements, select, with_indexed_elements};
use ferberite_core::structure::level::Levels;

use crate::sym;

const PROPERTY: (&str, &str) = (
    "prop",
    "`1` is not \"Element\", \"Index\", a list of these, or All.",
);

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Select")
        .function(2, 3, |session, call| select_by(session, call, true))
        .operator_form(0)
        .messages(&[PROPERTY]),
    Builtin::new("Discard")
        .function(2, 3, |session, call| select_by(session, call, false))
        .operator_form(0)
        .messages(&[PROPERTY]),
    Builtin::new("SelectFirst")
        .hold_rest()
        .function(2, 3, select_first)
        .operator_form(0)
        .messages(&[PROPERTY]),
    Builtin::new("Pick")
        .function(2, 3, pick)
        .messages(&[("incomp", "`1` and `2` differ in shape.")]),
    Builtin::new("TakeWhile").function(2, 2, |session, call| {
        Ok(leading_run(session, call)?.map(|length| select(&call.args()[0], 0..length)))
    }),
    Builtin::new("LengthWhile").function(2, 2, |session, call| {
        Ok(leading_run(session, call)?.map(Expr::from))
    }),
    Builtin::new("AllTrue")
        .function(2, 3, |session, call| quantify(session, call, sym::And))
        .operator_form(0),
    Builtin::new("AnyTrue")
        .function(2, 3, |session, call| quantify(session, call, sym::Or))
        .operator_form(0),
    Builtin::new("NoneTrue")
        .function(2, 3, |session, call| {
            Ok(quantify(session, call, sym::Or)?.map(|any| Expr::call(sym::Not, [any])))
        })
        .operator_form(0),
];

/// The indices of the first `most` items on which `test` gives True (if `wanted`) or does not.
pub fn indices_where(
    session: &mut Session,
    items: &[Expr],
    test: &Expr,
    wanted: bool,
    most: usize,
) -> Eval<Vec<usize>> {
    let mut found = Vec::new();
    for (index, item) in items.iter().enumerate() {
        if found.len() == most {
            break;
        }
        if session.test(test, [item.clone()])? == wanted {
            found.push(index);
        }
    }
    Ok(found)
}

/// The test in `test -> property`, or the whole.
fn test_of(criterion: &Expr) -> &Expr {
    criterion.as_rule().map_or(criterion, |(test, _)| test)
}

/// The elements, or what `test -> property` asks for.
fn report(
    session: &mut Session,
    call: &Expr,
    criterion: &Expr,
    chosen: Expr,
    positions: impl Fn() -> Expr,
) -> Option<Expr> {
    let Some((_, wanted)) = criterion.as_rule() else {
        return Some(chosen);
    };
    let property = |name: &Expr| match name.as_str()? {
        "Element" => Some(chosen.clone()),
        "Index" => Some(positions()),
        _ => None,
    };
    let all = ["Element", "Index"].map(Expr::string);
    let several = |names: &[Expr]| {
        let rules = names
            .iter()
            .map(|name| Some(Expr::rule(name.clone(), property(name)?)));
        Some(Expr::from_vec(
            sym::Association,
            rules.collect::<Option<_>>()?,
        ))
    };
    let found = match wanted.as_list() {
        Some(names) => several(names),
        None if wanted.is(sym::All) => several(&all),
        None => property(wanted),
    };
    found.or_else(|| complain(session, call, PROPERTY.0, std::slice::from_ref(wanted)))
}

/// Keeps the elements that pass, or all the others.
fn select_by(session: &mut Session, call: &Expr, keeps_passing: bool) -> Outcome {
    let (expr, most) = (
        need!(nonatomic(session, call, 0)),
        need!(limit(session, call, 2, usize::MAX)),
    );
    let criterion = &call.args()[1];
    let mut kept = indices_where(session, &elements(expr), test_of(criterion), true, most)?;
    if !keeps_passing {
        kept = (0..expr.length())
            .filter(|index| kept.binary_search(index).is_err())
            .collect();
    }
    let positions = || Expr::list(kept.iter().map(|index| (index + 1).into()));
    Ok(report(
        session,
        call,
        criterion,
        select(expr, kept.iter().copied()),
        positions,
    ))
}

fn select_first(session: &mut Session, call: &Expr) -> Outcome {
    let (expr, criterion) = (
        need!(nonatomic(session, call, 0)),
        session.evaluate(&call.args()[1])?,
    );
    Ok(
        match indices_where(session, &elements(expr), test_of(&criterion), true, 1)?.first() {
            Some(&index) => report(
                session,
                call,
                &criterion,
                need!(element(expr, index)),
                || (index + 1).into(),
            ),
            None => call
                .part(2)
                .or_else(|| Some(Expr::call(sym::Missing, [Expr::string("NotFound")]))),
        },
    )
}

fn leading_run(session: &mut Session, call: &Expr) -> Eval<Option<usize>> {
    let expr = need!(nonatomic(session, call, 0));
    Ok(
        indices_where(session, &elements(expr), &call.args()[1], false, 1)?
            .pop()
            .or(Some(expr.length())),
    )
}

fn pick(session: &mut Session, call: &Expr) -> Outcome {
    let args = call.args();
    let pattern = Rule::from_pattern(args.get(2).unwrap_or(&Expr::TRUE));
    Ok(match picked(session, &args[0], &args[1], &pattern)? {
        Picked::Kept(expr) => Some(expr),
        Picked::Dropped => Some(Expr::call(sym::Sequence, [])),
        Picked::Incompatible => complain(session, call, "incomp", &args[..2]),
    })
}

enum Picked {
    Kept(Expr),
    Dropped,
    Incompatible,
}

fn picked(session: &mut Session, expr: &Expr, selector: &Expr, pattern: &Rule) -> Eval<Picked> {
    if pattern.matches(session, selector)? {
        return Ok(Picked::Kept(expr.clone()));
    }
    if selector.is_atom() || expr.is_atom() {
        return Ok(Picked::Dropped);
    }
    if selector.length() != expr.length() {
        return Ok(if selector.has_head(sym::List) {
            Picked::Incompatible
        } else {
            Picked::Dropped
        });
    }
    let mut kept = Vec::new();
    for (index, (item, selector)) in elements(expr)
        .iter()
        .zip(elements(selector).iter())
        .enumerate()
    {
        match expr.descend(|| picked(session, item, selector, pattern))? {
            Picked::Kept(item) => kept.push((index, item)),
            Picked::Dropped => {}
            Picked::Incompatible => return Ok(Picked::Incompatible),
        }
    }
    Ok(Picked::Kept(with_indexed_elements(expr, kept)))
}

/// The And or the Or of a test on all parts at one level, stopping when it is decided.
fn quantify(session: &mut Session, call: &Expr, connective: Symbol) -> Outcome {
    let levels = match call.args().get(2).and_then(Expr::as_i64) {
        Some(level) => Levels::between(level, level),
        None => need!(level_spec(session, call, 2, Levels::ELEMENTS)),
    };
    let decisive = connective == sym::Or;
    let mut undecided = Vec::new();
    let decided = levels.visit(&call.args()[0], |part, _| -> Eval<_> {
        let verdict = session.call(&call.args()[1], [part.clone()])?;
        match verdict.as_bool() {
            Some(truth) if truth == decisive => return Ok(ControlFlow::Break(verdict)),
            Some(_) => {}
            None => undecided.push(verdict),
        }
        Ok(ControlFlow::Continue(()))
    })?;
    Ok(decided.or_else(|| Some(Expr::from_vec(connective, undecided))))
}
