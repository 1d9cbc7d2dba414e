//! A form in which equal values are mostly equal as rational functions of their generators.
//!
//! Every step is an identity wherever the assumptions hold. Circular and hyperbolic functions become
//! exponentials, roots and logarithms are split as far as their branches allow, the gamma function's
//! arguments are shifted together, and calls with equal arguments are written alike.

use std::cmp::Ordering;

use ferberite_kernel::guard::{self, Halt};
use ferberite_kernel::number_theory::factor::factor as prime_factors;
use rug::{Integer, Rational};
use rustc_hash::FxHashMap;

use super::{Verdict, is_evidently_nonzero, rational, sign};
use crate::arithmetic::{Ratio, plus, split_coefficient, times};
use crate::assumptions::Assumptions;
use crate::complex_parts::split_under;
use crate::expr::{Expr, Symbol, deep, sym};
use crate::formula::formula;
use crate::numeric::function_record::MathFunction;
use crate::numeric::{is_constant_zero, is_numeric};
use crate::polynomial::expand::{expand, numerator_and_denominator};
use crate::rational::{factor, together};

/// Multiplying out makes new powers, which a further round brings to normal form.
const ROUNDS: usize = 4;
const MAX_SHIFT: i64 = 200;
/// A larger number is not factored.
const MAX_FACTORED_BITS: u32 = 80;

type Normal = Result<Expr, Halt>;

/// `Yes` if the normal form is zero. `No` if it is a constant that shows its size, which cancellation hid.
pub(super) fn vanishes(expr: &Expr, assumptions: &Assumptions) -> Result<Verdict, Halt> {
    let mut form = expr.clone();
    for round in 0..ROUNDS {
        // Exponentials hide what is real, so the first round keeps the functions as they are.
        let normal = Normalizer::new(assumptions, round > 0).normal(&form)?;
        if !normal.is_finite() || round > 1 && normal == form {
            break;
        }
        if normal.is_zero()
            || normal != form && (rational::is_proved_zero(&normal)? || is_constant_zero(&normal)?)
        {
            return Ok(Verdict::Yes);
        }
        form = match round {
            0 => normal,
            _ => expand(&numerator_and_denominator(&together(&normal)?).0)?,
        };
        if is_numeric(expr) && is_evidently_nonzero(&form)? {
            return Ok(Verdict::No);
        }
    }
    Ok(Verdict::Undecided)
}

struct Normalizer<'a> {
    assumptions: &'a Assumptions,
    uses_exponentials: bool,
    known: FxHashMap<Expr, Expr>,
    calls: Vec<Expr>,
}

fn of(head: Symbol, argument: Expr) -> Expr {
    Expr::call(head, [argument])
}

impl<'a> Normalizer<'a> {
    fn new(assumptions: &'a Assumptions, uses_exponentials: bool) -> Self {
        Self {
            assumptions,
            uses_exponentials,
            known: FxHashMap::default(),
            calls: Vec::new(),
        }
    }

    fn normal(&mut self, expr: &Expr) -> Normal {
        if expr.is_atom() {
            return Ok(match expr.as_symbol() {
                Some(sym::GoldenRatio) => (Expr::int(5).sqrt() + 1) / 2,
                Some(sym::Degree) => Expr::from(sym::Pi) / 180,
                Some(sym::I) => Expr::imaginary_unit(),
                Some(_) if self.assumptions.sign(expr) == Some(Ordering::Equal) => Expr::ZERO,
                _ => expr.clone(),
            });
        }
        if let Some(known) = self.known.get(expr) {
            return Ok(known.clone());
        }
        guard::poll()?;
        // Other builtins may bind variables, of which the assumptions do not speak.
        let is_open = expr
            .root_symbol()
            .is_some_and(|head| !head.is_system() || head == sym::Derivative)
            || is_numeric(&expr.map_args(|_| Expr::ONE)) && !expr.has_head(sym::Root)
            || matches!(
                expr.head_symbol(),
                Some(sym::Exp | sym::Round | sym::Mod | sym::KroneckerDelta | sym::List)
            );
        let normal = match is_open {
            true => {
                let call = expr.try_map_args(|part| self.normal(part))?;
                deep(|| self.call(&call))?
            }
            false => expr.clone(),
        };
        self.known.insert(expr.clone(), normal.clone());
        Ok(normal)
    }

