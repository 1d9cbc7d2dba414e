//! Divisibility, primes, congruences and digits.

mod bits;
mod continued_fractions;
mod digits;
mod divisibility;
mod divisors;
mod factoring;
mod logarithm;
mod modular;
mod numerals;
mod perfect;
mod primes;
mod primitive_roots;
mod representations;
mod sequences;

use ferberite_core::eval::Builtin;

pub static BUILTINS: &[&[Builtin]] = &[
    bits::BUILTINS,
    continued_fractions::BUILTINS,
    digits::BUILTINS,
    divisibility::BUILTINS,
    divisors::BUILTINS,
    factoring::BUILTINS,
    modular::BUILTINS,
    numerals::BUILTINS,
    perfect::BUILTINS,
    primes::BUILTINS,
    primitive_roots::BUILTINS,
    representations::BUILTINS,
    sequences::BUILTINS,
];
