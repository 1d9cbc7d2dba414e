//! `Solve`, `SolveAlways` and `Eliminate`.

use ferberite_core::assumptions::Assumptions;
use ferberite_core::eval::{Attempt, Builtin, Failure, Outcome, Session};
use ferberite_core::expr::{Expr, Symbol};
use ferberite_core::membership::DOMAINS;
use ferberite_core::problem::ASSUMPTIONS;

use crate::expansion::{BAD_MODULUS, BAD_VARIABLE, variables, with_modulus};
use crate::simplify::refine;
use crate::solve::{self, Clause, Settings, Solution, Solver, clauses};
use crate::sym;

const NOT_A_SYSTEM: (&str, &str) = (
    "naqs",
    "`1` is not an equation, an inequality or a logical combination of them.",
);
const NO_METHOD: (&str, &str) = ("nsmet", "There is no method for equations of this kind.");

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Solve")
        .function(1, 3, solve)
        .options(&[
            ASSUMPTIONS,
            (sym::Cubics, "Automatic"),
            (sym::Modulus, "0"),
            (sym::Quartics, "Automatic"),
        ])
        .messages(&[
            NOT_A_SYSTEM,
            NO_METHOD,
            BAD_MODULUS,
            BAD_VARIABLE,
            (
                "bdomv",
                "`1` is not Complexes, Reals, Rationals or Integers.",
            ),
            (
                "svars",
                "The equations do not determine all of the variables.",
            ),
            (
                "ifun",
                "Inverse functions were used, so some solutions may be missing.",
            ),
            (
                "nongen",
                "Some solutions hold only for some values of the parameters.",
            ),
        ]),
    Builtin::new("SolveAlways")
        .function(2, 2, solve_always)
        .messages(&[NOT_A_SYSTEM, NO_METHOD, BAD_VARIABLE]),
    Builtin::new("Eliminate")
        .function(2, 2, eliminate)
        .messages(&[NOT_A_SYSTEM, NO_METHOD, BAD_VARIABLE]),
    Builtin::new("Cubics"),
    Builtin::new("Quartics"),
];

/// Says so where no method applies.
fn attempt(
    session: &mut Session,
    call: &Expr,
    body: impl FnOnce(&mut Session, &[Expr]) -> Attempt,
) -> Outcome {
    let args = session.positional(call);
    let result = body(session, args).map_err(|failure| match failure {
        Failure::Unknown | Failure::DivisionByZero => Failure::message(NO_METHOD.0, []),
        other => other,
    });
    session.conclude(call, result)
}

fn solve(session: &mut Session, call: &Expr) -> Outcome {
    with_modulus(session, call, |session, modulus| {
        attempt(session, call, |session, args| {
            let (unknowns, domain) = match args {
                [_, domain] if DOMAINS.iter().any(|&known| domain.is(known)) => {
                    (None, Some(domain))
                }
                _ => (args.get(1), args.get(2)),
            };
            let domain = domain
                .map(known_domain)
                .transpose()?
                .filter(|&domain| domain != sym::Complexes);
            let (cubics, quartics) = (
                session.option(call, sym::Cubics)?.as_bool(),
                session.option(call, sym::Quartics)?.as_bool(),
            );
            let named = unknowns.map(variables).transpose()?;
            let assumptions = Assumptions::of_call(session, call)?;
            let system = match assumptions
                .stated()
                .iter()
                .any(|it| it.has_head(sym::Equal))
            {
                true => refine(session, &assumptions, &args[0])?,
                false => args[0].clone(),
            };
            let mut clauses = clauses(session, &system)?;
            let mut unknowns = named.map_or_else(|| all_unknowns(&clauses), <[Expr]>::to_vec);
            let mut seen = std::collections::BTreeSet::new();
            unknowns.retain(|unknown| seen.insert(unknown.clone()));
            // What is assumed of an unknown is a condition like any other.
            let (conditions, others): (Vec<_>, Vec<_>) = assumptions
                .elementary()
                .cloned()
                .partition(|it| solve::mentions(it, &unknowns));
            clauses
                .iter_mut()
                .for_each(|it| it.conditions.extend_from_slice(&conditions));

            let mut solver = Solver::new(
                session,
                Settings {
                    modulus: modulus.cloned(),
                    domain,
                    cubics,
                    quartics,
                    assumptions: Assumptions::new(&Expr::list(others)),
                },
            );
            let solutions = solver.solve(&clauses, &unknowns)?;
            let is_partial = named.is_some()
                && solutions
                    .iter()
                    .any(|solution| (1..unknowns.len()).contains(&solution.len()));
            let notes = [
                ("ifun", solver.caveats.inverted),
                ("nongen", solver.caveats.unverified),
                ("svars", is_partial),
            ];
            for (tag, _) in notes.into_iter().filter(|&(_, applies)| applies) {
                session.message(sym::Solve, tag, &[]);
            }
            Ok(rules(solutions))
        })
    })
}

fn known_domain(domain: &Expr) -> Attempt<Symbol> {
    domain
        .as_symbol()
        .filter(|symbol| DOMAINS.contains(symbol))
        .ok_or_else(|| Failure::Message("bdomv", vec![domain.clone()]))
}

fn all_unknowns(clauses: &[Clause]) -> Vec<Expr> {
    solve::leaves(clauses.iter().flat_map(|clause| &clause.equations))
}

fn rules(solutions: Vec<Solution>) -> Expr {
    let rules = |solution: Solution| {
        Expr::list(
            solution
                .into_iter()
                .map(|(unknown, value)| Expr::rule(unknown, value)),
        )
    };
    Expr::list(solutions.into_iter().map(rules))
}

fn solve_always(session: &mut Session, call: &Expr) -> Outcome {
    attempt(session, call, |session, args| {
        let (variables, clauses) = (variables(&args[1])?, clauses(session, &args[0])?);
        let clauses = clauses
            .iter()
            .map(|clause| solve::identity_conditions(clause, variables))
            .collect::<Attempt<Vec<_>>>()?;
        Ok(rules(
            Solver::new(session, Settings::default()).solve(&clauses, &all_unknowns(&clauses))?,
        ))
    })
}

fn eliminate(session: &mut Session, call: &Expr) -> Outcome {
    attempt(session, call, |session, args| {
        let variables = variables(&args[1])?;
        let helper = sym::Eliminate.with_serial(session.next_serial()).into();
        let mut alternatives = Vec::new();
        for clause in clauses(session, &args[0])? {
            alternatives.push(Expr::from_vec(
                sym::And,
                solve::eliminate(&clause, variables, &helper)?,
            ));
        }
        Ok(Expr::from_vec(sym::Or, alternatives))
    })
}
