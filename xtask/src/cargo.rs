//! Calls to Cargo, all with one profile and one feature set.
//!
//! Cargo compiles the engine again for each profile and each feature set of its dependencies, so every
//! command takes the whole workspace in release, as a plain `cargo build --release` does.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{env, thread};

use crate::prerequisites;

const WORKER: &str = "xtask-worker";

/// The top of the checkout.
pub fn root() -> PathBuf {
    // Cargo sets the variable at run time too, which is right even if the checkout has moved.
    let package = PathBuf::from(
        env::var_os("CARGO_MANIFEST_DIR").unwrap_or(env!("CARGO_MANIFEST_DIR").into()),
    );
    package.parent().unwrap_or(&package).to_owned()
}

/// A path in the checkout, from the current folder if that is above it.
pub fn in_workspace(path: &str) -> PathBuf {
    let path = root().join(path);
    let relative = env::current_dir()
        .ok()
        .and_then(|here| path.strip_prefix(here).ok());
    relative.map_or(path.clone(), |relative| {
        if relative == Path::new("") {
            ".".into()
        } else {
            relative.to_owned()
        }
    })
}

/// Where Cargo puts a program: beside this one.
pub fn program(name: &str) -> Result<PathBuf, String> {
    Ok(env::current_exe()
        .map_err(|cause| format!("cannot find the build folder: {cause}"))?
        .with_file_name(name))
}

/// `cargo SUBCOMMAND`, at the top of the checkout.
pub fn plain(subcommand: &str) -> Command {
    let mut command = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
    command.current_dir(root()).arg(subcommand);
    command
}

/// `cargo SUBCOMMAND` on everything, sharing its work with `cargo build --release`.
pub fn release(subcommand: &str) -> Command {
    let mut command = plain(subcommand);
    command.args(["--release", "--workspace"]);
    command
}

/// `cargo SUBCOMMAND` on everything, with debug assertions in the workspace's own packages.
pub fn checked(subcommand: &str) -> Command {
    let mut command = release(subcommand);
    command.args(["--features", "ferberite-conformance/engine"]);
    command.args(["--config", "profile.release.debug-assertions=true"]);
    for others in ["package.'*'", "build-override"] {
        command
            .arg("--config")
            .arg(format!("profile.release.{others}.debug-assertions=false"));
    }
    command
}

pub fn run(command: &mut Command) -> Result<(), String> {
    let program = command.get_program().to_string_lossy().into_owned();
    let status = command
        .status()
        .map_err(|cause| format!("cannot run {program}: {cause}"))?;
    let words: Vec<_> = command
        .get_args()
        .take(1)
        .map(|word| word.to_string_lossy())
        .collect();
    let name = program.rsplit('/').next().unwrap_or_default();
    if status.success() {
        Ok(())
    } else {
        Err(format!("`{name} {}` failed", words.concat()))
    }
}

/// Runs a command that builds the engine, after seeing to what the C libraries need.
pub fn build(command: &mut Command) -> Result<(), String> {
    prerequisites::for_c_libraries()?;
    if ferberite_builder::is_cached("flint") {
        return run(command);
    }
    eprintln!(
        "The first build compiles GMP, MPFR and FLINT from source: about 10 minutes on two cores, and only once on this machine."
    );
    let (building, finished) = mpsc::channel::<()>();
    // On a terminal, Cargo's own bar shows progress. Elsewhere the log would be silent for minutes.
    if !io::stderr().is_terminal() {
        let start = Instant::now();
        thread::spawn(move || {
            while finished.recv_timeout(Duration::from_secs(60)) == Err(RecvTimeoutError::Timeout) {
                eprintln!(
                    "Still building, after {} min.",
                    start.elapsed().as_secs() / 60
                );
            }
        });
    }
    let outcome = run(command);
    drop(building);
    outcome
}

/// Builds a program of the workspace as it is shipped.
pub fn build_program(name: &str) -> Result<PathBuf, String> {
    build(release("build").args(["--bin", name]))?;
    program(name)
}

pub fn build_worker() -> Result<PathBuf, String> {
    build_program(WORKER)
}

/// The worker that the tests use, with its debug assertions.
pub fn build_checked_worker() -> Result<PathBuf, String> {
    const HARNESS_WORKER: &str = "ferberite-worker";
    build(checked("build").args(["--bin", HARNESS_WORKER]))?;
    program(HARNESS_WORKER)
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    /// Each package that a selection builds, with its features.
    fn packages(selection: &[&str]) -> BTreeSet<String> {
        let mut tree = plain("tree");
        tree.args(["--prefix=none", "--format={p} {f}", "--edges=normal"]);
        let text = ferberite_builder::run(tree.args(selection)).unwrap();
        let lines = text.lines().map(|line| line.trim_end_matches(" (*)"));
        lines.map(str::to_owned).collect()
    }

    #[test]
    fn a_package_alone_builds_nothing_that_the_workspace_does_not() {
        let workspace = packages(&["--workspace"]);
        for name in ["ferberite", "xtask"] {
            let alone = packages(&["--package", name]);
            let apart: Vec<_> = alone.difference(&workspace).collect();
            assert!(
                apart.is_empty(),
                "give {name} the features that these have in the workspace: {apart:#?}"
            );
        }
    }
}
