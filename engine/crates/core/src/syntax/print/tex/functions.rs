//! The traditional notation of named functions.

use crate::expr::{Expr, Symbol, sym};
use crate::syntax::operators::Precedence;
use crate::syntax::operators::precedence::{ATOM, CALL, LOWEST, NEGATIVE, POWER};
use crate::syntax::print::printer::Printer;

crate::symbols! { D, FresnelC, FresnelS, Piecewise }

/// The TeX operator for a call of an elementary function on one argument.
pub fn operator_name(call: &Expr) -> Option<&'static str> {
    Some(match call.head_symbol().filter(|_| call.length() == 1)? {
        sym::Sin => "\\sin ",
        sym::Cos => "\\cos ",
        sym::Tan => "\\tan ",
        sym::Cot => "\\cot ",
        sym::Sec => "\\sec ",
        sym::Csc => "\\csc ",
        sym::Sinh => "\\sinh ",
        sym::Cosh => "\\cosh ",
        sym::Tanh => "\\tanh ",
        sym::Coth => "\\coth ",
        sym::Sech => "\\text{sech}",
        sym::Csch => "\\text{csch}",
        sym::ArcSin => "\\sin ^{-1}",
        sym::ArcCos => "\\cos ^{-1}",
        sym::ArcTan => "\\tan ^{-1}",
        sym::ArcCot => "\\cot ^{-1}",
        sym::ArcSec => "\\sec ^{-1}",
        sym::ArcCsc => "\\csc ^{-1}",
        sym::ArcSinh => "\\sinh ^{-1}",
        sym::ArcCosh => "\\cosh ^{-1}",
        sym::ArcTanh => "\\tanh ^{-1}",
        sym::ArcCoth => "\\coth ^{-1}",
        sym::ArcSech => "\\text{sech}^{-1}",
        sym::ArcCsch => "\\text{csch}^{-1}",
        sym::Log => "\\log ",
        sym::Exp => "\\exp ",
        _ => return None,
    })
}

/// A function's letter, how many of its arguments are subscripts, and how many then superscripts.
fn lettered(head: Symbol, count: usize) -> Option<(&'static str, usize, usize)> {
    Some(match (head, count) {
        (sym::Gamma, _) => ("\\Gamma ", 0, 0),
        (sym::LogGamma, 1) => ("\\text{log$\\Gamma $}", 0, 0),
        (sym::Beta, 2) => ("B", 0, 0),
        (sym::Zeta, _) => ("\\zeta ", 0, 0),
        (sym::Erf, _) => ("\\text{erf}", 0, 0),
        (sym::Erfc, _) => ("\\text{erfc}", 0, 0),
        (sym::Erfi, _) => ("\\text{erfi}", 0, 0),
        (sym::Sinc, 1) => ("\\text{sinc}", 0, 0),
        (sym::Sign, 1) => ("\\text{sgn}", 0, 0),
        (sym::ExpIntegralEi, 1) => ("\\text{Ei}", 0, 0),
        (sym::LogIntegral, 1) => ("\\text{li}", 0, 0),
        (sym::SinIntegral, 1) => ("\\text{Si}", 0, 0),
        (sym::CosIntegral, 1) => ("\\text{Ci}", 0, 0),
        (sym::AiryAi, 1) => ("\\text{Ai}", 0, 0),
        (sym::AiryBi, 1) => ("\\text{Bi}", 0, 0),
        (FresnelS, 1) => ("S", 0, 0),
        (FresnelC, 1) => ("C", 0, 0),
        (sym::EllipticK, 1) => ("K", 0, 0),
        (sym::EllipticE, 1) => ("E", 0, 0),
        (sym::ProductLog, 1 | 2) => ("W", count - 1, 0),
        (sym::Re, 1) => ("\\Re", 0, 0),
        (sym::Im, 1) => ("\\Im", 0, 0),
        (sym::Arg, 1) => ("\\arg ", 0, 0),
        (sym::Max, _) => ("\\max ", 0, 0),
        (sym::Min, _) => ("\\min ", 0, 0),
        (sym::GCD, _) => ("\\gcd ", 0, 0),
        (sym::LCM, _) => ("\\text{lcm}", 0, 0),
        (sym::EulerPhi, 1) => ("\\phi ", 0, 0),
        (sym::MoebiusMu, 1) => ("\\mu ", 0, 0),
        (sym::PrimePi, 1) => ("\\pi ", 0, 0),
        (sym::PartitionsP, 1) => ("p", 0, 0),
        (sym::UnitStep, _) => ("\\theta ", 0, 0),
        (sym::Log, 2) => ("\\log ", 1, 0),
        (sym::PolyLog, 2) => ("\\text{Li}", 1, 0),
        (sym::PolyGamma, 2) => ("\\psi ", 0, 1),
        (sym::BesselJ, 2) => ("J", 1, 0),
        (sym::BesselY, 2) => ("Y", 1, 0),
        (sym::BesselI, 2) => ("I", 1, 0),
        (sym::BesselK, 2) => ("K", 1, 0),
        (sym::LegendreP, 2) => ("P", 1, 0),
        (sym::ChebyshevT, 2) => ("T", 1, 0),
        (sym::ChebyshevU, 2) => ("U", 1, 0),
        (sym::HermiteH, 2) | (sym::HarmonicNumber, 1) => ("H", 1, 0),
        (sym::HarmonicNumber, 2) => ("H", 1, 1),
        (sym::LaguerreL, 2) | (sym::LucasL, 1 | 2) => ("L", 1, 0),
        (sym::GegenbauerC, 3) => ("C", 1, 1),
        (sym::JacobiP, 4) => ("P", 1, 2),
        (sym::Fibonacci, 1 | 2) => ("F", 1, 0),
        (sym::BernoulliB | sym::BellB, 1 | 2) => ("B", 1, 0),
        (sym::EulerE, 1 | 2) => ("E", 1, 0),
        (sym::CatalanNumber, 1) => ("C", 1, 0),
        (sym::Prime, 1) => ("p", 1, 0),
        (sym::StieltjesGamma, 1 | 2) => ("\\gamma ", 1, 0),
        (sym::DivisorSigma, 2) => ("\\sigma ", 1, 0),
        (sym::StirlingS1, 2) => ("S", 1, 1),
        (sym::StirlingS2, 2) => ("\\mathcal{S}", 1, 1),
        (sym::KroneckerDelta, 1..) => ("\\delta ", count, 0),
        _ => return None,
    })
}

