//! The exponential and logarithmic integrals.

use ferberite_core::expr::Symbol;
use ferberite_core::functions::{Cut, MathFunction};
use ferberite_kernel::flint::special;

pub static FUNCTIONS: &[MathFunction] = &[
    MathFunction {
        name: Symbol::named("ExpIntegralEi"),
        values: &[
            ("ExpIntegralEi[0]", "-Infinity"),
            ("ExpIntegralEi[Infinity]", "Infinity"),
            (
                "ExpIntegralEi[DirectedInfinity[d]] /; NonPositive[Re[d]]",
                "I Pi Sign[Im[d]]",
            ),
            ("ExpIntegralEi[ComplexInfinity]", "Indeterminate"),
        ],
        partials: &[("z", "E^z/z")],
        ball: Some(special::exp_integral_ei),
        expansions: &[
            (
                "z -> 0",
                "Log[If[sign === -1, -z, z]] + PowerSeries[z, If[k == 0, EulerGamma, 1/(k k!)]]",
            ),
            ("z -> p /; Negative[p] && !IntegerQ[side]", "None"),
            (
                "z -> p /; Negative[p] && side != 0",
                "I Pi side - Gamma[0, -z]",
            ),
            (
                "z -> DirectedInfinity[d] /; IntegerQ[side]",
                "I Pi side + E^z/z PowerSeries[1/z, k!]",
            ),
        ],
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("LogIntegral"),
        values: &[
            ("LogIntegral[0]", "0"),
            ("LogIntegral[1]", "-Infinity"),
            ("LogIntegral[Infinity]", "Infinity"),
            ("LogIntegral[ComplexInfinity]", "ComplexInfinity"),
        ],
        partials: &[("z", "1/Log[z]")],
        ball: Some(special::log_integral),
        expansions: &[
            (
                "z -> 0",
                "I Pi Which[sign === -1, 1, IntegerQ[side], side, True, 0] + z/Log[z] \
                 InverseLogSeries[1/Log[z], k!]",
            ),
            ("z -> Infinity", "z/Log[z] InverseLogSeries[1/Log[z], k!]"),
            ("z -> p /; NonPositive[p - 1]", "ExpIntegralEi[Log[z]]"),
        ],
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("ExpIntegralE"),
        parameters: &["n", "z"],
        values: &[
            ("ExpIntegralE[n, Infinity]", "0"),
            ("ExpIntegralE[n, 0] /; Positive[Re[n] - 1]", "1/(n - 1)"),
            ("ExpIntegralE[1, 0]", "Infinity"),
            (
                "ExpIntegralE[n, 0] /; Negative[Re[n] - 1]",
                "ComplexInfinity",
            ),
            ("ExpIntegralE[0, z]", "E^-z/z"),
        ],
        partials: &[("z", "-ExpIntegralE[n - 1, z]")],
        ball: Some(special::exp_integral_e),
        expansions: &[
            ("z -> 0", "z^(n - 1) Gamma[1 - n, z]"),
            (
                "z -> DirectedInfinity[d]",
                "E^-z/z PowerSeries[-1/z, Pochhammer[n, k]]",
            ),
        ],
        cut: Cut::NEGATIVE_AXIS,
        ..MathFunction::BLANK
    },
];
