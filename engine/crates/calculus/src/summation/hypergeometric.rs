//! Infinite and terminating hypergeometric sums: the exponential, binomial and trigonometric series and their kin.

use std::cmp::Ordering;

use ferberite_algebra::roots::fresh_variable;
use ferberite_core::eval::{Eval, Outcome};
use ferberite_core::expr::Expr;
use ferberite_core::rational::together;

use super::polylogarithm::{any_square_root, converges};
use super::ratio::{Ratio, value_at};
use super::{Closed, Index, LONGEST_SHIFT, as_integer, as_shift, gamma, is_defined};
use crate::sym;

/// The series whose first term is 1, and whose ratio is a point times the product of `(k + upper)/(k + lower)`.
struct Series {
    upper: Vec<Expr>,
    lower: Vec<Expr>,
}

impl Series {
    fn of(ratio: &Ratio) -> Option<Self> {
        let offsets = |factors: &[Vec<Expr>]| {
            factors
                .iter()
                .map(|factor| (factor.len() == 2).then(|| factor[0].clone()))
                .collect::<Option<_>>()
        };
        Some(Self {
            upper: offsets(&ratio.upper)?,
            lower: offsets(&ratio.lower)?,
        })
    }

    fn ratio_at(&self, index: i64) -> Expr {
        let product = |offsets: &[Expr]| {
            offsets
                .iter()
                .map(|offset| offset + Expr::int(index))
                .product::<Expr>()
        };
        product(&self.upper) * product(&self.lower).recip()
    }

    /// Moves the start back to where a lower parameter is 1, as that of `k!` is, and returns how far.
    fn rewind(&mut self) -> Eval<i64> {
        let least = |offsets: &[Expr]| -> Eval<_> {
            let shifts = offsets
                .iter()
                .map(as_shift)
                .collect::<Result<Vec<_>, _>>()?;
            Ok(shifts
                .into_iter()
                .flatten()
                .filter(|&shift| shift > 0)
                .min())
        };
        let steps = match (least(&self.upper)?, least(&self.lower)?) {
            (Some(upper), Some(lower)) => upper.min(lower) - 1,
            (Some(upper), None) if self.lower.iter().all(Expr::is_number) => upper - 1,
            (_, lower) => lower.map_or(0, |lower| lower - 1),
        };
        self.upper
            .iter_mut()
            .chain(&mut self.lower)
            .for_each(|offset| *offset = &*offset - Expr::int(steps));
        Ok(steps)
    }

    /// The sum at `point`, or at its square if the second result is 2.
    fn closed_form(&self, point: &Expr) -> (Expr, i64) {
        let (mut upper, mut lower) = (self.upper.clone(), self.lower.clone());
        match lower.iter().position(Expr::is_one) {
            Some(place) => drop(lower.remove(place)),
            None => upper.push(Expr::ONE),
        }
        if let ([exponent], []) = (&upper[..], &lower[..]) {
            return ((Expr::ONE - point).pow(-exponent), 1);
        }
        let halves = |offsets: &[Expr]| {
            let mut halves = offsets
                .iter()
                .map(|offset| (offset + offset).as_i64())
                .collect::<Option<Vec<_>>>()?;
            halves.sort_unstable();
            Some(halves)
        };
        let of = |function, argument: &Expr| Expr::call(function, [argument.clone()]);
        let (twice, angle, cosine) = (
            point + point,
            of(sym::ArcSin, point),
            (Expr::ONE - point.pow(2)).sqrt(),
        );
        let even = match (halves(&upper).as_deref(), halves(&lower).as_deref()) {
            (Some([]), Some([])) => return (of(sym::Exp, point), 1),
            (Some([]), Some([1])) => of(sym::Cosh, &twice),
            (Some([]), Some([3])) => of(sym::Sinh, &twice) * twice.recip(),
            (Some([1, 1]), Some([3])) => angle * point.recip(),
            (Some([2, 2]), Some([1])) => cosine.pow(-2) + angle * point * cosine.pow(-3),
            (Some([2, 2, 2]), Some([3, 4])) => (angle * point.recip()).pow(2),
            (Some([2, 2]), Some([3])) => angle * (point * cosine).recip(),
            _ => {
                return (
                    Expr::call(
                        sym::HypergeometricPFQ,
                        [Expr::list(upper), Expr::list(lower), point.clone()],
                    ),
                    1,
                );
            }
        };
        (even, 2)
    }
}

/// Sums each convergent or terminating `2F1` at 1 by Gauss's theorem, of which Vandermonde's is a case.
fn by_gauss(sum: &Expr) -> Expr {
    sum.replace(&mut |part| match part.as_call(sym::Hypergeometric2F1)? {
        [a, b, c, point] if point.is_one() && c.is_one() => {
            Some(Expr::call(sym::Binomial, [-a - b, -b]))
        }
        [a, b, c, point] if point.is_one() => {
            Some(gamma(c.clone()) * gamma(c - a - b) * (gamma(c - a) * gamma(c - b)).recip())
        }
        _ => None,
    })
}

