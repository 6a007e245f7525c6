//! The printer: each print file is a text file in the folder `spool` of the data folder, numbered
//! in the order in which they were started.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::sync::Once;

use crate::console::Page;
use crate::pick::message::fail_because;
use crate::state::Shared;
use crate::{folder, system};

static OPEN: Shared<BTreeMap<i64, PrintFile>> = Shared::new(BTreeMap::new());

struct PrintFile {
    file: BufWriter<File>,
    column: usize,
}

impl Page for PrintFile {
    fn send(&mut self, bytes: &[u8]) {
        or_fail(self.file.write_all(bytes));
    }

    fn column(&self) -> usize {
        self.column
    }

    fn set_column(&mut self, column: usize) {
        self.column = column;
    }
}

fn or_fail<T>(result: io::Result<T>) -> T {
    result.unwrap_or_else(|error| fail_because(format!("CANNOT WRITE A SPOOL FILE: {error}")))
}

fn create() -> io::Result<File> {
    let spool = folder::root().join("spool");
    fs::create_dir_all(&spool)?;
    let taken = fs::read_dir(&spool)?
        .flatten()
        .filter_map(|entry| entry.file_name().to_str()?.strip_suffix(".txt")?.parse::<u32>().ok());
    let mut number = u64::from(taken.max().unwrap_or(0));
    loop {
        number += 1;
        match File::create_new(spool.join(format!("{number:04}.txt"))) {
            // Another process was quicker.
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
            created => return created,
        }
    }
}

/// Writes on a print file, which is started if need be.
pub fn with_print_file(number: i64, write: impl FnOnce(&mut dyn Page)) {
    static FLUSH_AT_EXIT: Once = Once::new();
    // On this way out there is nowhere to report a failure.
    FLUSH_AT_EXIT.call_once(|| system::at_exit(|| OPEN.lock().clear()));
    match OPEN.lock().entry(number) {
        Entry::Occupied(open) => write(open.into_mut()),
        Entry::Vacant(new) => {
            write(new.insert(PrintFile { file: BufWriter::new(or_fail(create())), column: 0 }));
        }
    }
}

pub fn close_all() {
    let open = std::mem::take(&mut *OPEN.lock());
    open.into_values().for_each(|mut print_file| or_fail(print_file.file.flush()));
}
