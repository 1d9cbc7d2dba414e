//! Substitutions that take a logarithm, an inverse circular or hyperbolic function, or `ProductLog` as the variable.

use ferberite_core::arithmetic::Ratio;
use ferberite_core::eval::{Attempt, Failure, optional};
use ferberite_core::expr::Expr;

use ferberite_core::rational::together;

use super::Integrator;
use super::inverses::sine_and_cosine;
use super::line::Line;
use super::shapes::{as_radical, exp, normal, parts_where};
use super::sym;

impl Integrator<'_> {
    pub(super) fn by_inverse_function(&mut self, integrand: &Expr) -> Attempt {
        let mut calls = parts_where(integrand, |part| {
            let is_logarithm = matches!(part.head_symbol(), Some(sym::Log | sym::ProductLog));
            (is_logarithm && part.length() == 1 || Ratio::of_inverse(part).is_some())
                && self.varies(part)
        });
        // Afterwards the others are logarithms of exponentials, which can be integrated only in the first power.
        let factors = integrand.operands(sym::Times);
        calls.sort_by_key(|call| factors.contains(call));
        self.first(calls.into_iter().take(2), |it, call| {
            it.by_inverse_of(integrand, &call)
        })
    }

    pub(super) fn by_inverse_of(&mut self, integrand: &Expr, call: &Expr) -> Attempt {
        let [argument] = call.args() else {
            return Err(Failure::Unknown);
        };
        if let Some((ratio, _)) = Ratio::of_inverse(call) {
            return self.by_angle(integrand, call, ratio);
        }
        let change = self.change(call.clone());
        let theta = change.variable.clone();
        let rule = |part: &Expr| (part == call).then(|| theta.clone());
        if call.has_head(sym::ProductLog) {
            let value = &theta * exp(theta.clone());
            let old = self.inverse(argument, &value)?;
            // The exponential goes back as a quotient, which is what its logarithmic derivative needs.
            let integral = self.by_parametrising(change, integrand, &old, &rule)?;
            return self.eval(&integral.replace(&mut |part| {
                let (base, exponent) = as_radical(part)?;
                let count =
                    Some(exponent / call).filter(|it| base.is(sym::E) && it.is_integer())?;
                Some((argument / call).pow(count))
            }));
        }
        self.require_that(call.has_head(sym::Log))?;
        let (base, count) = self.as_power_of_fraction(argument)?;
        // `base` is `scale E^(theta/count)`, where the scale has the derivative zero.
        let scale = &base / argument.pow(count.recip());
        let name = if self.varies(&scale) {
            self.fresh()
        } else {
            scale.clone()
        };
        let value = &name * exp(&theta / count);
        let old = self.inverse(&base, &value)?;
        let integral = self.by_parametrising(change, integrand, &old, &|part| {
            rule(part).or_else(|| (*part == base).then(|| value.clone()))
        })?;
        match self.varies(&scale) {
            true => self.eval(&integral.substitute(&name, &scale)),
            false => Ok(integral),
        }
    }

    /// A linear function or a quotient of two, and the power of it that has this logarithmic derivative.
    fn as_power_of_fraction(&mut self, expr: &Expr) -> Attempt<(Expr, Expr)> {
        if optional(self.inverse(expr, &Expr::ZERO))?.is_some() {
            return Ok((expr.clone(), Expr::ONE));
        }
        let (weight, coefficient) = self.single_class(expr)?;
        let rate = together(&(self.derivative(&(weight.value() * coefficient))? / expr))?;
        let line = Line::of([&rate], &self.variable)?;
        let factors = line.factors(&[&rate])?;
        let write = |place: usize| line.frame.polynomial_expr(factors[place].0.numerator());
        let mut base = match factors.len() {
            1 => write(0),
            2 => write(0) / write(1),
            _ => return Err(Failure::Unknown),
        };
        for own in parts_where(expr, |part| self.varies(part) && self.is_rational(part)) {
            let is_alike = |other: Expr| normal(&other).is_ok_and(|it| !self.varies(&it));
            if is_alike(&own / &base) || is_alike(&own * &base) {
                base = own;
                break;
            }
        }
        let count = normal(&(&rate * &base / self.derivative(&base)?))?;
        self.require_that(!self.varies(&count))?;
        Ok((base, count))
    }

    fn by_angle(&mut self, integrand: &Expr, call: &Expr, ratio: Ratio) -> Attempt {
        let mut change = self.change(call.clone());
        let theta = change.variable.clone();
        let old = self.inverse(&call.args()[0], &ratio.apply(theta.clone()))?;
        let [sine, cosine] = sine_and_cosine(call).ok_or(Failure::Unknown)?;
        let waves = Ratio::sine_and_cosine(ratio.hyperbolic).map(|it| it.apply(theta.clone()));
        let (root, root_image) = match ratio.sine {
            0 => (&sine, &waves[0]),
            _ => (&cosine, &waves[1]),
        };
        let x = self.variable.clone();
        let rule = |part: &Expr| (*part == x).then(|| old.clone());
        let over_rate = integrand.substitute(call, &theta);
        let over_rate = self.eval(&over_rate)? / self.derivative(call)?;
        let mut sum = Expr::ZERO;
        for (weight, coefficient) in self.classes(&over_rate, true)? {
            self.require_that(weight.waves.is_empty())?;
            // A weight is often a rational multiple of 1 or of the one radical that the angle makes rational.
            let mut form = (weight.value() * &coefficient, Expr::ONE, Expr::ONE);
            for (own, image) in [(&Expr::ONE, &Expr::ONE), (root, root_image)] {
                let (rest, rational) = self.single_class(&(weight.value() / own))?;
                let (kernel, shell) = self.kernel(rest, &rational)?;
                if kernel.branches.is_empty() && !self.varies(&kernel.growth) {
                    let rational = normal(&(shell * &coefficient))?;
                    form = (rational, image.clone(), self.compact(&kernel.value)?);
                    break;
                }
            }
            let (in_old, in_new, factor) = form;
            let image = self.image(&mut change, &in_old, &rule)? * in_new;
            let image =
                self.with_variable(&theta, |it| it.with_pythagoras(&image, &waves, ratio))?;
            let value = std::mem::replace(&mut change.value, theta.clone());
            let integral = self.through(&change, &image);
            change.value = value;
            let integral = integral?.replace(&mut |part| match Ratio::of(part) {
                Some((own, angle)) if *angle == theta && own.hyperbolic == ratio.hyperbolic => {
                    Some(own.combine(sine.clone(), cosine.clone()))
                }
                _ => (*part == theta).then(|| call.clone()),
            });
            sum = sum + factor * self.eval(&integral)?;
        }
        Ok(sum)
    }

    /// Writes the factors that are `1 - Sin[x]^2` and the like as powers.
    fn with_pythagoras(&mut self, product: &Expr, waves: &[Expr; 2], ratio: Ratio) -> Attempt {
        let [sine, cosine] = waves;
        let own = ratio.apply(self.variable.clone());
        let sign = if ratio.hyperbolic { 1 } else { -1 };
        let (sum, square) = match (ratio.sine, ratio.cosine) {
            (1, 0) => (own.pow(2) * sign + 1, cosine.pow(2)),
            (0, 1) => (own.pow(2) - 1, sine.pow(2) * sign),
            (1, _) => (-own.pow(2) * sign + 1, cosine.pow(-2)),
            (0, _) => (own.pow(2) - 1, -(sine / cosine).pow(2) * sign),
            (_, 0) => (own.pow(2) + sign, (cosine / sine).pow(2)),
            _ => (own.pow(2) - sign, sine.pow(-2)),
        };
        let factors = product.operands(sym::Times).iter().cloned();
        let (periodic, rest): (Vec<_>, Vec<_>) =
            factors.partition(|it| self.is_plain(it) && it.contains(&own));
        let (periodic, count) =
            self.without_powers(normal(&periodic.into_iter().product())?, &sum)?;
        Ok(periodic * square.pow(count) * rest.into_iter().product::<Expr>())
    }
}
