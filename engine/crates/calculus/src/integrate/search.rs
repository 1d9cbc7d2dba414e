//! The search for an antiderivative: the methods in their order, within a bounded effort.

use ferberite_core::arithmetic::plus;
use ferberite_core::eval::{Attempt, Failure, Unwind, optional};
use ferberite_core::expr::{Expr, deep};
use ferberite_core::polynomial::expand::expand;
use ferberite_core::rational::together;
use ferberite_kernel::guard::{self, Guard, Halt};

use super::Integrator;
use super::shapes::{size, smallest};
use super::sym;

const MAX_DEPTH: usize = 24;
const MAX_SUBPROBLEMS: usize = 600;
/// The bounds above stop a search that branches. This one stops a search whose expressions swell.
const MAX_SECONDS: f64 = 2.0;
/// An answer of a complete algorithm that is no larger is not worth a search for a shorter one.
const SHORT: usize = 40;

impl Integrator<'_> {
    /// An antiderivative that is proved by its derivative.
    pub(super) fn antiderivative(&mut self, integrand: &Expr) -> Attempt {
        let (constant, integrand) = self.split_constant(integrand);
        self.require_that(self.hopeless.as_ref() != Some(&integrand))?;
        self.integrand = integrand.clone();
        self.known.clear();
        let direct = optional(self.structured(&integrand, None))?;
        if let Some(direct) = direct.map(|it| self.eval(&it)).transpose()? {
            let shorter = optional(self.bounded(|it| it.shorter(&integrand, &direct)))?;
            let best = shorter.unwrap_or(direct);
            if self.is_antiderivative(&best, &integrand)? {
                return Ok(scaled(constant, best));
            }
        }
        let integral = self.bounded(|it| it.search(&integrand, true));
        self.hopeless = integral.is_err().then_some(integrand);
        Ok(scaled(constant, integral?))
    }

    /// Gives up on work that passes the bounds of a search.
    pub(super) fn bounded<T>(&mut self, work: impl FnOnce(&mut Self) -> Attempt<T>) -> Attempt<T> {
        let mut guard = Guard::current();
        let own = guard::deadline_after(MAX_SECONDS)
            .filter(|&own| guard.deadline.is_none_or(|outer| own < outer));
        guard.deadline = own.or(guard.deadline);
        match guard.scope(|| work(self)) {
            Err(Failure::Unwind(Unwind::Halt(Halt::Time))) if own.is_some() => {
                Err(Failure::Unknown)
            }
            Err(Failure::Unwind(Unwind::Halt(Halt::Overflow))) => Err(Failure::Unknown),
            outcome => outcome,
        }
    }

    /// An antiderivative that is not yet proved.
    pub(super) fn primitive(&mut self, integrand: &Expr) -> Attempt {
        let (constant, integrand) = self.split_constant(integrand);
        if integrand.is_one() {
            return Ok(constant * &self.variable);
        }
        // A problem that is met again while it is being solved counts as failed.
        let key = (self.variable.clone(), integrand.clone());
        if let Some(known) = self.known.get(&key) {
            return Ok(constant * known.as_ref().ok_or(Failure::Unknown)?);
        }
        self.require_that(self.depth < MAX_DEPTH && self.known.len() < MAX_SUBPROBLEMS)?;
        self.require_that(integrand.is_finite())?;
        self.known.insert(key.clone(), None);
        self.depth += 1;
        let integral = deep(|| self.solved(&integrand));
        self.depth -= 1;
        let integral = integral?;
        self.known.insert(key, Some(integral.clone()));
        Ok(constant * integral)
    }

    fn solved(&mut self, integrand: &Expr) -> Attempt {
        let Some(direct) = optional(self.structured(integrand, None))? else {
            return self.search(integrand, false);
        };
        let direct = self.eval(&direct)?;
        let direct = self.paired_logarithms(&direct)?;
        self.shorter(integrand, &direct)
    }

    /// The shortest of a known antiderivative and those that substitutions give.
    fn shorter(&mut self, integrand: &Expr, known: &Expr) -> Attempt {
        let has_roots = |it: &Expr| it.contains_symbol(sym::RootSum);
        let is_expanded = expand(integrand)? == *integrand && self.is_polynomial(integrand);
        if size(known) <= SHORT && !has_roots(known) || is_expanded {
            return Ok(known.clone());
        }
        let methods: [fn(&mut Self, &Expr) -> Attempt; 4] = [
            Self::by_inner_function,
            Self::by_whole_power,
            Self::by_highest_factor,
            Self::by_trigonometric,
        ];
        let mut forms = vec![known.clone()];
        if let Some(other) = optional(self.first(methods, |it, method| method(it, integrand)))? {
            forms.push(self.finished(&other)?);
        }
        forms.push(self.finished(known)?);
        if !forms.iter().all(has_roots) {
            forms.retain(|it| !has_roots(it));
        }
        Ok(smallest(forms))
    }

    /// Takes the linear factor with the highest power as the variable.
    fn by_highest_factor(&mut self, integrand: &Expr) -> Attempt {
        self.require_that(self.is_rational(integrand))?;
        let factors = integrand.operands(sym::Times).iter();
        let powers = factors.map(Expr::base_and_exponent);
        let powers: Vec<_> = powers
            .filter_map(|(base, it)| Some((base, it.as_i64()?)))
            .collect();
        let mut below = powers.iter().filter(|(_, count)| *count < 0);
        let (base, _) = match (below.next(), below.next()) {
            (None, _) => powers.iter().max_by_key(|(_, count)| *count),
            (only, None) => only,
            _ => None,
        }
        .ok_or(Failure::Unknown)?;
        self.require_that(base.has_head(sym::Plus) && self.slope(base)?.is_some())?;
        self.by_inverting(integrand, base)
    }

    /// Tidied, and without a constant term.
    fn finished(&mut self, integral: &Expr) -> Attempt {
        let mut forms = vec![self.tidy(integral)?];
        let is_low = |it: &Expr| it.as_i64().is_none_or(|it| it < 4);
        if size(&forms[0]) <= 2 * SHORT
            && !forms[0].any(&mut |part| !is_low(part.base_and_exponent().1))
        {
            forms.push(self.tidy(&expand(&forms[0])?)?);
        }
        let varying = |sum: &Expr| {
            plus(
                sum.operands(sym::Plus)
                    .iter()
                    .filter(|it| self.varies(it))
                    .cloned(),
            )
        };
        let shortest = smallest(forms.iter().map(varying));
        self.eval(&shortest)
    }

    fn search(&mut self, integrand: &Expr, is_whole: bool) -> Attempt {
        let methods: &[fn(&mut Self, &Expr) -> Attempt] = match self.inner_line(integrand)? {
            Some(_) => &[Self::by_inner_line],
            None => &[
                Self::by_terms,
                Self::by_hidden_line,
                Self::by_inner_function,
                Self::by_algebraic_exponentials,
                Self::by_whole_power,
                Self::by_reduction,
                Self::by_trigonometric,
                Self::by_exponential,
                Self::by_polylogarithm,
                Self::by_parts,
                Self::by_polynomial_parts,
                Self::by_inverse_function,
                Self::by_any_power,
                Self::by_radical,
                Self::by_inner_fraction,
                Self::by_exact_root,
                Self::by_cancelling_waves,
                Self::by_expanding,
                Self::by_parallel_risch,
            ],
        };
        self.first(methods, |it, method| {
            guard::poll()?;
            let integral = method(it, integrand)?;
            if !is_whole {
                return Ok(integral);
            }
            let integral = it.eval(&integral)?;
            let integral = it.finished(&integral)?;
            let is_proved = it.is_antiderivative(&integral, integrand)?;
            it.require_that(is_proved)?;
            Ok(integral)
        })
    }

    fn by_inner_line(&mut self, integrand: &Expr) -> Attempt {
        let line = self.inner_line(integrand)?.ok_or(Failure::Unknown)?;
        self.by_inverting(integrand, &line)
    }

    /// Term by term. Those that fail alone are tried together.
    fn by_terms(&mut self, integrand: &Expr) -> Attempt {
        let terms = integrand.as_call(sym::Plus).ok_or(Failure::Unknown)?;
        // Terms with one weight may have a simpler sum than any of them.
        let is_one_class = self
            .single_class(integrand)
            .is_ok_and(|(it, _)| it.powers.values().any(|it| !it.is_number()));
        self.require_that(!is_one_class || !self.is_algebraic(integrand))?;
        let (mut integrals, mut left) = (Vec::new(), Vec::new());
        for term in terms {
            match optional(self.primitive(term))? {
                Some(integral) => integrals.push(integral),
                None => left.push(term.clone()),
            }
        }
        self.require_that(left.len() < terms.len())?;
        Ok(plus(integrals) + self.primitive(&plus(left))?)
    }

    /// Multiplies out, or for a sum, joins the terms.
    fn by_expanding(&mut self, integrand: &Expr) -> Attempt {
        let other = match integrand.has_head(sym::Plus) {
            true => together(integrand)?,
            false => expand(integrand)?,
        };
        self.require_that(other != *integrand)?;
        self.primitive(&other)
    }
}

/// The product, multiplied out where that cancels a part of the constant.
fn scaled(constant: Expr, integral: Expr) -> Expr {
    let terms = integral.operands(sym::Plus).iter();
    let spread = terms.map(|term| term * &constant).sum();
    smallest([constant * integral, spread])
}
