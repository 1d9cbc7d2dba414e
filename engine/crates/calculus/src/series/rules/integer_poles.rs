//! The gamma and polygamma functions at a pole that only the assumptions show to be one.

use ferberite_core::decide::{Verdict, is_non_negative};
use ferberite_core::eval::Attempt;
use ferberite_core::expr::Expr;

use super::call;
use crate::derivative::differentiate;
use crate::series::hook::{Local, Near};
use crate::sym;

/// The reflection formula, if the last argument tends to a symbolic integer that is not positive.
pub fn reflection(near: &mut Near, function: &Expr, limits: &[Expr]) -> Attempt<Option<Local>> {
    let (Some(z), Some(point)) = (function.args().last(), limits.last()) else {
        return Ok(None);
    };
    let is_pole = !point.is_number()
        && near.assumptions().is_integer(point)
        && is_non_negative(&-point, near.assumptions())? == Verdict::Yes;
    let (pi, mirror) = (Expr::from(sym::Pi), Expr::ONE - z);
    Ok(match (function.head_symbol(), function.args()) {
        _ if !is_pole => None,
        (Some(sym::Gamma), [_]) => {
            let sine = Expr::MINUS_ONE.pow(point) * call(sym::Sin, &pi * (z - point));
            Some(Local::Equals(pi / (sine * call(sym::Gamma, mirror))))
        }
        (Some(sym::PolyGamma), [order, _]) if let Some(count) = order.as_usize() => {
            let offset = ferberite_algebra::roots::fresh_variable(near.session());
            let mut polar = &pi * call(sym::Cot, &pi * &offset);
            for _ in 0..count {
                polar = differentiate(near.session(), &polar, &offset)?;
            }
            let regular = Expr::MINUS_ONE.pow(order) * function.with_args([order.clone(), mirror]);
            Some(Local::Equals(
                regular - polar.substitute(&offset, &(z - point)),
            ))
        }
        _ => None,
    })
}
