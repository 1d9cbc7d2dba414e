//! Substitutions that make functions of sines, cosines and exponentials algebraic.

use ferberite_core::arithmetic::Ratio;
use ferberite_core::eval::{Attempt, Failure, optional};
use ferberite_core::expr::Expr;
use ferberite_core::polynomial::expand::expand;
use ferberite_core::rational::together;
use indexmap::IndexMap;

use super::Integrator;
use super::change::{Change, log_of};
use super::inverses::unit;
use super::shapes::{as_radical, common_measure, exp, log, parts_where, size};
use super::sym;

/// Higher multiples of an angle are not multiplied out.
const MAX_MULTIPLE: u64 = 64;

/// The function of the common angle that becomes the variable.
#[derive(Clone, Copy, PartialEq)]
enum Chart {
    Sine,
    Cosine,
    Tangent,
}

/// An angle of which all others are integer multiples, up to constants.
struct Angle {
    value: Expr,
    slope: Expr,
    hyperbolic: bool,
}

impl Integrator<'_> {
    pub(super) fn is_circular(&self, expr: &Expr) -> bool {
        self.waves_in(expr)
            .iter()
            .filter_map(Ratio::of)
            .any(|(it, _)| !it.hyperbolic)
    }

    pub(super) fn waves_in(&self, expr: &Expr) -> Vec<Expr> {
        parts_where(expr, |part| Ratio::of(part).is_some() && self.varies(part))
    }

    fn common_angle(&self, waves: &[Expr]) -> Attempt<Angle> {
        let calls = waves.iter().filter_map(Ratio::of);
        let main = calls
            .clone()
            .min_by_key(|(ratio, _)| ratio.sine + ratio.cosine);
        let (Ratio { hyperbolic, .. }, main) = main.ok_or(Failure::Unknown)?;
        let slope = self.slope(main)?.ok_or(Failure::Unknown)?;
        let mut multiples = Vec::new();
        for (ratio, angle) in calls {
            let multiple = together(&(self.slope(angle)?.ok_or(Failure::Unknown)? / &slope))?;
            let multiple = multiple
                .as_rational()
                .filter(|_| ratio.hyperbolic == hyperbolic);
            multiples.push(multiple.ok_or(Failure::Unknown)?.into_owned());
        }
        let measure = Expr::from(common_measure(&multiples));
        Ok(Angle {
            value: main * &measure,
            slope: slope * measure,
            hyperbolic,
        })
    }

    /// Takes the sine, the cosine or the tangent as the variable: whichever leads to the simplest curve.
    pub(super) fn by_trigonometric(&mut self, integrand: &Expr) -> Attempt {
        let waves = self.waves_in(integrand);
        let angle = self.common_angle(&waves)?;
        let mut choices = Vec::new();
        for chart in [Chart::Sine, Chart::Cosine, Chart::Tangent] {
            let (change, image) = self.in_chart(integrand, &waves, &angle, chart)?;
            let curve =
                self.with_variable(&change.variable, |it| optional(it.difficulty(&image)))?;
            let Some(curve) = curve.or((!change.is_used_in(&image)).then_some(0)) else {
                continue;
            };
            let is_nested = image
                .any(&mut |part| as_radical(part).is_some_and(|(it, _)| change.is_used_in(it)));
            // Legendre's integrals are simplest in the sine or the cosine.
            let is_awkward = chart == Chart::Tangent && curve > 1;
            let cost = (
                curve,
                is_nested,
                is_awkward,
                size(&self.eval(&change.unmarked(&image))?),
            );
            choices.push((cost, change, image));
        }
        choices.sort_by_key(|(cost, _, _)| *cost);
        let (change, image) = match choices.into_iter().next() {
            Some((_, change, image)) => (change, image),
            None => {
                let half = Angle {
                    value: &angle.value / 2,
                    slope: &angle.slope / 2,
                    ..angle
                };
                self.in_chart(integrand, &waves, &half, Chart::Tangent)?
            }
        };
        self.through(&change, &image)
    }

    /// That of the hardest kernel.
    fn difficulty(&mut self, integrand: &Expr) -> Attempt<u8> {
        let mut most = 0;
        for weight in self.classes(integrand, false)?.into_keys() {
            most = most.max(self.kernel(weight, &Expr::ONE)?.0.difficulty());
        }
        Ok(most)
    }

    /// The change of variable and the new integrand.
    fn in_chart(
        &mut self,
        integrand: &Expr,
        waves: &[Expr],
        angle: &Angle,
        chart: Chart,
    ) -> Attempt<(Change, Expr)> {
        let (hyperbolic, theta) = (angle.hyperbolic, &angle.value);
        let [sine, cosine] = Ratio::sine_and_cosine(hyperbolic).map(|it| it.apply(theta.clone()));
        // The square of the cosine is 1 plus `sign` times that of the sine.
        let sign = if hyperbolic { 1 } else { -1 };
        let mut change = self.change(match chart {
            Chart::Sine => sine.clone(),
            Chart::Cosine => cosine.clone(),
            Chart::Tangent => &sine / &cosine,
        });
        let u = change.variable.clone();
        let (square, other, power) = match chart {
            Chart::Sine => (u.pow(2) * sign + 1, cosine, 2),
            Chart::Cosine => ((u.pow(2) - 1) * sign, sine, 2),
            Chart::Tangent => (-u.pow(2) * sign + 1, cosine, -2),
        };
        let head = other.head_symbol().ok_or(Failure::Unknown)?;
        change.square = Some((square.clone(), other.pow(power)));
        let y = change.stand_in(&square, other, power.into()).sqrt();
        change
            .logarithms
            .push((square.clone(), log_of(head, theta) * power));
        change.is_hyperbolic = hyperbolic;
        let half = &y / (&u + 1);
        let (pair, rate, tangents) = match chart {
            Chart::Sine => {
                let complement = (half, Expr::from(sym::Pi) / 4 - theta / 2);
                let mut tangents = vec![(&u / &y, theta.clone())];
                tangents.extend((!hyperbolic).then_some(complement));
                ([u, y.clone()], y, tangents)
            }
            Chart::Cosine => {
                let tangents = vec![(&y / &u, theta.clone()), (half, theta / 2)];
                ([y.clone(), u], y * sign, tangents)
            }
            Chart::Tangent => ([&u / &y, y.recip()], square, vec![(u, theta.clone())]),
        };
        change.tangents = tangents;
        let mut images = IndexMap::new();
        for wave in waves {
            images.insert(wave, self.by_addition(wave, angle, &pair)?);
        }
        let image = self.image(&mut change, integrand, &|part| images.get(part).cloned())?;
        Ok((change, image / (rate * &angle.slope)))
    }

    /// A function of a multiple of the angle, given the sine and the cosine of that.
    fn by_addition(&mut self, wave: &Expr, angle: &Angle, pair: &[Expr; 2]) -> Attempt {
        let (ratio, argument) = Ratio::of(wave).ok_or(Failure::Unknown)?;
        let multiple = together(&(self.slope(argument)?.ok_or(Failure::Unknown)? / &angle.slope))?;
        let count = multiple
            .as_i64()
            .filter(|it| it.unsigned_abs() <= MAX_MULTIPLE);
        let count = count.ok_or(Failure::Unknown)?;
        let offset = expand(&(argument - &angle.value * count))?;
        let [sine, cosine] =
            Ratio::sine_and_cosine(angle.hyperbolic).map(|it| it.apply(offset.clone()));
        let (mut sine, mut cosine) = (self.eval(&sine)?, self.eval(&cosine)?);
        let (s, c) = (self.fresh(), self.fresh());
        let (step, sign) = (&s * count.signum(), if angle.hyperbolic { 1 } else { -1 });
        for _ in 0..count.abs() {
            (sine, cosine) = (
                expand(&(&sine * &c + &cosine * &step))?,
                expand(&(&cosine * &c + &sine * &step * sign))?,
            );
        }
        let value = ratio.combine(sine, cosine);
        self.eval(&value.substitute(&s, &pair[0]).substitute(&c, &pair[1]))
    }

    /// The expression with `sine` for the sine of its one angle, and a root for the cosine. If there is an
    /// angle, also its sine, its cosine, and the derivative of `sine`.
    pub(super) fn with_one_sine(
        &mut self,
        expr: &Expr,
        sine: &Expr,
    ) -> Attempt<(Expr, Option<[Expr; 3]>)> {
        let waves = self.waves_in(expr);
        if waves.is_empty() {
            return Ok((expr.clone(), None));
        }
        let angle = self.common_angle(&waves)?;
        let cosine = (sine.pow(2) * if angle.hyperbolic { 1 } else { -1 } + 1).sqrt();
        let (pair, mut image) = ([sine.clone(), cosine.clone()], expr.clone());
        for wave in &waves {
            image = image.substitute(wave, &self.by_addition(wave, &angle, &pair)?);
        }
        let [old_sine, old_cosine] =
            Ratio::sine_and_cosine(angle.hyperbolic).map(|it| it.apply(angle.value.clone()));
        Ok((
            self.eval(&image)?,
            Some([old_sine, old_cosine, cosine * angle.slope]),
        ))
    }

    /// Takes an exponential as the variable.
    pub(super) fn by_exponential(&mut self, integrand: &Expr) -> Attempt {
        let (change, image, rate) = self.in_exponential(integrand)?;
        self.through(&change, &(image / (rate * &change.variable)))
    }

    /// The change to an exponential, the image of the expression, and the exponential's logarithmic derivative.
    pub(super) fn in_exponential(&mut self, expr: &Expr) -> Attempt<(Change, Expr, Expr)> {
        let is_exponential = |part: &Expr| {
            as_radical(part).is_some_and(|(base, it)| !self.varies(base) && self.varies(it))
        };
        let mut parts = [self.waves_in(expr), parts_where(expr, is_exponential)].concat();
        parts.retain(|it| {
            it.args()
                .iter()
                .all(|argument| self.is_polynomial(argument))
        });
        let mut powers = Vec::new();
        for part in &parts {
            let (base, exponent) = match Ratio::of(part) {
                Some((ratio, angle)) => (sym::E.into(), unit(ratio.hyperbolic) * angle),
                None => (part.args()[0].clone(), part.args()[1].clone()),
            };
            let slope = self.slope(&exponent)?.ok_or(Failure::Unknown)?;
            let rate = slope * self.eval(&log(base.clone()))?;
            powers.push((base, exponent, rate));
        }
        // An exponential that is a factor of the whole may be any power of the new variable.
        let factors = expr.operands(sym::Times);
        let main = parts
            .iter()
            .position(|it| !factors.contains(it) || Ratio::of(it).is_some());
        let (base, exponent, rate) = powers.get(main.unwrap_or(0)).ok_or(Failure::Unknown)?;
        let multiples = powers.iter().map(|(_, _, it)| together(&(it / rate)));
        let multiples = multiples.collect::<Result<Vec<_>, _>>()?;
        let rationals = multiples
            .iter()
            .filter_map(|it| Some(it.as_rational()?.into_owned()));
        let measure = Expr::from(common_measure(&rationals.collect::<Vec<_>>()));
        let exponent = exponent * &measure;
        let mut change = self.change(base.pow(&exponent));
        let z = change.variable.clone();
        let stand_in = change.stand_in(&z, base.clone(), exponent.clone());
        let logarithm = &exponent * self.eval(&log(base.clone()))?;
        change.logarithms.push((z.clone(), logarithm.clone()));
        let mut images = IndexMap::new();
        for ((part, (own, power, _)), multiple) in parts.iter().zip(&powers).zip(multiples) {
            let multiple = multiple / &measure;
            let constant = match own == base {
                true => base.pow(expand(&(power - &exponent * &multiple))?),
                false => own.pow(expand(power)?) * exp(expand(&(-&logarithm * &multiple))?),
            };
            self.require_that(!self.varies(&constant))?;
            let up = constant * if multiple.is_integer() { &z } else { &stand_in }.pow(multiple);
            let image = Ratio::of(part).map(|(ratio, _)| {
                let sine = (&up - up.recip()) / (unit(ratio.hyperbolic) * 2);
                ratio.combine(sine, (&up + up.recip()) / 2)
            });
            images.insert(part, self.eval(&image.unwrap_or(up))?);
        }
        let image = self.image(&mut change, expr, &|part| images.get(part).cloned())?;
        Ok((change, image, rate * measure))
    }
}
