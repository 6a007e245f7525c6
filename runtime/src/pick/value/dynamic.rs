//! Dynamic arrays: strings whose attributes, values and subvalues are named by position.
//!
//! Positions count from 1. A 0 at the end is the same as leaving the position out, and a negative
//! one is the place after the last element.

use std::ops::Range;

use super::Value;
use super::buffer::{Buffer, check_length, mark};

/// The positions that are given. A 0 before another stands for 1.
#[inline]
pub(super) fn path(positions: &[i64; 3]) -> &[i64] {
    &positions[..positions.iter().rposition(|&position| position != 0).map_or(0, |last| last + 1)]
}

#[inline]
fn skipped(position: i64) -> usize {
    (position.max(1) - 1) as usize
}

impl Buffer {
    /// Where an element is, if it exists.
    #[inline]
    pub(super) fn find(&self, path: &[i64]) -> Option<Range<usize>> {
        path.iter().enumerate().try_fold(0..self.as_bytes().len(), |part, (level, &position)| {
            if position < 0 { None } else { self.element(part, level, skipped(position)).ok() }
        })
    }

    /// Where an element is, after adding the marks that it lacks.
    fn reach(&mut self, path: &[i64]) -> Range<usize> {
        let whole = 0..self.as_bytes().len();
        path.iter()
            .enumerate()
            .fold(whole, |part, (level, &position)| self.reach_in(part, level, position))
    }

    fn reach_in(&mut self, part: Range<usize>, level: usize, position: i64) -> Range<usize> {
        let missing = if position < 0 {
            usize::from(!part.is_empty())
        } else {
            match self.element(part.clone(), level, skipped(position)) {
                Ok(element) => return element,
                Err(count) => check_length(skipped(position) + 1 - count),
            }
        };
        match missing {
            1 => self.splice(part.end..part.end, &[mark(level)]),
            _ => self.splice(part.end..part.end, &vec![mark(level); missing]),
        }
        part.end + missing..part.end + missing
    }
}

impl Value {
    /// `X<attribute, value, subvalue>`, which is empty if there is no such element.
    pub fn extract(&self, attribute: i64, value: i64, subvalue: i64) -> &[u8] {
        match self.buffer() {
            Some(buffer) => {
                let found = buffer.find(path(&[attribute, value, subvalue]));
                found.map_or(&[], |element| &buffer.as_bytes()[element])
            }
            None => extract(self.text(), attribute, value, subvalue),
        }
    }

    /// `X<attribute, value, subvalue> = text`.
    pub fn replace(&mut self, attribute: i64, value: i64, subvalue: i64, text: &[u8]) {
        let buffer = self.buffer_mut();
        let element = buffer.reach(path(&[attribute, value, subvalue]));
        buffer.splice(element, text);
    }

    /// Adds to the end of an element.
    pub fn append_at(&mut self, attribute: i64, value: i64, subvalue: i64, text: &[u8]) {
        let buffer = self.buffer_mut();
        let end = buffer.reach(path(&[attribute, value, subvalue])).end;
        buffer.splice(end..end, text);
    }

    /// Puts a new element before the one at this position.
    pub fn insert(&mut self, attribute: i64, value: i64, subvalue: i64, text: &[u8]) {
        let positions = [attribute, value, subvalue];
        let (&position, outer) = path(&positions).split_last().unwrap_or((&1, &[]));
        let (buffer, level) = (self.buffer_mut(), outer.len());
        let part = buffer.reach(outer);
        let start = match buffer.element(part.clone(), level, skipped(position)) {
            Ok(next) if position > 0 && !part.is_empty() => {
                buffer.splice(next.start..next.start, &[mark(level)]);
                next.start
            }
            _ => buffer.reach_in(part, level, position).start,
        };
        buffer.splice(start..start, text);
    }

    /// Takes out an element and its mark, if there is one at this position.
    pub fn delete(&mut self, attribute: i64, value: i64, subvalue: i64) {
        let positions = [attribute, value, subvalue];
        let (buffer, path) = (self.buffer_mut(), path(&positions));
        let Some((_, outer)) = path.split_last() else { return };
        let (Some(part), Some(mut element)) = (buffer.find(outer), buffer.find(path)) else {
            return;
        };
        if element.end < part.end {
            element.end += 1;
        } else if element.start > part.start {
            element.start -= 1;
        }
        buffer.splice(element, b"");
    }
}

/// [`Value::extract`], from a string that no variable holds.
pub fn extract(array: &[u8], attribute: i64, value: i64, subvalue: i64) -> &[u8] {
    let positions = [attribute, value, subvalue];
    let found = path(&positions).iter().enumerate().try_fold(array, |part, (level, &position)| {
        let element = super::scan::field(part, mark(level), skipped(position)).ok();
        Some(&part[element.filter(|_| position >= 0)?])
    });
    found.unwrap_or_default()
}
