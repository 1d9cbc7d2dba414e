//! Sums, products and powers in the display form and the input form.

use ferberite_kernel::number::Number;

use super::factor_order;
use super::fraction::{
    Factors, Fraction, factors_of, join_typed_fraction, with_imaginary_unit, without_minus,
};
use super::printer::Printer;
use crate::expr::{Expr, View, sym};
use crate::syntax::operators::Precedence;
use crate::syntax::operators::precedence::{CALL, NEGATIVE, PLUS, POWER, TIMES};

/// The numerator of a fraction with this denominator, or with any if none is given.
pub fn numerator_over(expr: &Expr, denominator: Option<i32>) -> Option<i64> {
    match expr.view() {
        View::Number(Number::Rational(value))
            if denominator.is_none_or(|wanted| *value.denom() == wanted) =>
        {
            value.numer().to_i64()
        }
        _ => None,
    }
}

impl Printer {
    pub fn sum(&mut self, sum: &Expr, minimum: Precedence) {
        self.group(PLUS, minimum, |printer| {
            for (index, term) in sum.parts().enumerate() {
                if printer.is_stopped() {
                    break;
                } else if index == 0 {
                    printer.write(&term, PLUS + 1);
                } else if let Some(opposite) = without_minus(factors_of(&term))
                    && (!printer.is_literal() || factors_of(&term)[0].is_number())
                {
                    printer.push(" - ");
                    printer.subtrahend(&opposite);
                } else {
                    printer.push(" + ");
                    printer.write(&term, PLUS + 1);
                }
            }
        });
    }

    /// Writes the factors that follow a minus sign.
    fn subtrahend(&mut self, factors: &[Expr]) {
        match factors {
            [factor] if factor.has_head(sym::Times) => self.write(factor, TIMES + 1),
            [factor] => self.write(factor, TIMES),
            _ => self.product(factors, TIMES),
        }
    }

    pub fn product(&mut self, factors: &[Expr], minimum: Precedence) {
        if self.is_display() {
            let mut factors = with_imaginary_unit(factors);
            self.prepare(&mut factors);
            self.displayed_product(&factors, minimum);
        } else if self.is_literal() && numerator_over(&factors[0], None).is_none() {
            self.literal_product(factors, minimum);
        } else {
            self.input_product(factors, minimum);
        }
    }

    /// Readies factors for reading: held ones keep their order, and others are arranged.
    pub fn prepare(&self, factors: &mut Factors) {
        if self.held {
            join_typed_fraction(factors)
        } else {
            factor_order::arrange(factors)
        }
    }

    /// Writes factors in the order given. A rational coefficient stands in front, as in `1/2 x`,
    /// unless there is a denominator for it to join.
    pub fn displayed_product(&mut self, factors: &[Expr], minimum: Precedence) {
        let opposite = without_minus(factors);
        let mut fraction = Fraction::of(opposite.as_deref().unwrap_or(factors), false);
        if !fraction.below.is_empty() {
            fraction.split_coefficient();
        }
        self.group(
            if opposite.is_some() { NEGATIVE } else { TIMES },
            minimum,
            |printer| {
                if opposite.is_some() {
                    printer.push("-");
                }
                printer.fraction(&fraction);
            },
        );
    }

    fn input_product(&mut self, factors: &[Expr], minimum: Precedence) {
        let (first, rest) = (&factors[0], &factors[1..]);
        let mut fraction = Fraction::of(factors, true);
        let is_plain = fraction.below.is_empty() && numerator_over(first, None).is_none();
        let is_minus = first.as_i64() == Some(-1) && !rest[0].is_number();
        let is_unit_fraction = numerator_over(first, None) == Some(-1);
        let leads_with_minus = first.is_negative_number()
            && (is_plain || is_minus || is_unit_fraction || fraction.above.len() == 1);
        self.group(
            if leads_with_minus { NEGATIVE } else { TIMES },
            minimum,
            |printer| {
                if is_minus {
                    printer.push("-");
                    return if let [factor] = rest {
                        printer.write(factor, TIMES + 1)
                    } else {
                        printer.input_product(rest, TIMES + 1)
                    };
                }
                if is_unit_fraction {
                    printer.write(&fraction.above.remove(0), NEGATIVE);
                    printer.push("*");
                    return if fraction.below.is_empty() {
                        printer.separated(fraction.above, "*", TIMES + 1)
                    } else {
                        printer.fraction(&fraction)
                    };
                }
                fraction.split_coefficient();
                printer.fraction(&fraction);
            },
        );
    }

    /// Writes a held product so that it reads back with the same factors in the same order.
    fn literal_product(&mut self, factors: &[Expr], minimum: Precedence) {
        let is_minus = factors[0].as_i64() == Some(-1) && !factors[1].is_number();
        let precedence = if factors[0].is_negative_number() {
            NEGATIVE
        } else {
            TIMES
        };
        self.group(precedence, minimum, |printer| {
            if is_minus {
                printer.push("-");
                printer.write(&factors[1], TIMES + 1);
            } else {
                printer.first_factor(&factors[0]);
            }
            for factor in &factors[1 + usize::from(is_minus)..] {
                let divisor = factor
                    .as_power()
                    .filter(|(_, exponent)| exponent.as_i64() == Some(-1));
                printer.push(if divisor.is_some() { "/" } else { "*" });
                printer.write(divisor.map_or(factor, |(base, _)| base), TIMES + 1);
            }
        });
    }

    fn fraction(&mut self, Fraction { above, below }: &Fraction) {
        if below.is_empty() {
            return self.factors(above);
        }
        match above.as_slice() {
            [] => self.push("1"),
            [factor] => self.first_factor(factor),
            _ => self.group(TIMES, TIMES + 1, |printer| printer.factors(above)),
        }
        self.push("/");
        match below.as_slice() {
            [factor] => self.write(factor, TIMES + 1),
            _ => self.group(TIMES, TIMES + 1, |printer| printer.factors(below)),
        }
    }

    fn factors(&mut self, factors: &[Expr]) {
        self.first_factor(&factors[0]);
        for factor in &factors[1..] {
            self.push(if self.is_display() && !factor.is_number() {
                " "
            } else {
                "*"
            });
            self.write(factor, TIMES + 1);
        }
    }

    /// A real coefficient needs no parentheses for its sign or its slash.
    fn first_factor(&mut self, factor: &Expr) {
        let is_real = factor.is_number() && !factor.head().is(sym::Complex);
        self.write(factor, if is_real { NEGATIVE } else { TIMES + 1 });
    }

    pub fn power(&mut self, power: &Expr, base: &Expr, exponent: &Expr, minimum: Precedence) {
        let halves = numerator_over(exponent, Some(2));
        if halves == Some(1) {
            self.group(CALL, minimum, |printer| {
                printer.enclosed("Sqrt[", [base.clone()], "]")
            });
        } else if halves == Some(-1) || self.is_display() && exponent.is_negative_number() {
            self.displayed_product(std::slice::from_ref(power), minimum);
        } else {
            self.explicit_power(exponent, minimum, |printer| printer.write(base, POWER + 1));
        }
    }

    /// Writes `base^exponent` whatever the exponent.
    pub fn explicit_power(
        &mut self,
        exponent: &Expr,
        minimum: Precedence,
        base: impl FnOnce(&mut Self),
    ) {
        self.group(POWER, minimum, |printer| {
            base(printer);
            printer.push("^");
            printer.write(exponent, POWER);
        });
    }
}
