//! The shared heads, and those that only this crate mentions.

pub use ferberite_core::expr::sym::*;
use ferberite_core::symbols;

symbols! {
    Attributes, Clear, DigitCharacter, Dispatch, Do, DollarFailed = "$Failed", DownValues,
    EndOfLine, EndOfString, IgnoreCase, LetterCharacter, MaxIterations, Missing, Names, Needs,
    NumberString, Options, Overlaps, OwnValues, Protect, RegularExpression, StartOfLine,
    StartOfString, StringEndsQ, StringFreeQ, StringMatchQ, StringPadLeft, StringStartsQ, SubValues,
    Subsets, Table, ToExpression, UpValues, Whitespace, WhitespaceCharacter, WordBoundary,
    WordCharacter,
}
