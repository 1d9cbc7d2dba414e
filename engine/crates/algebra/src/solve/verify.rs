//! Checks candidates that raising to a power, or inverting a function, may have brought in.

use ferberite_core::eval::{Attempt, Failure};
use ferberite_core::expr::Expr;
use ferberite_core::rational::together;
use ferberite_core::zero::possibly_zero;
use ferberite_kernel::number::Number;

use super::{Solution, Solver, leaves, mentions};

/// Sizes, as fractions, at which parameters are tried on each half of the real and the imaginary axis.
const TRIAL_SIZES: [(i64, i64); 4] = [(1, 997), (3, 7), (29, 11), (100_003, 13)];

impl Solver<'_> {
    /// Whether the candidate satisfies the equations, at least for some values of the parameters.
    pub(super) fn may_satisfy(
        &mut self,
        equations: &[Expr],
        candidate: &Solution,
        unknowns: &[Expr],
    ) -> Attempt<bool> {
        for equation in equations {
            let residual = self.substitute(equation, candidate)?;
            if !residual.is_finite() {
                return Ok(false);
            }
            let periods: Vec<_> = self
                .periods
                .iter()
                .filter(|period| residual.contains(period))
                .cloned()
                .collect();
            let turns = if periods.is_empty() {
                &[0][..]
            } else {
                &[-2, 0, 3]
            };
            let mut verdicts = Vec::new();
            for &turn in turns {
                let turn: Solution = periods
                    .iter()
                    .map(|period| (period.clone(), turn.into()))
                    .collect();
                let instance = self.substitute(&residual, &turn)?;
                if instance.is_finite() {
                    verdicts.push(self.vanishes_somewhere(&instance, unknowns)?);
                }
            }
            match (verdicts.contains(&true), verdicts.contains(&false)) {
                (true, true) => return Err(Failure::Unknown),
                (false, true) => return Ok(false),
                _ => {}
            }
        }
        Ok(true)
    }

    fn vanishes_somewhere(&mut self, residual: &Expr, unknowns: &[Expr]) -> Attempt<bool> {
        if possibly_zero(&together(residual)?)? {
            return Ok(true);
        }
        // The equation may hold on a region of a free unknown, which is no list of rules.
        if mentions(residual, unknowns) {
            return Err(Failure::Unknown);
        }
        let parameters = leaves([residual]);
        for direction in [(1, 0), (-1, 0), (0, 1), (0, -1)]
            .into_iter()
            .filter(|_| !parameters.is_empty())
        {
            let direction = Expr::from(Number::complex(direction.0.into(), direction.1.into()));
            for offset in 0..TRIAL_SIZES.len() {
                let sizes = TRIAL_SIZES.iter().cycle().skip(offset).zip(1..);
                let values = sizes.map(|(&(numerator, denominator), place)| {
                    Expr::ratio(numerator * place, denominator) * direction.clone()
                });
                let value = self.substitute(
                    residual,
                    &parameters.iter().cloned().zip(values).collect::<Solution>(),
                )?;
                if !value.is_finite() || !possibly_zero(&value)? {
                    continue;
                }
                self.caveats.unverified = true;
                return Ok(true);
            }
        }
        Ok(false)
    }
}
