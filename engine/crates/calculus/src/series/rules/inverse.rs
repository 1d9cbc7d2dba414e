//! The inverse trigonometric and hyperbolic functions at their branch points, on their cuts and at infinity.

use std::cmp::Ordering;

use ferberite_core::decide::Verdict;
use ferberite_core::eval::Attempt;
use ferberite_core::expr::{Expr, Symbol};
use ferberite_core::numeric::real_sign;

use super::{call, is_negative, log};
use crate::series::algebra::coefficient::vanishes;
use crate::series::hook::{Local, Near, Point};
use crate::sym;

/// Each function, and the one that is the same function of the reciprocal.
const INVERSES: [(Symbol, Symbol); 6] = [
    (sym::ArcSin, sym::ArcCsc),
    (sym::ArcCos, sym::ArcSec),
    (sym::ArcTan, sym::ArcCot),
    (sym::ArcSinh, sym::ArcCsch),
    (sym::ArcCosh, sym::ArcSech),
    (sym::ArcTanh, sym::ArcCoth),
];

enum Place {
    Regular,
    Cut,
    /// The branch point at 1 or -1, on the axis that carries the cuts.
    Branch(i64),
}

pub fn is_inverse(head: Symbol) -> bool {
    INVERSES
        .iter()
        .any(|&(direct, reciprocal)| head == direct || head == reciprocal)
}

pub fn is_reciprocal_inverse(head: Symbol) -> bool {
    INVERSES.iter().any(|&(_, reciprocal)| head == reciprocal)
}

fn sqrt(value: Expr) -> Expr {
    value.pow(Expr::ratio(1, 2))
}

fn half_turns(count: Expr) -> Expr {
    count * Expr::from(sym::Pi)
}

/// The factor that turns the function's cuts onto the real axis.
fn rotation(head: Symbol) -> Expr {
    if matches!(head, sym::ArcTan | sym::ArcSinh) {
        Expr::imaginary_unit()
    } else {
        Expr::ONE
    }
}

/// A point that may be on a cut counts as on it, since the forms for a cut hold beside it too.
fn place(near: &Near, head: Symbol, point: &Expr) -> Attempt<Place> {
    let (turned, assumptions) = (point * &rotation(head), near.assumptions());
    for end in [1, -1] {
        if vanishes(&(&turned - end), assumptions)? {
            return Ok(Place::Branch(end));
        }
    }
    let may_be_negative =
        |value: Expr| Attempt::Ok(is_negative(&value, assumptions)? != Verdict::No);
    let is_on_cut = match head {
        sym::ArcCosh => may_be_negative(turned - 1)?,
        _ => may_be_negative(Expr::ONE - &turned)? || may_be_negative(turned + 1)?,
    };
    Ok(if is_on_cut {
        Place::Cut
    } else {
        Place::Regular
    })
}

pub fn local_form(near: &mut Near, head: Symbol, argument: &Expr) -> Attempt<Local> {
    let point = near.limit(argument)?;
    if let Some(&(direct, _)) = INVERSES.iter().find(|pair| pair.1 == head) {
        return Ok(match point {
            Point::Finite(point)
                if !point.is_zero()
                    && matches!(place(near, direct, &(Expr::ONE / &point))?, Place::Regular) =>
            {
                Local::Analytic
            }
            _ => Local::Equals(call(direct, Expr::ONE / argument)),
        });
    }
    let identity = match point {
        Point::Infinite(direction) => match real_sign(&direction) {
            Some(sign) if head == sym::ArcTan => {
                half_turns(Expr::ratio(sign as i64, 2)) - call(head, Expr::ONE / argument)
            }
            Some(Ordering::Less) if matches!(head, sym::ArcSinh | sym::ArcSin) => {
                -call(head, -argument)
            }
            _ => logarithmic_form(head, argument),
        },
        Point::Finite(point) => match place(near, head, &point)? {
            Place::Regular => return Ok(Local::Analytic),
            Place::Cut => match near.imaginary_sign(&(argument * &rotation(head)))? {
                Some(Ordering::Equal) => return Ok(Local::Analytic),
                Some(_) => logarithmic_form(head, argument),
                None => return Ok(Local::Unknown),
            },
            Place::Branch(end) => half_angle_form(head, argument, end)
                .unwrap_or_else(|| logarithmic_form(head, argument)),
        },
    };
    Ok(Local::Equals(identity))
}

/// An identity that moves a square-root branch point to the origin, where the function is analytic.
fn half_angle_form(head: Symbol, argument: &Expr, end: i64) -> Option<Expr> {
    let gap = (Expr::ONE - Expr::from(end) * argument) / Expr::from(2);
    let twice = |function: Symbol, square: Expr| Expr::from(2) * call(function, sqrt(square));
    let arc_sine =
        || Expr::from(end) * (half_turns(Expr::ratio(1, 2)) - twice(sym::ArcSin, gap.clone()));
    match head {
        sym::ArcSin => Some(arc_sine()),
        sym::ArcCos => Some(half_turns(Expr::ratio(1, 2)) - arc_sine()),
        sym::ArcCosh if end == 1 => Some(twice(sym::ArcSinh, -&gap)),
        _ => None,
    }
}

/// The definition by principal logarithms, which holds everywhere.
fn logarithmic_form(head: Symbol, argument: &Expr) -> Expr {
    let (unit, one) = (Expr::imaginary_unit(), Expr::ONE);
    match head {
        sym::ArcSinh => log(argument + &sqrt(&one + &(argument * argument))),
        sym::ArcCosh => log(argument + &(sqrt(argument + &one) * sqrt(argument - &one))),
        sym::ArcTanh => (log(&one + argument) - log(&one - argument)) / Expr::from(2),
        sym::ArcSin => logarithmic_form(sym::ArcSinh, &(&unit * argument)) / unit,
        sym::ArcTan => logarithmic_form(sym::ArcTanh, &(&unit * argument)) / unit,
        _ => half_turns(Expr::ratio(1, 2)) - logarithmic_form(sym::ArcSin, argument),
    }
}

/// `ArcTan[across, up]`, for real arguments.
pub fn angle(near: &mut Near, across: &Expr, up: &Expr) -> Attempt<Local> {
    let slope = call(sym::ArcTan, up / across);
    Ok(match (near.sign(across)?, near.sign(up)?) {
        (Some(Ordering::Greater), _) => Local::Equals(slope),
        (Some(Ordering::Less), Some(Ordering::Less)) => {
            Local::Equals(slope - half_turns(Expr::ONE))
        }
        (Some(Ordering::Less), Some(_)) => Local::Equals(slope + half_turns(Expr::ONE)),
        (_, Some(sign)) if sign.is_ne() => {
            Local::Equals(half_turns(Expr::ratio(sign as i64, 2)) - call(sym::ArcTan, across / up))
        }
        _ => match (near.limit(across)?, near.limit(up)?) {
            (Point::Finite(across), Point::Finite(up)) if !across.is_zero() && !up.is_zero() => {
                Local::Analytic
            }
            _ => Local::Unknown,
        },
    })
}
