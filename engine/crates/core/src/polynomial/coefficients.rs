//! An expression as a sum of powers of one form, each with its coefficient.
//!
//! A form is a symbol, any other generator, or a power of one. Only what holds the form is
//! multiplied out, and an occurrence inside a function is part of a coefficient.

use std::convert::Infallible;

use ferberite_kernel::guard::Halt;
use rustc_hash::FxHashMap;

use super::variables::{is_polynomial, occurs};
use super::{PackedSum, truncated};
use crate::arithmetic::{plus, power, times};
use crate::expr::{Expr, sym};
use crate::polynomial::expand::{Shield, expand};

/// An expression multiplied out with respect to one form.
struct Expansion<'a> {
    base: &'a Expr,
    /// The form is `base^unit`.
    unit: &'a Expr,
    shield: Shield,
    sum: Expr,
}

impl<'a> Expansion<'a> {
    fn new(expr: &Expr, form: &'a Expr) -> Result<Expansion<'a>, Halt> {
        let (base, unit) = form.base_and_exponent();
        let mut shield = Shield::default();
        let sum = if expr.packed_data().is_some() {
            expr.clone()
        } else {
            let mut keep = |part: &Expr| {
                Ok::<_, Infallible>(part.base_and_exponent().0 == base || !occurs(base, part))
            };
            let Ok(covered) = shield.cover(expr, &mut keep);
            expand(&covered)?
        };
        Ok(Expansion {
            base,
            unit,
            shield,
            sum,
        })
    }

    /// The packed sum and the form's place among its generators.
    fn packed(&self) -> Option<(&PackedSum, usize)> {
        let sum: &PackedSum = self.sum.as_packed().filter(|_| self.unit.is_one())?;
        Some((
            sum,
            sum.generators()
                .iter()
                .position(|generator| self.shield.reveal(generator) == self.base)?,
        ))
    }

    /// The exponent of the form in a factor, and the power of the base that is left over.
    fn exponent_in(&self, factor: &Expr) -> Option<(Expr, Expr)> {
        let (base, exponent) = factor.base_and_exponent();
        if self.shield.reveal(base) != self.base {
            return None;
        }
        if self.unit.is_one() {
            return Some((exponent.clone(), Expr::ONE));
        }
        let in_units = |term: &Expr| times([term.clone(), self.unit.recip()]);
        let terms = exponent.operands(sym::Plus).iter();
        let (counted, others): (Vec<_>, Vec<_>) =
            terms.partition(|term| self.unit.is_number() || in_units(term).is_rational());
        Some((
            plus(counted.into_iter().map(in_units)),
            power(base, &plus(others.into_iter().cloned())),
        ))
    }

    /// The exponent and coefficient of each term, where the exponent is wanted.
    fn terms(&self, wanted: impl Fn(&Expr) -> bool) -> impl Iterator<Item = (Expr, Expr)> {
        self.sum
            .operands(sym::Plus)
            .iter()
            .filter(|term| !term.is_zero())
            .filter_map(move |term| {
                let factors = term.operands(sym::Times);
                let found = factors
                    .iter()
                    .enumerate()
                    .find_map(|(place, factor)| Some((place, self.exponent_in(factor)?)));
                let Some((place, (exponent, rest))) = found else {
                    return wanted(&Expr::ZERO).then(|| (Expr::ZERO, term.clone()));
                };
                let others = factors[..place]
                    .iter()
                    .chain(&factors[place + 1..])
                    .cloned();
                wanted(&exponent).then(|| (exponent, times(others.chain([rest]))))
            })
    }
}

/// The power that [`powers`] means by an exponent. Half of `x^2` is `x`, and not `Sqrt[x^2]`.
pub fn form_power(form: &Expr, exponent: &Expr) -> Expr {
    let (base, unit) = form.base_and_exponent();
    power(base, &(unit * exponent))
}

/// The exponents of `form`, ascending, each with its coefficient, which is not a literal zero.
pub fn powers(expr: &Expr, form: &Expr) -> Result<Vec<(Expr, Expr)>, Halt> {
    if !occurs(form.base_and_exponent().0, expr) {
        return Ok(if expr.is_zero() {
            Vec::new()
        } else {
            vec![(Expr::ZERO, expr.clone())]
        });
    }
    let expansion = Expansion::new(expr, form)?;
    let mut powers: Vec<(Expr, Expr)> = match expansion.packed() {
        Some((sum, variable)) => {
            let coefficients = sum.polynomial().coefficients_in(variable).into_iter();
            coefficients
                .map(|(exponent, coefficient)| (exponent.into(), sum.ring().express(coefficient)))
                .collect()
        }
        None => {
            let mut groups: FxHashMap<Expr, Vec<Expr>> = FxHashMap::default();
            expansion
                .terms(|_| true)
                .for_each(|(exponent, term)| groups.entry(exponent).or_default().push(term));
            groups
                .into_iter()
                .map(|(exponent, terms)| (exponent, plus(terms)))
                .collect()
        }
    };
    powers.retain_mut(|(_, coefficient)| {
        *coefficient = expansion.shield.uncover(coefficient);
        !coefficient.is_zero()
    });
    powers.sort_unstable_by(|left, right| left.0.cmp(&right.0));
    Ok(powers)
}

/// The coefficient of `form^exponent`.
pub fn coefficient(expr: &Expr, form: &Expr, exponent: &Expr) -> Result<Expr, Halt> {
    if !occurs(form.base_and_exponent().0, expr) {
        return Ok(if exponent.is_zero() {
            expr.clone()
        } else {
            Expr::ZERO
        });
    }
    let natural = exponent.as_usize().map(|exponent| exponent as u64);
    if let Some(exponent) = natural
        && let Some(coefficient) = truncated::low_coefficient(expr, form, exponent)?
    {
        return Ok(coefficient);
    }
    let expansion = Expansion::new(expr, form)?;
    let coefficient = match (expansion.packed(), natural) {
        (Some((sum, variable)), Some(exponent)) => sum
            .ring()
            .express(sum.polynomial().coefficient_of(variable, exponent)),
        (Some(_), None) => Expr::ZERO,
        (None, _) => plus(
            expansion
                .terms(|found| found == exponent)
                .map(|(_, term)| term),
        ),
    };
    Ok(expansion.shield.uncover(&coefficient))
}

/// The exponents of `form`, ascending, whose coefficients do not multiply out to zero.
pub fn exponents(expr: &Expr, form: &Expr) -> Result<Vec<Expr>, Halt> {
    if let Some(sum) = expr.as_packed::<PackedSum>()
        && let Some(variable) = sum.ring().index_of(form)
    {
        let polynomial = sum.polynomial();
        let found: std::collections::BTreeSet<u64> = (0..polynomial.len())
            .map(|term| polynomial.exponents(term)[variable])
            .collect();
        return Ok(found.into_iter().map(Expr::from).collect());
    }
    let mut exponents = Vec::new();
    for (exponent, coefficient) in powers(expr, form)? {
        if !multiplies_out_to_zero(&coefficient)? {
            exponents.push(exponent);
        }
    }
    Ok(exponents)
}

fn multiplies_out_to_zero(expr: &Expr) -> Result<bool, Halt> {
    for factor in expr.operands(sym::Times) {
        if expand(factor.base_and_exponent().0)?
            .as_number()
            .is_some_and(|number| number.is_zero())
        {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The degree of a polynomial in `variable`, found with as little multiplying out as will do.
/// `None` if the expression is zero or no such polynomial.
pub fn degree(expr: &Expr, variable: &Expr) -> Result<Option<Expr>, Halt> {
    let fits = variable.as_power().is_none()
        && !variable.has_head(sym::Times)
        && is_polynomial(expr, std::slice::from_ref(variable));
    if fits {
        polynomial_degree(expr, variable)
    } else {
        Ok(None)
    }
}

fn polynomial_degree(expr: &Expr, variable: &Expr) -> Result<Option<Expr>, Halt> {
    if expr == variable {
        return Ok(Some(Expr::ONE));
    }
    if !occurs(variable, expr) {
        return Ok((!multiplies_out_to_zero(expr)?).then_some(Expr::ZERO));
    }
    if let Some(sum) = expr.as_packed::<PackedSum>() {
        return Ok(sum
            .ring()
            .index_of(variable)
            .and_then(|index| sum.polynomial().degree(index))
            .map(Expr::from));
    }
    if let Some((base, exponent)) = expr.as_power() {
        return Ok(expr
            .descend(|| polynomial_degree(base, variable))?
            .map(|degree| times([degree, exponent.clone()])));
    }
    let parts = expr
        .args()
        .iter()
        .map(|part| expr.descend(|| polynomial_degree(part, variable)));
    let degrees: Vec<Option<Expr>> = parts.collect::<Result<_, _>>()?;
    if expr.has_head(sym::Times) {
        return Ok(degrees.into_iter().collect::<Option<Vec<_>>>().map(plus));
    }
    let highest = degrees.iter().max().cloned().flatten();
    if degrees.iter().filter(|&degree| *degree == highest).count() == 1 {
        Ok(highest)
    } else {
        Ok(exponents(expr, variable)?.pop())
    }
}

/// An exponent for each variable, and a coefficient.
pub type Monomial = (Vec<usize>, Expr);

/// The terms of a polynomial in `variables`, in descending lexicographic order. A power that is not
/// a natural number counts as part of a coefficient.
pub fn monomials(expr: &Expr, variables: &[Expr]) -> Result<Vec<Monomial>, Halt> {
    let mut monomials = vec![(Vec::new(), expr.clone())];
    for variable in variables {
        let mut refined = Vec::with_capacity(monomials.len());
        for (exponents, coefficient) in monomials {
            ferberite_kernel::guard::poll()?;
            let mut constant = Vec::new();
            for (exponent, coefficient) in powers(&coefficient, variable)?.into_iter().rev() {
                match exponent.as_usize() {
                    Some(natural @ 1..) => {
                        refined.push(([&exponents[..], &[natural]].concat(), coefficient))
                    }
                    _ => constant.push(times([coefficient, form_power(variable, &exponent)])),
                }
            }
            refined.extend(
                (!constant.is_empty()).then(|| ([&exponents[..], &[0]].concat(), plus(constant))),
            );
        }
        monomials = refined;
    }
    let mut nonzero = Vec::with_capacity(monomials.len());
    for monomial in monomials {
        if monomial.1.is_inexact_number() || !multiplies_out_to_zero(&monomial.1)? {
            nonzero.push(monomial);
        }
    }
    Ok(nonzero)
}
