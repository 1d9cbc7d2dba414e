//! The combinatorial functions as analytic functions. Their exact values are defined with the numbers.

use ferberite_core::expr::Symbol;
use ferberite_core::functions::MathFunction;
use ferberite_kernel::flint::ball::Ball;
use ferberite_kernel::flint::special;

pub static FUNCTIONS: &[MathFunction] = &[
    MathFunction {
        name: Symbol::named("Factorial"),
        partials: &[("z", "Gamma[z + 1] PolyGamma[0, z + 1]")],
        equivalent: Some("Gamma[z + 1]"),
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("Factorial2"),
        partials: &[(
            "z",
            "z!! (Log[2] + PolyGamma[0, 1 + z/2] + Pi Log[2/Pi] Sin[Pi z]/2)/2",
        )],
        equivalent: Some("2^(z/2) (2/Pi)^((1 - Cos[Pi z])/4) Gamma[1 + z/2]"),
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("Binomial"),
        parameters: &["n", "m"],
        partials: &[
            (
                "n",
                "Binomial[n, m] (PolyGamma[0, n + 1] - PolyGamma[0, n - m + 1])",
            ),
            (
                "m",
                "Binomial[n, m] (PolyGamma[0, n - m + 1] - PolyGamma[0, m + 1])",
            ),
        ],
        ball: Some(|arguments| {
            falling(&arguments[0], &arguments[1])
                .mul(&special::reciprocal_gamma(&[successor(&arguments[1])]))
        }),
        equivalent: Some("Gamma[n + 1]/(Gamma[m + 1] Gamma[n - m + 1])"),
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("Pochhammer"),
        parameters: &["a", "n"],
        partials: &[
            (
                "a",
                "Pochhammer[a, n] (PolyGamma[0, a + n] - PolyGamma[0, a])",
            ),
            ("n", "Pochhammer[a, n] PolyGamma[0, a + n]"),
        ],
        ball: Some(special::pochhammer),
        equivalent: Some("Gamma[a + n]/Gamma[a]"),
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("FactorialPower"),
        parameters: &["z", "n"],
        partials: &[
            (
                "z",
                "FactorialPower[z, n] (PolyGamma[0, z + 1] - PolyGamma[0, z - n + 1])",
            ),
            ("n", "FactorialPower[z, n] PolyGamma[0, z - n + 1]"),
        ],
        ball: Some(|arguments| falling(&arguments[0], &arguments[1])),
        equivalent: Some("Gamma[z + 1]/Gamma[z - n + 1]"),
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("CatalanNumber"),
        partials: &[(
            "z",
            "CatalanNumber[z] (Log[4] + PolyGamma[0, z + 1/2] - PolyGamma[0, z + 2])",
        )],
        equivalent: Some("4^z Gamma[z + 1/2]/(Sqrt[Pi] Gamma[z + 2])"),
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("HarmonicNumber"),
        partials: &[("z", "Pi^2/6 - HarmonicNumber[z, 2]")],
        equivalent: Some("EulerGamma + PolyGamma[0, z + 1]"),
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("HarmonicNumber"),
        parameters: &["z", "r"],
        partials: &[("z", "r (Zeta[r + 1] - HarmonicNumber[z, r + 1])")],
        equivalent: Some("Zeta[r] - HurwitzZeta[r, z + 1]"),
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("Fibonacci"),
        partials: &[(
            "z",
            "(GoldenRatio^z Log[GoldenRatio] + (Cos[Pi z] Log[GoldenRatio] + Pi Sin[Pi z])/GoldenRatio^z)/Sqrt[5]",
        )],
        equivalent: Some("(GoldenRatio^z - Cos[Pi z]/GoldenRatio^z)/Sqrt[5]"),
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("LucasL"),
        partials: &[(
            "z",
            "GoldenRatio^z Log[GoldenRatio] - (Cos[Pi z] Log[GoldenRatio] + Pi Sin[Pi z])/GoldenRatio^z",
        )],
        equivalent: Some("GoldenRatio^z + Cos[Pi z]/GoldenRatio^z"),
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("Fibonacci"),
        parameters: &["n", "z"],
        equivalent: Some(
            "(((z + Sqrt[z^2 + 4])/2)^n - Cos[Pi n]/((z + Sqrt[z^2 + 4])/2)^n)/Sqrt[z^2 + 4]",
        ),
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("LucasL"),
        parameters: &["n", "z"],
        equivalent: Some("((z + Sqrt[z^2 + 4])/2)^n + Cos[Pi n]/((z + Sqrt[z^2 + 4])/2)^n"),
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("FactorialPower"),
        parameters: &["z", "n", "h"],
        equivalent: Some("h^n FactorialPower[z/h, n]"),
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("Subfactorial"),
        equivalent: Some("Gamma[z + 1, -1]/E"),
        ..MathFunction::BLANK
    },
];

fn successor(z: &Ball) -> Ball {
    z.add(&Ball::from_i64(1, z.bits()))
}

fn falling(z: &Ball, count: &Ball) -> Ball {
    special::pochhammer(&[successor(&z.sub(count)), count.clone()])
}
