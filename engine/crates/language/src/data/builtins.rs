//! Reading and writing data, in files and in strings.

use ferberite_core::eval::{Attempt, Builtin, Call, Failure, MANY};
use ferberite_core::expr::Expr;
use ferberite_core::syntax::{self, Form, Reader};

use super::settings::{Encoding, Format, Settings, positional};
use super::{cells, delimited, json};
use crate::files::contents::{or_failed, read_bytes, replace};
use crate::sym;

const FORMAT: (&str, &str) = (
    "format",
    "No format is known for `1`. Name one of CSV, TSV, Table, List, Lines, Words, Text, JSON, RawJSON and WL.",
);
const OPTION: (&str, &str) = ("fmtopt", "`1` is not an option of this format.");
const IMPORT: &[(&str, &str)] = &[
    FORMAT,
    OPTION,
    ("fmterr", "The data cannot be read: `1`."),
    (
        "quote",
        "The quote that opens in the row at line `1` is never closed.",
    ),
    (
        "sep",
        "Both \"`1`\" and \"`2`\" could separate the fields. Say which with \"FieldSeparators\".",
    ),
    (
        "point",
        "At line `1`, the decimal mark of `2` is unclear. Say which it is with \"NumberPoint\".",
    ),
    (
        "title",
        "The table seems to start below line `1`. \"HeaderLines\" -> `1` leaves out what is above it, and 0 keeps that.",
    ),
    (
        "enc",
        "The file is read as Western European, since `1`. CharacterEncoding -> \"WindowsANSI\" confirms that.",
    ),
];
const EXPORT: &[(&str, &str)] = &[
    FORMAT,
    OPTION,
    ("fmterr", "`1` cannot be written in this format."),
    ("json", "`1` has no form in JSON."),
];

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Import")
        .typed(1, MANY, |call| or_failed(call, import))
        .messages(IMPORT),
    Builtin::new("ImportString")
        .typed(2, MANY, |call| {
            or_failed(call, |call| {
                let (format, settings) = request(call, 1, None, true)?;
                let text: &str = call.get(0)?;
                let text = text
                    .trim_start_matches('\u{feff}')
                    .replace("\r\n", "\n")
                    .replace('\r', "\n");
                read(call, &text, format, &settings)
            })
        })
        .messages(IMPORT),
    Builtin::new("Export")
        .typed(2, MANY, |call| {
            or_failed(call, |call| {
                let name = call.get(0)?;
                let (format, settings) = request(call, 2, Some(name), false)?;
                let text = write(call, &call.args[1], format, &settings)?;
                replace(call, name, text.as_bytes())?;
                call.get(0)
            })
        })
        .messages(EXPORT),
    Builtin::new("ExportString")
        .typed(2, MANY, |call| {
            or_failed(call, |call| {
                let (format, settings) = request(call, 1, None, false)?;
                Ok(Expr::string(write(call, &call.args[0], format, &settings)?))
            })
        })
        .messages(EXPORT),
];

/// The format, which may be named at `index`, and the options after it.
fn request(
    call: &mut Call,
    index: usize,
    file: Option<&str>,
    is_import: bool,
) -> Attempt<(Format, Settings)> {
    let args = positional(call, index);
    let format = Format::choose(args.get(index), file)?;
    Ok((
        format,
        Settings::read(call, &call.args[args.len()..], format, is_import)?,
    ))
}

/// Windows' Western code page, which differs from Latin-1 only where that has control characters.
fn western(bytes: &[u8]) -> String {
    const FROM_128: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
    let character = |&byte: &u8| {
        byte.checked_sub(128)
            .and_then(|at| FROM_128.chars().nth(at.into()))
            .unwrap_or(byte.into())
    };
    String::from_iter(bytes.iter().map(character))
        .replace("\r\n", "\n")
        .replace('\r', "\n")
}

fn import(call: &mut Call) -> Attempt {
    let name = call.get(0)?;
    let (format, settings) = request(call, 1, Some(name), true)?;
    let bytes = read_bytes(call, name)?;
    let text = match (settings.encoding, syntax::decode(&bytes)) {
        (Some(Encoding::Western), _) => western(&bytes),
        (_, Ok(text)) => text,
        (encoding, Err(error)) => {
            let reason = error.to_string();
            let reason = Expr::string(reason.split(';').next().unwrap_or_default());
            if encoding.is_some() || bytes.contains(&0) {
                return Err(Failure::message("fmterr", [reason]));
            }
            call.warn("enc", &[reason]);
            western(&bytes)
        }
    };
    read(call, &text, format, &settings)
}

fn read(call: &mut Call, text: &str, format: Format, settings: &Settings) -> Attempt {
    const BYTES_PER_CHARACTER: u64 = 16;
    ferberite_kernel::guard::reserve(
        text.len() as u64
            * if format == Format::Text {
                1
            } else {
                BYTES_PER_CHARACTER
            },
    )?;
    Ok(match format {
        Format::Csv | Format::Tsv | Format::Table => delimited::read(call, text, format, settings)?,
        Format::Json => json::read(text, sym::List)?,
        Format::RawJson => json::read(text, sym::Association)?,
        Format::Text => Expr::string(text.strip_suffix('\n').unwrap_or(text)),
        Format::Lines => Expr::list(text.lines().map(Expr::string)),
        Format::Words => Expr::list(text.split_whitespace().map(Expr::string)),
        Format::List => {
            let lines = text.lines().filter(|line| !line.trim().is_empty());
            Expr::list(
                lines.map(|line| {
                    cells::number(line.trim(), '.').unwrap_or_else(|| Expr::string(line))
                }),
            )
        }
        Format::Expressions => {
            let (mut reader, mut last) = (Reader::new(text), Expr::NULL);
            while let Some(input) = reader.next_input(&mut |name| call.session.resolve(name)) {
                let input = input.map_err(|error| {
                    Failure::message("fmterr", [Expr::string(error.to_string())])
                })?;
                last = call.session.evaluate(&input)?;
            }
            last
        }
    })
}

fn write(call: &Call, data: &Expr, format: Format, settings: &Settings) -> Attempt<String> {
    let joined = |separator: &str| -> Attempt<String> {
        let texts = data
            .operands(sym::List)
            .iter()
            .map(|item| cells::text(call.session, item));
        Ok(texts.collect::<Attempt<Vec<_>>>()?.join(separator))
    };
    match format {
        Format::Csv | Format::Tsv | Format::Table => delimited::write(call, data, format, settings),
        Format::Json | Format::RawJson => {
            let mut text = String::new();
            json::write(&mut text, data, (!settings.is_compact).then_some(0)).map(|()| text)
        }
        Format::Text | Format::Lines | Format::List => joined("\n"),
        Format::Words => joined(" "),
        Format::Expressions => Ok(syntax::try_format(data, Form::Input)? + "\n"),
    }
}
