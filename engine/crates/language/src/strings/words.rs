//! Words and fields of a string, and replacing by position.

use ferberite_core::eval::{Attempt, Builtin, Call, Failure, MANY, Session};
use ferberite_core::expr::{Expr, compare_text};
use ferberite_core::structure::span::{Span, index_at};
use ferberite_core::symbols;

use super::arguments::append;
use crate::sym;

symbols! { StringSplit, Whitespace }

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Capitalize")
        .listable()
        .typed(1, 2, capitalize)
        .messages(&[(
            "nform",
            "Argument `1` of `2` must be \"FirstWord\" or \"AllWords\".",
        )]),
    Builtin::new("AlphabeticOrder").typed(2, 2, |call| {
        Ok(Expr::int(compare_text(call.get(1)?, call.get(0)?) as i64))
    }),
    Builtin::new("StringExtract")
        .typed(2, MANY, |call| {
            each_string(call, |call, text| {
                extract(call.session, text, &call.args[1..])
            })
        })
        .messages(&[(
            "pspec",
            "`1` is not a position, a list of positions, a span or All.",
        )]),
    Builtin::new("StringReplacePart")
        .typed(2, 3, |call| {
            if call.args.len() == 3 {
                each_string(call, replace_parts)
            } else {
                Err(Failure::Unknown)
            }
        })
        .sub_function(|_, call| {
            let is_operator = call.length() == 1 && call.head().length() == 2;
            Ok(is_operator.then(|| {
                call.head()
                    .with_args(call.parts().chain(call.head().parts()))
            }))
        })
        .messages(&[
            (
                "repart",
                "Argument `1` of `2` does not name separate stretches of the string.",
            ),
            (
                "strs",
                "Argument `1` of `2` must be a string, or a list with one for each stretch.",
            ),
        ]),
];

fn each_string(call: &mut Call, change: fn(&mut Call, &Expr) -> Attempt) -> Attempt {
    let subject = &call.args[0];
    let mut one = |text: &Expr| match text.as_str() {
        Some(_) => change(call, text),
        None => Err(call.wrong(0, "string")),
    };
    if subject.has_head(sym::List) {
        subject.try_map_args(one)
    } else {
        one(subject)
    }
}

fn capitalize(call: &mut Call) -> Attempt {
    let takes_all = match call.optional(1)? {
        None | Some("FirstWord") => false,
        Some("AllWords") => true,
        Some(_) => return Err(call.wrong(1, "nform")),
    };
    let (mut text, mut starts_word) = (String::new(), true);
    for character in call.get::<&str>(0)?.chars() {
        if starts_word {
            text.extend(character.to_uppercase());
        } else {
            text.push(character);
        }
        starts_word = takes_all && character.is_whitespace();
    }
    Ok(Expr::string(text))
}

/// The last position counts words, the one before it lines, and each further one runs of one more line break.
fn extract(session: &mut Session, text: &Expr, specs: &[Expr]) -> Attempt {
    let Some((spec, inner)) = specs.split_first() else {
        return Ok(text.clone());
    };
    let (fields, place) = match spec.as_rule() {
        Some((separator, place)) => (
            session.call(
                StringSplit,
                [text.clone(), separator.clone(), sym::All.into()],
            )?,
            place,
        ),
        None if inner.is_empty() => (
            session.call(StringSplit, [text.clone(), Whitespace.into()])?,
            spec,
        ),
        None => (
            session.call(
                StringSplit,
                [text.clone(), Expr::string("\n".repeat(inner.len()))],
            )?,
            spec,
        ),
    };
    let fields = fields.as_list().ok_or(Failure::Unknown)?;
    let wrong = || Failure::message("pspec", [place.clone()]);
    let mut field =
        |position: &Expr| match index_at(position.as_i64().ok_or_else(wrong)?, fields.len()) {
            Some(index) => ferberite_core::expr::deep(|| extract(session, &fields[index], inner)),
            None => Ok(Expr::call(
                sym::Missing,
                [Expr::string("PartAbsent"), position.clone()],
            )),
        };
    match place.as_list() {
        Some(_) => place.try_map_args(field),
        None if place.is_integer() => field(place),
        None => {
            let span = Span::parse(place)
                .or_else(|| Span::parse_sequence(place))
                .ok_or_else(wrong)?;
            let indices = span
                .clipped(fields.len())
                .indices(fields.len())
                .into_iter()
                .flatten();
            Ok(Expr::list(
                indices
                    .map(|index| field(&(index + 1).into()))
                    .collect::<Attempt<Vec<_>>>()?,
            ))
        }
    }
}

fn replace_parts(call: &mut Call, text: &Expr) -> Attempt {
    let characters: Vec<char> = text.as_str().unwrap_or_default().chars().collect();
    let several = call.args[2]
        .as_list()
        .filter(|specs| specs.iter().all(|it| it.has_head(sym::List)));
    let stretch = |spec: &Expr| {
        let indices: Vec<usize> = Span::parse_sequence(spec)?
            .indices(characters.len())?
            .collect();
        let range = *indices.first()?..indices.last()? + 1;
        (range.len() == indices.len()).then_some(range)
    };
    let stretches: Option<Vec<_>> = several
        .unwrap_or(&call.args[2..])
        .iter()
        .map(stretch)
        .collect();
    let stretches = stretches.ok_or_else(|| call.wrong(2, "repart"))?;
    let news: Vec<&str> = call.read(1, "strs", |new| match new.as_list() {
        Some(news) => news
            .iter()
            .map(Expr::as_str)
            .collect::<Option<Vec<_>>>()
            .filter(|it| it.len() == stretches.len()),
        None => Some(vec![new.as_str()?; stretches.len()]),
    })?;
    let mut edits: Vec<_> = stretches.into_iter().zip(news).collect();
    edits.sort_by_key(|(stretch, _)| stretch.start);
    let (mut result, mut copied) = (String::new(), 0);
    for (stretch, new) in edits {
        result.extend(
            characters
                .get(copied..stretch.start)
                .ok_or_else(|| call.wrong(2, "repart"))?,
        );
        append(&mut result, new)?;
        copied = stretch.end;
    }
    result.extend(&characters[copied..]);
    Ok(Expr::string(result))
}
