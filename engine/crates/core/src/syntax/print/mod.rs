//! The output forms. Each prints in one pass, and reads a packed expression part by part.

mod arithmetic;
mod factor_order;
mod fraction;
mod notation;
mod number;
mod printer;
mod series;
mod template;
mod tex;

pub use fraction::SignedFraction;
use printer::Printer;
pub use template::template_pieces;

use ferberite_kernel::guard::Halt;

use crate::expr::Expr;

/// A way to write an expression.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Form {
    /// One line for reading: `1/2 x^2`, with reals to six digits and strings in quotes.
    #[default]
    Display,
    /// The display form without the quotes of strings, as `Print` writes it.
    Text,
    /// `x^2/2`, which reads back as the same value.
    Input,
    /// `Times[Rational[1, 2], Power[x, 2]]`, with no operators.
    Full,
    /// `\frac{x^2}{2}`.
    TeX,
}

/// The text of an expression, or why it could not be finished.
pub fn try_format(expr: &Expr, form: Form) -> Result<String, Halt> {
    let printer = Printer::run(expr, form, usize::MAX);
    printer.halt.map_or(Ok(printer.output), Err)
}

/// The text of an expression. If a limit or an interrupt stops the work, it ends in `…`.
pub fn format(expr: &Expr, form: Form) -> String {
    format_start(expr, form, usize::MAX)
}

/// At most `length` bytes of the text, then `…` if there is more. The rest is never made.
pub fn format_start(expr: &Expr, form: Form, length: usize) -> String {
    let Printer {
        mut output,
        halt,
        stopped_at,
        ..
    } = Printer::run(expr, form, length);
    if halt.is_some() || output.len() > length {
        output.truncate(output.floor_char_boundary(stopped_at.min(length)));
        output.push('…');
    }
    output
}
