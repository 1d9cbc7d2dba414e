//! The points of a real interval at which an expression may fail to be analytic.
//!
//! Each pole and branch cut is a condition on one argument. It is proved on the whole interval by enclosures, or
//! else the argument's zeros are found exactly, and it is proved on each piece between them.

use std::cmp::Ordering;

use ferberite_algebra::roots::{Formulas, roots};
use ferberite_core::arithmetic::Ratio;
use ferberite_core::assumptions::Assumptions;
use ferberite_core::decide::{self, Verdict};
use ferberite_core::eval::{Attempt, Failure};
use ferberite_core::expr::Expr;
use ferberite_core::numeric::{Encloser, ball, is_numeric, real_sign};
use ferberite_core::rational::together;
use ferberite_kernel::flint::ball::Ball;
use ferberite_kernel::guard;
use ferberite_kernel::number::Number;
use rug::Rational;

use super::Integrator;
use super::definite::Span;
use super::inverses::unit;
use super::root_sum;
use super::shapes::{apply, log, parts_where, size};
use super::sym;

const BITS: u32 = 96;
/// The number of subintervals after which enclosures give way to algebra.
const MAX_ENCLOSURES: usize = 300;

#[derive(Clone, Copy, PartialEq)]
pub enum Rule {
    Nonzero,
    /// It is not zero, and does not cross the negative axis. It may run along it.
    Uncut,
    Positive,
    Real,
}

/// An argument, and what keeps its function analytic.
pub type Hazard = (Expr, Rule);

