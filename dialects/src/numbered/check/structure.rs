//! What ties statements together: line numbers, loops and definitions.

use frontend::feature::numbered as feature;
use frontend::tree::{Damage, LineRef, Name, Part, Statement, StatementKind, Type};
use frontend::{Diagnostic, code};

use crate::numbered::{Numbered, Program, Report};

pub fn check_lines(
    dialect: &Numbered,
    program: &Program,
    statement: &Statement,
    report: &mut Report<'_>,
) {
    report.uses_if(
        statement.line > dialect.limits.line_number,
        &feature::LARGE_LINE_NUMBER,
        statement.span,
    );
    for part in statement.parts() {
        if let Part::Destination(line) | Part::Line(line) = part
            && !program.lines.contains_key(&line.number)
        {
            report.add(missing_line(program, line));
        }
    }
    match &statement.kind {
        StatementKind::Restore(Some(line)) => report.uses(&feature::RESTORE_LINE, line.span),
        StatementKind::Chain { line: Some(line), .. } => {
            report.uses(&feature::CHAIN_LINE, line.span)
        }
        _ => {}
    }
}

fn missing_line(program: &Program, line: LineRef) -> Diagnostic {
    let (after, before) =
        (program.lines.range(line.number..).next(), program.lines.range(..line.number).next_back());
    let nearest = after
        .into_iter()
        .chain(before)
        .map(|(&number, _)| number)
        .min_by_key(|number| number.abs_diff(line.number));
    let error = Diagnostic::error(
        &code::MISSING_LINE,
        line.span,
        format!("there is no line {}", line.number),
    );
    Diagnostic { help: nearest.map(|nearest| format!("the nearest is line {nearest}")), ..error }
}

/// Pairs each FOR with its NEXT, as they are written.
pub fn pair_loops(program: &mut Program, report: &mut Report<'_>) {
    if program.has_damage(Damage::Loop) {
        return;
    }
    let mut open: Vec<(usize, &Name)> = Vec::new();
    for (position, statement) in program.statements.iter().enumerate() {
        let (StatementKind::For(frontend::tree::ForHeader { variable, .. })
        | StatementKind::Next(variable)) = &statement.kind
        else {
            continue;
        };
        let depth = open.iter().rposition(|(_, other)| other.text == variable.text);
        let error = |message| Diagnostic::error(&code::UNMATCHED_LOOP, variable.span, message);
        match (&statement.kind, depth, open.last().copied()) {
            (StatementKind::For(_), Some(depth), _) => {
                let error = error(format!("this loop is inside another on {}", variable.text));
                let error = error.with_related(open[depth].1.span, "the outer loop");
                report.at(statement).add(
                    error.with_help(
                        "close the outer loop first, or give one of them another variable",
                    ),
                );
                open.remove(depth);
                open.push((position, variable));
            }
            (StatementKind::For(_), None, _) => open.push((position, variable)),
            (_, Some(depth), Some((_, inner))) => {
                if depth + 1 < open.len() {
                    let error = error(format!(
                        "this closes the loop on {} while the one on {} is open",
                        variable.text, inner.text
                    ));
                    report
                        .at(statement)
                        .add(error.with_related(inner.span, "this loop must be closed first"));
                }
                let (start, _) = open.remove(depth);
                program.partners.extend([(start, position), (position, start)]);
            }
            (_, _, inner) => {
                let help = inner.map(|(_, inner)| format!("the open loop is on {}", inner.text));
                report.at(statement).add(Diagnostic {
                    help,
                    ..error(format!("there is no FOR {} for this NEXT", variable.text))
                });
            }
        }
    }
    for (position, variable) in open {
        let error = Diagnostic::error(&code::UNMATCHED_LOOP, variable.span, "this FOR has no NEXT");
        report
            .at(&program.statements[position])
            .add(error.with_help(format!("add `NEXT {}` where the loop ends", variable.text)));
    }
}

pub fn collect_functions(program: &mut Program, report: &mut Report<'_>) {
    for (position, statement) in program.statements.iter().enumerate() {
        let StatementKind::Def(definition) = &statement.kind else { continue };
        let (name, report) = (&definition.name, report.at(statement));
        report.uses_if(definition.params.len() > 1, &feature::SEVERAL_PARAMETERS, name.span);
        let has_strings =
            definition.params.iter().chain([name]).any(|name| name.ty() == Type::Text);
        report.uses_if(has_strings, &feature::STRING_DEFINITION, name.span);
        let first = *program.functions.entry(name.text.clone()).or_insert(position);
        if first != position {
            let error = Diagnostic::error(
                &code::DECLARED_TWICE,
                name.span,
                format!("{} is defined twice", name.text),
            );
            report.add(error.with_related(program.statements[first].span, "the first definition"));
        }
    }
}
