//! The parallel Risch method, for integrands that mix several transcendental functions.
//!
//! By Liouville's theorem an elementary antiderivative is a fraction in the integrand's own generators plus
//! logarithms. The denominator and the logarithms are guessed from the integrand's poles, and the rest is linear algebra.

use std::collections::BTreeMap;

use ferberite_core::eval::{Attempt, Failure};
use ferberite_core::expr::Expr;
use ferberite_core::rational::Frame;
use ferberite_kernel::algebra::{Field, Fraction};
use ferberite_kernel::flint::factoring::Splitting;
use ferberite_kernel::flint::mpoly::{Builder, Polynomial};
use ferberite_kernel::guard;

use super::Integrator;
use super::shapes::{apply, as_radical, log};
use super::sym;

const MAX_GENERATORS: usize = 6;
const MAX_UNKNOWNS: u64 = 500;

/// The constant that multiplies each monomial in the generators that vary.
type Vector = BTreeMap<Vec<u64>, Fraction>;

/// Generators that are closed under differentiation.
struct Tower {
    frame: Frame,
    /// The index and the derivative of each generator that varies.
    rates: Vec<(usize, Fraction)>,
}

impl Tower {
    fn derivative(&self, polynomial: &Polynomial) -> Attempt<Fraction> {
        let field = self.frame.field();
        self.rates
            .iter()
            .try_fold(field.zero(), |sum, (index, rate)| {
                let partial = field.element(polynomial.derivative(*index))?;
                Ok(field.add(&sum, &field.mul(&partial, rate)?)?)
            })
    }

    fn vector(&self, polynomial: &Polynomial) -> Attempt<Vector> {
        let (field, mut vector) = (self.frame.field(), Vector::new());
        for term in 0..polynomial.len() {
            let mut exponents = polynomial.exponents(term);
            let key = self
                .rates
                .iter()
                .map(|(index, _)| std::mem::take(&mut exponents[*index]));
            let entry = vector.entry(key.collect()).or_insert(field.zero());
            let mut constant = Builder::new(field.variables());
            constant.push(&polynomial.coefficient(term), &exponents);
            *entry = field.add(entry, &constant.finish().into())?;
        }
        Ok(vector)
    }
}

