//! What a migrated program is written in: numbers with operators, strings that compare with
//! literals, and macros for PRINT and DATA. Import all of it, with `use runtime::migrated::*`.
//!
//! The statements and functions of a dialect are in its own module. A migrated project calls them
//! through its `basic.rs`, which settles their number format and records who called.

mod chars;
mod functions;
mod gosub;
mod items;
pub mod lines;
mod macros;
#[cfg(feature = "pick")]
mod pick;
mod relations;
mod tracked;

pub use chars::Chars;
pub use functions::{
    Defined, Fractional, Signed, abs, div_floor, divide, floor, max, min, modulo, nearest, raise,
    sgn, whole, whole_below, within,
};
pub use gosub::{Gosubs, Outcome};
pub use items::{Item, ToDatum};
pub use lines::{blame_here, blame_line};
#[cfg(feature = "pick")]
pub use pick::Piece;
pub use tracked::{Operand, Tracked};

pub use crate::data::Datum;
pub use crate::system::stop;
pub use crate::{
    Array, Fault, Text, data_items, input, literal, print_columns, print_items, print_line,
    print_using, store,
};
#[cfg(feature = "pick")]
pub use crate::{cat, pick::Value};
