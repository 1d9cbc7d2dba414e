//! The addition and multiple-angle formulas.

use ferberite_core::arithmetic::{Ratio, plus};
use ferberite_core::eval::{Eval, Session};
use ferberite_core::expr::Expr;
use ferberite_core::numeric;
use ferberite_core::polynomial::expand::expand;
use ferberite_kernel::guard::{self, Halt};
use rug::{Integer, Rational};
use rustc_hash::FxHashMap;

use super::regroup::{rational_coefficient, rational_gcd};
use super::sines_and_cosines::is_small;
use super::{map_formulas, rewrite_upwards, trig_reduce};
use crate::{forms, sym};

pub fn trig_expand(session: &mut Session, expr: &Expr) -> Eval<Expr> {
    map_formulas(session, expr, &mut |session, formula| {
        let direct = multiplied_out(session, formula)?;
        if !formula.contains_symbol(sym::Plus) || !is_small(&direct) {
            return Ok(direct);
        }
        // Going through the reduced form finds the terms that Pythagoras's identity cancels.
        let reduced = trig_reduce(session, &direct)?;
        let cancelled = multiplied_out(session, &reduced)?;
        Ok(std::cmp::min_by_key(direct, cancelled, |form| {
            form.operands(sym::Plus).len()
        }))
    })
}

fn multiplied_out(session: &mut Session, expr: &Expr) -> Eval<Expr> {
    let split = Angles::of(expr)?.split(session, expr)?;
    forms::expanded(session, &split)
}

/// For each symbolic quantity in the angles of an expression, the largest fraction of it of which all its terms are multiples.
pub struct Angles {
    units: FxHashMap<Expr, Rational>,
    terms: Vec<Vec<Expr>>,
}

impl Angles {
    pub fn of(expr: &Expr) -> Result<Angles, Halt> {
        let mut arguments = Vec::new();
        expr.any(&mut |part| {
            arguments.extend(Ratio::of(part).map(|(_, angle)| angle.clone()));
            false
        });
        let mut angles = Angles {
            units: FxHashMap::default(),
            terms: Vec::new(),
        };
        for argument in arguments {
            let terms = expand(&argument)?.operands(sym::Plus).to_vec();
            for term in terms.iter().filter(|term| !numeric::is_numeric(term)) {
                let multiple = rational_coefficient(term);
                let unit = angles
                    .units
                    .entry(term / multiple.clone())
                    .or_insert_with(|| 1.into());
                *unit = rational_gcd([unit.clone(), multiple]);
            }
            angles.terms.push(terms);
        }
        Ok(angles)
    }

    /// A term of an angle as a whole multiple of a unit angle.
    fn multiple(&self, term: &Expr) -> (Integer, Expr) {
        let coefficient = rational_coefficient(term);
        let count = self
            .units
            .get(&(term / coefficient.clone()))
            .map(|unit| coefficient / unit)
            .filter(Rational::is_integer);
        count.map_or_else(
            || (1.into(), term.clone()),
            |count| (count.numer().clone(), term / count),
        )
    }

    /// About the most terms that one function becomes.
    pub fn growth(&self) -> f64 {
        let growth = |terms: &Vec<Expr>| {
            terms
                .iter()
                .map(|term| self.multiple(term).0.to_f64().abs() + 1.0)
                .product::<f64>()
                / 2.0
        };
        self.terms.iter().map(growth).fold(1.0, f64::max)
    }

    /// The expression with every function written in sines and cosines of unit angles.
    pub fn split(&self, session: &mut Session, expr: &Expr) -> Eval<Expr> {
        rewrite_upwards(session, expr, &mut |_, part| {
            let Some((ratio, angle)) = Ratio::of(part) else {
                return Ok(None);
            };
            let square_of_unit = if ratio.hyperbolic { 1 } else { -1 };
            let (mut sine, mut cosine) = (Expr::ZERO, Expr::ONE);
            for term in expand(angle)?.operands(sym::Plus) {
                let (count, unit) = self.multiple(term);
                let (s, c) = of_multiple(&count, &unit, ratio.hyperbolic)?;
                (sine, cosine) = (
                    expand(&(&sine * &c + &cosine * &s))?,
                    expand(&(&cosine * &c + &sine * &s * square_of_unit))?,
                );
            }
            Ok(Some(ratio.combine(sine, cosine)))
        })
    }
}

/// The sine and cosine of `count * angle`: the odd and even terms of de Moivre's binomial.
fn of_multiple(count: &Integer, angle: &Expr, hyperbolic: bool) -> Result<(Expr, Expr), Halt> {
    let degree = count.as_abs().to_u64().unwrap_or(u64::MAX);
    guard::reserve(degree.saturating_mul(degree) / 8)?;
    let [sine, cosine] = Ratio::sine_and_cosine(hyperbolic).map(|ratio| ratio.apply(angle.clone()));
    let mut binomial = Integer::from(1);
    let mut terms = [Vec::new(), Vec::new()];
    for index in 0..=degree {
        guard::poll()?;
        let sign = if hyperbolic || index % 4 < 2 { 1 } else { -1 };
        terms[(index % 2) as usize]
            .push(sine.pow(index) * cosine.pow(degree - index) * (binomial.clone() * sign));
        binomial = binomial * (degree - index) / (index + 1);
    }
    let [even, odd] = terms.map(plus);
    Ok((if count.is_negative() { -odd } else { odd }, even))
}
