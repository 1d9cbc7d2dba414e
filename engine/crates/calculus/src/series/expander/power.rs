//! Powers and exponentials, with the factors that they leave outside the series.

use std::cmp::Ordering;

use ferberite_core::arithmetic::{plus, times};
use ferberite_core::assumptions::Assumptions;
use ferberite_core::eval::Attempt;
use ferberite_core::expr::Expr;
use ferberite_core::polynomial::expand::expand;
use ferberite_kernel::series::Elementary;

use super::{Expander, Expansion, Part};
use crate::series::algebra::{self, Exponent, Order, Series, Term, coefficient};
use crate::sym;

pub fn exp(exponent: Expr) -> Expr {
    Expr::from(sym::E).pow(exponent)
}

/// `Exp[sum]`, with each multiple of a single logarithm written as a power.
fn exponential_of(sum: &Expr) -> Expr {
    times(sum.operands(sym::Plus).iter().map(|term| {
        let mut arguments = term
            .operands(sym::Times)
            .iter()
            .filter_map(|factor| Some((factor, factor.as_call(sym::Log)?)));
        match (arguments.next(), arguments.next()) {
            (Some((logarithm, [base])), None) => base.pow(term / logarithm),
            _ => exp(term.clone()),
        }
    }))
}

impl Expander<'_> {
    pub(super) fn expand_power(&mut self, base: &Expr, exponent: &Expr) -> Attempt<Expansion> {
        if base.is(sym::E) {
            return self.expand_exponential(exponent);
        }
        if self.depends(exponent) {
            let logarithm = Expr::call(sym::Log, [base.clone()]);
            let logarithm = if self.depends(base) {
                logarithm
            } else {
                self.finite_value(&logarithm)?
            };
            return self.expand_exponential(&Expr::call(sym::Times, [exponent.clone(), logarithm]));
        }
        let expansion = self.expand(base)?;
        if let Some(count) = exponent.as_usize()
            && multiplies_better(&expansion, count)
        {
            return self.repeated_product(expansion, count);
        }
        let Part { factor, series } = self.dominant_part(expansion)?;
        let outside = match factor.is_one() || exponent.is_integer() {
            true => Expansion(vec![self.part(factor.pow(exponent), Series::one())?]),
            false => {
                let logarithm = self.logarithm_of_factor(&factor)?;
                self.expand_exponential(&(exponent * &logarithm))?
            }
        };
        let inside = self.raise(base, series, exponent)?;
        self.product(&outside, &inside)
    }

    fn repeated_product(&mut self, base: Expansion, count: usize) -> Attempt<Expansion> {
        let mut result = Expansion::from(Series::one());
        for bit in (0..usize::BITS - count.leading_zeros()).rev() {
            result = self.product(&result, &result)?;
            if count >> bit & 1 == 1 {
                result = self.product(&result, &base)?;
            }
        }
        Ok(result)
    }

    /// The principal value of a constant power.
    fn raise(&mut self, base: &Expr, mut series: Series, exponent: &Expr) -> Attempt<Expansion> {
        self.drop_leading_zeros(&mut series)?;
        if series.terms.is_empty()
            && let Some(exponent) = exponent
                .as_rational()
                .filter(|exponent| exponent.is_positive())
        {
            return Ok(series.stretched(&exponent).into());
        }
        let (leading, small) = self.factor_out_leading(series.clone())?;
        let mut constant = self.constant_power(&leading.coefficient, exponent)?;
        if !exponent.is_integer() && self.side_of_cut(base, &series, &leading)? == Ordering::Less {
            constant = constant * Expr::MINUS_ONE.pow(Expr::from(-2) * exponent);
        }
        let stays_exact = small.is_zero()
            || small.is_exact()
                && exponent
                    .as_usize()
                    .is_some_and(|count| small.degree() * count < self.working);
        let order = if stays_exact {
            self.working.clone()
        } else {
            self.bound(small.order.clone(), &Exponent::new())
        };
        let mut unit = algebra::unit_power(self.session, &small, exponent, &order)?;
        if stays_exact {
            unit.order = Order::Exact;
        }
        let unit = algebra::scale(self.session, unit, &constant)?;
        Ok(Expansion(vec![self.times_local_power(
            unit,
            &(Expr::from(leading.exponent) * exponent),
        )?]))
    }

    /// Writes a series as its first term times `1 + small`.
    pub(super) fn factor_out_leading(&mut self, mut series: Series) -> Attempt<(Term, Series)> {
        let leading = self.leading(&mut series)?;
        let mut rest = series.unit();
        rest.terms.remove(0);
        let inverse = coefficient::reciprocal(self.session, &leading.coefficient)?;
        Ok((leading, algebra::scale(self.session, rest, &inverse)?))
    }

    /// A power of a coefficient, with the positive bases in it raised one by one.
    fn constant_power(&mut self, constant: &Expr, exponent: &Expr) -> Attempt {
        let (positive, rest) = positive_powers(&self.knowledge.assumptions, constant);
        let raised = positive
            .into_iter()
            .map(|(base, inner)| base.pow(inner * exponent));
        let value = times(raised.chain([rest.pow(exponent)]));
        Ok(self.session.evaluate(&value)?)
    }

    /// The series times `t^exponent`. The rational part of the exponent goes into the series.
    fn times_local_power(&mut self, series: Series, exponent: &Expr) -> Attempt<Part> {
        let exponent = expand(exponent)?;
        let (rational, other): (Vec<_>, Vec<_>) = exponent
            .operands(sym::Plus)
            .iter()
            .cloned()
            .partition(Expr::is_rational);
        let shift = plus(rational)
            .as_rational()
            .unwrap_or_default()
            .into_owned();
        let other = plus(other);
        if let Some(logarithm) = &self.scale_logarithm {
            // Such a power varies more slowly than the scale, or it would have been rewritten.
            let series = algebra::scale(self.session, series, &exp(other * logarithm))?;
            return Ok(Part {
                factor: Expr::ONE,
                series: series.shifted(&shift),
            });
        }
        let factor = if coefficient::is_plain_zero(&other) {
            Expr::ONE
        } else {
            self.frame.local_power(&other)
        };
        Ok(Part {
            factor,
            series: series.shifted(&shift),
        })
    }

    pub(super) fn expand_exponential(&mut self, exponent: &Expr) -> Attempt<Expansion> {
        let exponent = self.series(exponent)?;
        let (polar, constant, small) = self.split(exponent)?;
        let series = self.elementary(Elementary::Exp, &small)?;
        let (mut outside, mut inside, mut local) =
            (vec![self.polar_sum(&polar)?], Vec::new(), Vec::new());
        if self.depends(&constant) {
            let logarithm = self.frame.logarithm();
            for term in expand(&constant)?.operands(sym::Plus) {
                let multiple = term / &logarithm;
                let is_power_of_logarithm = || {
                    let mut varying = term
                        .operands(sym::Times)
                        .iter()
                        .filter(|factor| self.depends(factor));
                    varying.next().is_none_or(|factor| {
                        factor.has_head(sym::Log) && factor.args()[0].contains_symbol(sym::Log)
                    }) && varying.next().is_none()
                };
                if !self.depends(&multiple) {
                    local.push(multiple);
                } else if is_power_of_logarithm() {
                    inside.push(term.clone());
                } else {
                    outside.push(term.clone());
                }
            }
        } else {
            inside.push(constant);
        }
        let inside = expand(&plus(inside))?;
        let inside = if self.scale_logarithm.is_some() {
            exp(inside)
        } else {
            exponential_of(&inside)
        };
        let inside = self.session.evaluate(&inside)?;
        let series = algebra::scale(self.session, series, &inside)?;
        let Part { factor, series } = self.times_local_power(series, &plus(local))?;
        Ok(Expansion::with_factor(
            factor * exponential_of(&plus(outside)),
            series,
        ))
    }

    /// Terms with negative exponents, written out in the variable.
    pub(super) fn polar_sum(&mut self, polar: &[Term]) -> Attempt {
        let terms = polar
            .iter()
            .map(|term| &term.coefficient * &self.frame.local_power(&term.exponent.clone().into()));
        Ok(expand(&plus(terms))?)
    }

    /// The function of a small series, as far as it is known.
    pub(super) fn elementary(&mut self, function: Elementary, small: &Series) -> Attempt<Series> {
        let is_even = matches!(function, Elementary::Cos | Elementary::Cosh);
        let starts_with_one = is_even || function == Elementary::Exp;
        let Order::At(valuation) = small.valuation() else {
            return Ok(if starts_with_one {
                Series::one()
            } else {
                small.clone()
            });
        };
        let natural = if is_even {
            small.order.shifted(&valuation)
        } else {
            small.order.clone()
        };
        let order = self.bound(
            natural,
            &if starts_with_one {
                Exponent::new()
            } else {
                valuation
            },
        );
        Ok(algebra::elementary(self.session, function, small, &order)?)
    }
}

