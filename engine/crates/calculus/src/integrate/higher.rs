//! Kernels with linear branches whose integrals are elliptic or hypergeometric.

use ferberite_core::eval::{Attempt, Failure};
use ferberite_core::expr::Expr;
use ferberite_core::numeric::{compare, is_numeric};
use ferberite_core::polynomial::expand::expand;
use indexmap::IndexMap;

use super::Integrator;
use super::line::Line;
use super::reduction::{Branch, Kernel, Remainder};
use super::root_sum::{explicit_roots, over_poles, value_at};
use super::shapes::{apply, looks_negative, normal, shortened, size, some_root};
use super::sym;

impl Branch {
    /// Of a linear branch.
    fn root(&self) -> Attempt {
        normal(&(-&self.coefficients[0] / &self.coefficients[1]))
    }
}

/// A point, and the exponent that the integrand has there.
type Singularity = (Expr, Expr);

impl Integrator<'_> {
    /// Legendre's three integrals, for three branches.
    pub(super) fn elliptic(&mut self, kernel: &Kernel, rest: &Remainder) -> Attempt {
        let x = self.variable.clone();
        let roots = kernel.branches.iter().map(Branch::root);
        let roots = roots.collect::<Attempt<Vec<_>>>()?;
        let mut choices = Vec::new();
        for [zero, one, far] in [
            [0, 1, 2],
            [1, 0, 2],
            [0, 2, 1],
            [2, 0, 1],
            [1, 2, 0],
            [2, 1, 0],
        ] {
            let span = normal(&(&roots[one] - &roots[zero]))?;
            let m = normal(&(&span / (&roots[far] - &roots[zero])))?;
            let z = normal(&((&x - &roots[zero]) / &span))?;
            let (mut cost, sine_cosine) = (size(&m) + size(&z), &z * (-&z + 1));
            let own = self
                .own_square_root(kernel, &sine_cosine)?
                .filter(|it| self.is_formal(it));
            let (amplitude, product) = if let Some(y) = own {
                let tangent = some_root(&(sine_cosine / y.pow(2)), 2)? * y / normal(&(-&z + 1))?;
                cost += 20 * usize::from(!looks_negative(&span));
                (apply(sym::ArcTan, tangent.clone()), tangent * (-&z + 1))
            } else {
                let own = self.own_square_root(kernel, &z)?;
                cost += 100 - 50 * usize::from(own.as_ref().is_some_and(|it| self.is_formal(it)));
                cost += 20 * usize::from(looks_negative(&span) && roots[zero].is_zero());
                let sine = match own {
                    Some(y) => some_root(&(&z / y.pow(2)), 2)? * y,
                    None => z.sqrt(),
                };
                let rest = shortened(&(-&z + 1))?;
                match self
                    .own_square_root(kernel, &rest)?
                    .filter(|it| self.is_formal(it))
                {
                    Some(y) => {
                        let cosine = some_root(&(rest / y.pow(2)), 2)? * y;
                        cost -= 25;
                        (apply(sym::ArcTan, &sine / &cosine), sine * cosine)
                    }
                    None => (apply(sym::ArcSin, sine.clone()), sine * rest.sqrt()),
                }
            };
            let is_large = is_numeric(&m) && compare(&m, &Expr::ONE).is_some_and(|it| it.is_gt());
            cost += 10 * usize::from(is_large);
            choices.push((cost, &roots[zero], span, m, z, amplitude, product));
        }
        let choice = choices.into_iter().min_by_key(|it| it.0);
        let (_, origin, span, m, z, amplitude, product) = choice.ok_or(Failure::Unknown)?;
        let delta = normal(&(-&m * z + 1))?.sqrt();
        let factor = self.compact(&(&kernel.value * product * delta * &span * 2))?;
        let legendre = |head| Expr::call(head, [amplitude.clone(), m.clone()]);
        let mut sum = Expr::ZERO;
        if let Some(slope) = rest.polynomial.get(1) {
            let weight = normal(&(slope * &span / &m))?;
            sum = &weight * legendre(sym::EllipticF) - weight * legendre(sym::EllipticE);
        }
        sum = sum + normal(&value_at(&rest.polynomial, origin))? * legendre(sym::EllipticF);
        for pole in &rest.poles {
            sum = sum
                + over_poles(self.session, [&pole.numerator, &pole.denominator], |root| {
                    let offset = root - origin;
                    let arguments = [normal(&(&span / &offset))?, amplitude.clone(), m.clone()];
                    Ok(-Expr::call(sym::EllipticPi, arguments) / offset)
                })?;
        }
        Ok(factor * sum)
    }

    /// Makes a cubic of a quartic.
    pub(super) fn with_branch_at_infinity(&mut self, kernel: &Kernel, rational: &Expr) -> Attempt {
        let branch = kernel.branches.first().ok_or(Failure::Unknown)?;
        self.by_inverting(&(rational * &kernel.value), &branch.expr.recip())
    }

    pub(super) fn hypergeometric(&mut self, kernel: &Kernel, rest: &Remainder) -> Attempt {
        let x = self.variable.clone();
        let points = kernel.branches.iter();
        let points = points.map(|it| Ok((it.root()?, it.exponent.clone())));
        let points = points.collect::<Attempt<Vec<Singularity>>>()?;
        let origin = &points[0].0;
        let mut sum = Expr::ZERO;
        let shifted = expand(&value_at(&rest.polynomial, &(&x + origin)))?;
        for (power, coefficient) in self
            .coefficients(&shifted)?
            .into_iter()
            .flatten()
            .enumerate()
        {
            let mut points = points.clone();
            points[0].1 = &points[0].1 + power;
            let integrand = (&x - origin).pow(power) * &kernel.value;
            sum = sum + normal(&coefficient)? * self.incomplete_beta(&integrand, points, &x)?;
        }
        for pole in &rest.poles {
            let roots = explicit_roots(&pole.denominator)?.ok_or(Failure::Unknown)?;
            let mut integrals = Vec::new();
            for root in roots {
                let integrand = &kernel.value / (&x - &root);
                let points = [&points[..], &[(root, Expr::MINUS_ONE)]].concat();
                integrals.push(self.incomplete_beta(&integrand, points, &x)?);
            }
            let mut integrals = integrals.into_iter();
            let sides = [&pole.numerator[..], &pole.denominator];
            sum = sum
                + over_poles(self.session, sides, |_| {
                    integrals.next().ok_or(Failure::Unknown)
                })?;
        }
        Ok(sum)
    }

    /// The integral in `v` of a product of powers of `v - point`, from the first point, which must be a branch.
    fn incomplete_beta(&self, integrand: &Expr, mut points: Vec<Singularity>, v: &Expr) -> Attempt {
        let total = expand(&points.iter().map(|(_, it)| it.clone()).sum())?;
        let (origin, exponent) = points.remove(0);
        // Where infinity is a regular point, a singular one can take its place.
        let is_regular = total.as_i64() == Some(-2) && points.len() > 1;
        let far = is_regular.then(|| points.remove(0).0);
        let chart = |at: &Expr| match &far {
            Some(far) => (at - &origin) / (at - far),
            None => at - &origin,
        };
        let mut factor = match &far {
            Some(far) => (v - &origin) * (v - far) / (&origin - far),
            None => v - &origin,
        };
        let raised = expand(&(exponent + 1))?;
        let (mut uppers, mut arguments) = (Vec::new(), Vec::new());
        for (point, exponent) in &points {
            let z = normal(&(chart(v) / chart(point)))?;
            factor = factor * shortened(&(-&z + 1))?.pow(-exponent);
            uppers.push(expand(&-exponent)?);
            arguments.push(z);
        }
        let head = match points.len() {
            1 => sym::Hypergeometric2F1,
            2 => sym::AppellF1,
            _ => return Err(Failure::Unknown),
        };
        let parameters = [vec![raised.clone()], uppers, vec![&raised + 1], arguments];
        let function = Expr::call(head, parameters.concat());
        Ok(self.compact(&(integrand * factor / raised))? * function)
    }

    /// One hypergeometric function for the whole, if it is `x^m (a + b x^k)^p` or has two linear factors.
    pub(super) fn binomial(&mut self, kernel: &Kernel, rational: &Expr) -> Attempt<Option<Expr>> {
        let (line, x): (&Line, _) = (&kernel.line, self.variable.clone());
        let mut exprs: Vec<_> = kernel.branches.iter().map(|it| &it.expr).collect();
        exprs.push(rational);
        let mut groups: indexmap::IndexMap<Expr, Expr> = IndexMap::new();
        let mut factors = Vec::new();
        for (factor, counts) in line.factors(&exprs)? {
            let exponents = kernel
                .branches
                .iter()
                .map(|it| it.exponent.clone())
                .chain([Expr::ONE]);
            let exponent: Expr = exponents.zip(counts).map(|(it, count)| it * count).sum();
            let expr = line.frame.polynomial_expr(factor.numerator());
            let key = if expr == x {
                x.clone()
            } else {
                exponent.clone()
            };
            let group = groups.entry(key).or_insert(Expr::ONE);
            *group = expand(&(&*group * &expr))?;
            factors.push((expr, line.coefficients(&factor)?, exponent));
        }
        let integrand = rational * &kernel.value;
        if factors.len() == 2 && factors.iter().all(|(_, it, _)| it.len() == 2) {
            factors.sort_by_key(|(_, _, exponent)| exponent.is_integer());
            let points = factors
                .into_iter()
                .map(|(_, it, exponent)| (-&it[0] / &it[1], exponent));
            return self
                .incomplete_beta(&integrand, points.collect(), &x)
                .map(Some);
        }
        let at_zero = factors.iter().find(|(expr, _, _)| *expr == x);
        let at_zero = at_zero.map_or(Expr::ZERO, |(_, _, exponent)| exponent.clone());
        groups.swap_remove(&x);
        let (1, Some((exponent, group))) = (groups.len(), groups.first()) else {
            return Ok(None);
        };
        let coefficients = self.coefficients(group)?.unwrap_or_default();
        let [a, middle @ .., b] = &coefficients[..] else {
            return Ok(None);
        };
        let stride = middle.len() + 1;
        let first = expand(&((at_zero + 1) / stride - 1))?;
        if !middle.iter().all(Expr::is_zero) || first.is_integer() {
            return Ok(None);
        }
        let points = vec![(Expr::ZERO, first), (-a / b, exponent.clone())];
        let v = x.pow(stride);
        self.incomplete_beta(&(integrand * &x / (&v * stride)), points, &v)
            .map(Some)
    }
}
