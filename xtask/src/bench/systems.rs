//! The systems that are compared: where they are, and how each runs a timed script.

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde::Serialize;
use tempfile::TempDir;

use super::process::{Caps, Failure, Finished};
use crate::cargo;

const PYPI_PEERS: [&str; 5] = [
    "python-flint",
    "symengine",
    "passagemath-mathilda",
    "woxi",
    "numpy",
];

/// Results are compared by the residues of one rational number modulo this prime.
const PRIME: u64 = 1_000_000_007;

/// A script repeats its work until it has taken a second or run 15 times, and thrice if that is
/// done within three seconds.
const GOES_ON: &str = "(runs < 15 && spent < 1) || (runs < 3 && spent < 2)";

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub enum System {
    OneThread,
    AllThreads,
    Flint,
    SymEngine,
    Pari,
    Mathilda,
    Woxi,
    NumPy,
}

/// A computation in the language of one system.
#[derive(Clone)]
pub struct Script {
    pub setup: String,
    pub timed: String,
    /// A rational number made from `result`, the value of the timed expression.
    pub digest: String,
}

impl System {
    pub const PEERS: [System; 6] = [
        System::Flint,
        System::SymEngine,
        System::Pari,
        System::Mathilda,
        System::Woxi,
        System::NumPy,
    ];

    pub fn name(self) -> &'static str {
        match self {
            System::OneThread | System::AllThreads => "Ferberite",
            System::Flint => "FLINT",
            System::SymEngine => "SymEngine",
            System::Pari => "PARI",
            System::Mathilda => "Mathilda",
            System::Woxi => "Woxi",
            System::NumPy => "NumPy",
        }
    }

    /// A program that prints `nanoseconds N` for each run and then `digest A B`.
    fn source(
        self,
        Script {
            setup,
            timed,
            digest,
        }: &Script,
        once: bool,
    ) -> String {
        let goes_on = if once { "runs < 1" } else { GOES_ON };
        match self {
            System::Flint | System::SymEngine | System::NumPy => format!(
                "import time\nfrom fractions import Fraction\nfrom {} import *\n{setup}\nruns = spent = 0\n\
                 while {}:\n result = None\n start = time.perf_counter_ns()\n result = {timed}\n \
                 taken = time.perf_counter_ns() - start\n runs += 1\n spent += taken / 1e9\n print('nanoseconds', taken)\n\
                 import sys\nsys.set_int_max_str_digits(0)\ndigest = Fraction(str({digest}))\n\
                 print('digest', digest.numerator % {PRIME}, digest.denominator % {PRIME}, flush=True)\n\
                 import os\nos._exit(0)\n",
                self.name().to_lowercase(),
                goes_on.replace("&&", "and").replace("||", "or"),
            ),
            System::Pari => format!(
                "{setup}\nruns = 0; spent = 0;\n\
                 while({goes_on}, start = getwalltime(); result = {timed}; taken = getwalltime() - start; \
                 runs++; spent += taken/1000; print(\"nanoseconds \", taken * 10^6));\n\
                 digest = {digest};\nprint(\"digest \", numerator(digest) % {PRIME}, \" \", denominator(digest) % {PRIME});\n"
            ),
            _ => format!(
                "{setup}\nruns = 0; spent = 0;\n\
                 While[{goes_on}, result = 0; taken = First[AbsoluteTiming[result = ({timed});]]; \
                 runs = runs + 1; spent = spent + taken; Print[\"nanoseconds \", Round[taken 10^9]]];\n\
                 digest = {digest};\nPrint[\"digest \", Mod[Numerator[digest], {PRIME}], \" \", Mod[Denominator[digest], {PRIME}]];\n"
            ),
        }
    }
}

/// The engine and the peers on this machine.
pub struct Installation {
    pub caps: Caps,
    pub engine: PathBuf,
    pub scratch: TempDir,
    /// Each peer that answered, with its version.
    pub versions: Vec<(System, String)>,
    python: PathBuf,
    mathilda: PathBuf,
    woxi: PathBuf,
}

/// Makes a Python environment that holds the peers. PARI comes from the system's packages.
pub fn install(folder: &Path) -> Result<(), String> {
    cargo::run(Command::new("python3").args(["-m", "venv"]).arg(folder))?;
    for package in PYPI_PEERS {
        if let Err(error) =
            cargo::run(Command::new(folder.join("bin/pip")).args(["install", "--quiet", package]))
        {
            eprintln!("warning: {package} is left out: {error}");
        }
    }
    Ok(())
}

impl Installation {
    pub fn find(engine: PathBuf, peers: &Path, caps: Caps) -> Result<Installation, String> {
        let python = Some(peers.join("bin/python"))
            .filter(|python| python.exists())
            .unwrap_or("python3".into());
        let ask = |code: &str| {
            caps.run(&[python.as_os_str(), "-c".as_ref(), code.as_ref()])
                .ok()
                .map(|finished| finished.output.trim().to_owned())
        };
        let folder = |name: &str| {
            PathBuf::from(
                ask(&format!(
                    "import sysconfig; print(sysconfig.get_path('{name}'))"
                ))
                .unwrap_or_default(),
            )
        };
        let (mathilda, woxi) = (
            folder("platlib").join("sage_wheels/bin/Mathilda"),
            folder("scripts").join("woxi"),
        );
        let package = |name: &str| {
            ask(&format!(
                "import importlib.metadata as m; print('{name}', m.version('{name}'))"
            ))
        };
        let version = |peer| match peer {
            System::Flint => package(PYPI_PEERS[0]),
            System::SymEngine => package(PYPI_PEERS[1]),
            System::Mathilda => package(PYPI_PEERS[2]),
            System::Woxi => package(PYPI_PEERS[3]),
            System::NumPy => package(PYPI_PEERS[4]),
            _ => caps
                .run(&["gp", "--version-short"])
                .ok()
                .map(|finished| format!("PARI/GP {}", finished.output.trim())),
        };
        let versions = System::PEERS
            .into_iter()
            .filter_map(|peer| Some((peer, version(peer)?)))
            .collect();
        let scratch =
            TempDir::new().map_err(|cause| format!("cannot make a temporary folder: {cause}"))?;
        Ok(Installation {
            caps,
            engine,
            scratch,
            versions,
            python,
            mathilda,
            woxi,
        })
    }

    /// Runs the script in a process of its own, timing it once or repeatedly.
    pub fn run(&self, system: System, script: &Script, once: bool) -> Result<Finished, Failure> {
        if System::PEERS.contains(&system) && !self.versions.iter().any(|&(peer, _)| peer == system)
        {
            return Err(Failure::Missing);
        }
        let (program, arguments): (&Path, &[&str]) = match system {
            System::OneThread => (&self.engine, &["run", "--threads", "1"]),
            System::AllThreads => (&self.engine, &["run"]),
            System::Flint | System::SymEngine | System::NumPy => (&self.python, &[]),
            System::Pari => ("gp".as_ref(), &["--quiet", "--fast", "-s", "1G"]),
            System::Mathilda => (&self.mathilda, &["-file"]),
            System::Woxi => (&self.woxi, &["run"]),
        };
        let file = self.scratch.path().join("script");
        fs::write(&file, system.source(script, once)).map_err(|_| Failure::Failed)?;
        let words = std::iter::once(program.into())
            .chain(arguments.iter().map(OsString::from))
            .chain([file.into()]);
        self.caps.run(&words.collect::<Vec<_>>())
    }
}
