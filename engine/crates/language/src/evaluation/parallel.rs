//! Tables, sums, loops and maps whose outermost level is shared out among workers.

use std::num::NonZeroUsize;
use std::ops::Range;

use ferberite_core::eval::iterate::Iteration;
use ferberite_core::eval::{Attempt, Builtin, Call, Eval, Failure, MANY, RuleKind, Session};
use ferberite_core::expr::{Expr, Symbol, deep};
use ferberite_core::structure::elements::{is_collection, select};
use ferberite_core::structure::level::Levels;
use ferberite_core::symbols;
use ferberite_kernel::guard;

mod sym {
    pub use crate::sym::*;

    ferberite_core::symbols! { Cases, Count, Scan, Select }
}

symbols! {
    DistributedContexts, DollarKernelCount = "$KernelCount", Join, KernelObject, Method,
}

const MOST_WORKERS: usize = 1024;
const MOST_TASKS: u64 = 1 << 16;
/// Enough to even out uneven work. It is the same on most machines, and so is the rounding of a sum.
const USUAL_TASKS: u64 = 64;

pub static BUILTINS: &[Builtin] = &[
    iterating("ParallelTable", |call| iterate(call, sym::Table, call.args)),
    iterating("ParallelDo", |call| iterate(call, sym::Do, call.args)),
    iterating("ParallelSum", |call| iterate(call, sym::Sum, call.args)),
    iterating("ParallelProduct", |call| {
        iterate(call, sym::Product, call.args)
    }),
    Builtin::new("ParallelMap")
        .typed(2, 3, |call| traverse(call, sym::Map, call.args))
        .options(OPTIONS),
    Builtin::new("Parallelize")
        .hold_first()
        .typed(1, 1, |call| parallelize(call, &call.args[0]))
        .options(OPTIONS)
        .messages(&[(
            "nopar1",
            "`1` cannot be shared out, and is evaluated in one piece.",
        )]),
    Builtin::new("LaunchKernels")
        .typed(0, 1, launch_kernels)
        .messages(&[("many", "There can be at most `1` workers.")]),
    Builtin::new("CloseKernels").typed(0, 0, |call| {
        let closed = kernels(0..launched(call.session));
        call.session.set_value(DollarKernelCount, Expr::ZERO);
        Ok(closed)
    }),
    Builtin::new("DistributeDefinitions")
        .hold_all()
        .typed(0, MANY, distribute_definitions),
    Builtin::of(KernelObject),
    Builtin::of(DollarKernelCount).value(|| Expr::ZERO),
    Builtin::new("$KernelID").value(|| Expr::ZERO),
    Builtin::new("$ProcessorCount").value(|| processors().into()),
];

const OPTIONS: &[(Symbol, &str)] = &[(Method, "Automatic"), (DistributedContexts, "Automatic")];

const fn iterating(name: &str, function: fn(&mut Call) -> Attempt) -> Builtin {
    Builtin::new(name)
        .hold_all()
        .typed(2, MANY, function)
        .options(OPTIONS)
}

fn processors() -> usize {
    std::thread::available_parallelism().map_or(1, NonZeroUsize::get)
}

fn launched(session: &Session) -> usize {
    let count = session.value(DollarKernelCount).and_then(Expr::as_usize);
    count.unwrap_or(0).min(MOST_WORKERS)
}

fn kernels(numbers: Range<usize>) -> Expr {
    Expr::list(numbers.map(|index| Expr::call(KernelObject, [(index + 1).into()])))
}

/// The number of workers. If none was launched, there is now one for each processor.
fn workers(session: &mut Session) -> usize {
    if launched(session) == 0 {
        session.set_value(DollarKernelCount, processors().into());
    }
    launched(session)
}

fn launch_kernels(call: &mut Call) -> Attempt {
    let before = launched(call.session);
    if let Some(more) = call.optional::<NonZeroUsize>(0)? {
        if more.get() > MOST_WORKERS - before {
            return Err(Failure::message("many", [MOST_WORKERS.into()]));
        }
        call.session
            .set_value(DollarKernelCount, (before + more.get()).into());
    }
    Ok(kernels(before..workers(call.session)))
}

/// Workers get all definitions anyway, so this only says which of the symbols have some.
fn distribute_definitions(call: &mut Call) -> Attempt {
    let is_defined = |symbol: &Symbol| {
        let kinds = [RuleKind::Down, RuleKind::Up, RuleKind::Sub, RuleKind::Own];
        call.session.value(*symbol).is_some()
            || kinds
                .into_iter()
                .any(|kind| call.session.has_rules(*symbol, kind))
    };
    let named = call.args.iter().flat_map(|arg| arg.operands(sym::List));
    let defined = named.filter_map(Expr::as_symbol).filter(is_defined);
    Ok(Expr::list(
        defined.map(|symbol| Expr::call(sym::HoldForm, [symbol.into()])),
    ))
}

