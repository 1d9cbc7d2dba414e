//! The gamma function, its logarithm and its logarithmic derivatives.

use ferberite_core::expr::Symbol;
use ferberite_core::functions::{Cut, MathFunction};
use ferberite_kernel::flint::special;

/// Stirling's series for `LogGamma[z]`, less its constant.
macro_rules! stirling {
    () => {
        "(z - 1/2) Log[z] - z + PowerSeries[1/z^2, BernoulliB[2 k + 2]/((2 k + 2) (2 k + 1))]/z"
    };
}

/// `PolyGamma[order, p]`, in zeta values where there are any.
macro_rules! polygamma_at_point {
    ($order:literal) => {
        concat!(
            "With[{m = ",
            $order,
            "}, If[m > 0 && IntegerQ[2 p], (-1)^(m + 1) m! HurwitzZeta[m + 1, p], PolyGamma[m, p]]]"
        )
    };
}

pub static FUNCTIONS: &[MathFunction] = &[
    MathFunction {
        name: Symbol::named("Gamma"),
        values: &[
            (
                "Gamma[z] /; IntegerQ[z]",
                "If[z > 0, (z - 1)!, ComplexInfinity]",
            ),
            (
                "Gamma[z] /; IntegerQ[z - 1/2]",
                "Sqrt[Pi] Pochhammer[1/2, z - 1/2]",
            ),
            ("Gamma[Infinity]", "Infinity"),
            ("Gamma[DirectedInfinity[d]] /; d^2 === -1", "0"),
            ("Gamma[z] /; Head[z] === DirectedInfinity", "Indeterminate"),
        ],
        partials: &[("z", "Gamma[z] PolyGamma[0, z]")],
        ball: Some(special::gamma),
        expansions: &[
            ("z -> -Infinity", "Pi/(Sin[Pi z] Gamma[1 - z])"),
            (
                "z -> DirectedInfinity[d]",
                concat!("Sqrt[2 Pi] E^(", stirling!(), ")"),
            ),
            (
                "z -> p /; IntegerQ[p] && p <= 0",
                "Gamma[z - p + 1]/Product[z + j, {j, 0, -p}]",
            ),
            (
                "z -> p",
                concat!(
                    "Gamma[p] E^((z - p) PowerSeries[z - p, ",
                    polygamma_at_point!("k"),
                    "/(k + 1)!])"
                ),
            ),
        ],
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("Gamma"),
        parameters: &["a", "z"],
        values: &[
            ("Gamma[a, Infinity]", "0"),
            ("Gamma[a, 0] /; Positive[Re[a]]", "Gamma[a]"),
            ("Gamma[0, 0]", "Infinity"),
            ("Gamma[a, 0] /; Negative[Re[a]]", "ComplexInfinity"),
            ("Gamma[1, z]", "E^-z"),
            (
                "Gamma[a, z] /; IntegerQ[a] && 0 < a <= 1000 && NumericQ[z]",
                "E^-z Sum[(a - 1)!/k! z^k, {k, 0, a - 1}]",
            ),
        ],
        partials: &[("z", "-z^(a - 1) E^-z")],
        ball: Some(special::upper_gamma),
        expansions: &[
            (
                "z -> 0 /; IntegerQ[a] && a <= 0",
                "(-1)^a/(-a)! (PolyGamma[1 - a] - Log[z]) - z^a PowerSeries[z, If[k == -a, 0, \
                 (-1)^k/(k! (k + a))]]",
            ),
            (
                "z -> 0",
                "Gamma[a] - z^a PowerSeries[z, (-1)^k/(k! (k + a))]",
            ),
            (
                "z -> DirectedInfinity[d]",
                "z^(a - 1) E^-z PowerSeries[-1/z, Pochhammer[1 - a, k]]",
            ),
        ],
        cut: Cut::NEGATIVE_AXIS,
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("Gamma"),
        parameters: &["a", "y", "z"],
        values: &[
            ("Gamma[a, z, z]", "0"),
            ("Gamma[a, y, Infinity]", "Gamma[a, y]"),
            (
                "Gamma[a, y, z] /; FreeQ[{Gamma[a, y], Gamma[a, z]}, Gamma]",
                "Gamma[a, y] - Gamma[a, z]",
            ),
        ],
        partials: &[("y", "-y^(a - 1) E^-y"), ("z", "z^(a - 1) E^-z")],
        ball: Some(|arguments| {
            special::upper_gamma(&arguments[..2]).sub(&special::upper_gamma(&[
                arguments[0].clone(),
                arguments[2].clone(),
            ]))
        }),
        equivalent: Some("Gamma[a, y] - Gamma[a, z]"),
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("LogGamma"),
        values: &[
            ("LogGamma[z] /; IntegerQ[z] && z <= 0", "Infinity"),
            (
                "LogGamma[z] /; IntegerQ[2 z] && Abs[z] <= 10^4",
                "Log[Abs[Gamma[z]]] + I Pi Min[0, Floor[z]]",
            ),
            ("LogGamma[Infinity]", "Infinity"),
            ("LogGamma[-Infinity]", "Indeterminate"),
            (
                "LogGamma[z] /; Head[z] === DirectedInfinity",
                "ComplexInfinity",
            ),
        ],
        partials: &[("z", "PolyGamma[0, z]")],
        ball: Some(special::log_gamma),
        expansions: &[
            ("z -> -Infinity", "None"),
            (
                "z -> DirectedInfinity[d]",
                concat!("Log[2 Pi]/2 + ", stirling!()),
            ),
            (
                "z -> p /; NonPositive[p]",
                "LogGamma[z + 1 - Floor[p]] - Sum[Log[z + j], {j, 0, -Floor[p]}]",
            ),
            (
                "z -> p",
                concat!(
                    "LogGamma[p] + (z - p) PowerSeries[z - p, ",
                    polygamma_at_point!("k"),
                    "/(k + 1)!]"
                ),
            ),
        ],
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("PolyGamma"),
        values: &[("PolyGamma[z]", "PolyGamma[0, z]")],
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("PolyGamma"),
        parameters: &["n", "z"],
        values: &[
            ("PolyGamma[-1, z]", "LogGamma[z]"),
            (
                "PolyGamma[n, z] /; IntegerQ[n] && IntegerQ[z] && z <= 0 <= n",
                "ComplexInfinity",
            ),
            (
                "PolyGamma[n, Infinity] /; IntegerQ[n] && n >= 0",
                "If[n == 0, Infinity, 0]",
            ),
            (
                "PolyGamma[0, z] /; IntegerQ[z] && z <= 10^5",
                "HarmonicNumber[z - 1] - EulerGamma",
            ),
            (
                "PolyGamma[0, z] /; IntegerQ[z - 1/2] && Abs[z] <= 10^5",
                "With[{m = Abs[z - 1/2]}, 2 HarmonicNumber[2 m] - HarmonicNumber[m] - \
                 EulerGamma - Log[4]]",
            ),
            (
                "PolyGamma[n, z] /; OddQ[n] && n > 0 && IntegerQ[2 z] && Abs[z] <= 10^4",
                "n! HurwitzZeta[n + 1, z]",
            ),
        ],
        partials: &[("z", "PolyGamma[n + 1, z]")],
        ball: Some(special::polygamma),
        expansions: &[
            ("z -> -Infinity", "None"),
            (
                "z -> DirectedInfinity[d] /; n === 0",
                "Log[z] - 1/(2 z) - PowerSeries[1/z^2, BernoulliB[2 k + 2]/(2 k + 2)]/z^2",
            ),
            (
                "z -> DirectedInfinity[d] /; IntegerQ[n] && n > 0",
                "(-1)^(n + 1) n! HurwitzZeta[n + 1, z]",
            ),
            (
                "z -> p /; IntegerQ[n] && IntegerQ[p] && p <= 0 <= n",
                "PolyGamma[n, z - p + 1] - (-1)^n n! Sum[(z + j)^(-n - 1), {j, 0, -p}]",
            ),
            (
                "z -> p /; IntegerQ[n] && n >= 0",
                concat!("PowerSeries[z - p, ", polygamma_at_point!("n + k"), "/k!]"),
            ),
            ("z -> p /; NonPositive[p]", "None"),
        ],
        ..MathFunction::BLANK
    },
];
