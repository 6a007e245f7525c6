//! The decimal digits of a number.

use std::f64::consts::LOG10_2;
use std::io::Write as _;

use super::Wide;

/// A magnitude as `0.DIGITS * 10^point`, with no trailing zeros. Zero has no digits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Digits {
    digits: [u8; 20],
    count: usize,
    /// How many digits stand before the point. It is negative if zeros follow the point.
    pub point: i32,
}

impl Digits {
    /// The shortest digits that tell `value` from every other double.
    pub fn of(value: Wide) -> Self {
        if value.fraction == 0.0 {
            return Self::default();
        }
        let is_plain = value.exponent.abs() < 1000;
        let scale = if is_plain { 0 } else { (f64::from(value.exponent) * LOG10_2) as i32 };
        let scaled = (value / Wide::power_of_ten(scale)).to_f64().abs();
        let mut buffer = [b' '; 32];
        // The longest double fits the buffer.
        let _ = write!(&mut buffer[..], "{scaled:e}");
        let text = str::from_utf8(buffer.trim_ascii_end()).unwrap_or_default();
        let (digits, power) = super::split_exponent(text);
        Self::new(digits.bytes().filter(u8::is_ascii_digit), power + scale + 1)
    }

    /// From ASCII digits, of which the first may be a zero.
    pub fn new(digits: impl IntoIterator<Item = u8>, point: i32) -> Self {
        let mut all = Self { point, ..Self::default() };
        for (place, digit) in all.digits.iter_mut().zip(digits) {
            *place = digit;
            all.count += 1;
        }
        all.trimmed()
    }

    fn trimmed(self) -> Self {
        match self.significant().iter().rposition(|&digit| digit != b'0') {
            Some(last) => Self::from_parts(&self.digits[..=last], self.point),
            None => Self::default(),
        }
    }

    fn from_parts(significant: &[u8], point: i32) -> Self {
        let mut digits = [0; 20];
        digits[..significant.len()].copy_from_slice(significant);
        Self { digits, count: significant.len(), point }
    }

    /// The digits, in ASCII.
    pub fn significant(&self) -> &[u8] {
        &self.digits[..self.count]
    }

    /// The digit at a position counted from the first: `0` outside the significant ones.
    pub fn digit(&self, position: i32) -> u8 {
        let found = usize::try_from(position).ok().and_then(|at| self.significant().get(at));
        found.copied().unwrap_or(b'0')
    }

    /// The digits from one position up to another.
    pub fn span(&self, from: i32, to: i32) -> impl Iterator<Item = u8> {
        (from..to).map(|position| self.digit(position))
    }

    /// How many digits follow the point in the plain form.
    pub fn decimals(&self) -> i32 {
        (self.count as i32 - self.point).max(0)
    }

    /// Rounded to `count` significant digits, a half going up.
    pub fn rounded(self, count: i32) -> Self {
        let kept = &self.digits[..(count.max(0) as usize).min(self.count)];
        if self.digit(count) < b'5' {
            return Self::from_parts(kept, self.point).trimmed();
        }
        match kept.iter().rposition(|&digit| digit != b'9') {
            Some(last) => {
                let mut rounded = Self::from_parts(&kept[..=last], self.point);
                rounded.digits[last] += 1;
                rounded
            }
            None => Self::from_parts(b"1", self.point + 1),
        }
    }

    /// Appends the plain form: no zero before the point, and no point without a fraction.
    pub fn write_plain(&self, text: &mut Vec<u8>) {
        text.extend(self.span(0, self.point));
        if self.decimals() > 0 {
            text.push(b'.');
            text.extend(self.span(self.point, self.point + self.decimals()));
        }
    }

    /// Appends `D.DDDE+XX`, with `count` digits and at least `exponent_digits` after the letter.
    pub fn write_scientific(&self, text: &mut Vec<u8>, count: i32, exponent_digits: usize) {
        text.push(self.digit(0));
        if count > 1 {
            text.push(b'.');
            text.extend(self.span(1, count));
        }
        let power = if self.count == 0 { 0 } else { self.point - 1 };
        Self::write_exponent(text, power, exponent_digits);
    }

    /// Appends `E`, a sign, and at least `width` digits.
    pub fn write_exponent(text: &mut Vec<u8>, power: i32, width: usize) {
        // Writing to memory cannot fail.
        let _ = write!(text, "E{power:+0width$}", width = width + 1);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shown(spelling: &str, count: i32) -> String {
        let mut text = Vec::new();
        Digits::of(Wide::parse(spelling)).rounded(count).write_scientific(&mut text, 3, 2);
        String::from_utf8(text).unwrap()
    }

    #[test]
    fn halves_go_up_and_carry() {
        assert_eq!(shown("1.125", 3), "1.13E+00");
        assert_eq!(shown("-999.5", 3), "1.00E+03");
        assert_eq!(shown(".06", 0), "1.00E-01");
        assert_eq!(shown(".06", -1), "0.00E+00");
        assert_eq!(shown("2.5E-600", 3), "2.50E-600");
    }
}