/// Cuts `0..count` into the runs that `Method` asks for.
fn shares(call: &mut Call, count: u64) -> Attempt<Vec<Range<u64>>> {
    call.read_option(DistributedContexts, |contexts| {
        let names = contexts.operands(sym::List);
        let is_known =
            |name: &Expr| name.as_str().is_some() || name.is(sym::Automatic) || name.is(sym::All);
        (contexts.is(sym::None) || names.iter().all(is_known)).then_some(())
    })?;
    let workers = workers(call.session) as u64;
    let tasks = call.read_option(Method, |method| {
        let Some((name, number)) = method.as_rule() else {
            return match method.as_str() {
                Some("FinestGrained") => Some(count),
                Some("CoarsestGrained") => Some(workers),
                _ => method
                    .is(sym::Automatic)
                    .then_some(USUAL_TASKS.max(workers)),
            };
        };
        let number = number.as_usize().filter(|&number| number > 0)? as u64;
        match name.as_str()? {
            "ItemsPerEvaluation" => Some(count.div_ceil(number)),
            "EvaluationsPerKernel" => Some(workers.saturating_mul(number)),
            _ => None,
        }
    })?;
    let tasks = tasks.min(count).min(MOST_TASKS);
    let bound = |task: u64| (u128::from(count) * u128::from(task) / u128::from(tasks)) as u64;
    Ok((0..tasks)
        .map(|task| bound(task)..bound(task + 1))
        .collect())
}

/// Evaluates calls of `head` on the workers, and puts their values together.
fn gather(session: &mut Session, head: Symbol, tasks: &[Expr]) -> Attempt {
    let workers = workers(session);
    let values = session.evaluate_in_parallel(tasks, workers)?;
    Ok(match head {
        sym::Do | sym::Scan => Expr::NULL,
        sym::Sum | sym::Count => Expr::from_vec(sym::Plus, values),
        sym::Product => Expr::from_vec(sym::Times, values),
        _ => Expr::from_vec(Join, values),
    })
}

/// `head[body, spec, …]`, with the first iterator shared out if it has a known number of steps.
fn iterate(call: &mut Call, head: Symbol, args: &[Expr]) -> Attempt {
    let with_spec = |spec: Expr| {
        let inner = args[2..].iter().cloned();
        Expr::call(head, [args[0].clone(), spec].into_iter().chain(inner))
    };
    let spec = with_evaluated_bounds(call.session, &args[1])?;
    let iteration = match Iteration::read(call.session, &spec)? {
        Ok(iteration) if (1..u64::MAX).contains(&iteration.count) && !call.session.is_worker() => {
            iteration
        }
        _ => return Ok(with_spec(spec)),
    };
    let (parts, mut tasks) = (spec.operands(sym::List), Vec::new());
    let is_stepped = parts[1..].iter().all(|bound| bound.as_i64().is_some());
    if head == sym::Table || !is_stepped {
        guard::check_length(iteration.count)?;
    }
    for share in shares(call, iteration.count)? {
        let mut value = |index: u64| iteration.value(call.session, index);
        let mut piece = vec![parts[0].clone()];
        if parts.len() == 1 {
            piece[0] = (share.end - share.start).into();
        } else if is_stepped {
            piece.extend([value(share.start)?, value(share.end - 1)?]);
            piece.extend(parts.get(3).cloned());
        } else {
            piece.push(Expr::list(share.map(value).collect::<Eval<Vec<_>>>()?));
        }
        tasks.push(with_spec(Expr::list(piece)));
    }
    gather(call.session, head, &tasks)
}

fn with_evaluated_bounds(session: &mut Session, spec: &Expr) -> Eval<Expr> {
    let Some([variable, bounds @ ..]) = spec.as_list().filter(|parts| parts.len() > 1) else {
        return session.evaluate(spec);
    };
    let mut parts = vec![variable.clone()];
    for bound in bounds {
        parts.push(session.evaluate(bound)?);
    }
    Ok(Expr::list(parts))
}

/// `head[args…]` for a head that treats each element of a list or an association by itself.
fn traverse(call: &mut Call, head: Symbol, args: &[Expr]) -> Attempt {
    let place = usize::from(matches!(head, sym::Map | sym::Scan));
    let whole = &args[place];
    let is_below_top = |spec: &Expr| Levels::parse(spec).is_some_and(|levels| levels.min > 0);
    let can_share = is_collection(whole)
        && whole.length() > 0
        && args[2..].iter().all(is_below_top)
        && (head != sym::Select || args[1].as_rule().is_none());
    if !can_share || call.session.is_worker() {
        return Ok(Expr::call(head, args.iter().cloned()));
    }
    let task = |share: Range<u64>| {
        let mut args = args.to_vec();
        args[place] = select(whole, share.start as usize..share.end as usize);
        Expr::from_vec(head, args)
    };
    let tasks: Vec<Expr> = shares(call, whole.length() as u64)?
        .into_iter()
        .map(task)
        .collect();
    gather(call.session, head, &tasks)
}

fn parallelize(call: &mut Call, expr: &Expr) -> Attempt {
    match (expr.head_symbol(), expr.args()) {
        (Some(head @ (sym::Table | sym::Do | sym::Sum | sym::Product)), args @ [_, _, ..]) => {
            iterate(call, head, args)
        }
        (
            Some(head @ (sym::Map | sym::Scan | sym::Cases | sym::Count)),
            args @ ([_, _] | [_, _, _]),
        )
        | (Some(head @ sym::Select), args @ [_, _]) => {
            let args = args.iter().map(|arg| call.session.evaluate(arg));
            let args = args.collect::<Eval<Vec<_>>>()?;
            traverse(call, head, &args)
        }
        (Some(sym::Set), [place, value]) => {
            Ok(expr.with_args([place.clone(), deep(|| parallelize(call, value))?]))
        }
        (Some(sym::CompoundExpression), [statement, end]) if end.is(sym::Null) => {
            Ok(expr.with_args([deep(|| parallelize(call, statement))?, Expr::NULL]))
        }
        _ => {
            call.warn("nopar1", std::slice::from_ref(expr));
            Ok(expr.clone())
        }
    }
}
