//! What reduction leaves of an algebraic kernel: the curves of genus zero, and symmetries that lower the genus.

use ferberite_core::eval::{Attempt, Failure, optional};
use ferberite_core::expr::Expr;
use ferberite_core::numeric::is_numeric;
use ferberite_core::rational::together;
use ferberite_kernel::algebra::Fraction;
use indexmap::IndexMap;
use rug::{Integer, Rational};

use super::Integrator;
use super::line::Line;
use super::reduction::{Branch, Kernel, Pole, Remainder};
use super::root_sum::{explicit_roots, over_poles, value_at};
use super::shapes::{apply, as_radical, log, looks_negative, normal, some_root};
use super::sym;

impl Kernel {
    fn degree(&self) -> usize {
        let branches = self.branches.iter();
        branches.map(|it| it.coefficients.len() - 1).sum()
    }

    fn is_square_root(&self) -> bool {
        let half = Expr::ratio(-1, 2);
        self.branches.iter().all(|it| it.exponent == half)
    }

    /// 0 without branches, 1 for a rational curve, 2 for another square root, and 3 for the rest.
    pub(super) fn difficulty(&self) -> u8 {
        let total: Expr = self.branches.iter().map(|it| it.exponent.clone()).sum();
        let is_algebraic = self.branches.iter().all(|it| it.exponent.is_rational());
        match self.degree() {
            0 => 0,
            1 if is_algebraic => 1,
            2 if self.is_square_root() || is_algebraic && self.is_split() && total.is_integer() => {
                1
            }
            _ => 3 - u8::from(self.is_square_root()),
        }
    }

    fn is_split(&self) -> bool {
        self.degree() == self.branches.len()
    }

    /// The product of the branches that have each exponent.
    fn groups(&self) -> Attempt<IndexMap<&Expr, Fraction>> {
        let (field, mut groups) = (self.line.field(), IndexMap::new());
        for branch in &self.branches {
            let product = groups.entry(&branch.exponent).or_insert(field.one());
            *product = field.mul(product, &branch.polynomial)?;
        }
        Ok(groups)
    }

    /// The largest `k` such that the kernel is a power of the offset from `centre` times a function of its `k`th power.
    pub(super) fn symmetry(&self, centre: &Fraction) -> Attempt<u64> {
        let mut stride = Integer::new();
        for group in self.groups()?.values() {
            let shifted = self.line.shifted(group, centre)?;
            let terms = shifted.numerator().coefficients_in(self.line.index);
            for pair in terms.windows(2) {
                stride.gcd_mut(&pair[0].0.abs_diff(pair[1].0).into());
            }
        }
        Ok(stride.to_u64().unwrap_or(1))
    }
}

