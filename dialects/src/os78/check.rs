//! The rules that only this dialect has.

use frontend::feature::numbered as feature;
use frontend::tree::StatementKind;
use frontend::{Diagnostic, code};

use super::WORD_VALUES;
use crate::numbered::check::require_end;
use crate::numbered::{Program, Report};

pub fn check(program: &mut Program, report: &mut Report<'_>) {
    require_end(program, report);
    for (position, statement) in program.statements.iter().enumerate() {
        let report = report.at(statement);
        if let StatementKind::Dim(items) = &statement.kind {
            for item in items {
                let is_large =
                    item.bounds.iter().any(|bound| bound.as_integer() >= Some(WORD_VALUES));
                report.uses_if(is_large, &feature::LARGE_ARRAY, item.span);
            }
        }
        for name in statement.callees() {
            if let Some(&definition) = program.functions.get(&name.text)
                && definition >= position
            {
                let message = format!("{} is used before it is defined", name.text);
                let error = Diagnostic::error(&code::MISPLACED_STATEMENT, name.span, message);
                let definition = program.statements[definition].span;
                report.add(error.with_related(definition, "its DEF, which must come first"));
            }
        }
    }
}
