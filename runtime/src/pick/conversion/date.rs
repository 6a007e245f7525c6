//! The D codes. A stored date counts days from 31 December 1967.

use jiff::SignedDuration;
use jiff::civil::{Date, date};

use super::decimal::{push_integer, two_digits, whole_number};
use super::scanner::Scanner;
use crate::clock;

const DAY_ZERO: Date = date(1967, 12, 31);
const SECONDS_IN_DAY: i64 = 86_400;
/// A year of two digits lies in the hundred that begins here.
const FIRST_SHORT_YEAR: usize = 1930;
const MONTHS: [&str; 12] = [
    "JANUARY",
    "FEBRUARY",
    "MARCH",
    "APRIL",
    "MAY",
    "JUNE",
    "JULY",
    "AUGUST",
    "SEPTEMBER",
    "OCTOBER",
    "NOVEMBER",
    "DECEMBER",
];
const WEEKDAYS: [&str; 7] =
    ["MONDAY", "TUESDAY", "WEDNESDAY", "THURSDAY", "FRIDAY", "SATURDAY", "SUNDAY"];

/// The stored form of a date, as DATE() gives it.
pub fn day_number(date: Date) -> i64 {
    date.duration_since(DAY_ZERO).as_secs() / SECONDS_IN_DAY
}

