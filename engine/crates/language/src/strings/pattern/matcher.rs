//! Backtracking over a text. Each node offers its possible ends to a continuation, until one accepts.

use std::ops::Range;

use ferberite_core::eval::{Eval, Session};
use ferberite_core::expr::{Expr, deep};

use super::failures::{Failures, Stage};
use super::{Name, Node};
use crate::sym;

pub struct Matcher<'a> {
    session: &'a mut Session,
    text: &'a str,
    ignores_case: bool,
    captures: Vec<(Name, Range<usize>)>,
    failures: Failures<'a>,
}

/// Takes the offset at which a match ends, and tells whether the search is over.
type Next<'next, 'a> = &'next mut dyn FnMut(&mut Matcher<'a>, usize) -> Eval<bool>;

impl<'a> Matcher<'a> {
    pub fn new(
        session: &'a mut Session,
        text: &'a str,
        ignores_case: bool,
        failures: Failures<'a>,
    ) -> Self {
        Self {
            session,
            text,
            ignores_case,
            captures: Vec::new(),
            failures,
        }
    }

    pub fn run(&mut self, node: &Node, start: usize, next: Next<'_, 'a>) -> Eval<bool> {
        self.session.tick()?;
        if !matches!(node, Node::Alternatives(_) | Node::Repeated { .. }) {
            return self.offer_ends(node, start, next);
        }
        if self.failures.has(node, Stage::Entry, start) {
            return Ok(false);
        }
        let is_over = self.offer_ends(node, start, next)?;
        if !is_over {
            self.failures.add(node, Stage::Entry, start);
        }
        Ok(is_over)
    }

    fn offer_ends(&mut self, node: &Node, start: usize, next: Next<'_, 'a>) -> Eval<bool> {
        let text = self.text;
        deep(|| match node {
            Node::Literal(literal) => self
                .literal(literal, start)
                .map_or(Ok(false), |end| next(self, end)),
            Node::Character(_) | Node::Class(_) => self
                .character(node, start)
                .map_or(Ok(false), |end| next(self, end)),
            Node::Position(holds) => Ok(holds(
                text[..start].chars().next_back(),
                text[start..].chars().next(),
            ) && next(self, start)?),
            Node::Sequence(nodes) => self.sequence(nodes, start, next),
            Node::Alternatives(choices) => {
                for choice in choices {
                    if self.run(choice, start, next)? {
                        return Ok(true);
                    }
                }
                Ok(false)
            }
            &Node::Repeated {
                ref node,
                least,
                most,
                shortest,
            } => match **node {
                Node::Character(_) | Node::Class(_) if !shortest => {
                    self.longest_run(node, least..most, start, next)
                }
                _ => self.repeated(node, least..most, shortest, start, next),
            },
            Node::Named(name, inner) => self.run(inner, start, &mut |matcher, end| {
                matcher.capture(*name, start..end, next)
            }),
            Node::Condition(inner, test) => self.run(inner, start, &mut |matcher, end| {
                Ok(matcher.evaluate(test)?.is(sym::True) && next(matcher, end)?)
            }),
            Node::Test(inner, test) => self.run(inner, start, &mut |matcher, end| {
                Ok(matcher.holds_for_each(test, &text[start..end])? && next(matcher, end)?)
            }),
            Node::Except(excluded, inner) => self.run(inner, start, &mut |matcher, end| {
                Ok(
                    !matcher.run(excluded, start, &mut |_, other| Ok(other == end))?
                        && next(matcher, end)?,
                )
            }),
        })
    }

    /// The forms of a character that count as it.
    fn variants(&self, character: char) -> impl Iterator<Item = char> + use<> {
        let other_cases = self.ignores_case.then(|| {
            character
                .to_lowercase()
                .take(1)
                .chain(character.to_uppercase().take(1))
        });
        [character]
            .into_iter()
            .chain(other_cases.into_iter().flatten())
    }

    fn literal(&self, literal: &str, start: usize) -> Option<usize> {
        let mut rest = self.text[start..].chars();
        let is_found = literal.chars().all(|wanted| {
            rest.next()
                .is_some_and(|found| self.variants(found).any(|form| form == wanted))
        });
        is_found.then(|| self.text.len() - rest.as_str().len())
    }

