//! A polynomial as a list of its terms: MonomialList, CoefficientRules and their relatives.

use ferberite_core::arithmetic::{plus, power, times};
use ferberite_core::eval::{Builtin, Eval, Outcome, Session};
use ferberite_core::expr::Expr;
use ferberite_core::polynomial::coefficients::{Monomial, monomials};
use ferberite_core::polynomial::variables::{is_polynomial, variables};
use ferberite_kernel::guard;

use super::arguments::{
    BAD_MODULUS, BAD_VARIABLE, MODULUS_OPTION, invalid_variable, map_lists, with_polynomial,
};
use super::coefficient::dense_array;
use crate::sym;

const ORDERED_MESSAGES: &[(&str, &str)] = &[
    BAD_MODULUS,
    BAD_VARIABLE,
    ("mnmord", "`1` is not a monomial order for these variables."),
];

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("MonomialList")
        .function(1, 3, monomial_list)
        .options(MODULUS_OPTION)
        .messages(ORDERED_MESSAGES),
    Builtin::new("CoefficientRules")
        .function(1, 3, coefficient_rules)
        .options(MODULUS_OPTION)
        .messages(ORDERED_MESSAGES),
    Builtin::new("FromCoefficientRules")
        .function(2, 2, from_coefficient_rules)
        .messages(&[(
            "rules",
            "`1` is not a list of rules with one exponent for each variable.",
        )]),
    Builtin::new("CoefficientArrays")
        .function(1, 2, coefficient_arrays)
        .options(&[(sym::Modulus, "0"), (sym::Symmetric, "False")])
        .messages(&[
            BAD_MODULUS,
            BAD_VARIABLE,
            ("poly", "`1` is not a polynomial."),
        ]),
];

fn term(coefficient: Expr, variables: &[Expr], exponents: impl IntoIterator<Item = Expr>) -> Expr {
    times(
        variables
            .iter()
            .zip(exponents)
            .map(|(variable, exponent)| power(variable, &exponent))
            .chain([coefficient]),
    )
}

fn monomial_list(session: &mut Session, call: &Expr) -> Outcome {
    list_terms(session, call, |terms, variables| match terms.len() {
        0 => Expr::list([Expr::ZERO]),
        _ => Expr::list(terms.into_iter().map(|(exponents, coefficient)| {
            term(
                coefficient,
                variables,
                exponents.into_iter().map(Expr::from),
            )
        })),
    })
}

fn coefficient_rules(session: &mut Session, call: &Expr) -> Outcome {
    list_terms(session, call, |terms, _| {
        Expr::list(terms.into_iter().map(|(exponents, coefficient)| {
            Expr::rule(
                Expr::list(exponents.into_iter().map(Expr::from)),
                coefficient,
            )
        }))
    })
}

/// The variables that the call names, or else all that `polynomials` have.
fn chosen_variables(given: Option<&Expr>, polynomials: &Expr) -> Vec<Expr> {
    given.filter(|given| !given.is(sym::All)).map_or_else(
        || variables(polynomials),
        |given| given.operands(sym::List).to_vec(),
    )
}

fn list_terms(
    session: &mut Session,
    call: &Expr,
    present: fn(Vec<Monomial>, &[Expr]) -> Expr,
) -> Outcome {
    let args = session.positional(call);
    with_polynomial(session, call, |session, polynomials| {
        let variables = chosen_variables(args.get(1), &polynomials);
        if let Some(variable) = invalid_variable(&variables) {
            return session.reject(call, "ivar", variable);
        }
        let Some(weights) = args.get(2).map_or(Some(Vec::new()), |order| {
            weight_matrix(order, variables.len())
        }) else {
            return session.reject(call, "mnmord", &args[2..]);
        };
        map_lists(&polynomials, &mut |polynomial| {
            let mut terms = monomials(polynomial, &variables)?;
            terms.sort_by_cached_key(|(exponents, _)| {
                let weigh = |row: &Vec<i32>| {
                    row.iter()
                        .zip(exponents)
                        .map(|(&weight, &exponent)| -i128::from(weight) * exponent as i128)
                        .sum()
                };
                weights.iter().map(weigh).collect::<Vec<i128>>()
            });
            Ok(present(terms, &variables))
        })
        .map(Some)
    })
}

/// Rows of weights. Of two monomials, the heavier by the first row that tells them apart comes first.
fn weight_matrix(order: &Expr, variables: usize) -> Option<Vec<Vec<i32>>> {
    if let Some(rows) = order.as_list() {
        let weight = |entry: &Expr| i32::try_from(entry.as_i64()?).ok();
        return rows
            .iter()
            .map(|row| {
                row.as_list()
                    .filter(|row| row.len() == variables)?
                    .iter()
                    .map(weight)
                    .collect()
            })
            .collect();
    }
    let name = order
        .as_str()
        .map(Into::into)
        .or_else(|| Some(order.as_symbol()?.name()))?;
    let single = |place: usize, weight: i32| {
        (0..variables)
            .map(|other| if other == place { weight } else { 0 })
            .collect::<Vec<_>>()
    };
    let (sign, rest) = name
        .strip_prefix("Negative")
        .map_or((1, &*name), |rest| (-1, rest));
    let by_degree = std::iter::once(vec![sign; variables]);
    match rest {
        "Lexicographic" => Some((0..variables).map(|place| single(place, sign)).collect()),
        "DegreeLexicographic" => Some(by_degree.collect()),
        "DegreeReverseLexicographic" => Some(
            by_degree
                .chain((0..variables).rev().map(|place| single(place, -1)))
                .collect(),
        ),
        _ => None,
    }
}

