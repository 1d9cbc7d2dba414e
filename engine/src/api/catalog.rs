//! What the engine knows about its builtins.

use ferberite_core::eval;

use crate::registry;

/// The record of one builtin.
///
/// ```
/// let times = ferberite::Builtin::all().find(|builtin| builtin.name() == "Times").unwrap();
/// assert!(times.attributes().any(|attribute| attribute == "Orderless"));
/// ```
#[derive(Clone, Copy)]
pub struct Builtin(&'static eval::Builtin);

impl Builtin {
    /// Every builtin, subject by subject.
    pub fn all() -> impl Iterator<Item = Builtin> {
        registry::builtins().iter().copied().map(Builtin)
    }

    /// Whether this is a name of the Wolfram Language, be it a builtin or one that the engine lacks.
    pub fn is_language_name(name: &str) -> bool {
        ferberite_core::expr::Symbol::system(name).is_some()
    }

    /// Such as `Expand`.
    pub fn name(self) -> String {
        self.0.symbol.to_string()
    }

    /// The names of its attributes, in alphabetical order.
    pub fn attributes(self) -> impl Iterator<Item = String> {
        self.0
            .attributes
            .symbols()
            .map(|attribute| attribute.to_string())
    }

    /// The names of its options.
    pub fn options(self) -> impl Iterator<Item = String> {
        self.0.options.iter().map(|(name, _)| name.to_string())
    }

    /// The tags of its own messages, such as `partw`.
    pub fn message_tags(self) -> impl Iterator<Item = &'static str> {
        self.0.messages.iter().map(|&(tag, _)| tag)
    }
}

impl std::fmt::Debug for Builtin {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter
            .debug_tuple("Builtin")
            .field(&self.0.symbol)
            .finish()
    }
}
