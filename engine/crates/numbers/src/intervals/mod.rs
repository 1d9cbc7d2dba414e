//! Unions of closed intervals of real numbers.
//!
//! All work is exact. Inexact ends are read as the fractions that they are, and results are rounded outwards.

mod operations;
mod ranges;

pub use operations::apply;

use ferberite_core::eval::{Attempt, Attributes, Builtin, Call, Failure, MANY};
use ferberite_core::expr::Expr;

use crate::sym;
use ranges::Ranges;

const SET_OPERATION: Attributes = Attributes::FLAT.union(Attributes::ORDERLESS);

pub static BUILTINS: &[&[Builtin]] = &[&[
    Builtin::new("Interval").typed(0, MANY, |call| Ok(Ranges::written(call.expr)?.into())),
    Builtin::new("IntervalUnion")
        .attributes(SET_OPERATION)
        .typed(0, MANY, |call| {
            let pieces = intervals(call)?.into_iter().flat_map(|ranges| ranges.0);
            Ok(Ranges::new(pieces.collect())?.into())
        }),
    Builtin::new("IntervalIntersection")
        .attributes(SET_OPERATION)
        .typed(0, MANY, |call| {
            let mut all = intervals(call)?.into_iter();
            let first = all.next().unwrap_or_default();
            Ok(all
                .try_fold(first, |common, next| common.meet(&next))?
                .into())
        }),
    Builtin::new("IntervalMemberQ")
        .listable()
        .operator_form(1)
        .typed(2, 2, is_member),
]];

fn intervals(call: &Call) -> Attempt<Vec<Ranges>> {
    call.args.iter().map(Ranges::written).collect()
}

fn is_member(call: &mut Call) -> Attempt {
    let (whole, part) = (Ranges::written(&call.args[0])?, &call.args[1]);
    if part.as_number().is_some_and(|number| !number.is_real()) {
        return Ok(Expr::FALSE);
    }
    if !part.has_head(sym::Interval) && !ranges::is_end(part) {
        return Err(Failure::Unknown);
    }
    Ok(whole.covers(&Ranges::of(part)?)?.into())
}
