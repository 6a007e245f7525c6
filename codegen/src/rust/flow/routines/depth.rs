//! Whether the number of open GOSUBs can decide what a program does.

use ir::{Block, BlockId, Function, StatementKind, Terminator};

use super::Kind;
use super::partition::{Calls, Partition};

/// How many more open GOSUBs a block asks to be allowed.
fn room(block: &Block) -> u32 {
    let asked = block.statements.iter().map(|statement| match statement.kind {
        StatementKind::RequireGosubRoom(levels) => levels,
        _ => 0,
    });
    asked.max().unwrap_or(0)
}

fn gosub_target(block: &Block) -> Option<BlockId> {
    match block.terminator {
        Terminator::Gosub { target, .. } => Some(target),
        _ => None,
    }
}

impl Partition {
    pub fn needs_count(&self, function: &Function) -> bool {
        let reached = self.reach(function, [function.entry], Calls::Enter);
        let blocks = || reached.iter().map(|&block| &function.blocks[block]);
        let abandoned: Vec<BlockId> =
            blocks().filter_map(gosub_target).filter(|&target| !self.can_return(target)).collect();
        let spare = blocks().map(room).fold(u32::from(!abandoned.is_empty()), u32::max);
        self.leaks(function, &abandoned)
            || self.falls_into_subroutine()
            || self.deepest(function.gosub_limit) + spare > function.gosub_limit
    }

    /// Whether a GOSUB can follow one that stays open for good: because a GOTO left it, or because
    /// it went to one of the `abandoned` targets, which never return.
    fn leaks(&self, function: &Function, abandoned: &[BlockId]) -> bool {
        let counted = self.parts.iter().filter(|part| self.kind(part) != Kind::Part);
        let starts = counted.flat_map(|part| &part.gotos).chain(abandoned).copied();
        self.reach(function, starts, Calls::Enter).into_iter().any(|block| {
            let block = &function.blocks[block];
            room(block) > 0 || gosub_target(block).is_some_and(|target| !self.is_outlined(target))
        })
    }

    /// Whether the main line can come to a RETURN with no GOSUB open.
    fn falls_into_subroutine(&self) -> bool {
        let mut calls = self.parts[0].calls.iter();
        calls.any(|call| !call.is_gosub && self.kind(&self.parts[call.routine]) != Kind::Part)
    }

    /// The most GOSUBs that can be open, or one more than `limit`.
    fn deepest(&self, limit: u32) -> u32 {
        let (mut depths, mut pending) = (vec![None; self.parts.len()], vec![(0, 0)]);
        while let Some((part, depth)) = pending.pop() {
            if depth > limit {
                return depth;
            }
            if depths[part] < Some(depth) {
                depths[part] = Some(depth);
                let calls = self.parts[part].calls.iter();
                pending.extend(calls.map(|call| (call.routine, depth + u32::from(call.is_gosub))));
            }
        }
        depths.into_iter().flatten().max().unwrap_or(0)
    }
}
