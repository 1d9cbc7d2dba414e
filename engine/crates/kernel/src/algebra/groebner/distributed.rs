//! Polynomials as ordered sets of terms, and their reduction by others.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use smallvec::SmallVec;

use crate::algebra::{Field, Fraction, Outcome};
use crate::flint::mpoly::{Builder, MAX_DEGREE, Polynomial};
use crate::guard::Halt;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Order {
    Lexicographic,
    DegreeLexicographic,
    DegreeReverseLexicographic,
}

/// Exponents, arranged and signed so that comparing them entry by entry is the monomial order.
/// The first entry is the total degree in a graded order, and otherwise 0.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Monomial(SmallVec<[i64; 8]>);

impl Monomial {
    fn combine(&self, other: &Monomial, operation: impl Fn(i64, i64) -> i64) -> Monomial {
        Monomial(
            self.0
                .iter()
                .zip(&other.0)
                .map(|(&left, &right)| operation(left, right))
                .collect(),
        )
    }

    pub fn times(&self, other: &Monomial) -> Monomial {
        self.combine(other, i64::saturating_add)
    }

    pub fn over(&self, divisor: &Monomial) -> Monomial {
        self.combine(divisor, i64::saturating_sub)
    }

    pub fn divides(&self, other: &Monomial) -> bool {
        self.0
            .iter()
            .zip(&other.0)
            .all(|(left, right)| left.unsigned_abs() <= right.unsigned_abs())
    }

    pub fn degree(&self) -> u64 {
        self.0[1..]
            .iter()
            .fold(0, |sum, entry| sum.saturating_add(entry.unsigned_abs()))
    }
}

/// The last entry leads. No coefficient is zero.
pub type Terms = BTreeMap<Monomial, Fraction>;

pub fn leading(terms: &Terms) -> Option<&Monomial> {
    terms.keys().next_back()
}

#[derive(Clone, Copy)]
pub struct Ring<'a> {
    pub field: &'a Field,
    pub variables: &'a [usize],
    pub order: Order,
}

impl Ring<'_> {
    /// The monomial with one exponent for each of the ring's variables.
    pub fn monomial(&self, exponents: impl Iterator<Item = u64>) -> Monomial {
        let mut key = Monomial(
            std::iter::once(0)
                .chain(exponents.map(|exponent| exponent as i64))
                .collect(),
        );
        if self.order != Order::Lexicographic {
            key.0[0] = key.degree().min(MAX_DEGREE) as i64;
        }
        if self.order == Order::DegreeReverseLexicographic {
            key.0[1..].reverse();
            key.0[1..].iter_mut().for_each(|entry| *entry = -*entry);
        }
        key
    }

    pub fn exponents(&self, monomial: &Monomial) -> Vec<u64> {
        let entries = monomial.0[1..].iter().map(|entry| entry.unsigned_abs());
        match self.order {
            Order::DegreeReverseLexicographic => entries.rev().collect(),
            _ => entries.collect(),
        }
    }

    pub fn lcm(&self, left: &Monomial, right: &Monomial) -> Monomial {
        let pairs = self.exponents(left).into_iter().zip(self.exponents(right));
        self.monomial(pairs.map(|(left, right)| left.max(right)))
    }

    pub fn distribute(&self, polynomial: &Polynomial) -> Terms {
        let mut groups = BTreeMap::new();
        for term in 0..polynomial.len() {
            let mut exponents = polynomial.exponents(term);
            let monomial = self.monomial(
                self.variables
                    .iter()
                    .map(|&variable| std::mem::take(&mut exponents[variable])),
            );
            let group = groups
                .entry(monomial)
                .or_insert_with(|| Builder::new(polynomial.variables()));
            group.push(&polynomial.coefficient(term), &exponents);
        }
        groups
            .into_iter()
            .map(|(monomial, group)| (monomial, group.finish().into()))
            .collect()
    }

    pub fn gather(&self, terms: &Terms) -> Outcome<Fraction> {
        let mut sum = self.field.zero();
        for (monomial, coefficient) in terms {
            if monomial.degree() > MAX_DEGREE {
                return Err(Halt::Overflow.into());
            }
            let mut term = coefficient.numerator().clone();
            for (&variable, exponent) in self.variables.iter().zip(self.exponents(monomial)) {
                term = term.shifted(variable, exponent)?;
            }
            sum = self.field.add(
                &sum,
                &self
                    .field
                    .fraction(term, coefficient.denominator().clone())?,
            )?;
        }
        Ok(sum)
    }

    pub fn scale(&self, terms: &mut Terms, factor: &Fraction) -> Outcome<()> {
        for coefficient in terms.values_mut() {
            *coefficient = self.field.mul(coefficient, factor)?;
        }
        Ok(())
    }

    /// Subtracts `factor * shift * terms` from `target`.
    pub fn subtract(
        &self,
        target: &mut Terms,
        factor: &Fraction,
        shift: &Monomial,
        terms: &Terms,
    ) -> Outcome<()> {
        let factor = self.field.neg(factor)?;
        for (monomial, coefficient) in terms {
            let change = self.field.mul(coefficient, &factor)?;
            match target.entry(monomial.times(shift)) {
                Entry::Vacant(_) if change.is_zero() => {}
                Entry::Vacant(place) => drop(place.insert(change)),
                Entry::Occupied(mut place) => {
                    place.insert(self.field.add(place.get(), &change)?);
                    if place.get().is_zero() {
                        place.remove();
                    }
                }
            }
        }
        Ok(())
    }

    /// The remainder. `record` sees each term of each quotient, with the index of its divisor.
    pub fn reduce(
        &self,
        mut dividend: Terms,
        divisors: &[Terms],
        mut record: impl FnMut(usize, Monomial, Fraction),
    ) -> Outcome<Terms> {
        let mut remainder = Terms::new();
        while let Some((monomial, coefficient)) = dividend.last_key_value() {
            let mut leads = divisors
                .iter()
                .enumerate()
                .filter_map(|(index, terms)| Some((index, terms.last_key_value()?)));
            let Some((index, (lead, lead_coefficient))) =
                leads.find(|(_, (lead, _))| lead.divides(monomial))
            else {
                remainder.extend(dividend.pop_last());
                continue;
            };
            let (shift, factor) = (
                monomial.over(lead),
                self.field.div(coefficient, lead_coefficient)?,
            );
            self.subtract(&mut dividend, &factor, &shift, &divisors[index])?;
            record(index, shift, factor);
        }
        Ok(remainder)
    }

    pub fn remainder(&self, dividend: Terms, divisors: &[Terms]) -> Outcome<Terms> {
        self.reduce(dividend, divisors, |_, _, _| ())
    }
}
