//! The quotient of neighbouring terms, for terms where it is a rational function of the index.

use ferberite_core::eval::{Attempt, Failure};
use ferberite_core::expr::Expr;
use ferberite_core::polynomial::expand::expand;
use ferberite_core::rational::{factor, together};

use super::{Index, as_shift, gamma, rising};
use crate::sym;

/// `t(k + 1)/t(k) = constant upper(k)/lower(k) polynomial(k + 1)/polynomial(k)`, in Gosper's normal form:
/// no upper factor is a lower one shifted forwards. The factors are monic, with coefficients from the constant up.
#[derive(Clone)]
pub struct Ratio {
    pub constant: Expr,
    pub upper: Vec<Vec<Expr>>,
    pub lower: Vec<Vec<Expr>>,
    pub polynomial: Expr,
}

impl Ratio {
    pub fn is_constant(&self) -> bool {
        self.upper.is_empty() && self.lower.is_empty() && self.polynomial.is_one()
    }
}

/// The polynomial with these coefficients at a point.
pub fn value_at(coefficients: &[Expr], point: &Expr) -> Expr {
    coefficients
        .iter()
        .rfold(Expr::ZERO, |sum, coefficient| sum * point + coefficient)
}

/// Factors of higher multiplicity are not listed one by one.
const MOST_REPEATS: u64 = 500;

impl Index<'_, '_> {
    pub(super) fn ratio(&mut self, term: &Expr) -> Attempt<Ratio> {
        let quotient = self.quotient(term)?;
        let mut ratio = Ratio {
            constant: Expr::ONE,
            upper: Vec::new(),
            lower: Vec::new(),
            polynomial: Expr::ONE,
        };
        for power in factor(&quotient)?.operands(sym::Times) {
            if !self.occurs_in(power) {
                ratio.constant = &ratio.constant * power;
                continue;
            }
            let (base, exponent) = power.base_and_exponent();
            let exponent = exponent
                .as_i64()
                .filter(|exponent| exponent.unsigned_abs() <= MOST_REPEATS);
            let (exponent, coefficients) =
                (exponent.ok_or(Failure::Unknown)?, self.coefficients(base)?);
            let lead = coefficients.last().ok_or(Failure::Unknown)?;
            ratio.constant = &ratio.constant * lead.pow(exponent);
            let monic = coefficients
                .iter()
                .map(|coefficient| together(&(coefficient * lead.recip())))
                .collect::<Result<Vec<_>, _>>()?;
            if monic.len() == 1 {
                continue;
            }
            let side = if exponent > 0 {
                &mut ratio.upper
            } else {
                &mut ratio.lower
            };
            side.extend(std::iter::repeat_n(monic, exponent.unsigned_abs() as usize));
        }
        ratio.constant = self.problem.session.evaluate(&ratio.constant)?;
        for unit in [Expr::ONE, Expr::MINUS_ONE] {
            if self.is_zero(&(&ratio.constant - &unit))? {
                ratio.constant = unit;
            }
        }
        self.take_out_polynomial(ratio)
    }

    fn take_out_polynomial(&mut self, mut ratio: Ratio) -> Attempt<Ratio> {
        for upper in std::mem::take(&mut ratio.upper) {
            let mut shifts = Vec::new();
            for (place, lower) in ratio.lower.iter().enumerate() {
                shifts.extend(
                    self.forward_shift(&upper, lower)?
                        .map(|shift| (shift, place)),
                );
            }
            let Some(&(shift, place)) = shifts.iter().min() else {
                ratio.upper.push(upper);
                continue;
            };
            let lower = ratio.lower.remove(place);
            ratio.polynomial = (0..shift).fold(ratio.polynomial, |product, offset| {
                product * value_at(&lower, &(&self.variable + Expr::int(offset)))
            });
        }
        Ok(ratio)
    }

    /// The `h >= 0` with `upper(k) = lower(k + h)`.
    fn forward_shift(&mut self, upper: &[Expr], lower: &[Expr]) -> Attempt<Option<i64>> {
        self.problem.session.tick()?;
        let ([.., above, _], [.., below, _]) = (upper, lower) else {
            return Ok(None);
        };
        let Some(shift @ 0..) = as_shift(&((above - below) * Expr::from(upper.len() - 1).recip()))?
        else {
            return Ok(None);
        };
        let difference =
            value_at(upper, &self.variable) - value_at(lower, &(&self.variable + Expr::int(shift)));
        Ok(self.is_zero(&expand(&difference)?)?.then_some(shift))
    }

    /// `term(k + 1)/term(k)`, if the factors show it to be rational.
    fn quotient(&mut self, term: &Expr) -> Attempt {
        if !self.occurs_in(term) {
            return Ok(Expr::ONE);
        }
        if self.is_rational(term) {
            return Ok(term.substitute(&self.variable, &(&self.variable + 1)) / term);
        }
        let factorial = |argument: Expr| gamma(argument + Expr::ONE);
        let factors = match (term.head_symbol(), term.args()) {
            (Some(sym::Times), factors) => {
                factors.iter().map(|factor| (factor.clone(), 1)).collect()
            }
            (Some(sym::Power), [base, exponent]) if !self.occurs_in(base) => {
                return Ok(base.pow(self.slope(exponent)?));
            }
            (Some(sym::Power), [base, exponent]) if let Some(exponent) = exponent.as_i64() => {
                vec![(base.clone(), exponent)]
            }
            (Some(sym::Gamma), [argument]) => {
                return self.stepped(argument, 1, |steps| rising(argument, steps));
            }
            (Some(sym::Factorial2), [argument]) => {
                let half = argument * Expr::ratio(1, 2) + Expr::ONE;
                return self.stepped(argument, 2, |steps| {
                    Expr::int(2).pow(steps) * rising(&half, steps)
                });
            }
            (Some(sym::Factorial), [count]) => vec![(factorial(count.clone()), 1)],
            (Some(sym::Pochhammer), [start, count]) => {
                vec![(gamma(start + count), 1), (gamma(start.clone()), -1)]
            }
            (Some(sym::Binomial), [top, bottom]) => vec![
                (factorial(top.clone()), 1),
                (factorial(bottom.clone()), -1),
                (factorial(top - bottom), -1),
            ],
            (Some(sym::CatalanNumber), [count]) => vec![
                (Expr::call(sym::Binomial, [count + count, count.clone()]), 1),
                (count + Expr::ONE, -1),
            ],
            _ => return Err(Failure::Unknown),
        };
        let mut product = Expr::ONE;
        for (factor, exponent) in factors {
            let quotient = term.descend(|| self.quotient(&factor))?;
            product = product * quotient.pow(exponent);
        }
        Ok(product)
    }

    /// What `growth` makes of the number of whole strides by which `argument` grows with the index.
    fn stepped(&mut self, argument: &Expr, stride: i64, growth: impl Fn(i64) -> Expr) -> Attempt {
        as_shift(&(self.slope(argument)? / stride))?
            .map(growth)
            .ok_or(Failure::Unknown)
    }

    /// The coefficient of the index in a linear expression.
    pub(super) fn slope(&mut self, linear: &Expr) -> Attempt {
        Ok(self.problem.linear(linear)?.ok_or(Failure::Unknown)?.slope)
    }
}
