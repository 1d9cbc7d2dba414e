//! The digits of a real number in a base that is not an integer.

use ferberite_core::eval::{Attempt, Call, Failure};
use ferberite_core::expr::Expr;
use ferberite_core::numeric;
use ferberite_kernel::guard;
use ferberite_kernel::number::{Precision, Rounding};

use crate::sym;

/// `RealDigits` for an exact `size`, which is not negative, and an exact `base` above 1. Each digit is the greatest that fits.
pub fn digits(call: &Call, size: &Expr, base: &Expr) -> Attempt {
    let logarithm = |x: &Expr| {
        let rough = numeric::approximate(x, Precision::Machine).ok_or(Failure::Unknown);
        rough.map(|rough| rough.log10_abs())
    };
    let per_digit = logarithm(base)?;
    let exponent = match size.is_zero() {
        true => 1,
        false => scale(size, base, logarithm(size)? / per_digit)?,
    };
    let known = match numeric::precision(&Expr::list(call.args[..2].iter().cloned())) {
        Precision::Exact => None,
        precision => Some((precision.digits() / per_digit).round().clamp(1.0, 1e15) as i64),
    };
    let count = match call.args.get(2).filter(|count| !count.is(sym::Automatic)) {
        Some(count) => count.as_usize().ok_or(Failure::Unknown)?,
        None => known.ok_or_else(|| Failure::message("ndig", call.args.to_vec()))? as usize,
    };
    guard::check_length(count as u64)?;
    let first = match call
        .args
        .get(3)
        .map(|place| i32::try_from(place.as_i64()?).ok())
    {
        Some(place) => i64::from(place.ok_or(Failure::Unknown)?) + 1,
        None => exponent,
    };
    // The terms of what is left, in units of the current place.
    let (mut terms, mut found) = (vec![size * base.pow(-exponent)], Vec::new());
    for place in (first - count as i64..first.max(exponent)).rev() {
        guard::poll()?;
        let digit = if place >= exponent {
            Expr::ZERO
        } else if known.is_some_and(|known| place < exponent - known) {
            Expr::INDETERMINATE
        } else {
            let rest: Expr = terms.iter().map(|term| term * base).sum();
            let digit = numeric::round(&rest, Rounding::Floor)?.ok_or(Failure::Unknown)?;
            terms = rest.operands(sym::Plus).to_vec();
            terms.push(digit.neg().into());
            digit.into()
        };
        found.extend((place < first).then_some(digit));
    }
    Ok(Expr::list([Expr::list(found), first.into()]))
}

/// The number of digits before the point, from an estimate of the logarithm.
fn scale(size: &Expr, base: &Expr, estimate: f64) -> Attempt<i64> {
    const MOST_PLACES: f64 = 1e9;
    if !(-MOST_PLACES..MOST_PLACES).contains(&estimate) {
        return Err(Failure::Unknown);
    }
    let reaches = |place: i64| -> Attempt<bool> {
        guard::poll()?;
        let order = numeric::compare(size, &base.pow(place)).ok_or(Failure::Unknown)?;
        Ok(order.is_ge())
    };
    let mut exponent = estimate.floor() as i64;
    while !reaches(exponent)? {
        exponent -= 1;
    }
    while reaches(exponent)? {
        exponent += 1;
    }
    Ok(exponent)
}
