//! The ways to write an integer as a sum of powers, or of given parts.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::num::NonZeroUsize;

use ferberite_core::eval::{Attempt, Builtin, Call, Failure};
use ferberite_core::expr::{Expr, deep};
use ferberite_core::formula::formula;
use ferberite_core::structure::array::push_checked;
use ferberite_kernel::guard::{self, Halt};
use ferberite_kernel::number_theory::factor::factor;
use rug::Integer;
use rug::ops::Pow;

use crate::arguments::integer_list;

const COINS: &[(&str, &str)] = &[(
    "coef",
    "Argument `1` of `2` must be a list of positive integers.",
)];

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("PowersRepresentations").typed(3, 3, powers_representations),
    Builtin::new("SquaresR").listable().typed(2, 2, squares_r),
    Builtin::new("FrobeniusNumber")
        .typed(1, 1, frobenius_number)
        .messages(COINS),
    Builtin::new("FrobeniusSolve")
        .typed(2, 3, frobenius_solve)
        .messages(COINS),
    Builtin::new("PolygonalNumber")
        .numeric()
        .typed(1, 2, |call| {
            let n = &call.args[call.args.len() - 1];
            let r = if call.args.len() == 2 {
                call.get(0)?
            } else {
                Expr::int(3)
            };
            Ok(formula!("n ((r - 2) n - r + 4)/2", n, r))
        }),
];

fn powers_representations(call: &mut Call) -> Attempt {
    let (total, count, power): (Integer, usize, NonZeroUsize) =
        (call.get(0)?, call.get(1)?, call.get(2)?);
    guard::check_length(count as u64)?;
    let (power, mut found) = (u32::try_from(power.get()).unwrap_or(u32::MAX), Vec::new());
    if total >= 0 {
        extend_powers(&total, count, power, &mut Vec::new(), &mut found)?;
    }
    Ok(Expr::list(found))
}

/// Adds `count` more bases, none below the last one chosen.
fn extend_powers(
    rest: &Integer,
    count: usize,
    power: u32,
    chosen: &mut Vec<Integer>,
    found: &mut Vec<Expr>,
) -> Result<(), Halt> {
    if count == 0 {
        return if rest.is_zero() {
            push_checked(found, integer_list(chosen.clone()))
        } else {
            Ok(())
        };
    }
    let most = (rest.clone() / count).root(power);
    let least = chosen.last().cloned().unwrap_or_default();
    let mut base = if count == 1 {
        least.max(most.clone())
    } else {
        least
    };
    while base <= most {
        guard::poll()?;
        chosen.push(base.clone());
        deep(|| {
            extend_powers(
                &(rest - base.clone().pow(power)),
                count - 1,
                power,
                chosen,
                found,
            )
        })?;
        chosen.pop();
        base += 1;
    }
    Ok(())
}

fn squares_r(call: &mut Call) -> Attempt {
    if !call.args.iter().all(Expr::is_number) {
        return Err(Failure::Unknown);
    }
    Ok(sums_of_squares(call.get(0)?, &call.get(1)?)?.into())
}

