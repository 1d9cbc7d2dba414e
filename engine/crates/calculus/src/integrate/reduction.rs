//! Hermite's reduction for a rational function times a weight.
//!
//! This one algorithm stands for all reduction formulas of radicals, binomials and exponentials. It leaves
//! simple poles and a polynomial of low degree, whose integrals need a new function. It uses the weight only
//! through its logarithmic derivative, so the result holds on every branch.

use ferberite_core::arithmetic::plus;
use ferberite_core::eval::Attempt;
use ferberite_core::expr::Expr;
use ferberite_core::polynomial::expand::expand;
use ferberite_core::rational::together;
use ferberite_kernel::algebra::Fraction;
use ferberite_kernel::guard;

use super::Integrator;
use super::classes::Weight;
use super::inverses::unit;
use super::line::Line;
use super::root_sum::value_at;
use super::shapes::{apply, log, normal, rational_term};
use super::sym;

/// A polynomial at whose roots the weight branches.
pub struct Branch {
    pub polynomial: Fraction,
    pub expr: Expr,
    pub coefficients: Vec<Expr>,
    /// Its rational term is above -1 and at most 0.
    pub exponent: Expr,
}

/// A weight that is, but for a factor with derivative zero, `E^growth` times the powers of its branches.
pub struct Kernel {
    pub line: Line,
    /// The weight without its waves.
    pub value: Expr,
    pub branches: Vec<Branch>,
    pub growth: Expr,
    pub weight: Weight,
}

/// A proper fraction with a square-free denominator, by the coefficients of both sides.
pub struct Pole {
    pub numerator: Vec<Expr>,
    pub denominator: Vec<Expr>,
}

/// What multiplies the kernel after reduction.
#[derive(Default)]
pub struct Remainder {
    pub polynomial: Vec<Expr>,
    pub poles: Vec<Pole>,
}

impl Remainder {
    pub fn at(&self, x: &Expr) -> Expr {
        let poles = self.poles.iter();
        let fractions = poles.map(|it| value_at(&it.numerator, x) / value_at(&it.denominator, x));
        value_at(&self.polynomial, x) + fractions.sum::<Expr>()
    }
}

/// `Cos + I Sin` or `Cosh + Sinh`.
pub fn phase(hyperbolic: bool, angle: &Expr) -> Expr {
    let [cosine, sine] = match hyperbolic {
        true => [sym::Cosh, sym::Sinh],
        false => [sym::Cos, sym::Sin],
    };
    apply(cosine, angle.clone()) + unit(hyperbolic) * apply(sine, angle.clone())
}

impl Integrator<'_> {
    pub(super) fn by_reduction(&mut self, integrand: &Expr) -> Attempt {
        let mut terms = Vec::new();
        for (weight, coefficient) in self.classes(integrand, true)? {
            if together(&coefficient)?.is_zero() {
                continue;
            }
            terms.push(match weight.is_one() {
                true => self.primitive(&coefficient)?,
                false => self.integrate_class(weight, &coefficient)?,
            });
        }
        self.eval(&plus(terms))
    }

    /// The rational functions and exponents whose powers make up the weight, and the exponent of `E`.
    fn dissect(&mut self, weight: &Weight, powers: &mut Vec<[Expr; 2]>, outer: &Expr) -> Attempt {
        let mut growth = Expr::ZERO;
        for (base, exponent) in &weight.powers {
            let exponent = exponent * outer;
            growth = growth
                + if self.varies(base) {
                    let (inner, rational) = self.single_class(base)?;
                    let growth = self.dissect(&inner, powers, &exponent)?;
                    powers.push([rational, exponent]);
                    growth
                } else {
                    exponent * self.eval(&log(base.clone()))?
                };
        }
        Ok(growth)
    }

    /// The kernel, and the rational function that multiplies it to give `coefficient` times the weight.
    pub(super) fn kernel(&mut self, weight: Weight, coefficient: &Expr) -> Attempt<(Kernel, Expr)> {
        let mut powers = Vec::new();
        let growth = self.dissect(&weight, &mut powers, &Expr::ONE)?;
        let waves = weight.waves.iter().map(|(kind, angle)| unit(*kind) * angle);
        let waves: Vec<_> = waves.collect();
        let held = powers.iter().flatten().chain(&waves);
        let line = Line::of(held.chain([coefficient, &growth]), &self.variable)?;
        // The coefficient takes part because its denominator may split a radicand.
        let bases: Vec<_> = powers.iter().map(|[base, _]| base).collect();
        let below = line.read(coefficient)?.denominator().clone();
        let below = line.frame.polynomial_expr(&below);
        let splitters = (!line.field().is_free()).then_some(&below);
        let bases: Vec<_> = bases.into_iter().chain(splitters).collect();
        let (mut branches, mut shell) = (Vec::new(), Expr::ONE);
        for (polynomial, counts) in line.factors(&bases)? {
            let shares = powers.iter().zip(counts).map(|([_, it], count)| it * count);
            let total = expand(&together(&shares.sum())?)?;
            let whole = Expr::from(rational_term(&total).ceil());
            let expr = line.frame.polynomial_expr(polynomial.numerator());
            shell = shell * expr.pow(&whole);
            if total != whole {
                branches.push(Branch {
                    coefficients: line.coefficients(&polynomial)?,
                    exponent: total - whole,
                    polynomial,
                    expr,
                });
            }
        }
        let kernel = Kernel {
            value: weight.value() / &shell,
            line,
            branches,
            growth,
            weight,
        };
        Ok((kernel, coefficient * shell))
    }

    fn integrate_class(&mut self, weight: Weight, coefficient: &Expr) -> Attempt {
        let (kernel, rational) = self.kernel(weight, coefficient)?;
        let waves = kernel.weight.waves.iter();
        let exponent = &kernel.growth + waves.clone().map(|(k, it)| unit(*k) * it).sum::<Expr>();
        let phases: Expr = waves.map(|(kind, angle)| phase(*kind, angle)).product();
        let rate = kernel.line.derivative(&kernel.line.read(&exponent)?)?;
        if rate.is_zero() && kernel.branches.is_empty() {
            let (constant, rational) = self.split_constant(&normal(&rational)?);
            let factor = self.compact(&(constant * &kernel.value))?;
            return Ok(self.primitive(&rational)? * factor * phases);
        }
        let (integrated, remainder) = reduce(&kernel, &rate, &rational)?;
        let terms = integrated.iter().map(|term| term * &kernel.value * &phases);
        let integrated: Expr = terms.sum();
        if remainder.poles.is_empty() && remainder.polynomial.is_empty() {
            return Ok(integrated);
        }
        if !rate.is_zero() {
            return Ok(integrated + self.exponential_remainder(&kernel, &remainder)?);
        }
        let reduced = self.algebraic_remainder(&kernel, &remainder)?;
        let is_hypergeometric = reduced.contains_symbol(sym::Hypergeometric2F1);
        if is_hypergeometric && let Some(direct) = self.binomial(&kernel, &rational)? {
            return Ok(direct * phases);
        }
        Ok(integrated + reduced * phases)
    }
}

