//! Runs the problems of one kind on all processors, and counts the outcomes.

use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};
use std::thread;
use std::time::{Duration, Instant};

use fastrand::Rng;
use ferberite::{Error, Form, Session};

use crate::{Kind, Problem};

/// `agree[value, truth, digits]` compares two exact or certified numbers. It gives `None` if the truth is no finite
/// number. Its offset keeps `N` from chasing the digits of a zero.
///
/// `verdict[{…}]` is `False` if any entry is, and else `True` if any is. `unless[head, verdict]` does not count an
/// answer that holds the head as given, though it may still be wrong.
pub const COMMON_DEFINITIONS: &str = "
    agree[value_, truth_, digits_ : 15] := With[{expected = N[truth + 3/7 + 5 I/11, digits + 10]},
        If[NumberQ[expected],
            TrueQ[Abs[N[value + 3/7 + 5 I/11, digits + 10] - expected] < (1 + Abs[expected])/10^digits],
            None]]
    verdict[checks_] := Which[MemberQ[checks, False], False, MemberQ[checks, True], True, True, None]
    unless[head_, check_] := If[check === True && !FreeQ[answer, head], None, check]
";

/// A problem that takes longer is shown, and counts as unanswered.
const MOST_SECONDS: f64 = 2.0;

#[derive(Default)]
pub struct Tally {
    pub right: u64,
    open: u64,
    slow: u64,
    /// Each as inputs to paste.
    pub wrong: Vec<String>,
    time: Duration,
}

impl fmt::Display for Tally {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let Self {
            right,
            open,
            slow,
            wrong,
            time,
        } = self;
        write!(
            formatter,
            "{right} right, {open} declined or unchecked, {slow} too slow, {} wrong, in {time:.1?}",
            wrong.len()
        )
    }
}

/// Each problem has a seed of its own, so the outcome does not depend on the number of threads.
pub fn run(kind: &Kind, count: u64, seed: u64) -> Tally {
    let (next, tally, start) = (
        AtomicU64::new(0),
        Mutex::new(Tally::default()),
        Instant::now(),
    );
    let work = || {
        let mut session = session_for(kind);
        while let index = next.fetch_add(1, Ordering::Relaxed)
            && index < count
        {
            let problem = (kind.draw)(&mut Rng::with_seed(seed.rotate_left(32) ^ index));
            let outcome = catch_unwind(AssertUnwindSafe(|| judge(&mut session, &problem)));
            let Problem { question, check } = problem;
            let mut tally = tally.lock().expect("no thread panics with the lock");
            match outcome {
                Ok(Ok(Some(true))) => tally.right += 1,
                Ok(Ok(None)) => tally.open += 1,
                Ok(Err(Error::Limit)) => {
                    println!("too slow: {question}");
                    tally.slow += 1;
                }
                Ok(Ok(Some(false))) => {
                    let answer = session.evaluate("answer").map(|it| it.format(Form::Input));
                    let answer = answer.unwrap_or_default();
                    tally
                        .wrong
                        .push(format!("answer = {question}\n(* {answer} *)\n{check}"));
                }
                Ok(Err(error)) => tally
                    .wrong
                    .push(format!("answer = {question}\n{check}\n(* {error} *)")),
                Err(_) => {
                    tally
                        .wrong
                        .push(format!("answer = {question}\n{check}\n(* panicked *)"));
                    session = session_for(kind);
                }
            }
        }
    };
    thread::scope(|scope| {
        for _ in 0..thread::available_parallelism().map_or(1, usize::from) {
            scope.spawn(work);
        }
    });
    Tally {
        time: start.elapsed(),
        ..tally.into_inner().expect("no thread panics with the lock")
    }
}

fn session_for(kind: &Kind) -> Session {
    let mut session = Session::new();
    for definitions in [COMMON_DEFINITIONS, kind.definitions] {
        if let Err(error) = session.evaluate(definitions) {
            panic!("the definitions for {}: {error}", kind.name);
        }
    }
    session.limits_mut().max_seconds = Some(MOST_SECONDS);
    session
}

fn judge(session: &mut Session, problem: &Problem) -> Result<Option<bool>, Error> {
    session.evaluate(&format!("answer = ({});", problem.question))?;
    Ok(session.evaluate(&problem.check)?.as_bool())
}
