//! Reading a polynomial term by term, and building one from terms.

use flint3_sys as sys;
use rug::Integer;
use smallvec::{SmallVec, smallvec};

use super::{Assembly, Layout, MAX_DEGREE, Polynomial, Run};
use crate::flint::integer::{Fmpq, Fmpz};
use crate::guard::{self, Halt};

/// One exponent for each variable.
pub type Exponents = SmallVec<[u64; 8]>;

impl Polynomial {
    /// The coefficients after taking out the content, leading term first.
    pub fn primitive_coefficients(&self) -> &[Fmpz] {
        if self.is_zero() {
            return &[];
        }
        // SAFETY: there are `len` initialised integers, and `Fmpz` is transparent.
        unsafe { std::slice::from_raw_parts(self.raw.zpoly[0].coeffs.cast(), self.len()) }
    }

    pub fn coefficient(&self, term: usize) -> Fmpq {
        let primitive = &self.primitive_coefficients()[term];
        let mut result = Fmpq::default();
        // SAFETY: all arguments are initialised.
        unsafe {
            sys::fmpq_mul_fmpz(
                result.as_mut_ptr(),
                self.content().as_ptr(),
                primitive.as_ptr(),
            )
        };
        result
    }

    #[inline]
    pub fn exponents(&self, term: usize) -> Exponents {
        assert!(term < self.len(), "no such term");
        let mut result: Exponents = smallvec![0; self.variables()];
        let integral = &self.raw.zpoly[0];
        if integral.bits < 64 && integral.bits * self.variables() as u64 <= 64 {
            // SAFETY: the term exists, and the exponents of each term fill one word.
            let mut word = if result.is_empty() {
                0
            } else {
                unsafe { *integral.exps.add(term) }
            };
            for exponent in result.iter_mut().rev() {
                *exponent = word & ((1 << integral.bits) - 1);
                word >>= integral.bits;
            }
            return result;
        }
        // SAFETY: the term exists, there is room for each variable, and exponents fit a word.
        unsafe {
            sys::fmpq_mpoly_get_term_exp_ui(
                result.as_mut_ptr(),
                self.as_ptr(),
                term as i64,
                self.context(),
            )
        };
        result
    }

    /// The highest exponent of each variable; all zero for the zero polynomial.
    pub fn degrees(&self) -> Exponents {
        let mut result: Exponents = smallvec![0; self.variables()];
        if !self.is_zero() {
            // SAFETY: there is room for each variable, and degrees fit a signed word.
            unsafe {
                sys::fmpq_mpoly_degrees_si(
                    result.as_mut_ptr().cast(),
                    self.as_ptr(),
                    self.context(),
                )
            };
        }
        result
    }

    /// Whether each variable occurs. The search ends as soon as all have been seen.
    pub fn occurring_variables(&self) -> Vec<bool> {
        let mut occurs = vec![0; self.variables()];
        // SAFETY: there is room for each variable.
        unsafe { sys::fmpq_mpoly_used_vars(occurs.as_mut_ptr(), self.as_ptr(), self.context()) };
        occurs.into_iter().map(|flag| flag != 0).collect()
    }

    /// The highest exponent of one variable; `None` for the zero polynomial.
    pub fn degree(&self, variable: usize) -> Option<u64> {
        let variable = self.checked_variable(variable);
        // SAFETY: the variable exists, and degrees fit a signed word.
        u64::try_from(unsafe { sys::fmpq_mpoly_degree_si(self.as_ptr(), variable, self.context()) })
            .ok()
    }

    /// The coefficient of one power of one variable, as a polynomial in the others.
    pub fn coefficient_of(&self, variable: usize, exponent: u64) -> Polynomial {
        let variable = self.checked_variable(variable);
        let mut result = self.zero_like();
        // SAFETY: one existing variable and one exponent are passed.
        unsafe {
            sys::fmpq_mpoly_get_coeff_vars_ui(
                result.as_mut_ptr(),
                self.as_ptr(),
                &variable,
                &exponent,
                1,
                self.context(),
            );
        }
        result
    }

    /// Each exponent of `variable` that occurs, descending, with its coefficient.
    pub fn coefficients_in(&self, variable: usize) -> Vec<(u64, Polynomial)> {
        let variable = self.checked_variable(variable);
        let context = self.context();
        let mut split = std::mem::MaybeUninit::uninit();
        let split = split.as_mut_ptr();
        // SAFETY: `split` is initialised first and cleared last, and only its terms are indexed.
        unsafe {
            sys::fmpq_mpoly_univar_init(split, context);
            sys::fmpq_mpoly_to_univar(split, self.as_ptr(), variable, context);
            let terms = (0..(*split).length).map(|term| {
                let mut coefficient = self.zero_like();
                sys::fmpq_mpoly_univar_swap_term_coeff(
                    coefficient.as_mut_ptr(),
                    split,
                    term,
                    context,
                );
                (
                    sys::fmpq_mpoly_univar_get_term_exp_si(split, term, context) as u64,
                    coefficient,
                )
            });
            let terms = terms.collect();
            sys::fmpq_mpoly_univar_clear(split, context);
            terms
        }
    }

