//! Polynomials times exponentials, sines and cosines, circular or hyperbolic, of linear arguments.
//!
//! Each product is a sum of complex exponentials, which are integrated and then written in real form again.

use std::collections::BTreeMap;

use ferberite_core::arithmetic::{plus, split_coefficient, times};
use ferberite_core::eval::{Attempt, Failure};
use ferberite_core::expr::Expr;
use ferberite_core::polynomial::expand::expand;
use ferberite_core::rational::{Frame, together};
use ferberite_kernel::guard;

use super::Integrator;
use super::path::{End, Path};
use super::shapes::log;
use super::sym;

/// `exponential E^(I angle) E^hyperbolic_angle`, whose derivative is `rate` times itself.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Wave {
    exponential: Expr,
    angle: Expr,
    hyperbolic_angle: Expr,
    rate: Expr,
}

/// Each wave with its polynomial amplitude.
type Waves = BTreeMap<Wave, Expr>;

impl Wave {
    const STILL: Wave = Wave {
        exponential: Expr::ONE,
        angle: Expr::ZERO,
        hyperbolic_angle: Expr::ZERO,
        rate: Expr::ZERO,
    };

    fn times(&self, other: &Wave) -> Attempt<Wave> {
        let sum = |left: &Expr, right: &Expr| expand(&(left.clone() + right.clone()));
        Ok(Wave {
            exponential: self.exponential.clone() * other.exponential.clone(),
            angle: sum(&self.angle, &other.angle)?,
            hyperbolic_angle: sum(&self.hyperbolic_angle, &other.hyperbolic_angle)?,
            rate: sum(&self.rate, &other.rate)?,
        })
    }

    /// The four terms of the real form, yet to be evaluated.
    fn real_terms(&self) -> [Expr; 4] {
        let of = |function, angle: &Expr| Expr::call(function, [angle.clone()]);
        [
            (sym::Cos, sym::Cosh),
            (sym::Cos, sym::Sinh),
            (sym::Sin, sym::Cosh),
            (sym::Sin, sym::Sinh),
        ]
        .map(|(circular, hyperbolic)| {
            let phase = if circular == sym::Sin {
                Expr::imaginary_unit()
            } else {
                Expr::ONE
            };
            Expr::call(
                sym::Times,
                [
                    phase,
                    self.exponential.clone(),
                    of(circular, &self.angle),
                    of(hyperbolic, &self.hyperbolic_angle),
                ],
            )
        })
    }
}

fn add(waves: &mut Waves, wave: Wave, amplitude: Expr) {
    let total = waves.entry(wave).or_insert(Expr::ZERO);
    *total = total.clone() + amplitude;
}

