//! Sums, products, powers, and the symbols for numbers and infinities.

use ferberite_kernel::guard;
use ferberite_kernel::number::Number;

use crate::arithmetic::{self, arrays, numbers};
use crate::eval::{Attributes, Builtin, Eval, MANY, Outcome, Session};
use crate::expr::{Expr, View, sym};

const RING_OPERATION: Attributes = Attributes::FLAT
    .union(Attributes::ORDERLESS)
    .union(Attributes::ONE_IDENTITY);

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Plus")
        .numeric()
        .attributes(RING_OPERATION)
        .canonical(|terms| plain(terms, |terms| Some(arithmetic::plus(terms.iter().cloned()))))
        .shortcut(|terms| match terms {
            [left, right] => numbers::add_small(left, right),
            _ => terms
                .iter()
                .try_fold(Expr::ZERO, |sum, term| numbers::add_small(&sum, term)),
        })
        .vectorised(|_, call| Ok(arrays::plus(call)))
        .function(0, MANY, plus),
    Builtin::new("Times")
        .numeric()
        .attributes(RING_OPERATION)
        .canonical(|factors| {
            plain(factors, |factors| {
                Some(arithmetic::times(factors.iter().cloned()))
            })
        })
        .shortcut(|factors| {
            factors.iter().try_fold(Expr::ONE, |product, factor| {
                numbers::multiply_small(&product, factor)
            })
        })
        .vectorised(|_, call| Ok(arrays::times(call)))
        .function(0, MANY, times),
    Builtin::new("Power")
        .numeric()
        .attributes(Attributes::ONE_IDENTITY)
        .canonical(|args| {
            plain(args, |args| {
                (args.len() == 2).then(|| arithmetic::power(&args[0], &args[1]))
            })
        })
        .shortcut(small_power)
        .vectorised(|_, call| Ok(arrays::power(call)))
        .function(0, MANY, power)
        .messages(&[
            ("infy", "`1` is infinite."),
            ("indet", "`1` has no definite value."),
        ]),
    abbreviation("Sqrt", 1, |_, call| {
        Ok(Some(raise(&call.args()[0], Expr::ratio(1, 2))))
    }),
    abbreviation("Minus", 1, |_, call| Ok(Some(negate(&call.args()[0])))),
    abbreviation("Subtract", 2, |_, call| {
        let terms = [call.args()[0].clone(), negate(&call.args()[1])];
        Ok(Some(Expr::call(sym::Plus, terms)))
    }),
    abbreviation("Divide", 2, |_, call| {
        let factors = [
            call.args()[0].clone(),
            raise(&call.args()[1], Expr::MINUS_ONE),
        ];
        Ok(Some(Expr::call(sym::Times, factors)))
    }),
    Builtin::new("NonCommutativeMultiply")
        .attributes(Attributes::FLAT.union(Attributes::ONE_IDENTITY)),
    Builtin::new("Integer"),
    Builtin::new("Real"),
    Builtin::new("Rational").function(2, 2, rational),
    Builtin::new("Complex").function(2, 2, complex),
    Builtin::new("I").value(Expr::imaginary_unit),
    Builtin::new("Infinity")
        .attributes(Attributes::CONSTANT)
        .value(Expr::infinity)
        .messages(&[("indet", "`1` has no definite value.")]),
    Builtin::new("ComplexInfinity").value(Expr::complex_infinity),
    Builtin::new("DirectedInfinity")
        .listable()
        .function(0, 1, |_, call| {
            Ok(call.args().first().map(arithmetic::directed_infinity))
        }),
    Builtin::new("Indeterminate"),
    Builtin::new("Overflow"),
];

/// Another way to write a sum, product or power, of whole arrays too.
const fn abbreviation(
    name: &str,
    count: usize,
    rewrite: fn(&mut Session, &Expr) -> Outcome,
) -> Builtin {
    Builtin::new(name)
        .numeric()
        .function(count, count, rewrite)
        .vectorised(rewrite)
}

