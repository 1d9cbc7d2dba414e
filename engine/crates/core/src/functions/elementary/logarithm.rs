//! The exponential and the logarithms.

use rug::{Integer, Rational};

use crate::eval::{Session, Unwind};
use crate::expr::Symbol;
use crate::expr::{Expr, sym};
use crate::formula::{apply_rules, formula};
use crate::functions::MathFunction;
use crate::numeric;
use crate::numeric::function_record::Rules;

pub static FUNCTIONS: &[MathFunction] = &[
    MathFunction {
        name: Symbol::named("Exp"),
        rewrite: Some(|_, call| {
            Ok(Some(Expr::call(
                sym::Power,
                [sym::E.into(), call.args()[0].clone()],
            )))
        }),
        machine: Some(f64::exp),
        ball: Some(|z| z[0].exp()),
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("Log"),
        rewrite: Some(natural),
        partials: &[("z", "1/z")],
        machine: Some(f64::ln),
        ball: Some(|z| z[0].log()),
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("Log"),
        parameters: &["b", "z"],
        rewrite: Some(|_, call| {
            Ok(rational_logarithm(&call.args()[0], &call.args()[1]).map(Expr::from))
        }),
        values: &[("Log[b, z]", "Log[z]/Log[b]")],
        ball: Some(|arguments| arguments[1].log().div(&arguments[0].log())),
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("Log2"),
        values: &[("Log2[z]", "Log[2, z]")],
        machine: Some(f64::log2),
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("Log10"),
        values: &[("Log10[z]", "Log[10, z]")],
        machine: Some(f64::log10),
        ..MathFunction::BLANK
    },
];

/// For numeric arguments only, so that a symbolic logarithm costs nothing.
const NUMERIC_VALUES: Rules = &[
    ("Log[0]", "-Infinity"),
    ("Log[1]", "0"),
    ("Log[E]", "1"),
    ("Log[z] /; NumberQ[z] && z == 0", "Indeterminate"),
    ("Log[E^x]", "x - 2 Pi I Ceiling[(Im[x] - Pi)/(2 Pi)]"),
    (
        "Log[b^x] /; Positive[b] && MatchQ[x, _Integer | _Rational]",
        "x Log[b]",
    ),
    ("Log[(-1)^x] /; -1 < Re[x] <= 1", "I Pi x"),
    ("Log[z] /; Head[z] === Rational && 0 < z < 1", "-Log[1/z]"),
    ("Log[z] /; Negative[z]", "I Pi + Log[-z]"),
    ("Log[z] /; Positive[z/I]", "I Pi/2 + Log[z/I]"),
    ("Log[z] /; Negative[z/I]", "-I Pi/2 + Log[I z]"),
];

fn natural(session: &mut Session, call: &Expr) -> Result<Option<Expr>, Unwind> {
    let z = &call.args()[0];
    if z.has_head(sym::DirectedInfinity) {
        return Ok(Some(formula!("Infinity")));
    }
    if z.as_i64().is_some_and(|n| n > 1) || !numeric::is_numeric(z) {
        return Ok(None);
    }
    apply_rules(session, NUMERIC_VALUES, call)
}

/// The rational `r` with `base^r == z`, for positive rationals other than 1.
fn rational_logarithm(base: &Expr, z: &Expr) -> Option<Rational> {
    let above_one = |number: &Expr| {
        let value = number.as_rational()?.into_owned();
        (value > 0 && value != 1).then(|| {
            if value > 1 {
                (value, 1)
            } else {
                (value.recip(), -1)
            }
        })
    };
    let ((base, base_sign), (z, z_sign)) = (above_one(base)?, above_one(z)?);
    let exponent = integer_logarithm(base.numer(), z.numer())?;
    let denominators_agree = match (base.is_integer(), z.is_integer()) {
        (false, false) => integer_logarithm(base.denom(), z.denom())? == exponent,
        (base_is_integer, z_is_integer) => base_is_integer && z_is_integer,
    };
    denominators_agree.then(|| exponent * (base_sign * z_sign))
}

/// Euclid's algorithm on the exponents, for integers above 1. It recurses once for each partial quotient.
fn integer_logarithm(base: &Integer, z: &Integer) -> Option<Rational> {
    let (rest, count) = z.clone().remove_factor(base);
    if rest == 1 {
        Some(count.into())
    } else if base.is_divisible(&rest) {
        Some(integer_logarithm(&rest, base)?.recip() + count)
    } else {
        None
    }
}
