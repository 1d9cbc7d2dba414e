//! Differences, recurrences and continued fractions of sequences.

use ferberite_core::eval::{Builtin, Outcome, Session};
use ferberite_core::expr::Expr;
use ferberite_core::formula::formula;

use crate::sym;

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("DifferenceDelta").function(2, 2, difference_delta),
    Builtin::new("FindLinearRecurrence").function(1, 1, find_linear_recurrence),
    Builtin::new("ContinuedFractionK")
        .hold_all()
        .function(2, 3, continued_fraction),
];

fn difference_delta(_: &mut Session, call: &Expr) -> Outcome {
    let [f, specification] = call.args() else {
        return Ok(None);
    };
    let (n, order, step) = match specification.operands(sym::List) {
        [n] => (n, Expr::ONE, Expr::ONE),
        [n, order] => (n, order.clone(), Expr::ONE),
        [n, order, step] => (n, order.clone(), step.clone()),
        _ => return Ok(None),
    };
    Ok((n.as_symbol().is_some() && order.as_usize().is_some()).then(|| {
        formula!(
            "Together[Sum[(-1)^(order - j) Binomial[order, j] (f /. n -> n + j step), {j, 0, order}]]",
            f, n, order, step
        )
    }))
}

/// Tries each order for which there are more equations than unknowns.
fn find_linear_recurrence(session: &mut Session, call: &Expr) -> Outcome {
    let terms = &call.args()[0];
    if !terms.has_head(sym::List) {
        return Ok(None);
    }
    for order in 1..terms.length().div_ceil(2) {
        let system = formula!(
            "LinearSolve[Reverse /@ Partition[Most[terms], order, 1], Drop[terms, order]]",
            terms,
            order
        );
        let kernel = session.quietly(|session| session.evaluate(&system))?;
        if kernel.has_head(sym::List) {
            return Ok(Some(kernel));
        }
    }
    Ok(None)
}

fn continued_fraction(session: &mut Session, call: &Expr) -> Outcome {
    let (above, below, range) = match call.args() {
        [below, range] => (&Expr::ONE, below, range),
        [above, below, range] => (above, below, range),
        _ => return Ok(None),
    };
    let table = formula!("Table[{above, below}, range]", above, below, range);
    let pairs = session.quietly(|session| session.evaluate(&table))?;
    Ok(pairs.has_head(sym::List).then(|| {
        formula!(
            "Fold[First[#2]/(Last[#2] + #1) &, 0, Reverse[pairs]]",
            pairs
        )
    }))
}
