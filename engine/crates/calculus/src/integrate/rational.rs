//! Rational functions: partial fractions, Hermite's reduction, and a logarithm or an arctangent for each pole.

use ferberite_core::arithmetic::plus;
use ferberite_core::eval::{Attempt, Failure};
use ferberite_core::expr::Expr;
use ferberite_core::rational::Frame;
use ferberite_kernel::algebra::{Fraction, PartialFraction};
use rug::Rational;

use super::Integrator;
use super::line::Line;
use super::path::{End, Path};

impl Integrator<'_> {
    pub(super) fn integrate_rational(&mut self, integrand: &Expr, path: Option<&Path>) -> Attempt {
        let line = Line::of([integrand], &self.variable)?;
        let (frame, field, variable) = (&line.frame, line.field(), line.index);
        let product = frame.tidied(frame.product(integrand)?)?;
        let degree: i128 = product
            .factors
            .iter()
            .map(|(base, exponent)| i128::from(*exponent) * i128::from(base.degree_in(variable)))
            .sum();
        if path.is_some_and(|path| matches!(path.end, End::Infinity(_)))
            && degree > -2
            && !product.is_zero()
        {
            for (base, _) in &product.factors {
                self.require_that(
                    !self.is_zero(&frame.polynomial_expr(&base.leading_in(variable)))?,
                )?;
            }
            return Err(Failure::Divergent);
        }
        let parts = frame.partial_fractions(product, variable)?;
        let polynomial = field.fraction(
            parts.polynomial.numerator().antiderivative(variable),
            parts.polynomial.denominator().clone(),
        )?;
        let (mut rational, mut poles) = (
            vec![frame.univariate_expr(&polynomial, variable)?],
            Vec::new(),
        );
        for group in parts
            .terms
            .chunk_by(|left, right| left.factor == right.factor)
        {
            let residual = reduce(frame, group, variable, &mut rational)?;
            let factor = &group[0].factor;
            if let Some(path) = path {
                // Poles may coincide or cancel in disguise.
                let strength = &group[0].numerator;
                for side in [strength.denominator(), strength.numerator()] {
                    let side = frame.polynomial_expr(side);
                    if self.is_zero(&side)? {
                        return self.without_hidden_zero(integrand, &side, |it, integrand| {
                            it.integrate_rational(integrand, Some(path))
                        });
                    }
                }
                poles.extend(self.poles(frame, &residual, factor, variable, path)?);
            } else if !residual.is_zero() {
                rational.push(self.logarithms(&line, &residual, &factor.clone().into())?);
            }
        }
        let rational = plus(rational);
        let Some(path) = path else {
            return Ok(rational);
        };
        let mut growth = poles
            .iter()
            .map(|pole| self.growth_around(pole, path))
            .collect::<Attempt<Vec<_>>>()?;
        growth.push(Expr::int(-1) * self.put(&rational, &path.start)?);
        if let End::Point(point) = &path.end {
            growth.push(self.put(&rational, point)?);
        }
        Ok(path.oriented(plus(growth)))
    }
}

/// Integrates the higher powers of one factor into `rational`, and gives the numerator that is left over the first.
fn reduce(
    frame: &Frame,
    group: &[PartialFraction],
    variable: usize,
    rational: &mut Vec<Expr>,
) -> Attempt<Fraction> {
    let (field, factor) = (frame.field(), &group[0].factor);
    let (modulus, slope) = (
        Fraction::from(factor.clone()),
        Fraction::from(factor.derivative(variable)),
    );
    let mut numerator = field.zero();
    let mut inverse = None;
    for power in (1..=group[0].power).rev() {
        if let Some(term) = group.iter().find(|term| term.power == power) {
            numerator = field.add(&numerator, &term.numerator)?;
        }
        if power == 1 {
            break;
        }
        if inverse.is_none() {
            inverse = field.inverse_modulo(&slope, &modulus, variable)?;
        }
        // With numerator = rest factor + multiple slope, the second part is integrated by parts.
        let [_, multiple] = field.quotient_and_remainder(
            &field.mul(&numerator, inverse.as_ref().ok_or(Failure::Unknown)?)?,
            &modulus,
            variable,
        )?;
        let [rest, _] = field.quotient_and_remainder(
            &field.sub(&numerator, &field.mul(&multiple, &slope)?)?,
            &modulus,
            variable,
        )?;
        let integrated = field.scale(&multiple, &Rational::from((-1, power - 1)))?;
        numerator = field.sub(
            &rest,
            &field.fraction(
                integrated.numerator().derivative(variable),
                integrated.denominator().clone(),
            )?,
        )?;
        rational.push(frame.partial_fraction_expr(&PartialFraction {
            numerator: integrated,
            factor: factor.clone(),
            power: power - 1,
        })?);
    }
    Ok(numerator)
}
