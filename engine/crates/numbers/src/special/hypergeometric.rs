//! The hypergeometric functions.

use ferberite_core::eval::{Attributes, Builtin};
use ferberite_core::expr::Expr;
use ferberite_core::expr::Symbol;
use ferberite_core::formula::formula;
use ferberite_core::functions::value;
use ferberite_core::functions::{Cut, MathFunction};
use ferberite_kernel::flint::special;

use crate::sym;

/// A longer terminating series stays as it is.
const MAX_DEGREE: usize = 10_000;

/// It takes lists of parameters, so it is not `Listable` as the other functions are.
pub static BUILTINS: &[Builtin] = &[Builtin::new("HypergeometricPFQ")
    .attributes(Attributes::NUMERIC_FUNCTION)
    .function(3, 3, value)];

pub static FUNCTIONS: &[MathFunction] = &[
    MathFunction {
        name: Symbol::named("Hypergeometric0F1"),
        parameters: &["b", "z"],
        rewrite: Some(|_, call| Ok(degenerate(&[], &call.args()[..1], &call.args()[1]))),
        values: &[
            ("Hypergeometric0F1[1/2, z]", "Cosh[2 Sqrt[z]]"),
            ("Hypergeometric0F1[3/2, z]", "Sinh[2 Sqrt[z]]/(2 Sqrt[z])"),
            (
                "Hypergeometric0F1[b, z] /; IntegerQ[b - 1/2] && Abs[b] < 20 && !NumericQ[z]",
                "Expand[Gamma[b] t^(1 - b) BesselI[b - 1, 2 t]] /. t -> Sqrt[z]",
            ),
        ],
        partials: &[("z", "Hypergeometric0F1[b + 1, z]/b")],
        ball: Some(special::hypergeometric_0f1),
        expansions: &[
            ("z -> 0", "PowerSeries[z, 1/(k! Pochhammer[b, k])]"),
            (
                "z -> Infinity",
                "Gamma[b] z^((1 - b)/2) BesselI[b - 1, 2 Sqrt[z]]",
            ),
            (
                "z -> -Infinity",
                "Gamma[b] (-z)^((1 - b)/2) BesselJ[b - 1, 2 Sqrt[-z]]",
            ),
        ],
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("Hypergeometric1F1"),
        parameters: &["a", "b", "z"],
        rewrite: Some(|_, call| {
            Ok(degenerate(
                &call.args()[..1],
                &call.args()[1..2],
                &call.args()[2],
            ))
        }),
        values: &[
            ("Hypergeometric1F1[a, a, z]", "E^z"),
            (
                "Hypergeometric1F1[a, b, z] /; IntegerQ[a - b] && 0 < a - b <= 100",
                "E^z (Together[Hypergeometric1F1[b - a, b, -t]] /. t -> z)",
            ),
            (
                "Hypergeometric1F1[1, b, z] /; IntegerQ[b] && b <= 20",
                "Expand[(b - 1)! (E^t - Sum[t^k/k!, {k, 0, b - 2}])]/t^(b - 1) /. t -> z",
            ),
            (
                "Hypergeometric1F1[1/2, 3/2, z]",
                "Sqrt[Pi] Erfi[Sqrt[z]]/(2 Sqrt[z])",
            ),
        ],
        partials: &[("z", "a Hypergeometric1F1[a + 1, b + 1, z]/b")],
        ball: Some(special::hypergeometric_1f1),
        expansions: &[
            (
                "z -> 0",
                "PowerSeries[z, Pochhammer[a, k]/(k! Pochhammer[b, k])]",
            ),
            (
                "z -> Infinity",
                "Gamma[b]/Gamma[a] E^z z^(a - b) PowerSeries[1/z, Pochhammer[b - a, k] \
                 Pochhammer[1 - a, k]/k!]",
            ),
            (
                "z -> -Infinity",
                "Gamma[b]/Gamma[b - a] (-z)^-a PowerSeries[-1/z, Pochhammer[a, k] Pochhammer[a \
                 - b + 1, k]/k!]",
            ),
        ],
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("Hypergeometric2F1"),
        parameters: &["a", "b", "c", "z"],
        rewrite: Some(|_, call| {
            Ok(degenerate(
                &call.args()[..2],
                &call.args()[2..3],
                &call.args()[3],
            ))
        }),
        values: &[
            (
                "Hypergeometric2F1[a, b, c, z] /; !OrderedQ[{a, b}]",
                "Hypergeometric2F1[b, a, c, z]",
            ),
            (
                "Hypergeometric2F1[a, b, c, 1] /; Positive[Re[c - a - b]]",
                "Gamma[c] Gamma[c - a - b]/(Gamma[c - a] Gamma[c - b])",
            ),
            (
                "Hypergeometric2F1[a, b, c, 1] /; c - a - b === 0 || Negative[Re[c - a - b]]",
                "ComplexInfinity",
            ),
            (
                "Hypergeometric2F1[a, b, c, z] /; AnyTrue[{a - c, b - c}, IntegerQ[#] && 0 <= # \
                 <= 100 &]",
                "(1 - z)^(c - a - b) Hypergeometric2F1[c - a, c - b, c, z]",
            ),
            ("Hypergeometric2F1[1, 1, 2, z]", "-Log[1 - z]/z"),
            (
                "Hypergeometric2F1[1, b, c, z] /; IntegerQ[b] && IntegerQ[c] && b < c <= 20",
                "With[{m = c - b - 1}, (c - 1)!/((b - 1)! m!) Factor[-Sum[(-1)^j Binomial[m, j] \
                 (Log[1 - t] + Sum[t^k/k, {k, b + j - 1}])/t^(b + j), {j, 0, m}]] /. t -> z]",
            ),
            ("Hypergeometric2F1[1/2, 1/2, 1, z]", "2 EllipticK[z]/Pi"),
            ("Hypergeometric2F1[-1/2, 1/2, 1, z]", "2 EllipticE[z]/Pi"),
            (
                "Hypergeometric2F1[1/2, 1/2, 3/2, z]",
                "ArcSin[Sqrt[z]]/Sqrt[z]",
            ),
            (
                "Hypergeometric2F1[1/2, 1, 3/2, z]",
                "ArcTanh[Sqrt[z]]/Sqrt[z]",
            ),
        ],
        partials: &[("z", "a b Hypergeometric2F1[a + 1, b + 1, c + 1, z]/c")],
        ball: Some(special::hypergeometric_2f1),
        expansions: &[
            (
                "z -> 0",
                "PowerSeries[z, Pochhammer[a, k] Pochhammer[b, k]/(k! Pochhammer[c, k])]",
            ),
            (
                "z -> 1 /; IntegerQ[c - a - b] && c - a - b < 0",
                "(1 - z)^(c - a - b) Hypergeometric2F1[c - a, c - b, c, z]",
            ),
            (
                "z -> 1 /; IntegerQ[c - a - b]",
                "With[{m = c - a - b}, Gamma[c]/(Gamma[a + m] Gamma[b + m]) Sum[Pochhammer[a, \
                 j] Pochhammer[b, j] (m - j - 1)!/j! (z - 1)^j, {j, 0, m - 1}] - Gamma[c] (z - \
                 1)^m/(Gamma[a] Gamma[b]) (Log[1 - z] PowerSeries[1 - z, Pochhammer[a + m, k] \
                 Pochhammer[b + m, k]/(k! (k + m)!)] + PowerSeries[1 - z, Pochhammer[a + m, k] \
                 Pochhammer[b + m, k]/(k! (k + m)!) (PolyGamma[a + k + m] + PolyGamma[b + k + \
                 m] - PolyGamma[k + 1] - PolyGamma[k + m + 1])])]",
            ),
            (
                "z -> 1",
                "With[{m = c - a - b}, Gamma[c] Gamma[m]/(Gamma[c - a] Gamma[c - b]) \
                 Hypergeometric2F1[a, b, 1 - m, 1 - z] + Gamma[c] Gamma[-m]/(Gamma[a] Gamma[b]) \
                 (1 - z)^m Hypergeometric2F1[c - a, c - b, 1 + m, 1 - z]]",
            ),
            (
                "z -> DirectedInfinity[d] /; d =!= 1",
                "(1 - z)^-a Hypergeometric2F1[a, c - b, c, z/(z - 1)]",
            ),
        ],
        cut: Cut::BEYOND_ONE,
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("HypergeometricPFQ"),
        parameters: &["a", "b", "z"],
        rewrite: Some(|_, call| Ok(reduced(call))),
        values: &[
            ("HypergeometricPFQ[{}, {}, z]", "E^z"),
            ("HypergeometricPFQ[{a}, {}, z]", "(1 - z)^-a"),
            (
                "HypergeometricPFQ[{}, {b}, z] /; NumberQ[b] && Negative[z]",
                "Gamma[b] (-z)^((1 - b)/2) BesselJ[b - 1, 2 Sqrt[-z]]",
            ),
            (
                "HypergeometricPFQ[{}, {b}, z] /; NumberQ[b] && (IntegerQ[b] || NumericQ[z])",
                "Gamma[b] z^((1 - b)/2) BesselI[b - 1, 2 Sqrt[z]]",
            ),
            ("HypergeometricPFQ[{}, {b}, z]", "Hypergeometric0F1[b, z]"),
            (
                "HypergeometricPFQ[{a}, {b}, z]",
                "Hypergeometric1F1[a, b, z]",
            ),
            (
                "HypergeometricPFQ[{a, b}, {c}, z]",
                "Hypergeometric2F1[a, b, c, z]",
            ),
            (
                "HypergeometricPFQ[a, b, z] /; MatchQ[{a, b}, {{1 ..}, {2 ..}}] && Length[a] == \
                 Length[b] + 1",
                "PolyLog[Length[b], z]/z",
            ),
        ],
        partials: &[(
            "z",
            "(Times @@ a)/(Times @@ b) HypergeometricPFQ[a + 1, b + 1, z]",
        )],
        expansions: &[
            (
                "z -> 0",
                "PowerSeries[z, (Times @@ Pochhammer[a, k])/(k! (Times @@ Pochhammer[b, k]))]",
            ),
            (
                "z -> p /; Length[a] > Length[b] && NonNegative[p - Boole[Length[a] == \
                 Length[b] + 1]]",
                "None",
            ),
        ],
        ..MathFunction::BLANK
    },
];

