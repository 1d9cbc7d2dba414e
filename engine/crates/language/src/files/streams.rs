//! Opening, writing to and closing streams.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::Write;

use ferberite_core::eval::{Attempt, Builtin, Call, Failure, MANY, Session};
use ferberite_core::expr::Expr;
use ferberite_core::symbols;
use ferberite_core::syntax::Form;

use super::contents::{open_for_writing, or_failed, read_text, unwritable};
use crate::sym;

symbols! { InputStream, OutputStream }

pub const NOT_OPEN: (&str, &str) = ("openx", "`1` is not a stream that is open for this.");

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("OpenRead").typed(1, 1, |call| {
        or_failed(call, |call| open_file(call, call.get(0)?))
    }),
    Builtin::new("OpenWrite").typed(1, 1, |call| {
        or_failed(call, |call| create(call, call.get(0)?, false))
    }),
    Builtin::new("OpenAppend").typed(1, 1, |call| {
        or_failed(call, |call| create(call, call.get(0)?, true))
    }),
    Builtin::new("StringToStream").typed(1, 1, |call| {
        let source = Source {
            text: call.get(0)?,
            position: 0,
        };
        Ok(open(call.session, "String", Stream::Input(source)))
    }),
    Builtin::new("Close")
        .typed(1, 1, |call| close(call.session, &call.args[0]))
        .messages(&[NOT_OPEN]),
    Builtin::new("Write")
        .typed(1, MANY, |call| write(call, Form::Input, "\n"))
        .messages(&[NOT_OPEN]),
    Builtin::new("WriteString")
        .typed(1, MANY, |call| write(call, Form::Text, ""))
        .messages(&[NOT_OPEN]),
    Builtin::new("WriteLine")
        .typed(2, 2, |call| write(call, Form::Text, "\n"))
        .messages(&[NOT_OPEN]),
    Builtin::new("$Output")
        .unprotected()
        .value(|| Expr::list([handle(OutputStream, "stdout", 1)])),
    Builtin::new("FilePrint").typed(1, 1, |call| {
        or_failed(call, |call| {
            let text = read_text(call, call.get(0)?)?;
            text.lines().try_for_each(|line| call.session.print(line))?;
            Ok(Expr::NULL)
        })
    }),
];

/// A text that is being read. A file is read whole when it is opened.
pub struct Source {
    pub text: String,
    pub position: usize,
}

pub enum Stream {
    Input(Source),
    Output(File),
}

#[derive(Default)]
pub struct Streams {
    open: BTreeMap<usize, (String, Stream)>,
    count: usize,
}

impl Streams {
    /// The number of the stream that a handle or a file name stands for.
    fn find(&self, stream: &Expr) -> Option<usize> {
        match (stream.as_str(), stream.args()) {
            (Some(name), _) => self
                .open
                .iter()
                .rfind(|(_, (own, _))| own == name)
                .map(|(&number, _)| number),
            (_, [_, number]) if matches!(stream.head_symbol()?, InputStream | OutputStream) => {
                number.as_usize()
            }
            _ => None,
        }
    }

    pub fn get(&mut self, stream: &Expr) -> Option<&mut Stream> {
        Some(&mut self.open.get_mut(&self.find(stream)?)?.1)
    }
}

fn handle(head: ferberite_core::expr::Symbol, name: &str, number: usize) -> Expr {
    Expr::call(head, [Expr::string(name), number.into()])
}

fn open(session: &mut Session, name: &str, stream: Stream) -> Expr {
    // The standard streams have the numbers below.
    const FIRST: usize = 3;
    let head = if matches!(stream, Stream::Input(_)) {
        InputStream
    } else {
        OutputStream
    };
    let streams = session.state::<Streams>();
    let number = FIRST + streams.count;
    streams.count += 1;
    streams.open.insert(number, (name.to_owned(), stream));
    handle(head, name, number)
}

pub fn open_file(call: &mut Call, name: &str) -> Attempt {
    let source = Source {
        text: read_text(call, name)?,
        position: 0,
    };
    Ok(open(call.session, name, Stream::Input(source)))
}

fn create(call: &mut Call, name: &str, appends: bool) -> Attempt {
    let file = open_for_writing(call, name, appends)?;
    Ok(open(call.session, name, Stream::Output(file)))
}

pub fn not_open(stream: &Expr) -> Failure {
    Failure::message("openx", [stream.clone()])
}

pub fn close(session: &mut Session, stream: &Expr) -> Attempt {
    let streams = session.state::<Streams>();
    let closed = streams
        .find(stream)
        .and_then(|number| streams.open.remove(&number));
    Ok(Expr::string(closed.ok_or_else(|| not_open(stream))?.0))
}

fn write(call: &mut Call, form: Form, end: &str) -> Attempt {
    let mut text = String::new();
    for expr in &call.args[1..] {
        let is_wrapped = matches!(
            expr.head_symbol(),
            Some(sym::OutputForm | sym::TeXForm | sym::FullForm | sym::InputForm)
        );
        text += &call
            .session
            .display(expr, if is_wrapped { Form::Text } else { form })?;
    }
    text += end;
    for stream in call.args[0].operands(sym::List) {
        let name = stream
            .as_str()
            .or_else(|| stream.args().first()?.as_str())
            .ok_or_else(|| not_open(stream))?;
        if matches!(name, "stdout" | "stderr") {
            call.session.write(&text)?;
            continue;
        }
        if stream.is_atom() && call.session.state::<Streams>().get(stream).is_none() {
            create(call, name, false)?;
        }
        let Some(Stream::Output(file)) = call.session.state::<Streams>().get(stream) else {
            return Err(not_open(stream));
        };
        file.write_all(text.as_bytes())
            .map_err(|error| unwritable(name, &error))?;
    }
    Ok(Expr::NULL)
}
