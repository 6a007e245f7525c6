//! Loops that are exactly a Rust `for` over a range of integers.

use std::collections::{BTreeSet, HashMap};

use ir::{
    Access, BinaryOp, Expr, ExprKind, Module, Place, Precision, Relation, Role, Type, UnaryOp,
    VariableId,
};
use runtime::number::{Arithmetic, Rounding, Whole};

use super::graph::{Exit, Graph, Node, NodeId, Range, Step, Test};
use super::liveness::Liveness;
use crate::rust::hazards::Hazards;

/// A loop that can become a range.
pub struct Found {
    head: NodeId,
    start: NodeId,
    latch: NodeId,
    /// Its nodes but the head.
    members: BTreeSet<NodeId>,
    variable: VariableId,
    step: i64,
    beginning: Beginning,
    /// Whether a subroutine that it calls reads the variable.
    is_watched: bool,
    /// The places outside at which the variable is still needed.
    needed_at: BTreeSet<NodeId>,
}

/// Where the range's ends are among the last steps before the loop, all of which it replaces.
struct Beginning {
    start: usize,
    first: usize,
    /// Nothing if the test has the limit itself.
    last: Option<usize>,
}

pub struct Finder<'a> {
    pub graph: &'a Graph,
    pub routine: usize,
    pub liveness: &'a Liveness,
    pub hazards: &'a Hazards<'a>,
}

fn variable_of(expr: &Expr) -> Option<VariableId> {
    match &expr.kind {
        ExprKind::Load(Place::Variable(variable)) => Some(*variable),
        ExprKind::Unary(UnaryOp::ToNumberExactly, operand) => variable_of(operand),
        _ => None,
    }
}

/// The counter, the relation and the limit.
fn bound(exit: &Exit) -> Option<(VariableId, Relation, &Expr)> {
    let Exit::Branch { test: Test::Holds(test), .. } = exit else { return None };
    let ExprKind::Compare(relation, _, counter, limit) = &test.kind else { return None };
    Some((variable_of(counter)?, *relation, limit))
}

fn step_of(step: &Step, variable: VariableId) -> Option<i64> {
    let (_, value) =
        step.assignment().filter(|store| store.0 == variable && store.1.ty == Type::Int)?;
    let ExprKind::Binary(BinaryOp::Add, Precision::Exact, counter, step) = &value.kind else {
        return None;
    };
    step.whole_constant().filter(|_| variable_of(counter) == Some(variable))
}

/// Whether an integer is at most a number exactly when it is at most the number's floor.
fn compares_truly(limit: &Expr) -> bool {
    !matches!(limit.ty, Type::Number(format) if matches!(format.arithmetic, Arithmetic::Float(rules) if rules.add == Rounding::AlignedFloor))
}

