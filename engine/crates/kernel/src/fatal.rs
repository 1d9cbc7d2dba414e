//! The last words of a program that a signal ends. A library leaves signals to the program that uses it.

/// Makes a fatal signal write one line that names its cause, and a file past `ulimit -f` a failed write.
pub fn explain_signals() {
    for signal in [
        libc::SIGABRT,
        libc::SIGBUS,
        libc::SIGFPE,
        libc::SIGILL,
        libc::SIGSEGV,
        libc::SIGXCPU,
    ] {
        // SAFETY: zeros are a valid action, and the handler calls only what a handler may.
        unsafe {
            let mut action: libc::sigaction = std::mem::zeroed();
            action.sa_sigaction = explain as extern "C" fn(libc::c_int) as usize;
            // Rust gives each of its threads a second stack, for when the first has overflowed.
            action.sa_flags = libc::SA_ONSTACK | libc::SA_RESETHAND;
            libc::sigaction(signal, &action, std::ptr::null_mut());
        }
    }
    // SAFETY: any signal may be ignored.
    unsafe { libc::signal(libc::SIGXFSZ, libc::SIG_IGN) };
}

extern "C" fn explain(signal: libc::c_int) {
    let line: &[u8] = match signal {
        libc::SIGABRT => {
            b"ferberite: fatal: memory ran out, or a library gave up (SIGABRT); a lower --max-memory may help\n"
        }
        libc::SIGBUS => b"ferberite: fatal: a page of memory could not be had (SIGBUS)\n",
        libc::SIGFPE => b"ferberite: fatal: a library divided by zero (SIGFPE)\n",
        libc::SIGILL => b"ferberite: fatal: this processor lacks an instruction of this build (SIGILL)\n",
        libc::SIGXCPU => b"ferberite: fatal: the processor time of `ulimit -t` is used up (SIGXCPU)\n",
        _ => b"ferberite: fatal: the stack overflowed, or memory was misused (SIGSEGV)\n",
    };
    // SAFETY: both may be called in a handler. The signal has its default action again, and ends the process.
    unsafe {
        libc::write(libc::STDERR_FILENO, line.as_ptr().cast(), line.len());
        libc::raise(signal);
    }
}
