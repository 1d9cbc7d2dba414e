//! Integer parts, quotients and remainders.

use ferberite_core::arithmetic::numbers::is_any_zero;
use ferberite_core::eval::{Builtin, Outcome, Session};
use ferberite_core::expr::{Expr, Symbol, View};
use ferberite_core::numeric;
use ferberite_kernel::number::{Number, Precision, Rounding, large};

use crate::arguments::is_indeterminate;
use crate::sym;

const UNDECIDED: (&str, &str) = (
    "meprec",
    "The limit on working precision was reached while evaluating `1`.",
);

pub static BUILTINS: &[Builtin] = &[
    rounding("Floor", 2).shortcut(|args| machine_round(args, Rounding::Floor)),
    rounding("Ceiling", 2).shortcut(|args| machine_round(args, Rounding::Ceiling)),
    rounding("Round", 2).shortcut(|args| machine_round(args, Rounding::Nearest)),
    rounding("IntegerPart", 1).shortcut(|args| machine_round(args, Rounding::TowardZero)),
    Builtin::new("FractionalPart")
        .function(1, 1, fractional_part)
        .numeric(),
    Builtin::new("Mod")
        .function(2, 3, modulo)
        .numeric()
        .shortcut(|args| machine_division(args).map(|division| Expr::int(division.1)))
        .messages(&[("indet", "`1` is indeterminate.")]),
    Builtin::new("Quotient")
        .function(2, 3, quotient)
        .numeric()
        .shortcut(|args| machine_division(args).map(|division| Expr::int(division.0)))
        .messages(&[
            ("infy", "`1` is infinite."),
            ("indet", "`1` is indeterminate."),
        ]),
    Builtin::new("QuotientRemainder")
        .function(2, 2, quotient_remainder)
        .numeric()
        .messages(&[("divz", "The divisor in `1` is zero.")]),
];

const fn rounding(name: &str, most: usize) -> Builtin {
    Builtin::new(name)
        .function(1, most, round)
        .numeric()
        .messages(&[UNDECIDED])
}

fn direction(head: Symbol) -> Option<Rounding> {
    match head {
        sym::Floor => Some(Rounding::Floor),
        sym::Ceiling => Some(Rounding::Ceiling),
        sym::Round => Some(Rounding::Nearest),
        sym::IntegerPart => Some(Rounding::TowardZero),
        _ => None,
    }
}

#[inline]
fn machine_round(args: &[Expr], rounding: Rounding) -> Option<Expr> {
    match args.first().filter(|_| args.len() == 1)?.view() {
        View::Int(value) => Some(Expr::int(value)),
        View::Real(value) if value.abs() < 1e18 => {
            Some(Expr::int(rounding.apply_to_f64(value) as i64))
        }
        _ => None,
    }
}

/// The floor quotient and the remainder of two small integers.
#[inline]
fn machine_division(args: &[Expr]) -> Option<(i64, i64)> {
    let [dividend, divisor] = args else {
        return None;
    };
    let (dividend, divisor) = (dividend.as_i64()?, divisor.as_i64()?);
    let (quotient, remainder) = (dividend.checked_div(divisor)?, dividend % divisor);
    Some(if remainder != 0 && (remainder < 0) != (divisor < 0) {
        (quotient - 1, remainder + divisor)
    } else {
        (quotient, remainder)
    })
}

fn is_integer_valued(expr: &Expr) -> bool {
    expr.length() == 1 && expr.head_symbol().and_then(direction).is_some()
}

fn round(session: &mut Session, call: &Expr) -> Outcome {
    let Some(rounding) = call.head_symbol().and_then(direction) else {
        return Ok(None);
    };
    match call.args() {
        [x, ..] if is_indeterminate(x) || x.has_head(sym::DirectedInfinity) => Ok(Some(x.clone())),
        [x] if is_integer_valued(x) => Ok(Some(x.clone())),
        [x] if numeric::is_numeric(x) => match numeric::round(x, rounding)? {
            Some(integer) => Ok(Some(integer.into())),
            None => session.reject(call, UNDECIDED.0, std::slice::from_ref(call)),
        },
        [_, step] if is_any_zero(step) => Ok(Some(Expr::INDETERMINATE)),
        [x, step] => {
            let ratio = divide(x, step);
            Ok(
                numeric::round(&ratio, rounding)?.map(|count| match step.as_number() {
                    Some(step) => count.mul(&step).into(),
                    None => step * count,
                }),
            )
        }
        _ => Ok(None),
    }
}

/// Machine reals are divided directly: a product with the reciprocal could miss an integer.
fn divide(dividend: &Expr, divisor: &Expr) -> Expr {
    let direct = dividend
        .as_number()
        .zip(divisor.as_number())
        .and_then(|(top, bottom)| {
            let machine = top.is_real()
                && bottom.is_real()
                && top.precision().min(bottom.precision()) == Precision::Machine;
            machine
                .then(|| top.to_f64() / bottom.to_f64())
                .filter(|ratio| ratio.is_normal())
        });
    direct.map_or_else(|| dividend.clone() / divisor.clone(), Expr::real)
}

