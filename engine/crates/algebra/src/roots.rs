//! The roots of a polynomial as a plain list, for algorithms that need them on the way.

use ferberite_core::eval::{Eval, Session, optional};
use ferberite_core::expr::{Expr, Symbol};

use crate::solve::{Settings, Solution, Solver, clauses};
use crate::sym;

/// A symbol that occurs nowhere else.
pub fn fresh_variable(session: &mut Session) -> Expr {
    Symbol::intern("x")
        .with_serial(session.next_serial())
        .into()
}

/// Whether irreducible cubics and quartics are solved in radicals, and not as `Root` objects.
#[derive(Clone, Copy, Default)]
pub struct Formulas {
    pub cubics: bool,
    pub quartics: bool,
}

/// Each root as often as its multiplicity, equal ones side by side. `None` if no method finds them.
pub fn roots(
    session: &mut Session,
    polynomial: &Expr,
    variable: &Expr,
    formulas: Formulas,
) -> Eval<Option<Vec<Expr>>> {
    if !polynomial.contains(variable) {
        return Ok(Some(Vec::new()));
    }
    let settings = Settings {
        cubics: Some(formulas.cubics),
        quartics: Some(formulas.quartics),
        ..Settings::default()
    };
    let equation = Expr::call(sym::Equal, [polynomial.clone(), Expr::ZERO]);
    let solutions = clauses(session, &equation).and_then(|clauses| {
        Solver::new(session, settings).solve(&clauses, std::slice::from_ref(variable))
    });
    let root = |solution: &Solution| Some(with_square_roots(&solution.first()?.1));
    let roots: Option<Vec<Expr>> =
        optional(solutions)?.and_then(|solutions| solutions.iter().map(root).collect());
    roots
        .map(|roots| roots.iter().map(|root| session.evaluate(root)).collect())
        .transpose()
}

/// Writes the sixth roots of unity with `Sqrt[3]`, which shows their real and imaginary parts.
fn with_square_roots(root: &Expr) -> Expr {
    root.replace(&mut |part| {
        let (_, exponent) = part
            .as_power()
            .filter(|&(base, _)| *base == Expr::MINUS_ONE)?;
        let (real, _) = [(1, 1), (-1, 2)]
            .into_iter()
            .find(|&(_, thirds)| *exponent == Expr::ratio(thirds, 3))?;
        Some(Expr::ratio(1, 2) * (Expr::int(real) + Expr::imaginary_unit() * Expr::int(3).sqrt()))
    })
}
