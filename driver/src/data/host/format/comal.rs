//! COMAL's sequential and random files.

use std::io;

use runtime::comal::stored::{self, CAPACITY, Contents};
use runtime::comal::{self, Value};

use super::{Bits, Format, Item, Size, Table};
use crate::data::host::numeral;

pub(super) struct Comal;

fn new_contents(size: Size) -> Result<Contents, String> {
    match (size.records, size.record_length) {
        (Some(count), Some(length)) => Contents::random(count, length)
            .ok_or_else(|| format!("a random file holds from 1 to {CAPACITY} bytes")),
        (None, Some(_)) => Err("a random file needs a count of records".into()),
        // A sequential file grows, so its size says nothing.
        (_, None) => Ok(Contents::default()),
    }
}

impl Format for Comal {
    fn dialects(&self) -> &[&'static str] {
        &["comal"]
    }

    fn recognises(&self, start: &[u8]) -> bool {
        stored::recognises(start)
    }

    fn has_plain_text(&self) -> bool {
        true
    }

    fn constant(&self, spelling: &str) -> Option<Bits> {
        numeral::constant(spelling, comal::Comal::to_wide)
    }

    fn decode(&self, file: &[u8]) -> io::Result<Table> {
        let contents = Contents::decode(file)?;
        let record_length = contents.record_length();
        let size =
            Size { records: record_length.map(|length| contents.size() / length), record_length };
        let convert = |item| match item {
            stored::Item::Number(number) => Item::Number(number.into()),
            stored::Item::Text(text) => Item::Text(text),
        };
        let records = contents.records();
        Ok(Table::new(size, records.map(|items| items.into_iter().map(convert).collect())))
    }

    fn encode(&self, table: &Table) -> Result<Vec<u8>, String> {
        let mut contents = new_contents(table.size)?;
        let length = contents.record_length().unwrap_or(CAPACITY);
        for (number, items) in table.records_within((contents.size() / length).max(1))? {
            let mut offset = (number - 1) * length;
            for item in items {
                let item = match item {
                    Item::Number(bits) => stored::Item::Number((*bits).into()),
                    Item::Text(text) => stored::Item::Text(text.clone()),
                    Item::Tagged(word, _) => return Err(format!("COMAL's files have no {word}")),
                };
                if offset + item.size() > number * length {
                    return Err(format!("record {number} is longer than {length} bytes"));
                }
                contents.put(offset, &item);
                offset += item.size();
            }
        }
        Ok(contents.encode())
    }
}
