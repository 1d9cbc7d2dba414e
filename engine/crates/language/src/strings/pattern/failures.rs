//! Where a search has failed before, so that backtracking takes time in proportion to the pattern times the text.
//!
//! A failure holds for good only where the rest of the match depends on nothing but the node and the offset.

use std::collections::HashMap;

use super::{Clause, Name, Node};

/// A search that takes fewer steps than this for each byte keeps no record.
const STEPS_PER_BYTE: usize = 4;
const FEW_STEPS: usize = 1000;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Stage {
    /// Before the node.
    Entry,
    /// Between repetitions of the node, with enough of them behind and no bound on those ahead.
    Loop,
}

pub struct Failures<'a> {
    clauses: &'a [Clause],
    steps_until_needed: usize,
    length: usize,
    /// A bit for each offset, made at the first failure.
    tables: HashMap<(*const Node, Stage), Vec<u64>>,
}

impl<'a> Failures<'a> {
    pub fn new(clauses: &'a [Clause], length: usize) -> Self {
        Self {
            clauses,
            steps_until_needed: FEW_STEPS + STEPS_PER_BYTE * length,
            length,
            tables: HashMap::new(),
        }
    }

    #[inline]
    pub fn has(&self, node: &Node, stage: Stage, offset: usize) -> bool {
        !self.tables.is_empty()
            && (self.tables.get(&(node, stage)))
                .and_then(|table| table.get(offset / 64))
                .is_some_and(|word| word >> (offset % 64) & 1 == 1)
    }

    #[inline]
    pub fn add(&mut self, node: &Node, stage: Stage, offset: usize) {
        if self.steps_until_needed > 0 {
            self.steps_until_needed -= 1;
            if self.steps_until_needed == 0 {
                self.start();
            }
        } else if let Some(table) = self.tables.get_mut(&(node, stage)) {
            table.resize(self.length / 64 + 1, 0);
            table[offset / 64] |= 1 << (offset % 64);
        }
    }

    fn start(&mut self) {
        for clause in self.clauses {
            if !looks_back(&clause.node, &mut Vec::new()) {
                self.choose(&clause.node);
            }
        }
    }

    /// Makes a table for each choice that stands in no test, exception or counted repetition.
    fn choose(&mut self, node: &Node) {
        if matches!(node, Node::Alternatives(_) | Node::Repeated { .. }) {
            self.tables.insert((node, Stage::Entry), Vec::new());
        }
        match node {
            Node::Sequence(nodes) | Node::Alternatives(nodes) => {
                nodes.iter().for_each(|node| self.choose(node))
            }
            Node::Named(_, inner) => self.choose(inner),
            Node::Repeated {
                node, least, most, ..
            } => {
                if *most == usize::MAX {
                    self.tables.insert((&**node, Stage::Loop), Vec::new());
                }
                if *least <= 1 && matches!(*most, 1 | usize::MAX) {
                    self.choose(node);
                }
            }
            _ => {}
        }
    }
}

/// Whether a condition, or a name that is met twice, makes the match depend on what was captured.
fn looks_back(node: &Node, names: &mut Vec<Name>) -> bool {
    match node {
        Node::Condition(..) => true,
        Node::Named(name @ Name::Symbol(_), inner) => {
            names.push(*name);
            names[..names.len() - 1].contains(name) || looks_back(inner, names)
        }
        Node::Named(_, inner) | Node::Test(inner, _) => looks_back(inner, names),
        Node::Sequence(nodes) | Node::Alternatives(nodes) => {
            nodes.iter().any(|node| looks_back(node, names))
        }
        Node::Repeated { node, most, .. } => {
            let before = names.len();
            looks_back(node, names) || *most > 1 && names.len() > before
        }
        Node::Except(excluded, inner) => looks_back(excluded, names) || looks_back(inner, names),
        Node::Literal(_) | Node::Character(_) | Node::Class(_) | Node::Position(_) => false,
    }
}