fn fractional_part(_: &mut Session, call: &Expr) -> Outcome {
    let x = &call.args()[0];
    if is_indeterminate(x) || is_integer_valued(x) {
        return Ok(Some(if is_indeterminate(x) {
            x.clone()
        } else {
            Expr::ZERO
        }));
    }
    Ok(numeric::round(x, Rounding::TowardZero)?.map(|integer| x.clone() - Expr::from(integer)))
}

/// The integer quotient of the arguments of `Mod` or `Quotient`, whose divisor is not zero.
fn integer_quotient(args: &[Expr]) -> Outcome {
    let shifted = args.get(2).map_or_else(
        || args[0].clone(),
        |offset| args[0].clone() - offset.clone(),
    );
    if let Some((dividend, divisor)) = shifted.as_integer().zip(args[1].as_integer()) {
        return Ok(Some(large::div_rem_floor(&dividend, &divisor).0.into()));
    }
    let complex = args.iter().any(|arg| numeric::is_real(arg) == Some(false));
    Ok(numeric::round(
        &divide(&shifted, &args[1]),
        if complex {
            Rounding::Nearest
        } else {
            Rounding::Floor
        },
    )?
    .map(Expr::from))
}

fn quotient(session: &mut Session, call: &Expr) -> Outcome {
    let (dividend, divisor) = (&call.args()[0], &call.args()[1]);
    if is_any_zero(divisor) {
        let (tag, value) = if is_any_zero(dividend) {
            ("indet", Expr::INDETERMINATE)
        } else {
            ("infy", Expr::complex_infinity())
        };
        session.message(sym::Quotient, tag, std::slice::from_ref(call));
        return Ok(Some(value));
    }
    if is_indeterminate(divisor)
        || is_indeterminate(dividend)
        || dividend.has_head(sym::DirectedInfinity)
    {
        return Ok(Some(dividend.clone() / divisor.clone()));
    }
    integer_quotient(call.args())
}

fn modulo(session: &mut Session, call: &Expr) -> Outcome {
    let (dividend, divisor) = (&call.args()[0], &call.args()[1]);
    if is_any_zero(divisor) || dividend.has_head(sym::DirectedInfinity) {
        session.message(sym::Mod, "indet", std::slice::from_ref(call));
        return Ok(Some(Expr::INDETERMINATE));
    }
    if call.args().iter().any(is_indeterminate) {
        return Ok(Some(Expr::INDETERMINATE));
    }
    if divisor.has_head(sym::DirectedInfinity) {
        return Ok(None);
    }
    if let Some(remainder) = machine_remainder(call.args()) {
        return Ok(Some(Expr::real(remainder)));
    }
    Ok(
        integer_quotient(call.args())?
            .map(|quotient| dividend.clone() - quotient * divisor.clone()),
    )
}

/// The remainder of machine reals is exact, however large the quotient.
fn machine_remainder(args: &[Expr]) -> Option<f64> {
    let real = |arg: &Expr| {
        arg.as_number()
            .filter(|number| number.is_real())
            .as_deref()
            .map(Number::to_f64)
            .filter(|real| real.is_finite())
    };
    let [dividend, divisor] = args else {
        return None;
    };
    args.iter()
        .find(|arg| matches!(arg.view(), View::Real(_)))?;
    let (dividend, divisor) = (
        real(dividend)?,
        real(divisor).filter(|&divisor| divisor != 0.0)?,
    );
    let remainder = dividend % divisor;
    Some(
        if remainder != 0.0 && (remainder < 0.0) != (divisor < 0.0) {
            remainder + divisor
        } else {
            remainder
        },
    )
}

fn quotient_remainder(session: &mut Session, call: &Expr) -> Outcome {
    let [dividend, divisor] = call.args() else {
        return Ok(None);
    };
    if is_any_zero(divisor) {
        return session.reject(call, "divz", std::slice::from_ref(call));
    }
    let pair = |quotient: Expr| {
        Expr::list([
            quotient.clone(),
            dividend.clone() - quotient * divisor.clone(),
        ])
    };
    Ok(integer_quotient(call.args())?.map(pair))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_shortcuts_agree_with_exact_rounding() {
        let mut random = fastrand::Rng::with_seed(5);
        for _ in 0..500 {
            let (dividend, divisor) = (
                random.i64(-50..50),
                [-8, -4, -2, -1, 1, 2, 4][random.usize(..7)],
            );
            let ratio = Number::from(rug::Rational::from((dividend, divisor)));
            for rounding in [
                Rounding::Floor,
                Rounding::Ceiling,
                Rounding::Nearest,
                Rounding::TowardZero,
            ] {
                assert!(
                    machine_round(&[Expr::real(ratio.to_f64())], rounding)
                        == Some(ratio.round(rounding).into())
                );
            }
            let floor = ratio.round(Rounding::Floor).to_f64() as i64;
            assert_eq!(
                machine_division(&[dividend.into(), divisor.into()]),
                Some((floor, dividend - floor * divisor))
            );
        }
    }
}