impl Printer {
    /// Writes a call in its function's own notation. `None` when it has none.
    pub(super) fn tex_function(&mut self, call: &Expr, minimum: Precedence) -> Option<()> {
        let args = call.args();
        if let Some(name) = operator_name(call) {
            self.push(name);
            self.tex_arguments(args);
            return Some(());
        }
        if let (Some(orders), [function]) = (call.head().as_call(sym::Derivative), args) {
            self.tex(function, ATOM);
            match orders {
                [order] if let Some(count @ 1..=2) = order.as_usize() => {
                    self.push(&"'".repeat(count))
                }
                _ => self.tex_order(orders),
            }
            return Some(());
        }
        match (call.head_symbol()?, args) {
            (sym::Subscript, [base, scripts @ ..]) | (sym::Pochhammer, [base, scripts @ ..])
                if !scripts.is_empty() =>
            {
                if call.has_head(sym::Pochhammer) || base.has_head(sym::Subscript) {
                    self.tex_arguments(&args[..1]);
                } else {
                    self.tex(base, ATOM);
                }
                self.tex_script("_", scripts);
            }
            (sym::Sqrt, [base]) => self.tex_power(call, base, &Expr::ratio(1, 2), minimum),
            (sym::Abs, [_]) => self.tex_fenced(["|", "|"], args),
            (sym::Floor, [_]) => self.tex_fenced(["\\lfloor ", "\\rfloor "], args),
            (sym::Ceiling, [_]) => self.tex_fenced(["\\lceil ", "\\rceil "], args),
            (sym::Conjugate, [value]) => self.tex_group(call, POWER, minimum, |printer| {
                printer.tex_pieces(&[("", value, CALL)], "^*")
            }),
            (sym::Binomial, [top, bottom]) => {
                self.tex_pieces(&[("\\binom{", top, LOWEST), ("}{", bottom, LOWEST)], "}")
            }
            (sym::Hypergeometric0F1, [_, _]) => self.tex_hypergeometric(&[], &args[..1], &args[1]),
            (sym::Hypergeometric1F1, [_, _, _]) => {
                self.tex_hypergeometric(&args[..1], &args[1..2], &args[2])
            }
            (sym::Hypergeometric2F1, [_, _, _, _]) => {
                self.tex_hypergeometric(&args[..2], &args[2..3], &args[3])
            }
            (sym::HypergeometricPFQ, [upper, lower, point]) => {
                self.tex_hypergeometric(upper.as_list()?, lower.as_list()?, point)
            }
            (head @ (sym::Sum | sym::Product | sym::Integrate | sym::Limit), [body, range]) => {
                self.tex_large_operator(call, head, body, range, minimum)?;
            }
            (head @ (sym::Sum | sym::Product | sym::Integrate), [body, range, inner @ ..]) => {
                let inner = call.with_args([body].into_iter().chain(inner).cloned());
                self.tex_large_operator(call, head, &inner, range, minimum)?;
            }
            (D, [body, variables @ ..]) => self.tex_partial(call, body, variables, minimum)?,
            (Piecewise, [pieces, otherwise @ ..]) => {
                self.tex_cases(pieces.as_list()?, otherwise)?
            }
            (head, _) => {
                let (letter, subscripts, superscripts) = lettered(head, args.len())?;
                let (below, rest) = args.split_at(subscripts);
                let (above, arguments) = rest.split_at(superscripts);
                self.tex_group(
                    call,
                    if above.is_empty() { ATOM } else { POWER },
                    minimum,
                    |printer| {
                        printer.push(letter);
                        if !below.is_empty() {
                            printer.tex_script("_", below);
                        }
                        if !above.is_empty() {
                            printer.tex_order(above);
                        }
                        if !arguments.is_empty() {
                            printer.tex_arguments(arguments);
                        }
                    },
                );
            }
        }
        Some(())
    }