    /// For a call whose arguments are in normal form.
    fn call(&mut self, call: &Expr) -> Normal {
        Ok(match (call.head_symbol(), call.args()) {
            (Some(sym::Plus), _) => plus(call.parts()),
            (Some(sym::Times), _) => times(call.parts()),
            (Some(sym::Power), [base, exponent]) => self.power(base, exponent)?,
            (Some(sym::Sqrt), [z]) => self.power(z, &Expr::ratio(1, 2))?,
            (Some(sym::Exp), [z]) => self.exponential(z)?,
            (Some(sym::Log), [z]) => self.logarithm(z)?,
            (Some(sym::Gamma), [z]) => self.gamma(z)?,
            (Some(sym::PolyGamma), [order, z]) if order.as_usize().is_some_and(|it| it < 20) => {
                self.polygamma(order, z)?
            }
            _ => match self.by_assumptions(call)?.or_else(|| self.equivalent(call)) {
                Some(equal) => self.normal(&equal)?,
                None => self.alike(call)?,
            },
        })
    }

    /// The first call met whose arguments equal these.
    fn alike(&mut self, call: &Expr) -> Normal {
        'candidates: for known in &self.calls {
            if known.head() != call.head() || known.length() != call.length() {
                continue;
            }
            for (old, new) in known.args().iter().zip(call.args()) {
                let gap = old - new;
                if old != new
                    && (old.has_head(sym::List)
                        || is_evidently_nonzero(&gap)?
                        || !is_constant_zero(&gap)? && !rational::is_proved_zero(&gap)?)
                {
                    continue 'candidates;
                }
            }
            return Ok(known.clone());
        }
        self.calls.push(call.clone());
        Ok(call.clone())
    }

    fn by_assumptions(&self, call: &Expr) -> Result<Option<Expr>, Halt> {
        let assumptions = self.assumptions;
        let is_at_least_zero = |x: &Expr| assumptions.is_non_negative(x);
        let signum = |x: &Expr| Ok::<_, Halt>(sign(x, assumptions)?.map(|sign| sign as i64));
        let Some(head) = call.head_symbol() else {
            return Ok(None);
        };
        Ok(match (head, call.args()) {
            (sym::Abs, [x]) if is_at_least_zero(x) => Some(x.clone()),
            (sym::Abs, [x]) if is_at_least_zero(&-x) => Some(-x),
            (sym::Abs, [x]) if x.has_head(sym::Times) => {
                Some(times(x.parts().map(|part| of(sym::Abs, part))))
            }
            (sym::Abs, [x]) => signum(x)?.map(|sign| x * sign),
            (sym::Sign, [x]) => signum(x)?.map(Expr::int),
            (sym::Arg, [x]) => signum(x)?.map(|sign| Expr::from(sym::Pi) * i64::from(sign < 0)),
            (sym::UnitStep, [x]) if is_at_least_zero(x) => Some(Expr::ONE),
            (sym::UnitStep, [x]) => signum(x)?.map(|sign| i64::from(sign >= 0).into()),
            (sym::KroneckerDelta, [x]) => signum(x)?.map(|sign| i64::from(sign == 0).into()),
            (sym::KroneckerDelta, [x, y]) => Some(of(head, x - y)),
            (sym::Floor | sym::Ceiling | sym::Round, [x]) if assumptions.is_integer(x) => {
                Some(x.clone())
            }
            (sym::Ceiling, [x]) => Some(-of(sym::Floor, -x)),
            (sym::Floor, [x]) => {
                let sum = expand(x)?;
                let terms = sum.operands(sym::Plus).iter().cloned();
                let (whole, rest): (Vec<_>, Vec<_>) =
                    terms.partition(|it| assumptions.is_integer(it));
                match sum.as_rational() {
                    Some(ratio) => Some(ratio.into_owned().floor().into()),
                    None => (!whole.is_empty()).then(|| plus(whole) + of(head, plus(rest))),
                }
            }
            (sym::Mod, [m, n]) => Some(m - n * of(sym::Floor, m / n)),
            (sym::Max | sym::Min, [x, y]) if assumptions.is_real(x) && assumptions.is_real(y) => {
                let side = if head == sym::Max { 1 } else { -1 };
                Some((x + y + of(sym::Abs, x - y) * side) / 2)
            }
            (sym::Re, [z]) if !is_numeric(z) => split_under(z, assumptions)
                .map(|(re, _)| re)
                .filter(|re| !re.contains(call)),
            (sym::Im, [z]) => Some(Expr::imaginary_unit() * (of(sym::Re, z.clone()) - z)),
            (sym::Conjugate, [z]) => Some(of(sym::Re, z.clone()) * 2 - z),
            _ => None,
        })
    }

    fn equivalent(&self, call: &Expr) -> Option<Expr> {
        if !self.uses_exponentials {
            return None;
        }
        if let Some((ratio, z)) = Ratio::of(call) {
            let unit = if ratio.hyperbolic {
                Expr::ONE
            } else {
                Expr::imaginary_unit()
            };
            let [up, down] = [z * &unit, -z * &unit].map(|it| of(sym::Exp, it));
            return Some(ratio.combine((&up - &down) / unit / 2, (up + down) / 2));
        }
        let text = match (call.head_symbol()?, call.length()) {
            (sym::ArcSin, 1) => "-I Log[I z + Sqrt[1 - z^2]]",
            (sym::ArcCos, 1) => "Pi/2 - ArcSin[z]",
            (sym::ArcTan, 1) => "I (Log[1 - I z] - Log[1 + I z])/2",
            (sym::ArcSinh, 1) => "Log[z + Sqrt[1 + z^2]]",
            (sym::ArcCosh, 1) => "Log[z + Sqrt[z - 1] Sqrt[z + 1]]",
            (sym::ArcTanh, 1) => "(Log[1 + z] - Log[1 - z])/2",
            (sym::ArcCot, 1) => "ArcTan[1/z]",
            (sym::ArcSec, 1) => "ArcCos[1/z]",
            (sym::ArcCsc, 1) => "ArcSin[1/z]",
            (sym::ArcCoth, 1) => "ArcTanh[1/z]",
            (sym::ArcSech, 1) => "ArcCosh[1/z]",
            (sym::ArcCsch, 1) => "ArcSinh[1/z]",
            (sym::Erf, 1) => "1 - Erfc[z]",
            _ => return MathFunction::of(call)?.equivalent_of(call.args()),
        };
        let z = &call.args()[0];
        Some(formula!(text, z))
    }

    fn power(&mut self, base: &Expr, exponent: &Expr) -> Normal {
        if let Some(whole) = exponent.as_integer() {
            return Ok(match base.as_call(sym::Abs) {
                Some([x]) if self.assumptions.is_real(x) => {
                    let odd = i64::from(whole.is_odd());
                    x.pow(exponent - odd) * base.pow(odd)
                }
                _ => base.pow(exponent),
            });
        }
        let mut factors = Vec::new();
        for (base, multiple) in self.branch_free_factors(base)? {
            let exponent = expand(&(multiple * exponent))?;
            factors.push(match base.as_i64() {
                _ if base.is(sym::E) => self.exponential(&exponent)?,
                Some(-1) if !exponent.is_rational() => {
                    self.exponential(&(exponent * Expr::imaginary_unit() * sym::Pi))?
                }
                _ => base.pow(exponent),
            });
        }
        Ok(times(factors))
    }

    /// `E^exponent`, without the whole turns.
    fn exponential(&mut self, exponent: &Expr) -> Normal {
        let half_turn = Expr::imaginary_unit() * sym::Pi;
        let reduced = |term: &Expr| {
            let count = term / &half_turn;
            let (multiple, rest) = split_coefficient(&count);
            let rest = times(rest.iter().cloned());
            match multiple.as_rational() {
                Some(multiple) if self.assumptions.is_integer(&rest) => {
                    let turns = Rational::from(&*multiple / 2).floor();
                    Expr::from(&*multiple - turns * 2) * rest * &half_turn
                }
                _ => term.clone(),
            }
        };
        let sum = plus(expand(exponent)?.operands(sym::Plus).iter().map(reduced));
        Ok(Expr::from(sym::E).pow(sum))
    }

    fn logarithm(&mut self, z: &Expr) -> Normal {
        let term = |(base, multiple): (Expr, Expr)| match base.as_i64() {
            _ if base.is(sym::E) => multiple,
            Some(-1) => multiple * Expr::imaginary_unit() * sym::Pi,
            _ => multiple * of(sym::Log, base),
        };
        Ok(plus(self.branch_free_factors(z)?.into_iter().map(term)))
    }

    /// Bases and multiples such that `Log[z]` is the sum of the multiples of their logarithms.
    fn branch_free_factors(&mut self, z: &Expr) -> Result<Vec<(Expr, Expr)>, Halt> {
        let assumptions = self.assumptions;
        let factored = if z.contains_symbol(sym::Plus) {
            factor(z)?
        } else {
            z.clone()
        };
        let (mut split, mut rest) = (Vec::new(), Vec::new());
        for part in factored.operands(sym::Times) {
            let (base, exponent) = part.base_and_exponent();
            let is_even = exponent.as_integer().is_some_and(|it| it.is_even());
            let size = if base.is_zero() || !assumptions.is_real(exponent) {
                None
            } else if assumptions.is_non_negative(base) {
                Some(base.clone())
            } else if exponent.is_integer() && assumptions.is_non_negative(&-base) {
                rest.push(Expr::MINUS_ONE.pow(exponent));
                Some(expand(&-base)?)
            } else {
                (is_even && assumptions.is_real(base)).then(|| of(sym::Abs, base.clone()))
            };
            match size {
                Some(size) => {
                    let primes = by_primes(&size)?.into_iter();
                    split.extend(primes.map(|(prime, count)| (prime, exponent * count)));
                }
                None => rest.push(part.clone()),
            }
        }
        let rest = times(rest);
        let (base, exponent) = rest.base_and_exponent();
        let size = exponent.as_rational().map(|it| it.into_owned().abs());
        let is_on_the_right = |z: &Expr| assumptions.is_positive(&of(sym::Re, z.clone()));
        match size {
            _ if rest.is_one() => {}
            Some(size) if size < 1 || size <= 2 && is_on_the_right(base) => {
                split.push((base.clone(), exponent.clone()));
            }
            _ => split.push((
                self.alike(&Expr::list([rest]))?.args()[0].clone(),
                Expr::ONE,
            )),
        }
        Ok(split)
    }

    fn gamma(&mut self, z: &Expr) -> Normal {
        let (start, steps) = shifted(z)?;
        let at_start = match start.as_rational() {
            Some(ratio) if *ratio == 1 => Expr::ONE,
            Some(ratio) if *ratio == Rational::from((1, 2)) => Expr::from(sym::Pi).sqrt(),
            _ => self.alike(&of(sym::Gamma, start.clone()))?,
        };
        let passed = (steps.min(0)..steps.max(0)).map(|step| (&start + step).pow(steps.signum()));
        Ok(at_start * times(passed))
    }

    fn polygamma(&mut self, order: &Expr, z: &Expr) -> Normal {
        let (start, steps) = shifted(z)?;
        let at_start = match order.is_zero() && start.is_one() {
            true => -Expr::from(sym::EulerGamma),
            false => self.alike(&Expr::call(sym::PolyGamma, [order.clone(), start.clone()]))?,
        };
        let passed = (steps.min(0)..steps.max(0)).map(|step| (&start + step).pow(-order - 1));
        let factorial = Integer::from(Integer::factorial(order.as_usize().unwrap_or(0) as u32));
        Ok(at_start
            + plus(passed) * Expr::MINUS_ONE.pow(order) * Expr::from(factorial) * steps.signum())
    }
}

