//! Which values are still needed, through the calls between a function's routines. That decides
//! which variables are locals, and finds the stores that Rust would warn of.

mod dead_stores;

use std::collections::{BTreeSet, HashMap};

use fixedbitset::FixedBitSet;
use ir::{Access, BinaryOp, Expr, ExprKind, Module, Place, VariableId};

use crate::rust::flow::graph::{Call, Exit, Leave, Node, NodeId, Step};
use crate::rust::flow::routines::Routine;
use crate::rust::hazards::Hazards;

type Set = FixedBitSet;

/// What the routines of one function do with the variables that only it can see.
pub struct Liveness {
    bits: HashMap<VariableId, usize>,
    /// For each routine: what it and its callees may read before they set it.
    exposed: Vec<Set>,
    /// What it and its callees may change.
    changed: Vec<Set>,
    /// What may be read after it has ended.
    after: Vec<Set>,
    /// Whether it may leave by a GOTO, and take its caller along.
    escapes: Vec<bool>,
    /// For each routine and node.
    entering: Vec<Vec<Set>>,
}

/// The value of `X = X + value` and its kin, where the operator itself cannot fail. Rust does not
/// count that as a use of `X`.
fn operand_of_update<'e>(
    variable: VariableId,
    value: &'e Expr,
    hazards: &Hazards<'_>,
) -> Option<&'e Expr> {
    match &value.kind {
        ExprKind::Binary(
            BinaryOp::Add | BinaryOp::Subtract | BinaryOp::Multiply | BinaryOp::Divide,
            _,
            left,
            right,
        ) if left.kind == ExprKind::Load(Place::Variable(variable))
            && !hazards.can_fail_itself(value) =>
        {
            Some(right)
        }
        _ => None,
    }
}

impl Liveness {
    pub fn of(
        routines: &[Routine],
        hazards: &Hazards<'_>,
        is_tracked: impl Fn(VariableId) -> bool,
    ) -> Self {
        let mut bits = HashMap::new();
        for node in routines.iter().flat_map(|routine| &routine.graph.nodes) {
            node.accesses(hazards.module, &mut |variable, _| {
                if is_tracked(variable) {
                    let next = bits.len();
                    bits.entry(variable).or_insert(next);
                }
            });
        }
        let none = vec![Set::with_capacity(bits.len()); routines.len()];
        let sets = |routine: &Routine| vec![none[0].clone(); routine.graph.nodes.len()];
        let entering = routines.iter().map(sets).collect();
        let escapes = routines.iter().map(|routine| !routine.gotos.is_empty()).collect();
        let mut liveness = Self {
            bits,
            escapes,
            exposed: none.clone(),
            changed: none.clone(),
            after: none,
            entering,
        };
        liveness.find_changes(routines, hazards.module);
        liveness.find_exposed(routines, hazards);
        liveness.find_after(routines, hazards);
        liveness
    }

    fn find_changes(&mut self, routines: &[Routine], module: &Module) {
        let mut callers = vec![BTreeSet::new(); routines.len()];
        for (index, routine) in routines.iter().enumerate() {
            for node in &routine.graph.nodes {
                node.calls().for_each(|call| _ = callers[call.routine].insert(index));
                node.accesses(module, &mut |variable, access| {
                    if access != Access::Read {
                        self.changed[index].extend(self.bits.get(&variable).copied());
                    }
                });
            }
        }
        let mut pending: Vec<usize> = (0..routines.len()).collect();
        while let Some(callee) = pending.pop() {
            let changed = self.changed[callee].clone();
            pending.extend(
                callers[callee]
                    .iter()
                    .filter(|&&caller| absorb(&mut self.changed[caller], &changed)),
            );
        }
    }

