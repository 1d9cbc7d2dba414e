//! Integration by parts, and the polylogarithms in which it ends.
//!
//! In `u g`, the antiderivative of `g` has a part in the field of `g` and a part with new logarithms. Parts
//! applies to the first. The second belongs to simple poles, and is left to a substitution or a polylogarithm.

use ferberite_core::arithmetic::{Ratio, plus, times};
use ferberite_core::eval::{Attempt, Failure, optional};
use ferberite_core::expr::Expr;
use ferberite_core::polynomial::expand::expand;
use ferberite_core::rational::together;
use ferberite_kernel::flint::mpoly::Polynomial;
use ferberite_kernel::guard;

use super::Integrator;
use super::line::Line;
use super::root_sum::{over_poles, value_at};
use super::shapes::{log, normal, parts_where, smallest};
use super::sym;

/// How soon a function should be differentiated away, if its derivative is simpler than itself.
fn urgency(call: &Expr) -> Option<u8> {
    if Ratio::of_inverse(call).is_some() {
        return Some(2);
    }
    Some(match (call.head_symbol()?, call.args()) {
        (sym::Log, [_]) | (sym::ArcTan, [_, _]) => 3,
        (sym::PolyLog | sym::ExpIntegralE, [order, _]) if order.as_usize().is_some() => 1,
        (sym::Erf | sym::Erfc | sym::Erfi | sym::FresnelC | sym::FresnelS, [_]) => 0,
        (sym::ExpIntegralEi | sym::LogIntegral, [_]) | (sym::Gamma, [_, _]) => 0,
        (sym::SinIntegral | sym::CosIntegral | sym::SinhIntegral | sym::CoshIntegral, [_]) => 0,
        (sym::EllipticF | sym::EllipticE, [_, _]) => 0,
        _ => return None,
    })
}

