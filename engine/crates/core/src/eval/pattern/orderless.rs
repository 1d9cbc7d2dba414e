//! Sharing out the arguments of an Orderless head.
//!
//! Patterns that take one argument choose first, by a scan. Subsets are enumerated only for the others,
//! only among arguments that could belong to them, and only while the choice can change the verdict.

use super::matcher::{Matcher, Next, Place, Run};
use super::{Avoided, Kind, Pattern};
use crate::eval::Eval;
use crate::eval::substitute::Shadowing;
use crate::expr::{Expr, deep, sym};

/// Gets the flags of the arguments that are taken.
type NextWithUsed<'a, 's> = &'a mut dyn FnMut(&mut Matcher<'s>, &[bool]) -> Eval<bool>;

struct Sharing<'a> {
    call: &'a Expr,
    place: Place<'a>,
    /// Whether arguments may be left over.
    partial: bool,
}

/// A pattern with its index among the pattern's arguments.
type Indexed<'p> = (usize, &'p Pattern);

impl Pattern {
    /// Whether the pattern takes anything, and nothing depends on what it takes.
    fn is_indifferent(&self) -> bool {
        match &self.kind {
            Kind::Blank(None) => true,
            Kind::Named {
                inner,
                consulted: false,
                ..
            }
            | Kind::Optional(inner, _) => deep(|| inner.is_indifferent()),
            _ => false,
        }
    }
}

impl<'s> Matcher<'s> {
    pub(super) fn match_orderless(
        &mut self,
        patterns: &[Pattern],
        call: &Expr,
        place: Place<'_>,
        partial: bool,
        next: NextWithUsed<'_, 's>,
    ) -> Eval<bool> {
        let least = patterns
            .iter()
            .map(|pattern| pattern.least)
            .fold(0, usize::saturating_add);
        let most = patterns
            .iter()
            .map(|pattern| place.most(pattern))
            .fold(0, usize::saturating_add);
        if least > call.length() || !partial && most < call.length() {
            return Ok(false);
        }
        let mut order: Vec<Indexed<'_>> = patterns.iter().enumerate().collect();
        order.sort_by_key(|(_, pattern)| match (pattern.least, place.most(pattern)) {
            (1, 1) if matches!(pattern.kind, Kind::Literal(_)) => 0,
            (1, 1) if !matches!(pattern.core().kind, Kind::Blank(None)) => 1,
            (1, 1) => 2,
            _ if self.bound_length(pattern, place).is_some() => 3,
            _ => 4,
        });
        // A condition may mention variables to its left, so then the written order must hold.
        if order.iter().any(|(_, pattern)| {
            pattern.is_single() && matches!(pattern.kind, Kind::Condition(..)) && !place.is_flat()
        }) {
            order.sort_by_key(|&(index, _)| index);
        }
        self.assign(
            &order,
            &Sharing {
                call,
                place,
                partial,
            },
            &mut vec![false; call.length()],
            next,
        )
    }

    /// Matches each pattern to a different argument.
    pub(super) fn match_some_of(
        &mut self,
        patterns: &[Pattern],
        call: &Expr,
        next: Next<'_, 's>,
    ) -> Eval<bool> {
        self.match_orderless(patterns, call, Place::NOWHERE, true, &mut |matcher, _| {
            next(matcher)
        })
    }

