//! `Together`, `Cancel` and `Apart`.

use ferberite_core::eval::{Builtin, Outcome, Session};
use ferberite_core::expr::Expr;
use ferberite_core::rational::{self, cancel_in, together_in};

use super::arguments::{
    BAD_EXTENSION, FIELD_OPTIONS, NOT_PRIME, ZERO_DIVISOR, in_domain, variable,
};
use crate::expansion::{BAD_VARIABLE, thread};

const MESSAGES: &[(&str, &str)] = &[NOT_PRIME, BAD_EXTENSION, ZERO_DIVISOR];

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Together")
        .function(1, 1, together)
        .listable()
        .options(FIELD_OPTIONS)
        .messages(MESSAGES),
    Builtin::new("Cancel")
        .function(1, 1, cancel)
        .listable()
        .options(FIELD_OPTIONS)
        .messages(MESSAGES),
    Builtin::new("Apart")
        .function(1, 2, apart)
        .listable()
        .options(FIELD_OPTIONS)
        .messages(&[NOT_PRIME, BAD_EXTENSION, ZERO_DIVISOR, BAD_VARIABLE]),
];

fn together(session: &mut Session, call: &Expr) -> Outcome {
    in_domain(session, call, |args, domain| {
        Ok(thread(&args[0], &mut |part| together_in(part, domain))?)
    })
}

fn cancel(session: &mut Session, call: &Expr) -> Outcome {
    in_domain(session, call, |args, domain| {
        Ok(thread(&args[0], &mut |part| cancel_in(part, domain))?)
    })
}

fn apart(session: &mut Session, call: &Expr) -> Outcome {
    in_domain(session, call, |args, domain| {
        let variable = args.get(1).map(variable).transpose()?;
        Ok(thread(&args[0], &mut |part| {
            rational::apart(part, variable, domain)
        })?)
    })
}
