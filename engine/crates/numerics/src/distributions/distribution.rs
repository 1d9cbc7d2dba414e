//! One distribution: its density, cumulative probability, quantiles and moments.

use std::cmp::Ordering;

use ferberite_core::eval::{Attempt, Eval, Failure, Session};
use ferberite_core::expr::{Expr, sym};
use ferberite_core::formula::{Bindings, formula, parsed};
use ferberite_core::numeric::{self, compare, is_numeric, to_f64};
use ferberite_kernel::number::{Precision, Rounding};
use rug::Integer;

use super::families::{FAMILIES, Family};
use crate::lists::value;

/// Up to so many exact terms, a cumulative probability is their sum.
const MOST_TERMS: i64 = 2000;

pub struct Distribution {
    pub family: &'static Family,
    bindings: Bindings,
}

fn order(left: &Expr, right: &Expr) -> Attempt<Ordering> {
    compare(left, right).ok_or(Failure::Unknown)
}

pub fn floor(x: &Expr) -> Attempt {
    Ok(numeric::round(x, Rounding::Floor)?
        .ok_or(Failure::Unknown)?
        .into())
}

impl Distribution {
    /// `None` if this is no distribution. Parameters that are known to be wrong give a message.
    pub fn read(session: &mut Session, expr: &Expr) -> Attempt<Option<Self>> {
        for family in FAMILIES.iter().filter(|_| !expr.has_head(sym::List)) {
            let mut bindings = Bindings::default();
            if !bindings.unify_parts(session, &parsed(family.shape), expr)? {
                continue;
            }
            let is_valid = session
                .quietly(|session| session.evaluate(&bindings.instantiate(family.domain)))?;
            let is_wrong = |parameter: &Expr| {
                parameter.has_head(sym::List)
                    || !parameter.is_finite()
                    || numeric::is_real(parameter) == Some(false)
            };
            if is_valid.is(sym::False)
                || bindings
                    .instantiate(family.parameters)
                    .args()
                    .iter()
                    .any(is_wrong)
            {
                session.message(
                    expr.head_symbol().unwrap_or(sym::General),
                    "param",
                    std::slice::from_ref(expr),
                );
                return Err(Failure::Unknown);
            }
            return Ok(Some(Self { family, bindings }));
        }
        Ok(None)
    }

    pub fn value(&self, session: &mut Session, formula: &'static str) -> Eval<Expr> {
        session.evaluate(&self.bindings.instantiate(formula))
    }

    pub fn at(&self, session: &mut Session, formula: &'static str, x: &Expr) -> Eval<Expr> {
        session.evaluate(&self.bindings.clone().with("x", x).instantiate(formula))
    }

    pub fn density(&self, session: &mut Session, x: &Expr) -> Attempt {
        let is_between = self.family.is_discrete
            && numeric::is_real(x) == Some(true)
            && order(&floor(x)?, x)?.is_ne();
        if is_between || x.has_head(sym::DirectedInfinity) {
            return Ok(Expr::ZERO);
        }
        let within = match self.family.within {
            Some(condition) => self.at(session, condition, x)?,
            None => Expr::TRUE,
        };
        if within.is(sym::False) {
            return Ok(Expr::ZERO);
        }
        let density = self.at(session, self.family.density, x)?;
        Ok(value!(
            session,
            "Piecewise[{{density, within}}, 0]",
            density,
            within
        )?)
    }

    pub fn cumulative(&self, session: &mut Session, x: &Expr) -> Attempt {
        if x.is_infinity() || *x == Expr::negative_infinity() {
            return Ok(i64::from(x.is_infinity()).into());
        }
        let parameters = self.bindings.instantiate(self.family.parameters);
        if self.family.is_discrete
            && numeric::is_real(x) == Some(true)
            && numeric::precision(&parameters) == Precision::Exact
            && let Some(last @ 0..MOST_TERMS) = floor(x)?.as_i64()
            && compare(x, &self.value(session, self.family.support[1])?)
                .is_some_and(Ordering::is_lt)
        {
            let terms = (0..=last).map(|count| self.density(session, &count.into()));
            let sum: Expr = terms.collect::<Attempt<Vec<_>>>()?.into_iter().sum();
            return Ok(match x.as_number() {
                Some(x) if !x.is_exact() => {
                    numeric::approximate(&sum, x.precision()).map_or(sum, Expr::from)
                }
                _ => sum,
            });
        }
        Ok(self.at(session, self.family.cumulative, x)?)
    }

