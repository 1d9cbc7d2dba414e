//! Convolutions and discrete transforms.

mod convolve;
mod fft;
mod fourier;

use ferberite_core::eval::Builtin;

pub static BUILTINS: &[&[Builtin]] = &[convolve::BUILTINS, fourier::BUILTINS];