/// The value where the series is trivial, terminates or has a zero denominator.
fn degenerate(upper: &[Expr], lower: &[Expr], z: &Expr) -> Option<Expr> {
    if z.is_zero() {
        return Some(Expr::ONE);
    }
    let last_term = |parameters: &[Expr]| {
        parameters
            .iter()
            .filter_map(|parameter| usize::try_from(parameter.as_i64()?.checked_neg()?).ok())
            .min()
    };
    let (degree, last_finite) = (last_term(upper), last_term(lower));
    if last_finite.is_some_and(|last| degree.is_none_or(|degree| last < degree)) {
        return Some(Expr::complex_infinity());
    }
    let degree = degree.filter(|&degree| degree <= MAX_DEGREE)?;
    let (upper, lower) = (Expr::list(upper.to_vec()), Expr::list(lower.to_vec()));
    Some(formula!(
        "1 + Sum[(Times @@ Pochhammer[upper, k]) z^k/(k! (Times @@ Pochhammer[lower, k])), {k, degree}]",
        upper,
        lower,
        z,
        degree
    ))
}

/// Threads over the argument, sorts the parameters and cancels those that are both upper and lower.
fn reduced(call: &Expr) -> Option<Expr> {
    let [upper_list, lower_list, z] = call.args() else {
        return None;
    };
    let (upper, lower) = (upper_list.as_list()?, lower_list.as_list()?);
    if z.has_head(sym::List) {
        return Some(
            z.map_args(|z| call.with_args([upper_list.clone(), lower_list.clone(), z.clone()])),
        );
    }
    degenerate(upper, lower, z).or_else(|| {
        let (mut upper, mut lower) = (upper.to_vec(), lower.to_vec());
        upper.retain(|parameter| {
            lower
                .iter()
                .position(|other| other == parameter)
                .map(|index| lower.remove(index))
                .is_none()
        });
        upper.sort();
        lower.sort();
        Some(call.with_args([Expr::list(upper), Expr::list(lower), z.clone()]))
            .filter(|reduced| reduced != call)
    })
}
