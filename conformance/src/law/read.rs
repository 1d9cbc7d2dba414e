//! Makes a law of its lines.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use regex::Regex;

use super::Law;
use super::choices::Choices;
use super::generator::{Generator, NAMES};
use crate::{calls, lexer};

/// Bounds what generators that use each other can grow to, and so the depth of recursion.
const MOST_BYTES: usize = 4000;
const MOST_NESTING: usize = 30;
const SYMBOLS: [&str; 12] = ["a", "b", "c", "d", "u", "v", "w", "x", "y", "z", "aa", "bb"];

static VARIABLES: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r"(?s)^([a-z][A-Za-z0-9]*(?: *, *[a-z][A-Za-z0-9]*)*) *:\s*([^=>:\s].*)$")
        .expect("a valid pattern")
});
static GENERATOR: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r"(?s)^generator +([a-z][A-Za-z0-9]*) *= *(.+)$").expect("a valid pattern")
});

/// Whether `line` stands above a claim, and so starts another law if it follows one.
pub(crate) fn is_declaration(line: &str) -> bool {
    VARIABLES.is_match(line) || GENERATOR.is_match(line)
}

/// A page's own generators, each written in terms of the standard ones.
#[derive(Default)]
pub(crate) struct Library(BTreeMap<String, String>);

impl Library {
    /// Takes the line if it defines a generator, and says whether it does.
    pub fn define(&mut self, line: &str) -> Result<bool, String> {
        let Some(found) = GENERATOR.captures(line) else {
            return Ok(false);
        };
        if self.has(&found[1]) {
            return Err(format!("there is a generator `{}` already", &found[1]));
        }
        let text = self.expanded(&found[2])?;
        Generator::read(&text, &[])?;
        self.0.insert(found[1].to_owned(), text);
        Ok(true)
    }

    fn has(&self, name: &str) -> bool {
        NAMES.contains(&name) || self.0.contains_key(name)
    }

    fn expanded(&self, text: &str) -> Result<String, String> {
        let mut expanded = String::new();
        for token in lexer::tokens(text) {
            match self.0.get(token.text) {
                Some(own) if token.text == text => expanded += own,
                Some(own) => expanded += &super::expressions::enclosed(own),
                None => expanded += token.text,
            }
        }
        let is_deep = calls::placed(&expanded).any(|placed| placed.depth > MOST_NESTING);
        if is_deep || expanded.len() > MOST_BYTES {
            return Err("this generator is too long or too deeply nested".to_owned());
        }
        Ok(expanded)
    }
}

/// A law as far as it has been read.
#[derive(Default)]
pub(crate) struct Draft {
    variables: Vec<(String, Generator)>,
    conditions: Vec<String>,
    /// The text of the generators, for the names in it.
    generators: String,
    pub claim: Vec<String>,
}

impl Draft {
    pub fn add(&mut self, line: &str, library: &Library) -> Result<(), String> {
        if let Some(condition) = line.strip_prefix("where ") {
            self.conditions.push(condition.trim().to_owned());
        } else if let Some(found) = VARIABLES.captures(line) {
            let text = library.expanded(&found[2])?;
            let earlier: Vec<&str> = self.names().collect();
            let generator = Generator::read(&text, &earlier)?;
            for name in found[1].split(',').map(str::trim) {
                if library.has(name) || self.names().any(|other| other == name) {
                    return Err(format!("the name `{name}` is taken"));
                }
                self.variables.push((name.to_owned(), generator.clone()));
            }
            self.generators += &format!("{text} ");
        } else {
            self.claim.push(line.to_owned());
        }
        Ok(())
    }

    fn names(&self) -> impl Iterator<Item = &str> {
        self.variables.iter().map(|(name, _)| name.as_str())
    }

    /// `join` makes one expression of the claim's lines.
    pub fn finish(self, join: fn(&str) -> String) -> Result<Law, String> {
        let claim = join(&self.claim.join("\n"));
        if self.variables.is_empty() {
            return Err("a law starts with its variables, as in `p : polynomial`".to_owned());
        }
        if claim.is_empty() {
            return Err("this law has no claim below its variables".to_owned());
        }
        let uses = format!("{} {claim}", self.generators);
        let is_used = |name: &str| lexer::names(&uses).any(|used| used == name);
        if let Some(name) = self.names().find(|name| !is_used(name)) {
            return Err(format!("the claim of this law does not use `{name}`"));
        }
        let mut symbols: Vec<_> = SYMBOLS.into_iter().filter(|it| !is_used(it)).collect();
        // Few, so that the same one often comes twice.
        symbols.push("someSymbol");
        symbols.truncate(4);
        let law = Law {
            variables: self.variables,
            conditions: self.conditions,
            claim,
            symbols,
        };
        law.assignments(&mut Choices::recorded(&[]))?;
        Ok(law)
    }
}
