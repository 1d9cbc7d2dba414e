//! The sine, the cosine and the exponential of an inverse circular or hyperbolic function, on the whole plane.

use ferberite_core::arithmetic::Ratio;
use ferberite_core::expr::Expr;

use super::sym;

/// `I` for circular functions and 1 for hyperbolic ones: what turns an angle into an exponent.
pub fn unit(hyperbolic: bool) -> Expr {
    if hyperbolic {
        Expr::ONE
    } else {
        Expr::imaginary_unit()
    }
}

/// In the radicals that the function's derivative has.
pub fn sine_and_cosine(angle: &Expr) -> Option<[Expr; 2]> {
    let (ratio, z) = Ratio::of_inverse(angle)?;
    let w = match (ratio.sine, ratio.cosine) {
        (-1, _) | (0, -1) => z.recip(),
        _ => z.clone(),
    };
    let square = w.pow(2) * if ratio.hyperbolic { 1 } else { -1 };
    Some(match (ratio.sine, ratio.cosine, ratio.hyperbolic) {
        (_, 0, _) => [w, (square + 1).sqrt()],
        (0, _, false) => [(square + 1).sqrt(), w],
        (0, 1, true) => [(z - 1).sqrt() * (z + 1).sqrt(), w],
        (0, _, true) => [((-z + 1) / (z + 1)).sqrt() * (z + 1) * &w, w],
        _ => {
            let cosine = (-square + 1).sqrt().recip();
            [w * &cosine, cosine]
        }
    })
}

/// `E^term` without the exponential, for a multiple of an inverse function.
pub fn exponential_of(term: &Expr) -> Option<Expr> {
    let mut factors = term.operands(sym::Times).iter();
    if let Some(w) = factors
        .clone()
        .find(|it| it.has_head(sym::ProductLog) && it.length() == 1)
    {
        let multiple = Some(term / w).filter(Expr::is_integer)?;
        return Some((&w.args()[0] / w).pow(multiple));
    }
    let angle = factors.find(|it| Ratio::of_inverse(it).is_some())?;
    let (ratio, _) = Ratio::of_inverse(angle)?;
    let unit = unit(ratio.hyperbolic);
    let multiple = term / angle / &unit;
    let [sine, cosine] = sine_and_cosine(angle)?;
    let is_tangent = ratio.sine * ratio.cosine != 0;
    let sign = if multiple.is_negative_number() { -1 } else { 1 };
    if !is_tangent {
        let base = cosine + unit * sine * sign;
        return multiple.is_integer().then(|| base.pow(multiple * sign));
    }
    let tangent = unit * sine / &cosine;
    Some(match multiple.as_integer().is_some_and(|it| it.is_odd()) {
        true => ((tangent * sign + 1) * cosine).pow(multiple * sign),
        false => (&tangent + 1).pow(&multiple / 2) * (-tangent + 1).pow(-multiple / 2),
    })
}
