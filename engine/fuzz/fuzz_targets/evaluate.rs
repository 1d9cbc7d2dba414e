//! Fuzzes evaluation under limits.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| ferberite_fuzz::evaluation::check(bytes));
