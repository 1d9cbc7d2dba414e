//! Looks for values of the parameters at which a candidate satisfies an equation.

use ferberite_core::eval::Attempt;
use ferberite_core::expr::Expr;
use ferberite_core::numeric::ball;
use ferberite_kernel::flint::ball::Ball;
use ferberite_kernel::number::Number;

use super::{Solution, Solver, leaves, mentions};

/// Sizes, as fractions, at which parameters are tried on each half of the real and the imaginary axis.
const TRIAL_SIZES: [(i64, i64); 4] = [(1, 997), (3, 7), (29, 11), (100_003, 13)];
const TRIAL_BITS: u32 = 192;
/// The binary exponent below which a residual looks like zero.
const SETTLED_RADIUS: f64 = -100.0;

impl Solver<'_> {
    /// Whether a caveat may stand for the condition that the residual vanishes, as is customary for a solution
    /// that holds on part of the complex plane. This only chooses how the condition is told.
    pub(super) fn may_go_unstated(&mut self, residual: &Expr) -> Attempt<bool> {
        let has_assumptions = self.settings.assumptions.elementary().next().is_some();
        if has_assumptions || self.settings.domain.is_some() || mentions(residual, &self.periods) {
            return Ok(false);
        }
        let parameters = leaves([residual]);
        for direction in [(1, 0), (-1, 0), (0, 1), (0, -1)] {
            let direction = Expr::from(Number::complex(direction.0.into(), direction.1.into()));
            for offset in 0..TRIAL_SIZES.len() {
                let sizes = TRIAL_SIZES.iter().cycle().skip(offset).zip(1..);
                let values = sizes.map(|(&(numerator, denominator), place)| {
                    Expr::ratio(numerator * place, denominator) * direction.clone()
                });
                let point: Solution = parameters.iter().cloned().zip(values).collect();
                let value = self.substitute(residual, &point)?;
                let is_zero = |it: Ball| it.contains_zero() && it.log2_radius() < SETTLED_RADIUS;
                if ball(&value, TRIAL_BITS).is_some_and(|it| it.is_finite() && is_zero(it)) {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }
}
