//! The one record that says all about a builtin.

use super::display::Layout;
use super::{Attempt, Attributes, Call, Outcome, Session};
use crate::expr::{Expr, Symbol};

/// Takes the whole call, with its arguments evaluated as its attributes say and their count checked.
pub type Function = fn(&mut Session, &Expr) -> Outcome;

/// Names that are never meant as data where an option could stand.
const COMMON_OPTIONS: [Symbol; 12] = [
    Symbol::named("Assumptions"),
    Symbol::named("Extension"),
    Symbol::named("GaussianIntegers"),
    Symbol::named("GenerateConditions"),
    Symbol::named("Method"),
    Symbol::named("Modulus"),
    Symbol::named("TargetFunctions"),
    Symbol::named("TimeConstraint"),
    Symbol::named("Tolerance"),
    Symbol::named("Trig"),
    Symbol::named("WorkingPrecision"),
    Symbol::named("ZeroTest"),
];

/// As [`Function`], but it reads the call through typed accessors and gives up with `?`.
pub type Typed = fn(&mut Call) -> Attempt;

#[derive(Clone, Copy)]
pub enum Body {
    Plain(Function),
    Typed(Typed),
}

impl Body {
    #[inline]
    pub(super) fn run(self, session: &mut Session, call: &Expr) -> Outcome {
        match self {
            Self::Plain(function) => function(session, call),
            Self::Typed(function) => {
                let attempt = function(&mut Call::new(session, call));
                session.conclude(call, attempt)
            }
        }
    }
}

/// Takes the evaluated arguments, and gives a final result or leaves the call to the function.
pub type Shortcut = fn(&[Expr]) -> Option<Expr>;

/// The subjects of a crate, each a list of files' records.
pub type Registry = &'static [&'static [&'static [Builtin]]];

/// No upper limit on the number of arguments.
pub const MANY: usize = usize::MAX;

pub struct Builtin {
    pub symbol: Symbol,
    pub attributes: Attributes,
    /// The least and the most arguments, not counting options.
    pub arity: (usize, usize),
    /// Each option with the source text of its default.
    pub options: &'static [(Symbol, &'static str)],
    /// Whether trailing rules are taken for options, so that one that it lacks gives a message.
    reads_options: bool,
    /// Each tag with its template, in which `` `1` `` stands for the first argument.
    pub messages: &'static [(&'static str, &'static str)],
    pub function: Option<Body>,
    pub sub_function: Option<Function>,
    /// Where `f[a][x]` puts `x` among the arguments of `f`.
    pub operator_position: Option<usize>,
    pub shortcut: Option<Shortcut>,
    pub vectorised: Option<Function>,
    pub value: Option<fn() -> Expr>,
    pub canonical: Option<Shortcut>,
    pub layout: Option<Layout>,
}

impl Builtin {
    /// A protected symbol that does nothing by itself.
    pub const fn new(name: &str) -> Self {
        Self::of(Symbol::named(name))
    }

    pub const fn of(symbol: Symbol) -> Self {
        Self {
            symbol,
            attributes: Attributes::PROTECTED,
            arity: (0, MANY),
            options: &[],
            reads_options: false,
            messages: &[],
            function: None,
            sub_function: None,
            operator_position: None,
            shortcut: None,
            vectorised: None,
            value: None,
            canonical: None,
            layout: None,
        }
    }

    /// A call with fewer than `least` or more than `most` arguments gives a message and stays as it is.
    pub const fn function(self, least: usize, most: usize, function: Function) -> Self {
        Self {
            arity: (least, most),
            function: Some(Body::Plain(function)),
            ..self
        }
    }

    /// As [`Builtin::function`], with typed arguments.
    pub const fn typed(self, least: usize, most: usize, function: Typed) -> Self {
        Self {
            arity: (least, most),
            function: Some(Body::Typed(function)),
            ..self
        }
    }

    /// A wrapper that stays as it is, and says how to show its arguments when it is displayed.
    pub const fn layout(self, least: usize, most: usize, layout: Layout) -> Self {
        Self {
            arity: (least, most),
            layout: Some(layout),
            ..self
        }
    }

    /// The rule for `f[…][…]`, at any depth of heads.
    pub const fn sub_function(self, function: Function) -> Self {
        Self {
            sub_function: Some(function),
            ..self
        }
    }

    /// Makes `f[a][x]` mean `f[x, a]` (position 0) or `f[a, x]` (position 1).
    /// A call that is one argument short then stays as it is, without a message.
    pub const fn operator_form(self, position: usize) -> Self {
        Self {
            operator_position: Some(position),
            ..self
        }
    }

