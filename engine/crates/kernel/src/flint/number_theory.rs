//! Primality and factoring of words, elliptic-curve factoring, and roots modulo an integer.

use std::mem::MaybeUninit;

use flint3_sys::*;
use rug::Integer;

use super::integer::Fmpz;

pub fn is_prime_word(n: u64) -> bool {
    // SAFETY: the function takes any word.
    unsafe { n_is_prime(n) != 0 }
}

/// The primes that divide `n`, in no order, with their exponents. Zero has none.
pub fn factor_word(n: u64) -> Vec<(u64, u32)> {
    let mut factors = n_factor_t {
        num: 0,
        exp: [0; 15],
        p: [0; 15],
    };
    if n > 1 {
        // SAFETY: the list is empty, and no word has more than 15 prime factors.
        unsafe { n_factor(&mut factors, n, 1) };
    }
    factors
        .p
        .into_iter()
        .zip(factors.exp.map(i32::unsigned_abs))
        .take(factors.num as usize)
        .collect()
}

/// A square root of `n` modulo the prime `p`, if there is one.
pub fn sqrt_mod_word(n: u64, p: u64) -> Option<u64> {
    // SAFETY: the argument is reduced.
    let root = unsafe { n_sqrtmod(n.checked_rem(p)?, p) };
    (root != 0 || n.is_multiple_of(p)).then_some(root)
}

/// Looks for a proper divisor of an odd `n` on `curves` elliptic curves chosen by `seed`.
pub fn elliptic_curve_divisor(n: &Integer, bound: u32, curves: u64, seed: u64) -> Option<Integer> {
    if n.significant_bits() <= 64 || n.is_even() || bound < 100 {
        return None;
    }
    let (number, mut divisor, mut state) = (Fmpz::from(n), Fmpz::default(), MaybeUninit::zeroed());
    let bound = u64::from(bound);
    // SAFETY: the state is initialised before use, and `n` is odd and longer than a word.
    let found = unsafe {
        flint_rand_init(state.as_mut_ptr());
        flint_rand_set_seed(
            state.as_mut_ptr(),
            seed.wrapping_mul(0x9e37_79b9_7f4a_7c15),
            !seed,
        );
        let found = fmpz_factor_ecm(
            divisor.as_mut_ptr(),
            curves,
            bound,
            100 * bound,
            state.as_mut_ptr(),
            number.as_ptr(),
        );
        flint_rand_clear(state.as_mut_ptr());
        found
    };
    Some(divisor.to_integer().gcd(n)).filter(|divisor| found != 0 && *divisor != 1 && divisor != n)
}

/// Every `x` with `x^degree == value` modulo the number with these prime `factors`, in order.
/// `None` if there are more than `limit`. The value is a unit: FLINT applies its limit only between prime
/// powers, and within one a multiple of the prime can have any number of roots.
pub(crate) fn roots_of_unit(
    value: &Integer,
    degree: u16,
    factors: &[(Integer, u32)],
    limit: u32,
) -> Option<Vec<Integer>> {
    let modulus: Integer = factors
        .iter()
        .map(|(prime, power)| Integer::from(rug::ops::Pow::pow(prime, power)))
        .product();
    if degree == 0 || modulus < 2 {
        return (degree > 0).then(|| vec![Integer::new()]);
    }
    let (mut context, mut polynomial) = (MaybeUninit::uninit(), MaybeUninit::uninit());
    let (mut primes, mut linear) = (MaybeUninit::uninit(), MaybeUninit::uninit());
    let (context, polynomial) = (context.as_mut_ptr(), polynomial.as_mut_ptr());
    let (primes, linear) = (primes.as_mut_ptr(), linear.as_mut_ptr());
    // SAFETY: each structure is initialised before use and cleared once. The polynomial is monic
    // and not constant, and each factor that comes back is monic and linear.
    let (complete, mut roots) = unsafe {
        fmpz_mod_ctx_init(context, Fmpz::from(&modulus).as_ptr());
        fmpz_mod_poly_init(polynomial, context);
        fmpz_mod_poly_set_coeff_ui(polynomial, degree.into(), 1, context);
        let constant = Fmpz::from(&Integer::from(-value).modulo(&modulus));
        fmpz_mod_poly_set_coeff_fmpz(polynomial, 0, constant.as_ptr(), context);
        fmpz_factor_init(primes);
        for (prime, power) in factors {
            _fmpz_factor_append(primes, Fmpz::from(prime).as_ptr(), (*power).into());
        }
        fmpz_mod_poly_factor_init(linear, context);
        let complete = fmpz_mod_poly_roots_factored_with_length_limit(
            linear,
            polynomial,
            0,
            limit.into(),
            primes,
            context,
        );
        let roots: Vec<Integer> = (0..(*linear).num as usize)
            .map(|index| {
                (-Fmpz::borrow((*(*linear).poly.add(index)).coeffs).to_integer()).modulo(&modulus)
            })
            .collect();
        fmpz_mod_poly_factor_clear(linear, context);
        fmpz_factor_clear(primes);
        fmpz_mod_poly_clear(polynomial, context);
        fmpz_mod_ctx_clear(context);
        (complete != 0, roots)
    };
    roots.sort();
    complete.then_some(roots)
}
