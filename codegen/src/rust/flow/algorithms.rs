//! Dominators and cycles, of any graph whose nodes are numbered.

use std::collections::HashMap;

use petgraph::graph::DiGraph;

/// A graph of `count` nodes for the library's algorithms.
fn digraph(count: usize, edges: impl IntoIterator<Item = (usize, usize)>) -> DiGraph<(), ()> {
    let mut graph = DiGraph::with_capacity(count, count);
    (0..count).for_each(|_| _ = graph.add_node(()));
    graph.extend_with_edges(edges.into_iter().map(|(from, to)| (from as u32, to as u32)));
    graph
}

/// The immediate dominator of each node that `root` reaches.
pub fn dominators(
    count: usize,
    root: usize,
    edges: impl IntoIterator<Item = (usize, usize)>,
) -> Vec<Option<usize>> {
    let graph = digraph(count, edges);
    let found = petgraph::algo::dominators::simple_fast(&graph, (root as u32).into());
    graph.node_indices().map(|node| Some(found.immediate_dominator(node)?.index())).collect()
}

/// The strongly connected components among `members`, each in order.
pub fn components(members: &[usize], successors: impl Fn(usize) -> Vec<usize>) -> Vec<Vec<usize>> {
    let positions: HashMap<usize, usize> = members.iter().copied().zip(0..).collect();
    let edges = members.iter().enumerate().flat_map(|(from, &member)| {
        let inside = successors(member).into_iter().filter_map(|to| positions.get(&to));
        inside.map(move |&to| (from, to))
    });
    let found = petgraph::algo::kosaraju_scc(&digraph(members.len(), edges));
    let in_order = |component: Vec<petgraph::graph::NodeIndex>| {
        let mut component: Vec<_> = component.iter().map(|node| members[node.index()]).collect();
        component.sort_unstable();
        component
    };
    found.into_iter().map(in_order).collect()
}
