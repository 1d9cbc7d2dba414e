//! The codes of a string's characters, in Unicode or in an encoding.

use ferberite_core::eval::{Attempt, Builtin, Call, Failure};
use ferberite_core::expr::Expr;
use ferberite_core::impl_argument;
use ferberite_kernel::guard;

use super::arguments::NOT_STRINGS;
use crate::sym;

const UNKNOWN_ENCODING: (&str, &str) = (
    "charcode",
    "Argument `1` of `2` must be \"Unicode\", \"UTF-8\", \"ISO8859-1\" or \"ASCII\".",
);

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("ToCharacterCode")
        .typed(1, 2, to_character_code)
        .messages(&[NOT_STRINGS, UNKNOWN_ENCODING]),
    Builtin::new("FromCharacterCode")
        .typed(1, 2, from_character_code)
        .messages(&[
            (
                "notunicode",
                "`1` is not a character code or a list of them.",
            ),
            UNKNOWN_ENCODING,
        ]),
];

#[derive(Clone, Copy)]
enum Encoding {
    /// Each character up to this one stands for its own code.
    Direct(char),
    Utf8,
}

impl_argument! {
    Encoding, "charcode", |name| match name.as_str()? {
        "Unicode" => Some(UNICODE),
        "UTF8" | "UTF-8" => Some(Encoding::Utf8),
        "ISO8859-1" | "ISOLatin1" => Some(Encoding::Direct('\u{ff}')),
        "ASCII" => Some(Encoding::Direct('\u{7f}')),
        _ => None,
    };
}

const UNICODE: Encoding = Encoding::Direct(char::MAX);

impl Encoding {
    fn encode(self, text: &str) -> Attempt {
        guard::check_length(text.len() as u64)?;
        Ok(match self {
            Self::Utf8 => Expr::list(text.bytes().map(|byte| u32::from(byte).into())),
            Self::Direct(last) => {
                Expr::list(text.chars().map(|character| match character > last {
                    true => sym::None.into(),
                    false => u32::from(character).into(),
                }))
            }
        })
    }

    fn decode(self, codes: &Expr) -> Option<Expr> {
        let codes = codes.operands(sym::List).iter();
        let text = match self {
            Self::Utf8 => {
                let bytes = codes.map(|code| code.as_i64()?.try_into().ok());
                String::from_utf8(bytes.collect::<Option<_>>()?).ok()
            }
            Self::Direct(last) => codes
                .map(|code| character_of_code(code).filter(|&character| character <= last))
                .collect(),
        };
        text.map(Expr::string)
    }
}

pub fn character_of_code(code: &Expr) -> Option<char> {
    char::from_u32(code.as_i64()?.try_into().ok()?)
}

fn to_character_code(call: &mut Call) -> Attempt {
    let encoding = call.optional(1)?.unwrap_or(UNICODE);
    if let Some(text) = call.args[0].as_str() {
        return encoding.encode(text);
    }
    let texts: Vec<&str> = call.get(0).map_err(|_| call.wrong(0, NOT_STRINGS.0))?;
    let codes = texts.into_iter().map(|text| encoding.encode(text));
    Ok(Expr::list(codes.collect::<Attempt<Vec<_>>>()?))
}

fn from_character_code(call: &mut Call) -> Attempt {
    let (codes, encoding) = (&call.args[0], call.optional(1)?.unwrap_or(UNICODE));
    let several = || {
        let texts = codes.as_list()?.iter().map(|codes| encoding.decode(codes));
        texts.collect::<Option<Vec<_>>>().map(Expr::list)
    };
    let decoded = encoding.decode(codes).or_else(several);
    decoded.ok_or_else(|| Failure::message("notunicode", [codes.clone()]))
}
