//! The circular functions and `Sinc`.

use ferberite_kernel::flint::special;

use super::angles;
use crate::expr::Symbol;
use crate::functions::{MathFunction, Parity};

pub static FUNCTIONS: &[MathFunction] = &[
    MathFunction {
        name: Symbol::named("Sin"),
        rewrite: Some(angles::rewrite),
        parity: Some(Parity::Odd),
        rotated: Some("I Sinh[z]"),
        partials: &[("z", "Cos[z]")],
        machine: Some(f64::sin),
        ball: Some(special::sin),
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("Cos"),
        rewrite: Some(angles::rewrite),
        parity: Some(Parity::Even),
        rotated: Some("Cosh[z]"),
        partials: &[("z", "-Sin[z]")],
        machine: Some(f64::cos),
        ball: Some(special::cos),
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("Tan"),
        rewrite: Some(angles::rewrite),
        parity: Some(Parity::Odd),
        rotated: Some("I Tanh[z]"),
        partials: &[("z", "Sec[z]^2")],
        machine: Some(f64::tan),
        ball: Some(special::tan),
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("Cot"),
        rewrite: Some(angles::rewrite),
        parity: Some(Parity::Odd),
        rotated: Some("-I Coth[z]"),
        partials: &[("z", "-Csc[z]^2")],
        machine: Some(|x| x.tan().recip()),
        ball: Some(special::cot),
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("Sec"),
        rewrite: Some(angles::rewrite),
        parity: Some(Parity::Even),
        rotated: Some("Sech[z]"),
        partials: &[("z", "Sec[z] Tan[z]")],
        machine: Some(|x| x.cos().recip()),
        ball: Some(special::sec),
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("Csc"),
        rewrite: Some(angles::rewrite),
        parity: Some(Parity::Odd),
        rotated: Some("-I Csch[z]"),
        partials: &[("z", "-Cot[z] Csc[z]")],
        machine: Some(|x| x.sin().recip()),
        ball: Some(special::csc),
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("Sinc"),
        values: &[
            ("Sinc[0]", "1"),
            ("Sinc[Infinity]", "0"),
            ("Sinc[ComplexInfinity]", "Indeterminate"),
            (
                "Sinc[z] /; IntegerQ[12 z/Pi] || IntegerQ[10 z/Pi]",
                "Sin[z]/z",
            ),
        ],
        parity: Some(Parity::Even),
        partials: &[("z", "Cos[z]/z - Sin[z]/z^2")],
        machine: Some(|x| x.sin() / x),
        ball: Some(special::sinc),
        equivalent: Some("Sin[z]/z"),
        ..MathFunction::BLANK
    },
];
