//! `cargo xtask test`: every check, even after one has failed, and then a list of those that did.

use std::process::ExitCode;

use clap::Parser;
use ferberite_conformance::command::Project;

use crate::{Task, cargo, prerequisites};

type Check<'a> = &'a dyn Fn() -> Result<(), String>;

pub fn run(mut project: Project) -> Result<(), String> {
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
