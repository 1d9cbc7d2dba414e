//! The parts of a complex number, in Cartesian and polar form.

use std::cmp::Ordering;

use ferberite_core::complex_parts::{
    angle_of_power, commutes_with_conjugation, is_positive, is_real_valued, split,
};
use ferberite_core::eval::{Builtin, Outcome, Session};
use ferberite_core::expr::{Expr, Symbol, View};
use ferberite_core::numeric;
use ferberite_kernel::number::{Number, Rounding};

use crate::arguments::{is_indeterminate, of, raised};
use crate::sym;

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Re")
        .function(1, 1, |_, call| Ok(cartesian_part(sym::Re, &call.args()[0])))
        .numeric(),
    Builtin::new("Im")
        .function(1, 1, |_, call| Ok(cartesian_part(sym::Im, &call.args()[0])))
        .numeric(),
    Builtin::new("ReIm")
        .function(1, 1, |_, call| both(call, [sym::Re, sym::Im]))
        .listable(),
    Builtin::new("AbsArg")
        .function(1, 1, |_, call| both(call, [sym::Abs, sym::Arg]))
        .listable(),
    Builtin::new("Abs")
        .function(1, 1, |session, call| {
            abs(&call.args()[0]).map_or_else(
                || (session.hooks.series.apply_function)(session, call),
                |value| Ok(Some(value)),
            )
        })
        .numeric()
        .shortcut(machine_abs),
    Builtin::new("Sign")
        .function(1, 1, |_, call| Ok(sign(&call.args()[0])))
        .numeric(),
    Builtin::new("RealAbs")
        .function(1, 1, |_, call| if_real(call, sym::Abs))
        .numeric(),
    Builtin::new("RealSign")
        .function(1, 1, |_, call| if_real(call, sym::Sign))
        .numeric(),
    Builtin::new("Arg").function(1, 1, arg).numeric(),
    Builtin::new("Conjugate")
        .function(1, 1, |_, call| Ok(conjugate(&call.args()[0])))
        .numeric(),
];

fn both(call: &Expr, heads: [Symbol; 2]) -> Outcome {
    Ok(Some(Expr::list(
        heads.map(|head| Expr::call(head, call.parts())),
    )))
}

fn if_real(call: &Expr, head: Symbol) -> Outcome {
    Ok(numeric::compare(&call.args()[0], &Expr::ZERO).map(|_| Expr::call(head, call.parts())))
}

/// Applies `simplify` to the terms or factors of `expr` that it takes, and `head` to the rest together.
fn distribute(
    head: Symbol,
    expr: &Expr,
    mut simplify: impl FnMut(&Expr) -> Option<Expr>,
) -> Option<Expr> {
    let (mut done, mut rest) = (Vec::new(), Vec::new());
    for part in expr.args() {
        match expr.descend(|| simplify(part)) {
            Some(simplified) => done.push(simplified),
            None => rest.push(part.clone()),
        }
    }
    (!done.is_empty()).then(|| {
        done.extend((!rest.is_empty()).then(|| of(head, &expr.with_args(rest))));
        expr.with_args(done)
    })
}

fn cartesian_part(head: Symbol, z: &Expr) -> Option<Expr> {
    if let Some((re, im)) = split(z) {
        return Some(if head == sym::Re { re } else { im });
    }
    match (z.head_symbol(), z.args()) {
        _ if is_indeterminate(z) || *z == Expr::complex_infinity() => Some(Expr::INDETERMINATE),
        (Some(sym::DirectedInfinity), [direction]) => {
            Some(match numeric::real_sign(&of(head, direction))? {
                Ordering::Equal => Expr::ZERO,
                sign => z.with_args([Expr::int(sign as i64)]),
            })
        }
        (Some(sym::Plus), _) => distribute(head, z, |term| cartesian_part(head, term)),
        (Some(sym::Times), [first, rest @ ..])
            if first
                .as_number()
                .is_some_and(|number| number.re().is_exact_zero()) =>
        {
            let turned = Expr::from(first.as_number()?.im()) * z.with_args(rest.iter().cloned());
            Some(if head == sym::Re {
                -of(sym::Im, &turned)
            } else {
                of(sym::Re, &turned)
            })
        }
        (Some(sym::Times), _) => distribute(head, z, |factor| {
            is_real_valued(factor).then(|| factor.clone())
        }),
        (Some(sym::Conjugate), [inner]) => Some(if head == sym::Re {
            of(head, inner)
        } else {
            -of(head, inner)
        }),
        _ => None,
    }
}

fn machine_abs(args: &[Expr]) -> Option<Expr> {
    match args.first().filter(|_| args.len() == 1)?.view() {
        View::Int(value) => value.checked_abs().map(Expr::int),
        View::Real(value) => Some(Expr::real(value.abs())),
        View::Number(Number::Complex(parts))
            if let (Number::Machine(re), Number::Machine(im)) = **parts =>
        {
            Some(re.hypot(im))
                .filter(|size| size.is_finite())
                .map(Expr::real)
        }
        _ => None,
    }
}

fn abs(z: &Expr) -> Option<Expr> {
    if let Some(sign) = numeric::real_sign(z) {
        return Some(if sign.is_lt() { -z.clone() } else { z.clone() });
    }
    match (z.head_symbol(), z.args()) {
        _ if is_indeterminate(z) || z.has_head(sym::Abs) => Some(z.clone()),
        (Some(sym::DirectedInfinity), _) => Some(Expr::infinity()),
        (Some(sym::Conjugate), [inner]) => Some(of(sym::Abs, inner)),
        (Some(sym::Times), _) => distribute(sym::Abs, z, abs),
        (Some(sym::Power), [base, exponent]) if is_positive(base) => {
            Some(raised(base, of(sym::Re, exponent)))
        }
        (Some(sym::Power), [base, exponent]) if numeric::is_real(exponent) == Some(true) => {
            Some(raised(&of(sym::Abs, base), exponent.clone()))
        }
        _ if numeric::is_real(z) == Some(false) => {
            let (re, im) = split(z)?;
            Some(of(
                sym::Sqrt,
                &(raised(&re, 2.into()) + raised(&im, 2.into())),
            ))
        }
        _ => None,
    }
}

