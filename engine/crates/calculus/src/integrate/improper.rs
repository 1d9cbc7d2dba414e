//! Integrals over a whole line, a half line or the unit interval that need no antiderivative.

use ferberite_algebra::roots::{Formulas, roots};
use ferberite_core::arithmetic::Ratio;
use ferberite_core::decide;
use ferberite_core::eval::{Attempt, Failure};
use ferberite_core::expr::Expr;
use ferberite_core::formula::{Bindings, formula, parsed, variable};
use ferberite_core::polynomial::expand::expand;
use ferberite_core::rational::together;

use super::Integrator;
use super::classes::Weight;
use super::inverses::unit;
use super::line::Line;
use super::shapes::{apply, exp, log, looks_negative, normal, parts_where};
use super::sym;
use crate::derivative::differentiate;

/// A function of `y`, its Mellin transform at `s`, and the bounds of the strip in which that converges.
const MELLIN: &[[&str; 4]] = &[
    ["Sin[y]", "Pi/(2 Cos[Pi s/2] Gamma[1 - s])", "-1", "1"],
    ["Cos[y]", "Gamma[s] Cos[Pi s/2]", "0", "1"],
    [
        "Sin[y]^2",
        "-Pi/(2^(s + 2) Sin[Pi s/2] Gamma[1 - s])",
        "-2",
        "0",
    ],
    ["1/(E^y - 1)", "Gamma[s] Zeta[s]", "1", "Infinity"],
    ["1/(E^y + 1)", "-Gamma[s] PolyLog[s, -1]", "0", "Infinity"],
    ["E^y/(E^y - 1)^2", "Gamma[s] Zeta[s - 1]", "2", "Infinity"],
    ["Csch[y]", "2 (1 - 2^-s) Gamma[s] Zeta[s]", "1", "Infinity"],
    ["Log[1 + y]", "Pi/(s Sin[Pi s])", "-1", "0"],
    ["Erfc[y]", "Gamma[(s + 1)/2]/(Sqrt[Pi] s)", "0", "Infinity"],
    [
        "BesselJ[n, y]",
        "2^(s - 1) Gamma[(n + s)/2]/Gamma[(n - s)/2 + 1]",
        "-n",
        "3/2",
    ],
    [
        "BesselK[n, y]",
        "2^(s - 2) Gamma[(s + n)/2] Gamma[(s - n)/2]",
        "Abs[Re[n]]",
        "Infinity",
    ],
];

/// `coefficient x^(s - 1) Log[x]^logarithms function`.
struct MellinTerm {
    coefficient: Expr,
    s: Expr,
    logarithms: usize,
    function: Expr,
}

