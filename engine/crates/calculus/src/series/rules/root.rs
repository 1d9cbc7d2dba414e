//! A root of a polynomial whose coefficients vary.

use ferberite_core::algebraic::{from_expr, slot};
use ferberite_core::decide::vanishes;
use ferberite_core::eval::{Attempt, Failure, Unwind};
use ferberite_core::expr::Expr;
use ferberite_core::formula::formula;
use ferberite_core::polynomial::univariate::coefficients;

use crate::series::hook::{Local, Near, Point};
use crate::sym;

/// Real roots are numbered first, from the least. So if the first `index` roots at the point are real and
/// simple, the root keeps its number nearby, and the implicit function theorem gives its series.
pub fn local_form(near: &mut Near, function: &Expr, index: &Expr) -> Attempt<Local> {
    let mut variable = None;
    function.any(&mut |part| {
        variable = (part.is_atom() && near.varies(part)).then(|| part.clone());
        variable.is_some()
    });
    let (Some([body]), Some(x), Some(index)) =
        (function.as_call(sym::Function), variable, index.as_usize())
    else {
        return Ok(Local::Unknown);
    };
    let Point::Finite(point) = near.limit(&x)? else {
        return Ok(Local::Unknown);
    };
    // A row for each power of the root, and in it a number for each power of the step.
    let shifted = near
        .session()
        .evaluate(&body.substitute(&x, &(x.clone() + point.clone())))?;
    let rows = coefficients(&shifted, &slot())?.ok_or(Failure::Unknown)?;
    let table = rows
        .iter()
        .map(|row| coefficients(row, &x)?.ok_or(Failure::Unknown));
    let table: Vec<Vec<Expr>> = table.collect::<Attempt<_>>()?;
    let constants: Vec<Expr> = table
        .iter()
        .map(|row| row.first().cloned().unwrap_or(Expr::ZERO))
        .collect();
    let is_rational = table
        .iter()
        .flatten()
        .all(|entry| entry.as_rational().is_some());
    if !is_rational
        || constants.last().is_none_or(Expr::is_zero)
        || !(1..table.len()).contains(&index)
    {
        return Ok(Local::Unknown);
    }
    let horner = |from: &[Expr], y: &Expr| {
        from.iter()
            .rfold(Expr::ZERO, |sum, next| sum * y.clone() + next.clone())
    };
    let slopes: Vec<Expr> = (1..)
        .zip(&constants[1..])
        .map(|(power, next)| Expr::int(power) * next.clone())
        .collect();
    let at_point = function.with_args([horner(&constants, &slot())]);
    let (mut start, mut slope) = (Expr::ZERO, Expr::ZERO);
    for number in 1..=index {
        start = near
            .session()
            .call(sym::Root, [at_point.clone(), number.into()])?;
        slope = horner(&slopes, &start);
        let is_real = near
            .session()
            .evaluate(&formula!("Im[start] == 0", start))?
            .is(sym::True);
        if from_expr(&start).is_none() || !is_real || vanishes(&slope)? {
            return Ok(Local::Unknown);
        }
    }
    // powers[j][n] is the coefficient of the nth power of the step in the jth power of the root.
    let mut powers: Vec<Vec<Expr>> = vec![Vec::new(); table.len()];
    Ok(Local::Equals(near.power_series(
        x - point,
        move |session, order| {
            let order = order as usize;
            let mut extend = |powers: &mut [Vec<Expr>], next: Expr| {
                powers[0].push(Expr::int((order == 0).into()));
                powers[1].push(next);
                for j in 2..powers.len() {
                    let products = (0..=order)
                        .map(|k| powers[j - 1][k].clone() * powers[1][order - k].clone());
                    let sum = session.call(sym::Expand, [Expr::call(sym::Plus, products)])?;
                    powers[j].push(sum);
                }
                Ok::<_, Unwind>(())
            };
            let mut next = start.clone();
            if order > 0 {
                extend(&mut powers, Expr::ZERO)?;
                let terms = table
                    .iter()
                    .zip(&powers)
                    .flat_map(|(row, power)| row.iter().zip(power.iter().rev()));
                let residue = terms.fold(Expr::ZERO, |sum, (entry, power)| {
                    sum + entry.clone() * power.clone()
                });
                next = -residue / slope.clone();
                powers.iter_mut().for_each(|power| power.truncate(order));
            }
            extend(&mut powers, next.clone())?;
            session.call(sym::Expand, [next])
        },
    )))
}