impl Integrator<'_> {
    pub(super) fn by_parallel_risch(&mut self, integrand: &Expr) -> Attempt {
        self.require_that(self.depth < 2 && !self.is_algebraic(integrand))?;
        let sine = self.fresh();
        let (image, waves) = self.with_one_sine(integrand, &sine)?;
        let tower = self.tower(&image, &sine, waves.as_ref().map(|it| &it[2]))?;
        let integral = self.by_ansatz(&tower, &image)?;
        let Some([old_sine, old_cosine, rate]) = waves else {
            return self.eval(&integral);
        };
        let square = rate
            .operands(sym::Times)
            .iter()
            .find(|it| it.contains(&sine));
        let square = square.ok_or(Failure::Unknown)?.base_and_exponent().0;
        self.eval(&integral.replace(&mut |part| match as_radical(part) {
            Some((base, exponent)) if base == square => Some(old_cosine.pow(exponent * 2)),
            _ => (*part == sine).then(|| old_sine.clone()),
        }))
    }

    fn tower(&mut self, integrand: &Expr, sine: &Expr, sine_rate: Option<&Expr>) -> Attempt<Tower> {
        let mut held = vec![integrand.clone(), self.variable.clone()];
        let mut frame = Frame::of(&held)?;
        loop {
            let generators = frame.generators().iter().enumerate();
            let varying = generators.filter(|(_, it)| self.varies(it) || it.contains(sine));
            let varying: Vec<_> = varying.collect();
            self.require_that(varying.len() <= MAX_GENERATORS)?;
            let mut rates = Vec::new();
            for (index, generator) in varying {
                let through_sine = self.with_variable(sine, |it| it.derivative(generator))?;
                let rate =
                    through_sine * sine_rate.unwrap_or(&Expr::ZERO) + self.derivative(generator)?;
                held.push(rate.clone());
                rates.push((index, rate));
            }
            let wider = Frame::of(&held)?;
            if wider.generators() == frame.generators() {
                let rates = rates
                    .iter()
                    .map(|(index, it)| Ok((*index, wider.fraction(it)?)));
                let rates = rates.collect::<Attempt<_>>()?;
                return Ok(Tower {
                    frame: wider,
                    rates,
                });
            }
            frame = wider;
        }
    }

    fn by_ansatz(&mut self, tower: &Tower, integrand: &Expr) -> Attempt {
        let (frame, field) = (&tower.frame, tower.frame.field());
        // Multiplied out, a denominator with a radical would lose its factors.
        let product = field.in_lowest_terms(frame.product(integrand)?)?;
        let integrand = &field.multiplied_out(&product)?;
        let poles = product.factors.iter().filter(|(_, power)| *power < 0);
        let mut factors = Vec::new();
        for (base, outer) in poles {
            let own = base.factors(Splitting::Irreducible)?.into_iter();
            factors.extend(own.map(|(factor, inner)| (factor, -inner * outer)));
        }
        let varies = |it: &Polynomial| tower.rates.iter().any(|(index, _)| it.involves(*index));
        // Each function of the ansatz, with its derivative.
        let mut functions: Vec<(Expr, Fraction)> = Vec::new();
        let mut below = integrand.denominator().one_like();
        for (factor, power) in factors {
            if varies(&factor) {
                // A factor that divides its own derivative keeps its power.
                let rate = field.div(&tower.derivative(&factor)?, &factor.clone().into())?;
                let is_normal = rate.denominator().exact_quotient(&factor)?.is_some();
                let keeps = !is_normal || factor.len() == 1 && tower.rates.len() > 2;
                below = below.mul(&factor.pow(power as u64 - u64::from(!keeps))?)?;
                functions.extend(is_normal.then(|| (log(frame.polynomial_expr(&factor)), rate)));
            }
        }
        let mut bounds = Vec::new();
        for (index, rate) in &tower.rates {
            let generator = &frame.generators()[*index];
            let excess = integrand.numerator().degree_in(*index) + below.degree_in(*index);
            let excess = excess.saturating_sub(integrand.denominator().degree_in(*index));
            let bound = excess.max(below.degree_in(*index)) + 1;
            bounds.push(match as_radical(generator) {
                Some((base, exponent)) if !self.varies(base) && self.varies(exponent) => {
                    let argument = exponent * self.eval(&log(base.clone()))?;
                    if let Some(exponent) = self.held(frame, exponent)? {
                        let function = apply(sym::ExpIntegralEi, argument);
                        functions.push((function, field.div(rate, &exponent)?));
                    }
                    bound - 1
                }
                Some((_, exponent))
                    if exponent.is_rational() && generator.args()[0] != self.variable =>
                {
                    exponent.recip().as_usize().unwrap_or(2) as u64 - 1
                }
                _ => bound,
            });
        }
        let count = bounds
            .iter()
            .fold(1, |all: u64, it| all.saturating_mul(it + 1));
        self.require_that(count <= MAX_UNKNOWNS)?;
        let (denominator, written) = (field.element(below.clone())?, frame.polynomial_expr(&below));
        let falling = field.div(&tower.derivative(&below)?, &denominator)?;
        for mut place in 0..count {
            guard::poll()?;
            let mut monomial = below.one_like();
            for ((index, _), bound) in tower.rates.iter().zip(&bounds) {
                monomial = monomial.shifted(*index, place % (bound + 1))?;
                place /= bound + 1;
            }
            let lost = field.mul(&falling, &monomial.clone().into())?;
            let rate = field.div(
                &field.sub(&tower.derivative(&monomial)?, &lost)?,
                &denominator,
            )?;
            functions.push((frame.polynomial_expr(&monomial) / &written, rate));
        }

        let mut common = integrand.denominator().clone();
        for (_, rate) in &functions {
            let [_, _, missing] = common.gcd_and_cofactors(rate.denominator())?;
            common = common.mul(&missing)?;
        }
        let cleared = |value: &Fraction| {
            let multiple = common
                .exact_quotient(value.denominator())?
                .ok_or(Failure::Unknown)?;
            tower.vector(&field.reduced(multiple.mul(value.numerator())?)?)
        };
        let columns = functions.iter().map(|(_, rate)| cleared(rate));
        let weights = combination(field, columns.collect::<Attempt<_>>()?, cleared(integrand)?)?;
        let term = |(place, weight): (&Vec<u64>, &Fraction)| {
            Ok(frame.fraction_expr(weight)? * &functions[place[0] as usize].0)
        };
        weights.iter().map(term).sum()
    }

    /// The expression as a fraction, if the frame has its generators.
    fn held(&self, frame: &Frame, expr: &Expr) -> Attempt<Option<Fraction>> {
        let wider = Frame::of(frame.generators().iter().chain([expr]))?;
        let is_held = wider.generators() == frame.generators();
        Ok(is_held.then(|| frame.fraction(expr)).transpose()?)
    }
}

/// The weights, by the place of each column, with which the columns add up to the target.
fn combination(field: &Field, columns: Vec<Vector>, target: Vector) -> Attempt<Vector> {
    // By its leading monomial: a vector, and the combination of columns that it is.
    let mut echelon: BTreeMap<Vec<u64>, [Vector; 2]> = BTreeMap::new();
    let reduced = |echelon: &BTreeMap<Vec<u64>, [Vector; 2]>, mut pair: [Vector; 2]| {
        while let Some((lead, value)) = pair[0].last_key_value()
            && let Some(known) = echelon.get(lead)
        {
            guard::poll()?;
            let multiple = field.div(value, &known[0][lead])?;
            for (side, other) in pair.iter_mut().zip(known) {
                for (key, value) in other {
                    let before = side.remove(key).unwrap_or_else(|| field.zero());
                    let after = field.sub(&before, &field.mul(&multiple, value)?)?;
                    side.extend((!after.is_zero()).then(|| (key.clone(), after)));
                }
            }
        }
        Attempt::Ok(pair)
    };
    for (place, column) in columns.into_iter().enumerate() {
        let itself = [(vec![place as u64], field.neg(&field.one())?)].into();
        let pair = reduced(&echelon, [column, itself])?;
        if let Some((lead, _)) = pair[0].last_key_value() {
            echelon.insert(lead.clone(), pair);
        }
    }
    let [rest, weights] = reduced(&echelon, [target, Vector::new()])?;
    rest.is_empty().then_some(weights).ok_or(Failure::Unknown)
}
