//! Products of integer powers of the six circular or hyperbolic functions of one argument.

use indexmap::IndexMap;

use crate::arithmetic::Ratio;
use crate::expr::{Args, Expr};

/// `Csc[x]` for `Sin[x]`, and so on.
pub(super) fn reciprocal(expr: &Expr) -> Option<Expr> {
    let (ratio, argument) = Ratio::of(expr)?;
    Some(
        Ratio {
            sine: -ratio.sine,
            cosine: -ratio.cosine,
            ..ratio
        }
        .apply(argument.clone()),
    )
}

#[inline]
fn read(factor: &Expr) -> Option<(Ratio, &Expr, i64)> {
    let (base, exponent) = factor.base_and_exponent();
    let (ratio, argument) = Ratio::of(base)?;
    Some((
        ratio,
        argument,
        i32::try_from(exponent.as_i64()?).ok()?.into(),
    ))
}

/// Rewrites sorted factors with as few functions as will do: `Sin[x] Sec[x]` is `Tan[x]`. Whether any changed.
pub(super) fn merge(factors: &mut Args) -> bool {
    if factors.iter().filter_map(read).nth(1).is_none() {
        return false;
    }
    let mut exponents = IndexMap::<(bool, &Expr), (i64, i64)>::new();
    let mut merged = Args::new();
    for factor in factors.iter() {
        match read(factor) {
            Some((ratio, argument, exponent)) => {
                let (sine, cosine) = exponents.entry((ratio.hyperbolic, argument)).or_default();
                *sine += exponent * ratio.sine;
                *cosine += exponent * ratio.cosine;
            }
            None => merged.push(factor.clone()),
        }
    }
    for ((hyperbolic, argument), (sine, cosine)) in exponents {
        let tangent = if sine.signum() * cosine.signum() < 0 {
            sine.signum() * sine.abs().min(cosine.abs())
        } else {
            0
        };
        for (sine, cosine, exponent) in [
            (1, 0, sine - tangent),
            (0, 1, cosine + tangent),
            (1, -1, tangent),
        ] {
            if exponent != 0 {
                merged.push(
                    Ratio {
                        sine,
                        cosine,
                        hyperbolic,
                    }
                    .apply(argument.clone())
                    .pow(exponent),
                );
            }
        }
    }
    merged.sort();
    let changed = merged != *factors;
    *factors = merged;
    changed
}
