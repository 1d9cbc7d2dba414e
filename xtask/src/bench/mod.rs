//! `cargo xtask bench`: the engine and its peers, timed side by side.

mod arrays;
mod cases;
mod chart;
mod costs;
mod measure;
mod process;
mod report;
mod systems;

use std::fs;
use std::path::{Path, PathBuf};

use crate::cargo;
use measure::Row;
use process::Caps;
use report::Report;
use systems::Installation;

/// Times the engine against whichever peers are installed.
#[derive(clap::Args)]
pub struct Bench {
    /// Runs only the cases and costs whose name contains one of these, and leaves the docs alone
    names: Vec<String>,
    /// Installs the peers from PyPI into their folder first
    #[arg(long)]
    install_peers: bool,
    /// The Python environment that holds the peers [default: target/peers]
    #[arg(long, value_name = "FOLDER")]
    peers: Option<PathBuf>,
    /// Times this program, and does not build one
    #[arg(long, value_name = "PROGRAM")]
    engine: Option<PathBuf>,
    /// Where to write the results [default: target/bench.json]
    #[arg(long, value_name = "FILE")]
    json: Option<PathBuf>,
    /// The wall-clock seconds that one process may take
    #[arg(long, default_value_t = 25, value_name = "SECONDS")]
    max_seconds: u64,
    /// The address space that one process may take
    #[arg(long, default_value_t = 12, value_name = "GIB")]
    max_memory: u64,
}

impl Bench {
    pub fn run(self) -> Result<(), String> {
        let peers = self
            .peers
            .clone()
            .unwrap_or_else(|| cargo::root().join("target/peers"));
        if self.install_peers {
            systems::install(&peers)?;
        }
        let caps = Caps {
            seconds: self.max_seconds,
            gibibytes: self.max_memory,
        };
        let installation = Installation::find(
            self.engine.clone().map_or_else(build_engine, Ok)?,
            &peers,
            caps,
        )?;
        let wanted =
            |name: &str| self.names.is_empty() || self.names.iter().any(|part| name.contains(part));
        let rows = [cases::all(), arrays::all()]
            .concat()
            .into_iter()
            .filter(|case| wanted(case.name))
            .map(|case| Row::measure(&case, &installation));
        let report = Report::new(
            rows.collect(),
            costs::measure(&installation, wanted),
            &installation,
        );
        if report.rows.is_empty() && report.costs.is_empty() {
            return Err("no case or cost has such a name".to_owned());
        }
        println!("{}", report.markdown());
        let json = serde_json::to_string_pretty(&report).map_err(|cause| cause.to_string())?;
        write(
            &self
                .json
                .unwrap_or_else(|| cargo::in_workspace("target/bench.json")),
            &json,
        )?;
        if self.names.is_empty() {
            write(
                &cargo::in_workspace("docs/performance.svg"),
                &chart::svg(&report),
            )?;
            let page = cargo::in_workspace("docs/performance.md");
            let text = fs::read_to_string(&page)
                .map_err(|cause| format!("cannot read {}: {cause}", page.display()))?;
            write(&page, &report::splice(&text, &report.markdown())?)?;
        }
        report.verdict()
    }
}

fn build_engine() -> Result<PathBuf, String> {
    cargo::build_program("ferberite")
}

fn write(path: &Path, text: &str) -> Result<(), String> {
    fs::write(path, text).map_err(|cause| format!("cannot write {}: {cause}", path.display()))
}
