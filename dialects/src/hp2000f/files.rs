//! The statements on data files.

use std::collections::BTreeSet;

use frontend::tree::{self, Channel, Entry, ListItem, Output, Reference, StatementKind, Type};
use ir::{BlockId, Expr, Terminator};
use runtime::abi::Family;
use runtime::hp2000f::abi;

use super::matrix;
use crate::numbered::lower::{Lowering, TextUse};

pub fn declare(lowering: &mut Lowering<'_>) {
    for statement in &lowering.program.statements {
        if let StatementKind::Files(names) = &statement.kind {
            lowering.locate(statement);
            names.iter().for_each(|name| {
                lowering.perform(&abi::declare_file, [Expr::bytes(name.text.as_bytes())])
            });
        }
    }
}

pub fn assign(
    lowering: &mut Lowering<'_>,
    name: &tree::Expr,
    number: &tree::Expr,
    status: &Reference,
    mask: Option<&tree::Expr>,
) {
    let (name, number, status) =
        (lowering.text(name, TextUse::Other), lowering.subscript(number), lowering.target(status));
    let mask = mask.map_or(Expr::bytes(b""), |mask| lowering.text(mask, TextUse::Other));
    lowering.store(status, Expr::call(&abi::assign_file, [name, number, mask]));
}

/// One READ or PRINT on a file, any step of which may meet the file's end.
struct Transfer<'l, 'a> {
    lowering: &'l mut Lowering<'a>,
    /// The lines that an IF END may have named for this file.
    traps: BTreeSet<u32>,
    at_end: BlockId,
}

impl<'l, 'a> Transfer<'l, 'a> {
    fn begin(
        lowering: &'l mut Lowering<'a>,
        channel: &Channel,
        serial: &Family,
        random: &Family,
    ) -> Self {
        let may_be_same = |number: &tree::Expr| {
            number.as_integer().zip(channel.number.as_integer()).is_none_or(|(a, b)| a == b)
        };
        let traps = lowering.program.all().filter_map(|statement| match &statement.kind {
            StatementKind::IfEnd { number, then } if may_be_same(number) => Some(then.number),
            _ => None,
        });
        let (traps, at_end, number) =
            (traps.collect(), lowering.builder.new_block(), lowering.subscript(&channel.number));
        let mut transfer = Self { lowering, traps, at_end };
        match &channel.record {
            Some(record) => {
                let record = transfer.lowering.subscript(record);
                transfer.step(random, [number, record]);
            }
            None => transfer.lowering.perform(serial, [number]),
        }
        transfer
    }

    fn step(&mut self, function: &Family, arguments: impl Into<Vec<Expr>>) {
        let call = self.lowering.call(function, arguments);
        if self.traps.is_empty() {
            self.lowering.builder.evaluate(call)
        } else {
            self.lowering.builder.jump_unless(call, self.at_end)
        }
    }

    fn end(self) {
        let Self { lowering, traps, at_end } = self;
        let mut cases: Vec<_> =
            traps.into_iter().map(|line| (line.into(), lowering.line_block(line))).collect();
        let Some((_, otherwise)) = cases.pop() else { return };
        let done = lowering.builder.new_block();
        lowering.builder.jump(done);
        lowering.builder.enter(at_end);
        if !cases.is_empty() {
            lowering.builder.terminate(Terminator::Switch {
                selector: Expr::call(&abi::end_trap, []),
                cases,
                otherwise,
            });
        }
        lowering.builder.jump(otherwise);
        lowering.builder.enter(done);
    }
}

pub fn read(lowering: &mut Lowering<'_>, channel: &Channel, entry: Entry, targets: &[Reference]) {
    let mut transfer = Transfer::begin(lowering, channel, &abi::begin_read, &abi::begin_read_at);
    for target in targets {
        if entry == Entry::Arrays {
            let array = matrix::reshaped(transfer.lowering, &target.name, &target.subscripts);
            transfer.step(&abi::mat_read_file, [array]);
        } else {
            transfer.step(&abi::has_item, []);
            let number = transfer.lowering.call(&abi::read_file_number, []);
            transfer.lowering.store_either(target, number, Expr::call(&abi::read_file_text, []));
        }
    }
    transfer.end();
}

pub fn print(lowering: &mut Lowering<'_>, channel: &Channel, output: &Output) {
    let mut transfer = Transfer::begin(lowering, channel, &abi::begin_write, &abi::begin_write_at);
    for item in &output.items {
        match (item, item.value().and_then(tree::Expr::as_reference)) {
            (_, Some(array)) if output.entry == Entry::Arrays => {
                let array = transfer.lowering.whole_array(&array.name);
                transfer.step(&abi::mat_write, [array]);
            }
            (ListItem::Value(value), _) => {
                let item = transfer.lowering.item(value, TextUse::Other);
                transfer.step(
                    if value.ty == Type::Text { &abi::write_text } else { &abi::write_number },
                    [item],
                );
            }
            (ListItem::End(_), _) => transfer.step(&abi::write_end, []),
            (ListItem::Separator(..), _) => {}
        }
    }
    transfer.end();
}
