//! Seeded random problems, each checked by independent means: brute force, certified numerics or substitution.
//!
//! A kind of problem is one file with a `KIND`, listed in `KINDS`. `cargo xtask test --problems COUNT` runs many.

mod draw;
mod equations;
mod integrals;
mod limits;
mod matrices;
mod products;
mod run;
mod series;
mod sums;

use std::str::FromStr;

use fastrand::Rng;

const KINDS: &[Kind] = &[
    equations::KIND,
    integrals::KIND,
    limits::KIND,
    matrices::KIND,
    products::KIND,
    series::KIND,
    sums::KIND,
];

/// How many problems of each kind a plain test run draws.
const QUICK_COUNT: u64 = 150;

pub struct Kind {
    pub name: &'static str,
    /// Functions that the checks use, beside those of [`run::COMMON_DEFINITIONS`].
    pub definitions: &'static str,
    pub draw: fn(&mut Rng) -> Problem,
    /// The test fails if a smaller share of the problems, in percent, is answered and checked.
    pub least_answered: u64,
}

/// Two inputs. Problems share a session, so they assign to nothing but local variables.
pub struct Problem {
    /// Its value is assigned to `answer`.
    pub question: String,
    /// Gives `True` for a right answer and `False` for a wrong one. Anything else, such as `None`, means that the
    /// engine declined or that the answer could not be checked.
    pub check: String,
}

fn setting<T: FromStr>(name: &str) -> Option<T> {
    let text = std::env::var(name).ok()?;
    Some(
        text.parse()
            .unwrap_or_else(|_| panic!("{name} cannot be {text}")),
    )
}

#[test]
fn no_answer_is_wrong_and_most_problems_are_answered() {
    let wanted: Option<String> = setting("FERBERITE_KIND");
    let kinds: Vec<&Kind> = KINDS
        .iter()
        .filter(|kind| wanted.as_ref().is_none_or(|name| name == kind.name))
        .collect();
    let names: Vec<_> = KINDS.iter().map(|kind| kind.name).collect();
    assert!(!kinds.is_empty(), "the kinds of problem are {names:?}");
    let count = setting("FERBERITE_PROBLEMS")
        .map_or(QUICK_COUNT, |total: u64| total.div_ceil(kinds.len() as u64));
    let seed = setting("FERBERITE_SEED").unwrap_or(0);
    let mut failures = Vec::new();
    for kind in kinds {
        let tally = run::run(kind, count, seed);
        println!("{:12}{tally}", kind.name);
        if 100 * tally.right < kind.least_answered * count {
            failures.push(format!(
                "{}: fewer than {}% are answered",
                kind.name, kind.least_answered
            ));
        }
        failures.extend(tally.wrong);
    }
    assert!(
        failures.is_empty(),
        "with seed {seed}:\n\n{}",
        failures.join("\n\n")
    );
}
