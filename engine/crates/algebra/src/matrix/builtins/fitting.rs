//! The matrices of fitting problems: basis functions at given points.

use ferberite_core::eval::{Attempt, Builtin, Call, Failure};
use ferberite_core::expr::Expr;
use ferberite_core::problem::variable;
use ferberite_core::structure::array::{build, tabulate};

use super::arguments::{NOT_VECTOR, as_vector, vector};
use crate::{matrix, sym};

ferberite_core::symbols! { IncludeConstantBasis }

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("VandermondeMatrix").typed(1, 2, vandermonde).messages(&[NOT_VECTOR]),
    Builtin::new("DesignMatrix")
        .typed(3, 3, design_matrix)
        .options(&[(IncludeConstantBasis, "True")])
        .messages(&[("fitc", "Data with a coordinate for each variable, and a value, are expected at position `1` in `2`.")]),
];

fn vandermonde(call: &mut Call) -> Attempt {
    let nodes = vector(call, 0)?;
    let width = call
        .optional::<std::num::NonZeroUsize>(1)?
        .map_or(nodes.len(), usize::from);
    Ok(tabulate(&[nodes.len(), width], |index| match index[1] {
        0 => Expr::ONE,
        degree => Expr::call(sym::Power, [nodes[index[0]].clone(), degree.into()]),
    })?)
}

fn design_matrix(call: &mut Call) -> Attempt {
    let variables = call.args[2]
        .operands(sym::List)
        .iter()
        .map(variable)
        .collect::<Attempt<Vec<_>>>()?;
    let numbered = |values: &[Expr]| {
        let pair = |(index, value): (usize, &Expr)| Expr::list([(index + 1).into(), value.clone()]);
        Expr::list(values.iter().enumerate().map(pair))
    };
    let data = call.read(0, "fitc", |data| {
        matrix::read(&as_vector(data).map_or_else(|| data.clone(), numbered))
            .filter(|data| data.columns() == variables.len() + 1)
    })?;
    let mut basis = call.args[1].operands(sym::List).to_vec();
    if call.option(IncludeConstantBasis)?
        && basis
            .iter()
            .all(|function| variables.iter().any(|x| function.contains(x)))
    {
        basis.insert(0, Expr::ONE);
    }
    build(&sym::List.into(), &[data.rows(), basis.len()], |index| {
        let coordinate = |part: &Expr| {
            Some(data[(index[0], variables.iter().position(|&x| x == part)?)].clone())
        };
        Ok::<_, Failure>(basis[index[1]].replace(&mut { coordinate }))
    })
}
