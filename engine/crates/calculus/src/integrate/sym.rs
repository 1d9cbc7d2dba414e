//! The crate's heads, and those that only integrals mention.

use ferberite_core::symbols;

pub use crate::sym::*;

symbols! {
    AiryAiPrime, AiryBiPrime, AppellF1, CoshIntegral, DiracDelta, EllipticF, EllipticPi, ExpIntegralE,
    FresnelC, FresnelS, GenerateConditions, HeavisideTheta, PrincipalValue, RealAbs, RealSign,  SinhIntegral,
}
