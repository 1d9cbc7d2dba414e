//! The record that defines a function, and the table of all records.

use std::cmp::Ordering;
use std::sync::OnceLock;

use ferberite_kernel::flint::ball::Ball;
use rustc_hash::FxHashMap;

use crate::eval::{Session, Unwind};
use crate::expr::{Expr, Symbol, sym};
use crate::formula::Bindings;

/// Pairs of formulas, tried in order.
pub type Rules = &'static [(&'static str, &'static str)];

/// Rewrites a call where a formula will not do. The evaluator evaluates the result.
pub type Rewrite = fn(&mut Session, &Expr) -> Result<Option<Expr>, Unwind>;

/// One function with one number of arguments. Its main argument is the parameter named `z`.
pub struct MathFunction {
    pub name: Symbol,
    pub parameters: &'static [&'static str],
    /// Exact values: a call, perhaps with `/; condition`, and what it equals.
    pub values: Rules,
    /// Tried before `values`.
    pub rewrite: Option<Rewrite>,
    /// The symmetry in `z`.
    pub parity: Option<Parity>,
    /// The value with `I z` in place of `z`.
    pub rotated: Option<&'static str>,
    /// A parameter and the partial derivative in it, for those that have a closed form.
    pub partials: Rules,
    /// The value at a machine real, where the processor has a routine. NaN leaves it to `ball`.
    pub machine: Option<fn(f64) -> f64>,
    /// An enclosure of the value, given one ball for each parameter.
    pub ball: Option<fn(&[Ball]) -> Ball>,
    /// An equal expression in other functions, which serves every expansion, and stands in for a missing `ball`.
    pub equivalent: Option<&'static str>,
    /// `parameter -> point`, perhaps with `/; condition`, and an identity that holds near the point.
    /// The rules for series say how. Elsewhere, and off the cut, the function is analytic.
    pub expansions: Rules,
    pub cut: Option<Cut>,
}

#[derive(Clone, Copy)]
pub enum Parity {
    Even,
    Odd,
}

/// A branch cut along the real axis.
pub struct Cut {
    /// Holds where `z` is on the cut.
    pub condition: &'static str,
    /// The sign of the imaginary part on the side that the values on the cut belong to.
    pub continuous_side: Ordering,
}

impl Cut {
    pub const NEGATIVE_AXIS: Option<Cut> = Some(Cut {
        condition: "Negative[z]",
        continuous_side: Ordering::Greater,
    });
    pub const BEYOND_ONE: Option<Cut> = Some(Cut {
        condition: "Positive[z - 1]",
        continuous_side: Ordering::Less,
    });
}

impl MathFunction {
    /// A function of `z` of which nothing is known: the base of every record.
    pub const BLANK: MathFunction = MathFunction {
        name: sym::Null,
        parameters: &["z"],
        values: &[],
        rewrite: None,
        parity: None,
        rotated: None,
        partials: &[],
        machine: None,
        ball: None,
        equivalent: None,
        expansions: &[],
        cut: None,
    };

    /// The record for the head and number of arguments of `call`.
    pub fn of(call: &Expr) -> Option<&'static MathFunction> {
        lookup(call.head_symbol()?, call.length())
    }

    pub fn bind(&self, arguments: &[Expr]) -> Bindings {
        let pairs = self.parameters.iter().zip(arguments);
        pairs.fold(Bindings::default(), |bindings, (name, argument)| {
            bindings.with(name, argument)
        })
    }

    pub fn main_position(&self) -> Option<usize> {
        self.parameters.iter().position(|name| *name == "z")
    }

    fn partial_formula(&self, position: usize) -> Option<&'static str> {
        let parameter = self.parameters.get(position)?;
        self.partials
            .iter()
            .find(|(name, _)| name == parameter)
            .map(|(_, formula)| *formula)
    }

    /// The unevaluated equal expression in other functions.
    pub fn equivalent_of(&self, arguments: &[Expr]) -> Option<Expr> {
        Some(self.bind(arguments).instantiate(self.equivalent?))
    }

    pub fn has_partial(&self, position: usize) -> bool {
        self.partial_formula(position).is_some()
    }

    /// The unevaluated derivative in the argument at `position`.
    pub fn partial(&self, position: usize, arguments: &[Expr]) -> Option<Expr> {
        Some(
            self.bind(arguments)
                .instantiate(self.partial_formula(position)?),
        )
    }
}

static TABLE: OnceLock<FxHashMap<(Symbol, usize), &MathFunction>> = OnceLock::new();

/// Makes the records known to the whole process, because numerics has no session. Only the first call counts.
pub fn install(records: impl IntoIterator<Item = &'static MathFunction>) {
    let keyed = |record: &'static MathFunction| ((record.name, record.parameters.len()), record);
    TABLE.get_or_init(|| records.into_iter().map(keyed).collect());
}

pub fn is_function(name: Symbol) -> bool {
    const MAX_ARGUMENTS: usize = 6;
    name.is_system() && (1..=MAX_ARGUMENTS).any(|count| lookup(name, count).is_some())
}

pub fn lookup(name: Symbol, argument_count: usize) -> Option<&'static MathFunction> {
    TABLE.get()?.get(&(name, argument_count)).copied()
}
