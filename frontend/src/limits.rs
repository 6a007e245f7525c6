//! The most that the compiler takes. Past one of these, it refuses with `limit-exceeded`.

/// The size of one source file.
pub const SOURCE_BYTES: usize = 4 << 20;
/// The length of one line.
pub const LINE_BYTES: usize = 16 << 10;
/// The statements of a line-numbered program.
pub const STATEMENTS: usize = 50_000;
/// The different variables of its FOR loops. Pairing them keeps a fact for every two.
pub const LOOP_VARIABLES: usize = 500;
/// The depth of an expression, counting operators in a row, and the depth of nested blocks.
pub const NESTING: usize = 500;
/// The depth of included items.
pub const INCLUDE_DEPTH: usize = 32;
/// The size of a program whose data flow `check` follows. A larger one gets the other checks.
pub const FLOW_BYTES: usize = 256 << 10;
/// The diagnostics shown for one file. The rest are counted.
pub const DIAGNOSTICS_SHOWN: usize = 100;
