//! Growable bytes that need no allocation while they are few.
//!
//! A general small vector spends several times as many instructions on a short append, which is
//! what Pick programs do most.

use std::ops::{Deref, DerefMut, Range};

use crate::memory;

const SHORT_LENGTH: usize = 30;
/// The room that a string gets when it stops being short, since it is probably still growing.
const FIRST_CAPACITY: usize = 120;

#[derive(Debug)]
pub enum Bytes {
    Short { length: u8, bytes: [u8; SHORT_LENGTH] },
    Long(Vec<u8>),
}

impl Default for Bytes {
    #[inline]
    fn default() -> Self {
        Self::Short { length: 0, bytes: [0; SHORT_LENGTH] }
    }
}

impl Bytes {
    #[inline]
    pub fn new(text: &[u8]) -> Self {
        let mut bytes = [0; SHORT_LENGTH];
        let Some(start) = bytes.get_mut(..text.len()) else {
            memory::claim(text.len());
            return Self::Long(text.to_vec());
        };
        start.copy_from_slice(text);
        Self::Short { length: text.len() as u8, bytes }
    }

    #[inline]
    pub fn extend(&mut self, text: &[u8]) {
        match (&mut *self, text) {
            (Self::Long(bytes), &[byte]) => bytes.push(byte),
            (Self::Long(bytes), _) => {
                if text.len() > bytes.capacity() - bytes.len() {
                    memory::claim(bytes.capacity().max(text.len()));
                }
                bytes.extend_from_slice(text);
            }
            (Self::Short { length, bytes }, _) => {
                match (bytes.get_mut(usize::from(*length)..usize::from(*length) + text.len()), text)
                {
                    (Some([place]), &[byte]) => *place = byte,
                    (Some(room), _) => room.copy_from_slice(text),
                    (None, _) => return self.lengthen(text),
                }
                *length += text.len() as u8;
            }
        }
    }

    #[cold]
    fn lengthen(&mut self, text: &[u8]) {
        let capacity = FIRST_CAPACITY.max(self.len() + text.len());
        memory::claim(capacity);
        let mut bytes = Vec::with_capacity(capacity);
        bytes.extend_from_slice(self);
        bytes.extend_from_slice(text);
        *self = Self::Long(bytes);
    }

    #[inline]
    pub fn truncate(&mut self, kept: usize) {
        match self {
            Self::Short { length, .. } => *length = kept.min((*length).into()) as u8,
            Self::Long(bytes) => bytes.truncate(kept),
        }
    }

    /// Replaces a part.
    pub fn splice(&mut self, old: Range<usize>, new: &[u8]) {
        let (length, end) = (self.len(), old.start + new.len());
        self.extend(new.get(old.len()..).unwrap_or_default());
        if end != old.end {
            self.copy_within(old.end..length, end);
            self.truncate(length - old.len() + new.len());
        }
        self[old.start..end].copy_from_slice(new);
    }
}

impl Deref for Bytes {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        match self {
            Self::Short { length, bytes } => &bytes[..(*length).into()],
            Self::Long(bytes) => bytes,
        }
    }
}

impl DerefMut for Bytes {
    #[inline]
    fn deref_mut(&mut self) -> &mut [u8] {
        match self {
            Self::Short { length, bytes } => &mut bytes[..(*length).into()],
            Self::Long(bytes) => bytes,
        }
    }
}
