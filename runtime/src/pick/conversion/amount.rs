//! Decimal places, scaling, commas and credit signs: what masks share with MD, MR and ML.

use std::cmp::Ordering;

use super::decimal::{Decimal, Rounded};
use super::scanner::Scanner;

/// What stands around a number's digits to show its sign.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Credit {
    before_negative: &'static str,
    after_negative: &'static str,
    after_zero: &'static str,
    after_positive: &'static str,
}

impl Credit {
    const MINUS_FIRST: Self = Self::new("-", "", "", "");
    const MINUS_LAST: Self = Self::new("", "-", " ", " ");
    const BRACKETS: Self = Self::new("<", ">", " ", " ");
    const CODES: [(&str, Self); 7] = [
        ("C", Self::new("", "CR", "  ", "  ")),
        ("D", Self::new("", "  ", "  ", "DB")),
        ("E", Self::BRACKETS),
        ("<", Self::BRACKETS),
        ("M", Self::MINUS_LAST),
        ("-", Self::MINUS_LAST),
        ("N", Self::new("", "", "", "")),
    ];

    const fn new(
        before_negative: &'static str,
        after_negative: &'static str,
        after_zero: &'static str,
        after_positive: &'static str,
    ) -> Self {
        Self { before_negative, after_negative, after_zero, after_positive }
    }

    fn around(self, sign: Ordering) -> (&'static str, &'static str) {
        match sign {
            Ordering::Less => (self.before_negative, self.after_negative),
            Ordering::Equal => ("", self.after_zero),
            Ordering::Greater => ("", self.after_positive),
        }
    }
}

/// The numeric part of a mask: `{n}{m}{Z}{,}{c}{$}`, with the options in any order.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Amount {
    pub(super) places: u8,
    pub(super) scale: Option<u8>,
    suppress_zero: bool,
    commas: bool,
    dollar: bool,
    credit: Option<Credit>,
}

impl Amount {
    /// Gives `None` if there is no numeric part, so that values are text.
    pub(super) fn parse(scanner: &mut Scanner) -> Option<Self> {
        let length = scanner.0.len();
        let places = scanner.digit().unwrap_or(0);
        let mut amount = Self { places, scale: scanner.digit(), ..Self::default() };
        loop {
            if scanner.eat("Z") {
                amount.suppress_zero = true;
            } else if scanner.eat(",") {
                amount.commas = true;
            } else if scanner.eat("$") {
                amount.dollar = true;
            } else if let Some(credit) = scanner.one_of(&Credit::CODES) {
                amount.credit = Some(credit);
            } else {
                return (scanner.0.len() < length).then_some(amount);
            }
        }
    }

    /// Appends `value` divided by 10 to the `descale`.
    pub(super) fn show(&self, value: &[u8], descale: i8, out: &mut Vec<u8>) -> Option<()> {
        self.push(&Decimal::parse(value)?.round(-descale, self.places), out);
        Some(())
    }

    fn push(&self, number: &Rounded, out: &mut Vec<u8>) {
        if self.suppress_zero && number.sign.is_eq() {
            return;
        }
        let (before, after) = self.credit.unwrap_or(Credit::MINUS_FIRST).around(number.sign);
        out.extend(self.dollar.then_some(b'$'));
        out.extend(before.bytes());
        let whole = number.whole();
        out.extend((whole.is_empty() && !self.suppress_zero).then_some(b'0'));
        for (position, &digit) in whole.iter().enumerate() {
            if self.commas && position > 0 && (whole.len() - position).is_multiple_of(3) {
                out.push(b',');
            }
            out.push(digit);
        }
        if !number.fraction().is_empty() {
            out.push(b'.');
            out.extend_from_slice(number.fraction());
        }
        out.extend(after.bytes());
    }
}

/// Appends an amount as people write it, times 10 to the `scale`, with at most `places` decimals.
pub(super) fn read(typed: &[u8], scale: i8, places: u8, out: &mut Vec<u8>) -> Option<()> {
    let (negative, digits) = without_sign(typed)?;
    let start = out.len();
    out.extend(negative.then_some(b'-'));
    out.extend(digits.iter().filter(|&&byte| byte != b','));
    let number = Decimal::parse(&out[start..]).map(|number| number.round(scale, places));
    out.truncate(start);
    Amount::default().push(&number?, out);
    if places > 0 {
        while out.pop_if(|last| *last == b'0').is_some() {}
        out.pop_if(|last| *last == b'.');
    }
    Some(())
}

/// Takes off a dollar sign, fill and any of the ways to show a sign.
fn without_sign(typed: &[u8]) -> Option<(bool, &[u8])> {
    let mut scanner = Scanner(typed.trim_ascii_end());
    let before = scanner.take_while(|byte| b" *$+-<".contains(byte));
    let digits = scanner.take_while(|byte| byte.is_ascii_digit() || b",.".contains(byte));
    let after = scanner.one_of(&[("-", true), (">", true), ("CR", true), ("DB", false)]);
    scanner.finish((before.contains(&b'-') || after == Some(true), digits))
}
