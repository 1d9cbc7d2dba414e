//! Applying rules.

use ferberite_core::eval::{Builtin, Outcome, Rule, Rules, Session, Unwind};
use ferberite_core::expr::Expr;
use ferberite_core::structure::level::Levels;

use super::search::{read_count, read_levels};
use crate::sym;

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("ReplaceAll")
        .operator_form(0)
        .function(2, 2, |session, call| {
            with_rules(session, call, |session, rules| {
                rules.replace_all(session, &call.args()[0]).map(Some)
            })
        }),
    Builtin::new("ReplaceRepeated")
        .operator_form(0)
        .function(2, 2, replace_repeated)
        .options(&[(sym::MaxIterations, "65536")])
        .messages(&[("rrlim", "Stopped after `1` was scanned `2` times.")]),
    Builtin::new("Replace")
        .operator_form(0)
        .function(2, 3, replace)
        .options(&[(sym::Heads, "False")]),
    Builtin::new("ReplaceList")
        .operator_form(0)
        .function(2, 3, replace_list),
    Builtin::new("Dispatch"),
];

fn without_dispatch(rules: &Expr) -> &Expr {
    match rules.as_call(sym::Dispatch) {
        Some([inner]) => inner,
        _ => rules,
    }
}

/// For a list of lists of rules, the list of the calls with each.
fn for_each_rule_list(call: &Expr) -> Option<Expr> {
    let lists = call.args()[1].as_list().filter(|lists| {
        !lists.is_empty()
            && lists
                .iter()
                .all(|rules| without_dispatch(rules).has_head(sym::List))
    })?;
    let with = |rules: &Expr| {
        let held = Expr::call(sym::Unevaluated, call.part(0));
        call.with_args(
            [held, rules.clone()]
                .into_iter()
                .chain(call.parts().skip(2)),
        )
    };
    Some(Expr::list(lists.iter().map(with)))
}

fn with_rules(
    session: &mut Session,
    call: &Expr,
    apply: impl FnOnce(&mut Session, &Rules) -> Outcome,
) -> Outcome {
    match session.rule_list(without_dispatch(&call.args()[1])) {
        Some(rules) => apply(session, &rules),
        None => for_each_rule_list(call).map_or_else(
            || session.reject(call, "reps", &call.args()[1..]),
            |calls| Ok(Some(calls)),
        ),
    }
}

fn replace_repeated(session: &mut Session, call: &Expr) -> Outcome {
    let most = session.option(call, sym::MaxIterations)?;
    let Some(most) = read_count(session, call, Some(&most), 3) else {
        return Ok(None);
    };
    with_rules(session, call, |session, rules| {
        let mut expr = call.args()[0].clone();
        for _ in 0..most {
            let replaced = rules.replace_all(session, &expr)?;
            if replaced.is_same(&expr) {
                return Ok(Some(expr));
            }
            let replaced = session.evaluate(&replaced)?;
            if replaced == expr {
                return Ok(Some(expr));
            }
            expr = replaced;
        }
        session.message(
            sym::ReplaceRepeated,
            "rrlim",
            &[call.args()[0].clone(), most.into()],
        );
        Ok(Some(expr))
    })
}

fn replace(session: &mut Session, call: &Expr) -> Outcome {
    let Some(levels) = read_levels(session, call, 2, Levels::WHOLE)? else {
        return Ok(None);
    };
    with_rules(session, call, |session, rules| {
        let change = |part: Expr, _: &[Expr]| {
            Ok::<_, Unwind>(Some(rules.apply(session, &part, false)?.unwrap_or(part)))
        };
        levels.rebuild(&call.args()[0], change).map(Some)
    })
}

fn replace_list(session: &mut Session, call: &Expr) -> Outcome {
    if let Some(calls) = for_each_rule_list(call) {
        return Ok(Some(calls));
    }
    let Some(most) = read_count(session, call, call.args().get(2), 3) else {
        return Ok(None);
    };
    let Some(rules) = without_dispatch(&call.args()[1])
        .operands(sym::List)
        .iter()
        .map(Rule::read)
        .collect::<Option<Vec<_>>>()
    else {
        return session.reject(call, "reps", &call.args()[1..]);
    };
    let mut results = Vec::new();
    for rule in rules {
        let found = rule.apply_every_way(session, &call.args()[0], most - results.len())?;
        results.extend(found);
    }
    Ok(Some(Expr::list(results)))
}
