//! Quotients and products of gamma functions that have names of their own.

use ferberite_core::eval::{Eval, Session};
use ferberite_core::expr::{Expr, Symbol};
use ferberite_core::functions::{Cut, MathFunction};
use ferberite_kernel::flint::ball::Ball;
use ferberite_kernel::flint::special;
use ferberite_kernel::guard;
use rug::Integer;
use rug::ops::Pow;

pub static FUNCTIONS: &[MathFunction] = &[
    MathFunction {
        name: Symbol::named("GammaRegularized"),
        parameters: &["a", "z"],
        values: &[
            ("GammaRegularized[a, 0] /; Positive[Re[a]]", "1"),
            ("GammaRegularized[a, Infinity]", "0"),
            ("GammaRegularized[1, z]", "E^-z"),
            (
                "GammaRegularized[a, z] /; IntegerQ[a] && a <= 0 && TrueQ[z != 0]",
                "0",
            ),
            (
                "GammaRegularized[a, z] /; IntegerQ[a] && 0 < a <= 1000 && NumberQ[z]",
                "E^-z Sum[z^k/k!, {k, 0, a - 1}]",
            ),
        ],
        partials: &[("z", "-E^-z z^(a - 1)/Gamma[a]")],
        ball: Some(special::regularized_upper_gamma),
        equivalent: Some("Gamma[a, z]/Gamma[a]"),
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("GammaRegularized"),
        parameters: &["a", "y", "z"],
        values: &[(
            "GammaRegularized[a, y, z] /; FreeQ[{GammaRegularized[a, y], GammaRegularized[a, z]}, GammaRegularized]",
            "GammaRegularized[a, y] - GammaRegularized[a, z]",
        )],
        partials: &[
            ("y", "-E^-y y^(a - 1)/Gamma[a]"),
            ("z", "E^-z z^(a - 1)/Gamma[a]"),
        ],
        equivalent: Some("GammaRegularized[a, y] - GammaRegularized[a, z]"),
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("BetaRegularized"),
        parameters: &["z", "a", "b"],
        values: &[
            ("BetaRegularized[0, a, b] /; Positive[Re[a]]", "0"),
            ("BetaRegularized[1, a, b] /; Positive[Re[b]]", "1"),
            ("BetaRegularized[z, a, 1]", "z^a"),
            ("BetaRegularized[z, 1, b]", "1 - (1 - z)^b"),
            (
                "BetaRegularized[z, a, b] /; IntegerQ[b] && b > 0 && Positive[a] && FreeQ[Beta[z, a, b], Beta]",
                "Beta[z, a, b]/Beta[a, b]",
            ),
        ],
        partials: &[("z", "z^(a - 1) (1 - z)^(b - 1)/Beta[a, b]")],
        equivalent: Some("Beta[z, a, b]/Beta[a, b]"),
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("BetaRegularized"),
        parameters: &["y", "z", "a", "b"],
        values: &[(
            "BetaRegularized[y, z, a, b] /; FreeQ[{BetaRegularized[y, a, b], BetaRegularized[z, a, b]}, BetaRegularized]",
            "BetaRegularized[z, a, b] - BetaRegularized[y, a, b]",
        )],
        partials: &[
            ("y", "-y^(a - 1) (1 - y)^(b - 1)/Beta[a, b]"),
            ("z", "z^(a - 1) (1 - z)^(b - 1)/Beta[a, b]"),
        ],
        equivalent: Some("BetaRegularized[z, a, b] - BetaRegularized[y, a, b]"),
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("BarnesG"),
        values: &[
            ("BarnesG[z] /; IntegerQ[z] && z <= 0", "0"),
            (
                "BarnesG[z] /; IntegerQ[z]",
                "(z - 1)!^(z - 1)/Hyperfactorial[z - 1]",
            ),
            ("BarnesG[1/2]", "2^(1/24) E^(1/8)/(Glaisher^(3/2) Pi^(1/4))"),
        ],
        rewrite: Some(|_, call| Ok(call.args()[0].is_one().then_some(Expr::ONE))),
        partials: &[(
            "z",
            "BarnesG[z] ((z - 1) PolyGamma[0, z] - z + (1 + Log[2 Pi])/2)",
        )],
        ball: Some(special::barnes_g),
        expansions: &[("z -> p /; IntegerQ[p] && p <= 0", "BarnesG[z + 1]/Gamma[z]")],
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("Hyperfactorial"),
        rewrite: Some(hyperfactorial),
        partials: &[(
            "z",
            "Hyperfactorial[z] (LogGamma[z + 1] + z + (1 - Log[2 Pi])/2)",
        )],
        ball: Some(|z| {
            let next = [z[0].add(&Ball::from_i64(1, z[0].bits()))];
            match z[0].mul(&special::log_gamma(&next)).exp() {
                power if power.is_finite() => power.div(&special::barnes_g(&next)),
                at_pole => at_pole,
            }
        }),
        expansions: &[("z -> p /; IntegerQ[p] && p < 0", "None")],
        cut: Some(Cut {
            condition: "Negative[z + 1]",
            continuous_side: std::cmp::Ordering::Greater,
        }),
        ..MathFunction::BLANK
    },
];

/// Below zero the recurrence runs backwards, which gives the product of `(-k)^k`.
fn hyperfactorial(_: &mut Session, call: &Expr) -> Eval<Option<Expr>> {
    let Some(n) = call.args()[0].as_i64() else {
        return Ok(None);
    };
    let (sign, count) = if n < 0 { (-1, !n) } else { (1, n) };
    let size = count.unsigned_abs();
    guard::check_bits(
        size.saturating_mul(size)
            .saturating_mul(size.max(2).ilog2().into())
            / 2,
    )?;
    let mut product = Integer::from(1);
    for k in 1..=count {
        guard::poll()?;
        product *= Integer::from(sign * k).pow(k as u32);
    }
    Ok(Some(product.into()))
}
