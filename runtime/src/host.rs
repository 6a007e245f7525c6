//! The calls into the C library that the standard library does not wrap.

#![allow(unsafe_code, reason = "this module is the boundary with the C library")]

use std::io::{self, IsTerminal};
use std::mem::MaybeUninit;
use std::ptr;
use std::sync::LazyLock;
use std::time::Duration;

pub(crate) enum Signal {
    Interrupt,
    Terminate,
}

#[derive(Clone, Copy)]
pub(crate) enum Stream {
    Output = 1,
    Error = 2,
}

/// A debugger must get Ctrl-C itself, and would not see a signal that is waited for.
static IS_DEBUGGED: LazyLock<bool> = LazyLock::new(|| {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    status
        .lines()
        .any(|line| line.strip_prefix("TracerPid:").is_some_and(|tracer| tracer.trim() != "0"))
});

fn watched_signals() -> libc::sigset_t {
    let mut set = MaybeUninit::uninit();
    // SAFETY: `sigemptyset` initialises the set before anything reads it.
    unsafe {
        libc::sigemptyset(set.as_mut_ptr());
        for signal in
            [libc::SIGTERM, libc::SIGHUP].into_iter().chain((!*IS_DEBUGGED).then_some(libc::SIGINT))
        {
            libc::sigaddset(set.as_mut_ptr(), signal);
        }
        set.assume_init()
    }
}

/// Keeps the watched signals for [`wait_for_signal`], in this thread and those it starts, and
/// turns a closed pipe and an oversized file into errors of `write`.
pub(crate) fn hold_signals() {
    // SAFETY: the set is valid, and ignoring a signal installs no handler.
    unsafe {
        libc::pthread_sigmask(libc::SIG_BLOCK, &watched_signals(), ptr::null_mut());
        libc::signal(libc::SIGPIPE, libc::SIG_IGN);
        libc::signal(libc::SIGXFSZ, libc::SIG_IGN);
    }
}

pub(crate) fn release_signals() {
    // SAFETY: the set is valid.
    unsafe { libc::pthread_sigmask(libc::SIG_UNBLOCK, &watched_signals(), ptr::null_mut()) };
}

pub(crate) fn wait_for_signal(limit: Option<Duration>) -> Option<Signal> {
    let limit = limit.map(|limit| libc::timespec {
        tv_sec: limit.as_secs() as libc::time_t,
        tv_nsec: limit.subsec_nanos().into(),
    });
    let limit = limit.as_ref().map_or(ptr::null(), ptr::from_ref);
    // SAFETY: each pointer is null or points at a live value.
    match unsafe { libc::sigtimedwait(&watched_signals(), ptr::null_mut(), limit) } {
        libc::SIGINT => Some(Signal::Interrupt),
        libc::SIGTERM | libc::SIGHUP => Some(Signal::Terminate),
        _ => None,
    }
}

pub(crate) fn input_is_terminal() -> bool {
    io::stdin().is_terminal()
}

pub(crate) fn output_is_terminal() -> bool {
    io::stdout().is_terminal()
}

fn wait_until_ready(descriptor: i32, events: i16, limit: Option<Duration>) -> bool {
    let mut request = libc::pollfd { fd: descriptor, events, revents: 0 };
    let milliseconds = limit.map_or(-1, |limit| limit.as_millis().min(60_000) as i32);
    // SAFETY: `request` is one live `pollfd`.
    unsafe { libc::poll(&mut request, 1, milliseconds) > 0 }
}

/// Whether a read of standard input would return at once, after waiting at most `limit`.
pub(crate) fn input_is_ready(limit: Option<Duration>) -> bool {
    wait_until_ready(libc::STDIN_FILENO, libc::POLLIN, limit)
}

/// Reads without the standard library's buffer, which [`input_is_ready`] could not see into.
pub(crate) fn read_input(buffer: &mut [u8]) -> io::Result<usize> {
    // SAFETY: the pointer and length describe `buffer`.
    let count = unsafe { libc::read(libc::STDIN_FILENO, buffer.as_mut_ptr().cast(), buffer.len()) };
    usize::try_from(count).map_err(|_| io::Error::last_os_error())
}

/// Drops a half-typed line.
pub(crate) fn discard_typed_input() {
    // SAFETY: no pointers are involved.
    unsafe { libc::tcflush(libc::STDIN_FILENO, libc::TCIFLUSH) };
}

/// Writes without the standard library's line buffer.
pub(crate) fn write_all(stream: Stream, mut bytes: &[u8]) -> io::Result<()> {
    while !bytes.is_empty() {
        // SAFETY: the pointer and length describe `bytes`.
        let count = unsafe { libc::write(stream as i32, bytes.as_ptr().cast(), bytes.len()) };
        match usize::try_from(count).map_err(|_| io::Error::last_os_error()) {
            Ok(count) => bytes = &bytes[count..],
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) if error.kind() == io::ErrorKind::WouldBlock => {
                wait_until_ready(stream as i32, libc::POLLOUT, None);
            }
            Err(error) => return Err(error),
        }
    }
    Ok(())
}
