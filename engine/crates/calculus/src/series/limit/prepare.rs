//! Rewrites a function of the large variable so that Gruntz's algorithm applies.
//!
//! Afterwards every exponential is real, no logarithm or root has its argument on a cut, and every
//! other function is analytic at the limit of its arguments.

use std::cmp::Ordering;

use ferberite_core::arithmetic::{plus, times};
use ferberite_core::eval::{Attempt, Failure, Session, optional};
use ferberite_core::expr::{Expr, Symbol, deep};
use ferberite_core::numeric::is_real;
use ferberite_core::polynomial::expand::expand;
use ferberite_kernel::guard;

use super::Approach;
use crate::series::expander::{
    exp, exponential_form, has_complex_number, is_trigonometric, positive_powers, split_numeric,
    with_prime_bases,
};
use crate::series::hook::{Local, Neighbourhood, Point, StandIn, StandIns};
use crate::series::rules;
use crate::sym;

pub(super) fn log(argument: &Expr) -> Expr {
    if argument.is_one() {
        Expr::ZERO
    } else if argument.is(sym::E) {
        Expr::ONE
    } else {
        Expr::call(sym::Log, [argument.clone()])
    }
}

impl Approach<'_> {
    pub(super) fn prepare(&mut self, expr: &Expr) -> Attempt {
        if expr.is_atom() || !self.varies(expr) {
            return Ok(expr.clone());
        }
        if let Some(prepared) = self.prepared.get(expr) {
            return Ok(prepared.clone());
        }
        guard::poll()?;
        let prepared = deep(|| self.prepare_call(expr))?;
        self.prepared.insert(expr.clone(), prepared.clone());
        self.prepared.insert(prepared.clone(), prepared.clone());
        Ok(prepared)
    }

    fn prepare_all(&mut self, parts: &[Expr]) -> Attempt<Vec<Expr>> {
        parts.iter().map(|part| self.prepare(part)).collect()
    }

    fn prepare_call(&mut self, call: &Expr) -> Attempt {
        match (call.head_symbol(), call.args()) {
            (Some(sym::Plus), terms) => Ok(plus(self.prepare_all(terms)?)),
            (Some(sym::Times), factors) => Ok(times(self.prepare_all(factors)?)),
            (Some(sym::Power), [base, exponent]) => self.prepare_power(base, exponent),
            (Some(sym::Exp), [exponent]) => self.prepare_power(&sym::E.into(), exponent),
            (Some(sym::Log), [argument]) => self.prepare_logarithm(argument),
            (Some(head), [argument]) if is_trigonometric(head) => {
                self.prepare_trigonometric(head, argument)
            }
            _ if self.varies(call.head())
                || call
                    .root_symbol()
                    .is_none_or(|root| self.is_unknown(root, call)) =>
            {
                Err(Failure::Unknown)
            }
            _ => self.prepare_function(call),
        }
    }

    fn prepare_function(&mut self, call: &Expr) -> Attempt {
        if let Some(stand_in) = StandIn::read(call) {
            let stand_in = self
                .knowledge
                .stand_ins
                .earliest_copy(self.session, stand_in)?;
            return Ok(stand_in.derivative_at(0, self.prepare(stand_in.argument)?));
        }
        let only_oscillates = match call.args() {
            [argument] => {
                optional(self.prepare(argument))?.is_some_and(|argument| !self.varies(&argument))
            }
            _ => false,
        };
        match if only_oscillates {
            Local::Analytic
        } else {
            rules::local_form(self, call)?
        } {
            Local::Equals(identity) => self.prepare(&identity),
            Local::Unknown => Err(Failure::Unknown),
            Local::Analytic => {
                let call = call.with_args(self.prepare_all(call.args())?);
                self.note_function(&call);
                Ok(call)
            }
        }
    }

    /// Nothing says that a user's function is continuous.
    fn is_unknown(&self, root: Symbol, call: &Expr) -> bool {
        let function = if root == sym::Derivative {
            call.head().args().first().and_then(Expr::root_symbol)
        } else {
            Some(root)
        };
        function.is_none_or(|function| self.session.builtin(function).is_none())
            && StandIn::read(call).is_none()
    }

    /// For an argument that ends on or beside the negative real axis, the multiple of `I Pi` in its logarithm.
    fn half_turn(&mut self, argument: &Expr) -> Attempt<Option<i64>> {
        if self.sign(argument)? != Some(Ordering::Less) {
            return Ok(None);
        }
        Ok(Some(
            if self
                .imaginary_sign(argument)?
                .ok_or(Failure::Unknown)?
                .is_lt()
            {
                -1
            } else {
                1
            },
        ))
    }

    fn prepare_logarithm(&mut self, argument: &Expr) -> Attempt {
        let argument = self.prepare(argument)?;
        self.note_divisor(&argument)?;
        let (positive, rest) = positive_powers(&self.knowledge.assumptions, &argument);
        let of_rest = match self.half_turn(&rest)? {
            Some(turn) => log(&-rest) + Expr::imaginary_unit() * sym::Pi * turn,
            None => log(&rest),
        };
        Ok(plus(positive.iter().map(|(base, exponent)| exponent * log(base))) + of_rest)
    }

    fn prepare_power(&mut self, base: &Expr, exponent: &Expr) -> Attempt {
        let (base, exponent) = (self.prepare(base)?, self.prepare(exponent)?);
        if base.is_zero() {
            return if self.sign(&exponent)? == Some(Ordering::Greater) {
                Ok(base)
            } else {
                Err(Failure::Unknown)
            };
        }
        if exponent.as_usize().is_none() {
            self.note_divisor(&base)?;
        }
        if exponent.is_integer() {
            return Ok(base.pow(exponent));
        }
        let (positive, rest) = positive_powers(&self.knowledge.assumptions, &base);
        let mut factors = vec![self.principal_power(rest, exponent.clone())?];
        for (base, inner) in positive {
            factors.push(self.principal_power(base, inner * &exponent)?);
        }
        Ok(times(factors))
    }

    fn principal_power(&mut self, base: Expr, exponent: Expr) -> Attempt {
        if base.is_one() || !self.varies(&base) && !self.varies(&exponent) {
            return Ok(base.pow(exponent));
        }
        let turn = self.half_turn(&base)?;
        if exponent.is_rational() {
            return Ok(turn.map_or_else(
                || base.pow(&exponent),
                |turn| (-&base).pow(&exponent) * Expr::MINUS_ONE.pow(&exponent * turn),
            ));
        }
        if turn.is_none() && !has_complex_number(&exponent) && !has_complex_number(&base) {
            return Ok(with_prime_bases(&base.pow(exponent)));
        }
        let logarithm = match self.varies(&base) || turn.is_some() {
            true => self.prepare_logarithm(&base)?,
            false => {
                let [magnitude, angle] =
                    [sym::Abs, sym::Arg].map(|part| Expr::call(part, [base.clone()]));
                self.session
                    .evaluate(&(log(&magnitude) + Expr::imaginary_unit() * angle))?
            }
        };
        let (real, imaginary) = self.complex_parts(&(exponent * logarithm))?;
        let [cosine, sine] = [sym::Cos, sym::Sin].map(|head| Expr::call(head, [imaginary.clone()]));
        let rotation = match self.limit_of_prepared(&imaginary)? {
            Point::Finite(_) => exp(Expr::imaginary_unit() * imaginary),
            Point::Infinite(_) => self.prepare(&(cosine + Expr::imaginary_unit() * sine))?,
        };
        Ok(exp(real) * rotation)
    }

    /// Splits off the terms with an imaginary numerical factor. Complex numbers further in stay where they are.
    fn complex_parts(&mut self, expr: &Expr) -> Attempt<(Expr, Expr)> {
        let (mut real, mut imaginary) = (Vec::new(), Vec::new());
        for term in expand(expr)?.operands(sym::Plus) {
            let (numeric, rest) = split_numeric(term);
            if is_real(&numeric) == Some(true) {
                real.push(term.clone());
            } else {
                real.push(self.session.call(sym::Re, [numeric.clone()])? * &rest);
                imaginary.push(self.session.call(sym::Im, [numeric])? * rest);
            }
        }
        Ok((plus(real), plus(imaginary)))
    }

    fn prepare_trigonometric(&mut self, head: Symbol, argument: &Expr) -> Attempt {
        let mut argument = self.prepare(argument)?;
        let is_circular = matches!(
            head,
            sym::Sin | sym::Cos | sym::Tan | sym::Cot | sym::Sec | sym::Csc
        );
        if let Point::Infinite(_) = self.limit_of_prepared(&argument)? {
            if !is_circular || has_complex_number(&argument) {
                return self.prepare(&exponential_form(head, &argument).ok_or(Failure::Unknown)?);
            }
            argument = self.phase(&argument)?;
        }
        let call = Expr::call(head, [argument]);
        self.note_function(&call);
        Ok(call)
    }
}

