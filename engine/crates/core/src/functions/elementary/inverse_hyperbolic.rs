//! The inverse hyperbolic functions.

use ferberite_kernel::flint::special;

use super::inverse_circular::special_angle;
use super::reciprocal;
use crate::arithmetic::Ratio;
use crate::eval::{Session, Unwind};
use crate::expr::Expr;
use crate::expr::Symbol;
use crate::formula::formula;
use crate::functions::{MathFunction, Parity};
use crate::numeric;

pub static FUNCTIONS: &[MathFunction] = &[
    MathFunction {
        name: Symbol::named("ArcSinh"),
        values: &[
            ("ArcSinh[0]", "0"),
            ("ArcSinh[Infinity]", "Infinity"),
            ("ArcSinh[ComplexInfinity]", "ComplexInfinity"),
        ],
        rewrite: Some(rewrite),
        parity: Some(Parity::Odd),
        rotated: Some("I ArcSin[z]"),
        partials: &[("z", "1/Sqrt[1 + z^2]")],
        machine: Some(f64::asinh),
        ball: Some(special::arc_sinh),
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("ArcCosh"),
        values: &[
            ("ArcCosh[DirectedInfinity[d]]", "Infinity"),
            ("ArcCosh[ComplexInfinity]", "Infinity"),
        ],
        rewrite: Some(rewrite),
        partials: &[("z", "1/(Sqrt[z - 1] Sqrt[z + 1])")],
        ball: Some(special::arc_cosh),
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("ArcTanh"),
        values: &[
            ("ArcTanh[0]", "0"),
            ("ArcTanh[1]", "Infinity"),
            ("ArcTanh[Infinity]", "-I Pi/2"),
            ("ArcTanh[ComplexInfinity]", "Indeterminate"),
        ],
        rewrite: Some(rewrite),
        parity: Some(Parity::Odd),
        rotated: Some("I ArcTan[z]"),
        partials: &[("z", "1/(1 - z^2)")],
        ball: Some(special::arc_tanh),
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("ArcCoth"),
        values: &[
            ("ArcCoth[0]", "I Pi/2"),
            ("ArcCoth[1]", "Infinity"),
            ("ArcCoth[DirectedInfinity[d]]", "0"),
            ("ArcCoth[ComplexInfinity]", "0"),
        ],
        rewrite: Some(rewrite),
        parity: Some(Parity::Odd),
        rotated: Some("-I ArcCot[z]"),
        partials: &[("z", "1/(1 - z^2)")],
        ball: Some(|z| special::arc_tanh(&reciprocal(z))),
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("ArcSech"),
        values: &[
            ("ArcSech[0]", "Infinity"),
            ("ArcSech[DirectedInfinity[d]]", "I Pi/2"),
            ("ArcSech[ComplexInfinity]", "I Pi/2"),
        ],
        rewrite: Some(rewrite),
        partials: &[("z", "-1/(z Sqrt[(1 - z)/(1 + z)] (1 + z))")],
        ball: Some(|z| special::arc_cosh(&reciprocal(z))),
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("ArcCsch"),
        values: &[
            ("ArcCsch[0]", "ComplexInfinity"),
            ("ArcCsch[DirectedInfinity[d]]", "0"),
            ("ArcCsch[ComplexInfinity]", "0"),
        ],
        rewrite: Some(rewrite),
        parity: Some(Parity::Odd),
        rotated: Some("-I ArcCsc[z]"),
        partials: &[("z", "-1/(Sqrt[1 + 1/z^2] z^2)")],
        ball: Some(|z| special::arc_sinh(&reciprocal(z))),
        ..MathFunction::BLANK
    },
];

fn rewrite(session: &mut Session, call: &Expr) -> Result<Option<Expr>, Unwind> {
    let Some((ratio, z)) = Ratio::of_inverse(call) else {
        return Ok(None);
    };
    let is_even = ratio.sine == 0;
    if let Some((inner, x)) = Ratio::of(z)
        && inner == ratio
        && numeric::real_sign(x).is_some()
    {
        return Ok(Some(if is_even {
            formula!("Abs[x]", x)
        } else {
            x.clone()
        }));
    }
    if !is_even {
        return Ok(None);
    }
    let angle = special_angle(
        session,
        Ratio {
            hyperbolic: false,
            ..ratio
        },
        z,
    )?;
    Ok(angle.map(|angle| formula!("I angle", angle)))
}
