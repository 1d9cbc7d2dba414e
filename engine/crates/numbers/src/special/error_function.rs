//! The error functions.

use ferberite_core::expr::Symbol;
use ferberite_core::functions::{MathFunction, Parity};
use ferberite_kernel::flint::special;

/// The asymptotic series of `Erfc[z]` in the right half-plane.
macro_rules! tail {
    () => {
        "E^-z^2/(Sqrt[Pi] z) PowerSeries[-1/z^2, Pochhammer[1/2, k]]"
    };
}

pub static FUNCTIONS: &[MathFunction] = &[
    MathFunction {
        name: Symbol::named("Erf"),
        values: &[
            ("Erf[0]", "0"),
            ("Erf[Infinity]", "1"),
            ("Erf[ComplexInfinity]", "Indeterminate"),
        ],
        parity: Some(Parity::Odd),
        rotated: Some("I Erfi[z]"),
        partials: &[("z", "2 E^-z^2/Sqrt[Pi]")],
        ball: Some(special::erf),
        expansions: &[
            (
                "z -> 0",
                "2 z/Sqrt[Pi] PowerSeries[z^2, (-1)^k/(k! (2 k + 1))]",
            ),
            (
                "z -> DirectedInfinity[d] /; NumericQ[d]",
                concat!("Sign[Re[d]] - ", tail!()),
            ),
        ],
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("Erf"),
        parameters: &["y", "z"],
        values: &[
            ("Erf[z, z]", "0"),
            (
                "Erf[y, z] /; FreeQ[Erf[y], Erf] || FreeQ[Erf[z], Erf]",
                "Erf[z] - Erf[y]",
            ),
        ],
        partials: &[("y", "-2 E^-y^2/Sqrt[Pi]"), ("z", "2 E^-z^2/Sqrt[Pi]")],
        ball: Some(|ends| special::erfc(&ends[..1]).sub(&special::erfc(&ends[1..]))),
        equivalent: Some("Erf[z] - Erf[y]"),
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("Erfc"),
        values: &[(
            "Erfc[z] /; z === 0 || Head[z] === DirectedInfinity",
            "1 - Erf[z]",
        )],
        partials: &[("z", "-2 E^-z^2/Sqrt[Pi]")],
        ball: Some(special::erfc),
        expansions: &[
            ("z -> 0", "1 - Erf[z]"),
            (
                "z -> DirectedInfinity[d] /; NumericQ[d]",
                concat!("1 - Sign[Re[d]] + ", tail!()),
            ),
        ],
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("Erfi"),
        values: &[
            ("Erfi[0]", "0"),
            ("Erfi[Infinity]", "Infinity"),
            ("Erfi[ComplexInfinity]", "Indeterminate"),
        ],
        parity: Some(Parity::Odd),
        rotated: Some("I Erf[z]"),
        partials: &[("z", "2 E^z^2/Sqrt[Pi]")],
        ball: Some(special::erfi),
        expansions: &[
            ("z -> 0", "2 z/Sqrt[Pi] PowerSeries[z^2, 1/(k! (2 k + 1))]"),
            (
                "z -> DirectedInfinity[d] /; NumericQ[d]",
                "I Sign[Im[d]] + E^z^2/(Sqrt[Pi] z) PowerSeries[1/z^2, Pochhammer[1/2, k]]",
            ),
        ],
        ..MathFunction::BLANK
    },
];
