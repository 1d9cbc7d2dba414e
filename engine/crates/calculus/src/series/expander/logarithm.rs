//! Logarithms, and the side from which an argument meets the negative real axis.

use std::cmp::Ordering;

use ferberite_core::arithmetic::{plus, times};
use ferberite_core::eval::{Attempt, Failure};
use ferberite_core::expr::Expr;
use ferberite_core::numeric::{is_numeric, is_real};
use ferberite_core::polynomial::expand::expand;
use ferberite_kernel::number::Number;

use super::{Expander, Expansion, Part, positive_powers, split_numeric};
use crate::series::algebra::{self, Order, Series, Term, coefficient};
use crate::sym;

/// An argument that is real for this many orders past its first term is taken to be real.
const CUT_PROBE: i32 = 16;
/// With symbolic coefficients the probe ends sooner, after about four of them.
const CUT_PROBE_EFFORT: usize = 64;

impl Expander<'_> {
    pub(super) fn expand_logarithm(&mut self, argument: &Expr) -> Attempt<Expansion> {
        let expansion = self.expand(argument)?;
        let Part { factor, mut series } = self.dominant_part(expansion)?;
        let outside = self.logarithm_of_factor(&factor)?;
        self.drop_leading_zeros(&mut series)?;
        let (leading, small) = self.factor_out_leading(series.clone())?;
        let local = self
            .scale_logarithm
            .clone()
            .unwrap_or_else(|| self.frame.logarithm());
        let mut constant = vec![
            self.constant_logarithm(&leading.coefficient)?,
            Expr::from(leading.exponent.clone()) * local,
        ];
        if self.side_of_cut(argument, &series, &leading)? == Ordering::Less {
            constant.push(times([
                Expr::from(-2),
                Expr::imaginary_unit(),
                sym::Pi.into(),
            ]));
        }
        let constant = Series::constant(coefficient::sum(self.session, constant)?);
        let rest = match small.valuation() {
            Order::At(start) => {
                let order = self.bound(small.order.clone(), &start);
                algebra::logarithm(self.session, &small, &order)?
            }
            Order::Exact => small,
        };
        let parts = [constant, rest].map(|series| Part {
            factor: Expr::ONE,
            series,
        });
        let outside = self.expand(&outside)?;
        self.sum(outside.0.into_iter().chain(parts))
    }

    /// The logarithm of a factor that is positive, if its parameters are real.
    pub(super) fn logarithm_of_factor(&self, factor: &Expr) -> Attempt {
        let distance = self.frame.local_power(&self.frame.orientation());
        let logarithms =
            factor
                .operands(sym::Times)
                .iter()
                .map(|operand| match operand.base_and_exponent() {
                    _ if operand.is_one() => Ok(Expr::ZERO),
                    (_, exponent) if has_complex_number(exponent) => Err(Failure::Unknown),
                    (base, exponent) if base.is(sym::E) => Ok(exponent.clone()),
                    (base, exponent)
                        if *base == distance || self.knowledge.assumptions.is_positive(base) =>
                    {
                        Ok(exponent * &Expr::call(sym::Log, [base.clone()]))
                    }
                    _ => Err(Failure::Unknown),
                });
        Ok(plus(logarithms.collect::<Result<Vec<_>, _>>()?))
    }

    fn constant_logarithm(&mut self, constant: &Expr) -> Attempt {
        let log = |value: Expr| Expr::call(sym::Log, [value]);
        let (positive, rest) = positive_powers(&self.knowledge.assumptions, constant);
        let mut terms: Vec<Expr> = positive
            .into_iter()
            .map(|(base, exponent)| exponent * log(base))
            .collect();
        match rest
            .as_number()
            .filter(|number| number.is_exact() && number.re().is_zero())
        {
            Some(imaginary) => {
                let magnitude = Expr::call(sym::Abs, [imaginary.im().into()]);
                terms.extend([log(&rest / &magnitude), log(magnitude)]);
            }
            None => terms.push(log(rest.clone())),
        }
        self.finite_value(&plus(terms))
    }

    /// `Less` if the series meets the negative real axis from below, so that the principal value
    /// at its first term is on the wrong sheet.
    pub(super) fn side_of_cut(
        &mut self,
        argument: &Expr,
        series: &Series,
        leading: &Term,
    ) -> Attempt<Ordering> {
        let is_complex = series
            .terms
            .iter()
            .any(|term| has_complex_number(&term.coefficient));
        let is_settled =
            self.scale_logarithm.is_some() || self.depends(&leading.coefficient) && !is_complex;
        if is_settled || self.coefficient_sign(&leading.coefficient)? != Some(Ordering::Less) {
            return Ok(Ordering::Equal);
        }
        if !coefficient::vanishes(&self.imaginary_part(&leading.coefficient)?)? {
            return Ok(Ordering::Equal);
        }
        self.follows_cut |= !leading.exponent.is_zero();
        self.imaginary_sign_of(argument, series)?
            .ok_or(Failure::Unknown)
    }

    /// The sign of the first imaginary part among the coefficients, whose parameters count as real.
    pub(super) fn imaginary_sign_of(
        &mut self,
        argument: &Expr,
        series: &Series,
    ) -> Attempt<Option<Ordering>> {
        for term in &series.terms {
            let imaginary = self.imaginary_part(&term.coefficient)?;
            if !coefficient::vanishes(&imaginary)? {
                return self.coefficient_sign(&imaginary);
            }
        }
        if self.neglects_small_parts && has_complex_number(argument) {
            return Ok(None);
        }
        if !series.is_exact()
            && self.was_capped
            && self.working < CUT_PROBE
            && self.effort < CUT_PROBE_EFFORT
            && !self.has_real_parts(argument)?
        {
            return Err(Failure::Imprecise);
        }
        Ok(Some(Ordering::Equal))
    }

    /// Whether every part of an expanded expression starts out real, so that no later term can be complex.
    fn has_real_parts(&mut self, expr: &Expr) -> Attempt<bool> {
        let mut coefficients = Vec::new();
        expr.any(&mut |part| {
            match self.expanded.get(part) {
                Some(expansion) => coefficients.extend(
                    expansion
                        .0
                        .iter()
                        .flat_map(|part| &part.series.terms)
                        .map(|term| term.coefficient.clone()),
                ),
                None => coefficients.extend(is_numeric(part).then(|| part.clone())),
            }
            false
        });
        for value in coefficients {
            if !self.imaginary_part(&value)?.is_zero() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn imaginary_part(&mut self, value: &Expr) -> Attempt {
        let mut parts = Vec::new();
        for term in expand(value)?.operands(sym::Plus) {
            let (numeric, rest) = split_numeric(term);
            if has_complex_number(&rest) {
                parts.push(Expr::call(sym::Im, [term.clone()]));
            } else if is_real(&numeric) != Some(true) {
                parts.push(self.session.call(sym::Im, [numeric])? * rest);
            }
        }
        Ok(plus(parts))
    }
}

pub fn has_complex_number(expr: &Expr) -> bool {
    let is_complex = |part: &Expr| {
        matches!(
            part.view(),
            ferberite_core::expr::View::Number(Number::Complex(_))
        )
    };
    expr.any(&mut |part| {
        is_complex(part)
            || part
                .as_power()
                .is_some_and(|(base, _)| base.is_negative_number())
    })
}
