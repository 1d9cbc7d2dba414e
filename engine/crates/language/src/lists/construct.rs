//! Making lists: tables, ranges and arrays.

use ferberite_core::arguments::messages::LENGTHS;
use ferberite_core::arguments::{self, argument, need};
use ferberite_core::eval::iterate::Iteration;
use ferberite_core::eval::{Builtin, MANY, Outcome, Session};
use ferberite_core::expr::array::{Array, WORTH_PACKING};
use ferberite_core::expr::{Expr, deep};
use ferberite_core::numeric::is_numeric;
use ferberite_core::structure::array;
use ferberite_kernel::guard;

use crate::sym;

ferberite_core::symbols! { SparseArray }

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Table").hold_all().function(1, MANY, table),
    Builtin::new("Range")
        .listable()
        .function(1, 3, range)
        .messages(&[(
            "range",
            "The bounds of `1` give no definite number of steps.",
        )]),
    Builtin::new("Array").function(2, 4, array).messages(&[
        LENGTHS,
        ("plen", "`1` and `2` should have the same length."),
    ]),
    Builtin::new("ConstantArray")
        .function(2, 3, constant_array)
        .messages(&[LENGTHS]),
    Builtin::new("Subdivide")
        .function(1, 3, subdivide)
        .messages(&[(
            "sdmint",
            "Argument `1` of `2`, the number of steps, must be a positive integer.",
        )]),
    Builtin::new("UnitVector")
        .function(1, 2, unit_vector)
        .messages(&[("nokun", "A space of `2` dimensions has no axis `1`.")]),
];

fn table(session: &mut Session, call: &Expr) -> Outcome {
    tabulate(session, &call.args()[0], &call.args()[1..], 1)
}

/// `outer_count` is the number of such tables that will be made, where that is known, and otherwise 1.
fn tabulate(session: &mut Session, body: &Expr, specs: &[Expr], outer_count: u64) -> Outcome {
    let Some((spec, inner)) = specs.split_first() else {
        return session.evaluate(body).map(Some);
    };
    let iteration = match Iteration::read(session, spec)? {
        Ok(iteration) => iteration,
        Err(unusable) => {
            unusable.report(session, sym::Table, spec);
            return Ok(None);
        }
    };
    // Numeric bounds are the same in every row, so the size of the whole is known early.
    let is_fixed = || {
        spec.operands(sym::List)
            .iter()
            .skip(usize::from(spec.length() > 1))
            .all(is_numeric)
    };
    let mut total = iteration
        .count
        .saturating_mul(if outer_count > 1 && is_fixed() {
            outer_count
        } else {
            1
        });
    guard::check_length(total)?;
    let mut row = Vec::with_capacity(iteration.count as usize);
    deep(|| {
        iteration.for_each(session, |session| {
            let entry = tabulate(session, body, inner, std::mem::replace(&mut total, 1))?;
            Ok(entry.map(|entry| row.push(entry)).is_some())
        })
    })?;
    Ok((row.len() as u64 == iteration.count).then(|| list_of_values(session, row)))
}

/// A list of evaluated elements. One of numbers alone is packed or marked, so that the evaluator does not walk it.
fn list_of_values(session: &Session, values: Vec<Expr>) -> Expr {
    let list = Expr::from_vec(sym::List, values).compacted();
    if list.as_array().is_some() || list.args().iter().all(Expr::is_number) {
        session.mark_evaluated(&list);
    }
    list
}

fn range(session: &mut Session, call: &Expr) -> Outcome {
    let (start, end, step) = match call.args() {
        [start, end, step] => (start, end, step),
        [start, end] => (start, end, &Expr::ONE),
        args => (&Expr::ONE, &args[0], &Expr::ONE),
    };
    let Some(iteration) = Iteration::range(session, start, end, step)?
        .filter(|_| !end.has_head(sym::DirectedInfinity))
    else {
        return session.reject(call, "range", std::slice::from_ref(call));
    };
    guard::check_length(iteration.count)?;
    if let (Some(start), Some(_), Some(step), 1..) =
        (start.as_i64(), end.as_i64(), step.as_i64(), iteration.count)
    {
        let value = |index| start.wrapping_add(step.wrapping_mul(index));
        return Ok(Some(Expr::vector(
            (0..iteration.count as i64).map(value).collect(),
        )));
    }
    let mut values = Vec::with_capacity(iteration.count as usize);
    for index in 0..iteration.count {
        values.push(iteration.value(session, index)?);
    }
    Ok(Some(list_of_values(session, values)))
}

