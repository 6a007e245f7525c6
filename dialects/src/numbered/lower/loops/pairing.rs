//! Which FOR each NEXT can meet, on a machine that paired them as it ran.
//!
//! The machine keeps a stack with at most one entry for each variable. FOR replaces its variable's
//! entry with a new one on top. NEXT does nothing if its variable has no entry; otherwise it drops
//! the entries above, and either goes back to the FOR that made the entry or pops it.
//!
//! The analysis tracks, for each variable, which FORs may have made its entry and which variables
//! may lie above it. Nearly always a NEXT can meet only its own FOR, and needs no stack.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::rc::Rc;

use fixedbitset::FixedBitSet;
use frontend::tree::{Name, Statement, StatementKind};
use ir::analysis::flow::Flow;
use ir::analysis::solver::{Arrival, Forward, edge_count, merge_by_union, solve};

use crate::numbered::Program;
use crate::numbered::flow::Routes;

/// What one NEXT can find on the stack.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Meeting {
    /// The FORs that may have made its variable's entry.
    pub loops: BTreeSet<usize>,
    pub may_find_none: bool,
    /// The variables whose entries it may drop.
    pub drops: BTreeSet<Rc<str>>,
}

/// How the loops of a program pair up as it runs.
#[derive(Default)]
pub struct Meetings {
    /// For each NEXT, by its position.
    pub at_next: BTreeMap<usize, Meeting>,
    /// The most loops that a FOR can find open besides its variable's.
    pub most_open: usize,
}

impl Meetings {
    /// Lets each NEXT go back to all that it can meet, and says whether that adds a way.
    pub fn extend_routes(&self, routes: &mut Routes) -> bool {
        let mut grows = false;
        for (&next, meeting) in &self.at_next {
            grows |= routes.add_loops(next, &meeting.loops);
        }
        grows
    }
}

fn counter(statement: &Statement) -> Option<&Rc<str>> {
    match &statement.kind {
        StatementKind::For(header) => Some(&header.variable.text),
        StatementKind::Next(variable) => Some(&variable.text),
        _ => None,
    }
}

/// The FORs of each variable.
fn loops_by_variable(program: &Program) -> BTreeMap<Rc<str>, Vec<usize>> {
    let mut loops: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for (position, statement) in program.statements.iter().enumerate() {
        if let Some(variable) = counter(statement) {
            let is_start = matches!(statement.kind, StatementKind::For(_));
            loops.entry(variable.clone()).or_default().extend(is_start.then_some(position));
        }
    }
    loops
}

fn nexts(program: &Program) -> impl Iterator<Item = (usize, &Rc<str>)> {
    let statements = program.statements.iter().enumerate();
    statements
        .filter(|(_, statement)| matches!(statement.kind, StatementKind::Next(_)))
        .filter_map(|(position, next)| Some((position, counter(next)?)))
}

/// What holds with no analysis: anything may happen.
pub fn assume_anything(program: &Program) -> Meetings {
    let loops = loops_by_variable(program);
    let meeting = |variable: &Rc<str>| Meeting {
        loops: loops[variable].iter().copied().collect(),
        may_find_none: true,
        drops: loops.keys().filter(|&other| other != variable).cloned().collect(),
    };
    let at_next = nexts(program).map(|(next, variable)| (next, meeting(variable))).collect();
    Meetings { at_next, most_open: usize::MAX }
}

pub fn analyse(program: &Program, routes: &Routes) -> Meetings {
    let variables = lay_out(program);
    let known = |(next, _): (usize, _)| {
        (next, Meeting { loops: routes.successors[next].loops.clone(), ..Meeting::default() })
    };
    let mut meetings = Meetings { at_next: nexts(program).map(known).collect(), most_open: 0 };
    let Some(last) = variables.last() else { return meetings };
    let mut empty = FixedBitSet::with_capacity(last.above.end);
    empty.extend(variables.iter().map(|variable| variable.entry.start));
    // The graph and what subroutines touch depend on the result, so it is grown until it holds.
    let mut routes = routes.clone();
    loop {
        let (flow, before) = (routes.flow(), meetings.at_next.clone());
        let touched = flow.summarise(variables.len(), |node, mark| {
            let dropped = before.get(&node).into_iter().flat_map(|meeting| &meeting.drops);
            for name in dropped.chain(program.statements.get(node).and_then(counter)) {
                mark(index_of(&variables, name));
            }
        });
        let mut analysis = Pairing {
            program,
            routes: &routes,
            flow: &flow,
            variables: &variables,
            touched,
            meetings: &mut meetings,
        };
        solve(&flow, &mut analysis, empty.clone());
        if meetings.at_next == before {
            return meetings;
        }
        meetings.extend_routes(&mut routes);
    }
}

/// Where a variable's facts lie among the bits of a state.
struct Counter {
    name: Rc<str>,
    loops: Vec<usize>,
    /// First "it may have no entry", then one for each of `loops`.
    entry: Range<usize>,
    /// One for each variable that may lie above it.
    above: Range<usize>,
}

/// In the order of their names.
fn lay_out(program: &Program) -> Vec<Counter> {
    let by_variable = loops_by_variable(program);
    let (count, mut width) = (by_variable.len(), 0);
    let counter = |(name, loops): (Rc<str>, Vec<usize>)| {
        let entry = width..width + 1 + loops.len();
        width = entry.end + count;
        Counter { name, loops, above: entry.end..width, entry }
    };
    by_variable.into_iter().map(counter).collect()
}

