//! The `new` command: a page to start from, in the area of its closest relatives.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::process::ExitCode;

use clap::Args;

use super::{Project, exit_code, say};
use crate::error::{Error, Result};
use crate::page::{Page, Status};
use crate::select::pages_in;
use crate::site::name;
use crate::update::index::is_guide;
use crate::{files, lexer};

/// For a name with no relatives.
const DEFAULT_AREA: &str = "language";
const RELATIVES: usize = 3;

/// Makes a page for a builtin.
#[derive(Args, Debug)]
pub struct New {
    /// The builtin's name
    #[arg(value_parser = plain_name)]
    name: String,
    /// The page's folder [default: that of the pages which mention the name or resemble it]
    #[arg(long, visible_alias = "subject", value_parser = plain_name)]
    area: Option<String>,
}

fn plain_name(text: &str) -> std::result::Result<String, &'static str> {
    let is_plain = !text.is_empty()
        && text
            .chars()
            .all(|c| c.is_alphanumeric() || "$-_".contains(c));
    is_plain
        .then(|| text.to_owned())
        .ok_or("use only letters, digits, `$`, `-` and `_`")
}

impl New {
    /// Adds the page to `project`.
    pub fn run(&self, project: &Project) -> ExitCode {
        exit_code(self.try_run(project).map(|()| 0))
    }

    fn try_run(&self, project: &Project) -> Result<()> {
        let pages = pages_in(&project.spec)?;
        // Names that differ in case alone are one file on macOS.
        if let Some(page) = pages
            .iter()
            .find(|page| page.name().eq_ignore_ascii_case(&self.name))
        {
            return Err(Error::at(page.path(), "the page exists already"));
        }
        let area = self
            .area
            .clone()
            .unwrap_or_else(|| self.likeliest_area(project, &pages));
        let path = project.spec.join(area).join(format!("{}.md", self.name));
        if path.exists() {
            return Err(Error::at(&path, "the file exists already"));
        }
        files::create(&path, &template(&self.name, &self.relatives(&pages)))?;
        let (path, command) = (path.display(), &project.command);
        say(&format!(
            "Made {path}. Write its description, captions and inputs, and `{command} --bless '{path}'` fills in the answers.\n"
        ));
        Ok(())
    }

    fn likeliest_area(&self, project: &Project, pages: &[Page]) -> String {
        let mut scores: BTreeMap<String, usize> = BTreeMap::new();
        for page in pages {
            *scores.entry(page.area(&project.spec)).or_default() += self.kinship(page);
        }
        let best = scores
            .into_iter()
            .filter(|(_, score)| *score > 0)
            .max_by_key(|(_, score)| *score);
        best.map_or_else(|| DEFAULT_AREA.to_owned(), |(area, _)| area)
    }

    /// A first guess at "See also": the closest pages, each as code.
    fn relatives(&self, pages: &[Page]) -> Vec<String> {
        let pages = pages.iter().filter(|page| !is_guide(page));
        let mut kin: Vec<_> = pages
            .map(|page| (self.kinship(page), page.name()))
            .collect();
        kin.retain(|(kinship, _)| *kinship > 0);
        kin.sort_by_key(|(kinship, name)| (Reverse(*kinship), name.len()));
        let closest = kin.into_iter().take(RELATIVES);
        closest.map(|(_, name)| format!("`{name}`")).collect()
    }

    /// Long shared words count most, as `String` in `StringPadLeft` and `StringTake`.
    fn kinship(&self, page: &Page) -> usize {
        let name = page.name();
        let theirs = name::words(&name);
        let shared: usize = name::words(&self.name)
            .iter()
            .filter(|word| word.len() > 1 && theirs.contains(word))
            .map(|word| word.len())
            .sum();
        let is_mentioned = page.lines.iter().any(|line| {
            line.contains(&self.name) && lexer::names(line).any(|name| name == self.name)
        });
        shared + if is_mentioned { self.name.len() } else { 0 }
    }
}

fn template(name: &str, relatives: &[String]) -> String {
    let status = Status {
        passed: 0,
        total: 1,
    }
    .line();
    format!(
        "# {name}\n\n{status}\n\n## Description\n\n`{name}[x]` gives ...\n\n## Examples\n\n\
         What these examples show:\n\n\
         ```wolfram\nIn[1]:= {name}[x]\n```\n\n## Attributes\n\nProtected\n\n## See also\n\n{}\n",
        relatives.join(", ")
    )
}
