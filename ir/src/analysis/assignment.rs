//! Definite assignment: what every way to a node has given a value.

use fixedbitset::FixedBitSet;

use super::flow::Flow;
use super::solver::{Arrival, Forward, edge_count, solve};

/// The items that are sure to have been assigned on entering each node; nothing for a node that
/// cannot be reached.
///
/// Items are numbered below `count`, and none ever loses its value. `assigns` has those that each
/// node assigns, and may leave out the last nodes.
pub fn surely_assigned(
    flow: &Flow,
    count: usize,
    assigns: &[Vec<usize>],
) -> Vec<Option<FixedBitSet>> {
    solve(flow, &mut Assignment { flow, assigns }, FixedBitSet::with_capacity(count))
}

struct Assignment<'a> {
    flow: &'a Flow,
    assigns: &'a [Vec<usize>],
}

impl Forward for Assignment<'_> {
    type State = FixedBitSet;

    fn step(&mut self, node: usize, mut state: FixedBitSet, edges: &mut Vec<(usize, FixedBitSet)>) {
        state.extend(self.assigns.get(node).into_iter().flatten().copied());
        edges.extend(std::iter::repeat_n(state, edge_count(&self.flow.exits[node])).enumerate());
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::flow::Exit;

    /// Each node assigns the item with its own number.
    fn before_each(exits: Vec<Exit>) -> Vec<Option<Vec<usize>>> {
        let assigns: Vec<_> = (0..exits.len()).map(|node| vec![node]).collect();
        let states = surely_assigned(&Flow::new(exits, 0), assigns.len(), &assigns);
        states.into_iter().map(|state| Some(state?.ones().collect())).collect()
    }

    #[test]
    fn a_join_keeps_what_both_ways_assigned() {
        let to = |targets: &[usize]| Exit::To(targets.into());
        let states = before_each(vec![to(&[1, 2]), to(&[2]), to(&[]), to(&[2])]);
        assert_eq!(states, [Some(vec![]), Some(vec![0]), Some(vec![0]), None]);
    }

    #[test]
    fn a_call_keeps_what_its_own_caller_assigned() {
        let call = |then| Exit::Gosub { target: 3, then };
        let states = before_each(vec![call(1), call(2), Exit::To(vec![]), Exit::Return]);
        assert_eq!(states[2..], [Some(vec![0, 1, 3]), Some(vec![0])]);
    }
}
