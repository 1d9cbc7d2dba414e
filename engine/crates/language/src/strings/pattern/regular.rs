//! Regular expressions as nodes, so that they backtrack together with the pattern around them.

use regex_syntax::hir::{Class, Hir, HirKind, Look};

use super::compile::{END_OF_LINE, END_OF_STRING, START_OF_LINE, START_OF_STRING};
use super::{Name, Node};

/// The node for a regular expression, or what is wrong with it.
pub fn compile(source: &str) -> Result<Node, String> {
    let tree = regex_syntax::parse(source).map_err(|error| match error {
        regex_syntax::Error::Parse(error) => error.kind().to_string(),
        regex_syntax::Error::Translate(error) => error.kind().to_string(),
        other => other.to_string(),
    })?;
    node(&tree).ok_or_else(|| "it has an unsupported assertion".to_owned())
}

fn node(tree: &Hir) -> Option<Node> {
    let nodes = |trees: &[Hir]| trees.iter().map(node).collect::<Option<_>>();
    Some(match tree.kind() {
        HirKind::Empty => Node::Sequence(Vec::new()),
        HirKind::Literal(bytes) => Node::Literal(String::from_utf8_lossy(&bytes.0).into_owned()),
        HirKind::Class(Class::Unicode(class)) => Node::Class(class.clone()),
        HirKind::Class(Class::Bytes(class)) => Node::Class(class.to_unicode_class()?),
        HirKind::Look(Look::Start) => START_OF_STRING,
        HirKind::Look(Look::End) => END_OF_STRING,
        HirKind::Look(Look::StartLF) => START_OF_LINE,
        HirKind::Look(Look::EndLF) => END_OF_LINE,
        HirKind::Look(Look::WordUnicode) => Node::Position(is_word_boundary),
        HirKind::Look(Look::WordUnicodeNegate) => {
            Node::Position(|before, after| !is_word_boundary(before, after))
        }
        HirKind::Look(_) => return None,
        HirKind::Repetition(repetition) => Node::Repeated {
            node: Box::new(node(&repetition.sub)?),
            least: repetition.min as usize,
            most: repetition.max.map_or(usize::MAX, |most| most as usize),
            shortest: !repetition.greedy,
        },
        HirKind::Capture(group) => {
            Node::Named(Name::Group(group.index), Box::new(node(&group.sub)?))
        }
        HirKind::Concat(parts) => Node::Sequence(nodes(parts)?),
        HirKind::Alternation(choices) => Node::Alternatives(nodes(choices)?),
    })
}

fn is_word_boundary(before: Option<char>, after: Option<char>) -> bool {
    before.is_some_and(regex_syntax::is_word_character)
        != after.is_some_and(regex_syntax::is_word_character)
}
