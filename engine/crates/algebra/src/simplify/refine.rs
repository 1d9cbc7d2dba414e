//! The simplifications that would be automatic if the symbols were numbers of the kinds assumed.

use ferberite_core::arithmetic::{Ratio, plus, times};
use ferberite_core::assumptions::Assumptions;
use ferberite_core::complex_parts::split_under;
use ferberite_core::eval::{Eval, Outcome, Session};
use ferberite_core::expr::Expr;
use ferberite_core::formula::formula;
use ferberite_core::numeric;

use super::{PowerExpansion, logic, rewrite_upwards};
use crate::sym;

pub fn refine(session: &mut Session, assumptions: &Assumptions, expr: &Expr) -> Eval<Expr> {
    rewrite_upwards(session, expr, &mut |session, part| {
        refine_call(session, assumptions, part)
    })
}

/// The unevaluated refinement of the outermost call alone.
pub(super) fn refine_call(
    session: &mut Session,
    assumptions: &Assumptions,
    call: &Expr,
) -> Outcome {
    if let Some(value) = logic::stated_value(assumptions, call)
        .or_else(|| logic::decide(assumptions, call).map(Expr::from))
    {
        return Ok(Some(value));
    }
    let Some(head) = call
        .head_symbol()
        .filter(|head| !matches!(*head, sym::Plus | sym::Times | sym::List))
    else {
        return Ok(assigned_value(assumptions, call));
    };
    let refined = match (head, call.args()) {
        (sym::Floor, [x]) => floor(session, assumptions, x)?,
        (sym::Ceiling, [x]) => floor(session, assumptions, &-x)?.map(|floor| -floor),
        (sym::Power, [base, exponent]) => match base.as_call(sym::Abs) {
            Some([x]) if assumptions.is_real(x) && assumptions.is_integer(&(exponent / 2)) => {
                Some(x.pow(exponent))
            }
            _ => periodic_power(assumptions, base, exponent),
        },
        (sym::Max | sym::Min, arguments) => extreme(assumptions, call, arguments),
        (sym::Element, [x, domain]) => {
            let is_member = if domain.is(sym::Reals) {
                assumptions.is_real(x)
            } else {
                domain.is(sym::Integers) && assumptions.is_integer(x)
            };
            is_member.then_some(Expr::TRUE)
        }
        (sym::Mod, [n, modulus]) => assumptions
            .is_integer(&plus(
                n.operands(sym::Plus).iter().map(|term| term / modulus),
            ))
            .then_some(Expr::ZERO),
        (_, [z]) => periodic_function(assumptions, call)
            .or_else(|| of_signed_argument(assumptions, call, z)),
        _ => None,
    };
    let splits = head == sym::Power
        || call
            .as_call(sym::Log)
            .is_some_and(|z| z.iter().all(|z| z.has_head(sym::Power)));
    match refined.or_else(|| splits.then(|| PowerExpansion::proved(assumptions).step(call))?) {
        Some(refined) if refined != *call => {
            let refined = session.evaluate(&refined)?;
            if refined == *call {
                Ok(None)
            } else {
                call.descend(|| refine(session, assumptions, &refined))
                    .map(Some)
            }
        }
        _ => Ok(None),
    }
}

/// The number that a symbol was assumed equal to.
fn assigned_value(assumptions: &Assumptions, symbol: &Expr) -> Option<Expr> {
    assumptions
        .stated()
        .iter()
        .find_map(|stated| match stated.as_call(sym::Equal)? {
            [left, value]
                if left == symbol && numeric::is_numeric(value) && !numeric::is_numeric(left) =>
            {
                Some(value.clone())
            }
            _ => None,
        })
}

fn of_signed_argument(assumptions: &Assumptions, call: &Expr, z: &Expr) -> Option<Expr> {
    let head = call.head_symbol()?;
    let is_signed = |x: &Expr| assumptions.is_non_negative(x) || assumptions.is_non_negative(&-x);
    Some(match head {
        sym::Abs if assumptions.is_non_negative(z) => z.clone(),
        sym::Abs if is_signed(z) => -z,
        sym::Abs | sym::Sign
            if z.has_head(sym::Times)
                && z.args()
                    .iter()
                    .any(|factor| assumptions.sign(factor).is_some()) =>
        {
            let (signed, rest): (Vec<_>, Vec<_>) = z
                .args()
                .iter()
                .cloned()
                .partition(|factor| assumptions.sign(factor).is_some());
            let signed = times(signed);
            let sign = assumptions.sign(&signed)? as i64;
            call.with_args([times(rest)])
                * if head == sym::Abs {
                    signed * sign
                } else {
                    sign.into()
                }
        }
        sym::Sign
        | sym::Arg
        | sym::UnitStep
        | sym::Positive
        | sym::Negative
        | sym::NonNegative
        | sym::NonPositive => call.with_args([Expr::int(assumptions.sign(z)? as i64)]),
        sym::Re | sym::Im | sym::Conjugate => return of_real_parts(assumptions, call, z),
        sym::Log if assumptions.is_positive(&-z) => formula!("I Pi + Log[-z]", z),
        sym::Round | sym::IntegerPart if assumptions.is_integer(z) => z.clone(),
        _ => return undone(assumptions, call),
    })
}

