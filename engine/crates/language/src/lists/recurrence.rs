//! The terms of a linear recurrence with constant coefficients.

use std::collections::VecDeque;

use ferberite_core::eval::{Attempt, Builtin, Call, Failure, Session};
use ferberite_core::expr::Expr;
use ferberite_kernel::guard;

use crate::sym;

pub static BUILTINS: &[Builtin] = &[Builtin::new("LinearRecurrence")
    .typed(3, 3, linear_recurrence)
    .messages(&[
        (
            "kern",
            "The initial list `1` is shorter than the kernel `2`.",
        ),
        (
            "range",
            "A count n, or integers {n} or {m, n}, are expected at position `1` in `2`.",
        ),
        (
            "back",
            "The kernel `1` does not determine the terms before the first.",
        ),
    ])];

fn linear_recurrence(call: &mut Call) -> Attempt {
    let (kernel, initial): (&[Expr], &[Expr]) = (call.get(0)?, call.get(1)?);
    if initial.len() < kernel.len() {
        return Err(Failure::message(
            "kern",
            [call.args[1].clone(), call.args[0].clone()],
        ));
    }
    let (first, last) = call.read(2, "range", |spec| match spec.as_list() {
        Some([only]) => only.as_i64().zip(only.as_i64()),
        Some([first, last]) => first.as_i64().zip(last.as_i64()),
        _ => Some((1, spec.as_i64().filter(|&count| count >= 0)?)),
    })?;
    if last < first {
        return Ok(Expr::list([]));
    }
    guard::check_length(last.abs_diff(first).saturating_add(1))?;
    let mut found = Vec::new();
    if first < 1 {
        // Read from right to left, the sequence has a recurrence too.
        let Some((lead, others)) = kernel.split_last().filter(|(lead, _)| !lead.is_zero()) else {
            return Err(Failure::message("back", [call.args[0].clone()]));
        };
        let quotient = |factor: Expr| call.session.call(sym::Divide, [factor, lead.clone()]);
        let factors = others.iter().rev().map(|factor| -factor).chain([Expr::ONE]);
        let mirrored = factors.map(quotient).collect::<Result<Vec<_>, _>>()?;
        let start: Vec<Expr> = initial[..kernel.len()].iter().rev().cloned().collect();
        let index = |place: i64| start.len() as u64 + place.unsigned_abs();
        let wanted = index(last.min(0))..index(first) + 1;
        found = terms(call.session, &mirrored, &start, wanted)?;
        found.reverse();
    }
    let wanted = first.max(1).unsigned_abs() - 1..last.max(0).unsigned_abs();
    found.extend(terms(call.session, kernel, initial, wanted)?);
    Ok(Expr::list(found))
}

/// The terms at the wanted indices, counted from zero.
fn terms(
    session: &mut Session,
    kernel: &[Expr],
    initial: &[Expr],
    wanted: std::ops::Range<u64>,
) -> Attempt<Vec<Expr>> {
    let (mut recent, mut terms) = (VecDeque::new(), Vec::new());
    for index in 0..wanted.end {
        let products = kernel
            .iter()
            .zip(&recent)
            .map(|(factor, term)| Expr::call(sym::Times, [factor.clone(), Expr::clone(term)]));
        let term = match initial.get(index as usize) {
            Some(term) => term.clone(),
            None => session.call(sym::Plus, products)?,
        };
        terms.extend(wanted.contains(&index).then(|| term.clone()));
        recent.push_front(term);
        recent.truncate(kernel.len());
    }
    Ok(terms)
}
