//! Tricomi's function, and the solutions of the confluent equation that go by other names.

use ferberite_core::expr::Symbol;
use ferberite_core::functions::{Cut, MathFunction};
use ferberite_kernel::flint::special;

pub static FUNCTIONS: &[MathFunction] = &[
    MathFunction {
        name: Symbol::named("HypergeometricU"),
        parameters: &["a", "b", "z"],
        values: &[
            (
                "HypergeometricU[a, b, z] /; IntegerQ[a] && a <= 0",
                "(-1)^a (-a)! LaguerreL[-a, b - 1, z]",
            ),
            (
                "HypergeometricU[a, b, 0] /; Negative[Re[b] - 1]",
                "Gamma[1 - b]/Gamma[a - b + 1]",
            ),
            ("HypergeometricU[a, b, z] /; b - a === 1", "z^-a"),
            ("HypergeometricU[a, a, z] /; z =!= 0", "E^z Gamma[1 - a, z]"),
        ],
        partials: &[("z", "-a HypergeometricU[a + 1, b + 1, z]")],
        ball: Some(special::hypergeometric_u),
        expansions: &[
            (
                "z -> p /; p === 0 && !IntegerQ[b] && !InexactNumberQ[b]",
                "Gamma[1 - b]/Gamma[a - b + 1] Hypergeometric1F1[a, b, z] + \
                 Gamma[b - 1]/Gamma[a] z^(1 - b) Hypergeometric1F1[a - b + 1, 2 - b, z]",
            ),
            ("z -> 0", "None"),
            (
                "z -> DirectedInfinity[d] /; NumericQ[d]",
                "z^-a PowerSeries[-1/z, Pochhammer[a, k] Pochhammer[a - b + 1, k]/k!]",
            ),
        ],
        cut: Cut::NEGATIVE_AXIS,
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("WhittakerM"),
        parameters: &["n", "m", "z"],
        values: &[("WhittakerM[n, m, 0] /; Positive[Re[m] + 1/2]", "0")],
        partials: &[(
            "z",
            "(1/2 - n/z) WhittakerM[n, m, z] + (1/2 + n + m) WhittakerM[n + 1, m, z]/z",
        )],
        equivalent: Some("E^(-z/2) z^(m + 1/2) Hypergeometric1F1[1/2 + m - n, 1 + 2 m, z]"),
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("WhittakerW"),
        parameters: &["n", "m", "z"],
        values: &[
            ("WhittakerW[n, m, 0] /; Positive[1/2 - Abs[Re[m]]]", "0"),
            ("WhittakerW[n, m, 0] /; m^2 === 1/4", "1/Gamma[1 - n]"),
            (
                "WhittakerW[n, m, 0] /; Positive[Re[m] - 1/2] && NumberQ[n] && TrueQ[1/Gamma[1/2 + m - n] != 0]",
                "ComplexInfinity",
            ),
            (
                "WhittakerW[n, m, 0] /; Negative[Re[m]]",
                "WhittakerW[n, -m, 0]",
            ),
        ],
        partials: &[(
            "z",
            "(1/2 - n/z) WhittakerW[n, m, z] - WhittakerW[n + 1, m, z]/z",
        )],
        equivalent: Some("E^(-z/2) z^(m + 1/2) HypergeometricU[1/2 + m - n, 1 + 2 m, z]"),
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("ParabolicCylinderD"),
        parameters: &["n", "z"],
        values: &[(
            "ParabolicCylinderD[n, 0]",
            "2^(n/2) Sqrt[Pi]/Gamma[(1 - n)/2]",
        )],
        partials: &[(
            "z",
            "z ParabolicCylinderD[n, z]/2 - ParabolicCylinderD[n + 1, z]",
        )],
        equivalent: Some("2^(-n/2) E^(-z^2/4) HermiteH[n, z/Sqrt[2]]"),
        ..MathFunction::BLANK
    },
];
