//! The places in an expression that parts and positions name.

pub mod part;
pub mod position;