/// The point `step` of `steps` equal steps from `start` to `end`.
fn between(start: &Expr, end: &Expr, step: usize, steps: usize) -> Expr {
    let share = |steps_away: usize, point: &Expr| {
        Expr::call(
            sym::Times,
            [Expr::ratio(steps_away as i64, steps as i64), point.clone()],
        )
    };
    Expr::call(sym::Plus, [share(steps - step, start), share(step, end)])
}

fn array(session: &mut Session, call: &Expr) -> Outcome {
    let args = call.args();
    let dimensions = need!(arguments::lengths(session, call, 1));
    let origins = match args.get(2) {
        Some(origins) if origins.has_head(sym::List) && origins.length() == dimensions.len() => {
            origins.args().to_vec()
        }
        origin => vec![origin.cloned().unwrap_or(Expr::ONE); dimensions.len()],
    };
    if origins
        .iter()
        .any(|origin| origin.as_list().is_some_and(|ends| ends.len() != 2))
    {
        return session.reject(call, "plen", &args[1..3]);
    }
    let coordinate = |place: usize, origin: &Expr, length: usize| match origin.as_list() {
        Some([start, end]) if length == 1 => between(start, end, 1, 2),
        Some([start, end]) => between(start, end, place, length - 1),
        _ if origin.is_one() => (place + 1).into(),
        _ => Expr::call(sym::Plus, [origin.clone(), place.into()]),
    };
    let head = args.get(3).cloned().unwrap_or(sym::List.into());
    array::build(&head, &dimensions, |index| {
        let coordinates = (0..index.len())
            .map(|level| coordinate(index[level], &origins[level], dimensions[level]));
        let coordinates = coordinates
            .map(|coordinate| session.evaluate(&coordinate))
            .collect::<Result<_, _>>()?;
        Ok(Expr::from_args(args[0].clone(), coordinates))
    })
    .map(Some)
}

fn constant_array(session: &mut Session, call: &Expr) -> Outcome {
    let dimensions = need!(arguments::lengths(session, call, 1));
    match call.args().get(2).map(Expr::as_symbol) {
        Some(Some(head)) if head == SparseArray => {
            let sizes = Expr::list(dimensions.into_iter().map(Expr::from));
            let parts = [Expr::list([]), sizes, call.args()[0].clone()];
            return Ok(Some(Expr::call(SparseArray, parts)));
        }
        None | Some(Some(sym::List)) => {}
        _ => return Ok(None),
    }
    let size = array::checked_size(&dimensions)?;
    if size >= WORTH_PACKING
        && call.args()[0].is_number()
        && let Some(one) = Array::of(&Expr::list([call.args()[0].clone()]))
    {
        return Ok(Some(one.spread(&[1, size]).block(0, &dimensions)));
    }
    let used = dimensions
        .iter()
        .position(|&length| length == 0)
        .map_or(dimensions.len(), |empty| empty + 1);
    let repeat = |row, &length| list_of_values(session, vec![row; length]);
    Ok(Some(
        dimensions[..used]
            .iter()
            .rev()
            .fold(call.args()[0].clone(), repeat),
    ))
}

fn subdivide(session: &mut Session, call: &Expr) -> Outcome {
    let steps = need!(argument(
        session,
        call,
        call.length() - 1,
        "sdmint",
        |steps| steps.as_usize().filter(|&steps| steps > 0)
    ));
    let (start, end) = match call.args() {
        [start, end, _] => (start, end),
        [end, _] => (&Expr::ZERO, end),
        _ => (&Expr::ZERO, &Expr::ONE),
    };
    array::build(&sym::List.into(), &[steps + 1], |index| {
        session.evaluate(&between(start, end, index[0], steps))
    })
    .map(Some)
}

fn unit_vector(session: &mut Session, call: &Expr) -> Outcome {
    let (length, direction) = match call.args() {
        [length, direction] => (need!(length.as_i64()), need!(direction.as_i64())),
        args => (2, need!(args[0].as_i64())),
    };
    if !(1..=length).contains(&direction) {
        return session.reject(call, "nokun", &[direction.into(), length.into()]);
    }
    Ok(Some(array::tabulate(&[length as usize], |index| {
        i64::from(index[0] as i64 + 1 == direction).into()
    })?))
}
