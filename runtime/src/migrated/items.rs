//! The items of a PRINT or DATA list.

use super::{Chars, Operand, Tracked};
use crate::data::Datum;
use crate::{Number, Text};

/// What PRINT takes: a string, a number of the format `N`, or the `()` of a call such as `tab(5)`,
/// which has done its work by then.
pub trait Item<N> {
    /// Gives it to whichever function suits it.
    #[track_caller]
    fn print(&self, text: fn(&[u8]), number: fn(N));
}

/// What DATA takes.
pub trait ToDatum<N> {
    /// The constant.
    fn to_datum(self) -> Datum<N>;
}

macro_rules! texts {
    ($([$($generics:tt)*] $type:ty),*) => {$(
        impl<N, $($generics)*> Item<N> for $type {
            fn print(&self, text: fn(&[u8]), _: fn(N)) {
                text(self.chars_of());
            }
        }

        impl<N, $($generics)*> ToDatum<N> for &'static $type {
            fn to_datum(self) -> Datum<N> {
                Datum::Text(<$type>::chars_of(self))
            }
        }
    )*};
}

macro_rules! numbers {
    ($($type:ty),*) => {$(
        impl<N: Number> Item<N> for $type {
            fn print(&self, _: fn(&[u8]), number: fn(N)) {
                number(self.to_number());
            }
        }

        impl<N: Number> ToDatum<N> for $type {
            fn to_datum(self) -> Datum<N> {
                Datum::Number(self.to_number())
            }
        }
    )*};
}

texts!([] str, [] [u8], [const LENGTH: usize] [u8; LENGTH], [] Text);
#[cfg(feature = "pick")]
texts!([] crate::pick::Value);
numbers!(i64, f64, Tracked<N>);

impl<N, T: Item<N> + ?Sized> Item<N> for &T {
    fn print(&self, text: fn(&[u8]), number: fn(N)) {
        T::print(self, text, number);
    }
}

impl<N> Item<N> for () {
    fn print(&self, _: fn(&[u8]), _: fn(N)) {}
}