/// Whether repeated squaring serves better than the recurrence, which divides by the first coefficient.
fn multiplies_better(base: &Expansion, count: usize) -> bool {
    const LARGEST_POWER_OF_PARTS: usize = 64;
    match &base.0[..] {
        [Part { series, .. }] => {
            let is_binomial = series.is_exact() && series.terms.len() <= 2;
            count == 2
                || !is_binomial
                    && series
                        .terms
                        .first()
                        .is_some_and(|term| !term.coefficient.is_number())
        }
        _ => count <= LARGEST_POWER_OF_PARTS,
    }
}

/// The factors that are real powers of positive bases other than numbers, and the product of the rest.
pub fn positive_powers(assumptions: &Assumptions, constant: &Expr) -> (Vec<(Expr, Expr)>, Expr) {
    let (mut positive, mut rest) = (Vec::new(), Vec::new());
    for factor in constant.operands(sym::Times) {
        let (base, exponent) = factor.base_and_exponent();
        if !base.is_number() && assumptions.is_positive(base) && assumptions.is_real(exponent) {
            positive.push((base.clone(), exponent.clone()));
        } else if exponent.as_i64().is_some_and(|whole| whole % 2 == 0)
            && assumptions.is_positive(&-base)
        {
            positive.push((-base, exponent.clone()));
        } else {
            rest.push(factor.clone());
        }
    }
    (positive, times(rest))
}
