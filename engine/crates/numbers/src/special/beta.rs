//! The complete and incomplete beta functions.

use ferberite_core::expr::Symbol;
use ferberite_core::functions::MathFunction;
use ferberite_kernel::flint::ball::Ball;
use ferberite_kernel::flint::special;

pub static FUNCTIONS: &[MathFunction] = &[
    MathFunction {
        name: Symbol::named("Beta"),
        parameters: &["a", "b"],
        values: &[
            ("Beta[a, 1]", "If[a === 0, ComplexInfinity, 1/a]"),
            ("Beta[1, b]", "Beta[b, 1]"),
            (
                "Beta[a, b] /; IntegerQ[b] && 0 < b <= 10^5 && NumberQ[a]",
                "If[IntegerQ[a] && -b < a <= 0, ComplexInfinity, (b - 1)!/Pochhammer[a, b]]",
            ),
            (
                "Beta[a, b] /; IntegerQ[a] && 0 < a <= 10^5 && NumberQ[b]",
                "Beta[b, a]",
            ),
            (
                "Beta[a, b] /; IntegerQ[a] && a <= 0 || IntegerQ[b] && b <= 0",
                "ComplexInfinity",
            ),
            (
                "Beta[a, b] /; IntegerQ[a - 1/2] && IntegerQ[b - 1/2]",
                "Gamma[a] Gamma[b]/Gamma[a + b]",
            ),
        ],
        partials: &[
            ("a", "Beta[a, b] (PolyGamma[0, a] - PolyGamma[0, a + b])"),
            ("b", "Beta[a, b] (PolyGamma[0, b] - PolyGamma[0, a + b])"),
        ],
        ball: Some(complete),
        equivalent: Some("Gamma[a] Gamma[b]/Gamma[a + b]"),
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("Beta"),
        parameters: &["z", "a", "b"],
        values: &[
            ("Beta[0, a, b] /; Positive[Re[a]]", "0"),
            ("Beta[1, a, b] /; Positive[Re[b]]", "Beta[a, b]"),
            (
                "Beta[z, a, b] /; IntegerQ[a] && a <= 0 && !IntegerQ[b]",
                "ComplexInfinity",
            ),
            ("Beta[z, a, 1]", "z^a/a"),
            ("Beta[z, 1, 0]", "-Log[1 - z]"),
            ("Beta[z, 1, b]", "(1 - (1 - z)^b)/b"),
            (
                "Beta[z, a, b] /; IntegerQ[b] && 0 < b <= 1000 && Positive[a] && NumberQ[z]",
                "Sum[(-1)^k Binomial[b - 1, k] z^(a + k)/(a + k), {k, 0, b - 1}]",
            ),
        ],
        partials: &[("z", "z^(a - 1) (1 - z)^(b - 1)")],
        ball: Some(|arguments| incomplete(&arguments[0], &arguments[1..])),
        expansions: &[
            (
                "z -> 0",
                "z^a PowerSeries[z, Pochhammer[1 - b, k]/(k! (a + k))]",
            ),
            ("z -> 1", "z^a/a Hypergeometric2F1[a, 1 - b, a + 1, z]"),
            (
                "z -> p /; Negative[p] || Positive[p - 1]",
                "z^a/a Hypergeometric2F1[a, 1 - b, a + 1, z]",
            ),
        ],
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("Beta"),
        parameters: &["y", "z", "a", "b"],
        values: &[
            ("Beta[0, z, a, b] /; Positive[Re[a]]", "Beta[z, a, b]"),
            (
                "Beta[y, z, a, b] /; FreeQ[{Beta[y, a, b], Beta[z, a, b]}, Beta | \
                 DirectedInfinity]",
                "Beta[z, a, b] - Beta[y, a, b]",
            ),
        ],
        partials: &[
            ("y", "-y^(a - 1) (1 - y)^(b - 1)"),
            ("z", "z^(a - 1) (1 - z)^(b - 1)"),
        ],
        ball: Some(|arguments| {
            incomplete(&arguments[1], &arguments[2..])
                .sub(&incomplete(&arguments[0], &arguments[2..]))
        }),
        equivalent: Some("Beta[z, a, b] - Beta[y, a, b]"),
        ..MathFunction::BLANK
    },
];

fn complete(parameters: &[Ball]) -> Ball {
    let numerator = special::gamma(&parameters[..1]).mul(&special::gamma(&parameters[1..]));
    numerator.mul(&special::reciprocal_gamma(&[
        parameters[0].add(&parameters[1])
    ]))
}

fn incomplete(z: &Ball, parameters: &[Ball]) -> Ball {
    special::lower_beta(&[parameters, std::slice::from_ref(z)].concat())
}
