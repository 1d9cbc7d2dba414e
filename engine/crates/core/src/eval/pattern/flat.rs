//! Matching a part of the arguments of a Flat head, as `a + b` matches in `a + b + c`.

use super::matcher::{Matcher, Next, Run};
use super::{Kind, Pattern};
use crate::eval::substitute::Bound;
use crate::eval::{Attributes, Eval};
use crate::expr::{Expr, deep};

type NextWithRest<'a, 's> = &'a mut dyn FnMut(&mut Matcher<'s>, &[Expr], &[Expr]) -> Eval<bool>;

impl<'s> Matcher<'s> {
    /// Matches some, but not all, of the arguments of a Flat call. `next` gets those before and those after them.
    pub fn match_part(
        &mut self,
        pattern: &Pattern,
        call: &Expr,
        next: NextWithRest<'_, 's>,
    ) -> Eval<bool> {
        let Kind::Call { args: patterns, .. } = &pattern.core().kind else {
            return Ok(false);
        };
        let place = self.place(call, patterns.len());
        if place.attributes.contains(Attributes::ORDERLESS) {
            return self.match_orderless(patterns, call, place, true, &mut |matcher, used| {
                let chosen = |wanted: bool| {
                    call.parts()
                        .zip(used)
                        .filter(move |(_, used)| **used == wanted)
                        .map(|(arg, _)| arg)
                };
                matcher.match_wrappers(pattern, &|| call.with_args(chosen(true)), &mut |matcher| {
                    let others: Vec<Expr> = chosen(false).collect();
                    Ok((1..used.len()).contains(&others.len()) && next(matcher, &[], &others)?)
                })
            });
        }
        let args = call.args();
        let most = patterns
            .iter()
            .map(|pattern| place.most(pattern))
            .fold(0, usize::saturating_add);
        for start in 0..args.len() {
            for end in start + 1..=args.len().min(start.saturating_add(most)) {
                let mut next = |matcher: &mut Self| {
                    matcher.match_wrappers(
                        pattern,
                        &|| call.with_args(args[start..end].iter().cloned()),
                        &mut |matcher| next(matcher, &args[..start], &args[end..]),
                    )
                };
                if end - start < args.len()
                    && self.match_ordered(
                        patterns,
                        Run {
                            source: call,
                            range: start..end,
                        },
                        place,
                        &mut next,
                    )?
                {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// Applies the names, tests and conditions around a pattern whose core has already matched.
    /// The matched `part` is built only if a name or a test needs it.
    fn match_wrappers(
        &mut self,
        pattern: &Pattern,
        part: &dyn Fn() -> Expr,
        next: Next<'_, 's>,
    ) -> Eval<bool> {
        self.attempt(|matcher| {
            deep(|| match &pattern.kind {
                Kind::Named { name, inner, .. } => {
                    Ok(matcher.bindings.bind(*name, Bound::One(part()))
                        && matcher.match_wrappers(inner, part, next)?)
                }
                Kind::Test(inner, test) => matcher.match_wrappers(inner, part, &mut |matcher| {
                    Ok(matcher.passes_for(test, &part())? && next(matcher)?)
                }),
                Kind::Condition(inner, test) => {
                    matcher.match_wrappers(inner, part, &mut |matcher| {
                        Ok(matcher.passes(test)? && next(matcher)?)
                    })
                }
                _ => next(matcher),
            })
        })
    }
}
