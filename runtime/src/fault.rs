//! What can go wrong in any dialect, and the words a dialect has for it.

use std::borrow::Cow;

/// A fatal condition that shared code detects. Each dialect has its own words for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fault {
    /// A subscript outside the array.
    Subscript,
    /// A use of a number that was never given a value.
    Undefined,
    /// More open GOSUBs than the dialect allows.
    GosubDepth,
    /// RETURN with no GOSUB open.
    ReturnWithoutGosub,
    /// READ after the last DATA item.
    OutOfData,
    /// READ of a number where a string stands, or the reverse.
    DataType,
    /// Recursion, an array or a string past the stated limits.
    OutOfMemory,
    /// Arrays whose shapes do not suit the operation.
    Shape,
    /// A new shape that needs more elements than the array was declared with.
    Capacity,
    /// An operation on a matrix that must be square.
    NotSquare,
    /// A matrix with no inverse.
    Singular,
}

impl Fault {
    /// Every fault, in the order of its discriminant.
    pub const ALL: [Self; 11] = [
        Self::Subscript,
        Self::Undefined,
        Self::GosubDepth,
        Self::ReturnWithoutGosub,
        Self::OutOfData,
        Self::DataType,
        Self::OutOfMemory,
        Self::Shape,
        Self::Capacity,
        Self::NotSquare,
        Self::Singular,
    ];
}

/// An error in the original system's terms.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Message {
    /// The system's number for it, or 0 if programs and users never saw one.
    pub number: u16,
    /// The system's words.
    pub text: Cow<'static, str>,
    /// A further line to print: the faulty format, or the host's reason.
    pub detail: Option<Vec<u8>>,
}

impl Message {
    /// A message with no number.
    pub const fn new(text: &'static str) -> Self {
        Self::numbered(0, text)
    }

    /// A message that the system knew by a number.
    pub const fn numbered(number: u16, text: &'static str) -> Self {
        Self { number, text: Cow::Borrowed(text), detail: None }
    }

    /// A message whose words are put together in the run. 0 stands for no number.
    pub fn composed(number: u16, text: String) -> Self {
        Self { number, text: Cow::Owned(text), detail: None }
    }

    /// The lines to print: the dialect's own `heading`, and then any detail.
    pub fn lines(&self, heading: String) -> Vec<u8> {
        let lines = [heading.as_bytes()].into_iter().chain(self.detail.as_deref());
        lines.flat_map(|line| [line, b"\n"]).flatten().copied().collect()
    }

    /// Adds a line to print after the message.
    pub fn with_detail(self, detail: impl Into<Vec<u8>>) -> Self {
        Self { detail: Some(detail.into()), ..self }
    }
}
