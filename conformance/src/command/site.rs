//! The `site` command.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Args;

use super::{Project, exit_code, progress_bar, say};
use crate::engine::{Engine, Settings};
use crate::error::{Error, Result};
use crate::page::Page;
use crate::report::count;
use crate::run::Task;
use crate::select::pages_in;
use crate::site::typeset::Formulas;
use crate::site::{self, Manual, Trial, check};

/// Runs the pages and writes them, with their outcomes, as a manual in HTML.
#[derive(Args, Debug)]
pub struct Site {
    /// The folder of pages [default: the project's]
    #[arg(value_name = "FOLDER")]
    pages: Option<PathBuf>,
    /// Where to write the site
    #[arg(long, value_name = "FOLDER")]
    out: Option<PathBuf>,
    /// The product's name [default: the title of the README.md beside the folder of pages]
    #[arg(long)]
    name: Option<String>,
    /// Run the pages on another evaluator; several are shown side by side
    #[arg(long = "engine", value_name = "CMD {}")]
    engines: Vec<String>,
    /// Show this evaluator's answers beside those of the first
    #[arg(long, value_name = "CMD {}")]
    beside: Vec<String>,
    /// Only check that each link leads somewhere; run and write nothing
    #[arg(long, conflicts_with_all = ["out", "name", "engines", "beside"])]
    check: bool,
}

impl Site {
    /// Writes the site of `project`. It changes no page.
    pub fn run(&self, project: &Project) -> ExitCode {
        exit_code(self.try_run(project))
    }

    fn try_run(&self, project: &Project) -> Result<u8> {
        let root = self.pages.as_ref().unwrap_or(&project.spec);
        let pages = pages_in(root)?;
        if pages.is_empty() || !root.is_dir() {
            return Err(Error::at(root, "this is not a folder with pages"));
        }
        let manual = Manual::new(root, pages.clone(), self.name.clone())?;
        let broken = check::broken_links(&manual);
        if self.check {
            say(&(check::omissions(&manual).concat() + &broken.concat()));
            say(&format!(
                "{} in {}.\n",
                count(broken.len(), "broken link"),
                count(pages.len(), "page")
            ));
            return Ok(u8::from(!broken.is_empty()));
        }
        let own = self
            .engines
            .is_empty()
            .then(|| project.engine())
            .transpose()?;
        let trials = self.trials(own.as_ref(), &pages)?;
        let runs = &trials[0].runs;
        let formulas = own.map_or_else(Formulas::default, |own| Formulas::new(&own, runs));
        let out = self.out.clone().unwrap_or_else(|| project.site.clone());
        site::write(&manual, &trials, &formulas, &out)?;
        let malformed: String = runs
            .iter()
            .filter(|run| !run.is_complete())
            .map(|run| run.complaints())
            .collect();
        say(&format!(
            "{}{malformed}Wrote {}. Open {}\n",
            broken.concat(),
            count(runs.len(), "page"),
            out.join("index.html").display()
        ));
        Ok(if malformed.is_empty() { 0 } else { 2 })
    }

    /// Engines print differently, so a command that stands beside another is judged by value.
    fn trials(&self, own: Option<&Engine>, pages: &[Page]) -> Result<Vec<Trial>> {
        let commands = self.engines.iter().chain(&self.beside);
        let others = commands
            .map(|line| Engine::command(line))
            .collect::<Result<Vec<_>>>()?;
        let are_several = others.len() + usize::from(own.is_some()) > 1;
        let trial = |(engine, by_value): (&Engine, bool)| {
            let tasks = pages.iter().cloned().map(Task::whole).collect();
            let settings = Settings {
                by_value,
                ..Settings::default()
            };
            Trial {
                engine: engine.name().trim_end_matches(" {}").to_owned(),
                runs: engine.run_tasks(tasks, &settings, &progress_bar()),
            }
        };
        let others = others.iter().map(|engine| (engine, are_several));
        Ok(own
            .map(|own| (own, false))
            .into_iter()
            .chain(others)
            .map(trial)
            .collect())
    }
}
