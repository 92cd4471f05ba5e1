//! Probabilities of any size.

use core::cmp::Ordering;
use core::f64::consts::LN_10;
use core::fmt;

use crate::tables::Wide;

/// A probability, or in an `#![unnormalized]` grammar a weight. It is never 0, and never
/// underflows.
///
/// ```
/// # use cky::{Grammar, grammar};
/// static RUN: Grammar = grammar! { S -> S a [0.001] | a [0.999] };
///
/// let probability = RUN.parser().inside(&"a".repeat(1001))?;
/// assert!((probability.ln() - -6907.756_279).abs() < 1e-6);
/// assert_eq!(format!("{probability:.2}"), "9.99e-3001");
/// assert_eq!(probability.value(), 0.0); // too small for an f64
/// # Ok::<(), cky::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq)]
pub struct Probability(Wide);

impl Probability {
    pub(crate) fn new(value: Wide) -> Self {
        Self(value.normal())
    }

    /// The natural logarithm.
    #[must_use]
    pub fn ln(self) -> f64 {
        self.0.ln()
    }

    /// The nearest `f64`, which is 0 below about 10⁻³²³. Prefer [`ln`](Self::ln) for long inputs.
    #[must_use]
    pub fn value(self) -> f64 {
        self.0.to_f64()
    }

    /// This number as a mantissa in `1..10` and a power of ten.
    fn decimal(self) -> (f64, i64) {
        let mut power = (self.ln() / LN_10) as i64;
        let mut factor = Wide::new(if power < 0 { 10.0 } else { 0.1 });
        let (mut scaled, mut rest) = (self.0, power.unsigned_abs());
        while rest > 0 {
            if rest & 1 == 1 {
                scaled = (scaled * factor).normal();
            }
            (factor, rest) = ((factor * factor).normal(), rest >> 1);
        }
        let mut mantissa = scaled.to_f64();
        if mantissa < 1.0 {
            (mantissa, power) = (mantissa * 10.0, power.saturating_sub(1));
        }
        (mantissa, power)
    }
}

impl PartialOrd for Probability {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        (self.0.exponent, self.0.mantissa).partial_cmp(&(other.0.exponent, other.0.mantissa))
    }
}

/// Nine significant digits, or as many decimals as the precision asks for; in scientific notation
/// outside `0.0001..1e9`.
impl fmt::Display for Probability {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.is_infinite() {
            return f.pad("infinite");
        }
        let (mantissa, power) = self.decimal();
        let ten_to = |power: i64| (0..power).fold(1.0, |product: f64, _| product * 10.0);
        let round = |value: f64, decimals: i64| {
            (value * ten_to(decimals) + 0.5) as i64 as f64 / ten_to(decimals)
        };
        if (-4..9).contains(&power) {
            let value =
                if f.precision().is_some() { self.value() } else { round(self.value(), 8 - power) };
            return value.fmt(f);
        }
        let mantissa =
            round(mantissa, f.precision().map_or(8, |digits| digits.min(15) as u32).into());
        let (mantissa, power) =
            if mantissa < 10.0 { (mantissa, power) } else { (1.0, power.saturating_add(1)) };
        match f.precision() {
            Some(digits) => write!(f, "{mantissa:.digits$}e{power}"),
            None => write!(f, "{mantissa}e{power}"),
        }
    }
}

impl fmt::Debug for Probability {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Probability({self})")
    }
}

#[cfg(test)]
mod tests {
    extern crate std;
    use std::format;

    use super::*;

    #[test]
    fn displays_nine_digits() {
        for (value, text) in [
            (1.0, "1"),
            (0.1 + 0.2, "0.3"),
            (0.000_529_2, "0.0005292"),
            (1.464_995_871_2e-7, "1.46499587e-7"),
            (1e-7, "1e-7"),
            (9.999_999_999_9e-8, "1e-7"),
            (1_767_263_190.0, "1.76726319e9"),
        ] {
            assert_eq!(format!("{}", Probability::new(Wide::new(value))), text);
        }
    }
}
