//! Matching one pattern against a given run of arguments, which may be empty.

use super::matcher::{Matcher, Next, Place, Run};
use super::{Kind, Pattern};
use crate::eval::substitute::Bound;
use crate::eval::{Attributes, Eval, options};
use crate::expr::{Expr, deep, sym};

impl<'s> Matcher<'s> {
    /// Matches a pattern against exactly these arguments.
    pub(super) fn match_run(
        &mut self,
        pattern: &Pattern,
        run: Run<'_>,
        place: Place<'_>,
        next: Next<'_, 's>,
    ) -> Eval<bool> {
        let items = run.items();
        if !(pattern.least..=place.most(pattern)).contains(&items.len()) {
            return Ok(false);
        }
        if pattern.most != 1 || items.is_empty() {
            return self.attempt(|matcher| {
                deep(|| matcher.match_sequence_pattern(pattern, run, place, next))
            });
        }
        let group = || Expr::call(place.head, items.iter().cloned());
        let [item] = items else {
            return self.match_one(pattern, &group(), next);
        };
        // Without OneIdentity, a Flat head offers a lone argument as `f[a]` first.
        let wraps = place.is_flat()
            && !place.attributes.contains(Attributes::ONE_IDENTITY)
            && pattern.can_group(place.head);
        Ok(wraps && self.match_one(pattern, &group(), next)?
            || self.match_one(pattern, item, next)?)
    }

    pub(super) fn match_sequence_pattern(
        &mut self,
        pattern: &Pattern,
        run: Run<'_>,
        place: Place<'_>,
        next: Next<'_, 's>,
    ) -> Eval<bool> {
        let items = run.items();
        match &pattern.kind {
            Kind::Blank(head) => Ok(head
                .as_ref()
                .is_none_or(|head| items.iter().all(|item| item.head() == head))
                && next(self)?),
            Kind::Options => Ok(items.iter().all(options::is_option) && next(self)?),
            Kind::Named { name, inner, .. } => {
                let value = match &inner.kind {
                    Kind::Optional(_, own) if items.is_empty() => {
                        self.default(own, place)?.map(Bound::One)
                    }
                    _ => None,
                };
                let value =
                    value.unwrap_or_else(|| Bound::Run(run.source.clone(), run.range.clone()));
                Ok(self.bindings.bind(*name, value) && self.match_run(inner, run, place, next)?)
            }
            Kind::Test(inner, test) => self.match_run(inner, run, place, &mut |matcher| {
                for item in items {
                    if !matcher.passes_for(test, item)? {
                        return Ok(false);
                    }
                }
                matcher.resume(next)
            }),
            Kind::Condition(inner, test) => self.match_run(inner, run, place, &mut |matcher| {
                Ok(matcher.passes(test)? && matcher.resume(next)?)
            }),
            Kind::Alternatives(choices, names) => {
                self.match_choices(choices, names, next, |matcher, choice, next| {
                    matcher.match_run(choice, run.clone(), place, next)
                })
            }
            Kind::Except(refused, wanted) => {
                let mark = self.bindings.0.len();
                let is_refused = self.match_run(refused, run.clone(), place, &mut |_| Ok(true))?;
                self.bindings.0.truncate(mark);
                Ok(!is_refused && self.match_run(wanted, run, place, next)?)
            }
            Kind::Optional(inner, own) if items.is_empty() => match self.default(own, place)? {
                Some(default) => Ok(self.bind_default(inner, &default) && next(self)?),
                None => Ok(false),
            },
            Kind::Optional(inner, _) | Kind::Preference(inner, _) => {
                self.match_run(inner, run, place, next)
            }
            Kind::Repeated { item, times } => self.match_repeated(item, *times, run, next),
            Kind::Sequence(patterns) => self.match_ordered(
                patterns,
                run,
                Place {
                    attributes: Attributes::empty(),
                    ..place
                },
                next,
            ),
            Kind::Literal(_) | Kind::KeyValue(_) | Kind::Call { .. } => Ok(false),
        }
    }

    fn bind_default(&mut self, mut pattern: &Pattern, default: &Expr) -> bool {
        loop {
            match &pattern.kind {
                Kind::Named { name, .. }
                    if !self.bindings.bind(*name, Bound::One(default.clone())) =>
                {
                    return false;
                }
                Kind::Named { inner, .. } | Kind::Test(inner, _) | Kind::Condition(inner, _) => {
                    pattern = inner
                }
                _ => return true,
            }
        }
    }

    fn default(&mut self, own: &Option<Expr>, place: Place<'_>) -> Eval<Option<Expr>> {
        if own.is_some() {
            return Ok(own.clone());
        }
        let (index, count) = place.position;
        match (place.head.as_symbol(), index) {
            (Some(sym::Plus), _) => Ok(Some(Expr::ZERO)),
            (Some(sym::Times), _) | (Some(sym::Power), 1) => Ok(Some(Expr::ONE)),
            _ => {
                let default = self.session.call(
                    sym::Default,
                    [place.head.clone(), (index + 1).into(), count.into()],
                )?;
                Ok((!default.has_head(sym::Default)).then_some(default))
            }
        }
    }
}
