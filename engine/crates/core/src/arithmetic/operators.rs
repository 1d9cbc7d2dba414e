//! `+ - * /` and powers on expressions, each giving the canonical form.

use std::iter::{Product, Sum};
use std::ops::{Add, Div, Mul, Neg, Sub};

use super::{plus, power, times};
use crate::expr::Expr;

impl Expr {
    pub fn pow(&self, exponent: impl Into<Expr>) -> Expr {
        power(self, &exponent.into())
    }

    pub fn recip(&self) -> Expr {
        self.pow(-1)
    }

    pub fn sqrt(&self) -> Expr {
        self.pow(Expr::ratio(1, 2))
    }
}

macro_rules! operators {
    ($($operand:ty),*) => {$(
        impl<T: Into<Expr>> Add<T> for $operand {
            type Output = Expr;
            fn add(self, other: T) -> Expr {
                plus([self.into(), other.into()])
            }
        }

        impl<T: Into<Expr>> Sub<T> for $operand {
            type Output = Expr;
            fn sub(self, other: T) -> Expr {
                plus([self.into(), times([Expr::MINUS_ONE, other.into()])])
            }
        }

        impl<T: Into<Expr>> Mul<T> for $operand {
            type Output = Expr;
            fn mul(self, other: T) -> Expr {
                times([self.into(), other.into()])
            }
        }

        impl<T: Into<Expr>> Div<T> for $operand {
            type Output = Expr;
            fn div(self, other: T) -> Expr {
                times([self.into(), other.into().recip()])
            }
        }

        impl Neg for $operand {
            type Output = Expr;
            fn neg(self) -> Expr {
                times([Expr::MINUS_ONE, self.into()])
            }
        }
    )*};
}
operators!(Expr, &Expr);

impl Sum for Expr {
    fn sum<I: Iterator<Item = Expr>>(terms: I) -> Expr {
        plus(terms)
    }
}

impl Product for Expr {
    fn product<I: Iterator<Item = Expr>>(factors: I) -> Expr {
        times(factors)
    }
}
