//! The twelve circular and hyperbolic functions, each seen as a power of a sine times a power of a cosine.

use crate::expr::{Expr, Symbol, sym};

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Ratio {
    pub sine: i64,
    pub cosine: i64,
    pub hyperbolic: bool,
}

/// The two exponents, then the circular function, its inverse, the hyperbolic one and its inverse.
const TABLE: [(i64, i64, [Symbol; 4]); 6] = [
    (1, 0, [sym::Sin, sym::ArcSin, sym::Sinh, sym::ArcSinh]),
    (0, 1, [sym::Cos, sym::ArcCos, sym::Cosh, sym::ArcCosh]),
    (1, -1, [sym::Tan, sym::ArcTan, sym::Tanh, sym::ArcTanh]),
    (-1, 1, [sym::Cot, sym::ArcCot, sym::Coth, sym::ArcCoth]),
    (0, -1, [sym::Sec, sym::ArcSec, sym::Sech, sym::ArcSech]),
    (-1, 0, [sym::Csc, sym::ArcCsc, sym::Csch, sym::ArcCsch]),
];

impl Ratio {
    pub fn sine_and_cosine(hyperbolic: bool) -> [Ratio; 2] {
        let sine = Ratio {
            sine: 1,
            cosine: 0,
            hyperbolic,
        };
        [sine, sine.cofunction()]
    }

    /// The function and the argument of a call such as `Tan[x]`.
    pub fn of(call: &Expr) -> Option<(Ratio, &Expr)> {
        Ratio::find(call, 0)
    }

    /// The function that is inverted, and the argument, of a call such as `ArcTan[x]`.
    pub fn of_inverse(call: &Expr) -> Option<(Ratio, &Expr)> {
        Ratio::find(call, 1)
    }

    fn find(call: &Expr, column: usize) -> Option<(Ratio, &Expr)> {
        let head = call.head_symbol()?;
        let &(sine, cosine, names) = TABLE
            .iter()
            .find(|(_, _, names)| names[column] == head || names[column + 2] == head)?;
        let [argument] = call.args() else { return None };
        Some((
            Ratio {
                sine,
                cosine,
                hyperbolic: names[column] != head,
            },
            argument,
        ))
    }

    /// The place among sine, cosine, tangent, cotangent, secant and cosecant.
    pub fn index(self) -> usize {
        TABLE
            .iter()
            .position(|&(sine, cosine, _)| (sine, cosine) == (self.sine, self.cosine))
            .unwrap_or(0)
    }

    pub fn apply(self, argument: Expr) -> Expr {
        Expr::call(
            TABLE[self.index()].2[2 * usize::from(self.hyperbolic)],
            [argument],
        )
    }

    /// The function with sine and cosine exchanged.
    pub fn cofunction(self) -> Ratio {
        Ratio {
            sine: self.cosine,
            cosine: self.sine,
            ..self
        }
    }

    /// The unevaluated value, given those of the sine and the cosine.
    pub fn combine(self, sine: Expr, cosine: Expr) -> Expr {
        let factors = [(sine, self.sine), (cosine, self.cosine)]
            .into_iter()
            .filter(|(_, exponent)| *exponent != 0);
        Expr::call(
            sym::Times,
            factors.map(|(base, exponent)| Expr::call(sym::Power, [base, exponent.into()])),
        )
    }
}
