//! The relatives of Bessel's functions, and their zeros.

use ferberite_core::expr::Symbol;
use ferberite_core::functions::MathFunction;
use ferberite_kernel::flint::ball::Ball;
use ferberite_kernel::flint::ball_arithmetic::Constant;
use ferberite_kernel::flint::special;
use ferberite_kernel::guard;
use rug::Integer;

pub static FUNCTIONS: &[MathFunction] = &[
    MathFunction {
        name: Symbol::named("SphericalBesselJ"),
        parameters: &["n", "z"],
        values: &[
            ("SphericalBesselJ[0, 0]", "1"),
            ("SphericalBesselJ[n, 0] /; Positive[Re[n]]", "0"),
        ],
        partials: &[(
            "z",
            "(SphericalBesselJ[n - 1, z] - SphericalBesselJ[n + 1, z] - SphericalBesselJ[n, z]/z)/2",
        )],
        ball: Some(|arguments| spherical(special::bessel_j, arguments)),
        equivalent: Some("Sqrt[Pi/2] BesselJ[n + 1/2, z]/Sqrt[z]"),
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("SphericalBesselY"),
        parameters: &["n", "z"],
        values: &[(
            "SphericalBesselY[n, 0] /; NonNegative[n]",
            "ComplexInfinity",
        )],
        partials: &[(
            "z",
            "(SphericalBesselY[n - 1, z] - SphericalBesselY[n + 1, z] - SphericalBesselY[n, z]/z)/2",
        )],
        ball: Some(|arguments| spherical(special::bessel_y, arguments)),
        equivalent: Some("Sqrt[Pi/2] BesselY[n + 1/2, z]/Sqrt[z]"),
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("HankelH1"),
        parameters: &["n", "z"],
        values: &[(
            "HankelH1[n, 0] /; NumberQ[n] && Im[n] === 0",
            "ComplexInfinity",
        )],
        partials: &[("z", "(HankelH1[n - 1, z] - HankelH1[n + 1, z])/2")],
        ball: Some(|at| special::bessel_j(at).add(&special::bessel_y(at).mul_i())),
        equivalent: Some("BesselJ[n, z] + I BesselY[n, z]"),
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("HankelH2"),
        parameters: &["n", "z"],
        values: &[(
            "HankelH2[n, 0] /; NumberQ[n] && Im[n] === 0",
            "ComplexInfinity",
        )],
        partials: &[("z", "(HankelH2[n - 1, z] - HankelH2[n + 1, z])/2")],
        ball: Some(|at| special::bessel_j(at).sub(&special::bessel_y(at).mul_i())),
        equivalent: Some("BesselJ[n, z] - I BesselY[n, z]"),
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("BesselJZero"),
        parameters: &["z", "k"],
        values: &[
            ("BesselJZero[1/2, k] /; IntegerQ[k] && k > 0", "k Pi"),
            (
                "BesselJZero[-1/2, k] /; IntegerQ[k] && k > 0",
                "(k - 1/2) Pi",
            ),
        ],
        ball: Some(|arguments| {
            bessel_zero(&arguments[0], &arguments[1])
                .unwrap_or_else(|| Ball::indeterminate(arguments[0].bits()))
        }),
        expansions: &[("k -> p", "None")],
        ..MathFunction::BLANK
    },
];

fn spherical(cylindrical: fn(&[Ball]) -> Ball, arguments: &[Ball]) -> Ball {
    let (order, z, bits) = (&arguments[0], &arguments[1], arguments[1].bits());
    let half = Ball::dyadic(&1.into(), -1, bits);
    let scale = Ball::constant(Constant::Pi, bits)
        .mul(&half)
        .sqrt()
        .div(&z.sqrt());
    let value = scale.mul(&cylindrical(&[order.add(&half), z.clone()]));
    let is_real = order.to_i64().is_some() && z.is_real() && value.is_finite();
    if is_real { value.re() } else { value }
}

/// For an order of at least 0, the zeros lie beyond the order and more than 3 apart. So steps of 2 see each one
/// as a change of sign, which bisection then narrows.
fn bessel_zero(order: &Ball, index: &Ball) -> Option<Ball> {
    const MOST: i64 = 1 << 17;
    let (bits, lowest) = (order.bits(), order.bounds().filter(|_| order.is_real())?.0);
    let mut left = index.to_i64().filter(|index| (1..MOST).contains(index))?;
    (0..MOST).contains(&lowest).then_some(())?;
    let sign_at = |mantissa: &Integer, exponent: i64| {
        guard::poll().ok()?;
        let point = Ball::dyadic(mantissa, exponent, bits + 64);
        special::bessel_j(&[order.clone(), point]).re_sign()
    };
    let mut low = lowest.floor().numer().clone().max(1.into());
    let mut sign = sign_at(&low, 0)?;
    loop {
        let next = sign_at(&(low.clone() + 2), 0)?;
        left -= i64::from(next != sign);
        if left == 0 {
            break;
        }
        (low, sign) = (low + 2, next);
    }
    // The zero is within one unit of the middle, in units of 2^-halvings.
    let (mut middle, mut halvings) = (low + 1, 0);
    while halvings < i64::from(bits)
        && let Some(found) = sign_at(&middle, -halvings)
    {
        middle = middle * 2 + if found == sign { 1 } else { -1 };
        halvings += 1;
    }
    Some(Ball::dyadic(&middle, -halvings, bits).widened(-halvings as f64, true))
}
