//! Products of sines and cosines as sums of single ones.

use ferberite_core::arithmetic::{Ratio, plus, times};
use ferberite_core::eval::{Eval, Session};
use ferberite_core::expr::Expr;
use ferberite_core::formula::formula;
use ferberite_core::polynomial::expand::{expand, numerator_and_denominator};
use ferberite_kernel::guard::{self, Halt};
use indexmap::IndexMap;
use rug::Rational;

use super::map_formulas;
use super::regroup::split_content;
use super::sines_and_cosines::SinesAndCosines;
use crate::{forms, sym};

pub fn trig_reduce(session: &mut Session, expr: &Expr) -> Eval<Expr> {
    map_formulas(session, expr, &mut |session, formula| {
        if !formula.any(&mut |part| Ratio::of(part).is_some()) {
            return Ok(formula.clone());
        }
        let mut atoms = SinesAndCosines::default();
        let hidden = atoms.hide(formula);
        let (numerator, denominator) = atoms.fraction(session, &hidden)?;
        let numerator = reduce_polynomial(session, &atoms.reveal(&numerator))?;
        let denominator = session.evaluate(&atoms.reveal(&denominator))?;
        let reduced = reduce_polynomial(session, &denominator)?;
        let denominator = if reduced.has_head(sym::Plus) && !denominator.contains_symbol(sym::Plus)
        {
            denominator
        } else {
            reduced
        };
        let (content, rest) = split_content(&numerator);
        let (above, below) = numerator_and_denominator(&content);
        session
            .evaluate(&formula!(
                "above rest/(below denominator)",
                above,
                below,
                rest,
                denominator
            ))
            .map(|reduced| {
                // An integer factor goes back into the sum.
                if (&content / &denominator).is_integer() {
                    plus(
                        numerator
                            .operands(sym::Plus)
                            .iter()
                            .map(|term| term / &denominator),
                    )
                } else {
                    reduced
                }
            })
    })
}

fn reduce_polynomial(session: &mut Session, polynomial: &Expr) -> Eval<Expr> {
    let mut reduced = forms::expanded(session, polynomial)?;
    for hyperbolic in [false, true] {
        let terms = reduced
            .operands(sym::Plus)
            .iter()
            .map(|term| reduce_term(term, hyperbolic));
        let sum = Expr::from_vec(sym::Plus, terms.collect::<Result<_, _>>()?);
        reduced = forms::expanded(session, &sum)?;
    }
    Ok(reduced)
}

/// Multiplies out the exponential forms of the term's sines and cosines, as weights of frequencies.
fn reduce_term(term: &Expr, hyperbolic: bool) -> Result<Expr, Halt> {
    let [sine, cosine] = Ratio::sine_and_cosine(hyperbolic);
    let mut spectrum = IndexMap::from([(Expr::ZERO, Rational::from(1))]);
    let (mut sines, mut others) = (0, Vec::new());
    for factor in term.operands(sym::Times) {
        let (base, exponent) = factor.base_and_exponent();
        let (Some((ratio, angle)), Some(count)) = (
            Ratio::of(base).filter(|(ratio, _)| [sine, cosine].contains(ratio)),
            exponent.as_usize(),
        ) else {
            others.push(factor.clone());
            continue;
        };
        let angle = expand(angle)?;
        guard::reserve((count as u64).saturating_mul(count as u64) / 4)?;
        for _ in 0..count {
            spectrum = modulated(spectrum, &angle, if ratio == sine { -1 } else { 1 })?;
            sines += usize::from(ratio == sine);
        }
    }
    let wave = if sines % 2 == 0 { cosine } else { sine };
    let multiplier = times(others) * if hyperbolic || sines % 4 < 2 { 1 } else { -1 };
    Ok(plus(spectrum.into_iter().map(|(frequency, weight)| {
        wave.apply(frequency) * weight * &multiplier
    })))
}

/// The spectrum times `(E^angle + sign E^-angle)/2`.
fn modulated(
    spectrum: IndexMap<Expr, Rational>,
    angle: &Expr,
    sign: i32,
) -> Result<IndexMap<Expr, Rational>, Halt> {
    let mut product = IndexMap::<Expr, Rational>::new();
    for (frequency, weight) in spectrum {
        guard::poll()?;
        let half: Rational = weight / 2;
        *product.entry(&frequency + angle).or_default() += &half;
        *product.entry(frequency - angle).or_default() += half * sign;
    }
    Ok(product)
}
