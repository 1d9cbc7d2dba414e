//! Closed forms of sums and products.
//!
//! The index is first made to run from 0 in steps of 1, so each method takes a term and a number of terms.

mod builtins;
mod differences;
mod gosper;
mod hypergeometric;
mod index;
mod poles;
mod polylogarithm;
mod product;
mod ratio;
mod sum;

use ferberite_algebra::roots::fresh_variable;
use ferberite_core::eval::Builtin;
use ferberite_core::eval::{Eval, Outcome, Session};
use ferberite_core::expr::{Expr, Symbol};
use ferberite_core::numeric::real_sign;
use ferberite_core::polynomial::expand::expand;
use ferberite_core::rational::{factor, together};
use ferberite_kernel::guard::Halt;

use crate::sym;
use index::Index;

pub static BUILTINS: &[&[Builtin]] = &[builtins::BUILTINS, differences::BUILTINS];

/// The values of an index. Either end may be infinite.
pub struct Range {
    pub first: Expr,
    pub last: Expr,
    pub step: Expr,
}

impl Range {
    /// Reads what follows the variable in an iterator.
    pub fn from_bounds(bounds: &[Expr]) -> Option<Self> {
        let one = &Expr::ONE;
        let [first, last, step] = match bounds {
            [last] => [one, last, one],
            [first, last] => [first, last, one],
            [first, last, step] if !step.is_zero() => [first, last, step],
            _ => return None,
        }
        .map(Expr::clone);
        Some(Self { first, last, step })
    }
}

pub enum Closed {
    Value(Expr),
    Divergent,
    Unknown,
}

impl From<Option<Expr>> for Closed {
    fn from(value: Option<Expr>) -> Self {
        value.map_or(Self::Unknown, Self::Value)
    }
}

impl Closed {
    /// Two sums added, or two products multiplied. Two divergences may cancel.
    fn join(self, other: Self, operation: Symbol) -> Self {
        match (self, other) {
            (Self::Value(left), Self::Value(right)) => {
                Self::Value(Expr::call(operation, [left, right]))
            }
            (Self::Value(_), Self::Divergent) | (Self::Divergent, Self::Value(_))
                if operation == sym::Plus =>
            {
                Self::Divergent
            }
            _ => Self::Unknown,
        }
    }
}

/// The value, if it is an integer that fits a word, however it is written.
fn as_integer(expr: &Expr) -> Result<Option<i64>, Halt> {
    Ok(together(expr)?.as_i64())
}

/// Shifts longer than this are not written out term by term.
const LONGEST_SHIFT: i64 = 2000;

fn as_shift(expr: &Expr) -> Result<Option<i64>, Halt> {
    Ok(as_integer(expr)?.filter(|shift| (-LONGEST_SHIFT..=LONGEST_SHIFT).contains(shift)))
}

fn gamma(argument: Expr) -> Expr {
    Expr::call(sym::Gamma, [argument])
}

/// `Gamma[start + length]/Gamma[start]`.
fn rising(start: &Expr, length: i64) -> Expr {
    let factors = (length.min(0)..length.max(0)).map(|offset| start + Expr::int(offset));
    factors.map(|factor| factor.pow(length.signum())).product()
}

fn is_defined(value: &Expr) -> bool {
    value.is_finite()
        && !value.any(&mut |part| part.as_power().is_some_and(|(base, _)| base.is_zero()))
}