impl Index<'_> {
    /// Given the sum of a power series in `point^degree`, the sum with each term times `polynomial` at its index.
    pub(super) fn weighted(
        &mut self,
        polynomial: &Expr,
        mut sum: Expr,
        point: &Expr,
        degree: i64,
    ) -> Outcome {
        let Some(coefficients) = self.coefficients(polynomial)? else {
            return Ok(None);
        };
        let mut total = Expr::ZERO;
        for (power, coefficient) in coefficients.into_iter().enumerate() {
            if power > 0 {
                let derivative = self.session.call(sym::D, [sum, point.clone()])?;
                sum = self
                    .session
                    .call(sym::Together, [derivative * point * Expr::ratio(1, degree)])?;
            }
            total = total + coefficient * &sum;
        }
        Ok(Some(total))
    }

    pub(super) fn hypergeometric_sum(&mut self, term: &Expr, ratio: Ratio) -> Eval<Closed> {
        let (Some(series), Some(coefficients)) =
            (Series::of(&ratio), self.coefficients(&ratio.polynomial)?)
        else {
            return Ok(Closed::Unknown);
        };
        let growth = series.upper.iter().cloned().sum::<Expr>()
            - series.lower.iter().cloned().sum::<Expr>()
            + Expr::from(coefficients.len() - 1);
        let terminates = series
            .upper
            .iter()
            .any(|offset| offset.as_i64().is_some_and(|offset| offset <= 0));
        let may_terminate = series.upper.iter().any(|offset| !offset.is_number());
        match series.upper.len().cmp(&series.lower.len()) {
            Ordering::Less => {}
            Ordering::Equal if converges(&ratio.constant, &growth) => {}
            _ if terminates => {}
            _ => {
                return Ok(if may_terminate {
                    Closed::Unknown
                } else {
                    Closed::Divergent
                });
            }
        }
        Ok(self.series_value(term, &ratio, series)?.into())
    }

    /// A finite sum whose terms vanish after the last, as those of the binomial theorem do.
    pub(super) fn terminating_sum(
        &mut self,
        term: &Expr,
        ratio: Ratio,
        count: &Expr,
    ) -> Eval<Closed> {
        let Some(series) =
            Series::of(&ratio).filter(|series| series.lower.iter().all(Expr::is_number))
        else {
            return Ok(Closed::Unknown);
        };
        for offset in &series.upper {
            if as_integer(&(offset + count))? == Some(1) {
                return Ok(self.series_value(term, &ratio, series)?.into());
            }
        }
        Ok(Closed::Unknown)
    }

    fn series_value(&mut self, term: &Expr, ratio: &Ratio, mut series: Series) -> Outcome {
        for offset in &series.lower {
            if let Some(shift @ ..=0) = as_integer(offset)? {
                return self.with_first_terms_apart(term, 1 - shift.max(-LONGEST_SHIFT));
            }
        }
        let Some(first) = self.first_term(term, ratio, &series)? else {
            return Ok(None);
        };
        let (steps, point) = (series.rewind()?, fresh_variable(self.session));
        let polynomial = ratio
            .polynomial
            .substitute(self.variable, &(self.variable - Expr::int(steps)));
        let (sum, degree) = series.closed_form(&point);
        let Some(sum) = self.weighted(&polynomial, sum, &point, degree)? else {
            return Ok(None);
        };
        let value = if degree == 2 {
            any_square_root(&ratio.constant)
        } else {
            ratio.constant.clone()
        };
        let (mut sum, mut skipped) = (
            by_gauss(&self.session.evaluate(&sum.substitute(&point, &value))?),
            Expr::ONE,
        );
        for index in 0..steps {
            sum = sum - &skipped * self.at(&polynomial, &index.into())?;
            skipped = skipped * &ratio.constant * series.ratio_at(index);
        }
        Ok(Some(sum * first * skipped.recip()).filter(is_defined))
    }

    /// The ratio says nothing where it has a pole, so the terms up to there are added one by one.
    fn with_first_terms_apart(&mut self, term: &Expr, apart: i64) -> Outcome {
        let mut head = Expr::ZERO;
        for index in 0..apart {
            head = head + self.at(term, &index.into())?;
        }
        let rest = self.at(term, &(self.variable + Expr::int(apart)))?;
        let Some(ratio) = self.ratio(&rest)?.filter(|_| apart <= LONGEST_SHIFT) else {
            return Ok(None);
        };
        let Some(series) = Series::of(&ratio) else {
            return Ok(None);
        };
        Ok(self
            .series_value(&rest, &ratio, series)?
            .map(|tail| head + tail))
    }

    /// The first term without its polynomial factor.
    fn first_term(&mut self, term: &Expr, ratio: &Ratio, series: &Series) -> Outcome {
        let Some(coefficients) = self.coefficients(&ratio.polynomial)? else {
            return Ok(None);
        };
        let mut growth = Expr::ONE;
        for index in 0..coefficients.len() as i64 {
            let weight = together(&value_at(&coefficients, &index.into()))?;
            if !weight.is_zero() {
                let first = self.at(term, &index.into())? * (weight * growth).recip();
                return Ok(Some(first).filter(|first| !first.is_zero() && is_defined(first)));
            }
            growth = growth * &ratio.constant * series.ratio_at(index);
        }
        Ok(None)
    }
}
