//! The ways to share an exponent among the terms of a sum, in descending lexicographic order.

use super::estimate::binomial;

/// One term that takes part: of the `remaining` factors it takes `taken`, which is never zero in
/// a composition, and leaves the rest to later terms.
#[derive(Clone, Copy, Default)]
pub struct Share {
    pub term: usize,
    pub taken: u32,
    pub remaining: u32,
}

impl Share {
    /// The share of a term that takes all that remains.
    pub fn whole(term: usize, remaining: u32) -> Share {
        Share {
            term,
            taken: remaining,
            remaining,
        }
    }

    pub fn left_over(self) -> u32 {
        self.remaining - self.taken
    }
}

/// The number of ways to share `total` among `terms` terms, of which there is at least one.
pub fn count(total: u32, terms: usize) -> usize {
    binomial(total.into(), (terms - 1) as f64) as usize
}

/// The composition at position `rank`, as the shares that are not zero.
pub fn unrank(mut rank: usize, total: u32, terms: usize) -> Vec<Share> {
    let mut shares = Vec::new();
    let mut share = Share::whole(0, total);
    while share.remaining > 0 {
        let later_terms = terms - share.term - 1;
        if later_terms == 1 {
            share.taken -= std::mem::take(&mut rank) as u32;
        }
        while rank > 0 && rank >= count(share.left_over(), later_terms) {
            rank -= count(share.left_over(), later_terms);
            share.taken -= 1;
        }
        if share.taken > 0 {
            shares.push(share);
        }
        share = Share::whole(share.term + 1, share.left_over());
    }
    shares
}
