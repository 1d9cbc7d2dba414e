//! The evaluator: sessions, definitions, rules and scoping.

mod apply;
mod arguments;
mod attributes;
mod builtin;
mod call;
mod compiled;
mod context;
mod definitions;
mod evaluate;
mod failure;
mod function;
mod hooks;
pub mod iterate;
mod messages;
mod newer_names;
pub mod options;
pub mod pattern;
mod rule;
mod rule_list;
mod rule_set;
mod scope;
mod session;
mod stamp;
pub mod substitute;
mod unwind;

pub use attributes::Attributes;
pub use builtin::{Builtin, MANY, Registry};
pub use call::{Argument, Call};
pub use definitions::RuleKind;
pub use failure::{Attempt, Failure, optional};
pub use hooks::{Hooks, SeriesHooks};
pub use messages::{Message, Silence};
pub use rule::Rule;
pub use rule_list::Rules;
pub use session::{Output, Sandbox, Session};
pub use unwind::{Eval, Outcome, Unwind};
