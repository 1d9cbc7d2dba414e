//! Lerch's and Appell's series, Legendre's second function, and the zeros of zeta.

use ferberite_core::expr::Symbol;
use ferberite_core::functions::{Cut, MathFunction};
use ferberite_kernel::flint::ball::Ball;
use ferberite_kernel::flint::{higher, special};
use ferberite_kernel::guard;

const ON_LEGENDRE_CUTS: (&str, &str) =
    ("z -> p /; NonNegative[p - 1] || NonPositive[p + 1]", "None");

pub static FUNCTIONS: &[MathFunction] = &[
    MathFunction {
        name: Symbol::named("LerchPhi"),
        parameters: &["z", "s", "a"],
        values: &[
            ("LerchPhi[0, s, a] /; Positive[a]", "a^-s"),
            ("LerchPhi[1, s, a]", "Zeta[s, a]"),
            ("LerchPhi[z, s, 1]", "PolyLog[s, z]/z"),
            ("LerchPhi[z, 0, a] /; !TrueQ[NonPositive[a]]", "1/(1 - z)"),
        ],
        partials: &[
            ("z", "(LerchPhi[z, s - 1, a] - a LerchPhi[z, s, a])/z"),
            ("a", "-s LerchPhi[z, s + 1, a]"),
        ],
        // Left of the imaginary axis, the language takes other powers of `k + a` than FLINT does.
        ball: Some(|arguments| match arguments[2].re_sign() {
            Some(sign) if sign.is_gt() => special::lerch_phi(arguments),
            _ => Ball::indeterminate(arguments[2].bits()),
        }),
        expansions: &[
            ("a -> p /; NonPositive[Re[p]]", "None"),
            ("z -> 0", "PowerSeries[z, (k + a)^-s]"),
            ("z -> 1", "None"),
        ],
        cut: Cut::BEYOND_ONE,
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("AppellF1"),
        parameters: &["a", "b", "c", "d", "y", "z"],
        values: &[
            ("AppellF1[0, b, c, d, y, z]", "1"),
            (
                "AppellF1[a, b, c, d, y, z] /; z === 0 || c === 0",
                "Hypergeometric2F1[a, b, d, y]",
            ),
            (
                "AppellF1[a, b, c, d, y, z] /; y === 0 || b === 0",
                "Hypergeometric2F1[a, c, d, z]",
            ),
            (
                "AppellF1[a, b, c, d, z, z]",
                "Hypergeometric2F1[a, b + c, d, z]",
            ),
            (
                "AppellF1[a, b, c, a, y, z] /; !TrueQ[NonPositive[a]]",
                "(1 - y)^-b (1 - z)^-c",
            ),
        ],
        partials: &[
            ("y", "a b/d AppellF1[a + 1, b + 1, c, d + 1, y, z]"),
            ("z", "a c/d AppellF1[a + 1, b, c + 1, d + 1, y, z]"),
        ],
        ball: Some(|arguments| {
            appell(arguments).unwrap_or_else(|| Ball::indeterminate(arguments[0].bits()))
        }),
        expansions: &[
            ("d -> p /; IntegerQ[p] && p <= 0", "None"),
            ("y -> p /; NonNegative[p - 1]", "None"),
            ("z -> p /; NonNegative[p - 1]", "None"),
        ],
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("LegendreQ"),
        parameters: &["n", "z"],
        values: &[
            (
                "LegendreQ[n, z] /; IntegerQ[n] && (n < 0 || z^2 === 1)",
                "ComplexInfinity",
            ),
            (
                "LegendreQ[n, z] /; IntegerQ[n] && n <= 1000",
                "LegendreP[n, z] (Log[1 + z] - Log[1 - z])/2 - \
                 Sum[(2 n - 4 k - 1) LegendreP[n - 2 k - 1, z]/((2 k + 1) (n - k)), {k, 0, (n - 1)/2}]",
            ),
        ],
        partials: &[(
            "z",
            "(n + 1) (z LegendreQ[n, z] - LegendreQ[n + 1, z])/(1 - z^2)",
        )],
        ball: Some(|arguments| {
            let (degree, z) = (arguments[0].clone(), arguments[1].clone());
            special::legendre_q(&[degree, Ball::zero(z.bits()), z])
        }),
        expansions: &[("n -> p /; IntegerQ[p] && p < 0", "None"), ON_LEGENDRE_CUTS],
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("LegendreQ"),
        parameters: &["n", "m", "z"],
        values: &[("LegendreQ[n, 0, z]", "LegendreQ[n, z]")],
        partials: &[(
            "z",
            "((n + 1) z LegendreQ[n, m, z] - (n - m + 1) LegendreQ[n + 1, m, z])/(1 - z^2)",
        )],
        ball: Some(special::legendre_q),
        expansions: &[
            ("n -> p /; IntegerQ[p + m] && p + m < 0", "None"),
            ON_LEGENDRE_CUTS,
        ],
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("ZetaZero"),
        ball: Some(|index| higher::zeta_zero(&index[0])),
        expansions: &[("z -> p", "None")],
        ..MathFunction::BLANK
    },
];

