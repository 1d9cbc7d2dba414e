//! The proof that an antiderivative is one.
//!
//! The difference between its derivative and the integrand is rewritten, by identities that hold on the
//! whole plane, as a rational function of generators, which exact arithmetic reduces to zero. A radical
//! takes part only through its equation, so the proof holds on every branch. Samples refute, and they
//! suggest which arguments are equal; each such equality is then proved in the same way.

use std::cmp::Ordering;

use ferberite_core::arithmetic::{Ratio, plus, times};
use ferberite_core::eval::{Attempt, Failure};
use ferberite_core::expr::Expr;
use ferberite_core::functions::MathFunction;
use ferberite_core::numeric::{is_numeric, real_sign};
use ferberite_core::polynomial::expand::expand;
use ferberite_core::rational::{Domain, Frame, apart};
use ferberite_kernel::flint::ball::Ball;
use ferberite_kernel::guard;
use ferberite_kernel::number_theory::continued_fraction::simplest_between;
use rustc_hash::FxHashMap;

use super::Integrator;
use super::inverses::{exponential_of, unit};
use super::root_sum;
use super::shapes::{apply, exp, log, sample};
use super::sym;
use crate::derivative::differentiate;

impl Integrator<'_> {
    pub(super) fn is_antiderivative(
        &mut self,
        candidate: &Expr,
        integrand: &Expr,
    ) -> Attempt<bool> {
        let difference = self.derivative(candidate)? - integrand;
        Ok(candidate.is_finite() && self.vanishes(&difference)?)
    }

    /// Whether the expression is proved to be zero.
    pub(super) fn vanishes(&self, expr: &Expr) -> Attempt<bool> {
        if sample(expr, &self.variable, 0).is_some_and(|it| !it.contains_zero()) {
            return Ok(false);
        }
        let mut unifier = Unifier {
            variable: &self.variable,
            known: FxHashMap::default(),
            arguments: Vec::new(),
        };
        reduces_to_zero(&unifier.unified(expr)?)
    }

    /// Unlike `D`, it keeps each power as it is written, and brings in no new hypergeometric function.
    pub(super) fn derivative(&mut self, expr: &Expr) -> Attempt {
        if !self.varies(expr) || *expr == self.variable {
            return Ok(i64::from(*expr == self.variable).into());
        }
        guard::poll()?;
        if expr.has_head(sym::RootSum) && expr.length() == 2 {
            let (root, [polynomial, summand]) = root_sum::opened(self.session, expr)?;
            return root_sum::trace(&polynomial, &self.derivative(&summand)?, &root);
        }
        let arguments = expr.args();
        let is_known = expr.is_arithmetic() || MathFunction::of(expr).is_some();
        if !is_known {
            let variable = self.variable.clone();
            return Ok(differentiate(self.session, expr, &variable)?);
        }
        let mut terms = Vec::new();
        for (place, argument) in arguments.iter().enumerate() {
            let rate = expr.descend(|| self.derivative(argument))?;
            if rate.is_zero() {
                continue;
            }
            if let Some(logarithmic) = incomplete_beta_rate(expr, place) {
                // The last arguments of an Appell function are proportional, or this is not its derivative.
                let last = &arguments[arguments.len() - 1];
                let lag = self.derivative(last)? / last - &rate / argument;
                return match self.vanishes(&lag)? {
                    true => Ok(logarithmic * rate / argument),
                    false => Err(Failure::Unknown),
                };
            }
            terms.push(self.partial(expr, place)? * rate);
        }
        Ok(plus(terms))
    }

    fn partial(&mut self, call: &Expr, place: usize) -> Attempt {
        Ok(match (call.head_symbol(), call.args()) {
            (Some(sym::Plus), _) => Expr::ONE,
            (Some(sym::Times), factors) => times(
                factors[..place]
                    .iter()
                    .chain(&factors[place + 1..])
                    .cloned(),
            ),
            (Some(sym::Power), [base, exponent]) if place == 0 => exponent * base.pow(exponent - 1),
            (Some(sym::Power), [base, _]) => call * self.eval(&log(base.clone()))?,
            (_, arguments) => {
                let formula = MathFunction::of(call).and_then(|it| it.partial(place, arguments));
                self.eval(&formula.ok_or(Failure::Unknown)?)?
            }
        })
    }
}

