//! Variable orders read off a circuit's structure.

use std::cmp::Reverse;

use crate::circuit::{Graph, Lit};

/// The inputs as a depth-first walk meets them, deeper fan-ins first (Malik et al., 1988), which
/// keeps the inputs of a subcircuit together. Unread inputs come last.
pub(crate) fn depth_first(graph: &Graph) -> Vec<usize> {
    let mut depth = vec![0u32; graph.node_count()];
    for (node, gate) in graph.gates() {
        let [a, b] = gate.fanins();
        depth[node] = 1 + depth[a.node()].max(depth[b.node()]);
    }
    let mut roots: Vec<usize> = graph.outputs().iter().map(|output| output.node()).collect();
    roots.sort_by_key(|&root| Reverse(depth[root]));
    let mut stack: Vec<usize> = roots.into_iter().chain(1..graph.first_gate()).rev().collect();
    let mut seen = vec![false; graph.node_count()];
    let mut order = Vec::with_capacity(graph.input_count());
    while let Some(node) = stack.pop() {
        if node == 0 || std::mem::replace(&mut seen[node], true) {
            continue;
        }
        match graph.gate(node).map(|gate| gate.fanins().map(Lit::node)) {
            Some([a, b]) => stack.extend(if depth[a] >= depth[b] { [b, a] } else { [a, b] }),
            None => order.push(node - 1),
        }
    }
    order
}
