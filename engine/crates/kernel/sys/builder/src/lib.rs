//! What the build scripts of the C libraries share: a cache for the machine, and their sources.

mod cache;
mod source;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

pub use cache::{Recipe, is_cached};
pub use source::Source;

pub type Result<T> = std::result::Result<T, String>;

/// How much of a failed command's output is shown.
const LAST_LINES: usize = 40;

/// Runs a build script, and has Cargo show its error.
pub fn script(body: impl FnOnce() -> Result<()>) {
    for line in body().err().iter().flat_map(|error| error.lines()) {
        println!("cargo::error={line}");
    }
}

/// A variable that the user may set, and whose change runs the build script again.
pub fn setting(name: &str) -> Option<String> {
    println!("cargo::rerun-if-env-changed={name}");
    env::var(name).ok().filter(|value| !value.is_empty())
}

/// A variable that Cargo gives to a build script.
pub fn from_cargo(name: &str) -> Result<String> {
    env::var(name).map_err(|cause| format!("{name}: {cause}"))
}

/// Puts the files of `recipe` in `OUT_DIR`, from the cache or else by `build`, and links the library.
///
/// `build` gets an empty folder, and returns the files that it made.
pub fn link(recipe: &Recipe, build: impl FnOnce(&Path) -> Result<Vec<PathBuf>>) -> Result<()> {
    let out = PathBuf::from(from_cargo("OUT_DIR")?);
    let scratch = out.join("scratch");
    // The compilers of a killed build may still be writing in the folder of their process.
    let work = scratch.join(std::process::id().to_string());
    let _ = fs::remove_dir_all(&scratch);
    println!("cargo::rerun-if-env-changed={}", cache::VARIABLE);
    recipe.install(cache::folder().as_deref(), &out, || {
        fs::create_dir_all(&work).map_err(at(&work))?;
        build(&work)
    })?;
    let _ = fs::remove_dir_all(&scratch);
    println!("cargo::rustc-link-search=native={}", out.display());
    println!("cargo::rustc-link-lib=static={}", recipe.library);
    Ok(())
}

/// Runs `command` to its end, and returns what it printed.
pub fn run(command: &mut Command) -> Result<String> {
    let output = command
        .output()
        .map_err(|cause| format!("cannot run {command:?}: {cause}"))?;
    let printed = String::from_utf8_lossy(&output.stdout);
    if output.status.success() {
        return Ok(printed.into_owned());
    }
    let all = printed + String::from_utf8_lossy(&output.stderr);
    let lines: Vec<&str> = all.lines().collect();
    let last = lines[lines.len().saturating_sub(LAST_LINES)..].join("\n");
    Err(format!("{command:?} failed:\n{last}"))
}

/// Names the file in an error about it.
pub fn at(path: &Path) -> impl FnOnce(std::io::Error) -> String {
    move |cause| format!("{}: {cause}", path.display())
}