/// `z` times the derivative of a hypergeometric function whose lower parameter exceeds an upper one by 1.
fn incomplete_beta_rate(call: &Expr, place: usize) -> Option<Expr> {
    let follows = |a: &Expr, c: &Expr| expand(&(c - a)).is_ok_and(|it| it.is_one());
    let power = |z: &Expr, b: &Expr| (-z + 1).pow(-b);
    let (a, density) = match (call.head_symbol()?, call.args(), place) {
        (sym::Hypergeometric2F1, [a, b, c, z], 3) if follows(a, c) => (a, power(z, b)),
        (sym::Hypergeometric2F1, [b, a, c, z], 3) if follows(a, c) => (a, power(z, b)),
        (sym::AppellF1, [a, b, d, c, y, z], 4) if follows(a, c) => (a, power(y, b) * power(z, d)),
        _ => return None,
    };
    Some(a * (density - call))
}

fn reduces_to_zero(expr: &Expr) -> Attempt<bool> {
    if expr.is_atom() || !expr.is_finite() {
        return Ok(expr.is_zero());
    }
    Ok(Frame::of([expr])?.product(expr)?.is_zero())
}

/// Gives equal generators one spelling.
struct Unifier<'a> {
    variable: &'a Expr,
    known: FxHashMap<Expr, Expr>,
    /// The radicands and arguments met so far, with their samples.
    arguments: Vec<(Expr, Ball)>,
}

