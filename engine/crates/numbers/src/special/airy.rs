//! The Airy functions and their derivatives. At infinity they are Bessel functions of order 1/3 or 2/3.

use ferberite_core::expr::Symbol;
use ferberite_core::functions::MathFunction;
use ferberite_kernel::flint::special::{self, Airy};

/// The series at 0 of the solution of Airy's equation with the given value and slope, or of its derivative.
macro_rules! solution {
    ($value:literal, $slope:literal) => {
        concat!(
            $value,
            " ",
            solution!("2/3"),
            " + ",
            $slope,
            " z ",
            solution!("4/3")
        )
    };
    (derivative $value:literal, $slope:literal) => {
        concat!(
            $value,
            " z^2/2 ",
            solution!("5/3"),
            " + ",
            $slope,
            " ",
            solution!("1/3")
        )
    };
    ($lower:literal) => {
        concat!("PowerSeries[z^3, 1/(9^k k! Pochhammer[", $lower, ", k])]")
    };
}

pub static FUNCTIONS: &[MathFunction] = &[
    MathFunction {
        name: Symbol::named("AiryAi"),
        values: &[
            ("AiryAi[0]", "1/(3^(2/3) Gamma[2/3])"),
            ("AiryAi[DirectedInfinity[d]] /; d^2 === 1", "0"),
        ],
        partials: &[("z", "AiryAiPrime[z]")],
        ball: Some(|z| special::airy(Airy::Ai, &z[0])),
        expansions: &[
            ("z -> 0", concat!(solution!("AiryAi[0]", "AiryAiPrime[0]"))),
            ("z -> Infinity", "Sqrt[z/3]/Pi BesselK[1/3, 2/3 z^(3/2)]"),
            (
                "z -> -Infinity",
                "With[{w = 2/3 (-z)^(3/2)}, Sqrt[-z] (BesselJ[1/3, w]/2 - BesselY[1/3, w]/(2 \
                 Sqrt[3]))]",
            ),
        ],
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("AiryBi"),
        values: &[
            ("AiryBi[0]", "1/(3^(1/6) Gamma[2/3])"),
            ("AiryBi[Infinity]", "Infinity"),
            ("AiryBi[-Infinity]", "0"),
        ],
        partials: &[("z", "AiryBiPrime[z]")],
        ball: Some(|z| special::airy(Airy::Bi, &z[0])),
        expansions: &[
            ("z -> 0", concat!(solution!("AiryBi[0]", "AiryBiPrime[0]"))),
            (
                "z -> Infinity",
                "With[{w = 2/3 z^(3/2)}, Sqrt[z/3] (BesselI[-1/3, w] + BesselI[1/3, w])]",
            ),
            (
                "z -> -Infinity",
                "With[{w = 2/3 (-z)^(3/2)}, Sqrt[-z/3] (BesselJ[-1/3, w] - BesselJ[1/3, w])]",
            ),
        ],
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("AiryAiPrime"),
        values: &[
            ("AiryAiPrime[0]", "-1/(3^(1/3) Gamma[1/3])"),
            ("AiryAiPrime[Infinity]", "0"),
        ],
        partials: &[("z", "z AiryAi[z]")],
        ball: Some(|z| special::airy(Airy::AiPrime, &z[0])),
        expansions: &[
            (
                "z -> 0",
                concat!(solution!(derivative "AiryAi[0]", "AiryAiPrime[0]")),
            ),
            ("z -> Infinity", "-z/(Pi Sqrt[3]) BesselK[2/3, 2/3 z^(3/2)]"),
            (
                "z -> -Infinity",
                "With[{w = 2/3 (-z)^(3/2)}, z/3 (BesselJ[-2/3, w] - BesselJ[2/3, w])]",
            ),
        ],
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("AiryBiPrime"),
        values: &[
            ("AiryBiPrime[0]", "3^(1/6)/Gamma[1/3]"),
            ("AiryBiPrime[Infinity]", "Infinity"),
        ],
        partials: &[("z", "z AiryBi[z]")],
        ball: Some(|z| special::airy(Airy::BiPrime, &z[0])),
        expansions: &[
            (
                "z -> 0",
                concat!(solution!(derivative "AiryBi[0]", "AiryBiPrime[0]")),
            ),
            (
                "z -> Infinity",
                "With[{w = 2/3 z^(3/2)}, z/Sqrt[3] (BesselI[-2/3, w] + BesselI[2/3, w])]",
            ),
            (
                "z -> -Infinity",
                "With[{w = 2/3 (-z)^(3/2)}, -z/Sqrt[3] (BesselJ[-2/3, w] + BesselJ[2/3, w])]",
            ),
        ],
        ..MathFunction::BLANK
    },
];
