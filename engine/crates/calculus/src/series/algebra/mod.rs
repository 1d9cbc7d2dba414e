//! Truncated Puiseux series in an unnamed positive variable `t`, and their algebra.
//!
//! A series is sparse, and carries the order to which it is true. The general algorithms work on
//! any coefficients; long runs of rationals go to the dense kernels instead.

pub mod coefficient;
mod dense;
mod functions;
mod recurrence;
mod reversion;
mod ring;
#[cfg(test)]
mod tests;

use ferberite_core::expr::Expr;
use rug::{Integer, Rational};

pub use functions::{compose, elementary, euler_derivative, euler_integral, logarithm, unit_power};
pub use recurrence::check_term_count;
pub use reversion::revert;
pub use ring::{add, divide, multiply, scale};

pub type Exponent = Rational;

/// The exponent from which terms are unknown. An exact series comes after any other.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Order {
    At(Exponent),
    Exact,
}

impl Order {
    pub fn shifted(&self, shift: &Exponent) -> Order {
        match self {
            Order::At(order) => Order::At(order.clone() + shift),
            Order::Exact => Order::Exact,
        }
    }

    pub fn plus(&self, other: &Order) -> Order {
        match other {
            Order::At(shift) => self.shifted(shift),
            Order::Exact => Order::Exact,
        }
    }

    /// Whether the term with this exponent is known.
    pub fn covers(&self, exponent: &Exponent) -> bool {
        match self {
            Order::At(order) => exponent < order,
            Order::Exact => true,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Term {
    pub exponent: Exponent,
    pub coefficient: Expr,
}

/// Terms by rising exponent, all below the order. A coefficient may be zero only in disguise.
#[derive(Clone, Debug, PartialEq)]
pub struct Series {
    pub terms: Vec<Term>,
    pub order: Order,
}

impl Series {
    /// The terms must come by rising exponent. Zeros, and terms past the order, are dropped.
    pub fn new(terms: impl IntoIterator<Item = (Exponent, Expr)>, order: Order) -> Series {
        let terms = terms
            .into_iter()
            .take_while(|(exponent, _)| order.covers(exponent))
            .filter(|(_, coefficient)| !coefficient::is_plain_zero(coefficient))
            .map(|(exponent, coefficient)| Term {
                exponent,
                coefficient,
            })
            .collect();
        Series { terms, order }
    }

    pub fn monomial(coefficient: Expr, exponent: Exponent) -> Series {
        Series::new([(exponent, coefficient)], Order::Exact)
    }

    pub fn constant(value: Expr) -> Series {
        Series::monomial(value, Exponent::new())
    }

    pub fn one() -> Series {
        Series::constant(Expr::ONE)
    }

    /// The series with no known term but zero.
    pub fn remainder(order: Order) -> Series {
        Series {
            terms: Vec::new(),
            order,
        }
    }

    pub fn is_exact(&self) -> bool {
        self.order == Order::Exact
    }

    pub fn is_zero(&self) -> bool {
        self.is_exact() && self.terms.is_empty()
    }

    /// A lower bound on the exponents: that of the first term, or else the order.
    pub fn valuation(&self) -> Order {
        self.terms.first().map_or_else(
            || self.order.clone(),
            |term| Order::At(term.exponent.clone()),
        )
    }

    pub fn coefficient(&self, exponent: &Exponent) -> Expr {
        let found = self
            .terms
            .binary_search_by(|term| term.exponent.cmp(exponent));
        found.map_or(Expr::ZERO, |index| self.terms[index].coefficient.clone())
    }

    /// The least common denominator of the exponents.
    pub fn ramification(&self) -> Integer {
        self.terms.iter().fold(Integer::from(1), |common, term| {
            common.lcm(term.exponent.denom())
        })
    }

    pub fn truncated(mut self, order: Order) -> Series {
        self.terms.truncate(
            self.terms
                .partition_point(|term| order.covers(&term.exponent)),
        );
        self.order = self.order.min(order);
        self
    }

    /// The series times `t^shift`.
    pub fn shifted(mut self, shift: &Exponent) -> Series {
        self.terms
            .iter_mut()
            .for_each(|term| term.exponent += shift);
        self.order = self.order.shifted(shift);
        self
    }

    /// The series with `t^factor` for `t`. The factor must be positive.
    pub fn stretched(mut self, factor: &Exponent) -> Series {
        self.terms
            .iter_mut()
            .for_each(|term| term.exponent *= factor);
        if let Order::At(order) = &mut self.order {
            *order *= factor;
        }
        self
    }

    /// The terms with negative exponents, the constant term, and the rest.
    pub fn split(mut self) -> (Vec<Term>, Expr, Series) {
        let constant = self.coefficient(&Exponent::new());
        let polar = self
            .terms
            .extract_if(.., |term| !term.exponent.is_positive());
        let polar = polar.filter(|term| term.exponent.is_negative()).collect();
        (polar, constant, self)
    }

    pub fn try_map<E>(
        &self,
        mut change: impl FnMut(&Term) -> Result<Expr, E>,
    ) -> Result<Series, E> {
        let terms = self
            .terms
            .iter()
            .map(|term| Ok((term.exponent.clone(), change(term)?)));
        Ok(Series::new(
            terms.collect::<Result<Vec<_>, E>>()?,
            self.order.clone(),
        ))
    }
}
