//! String patterns: compiled once to a small tree, and matched by backtracking.

mod compile;
mod failures;
mod matcher;
mod regular;

use std::ops::Range;

use failures::Failures;
use ferberite_core::eval::{Attributes, Builtin, Eval, MANY, Outcome, Session};
use ferberite_core::expr::{Expr, Symbol};
use ferberite_kernel::guard;
use matcher::Matcher;
use regex_syntax::hir::ClassUnicode;

use crate::sym;

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("StringExpression")
        .attributes(Attributes::FLAT.union(Attributes::ONE_IDENTITY))
        .function(0, MANY, string_expression)
        .messages(&[("invld", "`1` cannot be a part of a string pattern.")]),
    Builtin::new("RegularExpression").messages(&[(
        "badregex",
        "The regular expression \"`1`\" is not valid: `2`.",
    )]),
    Builtin::new("IgnoreCase"),
    Builtin::new("Overlaps"),
    Builtin::new("DigitCharacter"),
    Builtin::new("LetterCharacter"),
    Builtin::new("WordCharacter"),
    Builtin::new("WhitespaceCharacter"),
    Builtin::new("Whitespace"),
    Builtin::new("NumberString"),
    Builtin::new("StartOfString"),
    Builtin::new("EndOfString"),
    Builtin::new("StartOfLine"),
    Builtin::new("EndOfLine"),
    Builtin::new("WordBoundary"),
];

/// Joins neighbouring strings.
fn string_expression(_: &mut Session, call: &Expr) -> Outcome {
    let runs = call
        .args()
        .chunk_by(|left, right| left.as_str().is_some() && right.as_str().is_some());
    let mut pieces = Vec::new();
    for run in runs {
        let texts = run.iter().filter_map(Expr::as_str);
        guard::reserve(texts.clone().map(|text| text.len() as u64).sum())?;
        pieces.push(if let [piece] = run {
            piece.clone()
        } else {
            Expr::string(texts.collect::<String>())
        });
    }
    pieces.retain(|piece| piece.as_str() != Some(""));
    Ok(match pieces.len() {
        0 => Some(Expr::string("")),
        1 if pieces[0].as_str().is_some() => pieces.pop(),
        length => (length < call.length()).then(|| Expr::from_vec(sym::StringExpression, pieces)),
    })
}

enum Node {
    Literal(String),
    /// One character of a kind.
    Character(fn(char) -> bool),
    /// One character of a set.
    Class(ClassUnicode),
    /// A position, told by the characters before and after it.
    Position(fn(Option<char>, Option<char>) -> bool),
    Sequence(Vec<Node>),
    Alternatives(Vec<Node>),
    Repeated {
        node: Box<Node>,
        least: usize,
        most: usize,
        shortest: bool,
    },
    Named(Name, Box<Node>),
    Condition(Box<Node>, Expr),
    /// The function must hold for each character.
    Test(Box<Node>, Expr),
    /// The second, where the first does not match the same text.
    Except(Box<Node>, Box<Node>),
}

#[derive(Clone, Copy, PartialEq)]
enum Name {
    Symbol(Symbol),
    /// A group of a regular expression.
    Group(u32),
}

/// A pattern, with the right side if it came in a rule.
struct Clause {
    node: Node,
    value: Option<Expr>,
}

/// Where a match must lie.
#[derive(Clone, Copy, Default)]
pub struct Anchors {
    pub start: bool,
    pub end: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Overlaps {
    #[default]
    None,
    /// One match for each starting position.
    ByStart,
    All,
}

/// The patterns or rules of one call, tried in order at each position.
pub struct Search {
    clauses: Vec<Clause>,
    ignores_case: bool,
    pub overlaps: Overlaps,
    pub anchors: Anchors,
    /// The most matches to find.
    pub limit: usize,
}

pub struct Match {
    pub range: Range<usize>,
    /// The evaluated right side, if a rule matched.
    pub value: Option<Expr>,
}

impl Search {
    /// Compiles a pattern, a rule or a list of them. `None` after a message.
    pub fn new(session: &mut Session, call: &Expr, patterns: &Expr) -> Eval<Option<Search>> {
        let ignores_case = session.option(call, sym::IgnoreCase)?.is(sym::True);
        let overlaps = match session.option(call, sym::Overlaps)?.as_symbol() {
            Some(sym::True) => Overlaps::ByStart,
            Some(sym::All) => Overlaps::All,
            _ => Overlaps::None,
        };
        let clauses = patterns
            .operands(sym::List)
            .iter()
            .map(|pattern| compile::clause(session, pattern))
            .collect::<Option<_>>();
        Ok(clauses.map(|clauses| Search {
            clauses,
            ignores_case,
            overlaps,
            anchors: Anchors::default(),
            limit: usize::MAX,
        }))
    }

    /// The matches from left to right.
    pub fn find(&self, session: &mut Session, text: &str) -> Eval<Vec<Match>> {
        // A search for every match goes on after each, so nothing in it fails for good.
        let clauses = if self.overlaps == Overlaps::All {
            &[]
        } else {
            &self.clauses[..]
        };
        let failures = Failures::new(clauses, text.len());
        let mut matcher = Matcher::new(session, text, self.ignores_case, failures);
        let (mut matches, mut start) = (Vec::<Match>::new(), 0);
        while matches.len() < self.limit {
            let found_before = matches.len();
            for clause in &self.clauses {
                let is_done = matcher.run(&clause.node, start, &mut |matcher, end| {
                    let is_repeat = matches[found_before..]
                        .iter()
                        .any(|found| found.range.end == end);
                    if self.anchors.end && end < text.len() || is_repeat {
                        return Ok(false);
                    }
                    let value = clause
                        .value
                        .as_ref()
                        .map(|value| matcher.evaluate(value))
                        .transpose()?;
                    matches.push(Match {
                        range: start..end,
                        value,
                    });
                    Ok(self.overlaps != Overlaps::All || matches.len() == self.limit)
                })?;
                if is_done {
                    break;
                }
            }
            start = match (matches[found_before..].last(), text[start..].chars().next()) {
                (Some(found), _) if self.overlaps == Overlaps::None && !found.range.is_empty() => {
                    found.range.end
                }
                (_, Some(character)) if !self.anchors.start => start + character.len_utf8(),
                _ => break,
            };
        }
        Ok(matches)
    }
}