    fn find_exposed(&mut self, routines: &[Routine], hazards: &Hazards<'_>) {
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for (index, routine) in routines.iter().enumerate().rev() {
                self.solve(index, routine, hazards);
                has_grown |=
                    absorb(&mut self.exposed[index], &self.entering[index][0]) && index > 0;
            }
        }
    }

    fn find_after(&mut self, routines: &[Routine], hazards: &Hazards<'_>) {
        let mut pending: BTreeSet<usize> = (0..routines.len()).collect();
        while let Some(index) = pending.pop_first() {
            self.solve(index, &routines[index], hazards);
            for (call, live) in self.at_calls(index, &routines[index], hazards) {
                if absorb(&mut self.after[call.routine], &live) {
                    pending.insert(call.routine);
                }
            }
        }
    }

    fn solve(&mut self, index: usize, routine: &Routine, hazards: &Hazards<'_>) {
        let (graph, predecessors) = (&routine.graph, routine.graph.predecessors());
        let (mut pending, mut is_pending) = (graph.reachable(), vec![true; graph.nodes.len()]);
        while let Some(id) = pending.pop() {
            is_pending[id] = false;
            let live = self.through(index, &graph.nodes[id], hazards, &mut |_, _| {});
            if absorb(&mut self.entering[index][id], &live) {
                pending.extend(
                    predecessors[id]
                        .iter()
                        .filter(|&&from| !std::mem::replace(&mut is_pending[from], true)),
                );
            }
        }
    }

    /// Each call of a routine, and what is needed after it.
    fn at_calls(&self, index: usize, routine: &Routine, hazards: &Hazards<'_>) -> Vec<(Call, Set)> {
        let mut calls = Vec::new();
        for node in routine.graph.nodes.iter().filter(|node| node.calls().next().is_some()) {
            self.through(index, node, hazards, &mut |call, live| calls.push((call, live.clone())));
        }
        for (_, live) in calls.iter_mut().filter(|(call, _)| self.escapes[call.routine]) {
            live.union_with(&self.after[index]);
        }
        calls
    }

    fn before_exit(
        &self,
        index: usize,
        exit: &Exit,
        module: &Module,
        at_call: &mut dyn FnMut(Call, &Set),
    ) -> Set {
        let mut live = Set::with_capacity(self.bits.len());
        if let Exit::Return | Exit::Leave(Leave::Goto(_)) = exit {
            live.union_with(&self.after[index]);
        }
        exit.targets()
            .into_iter()
            .for_each(|target| live.union_with(&self.entering[index][target]));
        if let Some(call) = exit.call() {
            at_call(call, &live);
            live.union_with(&self.exposed[call.routine]);
        }
        exit.expressions().into_iter().for_each(|expr| self.read(expr, module, &mut live));
        live
    }

    fn through(
        &self,
        index: usize,
        node: &Node,
        hazards: &Hazards<'_>,
        at_call: &mut dyn FnMut(Call, &Set),
    ) -> Set {
        let mut live = self.before_exit(index, &node.exit, hazards.module, at_call);
        for step in node.steps.iter().rev() {
            if let Some(call) = step.call() {
                at_call(call, &live);
            }
            self.before_step(index, step, hazards, &mut live);
        }
        live
    }

    fn read(&self, expr: &Expr, module: &Module, live: &mut Set) {
        expr.accesses(module, &mut |variable, _| live.extend(self.bits.get(&variable).copied()));
    }

    fn before_step(&self, index: usize, step: &Step, hazards: &Hazards<'_>, live: &mut Set) {
        if let Some(call) = step.call() {
            live.union_with(&self.exposed[call.routine]);
            if self.escapes[call.routine] {
                live.union_with(&self.after[index]);
            }
        } else if let Some((variable, value)) = step.assignment() {
            let operand = operand_of_update(variable, value, hazards);
            if let (Some(&bit), None) = (self.bits.get(&variable), operand) {
                live.remove(bit);
            }
            self.read(operand.unwrap_or(value), hazards.module, live);
        } else {
            step.accesses(hazards.module, &mut |variable, _| {
                live.extend(self.bits.get(&variable).copied())
            });
        }
    }

    fn has(&self, set: &Set, variable: VariableId) -> bool {
        self.bits.get(&variable).is_some_and(|&bit| set.contains(bit))
    }

    pub fn is_tracked(&self, variable: VariableId) -> bool {
        self.bits.contains_key(&variable)
    }

    pub fn is_live(&self, routine: usize, node: NodeId, variable: VariableId) -> bool {
        self.has(&self.entering[routine][node], variable)
    }

    /// Whether a call may read it, or leave for code that does.
    pub fn is_needed_by(&self, call: Call, variable: VariableId) -> bool {
        self.has(&self.exposed[call.routine], variable)
            || (self.escapes[call.routine] && self.has(&self.after[call.routine], variable))
    }

    pub fn is_changed_by(&self, call: Call, variable: VariableId) -> bool {
        self.has(&self.changed[call.routine], variable)
    }

    /// The variables whose values pass between this routine and another.
    pub fn shared_by(
        &self,
        index: usize,
        routine: &Routine,
        hazards: &Hazards<'_>,
    ) -> BTreeSet<VariableId> {
        let mut shared = self.after[index].clone();
        if index > 0 {
            shared.union_with(&self.exposed[index]);
        }
        for (call, live) in self.at_calls(index, routine, hazards) {
            shared.union_with(&self.exposed[call.routine]);
            shared.extend(live.intersection(&self.changed[call.routine]));
        }
        let mut mentioned = BTreeSet::new();
        routine.graph.nodes.iter().for_each(|node| {
            node.accesses(hazards.module, &mut |variable, _| _ = mentioned.insert(variable))
        });
        mentioned.retain(|&variable| self.has(&shared, variable));
        mentioned
    }
}

/// Adds `from` to `into`, and says whether that grew.
fn absorb(into: &mut Set, from: &Set) -> bool {
    let grows = !from.is_subset(into);
    into.union_with(from);
    grows
}
