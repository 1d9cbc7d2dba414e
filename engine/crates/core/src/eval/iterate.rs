//! Iterator specifications, as in `Do`, `Table`, `Sum` and `Product`.

use super::{Attributes, Eval, Session};
use crate::expr::{Expr, Symbol, View, sym};

/// One specification, such as `{i, 1, n, 2}`, with its bounds evaluated.
pub struct Iteration {
    /// A symbol, or a call of one such as `c[1]`.
    variable: Option<Expr>,
    values: Values,
    /// `u64::MAX` when there is no end.
    pub count: u64,
}

enum Values {
    Words { start: i64, step: i64 },
    Progression { start: Expr, step: Expr },
    Listed(Expr),
}

/// Why a specification cannot be run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unusable {
    /// The number of steps is not a known number, as in `{k, 1, n}`.
    Symbolic,
    Malformed,
    NotAVariable,
}

impl Unusable {
    /// Gives the message of the builtin `caller` about `spec`.
    pub fn report(self, session: &mut Session, caller: Symbol, spec: &Expr) {
        match self {
            Self::Symbolic => session.message(caller, "iterb", std::slice::from_ref(spec)),
            Self::Malformed => session.message(caller, "itform", std::slice::from_ref(spec)),
            Self::NotAVariable => session.message(caller, "itraw", &spec.args()[..1]),
        }
    }
}

impl Iteration {
    pub fn read(session: &mut Session, spec: &Expr) -> Eval<Result<Self, Unusable>> {
        let spec = if spec.has_head(sym::List) {
            spec.clone()
        } else {
            session.evaluate(spec)?
        };
        let (variable, bounds) = match spec.operands(sym::List) {
            count @ [_] => (None, count),
            [variable, bounds @ ..] if bounds.len() <= 3 => match variable.as_symbol() {
                Some(symbol) => (Some(Expr::from(symbol)), bounds),
                None if variable.head_symbol().is_some_and(|head| {
                    !session.attributes(head).contains(Attributes::PROTECTED)
                        || head == sym::Subscript
                }) =>
                {
                    (Some(session.evaluate_left_side(variable)?), bounds)
                }
                None => return Ok(Err(Unusable::NotAVariable)),
            },
            _ => return Ok(Err(Unusable::Malformed)),
        };
        let bounds = bounds
            .iter()
            .map(|bound| session.evaluate(bound))
            .collect::<Eval<Vec<_>>>()?;
        let range = match bounds.as_slice() {
            [list] if list.has_head(sym::List) && variable.is_some() => Some(Self {
                variable: None,
                count: list.length() as u64,
                values: Values::Listed(list.clone()),
            }),
            [end] => Self::range(session, &Expr::ONE, end, &Expr::ONE)?,
            [start, end] => Self::range(session, start, end, &Expr::ONE)?,
            [start, end, step] => Self::range(session, start, end, step)?,
            _ => None,
        };
        Ok(range
            .map(|range| Self { variable, ..range })
            .ok_or(Unusable::Symbolic))
    }

    /// The values from `start` to `end`, or `None` if their number is not known.
    pub fn range(
        session: &mut Session,
        start: &Expr,
        end: &Expr,
        step: &Expr,
    ) -> Eval<Option<Self>> {
        if let (Some(start), Some(end), Some(step)) = (start.as_i64(), end.as_i64(), step.as_i64())
        {
            let span = (i128::from(end) - i128::from(start)) * i128::from(step.signum());
            let Some(steps) = span.checked_div_euclid(i128::from(step).abs()) else {
                return Ok(None);
            };
            let count = u64::try_from((steps + 1).max(0)).unwrap_or(u64::MAX);
            return Ok(Some(Self {
                variable: None,
                values: Values::Words { start, step },
                count,
            }));
        }
        let span = Expr::call(sym::Subtract, [end.clone(), start.clone()]);
        let mut steps =
            session.quietly(|session| session.call(sym::Divide, [span, step.clone()]))?;
        if !steps.is_number() {
            steps = session.evaluate(&(session.hooks.expand)(&steps)?)?;
        }
        let last = match steps.view() {
            // Rounding must not lose the end point of a range such as {0, 0.3, 0.1}.
            View::Real(steps) => {
                Expr::int((steps + steps.abs() * 64.0 * f64::EPSILON).floor() as i64)
            }
            _ if steps.is_infinity() => u64::MAX.into(),
            _ if steps == Expr::negative_infinity() => Expr::MINUS_ONE,
            _ => session.call(sym::Floor, [steps])?,
        };
        let Some(last) = last.as_integer() else {
            return Ok(None);
        };
        let count = if last.is_negative() {
            0
        } else {
            last.to_u64().unwrap_or(u64::MAX).saturating_add(1)
        };
        Ok(Some(Self {
            variable: None,
            values: Values::Progression {
                start: start.clone(),
                step: step.clone(),
            },
            count,
        }))
    }

    /// The value at `index`, counted from zero, for `index < count`.
    #[inline]
    pub fn value(&self, session: &mut Session, index: u64) -> Eval<Expr> {
        match &self.values {
            Values::Words { start, step } => Ok(Expr::int(
                start.wrapping_add(step.wrapping_mul(index as i64)),
            )),
            Values::Listed(list) => Ok(list.part(index as usize).unwrap_or_default()),
            Values::Progression { start, step } => session.call(
                sym::Plus,
                [
                    start.clone(),
                    Expr::call(sym::Times, [index.into(), step.clone()]),
                ],
            ),
        }
    }

    /// Calls `visit` with the variable, as by `Block`, at each value. Stops early when it gives `false`.
    pub fn for_each(
        &self,
        session: &mut Session,
        mut visit: impl FnMut(&mut Session) -> Eval<bool>,
    ) -> Eval<()> {
        let run = |session: &mut Session| {
            for index in 0..self.count {
                session.tick()?;
                if let Some(variable) = &self.variable {
                    let value = self.value(session, index)?;
                    match variable.as_symbol() {
                        Some(symbol) => session.set_value(symbol, value),
                        None => drop(session.replace_literal(variable, Some(value))),
                    }
                }
                if !visit(session)? {
                    break;
                }
            }
            Ok(())
        };
        let Some(indexed) = self
            .variable
            .as_ref()
            .filter(|variable| !variable.is_atom())
        else {
            let symbol = self.variable.as_ref().and_then(Expr::as_symbol);
            return session.block(symbol.as_slice(), run);
        };
        let saved = session.replace_literal(indexed, None);
        let outcome = { run }(session);
        session.replace_literal(indexed, saved);
        outcome
    }
}
