//! Output sinks.

use std::io;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use ferberite_core::eval::{Message, Output};

/// A sink that keeps what a session prints and the messages that it gives. Clones share their contents.
///
/// ```
/// use ferberite::{Session, Transcript};
///
/// let (mut session, transcript) = (Session::new(), Transcript::default());
/// session.set_output(transcript.clone());
/// session.evaluate(r#"Print["dividing"]; 1/0"#)?;
/// assert_eq!(transcript.take_lines(), ["dividing"]);
/// assert_eq!(transcript.take_messages()[0].tag, "Power::infy");
/// # Ok::<(), ferberite::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Transcript {
    lines: Arc<Mutex<Vec<String>>>,
    messages: Arc<Mutex<Vec<Message>>>,
}

impl Transcript {
    /// The lines printed since the last call.
    pub fn take_lines(&self) -> Vec<String> {
        std::mem::take(&mut lock(&self.lines))
    }

    /// The messages given since the last call.
    pub fn take_messages(&self) -> Vec<Message> {
        std::mem::take(&mut lock(&self.messages))
    }
}

impl Output for Transcript {
    fn print(&mut self, line: &str) -> io::Result<()> {
        lock(&self.lines).push(line.to_owned());
        Ok(())
    }

    fn message(&mut self, message: &Message) {
        lock(&self.messages).push(message.clone());
    }
}

/// Passes everything on to a sink, and remembers how it last failed.
pub(super) struct Watched<Sink> {
    pub sink: Sink,
    pub failure: Arc<Mutex<io::ErrorKind>>,
}

impl<Sink: Output> Output for Watched<Sink> {
    fn print(&mut self, line: &str) -> io::Result<()> {
        self.sink
            .print(line)
            .inspect_err(|error| *lock(&self.failure) = error.kind())
    }

    fn message(&mut self, message: &Message) {
        self.sink.message(message);
    }
}

pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
