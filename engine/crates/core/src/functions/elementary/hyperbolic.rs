//! The hyperbolic functions.

use ferberite_kernel::flint::special;

use super::angles;
use crate::expr::Symbol;
use crate::functions::{MathFunction, Parity};

pub static FUNCTIONS: &[MathFunction] = &[
    MathFunction {
        name: Symbol::named("Sinh"),
        rewrite: Some(angles::rewrite),
        parity: Some(Parity::Odd),
        rotated: Some("I Sin[z]"),
        partials: &[("z", "Cosh[z]")],
        machine: Some(f64::sinh),
        ball: Some(special::sinh),
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("Cosh"),
        rewrite: Some(angles::rewrite),
        parity: Some(Parity::Even),
        rotated: Some("Cos[z]"),
        partials: &[("z", "Sinh[z]")],
        machine: Some(f64::cosh),
        ball: Some(special::cosh),
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("Tanh"),
        rewrite: Some(angles::rewrite),
        parity: Some(Parity::Odd),
        rotated: Some("I Tan[z]"),
        partials: &[("z", "Sech[z]^2")],
        machine: Some(f64::tanh),
        ball: Some(special::tanh),
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("Coth"),
        rewrite: Some(angles::rewrite),
        parity: Some(Parity::Odd),
        rotated: Some("-I Cot[z]"),
        partials: &[("z", "-Csch[z]^2")],
        machine: Some(|x| x.tanh().recip()),
        ball: Some(special::coth),
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("Sech"),
        rewrite: Some(angles::rewrite),
        parity: Some(Parity::Even),
        rotated: Some("Sec[z]"),
        partials: &[("z", "-Sech[z] Tanh[z]")],
        machine: Some(|x| x.cosh().recip()),
        ball: Some(special::sech),
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("Csch"),
        rewrite: Some(angles::rewrite),
        parity: Some(Parity::Odd),
        rotated: Some("-I Csc[z]"),
        partials: &[("z", "-Coth[z] Csch[z]")],
        machine: Some(|x| x.sinh().recip()),
        ball: Some(special::csch),
        ..MathFunction::BLANK
    },
];