    fn assign(
        &mut self,
        patterns: &[Indexed<'_>],
        sharing: &Sharing<'_>,
        used: &mut [bool],
        next: NextWithUsed<'_, 's>,
    ) -> Eval<bool> {
        let [(index, pattern), rest @ ..] = patterns else {
            return Ok((sharing.partial || used.iter().all(|&used| used)) && next(self, used)?);
        };
        let place = Place {
            position: (*index, sharing.place.position.1),
            ..sharing.place
        };
        if pattern.least != 1 || place.most(pattern) != 1 {
            return deep(|| self.assign_subset(pattern, rest, sharing, place, used, next));
        }
        let args = sharing.call.args();
        for (position, arg) in args.iter().enumerate() {
            let repeats = position > 0 && !used[position - 1] && args[position - 1] == *arg;
            if used[position] || repeats {
                continue;
            }
            self.session.tick()?;
            used[position] = true;
            if self.match_one(pattern, arg, &mut |matcher| {
                deep(|| matcher.assign(rest, sharing, used, next))
            })? {
                return Ok(true);
            }
            used[position] = false;
        }
        Ok(false)
    }

    fn assign_subset(
        &mut self,
        pattern: &Pattern,
        rest: &[Indexed<'_>],
        sharing: &Sharing<'_>,
        place: Place<'_>,
        used: &mut [bool],
        next: NextWithUsed<'_, 's>,
    ) -> Eval<bool> {
        let args = sharing.call.args();
        let free: Vec<usize> = (0..args.len())
            .filter(|&position| !used[position])
            .collect();
        let total = |size: &dyn Fn(&Pattern) -> usize| {
            rest.iter()
                .map(|(_, later)| size(later))
                .fold(0, usize::saturating_add)
        };
        let Some(spare) = free.len().checked_sub(total(&|later| later.least)) else {
            return Ok(false);
        };
        let needed = if sharing.partial {
            0
        } else {
            free.len().saturating_sub(total(&|later| place.most(later)))
        };
        for (_, later) in rest.iter().filter(|(_, later)| later.least > 0) {
            if !self.could_take_any(later, free.iter().map(|&position| &args[position]), place)? {
                return Ok(false);
            }
        }
        // What no later pattern could take must go to this one.
        let (mut required, mut candidates) = (Vec::new(), Vec::new());
        for &position in &free {
            let mut wanted_later = sharing.partial;
            for (_, later) in rest {
                wanted_later = wanted_later || self.could_take(later, &args[position], place)?;
            }
            match (
                wanted_later,
                rest.is_empty() && !sharing.partial
                    || self.could_take(pattern, &args[position], place)?,
            ) {
                (false, false) => return Ok(false),
                (false, true) => required.push(position),
                (true, true) => candidates.push(position),
                (true, false) => {}
            }
        }
        let least = pattern.least.max(needed).max(required.len());
        let most = place
            .most(pattern)
            .min(spare)
            .min(required.len() + candidates.len());
        let (least, most) = self
            .bound_length(pattern, place)
            .map_or((least, most), |length| {
                (least.max(length), most.min(length))
            });
        let one_try_decides = !self.exhaustive
            && pattern.is_indifferent()
            && rest.iter().all(|(_, later)| later.is_indifferent());
        for length in pattern.lengths(least, most) {
            let mut choice: Vec<usize> = (0..length - required.len()).collect();
            loop {
                self.session.tick()?;
                let mut taken: Vec<usize> = choice
                    .iter()
                    .map(|&index| candidates[index])
                    .chain(required.iter().copied())
                    .collect();
                taken.sort_unstable();
                taken.iter().for_each(|&position| used[position] = true);
                let items = Expr::list(taken.iter().map(|&position| args[position].clone()));
                if self.match_run(pattern, Run::all(&items), place, &mut |matcher| {
                    matcher.assign(rest, sharing, used, next)
                })? {
                    return Ok(true);
                }
                taken.iter().for_each(|&position| used[position] = false);
                if one_try_decides {
                    return Ok(false);
                }
                if !advance(&mut choice, candidates.len()) {
                    break;
                }
            }
        }
        Ok(false)
    }

    fn could_take_any<'e>(
        &mut self,
        pattern: &Pattern,
        args: impl Iterator<Item = &'e Expr>,
        place: Place<'_>,
    ) -> Eval<bool> {
        for arg in args {
            if self.could_take(pattern, arg, place)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// False only if `arg` is certainly not among the arguments that the pattern takes.
    fn could_take(&mut self, pattern: &Pattern, arg: &Expr, place: Place<'_>) -> Eval<bool> {
        let groups = place.is_flat() && pattern.can_group(place.head);
        deep(|| match &pattern.kind {
            Kind::Blank(Some(head)) if !groups => Ok(arg.head() == head),
            Kind::Named {
                name,
                inner,
                free_of,
                ..
            } => match self.bindings.get(*name) {
                Some(bound) => Ok(bound.items().iter().any(|item| {
                    item == arg || item.head() == place.head && item.args().contains(arg)
                })),
                None => Ok(self.could_take(inner, arg, place)? && self.is_free(arg, free_of)?),
            },
            // A sum or product is numeric exactly when all its parts are.
            Kind::Test(inner, test)
                if test.as_symbol().is_some() && (!groups || test.is(sym::NumericQ)) =>
            {
                Ok(self.could_take(inner, arg, place)? && self.passes_for(test, arg)?)
            }
            // A sum or product has a sign only if it is numeric.
            Kind::Test(inner, test)
                if tests_sign(test)
                    && matches!(place.head.as_symbol(), Some(sym::Plus | sym::Times)) =>
            {
                Ok(self.could_take(inner, arg, place)?
                    && (!arg.is_finite()
                        || self.passes_for(&sym::NumericQ.into(), arg)?
                        || self.passes_for(test, arg)?))
            }
            Kind::Test(inner, _)
            | Kind::Condition(inner, _)
            | Kind::Optional(inner, _)
            | Kind::Preference(inner, _) => self.could_take(inner, arg, place),
            Kind::Repeated { item, .. } if item.is_single() => {
                self.could_take(item, arg, Place::NOWHERE)
            }
            Kind::Literal(_) | Kind::Call { .. } | Kind::Alternatives(..)
                if !groups && pattern.is_single() && !pattern.binds_names() =>
            {
                self.probe(pattern, arg)
            }
            Kind::Call { args, .. } if !groups && args.iter().all(Pattern::is_single) => {
                Ok(pattern.head_symbol().is_none_or(|head| arg.head().is(head)))
            }
            _ => Ok(true),
        })
    }

    /// False only if `arg` has one of the forms. A form with a name that is still unbound says nothing yet.
    fn is_free(&mut self, arg: &Expr, free_of: &[Avoided]) -> Eval<bool> {
        for Avoided { form, names } in free_of {
            if names.iter().all(|&name| self.bindings.get(name).is_some()) {
                let form = self.bindings.substitute(form, Shadowing::None);
                if !self.session.test(sym::FreeQ, [arg.clone(), form])? {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// How many arguments a pattern must take because its name is already bound.
    fn bound_length(&self, pattern: &Pattern, place: Place<'_>) -> Option<usize> {
        let Kind::Named { name, .. } = pattern.kind else {
            return None;
        };
        Some(match self.bindings.get(name)?.items() {
            [group]
                if place.is_flat()
                    && pattern.is_single()
                    && !group.is_atom()
                    && group.head() == place.head =>
            {
                group.length()
            }
            _ if pattern.least == 0 && pattern.most == 1 => return None,
            items => items.len(),
        })
    }
}

fn tests_sign(test: &Expr) -> bool {
    crate::symbols! { Positive, Negative, NonNegative, NonPositive }
    [Positive, Negative, NonNegative, NonPositive]
        .into_iter()
        .any(|name| test.is(name))
}

/// Steps to the next subset of the same size, in lexicographic order.
fn advance(choice: &mut [usize], count: usize) -> bool {
    let size = choice.len();
    let Some(index) = (0..size)
        .rev()
        .find(|&index| choice[index] < count - size + index)
    else {
        return false;
    };
    let first = choice[index] + 1;
    choice[index..]
        .iter_mut()
        .zip(first..)
        .for_each(|(slot, value)| *slot = value);
    true
}
