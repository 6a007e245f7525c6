//! The tape: the host file that `REBASIC_TAPE` names, in the `.tap` format of SIMH.
//!
//! A record is its length in four little-endian bytes, its data padded to an even length, and its
//! length again. A length of 0, alone, is a tape mark. Writing erases all that follows.

use std::cell::Cell;
use std::fs::File;
use std::io::{self, ErrorKind};
use std::os::unix::fs::FileExt;

use crate::pick::Value;
use crate::pick::message::{TAPE_TRUNCATED, fail_because, warn};

const RECORD_LENGTH: usize = 16_384;
/// The format has 24 bits for a length.
const LONGEST_RECORD: usize = (1 << 24) - 1;
const TAPE_MARK: [u8; 4] = [0; 4];

thread_local! {
    static POSITION: Cell<u64> = const { Cell::new(0) };
}

fn path() -> Option<std::ffi::OsString> {
    std::env::var_os("REBASIC_TAPE").filter(|path| !path.is_empty())
}

/// The longest record that WRITET writes, or 0 if no tape is attached.
pub(in crate::pick) fn record_length() -> i64 {
    path().map_or(0, |_| RECORD_LENGTH as i64)
}

fn or_fail<T>(result: io::Result<T>) -> T {
    result.unwrap_or_else(|error| match error.kind() {
        ErrorKind::UnexpectedEof | ErrorKind::InvalidData => {
            fail_because("THE TAPE IS DAMAGED OR CUT SHORT".into())
        }
        _ => fail_because(format!("CANNOT USE THE TAPE: {error}")),
    })
}

fn next_record(tape: &File) -> io::Result<Option<Vec<u8>>> {
    let (start, mut header) = (POSITION.get(), TAPE_MARK);
    if start >= tape.metadata()?.len() {
        return Ok(None);
    }
    tape.read_exact_at(&mut header, start)?;
    POSITION.set(start + 4);
    let length = match u32::from_le_bytes(header) as usize {
        0 => return Ok(None),
        length if length > LONGEST_RECORD => return Err(ErrorKind::InvalidData.into()),
        length => length,
    };
    let mut record = vec![0; length.next_multiple_of(2) + 4];
    tape.read_exact_at(&mut record, start + 4)?;
    if !record.ends_with(&header) {
        return Err(ErrorKind::InvalidData.into());
    }
    POSITION.set(start + 4 + record.len() as u64);
    record.truncate(length);
    Ok(Some(record))
}

/// Writes `bytes` as the end of the tape, and moves past all but the last `unpassed` of them.
fn write_end(bytes: &[u8], unpassed: usize) -> bool {
    let Some(path) = path() else { return false };
    let tape = or_fail(File::options().write(true).create(true).truncate(false).open(path));
    let start = POSITION.get();
    or_fail(tape.set_len(start).and_then(|()| tape.write_all_at(bytes, start)));
    POSITION.set(start + (bytes.len() - unpassed) as u64);
    true
}

/// READT. It is false at a tape mark, at the end, and with no tape.
pub fn read_tape(variable: &mut Value) -> bool {
    let record = path().and_then(|path| match File::open(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => None,
        opened => or_fail(opened.and_then(|tape| next_record(&tape))),
    });
    record.map(|record| *variable = record.into()).is_some()
}

/// WRITET. It is false for an empty record, and with no tape.
pub fn write_tape(record: &[u8]) -> bool {
    if record.len() > RECORD_LENGTH && path().is_some() {
        warn(TAPE_TRUNCATED);
    }
    let record = &record[..record.len().min(RECORD_LENGTH)];
    let length = (record.len() as u32).to_le_bytes();
    !record.is_empty()
        && write_end(&[&length, record, &[0][..record.len() % 2], &length].concat(), 0)
}

/// WEOF: writes two tape marks, and stays between them.
pub fn write_tape_mark() -> bool {
    write_end(&TAPE_MARK.repeat(2), TAPE_MARK.len())
}

/// REWIND.
pub fn rewind() -> bool {
    POSITION.set(0);
    path().is_some()
}
