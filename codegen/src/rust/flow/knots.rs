//! Loops with several ways in, which Rust cannot express.
//!
//! A knot is untied by copying the code between its other entries and its head, if that is short.
//! Otherwise it gets a dispatcher: a new head that matches on a variable, which each way in sets.

use std::collections::{HashMap, HashSet};

use ir::{Expr, Origin, Type, VariableId};

use super::algorithms::components;
use super::graph::{Exit, Graph, Node, NodeId, Step, Subject};

/// The most statements that are copied to untie one knot.
const LONGEST_COPY: usize = 20;
/// The most that are copied in one routine.
const ALL_COPIES: usize = 400;

/// A knot that is left.
pub struct Dispatcher {
    pub variable: VariableId,
    /// What the source calls each entry. The variable holds a position in this list.
    pub states: Vec<String>,
    /// Of all that runs inside it.
    pub origins: Vec<Origin>,
}

pub fn untie(graph: &mut Graph, mut new_variable: impl FnMut() -> VariableId) -> Vec<Dispatcher> {
    let (mut regions, mut predecessors) = (vec![graph.reachable()], graph.predecessors());
    let (mut dispatchers, mut allowance) = (Vec::new(), ALL_COPIES);
    while let Some(region) = regions.pop() {
        let cycles = components(&region, |node| graph.nodes[node].exit.targets());
        for members in cycles.into_iter().filter(|members| members.len() > 1) {
            let inside: HashSet<NodeId> = members.iter().copied().collect();
            let is_entry =
                |node: &NodeId| predecessors[*node].iter().any(|from| !inside.contains(from));
            let mut entries: Vec<NodeId> = members.iter().copied().filter(is_entry).collect();
            entries.sort_by_key(|&entry| graph.nodes[entry].line());
            let knot = Knot { inside, entries, predecessors: &predecessors };
            let without = |head| members.iter().copied().filter(|&node| node != head).collect();
            if let [head] = knot.entries[..] {
                regions.push(without(head));
                continue;
            }
            if let Some((cost, head, path)) = knot.cheapest_copy(graph, allowance.min(LONGEST_COPY))
            {
                allowance -= cost;
                regions.extend([without(head), knot.copy(graph, &path)]);
            } else {
                dispatchers.push(knot.dispatch(graph, &members, new_variable()));
                regions.push(members);
            }
            predecessors = graph.predecessors();
        }
    }
    dispatchers
}

struct Knot<'a> {
    inside: HashSet<NodeId>,
    entries: Vec<NodeId>,
    predecessors: &'a [Vec<NodeId>],
}

impl Knot<'_> {
    /// A cost, a head, and the nodes that the other entries pass on their way to it.
    fn cheapest_copy(&self, graph: &Graph, most: usize) -> Option<(usize, NodeId, Vec<NodeId>)> {
        if self.entries.len() > most {
            return None;
        }
        let way_to = |&head: &NodeId| {
            let mut path: Vec<NodeId> =
                self.entries.iter().copied().filter(|&entry| entry != head).collect();
            let (mut next, mut cost) = (0, 1);
            while let Some(&node) = path.get(next).filter(|_| cost <= most) {
                cost += graph.nodes[node].weight();
                for target in graph.nodes[node].exit.targets() {
                    if target != head && self.inside.contains(&target) && !path.contains(&target) {
                        path.push(target);
                    }
                }
                next += 1;
            }
            (cost <= most).then_some((cost, head, path))
        };
        self.entries.iter().filter_map(way_to).min_by_key(|&(cost, ..)| cost)
    }

    /// Sends the ways in through copies of `path`, and gives the copies.
    fn copy(&self, graph: &mut Graph, path: &[NodeId]) -> Vec<NodeId> {
        let copies: Vec<NodeId> =
            path.iter().map(|&node| graph.add(graph.nodes[node].clone())).collect();
        let copy_of: HashMap<NodeId, NodeId> =
            path.iter().copied().zip(copies.iter().copied()).collect();
        let ways_in = path.iter().flat_map(|&node| &self.predecessors[node]);
        for &node in ways_in.filter(|from| !self.inside.contains(from)).chain(&copies) {
            graph.nodes[node]
                .exit
                .retarget(|target| copy_of.get(&target).copied().unwrap_or(target));
        }
        copies
    }

    /// For each node that only one entry leads to, that entry.
    fn owners(&self, graph: &Graph) -> HashMap<NodeId, Option<NodeId>> {
        let mut owners: HashMap<_, _> =
            self.entries.iter().map(|&entry| (entry, Some(entry))).collect();
        let mut pending = self.entries.clone();
        while let Some(node) = pending.pop() {
            let owner = owners[&node];
            for target in graph.nodes[node].exit.targets() {
                let known = owners.get(&target).copied();
                let is_settled =
                    known == Some(owner) || known == Some(None) || known == Some(Some(target));
                if self.inside.contains(&target) && !is_settled {
                    owners.insert(target, owner.filter(|_| known.is_none()));
                    pending.push(target);
                }
            }
        }
        owners
    }

    fn dispatch(&self, graph: &mut Graph, members: &[NodeId], variable: VariableId) -> Dispatcher {
        let owners = self.owners(graph);
        let subject = Subject::Value(Expr::variable(variable, Type::Int));
        let switch = Exit::switch(subject, (0..).zip(self.entries.iter().copied()), None);
        let mut head = Node::new(Vec::new(), switch, Origin::default());
        head.label = Some(graph.nodes[self.entries[0]].name());
        let head = graph.add(head);
        for (state, &entry) in (0..).zip(&self.entries) {
            // A loop that stays within one state keeps its own shape.
            let crosses = |from: &&NodeId| owners.get(from) != Some(&Some(entry));
            for &from in self.predecessors[entry].iter().filter(crosses) {
                let origin = Origin::default();
                let choose = Step::assign(variable, Expr::int(state), origin);
                let choose = graph.add(Node::new(vec![choose], Exit::Jump(head), origin));
                graph.nodes[from]
                    .exit
                    .retarget(|target| if target == entry { choose } else { target });
            }
        }
        Dispatcher {
            variable,
            states: self.entries.iter().map(|&entry| graph.nodes[entry].name()).collect(),
            origins: members.iter().flat_map(|&node| graph.nodes[node].origins()).collect(),
        }
    }
}
