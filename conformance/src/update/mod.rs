//! Writing what a run found back into its pages.

pub(crate) mod index;

use std::io;

use crate::compare::{self, Likeness};
use crate::outcome::{Cause, PageRun, Verdict};
use crate::page::{Edit, Example, Page};
use crate::protocol::{Agreement, Answer};
use crate::{files, judge};

/// Applies `edits` to the file and to `page`, unless the file has been saved since it was read.
/// Says whether it did.
pub(crate) fn save(page: &mut Page, edits: &[Edit]) -> io::Result<bool> {
    let edited = page.edited(edits);
    // An answer may look like a prompt or a fence, and the examples are read by position.
    let inputs = page.examples().iter().map(Example::input);
    if edited.problems().len() > page.problems().len()
        || !inputs.eq(edited.examples().iter().map(Example::input))
    {
        return Err(io::Error::other(
            "it would not read back with the same examples",
        ));
    }
    let saved = files::replace(page.path(), &page.bytes(), &edited.bytes())?;
    if saved {
        *page = edited;
    }
    Ok(saved)
}

/// Marks the new failures as known, and takes the marks off the examples that pass.
pub(crate) fn accept(run: &PageRun) -> Vec<Edit> {
    let edits = run
        .results()
        .filter_map(|(example, outcome, verdict)| match verdict {
            Verdict::Failed if example.is_demand() => None,
            Verdict::Failed => {
                let cause = Some(outcome.failure()?.cause).filter(|it| it.is_breakdown());
                Some(
                    run.page
                        .mark_edit(example, cause.map(Cause::word).as_deref()),
                )
            }
            Verdict::Fixed => run.page.unmark_edit(example),
            Verdict::Passed | Verdict::Known => None,
        });
    edits.collect()
}

/// What `--bless` would write, and what the user should know before it does.
#[derive(Default)]
pub(crate) struct Blessing {
    pub edits: Vec<Edit>,
    /// Each with the line of its example.
    pub warnings: Vec<(usize, String)>,
}

/// Fills in what failing examples leave out and, if `may_replace`, corrects what they state.
/// A known failure states the right answer, so it is left alone.
pub(crate) fn bless(run: &PageRun, may_replace: bool) -> Blessing {
    let mut blessing = Blessing::default();
    for (example, outcome, verdict) in run.results() {
        if let Some(answer) = &outcome.answer
            && verdict == Verdict::Failed
            && !example.is_law()
        {
            // That a function is missing must not become what the page expects.
            if answer.missing.is_empty() {
                blessing.add_emitted(&run.page, example, answer, may_replace);
            }
            if may_replace || example.expected().is_none_or(str::is_empty) {
                blessing.add_result(&run.page, example, answer);
            }
        }
    }
    blessing
}

impl Blessing {
    fn add_emitted(&mut self, page: &Page, example: &Example, answer: &Answer, may_replace: bool) {
        if compare::emitted(example, answer, true) {
            return;
        }
        // Lines that the page has already keep their wording, and the others their gaps.
        let mut stated = example.emitted.iter().peekable();
        let mut is_replacing = false;
        let merge = |actual: &String| {
            let same = stated.next_if(|it| compare::same_line(it, actual, example.options));
            let merged = same.cloned().or_else(|| {
                let gapped = stated.peek().filter(|it| has_gaps(example, it))?;
                let mended = compare::with_gaps_of(gapped, actual)?;
                is_replacing = stated.next().is_some();
                Some(mended)
            });
            merged.as_ref().unwrap_or(actual).replace('\n', "\n  ")
        };
        let merged: Vec<String> = answer.emitted.iter().map(merge).collect();
        if may_replace || !is_replacing && stated.peek().is_none() {
            self.edits.push(page.emitted_edit(example, &merged));
        }
    }

    fn add_result(&mut self, page: &Page, example: &Example, answer: &Answer) {
        if compare::result(example, answer, |_| Agreement::Different) == Likeness::Same {
            return;
        }
        let mut warn = |text| self.warnings.push((example.line(), text));
        let mut result = compare::shown(example, answer).map(str::to_owned);
        if let Some(stated) = example.expected().filter(|it| has_gaps(example, it)) {
            result = result.and_then(|actual| compare::with_gaps_of(stated, &actual));
            if result.is_none() {
                return warn("this answer is left alone, since its `...` would be lost".to_owned());
            }
        }
        if let Some(name) = judge::left_unevaluated(&example.code(), answer) {
            warn(format!(
                "the call of {name} came back unevaluated, and is blessed as it is"
            ));
        }
        self.edits.push(page.out_edit(example, result.as_deref()));
    }
}

fn has_gaps(example: &Example, text: &str) -> bool {
    example.options.ellipsis && text.contains("...")
}