impl Integrator<'_> {
    /// Inner ones first. It fails for a function whose singularities are not known.
    pub(super) fn hazards(&self, expr: &Expr) -> Attempt<Vec<Hazard>> {
        let mut hazards = Vec::new();
        for call in parts_where(expr, |it| !it.is_atom() && self.varies(it))
            .iter()
            .rev()
        {
            hazards.extend(own_hazards(call).ok_or(Failure::Unknown)?);
        }
        hazards.retain(|(argument, _)| self.varies(argument));
        hazards.sort_by_key(|(argument, _)| size(argument));
        hazards.dedup();
        Ok(hazards)
    }

    pub(super) fn with_explicit_roots(&mut self, expr: &Expr) -> Attempt {
        let mut expr = expr.clone();
        for sum in parts_where(&expr, |it| it.has_head(sym::RootSum) && self.varies(it)) {
            let (root, [polynomial, summand]) = root_sum::opened(self.session, &sum)?;
            let all = roots(self.session, &polynomial, &root, Formulas::default())?;
            let terms = all.ok_or(Failure::Unknown)?.into_iter();
            expr = expr.substitute(&sum, &terms.map(|it| summand.substitute(&root, &it)).sum());
        }
        self.eval(&expr)
    }

    /// Points of the closed span, apart from which the expression is analytic along it.
    pub(super) fn breaks(&mut self, expr: &Expr, span: &Span) -> Attempt<Vec<Expr>> {
        let hazards = self.hazards(expr)?;
        self.breaks_of(hazards, span)
    }

    pub(super) fn breaks_of(&mut self, hazards: Vec<Hazard>, span: &Span) -> Attempt<Vec<Expr>> {
        let (mut points, mut open) = (Vec::new(), Vec::new());
        for (argument, rule) in hazards {
            let argument = self.eval(&argument)?;
            if self.holds_by_enclosures(&argument, rule, span)? {
                continue;
            }
            if rule != Rule::Real {
                for zero in self.zeros_on(&argument, span)? {
                    if !points.contains(&zero) {
                        points.push(zero);
                    }
                }
            }
            open.push((argument, rule));
        }
        for piece in self.pieces(span, &points)? {
            for (argument, rule) in &open {
                let holds = self.holds_between_zeros(argument, *rule, &piece)?;
                self.require_that(holds)?;
            }
        }
        Ok(points)
    }

    /// The assumptions, and that the variable is inside the span.
    pub(super) fn inside(&self, span: &Span) -> Assumptions {
        let (mut assumptions, x) = (self.assumptions.clone(), &self.variable);
        assumptions.assume_real(x);
        for pair in [[&span.low, x], [x, &span.high]] {
            if pair.iter().all(|it| it.is_finite()) {
                assumptions.assume(&Expr::call(sym::Less, pair.map(Expr::clone)));
            }
        }
        assumptions
    }

    /// The sign on a piece where the expression is analytic and has no zero, if it is real there.
    pub(super) fn sign_on(&self, expr: &Expr, piece: &Span) -> Attempt<Option<Ordering>> {
        // An analytic function that is real on a part of the piece is real on all of it.
        if let Some(value) = self.enclosure_within(expr, piece).filter(Ball::is_real)
            && let Some(sign) = value.re_sign()
        {
            return Ok(Some(sign));
        }
        let inside = self.inside(piece);
        if let Some(sign) = decide::sign(expr, &inside)? {
            return Ok(Some(sign));
        }
        let is_bounded = piece.low.is_finite() && piece.high.is_finite();
        if !is_bounded || !self.is_real_on(expr, piece)? {
            return Ok(None);
        }
        let middle = (&piece.low + &piece.high) / 2;
        let value = together(&expr.substitute(&self.variable, &middle))?;
        Ok(decide::sign(&value, &self.assumptions)?)
    }

    fn is_real_on(&self, expr: &Expr, piece: &Span) -> Attempt<bool> {
        Ok(self
            .enclosure_within(expr, piece)
            .is_some_and(|it| it.is_real())
            || decide::is_real(expr, &self.inside(piece))? == Verdict::Yes)
    }

    fn holds_between_zeros(&self, argument: &Expr, rule: Rule, piece: &Span) -> Attempt<bool> {
        let terms = argument.operands(sym::Plus).iter().cloned();
        let constant: Expr = terms.filter(|it| !self.varies(it)).sum();
        let varying = argument - &constant;
        Ok(match rule {
            Rule::Nonzero => true,
            Rule::Real => self.is_real_on(argument, piece)?,
            Rule::Positive => self.sign_on(argument, piece)? == Some(Ordering::Greater),
            Rule::Uncut => {
                let is_right = constant.is_zero() || self.assumptions.is_positive(&constant);
                let turned = &varying * Expr::imaginary_unit();
                self.is_real_on(&varying, piece)?
                    || is_right && self.is_real_on(&turned, piece)?
                    || constant.is_zero()
                        && self.is_real_on(&self.split_constant(argument).1, piece)?
                    || self.circles_right_of_zero(&constant, &varying, piece)?
                    || self.holds_by_enclosures(argument, rule, piece)?
            }
        })
    }

    /// Whether `varying` runs on a circle whose radius is at most `centre`.
    fn circles_right_of_zero(&self, centre: &Expr, varying: &Expr, piece: &Span) -> Attempt<bool> {
        let (radius, turn) = self.split_constant(varying);
        let (base, exponent) = turn.base_and_exponent();
        let margin = centre - apply(sym::Abs, radius.clone());
        let is_inside = [&radius, &-&radius].contains(&centre)
            && self.assumptions.is_positive(centre)
            || self.assumptions.is_positive(&margin);
        Ok(base.is(sym::E)
            && is_inside
            && self.is_real_on(&(exponent * Expr::imaginary_unit()), piece)?)
    }

    fn enclosure(&self, expr: &Expr, low: &Rational, high: &Rational) -> Option<Ball> {
        let point = |value: Rational| Ball::from_number(&Number::from(value), BITS);
        let middle = point(Rational::from(low + high) / 2);
        let radius = point(Rational::from(high - low) / 2);
        let range = middle.add(&Ball::zero(BITS).widened(-1.0, true).mul(&radius));
        let value = |_: &mut Encloser, it: &Expr| (*it == self.variable).then(|| range.clone());
        let enclosure = Encloser::sampling(BITS, &value).ball(expr);
        enclosure.filter(Ball::is_finite)
    }

    /// Over some short interval inside the piece.
    fn enclosure_within(&self, expr: &Expr, piece: &Span) -> Option<Ball> {
        let [low, high] = [&piece.low, &piece.high].map(|it| ball(it, BITS)?.bounds());
        let (low, high) = match (piece.low.is_finite(), piece.high.is_finite()) {
            (true, true) => (low?.1, high?.0),
            (true, false) => low.map(|(_, it)| (it.clone(), it + 2))?,
            (false, true) => high.map(|(it, _)| (it.clone() - 2, it))?,
            (false, false) => (0.into(), 2.into()),
        };
        let width = Some(high - &low).filter(|it| *it > 0)?;
        let start = low + width.clone() * Rational::from((3, 7));
        self.enclosure(expr, &start, &(start.clone() + (width >> 40)))
    }

    fn holds_by_enclosures(&self, argument: &Expr, rule: Rule, span: &Span) -> Attempt<bool> {
        let ends = [&span.low, &span.high].map(|it| ball(it, BITS)?.bounds());
        let is_known = is_numeric(&argument.substitute(&self.variable, &Expr::ONE));
        let ([Some((low, _)), Some((_, high))], true) = (ends, is_known) else {
            return Ok(false);
        };
        let holds = |value: Ball| {
            let is_positive = value.re().re_sign() == Some(Ordering::Greater);
            match rule {
                Rule::Nonzero => !value.contains_zero(),
                Rule::Uncut => {
                    is_positive
                        || !value.im().contains_zero()
                        || value.is_real() && !value.contains_zero()
                }
                Rule::Positive => is_positive && value.is_real(),
                Rule::Real => value.is_real(),
            }
        };
        let least = Rational::from(&high - &low) >> 14;
        let mut pending = vec![(low, high)];
        for _ in 0..MAX_ENCLOSURES {
            guard::poll()?;
            let Some((low, high)) = pending.pop() else {
                return Ok(true);
            };
            if !self.enclosure(argument, &low, &high).is_some_and(holds) {
                if Rational::from(&high - &low) < least {
                    break;
                }
                let middle: Rational = Rational::from(&low + &high) / 2;
                pending.extend([(low, middle.clone()), (middle, high)]);
            }
        }
        Ok(false)
    }
}

