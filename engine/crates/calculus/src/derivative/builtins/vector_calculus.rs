//! `Grad`, `Div`, `Curl` and `Laplacian`, in Cartesian and other orthogonal coordinates.

use ferberite_core::eval::{Builtin, Outcome, Session};
use ferberite_core::expr::Expr;
use ferberite_core::formula::formula;

use crate::sym;

const MESSAGES: &[(&str, &str)] = &[
    ("ndimv", "The field `1` does not fit the coordinates `2`."),
    ("chart", "`1` is not a known coordinate chart for `2`."),
];

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Grad")
        .function(2, 3, |session, call| {
            operate(session, call, Chart::gradient)
        })
        .messages(MESSAGES),
    Builtin::new("Div")
        .function(2, 3, |session, call| {
            operate(session, call, Chart::divergence)
        })
        .messages(MESSAGES),
    Builtin::new("Curl")
        .function(2, 3, |session, call| operate(session, call, Chart::curl))
        .messages(MESSAGES),
    Builtin::new("Laplacian")
        .function(2, 3, |session, call| {
            operate(session, call, Chart::laplacian)
        })
        .messages(MESSAGES),
];

fn operate(
    session: &mut Session,
    call: &Expr,
    operator: fn(&Chart, &Expr) -> Option<Expr>,
) -> Outcome {
    let [field, coordinates, name @ ..] = call.args() else {
        return Ok(None);
    };
    let Some(variables) = coordinates.as_list() else {
        return Ok(None);
    };
    let Some(chart) = Chart::new(variables, name.first()) else {
        return session.reject(
            call,
            "chart",
            &[name, std::slice::from_ref(coordinates)].concat(),
        );
    };
    match operator(&chart, field) {
        None if field.has_head(sym::List) => {
            session.reject(call, "ndimv", &[field.clone(), coordinates.clone()])
        }
        result => Ok(result),
    }
}

/// Orthogonal coordinates, each with the length of a unit step in it. Results are unevaluated.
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
                vec![Expr::ONE, r.clone(), formula!("r Sin[theta]", r, theta)]
            }
            _ => return None,
        };
        Some(Chart {
            axes: variables.iter().cloned().zip(scales).collect(),
        })
    }

    /// Applies an operator to each entry of an array, which is right only where the basis does not turn.
    fn entrywise(&self, array: &Expr, operator: fn(&Chart, &Expr) -> Option<Expr>) -> Option<Expr> {
        let is_cartesian = self.axes.iter().all(|(_, scale)| scale.is_one());
        array
            .try_map_args(|entry| operator(self, entry).filter(|_| is_cartesian).ok_or(()))
            .ok()
    }

    fn gradient(&self, f: &Expr) -> Option<Expr> {
        if f.has_head(sym::List) {
            return self.entrywise(f, Chart::gradient);
        }
        Some(Expr::list(
            self.axes
                .iter()
                .map(|(x, scale)| formula!("D[f, x]/scale", f, x, scale)),
        ))
    }

    fn divergence(&self, field: &Expr) -> Option<Expr> {
        let components = field.as_list()?;
        if components
            .iter()
            .any(|component| component.has_head(sym::List))
        {
            return self.entrywise(field, Chart::divergence);
        }
        let volume = Expr::call(sym::Times, self.axes.iter().map(|(_, scale)| scale.clone()));
        let term = |(f, (x, scale)): (&Expr, &(Expr, Expr))| {
            formula!(
                "D[f, x]/scale + f D[volume/scale, x]/volume",
                f,
                x,
                scale,
                volume
            )
        };
        (components.len() == self.axes.len())
            .then(|| Expr::call(sym::Plus, components.iter().zip(&self.axes).map(term)))
    }

    fn laplacian(&self, f: &Expr) -> Option<Expr> {
        if f.has_head(sym::List) {
            return self.entrywise(f, Chart::laplacian);
        }
        self.divergence(&self.gradient(f)?)
    }

    fn curl(&self, field: &Expr) -> Option<Expr> {
        let circulation = |i: usize, j: usize| {
            let ((x, a), (y, b), f, g) = (
                &self.axes[i],
                &self.axes[j],
                &field.args()[i],
                &field.args()[j],
            );
            formula!("(D[b g, x] - D[a f, y])/(a b)", x, y, a, b, f, g)
        };
        match (field.as_list(), self.axes.len()) {
            (None, 2) => self
                .gradient(field)
                .map(|gradient| formula!("{-1, 1} Reverse[gradient]", gradient)),
            (Some([_, _]), 2) => Some(circulation(0, 1)),
            (Some([_, _, _]), 3) => Some(Expr::list([
                circulation(1, 2),
                circulation(2, 0),
                circulation(0, 1),
            ])),
            _ => None,
        }
    }
}
