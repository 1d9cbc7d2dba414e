//! One pass of ball arithmetic over an expression.

use std::cmp::Ordering;
use std::f64::consts::LOG2_10;

use ferberite_kernel::flint::ball::Ball;
use ferberite_kernel::flint::ball_arithmetic::Constant;
use ferberite_kernel::guard;
use ferberite_kernel::number::Number;

use super::function_value;
use crate::algebraic;
use crate::expr::{Expr, Symbol, View, sym};
use crate::numeric::is_constant_zero;

/// Encloses a numeric expression, working with `bits` bits. Inexact numbers count as points.
pub fn ball(expr: &Expr, bits: u32) -> Option<Ball> {
    Encloser::new(bits).ball(expr)
}

/// Cancellation among numbers with larger binary exponents is beyond reach.
const MAX_SCALE_BITS: f64 = 2e6;
/// An imaginary part that still looks like zero at this precision is worth an exact test.
const SUSPICIOUS_BITS: u32 = 200;

/// Gives a value to a symbol or call that has none.
type Unknown<'a> = &'a dyn Fn(&mut Encloser, &Expr) -> Option<Ball>;

pub struct Encloser<'a> {
    pub bits: u32,
    /// The largest binary exponent met, positive or negative: about what cancellation can cost.
    pub scale: f64,
    /// With it, inexact numbers are also widened by their uncertainty.
    unknown: Option<Unknown<'a>>,
}

impl<'a> Encloser<'a> {
    pub fn new(bits: u32) -> Self {
        Encloser {
            bits,
            scale: 0.0,
            unknown: None,
        }
    }

    /// An encloser for any expression, with `unknown` standing in for what is not numeric.
    pub fn sampling(bits: u32, unknown: Unknown<'a>) -> Self {
        Encloser {
            unknown: Some(unknown),
            ..Encloser::new(bits)
        }
    }

    pub fn ball(&mut self, expr: &Expr) -> Option<Ball> {
        let known = match expr.view() {
            View::Int(value) => return Some(Ball::from_i64(value, self.bits)),
            View::Symbol(symbol) => self.constant(symbol),
            View::Normal => expr.descend(|| self.call(expr)),
            _ => expr.as_number().map(|number| self.number(&number)),
        };
        let ball = known.or_else(|| self.unknown?(self, expr))?;
        let magnitude = ball.log2_magnitude();
        if magnitude.abs() <= MAX_SCALE_BITS && !ball.contains_zero() {
            self.scale = self.scale.max(magnitude.abs());
        }
        Some(ball)
    }

    fn number(&mut self, number: &Number) -> Ball {
        self.scale = self.scale.max(number.bits() as f64);
        let ball = Ball::from_number(number, self.bits);
        if self.unknown.is_some() {
            ball.widened(-number.accuracy() * LOG2_10, number.is_real())
        } else {
            ball
        }
    }

    fn integer(&self, value: i64) -> Ball {
        Ball::from_i64(value, self.bits)
    }

    fn constant(&self, symbol: Symbol) -> Option<Ball> {
        let constant = |constant| Ball::constant(constant, self.bits);
        Some(match symbol {
            sym::Pi => constant(Constant::Pi),
            sym::E => constant(Constant::E),
            sym::EulerGamma => constant(Constant::EulerGamma),
            sym::Catalan => constant(Constant::Catalan),
            sym::Khinchin => constant(Constant::Khinchin),
            sym::Glaisher => constant(Constant::Glaisher),
            sym::Degree => constant(Constant::Pi).div(&self.integer(180)),
            sym::GoldenRatio => self
                .integer(5)
                .sqrt()
                .add(&self.integer(1))
                .div(&self.integer(2)),
            sym::GoldenAngle => self
                .integer(3)
                .sub(&self.integer(5).sqrt())
                .mul(&constant(Constant::Pi)),
            sym::MachinePrecision => self
                .integer(1 << f64::MANTISSA_DIGITS)
                .log()
                .div(&self.integer(10).log()),
            _ => return None,
        })
    }

