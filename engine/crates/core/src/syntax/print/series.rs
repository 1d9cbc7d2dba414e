//! `SeriesData` as a sum of terms with an order term.

use rug::Rational;

use super::factor_order;
use super::fraction::{Factors, factors_of, raised, with_imaginary_unit, without_minus};
use super::printer::Printer;
use crate::expr::{Expr, sym};
use crate::syntax::operators::Precedence;
use crate::syntax::operators::precedence::{LOWEST, PLUS, TIMES};

/// The parts of a well-formed `SeriesData`.
pub struct Series {
    variable: Expr,
    /// What the series is in powers of: `x`, `x - a` or `1/x`.
    pub base: Expr,
    at_infinity: bool,
    /// Whether `(1/x)^-r` is `x^r` for a fraction `r` too, as it is at positive infinity.
    is_positive: bool,
    coefficients: Expr,
    start: i64,
    denominator: i64,
    pub order: Expr,
}

impl Series {
    pub fn read(expr: &Expr) -> Option<Series> {
        let parts: Vec<Expr> = expr.parts().collect();
        let [variable, point, coefficients, start, end, denominator] = parts.try_into().ok()?;
        let denominator = denominator
            .as_i64()
            .filter(|&denominator| denominator > 0)?;
        let at_infinity = point.has_head(sym::DirectedInfinity);
        let base = if at_infinity {
            raised(&variable, Expr::MINUS_ONE)
        } else if point.is_zero() {
            variable.clone()
        } else {
            Expr::call(
                sym::Plus,
                [variable.clone()]
                    .into_iter()
                    .chain(point.operands(sym::Plus).iter().map(opposite)),
            )
        };
        let (start, order) = (start.as_i64()?, Expr::ratio(end.as_i64()?, denominator));
        coefficients.has_head(sym::List).then_some(Series {
            variable,
            base,
            at_infinity,
            is_positive: point.is_infinity(),
            coefficients,
            start,
            denominator,
            order,
        })
    }

    /// Each coefficient that is not zero, with its exponent.
    pub fn terms(&self) -> impl Iterator<Item = (Expr, Rational)> {
        let numerators = i128::from(self.start)..;
        let terms = self
            .coefficients
            .parts()
            .zip(numerators)
            .filter(|(coefficient, _)| !coefficient.is_zero());
        terms.map(|(coefficient, numerator)| {
            (coefficient, Rational::from((numerator, self.denominator)))
        })
    }

    /// The factors of a term whose exponent is not zero: those of the coefficient, then the power.
    pub fn factors(&self, coefficient: &Expr, exponent: Rational) -> Factors {
        let mut factors = with_imaginary_unit(factors_of(coefficient));
        factor_order::arrange(&mut factors);
        factors.retain(|factor| !factor.is_one());
        factors.push(
            if self.at_infinity && exponent < 0 && (self.is_positive || exponent.is_integer()) {
                raised(&self.variable, (-exponent).into())
            } else {
                raised(&self.base, exponent.into())
            },
        );
        factors
    }
}

fn opposite(term: &Expr) -> Expr {
    let factors = factors_of(term);
    let mut factors: Factors = match factors[0].as_number() {
        Some(number) => [number.neg().into()]
            .into_iter()
            .chain(factors[1..].iter().cloned())
            .collect(),
        None => [Expr::MINUS_ONE]
            .into_iter()
            .chain(factors.iter().cloned())
            .collect(),
    };
    if factors.len() > 1 && factors[0].is_one() {
        factors.remove(0);
    }
    if factors.len() == 1 {
        factors.remove(0)
    } else {
        Expr::call(sym::Times, factors)
    }
}

impl Printer {
    pub fn series(&mut self, series: &Series, minimum: Precedence) {
        self.group(PLUS, minimum, |printer| {
            let start = printer.output.len();
            for (coefficient, exponent) in series.terms() {
                if printer.is_stopped() {
                    return;
                }
                let is_first = printer.output.len() == start;
                printer.series_term(series, &coefficient, exponent, is_first);
            }
            if printer.output.len() > start {
                printer.push(" + ");
            }
            printer.explicit_power(&series.order, LOWEST, |printer| {
                printer.enclosed("O[", [series.base.clone()], "]")
            });
        });
    }

    fn series_term(
        &mut self,
        series: &Series,
        coefficient: &Expr,
        exponent: Rational,
        is_first: bool,
    ) {
        if exponent == 0 {
            if is_first {
                return self.write(coefficient, PLUS);
            }
            for term in coefficient.operands(sym::Plus) {
                let mut factors = with_imaginary_unit(factors_of(term));
                factor_order::arrange(&mut factors);
                let factors = self.sign(factors, false);
                self.displayed_product(&factors, TIMES);
            }
        } else if series.at_infinity && exponent == 1 {
            let mut factors = self.sign(Factors::from_elem(coefficient.clone(), 1), is_first);
            let coefficient = factors.remove(0);
            self.write(
                &coefficient,
                if coefficient.is_rational() {
                    TIMES
                } else {
                    TIMES + 1
                },
            );
            self.push("/");
            self.write(&series.variable, TIMES + 1);
        } else {
            let factors = self.sign(series.factors(coefficient, exponent), is_first);
            self.displayed_product(&factors, TIMES);
        }
    }

    /// Writes the sign before a term, and gives the factors that remain.
    fn sign(&mut self, factors: Factors, is_first: bool) -> Factors {
        let opposite = without_minus(&factors);
        self.push(match (opposite.is_some(), is_first) {
            (true, true) => "-",
            (true, false) => " - ",
            (false, true) => "",
            (false, false) => " + ",
        });
        opposite.unwrap_or(factors)
    }
}
