//! Laying the code out with rustfmt, so that `cargo fmt` finds nothing to change.

use std::io;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};
use std::{fs, thread};

use super::{Files, folder};

/// rustfmt can take exponential time on deeply nested calls.
const TIME_LIMIT: Duration = Duration::from_secs(30);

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

/// If it fails, the files are as they were, and the result says why.
pub fn format(files: &mut Files) -> Result<(), String> {
    let draft =
        tempfile::tempdir().map_err(|error| format!("there is no temporary folder ({error})"))?;
    let own =
        files.iter_mut().filter(|(path, _)| path.starts_with("src/") || *path == "rustfmt.toml");
    let own: Vec<_> = own.map(|(path, contents)| (draft.path().join(path), contents)).collect();
    for (path, contents) in &own {
        folder::write(path, contents).map_err(|_| "the temporary folder is not writable")?;
    }
    let mut rustfmt = Command::new("rustfmt");
    rustfmt
        .args(["--edition", "2024"])
        .arg(draft.path().join("src/main.rs"))
        .stdin(Stdio::null())
        .stdout(Stdio::null())
        .stderr(Stdio::null());
    let status = rustfmt
        .spawn()
        .and_then(|mut child| wait_unless(&mut child, |elapsed| elapsed > TIME_LIMIT));
    match status.map_err(|error| format!("rustfmt did not start ({})", error.kind()))? {
        Some(status) if status.success() => {}
        Some(_) => return Err("rustfmt failed".into()),
        None => return Err("rustfmt took too long".into()),
    }
    for (path, contents) in own {
        _ = fs::read(path).map(|formatted| *contents = formatted);
    }
    Ok(())
}
