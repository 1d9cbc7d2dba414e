//! What assumptions say about an expression: its sign, its range, and whether it is real or an integer.
//!
//! Every answer is proved, by exact interval arithmetic. "No" means only that it could not be.

mod interval;
mod range;

use std::cmp::Ordering;

use interval::{End, Interval};

use crate::expr::{Expr, Symbol, sym};
use crate::numeric::{is_numeric, real_sign};
use crate::polynomial::expand::expand;
use crate::polynomial::variables::variables;

crate::symbols! { Primes }

#[derive(Clone, Debug, Default)]
pub struct Assumptions {
    bounds: Vec<(Expr, Interval)>,
    integers: Vec<Expr>,
    stated: Vec<Expr>,
    rises: Vec<Expr>,
}

impl Assumptions {
    /// Reads inequalities, `Element`, and conjunctions and lists of them. Other conditions are only noted.
    pub fn new(condition: &Expr) -> Assumptions {
        let mut assumptions = Assumptions::default();
        assumptions.assume(condition);
        assumptions
    }

    pub fn assume(&mut self, condition: &Expr) {
        match (condition.head_symbol(), condition.args()) {
            (Some(sym::And | sym::List), parts) => {
                condition.descend(|| parts.iter().for_each(|part| self.assume(part)))
            }
            (Some(sym::Inequality), chain) => {
                for link in chain.windows(3).step_by(2) {
                    self.assume(&Expr::call(&link[1], [link[0].clone(), link[2].clone()]));
                }
            }
            (Some(relation @ (sym::Less | sym::LessEqual)), chain) => {
                chain
                    .windows(2)
                    .for_each(|pair| self.assume_below(&pair[0], &pair[1], relation == sym::Less));
            }
            (Some(relation @ (sym::Greater | sym::GreaterEqual)), chain) => {
                chain.windows(2).for_each(|pair| {
                    self.assume_below(&pair[1], &pair[0], relation == sym::Greater)
                });
            }
            (Some(sym::Element), [members, domain])
                if matches!(
                    domain.as_symbol(),
                    Some(sym::Reals | sym::Integers | sym::Rationals)
                ) =>
            {
                let members = members
                    .as_list()
                    .unwrap_or(members.operands(sym::Alternatives));
                members.iter().for_each(|member| self.assume_real(member));
                if domain.is(sym::Integers) {
                    self.integers.extend_from_slice(members);
                }
            }
            (Some(sym::Element), [members, domain]) if let Some(signed) = signed_domain(domain) => {
                let (numbers, relation, bound) = signed;
                for member in members
                    .as_list()
                    .unwrap_or(members.operands(sym::Alternatives))
                {
                    self.assume(&Expr::call(sym::Element, [member.clone(), numbers.into()]));
                    self.assume(&Expr::call(relation, [member.clone(), bound.into()]));
                }
                // Only the primes are fewer than that.
                if !domain.is(Primes) {
                    return;
                }
            }
            _ => {}
        }
        self.stated.push(condition.clone());
    }

    pub fn assume_real(&mut self, quantity: &Expr) {
        self.bounds.push((quantity.clone(), Interval::reals()));
    }

    fn assume_below(&mut self, smaller: &Expr, larger: &Expr, strict: bool) {
        let above = |end: End| Interval::above(End::new(end.value, end.open || strict));
        // As in the language, what occurs algebraically in an inequality is real.
        for variable in [smaller, larger].into_iter().flat_map(variables) {
            self.assume_real(&variable);
        }
        if let Some(range) = self.range(smaller) {
            self.bounds.push((larger.clone(), above(range.low)));
        }
        if let Some(range) = self.range(larger) {
            self.bounds
                .push((smaller.clone(), above(range.negated().low).negated()));
        }
        if let Ok(rise) = expand(&(larger - smaller))
            && !rise.contains_symbol(sym::DirectedInfinity)
        {
            let positive = above(End::new(Expr::ZERO, false));
            self.rises.push(rise.clone());
            self.bounds
                .extend([(-&rise, positive.negated()), (rise, positive)]);
        }
    }

    /// The conditions as they were given, conjunctions taken apart.
    pub fn stated(&self) -> &[Expr] {
        &self.stated
    }

    /// The stated conditions that are no conjunctions, nor plain truth values.
    pub fn elementary(&self) -> impl Iterator<Item = &Expr> {
        self.stated.iter().filter(|stated| {
            !stated.is_atom()
                && !matches!(
                    stated.head_symbol(),
                    Some(sym::And | sym::List | sym::Inequality)
                )
        })
    }

    /// For each inequality, its larger side less its smaller one.
    pub fn rises(&self) -> &[Expr] {
        &self.rises
    }

    pub fn is_positive(&self, expr: &Expr) -> bool {
        self.sign(expr) == Some(Ordering::Greater)
    }

    pub fn is_non_negative(&self, expr: &Expr) -> bool {
        self.range(expr)
            .is_some_and(|range| range.is_non_negative())
    }

    pub fn is_real(&self, expr: &Expr) -> bool {
        self.range(expr).is_some()
    }

    pub fn is_integer(&self, expr: &Expr) -> bool {
        let by_structure = || match (expr.head_symbol(), expr.args()) {
            (Some(sym::Plus | sym::Times), parts) => parts.iter().all(|part| self.is_integer(part)),
            (Some(sym::Power), [base, exponent]) => {
                self.is_integer(base) && self.is_integer(exponent) && self.is_non_negative(exponent)
            }
            (Some(sym::Floor | sym::Ceiling | sym::Round), [x]) => self.is_real(x),
            _ => false,
        };
        expr.is_integer() || self.integers.contains(expr) || expr.descend(by_structure)
    }

    /// The sign, if the expression is real and has one sign wherever the assumptions hold.
    pub fn sign(&self, expr: &Expr) -> Option<Ordering> {
        if is_numeric(expr) {
            real_sign(expr)
        } else {
            self.range(expr)?.sign()
        }
    }

    /// A number at or below every value of a real expression, or `-Infinity`.
    pub fn lower_bound(&self, expr: &Expr) -> Option<Expr> {
        Some(self.range(expr)?.low.value)
    }
}

/// For a domain such as `PositiveIntegers`: the numbers that it lies in, a relation, and the bound.
fn signed_domain(domain: &Expr) -> Option<(Symbol, Symbol, i64)> {
    if domain.is(Primes) {
        return Some((sym::Integers, sym::GreaterEqual, 2));
    }
    let name = domain.as_symbol().filter(|name| name.is_system())?.name();
    let mut all = [sym::Integers, sym::Rationals, sym::Reals].into_iter();
    let numbers = all.find(|numbers| name.ends_with(&*numbers.name()))?;
    let relation = match name.strip_suffix(&*numbers.name())? {
        "Positive" => sym::Greater,
        "NonNegative" => sym::GreaterEqual,
        "Negative" => sym::Less,
        "NonPositive" => sym::LessEqual,
        _ => return None,
    };
    Some((numbers, relation, 0))
}
