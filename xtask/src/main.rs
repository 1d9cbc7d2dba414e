//! The project's own commands, run as `cargo xtask`.
//!
//! This package depends on neither the engine nor its C libraries, so it can prepare their build.

mod bench;
mod cargo;
mod prerequisites;
mod test;
#[cfg(test)]
mod tidy;

use std::process::ExitCode;

use clap::Parser;
use ferberite_conformance::command::{Conform, New, Project, Site};

/// Builds, tests and documents Ferberite
#[derive(Parser)]
#[command(name = "cargo xtask", bin_name = "cargo xtask")]
enum Task {
    Conform(Conform),
    Test(test::Test),
    New(New),
    Site(Site),
    Bench(bench::Bench),
}

fn main() -> ExitCode {
    let project = Project {
        command: "cargo xtask conform".to_owned(),
        spec: cargo::in_workspace("spec"),
        indexed: true,
        guides: vec![
            cargo::in_workspace("README.md"),
            cargo::in_workspace("docs"),
        ],
        site: cargo::in_workspace("target/site"),
        failures: cargo::in_workspace("target/conform-failures.json"),
        worker: cargo::build_worker,
    };
    match Task::parse() {
        Task::Conform(conform) => conform.run(&project),
        Task::Test(test) => exit_code(test.run(project)),
        Task::New(new) => new.run(&project),
        Task::Site(site) => site.run(&project),
        Task::Bench(bench) => exit_code(bench.run()),
    }
}

fn exit_code(outcome: Result<(), String>) -> ExitCode {
    outcome
        .inspect_err(|error| eprintln!("error: {error}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
