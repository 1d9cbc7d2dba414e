//! What an expression must have if a pattern is to match it. An index of rules is built from this.

use smallvec::SmallVec;

use super::{Kind, Pattern};
use crate::expr::{Expr, Symbol, deep, sym};

/// The steps from an expression to one of its parts: 0 for the head, and n for the nth argument.
pub type Path = SmallVec<[u8; 4]>;

const DEEPEST_KEY: usize = 4;
const WIDEST_KEY: usize = 8;

/// What stands at the end of a path.
pub enum Found<'a> {
    Is(&'a Expr),
    Absent,
    Unsure,
}

impl<'a> Found<'a> {
    /// `rearranges` tells the calls whose arguments may match in other places than their own.
    pub fn at(mut expr: &'a Expr, path: &[u8], rearranges: impl Fn(&Expr) -> bool) -> Self {
        for &step in path {
            expr = match usize::from(step).checked_sub(1) {
                None => expr.head(),
                Some(_) if expr.is_atom() => return Self::Absent,
                Some(_) if expr.packed_data().is_some() || rearranges(expr) => return Self::Unsure,
                Some(index) if let Some(arg) = expr.args().get(index) => arg,
                Some(_) => return Self::Absent,
            };
        }
        Self::Is(expr)
    }
}

fn feature(symbol: Symbol) -> u128 {
    1 << ((symbol.id() as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 57)
}

/// A summary of the symbols and heads in an expression. That of a large one has everything.
pub fn features(expr: &Expr) -> u128 {
    let (mut found, mut budget) = (0, 512);
    let gave_up = expr.any(&mut |part| {
        found |= part.as_symbol().map_or(0, feature) | part.head().as_symbol().map_or(0, feature);
        budget -= 1;
        budget == 0 || part.packed_data().is_some()
    });
    if gave_up { u128::MAX } else { found }
}

/// Whether, by OneIdentity, a call with these arguments may match what has another head.
fn may_collapse(args: &[Pattern]) -> bool {
    let is_required = |arg: &&Pattern| !matches!(arg.core().kind, Kind::Optional(..));
    let required = args.iter().filter(is_required).count();
    required < args.len() && required <= 1
}

impl Pattern {
    /// The [`features`] of every expression that matches.
    pub fn needed_features(&self) -> u128 {
        let all = |items: &[Pattern]| {
            items
                .iter()
                .fold(0, |all, item| all | item.needed_features())
        };
        deep(|| match &self.core().kind {
            _ if self.least == 0 => 0,
            Kind::Literal(part) | Kind::Blank(Some(part)) => part.as_symbol().map_or(0, feature),
            Kind::Call { head, args } if may_collapse(args) => all(args) & !head.needed_features(),
            Kind::Call { head, args } => all(args) | head.needed_features(),
            Kind::Alternatives(choices, _) => choices.iter().fold(u128::MAX, |common, choice| {
                common & choice.needed_features()
            }),
            _ => 0,
        })
    }

    /// Places at which every match has a known part, unless a head on the way is Flat or Orderless.
    pub fn keys(&self) -> Vec<(Path, Expr)> {
        let mut keys = Vec::new();
        self.add_keys(Path::new(), &mut keys);
        keys
    }

    fn add_keys(&self, path: Path, keys: &mut Vec<(Path, Expr)>) {
        let then = |step: usize| path.iter().copied().chain([step as u8]).collect();
        match &self.core().kind {
            _ if !self.is_single() || path.len() > DEEPEST_KEY => {}
            Kind::Literal(literal) => keys.push((path, literal.clone())),
            Kind::Blank(Some(head)) => keys.push((then(0), head.clone())),
            Kind::Call { head, args } if !may_collapse(args) => {
                head.add_keys(then(0), keys);
                if !matches!(
                    self.head_symbol(),
                    Some(sym::Plus | sym::Times | sym::Rational | sym::Complex)
                ) {
                    let fixed = args.iter().take_while(|arg| arg.is_single());
                    for (index, arg) in fixed.take(WIDEST_KEY).enumerate() {
                        arg.add_keys(then(index + 1), keys);
                    }
                }
            }
            _ => {}
        }
    }

    /// What the pattern itself has at a place, to find the patterns that cover it.
    pub fn at(&self, path: &[u8]) -> Found<'_> {
        match (&self.core().kind, path) {
            (Kind::Literal(literal), _) => Found::at(literal, path, |_| false),
            (Kind::Blank(Some(head)), [0]) => Found::Is(head),
            (Kind::Blank(_), _) | (Kind::Call { .. }, []) => Found::Absent,
            (Kind::Call { head, .. }, [0, rest @ ..]) => head.at(rest),
            (Kind::Call { args, .. }, [step, rest @ ..]) => match args.get(..usize::from(*step)) {
                Some([before @ .., arg]) if before.iter().all(Pattern::is_single) => arg.at(rest),
                _ => Found::Absent,
            },
            _ => Found::Unsure,
        }
    }

    /// Whether a condition stands around the whole pattern, so that it covers no other.
    pub fn is_conditional(&self) -> bool {
        matches!(self.kind, Kind::Condition(..))
    }
}
