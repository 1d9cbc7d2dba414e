//! From pattern expressions to nodes.

use ferberite_core::eval::Session;
use ferberite_core::expr::{Expr, Symbol};

use super::{Clause, Name, Node, regular};
use crate::sym;

/// Nodes are dropped by recursion, so their nesting has a bound.
const MAX_NESTING: usize = 250;
const NUMBER: &str = r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)";

pub const START_OF_STRING: Node = Node::Position(|before, _| before.is_none());
pub const END_OF_STRING: Node = Node::Position(|_, after| after.is_none());
pub const START_OF_LINE: Node = Node::Position(|before, _| matches!(before, None | Some('\n')));
pub const END_OF_LINE: Node = Node::Position(|_, after| matches!(after, None | Some('\n')));
const ANY: Node = Node::Character(|_| true);

/// Compiles a pattern or a rule. `None` after a message.
pub fn clause(session: &mut Session, pattern: &Expr) -> Option<Clause> {
    let (pattern, value) = match pattern.as_rule() {
        Some((left, right)) => match right.as_call(sym::Condition) {
            Some([value, test]) => (
                right.with_args([left.clone(), test.clone()]),
                Some(value.clone()),
            ),
            _ => (left.clone(), Some(right.clone())),
        },
        None => (pattern.clone(), None),
    };
    Some(Clause {
        node: Compiler {
            session,
            shortest: false,
            nesting: 0,
        }
        .node(&pattern)?,
        value,
    })
}

struct Compiler<'session> {
    session: &'session mut Session,
    shortest: bool,
    nesting: usize,
}

impl Compiler<'_> {
    fn node(&mut self, pattern: &Expr) -> Option<Node> {
        if let Some(text) = pattern.as_str() {
            return Some(Node::Literal(text.to_owned()));
        }
        if let Some(node) = pattern
            .as_symbol()
            .and_then(|symbol| self.named_class(symbol))
        {
            return Some(node);
        }
        self.nesting += 1;
        let node = match (
            pattern
                .head_symbol()
                .filter(|_| self.nesting <= MAX_NESTING),
            pattern.args(),
        ) {
            (Some(sym::StringExpression), parts) => Node::Sequence(self.nodes(parts)?),
            (Some(sym::Alternatives | sym::List), choices) => {
                Node::Alternatives(self.nodes(choices)?)
            }
            (Some(sym::Blank), []) => ANY,
            (Some(sym::BlankSequence), []) => self.repeated(ANY, (1, usize::MAX)),
            (Some(sym::BlankNullSequence), []) => self.repeated(ANY, (0, usize::MAX)),
            (Some(head @ (sym::Repeated | sym::RepeatedNull)), [inner, counts @ ..])
                if let Some(counts) = repeat_counts(usize::from(head == sym::Repeated), counts) =>
            {
                let inner = self.node(inner)?;
                self.repeated(inner, counts)
            }
            (Some(head @ (sym::Shortest | sym::Longest)), [inner]) => {
                let outer = std::mem::replace(&mut self.shortest, head == sym::Shortest);
                let node = self.node(inner)?;
                self.shortest = outer;
                node
            }
            (Some(sym::Pattern), [name, inner]) if let Some(name) = name.as_symbol() => {
                Node::Named(Name::Symbol(name), self.boxed(inner)?)
            }
            (Some(sym::Condition), [inner, test]) => {
                Node::Condition(self.boxed(inner)?, test.clone())
            }
            (Some(sym::PatternTest), [inner, test]) => Node::Test(self.boxed(inner)?, test.clone()),
            (Some(sym::Except), [excluded]) => Node::Except(self.boxed(excluded)?, Box::new(ANY)),
            (Some(sym::Except), [excluded, inner]) => {
                Node::Except(self.boxed(excluded)?, self.boxed(inner)?)
            }
            (Some(sym::HoldPattern | sym::Verbatim), [inner]) => self.node(inner)?,
            (Some(sym::RegularExpression), [source]) if let Some(text) = source.as_str() => {
                let report = |reason| {
                    self.session.message(
                        sym::RegularExpression,
                        "badregex",
                        &[source.clone(), Expr::string(reason)],
                    )
                };
                Node::Named(
                    Name::Group(0),
                    Box::new(regular::compile(text).map_err(report).ok()?),
                )
            }
            _ => {
                self.session.message(
                    sym::StringExpression,
                    "invld",
                    std::slice::from_ref(pattern),
                );
                return None;
            }
        };
        self.nesting -= 1;
        Some(node)
    }

    fn boxed(&mut self, pattern: &Expr) -> Option<Box<Node>> {
        self.node(pattern).map(Box::new)
    }

    fn nodes(&mut self, patterns: &[Expr]) -> Option<Vec<Node>> {
        patterns.iter().map(|pattern| self.node(pattern)).collect()
    }

    fn repeated(&self, node: Node, (least, most): (usize, usize)) -> Node {
        Node::Repeated {
            node: Box::new(node),
            least,
            most,
            shortest: self.shortest,
        }
    }

    fn named_class(&self, symbol: Symbol) -> Option<Node> {
        Some(match symbol {
            sym::DigitCharacter => Node::Character(|character| character.is_ascii_digit()),
            sym::LetterCharacter => Node::Character(char::is_alphabetic),
            sym::WordCharacter => Node::Character(char::is_alphanumeric),
            sym::WhitespaceCharacter => Node::Character(char::is_whitespace),
            sym::Whitespace => self.repeated(Node::Character(char::is_whitespace), (1, usize::MAX)),
            sym::NumberString => regular::compile(NUMBER).ok()?,
            sym::StartOfString => START_OF_STRING,
            sym::EndOfString => END_OF_STRING,
            sym::StartOfLine => START_OF_LINE,
            sym::EndOfLine => END_OF_LINE,
            sym::WordBoundary => Node::Position(|before, after| {
                before.is_some_and(char::is_alphanumeric)
                    != after.is_some_and(char::is_alphanumeric)
            }),
            _ => return None,
        })
    }
}

/// Reads what follows the pattern in `Repeated`: nothing, `max`, `{n}` or `{min, max}`.
fn repeat_counts(least: usize, spec: &[Expr]) -> Option<(usize, usize)> {
    let count = |count: &Expr| {
        if count.is_infinity() {
            Some(usize::MAX)
        } else {
            count.as_usize()
        }
    };
    match spec {
        [] => Some((least, usize::MAX)),
        [spec] => match spec.as_list() {
            Some([exact]) => count(exact).zip(count(exact)),
            Some([least, most]) => count(least).zip(count(most)),
            _ => Some((least, count(spec)?)),
        },
        _ => None,
    }
}