impl Integrator<'_> {
    /// The function of which the factor is a positive power of a linear expression.
    fn differentiable<'a>(&self, factor: &'a Expr) -> Option<&'a Expr> {
        let (base, exponent) = factor.base_and_exponent();
        exponent.as_usize()?;
        let only = |operands: &'a [Expr]| {
            let mut varying = operands.iter().filter(|it| self.varies(it));
            varying.next().filter(|_| varying.next().is_none())
        };
        let call = only(only(base.operands(sym::Plus))?.operands(sym::Times))?;
        urgency(call).map(|_| call)
    }

    pub(super) fn by_parts(&mut self, integrand: &Expr) -> Attempt {
        let factors = integrand.operands(sym::Times);
        let choices = factors
            .iter()
            .filter_map(|it| Some((it, self.differentiable(it)?)));
        let mut choices: Vec<_> = choices.collect();
        choices.sort_by_key(|(it, call)| (!it.base_and_exponent().1.is_one(), urgency(call)));
        self.first(choices, |it, (factor, call)| {
            let rest = integrand / factor;
            let [inside, new] = it.split_primitive(&rest, false)?;
            let simple = it.parts(factor, &inside)?;
            if new.is_zero() {
                return Ok(simple);
            }
            let residual = it.simple_poles(&rest, &inside, &new)? * factor;
            let ways: [&dyn Fn(&mut Self) -> Attempt; 4] = [
                &|it| it.by_inner_function(&residual),
                &|it| it.by_polylogarithm(&residual),
                &|it| it.by_inverse_of(&residual, call),
                &|it| it.parts(factor, &new),
            ];
            Ok(simple + it.first(ways, |it, way| way(it))?)
        })
    }

    /// Differentiates away a polynomial that multiplies a transcendental function.
    pub(super) fn by_polynomial_parts(&mut self, integrand: &Expr) -> Attempt {
        let factors = integrand.operands(sym::Times).iter().cloned();
        let (polynomial, rest): (Vec<_>, Vec<_>) = factors.partition(|it| self.is_polynomial(it));
        let (polynomial, rest) = (times(polynomial), times(rest));
        self.require_that(self.varies(&polynomial) && !self.is_algebraic(&rest))?;
        let [inside, new] = self.split_primitive(&rest, true)?;
        let simple = self.parts(&polynomial, &inside)?;
        if new.is_zero() {
            return Ok(simple);
        }
        let density = self.simple_poles(&rest, &inside, &new)?;
        Ok(simple
            + match optional(self.polylogarithms(&polynomial, &density))? {
                Some(integral) => integral,
                None => self.parts(&polynomial, &new)?,
            })
    }

    /// The integral of `u v'`.
    fn parts(&mut self, u: &Expr, v: &Expr) -> Attempt {
        if v.is_zero() {
            return Ok(Expr::ZERO);
        }
        let mut rate = self.derivative(u)?;
        if rate.has_head(sym::Times) || rate.has_head(sym::Plus) {
            let factors = rate.operands(sym::Times).iter().cloned();
            let (algebraic, others): (Vec<_>, Vec<_>) =
                factors.partition(|it| self.is_algebraic(it));
            rate = self.compact(&together(&times(algebraic))?)? * times(others);
        }
        let (mut sum, mut algebraic) = (u * v, Vec::new());
        for term in self.terms(v) {
            match self.is_plain(&term) {
                true => algebraic.push(term),
                false => sum = sum - self.primitive(&(&rate * term))?,
            }
        }
        let algebraic = plus(algebraic);
        let algebraic = match self.is_rational(&algebraic) && !self.is_polynomial(&algebraic) {
            true => normal(&algebraic)?,
            false => algebraic,
        };
        Ok(sum - self.primitive(&(rate * algebraic))?)
    }

    /// The antiderivative's terms that need no new function, and the others.
    fn split_primitive(&mut self, integrand: &Expr, is_variable_new: bool) -> Attempt<[Expr; 2]> {
        let primitive = self.primitive(integrand)?;
        let primitive = self.tidy(&primitive)?;
        let is_new = |term: &Expr| {
            let is_function =
                |part: &Expr| !part.is_atom() && !part.is_arithmetic() && Ratio::of(part).is_none();
            let functions = parts_where(term, |part| is_function(part) && self.varies(part));
            functions.iter().any(|it| !integrand.contains(it))
                || is_variable_new && self.is_polynomial(term)
        };
        let terms = self.terms(&primitive).into_iter();
        let (new, inside): (Vec<_>, Vec<_>) = terms.filter(|it| self.varies(it)).partition(is_new);
        Ok([plus(inside), plus(new)])
    }

    /// The derivative of `new`, which with that of `inside` makes the integrand.
    fn simple_poles(&mut self, integrand: &Expr, inside: &Expr, new: &Expr) -> Attempt {
        if inside.is_zero() {
            return Ok(integrand.clone());
        }
        let derivative = self.derivative(new)?;
        self.compact(&together(&derivative)?)
    }

    /// For `PolyLog[n, w] w'/w`, and `Log[a + w] w'/w`.
    pub(super) fn by_polylogarithm(&mut self, integrand: &Expr) -> Attempt {
        self.first(integrand.operands(sym::Times), |it, factor| {
            let (order, w, sign) = match (factor.head_symbol(), factor.args()) {
                (Some(sym::PolyLog), [order, w]) if !it.varies(order) => (order + 1, w.clone(), 1),
                (Some(sym::Log), [sum]) => {
                    let terms = sum.operands(sym::Plus).iter();
                    let constant = plus(terms.filter(|term| !it.varies(term)).cloned());
                    it.require_that(!constant.is_zero())?;
                    (2.into(), (&constant - sum) / constant, -1)
                }
                _ => return Err(Failure::Unknown),
            };
            it.require_that(it.varies(&w))?;
            let rest = integrand / factor;
            let scale = normal(&(&rest * &w / it.derivative(&w)?))?;
            it.require_that(!it.varies(&scale))?;
            let mut sum = scale * Expr::call(sym::PolyLog, [order, w.clone()]) * sign;
            let offset = factor - log(-w + 1);
            if sign < 0 && !offset.is_zero() {
                sum = sum + offset * it.primitive(&rest)?;
            }
            it.eval(&sum)
        })
    }

    /// The integral of a polynomial times a rational function of an exponential that has only simple poles.
    fn polylogarithms(&mut self, polynomial: &Expr, density: &Expr) -> Attempt {
        if !self.varies(density) {
            return self.primitive(&(polynomial * density));
        }
        let (change, image, rate) = self.in_exponential(density)?;
        let image = together(&image)?;
        let line = Line::of([&image], &change.variable)?;
        let (field, value) = (line.field(), line.read(&image)?);
        let sides = [value.numerator(), value.denominator()].map(|it| it.deflated(line.index));
        let stride = match sides[0].1.involves(line.index) {
            true => rug::Integer::from(sides[0].0)
                .gcd(&sides[1].0.into())
                .to_u64()
                .unwrap_or(1),
            false => sides[1].0,
        };
        let deflate = |side: &Polynomial| -> Attempt {
            let coefficients = line.coefficients(&side.clone().into())?;
            let kept: Vec<_> = coefficients.into_iter().step_by(stride as usize).collect();
            Ok(value_at(&kept, &change.variable))
        };
        let image = deflate(value.numerator())? / deflate(value.denominator())?;
        let (z, rate) = (change.value.pow(stride), rate * stride);
        let image = normal(&image)?;
        let poles = line.factors(&[&image])?;
        let value = line.read(&image)?;
        let mut denominator = field.one();
        let poles: Vec<_> = poles.iter().filter(|(_, it)| it[0] < 0).collect();
        for (factor, counts) in &poles {
            self.require_that(counts[0] == -1 && factor.numerator().len() > 1)?;
            denominator = field.mul(&denominator, factor)?;
        }
        let top = field.mul(&value, &denominator)?;
        let [numerator, _] = line.divide(
            &top.numerator().clone().into(),
            &top.denominator().clone().into(),
        )?;
        self.require_that(line.degree(&numerator) <= line.degree(&denominator))?;
        let at_zero =
            normal(&(&line.coefficients(&numerator)?[0] / &line.coefficients(&denominator)?[0]))?;
        let mut sum = self.primitive(&(at_zero * polynomial))?;

        let mut derivatives = vec![polynomial.clone()];
        while let Some(last) = derivatives.last().filter(|it| self.varies(it)) {
            guard::poll()?;
            let next = -self.derivative(&last.clone())?;
            derivatives.push(smallest([expand(&next)?, next]));
        }
        let ladder = |root: &Expr| {
            let rung = |(place, factor): (usize, &Expr)| {
                let function = Expr::call(sym::PolyLog, [(place + 1).into(), &z / root]);
                -factor * function / (root * rate.pow(place + 1))
            };
            Ok(derivatives.iter().enumerate().map(rung).sum())
        };
        for (factor, _) in poles {
            let [others, _] = line.divide(&denominator, factor)?;
            let top = line.coefficients(&line.divide_modulo(&numerator, &others, factor)?)?;
            sum = sum + over_poles(self.session, [&top, &line.coefficients(factor)?], ladder)?;
        }
        self.eval(&sum)
    }
}
