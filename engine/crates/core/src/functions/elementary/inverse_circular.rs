//! The inverse circular functions.

use std::f64::consts::{FRAC_PI_2, PI};

use ferberite_kernel::flint::ball::Ball;
use ferberite_kernel::flint::special;
use ferberite_kernel::number::{Number, Precision};

use super::reciprocal;
use crate::arithmetic::Ratio;
use crate::eval::Builtin;
use crate::eval::{Session, Unwind};
use crate::expr::Expr;
use crate::expr::Symbol;
use crate::formula::formula;
use crate::functions::value;
use crate::functions::{MathFunction, Parity};
use crate::numeric;

pub static BUILTINS: &[Builtin] = &[Builtin::new("ArcTan")
    .numeric()
    .function(1, 2, value)
    .messages(&[("indet", "`1` has no definite value.")])];

pub static FUNCTIONS: &[MathFunction] = &[
    MathFunction {
        name: Symbol::named("ArcSin"),
        values: &[
            ("ArcSin[Infinity]", "-I Infinity"),
            ("ArcSin[ComplexInfinity]", "ComplexInfinity"),
        ],
        rewrite: Some(rewrite),
        parity: Some(Parity::Odd),
        rotated: Some("I ArcSinh[z]"),
        partials: &[("z", "1/Sqrt[1 - z^2]")],
        machine: Some(f64::asin),
        ball: Some(special::arc_sin),
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("ArcCos"),
        values: &[
            ("ArcCos[Infinity]", "I Infinity"),
            ("ArcCos[-Infinity]", "-I Infinity"),
            ("ArcCos[I Infinity]", "-I Infinity"),
            ("ArcCos[-I Infinity]", "I Infinity"),
            ("ArcCos[ComplexInfinity]", "ComplexInfinity"),
        ],
        rewrite: Some(rewrite),
        partials: &[("z", "-1/Sqrt[1 - z^2]")],
        machine: Some(f64::acos),
        ball: Some(special::arc_cos),
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("ArcTan"),
        values: &[
            ("ArcTan[Infinity]", "Pi/2"),
            ("ArcTan[ComplexInfinity]", "Indeterminate"),
        ],
        rewrite: Some(rewrite),
        parity: Some(Parity::Odd),
        rotated: Some("I ArcTanh[z]"),
        partials: &[("z", "1/(1 + z^2)")],
        machine: Some(f64::atan),
        ball: Some(special::arc_tan),
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("ArcCot"),
        values: &[
            ("ArcCot[DirectedInfinity[d]]", "0"),
            ("ArcCot[ComplexInfinity]", "0"),
        ],
        rewrite: Some(rewrite),
        parity: Some(Parity::Odd),
        rotated: Some("-I ArcCoth[z]"),
        partials: &[("z", "-1/(1 + z^2)")],
        machine: Some(|x| x.recip().atan()),
        ball: Some(|z| special::arc_tan(&reciprocal(z))),
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("ArcSec"),
        values: &[
            ("ArcSec[0]", "ComplexInfinity"),
            ("ArcSec[DirectedInfinity[d]]", "Pi/2"),
            ("ArcSec[ComplexInfinity]", "Pi/2"),
        ],
        rewrite: Some(rewrite),
        partials: &[("z", "1/(Sqrt[1 - 1/z^2] z^2)")],
        ball: Some(|z| special::arc_cos(&reciprocal(z))),
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("ArcCsc"),
        values: &[
            ("ArcCsc[0]", "ComplexInfinity"),
            ("ArcCsc[DirectedInfinity[d]]", "0"),
            ("ArcCsc[ComplexInfinity]", "0"),
        ],
        rewrite: Some(rewrite),
        parity: Some(Parity::Odd),
        rotated: Some("-I ArcCsch[z]"),
        partials: &[("z", "-1/(Sqrt[1 - 1/z^2] z^2)")],
        ball: Some(|z| special::arc_sin(&reciprocal(z))),
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("ArcTan"),
        parameters: &["x", "y"],
        values: &[
            (
                "ArcTan[x, y] /; x == 0 && y == 0",
                "Message[ArcTan::indet, HoldForm[ArcTan[x, y]]]; Indeterminate",
            ),
            ("ArcTan[0, y] /; Positive[y] || Negative[y]", "Sign[y] Pi/2"),
            (
                "ArcTan[x, y] /; Positive[x] && (NonNegative[y] || Negative[y])",
                "ArcTan[y/x]",
            ),
            (
                "ArcTan[x, y] /; Negative[x] && NonNegative[y]",
                "ArcTan[y/x] + Pi",
            ),
            (
                "ArcTan[x, y] /; Negative[x] && Negative[y]",
                "ArcTan[y/x] - Pi",
            ),
        ],
        partials: &[("x", "-y/(x^2 + y^2)"), ("y", "x/(x^2 + y^2)")],
        ball: Some(|point| polar_angle(&point[0], &point[1])),
        equivalent: Some("-I Log[(x + I y)/Sqrt[x^2 + y^2]]"),
        ..MathFunction::BLANK
    },
];

