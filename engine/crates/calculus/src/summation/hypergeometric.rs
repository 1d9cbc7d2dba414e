//! Infinite and terminating hypergeometric sums: the exponential, binomial and trigonometric series and their kin.

use std::cmp::Ordering;

use ferberite_algebra::roots::fresh_variable;
use ferberite_core::eval::{Attempt, Failure};
use ferberite_core::expr::Expr;
use ferberite_core::numeric::is_numeric;
use ferberite_core::rational::together;

use super::polylogarithm::any_square_root;
use super::ratio::{Ratio, value_at};
use super::{Index, as_integer, as_shift, defined, gamma};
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
    fn rewind(&mut self) -> Attempt<i64> {
        let least = |offsets: &[Expr]| -> Attempt<_> {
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

impl Index<'_, '_> {
    /// Given the sum of a power series in `point^degree`, the sum with each term times `polynomial` at its index.
    pub(super) fn weighted(
        &mut self,
        polynomial: &Expr,
        mut sum: Expr,
        point: &Expr,
        degree: i64,
    ) -> Attempt {
        let coefficients = self.coefficients(polynomial)?;
        let mut total = Expr::ZERO;
        for (power, coefficient) in coefficients.into_iter().enumerate() {
            if power > 0 {
                sum = together(&(self.derivative(&sum, point)? * point / degree))?;
            }
            total = total + coefficient * &sum;
        }
        Ok(total)
    }

    pub(super) fn hypergeometric_sum(&mut self, term: &Expr, ratio: Ratio) -> Attempt {
        let series = Series::of(&ratio).ok_or(Failure::Unknown)?;
        let coefficients = self.coefficients(&ratio.polynomial)?;
        let growth = series.upper.iter().cloned().sum::<Expr>()
            - series.lower.iter().cloned().sum::<Expr>()
            + Expr::from(coefficients.len() - 1);
        let may_terminate = series.upper.iter().any(|offset| !is_numeric(offset));
        let mut terminates = false;
        for offset in &series.upper {
            let assumptions = &self.problem.assumptions;
            terminates |= as_integer(offset)?.is_some_and(|offset| offset <= 0)
                || assumptions.is_integer(offset) && assumptions.is_non_negative(&-offset);
        }
        match series.upper.len().cmp(&series.lower.len()) {
            _ if terminates => {}
            Ordering::Less => {}
            Ordering::Equal if self.converges(&ratio.constant, &growth)? => {}
            _ if may_terminate => return Err(Failure::Unknown),
            _ => return Err(Failure::Divergent),
        }
        self.series_value(term, &ratio, series)
    }

    /// A finite sum whose terms vanish after the last, as those of the binomial theorem do.
    pub(super) fn terminating_sum(&mut self, term: &Expr, ratio: Ratio, count: &Expr) -> Attempt {
        let Some(series) =
            Series::of(&ratio).filter(|series| series.lower.iter().all(Expr::is_number))
        else {
            return Err(Failure::Unknown);
        };
        for offset in &series.upper {
            if as_integer(&(offset + count))? == Some(1) {
                return self.series_value(term, &ratio, series);
            }
        }
        Err(Failure::Unknown)
    }

    fn series_value(&mut self, term: &Expr, ratio: &Ratio, mut series: Series) -> Attempt {
        for offset in &series.lower {
            if let Some(shift @ ..=0) = as_shift(offset)? {
                return self.with_first_terms_apart(term, 1 - shift);
            } else if as_integer(offset)?.is_some_and(|offset| offset <= 0) {
                return Err(Failure::Unknown);
            }
        }
        let first = self.first_term(term, ratio, &series)?;
        let (steps, point) = (series.rewind()?, fresh_variable(self.problem.session));
        let polynomial = ratio
            .polynomial
            .substitute(&self.variable, &(&self.variable - Expr::int(steps)));
        let (sum, degree) = series.closed_form(&point);
        let sum = self.weighted(&polynomial, sum, &point, degree)?;
        let value = if degree == 2 {
            any_square_root(&ratio.constant)
        } else {
            ratio.constant.clone()
        };
        self.watch(&sum.substitute(&point, &value));
        let (mut sum, mut skipped) = (
            by_gauss(
                &self
                    .problem
                    .session
                    .evaluate(&sum.substitute(&point, &value))?,
            ),
            Expr::ONE,
        );
        for index in 0..steps {
            sum = sum - &skipped * self.at(&polynomial, &index.into())?;
            skipped = skipped * &ratio.constant * series.ratio_at(index);
        }
        defined(sum * first / skipped)
    }

    /// The ratio says nothing where it has a pole, so the terms up to there are added one by one.
    fn with_first_terms_apart(&mut self, term: &Expr, apart: i64) -> Attempt {
        let mut head = Expr::ZERO;
        for index in 0..apart {
            head = head + self.at(term, &index.into())?;
        }
        let rest = self.at(term, &(&self.variable + apart))?;
        let ratio = self.ratio(&rest)?;
        let series = Series::of(&ratio).ok_or(Failure::Unknown)?;
        defined(head + self.series_value(&rest, &ratio, series)?)
    }

    /// The first term without its polynomial factor.
    fn first_term(&mut self, term: &Expr, ratio: &Ratio, series: &Series) -> Attempt {
        let coefficients = self.coefficients(&ratio.polynomial)?;
        let mut growth = Expr::ONE;
        for index in 0..coefficients.len() as i64 {
            let weight = together(&value_at(&coefficients, &index.into()))?;
            if !self.is_zero(&weight)? {
                let first = self.at(term, &index.into())? * (weight * growth).recip();
                return if first.is_zero() {
                    Err(Failure::Unknown)
                } else {
                    defined(first)
                };
            }
            growth = growth * &ratio.constant * series.ratio_at(index);
        }
        Err(Failure::Unknown)
    }
}
