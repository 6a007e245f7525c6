//! Writing a project without losing anyone's work.
//!
//! The record lists each file that was written, so that a later migration can tell what it may
//! replace. After its first line, each line is a checksum in hexadecimal, a blank and a path.

use std::collections::BTreeMap;
use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use siphasher::sip::SipHasher13;

use super::files::{Files, listing, write, write_all};
use crate::failure::{Failure, Result};

const RECORD: &str = ".rebasic-migration";
const FIRST_LINE: &str = "rebasic migration 1";
/// What is nobody's work, in any folder.
const IGNORED: &[&str] = &[RECORD, ".git"];
/// The same in an earlier migration, which Cargo may have built.
const IGNORED_IN_PROJECT: &[&str] = &[RECORD, ".git", "target", "Cargo.lock"];
const MOST_SHOWN: usize = 8;
/// A folder with this many more files than its record lists is not searched further.
const MOST_OTHERS: usize = 10_000;

pub struct Folder {
    path: PathBuf,
    /// The files that an earlier migration wrote, and that are still as it left them.
    untouched: Vec<String>,
}

fn checksum(contents: &[u8]) -> String {
    format!("{:016x}", SipHasher13::new().hash(contents))
}

/// By path. A record of another version lists nothing.
fn checksums_in(record: &str) -> BTreeMap<&str, &str> {
    let mut lines = record.lines();
    if lines.next() != Some(FIRST_LINE) {
        return BTreeMap::new();
    }
    lines.filter_map(|line| line.split_once(' ')).map(|(sum, file)| (file, sum)).collect()
}

impl Folder {
    pub fn inspect(path: &Path, is_forced: bool) -> Result<Self> {
        let record = fs::read_to_string(path.join(RECORD)).unwrap_or_default();
        let written = checksums_in(&record);
        let skipped = if written.is_empty() { IGNORED } else { IGNORED_IN_PROJECT };
        let present = match listing(path, skipped, written.len() + MOST_OTHERS) {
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
            "{} has other or edited files in it:{shown}{more}\n\
             choose another folder, or add --force to write there anyway",
            path.display()
        )))
    }

    pub fn write(&self, files: &Files) -> Result {
        for stale in self.untouched.iter().filter(|&file| !files.contains_key(file)) {
            let stale = self.path.join(stale);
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
        write_all(&self.path, files)?;
        write(&self.path.join(RECORD), format!("{FIRST_LINE}\n{listed}").as_bytes())
    }
}
