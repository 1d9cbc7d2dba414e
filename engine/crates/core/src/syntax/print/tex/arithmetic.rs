//! Sums, products, powers and series in TeX.

use std::cmp::Ordering;

use super::functions::operator_name;
use crate::expr::{Expr, sym};
use crate::syntax::operators::Precedence;
use crate::syntax::operators::precedence::{ATOM, LOWEST, NEGATIVE, PLUS, POWER, TIMES};
use crate::syntax::print::arithmetic::numerator_over;
use crate::syntax::print::fraction::{
    Fraction, factors_of, raised, with_imaginary_unit, without_minus,
};
use crate::syntax::print::printer::Printer;
use crate::syntax::print::series::Series;

impl Printer {
    pub(super) fn tex_sum(&mut self, sum: &Expr, minimum: Precedence) {
        let mut terms: Vec<Expr> = sum.parts().collect();
        if !self.held {
            terms.sort_by(by_falling_degree);
            let is_negative = |term| without_minus(factors_of(term)).is_some();
            if matches!(&terms[..], [first, second] if is_negative(first) && !is_negative(second)) {
                terms.reverse();
            }
        }
        self.tex_group(sum, PLUS, minimum, |printer| printer.tex_terms(terms));
    }

    fn tex_terms(&mut self, terms: impl IntoIterator<Item = Expr>) {
        for (index, term) in terms.into_iter().enumerate() {
            if self.is_stopped() {
                return;
            }
            if index > 0 && without_minus(factors_of(&term)).is_none() {
                self.push("+");
            }
            self.tex(&term, PLUS + 1);
        }
    }

    pub(super) fn tex_series(&mut self, expr: &Expr, series: &Series, minimum: Precedence) {
        let terms = series.terms().map(|(coefficient, exponent)| {
            if exponent == 0 {
                return coefficient;
            }
            let mut factors = series.factors(&coefficient, exponent);
            if factors.len() == 1 {
                factors.remove(0)
            } else {
                Expr::call(sym::Times, factors)
            }
        });
        let order = Expr::call(sym::O, [raised(&series.base, series.order.clone())]);
        self.tex_group(expr, PLUS, minimum, |printer| {
            printer.tex_terms(terms.chain([order]))
        });
    }

    pub(super) fn tex_product(&mut self, expr: &Expr, factors: &[Expr], minimum: Precedence) {
        let mut factors = with_imaginary_unit(factors);
        self.prepare(&mut factors);
        let opposite = without_minus(&factors);
        let mut fraction = Fraction::of(opposite.as_deref().unwrap_or(&factors), false);
        fraction.split_coefficient();
        let Fraction { above, below } = &fraction;
        self.tex_group(
            expr,
            if opposite.is_some() { NEGATIVE } else { TIMES },
            minimum,
            |printer| {
                printer.push(if opposite.is_some() { "-" } else { "" });
                if below.is_empty() {
                    return printer.tex_factors(above, TIMES);
                }
                printer.push("\\frac");
                for side in [above, below] {
                    printer.push(if side.is_empty() { "{1" } else { "{" });
                    printer.tex_factors(side, if side.len() == 1 { LOWEST } else { TIMES });
                    printer.push("}");
                }
            },
        );
    }

    fn tex_factors(&mut self, factors: &[Expr], minimum: Precedence) {
        for (index, factor) in factors.iter().enumerate() {
            if index > 0 {
                let (base, exponent) = factor.base_and_exponent();
                let starts_with_digit = base.is_number() && root_degree(exponent).is_none();
                self.push(if starts_with_digit { "\\cdot " } else { " " });
            }
            self.tex(factor, minimum);
        }
    }

    pub(super) fn tex_power(
        &mut self,
        power: &Expr,
        base: &Expr,
        exponent: &Expr,
        minimum: Precedence,
    ) {
        if exponent.is_negative_number() {
            return self.tex_product(power, std::slice::from_ref(power), minimum);
        }
        let script = std::slice::from_ref(exponent);
        self.tex_group(power, POWER, minimum, |printer| {
            if let Some(degree) = root_degree(exponent) {
                printer.push(&if degree == 2 {
                    "\\sqrt{".to_owned()
                } else {
                    format!("\\sqrt[{degree}]{{")
                });
                printer.tex(base, LOWEST);
                printer.push("}");
            } else if let Some(name) = operator_name(base).filter(|name| !name.contains('^')) {
                printer.push(name);
                printer.tex_script("^", script);
                printer.tex_arguments(base.args());
            } else {
                printer.tex(base, ATOM);
                match exponent.as_rational().filter(|value| !value.is_integer()) {
                    Some(ratio) => printer.show(format_args!("^{{{ratio}}}")),
                    None => printer.tex_script("^", script),
                }
            }
        });
    }
}

/// The `n` of an exponent `1/n`.
fn root_degree(exponent: &Expr) -> Option<u32> {
    numerator_over(exponent, None).filter(|&numerator| numerator == 1)?;
    exponent.as_rational()?.denom().to_u32()
}

/// The order of a textbook: by the powers of the first variable, highest first, and constants last.
fn by_falling_degree(left: &Expr, right: &Expr) -> Ordering {
    fn powers(term: &Expr) -> impl Iterator<Item = (&Expr, &Expr)> {
        let is_constant = |base: &Expr| {
            base.is_number() || base.as_symbol().is_some_and(|name| name.is_reserved())
        };
        let powers = term
            .operands(sym::Times)
            .iter()
            .map(Expr::base_and_exponent);
        powers.filter(move |(base, exponent)| !(is_constant(base) && exponent.is_number()))
    }
    let (mut left, mut right) = (powers(left), powers(right));
    loop {
        let order = match (left.next(), right.next()) {
            (Some(left), Some(right)) => left.0.cmp(right.0).then_with(|| right.1.cmp(left.1)),
            (left, right) => return right.is_some().cmp(&left.is_some()),
        };
        if order.is_ne() {
            return order;
        }
    }
}
