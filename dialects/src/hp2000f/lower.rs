//! What this dialect's statements and strings mean.

use frontend::tree::{Statement, StatementKind};
use frontend::{Diagnostic, code};
use ir::{Expr, Terminator};
use runtime::hp2000f::abi;

use super::{files, matrix, terminal};
use crate::numbered::lower::{Lowering, Semantics, TextUse};

pub struct Hp2000f;

impl Semantics for Hp2000f {
    fn statement(&self, lowering: &mut Lowering<'_>, statement: &Statement) -> bool {
        match &statement.kind {
            StatementKind::Print(output) => match (&output.channel, &output.format) {
                (Some(channel), _) => files::print(lowering, channel, output),
                (_, Some(format)) => terminal::print_using(lowering, format, output),
                (None, None) => terminal::print(lowering, output),
            },
            StatementKind::Read { channel: Some(channel), entry, targets } => {
                files::read(lowering, channel, *entry, targets)
            }
            StatementKind::Read { entry: frontend::tree::Entry::Arrays, targets, .. } => {
                for target in targets {
                    let array = matrix::reshaped(lowering, &target.name, &target.subscripts);
                    lowering.perform(&abi::mat_read, [array]);
                }
            }
            StatementKind::Input { entry, items } => terminal::input(lowering, *entry, items),
            StatementKind::Enter { terminal, timed } => {
                terminal::enter(lowering, terminal.as_ref(), timed.as_ref())
            }
            StatementKind::Mat { target, value } => matrix::assign(lowering, target, value),
            StatementKind::Assign { name, number, status, mask } => {
                files::assign(lowering, name, number, status, mask.as_ref())
            }
            StatementKind::IfEnd { number, then } => {
                let arguments = [lowering.subscript(number), Expr::int(then.number.into())];
                lowering.perform(&abi::trap_end, arguments);
            }
            StatementKind::Chain { name, line } => {
                let name = lowering.text(name, TextUse::Other);
                let line = line.as_ref().map_or(Expr::int(0), |line| lowering.subscript(line));
                lowering.perform(&abi::chain, [name, line]);
                lowering.save_common();
                lowering.builder.terminate(Terminator::Exit(None));
            }
            _ => return false,
        }
        true
    }

    fn start(&self, lowering: &mut Lowering<'_>) {
        files::declare(lowering);
    }

    fn finish(&self, lowering: &mut Lowering<'_>) {
        if lowering.program.has(|kind| matches!(kind, StatementKind::Files(_))) {
            lowering.perform(&abi::close_files, []);
        }
    }

    fn substring(&self, text: Expr, positions: Vec<Expr>, purpose: TextUse) -> Expr {
        let function = match (positions.len(), purpose) {
            (1, _) => &abi::tail,
            (_, TextUse::Assignment) => &abi::part,
            (_, TextUse::Other) => &abi::padded_part,
        };
        Expr::call(function, [vec![text], positions].concat())
    }

    fn store_text(&self, text: Expr, positions: Vec<Expr>, value: Expr) -> Expr {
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
