//! All the zeros of an elementary function on a real interval, by elimination down to a polynomial.

use ferberite_algebra::roots::{Formulas, roots};

use ferberite_core::decide::{self, Verdict};
use ferberite_core::eval::{Attempt, Failure};
use ferberite_core::expr::Expr;
use ferberite_core::numeric::{ball, is_numeric, to_f64};
use ferberite_core::rational::Frame;
use ferberite_kernel::guard;

use super::Integrator;
use super::definite::Span;
use super::inverses::unit;
use super::shapes::{apply, as_radical, common_measure, exp, log, normal, parts_where, size};
use super::sym;

/// A longer span of a periodic function is not followed.
const MAX_PERIODS: f64 = 200.0;

impl Integrator<'_> {
    /// Points of the closed span among which are all the zeros, apart from any at the expression's own breaks.
    pub(super) fn zeros_on(&mut self, expr: &Expr, span: &Span) -> Attempt<Vec<Expr>> {
        if self.keeps_from_zero(expr, span)? {
            return Ok(Vec::new());
        }
        let mut zeros = Vec::new();
        for point in self.candidates(expr, span)? {
            if self.order_of(&point, &span.low)?.is_lt()
                || self.order_of(&point, &span.high)?.is_gt()
            {
                continue;
            }
            let value = ball(&expr.substitute(&self.variable, &point), 96);
            if !value.is_some_and(|it| it.is_finite() && !it.contains_zero()) {
                zeros.push(point);
            }
        }
        Ok(zeros)
    }

    /// Whether the assumptions show that without solving anything.
    fn keeps_from_zero(&mut self, expr: &Expr, span: &Span) -> Attempt<bool> {
        let terms = expr.operands(sym::Plus).iter().cloned();
        let constant: Expr = terms.filter(|it| !self.varies(it)).sum();
        let inside = self.inside(span);
        let turned = (expr - &constant) * Expr::imaginary_unit();
        if self.assumptions.is_positive(&constant) && inside.is_real(&turned) {
            return Ok(true);
        }
        let mut keeps = decide::sign(expr, &inside)?.is_some_and(|it| it.is_ne());
        for end in [&span.low, &span.high]
            .into_iter()
            .filter(|it| it.is_finite())
        {
            if keeps {
                let value = self.put(expr, end)?;
                keeps = decide::sign(&value, &self.assumptions)?.is_some_and(|it| it.is_ne());
            }
        }
        Ok(keeps)
    }

    /// Real points, among which are the zeros on the span.
    fn candidates(&mut self, expr: &Expr, span: &Span) -> Attempt<Vec<Expr>> {
        guard::poll()?;
        if !self.varies(expr) {
            self.require_that(!self.is_zero(expr)?)?;
            return Ok(Vec::new());
        }
        let mut of = |inner: &Expr| expr.descend(|| self.candidates(inner, span));
        match (expr.head_symbol(), expr.args()) {
            (Some(sym::Times), factors) => {
                let all = factors.iter().map(of).collect::<Attempt<Vec<_>>>()?;
                return Ok(all.concat());
            }
            (Some(sym::Power), [_, exponent]) if exponent.is_negative_number() => {
                return Ok(Vec::new());
            }
            (Some(sym::Power), [z, _])
            | (Some(sym::ArcSin | sym::ArcTan | sym::ArcSinh | sym::ArcTanh), [z]) => return of(z),
            (Some(sym::Log | sym::ArcCos | sym::ArcCosh | sym::ArcSec), [z]) => return of(&(z - 1)),
            _ => {}
        }
        if self.is_rational(expr) {
            return self.real_roots(expr);
        }
        let is_radical = |part: &Expr| {
            as_radical(part).is_some_and(|(base, it)| it.is_rational() && self.varies(base))
        };
        let radicals = parts_where(expr, is_radical);
        if let Some(outer) = radicals.iter().max_by_key(|it| size(&it.args()[0])) {
            let norm = self.without_radical(expr, &outer.args()[0], &radicals)?;
            return self.candidates(&norm, span);
        }
        let logarithms = parts_where(expr, |it| it.has_head(sym::Log) && self.varies(it));
        if let [logarithm] = &logarithms[..] {
            let (y, mut all) = (self.fresh(), Vec::new());
            let outer = self.eval(&expr.substitute(logarithm, &y))?;
            self.require_that(!self.varies(&outer))?;
            for value in self.roots_in(&outer, &y)? {
                let inner = &logarithm.args()[0] - exp(value);
                all.extend(self.candidates(&inner, span)?);
            }
            return Ok(all);
        }
        self.periodic_candidates(expr, span)
    }

    /// The product of the conjugates of the numerator, in the roots of one radicand.
    fn without_radical(&mut self, expr: &Expr, radicand: &Expr, radicals: &[Expr]) -> Attempt {
        let own = radicals.iter().filter(|it| it.args()[0] == *radicand);
        let exponents = own.filter_map(|it| Some(it.args()[1].as_rational()?.into_owned()));
        let order = Expr::from(
            common_measure(&exponents.collect::<Vec<_>>())
                .denom()
                .clone(),
        );
        let y = self.fresh();
        let in_root = expr.replace(&mut |part| {
            let (_, exponent) = as_radical(part).filter(|(base, _)| *base == radicand)?;
            Some(y.pow(exponent * &order))
        });
        let (in_root, relation) = (self.eval(&in_root)?, y.pow(&order) - radicand);
        let frame = Frame::of([&in_root, &relation])?;
        let index = frame.variable(&y).ok_or(Failure::Unknown)?;
        let (in_root, relation) = (frame.fraction(&in_root)?, frame.fraction(&relation)?);
        let norm = in_root.numerator().resultant(relation.numerator(), index)?;
        normal(&frame.polynomial_expr(&norm))
    }

    fn roots_in(&mut self, rational: &Expr, variable: &Expr) -> Attempt<Vec<Expr>> {
        let frame = Frame::of([rational, variable])?;
        frame.variable(variable).ok_or(Failure::Unknown)?;
        let value = frame.fraction(rational)?;
        self.require_that(!value.is_zero())?;
        let numerator = frame.polynomial_expr(value.numerator());
        roots(self.session, &numerator, variable, Formulas::default())?.ok_or(Failure::Unknown)
    }

    fn real_roots(&mut self, rational: &Expr) -> Attempt<Vec<Expr>> {
        let mut real = Vec::new();
        for root in self.roots_in(rational, &self.variable.clone())? {
            match decide::is_real(&root, &self.assumptions)? {
                Verdict::Yes => real.push(root),
                Verdict::No if is_numeric(&root) => {}
                _ => {
                    let turned = &root * Expr::imaginary_unit();
                    let sign = decide::sign(&turned, &self.assumptions)?;
                    self.require_that(sign.is_some_and(|it| it.is_ne()))?;
                }
            }
        }
        Ok(real)
    }

    /// For a rational function of one real exponential, or of the sine and cosine of one real angle.
    fn periodic_candidates(&mut self, expr: &Expr, span: &Span) -> Attempt<Vec<Expr>> {
        let is_circular = self.is_circular(expr);
        let (change, image, _) = self.in_exponential(expr)?;
        let (base, exponent) = change.value.base_and_exponent();
        let logarithm = exponent * self.eval(&log(base.clone()))?;
        let angle = logarithm / unit(!is_circular);
        let line = self.linear(&angle)?.ok_or(Failure::Unknown)?;
        self.require_that(self.assumptions.is_real(&line.constant))?;
        self.require_that(
            self.assumptions
                .sign(&line.slope)
                .is_some_and(|it| it.is_ne()),
        )?;
        let point = |angle: Expr| (angle - &line.constant) / &line.slope;
        let (z, mut points) = (&change.variable, Vec::new());
        if !is_circular {
            for value in self.with_variable(z, |it| it.real_roots(&image))? {
                if self.order_of(&value, &Expr::ZERO)?.is_gt() {
                    points.push(self.eval(&point(log(value)))?);
                }
            }
            return Ok(points);
        }
        // The tangent of half the angle runs over the unit circle, but for the half turn.
        let turned = z * Expr::imaginary_unit();
        let in_tangent = self.eval(&image.substitute(z, &((&turned + 1) / (-turned + 1))))?;
        let tangents = self.with_variable(z, |it| it.real_roots(&normal(&in_tangent)?))?;
        let pi = Expr::from(sym::Pi);
        let mut angles: Vec<_> = tangents
            .into_iter()
            .map(|it| apply(sym::ArcTan, it) * 2)
            .collect();
        let at_half_turn = self.eval(&image.substitute(z, &Expr::MINUS_ONE))?;
        if !at_half_turn.is_finite()
            || !self
                .assumptions
                .sign(&at_half_turn)
                .is_some_and(|it| it.is_ne())
        {
            angles.push(pi.clone());
        }
        if angles.is_empty() {
            return Ok(points);
        }
        let mut turns = Vec::new();
        for end in [&span.low, &span.high] {
            let value = normal(&(self.put(&angle, end)? / (&pi * 2)))?;
            turns.push(
                to_f64(&value)
                    .filter(|it| it.abs() < 1e9)
                    .ok_or(Failure::Unknown)?,
            );
        }
        let (first, last) = (turns[0].min(turns[1]), turns[0].max(turns[1]));
        self.require_that(last - first <= MAX_PERIODS)?;
        for turn in first.floor() as i64 - 1..=last.ceil() as i64 + 1 {
            for angle in &angles {
                points.push(self.eval(&point(angle + &pi * (2 * turn)))?);
            }
        }
        Ok(points)
    }
}
