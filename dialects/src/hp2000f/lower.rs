//! What this dialect's statements and strings mean.

use frontend::tree::{self, Entry, Reference, Statement, StatementKind, Type};
use frontend::{Diagnostic, code};
use ir::Expr;
use runtime::abi::Family;
use runtime::hp2000f::abi;

use super::{files, terminal};
use crate::numbered::lower::{Lowering, Printer, Semantics, TextUse};

/// What differs between the two HP dialects in the statements that both have.
pub struct Io {
    pub printer: Printer,
    /// The call that starts PRINT USING with a format, for the terminal or for a file.
    pub begin_using: fn(Expr, bool) -> Expr,
    /// Prints a number or a string in the next field.
    pub using: fn(&mut Lowering<'_>, &tree::Expr),
    /// The call that writes a number or a string to a file.
    pub write: fn(&mut Lowering<'_>, &tree::Expr) -> Expr,
    /// Stores the next item of a file.
    pub read: fn(&mut Lowering<'_>, &Reference),
    pub mat_print: &'static Family,
    pub mat_print_using: &'static Family,
    pub mat_read_file: &'static Family,
    pub mat_write: &'static Family,
    pub declare_file: &'static Family,
    pub assign_file: &'static Family,
    pub chain: &'static Family,
}

static IO: Io = Io {
    printer: Printer {
        item: |lowering, item| lowering.pass_item(item, &abi::print_number, &abi::print_text),
        next_zone: &abi::next_zone,
        new_line: &abi::new_line,
        moves_after_carriage: false,
    },
    begin_using: |format, _| Expr::call(&abi::begin_using, [format]),
    using: |lowering, item| lowering.pass_item(item, &abi::using_number, &abi::using_text),
    write: |lowering, item| {
        let value = lowering.item(item, TextUse::Other);
        lowering.call(
            if item.ty == Type::Text { &abi::write_text } else { &abi::write_number },
            [value],
        )
    },
    read: |lowering, target| {
        lowering.store_either(
            target,
            lowering.call(&abi::read_file_number, []),
            Expr::call(&abi::read_file_text, []),
        );
    },
    mat_print: &abi::mat_print,
    mat_print_using: &abi::mat_print_using,
    mat_read_file: &abi::mat_read_file,
    mat_write: &abi::mat_write,
    declare_file: &abi::declare_file,
    assign_file: &abi::assign_file,
    chain: &abi::chain,
};

impl Io {
    /// As [`Semantics::statement`].
    pub fn statement(&self, lowering: &mut Lowering<'_>, statement: &Statement) -> bool {
        match &statement.kind {
            StatementKind::Print(output) => match (&output.channel, &output.format, output.entry) {
                (Some(channel), ..) => files::print(self, lowering, channel, output),
                (_, Some(format), _) => {
                    terminal::print_using(self, lowering, format, output);
                    lowering.perform(&abi::end_using, []);
                }
                (None, None, Entry::Arrays) => {
                    lowering.print_matrices(self.mat_print, &output.items)
                }
                (None, None, Entry::Values) => lowering.print_list(&self.printer, &output.items),
            },
            StatementKind::Read { channel: Some(channel), entry, items } => {
                files::read(self, lowering, channel, *entry, items)
            }
            StatementKind::Assign { name, number, status, mask } => {
                let (name, number) =
                    (lowering.text(name, TextUse::Other), lowering.subscript(number));
                let mask = mask
                    .as_ref()
                    .map_or(Expr::bytes(b""), |mask| lowering.text(mask, TextUse::Other));
                let outcome = Expr::call(self.assign_file, [name, number, mask]);
                match status {
                    Some(status) => lowering.store_in(status, outcome),
                    None => lowering.builder.evaluate(outcome),
                }
            }
            StatementKind::IfEnd { number, then } => {
                let arguments = [lowering.subscript(number), Expr::int(then.number.into())];
                lowering.perform(&abi::trap_end, arguments);
            }
            StatementKind::Chain { name, line, .. } => {
                let arguments = lowering.chain_arguments(name, line.as_ref());
                lowering.perform(self.chain, arguments);
                lowering.save_common();
                lowering.leave();
            }
            _ => return false,
        }
        true
    }
}

pub struct Hp2000f;

impl Semantics for Hp2000f {
    fn statement(&self, lowering: &mut Lowering<'_>, statement: &Statement) -> bool {
        match &statement.kind {
            StatementKind::Input { entry, items, .. } => terminal::input(lowering, *entry, items),
            StatementKind::Enter { terminal, timed } => {
                terminal::enter(lowering, terminal.as_ref(), timed.as_ref())
            }
            _ => return IO.statement(lowering, statement),
        }
        true
    }

    fn start(&self, lowering: &mut Lowering<'_>) {
        files::declare(&IO, lowering);
    }

    fn finish(&self, lowering: &mut Lowering<'_>) {
        if lowering.program.has(|kind| matches!(kind, StatementKind::Files(_))) {
            lowering.perform(&abi::close_files, []);
        }
    }

    fn substring(
        &self,
        _: &mut Lowering<'_>,
        text: Expr,
        positions: Vec<Expr>,
        purpose: TextUse,
    ) -> Expr {
        let function = match (positions.len(), purpose) {
            (1, _) => &abi::tail,
            (_, TextUse::Assignment) => &abi::part,
            (_, TextUse::Other) => &abi::padded_part,
        };
        Expr::call(function, [vec![text], positions].concat())
    }

    fn store_text(
        &self,
        _: &mut Lowering<'_>,
        text: Expr,
        positions: Vec<Expr>,
        value: Expr,
    ) -> Expr {
        let function = [&abi::assign, &abi::assign_tail, &abi::assign_part][positions.len()];
        Expr::call(function, [vec![text], positions, vec![value]].concat())
    }

    fn refusal(&self, error: &Diagnostic) -> Expr {
        let words = [
            (&code::MISSING_LINE, "UNDEFINED STATEMENT REFERENCE"),
            (&code::UNMATCHED_LOOP, "NEXT WITHOUT MATCHING FOR"),
            (&code::UNDEFINED_FUNCTION, "UNDEFINED FUNCTION"),
            (&code::ARRAY_SHAPE, "DIMENSIONS NOT COMPATIBLE"),
        ];
        let found = words.into_iter().find(|(code, _)| *code == error.code);
        Expr::call(
            &abi::refuse_to_run,
            [Expr::bytes(found.map_or("PROGRAM BAD", |(_, text)| text).as_bytes())],
        )
    }
}
