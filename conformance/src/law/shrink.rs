//! Looks for the simplest choices that still make a law fail.

/// `fails` gives the choices that a case really used, if it fails.
pub(super) fn shrink(start: Vec<u64>, fails: impl FnMut(&[u64]) -> Option<Vec<u64>>) -> Vec<u64> {
    let mut search = Search { best: start, fails };
    loop {
        let before = search.best.clone();
        search.strike_out();
        search.lower();
        search.swap();
        if search.best == before {
            return before;
        }
    }
}

struct Search<Test> {
    best: Vec<u64>,
    fails: Test,
}

impl<Test: FnMut(&[u64]) -> Option<Vec<u64>>> Search<Test> {
    /// Keeps the change if the case still fails and is simpler: shorter, or else lower.
    fn improves(&mut self, change: impl FnOnce(&mut Vec<u64>)) -> bool {
        let mut candidate = self.best.clone();
        change(&mut candidate);
        let is_simpler = |used: &Vec<u64>| (used.len(), used) < (self.best.len(), &self.best);
        let better = (self.fails)(&candidate).filter(is_simpler);
        better.map(|better| self.best = better).is_some()
    }

    /// Takes runs of choices away, which drops an element or a term, or puts a part for the whole.
    fn strike_out(&mut self) {
        for length in [8, 6, 5, 4, 3, 2, 1] {
            let mut start = 0;
            while start + length <= self.best.len() {
                if !self.improves(|choices| drop(choices.drain(start..start + length))) {
                    start += 1;
                }
            }
        }
    }

    /// Lowers each choice: to a small number if one will do, and else by bisection.
    fn lower(&mut self) {
        const SMALL: u64 = 4;
        let mut index = 0;
        while let Some(&number) = self.best.get(index) {
            let mut small = 0..number.min(SMALL);
            if !small.any(|small| self.improves(|choices| choices[index] = small)) {
                let mut low = SMALL;
                while let Some(&high) = self.best.get(index).filter(|high| **high > low) {
                    let middle = low.midpoint(high);
                    if !self.improves(|choices| choices[index] = middle) {
                        low = middle + 1;
                    }
                }
            }
            index += 1;
        }
    }

    /// Puts the simpler of two choices first,
    /// and lowers equal choices together, for a failure that needs them equal.
    fn swap(&mut self) {
        const REACH: usize = 12;
        for first in 0..self.best.len() {
            for second in first + 1..=first + REACH {
                match (self.best.get(first), self.best.get(second)) {
                    (Some(&one), Some(&other)) if one == other && one > 0 => {
                        [0, one / 2, one - 1].into_iter().any(|lower| {
                            self.improves(|choices| {
                                (choices[first], choices[second]) = (lower, lower)
                            })
                        })
                    }
                    (Some(one), Some(other)) if one > other => {
                        self.improves(|choices| choices.swap(first, second))
                    }
                    _ => false,
                };
            }
        }
    }
}
