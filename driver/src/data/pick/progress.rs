//! A running count of items, on standard error.

use std::io::{self, IsTerminal};

use runtime::pick::storage::FileName;

use crate::data::{counted, shown};
use crate::terminal::{self, CLEAR_LINE};

pub(super) struct Progress {
    file: String,
    items: usize,
    /// A terminal has one line that changes; a log gets a line now and then.
    is_watched: bool,
}

impl Progress {
    pub(super) fn new(name: &FileName) -> Self {
        Self { file: shown(&name.to_bytes()), items: 0, is_watched: io::stderr().is_terminal() }
    }

    pub(super) fn step(&mut self) {
        self.items += 1;
        let (interval, start, end) =
            if self.is_watched { (500, CLEAR_LINE, "") } else { (20_000, "", "\n") };
        if self.items.is_multiple_of(interval) {
            terminal::tell(&format!("{start}{}: {} items so far{end}", self.file, self.items));
        }
    }

    /// Gives the total, once the work is safely done.
    pub(super) fn finish(self, done: &str) {
        let start = if self.is_watched { CLEAR_LINE } else { "" };
        terminal::tell(&format!("{start}{}: {} {done}\n", self.file, counted(self.items, "item")));
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if self.is_watched {
            terminal::tell(CLEAR_LINE);
        }
    }
}
