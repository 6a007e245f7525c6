//! OS/8 numeric files.
//!
//! The contents of the [sealed](crate::sealed) file are the values, 8 bytes each: a double, or a
//! [boxed](crate::number::wide) one. A file has whole blocks, and the rest of the last reads as zeros.

use std::io;

use crate::number::wide::Wide;
use crate::sealed::Seal;

/// How many values a block holds.
pub const BLOCK_VALUES: usize = 85;

const SEAL: Seal = Seal { kind: "rebasic os8 numbers", version: 1 };

/// Whether `file` is a numeric file, sound or not.
pub fn recognises(file: &[u8]) -> bool {
    SEAL.recognises(file)
}

/// The values that were written to `file`.
pub fn decode(file: &[u8]) -> io::Result<Vec<Wide>> {
    let mut fields = SEAL.open(file)?;
    let mut values = Vec::new();
    while !fields.is_empty() {
        values.push(Wide::unbox(f64::from_bits(fields.integer()?)));
    }
    Ok(values)
}

/// The file that holds `values`.
pub fn encode(values: &[Wide]) -> Vec<u8> {
    let bytes = values.iter().flat_map(|value| value.stored().to_le_bytes());
    SEAL.wrap(&bytes.collect::<Vec<u8>>())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_of_both_number_modes_come_back_exactly() {
        let values = [Wide::ZERO, Wide::parse("1E300"), Wide::parse("-1E600").round(23)];
        assert_eq!(decode(&encode(&values)).unwrap(), values);
    }
}
