//! The public interface. Everything that the command line does, it does through this.

mod catalog;
mod error;
mod expr;
mod output;
mod reader;
mod session;

pub use catalog::Builtin;
pub use error::Error;
pub use expr::Expr;
pub use output::Transcript;
pub use reader::Reader;
pub use session::{Interrupt, Session};

pub use ferberite_core::eval::{Message, Output, Sandbox};
pub use ferberite_core::syntax::{
    Boundary, DecodeError, Dialect, Form, SyntaxError, TokenKind, decode, tokens,
};
pub use ferberite_kernel::limits::Limits;

/// Sets how many threads the parallel kernels of all sessions use. The default is one for each core,
/// and results never depend on it.
///
/// Tells whether the number was set, which is possible only before the first parallel work.
pub fn set_threads(count: std::num::NonZeroUsize) -> bool {
    rayon::ThreadPoolBuilder::new()
        .num_threads(count.get())
        .build_global()
        .is_ok()
}

/// Runs the examples of the library's manual page.
#[cfg(doctest)]
#[doc = include_str!("../../../docs/library.md")]
struct ManualPage;
