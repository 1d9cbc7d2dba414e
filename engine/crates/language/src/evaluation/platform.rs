//! What a program may ask about the system that runs it.

use std::env::consts::{ARCH, OS};

use ferberite_core::eval::{Attempt, Builtin, Call, Sandbox};
use ferberite_core::expr::Expr;

use crate::sym;

pub static BUILTINS: &[Builtin] = &[
    // Packages choose their code by it, so it is the language's version, not the engine's.
    Builtin::new("$VersionNumber").value(|| Expr::real(13.0)),
    Builtin::new("$OperatingSystem").value(|| Expr::string(system("Unix"))),
    Builtin::new("$SystemID").value(system_id),
    Builtin::new("$Notebooks").value(|| Expr::FALSE),
    Builtin::new("$MaxMachineNumber").value(|| Expr::real(f64::MAX)),
    Builtin::new("$MinMachineNumber").value(|| Expr::real(f64::MIN_POSITIVE)),
    Builtin::new("Environment").typed(1, 1, environment),
];

fn system(otherwise: &'static str) -> &'static str {
    match OS {
        "macos" => "MacOSX",
        "windows" => "Windows",
        _ => otherwise,
    }
}

fn system_id() -> Expr {
    let processor = match ARCH {
        "x86_64" => "x86-64",
        "aarch64" => "ARM64",
        other => other,
    };
    Expr::string(format!("{}-{processor}", system("Linux")))
}

fn environment(call: &mut Call) -> Attempt {
    let name: &str = call.get(0)?;
    if call.session.sandbox != Sandbox::Off {
        let head = call.expr.head().clone();
        call.warn("sandbox", &[head]);
        return Ok(sym::DollarFailed.into());
    }
    Ok(std::env::var(name).map_or(sym::DollarFailed.into(), Expr::string))
}