fn sign(z: &Expr) -> Option<Expr> {
    if let Some(sign) = numeric::real_sign(z) {
        return Some(Expr::int(sign as i64));
    }
    match (z.head_symbol(), z.args()) {
        _ if is_indeterminate(z) || *z == Expr::complex_infinity() => Some(Expr::INDETERMINATE),
        _ if z.as_number().is_some_and(|number| number.is_zero()) => Some(Expr::ZERO),
        (Some(sym::DirectedInfinity), [direction]) => Some(direction.clone()),
        (Some(sym::Sign), [_]) => Some(z.clone()),
        (Some(sym::Times), _) => distribute(sym::Sign, z, sign),
        (Some(sym::Power), [base, exponent]) if is_positive(base) => {
            Some(raised(base, Expr::imaginary_unit() * of(sym::Im, exponent)))
        }
        (Some(sym::Power), [base, exponent]) if numeric::is_real(exponent) == Some(true) => {
            Some(raised(&of(sym::Sign, base), exponent.clone()))
        }
        _ if numeric::is_real(z) == Some(false) => Some(z.clone() / abs(z)?),
        _ => None,
    }
}

fn arg(session: &mut Session, call: &Expr) -> Outcome {
    let (z, pi) = (&call.args()[0], Expr::from(sym::Pi));
    if let Some(sign) = numeric::real_sign(z) {
        return Ok(Some(if sign.is_lt() { pi } else { Expr::ZERO }));
    }
    if let Some(value) = numeric::evaluate_inexact(call) {
        return Ok(Some(value.into()));
    }
    match (z.head_symbol(), z.args()) {
        _ if is_indeterminate(z) || *z == Expr::complex_infinity() => {
            return Ok(Some(Expr::INDETERMINATE));
        }
        (Some(sym::DirectedInfinity), [direction]) => return Ok(Some(of(sym::Arg, direction))),
        (Some(sym::Abs), [_]) => return Ok(Some(Expr::ZERO)),
        (Some(sym::Times), factors) if factors.iter().any(is_positive) => {
            return Ok(Some(of(
                sym::Arg,
                &z.with_args(z.parts().filter(|factor| !is_positive(factor))),
            )));
        }
        _ if !numeric::is_numeric(z) => return Ok(None),
        _ => {}
    }
    let unreduced = match (z.head_symbol(), z.args()) {
        (Some(sym::Times), factors) => Some(Expr::call(
            sym::Plus,
            factors.iter().map(|factor| of(sym::Arg, factor)),
        )),
        (Some(sym::Power), [base, exponent]) => angle_of_power(base, exponent),
        _ => return Ok(split(z).and_then(|(re, im)| angle(re, im))),
    };
    let Some(unreduced) = unreduced else {
        return Ok(None);
    };
    let unreduced = session.evaluate(&unreduced)?;
    let turn = Expr::int(2) * pi.clone();
    let turns = numeric::round(
        &((unreduced.clone() - pi) / turn.clone()),
        Rounding::Ceiling,
    )?;
    Ok(turns.map(|turns| unreduced - turn * Expr::from(turns)))
}

/// The angle of a point off the real axis.
fn angle(re: Expr, im: Expr) -> Option<Expr> {
    let half_turn = Expr::int(numeric::real_sign(&im)? as i64) * Expr::from(sym::Pi);
    Some(match numeric::real_sign(&re)? {
        Ordering::Equal => half_turn / Expr::int(2),
        Ordering::Greater => of(sym::ArcTan, &(im / re)),
        Ordering::Less => half_turn + of(sym::ArcTan, &(im / re)),
    })
}

fn conjugate(z: &Expr) -> Option<Expr> {
    if let Some(number) = z.as_number() {
        return Some(Number::conjugate(&number).into());
    }
    let mirrored = |part: &Expr| of(sym::Conjugate, part);
    match (z.head_symbol(), z.args()) {
        _ if is_indeterminate(z) || is_real_valued(z) => Some(z.clone()),
        (Some(sym::Conjugate), [inner]) => Some(inner.clone()),
        (Some(sym::Plus | sym::DirectedInfinity), _) => Some(z.map_args(mirrored)),
        (Some(sym::Times), _) => distribute(sym::Conjugate, z, conjugate),
        (Some(sym::Power), [base, exponent])
            if numeric::real_sign(base) == Some(Ordering::Less) =>
        {
            Some(
                raised(&-base.clone(), mirrored(exponent))
                    * raised(&Expr::MINUS_ONE, -mirrored(exponent)),
            )
        }
        (Some(sym::Power), [base, exponent])
            if exponent.is_integer()
                || is_positive(base)
                || numeric::is_real(base) == Some(false) =>
        {
            Some(z.map_args(mirrored))
        }
        (Some(sym::Log), [inner]) if numeric::is_real(inner) == Some(false) => {
            Some(z.map_args(mirrored))
        }
        (Some(head), [_]) if commutes_with_conjugation(head) => Some(z.map_args(mirrored)),
        _ => split(z).map(|(re, im)| re - Expr::imaginary_unit() * im),
    }
}
