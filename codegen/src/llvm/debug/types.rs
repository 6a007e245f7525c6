//! The DWARF types of variables.
//!
//! LLVM's C interface cannot describe an array whose place and length are found at run time, though
//! its text form can. So each type is built as a stand-in, and replaced in the module's text.

use std::mem::offset_of;

use inkwell::context::Context;
use inkwell::debug_info::{DIFlags, DIFlagsConstants, DIType};
use inkwell::memory_buffer::MemoryBuffer;
use inkwell::module::Module;
use runtime::Text;
use runtime::array::{Shape, Window};

use super::Debugging;
use crate::llvm::{Result, unexpected};

const STAND_IN: &str = "stand-in ";
const ANY_ENCODING: u32 = 5;

pub const DOUBLE: &str = r#"!DIBasicType(name: "number", size: 64, encoding: DW_ATE_float)"#;
pub const INTEGER: &str = r#"!DIBasicType(name: "integer", size: 64, encoding: DW_ATE_signed)"#;
const CHARACTER: &str = r#"!DIBasicType(name: "char", size: 8, encoding: DW_ATE_signed_char)"#;

/// A word of the object that is described.
fn field(offset: usize) -> String {
    format!("!DIExpression(DW_OP_push_object_address, DW_OP_plus_uconst, {offset}, DW_OP_deref)")
}

fn array(element: &str, first: i64, counts: &[String], more: &str) -> String {
    let ranges: Vec<_> = counts
        .iter()
        .map(|count| format!("!DISubrange(count: {count}, lowerBound: {first})"))
        .collect();
    format!(
        "!DICompositeType(tag: DW_TAG_array_type, baseType: {element}, elements: !{{{}}}{more})",
        ranges.join(", ")
    )
}

pub fn plain_array(first: i64, shape: Shape) -> String {
    let counts = match shape {
        Shape::List(length) => vec![length.to_string()],
        Shape::Table(rows, columns) => vec![rows.to_string(), columns.to_string()],
    };
    array(DOUBLE, first, &counts, &format!(", size: {}", 64 * shape.count()))
}

/// An array that is reached through a [`Window`].
pub fn windowed_array(element: &str, first: i64, is_table: bool) -> String {
    let counts = if is_table {
        vec![offset_of!(Window, rows), offset_of!(Window, columns)]
    } else {
        vec![offset_of!(Window, length)]
    };
    let counts: Vec<_> = counts.into_iter().map(field).collect();
    array(
        element,
        first,
        &counts,
        &format!(", dataLocation: {}", field(offset_of!(Window, address))),
    )
}

pub fn text() -> String {
    array(
        CHARACTER,
        0,
        &[field(Text::LENGTH_OFFSET)],
        &format!(", dataLocation: {}", field(Text::ADDRESS_OFFSET)),
    )
}

/// The mirror of one value, which holds its characters.
pub fn mirrored_value() -> String {
    windowed_array(CHARACTER, 0, false)
}

/// An element of the mirror of an array.
pub fn c_string() -> String {
    format!("!DIDerivedType(tag: DW_TAG_pointer_type, baseType: {CHARACTER}, size: 64)")
}

impl<'c> Debugging<'c> {
    pub(super) fn stand_in(&self, text: String) -> Result<DIType<'c>> {
        let mut types = self.types.borrow_mut();
        let index = types.iter().position(|known| *known == text).unwrap_or_else(|| {
            types.push(text);
            types.len() - 1
        });
        let made = self.builder.create_basic_type(
            &format!("{STAND_IN}{index}"),
            64,
            ANY_ENCODING,
            DIFlags::ZERO,
        );
        made.map(|ty| ty.as_type()).or_else(unexpected)
    }
}

pub fn substitute<'c>(
    context: &'c Context,
    llvm: &Module<'c>,
    types: &[String],
) -> Result<Module<'c>> {
    let (marker, mut text) = (format!(" = !DIBasicType(name: \"{STAND_IN}"), String::new());
    for line in llvm.print_to_string().to_string().lines() {
        let real =
            line.split_once(&marker).filter(|_| line.starts_with('!')).and_then(|(node, rest)| {
                Some(format!(
                    "{node} = {}",
                    types.get(rest.split('"').next()?.parse::<usize>().ok()?)?
                ))
            });
        text.extend([real.as_deref().unwrap_or(line), "\n"]);
    }
    text.push('\0');
    Ok(context.create_module_from_ir(MemoryBuffer::create_from_memory_range_copy(
        text.as_bytes(),
        "basic",
    ))?)
}
