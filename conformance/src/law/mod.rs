//! Laws: examples whose inputs are generated.
//!
//! `read` makes a [`Law`] of a block's lines. A `generator` turns `choices` into the text of a value,
//! so a law runs on any engine. `check` tries the cases, `guard` tells which of them show nothing,
//! and `shrink` looks for the simplest choices that still fail.

pub(crate) mod check;
mod choices;
mod expressions;
mod generator;
mod guard;
mod read;
mod shrink;

use choices::Choices;
use generator::Generator;
pub(crate) use read::{Draft, Library, is_declaration};

/// Variables with their generators, and a claim about them.
#[derive(Clone, Debug)]
pub(crate) struct Law {
    variables: Vec<(String, Generator)>,
    /// A case counts only if these are `True`.
    conditions: Vec<String>,
    claim: String,
    /// The names that a generated symbol may have: none that the law itself uses.
    symbols: Vec<&'static str>,
}

/// The text of each variable's value.
type Values<'a> = Vec<(&'a str, String)>;

impl Law {
    pub fn claim(&self) -> &str {
        &self.claim
    }

    /// The statements that give the variables their values.
    fn assignments(&self, choices: &mut Choices) -> Result<String, String> {
        let mut values = Values::new();
        for (name, generator) in &self.variables {
            let value = generator.draw(choices, &values, &self.symbols)?;
            values.push((name, value));
        }
        let statements = values
            .iter()
            .map(|(name, value)| format!("{name} = {value}; "));
        Ok(statements.collect())
    }
}
