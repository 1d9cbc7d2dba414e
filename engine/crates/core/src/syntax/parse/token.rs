//! Tokens, and the index from spellings to operators.

use std::borrow::Cow;
use std::sync::LazyLock;

use crate::expr::Symbol;
use crate::syntax::characters;
use crate::syntax::error::Fault;
use crate::syntax::named_operators::{FENCES, NAMED_OPERATORS};
use crate::syntax::operators::{Fixity, Notation, OPERATORS, Operator};

/// A piece of the text.
#[derive(Clone, Debug)]
pub struct Token<'text> {
    pub kind: Kind<'text>,
    pub start: usize,
    pub end: usize,
    /// Whether a line ended between the previous token and this one.
    pub starts_line: bool,
}

#[derive(Clone, Debug)]
pub enum Kind<'text> {
    /// A number. The token's text is its literal.
    Number,
    Name(Cow<'text, str>),
    String(String),
    /// `name_head`, with one to three underscores, or `name_.`.
    Blank {
        name: Cow<'text, str>,
        underscores: usize,
        head: Cow<'text, str>,
        optional: bool,
    },
    /// `#`, `##`, and either with a number; the token's text tells which.
    Slot,
    NamedSlot(String),
    /// A run of `%`, or one with a number.
    Out,
    /// `::tag`.
    MessageTag(String),
    /// `\( … \)`, or with `\!` before it the expression that these boxes mean.
    Boxes,
    /// `∫`.
    Integral,
    /// `<<`.
    Get,
    Operator(&'static Spelling),
    Open(Bracket),
    Close(Bracket),
    Comma,
    End,
    Invalid(Box<Fault>),
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Bracket {
    Round,
    Square,
    Curly,
    Association,
    DoubleSquare,
    /// By its place in `FENCES`.
    Fence(usize),
}

impl Bracket {
    pub fn closer(self) -> &'static str {
        match self {
            Bracket::Round => ")",
            Bracket::Square => "]",
            Bracket::Curly => "}",
            Bracket::Association => "|>",
            Bracket::DoubleSquare => "〛",
            Bracket::Fence(index) => FENCES[index].2,
        }
    }
}

/// What one operator text means before an operand, and after one.
#[derive(Debug)]
pub struct Spelling {
    pub text: &'static str,
    pub leading: Option<&'static Operator>,
    pub trailing: Option<&'static Operator>,
}

/// For each first byte, the spellings that start with it, longest first.
static SPELLINGS: LazyLock<Vec<Vec<Spelling>>> = LazyLock::new(|| {
    let mut index: Vec<Vec<Spelling>> = (0..=u8::MAX).map(|_| Vec::new()).collect();
    for operator in OPERATORS {
        let text = operator.spelling();
        let bucket = &mut index[usize::from(text.as_bytes()[0])];
        if bucket.iter().all(|spelling| spelling.text != text) {
            let find = |leading: bool| {
                OPERATORS.iter().find(|other| {
                    (other.fixity == Fixity::Prefix) == leading && other.spelling() == text
                })
            };
            bucket.push(Spelling {
                text,
                leading: find(true),
                trailing: find(false),
            });
            bucket.sort_by_key(|spelling| std::cmp::Reverse(spelling.text.len()));
        }
    }
    index
});

/// The operators that are named characters, each with its name.
static NAMED: LazyLock<Vec<(&str, Spelling)>> = LazyLock::new(|| {
    let mut spellings = Vec::new();
    for &(precedence, fixity, names) in NAMED_OPERATORS {
        for name in names.split_whitespace() {
            let character = characters::named(name).expect("an operator is a named character");
            let text: &str = character.to_string().leak();
            let operator: &Operator = Box::leak(Box::new(Operator {
                head: Symbol::intern(name),
                printed: text,
                precedence,
                fixity,
            }));
            let is_prefix = fixity == Fixity::Prefix;
            let (leading, trailing) = (
                is_prefix.then_some(operator),
                (!is_prefix).then_some(operator),
            );
            spellings.push((
                name,
                Spelling {
                    text,
                    leading,
                    trailing,
                },
            ));
        }
    }
    spellings
});

impl Spelling {
    /// The operator that is a named character, by its name or by the character itself.
    pub fn named(wanted: &str) -> Option<&'static Spelling> {
        let mut named = NAMED.iter();
        let found = named.find(|(name, spelling)| *name == wanted || spelling.text == wanted);
        found.map(|(_, spelling)| spelling)
    }

    /// The longest operator at the start of `text`. It leaves a point that starts a number, as in
    /// `x/.5` and `x=.5`.
    pub fn starting(text: &str) -> Option<&'static Spelling> {
        SPELLINGS[usize::from(*text.as_bytes().first()?)]
            .iter()
            .find(|spelling| {
                text.strip_prefix(spelling.text).is_some_and(|rest| {
                    !(spelling.text.ends_with('.')
                        && !spelling.text.starts_with('.')
                        && rest.starts_with(|next: char| next.is_ascii_digit()))
                })
            })
    }

    /// Whether an input is unfinished when it ends in this operator.
    pub fn awaits_operand(&self) -> bool {
        use Notation::{Compound, Prime, Span, Unset};
        !self.trailing.is_some_and(|operator| {
            matches!(
                operator.fixity,
                Fixity::Postfix | Fixity::Special(Compound | Prime | Span | Unset)
            )
        })
    }
}
