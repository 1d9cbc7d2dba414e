//! The time of day, and what the process has used.

use std::sync::LazyLock;
use std::time::SystemTime;

use ferberite_core::eval::Builtin;
use ferberite_core::expr::Expr;
use ferberite_kernel::guard;
use ferberite_kernel::limits::Limits;

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("AbsoluteTime").typed(0, 0, |_| {
        const SECONDS_FROM_1900_TO_1970: f64 = 2_208_988_800.0;
        let elapsed = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
        Ok(Expr::real(
            SECONDS_FROM_1900_TO_1970 + elapsed.as_secs_f64(),
        ))
    }),
    Builtin::new("TimeUsed").typed(0, 0, |_| {
        Ok(Expr::real(
            cpu_time::ProcessTime::now().as_duration().as_secs_f64(),
        ))
    }),
    Builtin::new("MemoryInUse").typed(0, 0, |_| Ok(guard::resident_bytes().into())),
    Builtin::new("$SystemMemory").value(|| {
        static BYTES: LazyLock<u64> = LazyLock::new(|| Limits::default().max_memory);
        (*BYTES).into()
    }),
];
