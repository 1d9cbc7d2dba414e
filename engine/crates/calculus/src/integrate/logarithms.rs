//! The logarithms and arctangents that the simple poles of a rational function give.

use ferberite_core::eval::Attempt;
use ferberite_core::expr::Expr;
use ferberite_core::polynomial::expand::expand;
use ferberite_kernel::algebra::Fraction;

use super::Integrator;
use super::line::Line;
use super::root_sum::{over_poles, value_at};
use super::shapes::{apply, log, looks_negative, normal, shortened, some_root};
use super::sym;

impl Integrator<'_> {
    /// By the assumptions if they tell, and else by its looks.
    pub(super) fn seems_negative(&self, constant: &Expr) -> bool {
        match self.assumptions.sign(constant) {
            Some(sign) => sign.is_lt(),
            None => looks_negative(constant),
        }
    }

    /// The integral of `1/(square + w^2)` in `w`.
    pub(super) fn inverse_tangent(&self, w: &Expr, square: &Expr) -> Attempt {
        let square = normal(square)?;
        let (function, sign) = match self.seems_negative(&square) {
            true => (sym::ArcTanh, -1),
            false => (sym::ArcTan, 1),
        };
        let root = some_root(&(square * sign), 2)?;
        Ok(apply(function, self.compact(&(w / &root))?) * sign / root)
    }

    /// The integral of `numerator/factor`, a proper fraction with an irreducible denominator.
    pub(super) fn logarithms(
        &mut self,
        line: &Line,
        numerator: &Fraction,
        factor: &Fraction,
    ) -> Attempt {
        let (field, frame) = (line.field(), &line.frame);
        let residue = field.div(numerator, &line.derivative(factor)?)?;
        if !residue.involves(line.index) {
            let written = frame.normalized(&field.product(factor)?)?.factors;
            let argument = written.into_iter().map(|(base, _)| base).product();
            return Ok(frame.fraction_expr(&residue)? * log(argument));
        }
        let x = self.variable.clone();
        let (top, bottom) = (line.coefficients(numerator)?, line.coefficients(factor)?);
        if let Some(sum) = self.real_logarithms(&top, &bottom, &x)? {
            return Ok(sum);
        }
        if line.degree(factor) <= 4 {
            let centre = line.centre(factor)?;
            let top = line.coefficients(&line.shifted(numerator, &centre)?)?;
            let bottom = line.coefficients(&line.shifted(factor, &centre)?)?;
            if let Some(sum) = self.real_logarithms(&top, &bottom, &(&x - line.write(&centre)?))? {
                return Ok(sum);
            }
        }
        over_poles(self.session, [&top, &bottom], |root| Ok(log(&x - root)))
    }

    /// For a denominator that is quadratic, a cubic binomial or an even quartic.
    fn real_logarithms(&self, top: &[Expr], bottom: &[Expr], x: &Expr) -> Attempt<Option<Expr>> {
        let n = |power: usize| top.get(power).cloned().unwrap_or(Expr::ZERO);
        Ok(Some(match bottom {
            [a, b, c] => self.over_quadratic([n(0), n(1)], [a, b, c], x)?,
            [a, b, c, d] if b.is_zero() && c.is_zero() => {
                let (p, q) = (some_root(a, 3)?, some_root(d, 3)?);
                let residue = normal(&((n(0) * &q - n(1) * &p) / (&p * &p * &q * &q * 3)))?;
                let rest = [n(0) / &p - &residue * &p * &q, -&residue * &q * &q];
                n(2) / (d * 3) * log(value_at(bottom, x))
                    + residue * log(&p + &q * x)
                    + self.over_quadratic(rest, [&p.pow(2), &(-&p * &q), &q.pow(2)], x)?
            }
            [a, odd, b, cubic, c] if odd.is_zero() && cubic.is_zero() => {
                self.over_quadratic([n(1) / 2, n(3) / 2], [a, b, c], &x.pow(2))?
                    + self.over_even_quartic([n(0), n(2)], [a, b, c], x)?
            }
            _ => return Ok(None),
        }))
    }

    fn over_quadratic(&self, [m, n]: [Expr; 2], [a, b, c]: [&Expr; 3], x: &Expr) -> Attempt {
        let quadratic = expand(&(a + b * x + c * x * x))?;
        let quadratic = match quadratic.operands(sym::Plus).iter().all(looks_negative) {
            true => -quadratic,
            false => quadratic,
        };
        let logarithm = normal(&(&n / (c * 2)))? * log(quadratic);
        let weight = normal(&(m * 2 - b * n / c))?;
        if weight.is_zero() {
            return Ok(logarithm);
        }
        let angle = self.inverse_tangent(&(c * x * 2 + b), &(a * c * 4 - b * b))?;
        let (constant, angle) = self.split_constant(&(weight * angle));
        Ok(logarithm + shortened(&constant)? * angle)
    }

    /// Of `(m + n x^2)/(a + b x^2 + c x^4)`.
    fn over_even_quartic(&self, [m, n]: [Expr; 2], [a, b, c]: [&Expr; 3], x: &Expr) -> Attempt {
        if m.is_zero() && n.is_zero() {
            return Ok(Expr::ZERO);
        }
        let discriminant = normal(&(b * b - a * c * 4))?;
        let has_real_squares = !self.seems_negative(&discriminant);
        let signs = [1, -1].into_iter();
        if has_real_squares {
            let root = some_root(&discriminant, 2)?;
            let term = |sign: i64| {
                let square = (b - &root * sign) / (c * 2);
                let weight = normal(&((&m - &n * &square) / &root * sign))?;
                Ok(weight * self.inverse_tangent(x, &square)?)
            };
            return signs.map(term).sum();
        }
        let q = some_root(&(a / c), 2)?;
        let r = some_root(&(&q * 2 - b / c), 2)?;
        let term = |sign: i64| {
            let top = [&m / (&q * c * 2), (&m / &q - &n) / (&r * c * 2) * sign];
            self.over_quadratic(top, [&q, &(&r * sign), &Expr::ONE], x)
        };
        signs.map(term).sum()
    }

    /// Writes `c Log[a + b x] - c Log[a - b x]` as an inverse hyperbolic tangent.
    pub(super) fn paired_logarithms(&mut self, sum: &Expr) -> Attempt {
        let mut terms = sum.operands(sym::Plus).to_vec();
        let mut done = Vec::new();
        while let Some(term) = terms.pop() {
            let mut paired = None;
            if let Some((weight, ratio)) = self.linear_logarithm(&term)? {
                for (place, other) in terms.iter().enumerate() {
                    if let Some((other_weight, other_ratio)) = self.linear_logarithm(other)?
                        && normal(&(&ratio + other_ratio))?.is_zero()
                        && normal(&(&weight + other_weight))?.is_zero()
                    {
                        let angle = apply(sym::ArcTanh, &ratio * &self.variable);
                        paired = Some((place, &weight * 2 * angle));
                    }
                }
            }
            done.push(match paired {
                Some((place, both)) => {
                    terms.swap_remove(place);
                    both
                }
                None => term,
            });
        }
        self.eval(&done.into_iter().sum())
    }

    /// `c` and `b/a` of the term `c Log[a + b x]`.
    fn linear_logarithm(&self, term: &Expr) -> Attempt<Option<(Expr, Expr)>> {
        let (weight, function) = self.split_constant(term);
        let Some([argument]) = function.as_call(sym::Log) else {
            return Ok(None);
        };
        let line = self.linear(argument)?.filter(|it| !it.constant.is_zero());
        Ok(line.map(|line| (weight, line.slope / line.constant)))
    }
}
