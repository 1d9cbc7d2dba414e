//! The C sources inside a published crate, without running that crate's build script.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::{Result, at, from_cargo, run};

/// A crate that holds C sources.
///
/// The caller's manifest names the same version under `cfg(any())`. That builds nothing, but puts
/// it in the lock file, and so among what `cargo fetch` and `cargo vendor` bring.
pub struct Source {
    pub name: &'static str,
    pub version: &'static str,
}

impl Source {
    /// Where Cargo has unpacked the crate, which it downloads only if it must.
    pub fn locate(&self, work: &Path) -> Result<PathBuf> {
        let Self { name, version } = self;
        let pin = format!("{name} = \"={version}\"");
        let manifest = work.join("Cargo.toml");
        let text = format!(
            "[workspace]\n[package]\nname = \"sources\"\nedition = \"2024\"\n\
             [lib]\npath = \"none.rs\"\n[dependencies]\n{pin}\n"
        );
        fs::write(&manifest, text).map_err(at(&manifest))?;
        let (cargo, host) = (from_cargo("CARGO")?, from_cargo("HOST")?);
        let metadata = |flags: &[&str]| {
            run(Command::new(&cargo)
                .args(["metadata", "--format-version=1", "--filter-platform", &host])
                .args(flags)
                .arg("--manifest-path")
                .arg(&manifest))
        };
        let packages = metadata(&["--offline"])
            .or_else(|_| metadata(&[]))
            .map_err(|cause| format!("cannot get the sources in {name} {version}: {cause}"))?;
        self.folder_in(&packages)
            .ok_or_else(|| format!("Cargo does not say where {name} {version} is"))
    }

    /// A registry unpacks to `NAME-VERSION`, and `cargo vendor` to that or to `NAME`.
    fn folder_in(&self, metadata: &str) -> Option<PathBuf> {
        let versioned = format!("{}-{}", self.name, self.version);
        metadata
            .split("\"manifest_path\":\"")
            .skip(1)
            .filter_map(|rest| Path::new(rest.split('"').next()?).parent())
            .find(|folder| folder.ends_with(self.name) || folder.ends_with(&versioned))
            .map(Path::to_owned)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_crate_is_found_in_a_registry_or_among_vendored_ones() {
        let source = Source {
            name: "toy-sys",
            version: "1.2.3",
        };
        let found = |folder: &str| {
            source.folder_in(&format!(
                r#"[{{"manifest_path":"/r/cc-1.0.0/Cargo.toml"}},{{"manifest_path":"{folder}/Cargo.toml"}}]"#
            ))
        };
        for folder in ["/my home/toy-sys-1.2.3", "/vendor/toy-sys"] {
            assert_eq!(found(folder), Some(folder.into()));
        }
        assert_eq!(found("/r/toy-sys-1.2.4"), None);
    }
}
