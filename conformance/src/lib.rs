//! Runs the `In`/`Out` examples of a manual, and gives an outcome for each.
//!
//! A [`Page`] is read from markdown or plain text. An [`Engine`] runs pages in other processes and
//! gives a [`PageRun`] for each, with a [`Verdict`] on every example. The [`command`] module puts
//! filters, rewriting, reports and a site on top.
//!
//! ```
//! use ferberite_conformance::Page;
//!
//! let page = Page::parse("Plus.md", b"```wolfram\nIn[1]:= 1 + 1\nOut[1]= 2\n```\n");
//! assert!(page.problems().is_empty());
//! assert_eq!(page.examples()[0].expected(), Some("2"));
//! ```
//!
//! ```no_run
//! use ferberite_conformance::{Engine, Page, Settings};
//!
//! let engine = Engine::command("woxi run {}")?;
//! for run in engine.run([Page::read("docs/Plus.md")?], &Settings::default()) {
//!     for (example, outcome, verdict) in run.results() {
//!         println!("line {}: {verdict:?}, {:?}", example.line(), outcome.result());
//!     }
//! }
//! # Ok::<(), ferberite_conformance::Error>(())
//! ```

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod audit;
mod baseline;
mod calls;
pub mod command;
mod compare;
mod coverage;
mod engine;
mod error;
mod files;
mod interrupt;
mod judge;
mod last_run;
mod law;
mod lexer;
mod markdown;
mod moved;
mod outcome;
mod page;
#[doc(hidden)]
pub mod protocol;
mod report;
mod run;
mod select;
mod session;
mod site;
mod update;
mod walk;

pub use coverage::Coverage;
pub use engine::{Engine, Settings};
pub use error::Error;
pub use outcome::{Cause, Failure, Outcome, PageRun, Verdict};
pub use page::{Example, Page, Problem};
