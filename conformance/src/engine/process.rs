//! A child process with a memory limit, whose output is read against a deadline.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use super::Fault;
use crate::interrupt;
use crate::protocol::OUTPUT_LIMIT;

/// How long a process that has closed its output is given to end, and to say why.
const GRACE: Duration = Duration::from_secs(2);
/// How often a wait looks whether the run is interrupted.
const ATTENTION: Duration = Duration::from_millis(100);

/// What becomes of the process's standard input.
pub(super) enum Input {
    /// The program reads it, and ends when it does.
    Requests,
    /// The program gets none. A watcher waits for the end of the pipe and then kills the program
    /// with all that it started, so nothing outlives the harness, however the harness ends.
    Lifeline,
}

/// A command to add a program and its arguments to.
pub(super) fn limited(megabytes: u64, input: Input) -> Command {
    let watcher = match input {
        Input::Requests => "",
        Input::Lifeline => {
            "exec 3<&0 </dev/null; (read -r _ <&3; kill -s KILL 0) >/dev/null 2>&1 &"
        }
    };
    let kilobytes = megabytes.saturating_mul(1024);
    let script =
        format!("ulimit -c 0; ulimit -v {kilobytes} 2>/dev/null; {watcher} exec \"$@\" 3<&-");
    let mut command = Command::new("sh");
    command
        .args(["-c", &script, "sh"])
        .process_group(0)
        .env("RUST_BACKTRACE", "0");
    command
}

pub(super) struct Process {
    child: Child,
    lines: Receiver<io::Result<String>>,
    last_words: Receiver<String>,
}

impl Process {
    pub fn start(command: &mut Command) -> io::Result<Self> {
        let mut child = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()?;
        let (output, errors) = child
            .stdout
            .take()
            .zip(child.stderr.take())
            .expect("both are piped");
        let (line_sender, lines) = mpsc::sync_channel(16);
        let (words_sender, last_words) = mpsc::channel();
        thread::spawn(move || lines_of(output).try_for_each(|line| line_sender.send(line)));
        thread::spawn(move || words_sender.send(tail_of(errors)));
        Ok(Self {
            child,
            lines,
            last_words,
        })
    }

    /// A process that no longer reads has ended, which the next read reports.
    pub fn send(&mut self, line: &str) {
        if let Some(input) = &mut self.child.stdin {
            input.write_all(format!("{line}\n").as_bytes()).ok();
        }
    }

    /// The next line of output, if it comes within `limit` of `start`.
    pub fn read_line(&mut self, start: Instant, limit: Duration) -> Result<String, Fault> {
        while !interrupt::is_requested() {
            let left = limit.checked_sub(start.elapsed()).ok_or(Fault::Timeout)?;
            match self.lines.recv_timeout(left.min(ATTENTION)) {
                Ok(line) => return line.map_err(|_| Fault::too_much_output()),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return Err(self.cause_of_death()),
            }
        }
        Err(Fault::Interrupted)
    }

    fn cause_of_death(&mut self) -> Fault {
        let start = Instant::now();
        let mut status = None;
        while status.is_none() && start.elapsed() < GRACE {
            thread::sleep(Duration::from_millis(1));
            status = self.child.try_wait().ok().flatten();
        }
        let last_words = self.last_words.recv_timeout(GRACE).unwrap_or_default();
        let lower_case = last_words.to_lowercase();
        let signs = [
            "memory allocation",
            "allocate memory",
            "out of memory",
            "memoryerror",
            "bad_alloc",
            "memory exhausted",
        ];
        if signs.iter().any(|sign| lower_case.contains(sign)) {
            return Fault::Memory;
        }
        let ending = status.map_or_else(|| "closed its output".to_owned(), describe);
        Fault::Crash(
            format!("the engine {ending}\n{last_words}")
                .trim_end()
                .to_owned(),
        )
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        // Either may fail only because the process is gone already.
        self.child.kill().ok();
        self.child.wait().ok();
    }
}

fn describe(status: ExitStatus) -> String {
    match (status.code(), status.signal()) {
        (Some(code), _) => format!("ended with exit status {code} before it gave a result"),
        (_, Some(6)) => "aborted".to_owned(),
        (_, Some(9)) => "was killed, perhaps for want of memory".to_owned(),
        _ => format!("was ended by {status}"),
    }
}

/// Gives an error for a line that is longer than any answer may be.
fn lines_of(output: impl Read) -> impl Iterator<Item = io::Result<String>> {
    let mut reader = BufReader::new(output);
    std::iter::from_fn(move || {
        let mut line = Vec::new();
        match reader
            .by_ref()
            .take(OUTPUT_LIMIT as u64)
            .read_until(b'\n', &mut line)
            .ok()?
        {
            0 => None,
            OUTPUT_LIMIT => Some(Err(io::ErrorKind::FileTooLarge.into())),
            _ => Some(Ok(String::from_utf8_lossy(&line)
                .trim_end_matches(['\r', '\n'])
                .to_owned())),
        }
    })
}

/// The last few lines of a stream, however long it is.
fn tail_of(mut stream: impl Read) -> String {
    const KEPT_BYTES: usize = 2000;
    const KEPT_LINES: usize = 6;
    let (mut tail, mut buffer) = (Vec::new(), [0; 4096]);
    while let Ok(length @ 1..) = stream.read(&mut buffer) {
        tail.extend_from_slice(&buffer[..length]);
        tail.drain(..tail.len().saturating_sub(KEPT_BYTES));
    }
    let tail = String::from_utf8_lossy(&tail);
    let lines: Vec<&str> = tail
        .lines()
        .filter(|line| !line.is_empty() && !line.contains("RUST_BACKTRACE"))
        .collect();
    lines[lines.len().saturating_sub(KEPT_LINES)..].join("\n")
}