/// `z` as a start, whose rational term lies in (0, 1], and a whole number of steps.
fn shifted(z: &Expr) -> Result<(Expr, i64), Halt> {
    let z = expand(z)?;
    let constant = z.operands(sym::Plus).iter().find_map(Expr::as_rational);
    let steps = constant.map_or(Some(-1), |it| {
        (it.into_owned().ceil() - 1_u32).numer().to_i64()
    });
    let steps = steps
        .filter(|steps| steps.unsigned_abs() <= MAX_SHIFT as u64)
        .unwrap_or(0);
    Ok((z - steps, steps))
}

/// The primes of a positive rational with their exponents. Anything else is its own factor.
pub fn by_primes(value: &Expr) -> Result<Vec<(Expr, i64)>, Halt> {
    let Some(ratio) = value.as_rational() else {
        return Ok(vec![(value.clone(), 1)]);
    };
    let mut primes = Vec::new();
    for (side, sign) in [(ratio.numer(), 1), (ratio.denom(), -1)] {
        if side.significant_bits() > MAX_FACTORED_BITS {
            primes.push((side.clone().into(), sign));
        } else if *side > 1 {
            let factors = prime_factors(side)?.into_iter();
            primes.extend(factors.map(|(prime, count)| (prime.into(), sign * i64::from(count))));
        }
    }
    Ok(primes)
}
