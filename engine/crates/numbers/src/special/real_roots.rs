//! Real roots and real exponents, and another name for Lambert's function.

use ferberite_core::eval::{Attempt, Builtin, Call, Eval, Failure, Session};
use ferberite_core::expr::{Expr, Symbol};
use ferberite_core::formula::formula;
use ferberite_core::functions::{MathFunction, value};
use ferberite_core::numeric::{self, real_sign};
use ferberite_kernel::flint::ball::Ball;
use ferberite_kernel::number::Precision;

use crate::sym;

const SURD: Symbol = Symbol::named("Surd");

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Surd")
        .numeric()
        .function(2, 2, value)
        .messages(&[
            ("indet", "`1` has no definite value."),
            ("noneg", "`1` is an even root of a negative number."),
            ("preal", "The first argument of `1` is not real."),
        ]),
    Builtin::new("CubeRoot")
        .numeric()
        .typed(1, 1, |call| Ok(Expr::call(SURD, [call.get(0)?, 3.into()]))),
    Builtin::new("LambertW").numeric().typed(1, 2, |call| {
        Ok(Expr::call(sym::ProductLog, call.expr.parts()))
    }),
    Builtin::new("RealExponent")
        .listable()
        .typed(1, 2, real_exponent)
        .messages(&[(
            "rbase",
            "Argument `1` of `2` must be a real number greater than 1.",
        )]),
];

pub static FUNCTIONS: &[MathFunction] = &[MathFunction {
    name: SURD,
    parameters: &["z", "n"],
    values: &[
        ("Surd[z, 1]", "z"),
        ("Surd[Infinity, n] /; IntegerQ[n]", "Infinity^(1/n)"),
    ],
    rewrite: Some(surd),
    partials: &[("z", "Surd[z, n]/(n z)")],
    ball: Some(|arguments| {
        let (z, bits) = (&arguments[0], arguments[0].bits());
        match (arguments[1].to_i64(), z.re_sign().filter(|_| z.is_real())) {
            (Some(n), Some(sign)) if n != 0 && (sign.is_gt() || n % 2 != 0) => {
                z.sign().mul(&z.abs().pow_rational(&(1, n).into()))
            }
            _ => Ball::indeterminate(bits),
        }
    }),
    expansions: &[
        ("z -> p /; IntegerQ[n] && sign === 1", "z^(1/n)"),
        ("z -> p /; OddQ[n] && sign === -1", "-(-z)^(1/n)"),
        ("z -> p /; NumericQ[p]", "None"),
    ],
    ..MathFunction::BLANK
}];

fn surd(session: &mut Session, call: &Expr) -> Eval<Option<Expr>> {
    let (z, n) = (&call.args()[0], &call.args()[1]);
    let Some(degree) = n.as_integer() else {
        return Ok(None);
    };
    let tag = match real_sign(z) {
        _ if degree.is_zero() => "indet",
        Some(sign) if sign.is_ge() => return Ok(Some(formula!("z^(1/n)", z, n))),
        Some(_) if degree.is_odd() => return Ok(Some(formula!("-(-z)^(1/n)", z, n))),
        Some(_) => "noneg",
        None if z.is_number() => return session.reject(call, "preal", std::slice::from_ref(call)),
        None => return Ok(None),
    };
    session.reject(call, tag, std::slice::from_ref(call))?;
    Ok(Some(Expr::INDETERMINATE))
}

fn real_exponent(call: &mut Call) -> Attempt {
    let is_base = |base: &&Expr| real_sign(&(*base - 1)).is_some_and(|sign| sign.is_gt());
    let base = match call.args.len() {
        1 => Expr::int(10),
        _ => call
            .read(1, "rbase", |base| Some(base).filter(is_base))?
            .clone(),
    };
    let z = &call.args[0];
    if z.is_zero() {
        return Ok(Expr::negative_infinity());
    }
    if let Some(zero) = z.as_number().filter(|number| number.is_zero()) {
        let digits = Expr::real(-zero.accuracy());
        return Ok(formula!("digits/Log[10, base]", digits, base));
    }
    if !numeric::is_numeric(z) {
        return Err(Failure::Unknown);
    }
    Ok(match numeric::precision(call.expr) {
        Precision::Exact => formula!("N[Log[base, Abs[z]]]", base, z),
        _ => formula!("Log[base, Abs[z]]", base, z),
    })
}