impl Integrator<'_> {
    pub(super) fn integrate_waves(&mut self, terms: &[Expr], path: Option<&Path>) -> Attempt {
        let mut waves = Waves::new();
        for term in terms {
            self.waves_of(term)?
                .into_iter()
                .for_each(|(wave, amplitude)| add(&mut waves, wave, amplitude));
        }
        let mut amplitudes: BTreeMap<Expr, Vec<Expr>> = BTreeMap::new();
        for (wave, amplitude) in waves {
            let amplitude = self.integrated_amplitude(&amplitude, &wave.rate)?;
            if amplitude.is_zero() {
                continue;
            }
            if let Some(Path {
                end: End::Infinity(direction),
                ..
            }) = path
                && !self.require_positive_real_part(times([
                    Expr::int(-1),
                    wave.rate.clone(),
                    direction.clone(),
                ]))?
            {
                return Err(Failure::Divergent);
            }
            for term in wave.real_terms() {
                let term = self.session.evaluate(&term)?;
                let (number, rest) = split_coefficient(&term);
                amplitudes
                    .entry(times(rest.to_vec()))
                    .or_default()
                    .push(number.clone() * amplitude.clone());
            }
        }
        let mut terms = Vec::new();
        for (function, parts) in amplitudes {
            let amplitude = together(&plus(parts))?;
            terms.push(if function.is_one() {
                expand(&amplitude)?
            } else {
                function * amplitude
            });
        }
        let primitive = plus(terms);
        let Some(path) = path else {
            return Ok(primitive);
        };
        let end = match &path.end {
            End::Point(point) => self.put(&primitive, point)?,
            End::Infinity(_) => Expr::ZERO,
        };
        Ok(path.oriented(end - self.put(&primitive, &path.start)?))
    }

    fn waves_of(&mut self, term: &Expr) -> Attempt<Waves> {
        let (polynomial, others): (Vec<_>, Vec<_>) = term
            .operands(sym::Times)
            .iter()
            .cloned()
            .partition(|factor| self.is_polynomial(factor));
        let mut product = Waves::from([(Wave::STILL, times(polynomial))]);
        for factor in &others {
            let (parts, count) = self.read_factor(factor)?.ok_or(Failure::Unknown)?;
            for _ in 0..count {
                guard::poll()?;
                for (wave, amplitude) in std::mem::take(&mut product) {
                    for (part, weight) in &parts {
                        add(
                            &mut product,
                            wave.times(part)?,
                            amplitude.clone() * weight.clone(),
                        );
                    }
                }
            }
        }
        Ok(product)
    }

    /// A factor as a power of a sum of waves.
    fn read_factor(&mut self, factor: &Expr) -> Attempt<Option<(Waves, usize)>> {
        let (base, exponent) = factor.base_and_exponent();
        if !self.varies(base) {
            let Some(slope) = self.slope(exponent)?.filter(|_| !base.is_zero()) else {
                return Ok(None);
            };
            let rate = slope * self.eval(&log(base.clone()))?;
            return Ok(Some((
                Waves::from([(
                    Wave {
                        exponential: factor.clone(),
                        rate,
                        ..Wave::STILL
                    },
                    Expr::ONE,
                )]),
                1,
            )));
        }
        let (Some(function), [argument], Some(count)) =
            (base.head_symbol(), base.args(), exponent.as_usize())
        else {
            return Ok(None);
        };
        let (Some(slope), sym::Sin | sym::Cos | sym::Sinh | sym::Cosh) =
            (self.slope(argument)?, function)
        else {
            return Ok(None);
        };
        let part = |sign: i64| {
            let (angle, rate) = (
                Expr::int(sign) * argument.clone(),
                Expr::int(sign) * slope.clone(),
            );
            let wave = match function {
                sym::Sin | sym::Cos => Wave {
                    angle,
                    rate: Expr::imaginary_unit() * rate,
                    ..Wave::STILL
                },
                _ => Wave {
                    hyperbolic_angle: angle,
                    rate,
                    ..Wave::STILL
                },
            };
            let weight = match function {
                sym::Sin => Expr::ratio(-sign, 2) * Expr::imaginary_unit(),
                sym::Sinh => Expr::ratio(sign, 2),
                _ => Expr::ratio(1, 2),
            };
            (wave, weight)
        };
        Ok(Some((Waves::from([part(1), part(-1)]), count)))
    }

    /// The polynomial `q` with `q' + rate q = amplitude`.
    fn integrated_amplitude(&mut self, amplitude: &Expr, rate: &Expr) -> Attempt {
        if self.is_zero(rate)? {
            return self.integrate_rational(amplitude, None);
        }
        let frame = Frame::of([amplitude, rate, &self.variable])?;
        let (field, variable) = (
            frame.field(),
            frame.variable(&self.variable).ok_or(Failure::Unknown)?,
        );
        let (inverse, mut term, mut sum) = (
            field.invert(&frame.fraction(rate)?)?,
            frame.fraction(amplitude)?,
            field.zero(),
        );
        while !term.is_zero() {
            term = field.mul(&term, &inverse)?;
            sum = field.add(&sum, &term)?;
            term = field.fraction(
                term.numerator().derivative(variable).neg(),
                term.denominator().clone(),
            )?;
        }
        Ok(frame.fraction_expr(&sum)?)
    }
}
