//! A change of variable, and the way back from it.
//!
//! Under `u = Sin[x]`, the cosine is one of the square roots of `1 - u^2`, but not always the principal one.
//! Such a stand-in has a radicand that is multiplied by 1 in disguise. It is an ordinary radical to every
//! method, yet never merges with a principal root, and so can be turned back into exactly what it stood for.

use ferberite_core::arithmetic::{Ratio, plus};
use ferberite_core::eval::{Attempt, Failure};
use ferberite_core::expr::{Expr, Symbol};
use ferberite_core::polynomial::univariate;
use ferberite_kernel::flint::mpoly::Polynomial;
use indexmap::IndexMap;

use super::Integrator;
use super::line::Line;
use super::shapes::{apply, as_radical, evidently_varies, log, normal, parts_where, smallest};
use super::sym;

pub struct Change {
    pub variable: Expr,
    /// The new variable in terms of the old.
    pub value: Expr,
    mark: Expr,
    /// 1, written with the mark.
    one: Expr,
    /// Radicands and arguments in the new variable, each with a base and an exponent in the old.
    originals: IndexMap<Expr, (Expr, Expr)>,
    stand_ins: Vec<Expr>,
    /// Arguments of logarithms, and shorter functions that have the same derivative as those.
    pub logarithms: Vec<(Expr, Expr)>,
    /// Tangents in the new variable, and their angles in the old.
    pub tangents: Vec<(Expr, Expr)>,
    pub is_hyperbolic: bool,
    /// A polynomial in the new variable, and the shorter form that it has in the old.
    pub square: Option<(Expr, Expr)>,
}

impl Change {
    /// A radicand that equals `value`, and whose `r`th power stands for `base^(exponent r)`.
    pub fn stand_in(&mut self, value: &Expr, base: Expr, exponent: Expr) -> Expr {
        let disguised = &self.one * value;
        self.originals.insert(disguised.clone(), (base, exponent));
        self.stand_ins.push(disguised.clone());
        disguised
    }

    /// Whether a fractional power of a stand-in occurs.
    pub fn is_used_in(&self, expr: &Expr) -> bool {
        expr.any(&mut |part| as_radical(part).is_some_and(|(it, _)| self.stand_ins.contains(it)))
    }

    pub fn unmarked(&self, expr: &Expr) -> Expr {
        expr.substitute(&self.one, &Expr::ONE)
    }

    fn undone(&self, expr: &Expr) -> Expr {
        expr.replace(&mut |part| {
            let (base, exponent) = part.base_and_exponent();
            let one = Expr::ONE;
            let known = self.originals.get(part).map(|it| (it, &one));
            match known.or_else(|| Some((self.originals.get(base)?, exponent))) {
                Some(((base, inner), outer)) => Some(base.pow(inner * self.undone(outer))),
                None if *part == self.variable => Some(self.value.clone()),
                None => (*part == self.mark).then_some(Expr::ZERO),
            }
        })
    }
}

/// Gives the image of the parts that a change of variable knows directly.
pub type Rule<'a> = &'a dyn Fn(&Expr) -> Option<Expr>;

