//! Lists, and the structure of expressions in general.

mod allowed_heads;
mod automata;
mod combinatorics;
mod construct;
mod containment;
mod edit;
pub mod group;
mod join;
mod map;
mod mutate;
mod nest;
mod normal;
mod outer;
mod packed;
mod pad;
mod partition;
mod parts;
mod ranking;
mod rearrange;
mod recurrence;
mod replace_part;
mod runs;
pub mod select;
mod sets;
mod shape;
mod sort;
mod thread;
mod total;
mod windows;

use ferberite_core::eval::Builtin;

pub static BUILTINS: &[&[Builtin]] = &[
    automata::BUILTINS,
    allowed_heads::BUILTINS,
    combinatorics::BUILTINS,
    construct::BUILTINS,
    containment::BUILTINS,
    edit::BUILTINS,
    group::BUILTINS,
    join::BUILTINS,
    map::BUILTINS,
    mutate::BUILTINS,
    nest::BUILTINS,
    normal::BUILTINS,
    outer::BUILTINS,
    pad::BUILTINS,
    partition::BUILTINS,
    parts::BUILTINS,
    ranking::BUILTINS,
    rearrange::BUILTINS,
    recurrence::BUILTINS,
    replace_part::BUILTINS,
    runs::BUILTINS,
    select::BUILTINS,
    sets::BUILTINS,
    shape::BUILTINS,
    sort::BUILTINS,
    thread::BUILTINS,
    total::BUILTINS,
    windows::BUILTINS,
];
