//! A limit on all of a program's data, so that a runaway ends in the dialect's own error and not
//! at the hands of the host.

use std::cell::Cell;

use crate::fault::Fault;
use crate::system::raise;

/// The most bytes that a program's data and stack may take.
pub const MAX_BYTES: usize = 2 << 30;
/// How much may be claimed before the host is asked again what is in use.
const UNCHECKED_BYTES: usize = 16 << 20;

thread_local! {
    static CLAIMED: Cell<usize> = const { Cell::new(0) };
}

/// Notes that `bytes` are being allocated for an array or a string, and fails if that is too much.
#[inline]
pub(crate) fn claim(bytes: usize) {
    CLAIMED.set(CLAIMED.get().saturating_add(bytes));
    if CLAIMED.get() > UNCHECKED_BYTES {
        check(bytes);
    }
}

#[cold]
fn check(wanted: usize) {
    CLAIMED.set(0);
    if in_use().unwrap_or(0).saturating_add(wanted) > MAX_BYTES {
        raise(Fault::OutOfMemory);
    }
}

/// Asking the host spares every allocation and release from keeping count.
fn in_use() -> Option<usize> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let amount = status.lines().find_map(|line| line.strip_prefix("VmData:"))?;
    let kilobytes: usize = amount.strip_suffix("kB")?.trim().parse().ok()?;
    Some(kilobytes << 10)
}
