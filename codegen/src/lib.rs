//! The back ends. They see only the IR, and so know no dialect.

pub mod llvm;
pub mod rust;
