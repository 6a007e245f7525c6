//! Attributes, as a dictionary defines them, and the order of their values.

use std::cmp::Ordering;

use super::{Notice, Result};
use crate::pick::conversion::{Conversion, Decimal, Direction, Outcome};
use crate::pick::storage::{FileName, Storage};
use crate::pick::{ATTRIBUTE_MARK, SUBVALUE_MARK, VALUE_MARK};

/// An item that is being considered.
#[derive(Clone, Copy)]
pub(super) struct Item<'a> {
    pub(super) id: &'a [u8],
    pub(super) body: &'a [u8],
}

impl<'a> Item<'a> {
    /// Attribute 0 is the id.
    fn attribute(self, number: usize) -> &'a [u8] {
        let Some(index) = number.checked_sub(1) else { return self.id };
        self.body.split(|&byte| byte == ATTRIBUTE_MARK).nth(index).unwrap_or_default()
    }
}

#[derive(Default)]
pub(super) struct Attribute {
    number: usize,
    /// Turns a value of the sentence into its stored form.
    conversion: Option<Conversion>,
    /// Applies to stored values before they are compared.
    correlative: Option<Conversion>,
    right_justified: bool,
}

impl Attribute {
    pub(super) fn item_id() -> Self {
        Self::default()
    }

    /// Looks in the file's dictionary, then in the master dictionary. Failing those, `3` and `*A3`
    /// are attribute 3.
    pub(super) fn find(
        storage: &mut dyn Storage,
        file: &FileName,
        name: &[u8],
    ) -> Result<Option<Self>> {
        let own = (!file.is_dictionary()).then(|| file.dictionary());
        for dictionary in own.into_iter().chain([FileName::data(b"MD")]) {
            let mut body = Vec::new();
            if let Some(dictionary) = storage.open(&dictionary)?
                && storage.read(dictionary, name, &mut body)?
                && let Some(attribute) = Self::define(Item { id: name, body: &body })?
            {
                return Ok(Some(attribute));
            }
        }
        let numbered = whole_number(name.strip_prefix(b"*A").unwrap_or(name));
        let number = if name == b"@ID" { Some(0) } else { numbered };
        Ok(number.map(|number| Self { number, ..Self::default() }))
    }

    /// Reads Pick's A and S items, and the D items of later systems.
    fn define(definition: Item) -> Result<Option<Self>> {
        let field = |number| definition.attribute(number);
        let (conversion, correlative, justification): (_, &[u8], _) = match field(1) {
            [b'A' | b'S' | b'X', ..] => (field(7), field(8), field(9)),
            [b'D', ..] => (field(3), b"", field(5)),
            [b'I' | b'V'] => return Err(Notice::UnknownConversion(field(2).into()).into()),
            _ => return Ok(None),
        };
        let Some(number) = whole_number(field(2)) else { return Ok(None) };
        Ok(Some(Self {
            number,
            conversion: parse_conversion(conversion)?,
            correlative: parse_conversion(correlative)?,
            right_justified: justification.contains(&b'R'),
        }))
    }

    pub(super) fn needs_body(&self) -> bool {
        self.number > 0
    }

    /// An item's values and subvalues. There is always at least one.
    pub(super) fn values(&self, item: Item, storage: &mut dyn Storage) -> Result<Vec<Vec<u8>>> {
        let stored =
            item.attribute(self.number).split(|&byte| matches!(byte, VALUE_MARK | SUBVALUE_MARK));
        let correlate = |value: &[u8]| {
            let Some(code) = &self.correlative else { return Ok(value.into()) };
            let mut result = Vec::new();
            code.apply(Direction::Output, value, storage, &mut result)?;
            Ok(result)
        };
        stored.map(correlate).collect()
    }

    /// The stored form of a value in a sentence.
    pub(super) fn stored(&self, value: &[u8], storage: &mut dyn Storage) -> Result<Vec<u8>> {
        let mut stored = Vec::new();
        let Some(code) = &self.conversion else { return Ok(value.into()) };
        let outcome = code.apply(Direction::Input, value, storage, &mut stored)?;
        Ok(if outcome == Outcome::Converted { stored } else { value.into() })
    }

    /// Right-justified values go: the empty one, numbers by size, then text by length.
    pub(super) fn compare(&self, left: &[u8], right: &[u8]) -> Ordering {
        if !self.right_justified {
            return left.cmp(right);
        }
        let key = |value| match Decimal::parse(value) {
            Some(number) => (1, Some(number), 0, &[][..]),
            None => (if value.is_empty() { 0 } else { 2 }, None, value.len(), value),
        };
        key(left).cmp(&key(right))
    }
}

fn whole_number(digits: &[u8]) -> Option<usize> {
    str::from_utf8(digits).ok()?.parse().ok()
}

/// A code that cannot be applied refuses the sentence: ignoring it would select the wrong items.
fn parse_conversion(code: &[u8]) -> Result<Option<Conversion>> {
    let parse = || Conversion::parse(code).ok_or(Notice::UnknownConversion(code.into()).into());
    (!code.is_empty()).then(parse).transpose()
}
