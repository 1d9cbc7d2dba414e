//! The roots of one polynomial: which closed form each factor gets.

use ferberite_core::algebraic::slot;
use ferberite_core::decide::{is_evidently_nonzero, vanishes};
use ferberite_core::eval::{Attempt, Failure};
use ferberite_core::expr::Expr;
use ferberite_core::rational::Frame;
use ferberite_kernel::algebra::Fraction;
use ferberite_kernel::flint::factoring::Splitting;
use ferberite_kernel::flint::mpoly::Polynomial;
use ferberite_kernel::guard;
use rug::{Integer, Rational};

use super::Solver;
use super::closed_form::{
    binomial_roots, cubic_roots, quadratic_roots, quartic_roots, root_of_unity, scaled_by_unity,
};

/// Factoring over the coefficients' numbers is tried up to this many algebraic generators.
const MAX_EXTENSION_GENERATORS: usize = 3;

impl Solver<'_> {
    /// All roots in `variable`, each as often as its multiplicity.
    pub fn roots(
        &mut self,
        frame: &Frame,
        polynomial: &Polynomial,
        variable: usize,
    ) -> Attempt<Vec<Expr>> {
        let field = frame.field();
        guard::check_length(polynomial.degree_in(variable))?;
        let polynomial = frame.with_true_degree(polynomial, variable)?;
        let mut roots = Vec::new();
        for (part, multiplicity) in field.factors(&polynomial, Splitting::SquareFree)? {
            let factors = match binomial_ratio(frame, &part, variable)? {
                // The factors of `x^4 + 4` are simpler than a fourth root of -4.
                Some(ratio)
                    if field.prime().is_none()
                        && !field.has_algebraic_numbers(&part)
                        && (part.degree_in(variable) % 2 == 1
                            || ratio.as_rational().is_none_or(|value| value > 0)) =>
                {
                    vec![(part, 1)]
                }
                _ => irreducible_factors(frame, &part, variable)?,
            };
            for (factor, inner) in factors
                .iter()
                .filter(|(factor, _)| factor.involves(variable))
            {
                for root in self.simple_roots(frame, factor, variable)? {
                    roots.extend(std::iter::repeat_n(
                        self.evaluate(&root)?,
                        (multiplicity * inner) as usize,
                    ));
                }
            }
        }
        Ok(roots)
    }

    fn simple_roots(
        &mut self,
        frame: &Frame,
        factor: &Polynomial,
        variable: usize,
    ) -> Attempt<Vec<Expr>> {
        let is_numeric = factor
            .support()
            .all(|other| other == variable || frame.field().is_number(other));
        if frame.field().prime().is_some() && factor.degree_in(variable) > 1 {
            return if is_numeric {
                Ok(Vec::new())
            } else {
                Err(Failure::Unknown)
            };
        }
        if let Some(roots) = self.radical_roots(frame, factor, variable, is_numeric)? {
            return Ok(roots);
        }
        if !is_numeric || !frame.field().has_algebraic_numbers(factor) {
            // A slot among the coefficients would be captured by the function of a `Root` object.
            if frame
                .index_of(&slot())
                .is_some_and(|index| index != variable)
            {
                return Err(Failure::Unknown);
            }
            return Ok(frame.root_objects(factor, variable));
        }
        // The roots are among those of the norm, which has rational coefficients.
        let (unknown, equation) = (&frame.generators()[variable], frame.polynomial_expr(factor));
        let mut candidates = Vec::new();
        for (rational, _) in frame
            .field()
            .with_numbers_only()
            .norm(factor)?
            .factors(Splitting::Irreducible)?
        {
            candidates.extend(self.simple_roots(frame, &rational, variable)?);
        }
        let mut roots = Vec::new();
        for candidate in candidates {
            let value = self.substitute(&equation, &[(unknown.clone(), candidate.clone())])?;
            roots.extend((!is_evidently_nonzero(&value)?).then_some((candidate, value)));
        }
        // The factor has as many roots as its degree, so when no more are left, each of them is one.
        if roots.len() as u64 > factor.degree_in(variable) {
            for (root, value) in std::mem::take(&mut roots) {
                roots.extend(vanishes(&value)?.then_some((root, value)));
            }
        }
        Ok(roots.into_iter().map(|(root, _)| root).collect())
    }

    /// The roots in radicals, where that is the customary form.
    fn radical_roots(
        &mut self,
        frame: &Frame,
        factor: &Polynomial,
        variable: usize,
        is_numeric: bool,
    ) -> Attempt<Option<Vec<Expr>>> {
        let (field, degree) = (frame.field(), factor.degree_in(variable));
        if let Some(ratio) = binomial_ratio(frame, factor, variable)? {
            return Ok(Some(binomial_roots(frame, &ratio, degree)?));
        }
        if let Some(roots) = cyclotomic_roots(factor, variable)? {
            return Ok(Some(roots));
        }
        if degree == 2 {
            return Ok(Some(quadratic_roots(frame, factor, variable)?));
        }
        let (stride, inner) = factor.deflated(variable);
        if stride > 1 {
            let powers = self.radical_roots(frame, &inner, variable, is_numeric)?;
            let roots =
                |value: Expr| scaled_by_unity(value.pow(Rational::from((1, stride))), stride);
            return Ok(powers.map(|powers| powers.into_iter().flat_map(roots).collect()));
        }
        // Moving the mean of the roots to zero may reveal a polynomial in a power.
        let lead = factor.leading_in(variable).times_rational(&degree.into());
        let mean = field.fraction(factor.coefficient_of(variable, degree - 1).neg(), lead)?;
        let centred = field.composed(
            factor,
            variable,
            &field.add(&field.variable(variable), &mean)?,
        )?;
        let centred_roots = match degree {
            _ if centred.numerator().deflated(variable).0 > 1 => {
                self.radical_roots(frame, centred.numerator(), variable, is_numeric)?
            }
            3 if self.settings.cubics.unwrap_or(!is_numeric) => {
                Some(cubic_roots(frame, centred.numerator(), variable)?)
            }
            4 if self.settings.quartics.unwrap_or(!is_numeric) => {
                Some(quartic_roots(frame, centred.numerator(), variable)?)
            }
            _ => None,
        };
        let mean = frame.fraction_expr(&mean)?;
        Ok(centred_roots.map(|roots| roots.into_iter().map(|root| root + mean.clone()).collect()))
    }
}