    fn character(&self, node: &Node, start: usize) -> Option<usize> {
        let character = self.text[start..].chars().next()?;
        let is_member = match node {
            Node::Character(test) => test(character),
            Node::Class(class) => self.variants(character).any(|form| {
                let ranges = class.ranges();
                ranges
                    .get(ranges.partition_point(|range| range.end() < form))
                    .is_some_and(|range| range.start() <= form)
            }),
            _ => false,
        };
        is_member.then_some(start + character.len_utf8())
    }

    fn sequence(&mut self, nodes: &[Node], start: usize, next: Next<'_, 'a>) -> Eval<bool> {
        match nodes.split_first() {
            Some((first, rest)) => self.run(first, start, &mut |matcher, end| {
                matcher.sequence(rest, end, next)
            }),
            None => next(self, start),
        }
    }

    /// Repeats a single character with no recursion. Here and below, `counts.end` is the most allowed.
    fn longest_run(
        &mut self,
        node: &Node,
        counts: Range<usize>,
        start: usize,
        next: Next<'_, 'a>,
    ) -> Eval<bool> {
        let (mut count, mut end) = (0, start);
        while count < counts.end
            && let Some(further) = self.character(node, end)
        {
            if count + 1 >= counts.start && self.failures.has(node, Stage::Loop, further) {
                break;
            }
            (count, end) = (count + 1, further);
        }
        for _ in counts.start..=count {
            self.session.tick()?;
            if next(self, end)? {
                return Ok(true);
            }
            self.failures.add(node, Stage::Loop, end);
            end = self.text.floor_char_boundary(end.saturating_sub(1));
        }
        Ok(false)
    }

    fn repeated(
        &mut self,
        node: &Node,
        counts: Range<usize>,
        shortest: bool,
        start: usize,
        next: Next<'_, 'a>,
    ) -> Eval<bool> {
        let may_stop = counts.start == 0;
        if may_stop && self.failures.has(node, Stage::Loop, start) {
            return Ok(false);
        }
        if shortest && may_stop && next(self, start)? {
            return Ok(true);
        }
        let went_on = counts.end > 0
            && self.run(node, start, &mut |matcher, end| {
                // An empty repetition could go on for ever, and adds nothing.
                if end == start {
                    return Ok(!may_stop && next(matcher, end)?);
                }
                matcher.repeated(
                    node,
                    counts.start.saturating_sub(1)..counts.end - 1,
                    shortest,
                    end,
                    next,
                )
            })?;
        let is_over = went_on || !shortest && may_stop && next(self, start)?;
        if may_stop && !is_over {
            self.failures.add(node, Stage::Loop, start);
        }
        Ok(is_over)
    }

    fn captured(&self, name: Name) -> Option<&'a str> {
        self.captures
            .iter()
            .rfind(|capture| capture.0 == name)
            .map(|capture| &self.text[capture.1.clone()])
    }

    fn capture(&mut self, name: Name, range: Range<usize>, next: Next<'_, 'a>) -> Eval<bool> {
        let earlier = self
            .captured(name)
            .filter(|_| matches!(name, Name::Symbol(_)));
        if earlier.is_some_and(|earlier| self.literal(earlier, range.start) != Some(range.end)) {
            return Ok(false);
        }
        self.captures.push((name, range.clone()));
        let is_over = next(self, range.end);
        self.captures.pop();
        is_over
    }

    fn holds_for_each(&mut self, test: &Expr, text: &str) -> Eval<bool> {
        for character in text.chars() {
            if !self
                .session
                .evaluate(&Expr::call(test, [Expr::string(character)]))?
                .is(sym::True)
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Evaluates a test or a right side with the captured texts in place of their names.
    pub fn evaluate(&mut self, body: &Expr) -> Eval<Expr> {
        let has_groups = self.captured(Name::Group(0)).is_some();
        let filled = body.replace(&mut |part| match part.as_str() {
            Some(template) if has_groups => Some(Expr::string(self.with_groups(template))),
            _ => self
                .captured(Name::Symbol(part.as_symbol()?))
                .map(Expr::string),
        });
        self.session.evaluate(&filled)
    }

    /// Puts the groups of a regular expression for `$0` to `$9`.
    fn with_groups(&self, template: &str) -> String {
        let mut pieces = template.split('$');
        let start = pieces.next().unwrap_or_default().to_owned();
        pieces.fold(start, |text, piece| {
            match piece.chars().next().and_then(|digit| digit.to_digit(10)) {
                Some(group) => {
                    text + self.captured(Name::Group(group)).unwrap_or_default() + &piece[1..]
                }
                None => text + "$" + piece,
            }
        })
    }
}
