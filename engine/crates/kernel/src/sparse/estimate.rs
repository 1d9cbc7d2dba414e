//! Upper bounds on the size of a product or a power, known before any of it is computed.

use std::f64::consts::LOG2_E;

use smallvec::SmallVec;

use super::lattice;
use crate::flint::integer::Fmpz;
use crate::flint::mpoly::{MAX_DEGREE, Polynomial};
use crate::guard::{self, Halt};

/// The exponents of one variable lie among `low, low + step, …, high`. A lone one has step 0.
#[derive(Clone, Copy)]
pub struct Span {
    pub low: u64,
    pub high: u64,
    pub step: u64,
}

impl Span {
    fn point(exponent: u64) -> Span {
        Span {
            low: exponent,
            high: exponent,
            step: 0,
        }
    }

    fn include(&mut self, exponent: u64) {
        if self.step != 1 {
            self.step = gcd(self.step, exponent.abs_diff(self.low));
        }
        (self.low, self.high) = (self.low.min(exponent), self.high.max(exponent));
    }

    fn plus(self, other: Span) -> Span {
        let (low, high) = (
            self.low.saturating_add(other.low),
            self.high.saturating_add(other.high),
        );
        Span {
            low,
            high,
            step: gcd(self.step, other.step),
        }
    }

    fn scaled(self, factor: u64) -> Span {
        Span {
            low: self.low.saturating_mul(factor),
            high: self.high.saturating_mul(factor),
            ..self
        }
    }

    pub fn count(self) -> u64 {
        ((self.high - self.low) / self.step.max(1)).saturating_add(1)
    }
}

fn gcd(first: u64, second: u64) -> u64 {
    if second == 0 {
        first
    } else {
        gcd(second, first % second)
    }
}

fn norm_bits(coefficients: &[Fmpz]) -> f64 {
    let small: f64 = coefficients
        .iter()
        .filter_map(Fmpz::to_small)
        .map(|value| value.abs() as f64)
        .sum();
    let big = coefficients
        .iter()
        .filter(|value| value.to_small().is_none())
        .map(Fmpz::log2);
    big.fold(small.max(1.0).log2(), |sum, size| {
        sum.max(size) + (-(sum - size).abs()).exp2().ln_1p() * LOG2_E
    })
}

/// What is known of a polynomial that may not exist yet.
#[derive(Clone)]
pub struct Shape {
    pub terms: f64,
    pub(super) spans: SmallVec<[Span; 8]>,
    total_degree: Span,
    /// The variables that, between them, tell all terms apart.
    deciding: Option<Vec<usize>>,
    /// The binary logarithm of the sum of the primitive coefficients' magnitudes.
    pub(super) norm_bits: f64,
    content_bits: f64,
}

impl Shape {
    pub fn of(polynomial: &Polynomial) -> Shape {
        let total = |exponents: &[u64]| {
            exponents
                .iter()
                .fold(0, |sum: u64, &exponent| sum.saturating_add(exponent))
        };
        let first = if polynomial.is_zero() {
            polynomial.degrees()
        } else {
            polynomial.exponents(0)
        };
        let mut spans: SmallVec<[Span; 8]> = first.iter().copied().map(Span::point).collect();
        let mut total_degree = Span::point(total(&first));
        for term in 1..polynomial.len() {
            let exponents = polynomial.exponents(term);
            spans
                .iter_mut()
                .zip(&exponents)
                .for_each(|(span, &exponent)| span.include(exponent));
            total_degree.include(total(&exponents));
        }
        let content = polynomial.content();
        Shape {
            terms: polynomial.len() as f64,
            spans,
            total_degree,
            deciding: None,
            norm_bits: norm_bits(polynomial.primitive_coefficients()),
            content_bits: content.numerator().log2().max(content.denominator().log2()),
        }
    }

    /// As [`Shape::of`], with the extra work that makes the bounds on its powers tight.
    pub fn of_base(base: &Polynomial) -> Shape {
        Shape {
            deciding: lattice::deciding_variables(base),
            ..Shape::of(base)
        }
    }

