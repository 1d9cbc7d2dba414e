//! Strings character by character: length, codes, case and kind.

use ferberite_core::eval::{Builtin, Outcome, Session};
use ferberite_core::expr::Expr;

use super::arguments::{NOT_A_STRING, of_string, reserve_strings};
use super::encodings::character_of_code;

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("String"),
    Builtin::new("StringQ").function(1, 1, |_, call| holds_for_all(call, |_| true)),
    Builtin::new("LetterQ").function(1, 1, |_, call| holds_for_all(call, char::is_alphabetic)),
    Builtin::new("DigitQ").function(1, 1, |_, call| {
        holds_for_all(call, |digit| digit.is_ascii_digit())
    }),
    Builtin::new("UpperCaseQ").function(1, 1, |_, call| holds_for_all(call, char::is_uppercase)),
    Builtin::new("LowerCaseQ").function(1, 1, |_, call| holds_for_all(call, char::is_lowercase)),
    unary("StringLength", |session, call| {
        of_string(session, call, |text| text.chars().count().into())
    }),
    unary("StringReverse", |session, call| {
        of_string(session, call, |text| {
            Expr::string(String::from_iter(text.chars().rev()))
        })
    }),
    unary("ToUpperCase", |session, call| {
        of_string(session, call, |text| Expr::string(text.to_uppercase()))
    }),
    unary("ToLowerCase", |session, call| {
        of_string(session, call, |text| Expr::string(text.to_lowercase()))
    }),
    Builtin::new("Characters")
        .listable()
        .function(1, 1, characters),
    Builtin::new("CharacterRange")
        .function(2, 2, character_range)
        .messages(&[(
            "argtype",
            "`1` and `2` must be two characters or two character codes.",
        )]),
];

const fn unary(name: &str, function: fn(&mut Session, &Expr) -> Outcome) -> Builtin {
    Builtin::new(name)
        .listable()
        .function(1, 1, function)
        .messages(&[NOT_A_STRING])
}

fn holds_for_all(call: &Expr, test: impl Fn(char) -> bool) -> Outcome {
    Ok(Some(
        call.args()[0]
            .as_str()
            .is_some_and(|text| text.chars().all(test))
            .into(),
    ))
}

fn characters(_: &mut Session, call: &Expr) -> Outcome {
    let Some(text) = call.args()[0].as_str() else {
        return Ok(None);
    };
    reserve_strings(text.chars().count())?;
    Ok(Some(Expr::list(text.chars().map(Expr::string))))
}

fn character_range(session: &mut Session, call: &Expr) -> Outcome {
    let [first, last] = call.args() else {
        return Ok(None);
    };
    let single = |end: &Expr| end.as_str()?.parse::<char>().ok();
    match single(first)
        .zip(single(last))
        .or_else(|| character_of_code(first).zip(character_of_code(last)))
    {
        Some((first, last)) => Ok(Some(Expr::list((first..=last).map(Expr::string)))),
        None => session.reject(call, "argtype", call.args()),
    }
}
