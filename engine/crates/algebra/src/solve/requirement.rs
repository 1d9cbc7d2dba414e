//! What a candidate must satisfy to be a solution, and whether it does.

use ferberite_core::decide::{self, Verdict};
use ferberite_core::eval::Attempt;
use ferberite_core::expr::{Expr, Symbol};
use ferberite_core::membership::{DOMAINS, belongs};
use ferberite_core::numeric::{is_numeric, is_real};
use ferberite_core::polynomial::expand::numerator_and_denominator;
use ferberite_core::polynomial::variables::variables;
use ferberite_core::rational::together_in;

use super::{Clause, Solver, mentions};
use crate::simplify::refine;
use crate::sym;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Zero,
    NonZero,
    Member(Symbol),
    /// The subject is a condition.
    True,
}

#[derive(Clone)]
pub(super) struct Requirement {
    pub kind: Kind,
    pub subject: Expr,
}

impl Kind {
    pub fn of(self, subject: Expr) -> Requirement {
        Requirement {
            kind: self,
            subject,
        }
    }
}

impl Requirement {
    /// As a condition, yet to be evaluated.
    pub fn condition(&self) -> Expr {
        let subject = self.subject.clone();
        match self.kind {
            Kind::Zero => Expr::call(sym::Equal, [subject, Expr::ZERO]),
            Kind::NonZero => Expr::call(sym::Unequal, [subject, Expr::ZERO]),
            Kind::Member(domain) => Expr::call(sym::Element, [subject, domain.into()]),
            Kind::True => subject,
        }
    }
}

impl Solver<'_> {
    /// The narrowest domain that the call or a condition puts the unknown in.
    /// What occurs algebraically in an inequality is real; the `z` of `Abs[z] < 1` is not.
    pub(super) fn domain_of(&self, unknown: &Expr, conditions: &[Expr]) -> Option<Symbol> {
        let implied = conditions.iter().filter_map(|condition| {
            let sides = || Expr::list(condition.parts());
            match is_ordering(condition) {
                true => variables(&sides()).contains(unknown).then_some(sym::Reals),
                false => declared_domain(condition, std::slice::from_ref(unknown)),
            }
        });
        let domains: Vec<_> = implied.chain(self.settings.domain).collect();
        DOMAINS
            .into_iter()
            .find(|domain| *domain != sym::Complexes && domains.contains(domain))
    }

    /// All that the clause asks of a candidate. `equations` are its equations with exact numbers.
    pub(super) fn requirements(
        &self,
        clause: &Clause,
        equations: &[Expr],
        unknowns: &[Expr],
    ) -> Vec<Requirement> {
        let mut all: Vec<_> = clause
            .divisors
            .iter()
            .map(|it| Kind::NonZero.of(it.clone()))
            .collect();
        for unknown in unknowns {
            let domain = self.domain_of(unknown, &clause.conditions);
            all.extend(domain.map(|domain| Kind::Member(domain).of(unknown.clone())));
        }
        for condition in &clause.conditions {
            match condition.as_call(sym::Unequal) {
                Some([left, right]) if !left.has_head(sym::List) && right.is_finite() => {
                    all.push(Kind::NonZero.of(left - right));
                }
                _ if is_declaration(condition, unknowns) => {}
                _ => all.push(Kind::True.of(condition.clone())),
            }
        }
        if self.has_inverted {
            all.extend(equations.iter().map(|it| Kind::Zero.of(it.clone())));
        }
        // Over the reals, every function must have a real value too.
        for equation in equations.iter().filter(|_| self.settings.domain.is_some()) {
            equation.any(&mut |part| {
                let is_rational = part.is_arithmetic() && part.base_and_exponent().1.is_integer();
                if !is_rational
                    && !part.is_atom()
                    && mentions(part, unknowns)
                    && !has_complex_number(part)
                    && !self.region.is_real(part)
                {
                    all.push(Kind::Member(sym::Reals).of(part.clone()));
                }
                false
            });
        }
        all
    }

    /// `Yes` if it holds for generic parameters and all turns, and `No` if it holds for none.
    pub(super) fn judge(&mut self, requirement: &Requirement) -> Attempt<Verdict> {
        let subject = &requirement.subject;
        if requirement.kind == Kind::True {
            return self.judge_condition(subject);
        }
        if !subject.is_finite() {
            return Ok(Verdict::No);
        }
        if let Kind::Member(domain) = requirement.kind {
            return Ok(match domain {
                _ if is_numeric(subject) => belongs(subject, domain)?.into(),
                sym::Reals if decide::is_real(subject, &self.known)? == Verdict::Yes => {
                    Verdict::Yes
                }
                _ if domain != sym::Reals && self.known.is_integer(subject) => Verdict::Yes,
                _ => Verdict::Undecided,
            });
        }
        let wants_zero = requirement.kind == Kind::Zero;
        let reduced = match self.coefficients.prime {
            Some(_) => together_in(subject, &self.coefficients)?,
            None => subject.clone(),
        };
        let numerator = numerator_and_denominator(subject).0;
        let is_generic = !wants_zero && !mentions(&numerator, &self.periods);
        Ok(match decide::is_zero(&reduced, &self.known)? {
            Verdict::Yes => wants_zero.into(),
            Verdict::No if is_generic || is_numeric(subject) => (!wants_zero).into(),
            Verdict::No if decide::sign(subject, &self.known)?.is_some() => (!wants_zero).into(),
            _ => Verdict::Undecided,
        })
    }

    fn judge_condition(&mut self, condition: &Expr) -> Attempt<Verdict> {
        let is_unordered = |side: &Expr| {
            is_real(side) == Some(false)
                || side.is(sym::Indeterminate)
                || *side == Expr::complex_infinity()
        };
        if is_ordering(condition) && condition.args().iter().any(is_unordered) {
            return Ok(Verdict::No);
        }
        let known = &self.known;
        let refined = self
            .session
            .quietly(|session| refine(session, known, condition))?;
        Ok(refined.as_bool().into())
    }
}

pub(super) fn has_complex_number(expr: &Expr) -> bool {
    expr.any(&mut |part| part.as_number().is_some_and(|number| !number.is_real()))
}

fn is_ordering(condition: &Expr) -> bool {
    condition.is_relation() && !condition.has_head(sym::Equal) && !condition.has_head(sym::Unequal)
}

fn members(list: &Expr) -> &[Expr] {
    list.as_list().unwrap_or(list.operands(sym::Alternatives))
}

/// The domain of `Element[x, domain]`, if it is about some of these unknowns.
fn declared_domain(condition: &Expr, unknowns: &[Expr]) -> Option<Symbol> {
    let [listed, domain] = condition.as_call(sym::Element)? else {
        return None;
    };
    let domain = domain.as_symbol().filter(|domain| DOMAINS.contains(domain));
    domain.filter(|_| members(listed).iter().any(|it| unknowns.contains(it)))
}

/// Whether the condition only puts unknowns in a domain.
fn is_declaration(condition: &Expr, unknowns: &[Expr]) -> bool {
    declared_domain(condition, unknowns).is_some()
        && members(&condition.args()[0])
            .iter()
            .all(|it| unknowns.contains(it))
}
