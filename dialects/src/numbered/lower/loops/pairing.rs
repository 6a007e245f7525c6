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
use frontend::tree::{Statement, StatementKind};

use ir::analysis::flow::Exit;
use ir::analysis::solver::{Arrival, Forward, solve};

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

/// For each NEXT, by its position.
pub type Meetings = BTreeMap<usize, Meeting>;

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
    nexts(program).map(|(position, variable)| (position, meeting(variable))).collect()
}

/// What each NEXT can meet, and the most loops that a FOR can find open besides its variable's.
pub fn analyse(program: &Program, routes: &Routes) -> (Meetings, usize) {
    let own = |next| Meeting {
        loops: program.partners.get(&next).copied().into_iter().collect(),
        ..Meeting::default()
    };
    let mut analysis =
        Pairing::new(program, nexts(program).map(|(next, _)| (next, own(next))).collect());
    // A NEXT's own ways are put in from its meeting.
    let mut routes = routes.clone();
    analysis
        .meetings
        .iter()
        .for_each(|(&next, meeting)| drop(routes.ways[next].jumps.drain(..=meeting.loops.len())));
    // The graph and the summaries of subroutines depend on the result, so it is grown until it holds.
    while !analysis.variables.is_empty() {
        let before = analysis.meetings.clone();
        let ways = |(&next, meeting): (&usize, &Meeting)| {
            (next, [next].iter().chain(&meeting.loops).map(|before| before + 1).collect())
        };
        let flow = routes.flow(&before.iter().map(ways).collect());
        analysis.touched = flow.summarise(analysis.variables.len(), |node, mark| {
            let dropped = before.get(&node).into_iter().flat_map(|meeting| &meeting.drops);
            dropped
                .chain(program.statements.get(node).and_then(counter))
                .for_each(|name| mark(analysis.index(name)));
        });
        analysis.edges = before.clone();
        analysis.fan_out = flow
            .exits
            .iter()
            .map(|exit| exit.level_successors().len().max(usize::from(*exit == Exit::Return)))
            .collect();
        let mut empty = FixedBitSet::with_capacity(analysis.width);
        empty.extend(analysis.variables.iter().map(|variable| variable.entry.start));
        solve(&flow, &mut analysis, empty);
        if analysis.meetings == before {
            break;
        }
    }
    (analysis.meetings, analysis.most_open)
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

struct Pairing<'a> {
    program: &'a Program,
    /// In the order of their names.
    variables: Vec<Counter>,
    width: usize,
    meetings: Meetings,
    /// The meetings that the graph was built from.
    edges: Meetings,
    /// The number of edges from each node.
    fan_out: Vec<usize>,
    /// For each subroutine, the variables whose entries it may change.
    touched: Vec<FixedBitSet>,
    most_open: usize,
}

impl<'a> Pairing<'a> {
    fn new(program: &'a Program, meetings: Meetings) -> Self {
        let (by_variable, mut width) = (loops_by_variable(program), 0);
        let count = by_variable.len();
        let counter = |(name, loops): (Rc<str>, Vec<usize>)| {
            let entry = width..width + 1 + loops.len();
            width = entry.end + count;
            Counter { name, loops, above: entry.end..width, entry }
        };
        let variables = by_variable.into_iter().map(counter).collect();
        Self {
            program,
            variables,
            width,
            meetings,
            edges: Meetings::new(),
            fan_out: Vec::new(),
            touched: Vec::new(),
            most_open: 0,
        }
    }

    fn index(&self, name: &Rc<str>) -> usize {
        self.variables.partition_point(|variable| variable.name < *name)
    }

    /// The state with the variable's entry on top and made by `start`, or with none.
    fn with_entry(
        &self,
        state: &FixedBitSet,
        index: usize,
        start: Option<usize>,
        is_new: bool,
    ) -> FixedBitSet {
        let (mut state, variable) = (state.clone(), &self.variables[index]);
        state.remove_range(variable.entry.start..variable.above.end);
        state.insert(
            variable.entry.start
                + start
                    .map_or(0, |start| 1 + variable.loops.partition_point(|&other| other < start)),
        );
        if is_new || start.is_none() {
            let others = self.variables.iter().filter(|other| other.name != variable.name);
            others.for_each(|other| {
                state.set(other.above.start + index, is_new && Self::may_have_entry(other, &state))
            });
        }
        state
    }

    fn may_have_entry(variable: &Counter, state: &FixedBitSet) -> bool {
        state.contains_any_in_range(variable.entry.start + 1..variable.entry.end)
    }

    fn next(
        &mut self,
        node: usize,
        index: usize,
        mut state: FixedBitSet,
        edges: &mut Vec<(usize, FixedBitSet)>,
    ) {
        let (variable, meeting) = (&self.variables[index], self.meetings.entry(node).or_default());
        meeting.may_find_none |= state.contains(variable.entry.start);
        let bits = variable.entry.clone().skip(1);
        let met: BTreeSet<_> = bits
            .zip(&variable.loops)
            .filter(|(bit, _)| state.contains(*bit))
            .map(|(_, &start)| start)
            .collect();
        meeting.loops.extend(&met);
        for (bit, other) in variable.above.clone().zip(&self.variables) {
            if state.contains(bit) && Self::may_have_entry(other, &state) {
                meeting.drops.insert(other.name.clone());
                state.insert(other.entry.start);
            }
        }
        edges.push((0, self.with_entry(&state, index, None, false)));
        for (edge, &start) in
            (1..).zip(&self.edges[&node].loops).filter(|(_, start)| met.contains(start))
        {
            edges.push((edge, self.with_entry(&state, index, Some(start), false)));
        }
    }
}

impl Forward for Pairing<'_> {
    type State = FixedBitSet;

    fn step(&mut self, node: usize, state: FixedBitSet, edges: &mut Vec<(usize, FixedBitSet)>) {
        let own_ways = match self.program.kind_at(node) {
            Some(StatementKind::For(header)) => {
                let index = self.index(&header.variable.text);
                let others =
                    self.variables.iter().filter(|other| other.name != header.variable.text);
                self.most_open = self
                    .most_open
                    .max(others.filter(|other| Self::may_have_entry(other, &state)).count());
                edges.push((0, self.with_entry(&state, index, Some(node), true)));
                edges.extend(
                    self.program
                        .partners
                        .get(&node)
                        .map(|_| (1, self.with_entry(&state, index, None, false))),
                );
                edges.len()
            }
            Some(StatementKind::Next(variable)) => {
                self.next(node, self.index(&variable.text), state.clone(), edges);
                1 + self.edges[&node].loops.len()
            }
            _ => 0,
        };
        edges.extend((own_ways..self.fan_out[node]).map(|edge| (edge, state.clone())));
    }

    fn merge(&mut self, into: &mut FixedBitSet, from: &FixedBitSet, _: Arrival) -> bool {
        let grows = !from.is_subset(into);
        into.union_with(from);
        grows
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
