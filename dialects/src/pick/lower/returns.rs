//! RETURN ends the innermost GOSUB, or in a subroutine with none open, the subroutine.

use std::collections::HashSet;

use ir::{BlockId, Function, Terminator};

/// How many GOSUBs one call of a program may have open.
const GOSUB_LIMIT: u32 = 4096;

/// Decides which each RETURN is. `exit` is where a subroutine ends.
pub fn settle(function: &mut Function, exit: Option<BlockId>) {
    if let Some(exit) = exit {
        let targets = function.blocks.values().filter_map(|block| match block.terminator {
            Terminator::Gosub { target, .. } => Some(target),
            _ => None,
        });
        let inner = returns_reached(function, targets.collect());
        let outer = returns_reached(function, vec![function.entry]);
        if outer.is_disjoint(&inner) {
            outer.into_iter().for_each(|it| function.blocks[it].terminator = Terminator::Jump(exit));
        } else if let Terminator::Jump(target) = function.blocks[function.entry].terminator {
            // Only the run can tell, so the whole body becomes a GOSUB.
            function.blocks[function.entry].terminator = Terminator::Gosub { target, then: exit };
        }
    }
    let mut terminators = function.blocks.values().map(|block| &block.terminator);
    if terminators.any(|terminator| matches!(terminator, Terminator::Gosub { .. })) {
        function.gosub_limit = GOSUB_LIMIT;
    }
}

/// The RETURNs that can be reached from some blocks without opening a GOSUB.
fn returns_reached(function: &Function, mut pending: Vec<BlockId>) -> HashSet<BlockId> {
    let mut seen = HashSet::new();
    while let Some(block) = pending.pop() {
        match &function.blocks[block].terminator {
            _ if !seen.insert(block) => {}
            Terminator::Gosub { then, .. } => pending.push(*then),
            other => pending.extend(other.targets()),
        }
    }
    seen.retain(|&block| function.blocks[block].terminator == Terminator::Return);
    seen
}
