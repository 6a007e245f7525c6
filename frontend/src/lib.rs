//! What every dialect's front end shares: sources, diagnostics, the catalogue of language
//! features, and the syntax tree of the line-numbered dialects.

pub mod code;
mod decode;
mod diagnostic;
pub mod feature;
pub mod limits;
pub mod render;
mod source;
pub mod tree;

pub use code::Code;
pub use decode::Encoding;
pub use diagnostic::{Diagnostic, Severity};
pub use feature::{Feature, FeatureUse};
pub use source::{FileId, Source, Sources, Span, program_name};
