//! Runs sessions side by side, and hands back each page when it and all before it are done.

use std::collections::BTreeMap;
use std::sync::{Mutex, mpsc};
use std::thread;

use indicatif::ProgressBar;

use crate::engine::{Engine, Evaluator, Settings};
use crate::outcome::{Outcome, PageRun};
use crate::page::Page;
use crate::{audit, interrupt, session};

/// A page, and the positions of the examples to judge, in order. `None` is all of them.
#[derive(Clone)]
pub(crate) struct Task {
    pub page: Page,
    pub only: Option<Vec<usize>>,
}

impl Task {
    pub fn whole(page: Page) -> Self {
        Self { page, only: None }
    }

    fn wants(&self, position: usize) -> bool {
        self.page.problems().is_empty()
            && self
                .only
                .as_ref()
                .is_none_or(|only| only.binary_search(&position).is_ok())
    }

    /// The positions of each session, as far as its last wanted example. A law is a session of its
    /// own, and the one around it goes on.
    fn sessions(&self) -> Vec<Vec<usize>> {
        let (mut sessions, mut laws) = (vec![Vec::new()], Vec::new());
        for (position, example) in self.page.examples().iter().enumerate() {
            match sessions.last_mut() {
                _ if example.is_law() => laws.push(vec![position]),
                Some(session) if !example.starts_session() => session.push(position),
                _ => sessions.push(vec![position]),
            }
        }
        sessions.extend(laws);
        sessions.retain_mut(|session| {
            let last = session.iter().rposition(|&position| self.wants(position));
            last.map(|last| session.truncate(last + 1)).is_some()
        });
        sessions
    }
}

/// A task on its way.
struct Pending {
    task: Task,
    /// The outcomes so far, and the number of sessions still to come.
    progress: Mutex<(Vec<Outcome>, usize)>,
}

impl Pending {
    /// Runs one session. After the page's last, gives the page's run.
    fn advance(
        &self,
        evaluator: &mut dyn Evaluator,
        positions: &[usize],
        settings: &Settings,
    ) -> Option<PageRun> {
        let Task { page, .. } = &self.task;
        let mut found = Vec::new();
        if !interrupt::is_requested() {
            found = session::run(evaluator, page, positions, settings);
        }
        found.retain(|outcome| self.task.wants(outcome.position));
        let (outcomes, left) = &mut *self.progress.lock().expect("no thread panics");
        outcomes.extend(found);
        *left -= 1;
        if *left > 0 {
            return None;
        }
        outcomes.sort_by_key(|outcome| outcome.position);
        if page.format.is_prose()
            && page.problems().is_empty()
            && outcomes.len() == page.examples().len()
        {
            let shortfalls = audit::shortfalls(page, outcomes, evaluator);
            // An interrupted engine answers nothing, which is not the page's fault.
            if interrupt::is_requested() {
                outcomes.pop();
            } else {
                outcomes.extend(shortfalls);
            }
        }
        Some(PageRun {
            page: page.clone(),
            outcomes: std::mem::take(outcomes),
            foreign: false,
            was_malformed: false,
        })
    }
}

impl Engine {
    /// Runs every example of `pages`, and writes nothing.
    pub fn run(&self, pages: impl IntoIterator<Item = Page>, settings: &Settings) -> Vec<PageRun> {
        self.run_tasks(
            pages.into_iter().map(Task::whole).collect(),
            settings,
            &ProgressBar::hidden(),
        )
    }

    pub(crate) fn run_tasks(
        &self,
        tasks: Vec<Task>,
        settings: &Settings,
        progress: &ProgressBar,
    ) -> Vec<PageRun> {
        let mut runs = Vec::new();
        self.stream(tasks, settings, progress, |run| runs.push(run));
        runs
    }

    /// Gives the run of each task to `deliver`, in order and as early as it can.
    pub(crate) fn stream(
        &self,
        tasks: Vec<Task>,
        settings: &Settings,
        progress: &ProgressBar,
        mut deliver: impl FnMut(PageRun),
    ) {
        let (mut pending, mut sessions) = (Vec::new(), Vec::new());
        for (index, task) in tasks.into_iter().enumerate() {
            let mut own = task.sessions();
            // A page with nothing to run is delivered like any other.
            own.resize(own.len().max(1), Vec::new());
            let progress = Mutex::new((Vec::new(), own.len()));
            pending.push(Pending { task, progress });
            sessions.extend(own.into_iter().map(|positions| (index, positions)));
        }
        progress.set_length(sessions.iter().map(|(_, it)| it.len() as u64).sum());
        let queue = Mutex::new(sessions.iter());
        let work = |finished: mpsc::Sender<_>| {
            let mut evaluator = self.evaluator(settings);
            let next = || queue.lock().expect("no thread panics").next();
            while let Some((index, positions)) = next() {
                let page: &Pending = &pending[*index];
                if let Some(run) = page.advance(evaluator.as_mut(), positions, settings) {
                    finished.send((*index, run)).ok();
                }
                progress.inc(positions.len() as u64);
            }
        };
        thread::scope(|scope| {
            let (sender, finished) = mpsc::channel();
            for sender in std::iter::repeat_n(sender, settings.jobs.get().min(sessions.len())) {
                scope.spawn(|| work(sender));
            }
            let (mut waiting, mut due) = (BTreeMap::new(), 0);
            for (index, run) in finished {
                waiting.insert(index, run);
                while let Some(run) = waiting.remove(&due) {
                    deliver(run);
                    due += 1;
                }
            }
        });
        progress.finish_and_clear();
    }
}
