//! Built libraries, kept for all of a user's checkouts and installs.
//!
//! An entry is a folder that appears whole, by a rename, so an interrupted build leaves none. Of
//! several builds at once, one compiles and the others wait on a lock that dies with its process.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::{env, io};

use crate::{Result, at};

/// The variable that moves the cache.
pub(crate) const VARIABLE: &str = "FERBERITE_CACHE";

/// All that decides what a build of a library gives.
pub struct Recipe<'a> {
    pub library: &'a str,
    /// The part of the entry's name that is for people, such as a version.
    pub label: &'a str,
    /// The version, the flags, the compiler and so on.
    pub inputs: &'a [&'a str],
    /// The names of the files that the build makes.
    pub files: &'a [&'a str],
}

pub(crate) fn folder() -> Option<PathBuf> {
    if let Some(chosen) = env::var_os(VARIABLE).filter(|path| !path.is_empty()) {
        return Some(chosen.into());
    }
    if cfg!(target_os = "macos") {
        return Some(env::home_dir()?.join("Library/Caches/ferberite"));
    }
    let caches = env::var_os("XDG_CACHE_HOME")
        .map(PathBuf::from)
        .filter(|path| path.is_absolute())
        .or_else(|| Some(env::home_dir()?.join(".cache")))?;
    Some(caches.join("ferberite"))
}

/// Whether this machine has built `library`, by any recipe.
pub fn is_cached(library: &str) -> bool {
    let entries = folder().and_then(|cache| fs::read_dir(cache).ok());
    entries.into_iter().flatten().flatten().any(|entry| {
        let name = entry.file_name().to_string_lossy().into_owned();
        name.starts_with(library) && !name.ends_with(".lock") && !name.ends_with(".partial")
    })
}

impl Recipe<'_> {
    fn entry_name(&self) -> String {
        // FNV-1a, because the standard hasher may change with the toolchain.
        let bytes = self
            .inputs
            .iter()
            .flat_map(|input| input.bytes().chain([0]));
        let hash = bytes.fold(0xcbf2_9ce4_8422_2325_u64, |hash, byte| {
            (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
        });
        format!("{}-{}-{hash:016x}", self.library, self.label)
    }

    /// Copies the files to `out`. A cache that cannot be used costs time, and fails no build.
    pub(crate) fn install(
        &self,
        cache: Option<&Path>,
        out: &Path,
        build: impl FnOnce() -> Result<Vec<PathBuf>>,
    ) -> Result<()> {
        let Some(cache) = cache else {
            return copy(&build()?, out).map_err(at(out));
        };
        // Cargo runs a build script in its package's folder, which is not where the user stands.
        if cache.is_relative() {
            return Err(format!(
                "{VARIABLE} must be an absolute path, not {}",
                cache.display()
            ));
        }
        let name = self.entry_name();
        let entry = cache.join(&name);
        let lock = lock(cache, &name);
        if copy(&self.files_in(&entry), out).is_ok() {
            return Ok(());
        }
        copy(&build()?, out).map_err(at(out))?;
        let partial = cache.join(format!("{name}.partial"));
        if let Err(cause) = lock.and_then(|_held| publish(&self.files_in(out), &partial, &entry)) {
            println!(
                "cargo::warning=cannot keep {} in {}: {cause}",
                self.library,
                cache.display()
            );
        }
        Ok(())
    }

    fn files_in(&self, folder: &Path) -> Vec<PathBuf> {
        self.files.iter().map(|file| folder.join(file)).collect()
    }
}

fn lock(cache: &Path, name: &str) -> io::Result<File> {
    fs::create_dir_all(cache)?;
    let file = File::create(cache.join(format!("{name}.lock")))?;
    file.lock()?;
    Ok(file)
}

fn publish(files: &[PathBuf], partial: &Path, entry: &Path) -> io::Result<()> {
    for stale in [partial, entry] {
        if stale.exists() {
            fs::remove_dir_all(stale)?;
        }
    }
    fs::create_dir(partial)?;
    copy(files, partial)?;
    // Without this, a power cut could leave the name on the disk and not the contents.
    for file in fs::read_dir(partial)? {
        File::open(file?.path())?.sync_all()?;
    }
    fs::rename(partial, entry)
}

