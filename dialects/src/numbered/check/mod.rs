//! The checks of a whole program, which also fill its tables.

mod declarations;
mod expressions;
mod lists;
mod structure;

use frontend::tree::Statement;
use ir::Format;

use super::{Numbered, Program, Report};

/// What the original could hold. Going past one of these is a feature.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub line_number: u32,
    pub array_elements: u64,
    pub string_length: u32,
}

pub fn run(
    dialect: &Numbered,
    program: &mut Program,
    format: &'static Format,
    report: &mut Report<'_>,
) {
    structure::pair_loops(program, report);
    structure::collect_functions(program, report);
    declarations::collect(dialect, program, report);
    for statement in program.all() {
        report.at(statement);
        structure::check_lines(dialect, program, statement, report);
        expressions::Checker { dialect, program, format, report }.statement(statement);
        lists::check(statement, report);
    }
    (dialect.check)(program, report);
}

impl Report<'_> {
    /// Makes further findings be about this statement.
    pub fn at(&mut self, statement: &Statement) -> &mut Self {
        self.line = Some(statement.line);
        self
    }
}
