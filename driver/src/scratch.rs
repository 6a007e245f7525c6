//! Temporary files with no name, which nothing can leave behind: not even `kill -9`.

use std::fs::{self, File};
use std::os::fd::AsRawFd;
use std::path::PathBuf;

use crate::failure::{Failure, Result};

pub struct Scratch(File);

impl Scratch {
    pub fn new() -> Result<Self> {
        tempfile::tempfile().map(Self).map_err(Failure::temporary("make a file in"))
    }

    pub fn holding(contents: &[u8]) -> Result<Self> {
        let scratch = Self::new()?;
        fs::write(scratch.path(), contents).map_err(Failure::temporary("write a file in"))?;
        Ok(scratch)
    }

    /// A path to the file, for this process and its children, while the value lives.
    pub fn path(&self) -> PathBuf {
        format!("/proc/{}/fd/{}", std::process::id(), self.0.as_raw_fd()).into()
    }

    pub fn read(&self) -> Result<Vec<u8>> {
        fs::read(self.path()).map_err(Failure::cannot("read", &self.path()))
    }

    /// The same file, no longer open for writing, which is what lets it be executed.
    pub fn seal(self) -> Result<Self> {
        File::open(self.path()).map(Self).map_err(Failure::cannot("read", &self.path()))
    }
}
