//! Tests of the harness itself, mostly through its command.

mod comparing;
mod earned;
mod folder;
mod formats;
mod harmless;
mod isolation;
mod laws;
mod malformed;
mod progress;
mod released;
mod reports;
mod rewriting;
mod selecting;
mod site;
mod untidy;
