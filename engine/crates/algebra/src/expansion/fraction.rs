//! The two parts of a fraction.

use ferberite_core::eval::{Attempt, Builtin, Call};
use ferberite_core::expr::{Expr, Symbol};
use ferberite_core::polynomial::expand::numerator_and_denominator;
use ferberite_core::rational::{Domain, cancel_in};
use ferberite_core::symbols;
use ferberite_kernel::flint::modular_mpoly::Prime;

use crate::sym;

symbols! { Trig }

pub static BUILTINS: &[Builtin] = &[
    on_fraction("Numerator", |call| Ok(parts(call)?.0)),
    on_fraction("Denominator", |call| Ok(parts(call)?.1)),
    on_fraction("NumeratorDenominator", |call| {
        let (above, below) = parts(call)?;
        Ok(Expr::list([above, below]))
    }),
];

/// Each function that is a quotient, with what stands above and below the line.
const QUOTIENTS: [(Symbol, Option<Symbol>, Symbol); 8] = [
    (sym::Tan, Some(sym::Sin), sym::Cos),
    (sym::Cot, Some(sym::Cos), sym::Sin),
    (sym::Sec, None, sym::Cos),
    (sym::Csc, None, sym::Sin),
    (sym::Tanh, Some(sym::Sinh), sym::Cosh),
    (sym::Coth, Some(sym::Cosh), sym::Sinh),
    (sym::Sech, None, sym::Cosh),
    (sym::Csch, None, sym::Sinh),
];

const OPTIONS: &[(Symbol, &str)] = &[(sym::Modulus, "0"), (Trig, "False")];

const fn on_fraction(name: &str, function: fn(&mut Call) -> Attempt) -> Builtin {
    Builtin::new(name)
        .listable()
        .typed(1, 1, function)
        .options(OPTIONS)
}

fn parts(call: &mut Call) -> Attempt<(Expr, Expr)> {
    let prime = call.read_option(sym::Modulus, |modulus| match modulus.is_zero() {
        true => Some(None),
        false => Prime::new(&*modulus.as_integer()?).map(Some),
    })?;
    let mut expr = call.args[0].clone();
    if prime.is_some() {
        expr = cancel_in(
            &expr,
            &Domain {
                prime,
                ..Domain::default()
            },
        )?;
    }
    let (above, mut below) = numerator_and_denominator(&expr);
    if !call.option::<bool>(Trig)? {
        return Ok((above, below));
    }
    let mut kept = Expr::ONE;
    for factor in above.operands(sym::Times) {
        let (base, exponent) = factor.base_and_exponent();
        let power_of = |head: Symbol| Expr::call(head, base.parts()).pow(exponent.clone());
        match QUOTIENTS
            .iter()
            .find(|entry| base.has_head(entry.0) && exponent.is_integer())
        {
            Some(&(_, top, bottom)) => {
                kept = kept * top.map_or(Expr::ONE, power_of);
                below = below * power_of(bottom);
            }
            None => kept = kept * factor.clone(),
        }
    }
    Ok((kept, below))
}
