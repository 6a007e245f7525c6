//! Files that have no name until they are complete.

use std::ffi::CString;
use std::fs::File;
use std::io;
use std::os::fd::AsRawFd;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::OpenOptionsExt;
use std::path::Path;

/// A file that vanishes with the process, unless [`link`] names it. Some file systems have none.
pub(crate) fn create_unnamed(folder: &Path) -> io::Result<File> {
    File::options().write(true).custom_flags(libc::O_TMPFILE).open(folder)
}

/// Gives an open file a name that is not in use.
pub(crate) fn link(file: &File, name: &Path) -> io::Result<()> {
    let from = CString::new(format!("/proc/self/fd/{}", file.as_raw_fd()))?;
    let to = CString::new(name.as_os_str().as_bytes())?;
    let here = libc::AT_FDCWD;
    // SAFETY: both strings are live, and end with a zero.
    match unsafe { libc::linkat(here, from.as_ptr(), here, to.as_ptr(), libc::AT_SYMLINK_FOLLOW) } {
        0 => Ok(()),
        _ => Err(io::Error::last_os_error()),
    }
}