impl Integrator<'_> {
    pub(super) fn algebraic_remainder(&mut self, kernel: &Kernel, rest: &Remainder) -> Attempt {
        let (degree, is_square_root) = (kernel.degree(), kernel.is_square_root());
        if is_square_root && degree == 2 {
            return self.over_conic(kernel, rest);
        }

        let rational = rest.at(&self.variable);
        if kernel.difficulty() == 1 {
            return self.rationalised(kernel, &rational);
        }
        if is_square_root && kernel.is_split() && degree == 3 {
            return self.elliptic(kernel, rest);
        }
        if let Some(integral) = optional(self.by_symmetry(kernel, &rational))? {
            return Ok(integral);
        }
        if is_square_root && degree == 4 && kernel.is_split() {
            return self.with_branch_at_infinity(kernel, &rational);
        }
        if kernel.is_split() {
            return self.hypergeometric(kernel, rest);
        }
        self.require_that(degree <= 3 || is_square_root && degree == 4)?;
        self.over_split_branches(kernel, &rational)
    }

    /// Substitutes a root of one linear branch, or of the quotient of two.
    fn rationalised(&mut self, kernel: &Kernel, rational: &Expr) -> Attempt {
        let mut branches: Vec<&Branch> = kernel.branches.iter().collect();
        branches.sort_by_key(|it| it.coefficients[0].is_zero());
        if let [first, _] = &branches[..]
            && !(looks_negative(&first.coefficients[0]) ^ looks_negative(&first.coefficients[1]))
            && !branches[1].coefficients[0].is_zero()
        {
            branches.swap(0, 1);
        }
        let (first, second) = (&branches[0].expr, branches.get(1).map(|it| &it.expr));
        let exponent = branches[0].exponent.as_rational().ok_or(Failure::Unknown)?;
        let (count, order) = (exponent.numer(), exponent.denom());
        let share = Expr::from(Rational::from((1, order)));
        let quotient = second.map_or_else(|| first.clone(), |second| first / second);
        // The kernel is a constant times `t^count/second`, so a power of it gives `t` in its own radicals.
        let scaled = second.map_or_else(|| kernel.value.clone(), |it| &kernel.value * it);
        let inverse = count.clone().invert(order).map_err(|_| Failure::Unknown)? - order;
        let whole = (Integer::from(1) - inverse.clone() * count) / order;
        let mut root = self.compact(&(scaled.pow(inverse) * quotient.pow(whole)))?;
        if !self.is_rational(&root.pow(order.clone())) {
            root = first.pow(&share) * second.map_or(Expr::ONE, |it| it.pow(-&share));
        }
        let (_, root) = self.split_constant(&root);
        let factor = self.compact(&(scaled / root.pow(count.clone())))?;
        let t = self.fresh();
        let x = self.inverse(&root.pow(order.clone()), &t.pow(order.clone()))?;
        let rational = second.map_or_else(|| rational.clone(), |it| rational / it);
        let image = self.put(&rational, &x)?;
        let integral = self.with_variable(&t, |it| {
            let integrand = together(&(image * t.pow(count.clone()) * it.derivative(&x)?))?;
            it.primitive(&integrand)
        })?;
        Ok(factor * self.eval(&integral.substitute(&t, &root))?)
    }

    /// Under the square root `y` of a quadratic.
    fn over_conic(&mut self, kernel: &Kernel, rest: &Remainder) -> Attempt {
        let x = self.variable.clone();
        let (_, mut y) = self.split_constant(&self.compact(&kernel.value.recip())?);
        if !self.is_rational(&y.pow(2)) {
            let product = kernel.branches.iter().map(|it| it.expr.clone()).product();
            y = self.square_root_like(kernel, &product)?;
        }
        let factor = self.compact(&(&kernel.value * &y))?;
        let square = self.coefficients(&together(&y.pow(2))?)?;
        let Some([a, b, c]) = square.as_deref() else {
            return Err(Failure::Unknown);
        };
        let mut sum = match &rest.polynomial[..] {
            [] => Expr::ZERO,
            [constant] => &factor * constant * self.arc_length(&y, [a, b, c])?,
            _ => return Err(Failure::Unknown),
        };
        let formula = |it: &Self, root: &Expr| {
            let height = normal(&(a + b * root + c * root * root))?;
            let tangent = normal(&(a * 2 + b * root + (b + c * root * 2) * &x))?;
            it.inverse_tangent(&(tangent / (&y * 2)), &-height)
        };
        for Pole {
            numerator,
            denominator,
        } in &rest.poles
        {
            let fraction = value_at(numerator, &x) / value_at(denominator, &x);
            let is_linear = denominator.len() == 2;
            let is_even = denominator.iter().skip(1).step_by(2).all(Expr::is_zero) && b.is_zero();
            let is_centred = denominator.len() == 3
                && normal(&(&denominator[1] * c - &denominator[2] * b))?.is_zero();
            let is_odd = is_linear && denominator[0].is_zero() && b.is_zero();
            sum = sum
                + if is_even || is_centred || is_odd {
                    self.by_symmetry(kernel, &fraction)?
                } else if kernel.is_split() && (!is_linear || self.is_formal(&y)) {
                    self.rationalised(kernel, &fraction)?
                } else {
                    let root = self.fresh();
                    let general = match is_linear {
                        true => Expr::ZERO,
                        false => formula(self, &root)?,
                    };
                    let explicit = explicit_roots(denominator)?.unwrap_or_default();
                    let known = explicit.iter().map(|it| Ok((it, formula(self, it)?)));
                    let known = known.collect::<Attempt<IndexMap<_, _>>>()?;
                    &factor
                        * over_poles(self.session, [numerator, denominator], |it| {
                            let value = known.get(it).cloned();
                            Ok(value.unwrap_or_else(|| general.substitute(&root, it)))
                        })?
                };
        }
        Ok(sum)
    }

    /// The integral of `1/y`, where `y^2 = a + b x + c x^2`.
    fn arc_length(&mut self, y: &Expr, [a, b, c]: [&Expr; 3]) -> Attempt {
        let slope = b + c * &self.variable * 2;
        let (discriminant, c) = (normal(&(b * b - a * c * 4))?, normal(c)?);
        let is_principal = !self.is_formal(y) && as_radical(y).is_some();
        if is_principal && discriminant.is_rational() && c.is_rational() {
            let is_falling = c.is_negative_number();
            if is_falling != discriminant.is_negative_number() {
                let (function, sign) = match is_falling {
                    true => (sym::ArcSin, -1),
                    false => (sym::ArcSinh, 1),
                };
                let argument = normal(&(slope / (discriminant * -sign).sqrt()))?;
                return Ok(apply(function, argument) * sign / (c * sign).sqrt());
            }
        }
        let is_real_logarithm = !looks_negative(&c) && !looks_negative(&discriminant);
        if is_real_logarithm && is_numeric(&discriminant) && !self.is_formal(y) {
            let root = some_root(&c, 2)?;
            return Ok(log(normal(&(slope / (&root * 2)))? + y) / root);
        }
        Ok(-self.inverse_tangent(&(slope / (y * 2)), &-c)?)
    }

    /// Splits the rational function by the kernel's rotational symmetry, and substitutes a power in each part.
    fn by_symmetry(&mut self, kernel: &Kernel, rational: &Expr) -> Attempt {
        let (line, x) = (&kernel.line, self.variable.clone());
        let groups = kernel.groups()?;
        let mut stride = kernel.symmetry(&line.field().zero())?;
        if stride < 2 {
            let widest = groups.values().max_by_key(|it| line.degree(it));
            let centre = line.centre(widest.ok_or(Failure::Unknown)?)?;
            self.require_that(kernel.symmetry(&centre)? > 1)?;
            let offset = &x - line.write(&centre)?;
            return self.by_inverting(&(rational * &kernel.value), &offset);
        }
        // Legendre's form is shorter than a hypergeometric one, where the quartic has real factors.
        if kernel.is_square_root() && kernel.degree() == 4 && kernel.branches.len() > 1 {
            stride = 2;
        }
        let stride = Expr::from(stride);
        let (mut factor, mut weight) = (Expr::ONE, kernel.value.clone());
        if !self.is_in_powers(&kernel.weight.value(), &stride)? {
            let write = |group: &Fraction| line.frame.polynomial_expr(group.numerator());
            weight = groups
                .iter()
                .map(|(it, group)| write(group).pow(*it))
                .product();
            factor = &kernel.value / &weight;
        }
        let (shell, weight) = self.split_rational(&weight);
        let mut sum = Expr::ZERO;
        for part in self.by_residue_classes(&(rational * shell), &stride)? {
            sum = sum + self.by_power(&(part * &weight), &stride)?;
        }
        Ok(factor * sum)
    }

    /// Terms `x^j r(x^stride)` that add up to the rational function.
    fn by_residue_classes(&mut self, rational: &Expr, stride: &Expr) -> Attempt<Vec<Expr>> {
        let (x, other) = (self.variable.clone(), self.fresh());
        let orbit = other.pow(stride) - x.pow(stride);
        let line = Line::of([rational, &orbit], &x)?;
        let (field, frame) = (line.field(), &line.frame);
        let (value, orbit) = (line.read(rational)?, line.read(&orbit)?);
        let other = frame.index_of(&other).ok_or(Failure::Unknown)?;
        let stride = stride.as_usize().ok_or(Failure::Unknown)?;
        let mut denominator = field.one();
        for (factor, counts) in line.factors(&[&frame.polynomial_expr(value.denominator())])? {
            let polynomial = factor.numerator();
            let mut norm = factor.clone();
            if polynomial.len() > 1 && polynomial.deflated(line.index).0 % stride as u64 != 0 {
                let moved = field.composed(polynomial, line.index, &field.variable(other))?;
                norm = field.element(moved.numerator().resultant(orbit.numerator(), other)?)?;
            }
            denominator = field.mul(&denominator, &field.pow(&norm, counts[0])?)?;
        }
        let [multiple, _] = line.divide(&denominator, &value.denominator().clone().into())?;
        let numerator = field.mul(&multiple, &value.numerator().clone().into())?;
        let mut parts = vec![field.zero(); stride];
        for (power, coefficient) in numerator.numerator().coefficients_in(line.index) {
            let part = &mut parts[power as usize % stride];
            *part = field.add(part, &coefficient.shifted(line.index, power)?.into())?;
        }
        let denominator = field.mul(&denominator, &numerator.denominator().clone().into())?;
        let parts = parts.iter().filter(|part| !part.is_zero());
        parts
            .map(|part| {
                let part = field.div(part, &denominator)?;
                let [top, bottom] = [part.numerator(), part.denominator()];
                Ok(frame.polynomial_expr(top) / frame.polynomial_expr(bottom))
            })
            .collect()
    }

    /// Writes each quadratic branch by its two roots.
    fn over_split_branches(&mut self, kernel: &Kernel, rational: &Expr) -> Attempt {
        let mut weight = Expr::ONE;
        for branch in &kernel.branches {
            let roots = explicit_roots(&branch.coefficients)?.ok_or(Failure::Unknown)?;
            if let [_] = &roots[..] {
                let own = self.own_square_root(kernel, &branch.expr)?;
                let base = own.map_or_else(|| branch.expr.clone(), |it| it.pow(2));
                weight = weight * base.pow(&branch.exponent);
                continue;
            }
            for root in roots {
                weight = weight * (-&self.variable / root + 1).pow(&branch.exponent);
            }
        }
        Ok(&kernel.value / &weight * self.by_reduction(&(rational * weight))?)
    }
}
