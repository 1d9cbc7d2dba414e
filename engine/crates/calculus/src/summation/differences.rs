//! Differences, recurrences and continued fractions of sequences.

use ferberite_algebra::matrix::Matrix;
use ferberite_algebra::matrix::solve::{Zeros, solve};
use ferberite_core::eval::iterate::Iteration;
use ferberite_core::eval::{Attempt, Builtin, Call, Failure};
use ferberite_core::expr::Expr;
use ferberite_core::rational::together;
use ferberite_kernel::guard;

use crate::sym;

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("DifferenceDelta").typed(2, 2, difference_delta),
    Builtin::new("FindLinearRecurrence").typed(1, 1, find_linear_recurrence),
    Builtin::new("ContinuedFractionK")
        .hold_all()
        .typed(2, 3, continued_fraction),
];

fn difference_delta(call: &mut Call) -> Attempt {
    let (n, order, step) = match call.args[1].operands(sym::List) {
        [n] => (n, Some(1), &Expr::ONE),
        [n, order] => (n, order.as_usize(), &Expr::ONE),
        [n, order, step] => (n, order.as_usize(), step),
        _ => return Err(Failure::Unknown),
    };
    let order = order
        .filter(|_| n.as_symbol().is_some())
        .ok_or(Failure::Unknown)?;
    guard::check_length(order as u64)?;
    let (mut weight, mut terms) = (Expr::ONE, Vec::new());
    for shift in (0..=order).rev() {
        call.session.tick()?;
        let value = call.args[0].substitute(n, &(n + step * Expr::from(shift)));
        terms.push(Expr::call(sym::Times, [weight.clone(), value]));
        weight = -weight * Expr::from(shift) / Expr::from(order - shift + 1);
    }
    let difference = call.session.call(sym::Plus, terms)?;
    threaded_together(&difference)
}

fn threaded_together(expr: &Expr) -> Attempt {
    match expr.has_head(sym::List) {
        true => expr.try_map_args(threaded_together),
        false => Ok(together(expr)?),
    }
}

/// Tries each order for which there are more equations than unknowns.
fn find_linear_recurrence(call: &mut Call) -> Attempt {
    let terms = call.args[0].as_list().ok_or(Failure::Unknown)?;
    if terms.iter().any(|term| term.has_head(sym::List)) {
        return Err(Failure::Unknown);
    }
    for order in 1..terms.len().div_ceil(2) {
        call.session.tick()?;
        let equations = terms.len() - order;
        let earlier = Matrix::from_fn(equations, order, |row, lag| {
            terms[row + order - 1 - lag].clone()
        });
        let next = Matrix::from_entries(equations, 1, terms[order..].to_vec());
        if let Some(kernel) = solve(&earlier, &next, &Zeros::default())? {
            return Ok(Expr::list(kernel.entries().to_vec()));
        }
    }
    Err(Failure::Unknown)
}

fn continued_fraction(call: &mut Call) -> Attempt {
    let (above, below, range) = match call.args {
        [below, range] => (&Expr::ONE, below, range),
        [above, below, range] => (above, below, range),
        _ => return Err(Failure::Unknown),
    };
    let iteration = Iteration::read(call.session, range)?
        .ok()
        .filter(|iteration| iteration.count < u64::MAX)
        .ok_or(Failure::Unknown)?;
    guard::check_length(iteration.count)?;
    let mut pairs = Vec::new();
    iteration.for_each(call.session, |session| {
        pairs.push((session.evaluate(above)?, session.evaluate(below)?));
        Ok(true)
    })?;
    pairs
        .into_iter()
        .try_rfold(Expr::ZERO, |tail, (above, below)| {
            let denominator = Expr::call(sym::Plus, [below, tail]);
            Ok(call.session.call(sym::Divide, [above, denominator])?)
        })
}
