//! Laying the code out with rustfmt, so that `cargo fmt` finds nothing to change.

use std::fs;
use std::io::ErrorKind;
use std::process::{Command, Stdio};
use std::time::Duration;

use super::child::wait_unless;
use super::files::{Files, write};

/// rustfmt can take exponential time on deeply nested calls.
const TIME_LIMIT: Duration = Duration::from_secs(30);

/// If it fails, the files are as they were, and the result says why.
pub fn format(files: &mut Files) -> Result<(), String> {
    let draft =
        tempfile::tempdir().map_err(|error| format!("there is no temporary folder ({error})"))?;
    let own =
        files.iter_mut().filter(|(path, _)| path.starts_with("src/") || *path == "rustfmt.toml");
    let own: Vec<_> = own.map(|(path, contents)| (draft.path().join(path), contents)).collect();
    for (path, contents) in &own {
        write(path, contents).map_err(|_| "the temporary folder is not writable")?;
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
    match status {
        Ok(Some(status)) if status.success() => {}
        Ok(Some(_)) => return Err("rustfmt failed".into()),
        Ok(None) => return Err("rustfmt took too long".into()),
        Err(error) if error.kind() == ErrorKind::NotFound => {
            return Err("rustfmt was not found".into());
        }
        Err(error) => return Err(format!("rustfmt did not start ({error})")),
    }
    for (path, contents) in own {
        if let Ok(formatted) = fs::read(path) {
            *contents = formatted;
        }
    }
    Ok(())
}