fn index_of(variables: &[Counter], name: &Rc<str>) -> usize {
    variables.partition_point(|variable| variable.name < *name)
}

impl Counter {
    /// The bit that says that this FOR may have made its entry.
    fn made_by(&self, start: usize) -> usize {
        self.entry.start + 1 + self.loops.partition_point(|&other| other < start)
    }

    fn may_have_entry(&self, state: &FixedBitSet) -> bool {
        state.contains_any_in_range(self.entry.start + 1..self.entry.end)
    }
}

/// What a statement does to the entry of its variable.
#[derive(Clone, Copy)]
enum Change {
    /// The FOR at this position puts a new one on top.
    Push(usize),
    /// A NEXT goes back to the FOR at this position, whose entry is then on top.
    Repeat(usize),
    Pop,
}

struct Pairing<'a> {
    program: &'a Program,
    routes: &'a Routes,
    flow: &'a Flow,
    variables: &'a [Counter],
    /// For each subroutine, the variables whose entries it may change.
    touched: Vec<FixedBitSet>,
    meetings: &'a mut Meetings,
}

impl Pairing<'_> {
    fn after(&self, change: Change, index: usize, state: &FixedBitSet) -> FixedBitSet {
        let (mut state, variable) = (state.clone(), &self.variables[index]);
        state.remove_range(variable.entry.start..variable.above.end);
        state.insert(match change {
            Change::Push(start) | Change::Repeat(start) => variable.made_by(start),
            Change::Pop => variable.entry.start,
        });
        for other in self.variables.iter().filter(|other| other.name != variable.name) {
            let lies_above = other.above.start + index;
            match change {
                Change::Push(_) => state.set(lies_above, other.may_have_entry(&state)),
                Change::Repeat(_) => {}
                Change::Pop => state.remove(lies_above),
            }
        }
        state
    }

    /// Follows the edges into a FOR's body and past its NEXT, and says how many it has.
    fn enter(
        &mut self,
        node: usize,
        index: usize,
        state: &FixedBitSet,
        edges: &mut Vec<(usize, FixedBitSet)>,
    ) -> usize {
        let others = self.variables.iter().enumerate().filter(|&(other, _)| other != index);
        let open = others.filter(|(_, other)| other.may_have_entry(state)).count();
        self.meetings.most_open = self.meetings.most_open.max(open);
        edges.push((0, self.after(Change::Push(node), index, state)));
        if self.program.partners.contains_key(&node) {
            edges.push((1, self.after(Change::Pop, index, state)));
        }
        edges.len()
    }

    /// Follows the edges back from a NEXT and on past it, and says how many it has.
    fn next(
        &mut self,
        node: usize,
        index: usize,
        mut state: FixedBitSet,
        edges: &mut Vec<(usize, FixedBitSet)>,
    ) -> usize {
        let variable = &self.variables[index];
        let meeting = self.meetings.at_next.entry(node).or_default();
        meeting.may_find_none |= state.contains(variable.entry.start);
        let made = variable.entry.clone().skip(1).zip(&variable.loops);
        meeting.loops.extend(made.filter(|&(bit, _)| state.contains(bit)).map(|(_, start)| start));
        for (bit, other) in variable.above.clone().zip(self.variables) {
            if state.contains(bit) && other.may_have_entry(&state) {
                meeting.drops.insert(other.name.clone());
                state.insert(other.entry.start);
            }
        }
        let loops = &self.routes.successors[node].loops;
        for (edge, &start) in loops.iter().enumerate() {
            if state.contains(variable.made_by(start)) {
                edges.push((edge, self.after(Change::Repeat(start), index, &state)));
            }
        }
        edges.push((loops.len(), self.after(Change::Pop, index, &state)));
        loops.len() + 1
    }
}

impl Forward for Pairing<'_> {
    type State = FixedBitSet;

    fn step(&mut self, node: usize, state: FixedBitSet, edges: &mut Vec<(usize, FixedBitSet)>) {
        let index = |name: &Name| index_of(self.variables, &name.text);
        let own_edges = match self.program.kind_at(node) {
            Some(StatementKind::For(header)) => {
                self.enter(node, index(&header.variable), &state, edges)
            }
            Some(StatementKind::Next(variable)) => {
                self.next(node, index(variable), state.clone(), edges)
            }
            _ => 0,
        };
        let others = own_edges..edge_count(&self.flow.exits[node]);
        edges.extend(others.map(|edge| (edge, state.clone())));
    }

    fn merge(&mut self, into: &mut FixedBitSet, from: &FixedBitSet, _: Arrival) -> bool {
        merge_by_union(into, from)
    }

    fn resume(
        &mut self,
        at_call: &FixedBitSet,
        at_return: &FixedBitSet,
        subroutine: usize,
    ) -> FixedBitSet {
        let (mut state, touched) = (at_call.clone(), &self.touched[subroutine]);
        for (index, variable) in self.variables.iter().enumerate() {
            let mut copy = |bit: usize| state.set(bit, at_return.contains(bit));
            if touched.contains(index) {
                (variable.entry.start..variable.above.end).for_each(copy);
            } else {
                touched.ones().for_each(|other| copy(variable.above.start + other));
            }
        }
        state
    }
}
