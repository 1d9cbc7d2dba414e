//! Short forms of an antiderivative: like terms collected, and polynomials absorbed into their radicals.

use ferberite_core::arithmetic::{Ratio, plus, times};
use ferberite_core::eval::Attempt;
use ferberite_core::expr::Expr;
use ferberite_core::functions::MathFunction;
use indexmap::IndexMap;

use super::Integrator;
use super::shapes::{as_radical, normal, rational_term, shortened, size, smallest};
use super::sym;

/// Larger sums stay in their terms.
const MAX_JOINED_SIZE: usize = 2500;

impl Integrator<'_> {
    /// Whether it is rational in the variable, in exponentials and in circular or hyperbolic functions.
    pub(super) fn is_plain(&self, expr: &Expr) -> bool {
        if expr.is_atom() || !self.varies(expr) || Ratio::of(expr).is_some() {
            return true;
        }
        match as_radical(expr) {
            Some((base, _)) => !self.varies(base),
            None => {
                expr.is_arithmetic()
                    && expr.descend(|| expr.args().iter().all(|part| self.is_plain(part)))
            }
        }
    }

    /// The product of the plain factors, and that of the others.
    pub(super) fn split_plain(&self, term: &Expr) -> (Expr, Expr) {
        let factors = term.operands(sym::Times).iter().cloned();
        let (plain, others): (Vec<_>, Vec<_>) = factors.partition(|it| self.is_plain(it));
        (times(plain), times(others))
    }

    /// The terms after multiplying out, but for sums that are plain or that the integrand has.
    pub(super) fn terms(&self, expr: &Expr) -> Vec<Expr> {
        let Some(factors) = expr.as_call(sym::Times) else {
            return match expr.as_call(sym::Plus) {
                Some(terms) => {
                    expr.descend(|| terms.iter().flat_map(|it| self.terms(it)).collect())
                }
                None => vec![expr.clone()],
            };
        };
        let is_alone = factors.iter().filter(|it| self.varies(it)).count() == 1;
        let opens = |factor: &Expr| {
            factor.has_head(sym::Plus)
                && self.varies(factor)
                && (is_alone || !self.is_plain(factor))
                && !self.integrand.contains(factor)
        };
        let Some(place) = factors.iter().position(opens) else {
            return vec![expr.clone()];
        };
        let rest = times(
            factors[..place]
                .iter()
                .chain(&factors[place + 1..])
                .cloned(),
        );
        let products = factors[place].args().iter().map(|term| term * &rest);
        expr.descend(|| products.flat_map(|it| self.terms(&it)).collect())
    }

    /// An equal sum with one term for each product of radicals and transcendental functions.
    pub(super) fn tidy(&mut self, expr: &Expr) -> Attempt {
        let mut groups: IndexMap<Expr, IndexMap<Expr, Vec<Expr>>> = IndexMap::new();
        let mut kernels: IndexMap<Expr, Expr> = IndexMap::new();
        for term in self.terms(expr) {
            let (plain, kernel) = self.split_plain(&term);
            if !kernels.contains_key(&kernel) {
                let reduced = self.reduced_kernel(&kernel)?;
                kernels.insert(kernel.clone(), reduced);
            }
            let (whole, kernel) = self.split_whole_powers(&kernels[&kernel]);
            let (constant, varying) = self.split_constant(&(plain * whole));
            let group = groups.entry(kernel).or_default();
            group.entry(varying).or_default().push(constant);
        }
        let mut sum = Vec::new();
        for (kernel, group) in groups {
            let mut terms = Vec::new();
            for (varying, constants) in group {
                terms.push(shortened(&plus(constants))? * varying);
            }
            terms.retain(|term| !term.is_zero());
            let apart = terms.iter().map(|term| self.compact(&(term * &kernel)));
            let apart = apart.sum::<Attempt>()?;
            let is_single = terms.len() < 2;
            let all = plus(terms);
            let mut joined = vec![&all * &kernel];
            if !is_single && size(&all) <= MAX_JOINED_SIZE {
                joined.push(self.absorbed(normal(&all)?, &kernel)?);
            }
            // A sum of simple terms reads better than one fraction of nearly the same size.
            let joined = smallest(joined);
            let is_clearly_shorter = 5 * size(&joined) < 4 * size(&apart);
            sum.push(if is_clearly_shorter { joined } else { apart });
        }
        Ok(plus(sum))
    }

    /// The product of functions, with shorter arguments.
    fn reduced_kernel(&mut self, kernel: &Expr) -> Attempt {
        let mut factors = Vec::new();
        for factor in kernel.operands(sym::Times) {
            let is_new = MathFunction::of(factor).is_some() && !self.integrand.contains(factor);
            factors.push(match factor.as_call(sym::ExpIntegralEi) {
                _ if !is_new => factor.clone(),
                Some([logarithm]) if logarithm.has_head(sym::Log) => {
                    Expr::call(sym::LogIntegral, logarithm.args().to_vec())
                }
                _ => factor.try_map_args(|argument| self.compact(argument))?,
            });
        }
        self.eval(&times(factors))
    }

    /// The plain factors, with the whole powers of radicands among them, and the rest.
    fn split_whole_powers(&self, product: &Expr) -> (Expr, Expr) {
        let (plain, kernel) = self.split_plain(product);
        let (mut whole, mut rest) = (vec![plain], Vec::new());
        for factor in kernel.operands(sym::Times) {
            match as_radical(factor).filter(|(base, _)| self.is_plain(base)) {
                Some((base, exponent)) => {
                    let count = Expr::from(rational_term(exponent).floor());
                    rest.push(base.pow(exponent - &count));
                    whole.push(base.pow(count));
                }
                None => rest.push(factor.clone()),
            }
        }
        (times(whole), times(rest))
    }

    /// An equal product that is no longer.
    pub(super) fn compact(&self, product: &Expr) -> Attempt {
        if product.is_atom() {
            return Ok(product.clone());
        }
        let (plain, kernel) = self.split_whole_powers(product);
        let absorbed = self.absorbed(normal(&plain)?, &kernel)?;
        Ok(smallest([product.clone(), absorbed]))
    }

    /// The product, with powers of each radicand moved from the factored `plain` to its radical.
    fn absorbed(&self, mut plain: Expr, kernel: &Expr) -> Attempt {
        let mut factors = Vec::new();
        for factor in kernel.operands(sym::Times) {
            factors.push(
                match as_radical(factor).filter(|(base, _)| self.is_plain(base)) {
                    Some((base, exponent)) => {
                        let count;
                        (plain, count) = self.without_powers(plain, base)?;
                        base.pow(exponent + count)
                    }
                    None => factor.clone(),
                },
            );
        }
        Ok(plain * times(factors))
    }

    /// Divides a factored product by the power of `divisor` that leaves it simplest, and gives that power.
    pub(super) fn without_powers(&self, mut product: Expr, divisor: &Expr) -> Attempt<(Expr, i64)> {
        let weight = |factor: &Expr| {
            let (base, exponent) = factor.base_and_exponent();
            let count = exponent.as_i64().map_or(1, i64::unsigned_abs);
            (size(base) as u64 * if self.varies(base) { 8 } else { 1 }).saturating_mul(count)
        };
        let cost = |it: &Expr| {
            it.operands(sym::Times)
                .iter()
                .map(weight)
                .fold(0, u64::saturating_add)
        };
        let (factored, mut count) = (normal(divisor)?, 0);
        for step in [1, -1] {
            while let quotient = &product * factored.pow(-step)
                && cost(&quotient) < cost(&product)
            {
                ferberite_kernel::guard::poll()?;
                (product, count) = (quotient, count + step);
            }
        }
        Ok((product, count))
    }
}
