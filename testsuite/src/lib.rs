//! What the tests and benchmarks share: the compiler under test, and the conformance cases.

pub mod case;
pub mod generator;
mod workspace;

pub use workspace::{Outcome, Workspace, compiler, root};
