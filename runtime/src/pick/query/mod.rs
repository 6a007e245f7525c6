//! The verbs that EXECUTE and CHAIN know, besides running programs.
//!
//! SELECT, SSELECT and COUNT choose items; SAVE-LIST, GET-LIST and DELETE-LIST keep lists;
//! CREATE-FILE, CLEAR-FILE and DELETE-FILE manage files. No sentence reaches a shell.

mod attribute;
mod criterion;
mod files;
mod notice;
mod select;
mod sentence;
#[cfg(test)]
mod tests;

use self::notice::Notice;
use self::select::Selection;
use self::sentence::Sentence;
use super::storage::{self, List, Storage};

/// What a verb leaves behind.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Reply {
    /// The list that is now active.
    pub list: Option<List>,
    /// The numbers of the messages it printed, for RETURNING and SYSTEM(17).
    pub messages: Vec<u16>,
}

/// Why a verb stopped early.
enum Stop {
    /// The sentence is at fault, which the program may survive.
    Refused(Notice),
    Failed(storage::Error),
}

impl From<Notice> for Stop {
    fn from(notice: Notice) -> Self {
        Self::Refused(notice)
    }
}

impl From<storage::Error> for Stop {
    fn from(error: storage::Error) -> Self {
        Self::Failed(error)
    }
}

type Result<T> = std::result::Result<T, Stop>;

/// One sentence being obeyed.
struct Command<'a> {
    storage: &'a mut dyn Storage,
    sentence: Sentence<'a>,
    active: Option<List>,
    notices: Vec<Notice>,
}

/// Obeys a sentence, which uses up the `active` list, and appends its messages to `out`.
pub fn execute(
    storage: &mut dyn Storage,
    sentence: &[u8],
    active: Option<List>,
    out: &mut Vec<u8>,
) -> storage::Result<Reply> {
    let obeyed = Sentence::parse(sentence).map_err(Stop::from).and_then(|sentence| {
        let mut command = Command { storage, sentence, active, notices: Vec::new() };
        Ok((command.obey()?, command.notices))
    });
    let (list, notices) = match obeyed {
        Ok(done) => done,
        Err(Stop::Refused(notice)) => (None, vec![notice]),
        Err(Stop::Failed(error)) => return Err(error),
    };
    Ok(Reply { list, messages: notices.iter().map(|notice| notice.print(out)).collect() })
}

impl Command<'_> {
    /// Gives the list that the verb makes, if it makes one.
    fn obey(&mut self) -> Result<Option<List>> {
        let Some(verb) = self.sentence.next() else { return Ok(self.active.take()) };
        match verb.text.to_ascii_uppercase().as_slice() {
            b"SELECT" => return self.select(Selection::Unsorted).map(|ids| self.activate(ids)),
            b"SSELECT" => return self.select(Selection::Sorted).map(|ids| self.activate(ids)),
            b"GET-LIST" => return self.saved_list().map(|(_, ids)| self.activate(ids)),
            b"COUNT" => self.count(),
            b"SAVE-LIST" => self.save_list(),
            b"DELETE-LIST" => self.delete_list(),
            b"CREATE-FILE" | b"CREATE-PFILE" => self.create_file(),
            b"CLEAR-FILE" => self.clear_file(),
            b"DELETE-FILE" => self.delete_file(),
            _ => Err(Notice::Verb.into()),
        }?;
        Ok(None)
    }

    fn activate(&mut self, ids: List) -> Option<List> {
        let count = ids.len();
        self.notices.push(if count == 0 { Notice::NoItems } else { Notice::Selected(count) });
        (count > 0).then_some(ids)
    }

    fn count(&mut self) -> Result<()> {
        let count = self.select(Selection::Unsorted)?.len();
        self.notices.push(if count == 0 { Notice::NoItems } else { Notice::Counted(count) });
        Ok(())
    }

    fn list_name(&mut self) -> Result<Vec<u8>> {
        Ok(self.sentence.next().ok_or(Notice::ItemName)?.text.into())
    }

    fn saved_list(&mut self) -> Result<(Vec<u8>, List)> {
        let name = self.list_name()?;
        match self.storage.read_list(&name)? {
            Some(ids) => Ok((name, ids)),
            None => Err(Notice::NotOnFile(name).into()),
        }
    }

    fn save_list(&mut self) -> Result<()> {
        let name = self.list_name()?;
        let ids = self.active.take().ok_or(Notice::NoItems)?;
        self.storage.write_list(&name, &ids)?;
        let bytes = ids.iter().map(|id| id.len() + 1).sum();
        self.notices.push(Notice::ListSaved { name, bytes });
        Ok(())
    }

    fn delete_list(&mut self) -> Result<()> {
        let (name, _) = self.saved_list()?;
        self.storage.delete_list(&name)?;
        self.notices.push(Notice::ListDeleted(name));
        Ok(())
    }
}
