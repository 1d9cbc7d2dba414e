//! Theta functions, Jacobi's elliptic functions, and the elliptic integral of the third kind.

use ferberite_core::expr::Symbol;
use ferberite_core::functions::{Cut, MathFunction, Parity, Rules};
use ferberite_kernel::flint::ball::Ball;
use ferberite_kernel::flint::ball_arithmetic::Constant;
use ferberite_kernel::flint::{higher, special};

/// The poles lie off the real axis, at combinations of the quarter periods.
const NEAR_POLES: Rules = &[(
    "z -> p /; p =!= 0 && (!FreeQ[p, EllipticK] || NumericQ[p] && !TrueQ[Im[p] == 0 && Im[m] == 0])",
    "None",
)];

pub static FUNCTIONS: &[MathFunction] = &[
    MathFunction {
        name: Symbol::named("EllipticTheta"),
        parameters: &["a", "q"],
        values: &[("EllipticTheta[a, q]", "EllipticTheta[a, 0, q]")],
        equivalent: Some("EllipticTheta[a, 0, q]"),
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("EllipticTheta"),
        parameters: &["a", "z", "q"],
        values: &[
            ("EllipticTheta[1, 0, q]", "0"),
            (
                "EllipticTheta[a, z, 0] /; IntegerQ[a] && 1 <= a <= 4",
                "Boole[a > 2]",
            ),
        ],
        ball: Some(theta),
        expansions: &[
            (
                "q -> p /; p === 0 && (a === 3 || a === 4)",
                "PowerSeries[q, If[IntegerQ[Sqrt[k]], If[k == 0, 1, 2] (-1)^((a - 3) k) Cos[2 Sqrt[k] z], 0]]",
            ),
            (
                "q -> p /; p === 0 && (a === 1 || a === 2)",
                "2 q^(1/4) PowerSeries[q, If[IntegerQ[Sqrt[4 k + 1]], \
                 If[a == 2, Cos[Sqrt[4 k + 1] z], Sin[Sqrt[4 k + 1] Pi/2] Sin[Sqrt[4 k + 1] z]], 0]]",
            ),
            (
                "q -> p /; NumericQ[p] && !TrueQ[Positive[p] && Positive[1 - p]]",
                "None",
            ),
        ],
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("DedekindEta"),
        values: &[("DedekindEta[I]", "Gamma[1/4]/(2 Pi^(3/4))")],
        ball: Some(special::dedekind_eta),
        expansions: &[("z -> p /; NonPositive[Im[p]]", "None")],
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("JacobiSN"),
        parameters: &["z", "m"],
        values: &[
            ("JacobiSN[0, m]", "0"),
            ("JacobiSN[z, 0]", "Sin[z]"),
            ("JacobiSN[z, 1]", "Tanh[z]"),
            ("JacobiSN[EllipticK[m], m]", "1"),
        ],
        parity: Some(Parity::Odd),
        partials: &[("z", "JacobiCN[z, m] JacobiDN[z, m]")],
        ball: Some(|arguments| jacobi(&arguments[0], &arguments[1])[0].clone()),
        expansions: NEAR_POLES,
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("JacobiCN"),
        parameters: &["z", "m"],
        values: &[
            ("JacobiCN[0, m]", "1"),
            ("JacobiCN[z, 0]", "Cos[z]"),
            ("JacobiCN[z, 1]", "Sech[z]"),
            ("JacobiCN[EllipticK[m], m]", "0"),
        ],
        parity: Some(Parity::Even),
        partials: &[("z", "-JacobiDN[z, m] JacobiSN[z, m]")],
        ball: Some(|arguments| jacobi(&arguments[0], &arguments[1])[1].clone()),
        expansions: NEAR_POLES,
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("JacobiDN"),
        parameters: &["z", "m"],
        values: &[
            ("JacobiDN[0, m]", "1"),
            ("JacobiDN[z, 0]", "1"),
            ("JacobiDN[z, 1]", "Sech[z]"),
            ("JacobiDN[EllipticK[m], m]", "Sqrt[1 - m]"),
        ],
        parity: Some(Parity::Even),
        partials: &[("z", "-m JacobiCN[z, m] JacobiSN[z, m]")],
        ball: Some(|arguments| jacobi(&arguments[0], &arguments[1])[2].clone()),
        expansions: NEAR_POLES,
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("JacobiAmplitude"),
        parameters: &["z", "m"],
        values: &[
            ("JacobiAmplitude[0, m]", "0"),
            ("JacobiAmplitude[z, 0]", "z"),
            ("JacobiAmplitude[z, 1]", "2 ArcTan[E^z] - Pi/2"),
            ("JacobiAmplitude[EllipticK[m], m]", "Pi/2"),
        ],
        parity: Some(Parity::Odd),
        partials: &[("z", "JacobiDN[z, m]")],
        ball: Some(|arguments| {
            amplitude(&arguments[0], &arguments[1])
                .unwrap_or_else(|| Ball::indeterminate(arguments[0].bits()))
        }),
        expansions: NEAR_POLES,
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("EllipticPi"),
        parameters: &["n", "z"],
        values: &[
            ("EllipticPi[0, z]", "EllipticK[z]"),
            ("EllipticPi[n, 0]", "Pi/(2 Sqrt[1 - n])"),
            ("EllipticPi[n, z] /; n === 1 || z === 1", "ComplexInfinity"),
            ("EllipticPi[z, z]", "EllipticE[z]/(1 - z)"),
        ],
        partials: &[
            (
                "n",
                "(EllipticE[z] + (z - n) EllipticK[z]/n + (n^2 - z) EllipticPi[n, z]/n)/(2 (z - n) (n - 1))",
            ),
            ("z", "(EllipticE[z]/(z - 1) + EllipticPi[n, z])/(2 (n - z))"),
        ],
        ball: Some(|at| special::real_if(at.iter().all(is_below_one), special::elliptic_pi(at))),
        expansions: &[("n -> p /; NonNegative[p - 1]", "None")],
        cut: Cut::BEYOND_ONE,
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("EllipticPi"),
        parameters: &["n", "z", "m"],
        values: &[
            ("EllipticPi[n, 0, m]", "0"),
            ("EllipticPi[0, z, m]", "EllipticF[z, m]"),
            (
                "EllipticPi[n, z, m] /; IntegerQ[2 z/Pi]",
                "2 z/Pi EllipticPi[n, m]",
            ),
        ],
        parity: Some(Parity::Odd),
        partials: &[("z", "1/((1 - n Sin[z]^2) Sqrt[1 - m Sin[z]^2])")],
        ball: Some(|at| {
            let is_real = is_below_one(&at[0]) && at[1].is_real() && is_below_one(&at[2]);
            special::real_if(is_real, special::incomplete_elliptic_pi(at))
        }),
        expansions: &[(
            "z -> p /; p =!= 0 && NumericQ[p] && !TrueQ[Im[p] == 0 && Positive[1 - m] && Positive[1 - n]]",
            "None",
        )],
        ..MathFunction::BLANK
    },
];

