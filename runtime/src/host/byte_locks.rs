//! Locks on single bytes of a file. The standard library locks only whole files.

use std::fs::File;
use std::io;
use std::os::fd::AsRawFd;

#[derive(Clone, Copy)]
pub enum Request {
    /// Take the lock, and sleep until it is free.
    Await,
    /// Take the lock, or fail if another process has it.
    Try,
    Release,
}

pub fn set(file: &File, byte: i64, request: Request) -> io::Result<()> {
    let (command, kind) = match request {
        Request::Await => (libc::F_SETLKW, libc::F_WRLCK),
        Request::Try => (libc::F_SETLK, libc::F_WRLCK),
        Request::Release => (libc::F_SETLK, libc::F_UNLCK),
    };
    let (l_type, l_whence) = (kind as _, libc::SEEK_SET as _);
    let range = libc::flock { l_type, l_whence, l_start: byte, l_len: 1, l_pid: 0 };
    // SAFETY: the descriptor is open, and these commands only read the `flock`.
    match unsafe { libc::fcntl(file.as_raw_fd(), command, &range) } {
        -1 => Err(io::Error::last_os_error()),
        _ => Ok(()),
    }
}
