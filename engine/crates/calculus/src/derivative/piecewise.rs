//! The derivative of a piecewise function, which is `Indeterminate` where its pieces do not join smoothly.

use std::cmp::Ordering;

use ferberite_core::assumptions::Assumptions;
use ferberite_core::decide::{Verdict, is_zero};
use ferberite_core::eval::Eval;
use ferberite_core::expr::Expr;
use ferberite_core::formula::formula;
use ferberite_core::numeric;

use super::Differentiator;
use crate::sym;

/// The pairs of expressions that a condition compares.
fn comparisons(condition: &Expr) -> Vec<(Expr, Expr)> {
    let mut pairs = Vec::new();
    condition.any(&mut |part| {
        let stride = match part.head_symbol() {
            Some(
                sym::Less
                | sym::LessEqual
                | sym::Greater
                | sym::GreaterEqual
                | sym::Equal
                | sym::Unequal,
            ) => 1,
            Some(sym::Inequality) => 2,
            _ => return false,
        };
        let sides = part.args().iter().step_by(stride).cloned();
        pairs.extend(sides.clone().zip(sides.skip(1)));
        false
    });
    pairs
}

/// The points at which the conditions can change, in order, if each compares the variable with a real number.
fn break_points(boundaries: &[(Expr, Expr)], variable: &Expr) -> Option<Vec<Expr>> {
    let mut points: Vec<Expr> = Vec::new();
    for (left, right) in boundaries {
        let point = if left == variable {
            right
        } else {
            (right == variable).then_some(left)?
        };
        numeric::real_sign(point)?;
        let orders: Vec<_> = points
            .iter()
            .map(|known| numeric::compare(known, point))
            .collect::<Option<_>>()?;
        if !orders.contains(&Ordering::Equal) {
            points.insert(orders.partition_point(|order| order.is_lt()), point.clone());
        }
    }
    (!points.is_empty()).then_some(points)
}

fn assemble(pieces: impl IntoIterator<Item = (Expr, Expr)>, default: Expr) -> Expr {
    let pieces = pieces
        .into_iter()
        .map(|(value, condition)| Expr::list([value, condition]));
    Expr::call(sym::Piecewise, [Expr::list(pieces), default])
}

impl Differentiator<'_> {
    pub(super) fn of_piecewise(
        &mut self,
        call: &Expr,
        pieces: &Expr,
        default: &Expr,
    ) -> Eval<Expr> {
        let read = |piece: &Expr| Some((piece.part(0)?, piece.part(1)?));
        let Some(pieces) = pieces.args().iter().map(read).collect::<Option<Vec<_>>>() else {
            return Ok(self.unevaluated(call));
        };
        let mut boundaries: Vec<_> = pieces
            .iter()
            .flat_map(|(_, condition)| comparisons(condition))
            .collect();
        boundaries.retain(|(left, right)| self.varies(left) || self.varies(right));
        if let Some(variable) = self.variable
            && let Some(points) = break_points(&boundaries, variable)
            && let Some(derivative) = self.across_points(&pieces, default, variable, &points)?
        {
            return Ok(derivative);
        }
        let on_boundary = Expr::call(
            sym::Or,
            boundaries
                .into_iter()
                .map(|(left, right)| Expr::call(sym::Equal, [left, right])),
        );
        let mut derivatives = vec![(Expr::INDETERMINATE, on_boundary)];
        for (value, condition) in pieces {
            derivatives.push((self.of_piece(&value)?, condition));
        }
        Ok(assemble(derivatives, self.of_piece(default)?))
    }

    fn of_piece(&mut self, value: &Expr) -> Eval<Expr> {
        let value = self.session.evaluate(value)?;
        if value.is(sym::Indeterminate) {
            Ok(value)
        } else {
            self.derivative(&value)
        }
    }

    /// The value of the piece that applies at `point`, if the conditions can be decided there.
    fn piece_at(
        &mut self,
        pieces: &[(Expr, Expr)],
        default: &Expr,
        x: &Expr,
        point: &Expr,
    ) -> Eval<Option<Expr>> {
        for (value, condition) in pieces {
            match self
                .session
                .evaluate(&condition.substitute(x, point))?
                .as_bool()
            {
                Some(true) => return Ok(Some(value.clone())),
                Some(false) => {}
                None => return Ok(None),
            }
        }
        Ok(Some(default.clone()))
    }

    fn across_points(
        &mut self,
        pieces: &[(Expr, Expr)],
        default: &Expr,
        x: &Expr,
        points: &[Expr],
    ) -> Eval<Option<Expr>> {
        let mut derivatives = Vec::new();
        let mut previous: Option<(Expr, Expr)> = None;
        let mut smooth = true;
        for index in 0..=points.len() {
            let (inside, interval) = match (
                index.checked_sub(1).map(|index| &points[index]),
                points.get(index),
            ) {
                (Some(a), Some(b)) => (
                    (a + b) / 2,
                    formula!("Inequality[a, Less, x, Less, b]", a, x, b),
                ),
                (Some(a), None) => (a + 1, formula!("x > a", x, a)),
                (None, Some(b)) => (b - 1, formula!("x < b", x, b)),
                (None, None) => return Ok(None),
            };
            let Some(value) = self.piece_at(pieces, default, x, &inside)? else {
                return Ok(None);
            };
            let slope = self.of_piece(&value)?;
            if let Some(left) = previous.replace((value.clone(), slope.clone())) {
                let point = &points[index - 1];
                let Some(middle) = self.piece_at(pieces, default, x, point)? else {
                    return Ok(None);
                };
                match self.common_slope(&left, &middle, &(value, slope.clone()), x, point)? {
                    Some(common) => derivatives.push((common, formula!("x == point", x, point))),
                    None => smooth = false,
                }
            }
            derivatives.push((slope, interval));
        }
        let last = derivatives.pop_if(|_| smooth);
        Ok(Some(assemble(
            derivatives,
            last.map_or(Expr::INDETERMINATE, |(slope, _)| slope),
        )))
    }

    /// The derivative at `point`, if the values and slopes of the pieces on its two sides meet there.
    fn common_slope(
        &mut self,
        left: &(Expr, Expr),
        middle: &Expr,
        right: &(Expr, Expr),
        x: &Expr,
        point: &Expr,
    ) -> Eval<Option<Expr>> {
        self.session.quietly(|session| {
            let mut limits = Vec::new();
            for (expr, side) in [(&left.0, -1), (&right.0, 1), (&left.1, -1), (&right.1, 1)] {
                let expr = session.evaluate(expr)?;
                limits.extend((session.hooks.series.one_sided_limit)(
                    session, &expr, x, point, side,
                )?);
            }
            let [below, above, slope, slope_above] = &limits[..] else {
                return Ok(None);
            };
            let value = session.evaluate(&middle.substitute(x, point))?;
            for gap in [below - above, below - value, slope - slope_above] {
                if !gap.is_finite() || is_zero(&gap, &Assumptions::default())? != Verdict::Yes {
                    return Ok(None);
                }
            }
            Ok(Some(slope.clone()))
        })
    }
}
