//! The signals that interrupt or end a run. They arrive only inside [`wait_for_signal`].
//!
//! They have a handler, and are not taken with `sigwait`, because a debugger sees only those that
//! are delivered.

use std::ffi::c_int;
use std::mem::MaybeUninit;
use std::ptr;
use std::sync::atomic::{AtomicI32, Ordering};
use std::time::Duration;

const WATCHED: [c_int; 3] = [libc::SIGINT, libc::SIGTERM, libc::SIGHUP];

/// The signal that was last delivered, or 0.
static DELIVERED: AtomicI32 = AtomicI32::new(0);

pub(crate) enum Signal {
    Interrupt,
    Terminate,
}

extern "C" fn note(signal: c_int) {
    DELIVERED.store(signal, Ordering::Relaxed);
}

fn set_of(signals: &[c_int]) -> libc::sigset_t {
    let mut set = MaybeUninit::uninit();
    // SAFETY: `sigemptyset` initialises the set before anything reads it.
    unsafe {
        libc::sigemptyset(set.as_mut_ptr());
        for &signal in signals {
            libc::sigaddset(set.as_mut_ptr(), signal);
        }
        set.assume_init()
    }
}

/// Gives the handler that the signal had. One handler runs at a time.
fn set_handler(signal: c_int, handler: libc::sighandler_t) -> libc::sighandler_t {
    // SAFETY: all zeros are a valid `sigaction`, and the only handler stores to an atomic.
    unsafe {
        let [mut action, mut old]: [libc::sigaction; 2] = std::mem::zeroed();
        (action.sa_sigaction, action.sa_mask) = (handler, set_of(&WATCHED));
        libc::sigaction(signal, &action, &mut old);
        old.sa_sigaction
    }
}

fn handle_watched(handler: libc::sighandler_t) {
    for signal in WATCHED {
        // A program that `nohup` started must outlive its terminal.
        if set_handler(signal, handler) == libc::SIG_IGN && signal == libc::SIGHUP {
            set_handler(signal, libc::SIG_IGN);
        }
    }
}

fn mask_watched(how: c_int) {
    // SAFETY: the set is valid.
    unsafe { libc::pthread_sigmask(how, &set_of(&WATCHED), ptr::null_mut()) };
}

/// Keeps the watched signals for [`wait_for_signal`], in this thread and those it starts, and
/// turns a closed pipe and an oversized file into errors of `write`.
pub(crate) fn hold_signals() {
    mask_watched(libc::SIG_BLOCK);
    handle_watched(note as extern "C" fn(c_int) as libc::sighandler_t);
    set_handler(libc::SIGPIPE, libc::SIG_IGN);
    set_handler(libc::SIGXFSZ, libc::SIG_IGN);
}

/// Lets the next of the watched signals end the process at once.
pub(crate) fn release_signals() {
    handle_watched(libc::SIG_DFL);
    mask_watched(libc::SIG_UNBLOCK);
}

/// The next signal, unless the wait ends without one.
pub(crate) fn wait_for_signal(limit: Option<Duration>) -> Option<Signal> {
    let limit = limit.map(|limit| libc::timespec {
        tv_sec: limit.as_secs() as libc::time_t,
        tv_nsec: limit.subsec_nanos().into(),
    });
    let limit = limit.as_ref().map_or(ptr::null(), ptr::from_ref);
    // SAFETY: there are no descriptors, and each other pointer is null or points at a live value.
    unsafe { libc::ppoll(ptr::null_mut(), 0, limit, &set_of(&[])) };
    match DELIVERED.swap(0, Ordering::Relaxed) {
        0 => None,
        libc::SIGINT => Some(Signal::Interrupt),
        _ => Some(Signal::Terminate),
    }
}
