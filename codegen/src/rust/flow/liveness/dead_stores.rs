//! The stores that nothing reads, which Rust would warn of.

use ir::{Expr, Module, Role, StatementKind, VariableId};

use super::{Liveness, operand_of_update};
use crate::rust::flow::graph::{Action, Node, Step};
use crate::rust::flow::routines::Routine;
use crate::rust::hazards::Hazards;

impl Liveness {
    /// Replaces each store that nothing reads by its effects, and says whether there was one.
    /// `is_unread` answers for the variables that are not tracked.
    pub fn drop_dead_stores(
        &self,
        routines: &mut [Routine],
        hazards: &Hazards<'_>,
        is_unread: impl Fn(VariableId) -> bool,
    ) -> bool {
        let mut has_dropped = false;
        for (index, routine) in routines.iter_mut().enumerate() {
            for node in &mut routine.graph.nodes {
                has_dropped |= self.drop_from(index, node, hazards, &is_unread);
            }
        }
        has_dropped
    }

    fn drop_from(
        &self,
        routine: usize,
        node: &mut Node,
        hazards: &Hazards<'_>,
        is_unread: impl Fn(VariableId) -> bool,
    ) -> bool {
        let mut has_dropped = false;
        let mut live = self.before_exit(routine, &node.exit, hazards.module, &mut |_, _| {});
        for position in (0..node.steps.len()).rev() {
            let is_dead = |variable| match self.is_tracked(variable) {
                true => !self.has(&live, variable),
                false => is_unread(variable),
            };
            if let Some((variable, value)) = node.steps[position].assignment()
                && is_dead(variable)
            {
                has_dropped = true;
                let is_worth_a_word = hazards.module.variables[variable].role != Role::Temporary
                    && !ends_in_part_of_statement(&node.steps[..=position], hazards.module);
                node.steps[position].action = match self.effects(variable, value, hazards) {
                    Some(effects) => Action::Do(StatementKind::Evaluate(effects.clone())),
                    None if is_worth_a_word => Action::Unread(variable),
                    None => {
                        node.steps.remove(position);
                        continue;
                    }
                };
            }
            self.before_step(routine, &node.steps[position], hazards, &mut live);
        }
        has_dropped
    }

    /// What must still be evaluated of a value that is not stored.
    fn effects<'e>(
        &self,
        variable: VariableId,
        value: &'e Expr,
        hazards: &Hazards<'_>,
    ) -> Option<&'e Expr> {
        let value = operand_of_update(variable, value, hazards).unwrap_or(value);
        let mut reads_untracked = false;
        value.accesses(hazards.module, &mut |read, _| reads_untracked |= !self.is_tracked(read));
        (reads_untracked || hazards.can_fail(value)).then_some(value)
    }
}

/// Whether the author's statement does more than the last step: it is a FOR, or sets several
/// variables.
fn ends_in_part_of_statement(steps: &[Step], module: &Module) -> bool {
    let [.., before, last] = steps else { return false };
    let is_temporary = |(variable, _)| module.variables[variable].role == Role::Temporary;
    before.origin == last.origin && before.assignment().is_some_and(is_temporary)
}