impl Integrator<'_> {
    pub(super) fn by_transform(&mut self, integrand: &Expr, lower: &Expr, upper: &Expr) -> Attempt {
        let (x, is_unbounded) = (self.variable.clone(), *upper == Expr::infinity());
        let is_whole = is_unbounded && *lower == Expr::negative_infinity();
        self.require_that(is_whole || lower.is_zero())?;
        let (known, assumed) = (self.conditions.len(), self.assumptions.clone());
        let is_even = |it: &mut Self| {
            let odd = it.put(integrand, &-&x)? - integrand;
            Attempt::Ok(is_unbounded && it.vanishes(&odd)?)
        };
        let ways: [&dyn Fn(&mut Self) -> Attempt; 3] = [
            &|it| match is_whole {
                true => it.over_line(integrand),
                false => it.mellin(integrand, upper),
            },
            &|it| {
                it.require_that(!is_whole && (is_unbounded || it.has_symbolic_power(integrand)))?;
                let terms = expand(integrand)?;
                terms
                    .operands(sym::Plus)
                    .iter()
                    .map(|term| it.mellin(term, upper))
                    .sum()
            },
            &|it| match (is_even(it)?, is_whole) {
                (true, true) => Ok(it.mellin(integrand, upper)? * 2),
                (true, false) => Ok(it.over_line(integrand)? / 2),
                _ => Err(Failure::Unknown),
            },
        ];
        // A part that diverges says nothing of the whole, so every failure is the same here.
        let integral = self.first(ways, |it, way| {
            it.conditions.truncate(known);
            it.assumptions = assumed.clone();
            way(it)
        });
        let integral = integral.and_then(|it| self.simplified_value(&it));
        self.assumptions = assumed;
        integral
    }

    fn has_symbolic_power(&self, expr: &Expr) -> bool {
        expr.any(&mut |part| {
            part.as_power()
                .is_some_and(|(base, it)| self.varies(base) && !it.is_number())
        })
    }

    fn mellin_term(&self, term: &Expr) -> MellinTerm {
        let (coefficient, varying) = self.split_constant(term);
        let (mut s, mut logarithms, mut function) = (Expr::ONE, 0, Expr::ONE);
        for factor in varying.operands(sym::Times) {
            match factor.base_and_exponent() {
                (base, exponent) if *base == self.variable && !self.varies(exponent) => {
                    s = s + exponent
                }
                (base, exponent)
                    if *base == log(self.variable.clone()) && exponent.as_usize().is_some() =>
                {
                    logarithms = exponent.as_usize().unwrap_or(0);
                }
                _ => function = function * factor,
            }
        }
        MellinTerm {
            coefficient,
            s,
            logarithms,
            function,
        }
    }

    /// `a`, `c` and `n` of `a + c x^n`, for a real `n` of known sign, or one that is made positive.
    fn as_binomial(&mut self, expr: &Expr) -> Attempt<[Expr; 3]> {
        let expanded = expand(expr)?;
        let terms = expanded.operands(sym::Plus).iter().cloned();
        let constant: Expr = terms.filter(|it| !self.varies(it)).sum();
        let (scale, power) = self.split_constant(&normal(&(expanded - &constant))?);
        let (base, exponent) = power.base_and_exponent();
        self.require_that(*base == self.variable && !self.varies(exponent))?;
        let sign = if looks_negative(exponent) { -1 } else { 1 };
        self.insist_positive(&(exponent * sign))?;
        Ok([constant, scale, exponent.clone()])
    }

    fn insist_positive(&mut self, value: &Expr) -> Attempt<()> {
        let holds = self.require_positive(without_scale(value))?;
        self.assumptions.assume(&Expr::call(
            sym::Greater,
            [without_scale(value), Expr::ZERO],
        ));
        self.require_that(holds)
    }

    fn insist_real_part(&mut self, value: &Expr) -> Attempt<()> {
        let holds = value.is_infinity() || self.require_positive_real_part(without_scale(value))?;
        self.require_that(holds)
    }

    /// From 0 to `upper`. Each logarithm is a derivative in the exponent.
    fn mellin(&mut self, term: &Expr, upper: &Expr) -> Attempt {
        if *upper == Expr::from(sym::Pi) / 2 {
            return self.over_quarter_turn(term);
        }
        let term = self.mellin_term(term);
        let name = self.fresh();
        let (mut transform, margins) = self.transform(&term.function, upper, &name)?;
        for margin in margins {
            let margin = self.eval(&margin.substitute(&name, &term.s))?;
            self.insist_real_part(&margin)?;
        }
        for _ in 0..term.logarithms {
            transform = differentiate(self.session, &transform, &name)?;
        }
        let value = self.eval(&transform.substitute(&name, &term.s))?;
        self.require_that(value.is_finite())?;
        Ok(term.coefficient * value)
    }

    /// The integral of `x^(s - 1) function`, and the values whose real parts must be positive.
    fn transform(&mut self, function: &Expr, upper: &Expr, s: &Expr) -> Attempt<(Expr, Vec<Expr>)> {
        let (base, p) = function.base_and_exponent();
        let (is_unbounded, p) = (*upper == Expr::infinity(), p.clone());
        if !self.varies(base) && is_unbounded {
            let exponent = p * self.eval(&log(base.clone()))?;
            let [a, c, n] = self.as_binomial(&exponent)?;
            let (t, c) = (s / &n, -c);
            return Ok((
                formula!("E^a Gamma[t]/c^t", a, t, c) / magnitude(&n),
                vec![c, t],
            ));
        }
        if !self.varies(&p) && base.has_head(sym::Plus) && self.is_algebraic(base) {
            let [a, c, n] = self.as_binomial(base)?;
            let t = s / &n;
            if !is_unbounded {
                self.insist_positive(upper)?;
            }
            self.insist_positive(&a)?;
            if is_unbounded {
                self.insist_positive(&c)?;
                let value = formula!("a^p (a/c)^t Gamma[t] Gamma[-p - t]/Gamma[-p]", a, c, p, t);
                return Ok((value / magnitude(&n), vec![-p - &t, t]));
            }
            let at_end = normal(&self.put(base, upper)?)?;
            self.require_that(!looks_negative(&n) && at_end.is_zero())?;
            let value = formula!(
                "a^p upper^s Gamma[t] Gamma[p + 1]/(n Gamma[p + t + 1])",
                a,
                p,
                t,
                n,
                s,
                upper
            );
            return Ok((value, vec![p + 1, t]));
        }
        self.require_that(is_unbounded)?;
        let is_monomial =
            |it: &Expr| self.split_constant(it).1.base_and_exponent().0 == &self.variable;
        let inner = parts_where(function, is_monomial).into_iter().next();
        let inner = inner.ok_or(Failure::Unknown)?;
        let [_, c, n] = self.as_binomial(&inner)?;
        let shape = self.eval(&function.substitute(&inner, &variable("y").into()))?;
        let order = shape
            .args()
            .first()
            .filter(|it| !it.contains_symbol(variable("y")));
        self.require_that(!self.varies(&shape))?;
        let t = s / &n;
        let bindings = Bindings::default()
            .with("n", order.cloned().unwrap_or(Expr::ZERO))
            .with("s", &t);
        for row in MELLIN {
            let [known, value, low, high] = row.map(|it| bindings.fill(&parsed(it)));
            if self.eval(&known)? == shape {
                self.insist_positive(&c)?;
                let (low, high) = (self.eval(&low)?, self.eval(&high)?);
                let margins = [Some(&t - low), high.is_finite().then(|| high - &t)];
                let value = value * c.pow(-t) / magnitude(&n);
                return Ok((value, margins.into_iter().flatten().collect()));
            }
        }
        Err(Failure::Unknown)
    }

    /// Euler's integral of `Sin[x]^p Cos[x]^q`.
    fn over_quarter_turn(&mut self, term: &Expr) -> Attempt {
        let (constant, varying) = self.split_constant(term);
        let (mut p, mut q) = (Expr::ONE, Expr::ONE);
        for factor in varying.operands(sym::Times) {
            let (base, exponent) = factor.base_and_exponent();
            let (ratio, angle) = Ratio::of(base).ok_or(Failure::Unknown)?;
            self.require_that(
                *angle == self.variable && !ratio.hyperbolic && !self.varies(exponent),
            )?;
            (p, q) = (p + exponent * ratio.sine, q + exponent * ratio.cosine);
        }
        self.insist_real_part(&p)?;
        self.insist_real_part(&q)?;
        Ok(constant * formula!("Gamma[p/2] Gamma[q/2]/(2 Gamma[(p + q)/2])", p, q))
    }

    /// Polynomials times Gaussians by their moments, and rational functions times waves by their residues.
    fn over_line(&mut self, integrand: &Expr) -> Attempt {
        let mut sum = Expr::ZERO;
        for (weight, coefficient) in self.classes(integrand, false)? {
            let exponent = self.exponent_of(&weight)?;
            sum = sum
                + match self.coefficients(&exponent)?.as_deref() {
                    Some([a, b, c]) => self.moments(&coefficient, [a, b, c])?,
                    Some([a, b]) => exp(a.clone()) * self.by_residues(&coefficient, b)?,
                    None => return Err(Failure::Unknown),
                    _ => {
                        let [low, high] = [Expr::negative_infinity(), Expr::infinity()];
                        self.require_that(*integrand != &coefficient * weight.value())?;
                        exp(exponent) * self.definite(&coefficient, &low, &high)?
                    }
                };
        }
        Ok(sum)
    }

    fn exponent_of(&mut self, weight: &Weight) -> Attempt {
        let mut exponent: Expr = weight.waves.iter().map(|(kind, it)| unit(*kind) * it).sum();
        for (base, power) in &weight.powers {
            self.require_that(!self.varies(base))?;
            exponent = exponent + power * self.eval(&log(base.clone()))?;
        }
        Ok(exponent)
    }

    /// Of a polynomial times `E^(a + b x + c x^2)`.
    fn moments(&mut self, polynomial: &Expr, [a, b, c]: [&Expr; 3]) -> Attempt {
        let coefficients = self.coefficients(polynomial)?.ok_or(Failure::Unknown)?;
        let rate = normal(&-c)?;
        self.insist_real_part(&rate)?;
        let (mut before, mut moment, mut sum) = (Expr::ZERO, Expr::ONE, Expr::ZERO);
        for (order, coefficient) in coefficients.iter().enumerate() {
            sum = sum + coefficient * &moment;
            let next = expand(&((b * &moment + before * order) / (&rate * 2)))?;
            (before, moment) = (moment, next);
        }
        let peak = exp(together(&(a + b * b / (&rate * 4)))?);
        Ok(together(&sum)? * peak * Expr::from(sym::Pi).sqrt() / rate.sqrt())
    }

    /// Of a proper fraction without real poles times `E^(rate x)`, for an imaginary rate. Jordan's lemma closes the path.
    fn by_residues(&mut self, rational: &Expr, rate: &Expr) -> Attempt {
        let (x, i) = (self.variable.clone(), Expr::imaginary_unit());
        let frequency = normal(&(rate / &i))?;
        let side = if self.seems_negative(&frequency) {
            -1
        } else {
            1
        };
        self.insist_positive(&(frequency * side))?;
        let line = Line::of([rational], &x)?;
        let value = line.read(rational)?;
        let [top, bottom] = [value.numerator(), value.denominator()];
        self.require_that(top.degree_in(line.index) < bottom.degree_in(line.index))?;
        let lead = line.frame.polynomial_expr(&bottom.leading_in(line.index));
        let [top, bottom] = [top, bottom].map(|it| line.frame.polynomial_expr(it));
        let all = roots(self.session, &bottom, &x, Formulas::default())?.ok_or(Failure::Unknown)?;
        let mut sum = Expr::ZERO;
        for group in all.chunk_by(|left, right| left == right) {
            let pole = &group[0];
            let height = self.eval(&apply(sym::Im, pole.clone()))?;
            let turned = pole / &i;
            let sign = match decide::sign(&height, &self.assumptions)? {
                Some(sign) => sign as i64,
                None => {
                    let sign = if looks_negative(&turned) { -1 } else { 1 };
                    self.insist_positive(&(turned * sign))?;
                    sign
                }
            };
            self.require_that(sign != 0)?;
            if sign == side {
                let others: Expr = all
                    .iter()
                    .filter(|it| *it != pole)
                    .map(|it| &x - it)
                    .product();
                let mut regular = &top * exp(rate * &x) / (others * &lead);
                for order in 1..group.len() {
                    regular = self.derivative(&regular)? / order;
                }
                sum = sum + self.put(&regular, pole)?;
            }
        }
        Ok(sum * i * Expr::from(sym::Pi) * 2 * side)
    }
}

/// The value, but for a positive rational factor.
fn without_scale(value: &Expr) -> Expr {
    match value.operands(sym::Times) {
        [scale, _, ..] if scale.is_rational() => value / magnitude(scale),
        _ => value.clone(),
    }
}

fn magnitude(real: &Expr) -> Expr {
    if looks_negative(real) {
        -real
    } else {
        real.clone()
    }
}
