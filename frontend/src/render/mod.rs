//! Diagnostics in each output format.

pub mod json;
pub mod text;
