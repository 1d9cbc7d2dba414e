//! A computer algebra engine for the Wolfram Language.
//!
//! A [`Session`] holds definitions and evaluates [`Expr`] values or text:
//!
//! ```
//! let mut session = ferberite::Session::new();
//! let cube = session.evaluate("Expand[(x + 1)^3]")?;
//! assert_eq!(cube.to_string(), "1 + 3 x + 3 x^2 + x^3");
//! # Ok::<(), ferberite::Error>(())
//! ```
//!
//! The engine writes nothing and never ends the process. Printed lines and [`Message`]s go to the
//! session's [`Output`]. Work stays within its [`Limits`] and its [`Sandbox`], and an [`Interrupt`]
//! stops it from another thread.

#![warn(missing_docs)]

mod api;
#[cfg(test)]
mod packed_tests;
mod registry;

pub use api::*;
