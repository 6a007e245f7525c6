//! What may stand in the lists of PRINT, INPUT and READ, and in a MAT statement.

use frontend::feature::numbered as feature;
use frontend::tree::{
    Entry, ListItem, MatValue, Output, Separator, Statement, StatementKind, Type,
};
use frontend::{Diagnostic, Span, code};

use crate::numbered::Report;

pub fn check(statement: &Statement, report: &mut Report<'_>) {
    match &statement.kind {
        StatementKind::Print(output) => print(output, statement.span, report),
        StatementKind::Input { items, .. } => input(items, statement.span, report),
        StatementKind::Read { channel: Some(channel), targets, .. }
            if channel.record.is_none() && targets.is_empty() =>
        {
            report.error(
                &code::SYNTAX,
                statement.span,
                "this READ needs variables after `;`, or a record after `,`",
            );
        }
        StatementKind::Mat {
            target,
            value: value @ (MatValue::Product(..) | MatValue::Transpose(_)),
        } => {
            if let Some(operand) =
                value.operands().into_iter().find(|operand| operand.text == target.text)
            {
                let error = Diagnostic::error(
                    &code::SYNTAX,
                    operand.span,
                    format!("{} cannot be on both sides of this operation", target.text),
                );
                report.add(error.with_help("store the result in another array, and copy it back"));
            }
        }
        _ => {}
    }
}

/// Each item, and whether a value comes straight before it.
fn with_neighbour(items: &[ListItem]) -> impl Iterator<Item = (&ListItem, bool)> {
    let follows_item = items.iter().map(|item| !matches!(item, ListItem::Separator(..)));
    items.iter().zip([false].into_iter().chain(follows_item))
}

fn print(output: &Output, span: Span, report: &mut Report<'_>) {
    let (is_formatted, is_to_file) = (output.format.is_some(), output.channel.is_some());
    if output.entry == Entry::Arrays && output.items.is_empty() && !is_formatted {
        report.error(&code::SYNTAX, span, "MAT PRINT needs an array");
    }
    for (position, (item, follows_item)) in with_neighbour(&output.items).enumerate() {
        let is_last = position + 1 == output.items.len();
        match *item {
            ListItem::Separator(_, span) if !follows_item => {
                report.uses(&feature::EMPTY_PRINT_ITEM, span)
            }
            ListItem::Separator(Separator::Adjacent, span) => {
                report.uses(&feature::UNSEPARATED_ITEMS, span)
            }
            ListItem::Separator(separator, span)
                if is_formatted && (is_last || separator != Separator::Comma) =>
            {
                report.error(&code::SYNTAX, span, "the list of a PRINT USING has commas between its items, and nothing after them");
            }
            ListItem::End(span) if !is_to_file => {
                report.error(&code::SYNTAX, span, "END can only be printed on a file")
            }
            ListItem::Value(ref value) if value.ty == Type::Carriage && is_to_file => {
                report.error(
                    &code::TYPE_MISMATCH,
                    value.span,
                    "this function cannot be printed on a file",
                );
            }
            ListItem::Value(ref value) if output.entry == Entry::Arrays => {
                let is_array =
                    value.as_reference().is_some_and(|array| array.subscripts.is_empty());
                if !(is_array || is_formatted && value.ty == Type::Carriage) {
                    report.error(&code::SYNTAX, value.span, "expected the name of an array");
                }
            }
            ListItem::Value(ref value) => report.uses_if(
                is_formatted && value.as_text().is_some(),
                &feature::LITERAL_IN_USING,
                value.span,
            ),
            ListItem::Separator(..) | ListItem::End(_) => {}
        }
    }
}

fn input(items: &[ListItem], span: Span, report: &mut Report<'_>) {
    if !matches!(items.last(), Some(ListItem::Value(_))) {
        report.error(&code::SYNTAX, span, "this INPUT must end with a variable");
    }
    let mut follows_prompt = false;
    for (item, follows_item) in with_neighbour(items) {
        match *item {
            ListItem::Value(ref value) if value.as_text().is_some() => {
                report.uses(&feature::INPUT_PROMPT, value.span)
            }
            ListItem::Value(ref value) if value.as_reference().is_some() => {}
            ListItem::Separator(separator, _)
                if follows_prompt || (follows_item && separator == Separator::Comma) => {}
            ListItem::Separator(_, span) => report.error(
                &code::SYNTAX,
                span,
                "one comma stands between the variables of an INPUT",
            ),
            ListItem::Value(frontend::tree::Expr { span, .. }) | ListItem::End(span) => {
                report.error(&code::SYNTAX, span, "expected a variable")
            }
        }
        follows_prompt = item.value().is_some_and(|value| value.as_text().is_some());
    }
}