impl Neighbourhood for Approach<'_> {
    fn session(&mut self) -> &mut Session {
        self.session
    }

    fn stand_ins(&self) -> &StandIns {
        &self.knowledge.stand_ins
    }

    fn varies(&self, expr: &Expr) -> bool {
        expr.contains(&self.large)
    }

    fn is_sided(&self) -> bool {
        true
    }

    fn limit(&mut self, expr: &Expr) -> Attempt<Point> {
        let prepared = self.prepare(expr)?;
        self.limit_of_prepared(&prepared)
    }

    fn sign(&mut self, expr: &Expr) -> Attempt<Option<Ordering>> {
        let prepared = self.prepare(expr)?;

        let constant = self.dominant(&prepared)?.constant;
        Ok(self.knowledge.assumptions.sign(&constant))
    }

    fn imaginary_sign(&mut self, expr: &Expr) -> Attempt<Option<Ordering>> {
        let prepared = self.prepare(expr)?;
        if !has_complex_number(&prepared) {
            return Ok(Some(Ordering::Equal));
        }
        let (real, imaginary) = self.complex_parts(&prepared)?;
        if !has_complex_number(&real) && !has_complex_number(&imaginary) {
            return self.sign(&imaginary);
        }
        // With real functions inside, conjugating the numbers conjugates the value.
        let mirrored = rules::with_conjugate_numbers(&prepared);
        self.sign(&((prepared - mirrored) / Expr::imaginary_unit()))
    }

    fn unbounded_floor(&mut self, argument: &Expr) -> Attempt {
        Ok(argument - self.fractional_part(argument))
    }
}
