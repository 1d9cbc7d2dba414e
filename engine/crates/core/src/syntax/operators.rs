//! The operator table that the parser and the printers share.

use crate::expr::{Symbol, sym};

/// How tightly an operator binds: the higher, the tighter.
pub type Precedence = u16;

/// The precedences that code outside the table needs by name.
pub mod precedence {
    use super::Precedence;

    pub const LOWEST: Precedence = 0;
    pub const COMPOUND: Precedence = 10;
    pub const SET: Precedence = 40;
    pub const FUNCTION: Precedence = 90;
    pub const OPTIONAL: Precedence = 140;
    pub const PATTERN: Precedence = 150;
    pub const NOT: Precedence = 230;
    pub const RELATION: Precedence = 290;
    pub const SPAN: Precedence = 305;
    pub const PLUS: Precedence = 310;
    /// Anything that starts with a minus sign.
    pub const NEGATIVE: Precedence = 390;
    pub const TIMES: Precedence = 400;
    pub const POWER: Precedence = 590;
    pub const INFIX_CALL: Precedence = 630;
    pub const CALL: Precedence = 670;
    pub const PATTERN_TEST: Precedence = 680;
    pub const ATOM: Precedence = 1000;
}
use precedence::*;

/// Where an operator stands and how a run of it groups.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Fixity {
    Prefix,
    Postfix,
    Left,
    Right,
    /// A run is one call: `a && b && c` is `And[a, b, c]`.
    Flat,
    /// A run is one call, or an `Inequality` when it mixes relations.
    Relation,
    /// The notation is more than a head between operands.
    Special(Notation),
}
use Fixity::*;

/// The operators that have a parsing routine of their own.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Notation {
    Compound,
    Put,
    Tag,
    Unset,
    ArrowFunction,
    PostfixCall,
    Colon,
    Span,
    Sum,
    Product,
    InfixCall,
    PrefixCall,
    Prime,
}

/// One row of the table.
#[derive(Debug)]
pub struct Operator {
    pub head: Symbol,
    /// The printed text, with the spaces that surround it.
    pub printed: &'static str,
    pub precedence: Precedence,
    pub fixity: Fixity,
}

impl Operator {
    /// The text that the parser reads.
    pub fn spelling(&self) -> &'static str {
        self.printed.trim_ascii()
    }

    /// The operator for a call of `head` on `count` arguments, if a regular one fits.
    pub fn of(head: Symbol, count: usize) -> Option<&'static Operator> {
        OPERATORS.iter().find(|operator| {
            operator.head == head
                && match operator.fixity {
                    Prefix | Postfix => count == 1,
                    Left | Right => count == 2,
                    Flat | Relation => count >= 2,
                    Special(_) => false,
                }
        })
    }
}

const fn row(
    printed: &'static str,
    head: Symbol,
    precedence: Precedence,
    fixity: Fixity,
) -> Operator {
    Operator {
        head,
        printed,
        precedence,
        fixity,
    }
}

