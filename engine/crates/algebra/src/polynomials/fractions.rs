//! `Together`, `Cancel` and `Apart`.

use ferberite_core::decide::vanishes;
use ferberite_core::eval::{Attempt, Builtin, Call, optional};
use ferberite_core::expr::Expr;
use ferberite_core::rational::{self, cancel_in, together_in};

use super::arguments::{
    BAD_EXTENSION, FRACTION_OPTIONS, NOT_PRIME, ZERO_DIVISOR, domain, each_part, variable,
};
use crate::expansion::BAD_VARIABLE;
use crate::sym;

const MESSAGES: &[(&str, &str)] = &[NOT_PRIME, BAD_EXTENSION, ZERO_DIVISOR];

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Together")
        .typed(1, 1, together)
        .listable()
        .options(FRACTION_OPTIONS)
        .messages(MESSAGES),
    Builtin::new("Cancel")
        .typed(1, 1, cancel)
        .listable()
        .options(FRACTION_OPTIONS)
        .messages(MESSAGES),
    Builtin::new("Apart")
        .typed(1, 2, apart)
        .listable()
        .options(FRACTION_OPTIONS)
        .messages(&[NOT_PRIME, BAD_EXTENSION, ZERO_DIVISOR, BAD_VARIABLE]),
];

fn together(call: &mut Call) -> Attempt {
    let (args, domain) = (call.args, &domain(call)?);
    each_part(call, &args[0], |part| Ok(together_in(part, domain)?))
}

fn cancel(call: &mut Call) -> Attempt {
    let (args, domain) = (call.args, &domain(call)?);
    each_part(call, &args[0], |part| Ok(cancel_in(part, domain)?))
}

fn apart(call: &mut Call) -> Attempt {
    let (args, domain) = (call.args, &domain(call)?);
    let variable = args.get(1).map(variable).transpose()?;
    each_part(call, &args[0], |part| {
        let fractions = rational::apart(part, variable, domain)?;
        match divides_by_zero(&fractions)? {
            true => Ok(together_in(part, domain)?),
            false => Ok(fractions),
        }
    })
}

/// Poles that are equal but written differently would be told apart by a division by their difference.
fn divides_by_zero(fractions: &Expr) -> Attempt<bool> {
    let terms = fractions.operands(sym::Plus).iter();
    for (base, exponent) in terms
        .flat_map(|it| it.operands(sym::Times))
        .filter_map(Expr::as_power)
    {
        if exponent.is_negative_number() && optional(vanishes(base))? != Some(false) {
            return Ok(true);
        }
    }
    Ok(false)
}
