//! Where messages name the line that a variable holds, the runtime holds it instead.

use std::collections::BTreeSet;

use ir::{Block, Expr, ExprKind, Module, Place, ReportedLine, Statement, StatementKind};
use runtime::abi::shared;

pub fn hand_to_runtime(module: &mut Module) {
    for function in module.functions.values_mut() {
        let held = |origin: ir::Origin| {
            if let ReportedLine::Held(line) = origin.reported { Some(line) } else { None }
        };
        let lines: BTreeSet<_> =
            function.blocks.values().flat_map(Block::origins).filter_map(held).collect();
        let mut read = BTreeSet::new();
        function.walk(&mut |expr| {
            if let ExprKind::Load(Place::Variable(variable)) = expr.kind {
                read.insert(variable);
            }
        });
        for block in function.blocks.values_mut().filter(|_| !lines.is_empty()) {
            for statement in std::mem::take(&mut block.statements) {
                let StatementKind::Assign(Place::Variable(variable), line) = &statement.kind else {
                    block.statements.push(statement);
                    continue;
                };
                let blame =
                    || StatementKind::Evaluate(Expr::call(&shared::blame_line, [line.clone()]));
                block.statements.extend(
                    lines
                        .contains(variable)
                        .then(|| Statement { kind: blame(), origin: statement.origin }),
                );
                block.statements.extend(
                    (!lines.contains(variable) || read.contains(variable)).then_some(statement),
                );
            }
        }
    }
}
