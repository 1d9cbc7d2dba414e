//! Definitions, scoping, control flow and messages.

pub mod assign;
mod attributes;
mod clock;
mod conditionals;
pub mod contexts;
pub mod definition;
mod failures;
mod functions;
mod holding;
mod inactive;
mod logic;
mod loops;
mod messages;
mod nonlocal;
mod options;
mod parallel;
mod platform;
mod resources;
mod scoping;
mod set;
mod system;
mod update;
mod values;
mod watching;

use ferberite_core::eval::Builtin;

pub static BUILTINS: &[&[Builtin]] = &[
    attributes::BUILTINS,
    clock::BUILTINS,
    conditionals::BUILTINS,
    contexts::BUILTINS,
    definition::BUILTINS,
    failures::BUILTINS,
    functions::BUILTINS,
    holding::BUILTINS,
    inactive::BUILTINS,
    logic::BUILTINS,
    loops::BUILTINS,
    messages::BUILTINS,
    nonlocal::BUILTINS,
    options::BUILTINS,
    parallel::BUILTINS,
    platform::BUILTINS,
    resources::BUILTINS,
    scoping::BUILTINS,
    set::BUILTINS,
    system::BUILTINS,
    update::BUILTINS,
    values::BUILTINS,
    watching::BUILTINS,
];
