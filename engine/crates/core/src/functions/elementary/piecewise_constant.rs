//! Derivatives of the step functions, whose values are defined with the numbers.

use crate::expr::Symbol;
use crate::functions::MathFunction;

pub static FUNCTIONS: &[MathFunction] = &[
    MathFunction {
        name: Symbol::named("Floor"),
        partials: &[("z", "Piecewise[{{0, z > Floor[z]}}, Indeterminate]")],
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("Ceiling"),
        partials: &[("z", "Piecewise[{{0, z < Ceiling[z]}}, Indeterminate]")],
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("UnitStep"),
        partials: &[("z", "Piecewise[{{Indeterminate, z == 0}}, 0]")],
        ..MathFunction::BLANK
    },
];
