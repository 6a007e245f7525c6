//! Writing to the standard streams, which may be closed or full.

use std::io::{self, IsTerminal, Write};

use frontend::render::text::Style;

use crate::failure::{Failure, Result};

/// Wipes the line that the cursor is on.
pub const CLEAR_LINE: &str = "\r\x1b[K";

/// Writes to standard output. A reader that has gone away is no error.
pub fn print(text: impl AsRef<[u8]>) -> Result {
    let mut output = io::stdout().lock();
    match output.write_all(text.as_ref()).and_then(|()| output.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::call(format!("cannot write the output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Writes to standard error.
pub fn tell(text: &str) {
    // There is nowhere left to report a failure.
    let _ = io::stderr().write_all(text.as_bytes());
}

pub fn style(stream: &impl IsTerminal) -> Style {
    let wanted = std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    if wanted && stream.is_terminal() { Style::Coloured } else { Style::Plain }
}
