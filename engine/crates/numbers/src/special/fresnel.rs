//! Fresnel's integrals, and the inverses of the error functions.

use ferberite_core::expr::Symbol;
use ferberite_core::functions::{MathFunction, Parity};
use ferberite_kernel::flint::higher;

pub static FUNCTIONS: &[MathFunction] = &[
    MathFunction {
        name: Symbol::named("FresnelS"),
        values: &[
            ("FresnelS[0]", "0"),
            ("FresnelS[Infinity]", "1/2"),
            ("FresnelS[ComplexInfinity]", "Indeterminate"),
        ],
        parity: Some(Parity::Odd),
        rotated: Some("-I FresnelS[z]"),
        partials: &[("z", "Sin[Pi z^2/2]")],
        ball: Some(|z| higher::fresnel_s(&z[0])),
        expansions: &[
            (
                "z -> 0",
                "z^3 PowerSeries[z^4, (-1)^k (Pi/2)^(2 k + 1)/((2 k + 1)! (4 k + 3))]",
            ),
            (
                "z -> DirectedInfinity[d] /; d^2 === 1",
                "d/2 - Cos[Pi z^2/2]/(Pi z) PowerSeries[-4/(Pi^2 z^4), Pochhammer[1/2, 2 k]] - \
                 Sin[Pi z^2/2] 2/(Pi^2 z^3) PowerSeries[-4/(Pi^2 z^4), Pochhammer[1/2, 2 k + 1]]",
            ),
        ],
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("FresnelC"),
        values: &[
            ("FresnelC[0]", "0"),
            ("FresnelC[Infinity]", "1/2"),
            ("FresnelC[ComplexInfinity]", "Indeterminate"),
        ],
        parity: Some(Parity::Odd),
        rotated: Some("I FresnelC[z]"),
        partials: &[("z", "Cos[Pi z^2/2]")],
        ball: Some(|z| higher::fresnel_c(&z[0])),
        expansions: &[
            (
                "z -> 0",
                "z PowerSeries[z^4, (-1)^k (Pi/2)^(2 k)/((2 k)! (4 k + 1))]",
            ),
            (
                "z -> DirectedInfinity[d] /; d^2 === 1",
                "d/2 + Sin[Pi z^2/2]/(Pi z) PowerSeries[-4/(Pi^2 z^4), Pochhammer[1/2, 2 k]] - \
                 Cos[Pi z^2/2] 2/(Pi^2 z^3) PowerSeries[-4/(Pi^2 z^4), Pochhammer[1/2, 2 k + 1]]",
            ),
        ],
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("InverseErf"),
        values: &[("InverseErf[0]", "0"), ("InverseErf[1]", "Infinity")],
        parity: Some(Parity::Odd),
        partials: &[("z", "Sqrt[Pi] E^InverseErf[z]^2/2")],
        ball: Some(|z| higher::inverse_erf(&z[0])),
        expansions: &[(
            "z -> p /; NumericQ[p] && !TrueQ[Positive[1 - p] && Positive[1 + p]]",
            "None",
        )],
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("InverseErfc"),
        values: &[
            ("InverseErfc[0]", "Infinity"),
            ("InverseErfc[1]", "0"),
            (
                "InverseErfc[z] /; Positive[z - 1] && NonNegative[2 - z]",
                "-InverseErfc[2 - z]",
            ),
        ],
        partials: &[("z", "-Sqrt[Pi] E^InverseErfc[z]^2/2")],
        ball: Some(|z| higher::inverse_erfc(&z[0])),
        expansions: &[(
            "z -> p /; NumericQ[p] && !TrueQ[Positive[p] && Positive[2 - p]]",
            "None",
        )],
        ..MathFunction::BLANK
    },
];
