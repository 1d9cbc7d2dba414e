//! Safe wrappers around FLINT, one file for each topic. No other module calls the library.
//!
//! FLINT aborts the process on a bad argument or a failed allocation, so every wrapper checks
//! domain and size first. Raw pointers never leave this module.

pub mod algebraic;
pub mod ball;
pub mod ball_arithmetic;
pub mod ball_matrix;
pub mod exact_field;
pub mod factoring;
pub mod higher;
pub mod integer;
pub mod lattice;
pub mod matrix;
pub mod memory;
pub mod modular_mpoly;
pub mod mpoly;
pub mod number_theory;
pub mod sequences;
pub mod series;
pub mod special;
