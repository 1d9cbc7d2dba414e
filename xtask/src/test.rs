//! `cargo xtask test`: every check, even after one has failed, and then a list of those that did.

use std::process::ExitCode;

use clap::Parser;
use ferberite_conformance::command::Project;

use crate::{Task, cargo, prerequisites};

type Check<'a> = &'a dyn Fn() -> Result<(), String>;

/// Runs all that CI runs: rustfmt, clippy, every test and `conform --check`.
#[derive(clap::Args)]
pub struct Test {
    /// Runs only the test of random problems, with this many in all
    #[arg(long, value_name = "COUNT")]
    problems: Option<u64>,
    /// Draws the problems from this seed
    #[arg(long, requires = "problems", default_value_t = 0)]
    seed: u64,
    /// Draws only problems of this kind, such as `sums`
    #[arg(long, requires = "problems")]
    kind: Option<String>,
}

impl Test {
    pub fn run(self, project: Project) -> Result<(), String> {
        let Some(count) = self.problems else {
            return all_checks(project);
        };
        cargo::build(
            cargo::release("test")
                .args(["--test", "random_problems", "--", "--nocapture"])
                .env("FERBERITE_PROBLEMS", count.to_string())
                .env("FERBERITE_SEED", self.seed.to_string())
                .envs(self.kind.map(|kind| ("FERBERITE_KIND", kind))),
        )
    }
}

fn all_checks(mut project: Project) -> Result<(), String> {
    // Nothing else can pass without the build, so its failure is final.
    cargo::build(cargo::checked("test").arg("--no-run"))?;
    project.worker = cargo::build_checked_worker;
    let checks: [(&str, Check); 4] = [
        ("rustfmt", &rustfmt),
        ("clippy", &clippy),
        ("tests", &tests),
        ("conform --check", &|| conform(&project)),
    ];
    let mut failed = Vec::new();
    for (name, check) in checks {
        eprintln!("\n== {name}");
        if let Err(error) = check() {
            eprintln!("{error}");
            failed.push(name);
        }
    }
    if !failed.is_empty() {
        return Err(format!("these checks failed: {}", failed.join(", ")));
    }
    eprintln!("\nAll checks pass.");
    Ok(())
}

fn rustfmt() -> Result<(), String> {
    prerequisites::component("fmt", "rustfmt")?;
    cargo::run(cargo::plain("fmt").args(["--all", "--check"]))
}

fn clippy() -> Result<(), String> {
    prerequisites::component("clippy", "clippy")?;
    cargo::run(cargo::checked("clippy").args(["--all-targets", "--", "-D", "warnings"]))
}

fn tests() -> Result<(), String> {
    cargo::run(cargo::checked("test").args(["--no-fail-fast", "--quiet"]))
}

fn conform(project: &Project) -> Result<(), String> {
    let Task::Conform(conform) = Task::parse_from(["xtask", "conform", "--check"]) else {
        unreachable!("the arguments name that task");
    };
    if conform.run(project) == ExitCode::SUCCESS {
        Ok(())
    } else {
        Err("`conform --check` failed".to_owned())
    }
}