    fn tex_cases(&mut self, pieces: &[Expr], otherwise: &[Expr]) -> Option<()> {
        let is_pair = |piece: &Expr| piece.has_head(sym::List) && piece.length() == 2;
        (otherwise.len() <= 1 && pieces.iter().all(is_pair)).then_some(())?;
        self.push("\\begin{cases} ");
        for piece in pieces {
            self.tex_separated(piece.args(), " & ", LOWEST);
            self.push(" \\\\ ");
        }
        self.tex(otherwise.first().unwrap_or(&Expr::ZERO), LOWEST);
        self.push(" & \\text{otherwise} \\end{cases}");
        Some(())
    }

    fn tex_partial(
        &mut self,
        call: &Expr,
        body: &Expr,
        variables: &[Expr],
        minimum: Precedence,
    ) -> Option<()> {
        let order = |spec: &Expr| match spec.operands(sym::List) {
            [variable] if variable == spec => Some((variable.clone(), 1)),
            [variable, order] => Some((variable.clone(), u32::try_from(order.as_i64()?).ok()?)),
            _ => None,
        };
        let orders: Vec<(Expr, u32)> = variables.iter().map(order).collect::<Option<_>>()?;
        let total: u64 = orders.iter().map(|&(_, order)| u64::from(order)).sum();
        (total > 0).then_some(())?;
        let raise = |printer: &mut Self, order: u64| {
            if order != 1 {
                printer.tex_script("^", &[order.into()]);
            }
        };
        self.tex_group(call, NEGATIVE, minimum, |printer| {
            printer.push("\\frac{\\partial ");
            raise(printer, total);
            printer.push("}{");
            for (variable, order) in &orders {
                printer.tex_pieces(&[("\\partial ", variable, ATOM)], "");
                raise(printer, (*order).into());
            }
            printer.tex_pieces(&[("} ", body, NEGATIVE)], "");
        });
        Some(())
    }

    fn tex_order(&mut self, orders: &[Expr]) {
        self.push("^{");
        self.tex_arguments(orders);
        self.push("}");
    }

    /// Writes each expression after its text, then `end`.
    fn tex_pieces(&mut self, pieces: &[(&str, &Expr, Precedence)], end: &str) {
        for &(text, expr, minimum) in pieces {
            self.push(text);
            self.tex(expr, minimum);
        }
        self.push(end);
    }

    fn tex_hypergeometric(&mut self, upper: &[Expr], lower: &[Expr], point: &Expr) {
        self.show(format_args!(
            "{{}}_{{{}}}F_{{{}}}\\left(",
            upper.len(),
            lower.len()
        ));
        for parameters in [upper, lower] {
            self.tex_separated(parameters, ",", LOWEST);
            self.push(";");
        }
        self.tex_pieces(&[("", point, LOWEST)], "\\right)");
    }

    fn tex_large_operator(
        &mut self,
        call: &Expr,
        head: Symbol,
        body: &Expr,
        range: &Expr,
        minimum: Precedence,
    ) -> Option<()> {
        let plain = |text, expr| (text, expr, LOWEST);
        let sign = if head == sym::Sum {
            "\\sum _{"
        } else {
            "\\prod _{"
        };
        let pieces = match (head, range.as_list(), range.as_rule()) {
            (sym::Limit, _, Some(_)) => vec![plain("\\lim _{", range), ("} ", body, NEGATIVE)],
            (sym::Integrate, None, None) => {
                vec![("\\int ", body, NEGATIVE), plain(" \\, d", range)]
            }
            (sym::Integrate, Some([variable, from, to]), _) => {
                vec![
                    plain("\\int _{", from),
                    plain("}^{", to),
                    ("} ", body, NEGATIVE),
                    plain(" \\, d", variable),
                ]
            }
            (sym::Sum | sym::Product, Some([index, from, to]), _) => {
                vec![
                    plain(sign, index),
                    plain("=", from),
                    plain("}^{", to),
                    ("} ", body, NEGATIVE),
                ]
            }
            (sym::Sum | sym::Product, Some([index, to]), _) => vec![
                plain(sign, index),
                plain("=1}^{", to),
                ("} ", body, NEGATIVE),
            ],
            _ => return None,
        };
        self.tex_group(call, NEGATIVE, minimum, |printer| {
            printer.tex_pieces(&pieces, "")
        });
        Some(())
    }
}
