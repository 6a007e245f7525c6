//! The MC and MX codes: letter case, kinds of character, and hexadecimal.

use std::io::Write as _;

use super::decimal::{push_integer, whole_number};
use super::scanner::Scanner;

#[derive(Clone, Copy, Debug)]
pub(super) enum Characters {
    Upper,
    Lower,
    Title,
    Keep(fn(&u8) -> bool),
    Drop(fn(&u8) -> bool),
    Printable,
    NumberToHex,
    HexToNumber,
    TextToHex,
    HexToText,
}

/// What follows the M. A code stands before any that it begins with.
const CODES: [(&str, Characters); 20] = [
    ("CU", Characters::Upper),
    ("CL", Characters::Lower),
    ("CT", Characters::Title),
    ("CAN", Characters::Keep(u8::is_ascii_alphanumeric)),
    ("CAX", Characters::TextToHex),
    ("CA", Characters::Keep(u8::is_ascii_alphabetic)),
    ("CB", Characters::Keep(u8::is_ascii_alphanumeric)),
    ("CN", Characters::Keep(u8::is_ascii_digit)),
    ("C/A", Characters::Drop(u8::is_ascii_alphabetic)),
    ("C/B", Characters::Drop(u8::is_ascii_alphanumeric)),
    ("C/N", Characters::Drop(u8::is_ascii_digit)),
    ("CP", Characters::Printable),
    ("CDX", Characters::NumberToHex),
    ("CD", Characters::NumberToHex),
    ("CXD", Characters::HexToNumber),
    ("CXA", Characters::HexToText),
    ("CX", Characters::HexToNumber),
    ("X0C", Characters::TextToHex),
    ("X", Characters::TextToHex),
    ("Y", Characters::HexToText),
];

impl Characters {
    pub(super) fn parse(mut scanner: Scanner) -> Option<Self> {
        let code = scanner.one_of(&CODES)?;
        scanner.finish(code)
    }

    /// What the code does under ICONV.
    pub(super) fn inverse(self) -> Self {
        match self {
            Self::NumberToHex => Self::HexToNumber,
            Self::HexToNumber => Self::NumberToHex,
            Self::TextToHex => Self::HexToText,
            Self::HexToText => Self::TextToHex,
            same => same,
        }
    }

    /// Appends the result, or nothing if the value does not suit.
    pub(super) fn apply(self, value: &[u8], out: &mut Vec<u8>) -> Option<()> {
        let bytes = value.iter();
        match self {
            Self::Upper => out.extend(bytes.map(u8::to_ascii_uppercase)),
            Self::Lower => out.extend(bytes.map(u8::to_ascii_lowercase)),
            Self::Title => push_title(value, out),
            Self::Keep(wanted) => out.extend(bytes.filter(|byte| wanted(byte))),
            Self::Drop(unwanted) => out.extend(bytes.filter(|byte| !unwanted(byte))),
            Self::Printable => {
                out.extend(bytes.map(|&byte| if matches!(byte, 32..127) { byte } else { b'.' }));
            }
            Self::NumberToHex => write!(out, "{:X}", whole_number(value)?).ok()?,
            Self::HexToNumber => push_integer(hexadecimal(value)? as i64, out),
            Self::TextToHex => value.iter().try_for_each(|byte| write!(out, "{byte:02X}")).ok()?,
            Self::HexToText => {
                value.iter().all(u8::is_ascii_hexdigit).then_some(())?;
                out.extend(value.rchunks(2).rev().filter_map(hexadecimal).map(|byte| byte as u8));
            }
        }
        Some(())
    }
}

fn hexadecimal(digits: &[u8]) -> Option<u64> {
    u64::from_str_radix(str::from_utf8(digits).ok()?, 16).ok()
}

fn push_title(value: &[u8], out: &mut Vec<u8>) {
    let mut in_word = false;
    for byte in value {
        out.push(if in_word { byte.to_ascii_lowercase() } else { byte.to_ascii_uppercase() });
        in_word = byte.is_ascii_alphanumeric() || (in_word && *byte == b'\'');
    }
}
