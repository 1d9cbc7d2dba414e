//! Finding the parts of an expression that match a pattern.

use std::ops::ControlFlow::{self, Break, Continue};

use ferberite_core::eval::{Builtin, Eval, Outcome, Session, Unwind};
use ferberite_core::expr::{Expr, Symbol};
use ferberite_core::structure::level::Levels;

use crate::sym;

const WITH_HEADS: &[(Symbol, &str)] = &[(sym::Heads, "True")];
const WITHOUT_HEADS: &[(Symbol, &str)] = &[(sym::Heads, "False")];

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("MatchQ")
        .operator_form(0)
        .function(2, 2, |session, call| {
            Ok(Some(
                session
                    .pattern(&call.args()[1])
                    .matches(session, &call.args()[0])?
                    .into(),
            ))
        }),
    Builtin::new("FreeQ")
        .operator_form(0)
        .function(2, 3, free_q)
        .options(WITH_HEADS),
    Builtin::new("MemberQ")
        .operator_form(0)
        .function(2, 3, member_q)
        .options(WITHOUT_HEADS),
    Builtin::new("Count")
        .operator_form(0)
        .function(2, 3, count)
        .options(WITHOUT_HEADS),
    Builtin::new("Cases")
        .operator_form(0)
        .function(2, 4, cases)
        .options(WITHOUT_HEADS),
    Builtin::new("DeleteCases")
        .operator_form(0)
        .function(2, 4, delete_cases)
        .options(WITHOUT_HEADS),
    Builtin::new("Position")
        .operator_form(0)
        .function(2, 4, position)
        .options(WITH_HEADS),
    Builtin::new("FirstCase")
        .hold_rest()
        .operator_form(0)
        .function(2, 4, first_case)
        .options(WITHOUT_HEADS),
    Builtin::new("FirstPosition")
        .hold_rest()
        .operator_form(0)
        .function(2, 4, first_position)
        .options(WITH_HEADS),
    Builtin::new("Heads"),
    Builtin::new("MaxIterations"),
];

/// The levels given at `index` among the arguments, with the `Heads` option. `None` after a message.
pub fn read_levels(
    session: &mut Session,
    call: &Expr,
    index: usize,
    default: Levels,
) -> Eval<Option<Levels>> {
    let levels = match session.positional(call).get(index) {
        Some(spec) => Levels::parse(&session.evaluate(spec)?),
        None => Some(default),
    };
    match levels {
        Some(levels) => Ok(Some(
            levels.with_heads(session.option(call, sym::Heads)?.is(sym::True)),
        )),
        None => session
            .reject(call, "level", &call.args()[index..])
            .map(|_| None),
    }
}

/// The most results wanted. `None` after a message about the argument at `position`.
pub fn read_count(
    session: &mut Session,
    call: &Expr,
    count: Option<&Expr>,
    position: i64,
) -> Option<usize> {
    let most = count
        .filter(|count| !count.is_infinity())
        .map_or(Some(usize::MAX), Expr::as_usize);
    if most.is_none() {
        session.message(
            call.head_symbol()?,
            "innf",
            &[position.into(), call.clone()],
        );
    }
    most
}

fn stop_if(done: bool) -> ControlFlow<()> {
    if done { Break(()) } else { Continue(()) }
}

/// Calls `found` with each matching part and its position, until it says that it has enough.
fn each_match(
    session: &mut Session,
    expr: &Expr,
    form: &Expr,
    levels: Levels,
    mut found: impl FnMut(&[Expr]) -> bool,
) -> Eval<bool> {
    let pattern = session.pattern(form);
    let stopped = levels.visit(expr, |part, position| {
        Ok::<_, Unwind>(stop_if(pattern.matches(session, part)? && found(position)))
    })?;
    Ok(stopped.is_some())
}

fn free_q(session: &mut Session, call: &Expr) -> Outcome {
    let (expr, form) = (&call.args()[0], &call.args()[1]);
    let Some(levels) = read_levels(session, call, 2, Levels::ALL)? else {
        return Ok(None);
    };
    let is_number_head = matches!(
        form.as_symbol(),
        Some(sym::Complex | sym::Rational | sym::Real | sym::Integer)
    );
    if let Some(symbol) = form.as_symbol().filter(|_| {
        levels == Levels::ALL.with_heads(true)
            && !is_number_head
            && !expr.contains_symbol(sym::Association)
    }) {
        return Ok(Some((!expr.contains_symbol(symbol)).into()));
    }
    let pattern = session.pattern(form);
    let found = levels.visit(expr, |part, _| {
        let by_head = is_number_head && levels.heads && part.is_number() && part.head() == form;
        Ok::<_, Unwind>(stop_if(by_head || pattern.apply(session, part)?.is_some()))
    })?;
    Ok(Some(found.is_none().into()))
}

