//! Builds FLINT once for each machine, for a family of processors.
//!
//! The build script of `flint3-sys` tunes FLINT to the processor that runs it, adds debug
//! information and keeps nothing, and a dependent cannot change that. So we take only its sources.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use ferberite_builder::{Recipe, Result, Source, at, from_cargo, run, setting};

/// Exact, because the kernel's arena of coefficients relies on FLINT's internals.
const SOURCE: Source = Source {
    name: "flint3-sys",
    version: "3.6.1",
};
const OPTIONS: &str = "--disable-shared --disable-debug";
/// The library may go into a shared object, and the linker drops the functions that nothing calls.
const FLAGS: &str = "-fPIC -fno-semantic-interposition -ffunction-sections -fdata-sections";
/// FLINT's name for x86-64-v3, the first level with the vectors that `fft_small` needs.
const X86_64_V3: &str = "x86_64v3";
const NATIVE: &str = "native";

fn main() {
    ferberite_builder::script(|| {
        let processor = processor()?;
        println!("cargo::rustc-check-cfg=cfg(x86_64_v3)");
        if processor == X86_64_V3 {
            println!("cargo::rustc-cfg=x86_64_v3");
        }
        let flags = format!("{FLAGS} {}", setting("CFLAGS").unwrap_or_default());
        let headers = PathBuf::from(from_cargo("DEP_GMP_INCLUDE_DIR")?);
        let [gmp, mpfr] = ["gmp.h", "mpfr.h"]
            .map(|name| headers.join(name))
            .map(|header| fs::read_to_string(&header).map_err(at(&header)));
        let model = if processor == NATIVE {
            processor_model()?
        } else {
            String::new()
        };
        let recipe = Recipe {
            library: "flint",
            label: &format!("{}-{processor}", SOURCE.version),
            inputs: &[
                OPTIONS,
                &flags,
                &model,
                &from_cargo("TARGET")?,
                &setting("CC").unwrap_or_default(),
                &gmp?,
                &mpfr?,
            ],
            files: &["libflint.a", "flint.rs"],
        };
        ferberite_builder::link(&recipe, |work| build(work, &processor, &flags, &headers))
    });
}

/// What to build for: `NATIVE`, or the first part of a GNU system name.
fn processor() -> Result<String> {
    match setting("FERBERITE_CPU").as_deref() {
        Some(NATIVE) => Ok(NATIVE.to_owned()),
        None | Some("portable") => {
            let target = from_cargo("TARGET")?;
            Ok(match target.split('-').next().unwrap_or_default() {
                "x86_64" if is_x86_64_v3() => X86_64_V3,
                // Rust names the extensions too, as in `riscv64gc`.
                family if family.starts_with("riscv64") => "riscv64",
                family => family,
            }
            .to_owned())
        }
        Some(other) => Err(format!(
            "FERBERITE_CPU must be `portable` or `native`, not `{other}`"
        )),
    }
}

/// An older machine must be able to run what it builds.
fn is_x86_64_v3() -> bool {
    #[cfg(target_arch = "x86_64")]
    return is_x86_feature_detected!("avx2")
        && is_x86_feature_detected!("fma")
        && is_x86_feature_detected!("bmi2")
        && is_x86_feature_detected!("movbe");
    #[cfg(not(target_arch = "x86_64"))]
    false
}

/// Machines may share a home folder, and so a cache.
fn processor_model() -> Result<String> {
    let Ok(text) = fs::read_to_string("/proc/cpuinfo") else {
        return run(Command::new("sysctl").args(["-n", "machdep.cpu.brand_string"]));
    };
    let fields = ["model", "cpu family", "flags", "Features", "CPU part"];
    let first_core = text.lines().take_while(|line| !line.is_empty());
    Ok(first_core
        .filter(|line| fields.iter().any(|field| line.starts_with(field)))
        .collect())
}

fn build(work: &Path, processor: &str, flags: &str, headers: &Path) -> Result<Vec<PathBuf>> {
    let source = SOURCE.locate(work)?;
    run(Command::new("cp")
        .arg("-Rp")
        .arg(source.join("flint"))
        .arg(work))?;
    let tree = work.join("flint");
    let in_tree = |program: &str| {
        let mut command = Command::new(program);
        command.current_dir(&tree).env("TMPDIR", work);
        // Given CFLAGS, configure chooses no flags, for the processor or for single modules.
        command.env_remove("CFLAGS").env("CPPFLAGS", flags);
        command
    };
    run(in_tree("sh").arg("bootstrap.sh")).map_err(|cause| {
        format!("{cause}\nBuilding FLINT needs autoconf, automake and libtool.")
    })?;

    let mut configure = in_tree("sh");
    configure.arg("./configure").args(OPTIONS.split(' '));
    let libraries = from_cargo("DEP_GMP_LIB_DIR")?;
    for library in ["gmp", "mpfr"] {
        configure.arg(format!("--with-{library}-lib={libraries}"));
        configure.arg(format!("--with-{library}-include={}", headers.display()));
    }
    if processor != NATIVE {
        let here = run(in_tree("sh").arg("config/configfsf.guess"))?;
        let (_, system) = here.trim().split_once('-').unwrap_or_default();
        configure.arg(format!("--build={processor}-{system}"));
    }
    if processor == X86_64_V3 {
        // A compiler that is older than the level's name would lose `fft_small`.
        configure.arg("--enable-avx2");
    }
    run(&mut configure)?;
    run(in_tree("make").env("MAKEFLAGS", from_cargo("CARGO_MAKEFLAGS")?))?;
    Ok(vec![
        tree.join("libflint.a"),
        source.join("bindgen/flint.rs"),
    ])
}
