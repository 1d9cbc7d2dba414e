//! Substitutions that the integrand suggests: an inner function, a power of the variable, or a radical.

use ferberite_core::arithmetic::Ratio;
use ferberite_core::eval::{Attempt, Failure, optional};
use ferberite_core::expr::Expr;
use ferberite_core::polynomial::expand::expand;
use ferberite_core::rational::together;
use rug::Rational;

use super::Integrator;
use super::shapes::{
    as_radical, common_measure, evidently_varies, log, looks_negative, normal, parts_where, size,
    some_root,
};
use super::sym;

/// Only the outermost parts of a large integrand are tried as the new variable.
const MAX_CANDIDATES: usize = 16;

impl Integrator<'_> {
    /// The first of several attempts that succeeds.
    pub(super) fn first<T>(
        &mut self,
        choices: impl IntoIterator<Item = T>,
        mut attempt: impl FnMut(&mut Self, T) -> Attempt,
    ) -> Attempt {
        for choice in choices {
            if let Some(result) = optional(attempt(self, choice))? {
                return Ok(result);
            }
        }
        Err(Failure::Unknown)
    }

    /// The linear function in which alone the variable occurs, unless that is the variable itself.
    pub(super) fn inner_line(&self, integrand: &Expr) -> Attempt<Option<Expr>> {
        let is_line = |part: &Expr| {
            !part.is_atom()
                && self.varies(part)
                && self.is_polynomial(part)
                && self.linear(part).is_ok_and(|it| it.is_some())
        };
        let line = parts_where(integrand, is_line).into_iter().next();
        Ok(line.filter(|it| {
            !self.is_formal(integrand) && !self.varies(&integrand.substitute(it, &Expr::ZERO))
        }))
    }

    /// For `f[g] g'`.
    pub(super) fn by_inner_function(&mut self, integrand: &Expr) -> Attempt {
        let mut candidates = parts_where(integrand, |part| {
            let is_whole_power = part.as_power().is_some_and(|(_, it)| it.is_integer());
            let has_constant = part.has_head(sym::Times) && !self.split_constant(part).0.is_one();
            !part.is_atom() && self.varies(part) && !is_whole_power && !has_constant
        });
        candidates.extend(candidates.clone().iter().filter_map(antecedent));
        candidates.retain(|it| !self.is_formal(it) && !it.has_head(sym::Function));
        candidates.sort_by_key(|it| std::cmp::Reverse(size(it)));
        candidates.truncate(MAX_CANDIDATES);
        self.first(candidates, |it, inner| {
            let change = it.change(inner.clone());
            let outer = integrand.substitute(&inner, &change.variable);
            let rate = it.derivative(&inner)?.substitute(&inner, &change.variable);
            let mut quotient = it.eval(&(outer / rate))?;
            it.require_that(quotient.is_finite() && !evidently_varies(&quotient, &it.variable))?;
            if it.varies(&quotient) {
                let factors = quotient.operands(sym::Times).iter().cloned();
                let (varying, rest): (Vec<_>, Vec<_>) = factors.partition(|part| it.varies(part));
                quotient =
                    together(&varying.into_iter().product())? * rest.into_iter().product::<Expr>();
            }
            it.require_that(!it.varies(&quotient))?;
            it.through(&change, &quotient)
        })
    }

    /// The power of the variable that divides the expression, leaving a function of the powers in `strides`.
    fn order(&self, expr: &Expr, strides: &mut Vec<Expr>) -> Expr {
        if !self.varies(expr) || *expr == self.variable {
            return i64::from(*expr == self.variable).into();
        }
        let orders = expr.args().iter();
        let orders = orders.map(|part| expr.descend(|| self.order(part, strides)));
        let orders: Vec<_> = orders.collect();
        match (expr.head_symbol(), expr.args()) {
            (Some(sym::Times), _) => return orders.into_iter().sum(),
            (Some(sym::Power), [_, exponent]) if !self.varies(exponent) => {
                return &orders[0] * exponent;
            }
            (Some(sym::Plus), _) => {
                let least = orders.iter().find(|it| it.is_zero()).unwrap_or(&orders[0]);
                strides.extend(orders.iter().map(|it| it - least));
                return least.clone();
            }
            (Some(sym::Log), [_]) => {}
            _ => strides.extend(orders),
        }
        Expr::ZERO
    }

    /// `m` and `n` such that the expression is `x^m` times a function of `x^n`.
    fn power_form(&self, expr: &Expr) -> Attempt<(Expr, Expr)> {
        let mut strides = Vec::new();
        let order = self.order(expr, &mut strides);
        let strides = strides.iter().map(expand).collect::<Result<Vec<_>, _>>()?;
        let first = strides.iter().find(|it| !it.is_zero());
        let first = first.ok_or(Failure::Unknown)?;
        let mut ratios: Vec<Rational> = Vec::new();
        for stride in &strides {
            let ratio = together(&(stride / first))?;
            ratios.push(ratio.as_rational().ok_or(Failure::Unknown)?.into_owned());
        }
        let flips = looks_negative(first) && ratios.iter().any(|it| *it < 0);
        let stride = first * Expr::from(common_measure(&ratios)) * if flips { -1 } else { 1 };
        Ok((order, stride))
    }

    pub(super) fn is_in_powers(&self, expr: &Expr, stride: &Expr) -> Attempt<bool> {
        let form = optional(self.power_form(expr))?;
        Ok(form.is_some_and(|(_, own)| (own / stride).is_integer()))
    }

    /// Takes the highest power of the variable as the new one that brings in no radical.
    pub(super) fn by_whole_power(&mut self, integrand: &Expr) -> Attempt {
        let (order, stride) = self.power_form(integrand)?;
        let ratio = together(&((order + 1) / &stride))?;
        let ratio = ratio.as_rational().ok_or(Failure::Unknown)?;
        let stride = stride / Expr::from(ratio.denom().clone());
        let is_idle =
            stride.is_one() || stride.as_i64() == Some(-1) && self.is_algebraic(integrand);
        // Reduction does better with one root of the variable than a substitution does.
        let is_reducible = !stride.is_integer() && self.single_class(integrand).is_ok();
        self.require_that(
            !is_idle && (!is_reducible || !stride.is_rational() && ratio.is_integer()),
        )?;
        self.by_power(integrand, &stride)
    }

    /// Takes the power of the variable as the new one of which all but a factor is a function.
    pub(super) fn by_any_power(&mut self, integrand: &Expr) -> Attempt {
        let (_, stride) = self.power_form(integrand)?;
        self.require_that(!stride.is_one())?;
        self.by_power(integrand, &stride)
    }

    pub(super) fn by_power(&mut self, integrand: &Expr, stride: &Expr) -> Attempt {
        let x = self.variable.clone();
        let mut change = self.change(x.pow(stride));
        let v = change.variable.clone();
        let stand_in = change.stand_in(&v, x.clone(), stride.clone());
        change.logarithms.push((v.clone(), log(x.clone()) * stride));
        let rule = |part: &Expr| {
            let (base, exponent) = part.base_and_exponent();
            if *base != x || exponent.contains(&x) {
                return None;
            }
            let ratio = expand(&together(&(exponent / stride)).ok()?).ok()?;
            Some(if ratio.is_integer() { &v } else { &stand_in }.pow(ratio))
        };
        let image = self.image(&mut change, &(integrand * &x), &rule)?;
        Ok(self.through(&change, &(image / &v))? / stride)
    }

    pub(super) fn is_algebraic(&self, expr: &Expr) -> bool {
        !expr.any(&mut |part| {
            let grows = part.as_power().is_some_and(|(_, it)| self.varies(it));
            grows || !part.is_atom() && !part.is_arithmetic() && self.varies(part)
        })
    }

    /// Takes a linear function, or a quotient of two, that stands inside another function as the new variable.
    pub(super) fn by_inner_fraction(&mut self, integrand: &Expr) -> Attempt {
        let is_outer =
            |part: &Expr| as_radical(part).is_some() || !part.is_atom() && !part.is_arithmetic();
        let mut candidates = Vec::new();
        for outer in parts_where(integrand, |part| is_outer(part) && self.varies(part)) {
            for argument in outer.args().iter().filter(|it| self.varies(it)) {
                let inner = parts_where(argument, |part| part.as_power().is_some());
                let bases = inner.iter().map(|it| it.base_and_exponent().0);
                let is_line = |it: &Expr| self.linear(it).is_ok_and(|it| it.is_some());
                let is_wave = Ratio::of(&outer).is_some() || !self.varies(&outer.args()[0]);
                candidates.extend(bases.filter(|it| is_line(it)).cloned());
                if is_wave && !is_line(argument) {
                    candidates.push(argument.clone());
                }
            }
        }
        candidates.retain(|it| !it.is_atom() && self.varies(it) && !self.is_formal(it));
        candidates.retain(|it| self.split_constant(it).1 != self.variable);
        candidates.truncate(1);
        self.first(candidates, |it, inner| it.by_inverting(integrand, &inner))
    }

    /// Makes one radical rational: a root of a linear function or a quotient of two, or a square root of a quadratic.
    pub(super) fn by_radical(&mut self, integrand: &Expr) -> Attempt {
        let radicals = parts_where(integrand, |part| {
            as_radical(part).is_some_and(|(base, exponent)| {
                exponent.is_rational() && self.varies(base) && self.is_rational(base)
            })
        });
        let mut radicands: Vec<_> = radicals.iter().map(|it| it.base_and_exponent().0).collect();
        radicands.sort_by_key(|it| size(it));
        radicands.dedup();
        self.first(radicands.into_iter().take(2), |it, radicand| {
            let own = radicals.iter().filter_map(as_radical);
            let own = own.filter(|(base, _)| *base == radicand);
            let exponents = own.filter_map(|(_, it)| Some(it.as_rational()?.into_owned()));
            let order = common_measure(&exponents.collect::<Vec<_>>())
                .denom()
                .clone();
            let order = Expr::from(order);
            let mut change = it.change(radicand.pow(order.recip()));
            let t = change.variable.clone();
            let (old, root) = match optional(it.inverse(radicand, &t.pow(&order)))? {
                Some(old) => (old, t),
                None => {
                    it.require_that(order.as_i64() == Some(2))?;
                    let [new, old, root] = it.euler(radicand, &t)?;
                    change.value = new;
                    (old, root)
                }
            };
            it.by_parametrising(change, integrand, &old, &|part| {
                let (_, exponent) = as_radical(part).filter(|(base, _)| *base == radicand)?;
                Some(exponent * &order)
                    .filter(Expr::is_integer)
                    .map(|it| root.pow(it))
            })
        })
    }

    /// Euler's substitution: `t` in terms of the variable, and the variable and the square root in terms of `t`.
    fn euler(&self, quadratic: &Expr, t: &Expr) -> Attempt<[Expr; 3]> {
        let coefficients = self.coefficients(&together(quadratic)?)?;
        let Some([a, b, c]) = coefficients.as_deref() else {
            return Err(Failure::Unknown);
        };
        let (x, y) = (&self.variable, quadratic.sqrt());
        if self.seems_negative(c) && !a.is_zero() {
            let root = some_root(a, 2)?;
            let old = (b - &root * t * 2) / (t * t - c);
            return Ok([(y - &root) / x, old.clone(), normal(&(t * old + root))?]);
        }
        let root = some_root(c, 2)?;
        let old = (t * t - a) / (b + &root * t * 2);
        Ok([y + &root * x, old.clone(), normal(&(t - root * old))?])
    }
}

