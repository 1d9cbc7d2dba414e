//! Sharing out arguments among patterns, from left to right.

use super::matcher::{Matcher, Next, Place, Run};
use super::{Kind, Pattern};
use crate::eval::Eval;
use crate::expr::{Expr, deep};

impl Pattern {
    /// `Some(true)` for `Longest`, and `Some(false)` for `Shortest`.
    fn preference(&self) -> Option<bool> {
        match self.core().kind {
            Kind::Preference(_, longest) => Some(longest),
            _ => None,
        }
    }

    /// The lengths to try, in order: the shortest first, but an optional argument is left out last.
    pub(super) fn lengths(&self, least: usize, most: usize) -> impl Iterator<Item = usize> + use<> {
        let longest_first = self.preference() == Some(true);
        let rotation = usize::from(least == 0 && matches!(self.core().kind, Kind::Optional(..)));
        let count = most.saturating_add(1).saturating_sub(least);
        (0..count).map(move |step| {
            if longest_first {
                most - step
            } else {
                least + (step + rotation) % count
            }
        })
    }
}

/// A pattern whose length has been fixed beforehand: how many patterns follow it, and the length.
type Fixed = Option<(usize, usize)>;

impl<'s> Matcher<'s> {
    #[inline]
    pub(super) fn match_ordered(
        &mut self,
        patterns: &[Pattern],
        run: Run<'_>,
        place: Place<'_>,
        next: Next<'_, 's>,
    ) -> Eval<bool> {
        let available = run.range.len();
        if !place.is_flat() && patterns.iter().all(Pattern::is_single) {
            return self.attempt(|matcher| {
                // The simple patterns go first: they may spare the others a long search, or narrow it.
                let mut all_simple = true;
                let mut fits = |(pattern, item): (&Pattern, &Expr)| {
                    let verdict = pattern.match_simple(item, &mut matcher.bindings);
                    all_simple &= verdict.is_some();
                    verdict != Some(false)
                };
                if patterns.len() != available || !patterns.iter().zip(run.items()).all(&mut fits) {
                    return Ok(false);
                }
                if all_simple {
                    next(matcher)
                } else {
                    matcher.share_out(patterns, run, place, None, next)
                }
            });
        }
        // A preference holds over the whole match, so its length is chosen before all others.
        let Some(index) = patterns
            .iter()
            .position(|pattern| pattern.preference().is_some())
        else {
            return self.share_out(patterns, run, place, None, next);
        };
        let preferred = &patterns[index];
        for length in preferred.lengths(preferred.least, place.most(preferred).min(available)) {
            if self.share_out(
                patterns,
                run.clone(),
                place,
                Some((patterns.len() - index - 1, length)),
                next,
            )? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn share_out(
        &mut self,
        mut patterns: &[Pattern],
        mut run: Run<'_>,
        mut place: Place<'_>,
        fixed: Fixed,
        next: Next<'_, 's>,
    ) -> Eval<bool> {
        self.attempt(|matcher| {
            while let ([pattern, rest @ ..], Some(item)) = (patterns, run.items().first())
                && pattern.is_single()
                && !place.is_flat()
                && let Some(matched) = pattern.match_simple(item, &mut matcher.bindings)
            {
                if !matched {
                    return Ok(false);
                }
                patterns = rest;
                run.range.start += 1;
                place.position.0 += 1;
            }
            match patterns {
                [] => Ok(run.range.is_empty() && matcher.resume(next)?),
                [pattern, rest @ ..] => {
                    deep(|| matcher.choose_length(pattern, rest, run, place, fixed, next))
                }
            }
        })
    }

    fn choose_length(
        &mut self,
        pattern: &Pattern,
        rest: &[Pattern],
        run: Run<'_>,
        place: Place<'_>,
        fixed: Fixed,
        next: Next<'_, 's>,
    ) -> Eval<bool> {
        let available = run.range.len();
        let total =
            |size: &dyn Fn(&Pattern) -> usize| rest.iter().map(size).fold(0, usize::saturating_add);
        let Some(spare) = available.checked_sub(total(&|later| later.least)) else {
            return Ok(false);
        };
        let mut least = pattern
            .least
            .max(available.saturating_sub(total(&|later| place.most(later))));
        let mut most = place.most(pattern).min(spare);
        if let Some((_, length)) = fixed.filter(|&(following, _)| following == rest.len()) {
            (least, most) = (least.max(length), most.min(length));
        }
        let later = Place {
            position: (place.position.0 + 1, place.position.1),
            ..place
        };
        for length in pattern.lengths(least, most) {
            self.session.tick()?;
            let (taken, left) = run.split_at(length);
            if let ([following, ..], Some(item)) = (rest, left.items().first())
                && !place.is_flat()
                && following.refuses(item)
            {
                continue;
            }
            if self.match_run(pattern, taken, place, &mut |matcher| {
                matcher.share_out(rest, left.clone(), later, fixed, next)
            })? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    pub(super) fn match_repeated(
        &mut self,
        item: &Pattern,
        (least, most): (usize, usize),
        run: Run<'_>,
        next: Next<'_, 's>,
    ) -> Eval<bool> {
        if run.range.is_empty() {
            return Ok((least == 0 || item.least == 0) && next(self)?);
        }
        if item.is_single() && !item.binds_names() {
            return Ok((least..=most).contains(&run.range.len())
                && self.probe_all(item, run.items())?
                && next(self)?);
        }
        let Some(remaining) = most.checked_sub(1) else {
            return Ok(false);
        };
        for length in item.least.max(1)..=item.most.min(run.range.len()) {
            self.session.tick()?;
            let (taken, left) = run.split_at(length);
            let mut repeat = |matcher: &mut Self| {
                deep(|| {
                    matcher.match_repeated(
                        item,
                        (least.saturating_sub(1), remaining),
                        left.clone(),
                        next,
                    )
                })
            };
            if self.match_run(item, taken, Place::NOWHERE, &mut repeat)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn probe_all(&mut self, pattern: &Pattern, items: &[Expr]) -> Eval<bool> {
        for item in items {
            if !self.probe(pattern, item)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

impl Pattern {
    pub(super) fn binds_names(&self) -> bool {
        let any = |patterns: &[Pattern]| patterns.iter().any(Pattern::binds_names);
        deep(|| match &self.kind {
            Kind::Literal(_) | Kind::Blank(_) | Kind::Options => false,
            Kind::Named { .. } => true,
            Kind::Alternatives(_, names) => !names.is_empty(),
            Kind::Test(inner, _)
            | Kind::Condition(inner, _)
            | Kind::Except(_, inner)
            | Kind::Optional(inner, _)
            | Kind::Preference(inner, _)
            | Kind::Repeated { item: inner, .. } => inner.binds_names(),
            Kind::Sequence(patterns) | Kind::KeyValue(patterns) => any(patterns),
            Kind::Call { head, args } => head.binds_names() || any(args),
        })
    }
}