    fn call(&mut self, call: &Expr) -> Option<Ball> {
        let Some(head) = call.head_symbol() else {
            return self.special(call);
        };
        match head {
            sym::Plus => {
                return call.parts().try_fold(self.integer(0), |sum, term| {
                    Some(sum.add(&self.ball(&term)?))
                });
            }
            sym::Times => {
                return call.parts().try_fold(self.integer(1), |product, factor| {
                    Some(product.mul(&self.ball(&factor)?))
                });
            }
            _ => {}
        }
        Some(match (head, call.args()) {
            (sym::Power, [base, exponent]) => self.power(base, exponent)?,
            (sym::Root, _) => algebraic::from_expr(call)?.ball(self.bits),
            (sym::Sqrt, [z]) => self.argument(z)?.sqrt(),
            (sym::Abs, [z]) => self.ball(z)?.abs(),
            (sym::Sign, [z]) => self.ball(z)?.sign(),
            (sym::Re, [z]) => self.ball(z)?.re(),
            (sym::Im, [z]) => self.ball(z)?.im(),
            (sym::Arg, [z]) => self.argument(z)?.arg(),
            (sym::Conjugate, [z]) => self.ball(z)?.conjugate(),
            (sym::Floor, [z]) => self.ball(z)?.floor(),
            (sym::Ceiling, [z]) => self.ball(z)?.neg().floor().neg(),
            (sym::Max, [first, rest @ ..]) => {
                rest.iter().try_fold(self.real(first)?, |max, next| {
                    Some(max.max(&self.real(next)?))
                })?
            }
            (sym::Min, [first, rest @ ..]) => rest
                .iter()
                .try_fold(self.real(first)?.neg(), |max, next| {
                    Some(max.max(&self.real(next)?.neg()))
                })?
                .neg(),
            (sym::UnitStep, [x]) => match self.real(x)?.re_sign() {
                Some(sign) => self.integer((sign != Ordering::Less).into()),
                None => Ball::indeterminate(self.bits),
            },
            (sym::QPochhammer, [a, q]) => infinite_q_product(self.ball(a)?, &self.ball(q)?)?,
            (sym::QPochhammer, [a, q, n]) => {
                let (a, ratio) = (self.ball(a)?, self.ball(q)?);
                let tail = infinite_q_product(a.mul(&self.power(q, n)?), &ratio)?;
                infinite_q_product(a, &ratio)?.div(&tail)
            }
            _ => return self.special(call),
        })
    }

    fn special(&mut self, call: &Expr) -> Option<Ball> {
        function_value::enclose(call, &mut |part| self.argument(part))
    }

    /// A ball that straddles a branch cut never gives a narrow result, so a value that is real or
    /// imaginary only by cancellation is put on its axis.
    fn argument(&mut self, expr: &Expr) -> Option<Ball> {
        let ball = self.ball(expr)?;
        let vanishes = |head, part: Ball| {
            self.bits > SUSPICIOUS_BITS
                && part.is_finite()
                && part.contains_zero()
                && !part.is_zero()
                && is_constant_zero(&Expr::call(head, [expr.clone()])) == Ok(true)
        };
        Some(if vanishes(sym::Im, ball.im()) {
            ball.re()
        } else if vanishes(sym::Re, ball.re()) {
            ball.im().mul_i()
        } else {
            ball
        })
    }

    fn real(&mut self, expr: &Expr) -> Option<Ball> {
        let ball = self.argument(expr)?;
        Some(if ball.is_real() {
            ball
        } else {
            Ball::indeterminate(self.bits)
        })
    }

    fn power(&mut self, base: &Expr, exponent: &Expr) -> Option<Ball> {
        if base.is(sym::E) {
            return Some(self.ball(exponent)?.exp());
        }
        let base = if exponent.is_integer() {
            self.ball(base)?
        } else {
            self.argument(base)?
        };
        Some(match exponent.as_rational() {
            Some(ratio) => {
                self.scale = self.scale.max(ratio.numer().significant_bits().into());
                base.pow_rational(&ratio)
            }
            None => base.pow(&self.ball(exponent)?),
        })
    }
}

/// The product of `1 - a q^k` over all `k` from 0, for `|q| < 1`.
fn infinite_q_product(a: Ball, q: &Ball) -> Option<Ball> {
    let one = Ball::from_i64(1, q.bits());
    let margin =
        Some(one.sub(&q.abs())).filter(|margin| margin.re_sign() == Some(Ordering::Greater))?;
    let mut product = one.clone();
    for power in 0.. {
        guard::poll().ok()?;
        // A fresh power, since repeated complex products would widen the ball at each step.
        let term = a.mul(&q.pow(&Ball::from_i64(power, q.bits())));
        // The remaining factors differ from 1 by at most twice the sum of their terms.
        let tail = term.div(&margin).log2_magnitude() + 1.0;
        if tail < -f64::from(q.bits()) || !term.is_finite() {
            return Some(product.mul(&one.widened(tail, a.is_real() && q.is_real())));
        }
        product = product.mul(&one.sub(&term));
    }
    None
}
