//! What reduction leaves of an exponential kernel: exponential integrals, error functions and incomplete gammas.

use ferberite_core::eval::{Attempt, Failure};
use ferberite_core::expr::Expr;
use ferberite_core::polynomial::expand::expand;

use super::Integrator;
use super::inverses::unit;
use super::reduction::{Kernel, Remainder, phase};
use super::root_sum::{over_poles, value_at};
use super::shapes::{apply, exp, looks_negative, normal, shortened, some_root};
use super::sym;

/// The exponential part of a kernel, by the coefficients of its exponent.
struct Exponential {
    value: Expr,
    /// Of all that is not written as a wave.
    growth: Vec<Expr>,
    /// Whether the wave is hyperbolic, and its angle, if nothing else grows.
    wave: Option<(bool, Vec<Expr>)>,
    total: Vec<Expr>,
    variable: Expr,
}

impl Exponential {
    /// The kernel with its exponential part held at the value that it has at a point.
    fn held_at(&self, point: &Expr) -> Attempt {
        let start = normal(&value_at(&self.growth, point))?;
        let rise = expand(&(start - value_at(&self.growth, &self.variable)))?;
        let phase = match &self.wave {
            Some((kind, angle)) => phase(*kind, &shortened(&value_at(angle, point))?),
            None => Expr::ONE,
        };
        let factors = rise.operands(sym::Plus).iter().cloned().map(exp);
        Ok(&self.value * factors.product::<Expr>() * phase)
    }

    /// The integral of `E^(rate y)/y`.
    fn over_line(&self, rate: &Expr, y: &Expr) -> Attempt {
        let Some((hyperbolic, _)) = self.wave else {
            return Ok(apply(sym::ExpIntegralEi, shortened(&(rate * y))?));
        };
        let frequency = normal(&(rate / unit(hyperbolic)))?;
        let sign = if looks_negative(&frequency) { -1 } else { 1 };
        let angle = shortened(&(frequency * y * sign))?;
        let [even, odd] = match hyperbolic {
            true => [sym::CoshIntegral, sym::SinhIntegral],
            false => [sym::CosIntegral, sym::SinIntegral],
        };
        Ok(apply(even, angle.clone()) + unit(hyperbolic) * apply(odd, angle) * sign)
    }
}

impl Integrator<'_> {
    pub(super) fn exponential_remainder(&mut self, kernel: &Kernel, rest: &Remainder) -> Attempt {
        let exponential = self.exponential_part(kernel, rest.poles.is_empty())?;
        let x = self.variable.clone();
        match (
            &exponential.total[..],
            &kernel.branches[..],
            &rest.polynomial[..],
        ) {
            ([_, rate], [], []) => {
                let formula = |root: &Expr| {
                    Ok(exponential.held_at(root)? * exponential.over_line(rate, &(&x - root))?)
                };
                let poles = rest.poles.iter();
                poles
                    .map(|it| over_poles(self.session, [&it.numerator, &it.denominator], formula))
                    .sum()
            }
            ([_, b, c], [], [constant]) if rest.poles.is_empty() => {
                let centre = normal(&(-b / (c * 2)))?;
                let integral = self.gaussian(&exponential, c, &(x - &centre))?;
                Ok(constant * exponential.held_at(&centre)? * integral)
            }
            ([_, rate], [branch], [constant]) if rest.poles.is_empty() => {
                let [a, b] = &branch.coefficients[..] else {
                    return Err(Failure::Unknown);
                };
                let held = constant * exponential.held_at(&normal(&(-a / b))?)?;
                if branch.exponent == Expr::ratio(-1, 2) {
                    let y = self.square_root_like(kernel, &branch.expr)?;
                    let slope = normal(&(y.pow(2) * b / &branch.expr))?;
                    let integral = self.gaussian(&exponential, &(rate / &slope), &y)?;
                    return Ok(self.compact(&(held * y * 2 / slope))? * integral);
                }
                let z = shortened(&(-rate * &branch.expr / b))?;
                let gamma = Expr::call(sym::Gamma, [&branch.exponent + 1, z.clone()]);
                Ok(held * z.pow(-&branch.exponent) * gamma / rate)
            }
            _ => Err(Failure::Unknown),
        }
    }

    fn exponential_part(&mut self, kernel: &Kernel, is_entire: bool) -> Attempt<Exponential> {
        let line = &kernel.line;
        let coefficients = |polynomial: &Expr| line.coefficients(&line.read(polynomial)?);
        let waves = &kernel.weight.waves;
        let turns = expand(&waves.iter().map(|(kind, it)| unit(*kind) * it).sum())?;
        let total = &kernel.growth + &turns;
        let is_gamma = kernel
            .branches
            .iter()
            .any(|it| it.exponent != Expr::ratio(-1, 2));
        let wave = waves.first_key_value().filter(|(hyperbolic, _)| {
            let has_real_form = !(is_gamma || **hyperbolic && is_entire);
            waves.len() == 1 && !self.varies(&kernel.growth) && has_real_form
        });
        let (value, growth) = match wave {
            Some(_) => (kernel.value.clone(), &kernel.growth),
            None => (&kernel.value * exp(turns), &total),
        };
        Ok(Exponential {
            value,
            growth: coefficients(growth)?,
            wave: match wave {
                Some((kind, angle)) => Some((*kind, coefficients(angle)?)),
                None => None,
            },
            total: coefficients(&total)?,
            variable: self.variable.clone(),
        })
    }

    /// The integral of `E^(rate y^2)` in `y`.
    fn gaussian(&mut self, exponential: &Exponential, rate: &Expr, y: &Expr) -> Attempt {
        let pi = Expr::from(sym::Pi);
        let is_wave = exponential.wave.is_some();
        let rate = normal(&(rate / unit(!is_wave)))?;
        let sign = if self.seems_negative(&rate) { -1 } else { 1 };
        let root = some_root(&(rate * sign), 2)?;
        let scaled = self.compact(&(&root * y))?;
        if is_wave {
            let scale = (pi / 2).sqrt();
            let [cosine, sine] =
                [sym::FresnelC, sym::FresnelS].map(|it| apply(it, &scaled / &scale));
            return Ok(scale / root * (cosine + Expr::imaginary_unit() * sine * sign));
        }
        let function = if sign < 0 { sym::Erf } else { sym::Erfi };
        Ok(pi.sqrt() * apply(function, scaled) / (root * 2))
    }

    /// A square root of a constant multiple of the polynomial: the weight's own, if it has one.
    pub(super) fn square_root_like(&self, kernel: &Kernel, polynomial: &Expr) -> Attempt {
        Ok(self
            .own_square_root(kernel, polynomial)?
            .unwrap_or_else(|| polynomial.sqrt()))
    }

    pub(super) fn own_square_root(&self, kernel: &Kernel, square: &Expr) -> Attempt<Option<Expr>> {
        for base in kernel.weight.powers.keys() {
            if self.is_rational(base) && !self.varies(&normal(&(base / square))?) {
                return Ok(Some(base.sqrt()));
            }
        }
        Ok(None)
    }
}