fn irreducible_factors(
    frame: &Frame,
    polynomial: &Polynomial,
    variable: usize,
) -> Attempt<Vec<(Polynomial, i64)>> {
    let numbers = frame.field().with_numbers_only();
    let is_small = numbers.algebraic_variables().len() <= MAX_EXTENSION_GENERATORS
        && numbers.prime().is_none();
    if is_small && polynomial.degree_in(variable) > 1 && numbers.has_algebraic_numbers(polynomial) {
        return Ok(numbers.algebraic_factors(polynomial, &[])?);
    }
    Ok(numbers.factors(polynomial, Splitting::Irreducible)?)
}

/// The `r` of an equation that says `variable^degree == r`.
fn binomial_ratio(
    frame: &Frame,
    polynomial: &Polynomial,
    variable: usize,
) -> Attempt<Option<Fraction>> {
    let (_, inner) = polynomial.deflated(variable);
    if inner.degree_in(variable) != 1 {
        return Ok(None);
    }
    Ok(Some(frame.field().fraction(
        inner.coefficient_of(variable, 0).neg(),
        inner.leading_in(variable),
    )?))
}

fn cyclotomic_roots(factor: &Polynomial, variable: usize) -> Attempt<Option<Vec<Expr>>> {
    // No order below 200 million exceeds its totient by a larger factor.
    const MAX_ORDER_PER_DEGREE: u64 = 6;
    let degree = factor.degree_in(variable);
    let is_one = |exponent| factor.coefficient_of(variable, exponent) == factor.one_like();
    if factor.support().count() > 1 || !is_one(0) || !is_one(degree) {
        return Ok(None);
    }
    for order in degree + 1..=MAX_ORDER_PER_DEGREE * degree {
        guard::poll()?;
        let turns: Vec<_> = (1..order)
            .filter(|&turn| Integer::from(turn).gcd(&order.into()) == 1)
            .collect();
        if turns.len() as u64 == degree
            && Polynomial::cyclotomic(order)?.renamed(factor.variables(), &[Some(variable)])
                == *factor
        {
            return Ok(Some(
                turns
                    .into_iter()
                    .map(|turn| root_of_unity(turn, order))
                    .collect(),
            ));
        }
    }
    Ok(None)
}
