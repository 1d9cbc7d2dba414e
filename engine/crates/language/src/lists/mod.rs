//! Lists, and the structure of expressions in general.

mod combinatorics;
mod construct;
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
mod rearrange;
mod replace_part;
pub mod select;
mod sets;
mod shape;
mod sort;
mod thread;
mod total;

use ferberite_core::eval::Builtin;

pub static BUILTINS: &[&[Builtin]] = &[
    combinatorics::BUILTINS,
    construct::BUILTINS,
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
    rearrange::BUILTINS,
    replace_part::BUILTINS,
    select::BUILTINS,
    sets::BUILTINS,
    shape::BUILTINS,
    sort::BUILTINS,
    thread::BUILTINS,
    total::BUILTINS,
];
