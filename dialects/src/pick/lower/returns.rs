//! RETURN ends the innermost GOSUB, or in a subroutine with none open, the subroutine.

use ir::analysis::flow::{Exit, Flow};
use ir::{BlockId, Function, Terminator};

/// How many GOSUBs one call of a program may have open.
const GOSUB_LIMIT: u32 = 4096;

/// Decides which each RETURN is. `exit` is where a subroutine ends.
pub fn settle(function: &mut Function, exit: Option<BlockId>) {
    if let Some(exit) = exit {
        let flow = Flow::of(function);
        let mut outermost = flow.level_from(flow.order[0]);
        outermost.retain(|&node| flow.exits[node] == Exit::Return);
        if outermost.iter().all(|&node| flow.ended_by(node).is_empty()) {
            for node in outermost {
                function.blocks[BlockId::from_u32(node as u32)].terminator = Terminator::Jump(exit);
            }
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
