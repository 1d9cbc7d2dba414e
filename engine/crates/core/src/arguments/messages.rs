//! Messages that several builtins on lists and associations give.

/// A tag and its text.
pub type Template = (&'static str, &'static str);

pub const HEADS: Template = (
    "heads",
    "Arguments `3` and `4` have different heads, `1` and `2`.",
);
pub const LENGTHS: Template = (
    "ilsmn",
    "Argument `1` of `2` must be a natural number or a list of them.",
);
pub const POSITIVE_LENGTHS: Template = (
    "ilsmp",
    "Argument `1` of `2` must be a positive integer or a list of them.",
);
pub const INTEGERS: Template = ("ilsm", "Argument `1` of `2` must be a list of integers.");
pub const SEQUENCE: Template = (
    "seqs",
    "Argument `1` of `2` must be n, -n, {n}, {m, n} or {m, n, step}.",
);
pub const NOT_RULES: Template = (
    "invdt",
    "The argument `1` is not a rule or a list of rules.",
);
pub const NOT_ASSOCIATION: Template = (
    "invrl",
    "`1` is neither an association nor a list of rules.",
);
pub const NOT_COLLECTION: Template = ("invrp", "`1` is neither an association nor a list.");
