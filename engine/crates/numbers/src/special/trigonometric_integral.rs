//! The sine and cosine integrals, circular and hyperbolic.

use ferberite_core::expr::Symbol;
use ferberite_core::functions::{Cut, MathFunction, Parity};
use ferberite_kernel::flint::special;

/// The asymptotic series of the auxiliary functions `f` and `g`.
macro_rules! auxiliary {
    (f) => {
        "PowerSeries[-1/z^2, (2 k)!]/z"
    };
    (g) => {
        "PowerSeries[-1/z^2, (2 k + 1)!]/z^2"
    };
}

pub static FUNCTIONS: &[MathFunction] = &[
    MathFunction {
        name: Symbol::named("SinIntegral"),
        values: &[
            ("SinIntegral[0]", "0"),
            ("SinIntegral[Infinity]", "Pi/2"),
            ("SinIntegral[ComplexInfinity]", "Indeterminate"),
        ],
        parity: Some(Parity::Odd),
        rotated: Some("I SinhIntegral[z]"),
        partials: &[("z", "Sinc[z]")],
        ball: Some(special::sin_integral),
        expansions: &[
            (
                "z -> 0",
                "z PowerSeries[z^2, (-1)^k/((2 k + 1) (2 k + 1)!)]",
            ),
            (
                "z -> DirectedInfinity[d] /; d^2 === 1",
                concat!(
                    "d Pi/2 - Cos[z] ",
                    auxiliary!(f),
                    " - Sin[z] ",
                    auxiliary!(g)
                ),
            ),
        ],
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("CosIntegral"),
        values: &[
            ("CosIntegral[0]", "-Infinity"),
            ("CosIntegral[Infinity]", "0"),
            ("CosIntegral[-Infinity]", "I Pi"),
            ("CosIntegral[DirectedInfinity[d]] /; d^2 === -1", "Infinity"),
            ("CosIntegral[ComplexInfinity]", "Indeterminate"),
        ],
        partials: &[("z", "Cos[z]/z")],
        ball: Some(special::cos_integral),
        expansions: &[
            (
                "z -> 0",
                "Log[z] + PowerSeries[z^2, If[k == 0, EulerGamma, (-1)^k/(2 k (2 k)!)]]",
            ),
            (
                "z -> Infinity",
                concat!("Sin[z] ", auxiliary!(f), " - Cos[z] ", auxiliary!(g)),
            ),
            ("z -> -Infinity", "CosIntegral[-z] + Log[z] - Log[-z]"),
        ],
        cut: Cut::NEGATIVE_AXIS,
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("SinhIntegral"),
        values: &[
            ("SinhIntegral[0]", "0"),
            ("SinhIntegral[Infinity]", "Infinity"),
            ("SinhIntegral[ComplexInfinity]", "Indeterminate"),
        ],
        parity: Some(Parity::Odd),
        rotated: Some("I SinIntegral[z]"),
        partials: &[("z", "Sinh[z]/z")],
        ball: Some(special::sinh_integral),
        expansions: &[
            ("z -> 0", "z PowerSeries[z^2, 1/((2 k + 1) (2 k + 1)!)]"),
            (
                "z -> DirectedInfinity[d] /; side === 0",
                "(ExpIntegralEi[z] - ExpIntegralEi[-z])/2",
            ),
        ],
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("CoshIntegral"),
        values: &[
            ("CoshIntegral[0]", "-Infinity"),
            ("CoshIntegral[DirectedInfinity[d]] /; d^2 === 1", "Infinity"),
            ("CoshIntegral[DirectedInfinity[d]] /; d^2 === -1", "d Pi/2"),
            ("CoshIntegral[ComplexInfinity]", "Indeterminate"),
        ],
        partials: &[("z", "Cosh[z]/z")],
        ball: Some(special::cosh_integral),
        expansions: &[
            (
                "z -> 0",
                "Log[z] + PowerSeries[z^2, If[k == 0, EulerGamma, 1/(2 k (2 k)!)]]",
            ),
            (
                "z -> Infinity /; side === 0",
                "(ExpIntegralEi[z] + ExpIntegralEi[-z])/2",
            ),
        ],
        cut: Cut::NEGATIVE_AXIS,
        ..MathFunction::BLANK
    },
];
