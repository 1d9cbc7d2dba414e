//! Derivatives, series and limits, integrals and sums.

#![forbid(unsafe_code)]

mod derivative;
mod integrate;
mod recurrence_table;
mod series;
mod summation;
mod sym;

use ferberite_core::eval::{Registry, SeriesHooks};

pub static BUILTINS: Registry = &[
    derivative::builtins::BUILTINS,
    integrate::BUILTINS,
    recurrence_table::BUILTINS,
    series::builtins::BUILTINS,
    summation::BUILTINS,
];

pub const SERIES_HOOKS: SeriesHooks = SeriesHooks {
    add: series::add,
    multiply: series::multiply,
    power: series::power,
    apply_function: series::apply_function,
    differentiate: series::differentiate,
    one_sided_limit: series::limit::one_sided_limit,
    normal: series::normal,
};
