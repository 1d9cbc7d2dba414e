//! The elliptic integrals of the first and second kinds.

use ferberite_core::expr::Symbol;
use ferberite_core::functions::{Cut, MathFunction, Parity};
use ferberite_kernel::flint::special;

/// The series at 1 whose term in `(1 - z)^k` is `weight` times a logarithm, less `offset`.
macro_rules! logarithmic {
    ($weight:literal, $offset:literal) => {
        concat!(
            "(PowerSeries[1 - z, ",
            $weight,
            " (2 (Log[2] - HarmonicNumber[2 k] + HarmonicNumber[k]) - ",
            $offset,
            ")] - Log[1 - z]/2 PowerSeries[1 - z, ",
            $weight,
            "])"
        )
    };
}

/// The series in `m` of an incomplete integral, from the integrals of the even powers of the sine.
macro_rules! small_parameter {
    ($weight:literal) => {
        concat!(
            "PowerSeries[m, ", $weight,
            " Binomial[2 k, k]/16^k (Binomial[2 k, k] z + Sum[(-1)^j Binomial[2 k, k - j] Sin[2 j z]/j, {j, k}])]"
        )
    };
}

pub static FUNCTIONS: &[MathFunction] = &[
    MathFunction {
        name: Symbol::named("EllipticK"),
        values: &[
            ("EllipticK[0]", "Pi/2"),
            ("EllipticK[1]", "ComplexInfinity"),
            ("EllipticK[1/2]", "8 Pi^(3/2)/Gamma[-1/4]^2"),
            ("EllipticK[-1]", "Gamma[1/4]^2/(4 Sqrt[2 Pi])"),
            ("EllipticK[z] /; Head[z] === DirectedInfinity", "0"),
        ],
        partials: &[("z", "(EllipticE[z] - (1 - z) EllipticK[z])/(2 (1 - z) z)")],
        ball: Some(special::elliptic_k),
        expansions: &[
            ("z -> 0", "Pi/2 PowerSeries[z, Binomial[2 k, k]^2/16^k]"),
            (
                "z -> 1",
                concat!(logarithmic!("Binomial[2 k, k]^2/16^k", "0")),
            ),
            (
                "z -> DirectedInfinity[d] /; d =!= 1",
                "EllipticK[z/(z - 1)]/Sqrt[1 - z]",
            ),
        ],
        cut: Cut::BEYOND_ONE,
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("EllipticE"),
        values: &[
            ("EllipticE[0]", "Pi/2"),
            ("EllipticE[1]", "1"),
            ("EllipticE[-Infinity]", "Infinity"),
        ],
        partials: &[("z", "(EllipticE[z] - EllipticK[z])/(2 z)")],
        ball: Some(special::elliptic_e),
        expansions: &[
            (
                "z -> 0",
                "Pi/2 PowerSeries[z, Binomial[2 k, k]^2/(16^k (1 - 2 k))]",
            ),
            (
                "z -> 1",
                concat!(
                    "1 + (1 - z)/2 ",
                    logarithmic!(
                        "Binomial[2 k, k]^2 (2 k + 1)/(16^k (k + 1))",
                        "1/((2 k + 1) (2 k + 2))"
                    )
                ),
            ),
            (
                "z -> DirectedInfinity[d] /; d =!= 1",
                "EllipticE[z/(z - 1)] Sqrt[1 - z]",
            ),
        ],
        cut: Cut::BEYOND_ONE,
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("EllipticE"),
        parameters: &["z", "m"],
        values: &[
            ("EllipticE[0, m]", "0"),
            ("EllipticE[z, 0]", "z"),
            ("EllipticE[z, m] /; IntegerQ[2 z/Pi]", "2 z/Pi EllipticE[m]"),
        ],
        parity: Some(Parity::Odd),
        partials: &[
            ("z", "Sqrt[1 - m Sin[z]^2]"),
            ("m", "(EllipticE[z, m] - EllipticF[z, m])/(2 m)"),
        ],
        ball: Some(special::incomplete_elliptic_e),
        expansions: &[
            ("m -> 0", small_parameter!("1/(1 - 2 k)")),
            ("z -> p /; NonPositive[1 - m Sin[p]^2]", "None"),
        ],
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("EllipticF"),
        parameters: &["z", "m"],
        values: &[
            ("EllipticF[0, m]", "0"),
            ("EllipticF[z, 0]", "z"),
            ("EllipticF[z, m] /; IntegerQ[2 z/Pi]", "2 z/Pi EllipticK[m]"),
        ],
        parity: Some(Parity::Odd),
        partials: &[
            ("z", "1/Sqrt[1 - m Sin[z]^2]"),
            (
                "m",
                "EllipticE[z, m]/(2 m (1 - m)) - EllipticF[z, m]/(2 m) - Sin[2 z]/(4 (1 - m) \
                 Sqrt[1 - m Sin[z]^2])",
            ),
        ],
        ball: Some(special::incomplete_elliptic_f),
        expansions: &[
            ("m -> 0", small_parameter!("1")),
            ("z -> p /; NonPositive[1 - m Sin[p]^2]", "None"),
        ],
        ..MathFunction::BLANK
    },
];
