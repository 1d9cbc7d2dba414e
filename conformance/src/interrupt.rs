//! Ctrl-C, or a job runner's request to stop: the run ends early, and still reports.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

/// As a shell reports a command that Ctrl-C ended.
pub(crate) const EXIT_STATUS: u8 = 130;

static REQUESTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// From now on a signal is only noted. Without a handler it ends the process as usual.
pub(crate) fn catch() {
    for signal in [SIGINT, SIGTERM] {
        flag::register(signal, Arc::clone(&REQUESTED)).ok();
    }
}

pub(crate) fn is_requested() -> bool {
    REQUESTED.load(Ordering::Relaxed)
}