impl Finder<'_> {
    pub fn find(&self) -> Vec<Found> {
        let predecessors = self.graph.predecessors();
        let attempt = |head: NodeId| {
            let [one, other] = predecessors[head][..] else { return None };
            self.examine(head, one, other, &predecessors)
                .or_else(|| self.examine(head, other, one, &predecessors))
        };
        self.graph.reachable().into_iter().filter_map(attempt).collect()
    }

    fn examine(
        &self,
        head: NodeId,
        start: NodeId,
        latch: NodeId,
        predecessors: &[Vec<NodeId>],
    ) -> Option<Found> {
        let nodes = &self.graph.nodes;
        let (variable, relation, limit) =
            bound(&nodes[head].exit).filter(|_| nodes[head].steps.is_empty())?;
        let [body, exit] = nodes[head].exit.targets()[..] else { return None };
        let step = step_of(nodes[latch].steps.last()?, variable)?;
        let is_range = match relation {
            Relation::LessOrEqual => step > 0 && compares_truly(limit),
            Relation::GreaterOrEqual => step < 0 && limit.ty == Type::Int,
            _ => false,
        };
        let only_goes_on = |node: NodeId| matches!(nodes[node].exit, Exit::Jump(_));
        let is_private = self.liveness.is_tracked(variable)
            && !self.liveness.is_live(self.routine, exit, variable);
        (is_range && is_private && only_goes_on(start) && only_goes_on(latch)).then_some(())?;
        let members = members(head, latch, predecessors)
            .filter(|members| members.contains(&body) && !members.contains(&exit))?;
        let changed = self.changes(&members, latch);
        let calls = || members.iter().flat_map(|&node| nodes[node].calls());
        let is_steady = |watched: VariableId| {
            self.liveness.is_tracked(watched)
                && !changed.contains(&watched)
                && !calls().any(|call| self.liveness.is_changed_by(call, watched))
        };
        let mut is_limit_steady = !self.hazards.can_fail(limit);
        limit.accesses(self.hazards.module, &mut |read, _| {
            is_limit_steady &= read != variable && is_steady(read)
        });
        let targets = members.iter().flat_map(|&node| nodes[node].exit.targets());
        let outside = targets.filter(|target| *target != head && !members.contains(target));
        let needed_at = outside
            .filter(|&target| self.liveness.is_live(self.routine, target, variable))
            .collect();
        let is_watched = calls().any(|call| self.liveness.is_needed_by(call, variable));
        let is_private = |held: VariableId| {
            self.hazards.module.variables[held].role == Role::Temporary
                && !self.is_read_later(held, &members, exit)
        };
        let beginning =
            self.beginning(&nodes[start].steps, variable, variable_of(limit), step, is_private)?;
        (is_steady(variable) && is_limit_steady).then_some(Found {
            head,
            start,
            latch,
            members,
            variable,
            step,
            beginning,
            is_watched,
            needed_at,
        })
    }

    /// The steps must end by setting the counter, and any temporaries for its ends, in any order.
    fn beginning(
        &self,
        steps: &[Step],
        variable: VariableId,
        limit: Option<VariableId>,
        step: i64,
        is_private: impl Fn(VariableId) -> bool,
    ) -> Option<Beginning> {
        let (mut wanted, mut limit) = (Some(variable), limit.filter(|&limit| is_private(limit)));
        let (mut start, mut first, mut last) = (steps.len(), None, None);
        while let Some((stored, value)) = steps[..start]
            .last()
            .and_then(Step::assignment)
            .filter(|store| [wanted, limit].contains(&Some(store.0)))
        {
            start -= 1;
            if Some(stored) == wanted {
                (first, wanted) = (
                    Some(start),
                    variable_of(value).filter(|&held| value.ty == Type::Int && is_private(held)),
                );
            } else {
                (last, limit) = (Some(start), None);
            }
        }
        let (first, value) = (first?, |position: usize| Some(steps[position].assignment()?.1));
        if let Some(last) = last {
            let mut is_entangled = false;
            for (reader, writer) in [(last, first), (first, last)]
                .into_iter()
                .filter(|(reader, writer)| reader > writer)
            {
                let written = steps[writer].assignment()?.0;
                value(reader)?
                    .accesses(self.hazards.module, &mut |read, _| is_entangled |= read == written);
            }
            // A falling range is written, and so evaluated, from its last value.
            let is_reordered = (step > 0) != (first < last)
                && self.hazards.can_fail(value(first)?)
                && self.hazards.can_fail(value(last)?);
            (!is_entangled && !is_reordered).then_some(())?;
        }
        Some(Beginning { start, first, last })
    }

    fn is_read_later(&self, held: VariableId, members: &BTreeSet<NodeId>, exit: NodeId) -> bool {
        let mut is_read = self.liveness.is_live(self.routine, exit, held);
        for &node in members {
            self.graph.nodes[node]
                .accesses(self.hazards.module, &mut |read, _| is_read |= read == held);
        }
        is_read
    }

    /// The variables that the loop changes, its own step aside.
    fn changes(&self, members: &BTreeSet<NodeId>, latch: NodeId) -> BTreeSet<VariableId> {
        let mut changed = BTreeSet::new();
        let mut note =
            |variable, access| changed.extend((access != Access::Read).then_some(variable));
        for &id in members {
            let node = &self.graph.nodes[id];
            let steps = &node.steps[..node.steps.len() - usize::from(id == latch)];
            steps.iter().for_each(|step| step.accesses(self.hazards.module, &mut note));
            node.exit
                .expressions()
                .iter()
                .for_each(|expr| expr.accesses(self.hazards.module, &mut note));
        }
        changed
    }
}

