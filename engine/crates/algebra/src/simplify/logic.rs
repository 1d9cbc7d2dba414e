//! Deciding and tidying relations and their conjunctions and disjunctions.

use std::cmp::Ordering;

use ferberite_core::arithmetic::plus;
use ferberite_core::assumptions::Assumptions;
use ferberite_core::eval::{Eval, Session};
use ferberite_core::expr::{Expr, Symbol};
use ferberite_core::functions::looks_negative;
use ferberite_core::numeric;

use super::regroup::split_content;
use crate::sym;

/// Each relation, the one with its sides exchanged, and the signs of `left - right` for which it holds.
const RELATIONS: [(Symbol, Symbol, &[Ordering]); 6] = [
    (sym::Equal, sym::Equal, &[Ordering::Equal]),
    (
        sym::Unequal,
        sym::Unequal,
        &[Ordering::Less, Ordering::Greater],
    ),
    (sym::Less, sym::Greater, &[Ordering::Less]),
    (
        sym::LessEqual,
        sym::GreaterEqual,
        &[Ordering::Less, Ordering::Equal],
    ),
    (sym::Greater, sym::Less, &[Ordering::Greater]),
    (
        sym::GreaterEqual,
        sym::LessEqual,
        &[Ordering::Equal, Ordering::Greater],
    ),
];

/// A longer conjunction is not searched for parts that follow from the others.
const MAX_OPERANDS: usize = 40;

fn read_relation(expr: &Expr) -> Option<(Symbol, Symbol, &'static [Ordering])> {
    RELATIONS
        .into_iter()
        .find(|(name, ..)| expr.has_head(*name))
}

/// `left - right`, for a relation between two finite scalars.
pub fn difference(relation: &Expr) -> Option<Expr> {
    read_relation(relation)?;
    let [left, right] = relation.args() else {
        return None;
    };
    let is_scalar = |side: &Expr| {
        !super::is_container(side)
            && !side.contains_symbol(sym::DirectedInfinity)
            && side.as_bool().is_none()
            && side.as_str().is_none()
    };
    (is_scalar(left) && is_scalar(right)).then(|| left - right)
}

/// `True` or `False`, if the condition or its negation was assumed in so many words.
pub fn stated_value(assumptions: &Assumptions, condition: &Expr) -> Option<Expr> {
    assumptions.stated().iter().find_map(|stated| {
        let is_opposite = match (stated.head_symbol(), condition.head_symbol()) {
            (Some(sym::Equal), Some(sym::Unequal)) | (Some(sym::Unequal), Some(sym::Equal)) => {
                stated.length() == 2 && stated.args() == condition.args()
            }
            _ => stated.as_call(sym::Not) == Some(std::slice::from_ref(condition)),
        };
        (stated == condition || is_opposite).then(|| (!is_opposite).into())
    })
}

/// The truth of a relation, if the assumptions settle it.
pub fn decide(assumptions: &Assumptions, relation: &Expr) -> Option<bool> {
    let links: Vec<Expr> = match (relation.head_symbol()?, relation.args()) {
        (sym::Inequality, chain) => chain
            .windows(3)
            .step_by(2)
            .map(|link| Expr::call(&link[1], [link[0].clone(), link[2].clone()]))
            .collect(),
        (sym::Unequal, [_, _, _, ..]) => return None,
        _ if !relation.is_relation() => return None,
        (_, chain) => chain
            .windows(2)
            .map(|pair| relation.with_args(pair.to_vec()))
            .collect(),
    };
    let verdicts: Vec<_> = links
        .iter()
        .map(|link| decide_link(assumptions, link))
        .collect();
    if verdicts.contains(&Some(false)) {
        Some(false)
    } else {
        verdicts.iter().all(Option::is_some).then_some(true)
    }
}

fn decide_link(assumptions: &Assumptions, link: &Expr) -> Option<bool> {
    let ((_, _, holds_for), difference) = (read_relation(link)?, difference(link)?);
    let (_, difference) = split_content(&difference);
    let possible = match assumptions.sign(&difference) {
        Some(sign) => vec![sign],
        None if assumptions.is_non_negative(&difference) => {
            vec![Ordering::Equal, Ordering::Greater]
        }
        None if assumptions.is_non_negative(&-difference) => vec![Ordering::Less, Ordering::Equal],
        None => return None,
    };
    let count = possible
        .iter()
        .filter(|sign| holds_for.contains(sign))
        .count();
    (count == 0 || count == possible.len()).then_some(count > 0)
}

/// Equivalent forms of a condition. For a relation, `difference` is its simplified [`difference`].
pub fn forms(
    session: &mut Session,
    assumptions: &Assumptions,
    condition: &Expr,
    difference: Option<Expr>,
) -> Eval<Vec<Expr>> {
    if matches!(condition.head_symbol(), Some(sym::And | sym::Or))
        && condition.length() <= MAX_OPERANDS
    {
        return Ok(vec![without_implied(session, assumptions, condition)?]);
    }
    let (Some((name, reversed, _)), Some(difference)) = (read_relation(condition), difference)
    else {
        return Ok(Vec::new());
    };
    if name == sym::Equal
        && matches!(difference.as_call(sym::SeriesData), Some([_, _, terms, ..]) if terms.length() == 0)
    {
        return Ok(vec![Expr::TRUE]);
    }
    let as_it_stands = Expr::call(name, [difference.clone(), Expr::ZERO]);
    if let Some(verdict) = decide(assumptions, &as_it_stands) {
        return Ok(vec![verdict.into()]);
    }
    let mut flipped = false;
    let mut undecided = Expr::ONE;
    for factor in difference.operands(sym::Times) {
        match assumptions.sign(factor) {
            Some(Ordering::Less) => flipped = !flipped,
            Some(Ordering::Greater) => {}
            _ => undecided = undecided * factor,
        }
    }
    let (_, mut difference) = split_content(&undecided);
    if difference
        .operands(sym::Plus)
        .iter()
        .find(|term| !numeric::is_numeric(term))
        .is_some_and(looks_negative)
    {
        (difference, flipped) = (-difference, !flipped);
    }
    let moved = |to_right: fn(&Expr) -> bool| {
        let (right, left): (Vec<_>, Vec<_>) = difference
            .operands(sym::Plus)
            .iter()
            .cloned()
            .partition(to_right);
        Expr::call(
            if flipped { reversed } else { name },
            [plus(left), -plus(right)],
        )
    };
    Ok(vec![moved(numeric::is_numeric), moved(looks_negative)])
}

/// Refines each operand of `And` given that the others hold, and of `Or` given that they do not.
fn without_implied(
    session: &mut Session,
    assumptions: &Assumptions,
    connective: &Expr,
) -> Eval<Expr> {
    let mut operands = connective.args().to_vec();
    for position in (0..operands.len()).rev() {
        let mut context = assumptions.clone();
        for (_, other) in operands
            .iter()
            .enumerate()
            .filter(|(index, _)| *index != position)
        {
            context.assume(&if connective.has_head(sym::And) {
                other.clone()
            } else {
                session.call(sym::Not, [other.clone()])?
            });
        }
        let verdict = |condition: &Expr| {
            stated_value(&context, condition)
                .or_else(|| decide(&context, condition).map(Expr::from))
        };
        let is_connective =
            |part: &Expr| matches!(part.head_symbol(), Some(sym::And | sym::Or | sym::Not));
        operands[position] = operands[position].replace(&mut |part| {
            verdict(part).or_else(|| (!is_connective(part)).then(|| part.clone()))
        });
    }
    Ok(connective.with_args(operands))
}
