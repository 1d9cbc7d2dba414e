//! Tells the cases in which a claim is true only because there was nothing to check.

use crate::calls::{self, Call, SOLVERS};

/// The variable that a guarded claim sets to `True` in such a case.
pub(super) const IDLE: &str = "conformIdle";

/// `claim`, with a watcher around each part that may come to nothing. `subject` is the page's name.
pub(super) fn guarded(claim: &str, subject: &str) -> String {
    // Each is an offset, the order among insertions there, and the text.
    let mut insertions = Vec::new();
    for call in calls::all(claim) {
        let Some((watched, test)) = watched(claim, &call, subject) else {
            continue;
        };
        let opening = format!("(If[{test}, {IDLE} = True]; #) &[");
        insertions.push((watched.start, 1, format!("({opening}")));
        insertions.push((watched.end, 0, "])".to_owned()));
    }
    insertions.sort_by_key(|&(offset, order, _)| (offset, order));
    let (mut text, mut done) = (String::new(), 0);
    for (offset, _, insertion) in insertions {
        text += &claim[done..offset];
        text += &insertion;
        done = offset;
    }
    text + &claim[done..]
}

/// The part of `call` to watch, and what is true of its value when it is idle.
fn watched(claim: &str, call: &Call, subject: &str) -> Option<(std::ops::Range<usize>, String)> {
    let name = call.name;
    let first_argument = |test: &str| {
        let first = *call.arguments().first()?;
        let inside = call.range.end - 1 - call.inside.len();
        let start = inside + claim[inside..].find(first)?;
        Some((start..start + first.len(), test.to_owned()))
    };
    let test = match name {
        "Implies" => return first_argument("# === False"),
        "AllTrue" | "NoneTrue" if call.arguments().len() > 1 => return first_argument("# === {}"),
        _ if SOLVERS.contains(&name) => format!("# === {{}} || !FreeQ[#, {name}]"),
        // A mathematical function of a symbol rightly stays as it is.
        _ if name == subject => {
            format!("Head[#] === {name} && FreeQ[Attributes[{name}], NumericFunction]")
        }
        _ => return None,
    };
    Some((call.range.clone(), test))
}
