//! Logarithms, and the side from which an argument meets the negative real axis.

use std::cmp::Ordering;

use ferberite_core::arithmetic::{plus, times};
use ferberite_core::complex_parts::parts_under;
use ferberite_core::decide::Verdict;
use ferberite_core::eval::{Attempt, Failure, optional};
use ferberite_core::expr::Expr;
use ferberite_core::numeric::is_numeric;
use ferberite_core::polynomial::expand::expand;

use super::{Expander, Expansion, Part, has_complex_number, positive_powers, split_constants};
use crate::series::algebra::{self, Order, Series, Term, coefficient};
use crate::series::limit::Approach;
use crate::series::rules::is_negative;
use crate::sym;

/// The search for a coefficient that is not real ends this many orders past the first term. A limit then decides.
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
        if self.scale_logarithm.is_some() {
            return Ok(Ordering::Equal);
        }
        let is_on_cut = if self.depends(&leading.coefficient) {
            let is_complex = |term: &Term| has_complex_number(&term.coefficient);
            let is_on_cut = (has_complex_number(argument) || series.terms.iter().any(is_complex))
                && self.coefficient_sign(&leading.coefficient)? == Some(Ordering::Less)
                && self.is_real(&leading.coefficient)?;
            is_on_cut.into()
        } else {
            is_negative(&leading.coefficient, &self.knowledge.assumptions)?
        };
        if is_on_cut == Verdict::No {
            return Ok(Ordering::Equal);
        }
        self.follows_cut |= is_on_cut == Verdict::Yes && !leading.exponent.is_zero();
        let side = self.imaginary_sign_of(argument, series)?;
        side.filter(|side| is_on_cut == Verdict::Yes || side.is_ge())
            .ok_or(Failure::Unknown)
    }

    fn is_real(&mut self, coefficient: &Expr) -> Attempt<bool> {
        let imaginary = self.imaginary_part(coefficient)?;
        self.vanishes(&imaginary)
    }

    /// The sign of the first imaginary part among the coefficients, whose parameters count as real.
    pub(super) fn imaginary_sign_of(
        &mut self,
        argument: &Expr,
        series: &Series,
    ) -> Attempt<Option<Ordering>> {
        for term in &series.terms {
            let imaginary = self.imaginary_part(&term.coefficient)?;
            if !self.vanishes(&imaginary)? {
                return self.coefficient_sign(&imaginary);
            }
        }
        if self.neglects_small_parts && has_complex_number(argument) {
            return Ok(None);
        }
        if series.is_exact() || self.has_real_parts(argument)? {
            return Ok(Some(Ordering::Equal));
        }
        if self.was_capped && self.working < CUT_PROBE && self.effort < CUT_PROBE_EFFORT {
            return Err(Failure::Imprecise);
        }
        let mut approach = Approach::new(self.session, &self.frame, self.knowledge);
        Ok(optional(approach.eventual_side(argument))?.flatten())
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
        let (mut nested, mut plain) = (Vec::new(), Vec::new());
        for term in expand(value)?.operands(sym::Plus) {
            let is_nested = |factor: &Expr| !is_numeric(factor) && has_complex_number(factor);
            match term.operands(sym::Times).iter().any(is_nested) {
                true => nested.push(parts_under(term, &self.knowledge.assumptions).1),
                false => plain.push(term.clone()),
            }
        }
        Ok(self.session.evaluate(&plus(nested))? + split_constants(self.session, &plus(plain))?.1)
    }
}