fn date_of(value: &[u8]) -> Option<Date> {
    let seconds = whole_number(value)?.checked_mul(SECONDS_IN_DAY)?;
    DAY_ZERO.checked_add(SignedDuration::from_secs(seconds)).ok().filter(|date| date.year() > 0)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Part {
    Day,
    Month,
    MonthName,
    ShortMonthName,
    Year,
    Quarter,
    DayOfYear,
    Weekday,
    WeekdayName,
    ShortWeekdayName,
}

const PARTS: [(&str, Part); 10] = [
    ("D", Part::Day),
    ("MA", Part::MonthName),
    ("MB", Part::ShortMonthName),
    ("M", Part::Month),
    ("Y", Part::Year),
    ("Q", Part::Quarter),
    ("J", Part::DayOfYear),
    ("WA", Part::WeekdayName),
    ("WB", Part::ShortWeekdayName),
    ("W", Part::Weekday),
];

/// `D{digits of the year}{separator}{E}{parts}{[widths]}`.
#[derive(Clone, Debug)]
pub(super) struct DateFormat {
    year_digits: u8,
    separator: u8,
    parts: Vec<Part>,
}

impl DateFormat {
    pub(super) fn parse(mut scanner: Scanner) -> Option<Self> {
        let year_digits = scanner.digit();
        let separator = scanner.byte_if(|byte| !byte.is_ascii_alphanumeric());
        let day_first = scanner.eat("E");
        let mut parts: Vec<_> = std::iter::from_fn(|| scanner.one_of(&PARTS)).collect();
        if parts.is_empty() {
            parts = match (separator, day_first) {
                (None, _) => vec![Part::Day, Part::ShortMonthName, Part::Year],
                (Some(_), true) => vec![Part::Day, Part::Month, Part::Year],
                (Some(_), false) => vec![Part::Month, Part::Day, Part::Year],
            };
        }
        let year_digits = year_digits.or_else(|| scanner.digit()).unwrap_or(4).min(4);
        let mut format = Self { year_digits, separator: separator.unwrap_or(b' '), parts };
        if scanner.eat("[") {
            format.qualify(scanner.until(b']')?);
        }
        if format.year_digits == 0 {
            format.parts.retain(|&part| part != Part::Year);
        }
        scanner.finish(format)
    }

    /// Heeds the widths of later Pick systems, as in `DMDY[A3,2,4]`.
    fn qualify(&mut self, widths: &[u8]) {
        for (part, width) in self.parts.iter_mut().zip(widths.split(|&byte| byte == b',')) {
            match (*part, width) {
                (Part::Year, &[digits @ b'1'..=b'4']) => self.year_digits = digits - b'0',
                (Part::Month | Part::MonthName, b"A3" | b"3") => *part = Part::ShortMonthName,
                (Part::Month, [b'A', ..]) => *part = Part::MonthName,
                (Part::WeekdayName, b"A3" | b"3") => *part = Part::ShortWeekdayName,
                _ => {}
            }
        }
    }

    pub(super) fn show(&self, value: &[u8], out: &mut Vec<u8>) -> Option<()> {
        let date = date_of(value)?;
        for (position, &part) in self.parts.iter().enumerate() {
            if position > 0 {
                out.push(self.separator);
            }
            self.push_part(date, part, out);
        }
        Some(())
    }

    fn push_part(&self, date: Date, part: Part, out: &mut Vec<u8>) {
        let month = || MONTHS[date.month() as usize - 1].as_bytes();
        let weekday = || date.weekday().to_monday_one_offset();
        let weekday_name = || WEEKDAYS[weekday() as usize - 1].as_bytes();
        match part {
            Part::Day => out.extend_from_slice(&two_digits(date.day() as u32)),
            Part::Month => out.extend_from_slice(&two_digits(date.month() as u32)),
            Part::MonthName => out.extend_from_slice(month()),
            Part::ShortMonthName => out.extend_from_slice(&month()[..3]),
            Part::Year => {
                let digits = [date.year() as u32 / 100, date.year() as u32].map(two_digits);
                out.extend_from_slice(&digits.as_flattened()[4 - usize::from(self.year_digits)..]);
            }
            Part::Quarter => push_integer(((date.month() + 2) / 3).into(), out),
            Part::DayOfYear => push_integer(date.day_of_year().into(), out),
            Part::Weekday => push_integer(weekday().into(), out),
            Part::WeekdayName => out.extend_from_slice(weekday_name()),
            Part::ShortWeekdayName => out.extend_from_slice(&weekday_name()[..3]),
        }
    }

    pub(super) fn read(&self, typed: &[u8], out: &mut Vec<u8>) -> Option<()> {
        let [year, month, day] = self.year_month_day(words(typed)?)?;
        let year = match year.len() {
            0 => clock::now().year().try_into().ok()?,
            1 | 2 => FIRST_SHORT_YEAR + (number(year)? + 100 - FIRST_SHORT_YEAR % 100) % 100,
            _ => number(year).filter(|&year| year > 0)?,
        };
        let month = number(month).or_else(|| month_named(month))?;
        let day = number(day)?;
        let date = Date::new(year.try_into().ok()?, month.try_into().ok()?, day.try_into().ok()?);
        push_integer(day_number(date.ok()?), out);
        Some(())
    }

    /// Tells the words of a typed date apart. Where nothing else does, the month comes first.
    fn year_month_day<'a>(&self, [first, second, third]: [&'a [u8]; 3]) -> Option<[&'a [u8]; 3]> {
        let is_name = |word: &[u8]| word.first().is_some_and(u8::is_ascii_alphabetic);
        if second.is_empty() {
            let (year, rest) = first.split_at_checked(first.len().checked_sub(4)?)?;
            return matches!(year.len(), 2 | 4).then(|| [year, &rest[..2], &rest[2..]]);
        }
        Some(match self.parts.as_slice() {
            _ if is_name(first) => [third, first, second],
            _ if first.len() == 4 => [first, second, third],
            _ if is_name(second) => [third, second, first],
            [Part::Year, _, _] if !third.is_empty() => [first, second, third],
            [Part::Day, Part::Month, ..] => [third, second, first],
            _ => [third, first, second],
        })
    }
}

/// Up to three runs of digits or of letters.
fn words(typed: &[u8]) -> Option<[&[u8]; 3]> {
    let mut scanner = Scanner(typed.trim_ascii());
    let words = [(); 3].map(|()| {
        let word = match scanner.take_while(u8::is_ascii_digit) {
            [] => scanner.take_while(u8::is_ascii_alphabetic),
            digits => digits,
        };
        scanner.take_while(|byte| !byte.is_ascii_alphanumeric());
        word
    });
    scanner.finish(words)
}

fn number(word: &[u8]) -> Option<usize> {
    Scanner(word).number()
}

/// Three letters tell a month, and any more must agree.
fn month_named(word: &[u8]) -> Option<usize> {
    let start = word.first_chunk::<3>()?.map(|letter| letter.to_ascii_uppercase());
    let index = MONTHS.iter().position(|name| name.as_bytes().first_chunk() == Some(&start))?;
    MONTHS[index]
        .as_bytes()
        .get(3..word.len())?
        .eq_ignore_ascii_case(&word[3..])
        .then_some(index + 1)
}