fn polar_angle(x: &Ball, y: &Ball) -> Ball {
    let point = x.add(&y.mul_i());
    if point.is_zero() {
        Ball::indeterminate(point.bits())
    } else if x.is_real() && y.is_real() {
        point.arg()
    } else {
        point
            .div(&x.mul(x).add(&y.mul(y)).sqrt())
            .log()
            .mul_i()
            .neg()
    }
}

fn rewrite(session: &mut Session, call: &Expr) -> Result<Option<Expr>, Unwind> {
    let Some((ratio, z)) = Ratio::of_inverse(call) else {
        return Ok(None);
    };
    match undone(ratio, z) {
        Some(angle) => Ok(Some(angle)),
        None => special_angle(session, ratio, z),
    }
}

/// The inverse of the function, or of its cofunction, of a real number: that number in the principal range.
fn undone(ratio: Ratio, z: &Expr) -> Option<Expr> {
    let (inner, x) =
        Ratio::of(z).filter(|(inner, _)| [ratio, ratio.cofunction()].contains(inner))?;
    numeric::real_sign(x)?;
    let x = if inner == ratio {
        x.clone()
    } else {
        formula!("Pi/2 - x", x)
    };
    Some(match (ratio.sine, ratio.cosine) {
        (0, _) => formula!("Abs[x - 2 Pi Round[x/(2 Pi)]]", x),
        (_, 0) => formula!("(-1)^Round[x/Pi] (x - Pi Round[x/Pi])", x),
        _ => formula!("x - Pi Round[x/Pi]", x),
    })
}

/// The multiple of `Pi/12`, `Pi/10` or `Pi/8` at which the function is `z`: guessed from a machine value, then proved.
pub(super) fn special_angle(
    session: &mut Session,
    ratio: Ratio,
    z: &Expr,
) -> Result<Option<Expr>, Unwind> {
    const TOLERANCE: f64 = 1e-6;
    let estimate = numeric::is_numeric(z).then(|| numeric::approximate(z, Precision::Machine));
    let Some(x) = estimate
        .flatten()
        .filter(Number::is_real)
        .map(|x| x.to_f64())
    else {
        return Ok(None);
    };
    let radians = match (ratio.sine, ratio.cosine) {
        (1, 0) => x.asin(),
        (0, 1) => x.acos(),
        (1, _) => x.atan(),
        (0, _) => x.recip().acos(),
        (_, 0) => x.recip().asin(),
        _ if x == 0.0 => FRAC_PI_2,
        _ => x.recip().atan(),
    };
    let steps = |denominator: i64| radians / PI * denominator as f64;
    let Some(denominator) = [12, 10, 8]
        .into_iter()
        .find(|&n| (steps(n) - steps(n).round()).abs() < TOLERANCE)
    else {
        return Ok(None);
    };
    let fraction = Expr::ratio(steps(denominator).round() as i64, denominator);
    let angle = formula!("fraction Pi", fraction);
    // The half-angle formulas turn the eighths into radicals.
    let value = match (denominator, ratio.sine, ratio.cosine) {
        (8, 1, -1) => formula!("Csc[2 angle] - Cot[2 angle]", angle),
        (8, -1, 1) => formula!("Csc[2 angle] + Cot[2 angle]", angle),
        _ => ratio.apply(angle.clone()),
    };
    let difference = session.evaluate(&formula!("z - value", z, value))?;
    Ok(numeric::real_sign(&difference)
        .is_some_and(|sign| sign.is_eq())
        .then_some(angle))
}
