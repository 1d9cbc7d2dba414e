//! The shape of expressions: elements, levels, parts and arrays.

pub mod array;
pub mod choose;
pub mod elements;
pub mod level;
pub mod order;
pub mod span;
