//! DATA as an untyped list of 12-bit words, which READ of the wrong type takes as they come.

use std::cell::RefCell;

use super::error::Code;
use super::number::Words;
use super::{Os8, Value, strings};
use crate::data::Datum;
use crate::text::Text;

#[derive(Clone, Copy)]
struct Word {
    bits: i32,
    /// In the first word of a number, its own representation, which may be an IEEE one.
    number: Option<u64>,
}

struct List {
    words: Vec<Word>,
    next: usize,
}

thread_local! {
    static LIST: RefCell<List> = const { RefCell::new(List { words: Vec::new(), next: 0 }) };
}

fn word(bits: i32) -> Word {
    Word { bits: bits & 0o7777, number: None }
}

impl Word {
    fn signed(self) -> i32 {
        self.bits << 20 >> 20
    }
}

/// Makes `items` the running program's DATA.
pub fn load_data<N: Value>(items: &[Datum<N>]) {
    let mut words = Vec::new();
    for item in items {
        match *item {
            Datum::Number(number) => {
                let Words { mantissa, exponent } = Words::from_wide(number.to_wide());
                let first = Word { number: Some(number.to_bits()), ..word(exponent) };
                words.extend([first, word(mantissa >> 12), word(mantissa)]);
            }
            Datum::Text(text) => {
                let code = |character: Option<&u8>| strings::code(*character.unwrap_or(&b' '));
                let pack = |pair: &[u8]| {
                    word(i32::from(code(pair.first())) << 6 | i32::from(code(pair.get(1))))
                };
                words.push(word(-(text.len() as i32)));
                words.extend(text.chunks(2).map(pack));
            }
        }
    }
    LIST.set(List { words, next: 0 });
}

/// RESTORE.
pub fn restore() {
    LIST.with_borrow_mut(|list| list.next = 0);
}

fn take() -> Word {
    let word = LIST.with_borrow_mut(|list| {
        list.next += 1;
        list.words.get(list.next - 1).copied()
    });
    word.unwrap_or_else(|| Code::OutOfData.fail())
}

/// Reads three words as a number.
pub fn read_number<N: Value>() -> N {
    let (first, high, low) = (take(), take(), take());
    first.number.map(N::from_bits).unwrap_or_else(|| {
        let words = Words { mantissa: high.signed() << 12 | low.bits, exponent: first.signed() };
        N::from_wide(Os8::to_wide(words.number()))
    })
}

/// Reads a negated length, and then two characters from each word.
pub fn read_text(target: &mut Text) {
    let length = word(-take().bits).bits as usize;
    if length > target.capacity() {
        Code::LongString.fail();
    }
    let pairs = (0..length.div_ceil(2)).map(|_| take().bits);
    let codes = pairs.flat_map(|pair| [(pair >> 6) as u8, pair as u8]);
    let text: Vec<u8> = codes.take(length).map(strings::character).collect();
    strings::assign(target, &text);
}