fn copy(files: &[PathBuf], folder: &Path) -> io::Result<()> {
    for file in files {
        let mut from = File::open(file)?;
        let mut to = File::create(folder.join(file.file_name().unwrap_or_default()))?;
        io::copy(&mut from, &mut to)?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering};
    use std::thread;
    use std::time::Duration;

    use tempfile::{TempDir, tempdir};

    use super::*;

    const RECIPE: Recipe = Recipe {
        library: "toy",
        label: "1.0",
        inputs: &["cc", "-O3"],
        files: &["libtoy.a", "toy.rs"],
    };

    /// Installs in a new checkout, where a build would write `text`, and reads the library.
    fn install(
        recipe: &Recipe,
        cache: &Path,
        text: impl FnOnce() -> Result<String>,
    ) -> Result<String> {
        let [work, out] = [tempdir().unwrap(), tempdir().unwrap()];
        recipe.install(Some(cache), out.path(), || {
            let (files, text) = (recipe.files_in(work.path()), text()?);
            for file in &files {
                fs::write(file, &text).unwrap();
            }
            Ok(files)
        })?;
        assert!(out.path().join("toy.rs").is_file());
        Ok(fs::read_to_string(out.path().join("libtoy.a")).unwrap())
    }

    fn installed(recipe: &Recipe, cache: &Path, text: &str) -> String {
        install(recipe, cache, || Ok(text.to_owned())).unwrap()
    }

    fn filled_cache() -> TempDir {
        let cache = tempdir().unwrap();
        assert_eq!(installed(&RECIPE, cache.path(), "first"), "first");
        cache
    }

    #[test]
    fn only_other_inputs_build_again() {
        let cache = filled_cache();
        let other = Recipe {
            inputs: &["cc-", "O3"],
            ..RECIPE
        };
        assert_eq!(installed(&other, cache.path(), "other"), "other");
        assert_eq!(installed(&RECIPE, cache.path(), "second"), "first");
    }

    #[test]
    fn builds_at_once_compile_once() {
        let cache = tempdir().unwrap();
        let builds = AtomicUsize::new(0);
        let build = || {
            let number = builds.fetch_add(1, Ordering::Relaxed);
            thread::sleep(Duration::from_millis(50));
            Ok(number.to_string())
        };
        thread::scope(|scope| {
            for _ in 0..4 {
                scope.spawn(|| assert_eq!(install(&RECIPE, cache.path(), build).unwrap(), "0"));
            }
        });
        assert_eq!(builds.into_inner(), 1);
    }

    #[test]
    fn a_failed_or_interrupted_build_is_not_used() {
        let cache = tempdir().unwrap();
        assert!(install(&RECIPE, cache.path(), || Err("no compiler".to_owned())).is_err());
        let partial = cache.path().join(RECIPE.entry_name() + ".partial");
        fs::create_dir(&partial).unwrap();
        for file in RECIPE.files_in(&partial) {
            fs::write(file, "cut sh").unwrap();
        }
        assert_eq!(installed(&RECIPE, cache.path(), "whole"), "whole");
        assert_eq!(installed(&RECIPE, cache.path(), "again"), "whole");
    }

    #[test]
    fn an_entry_that_lost_a_file_is_replaced() {
        let cache = filled_cache();
        fs::remove_file(cache.path().join(RECIPE.entry_name()).join("toy.rs")).unwrap();
        assert_eq!(installed(&RECIPE, cache.path(), "second"), "second");
        assert_eq!(installed(&RECIPE, cache.path(), "third"), "second");
    }

    #[test]
    fn a_cache_that_cannot_be_written_fails_no_build() {
        let file = tempfile::NamedTempFile::new().unwrap();
        assert_eq!(
            installed(&RECIPE, &file.path().join("cache"), "built"),
            "built"
        );
    }

    #[test]
    fn a_relative_cache_is_refused() {
        let outcome = install(&RECIPE, Path::new("cache"), || Ok(String::new()));
        assert!(outcome.unwrap_err().contains("absolute"));
    }
}