fn own_hazards(call: &Expr) -> Option<Vec<Hazard>> {
    let uncut = |argument: Expr| (argument, Rule::Uncut);
    if let Some((ratio, angle)) = Ratio::of(call) {
        let [sine, cosine] = Ratio::sine_and_cosine(ratio.hyperbolic);
        let below = [(sine, ratio.sine), (cosine, ratio.cosine)].into_iter();
        let below = below.filter(|(_, power)| *power < 0);
        return Some(
            below
                .map(|(it, _)| (it.apply(angle.clone()), Rule::Nonzero))
                .collect(),
        );
    }
    if let Some((ratio, z)) = Ratio::of_inverse(call) {
        let is_reciprocal = matches!((ratio.sine, ratio.cosine), (-1, _) | (0, -1));
        let w = if is_reciprocal { z.recip() } else { z.clone() };
        let mut hazards = match (ratio.sine, ratio.cosine, ratio.hyperbolic) {
            (0, _, true) => vec![uncut(&w - 1), uncut(w + 1)],
            (0, _, false) => vec![uncut(-&w + 1), uncut(w + 1)],
            (_, cosine, hyperbolic) => {
                let turned = w * unit(hyperbolic == (cosine != 0));
                vec![uncut(-&turned + 1), uncut(turned + 1)]
            }
        };
        hazards.extend(is_reciprocal.then(|| (z.clone(), Rule::Nonzero)));
        return Some(hazards);
    }
    let legendre = |amplitude: &Expr, parameters: &[&Expr]| {
        let square = apply(sym::Sin, amplitude.clone()).pow(2);
        let positive = parameters
            .iter()
            .map(|it| (-&square * *it + 1, Rule::Positive));
        positive.chain([(amplitude.clone(), Rule::Real)]).collect()
    };
    Some(match (call.head_symbol()?, call.args()) {
        (sym::Plus | sym::Times, _) => Vec::new(),
        (sym::Power, [_, exponent]) if exponent.as_usize().is_some() => Vec::new(),
        (sym::Power, [base, exponent]) if exponent.is_integer() => {
            vec![(base.clone(), Rule::Nonzero)]
        }
        (sym::Power, [base, _]) if is_numeric(base) && real_sign(base) == Some(Ordering::Equal) => {
            return None;
        }
        (sym::Power, [z, _])
        | (sym::Log | sym::ExpIntegralEi | sym::CosIntegral | sym::CoshIntegral, [z])
        | (sym::Gamma | sym::ExpIntegralE, [_, z]) => vec![uncut(z.clone())],
        (sym::LogIntegral, [z]) => vec![uncut(z.clone()), uncut(log(z.clone()))],
        (sym::ProductLog, [z]) => vec![(z + Expr::from(sym::E).recip(), Rule::Positive)],
        (sym::PolyLog, [_, z]) | (sym::Hypergeometric2F1, [_, _, _, z]) => vec![uncut(-z + 1)],
        (sym::AppellF1, [_, _, _, _, y, z]) => {
            vec![(-y + 1, Rule::Positive), (-z + 1, Rule::Positive)]
        }
        (sym::EllipticF | sym::EllipticE, [amplitude, m]) => legendre(amplitude, &[m]),
        (sym::EllipticPi, [n, amplitude, m]) => legendre(amplitude, &[n, m]),
        (sym::Erf | sym::Erfc | sym::Erfi | sym::FresnelC | sym::FresnelS, [_])
        | (sym::SinIntegral | sym::SinhIntegral | sym::Sinc | sym::AiryAi | sym::AiryBi, [_]) => {
            Vec::new()
        }
        (sym::BesselJ | sym::BesselI, [order, _]) if order.is_integer() => Vec::new(),
        (sym::BesselJ | sym::BesselI | sym::BesselY | sym::BesselK, [order, z])
            if order.is_number() =>
        {
            vec![uncut(z.clone())]
        }
        _ => return None,
    })
}
