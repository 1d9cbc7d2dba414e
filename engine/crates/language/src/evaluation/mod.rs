//! Definitions, scoping, control flow and messages.

pub mod assign;
mod attributes;
mod conditionals;
pub mod contexts;
mod functions;
mod holding;
mod logic;
mod loops;
mod messages;
mod nonlocal;
mod options;
mod resources;
mod scoping;
mod set;
mod system;
mod update;
mod values;

use ferberite_core::eval::Builtin;

pub static BUILTINS: &[&[Builtin]] = &[
    attributes::BUILTINS,
    conditionals::BUILTINS,
    contexts::BUILTINS,
    functions::BUILTINS,
    holding::BUILTINS,
    logic::BUILTINS,
    loops::BUILTINS,
    messages::BUILTINS,
    nonlocal::BUILTINS,
    options::BUILTINS,
    resources::BUILTINS,
    scoping::BUILTINS,
    set::BUILTINS,
    system::BUILTINS,
    update::BUILTINS,
    values::BUILTINS,
];
