//! Applying a function again and again: folds, nests and fixed points.

use ferberite_core::arguments::{
    self, SAME_TEST_OPTION, argument, as_limit, count, limit, need, nonatomic, same_test,
};
use ferberite_core::eval::{Builtin, Eval, Outcome, Session};
use ferberite_core::expr::Expr;
use ferberite_core::structure::array::push_checked;
use ferberite_core::structure::elements::{elements, with_elements};
use ferberite_kernel::guard;

use crate::sym;

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Fold")
        .function(2, 3, |session, call| fold(session, call, Keep::Last))
        .operator_form(1)
        .sub_function(fold_operator),
    Builtin::new("FoldList")
        .function(2, 3, |session, call| fold(session, call, Keep::All))
        .operator_form(1)
        .sub_function(fold_operator),
    Builtin::new("ComposeList").function(2, 2, compose_list),
    Builtin::new("Nest").function(3, 3, |session, call| nest(session, call, Keep::Last)),
    Builtin::new("NestList").function(3, 3, |session, call| nest(session, call, Keep::All)),
    Builtin::new("NestWhile")
        .function(3, 6, |session, call| nest_while(session, call, Keep::Last))
        .messages(NEST_WHILE_MESSAGES),
    Builtin::new("NestWhileList")
        .function(3, 6, |session, call| nest_while(session, call, Keep::All))
        .messages(NEST_WHILE_MESSAGES),
    Builtin::new("FixedPoint")
        .function(2, 3, |session, call| fixed_point(session, call, Keep::Last))
        .options(SAME_TEST_OPTION),
    Builtin::new("FixedPointList")
        .function(2, 3, |session, call| fixed_point(session, call, Keep::All))
        .options(SAME_TEST_OPTION),
];

const NEST_WHILE_MESSAGES: &[(&str, &str)] = &[
    (
        "nwargs",
        "The argument at position `1` in `2` is not a non-negative integer, All, or a pair of such bounds.",
    ),
    (
        "nwback",
        "The argument at position `1` in `2` is not an integer, or goes back past the start.",
    ),
];

#[derive(Clone, Copy, PartialEq)]
enum Keep {
    Last,
    All,
}

/// The successive values of an iteration, of which only the most recent need be remembered.
struct Orbit {
    values: Vec<Expr>,
    memory: usize,
    keep: Keep,
}

impl Orbit {
    fn new(start: &Expr, keep: Keep, memory: usize) -> Self {
        Self {
            values: vec![start.clone()],
            memory: if keep == Keep::All {
                usize::MAX
            } else {
                memory
            },
            keep,
        }
    }

    fn recent(&self, count: usize) -> impl Iterator<Item = Expr> {
        self.values[self.values.len().saturating_sub(count)..]
            .iter()
            .cloned()
    }

    /// Adds the value of `function` on the last value and perhaps one more argument.
    fn advance(
        &mut self,
        session: &mut Session,
        function: &Expr,
        extra: Option<&Expr>,
    ) -> Eval<()> {
        let next = session.call(function, self.recent(1).chain(extra.cloned()))?;
        if self.values.len() / 2 >= self.memory {
            self.values.drain(..self.memory);
        }
        Ok(push_checked(&mut self.values, next)?)
    }

    fn result(mut self) -> Outcome {
        Ok(if self.keep == Keep::All {
            Some(Expr::list(self.values))
        } else {
            self.values.pop()
        })
    }
}

/// `Fold[f][x, list]`.
fn fold_operator(_: &mut Session, call: &Expr) -> Outcome {
    let operator = call.head();
    let applies = operator.head_symbol().is_some() && operator.length() == 1 && call.length() == 2;
    Ok(applies.then(|| operator.with_args(operator.parts().chain(call.parts()))))
}

fn fold(session: &mut Session, call: &Expr, keep: Keep) -> Outcome {
    let expr = need!(nonatomic(session, call, call.length() - 1));
    let items = elements(expr);
    let mut items = call.args()[1..call.length() - 1].iter().chain(items.iter());
    let Some(start) = items.next() else {
        return Ok((keep == Keep::All).then(|| expr.clone()));
    };
    let mut orbit = Orbit::new(start, keep, 1);
    items.try_for_each(|item| orbit.advance(session, &call.args()[0], Some(item)))?;
    if keep == Keep::All && (expr.as_association().is_none() || call.length() == 2) {
        return Ok(Some(with_elements(expr, orbit.values)));
    }
    orbit.result()
}

fn compose_list(session: &mut Session, call: &Expr) -> Outcome {
    let mut orbit = Orbit::new(&call.args()[1], Keep::All, 1);
    need!(arguments::list(session, call, 0))
        .iter()
        .try_for_each(|function| orbit.advance(session, function, None))?;
    orbit.result()
}

fn nest(session: &mut Session, call: &Expr, keep: Keep) -> Outcome {
    let times = need!(count(session, call, 2));
    if keep == Keep::All {
        guard::check_length(times as u64)?;
    }
    let mut orbit = Orbit::new(&call.args()[1], keep, 1);
    (0..times).try_for_each(|_| orbit.advance(session, &call.args()[0], None))?;
    orbit.result()
}

/// The fewest and the most recent values that a test gets.
fn window(spec: &Expr) -> Option<(usize, usize)> {
    match spec.as_list() {
        Some([fewest, most]) => Some((fewest.as_usize()?, as_limit(most)?)),
        _ => Some((spec.as_usize().unwrap_or(1), as_limit(spec)?)),
    }
}

fn nest_while(session: &mut Session, call: &Expr, keep: Keep) -> Outcome {
    let (function, test) = (&call.args()[0], &call.args()[2]);
    let (fewest, most) = if call.length() > 3 {
        need!(argument(session, call, 3, "nwargs", window))
    } else {
        (1, 1)
    };
    let max_steps = need!(limit(session, call, 4, usize::MAX));
    let extra = if call.length() > 5 {
        need!(argument(session, call, 5, "nwback", Expr::as_i64))
    } else {
        0
    };
    let back = extra.min(0).unsigned_abs() as usize;
    let mut orbit = Orbit::new(&call.args()[1], keep, most.max(back + 1));
    for steps in 0..max_steps {
        if steps + 1 >= fewest && !session.test(test, orbit.recent(most))? {
            break;
        }
        orbit.advance(session, function, None)?;
    }
    (0..extra).try_for_each(|_| orbit.advance(session, function, None))?;
    if back >= orbit.values.len() {
        return session.reject(call, "nwback", &[call.length().into(), call.clone()]);
    }
    orbit.values.truncate(orbit.values.len() - back);
    orbit.result()
}

fn fixed_point(session: &mut Session, call: &Expr, keep: Keep) -> Outcome {
    let max_steps = need!(limit(session, call, 2, usize::MAX));
    let test = same_test(session, call)?.unwrap_or(sym::SameQ.into());
    let mut orbit = Orbit::new(&call.args()[1], keep, 2);
    for _ in 0..max_steps {
        orbit.advance(session, &call.args()[0], None)?;
        if session.test(&test, orbit.recent(2))? {
            break;
        }
    }
    orbit.result()
}
