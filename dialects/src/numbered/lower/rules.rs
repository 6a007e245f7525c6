//! What the lowering needs to know of a dialect.

use frontend::Diagnostic;
use frontend::tree::Statement;
use ir::{Expr, Format};
use runtime::abi::{Family, shared};
use runtime::number::Whole;

use super::Lowering;
use crate::Numbers;

/// The differences that are data.
pub struct Rules {
    /// The runtime function that starts a build.
    pub run: &'static Family,
    /// The machine's numbers.
    pub original: &'static Format,
    /// Whether a number has no value until it is given one. If not, it starts as 0.
    pub starts_undefined: bool,
    pub first_subscript: i64,
    /// How subscripts and selectors become integers.
    pub subscripts: Whole,
    /// The greatest length of a string that is not declared.
    pub default_capacity: u32,
    pub gosub_limit: u32,
    /// The name of the program that a CHAIN with this text means.
    pub program_name: fn(&[u8]) -> String,
    pub power: &'static Family,
    /// Compares two strings, giving an integer with the sign of the result.
    pub compare_texts: &'static Family,
    /// Makes a string variable of a given greatest length.
    pub new_text: &'static Family,
    pub program_data: ProgramData,
}

/// The dialect's instances of the runtime's DATA and COM functions.
pub struct ProgramData {
    pub load: &'static Family,
    pub read_number: &'static Family,
    pub save_number: &'static Family,
    pub load_number: &'static Family,
    pub save_array: &'static Family,
    pub load_array: &'static Family,
}

/// The [`ProgramData`] of a module in which the runtime used `declare_program_data!`.
macro_rules! program_data {
    ($($module:ident)::+) => {{
        use $($module)::+::{load, load_array, load_number, read_number, save_array, save_number};
        $crate::numbered::lower::ProgramData {
            load: &load,
            read_number: &read_number,
            save_number: &save_number,
            load_number: &load_number,
            save_array: &save_array,
            load_array: &load_array,
        }
    }};
}
pub(crate) use program_data;

impl Rules {
    pub fn format(&self, numbers: Numbers) -> &'static Format {
        match numbers {
            Numbers::Original => self.original,
            Numbers::Ieee => &shared::ieee::FORMAT,
        }
    }

    /// How many values a subscript has, given its highest.
    pub fn extent(&self, bound: u32) -> usize {
        (i64::from(bound) + 1 - self.first_subscript) as usize
    }
}

/// What a string is wanted for. Dialects treat a substring past the end differently in each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TextUse {
    Assignment,
    Other,
}

/// The differences that are code.
pub trait Semantics: Sync {
    /// Lowers a statement in the dialect's own way, or gives false to leave it to the shared code.
    fn statement(&self, lowering: &mut Lowering<'_>, statement: &Statement) -> bool;

    /// What a program does before its first statement.
    fn start(&self, _lowering: &mut Lowering<'_>) {}

    /// What a program does when it ends normally.
    fn finish(&self, _lowering: &mut Lowering<'_>) {}

    /// The characters of a string variable between one or two positions.
    fn substring(&self, text: Expr, positions: Vec<Expr>, purpose: TextUse) -> Expr;

    /// The call that stores characters into a string variable, or between positions of it.
    fn store_text(&self, text: Expr, positions: Vec<Expr>, value: Expr) -> Expr;

    /// The call that ends a chained program with this error.
    fn refusal(&self, error: &Diagnostic) -> Expr;
}