impl Integrator<'_> {
    pub(super) fn change(&mut self, value: Expr) -> Change {
        let mark = self.fresh();
        Change {
            variable: self.fresh(),
            value,
            one: &mark * (&mark + 1) - mark.pow(2) - &mark + 1,
            mark,
            originals: IndexMap::new(),
            stand_ins: Vec::new(),
            logarithms: Vec::new(),
            tangents: Vec::new(),
            is_hyperbolic: false,
            square: None,
        }
    }

    /// Whether it holds a root that need not be the principal one.
    pub(super) fn is_formal(&self, expr: &Expr) -> bool {
        self.stand_ins.iter().any(|it| expr.contains(it))
    }

    /// The expression in the new variable. It fails if the old one is left.
    pub(super) fn image(&mut self, change: &mut Change, expr: &Expr, rule: Rule) -> Attempt {
        if !self.varies(expr) {
            return Ok(expr.clone());
        }
        if let Some(image) = rule(expr) {
            return Ok(image);
        }
        self.require_that(!expr.is_atom())?;
        let image = expr.descend(|| expr.try_map_args(|part| self.image(change, part, rule)))?;
        let is_radical = as_radical(expr).is_some();
        let old = &expr.args()[0];
        if !is_radical && !expr.has_head(sym::Log) || !self.varies(old) {
            return self.eval(&image);
        }
        let mut arguments = image.args().to_vec();
        if arguments[0].contains(&change.mark) {
            arguments[0] = &arguments[0] * &change.one;
        }
        let new = arguments[0].clone();
        let image = self.eval(&image.with_args(arguments))?;
        // A power gives up its positive constants.
        let mut factors = image.operands(sym::Times).iter();
        let kept = factors.rfind(|it| it.contains(&change.variable));
        let kept = kept.and_then(as_radical).map_or(&new, |(base, _)| base);
        let scale = kept / &new;
        if !kept.is_atom() && !scale.contains(&change.variable) {
            let original = (old * scale, Expr::ONE);
            change.originals.entry(kept.clone()).or_insert(original);
        }
        Ok(image)
    }

    /// The integral of a function of the new variable, in terms of the old.
    pub(super) fn through(&mut self, change: &Change, integrand: &Expr) -> Attempt {
        let known = self.stand_ins.len();
        self.stand_ins.extend_from_slice(&change.stand_ins);
        let integral = self.with_variable(&change.variable, |it| {
            let mut integral = it.primitive(integrand)?;
            if let Some((square, shorter)) = &change.square {
                let tidy = it.tidy(&integral)?;
                let terms = tidy.operands(sym::Plus).iter().cloned();
                let (rational, others): (Vec<_>, Vec<_>) =
                    terms.partition(|term| it.is_rational(term));
                let rational = plus(rational);
                let (rest, count) = it.without_powers(normal(&rational)?, square)?;
                integral = plus(others) + smallest([rational, rest * shorter.pow(count)]);
            }
            it.with_known_angles(change, integrand, &integral)
        });
        self.stand_ins.truncate(known);
        self.eval(&change.undone(&integral?))
    }

    /// Replaces logarithms and arctangents by what they are up to a constant, such as `ArcTan[Tan[x]]` by `x`.
    fn with_known_angles(&mut self, change: &Change, integrand: &Expr, integral: &Expr) -> Attempt {
        let mut shorter = IndexMap::new();
        let is_new = |part: &Expr| {
            matches!(
                part.head_symbol(),
                Some(sym::Log | sym::ArcTan | sym::ArcTanh)
            ) && part.length() == 1
                && self.varies(part)
                && !integrand.contains(part)
        };
        for call in parts_where(integral, is_new) {
            let argument = &call.args()[0];
            // Parts may have multiplied it by a function, which would not survive a change of constant.
            if !self.is_algebraic(integrand)
                && univariate::linear(integral, &call)?.is_none_or(|it| self.varies(&it.slope))
            {
                continue;
            }
            if call.has_head(sym::Log) {
                for (known, value) in &change.logarithms {
                    if self.is_rational(argument) && !self.varies(&normal(&(argument / known))?) {
                        shorter.insert(call.clone(), value.clone());
                    }
                }
                continue;
            }
            for ((tangent, angle), sign) in
                change.tangents.iter().flat_map(|it| [(it, 1), (it, -1)])
            {
                let quotient = argument / tangent.pow(sign);
                if !evidently_varies(&quotient, &self.variable)
                    && let scale = normal(&quotient)?
                    && !self.varies(&scale)
                {
                    let ratio = Ratio {
                        sine: sign,
                        cosine: -sign,
                        hyperbolic: change.is_hyperbolic,
                    };
                    let is_undone = call.has_head(sym::ArcTanh) == change.is_hyperbolic
                        && matches!(scale.as_i64(), Some(1 | -1));
                    let value = match (is_undone, sign < 0 && !change.is_hyperbolic) {
                        (true, false) => scale * angle,
                        (true, true) => scale * (Expr::from(sym::Pi) / 2 - angle),
                        _ => call.with_args([scale * ratio.apply(angle.clone())]),
                    };
                    shorter.insert(call.clone(), value);
                }
            }
        }
        Ok(integral.replace(&mut |part| shorter.get(part).cloned()))
    }

    /// The variable at which a linear function, or a quotient of two, has this value.
    pub(super) fn inverse(&self, function: &Expr, value: &Expr) -> Attempt {
        self.require_that(self.is_rational(function))?;
        let line = Line::of([function], &self.variable)?;
        let function = line.frame.product(function)?;
        let function = line.field().multiplied_out(&line.frame.tidied(function)?)?;
        let side = |side: &Polynomial| {
            let coefficient = |power| {
                line.frame
                    .polynomial_expr(&side.coefficient_of(line.index, power))
            };
            (side.degree_in(line.index) < 2).then(|| [coefficient(0), coefficient(1)])
        };
        let sides = side(function.numerator()).zip(side(function.denominator()));
        let ([a, b], [c, d]) = sides.ok_or(Failure::Unknown)?;
        self.require_that(function.involves(line.index))?;
        Ok((c * value - a) / (b - d * value))
    }

    /// The integral after the variable is set to `old`, a function of the new one, where `rule` does not apply.
    pub(super) fn by_parametrising(
        &mut self,
        mut change: Change,
        integrand: &Expr,
        old: &Expr,
        rule: Rule,
    ) -> Attempt {
        let x = self.variable.clone();
        let rule = |part: &Expr| rule(part).or_else(|| (*part == x).then(|| old.clone()));
        let image = self.image(&mut change, integrand, &rule)?;
        let rate = self.with_variable(&change.variable, |it| normal(&it.derivative(old)?))?;
        self.through(&change, &(image * rate))
    }

    /// Takes a linear function, or a quotient of two, as the new variable.
    pub(super) fn by_inverting(&mut self, integrand: &Expr, function: &Expr) -> Attempt {
        let change = self.change(function.clone());
        let new = change.variable.clone();
        let old = self.inverse(function, &new)?;
        self.by_parametrising(change, integrand, &old, &|part| {
            (part == function).then(|| new.clone())
        })
    }
}

/// `Log[Cos[x]]` and the like.
pub fn log_of(function: Symbol, angle: &Expr) -> Expr {
    log(apply(function, angle.clone()))
}
