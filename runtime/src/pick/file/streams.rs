//! Sequential files: text files of the host, inside the data folder.

use std::cell::RefCell;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom, Write};
use std::path::PathBuf;

use super::Handle;
use crate::pick::Value;
use crate::pick::message::{NOT_OPENED, fail_because};
use crate::pick::program::STATUS;
use crate::pick::value::buffer::MAX_LENGTH;
use crate::{folder, system};

#[derive(Debug)]
pub(in crate::pick) struct Stream {
    path: PathBuf,
    /// Nothing until the file exists.
    reader: Option<BufReader<File>>,
}

impl Stream {
    /// The file, made if need be, at the position that reading has reached.
    fn writer(&mut self) -> io::Result<&mut File> {
        let reader = match &mut self.reader {
            Some(reader) => reader,
            none => {
                self.path.parent().map_or(Ok(()), fs::create_dir_all)?;
                let mut options = File::options();
                let file =
                    options.read(true).write(true).create(true).truncate(false).open(&self.path)?;
                none.insert(BufReader::new(file))
            }
        };
        if !reader.buffer().is_empty() {
            let position = reader.stream_position()?;
            reader.seek(SeekFrom::Start(position))?;
        }
        Ok(reader.get_mut())
    }
}

/// Works on an open stream. A failure ends the run, so that no program overlooks a full disk.
fn with_stream(variable: &Value, work: impl FnOnce(&mut Stream) -> io::Result<bool>) -> bool {
    let Some(Handle::Stream(stream)) = variable.handle() else { system::fail(NOT_OPENED) };
    let stream = &mut *stream.borrow_mut();
    let is_done = work(stream).unwrap_or_else(|error| {
        fail_because(format!("CANNOT USE {}: {error}", stream.path.display()))
    });
    STATUS.set((!is_done).into());
    is_done
}

/// OPENSEQ. It is false if the file does not exist yet, and then a write makes it. Every path starts
/// at the data folder.
pub fn open_stream(variable: &mut Value, path: &[u8]) -> bool {
    let names = path.split(|&byte| byte == b'/').filter(|name| !matches!(*name, b"" | b"."));
    let path = folder::root().join(names.map(folder::host_name).collect::<PathBuf>());
    let file = File::options().read(true).write(true).open(&path).or_else(|_| File::open(&path));
    let reader = file.ok().filter(|_| path.is_file()).map(BufReader::new);
    let exists = reader.is_some();
    *variable = Value::from_handle(Handle::Stream(RefCell::new(Stream { path, reader })));
    STATUS.set(0);
    exists
}

/// CREATE.
pub fn create_stream(stream: &Value) -> bool {
    with_stream(stream, |stream| stream.writer().map(|_| true))
}

/// FLUSH: waits until what was written is on the disk.
pub fn flush_stream(stream: &Value) -> bool {
    with_stream(stream, |stream| stream.writer()?.sync_data().map(|()| true))
}

/// WEOFSEQ: makes this the end of the file.
pub fn end_stream(stream: &Value) -> bool {
    with_stream(stream, |stream| {
        let file = stream.writer()?;
        let position = file.stream_position()?;
        file.set_len(position).map(|()| true)
    })
}

/// READSEQ: the next line, without its LF or CR LF.
pub fn read_line(variable: &mut Value, stream: &Value) -> bool {
    let mut line = Vec::new();
    let is_read = with_stream(stream, |stream| match &mut stream.reader {
        Some(reader) => Ok(reader.take(MAX_LENGTH as u64).read_until(b'\n', &mut line)? > 0),
        None => Ok(false),
    });
    let text = line.strip_suffix(b"\r\n").or(line.strip_suffix(b"\n"));
    variable.set(text.unwrap_or(&line));
    is_read
}

/// READBLK: up to `length` bytes.
pub fn read_block(variable: &mut Value, stream: &Value, length: i64) -> bool {
    let (mut block, length) = (Vec::new(), length.clamp(0, MAX_LENGTH as i64) as u64);
    let is_read = with_stream(stream, |stream| match &mut stream.reader {
        Some(reader) => Ok(reader.take(length).read_to_end(&mut block)? > 0),
        None => Ok(false),
    });
    *variable = block.into();
    is_read
}

/// WRITESEQ.
pub fn write_line(text: &[u8], stream: &Value) -> bool {
    write_block(&[text, b"\n"].concat(), stream)
}

/// WRITEBLK.
pub fn write_block(bytes: &[u8], stream: &Value) -> bool {
    with_stream(stream, |stream| stream.writer()?.write_all(bytes).map(|()| true))
}

/// SEEK, from the start (0), the present position (1) or the end (2).
pub fn seek(stream: &Value, offset: i64, origin: i64) -> bool {
    let target = match origin {
        1 => SeekFrom::Current(offset),
        2 => SeekFrom::End(offset),
        _ => SeekFrom::Start(offset.max(0) as u64),
    };
    with_stream(stream, |stream| {
        Ok(stream.reader.as_mut().is_some_and(|it| it.seek(target).is_ok()))
    })
}