    /// The least point at which the cumulative probability reaches `q`.
    pub fn quantile(&self, session: &mut Session, q: &Expr) -> Attempt {
        if q.has_head(sym::List) {
            return q.try_map_args(|q| self.quantile(session, q));
        }
        let closed = self
            .family
            .quantile
            .map(|formula| self.bindings.clone().with("q", q).instantiate(formula));
        if !is_numeric(q) {
            let closed = closed.ok_or(Failure::Unknown)?;
            return Ok(value!(
                session,
                "ConditionalExpression[closed, 0 <= q <= 1]",
                closed,
                q
            )?);
        }
        match [0, 1].map(|end| compare(q, &end.into())) {
            [Some(Ordering::Equal), _] => return Ok(self.value(session, self.family.support[0])?),
            [_, Some(Ordering::Equal)] => return Ok(self.value(session, self.family.support[1])?),
            [Some(Ordering::Greater), Some(Ordering::Less)] => {}
            _ => return Err(Failure::message("nquan", [q.clone()])),
        }
        if let Some(centre) = self.family.centre.filter(|_| *q == Expr::ratio(1, 2)) {
            return Ok(self.value(session, centre)?);
        }
        match closed {
            Some(closed) => Ok(session.evaluate(&closed)?),
            None if self.family.is_discrete => self.least_count(session, q),
            None => self.machine_quantile(session, q),
        }
    }

    fn least_count(&self, session: &mut Session, q: &Expr) -> Attempt {
        let mut reaches = |count: &Integer| {
            session.tick()?;
            Attempt::<bool>::Ok(
                order(&self.cumulative(session, &count.clone().into())?, q)?.is_ge(),
            )
        };
        let (mut short, mut enough) = (Integer::from(-1), Integer::ZERO);
        while !reaches(&enough)? {
            (short, enough) = (enough.clone(), enough * 2 + 1);
        }
        loop {
            let middle = Integer::from(&short + &enough) >> 1;
            if middle == short {
                return Ok(enough.into());
            }
            match reaches(&middle)? {
                true => enough = middle,
                false => short = middle,
            }
        }
    }

    /// Bisects the doubles in their own order, which takes 64 steps at any scale.
    fn machine_quantile(&self, session: &mut Session, q: &Expr) -> Attempt {
        const FARTHEST: f64 = 1e150;
        let given = Expr::list([q.clone(), self.bindings.instantiate(self.family.parameters)]);
        let target = to_f64(q).filter(|_| numeric::precision(&given) == Precision::Machine);
        let target = target.ok_or(Failure::Unknown)?;
        let point = |rank: i64| f64::from_bits(rank.unsigned_abs()).copysign(rank as f64);
        let widest = FARTHEST.to_bits() as i64;
        let (mut short, mut enough) = (-widest, widest);
        while short + 1 < enough {
            let middle = short.midpoint(enough);
            let probability = self.cumulative(session, &Expr::real(point(middle)))?;
            match to_f64(&probability).ok_or(Failure::Unknown)? {
                probability if probability == target && middle == 0 => return Ok(Expr::real(0.0)),
                probability if probability < target => short = middle,
                _ => enough = middle,
            }
        }
        let is_bracketed = short > -widest && enough < widest;
        is_bracketed
            .then(|| Expr::real(point(enough)))
            .ok_or(Failure::Unknown)
    }

    /// A formula in the parameters that holds where the moments up to `r` exist.
    pub fn given_moments(&self, session: &mut Session, r: usize, formula: &Expr) -> Eval<Expr> {
        let value = self.bindings.fill(formula);
        let Some(condition) = self.family.has_moment else {
            return session.evaluate(&value);
        };
        let exists = self.bindings.clone().with("r", r).instantiate(condition);
        value!(
            session,
            "Piecewise[{{value, exists}}, Indeterminate]",
            value,
            exists
        )
    }

    /// The moment about zero or about the mean. It is found for general parameters, where no `0^0` arises.
    pub fn moment(&self, session: &mut Session, order: usize, is_central: bool) -> Attempt {
        if order == 0 {
            return Ok(Expr::ONE);
        }
        let origin = parsed(self.family.centre.unwrap_or("0"));
        let about = parsed(if is_central { self.family.mean } else { "0" });
        let shift = value!(session, "origin - about", origin, about)?;
        let mut terms = vec![shift.pow(order)];
        for r in (1..=order).filter(|r| self.family.centre.is_none() || r % 2 == 0) {
            if r == order || !shift.is_zero() {
                let own = session.evaluate(&formula!(self.family.moment, r))?;
                let ways = Expr::from(Integer::from(order).binomial(r as u32));
                terms.push(if r == order {
                    own
                } else {
                    ways * own * shift.pow(order - r)
                });
            }
        }
        let mut sum: Expr = terms.into_iter().sum();
        if !shift.is_zero() {
            sum = value!(session, "Factor[sum]", sum)?;
        }
        Ok(self.given_moments(session, order, &sum)?)
    }
}
