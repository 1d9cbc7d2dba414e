//! `QPochhammer[a, q]` for a small `q`, where only finitely many factors matter to any order.

use ferberite_core::eval::{Attempt, Failure};
use ferberite_core::expr::Expr;

use super::{Expander, Expansion};
use crate::series::algebra::{self, Exponent, Order, Series};

impl Expander<'_> {
    pub(super) fn expand_q_product(&mut self, start: &Expr, ratio: &Expr) -> Attempt<Expansion> {
        let ratio = self.series(ratio)?;
        let (polar, constant, ratio) = self.split(ratio)?;
        if !polar.is_empty() || !constant.is_zero() {
            return Err(Failure::Unknown);
        }
        let (mut product, mut term) = (Series::one(), self.series(&-start)?);
        let reach = Order::At(self.bound(Order::Exact, &Exponent::new()));
        while term.valuation() < reach {
            let factor = algebra::add(self.session, [Series::one(), term.clone()])?;
            product = self.multiply(&product, &factor)?;
            term = self.multiply(&term, &ratio)?;
        }
        let rest = Series::one().truncated(reach);
        Ok(self.multiply(&product, &rest)?.into())
    }
}
