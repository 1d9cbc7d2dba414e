//! How a variable approaches a point, and the positive local variable `t` that measures it.

use ferberite_core::expr::Expr;

use super::algebra::{Exponent, Series};
use crate::sym;

/// `variable = point + direction t`, or at infinity `variable = direction/t`, as `t` falls to zero.
#[derive(Clone, Debug)]
pub struct Frame {
    pub variable: Expr,
    pub point: Expr,
    pub direction: Expr,
    /// Whether the direction was asked for. If not, it only settles the choice of branch.
    pub is_sided: bool,
}

impl Frame {
    /// The approach from above, or along the point's own direction if it is infinite.
    pub fn new(variable: &Expr, point: &Expr) -> Frame {
        let direction = point
            .as_call(sym::DirectedInfinity)
            .and_then(<[Expr]>::first);
        Frame {
            variable: variable.clone(),
            point: point.clone(),
            direction: direction.map_or(Expr::ONE, Expr::clone),
            is_sided: direction.is_some(),
        }
    }

    /// The approach to a finite point from `point + direction`. An infinite point keeps its own.
    pub fn on_side(self, direction: Expr) -> Frame {
        if self.is_infinite() {
            self
        } else {
            Frame {
                direction,
                is_sided: true,
                ..self
            }
        }
    }

    pub fn is_infinite(&self) -> bool {
        self.point.has_head(sym::DirectedInfinity)
    }

    /// The quantity in whose powers a series is written: `variable - point`, or `1/variable`.
    pub fn base(&self) -> Expr {
        if self.is_infinite() {
            self.variable.recip()
        } else {
            &self.variable - &self.point
        }
    }

    /// `base/t`.
    pub fn base_direction(&self) -> Expr {
        if self.is_infinite() {
            self.direction.recip()
        } else {
            self.direction.clone()
        }
    }

    /// The variable's distance from a finite point, or its magnitude on the way to infinity.
    fn distance(&self) -> Expr {
        let offset = if self.is_infinite() {
            self.variable.clone()
        } else {
            self.base()
        };
        &offset / &self.direction
    }

    /// The sign with which `t` is a power of [`Frame::distance`].
    pub fn orientation(&self) -> Expr {
        if self.is_infinite() {
            Expr::MINUS_ONE
        } else {
            Expr::ONE
        }
    }

    /// `t^exponent` in terms of the variable.
    pub fn local_power(&self, exponent: &Expr) -> Expr {
        self.distance().pow(exponent * &self.orientation())
    }

    /// `Log[t]` in terms of the variable.
    pub fn logarithm(&self) -> Expr {
        self.orientation() * Expr::call(sym::Log, [self.distance()])
    }

    /// The variable in terms of a given `t`.
    pub fn variable_at(&self, local: &Expr) -> Expr {
        if self.is_infinite() {
            &self.direction / local
        } else {
            &self.point + &(&self.direction * local)
        }
    }

    pub fn variable_series(&self) -> Series {
        if self.is_infinite() {
            return Series::monomial(self.direction.clone(), Exponent::from(-1));
        }
        Series::new(
            [
                (0.into(), self.point.clone()),
                (1.into(), self.direction.clone()),
            ],
            super::algebra::Order::Exact,
        )
    }
}
