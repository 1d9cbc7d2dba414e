//! `Grad`, `Div`, `Curl` and `Laplacian`, in Cartesian and other orthogonal coordinates.

use ferberite_core::eval::{Attempt, Builtin, Call, Failure, Session};
use ferberite_core::expr::Expr;
use ferberite_core::problem::variable;

use crate::derivative::differentiate;
use crate::sym;

const MESSAGES: &[(&str, &str)] = &[
    ("ndimv", "The field `1` does not fit the coordinates `2`."),
    ("chart", "`1` is not a known coordinate chart for `2`."),
];

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Grad")
        .typed(2, 3, |call| operate(call, Chart::gradient))
        .messages(MESSAGES),
    Builtin::new("Div")
        .typed(2, 3, |call| operate(call, Chart::divergence))
        .messages(MESSAGES),
    Builtin::new("Curl")
        .typed(2, 3, |call| operate(call, Chart::curl))
        .messages(MESSAGES),
    Builtin::new("Laplacian")
        .typed(2, 3, |call| operate(call, Chart::laplacian))
        .messages(MESSAGES),
];

type Operator = fn(&Chart, &mut Session, &Expr) -> Attempt;

fn operate(call: &mut Call, operator: Operator) -> Attempt {
    let (field, coordinates, name) = (&call.args[0], &call.args[1], call.args.get(2));
    let variables = coordinates.as_list().ok_or(Failure::Unknown)?;
    variables.iter().try_for_each(|it| variable(it).map(drop))?;
    let chart = Chart::new(variables, name)
        .ok_or_else(|| Failure::message("chart", name.into_iter().chain([coordinates]).cloned()))?;
    match operator(&chart, call.session, field) {
        Err(Failure::Unknown) if field.has_head(sym::List) => Err(Failure::message(
            "ndimv",
            [field.clone(), coordinates.clone()],
        )),
        outcome => outcome,
    }
}

/// Orthogonal coordinates, each with the length of a unit step in it.
struct Chart {
    axes: Vec<(Expr, Expr)>,
}

impl Chart {
    fn new(variables: &[Expr], name: Option<&Expr>) -> Option<Chart> {
        let scales = match (name.map_or(Some("Cartesian"), Expr::as_str)?, variables) {
            ("Cartesian", _) => vec![Expr::ONE; variables.len()],
            ("Polar", [r, _]) => vec![Expr::ONE, r.clone()],
            ("Cylindrical", [r, _, _]) => vec![Expr::ONE, r.clone(), Expr::ONE],
            ("Spherical", [r, theta, _]) => {
                vec![
                    Expr::ONE,
                    r.clone(),
                    r * Expr::call(sym::Sin, [theta.clone()]),
                ]
            }
            _ => return None,
        };
        Some(Chart {
            axes: variables.iter().cloned().zip(scales).collect(),
        })
    }

    /// Applies an operator to each entry of an array, which is right only where the basis does not turn.
    fn entrywise(&self, session: &mut Session, array: &Expr, operator: Operator) -> Attempt {
        if !self.axes.iter().all(|(_, scale)| scale.is_one()) {
            return Err(Failure::Unknown);
        }
        array.try_map_args(|entry| operator(self, session, entry))
    }

    fn gradient(&self, session: &mut Session, f: &Expr) -> Attempt {
        if f.has_head(sym::List) {
            return self.entrywise(session, f, Chart::gradient);
        }
        let component = |(x, scale): &(Expr, Expr)| Ok(differentiate(session, f, x)? / scale);
        self.axes
            .iter()
            .map(component)
            .collect::<Attempt<Vec<_>>>()
            .map(Expr::list)
    }

    fn divergence(&self, session: &mut Session, field: &Expr) -> Attempt {
        let components = field.as_list().ok_or(Failure::Unknown)?;
        if components.iter().any(|it| it.has_head(sym::List)) {
            return self.entrywise(session, field, Chart::divergence);
        }
        if components.len() != self.axes.len() {
            return Err(Failure::Unknown);
        }
        let volume: Expr = self.axes.iter().map(|(_, scale)| scale.clone()).product();
        let term = |(f, (x, scale)): (&Expr, &(Expr, Expr))| {
            let widening = differentiate(session, &(&volume / scale), x)? / &volume;
            Ok(differentiate(session, f, x)? / scale + f * widening)
        };
        components.iter().zip(&self.axes).map(term).sum()
    }

    fn laplacian(&self, session: &mut Session, f: &Expr) -> Attempt {
        if f.has_head(sym::List) {
            return self.entrywise(session, f, Chart::laplacian);
        }
        let gradient = self.gradient(session, f)?;
        self.divergence(session, &gradient)
    }

    fn curl(&self, session: &mut Session, field: &Expr) -> Attempt {
        let mut circulation = |i: usize, j: usize| -> Attempt {
            let ((x, a), (y, b)) = (&self.axes[i], &self.axes[j]);
            let ahead = differentiate(session, &(b * &field.args()[j]), x)?;
            Ok((ahead - differentiate(session, &(a * &field.args()[i]), y)?) / (a * b))
        };
        match (field.as_list(), self.axes.len()) {
            (Some([_, _]), 2) => circulation(0, 1),
            (Some([_, _, _]), 3) => Ok(Expr::list([
                circulation(1, 2)?,
                circulation(2, 0)?,
                circulation(0, 1)?,
            ])),
            (None, 2) => {
                let gradient = self.gradient(session, field)?;
                Ok(Expr::list([
                    -&gradient.args()[1],
                    gradient.args()[0].clone(),
                ]))
            }
            _ => Err(Failure::Unknown),
        }
    }
}
