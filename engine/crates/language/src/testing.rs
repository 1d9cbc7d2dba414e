//! Tests that a program runs on itself, and their report.

use std::time::Instant;

use ferberite_core::eval::{Attempt, Attributes, Builtin, Call, Failure, Outcome, Session, Unwind};
use ferberite_core::expr::Expr;
use ferberite_core::symbols;

use crate::sym;

symbols! { Get, TestID, TestObject, TestReportObject, TimeConstrained, TimeConstraint }

pub static BUILTINS: &[&[Builtin]] = &[&[
    Builtin::new("VerificationTest")
        .attributes(Attributes::HOLD_ALL_COMPLETE)
        .typed(1, 3, verification_test)
        .options(&[
            (sym::SameTest, "SameQ"),
            (TestID, "None"),
            (TimeConstraint, "Infinity"),
        ]),
    Builtin::new("TestReport").typed(1, 1, test_report),
    Builtin::new("TestObject").sub_function(property),
    Builtin::new("TestReportObject").sub_function(property),
]];

/// The tests that each running report has seen.
#[derive(Default)]
struct Reports(Vec<Vec<Expr>>);

fn record(
    head: ferberite_core::expr::Symbol,
    fields: impl IntoIterator<Item = (&'static str, Expr)>,
) -> Expr {
    let rules = fields
        .into_iter()
        .map(|(name, value)| Expr::rule(Expr::string(name), value));
    Expr::call(head, [Expr::call(sym::Association, rules)])
}

fn field(record: &Expr, name: &Expr) -> Option<Expr> {
    record.args().first()?.as_association()?.get(name).cloned()
}

fn property(_: &mut Session, call: &Expr) -> Outcome {
    let [name] = call.args() else {
        return Ok(None);
    };
    Ok(Some(field(call.head(), name).unwrap_or_else(|| {
        Expr::call(sym::Missing, [Expr::string("KeyAbsent"), name.clone()])
    })))
}

fn verification_test(call: &mut Call) -> Attempt {
    let held = |expr: &Expr| Expr::call(sym::HoldForm, [expr.clone()]);
    let (same, name): (Expr, Expr) = (call.option(sym::SameTest)?, call.option(TestID)?);
    let input = Expr::call(
        TimeConstrained,
        [call.get(0)?, call.option(TimeConstraint)?],
    );
    let start = Instant::now();
    let (actual, given) = call.session.recording(|session| session.evaluate(&input));
    let actual = match actual {
        Err(Unwind::Abort | Unwind::RecursionLimit | Unwind::IterationLimit) => {
            sym::DollarAborted.into()
        }
        Err(Unwind::Throw(thrown)) => Expr::call(sym::Hold, [thrown]),
        actual => actual?,
    };
    let seconds = Expr::real(start.elapsed().as_secs_f64());
    let expected = call
        .session
        .evaluate(call.args.get(1).unwrap_or(&Expr::TRUE))?;
    let given: Vec<Expr> = given
        .into_iter()
        .map(|(owner, tag)| Expr::call(sym::MessageName, [owner.into(), Expr::string(tag)]))
        .collect();
    let wanted = call
        .args
        .get(2)
        .map_or(&[][..], |names| names.operands(sym::List));
    let has_same_messages =
        wanted.iter().all(|it| given.contains(it)) && given.iter().all(|it| wanted.contains(it));
    let outcome = match call
        .session
        .test(&same, [actual.clone(), expected.clone()])?
    {
        false => "Failure",
        true if has_same_messages => "Success",
        true => "MessagesFailure",
    };
    let test = call.session.evaluate(&record(
        TestObject,
        [
            ("TestID", name),
            ("Outcome", Expr::string(outcome)),
            ("Input", held(&call.args[0])),
            ("ExpectedOutput", held(&expected)),
            ("ActualOutput", held(&actual)),
            ("ExpectedMessages", Expr::list(wanted.iter().map(held))),
            ("ActualMessages", Expr::list(given.iter().map(held))),
            ("AbsoluteTimeUsed", seconds),
        ],
    ))?;
    if let Some(seen) = call.session.state::<Reports>().0.last_mut() {
        seen.push(test.clone());
    }
    Ok(test)
}

/// A file that cannot be read to its end gives no report, so that it never looks like a pass.
fn tests_of(session: &mut Session, source: &Expr) -> Attempt<Option<Vec<Expr>>> {
    if source.has_head(TestObject) {
        return Ok(Some(vec![source.clone()]));
    }
    source.as_str().ok_or(Failure::Unknown)?;
    session.state::<Reports>().0.push(Vec::new());
    let last = session.call(Get, [source.clone()]);
    let seen = session.state::<Reports>().0.pop();
    Ok(if last?.is(sym::DollarFailed) {
        None
    } else {
        seen
    })
}

fn test_report(call: &mut Call) -> Attempt {
    let mut tests = Vec::new();
    for source in call.args[0].operands(sym::List) {
        let Some(found) = tests_of(call.session, source)? else {
            return Ok(sym::DollarFailed.into());
        };
        tests.extend(found);
    }
    let has_passed =
        |test: &Expr| field(test, &Expr::string("Outcome")) == Some(Expr::string("Success"));
    let (passed, failed): (Vec<Expr>, Vec<Expr>) = tests.iter().cloned().partition(has_passed);
    let numbered = (1_usize..)
        .zip(tests)
        .map(|(number, test)| Expr::rule(number.into(), test));
    Ok(record(
        TestReportObject,
        [
            ("AllTestsSucceeded", failed.is_empty().into()),
            ("TestsSucceededCount", passed.len().into()),
            ("TestsFailedCount", failed.len().into()),
            ("TestsSucceeded", Expr::list(passed)),
            ("TestsFailed", Expr::list(failed)),
            ("TestResults", Expr::call(sym::Association, numbered)),
        ],
    ))
}
