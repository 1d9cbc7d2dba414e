//! What attributes do to the arguments of a call: holding, splicing, flattening, sorting and threading.

use super::evaluate::Scope;
use super::{Attributes, Eval, Session};
use crate::expr::{Args, Expr, sort, sym};

/// What is known of the evaluated arguments of a call.
#[derive(Clone, Copy)]
pub(super) struct Arguments {
    /// Unless this is set, they are as they were written, and have not been copied.
    pub changed: bool,
    pub all_numbers: bool,
    pub has_unevaluated: bool,
}

impl Session {
    /// Evaluates the arguments that are not held into `values`, if any of them changes.
    #[inline(always)]
    pub(super) fn evaluate_arguments(
        &mut self,
        written: &[Expr],
        scope: Scope<'_>,
        head: &Expr,
        attributes: Attributes,
        values: &mut Args,
    ) -> Eval<Arguments> {
        let mut arguments = Arguments {
            changed: false,
            all_numbers: true,
            has_unevaluated: false,
        };
        if attributes.contains(Attributes::HOLD_ALL_COMPLETE) {
            return Ok(Arguments {
                all_numbers: false,
                ..arguments
            });
        }
        for (index, arg) in written.iter().enumerate() {
            let held = attributes.holds(index) && !arg.has_head(sym::Evaluate);
            let value = if held {
                arg.clone()
            } else {
                self.evaluate_in(arg, scope)?
            };
            let mut spliced = false;
            if !value.is_number() {
                arguments.all_numbers = false;
                match value.head_symbol() {
                    Some(sym::Sequence) => {
                        spliced = !attributes.contains(Attributes::SEQUENCE_HOLD)
                    }
                    Some(sym::Unevaluated) => arguments.has_unevaluated = true,
                    None => spliced = value.is(sym::Nothing) && head.is(sym::List),
                    _ => {}
                }
            }
            if !arguments.changed {
                if !spliced && value.is_same(arg) {
                    continue;
                }
                arguments.changed = true;
                if written.len() > values.inline_size() {
                    values.reserve_exact(written.len());
                }
                written[..index]
                    .iter()
                    .for_each(|earlier| values.push(earlier.clone()));
            }
            if spliced {
                splice(values, &value, head)
            } else {
                values.push(value)
            }
        }
        Ok(arguments)
    }

    /// The call with its arguments evaluated and arranged, but no rule applied: the left side of a definition.
    pub fn evaluate_left_side(&mut self, left: &Expr) -> Eval<Expr> {
        let head = self.evaluate(left.head())?;
        let attributes = head
            .as_symbol()
            .map_or(Attributes::empty(), |symbol| self.attributes(symbol));
        let mut values = Args::new();
        let changed = self
            .evaluate_arguments(left.args(), Scope::EMPTY, &head, attributes, &mut values)?
            .changed;
        let call = Expr::from_args(
            head,
            if changed {
                values
            } else {
                left.parts().collect()
            },
        );
        Ok(canonical_arguments(call, attributes))
    }
}

fn splice(values: &mut Args, sequence: &Expr, head: &Expr) {
    values.extend(
        sequence
            .parts()
            .filter(|part| !(part.is(sym::Nothing) && head.is(sym::List))),
    );
}

/// Applies Flat and Orderless.
#[inline]
pub(super) fn canonical_arguments(mut call: Expr, attributes: Attributes) -> Expr {
    if attributes.contains(Attributes::FLAT)
        && call.args().iter().any(|arg| is_nested(arg, call.head()))
    {
        let mut flat = Args::new();
        let mut pending: Vec<&Expr> = call.args().iter().rev().collect();
        while let Some(arg) = pending.pop() {
            ferberite_kernel::guard::charge(1);
            if is_nested(arg, call.head()) {
                pending.extend(arg.args().iter().rev())
            } else {
                flat.push(arg.clone())
            }
        }
        call = Expr::from_args(call.head().clone(), flat);
    }
    if attributes.contains(Attributes::ORDERLESS) && !call.args().is_sorted() {
        let mut sorted: Args = call.parts().collect();
        sort(&mut sorted);
        call = Expr::from_args(call.head().clone(), sorted);
    }
    call
}

fn is_nested(arg: &Expr, head: &Expr) -> bool {
    !arg.is_atom() && arg.head() == head
}

/// `None` if there is nothing to thread over, and `Some(None)` after a message about shapes that differ.
#[inline]
pub(super) fn thread_listable(session: &mut Session, call: &Expr) -> Option<Option<Expr>> {
    let first = call
        .args()
        .iter()
        .find(|arg| matches!(arg.head_symbol(), Some(sym::List | sym::Association)))?;
    if first.has_head(sym::Association) {
        return thread_associations(call, first).map(Some);
    }
    if call
        .args()
        .iter()
        .any(|arg| arg.has_head(sym::List) && arg.length() != first.length())
    {
        session.message(sym::Thread, "tdlen", std::slice::from_ref(call));
        return Some(None);
    }
    let element = |index: usize| {
        call.with_args(
            call.args()
                .iter()
                .map(|arg| arg.as_list().map_or(arg, |items| &items[index]).clone()),
        )
    };
    Some(Some(Expr::list((0..first.length()).map(element))))
}

fn thread_associations(call: &Expr, first: &Expr) -> Option<Expr> {
    let entry = |(index, rule): (usize, &Expr)| {
        let (key, _) = rule.as_rule()?;
        let value = |arg: &Expr| match arg.as_call(sym::Association) {
            Some(rules) if rules.len() != first.length() => None,
            Some(rules) => {
                let mut from_here = rules[index..].iter().chain(rules).filter_map(Expr::as_rule);
                from_here
                    .find(|(other, _)| *other == key)
                    .map(|(_, value)| value.clone())
            }
            None => Some(arg.clone()),
        };
        let args = call.args().iter().map(value).collect::<Option<Args>>()?;
        Some(Expr::rule(key.clone(), call.with_args(args)))
    };
    Some(Expr::from_vec(
        sym::Association,
        first
            .args()
            .iter()
            .enumerate()
            .map(entry)
            .collect::<Option<_>>()?,
    ))
}
