//! Polynomials times `u^r Log[u]^k`, for a linear `u` and any exponent `r`.

use std::collections::BTreeMap;

use ferberite_core::arithmetic::{plus, times};
use ferberite_core::eval::{Attempt, Failure};
use ferberite_core::expr::Expr;
use ferberite_core::numeric::{is_numeric, is_real};
use ferberite_core::polynomial::coefficients::powers;
use ferberite_core::polynomial::expand::expand;
use ferberite_core::rational::together;
use ferberite_kernel::guard;

use super::Integrator;
use super::path::{End, Path};
use super::sym;

/// `polynomial base^exponent Log[base]^logarithms`.
pub struct PowerTerm {
    polynomial: Expr,
    base: Expr,
    slope: Expr,
    exponent: Expr,
    logarithms: u64,
}

/// The coefficient of each `base^exponent Log[base]^logarithms` of an antiderivative.
type Primitive = BTreeMap<(Expr, u64), Vec<Expr>>;

impl Integrator<'_> {
    pub(super) fn power_term(&self, term: &Expr) -> Attempt<Option<PowerTerm>> {
        let factors = term.operands(sym::Times);
        let (mut polynomial, mut bases) = (Vec::new(), Vec::new());
        let (mut exponents, mut logarithms) = (Vec::new(), 0);
        for factor in factors {
            let (base, exponent) = factor.base_and_exponent();
            if self.is_polynomial(factor) && (factors.len() > 1 || !self.varies(factor)) {
                polynomial.push(factor.clone());
            } else if let (Some([argument]), Some(count)) =
                (base.as_call(sym::Log), exponent.as_usize())
            {
                bases.push(argument);
                logarithms += count as u64;
            } else if self.varies(exponent) {
                return Ok(None);
            } else {
                bases.push(base);
                exponents.push(exponent.clone());
            }
        }
        bases.dedup();
        let [base] = bases[..] else { return Ok(None) };
        let term = |slope| PowerTerm {
            polynomial: times(polynomial),
            base: base.clone(),
            slope,
            exponent: plus(exponents),
            logarithms,
        };
        Ok(self.slope(base)?.map(term))
    }

    pub(super) fn integrate_powers(&mut self, terms: &[PowerTerm], path: Option<&Path>) -> Attempt {
        let mut primitives: BTreeMap<(&Expr, &Expr), Primitive> = BTreeMap::new();
        for term in terms {
            self.accumulate(
                term,
                primitives.entry((&term.base, &term.slope)).or_default(),
            )?;
        }
        let is_alone = primitives.len() == 1;
        let mut parts = Vec::new();
        for ((base, slope), primitive) in primitives {
            let mut members = Vec::new();
            for ((exponent, logarithms), coefficients) in primitive {
                members.push((together(&plus(coefficients))?, exponent, logarithms));
            }
            members.retain(|(coefficient, _, _)| !coefficient.is_zero());
            parts.push(match path {
                None => sum_at(&members, base),
                // The divergences of two bases may cancel each other.
                Some(path) => match self.growth(&members, base, slope, path) {
                    Err(Failure::Divergent) if !is_alone => return Err(Failure::Unknown),
                    growth => path.oriented(growth?),
                },
            });
        }
        Ok(plus(parts))
    }

    /// Writes the polynomial in powers of the base, and integrates each by parts.
    fn accumulate(&mut self, term: &PowerTerm, primitive: &mut Primitive) -> Attempt<()> {
        let offset = self.put(&term.base, &Expr::ZERO)?;
        let inverse = (self.variable.clone() - offset) / term.slope.clone();
        let rebased = expand(&self.put(&term.polynomial, &inverse)?)?;
        for (degree, coefficient) in powers(&rebased, &self.variable)? {
            let exponent = plus([degree, term.exponent.clone(), Expr::ONE]);
            let mut coefficient = coefficient / term.slope.clone();
            if self.is_zero(&exponent)? {
                let raised = term.logarithms + 1;
                primitive
                    .entry((Expr::ZERO, raised))
                    .or_default()
                    .push(coefficient / Expr::from(raised));
                continue;
            }
            for logarithms in (0..=term.logarithms).rev() {
                guard::poll()?;
                coefficient = coefficient / exponent.clone();
                primitive
                    .entry((exponent.clone(), logarithms))
                    .or_default()
                    .push(coefficient.clone());
                coefficient = times([coefficient, Expr::int(-1), logarithms.into()]);
            }
        }
        Ok(())
    }

    fn growth(&mut self, members: &[Member], base: &Expr, slope: &Expr, path: &Path) -> Attempt {
        let start = self.put(base, &path.start)?;
        let (end, is_infinite) = match &path.end {
            End::Point(point) => (self.put(base, point)?, false),
            End::Infinity(direction) => (slope.clone() * direction.clone(), true),
        };
        let [starts_at_zero, ends_at_zero] = [self.is_zero(&start)?, self.is_zero(&end)?];
        let mut meets_zero = starts_at_zero || ends_at_zero;
        // Along a ray from zero, the base keeps to one side of the branch cut.
        let ratio = if meets_zero {
            Expr::ONE
        } else {
            end.clone() / start.clone()
        };
        if !self.require_positive(ratio.clone())? {
            if !is_numeric(&ratio) || is_real(&ratio) != Some(true) {
                return Err(Failure::Unknown);
            }
            meets_zero = true;
        }
        for (_, exponent, _) in members {
            if meets_zero && !self.require_positive_real_part(exponent.clone())?
                || is_infinite
                    && !self.require_positive_real_part(Expr::int(-1) * exponent.clone())?
            {
                return Err(Failure::Divergent);
            }
        }
        let value = |point: &Expr, vanishes: bool| {
            if vanishes {
                Expr::ZERO
            } else {
                sum_at(members, point)
            }
        };
        Ok(value(&end, ends_at_zero || is_infinite) - value(&start, starts_at_zero))
    }
}

/// A coefficient, an exponent and a number of logarithms.
type Member = (Expr, Expr, u64);

fn sum_at(members: &[Member], base: &Expr) -> Expr {
    plus(members.iter().map(|(coefficient, exponent, logarithms)| {
        let logarithm =
            (*logarithms > 0).then(|| Expr::call(sym::Log, [base.clone()]).pow(*logarithms));
        times(
            [coefficient.clone(), base.pow(exponent.clone())]
                .into_iter()
                .chain(logarithm),
        )
    }))
}
