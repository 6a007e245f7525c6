//! A sentence, as words and quoted values.

use super::Notice;

const QUOTES: &[u8] = b"'\"\\";
/// Words that only make a sentence read better.
const FILLERS: [&str; 8] = ["A", "AN", "ARE", "ANY", "FILE", "FOR", "ITEMS", "THE"];

#[derive(Clone, Copy, Debug)]
pub(super) struct Word<'a> {
    pub(super) text: &'a [u8],
    pub(super) quoted: bool,
}

impl Word<'_> {
    fn is(self, keyword: &str) -> bool {
        !self.quoted && self.text.eq_ignore_ascii_case(keyword.as_bytes())
    }

    pub(super) fn is_filler(self) -> bool {
        FILLERS.iter().any(|filler| self.is(filler))
    }
}

pub(super) struct Sentence<'a> {
    words: std::iter::Peekable<std::vec::IntoIter<Word<'a>>>,
    /// A number among the options in parentheses: the most items to select.
    pub(super) limit: Option<usize>,
}

impl<'a> Sentence<'a> {
    pub(super) fn parse(mut rest: &'a [u8]) -> Result<Self, Notice> {
        let mut words = Vec::new();
        let mut options: &[u8] = b"";
        while let text @ [first, tail @ ..] = rest.trim_ascii() {
            if *first == b'(' {
                options = tail;
                break;
            }
            let quoted = QUOTES.contains(first);
            let (word, after) = if quoted {
                let end = memchr::memchr(*first, tail).ok_or(Notice::UnclosedQuote)?;
                (&tail[..end], &tail[end + 1..])
            } else {
                let ends = |byte: &u8| byte.is_ascii_whitespace() || QUOTES.contains(byte);
                text.split_at(text.iter().position(ends).unwrap_or(text.len()))
            };
            words.push(Word { text: word, quoted });
            rest = after;
        }
        let mut numbers = options.split(|byte| !byte.is_ascii_digit());
        let limit = numbers.find_map(|digits| str::from_utf8(digits).ok()?.parse().ok());
        Ok(Self { words: words.into_iter().peekable(), limit })
    }

    pub(super) fn next(&mut self) -> Option<Word<'a>> {
        self.words.next()
    }

    pub(super) fn value(&mut self) -> Option<&'a [u8]> {
        self.words.next_if(|word| word.quoted).map(|word| word.text)
    }

    /// Takes the next word if it is one of these.
    pub(super) fn eat(&mut self, keywords: &[&str]) -> bool {
        self.words.next_if(|word| keywords.iter().any(|keyword| word.is(keyword))).is_some()
    }

    /// Takes the next word if it is in the table, and gives its meaning.
    pub(super) fn one_of<T: Copy>(&mut self, table: &[(&[&str], T)]) -> Option<T> {
        table.iter().find(|(keywords, _)| self.eat(keywords)).map(|&(_, meaning)| meaning)
    }
}