fn member_q(session: &mut Session, call: &Expr) -> Outcome {
    let Some(levels) = read_levels(session, call, 2, Levels::ELEMENTS)? else {
        return Ok(None);
    };
    Ok(Some(
        each_match(session, &call.args()[0], &call.args()[1], levels, |_| true)?.into(),
    ))
}

fn count(session: &mut Session, call: &Expr) -> Outcome {
    let Some(levels) = read_levels(session, call, 2, Levels::ELEMENTS)? else {
        return Ok(None);
    };
    let mut count = 0_usize;
    each_match(session, &call.args()[0], &call.args()[1], levels, |_| {
        count += 1;
        false
    })?;
    Ok(Some(count.into()))
}

/// The levels and the most results, from the third and fourth arguments.
fn read_extent(
    session: &mut Session,
    call: &Expr,
    default: Levels,
) -> Eval<Option<(Levels, usize)>> {
    let count = session.positional(call).get(3);
    Ok(read_levels(session, call, 2, default)?
        .and_then(|levels| Some((levels, read_count(session, call, count, 4)?))))
}

fn find_cases(
    session: &mut Session,
    expr: &Expr,
    form: &Expr,
    levels: Levels,
    most: usize,
) -> Eval<Vec<Expr>> {
    let rules = form.as_rule().and_then(|_| session.rule_list(form));
    let pattern = session.pattern(form.as_rule().map_or(form, |(left, _)| left));
    let mut found = Vec::new();
    levels.visit(expr, |part, _| {
        if found.len() < most {
            match &rules {
                Some(rules) if let Some(result) = rules.apply(session, part, false)? => {
                    found.push(session.evaluate(&result)?)
                }
                None if pattern.matches(session, part)? => found.push(part.clone()),
                _ => {}
            }
        }
        Ok::<_, Unwind>(stop_if(found.len() >= most))
    })?;
    Ok(found)
}

fn cases(session: &mut Session, call: &Expr) -> Outcome {
    let Some((levels, most)) = read_extent(session, call, Levels::ELEMENTS)? else {
        return Ok(None);
    };
    Ok(Some(Expr::list(find_cases(
        session,
        &call.args()[0],
        &call.args()[1],
        levels,
        most,
    )?)))
}

fn delete_cases(session: &mut Session, call: &Expr) -> Outcome {
    let Some((levels, mut remaining)) = read_extent(session, call, Levels::ELEMENTS)? else {
        return Ok(None);
    };
    let pattern = session.pattern(&call.args()[1]);
    let rebuilt = levels.rebuild(&call.args()[0], |part, _| {
        let deleted = remaining > 0 && pattern.matches(session, &part)?;
        remaining -= usize::from(deleted);
        Ok::<_, Unwind>((!deleted).then_some(part))
    });
    rebuilt.map(Some)
}

fn find_positions(
    session: &mut Session,
    expr: &Expr,
    form: &Expr,
    levels: Levels,
    most: usize,
) -> Eval<Vec<Expr>> {
    let mut positions = Vec::new();
    each_match(session, expr, form, levels, |position| {
        positions.push(Expr::list(position.iter().cloned()));
        positions.len() >= most
    })?;
    positions.truncate(most);
    Ok(positions)
}

fn position(session: &mut Session, call: &Expr) -> Outcome {
    let Some((levels, most)) = read_extent(session, call, Levels::ALL)? else {
        return Ok(None);
    };
    Ok(Some(Expr::list(find_positions(
        session,
        &call.args()[0],
        &call.args()[1],
        levels,
        most,
    )?)))
}

type Finder = fn(&mut Session, &Expr, &Expr, Levels, usize) -> Eval<Vec<Expr>>;

/// The first result, or else the default, which is held until it is needed.
fn first(session: &mut Session, call: &Expr, levels: Levels, find: Finder) -> Outcome {
    let Some(levels) = read_levels(session, call, 3, levels)? else {
        return Ok(None);
    };
    let form = session.evaluate(&call.args()[1])?;
    let found = find(session, &call.args()[0], &form, levels, 1)?
        .pop()
        .or_else(|| session.positional(call).get(2).cloned());
    Ok(Some(found.unwrap_or_else(|| {
        Expr::call(sym::Missing, [Expr::string("NotFound")])
    })))
}

fn first_case(session: &mut Session, call: &Expr) -> Outcome {
    first(session, call, Levels::ELEMENTS, find_cases)
}

fn first_position(session: &mut Session, call: &Expr) -> Outcome {
    first(session, call, Levels::ALL, find_positions)
}
