//! OS/8's numeric files.

use std::io;

use runtime::number::wide::Wide;
use runtime::os8::{self, Value, numeric_file};

use super::{Bits, Format, Item, Size, Table};
use crate::data::host::numeral;

pub(super) struct Os8;

impl Format for Os8 {
    fn dialects(&self) -> &[&'static str] {
        &["os78", "os8"]
    }

    fn recognises(&self, start: &[u8]) -> bool {
        numeric_file::recognises(start)
    }

    fn has_plain_text(&self) -> bool {
        true
    }

    fn constant(&self, spelling: &str) -> Option<Bits> {
        numeral::constant(spelling, os8::Os8::to_wide)
    }

    fn empty(&self, _: Size) -> Result<Vec<u8>, String> {
        Ok(Vec::new())
    }

    fn decode(&self, file: &[u8]) -> io::Result<Table> {
        let numbers =
            numeric_file::decode(file)?.into_iter().map(|value| Item::Number(value.into()));
        Ok(Table::new(Size::default(), [numbers.collect()]))
    }

    fn encode(&self, table: &Table) -> Result<Vec<u8>, String> {
        let numbers = table.records_within(1)?.values().flatten().map(|item| match item {
            Item::Number(bits) => Ok(Wide::from(*bits)),
            _ => Err("a numeric file holds only numbers"),
        });
        Ok(numeric_file::encode(&numbers.collect::<Result<Vec<_>, _>>()?))
    }
}
