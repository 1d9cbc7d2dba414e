//! Buchberger's algorithm, with the product and chain criteria, taking the pair of least multiple first.

use std::collections::BTreeSet;

use super::distributed::{Monomial, Ring, Terms, leading};
use crate::algebra::Outcome;

/// A basis in the making.
#[derive(Default)]
struct Progress {
    /// Monic.
    elements: Vec<Terms>,
    leads: Vec<Monomial>,
    /// The least common multiple of two leading monomials, and the indices of the two in ascending order.
    pairs: BTreeSet<(Monomial, usize, usize)>,
}

impl Ring<'_> {
    /// The reduced, monic basis in ascending order.
    pub(super) fn buchberger(&self, mut generators: Vec<Terms>) -> Outcome<Vec<Terms>> {
        let mut progress = Progress::default();
        generators.sort_by(|left, right| leading(left).cmp(&leading(right)));
        for generator in generators {
            self.admit(&mut progress, generator)?;
        }
        while let Some((multiple, first, second)) = progress.pairs.pop_first() {
            if self.is_chained(&progress, &multiple, [first, second]) {
                continue;
            }
            let (mut difference, one) = (Terms::new(), self.field.one());
            for (index, sign) in [(first, self.field.neg(&one)?), (second, one)] {
                let shift = multiple.over(&progress.leads[index]);
                self.subtract(&mut difference, &sign, &shift, &progress.elements[index])?;
            }
            self.admit(&mut progress, difference)?;
        }
        self.interreduce(progress.elements)
    }

    fn admit(&self, progress: &mut Progress, candidate: Terms) -> Outcome<()> {
        let mut element = self.remainder(candidate, &progress.elements)?;
        let Some((lead, coefficient)) = element.last_key_value() else {
            return Ok(());
        };
        let (lead, inverse) = (lead.clone(), self.field.invert(coefficient)?);
        self.scale(&mut element, &inverse)?;
        for (index, other) in progress.leads.iter().enumerate() {
            let multiple = self.lcm(other, &lead);
            if multiple != other.times(&lead) {
                progress
                    .pairs
                    .insert((multiple, index, progress.leads.len()));
            }
        }
        // Shorter tails in the earlier elements keep the coefficients of later remainders small.
        let newcomer = std::slice::from_ref(&element);
        for earlier in &mut progress.elements {
            let head = earlier.pop_last();
            *earlier = self.remainder(std::mem::take(earlier), newcomer)?;
            earlier.extend(head);
        }
        progress.leads.push(lead);
        progress.elements.push(element);
        Ok(())
    }

    /// Whether a third element divides the multiple and has been paired with both already.
    fn is_chained(&self, progress: &Progress, multiple: &Monomial, pair: [usize; 2]) -> bool {
        progress.leads.iter().enumerate().any(|(third, lead)| {
            let is_waiting = |index: usize| {
                let key = (
                    self.lcm(lead, &progress.leads[index]),
                    index.min(third),
                    index.max(third),
                );
                progress.pairs.contains(&key)
            };
            !pair.contains(&third) && lead.divides(multiple) && !pair.into_iter().any(is_waiting)
        })
    }

    fn interreduce(&self, mut elements: Vec<Terms>) -> Outcome<Vec<Terms>> {
        elements.sort_by(|left, right| leading(left).cmp(&leading(right)));
        let mut reduced: Vec<Terms> = Vec::new();
        for element in elements {
            let divides = |earlier| {
                leading(earlier)
                    .zip(leading(&element))
                    .is_some_and(|(left, right)| left.divides(right))
            };
            if !reduced.iter().any(divides) {
                reduced.push(self.remainder(element, &reduced)?);
            }
        }
        Ok(reduced)
    }
}
