//! The four file channels. A file is held in memory, and reaches the host whole, at CLOSE#.

use std::cell::Cell;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Write as _};
use std::path::PathBuf;

use super::device::{self, Device, FileName};
use super::error::Code;
use super::{data, numeric_file, text_file};
use crate::console::{self, Page};
use crate::folder;
use crate::number::wide::Wide;
use crate::state::Shared;

const CHANNEL_COUNT: usize = 4;
/// A new file is full at this many characters or values.
const CAPACITY: usize = 1 << 27;

static CHANNELS: Shared<[Option<Channel>; CHANNEL_COUNT]> =
    Shared::new([const { None }; CHANNEL_COUNT]);

thread_local! {
    /// The position of the selected file's channel, or nothing for the terminal.
    static SELECTED: Cell<Option<usize>> = const { Cell::new(None) };
}

enum Contents {
    Text(Vec<u8>),
    Numbers(Vec<Wide>),
}

struct Channel {
    device: Device,
    path: PathBuf,
    contents: Contents,
    /// Opened by FILEV or FILEVN: it grows, and it is lost unless it is closed.
    is_new: bool,
    is_changed: bool,
    position: usize,
    column: usize,
    at_end: bool,
}

impl Channel {
    /// Puts an item at the position, and says whether there was room.
    fn put<T>(items: &mut Vec<T>, position: &mut usize, room: usize, item: T) -> bool {
        match items.get_mut(*position) {
            Some(place) => *place = item,
            None if *position < room => items.push(item),
            None => return false,
        }
        *position += 1;
        true
    }

    fn room(&self) -> usize {
        if self.is_new { CAPACITY } else { 0 }
    }

    fn save(&mut self) -> io::Result<()> {
        let bytes = match &self.contents {
            Contents::Text(characters) => text_file::encode(characters),
            Contents::Numbers(values) => numeric_file::encode(values),
        };
        self.is_changed = false;
        match self.device {
            Device::Terminal | Device::Reader(_) => Ok(()),
            Device::Disk(_) => folder::replace(&self.path, &bytes),
            Device::Printer(_) => {
                File::options().create(true).append(true).open(&self.path)?.write_all(&bytes)
            }
        }
    }

    fn save_or_fail(&mut self) {
        if self.is_new || self.is_changed {
            let path = self.path.display().to_string();
            self.save().unwrap_or_else(|error| Code::CannotClose.fail_because(&path, &error));
        }
    }

    /// Whether the end of a program keeps what was written.
    fn outlives_program(&self) -> bool {
        self.is_changed && (!self.is_new || matches!(self.device, Device::Printer(_)))
    }

    fn rewind(&mut self) {
        (self.is_new, self.position, self.column, self.at_end) = (false, 0, 0, false);
        if let Contents::Numbers(values) = &mut self.contents {
            values.resize(values.len().next_multiple_of(numeric_file::BLOCK_VALUES), Wide::ZERO);
        }
    }
}