fn is_below_one(x: &Ball) -> bool {
    let excess = x.sub(&Ball::from_i64(1, x.bits()));
    x.is_real() && excess.re_sign().is_some_and(|sign| sign.is_lt())
}

fn theta(arguments: &[Ball]) -> Ball {
    let (z, nome) = (&arguments[1], &arguments[2]);
    let Some(which @ 1..=4) = arguments[0].to_i64() else {
        return Ball::indeterminate(z.bits());
    };
    let pi = Ball::constant(Constant::Pi, z.bits());
    let value = &higher::thetas(&z.div(&pi), &nome.log().div(&pi.mul_i()))[which as usize - 1];
    let has_real_terms = which > 2 || nome.re_sign().is_some_and(|sign| sign.is_gt());
    special::real_if(
        has_real_terms && z.is_real() && nome.is_real(),
        value.clone(),
    )
}

/// `sn`, `cn` and `dn`, as quotients of theta functions.
fn jacobi(z: &Ball, m: &Ball) -> [Ball; 3] {
    let bits = z.bits().max(m.bits());
    let quarter = |m: Ball| special::elliptic_k(&[m]);
    let tau = quarter(Ball::from_i64(1, bits).sub(m))
        .div(&quarter(m.clone()))
        .mul_i();
    let [_, two, three, four] = higher::thetas(&Ball::zero(bits), &tau);
    let period = Ball::constant(Constant::Pi, bits).mul(&three).mul(&three);
    let at_z = higher::thetas(&z.div(&period), &tau);
    [
        (0, three.div(&two)),
        (1, four.div(&two)),
        (2, four.div(&three)),
    ]
    .map(|(which, scale)| {
        special::real_if(
            z.is_real() && m.is_real(),
            scale.mul(&at_z[which]).div(&at_z[3]),
        )
    })
}

/// Only on the real axis. Below `m = 1` the angle gains `Pi` with each half period, and beyond it swings.
fn amplitude(z: &Ball, m: &Ball) -> Option<Ball> {
    let angle = |z: &Ball| {
        let [sine, cosine, _] = jacobi(z, m);
        cosine.add(&sine.mul_i()).arg()
    };
    (z.is_real() && m.is_real()).then_some(())?;
    if m.sub(&Ball::from_i64(1, m.bits())).re_sign()?.is_gt() {
        return Some(angle(z));
    }
    let quarter = special::elliptic_k(std::slice::from_ref(m)).re();
    let half = quarter.add(&quarter);
    let turns = Ball::dyadic(&z.div(&half).midpoint()?.to_integer()?, 0, z.bits());
    let whole = Ball::constant(Constant::Pi, z.bits()).mul(&turns);
    let rest = z.sub(&half.mul(&turns));
    // The angle is continuous while the rest is less than a half period.
    half.sub(&rest.abs())
        .re_sign()?
        .is_gt()
        .then(|| whole.add(&angle(&rest)))
}