/// Every operator, loosest first.
#[rustfmt::skip]
pub static OPERATORS: &[Operator] = &[
    row(";",     sym::CompoundExpression, COMPOUND, Special(Notation::Compound)),
    row(">>",    sym::Put,                30,       Special(Notation::Put)),
    row(">>>",   sym::PutAppend,          30,       Special(Notation::Put)),
    row(" = ",   sym::Set,                SET,      Right),
    row(" := ",  sym::SetDelayed,         SET,      Right),
    row(" ^= ",  sym::UpSet,              SET,      Right),
    row(" ^:= ", sym::UpSetDelayed,       SET,      Right),
    row("/:",    sym::TagSet,             SET,      Special(Notation::Tag)),
    row("=.",    sym::Unset,              SET,      Special(Notation::Unset)),
    row("|->",   sym::Function,           SET,      Special(Notation::ArrowFunction)),
    row("//",    sym::Null,               70,       Special(Notation::PostfixCall)),
    row(" //= ", sym::ApplyTo,            75,       Right),
    row(" &",    sym::Function,           FUNCTION, Postfix),
    row(" += ",  sym::AddTo,              100,      Right),
    row(" -= ",  sym::SubtractFrom,       100,      Right),
    row(" *= ",  sym::TimesBy,            100,      Right),
    row(" /= ",  sym::DivideBy,           100,      Right),
    row(" /. ",  sym::ReplaceAll,         110,      Left),
    row(" //. ", sym::ReplaceRepeated,    110,      Left),
    row(" -> ",  sym::Rule,               120,      Right),
    row(" :> ",  sym::RuleDelayed,        120,      Right),
    row(" <-> ", sym::TwoWayRule,         125,      Right),
    row(" /; ",  sym::Condition,          130,      Left),
    row(" ~~ ",  sym::StringExpression,   135,      Flat),
    row(":",     sym::Pattern,            PATTERN,  Special(Notation::Colon)),
    row(" | ",   sym::Alternatives,       160,      Flat),
    row("..",    sym::Repeated,           170,      Postfix),
    row("...",   sym::RepeatedNull,       170,      Postfix),
    row(" ⇒ ",   sym::Implies,            200,      Right),
    row(" ⧦ ",   sym::Equivalent,         205,      Flat),
    row(" || ",  sym::Or,                 214,      Flat),
    row(" ⊻ ",   sym::Xor,                216,      Flat),
    row(" && ",  sym::And,                220,      Flat),
    row("!",     sym::Not,                NOT,      Prefix),
    row(" ∈ ",   sym::Element,            250,      Left),
    row(" ∉ ",   sym::NotElement,         250,      Left),
    row(" === ", sym::SameQ,              280,      Flat),
    row(" =!= ", sym::UnsameQ,            280,      Flat),
    row(" == ",  sym::Equal,              RELATION, Relation),
    row(" != ",  sym::Unequal,            RELATION, Relation),
    row(" < ",   sym::Less,               RELATION, Relation),
    row(" <= ",  sym::LessEqual,          RELATION, Relation),
    row(" > ",   sym::Greater,            RELATION, Relation),
    row(" >= ",  sym::GreaterEqual,       RELATION, Relation),
    row(" ⋃ ",   sym::Union,              300,      Flat),
    row(" ⋂ ",   sym::Intersection,       302,      Flat),
    row(";;",    sym::Span,               SPAN,     Special(Notation::Span)),
    row("+",     sym::Plus,               PLUS,     Special(Notation::Sum)),
    row("-",     sym::Subtract,           PLUS,     Special(Notation::Sum)),
    row(" ± ",   sym::PlusMinus,          320,      Left),
    row(" ⊕ ",   sym::CirclePlus,         330,      Flat),
    row(" ⋆ ",   sym::Star,               380,      Flat),
    row("*",     sym::Times,              TIMES,    Special(Notation::Product)),
    row("/",     sym::Divide,             TIMES,    Special(Notation::Product)),
    row(" · ",   sym::CenterDot,          410,      Flat),
    row(" ⊗ ",   sym::CircleTimes,        420,      Flat),
    row(" ⋀ ",   sym::Wedge,              440,      Flat),
    row(" . ",   sym::Dot,                490,      Flat),
    row(" ⨯ ",   sym::Cross,              500,      Flat),
    row(" ** ",  sym::NonCommutativeMultiply, 510,  Flat),
    row(" ⊙ ",   sym::CircleDot,          520,      Flat),
    row(" ∘ ",   sym::SmallCircle,        530,      Flat),
    row("√",     sym::Sqrt,               570,      Prefix),
    row("^",     sym::Power,              POWER,    Right),
    row("<>",    sym::StringJoin,         600,      Flat),
    row("!",     sym::Factorial,          610,      Postfix),
    row("!!",    sym::Factorial2,         610,      Postfix),
    row(" /@ ",  sym::Map,                620,      Right),
    row(" //@ ", sym::MapAll,             620,      Right),
    row(" @@ ",  sym::Apply,              620,      Right),
    row(" @@@ ", sym::MapApply,           620,      Right),
    row("~",     sym::Null,               INFIX_CALL, Special(Notation::InfixCall)),
    row("@",     sym::Null,               640,      Special(Notation::PrefixCall)),
    row(" /* ",  sym::RightComposition,   648,      Flat),
    row(" @* ",  sym::Composition,        650,      Flat),
    row("++",    sym::PreIncrement,       660,      Prefix),
    row("--",    sym::PreDecrement,       660,      Prefix),
    row("++",    sym::Increment,          665,      Postfix),
    row("--",    sym::Decrement,          665,      Postfix),
    row("'",     sym::Derivative,         CALL,     Special(Notation::Prime)),
    row("?",     sym::PatternTest,        PATTERN_TEST, Left),
];

/// Single characters that stand for an operator of the table.
#[rustfmt::skip]
pub const SYNONYMS: &[(char, &str)] = &[
    ('−', "-"), ('×', "*"), ('∗', "*"), ('⋅', "*"), ('\u{2062}', "*"), ('÷', "/"), ('∕', "/"),
    ('→', "->"), ('\u{f522}', "->"), ('⧴', ":>"), ('\u{f51f}', ":>"), ('↦', "|->"),
    ('≤', "<="), ('⩽', "<="), ('≥', ">="), ('⩾', ">="), ('≠', "!="), ('⩵', "=="),
    ('\u{f431}', "=="), ('∧', "&&"), ('∨', "||"), ('¬', "!"), ('∪', "⋃"), ('∩', "⋂"), ('′', "'"),
    ('\u{f4a1}', "|->"), ('\u{f4a0}', "⨯"), ('\u{f523}', "⇒"), ('\u{f7d9}', "=="), ('\u{f120}', "<->"),
    ('\u{f39e}', "+"), ('\u{f76d}', "@"), ('\u{f3ce}', "\u{f3c9}"),
];
