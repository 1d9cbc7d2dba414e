//! ReplacePart, by literal positions and by patterns for positions.

use std::ops::ControlFlow;

use ferberite_core::arguments::need;
use ferberite_core::eval::{Builtin, Eval, Outcome, Rule, Session};
use ferberite_core::expr::Expr;
use ferberite_core::structure::level::Levels;

use crate::places::part::part;
use crate::places::position::{Path, edit, is_position_list, paths, positions};
use crate::sym;

pub static BUILTINS: &[Builtin] = &[Builtin::new("ReplacePart")
    .function(2, 4, replace_part)
    .operator_form(0)
    .options(&[(sym::Heads, "Automatic")])];

fn replace_part(session: &mut Session, call: &Expr) -> Outcome {
    let expr = &call.args()[0];
    let rules = match session.positional(call) {
        [_, new, spec] => vec![Expr::rule(spec.clone(), new.clone())],
        [_, source, spec, source_spec] => need!(rules_from_source(source, spec, source_spec)),
        args if args[1].has_head(sym::Association) => args[1].args().to_vec(),
        args => args[1].operands(sym::List).to_vec(),
    };
    let heads = session.option(call, sym::Heads)?.as_bool();
    let mut edits = Vec::new();
    for rule in &rules {
        let Some((spec, new)) = rule.as_rule() else {
            return session.reject(call, "reps", &call.args()[1..2]);
        };
        for position in positions(spec) {
            if position.iter().all(is_literal) {
                let found = paths(expr, position)
                    .into_iter()
                    .flatten()
                    .filter(|path| heads != Some(false) || !path.contains(&0));
                edits.extend(found.map(|path| (path, new.clone())));
            } else {
                let pattern = if is_position_list(spec) {
                    Expr::list(position.iter().cloned())
                } else {
                    spec.clone()
                };
                edits.extend(matching(
                    session,
                    expr,
                    &pattern,
                    rule,
                    heads == Some(true),
                )?);
            }
        }
    }
    Ok(Some(edit(expr, edits, |_, here| vec![here[0].1.clone()])))
}

/// The form `ReplacePart[expr, source, pos, sourcePos]`.
fn rules_from_source(source: &Expr, spec: &Expr, source_spec: &Expr) -> Option<Vec<Expr>> {
    let (targets, origins) = (positions(spec), positions(source_spec));
    let rule = |(target, origin): (&[Expr], &[Expr])| {
        Some(Expr::rule(
            Expr::list(target.iter().cloned()),
            part(source, origin).ok()?,
        ))
    };
    (targets.len() == origins.len())
        .then(|| targets.into_iter().zip(origins).map(rule).collect())?
}

fn is_literal(index: &Expr) -> bool {
    index.is_atom()
        || index.has_head(sym::Span)
        || index.has_head(sym::Key) && !index.contains_symbol(sym::Blank)
}

/// The path and the replacement of each part whose position matches `pattern`.
fn matching(
    session: &mut Session,
    expr: &Expr,
    pattern: &Expr,
    rule: &Expr,
    heads: bool,
) -> Eval<Vec<(Path, Expr)>> {
    let rule = Rule::new(pattern, &rule.args()[1], rule.has_head(sym::RuleDelayed));
    let has_sequences = [
        sym::BlankSequence,
        sym::BlankNullSequence,
        sym::Repeated,
        sym::RepeatedNull,
    ]
    .into_iter()
    .any(|head| pattern.contains_symbol(head));
    let levels = match pattern.as_list() {
        Some(indices) if !has_sequences => {
            Levels::between(indices.len() as i64, indices.len() as i64)
        }
        None if !pattern.contains_symbol(sym::List) => Levels::ELEMENTS,
        _ => Levels::between(1, i64::MAX),
    };
    let mut edits = Vec::new();
    levels
        .with_heads(heads)
        .visit(expr, |_, position| -> Eval<ControlFlow<()>> {
            let subject = match position {
                [index] if !pattern.contains_symbol(sym::List) => index.clone(),
                _ => as_written(expr, position, pattern),
            };
            if let Some(new) = rule.apply_whole(session, &subject)? {
                edits.extend(
                    paths(expr, position)
                        .into_iter()
                        .flatten()
                        .map(|path| (path, new.clone())),
                );
            }
            Ok(ControlFlow::Continue(()))
        })?;
    Ok(edits)
}

/// The position, counted from the end wherever the pattern has a negative index.
fn as_written(expr: &Expr, position: &[Expr], pattern: &Expr) -> Expr {
    let from_end = |level: usize| {
        pattern
            .as_list()?
            .get(level)?
            .as_i64()
            .filter(|&index| index < 0)?;
        let length = part(expr, &position[..level]).ok()?.length() as i64;
        Some(Expr::int(position[level].as_i64()? - length - 1))
    };
    Expr::list(
        (0..position.len()).map(|level| from_end(level).unwrap_or_else(|| position[level].clone())),
    )
}
