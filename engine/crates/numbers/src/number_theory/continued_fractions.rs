//! Continued fractions and their convergents.

use ferberite_core::eval::{Builtin, Eval, Outcome, Session};
use ferberite_core::expr::Expr;
use ferberite_core::{algebraic, numeric};
use ferberite_kernel::guard;
use ferberite_kernel::number_theory::continued_fraction::{quadratic_terms, shared_terms};
use rug::Integer;

use crate::arguments::{integer_list, of};
use crate::sym;

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("ContinuedFraction").function(1, 2, continued_fraction).listable().messages(&[
        ("noterms", "The continued fraction of `1` neither ends nor repeats: say how many terms are wanted."),
        ("incomp", "`1` does not determine `2` terms."),
    ]),
    Builtin::new("FromContinuedFraction").function(1, 1, from_continued_fraction),
    Builtin::new("Convergents").function(1, 2, convergents),
];

fn continued_fraction(session: &mut Session, call: &Expr) -> Outcome {
    let x = &call.args()[0];
    let count = call.part(1).map_or(Some(usize::MAX), |count| {
        count.as_usize().filter(|&count| count > 0)
    });
    let Some(count) = count.filter(|_| numeric::is_real(x) == Some(true)) else {
        return Ok(None);
    };
    let terms = match x
        .as_number()
        .and_then(|number| number.exact_value().zip(number.uncertainty()))
    {
        Some((value, _)) if value.is_integer() => vec![value.into_numer_denom().0],
        Some((value, error)) => shared_terms(value.clone() - &error, value + error, count)?,
        None if call.length() == 1 => {
            return match periodic(x)? {
                None => session.reject(call, "noterms", call.args()),
                terms => Ok(terms),
            };
        }
        None => leading_terms(x, count)?,
    };
    if call.length() == 2 && terms.len() < count && !x.is_rational() {
        session.message(sym::ContinuedFraction, "incomp", call.args());
    }
    Ok(Some(integer_list(terms)))
}

fn leading_terms(x: &Expr, count: usize) -> Eval<Vec<Integer>> {
    /// Almost every number yields a term for every 3.4 bits.
    const BITS_PER_TERM: u64 = 4;
    let mut bits = (count as u64)
        .saturating_mul(BITS_PER_TERM)
        .saturating_add(64);
    let mut terms = Ok(Vec::new());
    // Numbers such as `E` have growing terms, and need several times as many bits.
    for _ in 0..4 {
        guard::check_bits(bits)?;
        let enough = numeric::refine(x, bits as u32, numeric::Effort::Full, |ball| {
            terms = ball
                .bounds()
                .map_or(Ok(Vec::new()), |(low, high)| shared_terms(low, high, count));
            terms
                .as_ref()
                .map_or(true, |terms| terms.len() == count)
                .then_some(())
        })?;
        if enough.is_some() {
            break;
        }
        bits *= 3;
    }
    Ok(terms?)
}

/// All terms of a rational or quadratic number that is not written as a fraction.
fn periodic(x: &Expr) -> Outcome {
    let number = x.clone();
    let polynomial = guard::abandonable(move || {
        algebraic::from_expr(&number).map(|value| value.minimal_polynomial())
    })?;
    let [c, b, a] = match polynomial.as_deref() {
        Some([_, _]) => return Ok(Some(of(sym::ContinuedFraction, &of(sym::RootReduce, x)))),
        Some([c, b, a]) => [c, b, a].map(Integer::clone),
        _ => return Ok(None),
    };
    let centre = rug::Rational::from((-b.clone(), a.clone() * 2u32));
    let Some(side) = numeric::compare(x, &centre.into()) else {
        return Ok(None);
    };
    let discriminant = b.clone().square() - c * &a * 4u32;
    let limit = guard::limits().max_list_length as usize;
    let (mut terms, start) =
        quadratic_terms(-b * side as i32, discriminant, a * (2 * side as i32), limit)?;
    let period = integer_list(terms.split_off(start.ok_or(guard::Halt::Limit("max-list-length"))?));
    Ok(Some(Expr::list(
        terms.into_iter().map(Expr::from).chain([period]),
    )))
}

/// The numerator and denominator of each convergent, after the two that start the recurrence.
fn continuants(terms: &[Expr]) -> Eval<Vec<[Expr; 2]>> {
    let mut pairs = vec![[Expr::ZERO, Expr::ONE], [Expr::ONE, Expr::ZERO]];
    for (index, term) in terms.iter().enumerate() {
        guard::poll()?;
        pairs.push([0, 1].map(|side| {
            term.clone() * pairs[index + 1][side].clone() + pairs[index][side].clone()
        }));
    }
    Ok(pairs)
}

/// The coefficients of the map from the tail `t` to the whole, `(a t + b)/(c t + d)`.
fn moebius_map(terms: &[Expr]) -> Eval<[Expr; 4]> {
    let pairs = continuants(terms)?;
    let ([b, d], [a, c]) = (pairs[terms.len()].clone(), pairs[terms.len() + 1].clone());
    Ok([a, b, c, d])
}

fn from_continued_fraction(_: &mut Session, call: &Expr) -> Outcome {
    let Some(terms) = call.args()[0].as_list() else {
        return Ok(None);
    };
    let Some((last, leading)) = terms.split_last() else {
        return Ok(Some(Expr::infinity()));
    };
    let Some(period) = last.as_list() else {
        let [numerator, _, denominator, _] = moebius_map(terms)?;
        return Ok(Some(Expr::call(sym::Divide, [numerator, denominator])));
    };
    if !period.is_empty() && period.iter().all(Expr::is_negative_number) {
        let opposite = Expr::call(sym::Times, [Expr::MINUS_ONE, call.args()[0].clone()]);
        return Ok(Some(-call.with_args([opposite])));
    }
    if period.is_empty()
        || !period
            .iter()
            .all(|term| term.as_integer().is_some_and(|term| term.is_positive()))
    {
        return Ok(None);
    }
    let [a, b, c, d] = moebius_map(period)?;
    let trace = a - d;
    let root = of(
        sym::Sqrt,
        &(trace.clone() * trace.clone() + Expr::int(4) * b * c.clone()),
    );
    let tail = (trace + root) / (Expr::int(2) * c);
    let [a, b, c, d] = moebius_map(leading)?;
    Ok(Some(of(
        sym::RootReduce,
        &((a * tail.clone() + b) / (c * tail + d)),
    )))
}

fn convergents(session: &mut Session, call: &Expr) -> Outcome {
    let source = &call.args()[0];
    let terms = if source.has_head(sym::List) {
        source.clone()
    } else {
        session.call(sym::ContinuedFraction, call.parts())?
    };
    let Some(mut terms) = terms.as_list().map(<[Expr]>::to_vec) else {
        return Ok(None);
    };
    let count = call.part(1).and_then(|count| count.as_usize());
    if let Some(count) = count
        && let Some(period) = terms.pop_if(|last| last.has_head(sym::List))
    {
        guard::check_length(count as u64)?;
        let missing = count.saturating_sub(terms.len());
        terms.extend(period.args().iter().cycle().take(missing).cloned());
    }
    if terms.iter().any(|term| term.has_head(sym::List)) {
        return Ok(None);
    }
    Ok(Some(Expr::list(
        continuants(&terms)?
            .into_iter()
            .skip(2)
            .take(count.unwrap_or(usize::MAX))
            .map(|pair| Expr::call(sym::Divide, pair)),
    )))
}
