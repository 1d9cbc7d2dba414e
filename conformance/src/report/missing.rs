//! `--missing`: the absent builtins, ranked by the examples that each blocks.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::fmt::Write;

use super::Report;
use super::escape::printable;
use crate::outcome::{Cause, PageRun};

/// An engine that cannot say what it lacks is judged by the calls that it leaves unevaluated.
pub(crate) fn text(report: &Report, knows_what_it_lacks: bool) -> String {
    // For each name: the examples, those that nothing else blocks, and the first place.
    let mut blocked: BTreeMap<&str, (usize, usize, String)> = BTreeMap::new();
    for run in &report.runs {
        for (example, outcome, _) in PageRun::results(run) {
            let failure = outcome.failure();
            let failure = failure.filter(|it| it.cause == Cause::Missing || !knows_what_it_lacks);
            let names = failure.map_or(&[][..], |failure| &failure.blockers);
            for name in names {
                let place = || format!("{}:{}", run.page.path().display(), example.line());
                let (all, alone, _) = blocked.entry(name).or_insert_with(|| (0, 0, place()));
                *all += 1;
                *alone += usize::from(names.len() == 1);
            }
        }
    }
    if blocked.is_empty() {
        return format!("No example needs a builtin that {} lacks.\n", report.engine);
    }
    let mut ranked = Vec::from_iter(blocked);
    ranked.sort_by_key(|(_, (all, alone, _))| Reverse((*all, *alone)));
    let width = ranked
        .iter()
        .map(|(name, _)| name.len())
        .fold(7, usize::max);
    let mut text = format!("{:width$}  Blocks  Alone  First at\n", "Builtin");
    for (name, (all, alone, place)) in ranked {
        let _ = writeln!(text, "{name:width$}  {all:6}  {alone:5}  {place}");
    }
    printable(&text)
}
