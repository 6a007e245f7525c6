//! Other processes, which may never end.

use std::process::{Child, ExitStatus};
use std::time::{Duration, Instant};
use std::{io, thread};

/// Waits for a child, or ends it and gives nothing once `is_over` says so.
pub fn wait_unless(
    child: &mut Child,
    mut is_over: impl FnMut(Duration) -> bool,
) -> io::Result<Option<ExitStatus>> {
    let start = Instant::now();
    while !is_over(start.elapsed()) {
        if let Some(status) = child.try_wait()? {
            return Ok(Some(status));
        }
        thread::sleep(Duration::from_millis(2));
    }
    child.kill().and_then(|()| child.wait()).map(|_| None)
}
