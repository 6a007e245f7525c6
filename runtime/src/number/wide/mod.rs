//! Numbers whose range is wider than a double's.
//!
//! Such a format carries an ordinary value as a plain double, and boxes the rest in a quiet NaN:
//! the sign stays in the sign bit, and the payload is a 13-bit exponent and 38 bits of fraction.

mod digits;

use std::ops::{Add, Div, Mul, Neg};

pub use digits::Digits;

use super::two_to;

/// Values from 2^`WINDOW.0` up to 2^`WINDOW.1` are never boxed. The window is narrow enough that
/// no operation on two of them leaves the range of a double.
pub const WINDOW: (i32, i32) = (-500, 500);

const SIGN: u64 = 1 << 63;
const QUIET_NAN: u64 = 0x7ff8 << 48;
const FRACTION: u64 = (1 << 52) - 1;
const BOXED_FRACTION_BITS: u32 = 38;
const BOXED_BIAS: i32 = 1 << 12;

/// A double's precision with any exponent: the value is `fraction * 2^exponent`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Wide {
    /// 0, or of a magnitude from 1/2 up to 1.
    pub fraction: f64,
    /// 0 for zero.
    pub exponent: i32,
}

impl Wide {
    /// 0.
    pub const ZERO: Self = Self { fraction: 0.0, exponent: 0 };

    /// `value * 2^exponent`. An infinite value counts as the largest double.
    pub const fn new(value: f64, exponent: i32) -> Self {
        if value == 0.0 || value.is_nan() {
            return Self::ZERO;
        }
        if value.abs() < f64::MIN_POSITIVE {
            return Self::new(value * two_to(64), exponent - 64);
        }
        let bits = value.clamp(f64::MIN, f64::MAX).to_bits();
        let fraction = f64::from_bits(bits & (SIGN | FRACTION) | 1022 << 52);
        Self { fraction, exponent: exponent.saturating_add((bits >> 52 & 0x7ff) as i32 - 1022) }
    }

    /// The value of a plain or boxed double.
    pub const fn unbox(carrier: f64) -> Self {
        if !carrier.is_nan() {
            return Self::new(carrier, 0);
        }
        let bits = carrier.to_bits();
        let fraction = bits << (52 - BOXED_FRACTION_BITS) & FRACTION;
        Self {
            fraction: f64::from_bits(bits & SIGN | 1022 << 52 | fraction),
            exponent: (bits >> BOXED_FRACTION_BITS & 0x1fff) as i32 - BOXED_BIAS,
        }
    }

    /// The plain or boxed double for a value of at most 38 bits, with an exponent within ±4095.
    pub const fn boxed(self) -> f64 {
        // The top binade is plain too, because rounding can carry a result into it.
        if WINDOW.0 < self.exponent && self.exponent <= WINDOW.1 + 1 {
            return self.fraction * two_to(self.exponent);
        }
        let bits = self.fraction.to_bits();
        let exponent = ((self.exponent + BOXED_BIAS) as u64) << BOXED_FRACTION_BITS;
        let fraction = (bits & FRACTION) >> (52 - BOXED_FRACTION_BITS);
        f64::from_bits(bits & SIGN | QUIET_NAN | exponent | fraction)
    }

    /// The bits that a data file holds: a double's if one has the value, and otherwise a box.
    pub fn stored(self) -> u64 {
        let plain = self.to_f64();
        if Self::new(plain, 0) == self { plain } else { self.boxed() }.to_bits()
    }

    /// The nearest finite double. A value too small for one keeps its sign, as the least double.
    pub fn to_f64(self) -> f64 {
        let exponent = self.exponent.clamp(-1073, 1024);
        self.fraction * two_to(exponent / 2) * two_to(exponent - exponent / 2)
    }

    /// The value with a fraction of `precision` bits, a tie going away from zero.
    pub fn round(self, precision: u32) -> Self {
        let last_place = 1_u64 << (53 - precision);
        let bits = (self.fraction.to_bits() + last_place / 2) & !(last_place - 1);
        Self::new(f64::from_bits(bits), self.exponent)
    }

    /// The value to a whole power, by squaring and multiplying.
    pub fn power(self, exponent: i32) -> Self {
        let one = Self::new(1.0, 0);
        let (mut product, mut square, mut rest) = (one, self, exponent.unsigned_abs());
        while rest > 0 {
            if rest & 1 == 1 {
                product = product * square;
            }
            (square, rest) = (square * square, rest >> 1);
        }
        if exponent < 0 { one / product } else { product }
    }

    /// 10 to a whole power.
    pub fn power_of_ten(exponent: i32) -> Self {
        Self::new(10.0, 0).power(exponent)
    }

    /// The value of a constant: an optional sign, digits with an optional point, and an optional
    /// exponent.
    pub fn parse(spelling: &str) -> Self {
        match spelling.parse::<f64>() {
            Ok(value) if value.is_normal() => Self::new(value, 0),
            _ => {
                let (digits, power) = split_exponent(spelling);
                Self::new(digits.parse().unwrap_or(0.0), 0) * Self::power_of_ten(power)
            }
        }
    }
}

/// The part of a constant before its `E`, and the power of ten, which stops at ±99999.
pub fn split_exponent(spelling: &str) -> (&str, i32) {
    let (digits, power) = spelling.split_once(['E', 'e']).unwrap_or((spelling, ""));
    (digits, power.parse::<f64>().unwrap_or(0.0).clamp(-99_999.0, 99_999.0) as i32)
}

impl Add for Wide {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        if self.fraction == 0.0 || other.fraction == 0.0 {
            return if self.fraction == 0.0 { other } else { self };
        }
        let exponent = self.exponent.max(other.exponent);
        let aligned =
            |term: Self| term.fraction * two_to(term.exponent.saturating_sub(exponent).max(-200));
        Self::new(aligned(self) + aligned(other), exponent)
    }
}

impl Mul for Wide {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self::new(self.fraction * other.fraction, self.exponent.saturating_add(other.exponent))
    }
}

impl Div for Wide {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        Self::new(self.fraction / other.fraction, self.exponent.saturating_sub(other.exponent))
    }
}

impl Neg for Wide {
    type Output = Self;

    fn neg(self) -> Self {
        Self { fraction: 0.0 - self.fraction, ..self }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn boxing_keeps_the_value_at_every_exponent() {
        for exponent in -2048..2048 {
            for fraction in [0.5, -0.75, 1.0 - two_to(-35)] {
                let value = Wide { fraction, exponent };
                assert_eq!(Wide::unbox(value.boxed()), value);
                assert_eq!(Wide::unbox(-value.boxed()), -value);
            }
        }
    }

    #[test]
    fn constants_reach_past_a_double() {
        assert_eq!(Wide::parse("1.5E3").to_f64(), 1500.0);
        assert_eq!(Wide::parse("0E999"), Wide::ZERO);
        let quotient = Wide::parse("-2E600") / Wide::parse("1E598");
        assert!((quotient.to_f64() + 200.0).abs() < 1e-9);
    }
}