    /// Whether no two products of equally many terms can have the same monomial.
    pub(super) fn is_affinely_independent(&self) -> bool {
        self.deciding
            .as_ref()
            .is_some_and(|variables| variables.len() as f64 + 1.0 == self.terms)
    }

    pub fn times(&self, other: &Shape) -> Shape {
        Shape {
            terms: self.terms * other.terms,
            spans: self
                .spans
                .iter()
                .zip(&other.spans)
                .map(|(left, right)| left.plus(*right))
                .collect(),
            total_degree: self.total_degree.plus(other.total_degree),
            deciding: None,
            norm_bits: self.norm_bits + other.norm_bits,
            content_bits: self.content_bits + other.content_bits,
        }
        .within_degrees()
    }

    pub fn power(&self, exponent: u64) -> Shape {
        Shape {
            terms: binomial(exponent as f64, (self.terms - 1.0).max(0.0)),
            spans: self
                .spans
                .iter()
                .map(|span| span.scaled(exponent))
                .collect(),
            total_degree: self.total_degree.scaled(exponent),
            deciding: self.deciding.clone(),
            norm_bits: self.norm_bits * exponent as f64,
            content_bits: self.content_bits * exponent as f64,
        }
        .within_degrees()
    }

    /// The number of monomials that the exponents of each variable by itself allow.
    pub(super) fn degree_box(&self) -> f64 {
        let count = |variable: usize| self.spans[variable].count() as f64;
        match &self.deciding {
            Some(variables) => variables.iter().copied().map(count).product(),
            None => (0..self.spans.len()).map(count).product(),
        }
    }

    fn within_degrees(mut self) -> Shape {
        let varying = self.spans.iter().filter(|span| span.step > 0).count() as f64;
        let common: f64 = self.spans.iter().map(|span| span.low as f64).sum();
        let degree = (self.total_degree.high as f64 - common).max(0.0);
        let of_highest_degree = binomial(degree, (varying - 1.0).max(0.0));
        let simplex =
            binomial(degree, varying).min(of_highest_degree * self.total_degree.count() as f64);
        self.terms = self.terms.min(self.degree_box()).min(simplex);
        self
    }

    pub(super) fn degrees(&self) -> Vec<u64> {
        self.spans.iter().map(|span| span.high).collect()
    }

    /// The words in the largest primitive coefficient.
    pub(super) fn limbs(&self) -> f64 {
        (self.norm_bits / 64.0).floor() + 1.0
    }

    pub(super) fn bytes(&self) -> f64 {
        const GMP_HEADER_WORDS: f64 = 2.0;
        let highest = self.spans.iter().map(|span| span.high).max().unwrap_or(0);
        let field_bits = f64::from(65 - highest.leading_zeros()).max(8.0);
        let exponent_words = (self.spans.len() as f64 * field_bits / 64.0).ceil();
        let big_words = if self.norm_bits < 62.0 {
            0.0
        } else {
            GMP_HEADER_WORDS + self.limbs()
        };
        8.0 * self.terms * (1.0 + exponent_words + big_words)
    }

    /// Whether a result of this shape is within the limits.
    pub fn check(&self) -> Result<(), Halt> {
        check_terms(self.terms)?;
        if self.spans.iter().any(|span| span.high > MAX_DEGREE) {
            return Err(Halt::Limit("max-exp"));
        }
        if self.bytes() > guard::limits().max_output_bytes as f64 {
            return Err(Halt::Limit("max-output-bytes"));
        }
        guard::check_bits((self.norm_bits + self.content_bits) as u64)
    }
}

/// Whether an expansion may have this many terms.
pub fn check_terms(terms: f64) -> Result<(), Halt> {
    if terms > guard::limits().max_output_terms as f64 {
        Err(Halt::Limit("max-output-terms"))
    } else {
        Ok(())
    }
}

/// The binomial coefficient of `first + second` over either: exact while it is below 2^40.
pub fn binomial(first: f64, second: f64) -> f64 {
    let (fewer, more) = (first.min(second), first.max(second));
    let (mut value, mut step) = (1.0_f64, 1.0);
    while step <= fewer && value.is_finite() {
        value = (value * (more + step) / step).round();
        step += 1.0;
    }
    value
}
