//! The classical orthogonal polynomials, and the functions they become at other degrees.

use ferberite_core::eval::{Session, Unwind};
use ferberite_core::expr::Expr;
use ferberite_core::expr::Symbol;
use ferberite_core::functions::MathFunction;
use ferberite_kernel::flint::ball::Ball;
use ferberite_kernel::flint::special;
use ferberite_kernel::guard;

pub static FUNCTIONS: &[MathFunction] = &[
    MathFunction {
        name: Symbol::named("LegendreP"),
        parameters: &["n", "z"],
        rewrite: Some(reserve_polynomial),
        values: &[
            ("LegendreP[n, 1]", "1"),
            (
                "LegendreP[n, z] /; IntegerQ[n] && n < 0",
                "LegendreP[-n - 1, z]",
            ),
            (
                "LegendreP[n, z] /; IntegerQ[n]",
                "With[{d = 2^IntegerExponent[n!, 2]}, Sum[(-1)^k Binomial[n, k] Binomial[2 n - \
                 2 k, n] d/2^n t^(n - 2 k), {k, 0, n/2}]/d /. t -> z]",
            ),
            (
                "LegendreP[n, 0]",
                "Sqrt[Pi]/(Gamma[(1 - n)/2] Gamma[1 + n/2])",
            ),
        ],
        partials: &[(
            "z",
            "(n + 1) (LegendreP[n + 1, z] - z LegendreP[n, z])/(z^2 - 1)",
        )],
        ball: Some(|arguments| special::legendre_p(&with_zero_order(arguments))),
        equivalent: Some("Hypergeometric2F1[-n, n + 1, 1, (1 - z)/2]"),
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("LegendreP"),
        parameters: &["n", "m", "z"],
        rewrite: Some(reserve_polynomial),
        values: &[
            ("LegendreP[n, 0, z]", "LegendreP[n, z]"),
            (
                "LegendreP[n, m, z] /; IntegerQ[n] && n < 0",
                "LegendreP[-n - 1, m, z]",
            ),
            (
                "LegendreP[n, m, z] /; IntegerQ[n] && IntegerQ[m] && m > n",
                "0",
            ),
            (
                "LegendreP[n, m, z] /; IntegerQ[n] && IntegerQ[m] && m > 0",
                "If[EvenQ[m], (-1)^(m/2), -1] If[EvenQ[m], t^2 - 1, 1 - t^2]^(m/2) \
                 FactorTerms[D[LegendreP[n, t], {t, m}]] /. t -> z",
            ),
            (
                "LegendreP[n, m, z] /; IntegerQ[n] && IntegerQ[m] && m >= -n",
                "(-1)^m (n + m)!/(n - m)! LegendreP[n, -m, z]",
            ),
        ],
        partials: &[(
            "z",
            "((n - m + 1) LegendreP[n + 1, m, z] - (n + 1) z LegendreP[n, m, z])/(z^2 - 1)",
        )],
        ball: Some(special::legendre_p),
        expansions: &[("z -> p /; NonNegative[p^2 - 1]", "None")],
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("ChebyshevT"),
        parameters: &["n", "z"],
        rewrite: Some(reserve_polynomial),
        values: &[
            ("ChebyshevT[0, z]", "1"),
            ("ChebyshevT[n, 1]", "1"),
            (
                "ChebyshevT[n, z] /; IntegerQ[n] && n < 0",
                "ChebyshevT[-n, z]",
            ),
            (
                "ChebyshevT[n, z] /; IntegerQ[n]",
                "Sum[(-1)^k n/(n - k) Binomial[n - k, k] 2^(n - 2 k - 1) t^(n - 2 k), {k, 0, \
                 n/2}] /. t -> z",
            ),
            (
                "ChebyshevT[n, z] /; IntegerQ[2 n] || NumericQ[z] && FreeQ[ArcCos[z], ArcCos]",
                "Cos[n ArcCos[z]]",
            ),
        ],
        partials: &[("z", "n ChebyshevU[n - 1, z]")],
        ball: Some(special::chebyshev_t),
        equivalent: Some("Cos[n ArcCos[z]]"),
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("ChebyshevU"),
        parameters: &["n", "z"],
        rewrite: Some(reserve_polynomial),
        values: &[
            ("ChebyshevU[n, 1]", "n + 1"),
            (
                "ChebyshevU[n, z] /; IntegerQ[n] && n < -1",
                "-ChebyshevU[-n - 2, z]",
            ),
            (
                "ChebyshevU[n, z] /; IntegerQ[n]",
                "Sum[(-1)^k Binomial[n - k, k] (2 t)^(n - 2 k), {k, 0, Floor[n/2]}] /. t -> z",
            ),
            ("ChebyshevU[n, -1] /; NumericQ[n]", "ComplexInfinity"),
            (
                "ChebyshevU[n, z] /; z =!= -1 && (IntegerQ[2 n] || NumericQ[z] && \
                 FreeQ[ArcCos[z], ArcCos])",
                "Sin[(n + 1) ArcCos[z]]/Sqrt[1 - z^2]",
            ),
        ],
        partials: &[(
            "z",
            "((n + 1) ChebyshevU[n - 1, z] - n z ChebyshevU[n, z])/(1 - z^2)",
        )],
        ball: Some(special::chebyshev_u),
        equivalent: Some("Sin[(n + 1) ArcCos[z]]/Sqrt[1 - z^2]"),
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("HermiteH"),
        parameters: &["n", "z"],
        rewrite: Some(reserve_polynomial),
        values: &[
            (
                "HermiteH[n, z] /; IntegerQ[n] && n >= 0",
                "Sum[(-1)^k Binomial[n, 2 k] Pochhammer[k + 1, k] (2 t)^(n - 2 k), {k, 0, n/2}] \
                 /. t -> z",
            ),
            ("HermiteH[n, 0]", "2^n Sqrt[Pi]/Gamma[(1 - n)/2]"),
        ],
        partials: &[("z", "2 n HermiteH[n - 1, z]")],
        ball: Some(special::hermite_h),
        expansions: &[(
            "z -> Infinity",
            "2^n z^n PowerSeries[-1/(4 z^2), Pochhammer[-n, 2 k]/k!]",
        )],
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("LaguerreL"),
        parameters: &["n", "z"],
        values: &[
            ("LaguerreL[n, 0]", "1"),
            ("LaguerreL[n, z] /; IntegerQ[n]", "LaguerreL[n, 0, z]"),
        ],
        partials: &[("z", "-LaguerreL[n - 1, 1, z]")],
        ball: Some(|arguments| special::laguerre_l(&with_zero_order(arguments))),
        equivalent: Some("Hypergeometric1F1[-n, 1, z]"),
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("LaguerreL"),
        parameters: &["n", "a", "z"],
        rewrite: Some(reserve_polynomial),
        values: &[
            (
                "LaguerreL[n, a, z] /; IntegerQ[n] && n >= 0",
                "With[{d = If[NumberQ[a], Denominator[a]^n, 1]}, Expand[Sum[(-1)^k d \
                 Binomial[n, k] Pochhammer[a + k + 1, n - k] t^k, {k, 0, n}]]/(d n!) /. t -> z]",
            ),
            (
                "LaguerreL[n, 0, z]",
                "If[IntegerQ[n], E^z LaguerreL[-n - 1, -z], LaguerreL[n, z]]",
            ),
        ],
        partials: &[("z", "-LaguerreL[n - 1, a + 1, z]")],
        ball: Some(special::laguerre_l),
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("GegenbauerC"),
        parameters: &["n", "z"],
        values: &[
            ("GegenbauerC[0, z]", "ComplexInfinity"),
            ("GegenbauerC[n, z]", "2 ChebyshevT[n, z]/n"),
        ],
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("GegenbauerC"),
        parameters: &["n", "m", "z"],
        rewrite: Some(reserve_polynomial),
        values: &[
            ("GegenbauerC[n, 1/2, z]", "LegendreP[n, z]"),
            ("GegenbauerC[n, 1, z]", "ChebyshevU[n, z]"),
            (
                "GegenbauerC[n, m, z] /; IntegerQ[n] && n >= 0",
                "Sum[(-1)^k Pochhammer[m, n - k]/(k! (n - 2 k)!) (2 t)^(n - 2 k), {k, 0, n/2}] \
                 /. t -> z",
            ),
        ],
        partials: &[("z", "2 m GegenbauerC[n - 1, m + 1, z]")],
        ball: Some(special::gegenbauer_c),
        expansions: &[("z -> p /; NonPositive[p + 1]", "None")],
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("JacobiP"),
        parameters: &["n", "a", "b", "z"],
        rewrite: Some(reserve_polynomial),
        values: &[
            ("JacobiP[n, 0, 0, z]", "LegendreP[n, z]"),
            ("JacobiP[1, a, b, z]", "(a - b + (a + b + 2) z)/2"),
            (
                "JacobiP[n, a, b, z] /; IntegerQ[n] && n >= 0",
                "Sum[Pochhammer[a + k + 1, n - k] Pochhammer[a + b + n + 1, k]/(k! (n - k)! \
                 2^k) t^k, {k, 0, n}] /. t -> z - 1",
            ),
        ],
        partials: &[("z", "(a + b + n + 1) JacobiP[n - 1, a + 1, b + 1, z]/2")],
        ball: Some(special::jacobi_p),
        expansions: &[("z -> p /; NonPositive[p + 1]", "None")],
        ..MathFunction::BLANK
    },
];

fn with_zero_order(arguments: &[Ball]) -> [Ball; 3] {
    [
        arguments[0].clone(),
        Ball::zero(arguments[0].bits()),
        arguments[1].clone(),
    ]
}

/// Stops at once if the coefficients, which take about `n^2` bytes, could not be stored.
fn reserve_polynomial(_: &mut Session, call: &Expr) -> Result<Option<Expr>, Unwind> {
    if let Some(degree) = call.args()[0].as_integer() {
        let degree = degree.to_f64();
        guard::reserve((degree * degree) as u64)?;
    }
    Ok(None)
}