/// The result for ordinary operands, if it is an ordinary sum, product, power or atom.
#[inline]
fn plain(args: &[Expr], operate: impl FnOnce(&[Expr]) -> Option<Expr>) -> Option<Expr> {
    let is_special = |arg: &Expr| {
        matches!(
            arg.head_symbol(),
            Some(sym::List | sym::Association | sym::Interval | sym::SeriesData)
        ) || matches!(arg.view(), View::Opaque(_))
    };
    if args.iter().any(is_special) {
        return None;
    }
    operate(args)
        .filter(|result| result.is_arithmetic() || result.is_number() || args.contains(result))
}

fn negate(expr: &Expr) -> Expr {
    Expr::call(sym::Times, [Expr::MINUS_ONE, expr.clone()])
}

fn raise(base: &Expr, exponent: Expr) -> Expr {
    Expr::call(sym::Power, [base.clone(), exponent])
}

fn small_power(args: &[Expr]) -> Option<Expr> {
    let [base, exponent] = args else { return None };
    let exponent = u32::try_from(exponent.as_i64()?)
        .ok()
        .filter(|&exponent| exponent > 0)?;
    base.as_i64()?.checked_pow(exponent).map(Expr::int)
}

#[inline]
fn has_series(call: &Expr) -> bool {
    call.args().iter().any(|arg| arg.has_head(sym::SeriesData))
}

fn plus(session: &mut Session, call: &Expr) -> Outcome {
    if has_series(call)
        && let Some(sum) = (session.hooks.series.add)(session, call.args())?
    {
        return Ok(Some(sum));
    }
    reported(session, call, arithmetic::plus(call.args().iter().cloned())).map(Some)
}

fn times(session: &mut Session, call: &Expr) -> Outcome {
    if has_series(call)
        && let Some(product) = (session.hooks.series.multiply)(session, call.args())?
    {
        return Ok(Some(product));
    }
    reported(
        session,
        call,
        arithmetic::times(call.args().iter().cloned()),
    )
    .map(Some)
}

fn power(session: &mut Session, call: &Expr) -> Outcome {
    Ok(Some(match call.args() {
        [] => Expr::ONE,
        [base] => base.clone(),
        [base, exponent]
            if has_series(call)
                && let Some(power) = (session.hooks.series.power)(session, base, exponent)? =>
        {
            power
        }
        [base, exponent] => {
            let result = arithmetic::power(base, exponent);
            if numbers::is_any_zero(base)
                && !exponent.is(sym::Indeterminate)
                && !exponent.has_head(sym::DirectedInfinity)
            {
                if result.has_head(sym::DirectedInfinity) {
                    session.message(sym::Power, "infy", std::slice::from_ref(call));
                } else if result.is(sym::Indeterminate) {
                    session.message(sym::Power, "indet", std::slice::from_ref(call));
                }
                return Ok(Some(result));
            }
            reported(session, call, result)?
        }
        [base, tower @ ..] => {
            session.evaluate(&raise(base, call.with_args(tower.iter().cloned())))?
        }
    }))
}

/// Gives the message if the result is the first `Indeterminate` or `Overflow[]` of its computation.
#[inline]
fn reported(session: &mut Session, call: &Expr, result: Expr) -> Eval<Expr> {
    if (result.is(sym::Indeterminate) || result.has_head(sym::Overflow))
        && !call.args().contains(&result)
    {
        if result.has_head(sym::Overflow) {
            // When memory is the tighter limit, it is what refused the number.
            guard::check_bits(session.limits.max_integer_bits)?;
            return Ok(session.overflow());
        }
        session.message(sym::Infinity, "indet", std::slice::from_ref(call));
    }
    Ok(result)
}

fn rational(_: &mut Session, call: &Expr) -> Outcome {
    Ok(call
        .args()
        .iter()
        .all(Expr::is_integer)
        .then(|| Expr::call(sym::Divide, call.parts())))
}

fn complex(_: &mut Session, call: &Expr) -> Outcome {
    let (Some(re), Some(im)) = (call.args()[0].as_number(), call.args()[1].as_number()) else {
        return Ok(None);
    };
    Ok(Some(match re.is_real() && im.is_real() {
        true => Number::complex(re.into_owned(), im.into_owned()).into(),
        false => re.add(&im.mul(&Number::i())).into(),
    }))
}
