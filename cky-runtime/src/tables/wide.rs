//! Non-negative floating-point numbers that neither underflow nor overflow.

use core::f64::consts::{LN_2, SQRT_2};
use core::ops::{Add, Mul};

/// `mantissa × 2^exponent`, where the exponent is a whole number.
///
/// `+` and `*` have no branches, so loops over them vectorise. They let the mantissa drift upwards
/// from `1..2`; [`normal`](Self::normal) brings it back.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Wide {
    pub mantissa: f64,
    pub exponent: f64,
}

impl Wide {
    /// Its exponent is so low that a product with anything else still vanishes in a sum.
    pub const ZERO: Self = Self { mantissa: 0.0, exponent: -1e200 };
    pub const ONE: Self = Self { mantissa: 1.0, exponent: 0.0 };
    pub const INFINITY: Self = Self { mantissa: 1.0, exponent: 1e150 };

    /// `value`, which is finite.
    #[inline]
    pub fn new(value: f64) -> Self {
        if value < f64::MIN_POSITIVE {
            Self { mantissa: value * power_of_two(64.0), exponent: -64.0 }.normal()
        } else {
            Self { mantissa: value, exponent: 0.0 }.normal()
        }
    }

    #[inline]
    pub fn is_zero(self) -> bool {
        self.mantissa == 0.0
    }

    pub fn is_infinite(self) -> bool {
        self.exponent >= Self::INFINITY.exponent
    }

    /// The same number with its mantissa in `1..2`.
    #[inline]
    #[must_use]
    pub fn normal(self) -> Self {
        if self.is_zero() {
            return Self::ZERO;
        }
        let bits = self.mantissa.to_bits();
        let exponent = self.exponent + f64::from((bits >> 52) as u32) - 1023.0;
        Self {
            mantissa: f64::from_bits(bits & ((1 << 52) - 1) | 1023 << 52),
            exponent: exponent.clamp(-Self::INFINITY.exponent, Self::INFINITY.exponent),
        }
    }

    /// The nearest `f64`, which may be 0 or infinite.
    pub fn to_f64(self) -> f64 {
        let Self { mantissa, exponent } = self.normal();
        // In two factors, to reach the subnormal numbers and infinity.
        let most = exponent.clamp(-1000.0, 1000.0);
        mantissa * power_of_two(most) * power_of_two((exponent - most).min(1000.0))
    }

    /// `e^power`, which `core` lacks.
    pub fn exp(power: f64) -> Self {
        let exponent = (power / LN_2) as i64 as f64;
        let rest = (power - exponent * LN_2).clamp(-1.0, 1.0);
        let mantissa = (1..20).rev().fold(1.0, |sum, k| 1.0 + sum * rest / f64::from(k));
        Self { mantissa, exponent }.normal()
    }

    /// The natural logarithm, which `core` lacks.
    pub fn ln(self) -> f64 {
        let Self { mut mantissa, mut exponent } = self.normal();
        if self.is_zero() {
            return f64::NEG_INFINITY;
        } else if self.is_infinite() {
            return f64::INFINITY;
        } else if mantissa > SQRT_2 {
            (mantissa, exponent) = (mantissa / 2.0, exponent + 1.0);
        }
        // ln m = 2 atanh z, and with |z| < 0.18 twelve terms of its series exhaust an f64.
        let z = (mantissa - 1.0) / (mantissa + 1.0);
        let series = (0..12).rev().fold(0.0, |sum, k| sum * z * z + 1.0 / f64::from(2 * k + 1));
        exponent * LN_2 + 2.0 * z * series
    }
}

/// `2^exponent` for a whole exponent up to 1023, or 0 where that is subnormal.
#[inline]
fn power_of_two(exponent: f64) -> f64 {
    // Adding 2^52 leaves the biased exponent in the low bits.
    const BIAS: f64 = 4_503_599_627_370_496.0 + 1023.0;
    let exponent = if exponent > -1023.0 { exponent } else { -1023.0 };
    f64::from_bits((exponent + BIAS).to_bits() << 52)
}

impl Add for Wide {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let exponent = if self.exponent > other.exponent { self.exponent } else { other.exponent };
        let scaled = |term: Self| term.mantissa * power_of_two(term.exponent - exponent);
        Self { mantissa: scaled(self) + scaled(other), exponent }
    }
}

impl Mul for Wide {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        Self { mantissa: self.mantissa * other.mantissa, exponent: self.exponent + other.exponent }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SAMPLES: [f64; 9] = [5e-324, 1e-310, 1e-300, 0.001, 0.999_999, 1.0, 1.5, 7.0, f64::MAX];

    #[test]
    fn agrees_with_f64() {
        for x in SAMPLES {
            assert_eq!(Wide::new(x).to_f64().to_bits(), x.to_bits());
            assert!((Wide::new(x).ln() - x.ln()).abs() <= 1e-15 * x.ln().abs(), "{x}");
            assert!((Wide::exp(x.ln()).ln() - x.ln()).abs() <= 1e-12, "{x}");
            for y in SAMPLES {
                assert_eq!((Wide::new(x) + Wide::new(y)).to_f64().to_bits(), (x + y).to_bits());
            }
        }
    }

    #[test]
    fn zero_times_infinity_vanishes() {
        assert_eq!((Wide::ZERO * Wide::INFINITY + Wide::ONE).normal(), Wide::ONE);
        assert!((Wide::INFINITY * Wide::INFINITY + Wide::ONE).normal().is_infinite());
    }
}