/// Where a loop tests a temporary and then copies it to its variable, has it count with the variable
/// itself, unless that is read after the loop. Says whether there was such a loop.
pub fn count_directly(
    graph: &mut Graph,
    routine: usize,
    liveness: &Liveness,
    module: &Module,
) -> bool {
    let predecessors = graph.predecessors();
    let mut attempt = |head: NodeId| {
        let (Exit::Branch { then: body, otherwise: exit, .. }, []) =
            (&graph.nodes[head].exit, &graph.nodes[head].steps[..])
        else {
            return None;
        };
        let (body, exit) = (*body, *exit);
        let position = graph.nodes[body].steps.iter().position(|step| !step.is_comment())?;
        let (variable, copy) = graph.nodes[body].steps[position].assignment()?;
        let ExprKind::Load(Place::Variable(next)) = copy.kind else { return None };
        let is_free = |id| liveness.is_tracked(id) && !liveness.is_live(routine, exit, id);
        let sets_next = |&from: &NodeId| {
            matches!(graph.nodes[from].exit, Exit::Jump(_))
                && graph.nodes[from]
                    .steps
                    .last()
                    .and_then(Step::assignment)
                    .is_some_and(|store| store.0 == next)
        };
        let mut mentions = 0;
        [head, body].iter().for_each(|&node| {
            graph.nodes[node].accesses(module, &mut |used, _| {
                mentions += usize::from(used == next || used == variable && node == head)
            })
        });
        let onward = graph.nodes[body].exit.targets();
        let is_only_a_copy = mentions == 2 + usize::from(predecessors[head].contains(&body))
            && onward.iter().all(|&to| to == head || !liveness.is_live(routine, to, next));
        let is_simple = module.variables[next].role == Role::Temporary
            && predecessors[body] == [head]
            && predecessors[head].iter().all(sets_next);
        (is_simple && is_only_a_copy && is_free(variable) && is_free(next)).then_some(())?;
        graph.nodes[body].steps.remove(position);
        for &from in &predecessors[head] {
            let last = graph.nodes[from].steps.last_mut()?;
            *last = Step::assign(variable, last.assignment()?.1.clone(), last.origin);
        }
        replace_reads(&mut graph.nodes[head], next, &module.load(variable));
        Some(())
    };
    (0..predecessors.len())
        .filter(|&head| predecessors[head].len() == 2)
        .filter_map(&mut attempt)
        .count()
        > 0
}

fn replace_reads(node: &mut Node, variable: VariableId, replacement: &Expr) {
    for expr in node.expressions_mut() {
        expr.walk_mut(&mut |part| {
            if part.kind == ExprKind::Load(Place::Variable(variable)) {
                *part = replacement.clone();
            }
        });
    }
}

/// The nodes between the head and the latch, if the head is the only way to them.
fn members(head: NodeId, latch: NodeId, predecessors: &[Vec<NodeId>]) -> Option<BTreeSet<NodeId>> {
    let (mut members, mut pending) = (BTreeSet::from([latch]), vec![latch]);
    while let Some(node) = pending.pop() {
        (node != 0).then_some(())?;
        pending.extend(
            predecessors[node].iter().filter(|&&from| from != head && members.insert(from)),
        );
    }
    Some(members)
}

/// Makes ranges of loops, each with a counter of its own. Outer loops must come first.
pub fn convert(graph: &mut Graph, mut loops: Vec<Found>, module: &mut Module) {
    // Nodes that are put on the ways out of an outer loop, and where they lead.
    let mut detours: HashMap<NodeId, NodeId> = HashMap::new();
    for found in &mut loops {
        let original = &module.variables[found.variable];
        let counter = ir::Variable { role: Role::Temporary, initial: None, ..original.clone() };
        let counter = module.variables.push(counter);
        found.make_range(graph, counter);
        let (origin, body) =
            (graph.nodes[found.head].origin, graph.nodes[found.head].exit.targets()[0]);
        let publish = |to| {
            Node::new(
                vec![Step::assign(found.variable, module.load(counter), origin)],
                Exit::Jump(to),
                origin,
            )
        };
        for &node in &found.members {
            replace_reads(&mut graph.nodes[node], found.variable, &module.load(counter));
            for target in graph.nodes[node].exit.targets().into_iter().filter(|_| !found.is_watched)
            {
                let end = detours.get(&target).copied().unwrap_or(target);
                if found.needed_at.contains(&end) {
                    let detour = graph.add(Node { needs_counter: true, ..publish(target) });
                    detours.insert(detour, end);
                    graph.nodes[node].exit.retarget(|to| if to == target { detour } else { to });
                }
            }
        }
        if found.is_watched {
            let first = graph.add(publish(body));
            graph.nodes[found.head].exit.retarget(|to| if to == body { first } else { to });
        }
    }
}

impl Found {
    fn make_range(&self, graph: &mut Graph, counter: VariableId) -> Option<()> {
        let value =
            |position: usize| Some(graph.nodes[self.start].steps[position].assignment()?.1.clone());
        let (first, held) = (value(self.beginning.first)?, self.beginning.last.and_then(value));
        graph.nodes[self.start].steps.truncate(self.beginning.start);
        graph.nodes[self.latch].steps.pop();
        let head = &mut graph.nodes[self.head];
        let last = held.or_else(|| Some(bound(&head.exit)?.2.clone()))?.to_int(Whole::Floor);
        let [body, exit] = head.exit.targets()[..] else { return None };
        let range = Range { counter, first, last, step: self.step };
        head.exit = Exit::Range { range, body, exit };
        Some(())
    }
}
