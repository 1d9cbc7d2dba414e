//! Whether a point lies on a branch cut, under the assumptions.

use std::cmp::Ordering;

use ferberite_core::assumptions::Assumptions;
use ferberite_core::decide::{Verdict, is_non_negative, is_real, sign};
use ferberite_core::eval::Attempt;
use ferberite_core::expr::Expr;
use ferberite_core::numeric::{ball, is_numeric};

use crate::series::hook::Near;
use crate::sym;

ferberite_core::symbols! { Negative, NonNegative, NonPositive, Positive }

/// Whether a constant lies on the negative real axis. A parameter that is not known to be real is generic, and off it.
pub fn is_negative(value: &Expr, assumptions: &Assumptions) -> Attempt<Verdict> {
    if !is_numeric(value) && !may_be_constrained(value, assumptions) {
        return Ok(assumptions.sign(value).is_some_and(Ordering::is_lt).into());
    }
    if let Some(sign) = sign(value, assumptions)? {
        return Ok(sign.is_lt().into());
    }
    Ok(match is_real(value, assumptions)? {
        Verdict::Yes if is_non_negative(value, assumptions)? == Verdict::Yes => Verdict::No,
        Verdict::Yes => Verdict::Undecided,
        Verdict::Undecided if is_numeric(value) => Verdict::Undecided,
        Verdict::Undecided | Verdict::No => Verdict::No,
    })
}

fn may_be_constrained(value: &Expr, assumptions: &Assumptions) -> bool {
    value.any(&mut |part| !is_numeric(part) && assumptions.is_real(part))
}

/// Whether a record's condition holds, with its tests of signs put to the assumptions.
pub fn holds(near: &mut Near, condition: &Expr) -> Attempt<Verdict> {
    let condition = near.session().evaluate(condition)?;
    let mut tests = Vec::new();
    condition.any(&mut |part| {
        if let (Some(head), [value]) = (part.head_symbol(), part.args())
            && [Negative, NonNegative, NonPositive, Positive].contains(&head)
        {
            tests.push((part.clone(), head, value.clone()));
        }
        false
    });
    let (mut decided, mut is_proved) = (condition.clone(), true);
    for (test, head, value) in tests {
        let value = if head == Positive || head == NonNegative {
            -value
        } else {
            value
        };
        let admits_zero = head == NonNegative || head == NonPositive;
        // A real part is real, but says nothing of where a generic parameter lies.
        let is_generic = !is_numeric(&value)
            && !may_be_constrained(&value.replace(&mut inside_parts), near.assumptions());
        let verdict = match sign(&value, near.assumptions())? {
            Some(Ordering::Equal) => admits_zero.into(),
            None if is_generic => Verdict::No,
            None if admits_zero
                && is_non_negative(&-&value, near.assumptions())? == Verdict::Yes =>
            {
                Verdict::Yes
            }
            _ => is_negative(&value, near.assumptions())?,
        };
        is_proved &= verdict != Verdict::Undecided;
        decided = decided.substitute(&test, &(verdict != Verdict::No).into());
    }
    Ok(match near.session().evaluate(&decided)?.is(sym::True) {
        true => is_proved.then_some(true).into(),
        false => Verdict::No,
    })
}

fn inside_parts(part: &Expr) -> Option<Expr> {
    part.as_call(sym::Re)?.first().cloned()
}

/// Whether enclosures show a jump between a call of numbers and its values just to one side in one argument. This
/// finds the cuts that a record does not list, such as those in a parameter.
pub fn jumps(call: &Expr, position: usize, side: Ordering) -> bool {
    const BITS: u32 = 80;
    const STEP: i64 = 1 << 40;
    const LEAST_JUMP_BITS: f64 = -12.0;
    let mut moved = call.args().to_vec();
    moved[position] = &moved[position] + Expr::imaginary_unit() * Expr::ratio(side as i64, STEP);
    let values = ball(call, BITS).zip(ball(&call.with_args(moved), BITS));
    values.is_some_and(|(here, beside)| {
        let gap = here.sub(&beside);
        !gap.contains_zero()
            && gap.log2_magnitude() > here.log2_magnitude().max(0.0) + LEAST_JUMP_BITS
    })
}
