//! Which names are sure to have been made before each statement: variables by assignment, arrays
//! and strings by DIM, functions by DEF. Nothing unmakes one.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use fixedbitset::FixedBitSet;
use frontend::tree::{ExprKind, Name, Part, Reference, Statement, StatementKind, Type};
use ir::analysis::flow::{Exit, Flow};
use ir::analysis::solver::{Arrival, Forward, solve};

use super::traps::Traps;
use crate::numbered::Program;
use crate::numbered::flow::Routes;

/// A name, and whether it is that of an array of numbers.
pub type Key = (Rc<str>, bool);

/// What the statement of this name makes.
pub const LOWBOUND: &str = "LOWBOUND";

pub fn key(name: &Name, has_subscripts: bool) -> Key {
    (name.text.clone(), has_subscripts && name.ty() == Type::Number)
}

/// Every variable, element and substring in a statement, but not in one inside it.
pub fn references(statement: &Statement) -> Vec<&Reference> {
    let targets = statement
        .parts()
        .into_iter()
        .filter_map(|part| if let Part::Target(target, _) = part { Some(target) } else { None });
    targets.chain(statement.references()).collect()
}

/// Every name that a statement uses, but not one inside it.
pub fn uses(statement: &Statement) -> BTreeSet<Key> {
    let mut keys: BTreeSet<_> = references(statement)
        .into_iter()
        .map(|found| key(&found.name, !found.subscripts.is_empty()))
        .collect();
    for part in statement.parts() {
        match part {
            Part::Array(name) | Part::TargetArray(name, _) => _ = keys.insert(key(name, true)),
            Part::Counter(name) => _ = keys.insert(key(name, false)),
            _ => {}
        }
    }
    statement.walk(&mut |expr| {
        keys.extend(if let ExprKind::Call(name, _) = &expr.kind {
            Some(key(name, false))
        } else {
            None
        })
    });
    keys
}

fn makes(statement: &Statement) -> Vec<Key> {
    match &statement.kind {
        StatementKind::Dim(items) => items.iter().map(|item| key(&item.name, true)).collect(),
        StatementKind::Def(definition) => vec![key(&definition.name, false)],
        StatementKind::For(header) => vec![key(&header.variable, false)],
        StatementKind::Command(command) if command.name == LOWBOUND => {
            vec![(LOWBOUND.into(), false)]
        }
        StatementKind::Read { channel: Some(_), .. }
        | StatementKind::Input { channel: Some(_), .. } => Vec::new(),
        _ => {
            let simple = |part| match part {
                Part::Target(Reference { name, subscripts, .. }, _)
                    if subscripts.is_empty() && name.ty() == Type::Number =>
                {
                    Some(key(name, false))
                }
                _ => None,
            };
            statement.parts().into_iter().filter_map(simple).collect()
        }
    }
}

pub struct Facts {
    indices: BTreeMap<Key, usize>,
    /// Nothing, for a statement that cannot be reached.
    before: Vec<Option<FixedBitSet>>,
}

impl Facts {
    /// With `assumes_nothing`, no name is sure anywhere.
    pub fn of(
        program: &Program,
        routes: &Routes,
        traps: &Traps<'_>,
        assumes_nothing: bool,
    ) -> Self {
        let (mut indices, flow) = (BTreeMap::new(), routes.flow(&BTreeMap::new()));
        let mut index = |key| {
            let next = indices.len();
            *indices.entry(key).or_insert(next)
        };
        // A statement under a trap may be abandoned.
        let is_sure = |position| !assumes_nothing && !traps.is_armed(position);
        let lines = program.statements.iter().enumerate();
        let made = lines
            .map(|(position, line)| {
                makes(line).into_iter().filter(|_| is_sure(position)).map(&mut index).collect()
            })
            .collect();
        let before = solve(
            &flow,
            &mut Making { flow: &flow, made },
            FixedBitSet::with_capacity(indices.len()),
        );
        Self { indices, before }
    }

    pub fn is_made(&self, position: usize, key: &Key) -> bool {
        self.before[position]
            .as_ref()
            .is_none_or(|made| self.indices.get(key).is_some_and(|&index| made.contains(index)))
    }

    /// The names that a statement uses, and that may not have been made.
    pub fn unsure(&self, position: usize, statement: &Statement) -> BTreeSet<Key> {
        uses(statement).into_iter().filter(|key| !self.is_made(position, key)).collect()
    }
}

struct Making<'a> {
    flow: &'a Flow,
    made: Vec<Vec<usize>>,
}

impl Forward for Making<'_> {
    type State = FixedBitSet;

    fn step(&mut self, node: usize, mut state: FixedBitSet, edges: &mut Vec<(usize, FixedBitSet)>) {
        state.extend(self.made.get(node).into_iter().flatten().copied());
        let count = if let Exit::To(targets) = &self.flow.exits[node] { targets.len() } else { 1 };
        edges.extend((0..count).map(|edge| (edge, state.clone())));
    }

    fn merge(&mut self, into: &mut FixedBitSet, from: &FixedBitSet, _: Arrival) -> bool {
        let shrinks = !into.is_subset(from);
        into.intersect_with(from);
        shrinks
    }

    fn resume(&mut self, at_call: &FixedBitSet, at_return: &FixedBitSet, _: usize) -> FixedBitSet {
        at_call | at_return
    }
}