/// A function whose derivative is a multiple of this one.
fn antecedent(call: &Expr) -> Option<Expr> {
    if let ([derived], [_]) = (call.head().args(), call.args())
        && let Some([order]) = call.head().head().as_call(sym::Derivative)
    {
        let head = match order.as_usize()?.checked_sub(1)? {
            0 => derived.clone(),
            lower => Expr::call(
                Expr::call(sym::Derivative, [lower.into()]),
                [derived.clone()],
            ),
        };
        return Some(Expr::call(head, call.args().iter().cloned()));
    }
    let with_order = |order: Expr, z: &Expr| call.with_args([order, z.clone()]);
    Some(match (call.head_symbol()?, call.args()) {
        (sym::PolyGamma, [order, z]) if order.is_zero() => Expr::call(sym::LogGamma, [z.clone()]),
        (sym::PolyGamma, [order, z]) => with_order(order - 1, z),
        (sym::ExpIntegralE, [order, z]) => with_order(order + 1, z),
        (sym::BesselJ | sym::BesselY | sym::BesselI | sym::BesselK, [order, z])
            if order.is_one() =>
        {
            with_order(Expr::ZERO, z)
        }
        (sym::AiryAiPrime, [z]) => Expr::call(sym::AiryAi, [z.clone()]),
        (sym::AiryBiPrime, [z]) => Expr::call(sym::AiryBi, [z.clone()]),
        _ => return None,
    })
}