    /// The polynomial in a ring of `variables` variables, where variable `i` becomes `targets[i]`.
    /// A variable without a target becomes zero. No two have the same target.
    pub fn renamed(&self, variables: usize, targets: &[Option<usize>]) -> Polynomial {
        assert_eq!(targets.len(), self.variables());
        if let Some(result) = self.repacked(variables, targets) {
            return result;
        }
        let mut result = Polynomial::zero(variables);
        let targets: Vec<i64> = targets
            .iter()
            .map(|target| target.map_or(-1, |index| result.checked_variable(index)))
            .collect();
        // SAFETY: each variable has a target that exists or is negative.
        unsafe {
            sys::fmpq_mpoly_compose_fmpq_mpoly_gen(
                result.as_mut_ptr(),
                self.as_ptr(),
                targets.as_ptr(),
                self.context(),
                result.context(),
            );
        }
        result
    }

    /// As [`Polynomial::renamed`] where no term vanishes. FLINT multiplies each term by a matrix.
    fn repacked(&self, variables: usize, targets: &[Option<usize>]) -> Option<Polynomial> {
        const JOB_TERMS: usize = 1 << 15;
        let mut degrees = vec![0; variables];
        let mut moves = Vec::new();
        for (source, &degree) in self
            .degrees()
            .iter()
            .enumerate()
            .filter(|(_, degree)| **degree > 0)
        {
            degrees[targets[source]?] = degree;
            moves.push((source, targets[source]?));
        }
        let layout = &(!moves.is_empty()).then(|| Layout::new(&degrees))?;
        let assembly = Assembly {
            layout,
            content: self.content(),
            jobs: self.len().div_ceil(JOB_TERMS),
            capacity: self.len(),
            sorted: moves.is_sorted_by_key(|&(_, target)| target),
        };
        let write = |job: usize, run: &mut Run| {
            let mut monomial = vec![0; layout.words()];
            for term in job * JOB_TERMS..self.len().min((job + 1) * JOB_TERMS) {
                let exponents = self.exponents(term);
                monomial.fill(0);
                moves.iter().for_each(|&(source, target)| {
                    layout.raise(&mut monomial, target, exponents[source])
                });
                self.primitive_coefficients()[term]
                    .with_limbs(|negative, limbs| run.push_limbs(&monomial, negative, limbs));
            }
            Ok(())
        };
        assembly.run(|| write).ok()
    }
}

/// Collects terms in any order. Like terms are added up.
pub struct Builder {
    /// The terms so far, with their numerators as coefficients.
    terms: Polynomial,
    /// The terms that are fractions. One common denominator at the end avoids rescaling at each.
    denominators: Vec<(usize, Fmpz)>,
}

impl Builder {
    pub fn new(variables: usize) -> Builder {
        Builder {
            terms: Polynomial::zero(variables),
            denominators: Vec::new(),
        }
    }

    pub fn push(&mut self, coefficient: &Fmpq, exponents: &[u64]) {
        assert_eq!(exponents.len(), self.terms.variables());
        assert!(exponents.iter().all(|&exponent| exponent <= MAX_DEGREE));
        if coefficient.denominator().to_small() != Some(1) {
            self.denominators
                .push((self.terms.len(), coefficient.denominator().clone()));
        }
        let (terms, context) = (
            self.terms.raw.zpoly.as_mut_ptr(),
            self.terms.context.0.zctx.as_ptr(),
        );
        // SAFETY: there is one exponent for each variable.
        unsafe {
            sys::fmpz_mpoly_push_term_fmpz_ui(
                terms,
                coefficient.numerator().as_ptr(),
                exponents.as_ptr(),
                context,
            )
        };
    }

    /// Whether there is room for the terms over their common denominator, which may be far longer than any of them.
    pub fn check_size(&self) -> Result<(), Halt> {
        const FEW_FRACTIONS: usize = 256;
        if self.denominators.len() <= FEW_FRACTIONS {
            return Ok(());
        }
        let mut common = Integer::from(1);
        for fractions in self.denominators.chunks(FEW_FRACTIONS) {
            fractions
                .iter()
                .for_each(|(_, denominator)| common.lcm_mut(&denominator.to_integer()));
            guard::poll()?;
            guard::reserve(8 * (common.as_limbs().len() * self.terms.len()) as u64)?;
        }
        Ok(())
    }

    pub fn finish(self) -> Polynomial {
        let Builder {
            mut terms,
            denominators,
        } = self;
        let context = terms.context.0.zctx.as_ptr();
        let (content, integral) = (&mut terms.raw.content[0], &mut terms.raw.zpoly[0]);
        // SAFETY: only pushed terms are indexed, each denominator divides the common one, and the
        // last three calls make any terms canonical.
        unsafe {
            sys::fmpq_one(content);
            let common = &raw mut content.den;
            denominators
                .iter()
                .for_each(|(_, denominator)| sys::fmpz_lcm(common, common, denominator.as_ptr()));
            sys::_fmpz_vec_scalar_mul_fmpz(
                integral.coeffs,
                integral.coeffs,
                integral.length,
                common,
            );
            for (term, denominator) in &denominators {
                sys::fmpz_divexact(
                    integral.coeffs.add(*term),
                    integral.coeffs.add(*term),
                    denominator.as_ptr(),
                );
            }
            sys::fmpz_mpoly_sort_terms(integral, context);
            sys::fmpz_mpoly_combine_like_terms(integral, context);
            sys::fmpq_mpoly_reduce(terms.as_mut_ptr(), terms.context());
        }
        terms
    }
}
