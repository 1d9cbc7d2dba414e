//! `SeriesData[x, x0, coefficients, first, order, denominator]`, read and written.

use ferberite_core::arithmetic::plus;
use ferberite_core::eval::Eval;
use ferberite_core::expr::Expr;
use ferberite_kernel::guard::{self, Halt};
use rug::Integer;

use super::algebra::{Exponent, Order, Series};
use super::frame::Frame;
use crate::sym;

/// A series in powers of the frame's base: `x - x0`, or `1/x`.
#[derive(Clone, Debug)]
pub struct SeriesData {
    pub frame: Frame,
    pub series: Series,
}

impl SeriesData {
    pub fn read(expr: &Expr) -> Option<SeriesData> {
        let [variable, point, coefficients, first, order, denominator] =
            expr.as_call(sym::SeriesData)?
        else {
            return None;
        };
        let (first, denominator) = (
            first.as_i64()?,
            denominator.as_i64().filter(|&value| value > 0)?,
        );
        let exponent =
            |index: usize| Exponent::from((i128::from(first) + index as i128, denominator));
        let terms = coefficients
            .as_list()?
            .iter()
            .enumerate()
            .filter(|(_, value)| !value.is_zero());
        let order = Order::At(Exponent::from((order.as_i64()?, denominator)));
        let series = Series::new(
            terms.map(|(index, value)| (exponent(index), value.clone())),
            order,
        );
        Some(SeriesData {
            frame: Frame::new(variable, point),
            series,
        })
    }

    /// From a series in the frame's positive local variable.
    pub fn from_local(frame: &Frame, series: Series) -> SeriesData {
        SeriesData {
            frame: frame.clone(),
            series: turned(series, frame, -1),
        }
    }

    /// The series in the positive local variable of a frame with the same point.
    pub fn local_series(&self, frame: &Frame) -> Series {
        turned(self.series.clone(), frame, 1)
    }

    /// The exponent of the `O` term.
    pub fn order(&self) -> Exponent {
        match &self.series.order {
            Order::At(order) => order.clone(),
            Order::Exact => self.series.degree() + 1,
        }
    }

    pub fn with_series(&self, series: Series) -> SeriesData {
        SeriesData {
            frame: self.frame.clone(),
            series,
        }
    }

    /// The sum of the terms.
    pub fn normal(&self) -> Expr {
        let base_power = |exponent: Expr| match self.frame.is_infinite()
            && self.frame.direction.is_one()
            && (exponent.is_integer() || exponent.is_negative_number())
        {
            true => self.frame.variable.pow(-exponent),
            false => self.frame.base().pow(exponent),
        };
        plus(
            self.series
                .terms
                .iter()
                .map(|term| &term.coefficient * &base_power(term.exponent.clone().into())),
        )
    }

    /// The canonical expression: no zero at either end, and the least denominator. An exact series is its sum.
    pub fn to_expr(&self) -> Eval<Expr> {
        let Order::At(order) = &self.series.order else {
            return Ok(self.normal());
        };
        let denominator = self.series.ramification().lcm(order.denom());
        let word = |value: &Integer| value.to_i64().ok_or(Halt::Limit("max-series-order"));
        let index = |exponent: &Exponent| word((exponent.clone() * &denominator).numer());
        let first = index(
            self.series
                .terms
                .first()
                .map_or(order, |term| &term.exponent),
        )?;
        let mut coefficients = Vec::new();
        for term in &self.series.terms {
            let position = index(&term.exponent)?.abs_diff(first);
            guard::check_length(position)?;
            coefficients.resize(position as usize, Expr::ZERO);
            coefficients.push(term.coefficient.clone());
        }
        let Frame {
            variable, point, ..
        } = self.frame.clone();
        let indices = [first, index(order)?, word(&denominator)?].map(Expr::from);
        Ok(Expr::call(
            sym::SeriesData,
            [variable, point, Expr::list(coefficients)]
                .into_iter()
                .chain(indices),
        ))
    }
}

/// Multiplies each coefficient by the phase that a power of the base has, or with `sign` -1 divides.
fn turned(mut series: Series, frame: &Frame, sign: i32) -> Series {
    let direction = frame.base_direction();
    if !direction.is_one() {
        for term in &mut series.terms {
            term.coefficient = &term.coefficient * &direction.pow(term.exponent.clone() * sign);
        }
    }
    series
}

/// The expression with every series in it replaced by the sum of its terms. Nothing is evaluated.
pub fn normal(expr: &Expr) -> Expr {
    expr.replace(&mut |part| match part.contains_symbol(sym::SeriesData) {
        true => SeriesData::read(part).map(|data| {
            let Ok(series) = data
                .series
                .try_map(|term| Ok::<_, std::convert::Infallible>(normal(&term.coefficient)));
            data.with_series(series).normal()
        }),
        false => Some(part.clone()),
    })
}