/// The sum (for `Plus`) or the product (for `Times`) of `term` over a range of `variable`, which has no value.
pub fn definite(
    session: &mut Session,
    operation: Symbol,
    term: &Expr,
    variable: &Expr,
    range: &Range,
) -> Eval<Closed> {
    let Range { first, last, step } = range;
    if [first, last, step]
        .iter()
        .any(|bound| bound.contains(variable) || bound.has_head(sym::List))
        || !is_defined(term)
    {
        return Ok(Closed::Unknown);
    }
    if term.has_head(sym::List) {
        let mut entries = Vec::new();
        for entry in term.args() {
            match term.descend(|| definite(session, operation, entry, variable, range))? {
                Closed::Value(value) => entries.push(value),
                other => return Ok(other),
            }
        }
        return Ok(Closed::Value(Expr::list(entries)));
    }
    let steps = session.call(sym::Expand, [(last - first) * step.recip()])?;
    let closed = if is_defined(&steps) {
        let whole = step.is_one() || *step == Expr::MINUS_ONE || has_integer_coefficients(&steps);
        let count = session.call(
            sym::Plus,
            [
                if whole && real_sign(&steps).is_none() {
                    steps
                } else {
                    Expr::call(sym::Floor, [steps])
                },
                Expr::ONE,
            ],
        )?;
        from_zero(
            session,
            operation,
            term,
            variable,
            [first, step],
            Some(count),
        )?
    } else if !steps.is_infinity() {
        Closed::Unknown
    } else if is_defined(first) {
        from_zero(session, operation, term, variable, [first, step], None)?
    } else if is_defined(last) {
        from_zero(session, operation, term, variable, [last, &-step], None)?
    } else {
        let ahead = from_zero(
            session,
            operation,
            term,
            variable,
            [&Expr::ZERO, step],
            None,
        )?;
        ahead.join(
            from_zero(session, operation, term, variable, [&-step, &-step], None)?,
            operation,
        )
    };
    match closed {
        Closed::Value(value) => Ok(tidied(session, &value)?.into()),
        other => Ok(other),
    }
}

fn has_integer_coefficients(sum: &Expr) -> bool {
    let is_whole = |factor: &Expr| factor.is_integer() || factor.as_symbol().is_some();
    sum.operands(sym::Plus)
        .iter()
        .all(|term| term.operands(sym::Times).iter().all(is_whole))
}

fn from_zero(
    session: &mut Session,
    operation: Symbol,
    term: &Expr,
    variable: &Expr,
    [start, step]: [&Expr; 2],
    count: Option<Expr>,
) -> Eval<Closed> {
    let mut index = Index {
        session,
        variable,
        count,
    };
    let term = index.at(term, &(start + step * variable))?;
    if operation == sym::Plus {
        index.sum(&term)
    } else {
        index.product(&term)
    }
}

/// The shortest of a few forms of the value, if it is defined. A polynomial is factored.
fn tidied(session: &mut Session, value: &Expr) -> Outcome {
    let value = session.evaluate(value)?;
    if !is_defined(&value) {
        return Ok(None);
    }
    let expanded = session.evaluate(&expand(&value)?)?;
    let factored = session.evaluate(&factor(&expanded)?)?;
    let is_monomial = |term: &Expr| {
        term.operands(sym::Times).iter().all(|factor| {
            let (base, exponent) = factor.base_and_exponent();
            base.is_number() && exponent.is_one()
                || base.as_symbol().is_some_and(|symbol| !symbol.is_reserved())
                    && exponent.as_usize().is_some()
        })
    };
    if expanded.operands(sym::Plus).iter().all(is_monomial) {
        return Ok(Some(factored));
    }
    let mut forms = Vec::new();
    let flattened = session.call(sym::ExpandAll, [factored.clone()])?;
    for form in [expanded, value, factored, flattened] {
        forms.push((
            session.call(sym::LeafCount, [form.clone()])?.as_usize(),
            form,
        ));
    }
    Ok(forms
        .into_iter()
        .min_by_key(|(size, _)| *size)
        .map(|(_, form)| form))
}

/// A function of `variable` whose forward difference, or ratio, is `term`.
pub fn indefinite(
    session: &mut Session,
    operation: Symbol,
    term: &Expr,
    variable: &Expr,
) -> Outcome {
    for start in [Expr::ZERO, Expr::ONE] {
        let count = Some(variable - &start);
        let placeholder = fresh_variable(session);
        let renamed = term.substitute(variable, &placeholder);
        if let Closed::Value(value) = from_zero(
            session,
            operation,
            &renamed,
            &placeholder,
            [&start, &Expr::ONE],
            count,
        )? && let Some(value) = tidied(session, &value)?
        {
            let varying = expand(&value)?
                .operands(sym::Plus)
                .iter()
                .filter(|term| term.contains(variable))
                .cloned()
                .sum();
            return if operation == sym::Plus {
                tidied(session, &varying)
            } else {
                Ok(Some(value))
            };
        }
    }
    Ok(None)
}