fn from_coefficient_rules(session: &mut Session, call: &Expr) -> Outcome {
    fn polynomial(rules: &Expr, variables: &[Expr]) -> Option<Expr> {
        let rules = rules.as_list()?;
        if rules.first().is_some_and(|first| first.has_head(sym::List)) {
            return rules
                .iter()
                .map(|inner| inner.descend(|| polynomial(inner, variables)))
                .collect::<Option<Vec<_>>>()
                .map(Expr::list);
        }
        let terms = rules.iter().map(|rule| {
            let (exponents, coefficient) = rule.as_rule()?;
            let powers = variables.iter().zip(
                exponents
                    .as_list()
                    .filter(|exponents| exponents.len() == variables.len())?,
            );
            let powers = powers.map(|(variable, exponent)| {
                Expr::call(sym::Power, [variable.clone(), exponent.clone()])
            });
            Some(Expr::call(
                sym::Times,
                powers
                    .filter(|power| !power.args()[1].is_zero())
                    .chain([coefficient.clone()]),
            ))
        });
        Some(Expr::from_vec(sym::Plus, terms.collect::<Option<_>>()?))
    }
    let args = call.args();
    match polynomial(&args[0], args[1].operands(sym::List)) {
        None => session.reject(call, "rules", &args[..1]),
        polynomial => Ok(polynomial),
    }
}

fn coefficient_arrays(session: &mut Session, call: &Expr) -> Outcome {
    let args = session.positional(call);
    with_polynomial(session, call, |session, given| {
        let difference = |equation: &Expr| match equation.as_call(sym::Equal) {
            Some([left, right]) => plus([left.clone(), times([Expr::MINUS_ONE, right.clone()])]),
            _ => equation.clone(),
        };
        let polynomials = Expr::list(given.operands(sym::List).iter().map(difference));
        let variables = chosen_variables(args.get(1), &polynomials);
        if let Some(variable) = invalid_variable(&variables) {
            return session.reject(call, "ivar", variable);
        }
        if let Some(other) = polynomials
            .args()
            .iter()
            .find(|polynomial| !is_polynomial(polynomial, &variables))
        {
            return session.reject(call, "poly", std::slice::from_ref(other));
        }
        let symmetric = session.option(call, sym::Symmetric)?.is(sym::True);
        let arrays = arrays_by_degree(polynomials.args(), &variables, symmetric)?.into_iter();
        Ok(Some(Expr::list(arrays.map(|array| {
            if given.has_head(sym::List) {
                array
            } else {
                array.args()[0].clone()
            }
        }))))
    })
}

/// For each degree, an array indexed by the polynomial and then by the factors of a monomial, ascending.
/// A symmetric array shares each coefficient among all orders of the factors.
fn arrays_by_degree(polynomials: &[Expr], variables: &[Expr], symmetric: bool) -> Eval<Vec<Expr>> {
    let mut entries: Vec<Vec<(Vec<usize>, Expr)>> = vec![Vec::new()];
    for (row, polynomial) in polynomials.iter().enumerate() {
        for (exponents, coefficient) in monomials(polynomial, variables)? {
            let degree = exponents
                .iter()
                .fold(0, |sum: usize, &exponent| sum.saturating_add(exponent));
            guard::check_length(
                (variables.len() as f64)
                    .powf(degree as f64)
                    .max((degree as f64).powi(2)) as u64,
            )?;
            let factors = exponents
                .iter()
                .enumerate()
                .flat_map(|(variable, &exponent)| std::iter::repeat_n(variable, exponent));
            entries.resize(entries.len().max(degree + 1), Vec::new());
            let orders = if symmetric {
                arrangements(&exponents)
            } else {
                vec![factors.collect()]
            };
            let share = coefficient / Expr::from(orders.len());
            entries[degree].extend(
                orders
                    .into_iter()
                    .map(|order| ([&[row], &order[..]].concat(), share.clone())),
            );
        }
    }
    let arrays = entries.into_iter().enumerate().map(|(degree, entries)| {
        Ok(dense_array(
            &[vec![polynomials.len()], vec![variables.len(); degree]].concat(),
            entries,
        )?)
    });
    arrays.collect()
}

/// Every sequence that holds each index as often as `counts` says.
fn arrangements(counts: &[usize]) -> Vec<Vec<usize>> {
    let mut sequences = vec![Vec::new()];
    for _ in 0..counts.iter().sum() {
        let longer = sequences.iter().flat_map(|start: &Vec<usize>| {
            let is_left = |&index: &usize| {
                start.iter().filter(|&&used| used == index).count() < counts[index]
            };
            (0..counts.len())
                .filter(is_left)
                .map(|index| [&start[..], &[index]].concat())
        });
        sequences = longer.collect();
    }
    sequences
}
