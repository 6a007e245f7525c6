//! Writing a project without losing anyone's work.
//!
//! The record lists each file that was written, so that a later migration can tell what it may
//! replace. After its first line, each line is a checksum in hexadecimal, a blank and a path.

use std::collections::BTreeMap;
use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use siphasher::sip::SipHasher13;

use super::Files;
use crate::failure::{Failure, Result};

const RECORD: &str = ".rebasic-migration";
const FIRST_LINE: &str = "rebasic migration 1";
/// What Cargo and Git keep in a project by themselves.
const NOT_WORK: [&str; 4] = [RECORD, ".git", "target", "Cargo.lock"];
const MOST_SHOWN: usize = 8;

pub struct Folder {
    path: PathBuf,
    /// The files that an earlier migration wrote, and that are still as it left them.
    untouched: Vec<String>,
}

fn checksum(contents: &[u8]) -> String {
    format!("{:016x}", SipHasher13::new().hash(contents))
}

/// The paths from `root` of the files under `root/prefix`, but for those that `skip` names. It stops
/// at the first folder that makes them more than `most`.
pub fn listing(root: &Path, skip: &[&str], most: usize) -> io::Result<Vec<String>> {
    let (mut files, mut folders) = (Vec::new(), vec![String::new()]);
    while let Some(prefix) = folders.pop().filter(|_| files.len() <= most) {
        for entry in fs::read_dir(root.join(&prefix))? {
            let entry = entry?;
            let path = format!("{prefix}{}", entry.file_name().to_string_lossy());
            match entry.file_type()?.is_dir() {
                _ if skip.contains(&&path[..]) => {}
                true => folders.push(path + "/"),
                false => files.push(path),
            }
        }
    }
    files.sort();
    Ok(files)
}

impl Folder {
    pub fn inspect(path: &Path, is_forced: bool) -> Result<Self> {
        let record = fs::read_to_string(path.join(RECORD)).unwrap_or_default();
        let lines = record
            .strip_prefix(FIRST_LINE)
            .and_then(|rest| rest.strip_prefix('\n'))
            .unwrap_or_default()
            .lines();
        let written: BTreeMap<&str, &str> =
            lines.filter_map(|line| line.split_once(' ')).map(|(sum, file)| (file, sum)).collect();
        let skipped = if written.is_empty() { &NOT_WORK[..2] } else { &NOT_WORK };
        let present = match listing(path, skipped, written.len() + 10_000) {
            Err(error) if error.kind() == ErrorKind::NotFound => Vec::new(),
            present => present.map_err(Failure::cannot("read the folder", path))?,
        };
        let is_untouched = |file: &String| {
            written.get(&file[..]).is_some_and(|&sum| {
                fs::read(path.join(file)).is_ok_and(|found| checksum(&found) == sum)
            })
        };
        let (untouched, others): (Vec<_>, Vec<_>) = present.into_iter().partition(is_untouched);
        if others.is_empty() || is_forced {
            return Ok(Self { path: path.to_owned(), untouched });
        }
        let describe = |file: &String| {
            format!(
                "\n  {file} ({})",
                if written.contains_key(&file[..]) { "edited" } else { "not from rebasic" }
            )
        };
        let shown: String = others.iter().take(MOST_SHOWN).map(describe).collect();
        let more = if others.len() > MOST_SHOWN { "\n  and more" } else { "" };
        Err(Failure::call(format!(
            "{} has other or edited files in it:{shown}{more}\nchoose another folder, or add --force to write there anyway",
            path.display()
        )))
    }

    pub fn write(&self, files: &Files) -> Result {
        for stale in self
            .untouched
            .iter()
            .filter(|&file| !files.contains_key(file))
            .map(|file| self.path.join(file))
        {
            fs::remove_file(&stale).map_err(Failure::cannot("remove", &stale))?;
            // Only a folder that is now empty goes.
            _ = stale
                .ancestors()
                .skip(1)
                .take_while(|&folder| folder != self.path)
                .try_for_each(fs::remove_dir);
        }
        let listed: String = files
            .iter()
            .map(|(file, contents)| format!("{} {file}\n", checksum(contents)))
            .collect();
        files.iter().try_for_each(|(file, contents)| write(&self.path.join(file), contents))?;
        write(&self.path.join(RECORD), format!("{FIRST_LINE}\n{listed}").as_bytes())
    }
}

/// A file that is already right keeps its date, so that Cargo does not build it again.
pub fn write(path: &Path, contents: &[u8]) -> Result {
    if fs::read(path).is_ok_and(|found| found == contents) {
        return Ok(());
    }
    // Removed first, so that nothing is written through a link.
    _ = fs::remove_file(path);
    let written =
        path.parent().map_or(Ok(()), fs::create_dir_all).and_then(|()| fs::write(path, contents));
    written.map_err(Failure::cannot("write", path))
}
