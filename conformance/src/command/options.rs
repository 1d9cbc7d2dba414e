//! The command line of `conform`.

use std::env;
use std::num::NonZero;
use std::path::PathBuf;
use std::time::Duration;

use clap::Args;

use crate::engine::Settings;
use crate::page::seconds;
use crate::select::Shard;

/// Runs the pages' examples, shows a diff for each failure, and rewrites the status lines.
#[derive(Args, Debug)]
pub struct Conform {
    /// A folder, a page, `page.md:LINE` or the name of a builtin [default: every page]
    #[arg(value_name = "PATH")]
    pub(super) filters: Vec<PathBuf>,
    /// Run only the examples that failed, and have not passed since
    #[arg(long)]
    pub(super) failed: bool,
    /// Run only part I of N parts of the pages
    #[arg(long, value_name = "I/N")]
    pub(super) shard: Option<Shard>,
    /// Run a page again whenever it is saved
    #[arg(long, conflicts_with_all = ["failed", "shard", "coverage"])]
    pub(super) watch: bool,
    /// List the builtins, options and message tags that no example exercises
    #[arg(long, conflicts_with_all = ["engines", "accept", "bless", "renumber"])]
    pub(super) coverage: bool,
    /// Rank the builtins that the engine lacks by the examples that each blocks; change no page
    #[arg(long, conflicts_with_all = ["coverage", "watch", "baseline", "accept", "bless", "renumber"])]
    pub(super) missing: bool,
    /// Fail only on what did not fail in this earlier --json report; change no page
    #[arg(long, value_name = "FILE", conflicts_with_all = ["coverage", "accept", "bless", "renumber"])]
    pub(super) baseline: Option<PathBuf>,

    /// Change no page, and also fail on a stale status [default: when CI is set]
    #[arg(long, help_heading = "Rewriting", conflicts_with_all = ["accept", "bless", "renumber"])]
    pub(super) check: bool,
    /// Mark today's failures as known, and unmark the examples that pass
    #[arg(long, help_heading = "Rewriting")]
    pub(super) accept: bool,
    /// Fill in missing Out lines and messages; on pages named explicitly, also replace wrong ones
    #[arg(long, help_heading = "Rewriting", conflicts_with_all = ["accept", "by_value"])]
    pub(super) bless: bool,
    /// Mend the numbers of the prompts
    #[arg(long, help_heading = "Rewriting")]
    pub(super) renumber: bool,
    /// Neither write nor check status lines
    #[arg(long, help_heading = "Rewriting")]
    pub(super) no_status: bool,

    /// Compare every example by value; status lines are left alone
    #[arg(long, help_heading = "Running")]
    pub(super) by_value: bool,
    /// Run on another evaluator, as in 'woxi run {}'; give several for a table
    #[arg(long = "engine", value_name = "CMD {}", help_heading = "Running")]
    pub(super) engines: Vec<String>,
    /// The pages describe the one --engine, so their status lines and marks follow it
    #[arg(long, requires = "engines", help_heading = "Running")]
    pub(super) own: bool,
    /// The time for one example [default: 10]
    #[arg(long, value_name = "SECONDS", value_parser = seconds, help_heading = "Running")]
    timeout: Option<Duration>,
    /// The address space of each engine process [default: 4096]
    #[arg(long, value_name = "MEGABYTES", help_heading = "Running")]
    memory: Option<NonZero<u32>>,
    /// How many sessions to run at once [default: one for each core]
    #[arg(short, long, value_name = "N", help_heading = "Running")]
    jobs: Option<NonZero<usize>>,
    /// Let examples use any file
    #[arg(long, help_heading = "Running")]
    no_sandbox: bool,

    /// Write a JSON report; `-` is standard output
    #[arg(long, value_name = "FILE", help_heading = "Reports")]
    pub(super) json: Option<PathBuf>,
    /// Write a JUnit XML report; `-` is standard output
    #[arg(long, value_name = "FILE", help_heading = "Reports")]
    pub(super) junit: Option<PathBuf>,
    /// Write GitHub annotations and a job summary [default: when GITHUB_ACTIONS is set]
    #[arg(long, help_heading = "Reports")]
    pub(super) github: bool,
}

impl Conform {
    pub(super) fn settings(&self) -> Settings {
        let default = Settings::default();
        Settings {
            timeout: self.timeout.unwrap_or(default.timeout),
            memory_megabytes: self
                .memory
                .map_or(default.memory_megabytes, |megabytes| megabytes.get().into()),
            jobs: self.jobs.unwrap_or(default.jobs),
            by_value: self.by_value,
            sandbox: !self.no_sandbox,
        }
    }

    /// Whether the pages' statuses and marks speak of the engine that is run.
    pub(super) fn runs_own_engine(&self) -> bool {
        self.engines.is_empty() || self.own
    }

    pub(super) fn keeps_statuses(&self) -> bool {
        let only_asks = self.missing || self.baseline.is_some();
        self.runs_own_engine() && !self.by_value && !self.no_status && !only_asks
    }

    pub(super) fn only_checks(&self) -> bool {
        self.check || is_set("CI") && !self.accept && !self.renumber
    }

    /// What is wrong with the options, beyond what clap can tell.
    pub(super) fn misuse(&self) -> Option<&'static str> {
        if self.bless && is_set("CI") {
            Some("--bless never runs in CI, since its answers need a review")
        } else if self.own && self.engines.len() > 1 {
            Some("--own takes one --engine")
        } else if (self.accept || self.bless) && !self.runs_own_engine() {
            Some(
                "another engine's answers are not written into the pages; add --own if the pages describe it",
            )
        } else {
            None
        }
    }
}

/// Whether an environment variable is switched on.
pub(super) fn is_set(variable: &str) -> bool {
    env::var_os(variable).is_some_and(|value| {
        !["", "0", "false"]
            .iter()
            .any(|off| value.eq_ignore_ascii_case(off))
    })
}