fn size(ball: &Ball) -> f64 {
    ball.log2_magnitude().exp2() * (1.0 + 1e-6)
}

/// Sums the series itself or that of Pfaff's transformation, whichever has the smaller arguments.
fn appell(arguments: &[Ball]) -> Option<Ball> {
    let [a, b, c, d, y, z] = arguments else {
        return None;
    };
    let one = Ball::from_i64(1, z.bits());
    let (u, v) = (y.div(&y.sub(&one)), z.div(&z.sub(&one)));
    if size(y).max(size(z)) <= size(&u).max(size(&v)) {
        return appell_series([a, b, c, d, y, z]);
    }
    let factor = one.sub(y).pow(&b.neg()).mul(&one.sub(z).pow(&c.neg()));
    Some(factor.mul(&appell_series([&d.sub(a), b, c, d, &u, &v])?))
}

/// The sum of `(a)_n/(d)_n` times the coefficient of `t^n` in `(1 - y t)^-b (1 - z t)^-c`. That coefficient is at
/// most the one of `(1 - r t)^-(|b| + |c|)` for the larger size `r`, which bounds the tail.
fn appell_series([a, b, c, d, y, z]: [&Ball; 6]) -> Option<Ball> {
    const MOST_TERMS: i64 = 20_000;
    let (bits, radius, exponent) = (z.bits(), size(y).max(size(z)), size(b) + size(c));
    (radius < 1.0).then_some(())?;
    let is_real = [a, b, c, d, y, z].into_iter().all(Ball::is_real);
    let (mut sum, mut weight) = (Ball::zero(bits), Ball::from_i64(1, bits));
    let (mut previous, mut coefficient, mut log2_bound) = (sum.clone(), weight.clone(), 0.0);
    for n in 0..MOST_TERMS {
        guard::poll().ok()?;
        let (index, count) = (Ball::from_i64(n, bits), n as f64);
        let growth = (count + exponent) / (count + 1.0);
        let ratio = radius * growth.max(1.0) * (count + size(a)) / (count - size(d));
        if count > size(d) && ratio < 1.0 {
            let tail = weight.log2_magnitude() + log2_bound - (1.0 - ratio).log2() + 1.0;
            if tail < -f64::from(bits) {
                return Some(sum.widened(tail, is_real));
            }
        }
        sum = sum.add(&weight.mul(&coefficient));
        weight = weight.mul(&a.add(&index)).div(&d.add(&index));
        let slope = y.mul(&index.add(b)).add(&z.mul(&index.add(c)));
        let lag = y.mul(z).mul(&b.add(c).add(&Ball::from_i64(n - 1, bits)));
        let next = slope.mul(&coefficient).sub(&lag.mul(&previous));
        previous = std::mem::replace(&mut coefficient, next.div(&Ball::from_i64(n + 1, bits)));
        log2_bound += (radius * growth).log2();
    }
    None
}
