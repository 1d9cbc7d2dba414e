//! The letters of the English alphabet and their positions in it.

use ferberite_core::eval::{Attempt, Builtin, Call};
use ferberite_core::expr::Expr;
use ferberite_core::structure::span::index_at;

use super::arguments::reserve_strings;
use crate::sym;

const LETTERS: &str = "abcdefghijklmnopqrstuvwxyz";

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Alphabet").typed(0, 0, |_| Ok(Expr::list(LETTERS.chars().map(Expr::string)))),
    Builtin::new("LetterNumber")
        .listable()
        .typed(1, 1, letter_number),
    Builtin::new("FromLetterNumber")
        .listable()
        .typed(1, 1, from_letter_number),
];

fn letter_number(call: &mut Call) -> Attempt {
    let text: &str = call.get(0)?;
    let number = |letter: char| {
        let index = LETTERS.find(letter.to_ascii_lowercase());
        Expr::from(index.map_or(0, |index| index + 1))
    };
    reserve_strings(text.len())?;
    Ok(match text.parse::<char>() {
        Ok(letter) => number(letter),
        Err(_) => Expr::list(text.chars().map(number)),
    })
}

fn from_letter_number(call: &mut Call) -> Attempt {
    Ok(match call.get::<i64>(0)? {
        0 => Expr::string(" "),
        number => match index_at(number, LETTERS.len()) {
            Some(index) => Expr::string(&LETTERS[index..=index]),
            None => Expr::call(sym::Missing, [Expr::string("NotApplicable")]),
        },
    })
}
