//! Equal forms of an integrand, and parts of it whose derivative is zero although they hold the variable.

use ferberite_core::arithmetic::Ratio;
use ferberite_core::eval::{Attempt, Failure};
use ferberite_core::expr::Expr;
use ferberite_core::polynomial::expand::expand;
use ferberite_core::rational::together;

use super::inverses::{exponential_of, sine_and_cosine, unit};
use super::reduction::phase;
use super::shapes::{as_radical, normal, parts_where};
use super::{Integrator, sym};

impl Integrator<'_> {
    /// Writes `E^ArcTanh[x]` and the like as algebraic functions.
    pub(super) fn by_algebraic_exponentials(&mut self, integrand: &Expr) -> Attempt {
        let rewritten = integrand.replace(&mut |part| {
            if let Some((ratio, angle)) = Ratio::of(part) {
                let (inverse, _) = Ratio::of_inverse(angle)?;
                let [sine, cosine] = sine_and_cosine(angle)?;
                return (inverse.hyperbolic == ratio.hyperbolic)
                    .then(|| ratio.combine(sine, cosine));
            }
            let (_, exponent) = as_radical(part).filter(|(base, _)| base.is(sym::E))?;
            let grows = |it: &Expr| as_radical(it).is_some_and(|(_, power)| self.varies(power));
            exponential_of(exponent).filter(|it| !it.any(&mut |part| grows(part)))
        });
        self.require_that(rewritten != *integrand)?;
        let rewritten = self.eval(&rewritten)?;
        self.primitive(&rewritten)
    }

    /// Integrates with a form in place of a part. The form's symbols stand for values with derivative zero.
    fn with_steady(
        &mut self,
        integrand: &Expr,
        [part, form]: [&Expr; 2],
        values: &[[Expr; 2]],
    ) -> Attempt {
        let image = self.eval(&integrand.substitute(part, form))?;
        let integral = self.primitive(&image)?;
        let restored = values
            .iter()
            .fold(integral, |all, [name, value]| all.substitute(name, value));
        self.eval(&restored)
    }

    /// For `ArcTanh[Tanh[x]]`, `Log[E^x]` and the like, which are piecewise linear.
    pub(super) fn by_hidden_line(&mut self, integrand: &Expr) -> Attempt {
        let inner = |part: &Expr| match (Ratio::of_inverse(part), part.as_call(sym::Log)) {
            (Some((_, wave)), _) => Some(Ratio::of(wave)?.1.clone()),
            (_, Some([power])) => Some(as_radical(power).filter(|it| it.0.is(sym::E))?.1.clone()),
            _ => None,
        };
        let calls = parts_where(integrand, |part| self.varies(part) && inner(part).is_some());
        let call = calls.first().ok_or(Failure::Unknown)?;
        let slope = self.slope(&inner(call).ok_or(Failure::Unknown)?)?;
        let (slope, rate) = (slope.ok_or(Failure::Unknown)?, self.derivative(call)?);
        let (x, offset, name) = (self.variable.clone(), self.fresh(), self.fresh());
        for slope in [slope.clone(), -slope] {
            if self.vanishes(&(&rate - &slope))? {
                let rise = expand(&(slope * &x))?;
                return self.with_steady(
                    integrand,
                    [call, &(&offset + &rise)],
                    &[[offset, call - rise]],
                );
            }
        }
        let bend = self.derivative(&rate)?;
        self.require_that(self.vanishes(&bend)?)?;
        let form = &offset + &name * &x;
        self.with_steady(
            integrand,
            [call, &form],
            &[[offset, call - &name * x], [name, rate]],
        )
    }

    /// For `Sqrt[c x^2]`, `(c x)^m`, `Sqrt[1 + Cos[x]]` and the like, which are piecewise constant multiples of simpler powers.
    pub(super) fn by_exact_root(&mut self, integrand: &Expr) -> Attempt {
        let radicals = parts_where(integrand, |part| {
            as_radical(part).is_some_and(|(base, it)| {
                self.varies(base) && !self.varies(it) && !self.is_formal(base)
            })
        });
        for radical in radicals.iter().rev() {
            let (base, exponent) = radical.base_and_exponent();
            let (_, factored) = self.split_constant(&self.with_half_angles(base)?);
            let powers = factored
                .operands(sym::Times)
                .iter()
                .map(Expr::base_and_exponent);
            let powers: Vec<_> = powers
                .map(|(base, inner)| (base, inner * exponent))
                .collect();
            let is_simpler =
                |(base, it): &(&Expr, Expr)| it.is_integer() || **base == self.variable;
            let root: Expr = powers.iter().map(|(base, it)| base.pow(it)).product();
            if powers.iter().all(is_simpler) && root != *radical {
                let name = self.fresh();
                return self.with_steady(
                    integrand,
                    [radical, &(&name * &root)],
                    &[[name, radical / root]],
                );
            }
        }
        Err(Failure::Unknown)
    }

    /// The factored expression, up to a constant, with a square for each factor such as `1 + Cos[x]`.
    fn with_half_angles(&self, expr: &Expr) -> Attempt {
        let square = |factor: &Expr| {
            let [one, term] = factor.as_call(sym::Plus)? else {
                return None;
            };
            let (sign, wave) = self.split_constant(&(term / one));
            let sign = sign
                .as_i64()
                .filter(|it| it.abs() == 1 && one.is_number())?;
            let (ratio, angle) = Ratio::of(&wave)?;
            let [sine, cosine] = Ratio::sine_and_cosine(ratio.hyperbolic);
            let half = match ratio {
                _ if ratio == cosine => if sign > 0 { cosine } else { sine }.apply(angle / 2),
                _ if ratio == sine && !ratio.hyperbolic => {
                    cosine.apply(angle / 2 - Expr::from(sym::Pi) * sign / 4)
                }
                _ => return None,
            };
            Some(half.pow(2))
        };
        let factored = normal(expr)?;
        let factors = factored
            .operands(sym::Times)
            .iter()
            .map(Expr::base_and_exponent);
        Ok(factors
            .map(|(base, it)| square(base).unwrap_or_else(|| base.clone()).pow(it))
            .product())
    }

    /// For a quotient of waves that is a polynomial in exponentials, such as `Sin[3 x]/Sin[x]`.
    pub(super) fn by_cancelling_waves(&mut self, integrand: &Expr) -> Attempt {
        let factors = integrand.operands(sym::Times).iter().cloned();
        let is_periodic = |it: &Expr| self.is_plain(it) && !self.waves_in(it).is_empty();
        let (waves, rest): (Vec<_>, Vec<_>) = factors.partition(is_periodic);
        let (waves, rest): (Expr, Expr) = (waves.into_iter().product(), rest.into_iter().product());
        self.require_that(self.classes(&waves, false).is_err())?;
        let (change, image, _) = self.in_exponential(&waves)?;
        let (_, exponent) = change.value.base_and_exponent();
        let hyperbolic = !self.is_circular(&waves);
        let angle = exponent / unit(hyperbolic);
        let mut sum = Expr::ZERO;
        for term in expand(&together(&image)?)?.operands(sym::Plus) {
            let (constant, power) =
                self.with_variable(&change.variable, |it| it.split_constant(term));
            let (base, count) = power.base_and_exponent();
            self.require_that(power.is_one() || *base == change.variable)?;
            let phase = phase(hyperbolic, &(&angle * count));
            sum = sum
                + if power.is_one() {
                    constant
                } else {
                    constant * phase
                };
        }
        let sum = self.eval(&sum)?;
        self.primitive(&(expand(&sum)? * rest))
    }
}
