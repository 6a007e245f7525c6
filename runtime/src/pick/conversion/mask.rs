//! Format masks, which follow a value or are given to FMT.

use super::Direction;
use super::amount::{self, Amount};
use super::code::Code;
use super::layout::{Layout, Side};
use super::scanner::Scanner;

const SIDES: [(&str, Side); 4] =
    [("L", Side::Left), ("R", Side::Right), ("T", Side::Left), ("U", Side::Left)];

/// Why a masked INPUT does not accept what was typed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// The mask wants a number.
    NotNumeric,
    /// The mask's fields cannot hold it.
    TooLong,
    /// The mask wants a date or a time.
    NotConvertible,
}

impl Refusal {
    /// The message for the bottom of the screen.
    pub fn text(self) -> &'static str {
        match self {
            Self::NotNumeric => "ENTRY MUST BE A NUMBER",
            Self::TooLong => "ENTRY IS TOO LONG",
            Self::NotConvertible => "ENTRY IS NOT A VALID DATE OR TIME",
        }
    }
}

#[derive(Clone, Debug)]
pub(super) enum Mask {
    Picture(Picture),
    /// `D2/`, `MD2` and the like stand for OCONV.
    Code(Code),
}

/// An optional numeric part, then fields.
#[derive(Clone, Debug)]
pub(super) struct Picture {
    pub(super) amount: Option<Amount>,
    layout: Layout,
}

impl Picture {
    pub(super) fn parse(side: Side, mut scanner: Scanner) -> Option<Self> {
        let amount = Amount::parse(&mut scanner);
        Some(Self { amount, layout: Layout::parse(side, scanner.0)? })
    }

    /// FMT's other form, which begins with a width and a fill: `10L`, `8'0'R2`.
    fn parse_column(mut scanner: Scanner) -> Option<Self> {
        let width = scanner.number()?;
        let fill = match scanner.byte_if(|byte| !byte.is_ascii_alphabetic()) {
            Some(quote @ (b'\'' | b'"')) => *scanner.until(quote)?.first()?,
            fill => fill.unwrap_or(b' '),
        };
        let side = scanner.one_of(&SIDES)?;
        let amount = Amount::parse(&mut scanner);
        scanner.finish(Self { amount, layout: Layout::column(side, fill, width)? })
    }

    /// Appends `value` in its fields. Says whether it was a number, if one was wanted.
    pub(super) fn show(&self, value: &[u8], descale: i8, out: &mut Vec<u8>) -> bool {
        let start = out.len();
        let shown = self.amount.and_then(|amount| amount.show(value, descale, out)).is_some();
        if !shown {
            out.extend_from_slice(value);
        }
        self.layout.arrange(start, out);
        shown || self.amount.is_none()
    }

    /// With no scaling digit a mask scales nothing.
    fn descale(&self, precision: u8) -> i8 {
        let scale = self.amount.and_then(|amount| amount.scale);
        scale.map_or(0, |scale| scale as i8 - precision.min(9) as i8)
    }

    fn read(&self, typed: &[u8], precision: u8, out: &mut Vec<u8>) -> Result<(), Refusal> {
        let start = out.len();
        let length = if let Some(amount) = self.amount {
            // What is stored is what the mask will show.
            let descale = self.descale(precision);
            let places = amount.places.saturating_add_signed(-descale).min(precision);
            amount::read(typed, descale, places, out).ok_or(Refusal::NotNumeric)?;
            typed.len()
        } else {
            self.layout.strip_literals(typed, out);
            if self.layout.wants_digits() && !out[start..].iter().all(u8::is_ascii_digit) {
                return Err(Refusal::NotNumeric);
            }
            out.len() - start
        };
        self.layout.holds(length).then_some(()).ok_or(Refusal::TooLong)
    }
}

impl Mask {
    pub(super) fn parse(text: &[u8]) -> Option<Self> {
        let mut scanner = Scanner(text);
        if matches!(scanner.peek(), Some(b'D' | b'M'))
            && let Some(code) = Code::parse(text)
        {
            return Some(Self::Code(code));
        }
        let picture = Picture::parse_column(scanner).or_else(|| {
            let centred = matches!(text, [b'C' | b'c', b'#' | b'(', ..]) && scanner.eat("C");
            let side = if centred { Some(Side::Centre) } else { scanner.one_of(&SIDES) };
            Picture::parse(side.unwrap_or(Side::Left), scanner)
        });
        picture.map(Self::Picture)
    }

    pub(super) fn format(&self, value: &[u8], precision: u8, out: &mut Vec<u8>) {
        match self {
            Self::Picture(picture) => drop(picture.show(value, picture.descale(precision), out)),
            Self::Code(code) => drop(code.apply(Direction::Output, value, out)),
        }
    }

    pub(super) fn unformat(
        &self,
        typed: &[u8],
        precision: u8,
        out: &mut Vec<u8>,
    ) -> Result<(), Refusal> {
        let start = out.len();
        let result = match self {
            _ if typed.is_empty() => Ok(()),
            Self::Picture(picture) => picture.read(typed, precision, out),
            Self::Code(code) => code.input(typed, out).ok_or(match code {
                Code::Amount { .. } => Refusal::NotNumeric,
                _ => Refusal::NotConvertible,
            }),
        };
        result.inspect_err(|_| out.truncate(start))
    }
}
