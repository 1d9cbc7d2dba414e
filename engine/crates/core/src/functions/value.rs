//! What a call of a mathematical function evaluates to.

use ferberite_kernel::guard;
use ferberite_kernel::number::Number;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::{MathFunction, lookup, symmetry};
use crate::eval::{Builtin, Session, Unwind};
use crate::expr::array::{self, Entry};
use crate::expr::{Expr, Symbol, View, sym};
use crate::formula::apply_rules;
use crate::numeric;
use crate::rational::with_precision;

/// Exact rules are not tried in place of larger inexact numbers, where they would take very long.
const MAX_LOG10_SINGULAR_POINT: f64 = 5.0;

/// A builtin for each function that is not among those `written` out: `Listable`, and with the arities of its records.
pub fn builtins(
    records: impl Iterator<Item = &'static MathFunction>,
    written: &[&Builtin],
) -> Vec<Builtin> {
    let mut arities = IndexMap::<Symbol, (usize, usize), FxBuildHasher>::default();
    for record in records {
        let count = record.parameters.len();
        let (least, most) = arities.entry(record.name).or_insert((count, count));
        (*least, *most) = (count.min(*least), count.max(*most));
    }
    let written: FxHashSet<Symbol> = written.iter().map(|builtin| builtin.symbol).collect();
    arities
        .into_iter()
        .filter(|(name, _)| !written.contains(name))
        .map(|(name, (least, most))| {
            Builtin::of(name)
                .numeric()
                .function(least, most, value)
                .vectorised(machine_values)
        })
        .collect()
}

/// The call's value, still to be evaluated, or `None` if the call stays as it is.
pub fn value(session: &mut Session, call: &Expr) -> Result<Option<Expr>, Unwind> {
    let Some(function) = MathFunction::of(call) else {
        return Ok(None);
    };
    if let Some(value) = machine_value(function, call.args()) {
        return Ok(Some(Expr::real(value)));
    }
    if call
        .args()
        .iter()
        .any(|argument| argument.is(sym::Indeterminate))
    {
        return Ok(Some(Expr::INDETERMINATE));
    }
    if call
        .args()
        .iter()
        .any(|argument| argument.has_head(sym::SeriesData))
        && let Some(series) = (session.hooks.series.apply_function)(session, call)?
    {
        return Ok(Some(series));
    }
    if is_inexact(call) {
        return inexact_value(session, function, call);
    }
    exact_value(session, function, call)
}

/// The value that the function's record lists for a call such as `Zeta'[0]`.
pub fn listed_value(session: &mut Session, call: &Expr) -> Result<Option<Expr>, Unwind> {
    let name = call.head().args().first().and_then(Expr::as_symbol);
    let Some(function) = name.and_then(|name| lookup(name, call.length())) else {
        return Ok(None);
    };
    if is_inexact(call) {
        return Ok(numeric::evaluate_inexact(call).map(Expr::from));
    }
    apply_rules(session, function.values, call)
}

fn machine_value(function: &MathFunction, arguments: &[Expr]) -> Option<f64> {
    let [argument] = arguments else { return None };
    let View::Real(x) = argument.view() else {
        return None;
    };
    Some(function.machine?(x)).filter(|value| value.is_normal())
}

/// The machine routine on a packed array of reals. An entry that it cannot do is evaluated alone.
fn machine_values(session: &mut Session, call: &Expr) -> Result<Option<Expr>, Unwind> {
    let (Some(routine), [argument]) = (
        MathFunction::of(call).and_then(|it| it.machine),
        call.args(),
    ) else {
        return Ok(None);
    };
    let Some((array, points)) = argument
        .as_array()
        .and_then(|array| Some((array, array.slice::<f64>()?)))
    else {
        return Ok(None);
    };
    let quick = |x| {
        let value = routine(x);
        (value, value.is_normal())
    };
    if let Some(values) = array::map(array.dimensions(), points, quick) {
        return Ok(Some(values.into()));
    }
    // The same point, often zero, tends to recur.
    let mut latest = (f64::NAN, 0.0);
    let mut values = Vec::with_capacity(points.len());
    for &x in points {
        session.tick()?;
        values.push(match quick(x) {
            (value, true) => Expr::real(value),
            _ if x == latest.0 => Expr::real(latest.1),
            _ => {
                let value = session.evaluate(&call.with_args([Expr::real(x)]))?;
                latest = f64::read(&value).map_or(latest, |value| (x, value));
                value
            }
        });
    }
    Ok(Some(Expr::nested(array.dimensions(), values)))
}

/// Whether all arguments, or the items of those that are lists, are numeric, and one is inexact.
fn is_inexact(call: &Expr) -> bool {
    let items = || {
        call.args()
            .iter()
            .flat_map(|argument| argument.operands(sym::List))
    };
    items().any(Expr::is_inexact_number) && items().all(numeric::is_numeric)
}

fn exact_value(
    session: &mut Session,
    function: &MathFunction,
    call: &Expr,
) -> Result<Option<Expr>, Unwind> {
    if let Some(rewrite) = function.rewrite
        && let Some(value) = rewrite(session, call)?
    {
        return Ok(Some(value));
    }
    Ok(
        apply_rules(session, function.values, call)?
            .or_else(|| symmetry::normalise(function, call)),
    )
}

/// Balls say nothing at a singular point, so there the exact rules decide.
fn inexact_value(
    session: &mut Session,
    function: &MathFunction,
    call: &Expr,
) -> Result<Option<Expr>, Unwind> {
    if let Some(number) = numeric::evaluate_inexact(call) {
        return Ok(Some(number.into()));
    }
    guard::poll()?;
    // Rules that ask for integers would misread a call in which only some of them are exact.
    let is_mixed = call.args().iter().any(Expr::is_integer);
    if is_mixed && let Some(value) = at_exact_point(session, function, call)? {
        return Ok(Some(value));
    }
    match exact_value(session, function, call)? {
        None if !is_mixed => at_exact_point(session, function, call),
        value => Ok(value),
    }
}

/// The value with each inexact number taken as the point that it is.
fn at_exact_point(
    session: &mut Session,
    function: &MathFunction,
    call: &Expr,
) -> Result<Option<Expr>, Unwind> {
    if call.any(&mut |part| {
        part.as_number()
            .is_some_and(|number| number.log10_abs() > MAX_LOG10_SINGULAR_POINT)
    }) {
        return Ok(None);
    }
    let exact_call = call.replace(&mut |part| {
        let number = part.as_number()?;
        let parts = (number.re().exact_value()?, number.im().exact_value()?);
        Some(Number::complex(parts.0.into(), parts.1.into()).into())
    });
    let value = session.evaluate(&exact_call)?;
    if value.has_head(sym::DirectedInfinity) || value.is(sym::Indeterminate) {
        return Ok(Some(value));
    }
    if value.contains_symbol(function.name) {
        return Ok(None);
    }
    with_precision(session, value, numeric::precision(call)).map(Some)
}
