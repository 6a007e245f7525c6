//! Strings, whatever holds them.

use super::relations::relations;
use crate::Text;

/// A string: a literal, a variable, or a part of one. BASIC's characters are bytes.
pub trait Chars {
    /// The characters.
    fn chars_of(&self) -> &[u8];
}

macro_rules! chars {
    ($([$($generics:tt)*] $type:ty: |$text:ident| $bytes:expr;)*) => {$(
        impl<$($generics)*> Chars for $type {
            #[inline]
            fn chars_of(&self) -> &[u8] {
                let $text = self;
                $bytes
            }
        }
    )*};
}

chars! {
    [] str: |text| text.as_bytes();
    [] [u8]: |text| text;
    [const LENGTH: usize] [u8; LENGTH]: |text| text;
    [] Vec<u8>: |text| text;
    [] Text: |text| text.as_bytes();
    [T: Chars + ?Sized] &T: |text| T::chars_of(text);
    [T: Chars + ?Sized] &mut T: |text| T::chars_of(text);
}

// By character code, a prefix being the smaller.
relations!([T: Chars] Text, T, |a, b| a.as_bytes().partial_cmp(b.chars_of()));
