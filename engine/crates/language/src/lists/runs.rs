//! Searching for runs of consecutive elements, and for the repetition at a list's end.

use ferberite_core::arguments::as_limit;
use ferberite_core::eval::{Attempt, Builtin, Call, Failure, Rule};
use ferberite_core::expr::{Expr, Symbol};
use ferberite_core::structure::array::push_checked;
use ferberite_core::symbols;

use crate::sym;

symbols! { Overlaps }

const DISJOINT: &[(Symbol, &str)] = &[(Overlaps, "False")];

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("SequencePosition")
        .typed(2, 3, |call| {
            let ends = |run: Run| Expr::list([(run.start + 1).into(), run.end.into()]);
            Ok(Expr::list(search(call)?.into_iter().map(ends)))
        })
        .options(&[(Overlaps, "True")]),
    Builtin::new("SequenceCases")
        .typed(2, 3, |call| {
            Ok(Expr::list(search(call)?.into_iter().map(|run| run.value)))
        })
        .options(DISJOINT),
    Builtin::new("SequenceCount")
        .typed(2, 2, |call| Ok(search(call)?.len().into()))
        .options(DISJOINT),
    Builtin::new("SequenceReplace")
        .operator_form(0)
        .typed(2, 3, replace),
    Builtin::new("FindTransientRepeat").typed(2, 2, transient_and_repeat),
];

struct Run {
    start: usize,
    end: usize,
    /// The rule's result, or the run itself.
    value: Expr,
}

#[derive(Clone, Copy, PartialEq)]
enum Overlap {
    Never,
    FromEachStart,
    All,
}

struct Sought {
    rule: Rule,
    replaces: bool,
    /// Known unless the pattern holds a sequence.
    length: Option<usize>,
    prefers_short: bool,
}

impl Sought {
    fn new(form: &Expr) -> Self {
        let pattern = form.as_rule().map_or(form, |(pattern, _)| pattern);
        let varies = pattern.any(&mut |part| {
            matches!(
                part.head_symbol(),
                Some(
                    sym::BlankSequence
                        | sym::BlankNullSequence
                        | sym::Repeated
                        | sym::RepeatedNull
                        | sym::Optional
                        | sym::PatternSequence
                        | sym::OptionsPattern
                        | ORDERLESS_SEQUENCE
                )
            )
        });
        let items = crate::evaluation::assign::subject_of(pattern).as_list();
        Self {
            rule: Rule::read(form).unwrap_or_else(|| Rule::from_pattern(form)),
            replaces: form.as_rule().is_some(),
            length: items.filter(|_| !varies).map(<[Expr]>::len),
            prefers_short: pattern.contains_symbol(sym::Shortest),
        }
    }

    fn lengths(&self, room: usize) -> impl Iterator<Item = usize> {
        let (least, most) = self
            .length
            .map_or((1, room), |length| (length.max(1), length.min(room)));
        (least..=most).map(move |step| {
            if self.prefers_short {
                step
            } else {
                least + most - step
            }
        })
    }
}

const ORDERLESS_SEQUENCE: Symbol = Symbol::named("OrderlessPatternSequence");

fn search(call: &mut Call) -> Attempt<Vec<Run>> {
    let overlap = call.read_option(Overlaps, |value| match value.as_symbol()? {
        sym::False => Some(Overlap::Never),
        sym::True => Some(Overlap::FromEachStart),
        sym::All => Some(Overlap::All),
        _ => None,
    })?;
    runs(call, &[Sought::new(&call.args[1])], overlap)
}

fn runs(call: &mut Call, sought: &[Sought], overlap: Overlap) -> Attempt<Vec<Run>> {
    let items: &[Expr] = call.get(0)?;
    let most = if call.args.len() > 2 {
        call.read(2, "innf", as_limit)?
    } else {
        usize::MAX
    };
    let (mut found, mut next) = (Vec::new(), 0);
    while next < items.len() && found.len() < most {
        let start = next;
        next += 1;
        let tries = sought.iter().flat_map(|it| {
            it.lengths(items.len() - start)
                .map(move |n| (it, start + n))
        });
        for (sought, end) in tries {
            call.session.tick()?;
            let run = Expr::list(items[start..end].iter().cloned());
            let Some(result) = sought.rule.apply_whole(call.session, &run)? else {
                continue;
            };
            ferberite_kernel::guard::check_length(found.len() as u64)?;
            found.push(Run {
                start,
                end,
                value: if sought.replaces { result } else { run },
            });
            if overlap == Overlap::Never {
                next = end;
            }
            if overlap != Overlap::All {
                break;
            }
        }
    }
    found.truncate(most);
    Ok(found)
}

fn replace(call: &mut Call) -> Attempt {
    let rules = call.args[1].operands(sym::List);
    if !rules.iter().all(|rule| rule.as_rule().is_some()) {
        return Err(Failure::message("reps", [call.get(1)?]));
    }
    let sought: Vec<Sought> = rules.iter().map(Sought::new).collect();
    let (items, mut result, mut copied) = (call.args[0].args(), Vec::new(), 0);
    for run in runs(call, &sought, Overlap::Never)? {
        result.extend_from_slice(&items[copied..run.start]);
        push_checked(&mut result, run.value)?;
        copied = run.end;
    }
    result.extend_from_slice(&items[copied..]);
    Ok(Expr::list(result))
}

/// Takes the period that leaves the shortest transient, and of those the shortest.
fn transient_and_repeat(call: &mut Call) -> Attempt {
    let (items, times): (&[Expr], std::num::NonZeroUsize) = (call.get(0)?, call.get(1)?);
    let mut best = (items.len(), 0);
    for period in 1..=items.len() / times {
        ferberite_kernel::guard::poll()?;
        let differs = |&index: &usize| items[index] != items[index + period];
        let start = (0..items.len() - period)
            .rfind(differs)
            .map_or(0, |last| last + 1);
        if start < best.0 && (items.len() - start) / period >= times.get() {
            best = (start, period);
        }
    }
    let (transient, rest) = items.split_at(best.0);
    Ok(Expr::list(
        [transient, &rest[..best.1]].map(|part| Expr::list(part.iter().cloned())),
    ))
}
