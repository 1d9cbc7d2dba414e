//! Parts of strings by position.

use ferberite_core::eval::{Builtin, Eval, Outcome, Session};
use ferberite_core::expr::Expr;
use ferberite_core::structure::span::{Span, index_at};
use ferberite_kernel::guard;

use super::arguments::{NOT_STRINGS, of_each_string, reserve_strings};
use crate::sym;

const NOT_A_SEQUENCE: (&str, &str) = (
    "seqs",
    "`1` is not a sequence specification such as n, -n, {n}, {m, n} or {m, n, step}.",
);

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("StringTake")
        .function(2, 2, string_take)
        .messages(&[
            NOT_STRINGS,
            NOT_A_SEQUENCE,
            (
                "take",
                "Positions `1` to `2` are not there to take from \"`3`\".",
            ),
        ]),
    Builtin::new("StringDrop")
        .function(2, 2, string_drop)
        .messages(&[
            NOT_STRINGS,
            NOT_A_SEQUENCE,
            (
                "drop",
                "Positions `1` to `2` are not there to drop from \"`3`\".",
            ),
        ]),
    Builtin::new("StringPart")
        .function(2, 2, string_part)
        .messages(&[
            NOT_STRINGS,
            ("partw", "Part `1` of \"`2`\" does not exist."),
        ]),
    Builtin::new("StringPartition")
        .function(2, 3, string_partition)
        .messages(&[
            NOT_STRINGS,
            (
                "intpm",
                "Positive machine-sized integers are expected after the string in `1`.",
            ),
        ]),
];

/// A string's characters by index. ASCII text needs no copy.
enum Indexed<'text> {
    Ascii(&'text [u8]),
    Wide(Vec<char>),
}

impl<'text> Indexed<'text> {
    fn new(text: &'text str) -> Eval<Self> {
        if text.is_ascii() {
            return Ok(Self::Ascii(text.as_bytes()));
        }
        guard::reserve((text.len() * size_of::<char>()) as u64)?;
        Ok(Self::Wide(text.chars().collect()))
    }

    fn len(&self) -> usize {
        match self {
            Self::Ascii(bytes) => bytes.len(),
            Self::Wide(characters) => characters.len(),
        }
    }

    fn pick(&self, indices: impl IntoIterator<Item = usize>) -> Expr {
        let at = |index: usize| match self {
            Self::Ascii(bytes) => char::from(bytes[index]),
            Self::Wide(characters) => characters[index],
        };
        Expr::string(indices.into_iter().map(at).collect::<String>())
    }
}

/// The indices that a sequence specification means. Gives the message `tag` if they do not fit.
fn sequence(
    session: &mut Session,
    call: &Expr,
    tag: &str,
    spec: &Expr,
    text: &str,
) -> Option<impl Iterator<Item = usize> + use<>> {
    let head = call.head_symbol()?;
    let Some(span) = Span::parse_sequence(spec) else {
        session.message(head, NOT_A_SEQUENCE.0, std::slice::from_ref(spec));
        return None;
    };
    span.indices(text.chars().count()).or_else(|| {
        let [first, last] = span.ends();
        session.message(head, tag, &[first, last, Expr::string(text)]);
        None
    })
}

fn string_take(session: &mut Session, call: &Expr) -> Outcome {
    let spec = &call.args()[1];
    let several = spec
        .as_list()
        .filter(|_| spec.length() == 0 || Span::parse_sequence(spec).is_none());
    of_each_string(session, call, |session, text| {
        let characters = Indexed::new(text)?;
        let mut take =
            |spec: &Expr| Some(characters.pick(sequence(session, call, "take", spec, text)?));
        Ok(match several {
            Some(specs) => specs
                .iter()
                .map(take)
                .collect::<Option<Vec<_>>>()
                .map(Expr::list),
            None => take(spec),
        })
    })
}

fn string_drop(session: &mut Session, call: &Expr) -> Outcome {
    of_each_string(session, call, |session, text| {
        let Some(dropped) = sequence(session, call, "drop", &call.args()[1], text) else {
            return Ok(None);
        };
        let characters = Indexed::new(text)?;
        let mut kept = vec![true; characters.len()];
        dropped.for_each(|index| kept[index] = false);
        Ok(Some(
            characters.pick((0..kept.len()).filter(|&index| kept[index])),
        ))
    })
}

fn string_part(session: &mut Session, call: &Expr) -> Outcome {
    let spec = &call.args()[1];
    of_each_string(session, call, |session, text| {
        let characters = Indexed::new(text)?;
        let at = |position: &Expr| {
            Some(characters.pick([index_at(position.as_i64()?, characters.len())?]))
        };
        let part = match (
            spec.as_list(),
            Span::parse(spec).and_then(|span| span.indices(characters.len())),
        ) {
            (Some(positions), _) => positions
                .iter()
                .map(at)
                .collect::<Option<Vec<_>>>()
                .map(Expr::list),
            (_, Some(indices)) => {
                reserve_strings(indices.len())?;
                Some(Expr::list(indices.map(|index| characters.pick([index]))))
            }
            _ => at(spec),
        };
        if part.is_some() {
            Ok(part)
        } else {
            session.reject(call, "partw", &[spec.clone(), Expr::string(text)])
        }
    })
}

fn string_partition(session: &mut Session, call: &Expr) -> Outcome {
    let args = call.args();
    let positive = |count: &Expr| count.as_usize().filter(|&count| count > 0);
    let (size, keeps_short) = match args[1].as_call(sym::UpTo) {
        Some([size]) => (size, true),
        _ => (&args[1], false),
    };
    let Some((size, offset)) = positive(size).zip(positive(args.get(2).unwrap_or(size))) else {
        return session.reject(call, "intpm", std::slice::from_ref(call));
    };
    of_each_string(session, call, |_, text| {
        let characters = Indexed::new(text)?;
        let length = characters.len();
        let starts = (0..if keeps_short {
            length
        } else {
            (length + 1).saturating_sub(size)
        })
            .step_by(offset);
        reserve_strings(starts.len())?;
        guard::reserve((starts.len() as u64).saturating_mul(size.min(length) as u64))?;
        Ok(Some(Expr::list(starts.map(|start| {
            characters.pick(start..length.min(start + size))
        }))))
    })
}