    /// Tried first when all evaluated arguments are numbers, before the call is even built.
    /// Its result is final. For machine-sized cases of hot functions.
    pub const fn shortcut(self, shortcut: Shortcut) -> Self {
        Self {
            shortcut: Some(shortcut),
            ..self
        }
    }

    /// Tried first when an argument is a packed array. It gives what the array's tree would, or declines.
    /// For a listable numeric function, all lists are packed first, and brought to the same dimensions.
    pub const fn vectorised(self, function: Function) -> Self {
        Self {
            vectorised: Some(function),
            ..self
        }
    }

    /// The value that the symbol has in a new session.
    pub const fn value(self, value: fn() -> Expr) -> Self {
        Self {
            value: Some(value),
            ..self
        }
    }

    /// The function flattens and sorts its own arguments, and a sum, product or power that it gives is final.
    /// `plain` does the same, without the call being built, where no message, list or series is involved.
    pub const fn canonical(self, plain: Shortcut) -> Self {
        Self {
            canonical: Some(plain),
            ..self
        }
    }

    pub const fn attributes(self, attributes: Attributes) -> Self {
        Self {
            attributes: self.attributes.union(attributes),
            ..self
        }
    }

    pub const fn listable(self) -> Self {
        self.attributes(Attributes::LISTABLE)
    }

    /// Listable and NumericFunction.
    pub const fn numeric(self) -> Self {
        self.listable().attributes(Attributes::NUMERIC_FUNCTION)
    }

    pub const fn hold_first(self) -> Self {
        self.attributes(Attributes::HOLD_FIRST)
    }

    pub const fn hold_rest(self) -> Self {
        self.attributes(Attributes::HOLD_REST)
    }

    pub const fn hold_all(self) -> Self {
        self.attributes(Attributes::HOLD_ALL)
    }

    pub const fn unprotected(self) -> Self {
        Self {
            attributes: self.attributes.difference(Attributes::PROTECTED),
            ..self
        }
    }

    /// An empty list makes a builtin refuse an option that stands where an argument could.
    pub const fn options(self, options: &'static [(Symbol, &'static str)]) -> Self {
        Self {
            options,
            reads_options: true,
            ..self
        }
    }

    pub const fn messages(self, messages: &'static [(&'static str, &'static str)]) -> Self {
        Self { messages, ..self }
    }

    /// The arguments before the trailing options.
    pub fn positional<'a>(&self, args: &'a [Expr]) -> &'a [Expr] {
        let mut count = args.len();
        while self.reads_options && count > self.arity.0 && self.is_option(&args[count - 1], count)
        {
            count -= 1;
        }
        &args[..count]
    }

    /// Where an ordinary argument could stand, only a rule for one of the builtin's own options, or for a common one, is an option.
    fn is_option(&self, arg: &Expr, position: usize) -> bool {
        let rules = arg.operands(crate::expr::sym::List);
        let beyond = position > self.arity.1;
        let names_option = |name: &Expr| {
            let own = self.options.iter().map(|&(option, _)| option);
            own.chain(COMMON_OPTIONS).any(|option| name.is(option))
        };
        (beyond || !rules.is_empty() || position > 3 && self.has_levels())
            && rules.iter().all(|rule| {
                rule.as_rule()
                    .is_some_and(|(name, _)| beyond || names_option(name))
            })
    }

    /// In a function with levels, no argument after the third can be an empty list.
    fn has_levels(&self) -> bool {
        self.options
            .iter()
            .any(|&(option, _)| option == crate::expr::sym::Heads)
    }

    /// Whether the number of arguments is right. Gives the message if it is not.
    pub(super) fn accepts(&self, session: &mut Session, args: &[Expr]) -> bool {
        let (least, most) = self.arity;
        let count = self.positional(args).len();
        if (least..=most).contains(&count) {
            return count == args.len() || session.knows_options(self, args);
        }
        if self.operator_position.is_none() || count + 1 != least {
            let tag = match (least, most) {
                (1, 1) => "argx",
                _ if least == most && count == 1 => "argr",
                _ if least == most => "argrx",
                (_, MANY) => "argm",
                _ if least + 1 == most => "argt",
                _ => "argb",
            };
            session.message(
                self.symbol,
                tag,
                &[self.symbol.into(), count.into(), least.into(), most.into()],
            );
        }
        false
    }
}
