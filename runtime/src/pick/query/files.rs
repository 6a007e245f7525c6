//! CREATE-FILE, CLEAR-FILE and DELETE-FILE.

use super::{Command, Notice, Result};
use crate::pick::storage::{FileId, FileName};

impl Command<'_> {
    /// Takes `{DICT|DATA} name`, and says whether a level was named.
    fn file_name(&mut self) -> Result<(FileName, bool)> {
        let level = self.sentence.one_of(&[(&["DICT"], "DICT"), (&["DATA"], "")]);
        let word = self.sentence.next().ok_or(Notice::FileName)?;
        let name = FileName::parse(level.unwrap_or_default().as_bytes(), word.text);
        if name.file.is_empty() {
            return Err(Notice::FileName.into());
        }
        Ok((name, level.is_some() || word.text.contains(&b',')))
    }

    /// Takes the name of a section that exists.
    pub(super) fn open_file(&mut self) -> Result<(FileName, FileId)> {
        let (name, _) = self.file_name()?;
        match self.storage.open(&name)? {
            Some(file) => Ok((name, file)),
            None => Err(not_a_file(name).into()),
        }
    }

    /// The modulo and separation that may follow the name mean nothing to this storage.
    pub(super) fn create_file(&mut self) -> Result<()> {
        let (name, _) = self.file_name()?;
        if self.storage.open(&name)?.is_some() {
            return Err(Notice::FileExists.into());
        }
        self.storage.create(&name)?;
        self.notices.push(Notice::FileCreated(name.section.unwrap_or(name.file)));
        Ok(())
    }

    pub(super) fn clear_file(&mut self) -> Result<()> {
        let (_, file) = self.open_file()?;
        Ok(self.storage.clear(file)?)
    }

    /// Deletes the section named, or with a bare name all of them.
    pub(super) fn delete_file(&mut self) -> Result<()> {
        let (name, only_one) = self.file_name()?;
        let mut doomed = self.storage.files()?;
        doomed.retain(|other| if only_one { *other == name } else { other.file == name.file });
        if doomed.is_empty() {
            return Err(not_a_file(name).into());
        }
        // The dictionary goes last, and is only emptied while data sections still need it.
        for section in doomed.iter().rev() {
            let Some(file) = self.storage.open(section)? else { continue };
            let is_data = |other: &FileName| other.file == name.file && !other.is_dictionary();
            if section.is_dictionary() && self.storage.files()?.iter().any(is_data) {
                self.storage.clear(file)?;
            } else {
                self.storage.remove(file)?;
            }
        }
        Ok(())
    }
}

fn not_a_file(name: FileName) -> Notice {
    Notice::NotAFile(if name.is_dictionary() { name.file } else { name.to_bytes() })
}
