//! The transformations that the search tries on a whole expression.

use ferberite_core::arithmetic::Ratio;
use ferberite_core::eval::{Eval, Outcome};
use ferberite_core::expr::Expr;
use ferberite_core::formula::formula;
use ferberite_core::numeric;
use ferberite_core::rational::{rationalized, reduced_number};
use ferberite_kernel::number::Precision;

use super::{Effort, Search};
use crate::simplify::complexity::is_tractable;
use crate::simplify::recurrences::{SECOND_ORDER, through_lowest};
use crate::simplify::{
    assumed, exponential, function_expand, is_container, logarithms, logic, normal, regroup,
    sines_and_cosines, trig_reduce,
};
use crate::{forms, sym};

const GUESSED_DIGITS: f64 = 30.0;
const MAX_GUESSED_BITS: u64 = 32;

/// Identities that only the full search tries.
const IDENTITIES: [&str; 4] = [
    "Replace[expr, c_. ProductLog[x_] E^ProductLog[x_] :> c x]",
    "Replace[expr, {c_. x_ Gamma[x_] :> c Gamma[x + 1], c_. y_ x_! /; y - x === 1 :> c y!, c_. x_ Conjugate[x_] :> c Abs[x]^2}]",
    "Replace[expr, c_. ArcCos[x_] + c_. ArcSin[x_] + rest_. :> c Pi/2 + rest]",
    "Replace[expr, {c_. Erfc[x_] + rest_ :> c - c Erf[x] + rest, c_. Erf[x_] + rest_ :> c - c Erfc[x] + rest}]",
];

impl Search<'_> {
    /// Equal forms, perhaps unevaluated: first those that replace a form of the same cost, then the others.
    pub(super) fn candidates(&mut self, expr: &Expr) -> Eval<(Vec<Expr>, Vec<Expr>)> {
        if is_container(expr) {
            let difference = logic::difference(expr)
                .map(|difference| self.simplify(&difference))
                .transpose()?;
            return Ok((
                Vec::new(),
                logic::forms(self.session, self.assumptions, expr, difference)?,
            ));
        }
        let mut preferred = Vec::from_iter(logarithms::combined(self.assumptions, expr));
        let mut others = Vec::new();
        if self.effort == Effort::Full {
            preferred.extend(IDENTITIES.map(|identity| formula!(identity, expr)));
            others.extend(self.special_forms(expr)?);
        }
        if !expr.is_arithmetic() {
            return Ok((preferred, others));
        }
        let has_sum = expr.contains_symbol(sym::Plus);
        if normal::vanishes(self.session, expr)? {
            return Ok((vec![Expr::ZERO], Vec::new()));
        }
        if !is_tractable(expr) {
            return Ok((preferred, regroup::forms(expr)));
        }
        others.push(normal::with_plain_arguments(self.session, expr)?);
        others.extend(assumed::forms(self.session, self.assumptions, expr)?);
        if has_sum || self.effort == Effort::Full && expr.has_head(sym::Times) {
            others.extend(self.radical_form(expr)?);
        }
        if has_sum {
            let square_free = forms::square_free(self.session, expr)?;
            if regroup::is_quotient(expr) {
                preferred.extend(regroup::with_conventional_signs(expr));
                others.push(square_free);
            } else {
                preferred.push(square_free);
            }
            others.extend(regroup::forms(expr));
            for form in [
                forms::expanded,
                forms::together,
                forms::factored,
                forms::expanded_fraction,
            ] {
                others.push(form(self.session, expr)?);
            }
            others.extend(logarithms::separated(self.session, self.assumptions, expr)?);
        }
        let mut waves = 0;
        if expr.any(&mut |part| {
            waves += usize::from(Ratio::of(part).is_some());
            waves > usize::from(!has_sum)
        }) {
            others.extend(self.trigonometric_forms(expr)?);
        }
        Ok((preferred, others))
    }

    /// An algebraic number in its reduced form, which only the full search may leave as a `Root`.
    fn radical_form(&mut self, expr: &Expr) -> Eval<Option<Expr>> {
        if !numeric::is_numeric(expr) {
            return Ok(None);
        }
        Ok(reduced_number(expr)?
            .filter(|reduced| self.effort == Effort::Full || !reduced.contains_symbol(sym::Root)))
    }

    /// A sum of angles as the simple multiple of `Pi` that it is proved to be.
    fn multiple_of_pi(&mut self, expr: &Expr) -> Outcome {
        let is_angle = |part: &Expr| Ratio::of_inverse(part).is_some();
        if !expr.has_head(sym::Plus)
            || !numeric::is_numeric(expr)
            || !expr.any(&mut |part| is_angle(part))
        {
            return Ok(None);
        }
        let Some(share) =
            numeric::approximate(&(expr / sym::Pi), Precision::Digits(GUESSED_DIGITS))
        else {
            return Ok(None);
        };
        let guess = rationalized(&share.re().into())?;
        let is_simple = guess
            .as_number()
            .is_some_and(|it| it.bits() <= MAX_GUESSED_BITS);
        let angle = guess * sym::Pi;
        Ok((is_simple && numeric::is_constant_zero(&(expr - &angle))?).then_some(angle))
    }

    fn trigonometric_forms(&mut self, expr: &Expr) -> Eval<Vec<Expr>> {
        let mut forms = sines_and_cosines::pythagorean_forms(self.session, expr)?;
        if sines_and_cosines::is_small(expr) {
            forms.push(trig_reduce(self.session, expr)?);
        }
        if expr.contains_symbol(sym::E) {
            forms.push(exponential::exp_to_trig(self.session, expr)?);
            let exponentials = exponential::trig_to_exp(self.session, expr)?;
            if is_tractable(&exponentials) {
                forms.push(forms::together(self.session, &exponentials)?);
            }
        }
        Ok(forms)
    }

    fn special_forms(&mut self, expr: &Expr) -> Eval<Vec<Expr>> {
        let expanded = function_expand(self.session, self.assumptions, expr)?;
        let recurred = through_lowest(self.session, SECOND_ORDER, expr)?;
        let factored: Vec<_> = [&expanded, &recurred]
            .into_iter()
            .filter(|&form| form != expr && is_tractable(form))
            .map(|form| forms::factored(self.session, form))
            .collect::<Eval<_>>()?;
        let trigonometric = exponential::exp_to_trig(self.session, expr)?;
        let exponential = exponential::trig_to_exp(self.session, expr)?;
        Ok([expanded, trigonometric, exponential]
            .into_iter()
            .chain(factored)
            .chain(self.multiple_of_pi(expr)?)
            .collect())
    }
}
