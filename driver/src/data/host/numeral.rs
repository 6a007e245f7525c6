//! Numbers in a text form: as short as can be, and exact.
//!
//! `0.1` is what that constant is in a program of the dialect. A value that no constant gives is
//! a double, `0.1#`, or failing that its bits, `$7FF9…`.

use runtime::Number;
use runtime::number::Fit;
use runtime::number::wide::{Digits, Wide};

use super::format::{Bits, Format};

/// The most that a constant of any of the machines needs.
const MAX_DIGITS: i32 = 12;

/// A constant as the format `N` converts it, unless that is far from what it says.
pub(super) fn constant<N: Number>(spelling: &str, widen: fn(N) -> Wide) -> Option<Bits> {
    let (number, fit) = N::literal(spelling);
    let (value, meant) = (widen(number), Wide::parse(spelling));
    let is_near = value == meant || ((value / meant).to_f64() - 1.0).abs() < 1e-4;
    (fit == Fit::InRange && is_near).then(|| value.into())
}

pub(super) fn read(text: &str, format: &dyn Format) -> Option<Bits> {
    if let Some(digits) = text.strip_prefix('$') {
        return u64::from_str_radix(digits, 16).ok().map(Bits);
    }
    let decimal = text.strip_suffix('#').unwrap_or(text);
    let is_decimal = decimal.bytes().all(|byte| byte.is_ascii_digit() || b"+-.Ee".contains(&byte));
    let double = decimal.parse::<f64>().ok().filter(|_| is_decimal)?;
    if decimal.len() < text.len() {
        return double.is_finite().then(|| Bits(double.to_bits()));
    }
    format.constant(&decimal.to_ascii_uppercase())
}

pub(super) fn write(bits: Bits, format: &dyn Format) -> String {
    let value = Wide::from(bits);
    let digits = Digits::of(value);
    let sign = if f64::from_bits(bits.0).is_sign_negative() { "-" } else { "" };
    let constants =
        (1..=MAX_DIGITS).map(|count| format!("{sign}{}", spelled(digits.rounded(count))));
    let double = std::iter::once_with(|| format!("{sign}{}#", spelled(digits)));
    let mut spellings = constants.chain(double);
    spellings
        .find(|text| read(text, format) == Some(bits))
        .unwrap_or_else(|| format!("${:016X}", bits.0))
}

fn spelled(digits: Digits) -> String {
    let mut text = Vec::new();
    if (-5..=12).contains(&digits.point) {
        text.extend((digits.point <= 0).then_some(b'0'));
        digits.write_plain(&mut text);
    } else {
        digits.write_scientific(&mut text, digits.significant().len() as i32, 1);
    }
    text.into_iter().map(char::from).collect()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::super::FORMATS;
    use super::*;
    use crate::data::tests::seeded;

    #[test]
    fn constants_keep_their_spelling() {
        for &format in FORMATS {
            for text in ["0", "100", "-2.5", "0.1", "19.95", "1.5E+20", "0.1#"] {
                assert_eq!(write(read(text, format).unwrap(), format), text);
            }
            for text in ["", "1E9999", "1E999#", "NaN", "1,5"] {
                assert_eq!(read(text, format), None, "{text}");
            }
        }
    }

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn any_bits_come_back(bits: u64, dropped in 0..52) {
            let bits = Bits(bits >> dropped << dropped);
            for &format in FORMATS {
                prop_assert_eq!(read(&write(bits, format), format), Some(bits));
            }
        }
    }
}
