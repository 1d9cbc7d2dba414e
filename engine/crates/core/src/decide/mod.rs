//! The one test each for zero, sign and reality, under assumptions.
//!
//! A value is proved nonzero by an enclosure, at a point that satisfies the assumptions if it has
//! variables. It is proved zero by exact arithmetic on a normal form. All else is undecided.

mod definitions;
mod hidden;
mod normal;
mod rational;
mod sample;
mod sign;

pub use normal::by_primes;
pub use sign::{is_non_negative, sign};

use ferberite_kernel::guard::Halt;
use ferberite_kernel::number::Precision;

use crate::assumptions::Assumptions;
use crate::complex_parts::split_under;
use crate::eval::{Attempt, Failure};
use crate::expr::{Expr, sym};
use crate::numeric::{self, is_constant_zero, is_numeric, precision};
use crate::rational::rationalized;
use definitions::Defined;
use sample::Sampler;

/// The answer to a mathematical question. `Yes` and `No` are proved.
#[must_use]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Yes,
    No,
    Undecided,
}

impl Verdict {
    pub fn proved(self) -> Option<bool> {
        (self != Self::Undecided).then_some(self == Self::Yes)
    }

    /// For a caller that cannot go on without the answer.
    pub fn or_give_up(self) -> Attempt<bool> {
        self.proved().ok_or(Failure::Unknown)
    }
}

impl From<bool> for Verdict {
    fn from(holds: bool) -> Self {
        if holds { Self::Yes } else { Self::No }
    }
}

impl From<Option<bool>> for Verdict {
    fn from(proved: Option<bool>) -> Self {
        proved.map_or(Self::Undecided, Self::from)
    }
}

/// Whether the expression is zero wherever the assumptions hold. `No` leaves room for some values
/// of the parameters at which it vanishes. An inexact constant is zero if its uncertainty covers zero.
pub fn is_zero(expr: &Expr, assumptions: &Assumptions) -> Result<Verdict, Halt> {
    if let Some(number) = expr.as_number() {
        return Ok(number.is_zero().into());
    }
    let Defined { expr, conditions } = Defined::new(expr, assumptions)?;
    if expr.has_head(sym::DirectedInfinity) || expr.is_atom() && conditions.is_empty() {
        return Ok(expr.as_number().is_some_and(|it| it.is_zero()).into());
    }
    let sampler = Sampler::new(&expr, assumptions, &conditions);
    if sampler.is_evidently_nonzero()? {
        return Ok(Verdict::No);
    }
    let is_exact = precision(&expr) == Precision::Exact;
    let by_algebra = match is_exact {
        true => by_algebra(&expr, assumptions)?,
        false => normal::vanishes(&rationalized(&expr)?, assumptions)?,
    };
    if by_algebra == Verdict::Yes || by_algebra == Verdict::No && is_exact {
        return Ok(by_algebra);
    }
    if sampler.is_nonzero_somewhere()?
        || !is_numeric(&expr) && is_kept_from_zero(&expr, assumptions)
    {
        return Ok(Verdict::No);
    }
    let is_rounded_zero =
        !is_exact && numeric::ball(&expr, f64::MANTISSA_DIGITS).is_some_and(|it| it.is_finite());
    Ok(is_rounded_zero.then_some(true).into())
}

/// As [`is_zero`] without assumptions, for a caller that cannot go on without the answer.
pub fn vanishes(expr: &Expr) -> Attempt<bool> {
    let verdict = is_zero(expr, &Assumptions::default())?;
    verdict.proved().ok_or_else(|| undecided(expr))
}

/// The failure of an algorithm that needs to know whether the expression is zero.
pub fn undecided(expr: &Expr) -> Failure {
    Failure::message("ztest", [expr.clone()])
}

/// One cheap look, which settles nearly every nonzero expression.
pub fn is_evidently_nonzero(expr: &Expr) -> Result<bool, Halt> {
    Ok(expr.has_head(sym::DirectedInfinity)
        || Sampler::new(expr, &Assumptions::default(), &[]).is_evidently_nonzero()?)
}

/// Whether exact arithmetic shows the expression to be zero.
pub fn is_proved_zero(expr: &Expr, assumptions: &Assumptions) -> Result<bool, Halt> {
    Ok(precision(expr) == Precision::Exact && by_algebra(expr, assumptions)? == Verdict::Yes)
}

fn by_algebra(expr: &Expr, assumptions: &Assumptions) -> Result<Verdict, Halt> {
    match is_constant_zero(expr)? || rational::is_proved_zero(expr)? {
        true => Ok(Verdict::Yes),
        false => normal::vanishes(expr, assumptions),
    }
}

fn is_kept_from_zero(expr: &Expr, assumptions: &Assumptions) -> bool {
    let states_it = |stated: &Expr| {
        matches!(stated.as_call(sym::Unequal), Some([left, right])
            if [left - right, right - left].contains(expr))
    };
    assumptions.sign(expr).is_some_and(|sign| sign.is_ne())
        || assumptions.stated().iter().any(states_it)
}

/// Whether the expression is real wherever the assumptions hold. `No` says that it has a known
/// imaginary part for which [`is_zero`] says no. A symbol of which nothing is assumed is undecided.
pub fn is_real(expr: &Expr, assumptions: &Assumptions) -> Result<Verdict, Halt> {
    let expr = Defined::new(expr, assumptions)?.expr;
    if is_numeric(&expr) {
        return Ok(numeric::is_real(&expr).into());
    }
    if assumptions.is_real(&expr) {
        return Ok(Verdict::Yes);
    }
    match split_under(&expr, assumptions) {
        Some((_, imaginary)) => is_zero(&imaginary, assumptions),
        None => Ok(Verdict::Undecided),
    }
}
