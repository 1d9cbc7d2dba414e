//! Expressions: atoms, and heads applied to arguments.
//!
//! A clone shares its nodes. A shared node never changes; a uniquely owned one may change in place.

mod access;
pub mod array;
mod association;
mod build;
mod ends;
mod equality;
mod holes;
mod names;
mod node;
mod opaque;
mod order;
mod packed;
mod sort;
pub mod sym;
mod symbol;
mod walk;

use std::sync::Arc;

use ferberite_kernel::number::Number;
use ferberite_kernel::shared::Text;

pub use association::Association;
pub use equality::CallKey;
pub use node::Args;
use node::Node;
pub use opaque::{Opaque, OpaqueAtom};
pub use order::compare_text;
pub use packed::Packed;
use packed::PackedNode;
pub use sort::sort;
pub use symbol::Symbol;
pub use walk::deep;

#[derive(Clone)]
pub struct Expr(Repr);

#[derive(Clone)]
enum Repr {
    Int(i64),
    /// The bits of a double. With only words and pointers inside, an `Expr` travels in two registers.
    Real(u64),
    Symbol(Symbol),
    Number(Arc<Number>),
    String(Arc<Text>),
    Opaque(Arc<OpaqueAtom>),
    Node(Arc<Node>),
    Packed(Arc<PackedNode>),
}

/// What kind of expression this is.
#[derive(Clone, Copy)]
pub enum View<'a> {
    /// An integer that fits a word.
    Int(i64),
    /// A machine real.
    Real(f64),
    /// Any other number.
    Number(&'a Number),
    Symbol(Symbol),
    String(&'a str),
    Opaque(&'a OpaqueAtom),
    /// A head with arguments, packed or not.
    Normal,
}
