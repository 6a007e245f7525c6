//! Where a message names the line that a variable holds, a statement before says so.

use std::collections::HashMap;

use ir::{
    Block, Expr, Module, Origin, Place, ReportedLine, Statement, StatementKind, Terminator, Type,
};
use runtime::abi::shared;

use crate::rust::hazards::Hazards;

pub fn make_explicit(module: &mut Module) {
    for function in module.functions.keys() {
        for block in module.functions[function].blocks.keys() {
            let hazards = Hazards { module, counters: &HashMap::new() };
            for (position, statement) in
                needed(&module.functions[function].blocks[block], &hazards).into_iter().rev()
            {
                module.functions[function].blocks[block].statements.insert(position, statement);
            }
        }
    }
}

/// The statements to insert, and where.
fn needed(block: &Block, hazards: &Hazards<'_>) -> Vec<(usize, Statement)> {
    let (mut needed, mut blamed) = (Vec::new(), None::<Origin>);
    for (position, origin) in block.origins().enumerate() {
        let ReportedLine::Held(line) = origin.reported else { continue };
        let statement = block.statements.get(position).map(|statement| &statement.kind);
        let can_fail = match (statement, &block.terminator) {
            (Some(statement), _) => hazards.statement_can_fail(statement),
            (None, Terminator::Gosub { .. } | Terminator::Return) => true,
            (None, terminator) => {
                terminator.expression().is_some_and(|expr| hazards.can_fail(expr))
            }
        };
        if can_fail && blamed.replace(origin) != Some(origin) {
            let call = Expr::call(&shared::blame_line, [Expr::variable(line, Type::Int)]);
            needed.push((position, Statement { kind: StatementKind::Evaluate(call), origin }));
        }
        if matches!(statement, Some(StatementKind::Assign(Place::Variable(set), _)) if *set == line)
        {
            blamed = None;
        }
    }
    needed
}
