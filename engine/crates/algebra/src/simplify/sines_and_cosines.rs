//! An expression as a rational function of sines and cosines, and its forms under Pythagoras's identity.

use ferberite_core::arithmetic::Ratio;
use ferberite_core::eval::{Eval, Outcome, Session, Unwind};
use ferberite_core::expr::{Expr, Symbol};
use ferberite_core::formula::{formula, variable};
use ferberite_core::polynomial::expand::numerator_and_denominator;
use indexmap::IndexSet;

use super::complexity::{complexity, expanded_terms, highest_power};
use super::trig_expand::Angles;
use crate::{forms, sym};

/// Trigonometric identities multiply the terms, so they are tried on smaller expressions than algebraic ones.
const MAX_TERMS: f64 = 2000.0;
const MAX_POWER: f64 = 24.0;
const MAX_GROWTH: f64 = 16.0;
/// How many times larger than the expression its numerator may be, and still be factored.
const MAX_SWELL: usize = 50;
/// With more angles, all eliminate the same function.
const MAX_INDEPENDENT_ANGLES: usize = 2;

/// Stands `sine[i]` and `cosine[i]` in for the functions of angle `i`, which products would turn into tangents.
#[derive(Default)]
pub struct SinesAndCosines {
    /// Each angle, and whether its functions are hyperbolic.
    angles: IndexSet<(Expr, bool)>,
}

fn stand_in_heads() -> [Symbol; 2] {
    ["sine", "cosine"].map(variable)
}

impl SinesAndCosines {
    pub fn hide(&mut self, expr: &Expr) -> Expr {
        let heads = stand_in_heads();
        expr.replace(&mut |part| {
            if let Some((ratio, angle)) = Ratio::of(part) {
                let (index, _) = self.angles.insert_full((angle.clone(), ratio.hyperbolic));
                let [sine, cosine] = heads.map(|head| Expr::call(head, [index.into()]));
                return Some(ratio.combine(sine, cosine));
            }
            let is_rational = matches!(part.head_symbol(), Some(sym::Plus | sym::Times))
                || part
                    .as_power()
                    .is_some_and(|(_, exponent)| exponent.is_integer());
            (!is_rational).then(|| part.clone())
        })
    }

    /// The unevaluated expression that `hidden` stands for.
    pub fn reveal(&self, hidden: &Expr) -> Expr {
        let heads = stand_in_heads();
        hidden.replace(&mut |part| {
            let kind = heads.iter().position(|head| part.has_head(*head))?;
            let (angle, hyperbolic) = self.angles.get_index(part.part(0)?.as_usize()?)?;
            Some(Ratio::sine_and_cosine(*hyperbolic)[kind].apply(angle.clone()))
        })
    }

    /// The numerator and the denominator.
    pub fn fraction(&self, session: &mut Session, hidden: &Expr) -> Eval<(Expr, Expr)> {
        Ok(numerator_and_denominator(&forms::together(
            session, hidden,
        )?))
    }

    /// Removes the square of one function of each angle: the cosine where the angle's bit of `choice` is set.
    fn eliminate_squares(
        &self,
        session: &mut Session,
        polynomial: &Expr,
        choice: usize,
    ) -> Eval<Expr> {
        let heads = stand_in_heads();
        let reduced = forms::expanded(session, polynomial)?.replace(&mut |part| {
            let (f, n) = part.as_power()?;
            let index = f.part(0)?.as_usize()?;
            let kind = choice >> (index % MAX_INDEPENDENT_ANGLES) & 1;
            let (_, hyperbolic) = self
                .angles
                .get_index(index)
                .filter(|_| f.has_head(heads[kind]))?;
            let (n, other) = (
                n.as_usize()?,
                Expr::call(heads[1 - kind], [index.into()]).pow(2),
            );
            let square = match (hyperbolic, kind) {
                (false, _) => -other + 1,
                (true, 0) => other - 1,
                (true, _) => other + 1,
            };
            Some(square.pow(n / 2) * f.pow(n % 2))
        });
        forms::expanded(session, &reduced)
    }

