//! The sign of an expression, from the ranges of forms that are equal to it.

use std::cmp::Ordering;

use ferberite_kernel::guard::Halt;

use super::definitions::{Defined, canonical};
use super::{Verdict, is_zero};
use crate::arithmetic::split_coefficient;
use crate::assumptions::Assumptions;
use crate::expr::{Expr, Symbol, sym};
use crate::numeric::{is_numeric, real_sign};
use crate::polynomial::expand::expand;
use crate::polynomial::variables::{is_polynomial, variables};
use crate::rational::factor;

/// Larger expressions and powers are not multiplied out or factored for the sake of a sign.
const MAX_PARTS: usize = 300;
const MAX_EXPONENT: u64 = 32;

/// The sign, if the expression is proved real and of that one sign wherever the assumptions hold.
pub fn sign(expr: &Expr, assumptions: &Assumptions) -> Result<Option<Ordering>, Halt> {
    if let Some(sign) = assumptions.sign(expr) {
        return Ok(Some(sign));
    }
    let defined = Defined::new(expr, assumptions)?.expr;
    let found = match is_numeric(&defined) {
        true => real_sign(&defined),
        false => signs(&defined, assumptions)?.only(),
    };
    Ok(match found {
        None if is_zero(expr, assumptions)? == Verdict::Yes => Some(Ordering::Equal),
        found => found,
    })
}

/// Whether the expression is real and at least zero wherever the assumptions hold. `No` says that it is negative there.
pub fn is_non_negative(expr: &Expr, assumptions: &Assumptions) -> Result<Verdict, Halt> {
    Ok(match sign(expr, assumptions)? {
        Some(sign) => sign.is_ge().into(),
        None if !is_numeric(expr) && signs(expr, assumptions)? == Signs::WEAKLY_POSITIVE => {
            Verdict::Yes
        }
        None => Verdict::Undecided,
    })
}

/// What is proved of a value: the side of zero that it keeps to, and whether it never reaches zero.
#[derive(Clone, Copy, PartialEq)]
struct Signs {
    side: Option<Ordering>,
    is_strict: bool,
}

impl Signs {
    const UNKNOWN: Self = Self {
        side: None,
        is_strict: false,
    };
    const WEAKLY_POSITIVE: Self = Self {
        side: Some(Ordering::Greater),
        is_strict: false,
    };

    fn of_range(expr: &Expr, assumptions: &Assumptions) -> Self {
        let strict = assumptions.sign(expr).filter(|sign| sign.is_ne());
        let weak = || {
            let sides = [(expr.clone(), Ordering::Greater), (-expr, Ordering::Less)];
            let side = sides.iter().find(|(it, _)| assumptions.is_non_negative(it));
            side.map(|&(_, side)| side)
        };
        Self {
            side: strict.or_else(weak),
            is_strict: strict.is_some(),
        }
    }

    fn only(self) -> Option<Ordering> {
        self.side.filter(|_| self.is_strict)
    }

    fn or(self, other: Self) -> Self {
        if self.is_strict || other.side.is_none() {
            self
        } else {
            other
        }
    }

    fn times(self, other: Self) -> Self {
        let side = self.side.zip(other.side);
        let side = side.map(|(left, right)| if left.is_lt() { right.reverse() } else { right });
        Self {
            side,
            is_strict: side.is_some() && self.is_strict && other.is_strict,
        }
    }
}

fn signs(expr: &Expr, assumptions: &Assumptions) -> Result<Signs, Halt> {
    let evident = Signs::of_range(expr, assumptions);
    if evident.is_strict || !assumptions.is_real(expr) || !is_small(expr) {
        return Ok(evident);
    }
    let whole = evident.or(signs_of_sum(expr, assumptions)?);
    if whole.is_strict {
        return Ok(whole);
    }
    let mut product = Signs::of_range(&Expr::ONE, assumptions);
    for part in factor(expr)?.operands(sym::Times) {
        let (base, exponent) = part.base_and_exponent();
        let of_base = signs_of_sum(base, assumptions)?;
        let raised = match exponent.as_integer() {
            Some(whole) if whole.is_even() => of_base.times(of_base),
            Some(_) => of_base,
            None => Signs::UNKNOWN,
        };
        product = product.times(Signs::of_range(part, assumptions).or(raised));
    }
    Ok(whole.or(product))
}

fn is_small(expr: &Expr) -> bool {
    let mut count = 0;
    !expr.any(&mut |part| {
        count += 1;
        let exponent = part.base_and_exponent().1.as_rational();
        count > MAX_PARTS || exponent.is_some_and(|it| *it.numer().as_abs() > MAX_EXPONENT)
    })
}

fn signs_of_sum(sum: &Expr, assumptions: &Assumptions) -> Result<Signs, Halt> {
    let mut known = Signs::of_range(sum, assumptions);
    if known.is_strict || !sum.contains_symbol(sym::Plus) {
        return Ok(known);
    }
    let sum = expand(sum)?;
    known = known.or(Signs::of_range(&sum, assumptions));
    known = known.or(from_stated(&sum, assumptions)?);
    Ok(match known.is_strict {
        true => known,
        false => known.or(from_the_bounds(&sum, assumptions)?),
    })
}

/// Takes away a multiple of a stated inequality, so that `a > b` gives the sign of `2 a - 2 b + 1`.
fn from_stated(sum: &Expr, assumptions: &Assumptions) -> Result<Signs, Halt> {
    let mut known = Signs::UNKNOWN;
    for rise in assumptions.rises() {
        let Some(lead) = rise.operands(sym::Plus).iter().find(|it| !is_numeric(it)) else {
            continue;
        };
        let is_alike = |term: &&Expr| split_coefficient(term).1 == split_coefficient(lead).1;
        let Some(term) = sum.operands(sym::Plus).iter().find(is_alike) else {
            continue;
        };
        let multiple = split_coefficient(term).0 / split_coefficient(lead).0;
        let taken =
            Signs::of_range(&multiple, assumptions).times(Signs::of_range(rise, assumptions));
        let rest = expand(&(sum - multiple * rise))?;
        let left = Signs::of_range(&rest, assumptions);
        if taken.side.is_some() && (rest.is_zero() || left.side == taken.side) {
            known = known.or(if left.is_strict { left } else { taken });
        }
    }
    Ok(known)
}

/// Measures each variable from its bound, so that `n > 2` gives the sign of `n^2 - 2 n`.
fn from_the_bounds(sum: &Expr, assumptions: &Assumptions) -> Result<Signs, Halt> {
    let (mut shifted, mut extended) = (sum.clone(), assumptions.clone());
    for (index, variable) in variables(sum).into_iter().enumerate() {
        let bounded = [Expr::ONE, Expr::MINUS_ONE]
            .into_iter()
            .find_map(|direction| {
                let bound = assumptions.lower_bound(&(&direction * &variable))?;
                bound.is_rational().then_some((direction, bound))
            });
        let Some((direction, bound)) = bounded else {
            continue;
        };
        if !is_polynomial(&shifted, std::slice::from_ref(&variable)) {
            continue;
        }
        let distance = Expr::from(Symbol::intern(&format!("Ferberite`Distance`t{index}")));
        let is_open = assumptions.is_positive(&(&direction * &variable - &bound));
        let relation = if is_open {
            sym::Greater
        } else {
            sym::GreaterEqual
        };
        extended.assume(&Expr::call(relation, [distance.clone(), Expr::ZERO]));
        shifted = shifted.substitute(&variable, &(direction * (bound + distance)));
    }
    Ok(Signs::of_range(&expand(&canonical(&shifted))?, &extended))
}
