//! Ctrl-C, which stands for the terminal's BREAK or ESC key.
//!
//! The program runs on its own thread while the first thread waits here for signals, so no loop
//! of the program has to look for them.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use crate::console;
use crate::host::{self, Signal};
use crate::state::Shared;
use crate::system::{self, Status};

/// How long output may wait in the buffer when a person is watching.
const FLUSH_INTERVAL: Duration = Duration::from_millis(40);

/// What Ctrl-C does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Response {
    /// It ends the run.
    Stop,
    /// It ends the run only while the program waits for input.
    StopInInput,
    /// Nothing.
    Ignore,
    /// The program asks for one key with [`take_pending`], and a wait for input is cut short.
    Notify,
}

static RESPONSE: Shared<Response> = Shared::new(Response::Stop);
static PENDING: AtomicBool = AtomicBool::new(false);
pub(crate) static AWAITING_INPUT: AtomicBool = AtomicBool::new(false);

/// What Ctrl-C does now.
pub fn response() -> Response {
    *RESPONSE.lock()
}

/// Sets what Ctrl-C does.
pub fn respond(response: Response) {
    *RESPONSE.lock() = response;
}

/// Whether Ctrl-C was pressed under [`Response::Notify`] and not yet taken.
pub fn is_pending() -> bool {
    PENDING.load(Ordering::Relaxed)
}

/// Like [`is_pending`], but uses the key up. The next one ends the run, unless the program asks
/// to be notified again.
pub fn take_pending() -> bool {
    let is_pressed = is_pending();
    if is_pressed {
        respond(Response::Stop);
        PENDING.store(false, Ordering::Relaxed);
    }
    is_pressed
}

pub(crate) fn watch() -> ! {
    let interval = host::output_is_terminal().then_some(FLUSH_INTERVAL);
    loop {
        match host::wait_for_signal(interval) {
            None => console::lock().flush_quietly(),
            Some(Signal::Terminate) => end(Status::Terminated),
            Some(Signal::Interrupt) => match response() {
                Response::Stop => end(Status::Interrupted),
                Response::StopInInput if AWAITING_INPUT.load(Ordering::Relaxed) => {
                    end(Status::Interrupted)
                }
                Response::StopInInput | Response::Ignore => {}
                Response::Notify => PENDING.store(true, Ordering::Relaxed),
            },
        }
    }
}

fn end(status: Status) -> ! {
    // If the output is stuck in a full pipe, a second signal must still get through.
    host::release_signals();
    system::exit(status)
}