/// `Re`, `Im` or `Conjugate` of what the assumptions let be split.
fn of_real_parts(assumptions: &Assumptions, call: &Expr, z: &Expr) -> Option<Expr> {
    let (re, im) = (!numeric::is_numeric(z)).then(|| split_under(z, assumptions))??;
    Some(match call.head_symbol()? {
        sym::Re => re,
        sym::Im => im,
        _ => re - im * Expr::imaginary_unit(),
    })
}

/// An inverse function of its own function, on the principal range.
fn undone(assumptions: &Assumptions, call: &Expr) -> Option<Expr> {
    let (ratio, inner) = Ratio::of_inverse(call)?;
    let (_, x) = Ratio::of(inner).filter(|(inner, x)| *inner == ratio && assumptions.is_real(x))?;
    let quarter = Expr::from(sym::Pi) / 2;
    match (ratio.hyperbolic, ratio.sine) {
        (true, 0) => Some(formula!("Abs[x]", x)),
        (true, _) => Some(x.clone()),
        (false, 0) => (assumptions.is_non_negative(x)
            && assumptions.is_non_negative(&(quarter * 2 - x)))
        .then(|| x.clone()),
        (false, _) => (assumptions.is_positive(&(&quarter + x))
            && assumptions.is_positive(&(quarter - x)))
        .then(|| x.clone()),
    }
}

fn floor(session: &mut Session, assumptions: &Assumptions, x: &Expr) -> Outcome {
    if assumptions.is_integer(x) {
        return Ok(Some(x.clone()));
    }
    let Some(low) = assumptions.lower_bound(x) else {
        return Ok(None);
    };
    let floor = session.call(sym::Floor, [low])?;
    Ok(Some(floor).filter(|floor| floor.is_integer() && assumptions.is_positive(&(floor + 1 - x))))
}

fn extreme(assumptions: &Assumptions, call: &Expr, arguments: &[Expr]) -> Option<Expr> {
    let direction = if call.has_head(sym::Max) { 1 } else { -1 };
    let beats = |x: &Expr, y: &Expr| x != y && assumptions.is_non_negative(&((x - y) * direction));
    let loser = arguments
        .iter()
        .find(|y| arguments.iter().any(|x| beats(x, y)))?;
    Some(call.with_args(arguments.iter().filter(|x| *x != loser).cloned()))
}

/// How many whole `unit`s the symbolic terms of `z` hold, and the rest of `z`.
fn whole_multiples(assumptions: &Assumptions, z: &Expr, unit: &Expr) -> Option<(Expr, Expr)> {
    let z = super::regroup::distributed(z).unwrap_or_else(|| z.clone());
    let is_whole =
        |term: &Expr| !numeric::is_numeric(term) && assumptions.is_integer(&(term / unit));
    let (whole, rest): (Vec<_>, Vec<_>) = z.operands(sym::Plus).iter().cloned().partition(is_whole);
    (!whole.is_empty()).then(|| (plus(whole.iter().map(|term| term / unit)), plus(rest)))
}

fn periodic_function(assumptions: &Assumptions, call: &Expr) -> Option<Expr> {
    let (ratio, z) = Ratio::of(call).filter(|(ratio, _)| !ratio.hyperbolic)?;
    let (half_turns, rest) = whole_multiples(assumptions, z, &sym::Pi.into())?;
    let changes_sign = ratio.sine == 0 || ratio.cosine == 0;
    Some(
        ratio.apply(rest)
            * if changes_sign {
                Expr::MINUS_ONE.pow(half_turns)
            } else {
                Expr::ONE
            },
    )
}

fn periodic_power(assumptions: &Assumptions, base: &Expr, exponent: &Expr) -> Option<Expr> {
    if base.is(sym::E) {
        let (half_turns, rest) =
            whole_multiples(assumptions, exponent, &(Expr::imaginary_unit() * sym::Pi))?;
        return Some(Expr::MINUS_ONE.pow(half_turns) * base.pow(rest));
    }
    let (_, rest) = (base.as_i64() == Some(-1))
        .then(|| whole_multiples(assumptions, exponent, &Expr::int(2)))??;
    Some(base.pow(rest))
}
