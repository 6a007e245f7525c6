//! What this dialect's statements mean.

use frontend::Diagnostic;
use frontend::tree::{self, Channel, ExprKind, Name, Reference, Statement, StatementKind, Type};
use ir::{Expr, ReportedLine};
use runtime::abi::Family;
use runtime::os8::abi;

use super::WORD_VALUES;
use super::current_line::CurrentLine;
use crate::numbered::lower::{Lowering, Printer, Semantics};

/// The register that holds the line for errors to name.
const CURRENT_LINE: &str = "current_line";

static PRINTER: Printer = Printer {
    item: |lowering, item| lowering.pass_item(item, &abi::print_number, &abi::print_text),
    next_zone: &abi::next_zone,
    new_line: &abi::new_line,
    moves_after_carriage: true,
};

pub struct Os78;

fn with_channel(
    lowering: &mut Lowering<'_>,
    channel: Option<&Channel>,
    lower: impl FnOnce(&mut Lowering<'_>),
) {
    let Some(channel) = channel else { return lower(lowering) };
    let number = lowering.subscript(&channel.number);
    lowering.perform(&abi::select, [number]);
    lower(lowering);
    lowering.perform(&abi::select_terminal, []);
}

/// The runtime reads a string into its variable, whose length it needs.
fn receive(lowering: &mut Lowering<'_>, target: &Reference, number: &Family, text: &Family) {
    if target.name.ty() == Type::Text {
        let (variable, _) = lowering.text_place(target);
        lowering.perform(text, [variable]);
    } else {
        lowering.store_in(target, lowering.call(number, []));
    }
}

/// A number as an integer below `bound`, or else the error that `function` gives.
fn fixed(lowering: &mut Lowering<'_>, expr: &tree::Expr, function: &Family, bound: u32) -> Expr {
    let value = lowering.number(expr);
    match value.whole_constant().filter(|constant| (0..bound.into()).contains(constant)) {
        Some(constant) => Expr::int(constant),
        None => lowering.call(function, [value]),
    }
}

impl Semantics for Os78 {
    fn program(&self, lowering: &mut Lowering<'_>) {
        let (program, routes) = (lowering.program, lowering.routes());
        let current = CurrentLine::of(program, &routes, lowering.options.general_forms);
        let mut is_traced = false;
        for statement in &program.statements {
            statement
                .walk(&mut |expr| is_traced |= matches!(expr.kind, ExprKind::Builtin("TRC", _)));
        }
        lowering.plan_loops(&routes);
        lowering.define_functions();
        lowering.main_line(&mut |lowering, statement| {
            let (position, number) = (lowering.position, Expr::int(statement.line.into()));
            lowering.locate(statement);
            let held = current.reads_variable[position].then(|| lowering.register(CURRENT_LINE));
            lowering.builder.origin.reported = held.map_or(ReportedLine::Own, ReportedLine::Held);
            if current.writes_variable[position] {
                let variable = lowering.register(CURRENT_LINE);
                lowering.builder.assign(variable, number.clone());
            }
            if is_traced && current.sets[position] {
                lowering.perform(&abi::enter_line, [number]);
            }
            lowering.statement(statement);
        });
    }

    fn statement(&self, lowering: &mut Lowering<'_>, statement: &Statement) -> bool {
        match &statement.kind {
            StatementKind::Print(output) => {
                with_channel(lowering, output.channel.as_ref(), |lowering| {
                    lowering.print_list(&PRINTER, &output.items)
                });
            }
            StatementKind::Input { channel, items, .. } => {
                with_channel(lowering, channel.as_ref(), |lowering| {
                    lowering.each_variable(items, &mut |lowering, target| {
                        receive(lowering, target, &abi::input_number, &abi::input_text)
                    });
                })
            }
            StatementKind::Read { items, .. } => {
                lowering.each_variable(items, &mut |lowering, target| {
                    receive(lowering, target, &abi::read_number, &abi::read_text)
                });
            }
            StatementKind::Restore(_) => lowering.perform(&abi::restore, []),
            StatementKind::Rewind(channel) => {
                let number = lowering.subscript(&channel.number);
                lowering.perform(&abi::rewind, [number]);
            }
            StatementKind::IfEnd { number, then } => {
                let number = lowering.subscript(number);
                let target = lowering.line_block(then.number);
                lowering.builder.jump_if(Expr::call(&abi::at_end, [number]), target);
            }
            StatementKind::Chain { name, .. } => lowering.pass_text(name, &abi::chain),
            _ => return false,
        }
        true
    }

    fn index(&self, lowering: &mut Lowering<'_>, expr: &tree::Expr) -> Expr {
        fixed(lowering, expr, &abi::fix, WORD_VALUES)
    }

    fn subscript(&self, lowering: &mut Lowering<'_>, array: &Name, expr: &tree::Expr) -> Expr {
        match lowering.arrays.get(&array.text).and_then(|array| array.bounds.iter().max()) {
            Some(&bound) if bound >= WORD_VALUES => {
                fixed(lowering, expr, &abi::wide_subscript, bound)
            }
            _ => self.index(lowering, expr),
        }
    }

    fn refusal(&self, _: &Diagnostic) -> Expr {
        Expr::call(&abi::refuse_to_run, [])
    }
}
