//! Collect and HornerForm.

use std::collections::BTreeSet;

use ferberite_core::arithmetic::times;
use ferberite_core::eval::{Builtin, Eval, Outcome, Rule, Session, pattern};
use ferberite_core::expr::Expr;
use ferberite_core::polynomial::expand::{expand_modulo, numerator_and_denominator};
use ferberite_core::polynomial::variables::{arithmetic_parts, variables};
use ferberite_core::polynomial::{generator_power, nested};

use super::arguments::{
    BAD_MODULUS, BAD_VARIABLE, MODULUS_OPTION, invalid_variable, map_lists, thread, with_modulus,
    without_order_term,
};
use crate::sym;

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Collect")
        .function(2, 3, collect)
        .options(MODULUS_OPTION)
        .messages(&[BAD_MODULUS]),
    Builtin::new("HornerForm")
        .function(1, 3, horner_form)
        .messages(&[
            BAD_VARIABLE,
            ("poly", "`1` is not a polynomial or a ratio of polynomials."),
        ]),
];

fn collect(session: &mut Session, call: &Expr) -> Outcome {
    let args = session.positional(call);
    with_modulus(session, call, |session, modulus| {
        thread(&args[0], &mut |expr| {
            let expr = if modulus.is_some() {
                expand_modulo(expr, modulus)?
            } else {
                expr.clone()
            };
            let mut forms = Vec::new();
            for form in args[1]
                .operands(sym::List)
                .iter()
                .filter(|form| !form.is_number())
            {
                if pattern::is_literal(form) {
                    forms.extend(
                        form.operands(sym::Times)
                            .iter()
                            .filter(|factor| !factor.is_number())
                            .cloned(),
                    );
                } else {
                    forms.extend(matching_generators(
                        session,
                        &expr,
                        &Rule::from_pattern(form),
                    )?);
                }
            }
            nested::collect(&expr, &forms, &mut |coefficient| match args.get(2) {
                Some(finish) => session.evaluate(&Expr::call(finish, [coefficient.clone()])),
                None => Ok(coefficient.clone()),
            })
        })
        .map(Some)
    })
}

/// The factors of `expr`, or their bases, that match.
fn matching_generators(session: &mut Session, expr: &Expr, pattern: &Rule) -> Eval<BTreeSet<Expr>> {
    let mut found = BTreeSet::new();
    let mut pending = vec![expr];
    while let Some(expr) = pending.pop() {
        ferberite_kernel::guard::charge(1);
        let (base, exponent) = expr.base_and_exponent();
        if let Some(parts) = arithmetic_parts(expr) {
            pending.extend(parts);
        } else if base.has_head(sym::Plus) && exponent.as_usize().is_some() {
            pending.push(base);
        } else if !base.is_number() && pattern.matches(session, base)? {
            found.insert(base.clone());
        } else if expr.as_power().is_some() && pattern.matches(session, expr)? {
            found.insert(generator_power(expr).0.into_owned());
        }
    }
    Ok(found)
}

fn horner_form(session: &mut Session, call: &Expr) -> Outcome {
    let args = call.args();
    if let Some(variable) = args[1..]
        .iter()
        .find_map(|given| invalid_variable(given.operands(sym::List)))
    {
        return session.reject(call, "ivar", variable);
    }
    let mut failed = false;
    let mut nest = |part: Expr, given: Option<&Expr>| -> Eval<Expr> {
        let variables = given.map_or_else(
            || variables(&part),
            |given| given.operands(sym::List).to_vec(),
        );
        let nested = nested::horner(&part, &variables)?;
        failed |= nested.is_none();
        Ok(nested.unwrap_or(part))
    };
    let result = map_lists(&without_order_term(session, &args[0])?, &mut |expr| {
        let (above, below) = numerator_and_denominator(expr);
        if below.is_number() {
            return nest(expr.clone(), args.get(1));
        }
        Ok(times([
            nest(above, args.get(1))?,
            nest(below, args[1..].last())?.recip(),
        ]))
    })?;
    if failed {
        session.reject(call, "poly", &args[..1])
    } else {
        Ok(Some(result))
    }
}
