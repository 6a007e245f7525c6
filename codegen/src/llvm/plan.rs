//! Where exact arithmetic is written inline. Elsewhere it calls the runtime, which is several
//! times slower to run and much quicker to compile.

use std::collections::HashSet;

use ir::analysis::{flow::Flow, heat::Heat, usage::Usage};
use ir::{Block, BlockId, ExprKind, FunctionId, Module, Precision};

use super::Level;

/// The loop size assumed for a function, whose callers may be loops.
const CALLED_FROM_A_LOOP: u32 = 40;

pub(super) fn hot_blocks(
    module: &Module,
    usage: &Usage,
    level: Level,
) -> HashSet<(FunctionId, BlockId)> {
    let mut budget: usize = match level {
        Level::O0 => return HashSet::new(),
        Level::O1 => 100,
        Level::O2 => 300,
        Level::O3 => 3000,
    };
    let mut candidates = Vec::new();
    for &id in &usage.functions {
        let flow = Flow::of(&module.functions[id]);
        let heat = Heat::of(&flow);
        let is_entry = module.programs.iter().any(|program| program.entry == id);
        for block in flow.blocks() {
            let size = heat.loop_size(block).or((!is_entry).then_some(CALLED_FROM_A_LOOP));
            candidates.extend(size.map(|size| (size, id, block)));
        }
    }
    candidates.sort_unstable();
    let affordable = candidates.into_iter().filter(|&(_, function, block)| {
        let left = budget.checked_sub(inline_cost(&module.functions[function].blocks[block]));
        left.inspect(|&left| budget = left).is_some()
    });
    affordable.map(|(_, function, block)| (function, block)).collect()
}

fn inline_cost(block: &Block) -> usize {
    let mut cost = 0;
    for expr in block.expressions() {
        expr.walk(&mut |expr| {
            cost += match expr.kind {
                ExprKind::Binary(_, precision, ..) | ExprKind::Compare(_, precision, ..) => {
                    usize::from(precision != Precision::Exact)
                }
                ExprKind::Call(function, _) => usize::from(function.hints.shortcut.is_some()),
                _ => 0,
            };
        });
    }
    cost
}
