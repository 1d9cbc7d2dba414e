//! The disjunctive normal form of a condition.

use ferberite_core::eval::{Eval, Session};
use ferberite_core::expr::Expr;
use ferberite_core::formula::formula;

use crate::sym;

/// Alternatives, each a sorted list of conditions that all hold.
type Clauses = Vec<Vec<Expr>>;

pub fn logical_expand(session: &mut Session, condition: &Expr) -> Eval<Expr> {
    let clauses = clauses(session, condition, true)?;
    Ok(Expr::call(
        sym::Or,
        clauses
            .into_iter()
            .map(|clause| Expr::call(sym::And, clause)),
    ))
}

/// The clauses under which the condition has the given truth value.
fn clauses(session: &mut Session, condition: &Expr, holds: bool) -> Eval<Clauses> {
    if let Some(spelled) = spelled_out(session, condition)? {
        return condition.descend(|| clauses(session, &spelled, holds));
    }
    match (condition.head_symbol(), condition.args()) {
        (Some(sym::Not), [inner]) => condition.descend(|| clauses(session, inner, !holds)),
        (Some(head @ (sym::And | sym::Or)), operands) => {
            let needs_all = (head == sym::And) == holds;
            let mut total = if needs_all {
                vec![Vec::new()]
            } else {
                Vec::new()
            };
            for operand in operands {
                let next = condition.descend(|| clauses(session, operand, holds))?;
                total = if needs_all {
                    conjoined(session, &total, &next)?
                } else {
                    [total, next].concat()
                };
                total = without_absorbed(session, total)?;
            }
            Ok(total)
        }
        _ => Ok(vec![vec![if holds {
            condition.clone()
        } else {
            session.call(sym::Not, [condition.clone()])?
        }]]),
    }
}

/// Another connective, or an equation between lists or series, by `And`, `Or` and `Not`.
fn spelled_out(session: &mut Session, condition: &Expr) -> Eval<Option<Expr>> {
    let spelled = match (condition.head_symbol(), condition.args()) {
        (Some(sym::Implies), [p, q]) => formula!("!p || q", p, q),
        (Some(sym::Xor), [p, rest @ ..]) => {
            let q = condition.with_args(rest.to_vec());
            formula!("p && !q || !p && q", p, q)
        }
        (Some(sym::Nand), operands) => {
            Expr::call(sym::Not, [Expr::call(sym::And, operands.to_vec())])
        }
        (Some(sym::Nor), operands) => {
            Expr::call(sym::Not, [Expr::call(sym::Or, operands.to_vec())])
        }
        (Some(sym::Equivalent), operands) => {
            let [all, any] = [sym::And, sym::Or].map(|head| Expr::call(head, operands.to_vec()));
            formula!("all || !any", all, any)
        }
        (Some(sym::Equal), sides @ [left, right])
            if sides.iter().all(|side| side.has_head(sym::List))
                && left.length() == right.length() =>
        {
            formula!("And @@ MapThread[Equal, {left, right}]", left, right)
        }
        (Some(sym::Equal), sides @ [left, right])
            if sides.iter().any(|side| side.has_head(sym::SeriesData)) =>
        {
            let difference = session.evaluate(&formula!("left - right", left, right))?;
            let Some([_, _, coefficients, ..]) = difference.as_call(sym::SeriesData) else {
                return Ok(None);
            };
            formula!("And @@ (# == 0 & /@ coefficients)", coefficients)
        }
        _ => return Ok(None),
    };
    Ok(Some(session.evaluate(&spelled)?).filter(|spelled| spelled != condition))
}

/// Each clause of one joined with each of the other, unless they contradict.
fn conjoined(session: &mut Session, left: &Clauses, right: &Clauses) -> Eval<Clauses> {
    let mut joined = Vec::new();
    for second in right {
        let opposites = second
            .iter()
            .map(|literal| session.call(sym::Not, [literal.clone()]));
        let opposites = opposites.collect::<Eval<Vec<_>>>()?;
        for first in left
            .iter()
            .filter(|first| !first.iter().any(|literal| opposites.contains(literal)))
        {
            session.tick()?;
            let mut clause = [first.as_slice(), second].concat();
            clause.sort();
            clause.dedup();
            joined.push(clause);
        }
    }
    Ok(joined)
}

/// Drops each clause that holds all of another.
fn without_absorbed(session: &mut Session, mut clauses: Clauses) -> Eval<Clauses> {
    clauses.sort_by(|a, b| a.len().cmp(&b.len()).then_with(|| a.cmp(b)));
    let mut kept: Clauses = Vec::new();
    for clause in clauses {
        session.tick()?;
        if !kept
            .iter()
            .any(|shorter| shorter.iter().all(|literal| clause.contains(literal)))
        {
            kept.push(clause);
        }
    }
    Ok(kept)
}
