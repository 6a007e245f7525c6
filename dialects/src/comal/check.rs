//! The rules that only this dialect has.

use frontend::tree::{Branch, Damage, ExprKind, Part, Prefix, StatementKind, Type};
use frontend::{Diagnostic, code};

use super::structure::{self, Blocks, Place};
use crate::numbered::{Program, Report};

pub fn check(program: &mut Program, report: &mut Report<'_>) {
    let (blocks, is_whole) = (Blocks::of(program), !program.has_damage(Damage::Block));
    let late = |error| super::COMAL.limits.across_lines(error);
    for (position, statement) in program.statements.iter().enumerate().filter(|_| is_whole) {
        let message = match structure::role(&statement.kind) {
            Some((_, Place::Opener)) if blocks.end(position).is_none() => {
                "nothing closes this block"
            }
            Some((_, Place::Middle | Place::End)) if blocks.opener(position).is_none() => {
                "this belongs to no block"
            }
            _ => continue,
        };
        report.at(statement).add(late(Diagnostic::error(
            &code::MISPLACED_STATEMENT,
            statement.span,
            message,
        )));
    }
    for statement in program.all() {
        let report = report.at(statement);
        match (&statement.kind, statement.inner().map(|inner| &inner.kind)) {
            (StatementKind::Else(Branch::Line(_) | Branch::Statement(_)), _) => {
                report.error(&code::SYNTAX, statement.span, "ELSE must have a line to itself")
            }
            (
                StatementKind::Trap(..),
                Some(StatementKind::Trap(..) | StatementKind::If { then: Branch::Block, .. }),
            )
            | (StatementKind::If { .. }, Some(StatementKind::If { then: Branch::Block, .. })) => {
                report.error(
                    &code::SYNTAX,
                    statement.span,
                    "the second statement must have a line to itself",
                );
            }
            (_, Some(StatementKind::End)) => {
                report.add(
                    Diagnostic::error(
                        &code::SYNTAX,
                        statement.span,
                        "END must have a line to itself",
                    )
                    .with_help("write STOP"),
                );
            }
            (StatementKind::Exec(name), _)
                if is_whole && !program.procedures.contains_key(&name.text) =>
            {
                report.add(late(Diagnostic::error(
                    &code::MISPLACED_STATEMENT,
                    name.span,
                    format!("there is no PROC {}", name.text),
                )));
            }
            _ => {}
        }
        for reference in super::facts::references(statement) {
            if reference.name.ty() == Type::Number && reference.subscripts.len() > 2 {
                report.error(
                    &code::ARRAY_SHAPE,
                    reference.span,
                    "an array has one or two subscripts",
                );
            }
        }
        for part in statement.parts() {
            if let Part::TargetArray(_, [first, ..]) = part {
                report.add(
                    Diagnostic::error(
                        &code::SYNTAX,
                        first.span,
                        "a MAT statement takes no new bounds",
                    )
                    .with_help("give them in a DIM before it"),
                );
            }
        }
        statement.walk(&mut |expr| {
            if let ExprKind::Infix(frontend::tree::Infix::Relation(_), _, right) = &expr.kind
                && matches!(right.kind, ExprKind::Prefix(Prefix::Not, _))
            {
                report.error(&code::SYNTAX, right.span, "NOT needs parentheses around it here");
            }
        });
    }
}
