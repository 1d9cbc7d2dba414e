//! Measuring and limiting time and memory.

use std::time::{Duration, Instant};

use ferberite_core::eval::{Attributes, Builtin, Outcome, Session, Unwind};
use ferberite_core::expr::Expr;
use ferberite_core::numeric::approximate;
use ferberite_kernel::guard::{self, Guard, Halt};
use ferberite_kernel::number::Precision;

use crate::sym;

const NOT_AN_AMOUNT: (&str, &str) = ("amount", "`1` is not a non-negative number or Infinity.");

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("AbsoluteTiming")
        .hold_all()
        .attributes(Attributes::SEQUENCE_HOLD)
        .function(1, 1, absolute_timing),
    Builtin::new("Timing")
        .hold_all()
        .attributes(Attributes::SEQUENCE_HOLD)
        .function(1, 1, timing),
    Builtin::new("Pause")
        .function(1, 1, pause)
        .messages(&[NOT_AN_AMOUNT]),
    Builtin::new("TimeConstrained")
        .hold_all()
        .function(2, 3, time_constrained)
        .messages(&[
            NOT_AN_AMOUNT,
            ("stop", "The evaluation was stopped after `1` seconds."),
        ]),
    Builtin::new("MemoryConstrained")
        .hold_all()
        .function(2, 3, memory_constrained)
        .messages(&[
            NOT_AN_AMOUNT,
            (
                "stop",
                "The evaluation was stopped, as it needs more than `1` bytes.",
            ),
        ]),
    Builtin::new("$RecursionLimit")
        .unprotected()
        .value(|| Expr::int(Session::DEFAULT_RECURSION_LIMIT))
        .messages(&[("reclim", "The recursion depth of `1` was exceeded.")]),
    Builtin::new("$IterationLimit")
        .unprotected()
        .value(|| Expr::int(Session::DEFAULT_ITERATION_LIMIT))
        .messages(&[("itlim", "The iteration limit of `1` was exceeded.")]),
];

fn absolute_timing(session: &mut Session, call: &Expr) -> Outcome {
    let started = Instant::now();
    let value = session.evaluate(&call.args()[0])?;
    Ok(Some(Expr::list([
        Expr::real(started.elapsed().as_secs_f64()),
        value,
    ])))
}

fn timing(session: &mut Session, call: &Expr) -> Outcome {
    let started = cpu_time::ProcessTime::now();
    let value = session.evaluate(&call.args()[0])?;
    Ok(Some(Expr::list([
        Expr::real(started.elapsed().as_secs_f64()),
        value,
    ])))
}

fn read_amount(amount: &Expr) -> Option<f64> {
    if amount.is_infinity() {
        return Some(f64::INFINITY);
    }
    approximate(amount, Precision::Machine)
        .filter(|number| number.is_real())
        .map(|number| number.to_f64())
        .filter(|&amount| amount >= 0.0)
}

fn pause(session: &mut Session, call: &Expr) -> Outcome {
    const NAP: Duration = Duration::from_millis(5);
    let Some(seconds) = read_amount(&call.args()[0]) else {
        return session.reject(call, "amount", call.args());
    };
    let end = guard::deadline_after(seconds);
    while end.is_none_or(|end| Instant::now() < end) {
        guard::poll()?;
        std::thread::sleep(end.map_or(NAP, |end| NAP.min(end - Instant::now())));
    }
    Ok(Some(Expr::NULL))
}

/// Evaluates under a guard that `tighten` has changed. It says whether the new limit is the nearest one of its kind.
fn constrained(
    session: &mut Session,
    call: &Expr,
    halt: Halt,
    tighten: fn(&mut Guard, f64) -> bool,
) -> Outcome {
    let amount = session.evaluate(&call.args()[1])?;
    let Some(limit) = read_amount(&amount) else {
        return session.reject(call, "amount", &[amount]);
    };
    let mut guard = Guard::current();
    let is_nearest = tighten(&mut guard, limit);
    match guard.scope(|| session.evaluate(&call.args()[0])) {
        Err(Unwind::Halt(cause)) if cause == halt && is_nearest => match call.part(2) {
            Some(fallback) => Ok(Some(fallback)),
            None => session
                .reject(call, "stop", &[amount])
                .map(|_| Some(sym::DollarAborted.into())),
        },
        outcome => outcome.map(Some),
    }
}

fn time_constrained(session: &mut Session, call: &Expr) -> Outcome {
    constrained(session, call, Halt::Time, |guard, seconds| {
        let own = guard::deadline_after(seconds)
            .filter(|&own| guard.deadline.is_none_or(|outer| own < outer));
        guard.deadline = own.or(guard.deadline);
        own.is_some()
    })
}

fn memory_constrained(session: &mut Session, call: &Expr) -> Outcome {
    // The process takes pages in large steps, so small growth says nothing about the evaluation.
    const SLACK: u64 = 8 << 20;
    constrained(session, call, Halt::Memory, |guard, bytes| {
        let (bytes, outer) = (bytes as u64, guard.allowance);
        guard.allowance = outer.min(bytes);
        guard.limits.max_memory = guard.limits.max_memory.min(
            guard::resident_bytes()
                .saturating_add(bytes)
                .saturating_add(SLACK),
        );
        bytes < outer
    })
}