/// The terms of `q` and the remainder `r` with `rational kernel = (q kernel)' + r kernel`.
fn reduce(kernel: &Kernel, rate: &Fraction, rational: &Expr) -> Attempt<(Vec<Expr>, Remainder)> {
    let (line, field) = (&kernel.line, kernel.line.field());
    // The logarithmic derivative is `above/below`.
    let (mut above, mut below) = (rate.clone(), field.one());
    for branch in &kernel.branches {
        let slope = line.derivative(&branch.polynomial)?;
        let share = field.mul(&field.mul(&line.read(&branch.exponent)?, &slope)?, &below)?;
        above = field.add(&field.mul(&above, &branch.polynomial)?, &share)?;
        below = field.mul(&below, &branch.polynomial)?;
    }
    let below_expr: Expr = kernel.branches.iter().map(|it| it.expr.clone()).product();
    let image = |multiple: &Fraction| -> Attempt<Fraction> {
        let derivative = line.derivative(&field.mul(multiple, &below)?)?;
        Ok(field.add(&derivative, &field.mul(multiple, &above)?)?)
    };

    let value = line.read(rational)?;
    let denominator = line.frame.polynomial_expr(value.denominator());
    let poles = line.factors(&[&denominator, &below_expr])?;
    let mut rest = field.one();
    for (factor, counts) in &poles {
        rest = field.mul(&rest, &field.pow(factor, counts[0])?)?;
    }
    let [constant, _] = line.divide(&value.denominator().clone().into(), &rest)?;
    let mut numerator = field.div(&value.numerator().clone().into(), &constant)?;

    let (mut integrated, mut simple) = (Vec::new(), Vec::new());
    for (factor, counts) in poles.iter().filter(|(_, counts)| counts[0] > 0) {
        let is_branch = counts[1] > 0;
        [rest, _] = line.divide(&rest, &field.pow(factor, counts[0])?)?;
        let slope = field.mul(&line.derivative(factor)?, &below)?;
        let factor_expr = line.frame.polynomial_expr(factor.numerator());
        for power in (1..=counts[0] - i64::from(!is_branch)).rev() {
            guard::poll()?;
            // The numerator of the derivative of `multiple below/factor^power`.
            let derived = |multiple: &Fraction| -> Attempt<Fraction> {
                let drop = field.scale(&field.mul(multiple, &slope)?, &power.into())?;
                let mut top = field.sub(&field.mul(&image(multiple)?, factor)?, &drop)?;
                if is_branch {
                    [top, _] = line.divide(&top, factor)?;
                }
                Ok(field.mul(&top, &rest)?)
            };
            let multiple = line.divide_modulo(&numerator, &derived(&field.one())?, factor)?;
            [numerator, _] = line.divide(&field.sub(&numerator, &derived(&multiple)?)?, factor)?;
            integrated.push(line.write(&multiple)? * &below_expr / factor_expr.pow(power));
        }
        if !is_branch {
            rest = field.mul(&rest, factor)?;
            simple.push(factor);
        }
    }

    let mut remainder = Remainder::default();
    let [mut polynomial, numerator] = line.divide(&numerator, &rest)?;
    for factor in simple {
        let [others, _] = line.divide(&rest, factor)?;
        let residual = line.divide_modulo(&numerator, &others, factor)?;
        if !residual.is_zero() {
            remainder.poles.push(Pole {
                numerator: line.coefficients(&residual)?,
                denominator: line.coefficients(factor)?,
            });
        }
    }
    let least = line
        .degree(&above)
        .max(line.degree(&below).saturating_sub(1));
    while let Some(power) = line.degree(&polynomial).checked_sub(least) {
        guard::poll()?;
        let monomial = field.pow(&field.variable(line.index), power as i64)?;
        let derived = image(&monomial)?;
        if polynomial.is_zero() || line.degree(&derived) != power + least {
            break;
        }
        let multiple;
        [multiple, polynomial] = line.divide(&polynomial, &derived)?;
        integrated.push(line.write(&field.mul(&multiple, &monomial)?)? * &below_expr);
    }
    if !polynomial.is_zero() {
        remainder.polynomial = line.coefficients(&polynomial)?;
    }
    Ok((integrated, remainder))
}
