//! Variates of the standard distributions, each in a time that grows at most with the logarithm of its parameters.

use libm::{exp, log, pow};

use super::Generator;

/// Below this mean, counting events one by one is quickest.
const FEW: f64 = 16.0;

impl Generator<'_> {
    pub fn exponential(&mut self) -> f64 {
        -log(1.0 - self.unit())
    }

    /// By the polar method.
    pub fn normal(&mut self) -> f64 {
        loop {
            let (x, y) = (2.0 * self.unit() - 1.0, 2.0 * self.unit() - 1.0);
            let square = x * x + y * y;
            if square > 0.0 && square < 1.0 {
                return x * (-2.0 * log(square) / square).sqrt();
            }
        }
    }

    /// By Marsaglia and Tsang's method: a cubed normal variate, with rejection.
    pub fn gamma(&mut self, shape: f64) -> f64 {
        if shape < 1.0 {
            return self.gamma(shape + 1.0) * pow(1.0 - self.unit(), shape.recip());
        }
        let mode = shape - 1.0 / 3.0;
        let spread = (3.0 * mode.sqrt()).recip();
        loop {
            let x = self.normal();
            let root = 1.0 + spread * x;
            let cube = root * root * root;
            if root > 0.0 && -self.exponential() < x * x / 2.0 + mode * (1.0 - cube + log(cube)) {
                return mode * cube;
            }
        }
    }

    pub fn beta(&mut self, a: f64, b: f64) -> f64 {
        // In logarithms, since for small shapes both gamma variates underflow.
        let mut log_gamma = |shape: f64| log(self.gamma(shape + 1.0)) - self.exponential() / shape;
        let (x, y) = (log_gamma(a), log_gamma(b));
        (1.0 + exp(y - x)).recip()
    }

    pub fn student(&mut self, freedom: f64) -> f64 {
        self.normal() * (freedom / (2.0 * self.gamma(freedom / 2.0))).sqrt()
    }

    /// The middle one of many uniform variates has a beta distribution, and settles half of the trials.
    pub fn binomial(&mut self, mut trials: f64, mut chance: f64) -> f64 {
        let mut successes = 0.0;
        while trials > FEW {
            let rank = (trials / 2.0).floor() + 1.0;
            let middle = self.beta(rank, trials + 1.0 - rank);
            if middle < chance {
                successes += rank;
                (trials, chance) = (trials - rank, (chance - middle) / (1.0 - middle));
            } else {
                (trials, chance) = (rank - 1.0, chance / middle);
            }
        }
        successes + (0..trials as u32).filter(|_| self.unit() < chance).count() as f64
    }

    /// The time of a late event has a gamma distribution, and settles most of the count.
    pub fn poisson(&mut self, mut mean: f64) -> f64 {
        let mut events = 0.0;
        while mean > FEW {
            let rank = (mean * 0.875).floor();
            let time = self.gamma(rank);
            if time >= mean {
                return events + self.binomial(rank - 1.0, mean / time);
            }
            (events, mean) = (events + rank, mean - time);
        }
        loop {
            mean -= self.exponential();
            if mean < 0.0 {
                return events;
            }
            events += 1.0;
        }
    }
}
