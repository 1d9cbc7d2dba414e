//! The ways between expressions and text.

mod boxes;
mod code;
mod digits;
mod forms;
mod information;
mod planar;
mod tables;
mod templates;
mod wrappers;

use ferberite_core::eval::Builtin;

pub static BUILTINS: &[&[Builtin]] = &[
    boxes::BUILTINS,
    code::BUILTINS,
    digits::BUILTINS,
    forms::BUILTINS,
    information::BUILTINS,
    planar::BUILTINS,
    tables::BUILTINS,
    templates::BUILTINS,
    wrappers::BUILTINS,
];