/// Jacobi's formulas for 2 and 4 squares, and a recurrence or a sum over one square for other counts.
fn sums_of_squares(count: usize, n: &Integer) -> Result<Integer, Halt> {
    guard::poll()?;
    Ok(match count {
        _ if *n <= 0 || count == 0 => n.is_zero().into(),
        1 => Integer::from(2) * u8::from(n.is_perfect_square()),
        2 => factor(n)?
            .iter()
            .fold(Integer::from(4), |ways, (p, e)| match p.mod_u(4) {
                1 => ways * (e + 1),
                3 => ways * (1 - e % 2),
                _ => ways,
            }),
        4 => factor(n)?
            .iter()
            .fold(Integer::from(8), |ways, (p, e)| match p.is_even() {
                true => ways * 3,
                false => ways * (p.clone().pow(e + 1) - 1) / (p.clone() - 1),
            }),
        3 | 5 => {
            let (mut ways, mut root) = (sums_of_squares(count - 1, n)?, n.clone().sqrt());
            while root > 0 {
                ways += 2 * sums_of_squares(count - 1, &(n - root.clone().square()))?;
                root -= 1;
            }
            ways
        }
        _ => {
            let n = n.to_usize().ok_or(Halt::Overflow)?;
            guard::check_length(n as u64)?;
            // The coefficients of a power of the theta series, from the logarithmic derivative.
            let mut ways = vec![Integer::from(1)];
            for m in 1..=n {
                guard::poll()?;
                let term = |k: usize| ((Integer::from(count) + 1) * (k * k) - m) * &ways[m - k * k];
                ways.push((1..=m.isqrt()).map(term).sum::<Integer>() * 2 / m);
            }
            ways.swap_remove(n)
        }
    })
}

fn coins(call: &Call) -> Attempt<Vec<Integer>> {
    let coins: Vec<Integer> = call.get(0).map_err(|_| call.wrong(0, "coef"))?;
    match !coins.is_empty() && coins.iter().all(|coin| *coin > 0) {
        true => Ok(coins),
        false => Err(call.wrong(0, "coef")),
    }
}

/// Shortest paths through the residues of the least coin give the least amount in each class.
fn frobenius_number(call: &mut Call) -> Attempt {
    let mut coins = coins(call)?;
    coins.sort();
    if coins
        .iter()
        .fold(Integer::new(), |common, coin| common.gcd(coin))
        != 1
    {
        return Ok(Expr::infinity());
    }
    if let [a, b] = &coins[..] {
        return Ok((a.clone() * b - a - b).into());
    }
    let modulus = coins[0].to_u32().ok_or(Halt::Limit("max-list-length"))?;
    guard::check_length(modulus.into())?;
    let (mut is_reached, mut last) = (vec![false; modulus as usize], Integer::new());
    let mut amounts = BinaryHeap::from([Reverse(Integer::new())]);
    while let Some(Reverse(amount)) = amounts.pop() {
        guard::poll()?;
        if !std::mem::replace(&mut is_reached[amount.mod_u(modulus) as usize], true) {
            amounts.extend(coins[1..].iter().map(|coin| Reverse(amount.clone() + coin)));
            last = amount;
        }
    }
    Ok((last - modulus).into())
}

fn frobenius_solve(call: &mut Call) -> Attempt {
    let (coins, amount): (_, Integer) = (coins(call)?, call.get(1)?);
    let most = match call.args.len() {
        2 => usize::MAX,
        _ => call.read(2, "innf", ferberite_core::arguments::as_limit)?,
    };
    let mut found = Vec::new();
    extend_change(&coins, amount, most, &mut Vec::new(), &mut found)?;
    Ok(Expr::list(found))
}

fn extend_change(
    coins: &[Integer],
    mut amount: Integer,
    most: usize,
    chosen: &mut Vec<Integer>,
    found: &mut Vec<Expr>,
) -> Result<(), Halt> {
    let Some((coin, others)) = coins.split_first() else {
        return push_checked(found, integer_list(chosen.clone()));
    };
    let common = others
        .iter()
        .fold(Integer::new(), |common, coin| common.gcd(coin));
    if !amount.is_divisible(&common.clone().gcd(coin)) {
        return Ok(());
    }
    let mut count = if others.is_empty() {
        (amount.clone() / coin).max(0.into())
    } else {
        Integer::new()
    };
    amount -= count.clone() * coin;
    while amount >= 0 && found.len() < most {
        guard::poll()?;
        if amount.is_divisible(&common) {
            chosen.push(count.clone());
            deep(|| extend_change(others, amount.clone(), most, chosen, found))?;
            chosen.pop();
        }
        (amount, count) = (amount - coin, count + 1);
    }
    Ok(())
}