impl Page for Channel {
    fn send(&mut self, bytes: &[u8]) {
        let room = self.room();
        if let Contents::Text(characters) = &mut self.contents {
            self.is_changed = true;
            self.at_end |=
                !bytes.iter().all(|&byte| Self::put(characters, &mut self.position, room, byte));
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

/// The position of a file's channel, or nothing for channel 0.
fn slot(channel: i64) -> Option<usize> {
    match usize::try_from(channel) {
        Ok(number @ ..=CHANNEL_COUNT) => number.checked_sub(1),
        _ => Code::ChannelNumber.fail(),
    }
}

fn open(channel: i64, name: &[u8], empty: Contents, is_new: bool) {
    let mut channels = CHANNELS.lock();
    let free = slot(channel).filter(|&slot| channels[slot].is_none());
    let slot = free.unwrap_or_else(|| Code::ChannelInUse.fail());
    let name = FileName::parse(name).unwrap_or_else(|code| code.fail());
    let device = name.device().unwrap_or_else(|| Code::UnknownDevice.fail());
    let is_busy = channels.iter().flatten().any(|open| open.is_new && open.device == device);
    let host_name = match (&device, is_new) {
        (Device::Terminal, _) => Some(String::new()),
        (Device::Disk(_), true) if is_busy => None,
        (Device::Disk(_), _) => name.host_name(),
        (Device::Printer(file), true) | (Device::Reader(file), false) => Some(String::from(*file)),
        (Device::Printer(_) | Device::Reader(_), _) => Code::Device.fail(),
    };
    let host_name = host_name.unwrap_or_else(|| Code::CannotOpen.fail());
    let path = if is_new { device::path_of(&host_name) } else { device::path_to_read(&host_name) };
    let (position, column, is_changed, at_end) = (0, 0, false, false);
    let mut opened =
        Channel { device, path, contents: empty, is_new, is_changed, position, column, at_end };
    if !is_new && opened.device != Device::Terminal {
        match load(&mut opened) {
            Ok(()) => opened.rewind(),
            Err(error) if error.kind() == ErrorKind::NotFound => Code::CannotOpen.fail(),
            Err(error) => Code::Device.fail_because(&host_name, &error),
        }
    }
    channels[slot] = Some(opened);
}

fn load(channel: &mut Channel) -> io::Result<()> {
    let file = fs::read(&channel.path)?;
    match &mut channel.contents {
        Contents::Numbers(values) => *values = numeric_file::decode(&file)?,
        Contents::Text(_) if numeric_file::recognises(&file) => {
            return Err(io::Error::other("it is a numeric file, which FILEN opens"));
        }
        Contents::Text(characters) => *characters = text_file::decode(&file),
    }
    Ok(())
}

/// FILE#.
pub fn open_text_file(channel: i64, name: &[u8]) {
    open(channel, name, Contents::Text(Vec::new()), false);
}

/// FILEV#.
pub fn create_text_file(channel: i64, name: &[u8]) {
    open(channel, name, Contents::Text(Vec::new()), true);
}

/// FILEN#.
pub fn open_numeric_file(channel: i64, name: &[u8]) {
    open(channel, name, Contents::Numbers(Vec::new()), false);
}

/// FILEVN#.
pub fn create_numeric_file(channel: i64, name: &[u8]) {
    open(channel, name, Contents::Numbers(Vec::new()), true);
}

/// CLOSE#. A new file now replaces any other of its name.
pub fn close(channel: i64) {
    if let Some(slot) = slot(channel) {
        let mut channels = CHANNELS.lock();
        channels[slot].take().unwrap_or_else(|| Code::ChannelClosed.fail()).save_or_fail();
    }
}

/// RESTORE#: closes a file and opens it for input. Channel 0 stands for DATA.
pub fn rewind(channel: i64) {
    let Some(slot) = slot(channel) else { return data::restore() };
    let mut channels = CHANNELS.lock();
    let channel = channels[slot].as_mut().unwrap_or_else(|| Code::ChannelClosed.fail());
    channel.save_or_fail();
    channel.rewind();
}

/// IF END#: whether a read or a write has met the end.
pub fn at_end(channel: i64) -> bool {
    slot(channel).is_some_and(|slot| CHANNELS.lock()[slot].as_ref().is_some_and(|open| open.at_end))
}

/// Makes PRINT and INPUT use a channel, until [`select_terminal`].
pub fn select(channel: i64) {
    let is_file = |&slot: &usize| {
        CHANNELS.lock()[slot].as_ref().is_none_or(|open| open.device != Device::Terminal)
    };
    SELECTED.set(slot(channel).filter(is_file));
}

/// Makes PRINT and INPUT use the terminal.
pub fn select_terminal() {
    SELECTED.set(None);
}

/// Lets go of every file, as the end of a program does.
pub(super) fn reset() {
    for channel in CHANNELS.lock().iter_mut() {
        if let Some(mut channel) = channel.take().filter(Channel::outlives_program) {
            channel.save_or_fail();
        }
    }
}

pub(super) fn save_updates_quietly() {
    for channel in CHANNELS.lock().iter_mut().flatten().filter(|open| open.outlives_program()) {
        if let Err(error) = channel.save() {
            eprintln!("cannot write {}: {error}", channel.path.display());
        }
    }
}

fn with_file<T>(action: impl FnOnce(&mut Channel) -> Option<T>) -> Option<T> {
    CHANNELS.lock()[SELECTED.get()?].as_mut().and_then(action)
}

/// Whether the selected channel takes characters.
pub(super) fn is_text() -> bool {
    let is_text = |file: &mut Channel| Some(matches!(file.contents, Contents::Text(_)));
    SELECTED.get().is_none() || with_file(is_text) == Some(true)
}

/// Prints on the selected channel, and says whether that takes characters.
#[inline]
pub(super) fn with_page(print: impl FnOnce(&mut dyn Page)) -> bool {
    if SELECTED.get().is_none() {
        print(&mut *console::lock());
        return true;
    }
    is_text() && write(|file| print(file))
}

fn write(action: impl FnOnce(&mut Channel)) -> bool {
    let written = with_file(|file| {
        if file.at_end {
            Code::WritePastEnd.warn();
        } else {
            action(file);
        }
        Some(())
    });
    written.is_some()
}

pub(super) fn write_number(value: Wide) {
    let is_open = write(|file| {
        let room = file.room();
        if let Contents::Numbers(values) = &mut file.contents {
            file.is_changed = true;
            file.at_end = !Channel::put(values, &mut file.position, room, value);
        }
    });
    if !is_open {
        Code::ChannelClosed.fail();
    }
}

/// What the selected channel can give.
pub(super) enum Source {
    Terminal,
    Text,
    Numeric,
    Closed,
    /// An earlier read met the end. The warning has been given.
    Exhausted,
}

pub(super) fn source() -> Source {
    if SELECTED.get().is_none() {
        return Source::Terminal;
    }
    let source = with_file(|file| {
        Some(match file.contents {
            _ if file.is_new => Code::ReadNewFile.fail(),
            _ if file.at_end => {
                Code::ReadPastEnd.warn();
                Source::Exhausted
            }
            Contents::Text(_) => Source::Text,
            Contents::Numbers(_) => Source::Numeric,
        })
    });
    source.unwrap_or(Source::Closed)
}

fn next<T>(read: impl FnOnce(&Contents, usize) -> Option<T>) -> Option<T> {
    with_file(|file| {
        let item = read(&file.contents, file.position);
        file.position += usize::from(item.is_some());
        file.at_end = item.is_none();
        item
    })
}

impl Contents {
    fn character(&self, position: usize) -> Option<u8> {
        match self {
            Self::Text(characters) => characters.get(position).copied(),
            Self::Numbers(_) => None,
        }
    }

    fn number(&self, position: usize) -> Option<Wide> {
        match self {
            Self::Numbers(values) => values.get(position).copied(),
            Self::Text(_) => None,
        }
    }
}

pub(super) fn next_character() -> Option<u8> {
    next(Contents::character)
}

pub(super) fn next_number() -> Wide {
    next(Contents::number).unwrap_or(Wide::ZERO)
}

pub(super) fn skip_line_feed() {
    if with_file(|file| file.contents.character(file.position)) == Some(b'\n') {
        next_character();
    }
}
