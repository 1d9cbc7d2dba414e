//! Groups of permutations, named or given by generators.

use ferberite_core::eval::{Argument, Attempt, Builtin, Call, Failure};
use ferberite_core::expr::Expr;
use ferberite_core::symbols;
use ferberite_kernel::flint::sequences::factorial;
use ferberite_kernel::guard::{self, Halt};
use rug::Integer;

use super::chain::Chain;
use super::permutation::{NOT_A_PERMUTATION, Permutation};

symbols! { AlternatingGroup, CyclicGroup, DihedralGroup, PermutationGroup, SymmetricGroup }

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("PermutationGroup"),
    Builtin::new("SymmetricGroup"),
    Builtin::new("AlternatingGroup"),
    Builtin::new("CyclicGroup"),
    Builtin::new("DihedralGroup"),
    Builtin::new("GroupOrder").typed(1, 1, |call| Ok(group(call)?.order()?.into())),
    Builtin::new("GroupGenerators").typed(1, 1, |call| {
        Ok(Expr::list(
            group(call)?
                .generators()?
                .iter()
                .map(Permutation::to_cycles),
        ))
    }),
    Builtin::new("GroupElementQ")
        .typed(2, 2, |call| {
            Ok(group(call)?.chain()?.contains(0, &call.get(1)?).into())
        })
        .messages(&[NOT_A_PERMUTATION]),
    Builtin::new("GroupElements")
        .typed(1, 2, elements)
        .messages(&[(
            "lowgr",
            "Argument `1` of `2` has a position beyond the group's order.",
        )]),
];

pub enum Group {
    Symmetric(usize),
    Alternating(usize),
    Cyclic(usize),
    Dihedral(usize),
    Generated(Vec<Permutation>),
}

fn group(call: &Call) -> Attempt<Group> {
    Group::read(&call.args[0]).ok_or(Failure::Unknown)
}

impl Group {
    pub fn read(expr: &Expr) -> Option<Self> {
        let [parameter] = expr.args() else {
            return None;
        };
        Some(match expr.head_symbol()? {
            PermutationGroup => Self::Generated(Argument::read(parameter)?),
            SymmetricGroup => Self::Symmetric(parameter.as_usize()?),
            AlternatingGroup => Self::Alternating(parameter.as_usize()?),
            CyclicGroup => Self::Cyclic(parameter.as_usize()?),
            DihedralGroup => Self::Dihedral(parameter.as_usize().filter(|&sides| sides > 0)?),
            _ => return None,
        })
    }

    fn order(&self) -> Result<Integer, Halt> {
        Ok(match *self {
            Self::Symmetric(n) => factorial(n as u64)?,
            Self::Alternating(n) => factorial(n.max(2) as u64)? / 2,
            Self::Cyclic(n) => n.max(1).into(),
            Self::Dihedral(n) => Integer::from(n) * 2,
            Self::Generated(_) => self.chain()?.order(),
        })
    }

    fn generators(&self) -> Result<Vec<Permutation>, Halt> {
        if let Self::Symmetric(n) | Self::Alternating(n) | Self::Cyclic(n) | Self::Dihedral(n) =
            *self
        {
            guard::check_length(n as u64)?;
        }
        let cycle = |first: usize, end: usize| {
            Permutation((0..first).chain(first + 1..end).chain([first]).collect())
        };
        Ok(match *self {
            Self::Symmetric(0..2) | Self::Alternating(0..3) | Self::Cyclic(0..2) => Vec::new(),
            Self::Symmetric(2) | Self::Dihedral(1) => vec![cycle(0, 2)],
            Self::Alternating(3) => vec![cycle(0, 3)],
            Self::Dihedral(2) => vec![cycle(0, 2), cycle(2, 4)],
            Self::Symmetric(n) => vec![cycle(0, 2), cycle(0, n)],
            Self::Alternating(n) => vec![cycle(0, 3), cycle(1 - n % 2, n)],
            Self::Cyclic(n) => vec![cycle(0, n)],
            Self::Dihedral(n) => vec![Permutation((0..n).rev().collect()), cycle(0, n)],
            Self::Generated(ref generators) => generators.clone(),
        })
    }

    fn chain(&self) -> Result<Chain, Halt> {
        Chain::new(&self.generators()?)
    }

    pub fn elements(&self) -> Result<Vec<Permutation>, Halt> {
        let count = self.order()?.to_u64().unwrap_or(u64::MAX);
        guard::check_length(count)?;
        let chain = self.chain()?;
        (0..count)
            .map(|rank| guard::poll().map(|()| chain.element(rank.into())))
            .collect()
    }
}

fn elements(call: &mut Call) -> Attempt {
    let group = group(call)?;
    let Some(positions) = call.optional::<Vec<Integer>>(1)? else {
        return Ok(Expr::list(
            group.elements()?.iter().map(Permutation::to_cycles),
        ));
    };
    let (chain, order) = (group.chain()?, group.order()?);
    let element = |position: Integer| {
        let rank = if position < 0 {
            position + &order
        } else {
            position - 1
        };
        if rank >= 0 && rank < order {
            Ok(chain.element(rank).to_cycles())
        } else {
            Err(call.wrong(1, "lowgr"))
        }
    };
    Ok(Expr::list(
        positions
            .into_iter()
            .map(element)
            .collect::<Attempt<Vec<_>>>()?,
    ))
}
