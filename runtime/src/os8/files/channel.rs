//! One open file. It is held in memory, and reaches the host whole.

use std::path::PathBuf;
use std::{fs, io};

use crate::console::Page;
use crate::folder;
use crate::number::wide::Wide;
use crate::os8::device::Device;
use crate::os8::error::Code;
use crate::os8::{numeric_file, text_file};

/// A new file is full at this many characters or values.
const CAPACITY: usize = 1 << 27;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Age {
    /// It exists, and its size is fixed.
    Old,
    /// Opened by FILEV or FILEVN: it grows, and it is lost unless it is closed.
    New,
}

pub(super) enum Contents {
    Text(Vec<u8>),
    Numbers(Vec<Wide>),
}

impl Contents {
    pub fn character(&self, position: usize) -> Option<u8> {
        match self {
            Self::Text(characters) => characters.get(position).copied(),
            Self::Numbers(_) => None,
        }
    }

    pub fn number(&self, position: usize) -> Option<Wide> {
        match self {
            Self::Numbers(values) => values.get(position).copied(),
            Self::Text(_) => None,
        }
    }
}

pub(super) struct Channel {
    pub device: Device,
    pub path: PathBuf,
    pub contents: Contents,
    pub age: Age,
    pub at_end: bool,
    is_changed: bool,
    position: usize,
    column: usize,
}

/// Puts an item at the position, and says whether there was room.
fn put<T>(items: &mut Vec<T>, position: &mut usize, age: Age, item: T) -> bool {
    match items.get_mut(*position) {
        Some(place) => *place = item,
        None if age == Age::New && *position < CAPACITY => items.push(item),
        None => return false,
    }
    *position += 1;
    true
}

impl Channel {
    pub fn new(device: Device, path: PathBuf, contents: Contents, age: Age) -> Self {
        Self {
            device,
            path,
            contents,
            age,
            at_end: false,
            is_changed: false,
            position: 0,
            column: 0,
        }
    }

    /// Reads the host's file, which must be of the channel's kind.
    pub fn load(&mut self) -> io::Result<()> {
        let file = fs::read(&self.path)?;
        match &mut self.contents {
            Contents::Numbers(values) => *values = numeric_file::decode(&file)?,
            Contents::Text(_) if numeric_file::recognises(&file) => {
                numeric_file::decode(&file)?;
                return Err(io::Error::other("it is a numeric file, which FILEN opens"));
            }
            Contents::Text(characters) => *characters = text_file::decode(&file),
        }
        self.rewind();
        Ok(())
    }

    pub fn save(&mut self) -> io::Result<()> {
        let bytes = match &self.contents {
            Contents::Text(characters) => text_file::encode(characters),
            Contents::Numbers(values) => numeric_file::encode(values),
        };
        self.is_changed = false;
        match self.device {
            Device::Terminal | Device::Reader(_) => Ok(()),
            Device::Disk(_) => folder::replace(&self.path, &bytes),
            Device::Printer(_) => folder::append(&self.path, &bytes),
        }
    }

    pub fn save_or_fail(&mut self) {
        if (self.age == Age::New || self.is_changed)
            && let Err(error) = self.save()
        {
            Code::CannotClose.fail_because(&self.path.display().to_string(), &error);
        }
    }

    /// Whether the end of a program keeps what was written.
    pub fn outlives_program(&self) -> bool {
        self.is_changed && (self.age == Age::Old || matches!(self.device, Device::Printer(_)))
    }

    pub fn rewind(&mut self) {
        (self.age, self.position, self.column, self.at_end) = (Age::Old, 0, 0, false);
        if let Contents::Numbers(values) = &mut self.contents {
            values.resize(values.len().next_multiple_of(numeric_file::BLOCK_VALUES), Wide::ZERO);
        }
    }

    pub fn write_number(&mut self, value: Wide) {
        if let Contents::Numbers(values) = &mut self.contents {
            self.is_changed = true;
            self.at_end = !put(values, &mut self.position, self.age, value);
        }
    }

    pub fn peek_character(&self) -> Option<u8> {
        self.contents.character(self.position)
    }

    /// Takes the item that `read` finds at the position.
    pub fn next<T>(&mut self, read: fn(&Contents, usize) -> Option<T>) -> Option<T> {
        let item = read(&self.contents, self.position);
        self.position += usize::from(item.is_some());
        self.at_end = item.is_none();
        item
    }
}

impl Page for Channel {
    fn send(&mut self, bytes: &[u8]) {
        if let Contents::Text(characters) = &mut self.contents {
            self.is_changed = true;
            self.at_end |=
                !bytes.iter().all(|&byte| put(characters, &mut self.position, self.age, byte));
        }
    }

    fn column(&self) -> usize {
        self.column
    }

    fn set_column(&mut self, column: usize) {
        self.column = column;
    }

    fn new_line(&mut self) {
        self.send(b"\r\n");
        self.column = 0;
    }
}
