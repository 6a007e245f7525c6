//! The data folder, which no file name of a program can leave.

mod draft;

use std::fmt::Write as _;
use std::fs::File;
use std::io::{self, Write as _};
use std::path::{Path, PathBuf};

pub use draft::replace;

/// What some editors put at the start of a text file.
pub(crate) const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";

/// `REBASIC_DATA`, or the current folder.
pub fn root() -> PathBuf {
    let named = std::env::var_os("REBASIC_DATA").filter(|folder| !folder.is_empty());
    named.map_or_else(|| PathBuf::from("."), PathBuf::from)
}

/// The host's name for a program's file. Anything that could name another folder, or that
/// file systems disagree on, is written `%XX`.
pub fn host_name(name: &[u8]) -> String {
    let mut host = String::new();
    for (position, &byte) in name.iter().enumerate() {
        if byte.is_ascii_alphanumeric() || byte == b'_' || (position > 0 && b".-".contains(&byte)) {
            host.push(byte.into());
        } else {
            let _ = write!(host, "%{byte:02X}");
        }
    }
    host
}

/// The name that [`host_name`] was given.
pub fn basic_name(host: &str) -> Vec<u8> {
    let mut parts = host.split('%');
    let mut name: Vec<u8> = parts.next().unwrap_or_default().into();
    for part in parts {
        match part.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok()) {
            Some(byte) => name.extend([byte].iter().chain(&part.as_bytes()[2..])),
            None => name.extend(b"%".iter().chain(part.as_bytes())),
        }
    }
    name
}

/// Adds to the file that stands for a printer or a punch.
pub fn append(path: &Path, printed: &[u8]) -> io::Result<()> {
    File::options().create(true).append(true).open(path)?.write_all(printed)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_stay_in_the_folder_and_come_back() {
        for (name, host) in [("../X", "%2E.%2FX"), ("A.DA", "A.DA"), ("5% B", "5%25%20B")] {
            assert_eq!(host_name(name.as_bytes()), host);
            assert_eq!(basic_name(host), name.as_bytes());
        }
    }
}
