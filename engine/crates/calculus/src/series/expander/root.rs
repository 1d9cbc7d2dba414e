//! A root of a polynomial whose coefficients vary, by Newton's iteration from a simple root.

use ferberite_core::algebraic::slot;
use ferberite_core::eval::{Attempt, Failure};
use ferberite_core::expr::Expr;
use ferberite_core::numeric::is_real;
use ferberite_core::polynomial::univariate::coefficients;
use ferberite_core::rational::{factor, together};

use super::{Expander, has_complex_number};
use crate::derivative::differentiate;
use crate::series::algebra::{self, Exponent, Order, Series};
use crate::sym;

impl Expander<'_> {
    pub(super) fn expand_root(&mut self, root: &Expr) -> Attempt<Series> {
        let polynomial = self.session.call(&root.args()[0], [slot()])?;
        let (mut varying, mut at_point) = (Vec::new(), Vec::new());
        for coefficient in coefficients(&polynomial, &slot())?.ok_or(Failure::Unknown)? {
            let series = self.series(&coefficient)?;
            let (polar, constant, _) = self.split(series.clone())?;
            // Roots are numbered with the real ones first, so none may leave the real axis.
            let is_complex = series
                .terms
                .iter()
                .any(|it| has_complex_number(&it.coefficient));
            if !polar.is_empty()
                || self.depends(&constant)
                || is_complex
                || has_complex_number(&coefficient)
            {
                return Err(Failure::Unknown);
            }
            varying.push(series);
            at_point.push(constant);
        }
        let start = self.simple_root(
            &at_point,
            root.args()[1].as_usize().ok_or(Failure::Unknown)?,
        )?;
        let reach = Order::At(self.bound(Order::Exact, &Exponent::new()));
        let mut estimate = Series::constant(start);
        loop {
            let (mut value, mut slope) =
                (Series::constant(Expr::ZERO), Series::constant(Expr::ZERO));
            for coefficient in varying.iter().rev() {
                slope = self.horner_step(&slope, &estimate, &value, &reach)?;
                value = self.horner_step(&value, &estimate, coefficient, &reach)?;
            }
            self.drop_leading_zeros(&mut value)?;
            if value.terms.is_empty() {
                return Ok(estimate.truncated(value.order));
            }
            let step = self.divide(&value, slope)?;
            let step = algebra::scale(self.session, step, &Expr::MINUS_ONE)?;
            estimate = algebra::add(self.session, [estimate, step])?
                .try_map(|it| together(&it.coefficient))?;
            estimate.order = Order::Exact;
        }
    }

    fn horner_step(
        &mut self,
        sum: &Series,
        point: &Series,
        addend: &Series,
        reach: &Order,
    ) -> Attempt<Series> {
        let product = algebra::multiply(
            self.session,
            sum,
            point,
            sum.product_order(point).min(reach.clone()),
        )?;
        Ok(algebra::add(self.session, [product, addend.clone()])?)
    }

    /// The root with this number, if it keeps the number nearby: no roots meet, or only those that come after it.
    fn simple_root(&mut self, coefficients: &[Expr], number: usize) -> Attempt {
        if self.vanishes(coefficients.last().ok_or(Failure::Unknown)?)? {
            return Err(Failure::Unknown);
        }
        let unknown = ferberite_algebra::roots::fresh_variable(self.session);
        let polynomial = ferberite_core::algebraic::polynomial(coefficients.to_vec(), &unknown);
        let function = Expr::call(sym::Function, [polynomial.substitute(&unknown, &slot())]);
        let is_repeated = |part: &Expr| {
            part.as_power()
                .is_some_and(|(base, _)| base.contains(&unknown))
        };
        let has_repeats = factor(&polynomial)?
            .operands(sym::Times)
            .iter()
            .any(is_repeated);
        let slope = differentiate(self.session, &polynomial, &unknown)?;
        let mut root = Expr::ZERO;
        for place in if has_repeats { 1 } else { number }..=number {
            root = self
                .session
                .call(sym::Root, [function.clone(), place.into()])?;
            let slope = self.finite_value(&slope.substitute(&unknown, &root))?;
            if has_repeats && is_real(&root) != Some(true) || self.vanishes(&slope)? {
                return Err(Failure::Unknown);
            }
        }
        Ok(root)
    }
}
