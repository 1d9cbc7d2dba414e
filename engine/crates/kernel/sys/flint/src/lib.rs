//! FLINT's functions and types, as `flint3-sys` declares them.

// FLINT calls GMP and MPFR, so they must follow it on the linker's line.
extern crate gmp_mpfr_sys as _;

pub use bindings::*;

#[allow(warnings, clippy::all)]
mod bindings {
    pub use libc::{
        FILE, c_char, c_double, c_int, c_long, c_longlong, c_schar, c_short, c_uchar, c_uint,
        c_ulong, c_ulonglong, c_ushort, c_void, pthread_mutex_t, size_t, ssize_t,
    };

    /// Only pointers to a `va_list` occur.
    pub type __va_list_tag = u64;

    include!(concat!(env!("OUT_DIR"), "/flint.rs"));
}

#[cfg(test)]
mod tests {
    use std::ffi::{CStr, c_char};

    #[test]
    fn the_version_is_the_one_whose_internals_the_kernel_knows() {
        unsafe extern "C" {
            static flint_version: c_char;
        }
        // SAFETY: FLINT defines it as a string, and never changes it.
        let version = unsafe { CStr::from_ptr(&raw const flint_version) };
        assert_eq!(version, c"3.6.0");
    }

    /// Configure leaves the module out without a word, and then this test does not link.
    #[test]
    #[cfg(x86_64_v3)]
    fn fft_small_multiplies() {
        unsafe extern "C" {
            fn mpn_mul_default_mpn_ctx(
                product: *mut u64,
                a: *const u64,
                a_limbs: i64,
                b: *const u64,
                b_limbs: i64,
            );
        }
        const LIMBS: usize = 2000;
        let ones = [u64::MAX; LIMBS];
        let mut square = [0; 2 * LIMBS];
        let (factor, limbs) = (ones.as_ptr(), LIMBS as i64);
        // SAFETY: the product has room for the limbs of both factors.
        unsafe { mpn_mul_default_mpn_ctx(square.as_mut_ptr(), factor, limbs, factor, limbs) };
        // (B - 1)^2 = (B - 2) B + 1
        let mut expected = [[0; LIMBS], ones];
        (expected[0][0], expected[1][0]) = (1, u64::MAX - 1);
        assert_eq!(square, expected.as_flattened());
    }
}
