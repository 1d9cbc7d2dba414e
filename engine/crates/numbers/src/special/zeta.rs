//! The zeta functions, the Stieltjes constants and the polylogarithm.

use std::cmp::Ordering;

use ferberite_core::expr::Symbol;
use ferberite_core::functions::{Cut, MathFunction};
use ferberite_kernel::flint::ball::Ball;
use ferberite_kernel::flint::special;

pub static FUNCTIONS: &[MathFunction] = &[
    MathFunction {
        name: Symbol::named("Zeta"),
        parameters: &["s"],
        values: &[
            ("Zeta[1]", "ComplexInfinity"),
            ("Zeta[0]", "-1/2"),
            ("Zeta[ZetaZero[k]]", "0"),
            ("Zeta[Infinity]", "1"),
            (
                "Zeta[s] /; IntegerQ[s] && s < 0",
                "-BernoulliB[1 - s]/(1 - s)",
            ),
            (
                "Zeta[s] /; EvenQ[s]",
                "Abs[BernoulliB[s]] 2^(s - 1) Pi^s/s!",
            ),
            ("Zeta'[0]", "-Log[2 Pi]/2"),
            (
                "Zeta'[s] /; EvenQ[s] && s < 0",
                "(-1)^(s/2) (-s)! Zeta[1 - s] (2 Pi)^s/2",
            ),
        ],
        ball: Some(special::zeta),
        expansions: &[(
            "s -> 1",
            "1/(s - 1) + PowerSeries[1 - s, StieltjesGamma[k]/k!]",
        )],
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("Zeta"),
        parameters: &["s", "a"],
        values: &[
            ("Zeta[1, a]", "ComplexInfinity"),
            ("Zeta[s, 0]", "Zeta[s]"),
            ("Zeta[0, a]", "1/2 - a"),
            (
                "Zeta[s, a] /; IntegerQ[2 a] && -10^4 <= a < 0",
                "Sum[(-a - k)^-s, {k, 0, -Floor[a] - 1}] + Zeta[s, a - Floor[a]]",
            ),
            (
                "Zeta[s, a] /; Positive[a] && FreeQ[HurwitzZeta[s, a], HurwitzZeta]",
                "HurwitzZeta[s, a]",
            ),
        ],
        partials: &[("a", "-s Zeta[s + 1, a]")],
        ball: Some(|arguments| two_sided_zeta(&arguments[0], &arguments[1])),
        expansions: &[
            ("a -> p /; NonPositive[Re[p]]", "None"),
            ("a -> Infinity", "HurwitzZeta[s, a]"),
            ("s -> 1", "HurwitzZeta[s, a]"),
        ],
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("HurwitzZeta"),
        parameters: &["s", "a"],
        values: &[
            ("HurwitzZeta[1, a]", "ComplexInfinity"),
            ("HurwitzZeta[s, 1]", "Zeta[s]"),
            ("HurwitzZeta[s, 1/2]", "(2^s - 1) Zeta[s]"),
            (
                "HurwitzZeta[s, a] /; IntegerQ[s] && -1000 <= s <= 0",
                "Sum[Binomial[1 - s, k] BernoulliB[1 - s - k] t^k/(s - 1), {k, 0, 1 - s}] /. t \
                 -> a",
            ),
            (
                "HurwitzZeta[s, a] /; IntegerQ[a] && a <= 0 && Positive[Re[s]]",
                "ComplexInfinity",
            ),
            (
                "HurwitzZeta[s, a] /; IntegerQ[s] && IntegerQ[2 a] && Abs[a] <= 10^4",
                "With[{b = a - Ceiling[a] + 1}, HurwitzZeta[s, b] - Sum[(b + k)^-s, {k, 0, a - \
                 b - 1}] + Sum[(a + k)^-s, {k, 0, b - a - 1}]]",
            ),
        ],
        partials: &[("a", "-s HurwitzZeta[s + 1, a]")],
        ball: Some(special::hurwitz_zeta),
        expansions: &[
            (
                "s -> 1",
                "1/(s - 1) + PowerSeries[1 - s, StieltjesGamma[k, a]/k!]",
            ),
            ("a -> -Infinity", "None"),
            (
                "a -> DirectedInfinity[d]",
                "a^(1 - s)/(s - 1) PowerSeries[-1/a, BernoulliB[k] Pochhammer[s - 1, k]/k!]",
            ),
            (
                "a -> p /; NonPositive[p]",
                "HurwitzZeta[s, a + 1 - Floor[p]] + Sum[(a + j)^-s, {j, 0, -Floor[p]}]",
            ),
        ],
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("StieltjesGamma"),
        parameters: &["n"],
        values: &[("StieltjesGamma[0]", "EulerGamma")],
        ball: Some(|n| special::stieltjes_gamma(&n[0], &Ball::from_i64(1, n[0].bits()))),
        expansions: &[("n -> p", "None")],
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("StieltjesGamma"),
        parameters: &["n", "a"],
        values: &[
            ("StieltjesGamma[n, 1]", "StieltjesGamma[n]"),
            ("StieltjesGamma[0, a]", "-PolyGamma[0, a]"),
        ],
        ball: Some(|arguments| special::stieltjes_gamma(&arguments[0], &arguments[1])),
        expansions: &[("n -> p", "None")],
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("PolyLog"),
        parameters: &["n", "z"],
        values: &[
            ("PolyLog[n, 0]", "0"),
            ("PolyLog[1, z]", "-Log[1 - z]"),
            ("PolyLog[n, 1] /; NonPositive[Re[n] - 1]", "ComplexInfinity"),
            ("PolyLog[n, 1]", "Zeta[n]"),
            ("PolyLog[0, z]", "z/(1 - z)"),
            (
                "PolyLog[n, z] /; IntegerQ[n] && -1000 <= n < 0",
                "Nest[Expand[t ((1 - t) D[#, t] + (Exponent[#, t] + 1) #)] &, t, -n - 1]/(1 - \
                 t)^(1 - n) /. t -> z",
            ),
            ("PolyLog[n, -1]", "-(1 - 2^(1 - n)) Zeta[n]"),
            ("PolyLog[2, 1/2]", "Pi^2/12 - Log[2]^2/2"),
            (
                "PolyLog[3, 1/2]",
                "Log[2]^3/6 - Pi^2 Log[2]/12 + 7 Zeta[3]/8",
            ),
            ("PolyLog[2, 2]", "Pi^2/4 - I Pi Log[2]"),
            ("PolyLog[2, z] /; z^2 === -1", "z Catalan - Pi^2/48"),
        ],
        partials: &[("z", "PolyLog[n - 1, z]/z")],
        ball: Some(special::polylog),
        expansions: &[
            ("z -> 0", "z PowerSeries[z, (k + 1)^-n]"),
            (
                "z -> 1 /; IntegerQ[n]",
                "Log[z]^(n - 1)/(n - 1)! (HarmonicNumber[n - 1] - Log[-Log[z]]) + \
                 PowerSeries[Log[z], If[k == n - 1, 0, Zeta[n - k]/k!]]",
            ),
            (
                "z -> 1",
                "Gamma[1 - n] (-Log[z])^(n - 1) + PowerSeries[Log[z], Zeta[n - k]/k!]",
            ),
            (
                "z -> DirectedInfinity[d] /; IntegerQ[n]",
                "2 Sum[PolyLog[2 j, -1] Log[-z]^(n - 2 j)/(n - 2 j)!, {j, 0, n/2}] - (-1)^n \
                 PolyLog[n, 1/z]",
            ),
        ],
        cut: Cut::BEYOND_ONE,
        ..MathFunction::BLANK
    },
];

/// `Zeta[s, a]`, which takes the terms left of the imaginary axis with their sign reversed.
fn two_sided_zeta(s: &Ball, a: &Ball) -> Ball {
    let hurwitz = |a: Ball| special::hurwitz_zeta(&[s.clone(), a]);
    if a.re_sign() == Some(Ordering::Greater) {
        return hurwitz(a.clone());
    }
    let one = Ball::from_i64(1, a.bits());
    let shifted = a.sub(&a.re().floor());
    if shifted.re_sign() != Some(Ordering::Greater) {
        return Ball::indeterminate(a.bits());
    }
    let left_terms = hurwitz(one.sub(&shifted)).sub(&hurwitz(one.sub(a)));
    hurwitz(shifted).add(&left_terms)
}