impl Unifier<'_> {
    fn unified(&mut self, expr: &Expr) -> Attempt {
        if expr.is_atom() {
            return Ok(expr.clone());
        }
        if let Some(known) = self.known.get(expr) {
            return Ok(known.clone());
        }
        guard::poll()?;
        let unified = expr.descend(|| self.of_call(expr))?;
        self.known.insert(expr.clone(), unified.clone());
        Ok(unified)
    }

    fn of_call(&mut self, call: &Expr) -> Attempt {
        if let Some((ratio, angle)) = Ratio::of(call) {
            let unit = unit(ratio.hyperbolic);
            let up = self.exponential(&(&unit * angle))?;
            let down = self.exponential(&(-&unit * angle))?;
            let (sine, cosine) = ((&up - &down) / (unit * 2), (up + down) / 2);
            let raised = |base: Expr, count: i64| (count != 0).then(|| base.pow(count));
            let factors = [raised(sine, ratio.sine), raised(cosine, ratio.cosine)];
            return Ok(factors.into_iter().flatten().product());
        }
        match (call.head_symbol(), call.args()) {
            (Some(sym::Plus), terms) => terms.iter().map(|it| self.unified(it)).sum(),
            (Some(sym::Times), factors) => factors.iter().map(|it| self.unified(it)).product(),
            (Some(sym::Sinc), [z]) => self.unified(&(apply(sym::Sin, z.clone()) / z)),
            (Some(sym::Power), [base, exponent]) if exponent.is_integer() => {
                Ok(self.unified(base)?.pow(exponent))
            }
            (Some(sym::Power), [base, exponent]) if base.is(sym::E) => self.exponential(exponent),
            (Some(sym::Power), [base, exponent]) => self.radical(base, exponent),
            _ if MathFunction::of(call).is_some() => {
                call.try_map_args(|argument| Ok(self.representative(argument, false)?.1))
            }
            _ => Ok(call.clone()),
        }
    }

    fn radical(&mut self, base: &Expr, exponent: &Expr) -> Attempt {
        let is_positive = |it: &Expr| is_numeric(it) && real_sign(it).is_some_and(Ordering::is_gt);
        let factors = base
            .operands(sym::Times)
            .iter()
            .map(Expr::base_and_exponent);
        let is_product = base.has_head(sym::Times) || base.as_power().is_some();
        if is_product
            && factors
                .clone()
                .all(|(base, inner)| is_positive(base) && inner.is_rational())
        {
            let raised = |(base, inner): (&Expr, &Expr)| {
                self.unified(&Expr::call(sym::Power, [base.clone(), inner * exponent]))
            };
            return factors.map(raised).product();
        }
        let mut exponent = self.exponent(exponent)?;
        if !is_numeric(base) || !base.has_head(sym::Plus) {
            let (scale, base) = self.representative(base, true)?;
            return Ok(scale.pow(&exponent) * base.pow(exponent));
        }
        let reciprocal = if is_positive(base) {
            self.earlier(&base.recip(), true)?
        } else {
            None
        };
        if reciprocal.is_some() {
            exponent = -exponent;
        }
        let (scale, base) = reciprocal.map_or_else(|| self.representative(base, true), Ok)?;
        // Zero in disguise keeps the root of a sum of numbers from merging with other roots.
        let x = self.variable;
        Ok(scale.pow(&exponent) * (base + x * (x + 1) - x * x - x).pow(exponent))
    }

    /// A sum of terms that are independent, as far as partial fractions can make them.
    fn exponent(&mut self, exponent: &Expr) -> Attempt {
        let sum = expand(&self.unified(exponent)?)?;
        let divides_by_sum = sum.any(&mut |part| {
            part.as_power()
                .is_some_and(|(base, power)| base.has_head(sym::Plus) && power.is_negative_number())
        });
        if !divides_by_sum {
            return Ok(sum);
        }
        let variable = sum.contains(self.variable).then_some(self.variable);
        Ok(expand(&apart(&sum, variable, &Domain::default())?)?)
    }

    fn exponential(&mut self, exponent: &Expr) -> Attempt {
        let (mut factors, mut rest) = (Vec::new(), Vec::new());
        for term in expand(exponent)?.operands(sym::Plus) {
            match exponential_of(term) {
                Some(algebraic) => factors.push(self.unified(&algebraic)?),
                None => rest.push(term.clone()),
            }
        }
        for term in self.exponent(&plus(rest))?.operands(sym::Plus) {
            // As a root of -1, a root of unity is known to be algebraic.
            let turns = term / (Expr::imaginary_unit() * Expr::from(sym::Pi));
            factors.push(match turns.is_rational() {
                true => Expr::MINUS_ONE.pow(turns),
                false => exp(term.clone()),
            });
        }
        Ok(times(factors))
    }

    /// A positive rational, which is 1 unless `may_scale`, and an earlier argument whose product this is.
    fn earlier(&mut self, argument: &Expr, may_scale: bool) -> Attempt<Option<(Expr, Expr)>> {
        let unified = self.unified(argument)?;
        let Some(value) = sample(argument, self.variable, 0).filter(|_| !argument.is_number())
        else {
            return Ok(None);
        };
        for (earlier, earlier_value) in &self.arguments {
            let scale = apparent_ratio(&value, earlier_value).filter(|it| may_scale || it.is_one());
            if let Some(scale) = scale
                && reduces_to_zero(&(&unified - &scale * earlier))?
            {
                return Ok(Some((scale, earlier.clone())));
            }
        }
        Ok(None)
    }

    /// As [`Unifier::earlier`], but a new argument represents itself.
    fn representative(&mut self, argument: &Expr, may_scale: bool) -> Attempt<(Expr, Expr)> {
        if let Some(known) = self.earlier(argument, may_scale)? {
            return Ok(known);
        }
        let unified = self.unified(argument)?;
        let value = sample(argument, self.variable, 0).filter(|_| !argument.is_number());
        self.arguments
            .extend(value.map(|value| (unified.clone(), value)));
        Ok((Expr::ONE, unified))
    }
}

/// The quotient, if it looks like a small positive rational.
fn apparent_ratio(left: &Ball, right: &Ball) -> Option<Expr> {
    const MAX_BITS: u32 = 20;
    let quotient = Some(left.div(right)).filter(|it| it.is_finite() && it.im().contains_zero())?;
    let (low, high) = quotient.re().bounds()?;
    let ratio = simplest_between(low, high).ok()?;
    (ratio > 0 && ratio.denom().significant_bits() <= MAX_BITS).then(|| ratio.into())
}
