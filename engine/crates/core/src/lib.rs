//! Expressions, syntax, the evaluator, and what canonical arithmetic needs.

#![forbid(unsafe_code)]
// The constants for symbols are spelt as in the language, also in patterns.
#![allow(non_upper_case_globals)]

pub mod algebraic;
pub mod arguments;
pub mod arithmetic;
pub mod assumptions;
pub mod complex_parts;
pub mod decide;
pub mod eval;
pub mod expr;
pub mod formula;
pub mod functions;
pub mod membership;
pub mod numeric;
pub mod polynomial;
pub mod problem;
pub mod rational;
pub mod structure;
pub mod syntax;

use crate::eval::Registry;

pub static BUILTINS: Registry = &[&[arithmetic::BUILTINS, functions::BUILTINS]];
