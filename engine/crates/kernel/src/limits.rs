//! The adjustable limits of a session.

/// How much work and space an evaluation may take. Past a limit the answer is a message, and the session goes on.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Limits {
    /// The deepest nesting of an expression.
    pub max_depth: u64,
    /// The size of an exact number in bits. A larger result is `Overflow[]`.
    pub max_integer_bits: u64,
    /// The number of elements in one list.
    pub max_list_length: u64,
    /// The number of terms in a series.
    pub max_series_order: u64,
    /// The exponent of a power that `Expand` multiplies out.
    pub max_exp: u64,
    /// The number of terms in the base of a power that `Expand` multiplies out.
    pub max_base_terms: u64,
    /// The number of distinct generators in an expansion.
    pub max_vars: u64,
    /// The estimated number of terms of an expansion.
    pub max_output_terms: u64,
    /// The estimated size of an expansion in bytes.
    pub max_output_bytes: u64,
    /// The resident memory of the process in bytes.
    pub max_memory: u64,
    /// The wall-clock time of one evaluation in seconds.
    pub max_seconds: Option<f64>,
}

const GIB: u64 = 1 << 30;

impl Default for Limits {
    fn default() -> Self {
        Self {
            max_depth: 1_000_000,
            max_integer_bits: 1 << 30,
            max_list_length: 200_000_000,
            max_series_order: 100_000,
            max_exp: u64::MAX,
            max_base_terms: u64::MAX,
            max_vars: u64::MAX,
            max_output_terms: 200_000_000,
            max_output_bytes: 8 * GIB,
            // A failed allocation aborts, so stay well inside any cap on the address space.
            max_memory: (8 * GIB).min(address_space_cap() / 3),
            max_seconds: None,
        }
    }
}

#[cfg(unix)]
fn address_space_cap() -> u64 {
    rlimit::Resource::AS.get_soft().unwrap_or(u64::MAX)
}

#[cfg(not(unix))]
fn address_space_cap() -> u64 {
    u64::MAX
}
