//! Lambert's function at its branch point, where its series has no closed general term.

use std::cmp::Ordering;

use ferberite_core::eval::Attempt;
use ferberite_core::expr::Expr;
use ferberite_core::formula::formula;
use rug::Rational;

use crate::series::algebra::coefficient::vanishes;
use crate::series::hook::{Local, Near};
use crate::sym;

/// The series in `Sqrt[2 (1 + E z)]` of the two branches that meet at `-1/E`.
pub fn branch_point_expansion(
    near: &mut Near,
    call: &Expr,
    limits: &[Expr],
) -> Attempt<Option<Local>> {
    let (Some([branch @ .., z]), Some(limit)) = (call.as_call(sym::ProductLog), limits.last())
    else {
        return Ok(None);
    };
    if !vanishes(&(limit + Expr::from(sym::E).recip()), near.assumptions())? {
        return Ok(None);
    }
    let root = match branch {
        [] => formula!("Sqrt[2] Sqrt[1 + E z]", z),
        [branch]
            if branch.as_i64() == Some(-1)
                && near.imaginary_sign(z)?.is_some_and(Ordering::is_ge) =>
        {
            formula!("-Sqrt[2] Sqrt[1 + E z]", z)
        }
        _ => return Ok(Some(Local::Unknown)),
    };
    let root = near.session().evaluate(&root)?;
    let mut known = Vec::new();
    Ok(Some(Local::Equals(near.power_series(root, move |_, _| {
        let next = next_branch_coefficient(&known);
        known.push(next.clone());
        Ok(next.into())
    }))))
}

/// The recurrence of Corless, Gonnet, Hare, Jeffrey and Knuth.
fn next_branch_coefficient(known: &[Rational]) -> Rational {
    let convolution = |k: usize| -> Rational {
        match k {
            0 => 2.into(),
            1 => (-1).into(),
            _ => (2..k).map(|j| known[j].clone() * &known[k + 1 - j]).sum(),
        }
    };
    match known.len() {
        0 => (-1).into(),
        1 => 1.into(),
        k => {
            let earlier = known[k - 2].clone() / 2 + convolution(k - 2) / 4;
            (earlier * (k - 1) - &known[k - 1]) / (k + 1) - convolution(k) / 2
        }
    }
}
