//! The numeric constants. Their values are in `math::numeric`.

use ferberite_core::eval::{Attributes, Builtin};
use ferberite_core::expr::Expr;
use ferberite_kernel::number::MACHINE_DIGITS;

pub static BUILTINS: &[Builtin] = &[
    constant("Pi"),
    constant("E"),
    constant("EulerGamma"),
    constant("Degree"),
    constant("GoldenRatio"),
    constant("GoldenAngle"),
    constant("Catalan"),
    constant("Khinchin"),
    constant("Glaisher"),
    constant("MachinePrecision"),
    Builtin::new("$MachinePrecision").value(|| Expr::real(MACHINE_DIGITS)),
    Builtin::new("$MachineEpsilon").value(|| Expr::real(f64::EPSILON)),
];

const fn constant(name: &str) -> Builtin {
    Builtin::new(name).attributes(Attributes::CONSTANT)
}
