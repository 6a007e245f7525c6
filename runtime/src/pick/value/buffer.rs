//! The bytes of a string.
//!
//! A long string that is used as a dynamic array gets an index of
//! its marks, which every change keeps up to date. So reaching an element costs a binary search at
//! most, in whatever order the elements are visited.

use std::cell::{Cell, OnceCell};
use std::ops::Range;

use super::bytes::Bytes;
use super::scan;
use crate::pick::ATTRIBUTE_MARK;
use crate::system::raise;
use crate::{Fault, memory};

/// The most bytes that a string may have.
pub const MAX_LENGTH: usize = 1 << 28;
/// Up to this length, a scan is quicker than making an index.
const SCANNED_LENGTH: usize = 200;

/// For attributes, values and subvalues: where the marks are, once that has been asked.
type Index = [OnceCell<Vec<u32>>; 3];

#[derive(Debug)]
pub struct Buffer {
    bytes: Bytes,
    index: OnceCell<Box<Index>>,
    last_field: Cell<Field>,
    /// How far REMOVE has read.
    pub removed: u32,
}

/// Where a field starts.
#[derive(Clone, Copy, Default, Debug)]
struct Field {
    delimiter: u8,
    skipped: u32,
    start: u32,
}

/// The mark between the elements of a level: 0 for attributes, 1 for values and 2 for subvalues.
pub fn mark(level: usize) -> u8 {
    ATTRIBUTE_MARK - level as u8
}

/// Ends the run if a string would be too long.
#[inline]
pub fn check_length(length: usize) -> usize {
    if length > MAX_LENGTH { raise(Fault::OutOfMemory) } else { length }
}

impl Clone for Buffer {
    fn clone(&self) -> Self {
        Self { removed: self.removed, ..Self::new(&self.bytes) }
    }
}

impl From<Vec<u8>> for Buffer {
    fn from(bytes: Vec<u8>) -> Self {
        memory::claim(check_length(bytes.len()));
        Bytes::Long(bytes).into()
    }
}

impl From<Bytes> for Buffer {
    #[inline]
    fn from(bytes: Bytes) -> Self {
        Self { bytes, index: OnceCell::new(), last_field: Cell::default(), removed: 0 }
    }
}

impl Buffer {
    #[inline]
    pub fn new(bytes: &[u8]) -> Self {
        Bytes::new(bytes).into()
    }

    #[inline]
    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes
    }

    #[inline]
    pub fn set(&mut self, bytes: &[u8]) {
        (self.index, self.last_field, self.removed) = Default::default();
        self.bytes.truncate(0);
        self.bytes.extend(bytes);
    }

    #[inline]
    pub fn append(&mut self, bytes: &[u8]) {
        let end = self.bytes.len();
        check_length(end + bytes.len());
        self.bytes.extend(bytes);
        if self.index.get().is_some() {
            self.reindex(end..end, bytes);
        }
    }

    /// Replaces a part.
    pub fn splice(&mut self, old: Range<usize>, new: &[u8]) {
        if old.start == self.bytes.len() {
            return self.append(new);
        }
        check_length(self.bytes.len() - old.len() + new.len());
        self.bytes.splice(old.clone(), new);
        self.last_field.take();
        self.reindex(old, new);
    }

    /// The field that has `skipped` others before it. The search starts at the last one found if it
    /// can, so that a walk through all of them is linear.
    #[inline]
    pub fn field(&self, delimiter: u8, skipped: usize) -> Option<Range<usize>> {
        let last = Some(self.last_field.get());
        let last =
            last.filter(|last| last.delimiter == delimiter && last.skipped as usize <= skipped);
        let (from, passed) =
            last.map_or((0, 0), |last| (last.start as usize, last.skipped as usize));
        let found = scan::field(&self.bytes[from..], delimiter, skipped - passed).ok()?;
        let start = from + found.start;
        self.last_field.set(Field { delimiter, skipped: skipped as u32, start: start as u32 });
        Some(start..from + found.end)
    }

    fn reindex(&mut self, old: Range<usize>, new: &[u8]) {
        let shift = (new.len() as u32).wrapping_sub(old.len() as u32);
        for (level, marks) in
            self.index.get_mut().into_iter().flat_map(|it| it.iter_mut()).enumerate()
        {
            let Some(marks) = marks.get_mut() else { continue };
            let added = (old.start as u32..).zip(new).filter(|(_, byte)| **byte == mark(level));
            let added = added.map(|(position, _)| position);
            if marks.last().is_none_or(|&last| (last as usize) < old.start) {
                marks.extend(added);
                continue;
            }
            let gone = count_before(marks, old.start)..count_before(marks, old.end);
            if shift != 0 {
                marks[gone.end..].iter_mut().for_each(|at| *at = at.wrapping_add(shift));
            }
            marks.splice(gone, added);
        }
    }

    /// The marks of a level that lie in a part, unless that is short enough to scan.
    #[inline]
    fn marks(&self, part: &Range<usize>, level: usize) -> Option<&[u32]> {
        if part.len() <= SCANNED_LENGTH {
            return None;
        }
        let all = self.index.get_or_init(Box::default)[level].get_or_init(|| {
            memchr::memchr_iter(mark(level), &self.bytes).map(|position| position as u32).collect()
        });
        let first = if part.start == 0 { 0 } else { count_before(all, part.start) };
        let end =
            if part.end == self.bytes.len() { all.len() } else { count_before(all, part.end) };
        Some(&all[first..end])
    }

    /// How often a byte occurs.
    pub fn count(&self, byte: u8) -> usize {
        let level = usize::from(ATTRIBUTE_MARK.wrapping_sub(byte));
        let marks = self.index.get().and_then(|index| index.get(level)?.get());
        marks.map_or_else(|| memchr::memchr_iter(byte, &self.bytes).count(), Vec::len)
    }

    /// The element of a part that has `skipped` others before it, or else how many there are. An
    /// empty part has one.
    #[inline]
    pub fn element(
        &self,
        part: Range<usize>,
        level: usize,
        skipped: usize,
    ) -> Result<Range<usize>, usize> {
        let Some(marks) = self.marks(&part, level) else {
            let found = scan::field(&self.bytes[part.clone()], mark(level), skipped)?;
            return Ok(part.start + found.start..part.start + found.end);
        };
        let start = match skipped.checked_sub(1) {
            Some(before) => *marks.get(before).ok_or(marks.len() + 1)? as usize + 1,
            None => part.start,
        };
        Ok(start..marks.get(skipped).map_or(part.end, |&end| end as usize))
    }

    /// Gives each element of a part to `stops`, until that holds. The result is how many went before
    /// that one, or else how many there are.
    #[inline]
    pub fn position(
        &self,
        part: Range<usize>,
        level: usize,
        mut stops: impl FnMut(&[u8]) -> bool,
    ) -> Result<usize, usize> {
        let bytes = self.as_bytes();
        let Some(marks) = self.marks(&part, level) else {
            let elements = || bytes[part.clone()].split(|&byte| byte == mark(level));
            return elements().position(stops).ok_or_else(|| elements().count());
        };
        let mut start = part.start;
        for (before, &end) in marks.iter().enumerate() {
            if stops(&bytes[start..end as usize]) {
                return Ok(before);
            }
            start = end as usize + 1;
        }
        if stops(&bytes[start..part.end]) { Ok(marks.len()) } else { Err(marks.len() + 1) }
    }
}

fn count_before(marks: &[u32], position: usize) -> usize {
    marks.partition_point(|&at| (at as usize) < position)
}
