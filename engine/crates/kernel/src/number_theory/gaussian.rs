//! The ring of Gaussian integers: Euclid's algorithm, primes and factoring.

use std::cmp::Ordering;

use rug::Integer;

use super::{factor, primes};
use crate::guard::{self, Halt};
use crate::number::Number;

/// `re + im I`. The order is by real part, then imaginary part.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Gaussian {
    pub re: Integer,
    pub im: Integer,
}

impl Gaussian {
    pub fn new(re: impl Into<Integer>, im: impl Into<Integer>) -> Gaussian {
        Gaussian {
            re: re.into(),
            im: im.into(),
        }
    }

    pub fn from_number(number: &Number) -> Option<Gaussian> {
        match (number.re(), number.im()) {
            (Number::Integer(re), Number::Integer(im)) => Some(Gaussian { re, im }),
            _ => None,
        }
    }

    pub fn into_number(self) -> Number {
        Number::complex(self.re.into(), self.im.into())
    }

    pub fn norm(&self) -> Integer {
        Integer::from(self.re.square_ref()) + self.im.square_ref()
    }

    pub fn mul(&self, other: &Gaussian) -> Gaussian {
        Gaussian {
            re: Integer::from(&self.re * &other.re) - &self.im * &other.im,
            im: Integer::from(&self.re * &other.im) + &self.im * &other.re,
        }
    }

    fn sub(self, other: Gaussian) -> Gaussian {
        Gaussian {
            re: self.re - other.re,
            im: self.im - other.im,
        }
    }

    fn conjugate(&self) -> Gaussian {
        Gaussian::new(&self.re, -&self.im)
    }

    /// The nearest quotient and its remainder, unless the divisor is zero.
    pub fn div_rem(&self, divisor: &Gaussian) -> Option<(Gaussian, Gaussian)> {
        let norm = Some(divisor.norm()).filter(|norm| !norm.is_zero())?;
        let Gaussian { re, im } = self.mul(&divisor.conjugate());
        let quotient = Gaussian {
            re: re.div_rem_round(norm.clone()).0,
            im: im.div_rem_round(norm).0,
        };
        let remainder = self.clone().sub(quotient.mul(divisor));
        Some((quotient, remainder))
    }

    /// The unit that turns this number into the first quadrant, off the imaginary axis.
    fn normalising_unit(&self) -> Gaussian {
        match (self.re.cmp0(), self.im.cmp0()) {
            (Ordering::Less | Ordering::Equal, Ordering::Greater) => Gaussian::new(0, -1),
            (Ordering::Less, _) => Gaussian::new(-1, 0),
            (_, Ordering::Less) => Gaussian::new(0, 1),
            _ => Gaussian::new(1, 0),
        }
    }

    /// The associate in the first quadrant.
    pub fn normalised(&self) -> Gaussian {
        self.mul(&self.normalising_unit())
    }

    /// The normalised greatest common divisor `g`, and `s`, `t` with `g == s self + t other`.
    pub fn extended_gcd(&self, other: &Gaussian) -> Result<[Gaussian; 3], Halt> {
        let mut previous = [self.clone(), Gaussian::new(1, 0), Gaussian::new(0, 0)];
        let mut current = [other.clone(), Gaussian::new(0, 0), Gaussian::new(1, 0)];
        while let Some((quotient, _)) = previous[0].div_rem(&current[0]) {
            guard::poll()?;
            let next = std::array::from_fn(|index| {
                previous[index].clone().sub(quotient.mul(&current[index]))
            });
            previous = std::mem::replace(&mut current, next);
        }
        let unit = previous[0].normalising_unit();
        Ok(previous.map(|entry| entry.mul(&unit)))
    }

    pub fn is_prime(&self) -> Result<bool, Halt> {
        let normal = self.normalised();
        if normal.im.is_zero() {
            Ok(normal.re.mod_u(4) == 3 && primes::is_prime(&normal.re)?)
        } else {
            primes::is_prime(&self.norm())
        }
    }

    /// The unit, and the normalised primes in order with their exponents. Zero is its own unit.
    pub fn factor(&self) -> Result<(Gaussian, Vec<(Gaussian, u32)>), Halt> {
        let (mut rest, mut factors) = (self.clone(), Vec::new());
        for (rational_prime, _) in factor::factor(&self.norm())? {
            for prime in primes_above(rational_prime)? {
                let mut power = 0;
                while let Some((quotient, _)) = rest
                    .div_rem(&prime)
                    .filter(|division| division.1.norm().is_zero())
                {
                    guard::poll()?;
                    (rest, power) = (quotient, power + 1);
                }
                if power > 0 {
                    factors.push((prime, power));
                }
            }
        }
        factors.sort();
        Ok((rest, factors))
    }

    /// The normalised divisors, in order.
    pub fn divisors(&self) -> Result<Vec<Gaussian>, Halt> {
        let mut divisors = vec![Gaussian::new(1, 0)];
        for (prime, power) in self.factor()?.1 {
            for index in 0..divisors.len() * power as usize {
                guard::poll()?;
                divisors.push(divisors[index].mul(&prime).normalised());
            }
        }
        divisors.sort();
        Ok(divisors)
    }
}

/// The Gaussian primes that divide a rational prime.
fn primes_above(prime: Integer) -> Result<Vec<Gaussian>, Halt> {
    match prime.mod_u(4) {
        2 => Ok(vec![Gaussian::new(1, 1)]),
        3 => Ok(vec![Gaussian::new(prime, 0)]),
        _ => {
            let non_residue = (2u64..)
                .map(Integer::from)
                .find(|candidate| candidate.jacobi(&prime) == -1);
            let root_of_minus_one = non_residue
                .and_then(|base| base.pow_mod(&Integer::from(&prime >> 2u32), &prime).ok());
            let [divisor, ..] = Gaussian::new(prime, 0)
                .extended_gcd(&Gaussian::new(root_of_minus_one.unwrap_or_default(), 1))?;
            Ok(vec![divisor.conjugate().normalised(), divisor])
        }
    }
}
