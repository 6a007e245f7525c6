//! The host's terminal: its modes and its size.

#![allow(unsafe_code, reason = "this module is a boundary with the C library")]

use std::mem::MaybeUninit;
use std::sync::LazyLock;
use std::time::{Duration, Instant};

use crate::state::Shared;
use crate::{host, system};

/// The columns and rows of a screen that is no terminal.
const PLAIN_SIZE: (i64, i64) = (80, 24);

/// The terminal's settings as they were found, once they have been changed.
static ORIGINAL: Shared<Option<libc::termios>> = Shared::new(None);
static IS_INTERACTIVE: LazyLock<bool> = LazyLock::new(host::input_is_terminal);

/// Whether a person is typing.
pub fn is_interactive() -> bool {
    *IS_INTERACTIVE
}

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
    is_interactive() && has_key_within(Duration::ZERO)
}

pub fn has_key_within(limit: Duration) -> bool {
    let start = Instant::now();
    while !host::input_is_ready(Some(limit.saturating_sub(start.elapsed()))) {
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

/// The processor time that the process has used.
pub fn processor_milliseconds() -> i64 {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: the call writes one `timespec`.
    unsafe { libc::clock_gettime(libc::CLOCK_PROCESS_CPUTIME_ID, &mut time) };
    time.tv_sec * 1000 + time.tv_nsec / 1_000_000
}
