//! The terminal's modes and its size.

use std::mem::MaybeUninit;
use std::time::{Duration, Instant};

use super::{input_is_ready, input_is_terminal};
use crate::state::Shared;
use crate::system;

/// The columns and rows of a screen that is no terminal.
const PLAIN_SIZE: (i64, i64) = (80, 24);

/// The terminal's settings as they were found, once they have been changed.
static ORIGINAL: Shared<Option<libc::termios>> = Shared::new(None);

/// Has the terminal pass on each key at once, and show none. Ctrl-C still interrupts.
pub fn take_keys() {
    let mut settings = MaybeUninit::uninit();
    // SAFETY: `tcgetattr` fills `settings` when it succeeds.
    let mut settings = unsafe {
        if libc::tcgetattr(libc::STDIN_FILENO, settings.as_mut_ptr()) != 0 {
            return;
        }
        settings.assume_init()
    };
    if ORIGINAL.lock().is_none() {
        *ORIGINAL.lock() = Some(settings);
        system::at_exit(restore);
    }
    settings.c_lflag &= !(libc::ICANON | libc::ECHO);
    (settings.c_cc[libc::VMIN], settings.c_cc[libc::VTIME]) = (1, 0);
    apply(&settings);
}

/// Undoes [`take_keys`].
pub fn restore() {
    ORIGINAL.lock().iter().for_each(apply);
}

fn apply(settings: &libc::termios) {
    // SAFETY: `settings` is a live `termios`, which is only read.
    unsafe { libc::tcsetattr(libc::STDIN_FILENO, libc::TCSANOW, settings) };
}

pub fn has_typed_ahead() -> bool {
    input_is_terminal() && has_key_within(Duration::ZERO)
}

pub fn has_key_within(limit: Duration) -> bool {
    let start = Instant::now();
    while !input_is_ready(Some(limit.saturating_sub(start.elapsed()))) {
        if start.elapsed() >= limit {
            return false;
        }
    }
    true
}

/// The columns and rows of the screen.
pub fn size() -> (i64, i64) {
    let mut size = libc::winsize { ws_row: 0, ws_col: 0, ws_xpixel: 0, ws_ypixel: 0 };
    // SAFETY: this request writes one `winsize`, or fails and leaves it.
    unsafe { libc::ioctl(libc::STDOUT_FILENO, libc::TIOCGWINSZ, &mut size) };
    if size.ws_row == 0 || size.ws_col == 0 {
        PLAIN_SIZE
    } else {
        (size.ws_col.into(), size.ws_row.into())
    }
}
