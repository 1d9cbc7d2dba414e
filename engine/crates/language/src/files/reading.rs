//! Reading expressions, numbers, words and lines from a stream.

use ferberite_core::arguments::as_limit;
use ferberite_core::eval::{Attempt, Builtin, Call, Failure, Session};
use ferberite_core::expr::Expr;
use ferberite_core::structure::array::push_checked;
use ferberite_core::symbols;
use ferberite_core::syntax::Reader;

use super::contents::or_failed;
use super::streams::{NOT_OPEN, Source, Stream, Streams, close, not_open, open_file};
use crate::strings::decimal::number;
use crate::sym;

symbols! { Character, EndOfFile, Expression, Number, Record, RecordLists, Word }

const MESSAGES: &[(&str, &str)] = &[
    NOT_OPEN,
    ("readf", "`1` is not a type that can be read."),
    ("readn", "`2` at line `1` is not a number."),
    ("readt", "The input from line `1` on cannot be read: `2`."),
];

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Read")
        .typed(1, 2, |call| {
            let shape = call.optional(1)?.unwrap_or(Expr::from(Expression));
            with_source(call, false, |session, source| item(session, source, &shape))
        })
        .messages(MESSAGES),
    Builtin::new("ReadLine")
        .typed(1, 1, |call| {
            with_source(call, false, |session, source| {
                item(session, source, &sym::String.into())
            })
        })
        .messages(MESSAGES),
    Builtin::new("ReadString")
        .typed(1, 1, |call| {
            with_source(call, true, |_, source| {
                Ok(text(source.take(source.rest().len())))
            })
        })
        .messages(MESSAGES),
    Builtin::new("ReadList")
        .typed(1, 3, read_list)
        .options(&[(RecordLists, "False")])
        .messages(MESSAGES),
];

impl Source {
    fn rest(&self) -> &str {
        &self.text[self.position..]
    }

    fn take(&mut self, length: usize) -> &str {
        self.position += length;
        &self.text[self.position - length..self.position]
    }

    fn take_until(&mut self, is_end: impl Fn(char) -> bool) -> &str {
        self.take(self.rest().find(is_end).unwrap_or(self.rest().len()))
    }

    /// The next run of characters that are no separators.
    fn field(&mut self, is_separator: impl Fn(char) -> bool) -> &str {
        self.take_until(|character| !is_separator(character));
        self.take_until(is_separator)
    }

    fn line(&self) -> Expr {
        (self.text[..self.position].matches('\n').count() + 1).into()
    }
}

fn text(text: &str) -> Expr {
    if text.is_empty() {
        EndOfFile.into()
    } else {
        Expr::string(text)
    }
}

/// A file name that is not open is opened. It stays open for the next call, unless it is read `whole`.
fn with_source(
    call: &mut Call,
    whole: bool,
    read: impl FnOnce(&mut Session, &mut Source) -> Attempt,
) -> Attempt {
    or_failed(call, |call| {
        let stream = &call.args[0];
        let opened = match stream.as_str() {
            Some(name) if call.session.state::<Streams>().get(stream).is_none() => {
                Some(open_file(call, name)?)
            }
            _ => None,
        };
        // An expression that is read may itself use streams, so the source is taken out meanwhile.
        let swap =
            |session: &mut Session, source: Source| match session.state::<Streams>().get(stream) {
                Some(Stream::Input(own)) => Some(std::mem::replace(own, source)),
                _ => None,
            };
        let mut source = swap(
            call.session,
            Source {
                text: String::new(),
                position: 0,
            },
        )
        .ok_or_else(|| not_open(stream))?;
        let result = read(call.session, &mut source);
        swap(call.session, source);
        if let Some(opened) = opened.filter(|_| whole) {
            close(call.session, &opened)?;
        }
        result
    })
}

/// Fills each type in `shape`. It is `EndOfFile` if the text ends before the first.
fn item(session: &mut Session, source: &mut Source, shape: &Expr) -> Attempt {
    session.tick()?;
    Ok(match shape.as_symbol() {
        Some(Character) => {
            text(source.take(source.rest().chars().next().map_or(0, char::len_utf8)))
        }
        Some(Word) => text(source.field(char::is_whitespace)),
        Some(Record) => text(source.field(|it| it == '\n')),
        Some(sym::String) if source.rest().is_empty() => EndOfFile.into(),
        Some(sym::String) => {
            let line = Expr::string(source.take_until(|it| it == '\n'));
            source.take(source.rest().len().min(1));
            line
        }
        Some(kind @ (Number | sym::Real)) => match source
            .field(|it| it.is_whitespace() || it == ',')
            .to_owned()
        {
            word if word.is_empty() => EndOfFile.into(),
            word => {
                let value = number(&word.replace("*^", "e").replace(['d', 'D'], "e"), '.');
                let value = value.ok_or_else(|| {
                    Failure::message("readn", [source.line(), Expr::string(word)])
                })?;
                if kind == Number {
                    value
                } else {
                    session.call(sym::N, [value])?
                }
            }
        },
        Some(Expression) => {
            let mut reader = Reader::new(source.rest());
            let input = reader
                .next_input(&mut |name| session.resolve(name))
                .transpose();
            let input = input.map_err(|error| {
                Failure::message("readt", [source.line(), Expr::string(error.reason())])
            });
            source.position += reader.offset();
            input?.unwrap_or(EndOfFile.into())
        }
        _ if shape.length() == 0 => return Err(Failure::message("readf", [shape.clone()])),
        _ => {
            let filled = shape.try_map_args(|part| item(session, source, part))?;
            if filled.args()[0].is(EndOfFile) {
                EndOfFile.into()
            } else {
                filled
            }
        }
    })
}

fn read_list(call: &mut Call) -> Attempt {
    let shape = call.optional(1)?.unwrap_or(Expr::from(Expression));
    let most = if call.args.len() == 3 {
        call.read(2, "innf", as_limit)?
    } else {
        usize::MAX
    };
    let by_line: bool = call.option(RecordLists)?;
    let items = |session: &mut Session, source: &mut Source, most: usize| {
        let mut items = Vec::new();
        while items.len() < most {
            match item(session, source, &shape)? {
                end if end.is(EndOfFile) => break,
                item => push_checked(&mut items, session.evaluate(&item)?)?,
            }
        }
        Ok(Expr::list(items))
    };
    with_source(call, true, |session, source| {
        if !by_line {
            return items(session, source, most);
        }
        let mut lines = Vec::new();
        while lines.len() < most
            && let Some(line) = item(session, source, &Record.into())?.as_str()
        {
            lines.push(
                items(
                    session,
                    &mut Source {
                        text: line.to_owned(),
                        position: 0,
                    },
                    usize::MAX,
                )
                .map_err(|failure| match failure {
                    Failure::Message(tag @ ("readn" | "readt"), values) => {
                        Failure::message(tag, [source.line(), values[1].clone()])
                    }
                    other => other,
                })?,
            );
        }
        Ok(Expr::list(lines))
    })
}
