//! Functions whose arguments differ by integers, written through the lowest by their recurrences.

use ferberite_core::eval::{Eval, Session};
use ferberite_core::expr::Expr;
use ferberite_core::formula::{Bindings, formula, parsed, variable};
use ferberite_core::polynomial::expand::expand;
use indexmap::IndexMap;

use super::rewrite_upwards;
use crate::{forms, sym};

/// Functions whose arguments differ by more stay apart.
const MAX_SHIFT: i64 = 100;

/// A call with the index `n`, and its value by `p` and `q`, the calls at `n - 1` and `n - 2`.
pub struct Recurrence {
    call: &'static str,
    order: i64,
    value: &'static str,
    /// Keeps the terms from doubling at each step.
    tidy: fn(&mut Session, &Expr) -> Eval<Expr>,
}

const fn recurrence(call: &'static str, order: i64, value: &'static str) -> Recurrence {
    let tidy = if order == 1 {
        Session::evaluate
    } else {
        forms::expanded
    };
    Recurrence {
        call,
        order,
        value,
        tidy,
    }
}

/// A recurrence of second order that divides by its index.
const fn fractional(call: &'static str, value: &'static str) -> Recurrence {
    Recurrence {
        tidy: forms::together,
        ..recurrence(call, 2, value)
    }
}

pub const FIRST_ORDER: &[Recurrence] = &[
    recurrence("Gamma[n]", 1, "(n - 1) p"),
    recurrence("PolyGamma[m, n]", 1, "p + (-1)^m m!/(n - 1)^(m + 1)"),
    recurrence("HurwitzZeta[s, n]", 1, "p - (n - 1)^-s"),
];

pub const SECOND_ORDER: &[Recurrence] = &[
    recurrence("BesselJ[n, z]", 2, "2 (n - 1) p/z - q"),
    recurrence("BesselY[n, z]", 2, "2 (n - 1) p/z - q"),
    recurrence("BesselI[n, z]", 2, "q - 2 (n - 1) p/z"),
    recurrence("BesselK[n, z]", 2, "q + 2 (n - 1) p/z"),
    recurrence("ChebyshevT[n, z]", 2, "2 z p - q"),
    recurrence("ChebyshevU[n, z]", 2, "2 z p - q"),
    recurrence("HermiteH[n, z]", 2, "2 z p - 2 (n - 1) q"),
    fractional("LegendreP[n, z]", "((2 n - 1) z p - (n - 1) q)/n"),
    fractional("LaguerreL[n, z]", "((2 n - 1 - z) p - (n - 1) q)/n"),
    recurrence("Fibonacci[n]", 2, "p + q"),
    recurrence("LucasL[n]", 2, "p + q"),
];

/// An argument as a part that integer shifts leave alone, and the shift.
fn split_shift(z: &Expr) -> Option<(Expr, i64)> {
    let constant = z.operands(sym::Plus).first()?.as_rational();
    let shift = constant.map_or(Some(0), |constant| {
        constant.into_owned().floor().numer().to_i64()
    })?;
    Some((z - shift, shift)).filter(|_| (-MAX_SHIFT..=MAX_SHIFT).contains(&shift))
}

impl Recurrence {
    fn index_position(&self) -> usize {
        parsed(self.call)
            .args()
            .iter()
            .position(|argument| argument.is(variable("n")))
            .unwrap_or(0)
    }

    fn shifted(&self, call: &Expr, shift: i64) -> Expr {
        let mut arguments = call.args().to_vec();
        let index = &mut arguments[self.index_position()];
        *index = &*index + shift;
        call.with_args(arguments)
    }

    /// The unevaluated call without its shift, and the shift.
    fn split(&self, call: &Expr) -> Option<(Expr, i64)> {
        let shape = parsed(self.call);
        if call.head_symbol() != shape.head_symbol() || call.length() != shape.length() {
            return None;
        }
        // Only a polygamma function of whole order has this recurrence.
        if call.has_head(sym::PolyGamma) && call.args()[0].as_usize().is_none() {
            return None;
        }
        let (_, shift) = split_shift(&call.args()[self.index_position()])?;
        Some((self.shifted(call, -shift), shift))
    }

    /// The call `steps` above `lowest`.
    fn climb(&self, session: &mut Session, lowest: &Expr, steps: i64) -> Eval<Expr> {
        let (mut before, mut last) = (lowest.clone(), self.shifted(lowest, self.order - 1));
        for step in self.order..=steps {
            let mut bindings = Bindings::default();
            bindings.unify_parts(session, &parsed(self.call), &self.shifted(lowest, step))?;
            let next = bindings
                .with("p", last.clone())
                .with("q", before)
                .instantiate(self.value);
            (before, last) = (last, (self.tidy)(session, &next)?);
        }
        Ok(last)
    }

    fn apply(&self, session: &mut Session, expr: &Expr) -> Eval<Expr> {
        let mut lowest = IndexMap::<Expr, i64>::new();
        expr.any(&mut |part| {
            if let Some((family, shift)) = self.split(part) {
                let known = lowest.entry(family).or_insert(shift);
                *known = shift.min(*known);
            }
            false
        });
        if lowest.is_empty() {
            return Ok(expr.clone());
        }
        rewrite_upwards(session, expr, &mut |session, part| {
            let Some((family, shift)) = self.split(part) else {
                return Ok(None);
            };
            let start = lowest
                .get(&family)
                .filter(|&start| shift - start >= self.order);
            start
                .map(|&start| self.climb(session, &self.shifted(&family, start), shift - start))
                .transpose()
        })
    }
}

pub fn through_lowest(
    session: &mut Session,
    recurrences: &[Recurrence],
    expr: &Expr,
) -> Eval<Expr> {
    recurrences
        .iter()
        .try_fold(expr.clone(), |expr, recurrence| {
            recurrence.apply(session, &expr)
        })
}

/// Applies Legendre's duplication formula to each gamma function whose half argument, but for a shift, occurs too.
pub fn with_halved_gammas(session: &mut Session, expr: &Expr) -> Eval<Expr> {
    let argument = |part: &Expr| match part.as_call(sym::Gamma)? {
        [z] if !z.is_number() => Some(z.clone()),
        _ => None,
    };
    let mut doubled = Vec::new();
    expr.any(&mut |part| {
        let twice = argument(part).map(|z| {
            z.operands(sym::Plus)
                .iter()
                .map(|term| term * 2)
                .sum::<Expr>()
        });
        doubled.extend(twice.as_ref().and_then(split_shift).map(|(base, _)| base));
        false
    });
    rewrite_upwards(session, expr, &mut |_, part| {
        let z = argument(part)
            .filter(|z| split_shift(z).is_some_and(|(base, _)| doubled.contains(&base)));
        let Some(z) = z else { return Ok(None) };
        let (half, next) = (expand(&(&z / 2))?, expand(&((&z + 1) / 2))?);
        Ok(Some(formula!(
            "2^(z - 1) Gamma[half] Gamma[next]/Sqrt[Pi]",
            z,
            half,
            next
        )))
    })
}