    /// Writes each factor `1 - f` that has its partner `1 + f` as the square of the other function.
    fn restore_squares(&self, session: &mut Session, factored: &Expr) -> Eval<Expr> {
        let mut product = factored.clone();
        for (index, (_, hyperbolic)) in self.angles.iter().enumerate() {
            let [sine, cosine] = stand_in_heads().map(|head| Expr::call(head, [index.into()]));
            let pairs = if *hyperbolic {
                vec![(&cosine, sine.pow(2))]
            } else {
                vec![(&cosine, -sine.pow(2)), (&sine, -cosine.pow(2))]
            };
            for (f, square) in pairs {
                let exponent = |base: Expr| {
                    product
                        .operands(sym::Times)
                        .iter()
                        .map(Expr::base_and_exponent)
                        .find(|pair| *pair.0 == base)?
                        .1
                        .as_i64()
                };
                if let (Some(below), Some(above)) = (exponent(f - 1), exponent(f + 1))
                    && below.signum() == above.signum()
                {
                    let shared = below.signum() * below.abs().min(above.abs());
                    product = session.evaluate(&formula!(
                        "product (square/((f - 1) (f + 1)))^shared",
                        product,
                        square,
                        f,
                        shared
                    ))?;
                }
            }
        }
        Ok(product)
    }
}

pub fn is_small(expr: &Expr) -> bool {
    let mut atoms = SinesAndCosines::default();
    atoms.hide(expr);
    let doublings = atoms.angles.len() as f64 * highest_power(expr).log2().max(1.0) / 2.0;
    highest_power(expr) <= MAX_POWER && expanded_terms(expr) * doublings.exp2() <= MAX_TERMS
}

/// The expression with its sums and multiples of angles split, if it has any and they are few.
fn with_split_angles(session: &mut Session, expr: &Expr) -> Outcome {
    let angles = Angles::of(expr)?;
    if angles.growth() > MAX_GROWTH {
        return Ok(None);
    }
    Ok(Some(angles.split(session, expr)?).filter(|split| split != expr))
}

/// Whether the addition formulas and Pythagoras's identity make the expression zero.
pub fn cancels(session: &mut Session, expr: &Expr) -> Eval<bool> {
    if highest_power(expr) > MAX_POWER || !expr.any(&mut |part| Ratio::of(part).is_some()) {
        return Ok(false);
    }
    let split = with_split_angles(session, expr)?;
    let mut atoms = SinesAndCosines::default();
    let hidden = atoms.hide(split.as_ref().unwrap_or(expr));
    let (numerator, _) = atoms.fraction(session, &hidden)?;
    Ok(atoms.eliminate_squares(session, &numerator, 0)?.is_zero())
}

/// The [`factored_forms`] of the expression, before and after splitting its angles.
pub fn pythagorean_forms(session: &mut Session, expr: &Expr) -> Eval<Vec<Expr>> {
    let split = with_split_angles(session, expr)?;
    let mut forms = Vec::new();
    for start in std::iter::once(expr)
        .chain(&split)
        .filter(|start| is_small(start))
    {
        forms.extend(factored_forms(session, start, usize::MAX)?);
    }
    Ok(forms)
}

/// The expression in lowest terms and factored, with either square eliminated.
/// A form that is far above `size` before it is factored is left out.
pub fn factored_forms(session: &mut Session, expr: &Expr, size: usize) -> Eval<Vec<Expr>> {
    reduced_forms(session, expr, size, &mut |session, it| {
        forms::factored(session, it)
    })
}

/// The simplest that `finish` makes of the expression as a rational function of the sines and cosines of its unit angles.
pub fn in_unit_angles<E: From<Unwind>>(
    session: &mut Session,
    expr: &Expr,
    mut finish: impl FnMut(&Expr) -> Result<Expr, E>,
) -> Result<Expr, E> {
    let split = Angles::of(expr)
        .map_err(Unwind::from)?
        .split(session, expr)?;
    let forms = reduced_forms(session, &split, usize::MAX, &mut |_, it| finish(it))?;
    let forms = forms
        .iter()
        .map(|it| session.evaluate(it))
        .collect::<Eval<Vec<_>>>()?;
    forms
        .into_iter()
        .min_by_key(complexity)
        .map_or_else(|| finish(expr), Ok)
}

fn reduced_forms<E: From<Unwind>>(
    session: &mut Session,
    expr: &Expr,
    size: usize,
    finish: &mut impl FnMut(&mut Session, &Expr) -> Result<Expr, E>,
) -> Result<Vec<Expr>, E> {
    let mut atoms = SinesAndCosines::default();
    let hidden = atoms.hide(expr);
    let (numerator, denominator) = atoms.fraction(session, &hidden)?;
    let mut forms = Vec::new();
    if complexity(&numerator) / MAX_SWELL > size {
        return Ok(forms);
    }
    for choice in 0..1 << atoms.angles.len().min(MAX_INDEPENDENT_ANGLES) {
        let numerator = atoms.eliminate_squares(session, &numerator, choice)?;
        let denominator = atoms.eliminate_squares(session, &denominator, choice)?;
        if !denominator.is_zero() {
            let factored = finish(session, &(numerator / denominator))?;
            forms.push(atoms.reveal(&atoms.restore_squares(session, &factored)?));
        }
    }
    Ok(forms)
}
