//! The Expand family.

use std::ops::ControlFlow;

use ferberite_core::arithmetic::{plus, power, times};
use ferberite_core::eval::{Attributes, Builtin, Eval, Outcome, Session, Unwind};
use ferberite_core::expr::Expr;
use ferberite_core::polynomial::expand::{Shield, expand_modulo, map_fractions};
use ferberite_core::structure::level::Levels;
use ferberite_kernel::guard::Halt;
use rug::Integer;

use super::arguments::{BAD_MODULUS, MODULUS_OPTION, thread, with_modulus};
use crate::sym;

pub static BUILTINS: &[Builtin] = &[
    expander("Expand").function(1, 2, |session, call| run(session, call, Job::expand)),
    expander("ExpandAll").function(1, 2, |session, call| run(session, call, Job::expand_all)),
    expander("ExpandNumerator").function(1, 2, |session, call| {
        run(session, call, Job::expand_numerators)
    }),
    expander("ExpandDenominator").function(1, 2, |session, call| {
        run(session, call, Job::expand_denominators)
    }),
];

const fn expander(name: &str) -> Builtin {
    const OWN_MESSAGES: &[(&str, &str)] = &[
        BAD_MODULUS,
        (
            "budget",
            "The expansion would pass the limit `1`, so the expression is left as it is.",
        ),
    ];
    Builtin::new(name)
        .options(MODULUS_OPTION)
        .messages(OWN_MESSAGES)
}

/// The pattern and the modulus of one call.
#[derive(Clone, Copy)]
struct Job<'a> {
    pattern: Option<&'a Expr>,
    modulus: Option<&'a Integer>,
}

fn run(
    session: &mut Session,
    call: &Expr,
    action: fn(Job, &mut Session, &Expr) -> Eval<Expr>,
) -> Outcome {
    with_modulus(session, call, |session, modulus| {
        let args = session.positional(call);
        let job = Job {
            pattern: args.get(1),
            modulus,
        };
        match thread(&args[0], &mut |expr| action(job, session, expr)) {
            Err(Unwind::Halt(Halt::Limit(knob))) => {
                session.limit_reached = true;
                session.reject(call, "budget", &[Expr::string(knob)])?;
                Ok(Some(args[0].clone()))
            }
            outcome => outcome.map(Some),
        }
    })
}

impl Job<'_> {
    fn leaves_alone(self, session: &mut Session, expr: &Expr) -> Eval<bool> {
        let Some(pattern) = self.pattern else {
            return Ok(false);
        };
        let pattern = session.pattern(pattern);
        let found = Levels::ALL.with_heads(true).visit(expr, |part, _| {
            let matches = pattern.matches(session, part)?;
            Ok::<_, Unwind>(if matches {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            })
        })?;
        Ok(found.is_none())
    }

    fn expand(job: Job, session: &mut Session, expr: &Expr) -> Eval<Expr> {
        if job.pattern.is_none() {
            return Ok(expand_modulo(expr, job.modulus)?);
        }
        let mut shield = Shield::default();
        let covered = shield.cover(expr, &mut |part| job.leaves_alone(session, part))?;
        Ok(shield.uncover(&expand_modulo(&covered, job.modulus)?))
    }

    fn expand_numerators(job: Job, session: &mut Session, expr: &Expr) -> Eval<Expr> {
        map_fractions(expr, |above, below| {
            Ok((Job::expand(job, session, &above)?, below))
        })
    }

    fn expand_denominators(job: Job, session: &mut Session, expr: &Expr) -> Eval<Expr> {
        map_fractions(expr, |above, below| {
            Ok((above, Job::expand(job, session, &below)?))
        })
    }

    fn expand_all(job: Job, session: &mut Session, expr: &Expr) -> Eval<Expr> {
        if job.leaves_alone(session, expr)? {
            return Ok(expr.clone());
        }
        let inside = job.expand_generators(session, expr)?;
        let inside = Job::expand_denominators(job, session, &inside)?;
        let expanded = Job::expand(job, session, &inside)?;
        // Multiplying out may have brought denominators together.
        if expanded == inside {
            Ok(expanded)
        } else {
            Job::expand_denominators(job, session, &expanded)
        }
    }

    /// Expands everywhere below the outer sums, products and positive powers.
    fn expand_generators(self, session: &mut Session, expr: &Expr) -> Eval<Expr> {
        const HOLDS: Attributes = Attributes::HOLD_ALL.union(Attributes::HOLD_ALL_COMPLETE);
        let within = |job, session: &mut Session, part: &Expr| {
            if part.is_atom() {
                Ok(part.clone())
            } else {
                expr.descend(|| thread(part, &mut |leaf| Job::expand_all(job, session, leaf)))
            }
        };
        if let Some((base, exponent)) = expr.as_power() {
            let base = if exponent.is_integer() && !exponent.is_negative_number() {
                expr.descend(|| self.expand_generators(session, base))?
            } else {
                within(self, session, base)?
            };
            return Ok(power(
                &base,
                &within(
                    Job {
                        modulus: None,
                        ..self
                    },
                    session,
                    exponent,
                )?,
            ));
        }
        match expr.head_symbol() {
            Some(sym::Plus)
                if let Some(generators) = expr.packed_data().and_then(|sum| sum.generators())
                    && generators.iter().all(Expr::is_atom) =>
            {
                Ok(expr.clone())
            }
            Some(sym::Plus) => Ok(plus(
                expr.try_map_args(|term| self.expand_generators(session, term))?
                    .parts(),
            )),
            Some(sym::Times) => Ok(times(
                expr.try_map_args(|factor| self.expand_generators(session, factor))?
                    .parts(),
            )),
            Some(head) if session.attributes(head).intersects(HOLDS) => Ok(expr.clone()),
            _ => {
                let changed = expr.try_map_parts(|part| within(self, session, part))?;
                session.evaluate(&changed)
            }
        }
    }
}
